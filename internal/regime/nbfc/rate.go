package nbfc

import (
	"slices"

	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/form"
	"github.com/rbialm/rbialm/internal/money"
	"github.com/rbialm/rbialm/internal/regime"
	"github.com/rbialm/rbialm/internal/slot"
)

func rateForm(o form.Options) *form.Form {
	out := slices.Concat([]form.Row{
		form.Group("capital", "1", "Capital (i + ii + iii + iv)",
			form.Item("equity_capital", "(i)", "Equity", book.EquityCapital),
			form.Item("perpetual_preference", "(ii)", "Perpetual preference shares", perpetualPreference...),
			form.Item("redeemable_preference", "(iii)", "Non-perpetual preference shares", redeemablePreference...),
			form.Item("other_capital", "(iv)", "Others (Please furnish, if any)", book.OtherCapital)),
		form.Item("reserves", "2", "Reserves & surplus", book.Reserves),
	}, liabilities, []form.Row{legs("obs_outflows", "14", "Total Outflows account of OBS items")})
	in := append(slices.Clone(assets), legs("obs_inflows", "14", "Total Inflow account of OBS items"))
	return form.Build(form.Form{
		ID: "tga", Purpose: form.MainGap, Sheet: "IRS DNBS04B", Title: "DNBS04B: Statement of Interest Rate Sensitivity (IRS)", Source: annexIV,
		Frequency: "Monthly", Filing: monthly, Holder: holder, Unit: money.Crore, Decimals: o.Decimals, Statement: book.RateRisk,
		Scope: form.Scope{Currencies: form.AllInRupees}, Columns: form.Ladder(ladder, form.NonSensitiveColumn, form.TotalColumn),
		Sections: sections("A. Liabilities (OUTFLOW)", out, "A. TOTAL OUTFLOWS (1 to 14)", in, "B. TOTAL INFLOWS (B) (Sum of 1 to 14)",
			foot{"net_gap", "cumulative_gap", form.NetGap, form.CumulativeGap}),
		Notes: []string{abridged},
	})
}

func legs(id, number, label string) form.Row {
	return form.Item(id, number, label).AndOther(book.RateContract, book.CurrencyContract)
}

// liabilities are items 3 to 13.
var liabilities = []form.Row{
	form.Item("grants", "3", "Gifts, grants, donations & benefactions", book.Grants),
	form.Group("bonds_issued", "4", "Bonds & Notes",
		form.Item("plain_bonds", "a)", "Fixed rate plain vanilla including zero coupons", bondsAndNotes...),
		form.Item("option_bonds", "b)", "Instruments with embedded options").And(slot.Optioned, bondsAndNotes...).And(slot.Optioned|slot.Floating, bondsAndNotes...),
		form.Item("floating_bonds", "c)", "Floating rate instruments").And(slot.Floating, bondsAndNotes...)),
	form.Group("deposits", "5", "Deposits",
		form.Group("term_deposits", "(i)", "Term Deposits from public",
			form.Item("fixed_deposits", "(a)", "Fixed rate", book.TermDeposits),
			form.Item("floating_deposits", "(b)", "Floating rate").And(slot.Floating, book.TermDeposits))),
	form.Item("borrowings", "6", "Borrowings", loansTaken...).And(0, book.InterCorporateDeposits),
	form.Item("current_liabilities", "7", "Current Liabilities & Provisions", currentLiabilities...),
	form.Item("repos", "8", "Repos / Bills Rediscounted", book.Repos, book.BillsRediscounted),
	form.Item("statutory_dues", "9", "Statutory Dues", book.StatutoryDues),
	unclaimed("", "10", []book.Head{book.UnclaimedDeposits}, []book.Head{book.LongUnclaimedDeposits}),
	form.Item("other_unclaimed", "11", "Any other Unclaimed Amount", book.OtherUnclaimed),
	form.Item("debt_service_account", "12", "Debt Service Realisation Account", book.DebtServiceAccount),
	form.Item("other_liabilities", "13", "Others", book.OtherDeposits, book.OtherLiabilities, book.OtherSensitiveLiabilities),
}

// assets are items 1 to 13. RBI repeats the unclaimed amounts among them, and does not say what asset they could be.
var assets = []form.Row{
	form.Item("cash", "1", "Cash", book.Cash),
	form.Item("remittances_in_transit", "2", "Remittance in transit", book.RemittancesInTransit),
	form.Group("bank_balances", "3", "Balances with Banks (i + ii + iii)",
		form.Item("bank_current_accounts", "(i)", "Current account", book.BankCurrentAccounts),
		form.Item("bank_placements", "(ii)", "In deposit accounts, and other placements", book.BankPlacements),
		form.Item("call_lending", "(iii)", "Money at Call & Short Notice", book.CallLending)),
	form.Item("investments", "4", "Investments (net of provisions)", investments...),
	form.Item("advances", "5", "Advances (Performing)", loans...),
	form.Group("npas", "6", "Non-Performing Loans (i +ii + iii)",
		form.Item("substandard", "(i)", "Sub-standard Category").And(slot.NonPerforming, impairable...),
		form.Item("doubtful", "(ii)", "Doubtful Category").And(slot.NonPerforming|slot.Doubtful, impairable...),
		form.Item("loss", "(iii)", "Loss Category").And(slot.NonPerforming|slot.Loss, impairable...)),
	form.Item("leased_assets", "7", "Assets on Lease", book.LeasedAssets),
	form.Item("fixed_assets", "8", "Fixed assets (excluding assets on lease)", book.FixedAssets),
	form.Item("other_assets", "9", "Other Assets", otherAssets...).And(0, book.ReverseRepos, book.RediscountedBillsHeld),
	form.Item("statutory_receivables", "10", "Statutory Dues", book.StatutoryReceivables),
	unclaimed("inflow_", "11", nil, nil),
	form.Item("inflow_other_unclaimed", "12", "Any other Unclaimed Amount"),
	form.Item("debt_service_reserve", "13", "Debt Service Realisation Account", book.DebtServiceReserve),
}

const managementReport = "Management report (NBFC Directions, paragraph 46); not a prescribed form"

// durationGap is offered as management reports: paragraph 46 looks forward to the technique and prescribes no form.
var durationGap = regime.DurationGap{
	Ladder: ladder, Holder: holder, Occasion: form.WhenPossible,
	Sources: [3]string{managementReport, managementReport, managementReport},
	Liabilities: regime.Renumber(slices.Concat([]form.Row{
		form.Item("other_capital", "", "Preference shares and other capital", slices.Concat(perpetualPreference, redeemablePreference)...).And(0, book.OtherCapital),
	}, liabilities)...),
	Assets: assets,
	OffBalanceSheet: func(prefix, number string) form.Row {
		return legs(prefix+"off_balance_sheet", number, "Off-Balance Sheet Positions")
	},
}
