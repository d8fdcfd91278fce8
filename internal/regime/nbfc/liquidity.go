package nbfc

import (
	"slices"

	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/form"
	"github.com/rbialm/rbialm/internal/money"
	"github.com/rbialm/rbialm/internal/slot"
)

// Heads that go together on every form.
var (
	perpetualPreference  = []book.Head{book.PerpetualNonCumulativePreference, book.PerpetualCumulativePreference}
	redeemablePreference = []book.Head{book.RedeemableCumulativePreference, book.RedeemableNonCumulativePreference}
	bondsAndNotes        = []book.Head{book.BondsIssued, book.NotesIssued}
	// loansTaken is item 6, Borrowings, without repos.
	loansTaken = []book.Head{
		book.BankLoans, book.WorkingCapitalBorrowings, book.CallBorrowings, book.TermBorrowings, book.Refinance, book.PolicyRateBorrowings, book.ExternalBorrowings,
		book.OtherBorrowings, book.NostroOverdrafts, book.CommercialPaper, book.Debentures, book.Tier2Bonds, book.UpperTier2Bonds, book.PerpetualDebt, book.SecuritisationBorrowings,
	}
	currentLiabilities = []book.Head{book.SundryCreditors, book.ExpensesPayable, book.AdvanceIncome, book.InterestPayable, book.Provisions, book.InvestmentProvisions, book.SwapAdjustment}
	loans              = []book.Head{book.BillsPurchased, book.TermLoans, book.CorporateLoans, book.MicrofinanceLoans}
	impairable         = append(slices.Clone(loans), book.LeasedAssets, book.NPAs)
	debtHeld           = []book.Head{book.SLRSecurities, book.NonSLRSecurities, book.PreferenceSharesHeld}
	sharesHeld         = []book.Head{book.ListedShares, book.OtherShares, book.Subsidiaries, book.AssistedEquity}
	otherHoldings      = []book.Head{book.OpenEndedFunds, book.SecurityReceipts}
	investments        = slices.Concat(debtHeld, sharesHeld, otherHoldings, []book.Head{book.StatutoryInvestments, book.VentureCapital})
	swaps              = []book.Head{book.InterestRateSwap, book.FRA, book.CurrencySwap}
	otherAssets        = []book.Head{book.IntangibleAssets, book.InterestReceivable, book.OtherAssets, book.OtherSensitiveAssets}
)

const abridged = "Annex IV prints no sub-rows under some of these items, so each is one figure here. To fill finer rows, use your own template."

func liquidityForms(o form.Options) []*form.Form {
	own := form.Form{
		ID: "sls-inr", Sheet: "SLS DNBS04B", Title: "DNBS04B: Statement of Structural Liquidity", Source: annexIV,
		Frequency: "Monthly", Filing: monthly, Holder: holder, Unit: money.Crore, Decimals: o.Decimals, Statement: book.Liquidity,
		Scope: form.Scope{Currencies: form.AllInRupees}, Columns: form.Ladder(ladder, form.TotalColumn), NoFootnote: true,
		Sections: sections("A. OUTFLOWS", outflows, "A. TOTAL OUTFLOWS (A) (Sum of 1 to 13)", inflows, "B. TOTAL INFLOWS (B) (Sum of 1 to 11)", liquidityFoot),
		Notes:    []string{"Non-performing loans are net of the provisions given with them, as Annex II, A.6(e) and B.7 allow.", abridged},
	}
	group := own
	group.ID, group.Sheet, group.Title = "sls-consolidated", "SLS Consolidated", own.Title+" - For Consolidated Operations"
	group.Source, group.Frequency, group.Filing = "NBFC Directions, paragraph 40, in the form of Annex IV", "", form.Filing{}
	group.Scope.Group, group.Occasion, group.Limits = true, form.WithSubsidiaries, limits("sls.consolidated.", "Consolidated", "paragraph 40")

	own.Purpose, own.Limits = form.MainLiquidity, limits("sls.", "", "paragraph 39")
	return []*form.Form{form.Build(own), form.Build(group)}
}

func limits(prefix, of, paragraph string) (limits []form.Limit) {
	for i, percent := range []int64{10, 10, 20} {
		bucket := ladder[i].ID
		limits = append(limits, form.Limit{Name: prefix + bucket, Of: of, Bucket: bucket, Percent: percent, Cumulative: true, Source: "RBI: NBFC Directions, " + paragraph})
	}
	return limits
}

// foot gives the ids and roles of rows C and D, which differ between the two statements of DNBS04B.
type foot struct {
	gap, running         string
	gapRole, runningRole form.RowRole
}

var liquidityFoot = foot{"mismatch", "cumulative_mismatch", form.NoRole, form.CumulativeMismatch}

func sections(title string, out []form.Row, totalOut string, in []form.Row, totalIn string, f foot) []form.Section {
	return []form.Section{
		{Title: title, Side: slot.Out, Rows: slices.Concat(out, []form.Row{
			form.Derive("total_outflows", "", totalOut, form.Sum).WithRole(form.TotalOutflows),
			form.Derive("cumulative_outflows", "", "A1. Cumulative Outflows", form.Running, "total_outflows"),
		})},
		{Title: "B. INFLOWS", Side: slot.In, Rows: slices.Concat(in, []form.Row{
			form.Derive("total_inflows", "", totalIn, form.Sum).WithRole(form.TotalInflows),
			form.Derive(f.gap, "", "C. Mismatch (B-A)", form.Gap, "total_inflows", "total_outflows").WithRole(f.gapRole),
			form.Derive(f.running, "", "D. Cumulative Mismatch", form.Running, f.gap).WithRole(f.runningRole),
			form.Derive(f.gap+"_percent", "", "E. Mismatch as % of Total Outflows", form.Ratio, f.gap, "total_outflows"),
			form.Derive(f.running+"_percent", "", "F. Cumulative Mismatch as % of Cumulative Total Outflows", form.Ratio, f.running, "cumulative_outflows"),
		})},
	}
}

func unclaimed(prefix, number string, recent, long []book.Head) form.Row {
	return form.Group(prefix+"unclaimed", number, "Unclaimed Deposits (i + ii)",
		form.Item(prefix+"unclaimed_deposits", "(i)", "Pending for less than 7 years", recent...),
		form.Item(prefix+"unclaimed_deposits_over_7y", "(ii)", "Pending for greater than 7 years", long...))
}

var outflows = []form.Row{
	form.Group("capital", "1", "Capital (i + ii + iii + iv)",
		form.Item("equity_capital", "(i)", "Equity Capital", book.EquityCapital),
		form.Item("perpetual_preference", "(ii)", "Perpetual / Non-Redeemable Preference Shares", perpetualPreference...),
		form.Item("redeemable_preference", "(iii)", "Non-Perpetual / Redeemable Preference Shares", redeemablePreference...),
		form.Item("other_capital", "(iv)", "Others", book.OtherCapital)),
	form.Item("reserves", "2", "Reserves & Surplus", book.Reserves),
	form.Item("grants", "3", "Gifts, Grants, Donations & Benefactions", book.Grants),
	form.Item("bonds_issued", "4", "Bonds & Notes", bondsAndNotes...),
	form.Group("deposits", "5", "Deposits (i+ ii)",
		form.Item("term_deposits", "(i)", "Term Deposits from Public", book.TermDeposits),
		form.Item("other_deposits", "(ii)", "Others", book.OtherDeposits)),
	form.Item("borrowings", "6", "Borrowings", loansTaken...).And(0, book.InterCorporateDeposits, book.Repos, book.BillsRediscounted),
	form.Item("current_liabilities", "7", "Current Liabilities & Provisions", currentLiabilities...).AndAny(slot.Interest),
	form.Item("statutory_dues", "8", "Statutory Dues", book.StatutoryDues),
	unclaimed("", "9", []book.Head{book.UnclaimedDeposits}, []book.Head{book.LongUnclaimedDeposits}),
	form.Item("other_unclaimed", "10", "Any Other Unclaimed Amount", book.OtherUnclaimed),
	form.Item("debt_service_account", "11", "Debt Service Realisation Account", book.DebtServiceAccount),
	form.Item("other_outflows", "12", "Other Outflows", book.OtherLiabilities, book.OtherSensitiveLiabilities, book.OtherOutflows),
	form.Item("obs_outflows", "13", "Outflows on Account of Off Balance Sheet (OBS) Exposure").AndOther(book.Outflow, book.CurrencyContract).And(slot.Interest, swaps...),
}

// byTerm divides listed or unlisted investments into those held for sale and the rest.
func byTerm(id, number, label string, listing slot.Tags) form.Row {
	heads := slices.Concat(debtHeld, sharesHeld)
	return form.Group(id, number, label,
		form.Row{ID: id + "_current", Number: "(a)", Label: "Current"}.And(listing|slot.TradingBook, heads...),
		form.Row{ID: id + "_non_current", Number: "(b)", Label: "Non-current"}.And(listing, heads...))
}

var inflows = []form.Row{
	form.Item("cash", "1", "Cash", book.Cash),
	form.Item("remittances_in_transit", "2", "Remittance in Transit", book.RemittancesInTransit),
	form.Group("bank_balances", "3", "Balances with Banks",
		form.Item("bank_current_accounts", "a)", "Current Account", book.BankCurrentAccounts),
		form.Item("bank_placements", "b)", "Deposit Accounts /Short-Term Deposits", book.BankPlacements, book.CallLending)),
	form.Group("investments", "4", "Investments (i+ ii + iii + iv + v)",
		form.Item("statutory_investments", "(i)", "Statutory Investments (only for NBFCs-D)", book.StatutoryInvestments),
		byTerm("listed", "(ii)", "Listed Investments", slot.Listed),
		byTerm("unlisted", "(iii)", "Unlisted Investments", 0),
		form.Item("venture_capital", "(iv)", "Venture Capital Units", book.VentureCapital),
		form.Item("other_investments", "(v)", "Others (Please Specify)", otherHoldings...)),
	form.Item("advances", "5", "Advances (Performing)", loans...).And(slot.Interest, loans...),
	form.Item("npas", "6", "Gross Non-Performing Loans (GNPA)").And(slot.NonPerforming, impairable...),
	form.Item("leased_assets", "7", "Inflows from Assets On Lease", book.LeasedAssets).And(slot.Interest, book.LeasedAssets),
	form.Item("fixed_assets", "8", "Fixed Assets (Excluding Assets on Lease)", book.FixedAssets),
	form.Item("other_assets", "9", "Other Assets", otherAssets...).And(0, book.StatutoryReceivables, book.DebtServiceReserve, book.OtherInflows).AndAny(slot.Interest),
	form.Item("reverse_repos", "10", "Security Finance Transactions", book.ReverseRepos, book.RediscountedBillsHeld),
	form.Item("obs_inflows", "11", "Inflows on Account of Off Balance Sheet (OBS) Exposure").AndOther(book.Inflow, book.CurrencyContract).And(slot.Interest, swaps...),
}
