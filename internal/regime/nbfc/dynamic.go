package nbfc

import (
	"slices"

	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/form"
	"github.com/rbialm/rbialm/internal/money"
	"github.com/rbialm/rbialm/internal/regime"
	"github.com/rbialm/rbialm/internal/slot"
)

func dynamicForm(o form.Options) *form.Form {
	endings := []form.Ending{
		{Bucket: "7d", Label: "Next day to 7 Days"}, {Bucket: "14d", Label: "8 days to 14 days"}, {Bucket: "1m", Label: "15 days to 30/31 days"},
		{Bucket: "3m", Label: "1 month to 3 months"}, {Bucket: "6m", Label: "3 to 6 months"},
	}
	return form.Build(form.Form{
		ID: "stdl", Sheet: "STDL DNBS04A", Title: "DNBS04A: Statement of short-term Dynamic Liquidity", Source: annexIV,
		Frequency: "Quarterly", Filing: quarterly, Holder: holder, Unit: money.Crore, Decimals: o.Decimals, Statement: book.Liquidity,
		Dynamic: true, Occasion: form.WithPlan, Scope: form.Scope{Currencies: form.AllInRupees},
		Columns: form.Opening(ladder, endings, form.TotalColumn), Notes: []string{regime.DynamicNote},
		Sections: []form.Section{
			{Title: "A. OUTFLOWS", Side: slot.Out, Rows: append(slices.Clone(dynamicOutflows),
				form.Derive("total_outflows", "", "TOTAL OUTFLOWS (A) (1 + 2 + 3 + 4 + 5 + 6 + 7)", form.Sum))},
			{Title: "B. INFLOWS", Side: slot.In, Rows: append(slices.Clone(dynamicInflows),
				form.Derive("total_inflows", "", "TOTAL INFLOWS (B) (1 to 9)", form.Sum),
				form.Derive("mismatch", "", "C. Mismatch (B-A)", form.Gap, "total_inflows", "total_outflows"),
				form.Derive("cumulative_mismatch", "", "D. Cumulative mismatch", form.Running, "mismatch"),
				form.Derive("mismatch_percent", "", "E. C as percentage to Total Outflows", form.Ratio, "mismatch", "total_outflows"))},
		},
	})
}

// spent and raised are rows of what some heads grow by. One with no heads is reached through the Plan's column item.
func spent(id, number, label string, heads ...book.Head) form.Row {
	return form.Item(id, number, label, heads...).Netted("other_inflows")
}

func raised(id, number, label string, heads ...book.Head) form.Row {
	return form.Item(id, number, label, heads...).Netted("other_outflows")
}

var (
	deposits = []book.Head{book.TermDeposits, book.OtherDeposits, book.InterCorporateDeposits}
	market   = slices.Concat(loansTaken, bondsAndNotes, []book.Head{book.BillsRediscounted, book.BankPlacements, book.CallLending, book.RediscountedBillsHeld})
)

var dynamicOutflows = []form.Row{
	form.Group("loans", "1", "Increase in loans & Advances",
		spent("term_loans", "(i)", "Term Loans", book.TermLoans),
		spent("working_capital", "(ii)", "Working Capital (WC)", book.CorporateLoans, book.BillsPurchased),
		spent("microfinance_loans", "(iii)", "Micro Retail Loans of MFIs", book.MicrofinanceLoans),
		spent("other_loans", "(iv)", "Others, if any", book.LeasedAssets, book.NPAs)),
	form.Group("net_investments", "2", "Net increase in investments",
		spent("equity_shares", "(i)", "Equity Shares", book.ListedShares, book.OtherShares, book.AssistedEquity),
		spent("convertible_preference_held", "(ii)", "Convertible Preference Shares"),
		spent("perpetual_preference_held", "(iii)", "Non-Redeemable / Perpetual Preference Shares"),
		spent("subsidiaries", "(iv)", "Shares of Subsidiaries", book.Subsidiaries),
		spent("joint_ventures", "(v)", "In shares of Joint Ventures"),
		spent("bonds_held", "(vi)", "Bonds", book.NonSLRSecurities),
		spent("debentures_held", "(vii)", "Debentures"),
		spent("government_securities", "(viii)", "Govt./approved securities", book.SLRSecurities, book.StatutoryInvestments),
		spent("open_ended_funds", "(ix)", "In Open ended Mutual Funds", book.OpenEndedFunds),
		spent("other_investments", "(x)", "Others (Please Specify)", book.PreferenceSharesHeld, book.SecurityReceipts, book.VentureCapital)),
	form.Item("deposits_fall", "3", "Net decrease in public deposits, ICDs", deposits...).Netted("deposits_rise"),
	form.Item("borrowings_fall", "4", "Net decrease in borrowings from various sources/net increase in market lending", market...).Netted("borrowings_rise"),
	form.Item("security_finance", "5", "Security Finance Transactions", book.Repos, book.ReverseRepos),
	form.Item("other_outflows", "6", "Other outflows", book.OtherOutflows).AndOther(book.Liability, book.Asset).AndAny(slot.Interest),
	form.Item("obs_outflows", "7", "Total Outflow on account of OBS items (OO)").AndOther(book.Outflow, book.Inflow, book.CurrencyContract).And(slot.Interest, swaps...),
}

var dynamicInflows = []form.Row{
	raised("cash", "1", "Net cash position", book.Cash, book.RemittancesInTransit, book.BankCurrentAccounts),
	form.Group("capital_rise", "2", "Net Increase in Capital (i+ ii + iii)",
		raised("equity_capital", "(i)", "Equity Paid-Up Capital", book.EquityCapital),
		raised("convertible_preference", "(ii)", "Compulsorily Convertible Preference Shares", book.OtherCapital),
		raised("other_preference", "(iii)", "Other Preference Shares", slices.Concat(perpetualPreference, redeemablePreference)...)),
	form.Group("reserves", "3", "Reserves & Surplus (i+ ii + iii + iv + v + vi + vii + viii + ix + x + xi + xii + xiii)",
		raised("share_premium", "(i)", "Share Premium Account"),
		raised("general_reserves", "(ii)", "General Reserves"),
		raised("statutory_reserve", "(iii)", "Statutory / Special Reserve (Section 45-IC reserve to be shown separately below item no.(vii))"),
		raised("section_45ic_reserve", "(iv)", "Reserves under Sec 45-IC of RBI Act 1934"),
		raised("capital_redemption_reserve", "(v)", "Capital Redemption Reserve"),
		raised("debenture_redemption_reserve", "(vi)", "Debenture Redemption Reserve"),
		raised("other_capital_reserves", "(vii)", "Other Capital Reserves"),
		raised("other_revenue_reserves", "(viii)", "Other Revenue Reserves"),
		raised("investment_reserves", "(ix)", "Investment Fluctuation Reserves / Investment Reserves"),
		form.Group("revaluation_reserves", "(x)", "Revaluation Reserves",
			raised("revaluation_property", "x.1", "Revaluation Reserves-Property"),
			raised("revaluation_financial", "x.2", "Revaluation Reserves-Financial Assets")),
		raised("share_application_money", "(xi)", "Share Application Money Pending Allotment"),
		raised("other_reserves", "(xii)", "Others (Please mention)", book.Reserves),
		raised("profit_and_loss", "(xiii)", "Balance of profit and loss account")),
	form.Item("deposits_rise", "4", "Net increase in deposits"),
	form.Item("investment_interest", "5", "Interest inflow on investments").And(slot.Interest, investments...),
	form.Item("loan_interest", "6", "Interest inflow on performing Advances").And(slot.Interest, impairable...),
	form.Item("borrowings_rise", "7", "Net increase in borrowings from various sources"),
	form.Item("other_inflows", "8", "Other inflows (Please Specify)", book.OtherInflows).AndOther(book.Liability, book.Asset).AndAny(slot.Interest),
	form.Item("obs_inflows", "9", "Total Inflow on account of OBS items").AndOther(book.Outflow, book.Inflow, book.CurrencyContract).And(slot.Interest, swaps...),
}
