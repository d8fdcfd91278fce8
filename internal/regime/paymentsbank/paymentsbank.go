// Package paymentsbank is the regime of payments banks: a commercial bank's rules, on forms with fewer rows.
package paymentsbank

import (
	"slices"

	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/form"
	"github.com/rbialm/rbialm/internal/regime"
	"github.com/rbialm/rbialm/internal/regime/bank"
	"github.com/rbialm/rbialm/internal/slot"
)

// ID names the regime in settings.
const ID = "payments-bank"

// New builds the regime.
func New(o form.Options) *regime.Regime {
	forms := slices.Concat(liquidity.Forms(o), bank.RateForms(o, durationGap, rateAssets(heldToMaturity), "Annex III, A"))
	r := &regime.Regime{
		ID: ID, Name: "Payments bank", Texts: bank.Texts, Rules: &rules, OutlierTest: true,
		Forms: regime.Reword(forms, wordings, bank.Wordings, regime.UsualWordings), Sample: &sample,
	}
	r.KeyFigures = r.UsualKeyFigures()
	return r
}

var (
	otherBorrowings = form.Item("other_borrowings", "(ii)", "Others (specify)",
		book.TermBorrowings, book.PolicyRateBorrowings, book.OtherBorrowings, book.BondsIssued, book.NotesIssued)
	permittedLoans = form.Item("term_loans", "(i)", "Permitted Loans", book.TermLoans)
)

func outflows(otherLiabilities form.Row) []form.Row {
	return []form.Row{
		bank.Capital,
		bank.Reserves,
		form.Stars("deposits", "3", "Deposits", bank.CurrentDeposits, bank.SavingsDeposits),
		form.Stars("borrowings", "4", "Borrowings", bank.CallBorrowings, otherBorrowings.And(0, bank.Bonds...)),
		otherLiabilities,
		form.Item("repos", "6", "Repos", book.Repos),
		form.Item("swaps_out", "7", "Swaps (Buy / Sell) / maturing forwards").AndOther(book.CurrencyContract),
		form.Item("interest_payable", "8", "Interest Payable", book.InterestPayable),
		form.Item("other_outflows", "9", "Others (specify)", book.BillsRediscounted, book.OtherSensitiveLiabilities).AndOther(book.Outflow),
	}
}

var liquidity = bank.Liquidity{
	Source:   "Annex II",
	Outflows: outflows(bank.OtherLiabilities),
	GroupOutflows: outflows(form.Stars(bank.OtherLiabilities.ID, "5", bank.OtherLiabilities.Label,
		bank.BillsPayable,
		form.Item("provisions", "(ii)", "Provisions", book.Provisions, book.InvestmentProvisions),
		form.Item("other_liabilities", "(iii)", "Others", book.InterOfficeLiabilities).And(0, bank.Payables...))),
	Inflows: []form.Row{
		bank.Cash,
		bank.RBIBalances,
		bank.BankBalances,
		bank.LiquidInvestments,
		form.Stars("advances", "5", "Advances (Performing)", permittedLoans),
		bank.NPAs,
		bank.FixedAssets,
		form.Stars("other_assets_total", "8", "Other Assets",
			form.Item("leased_assets", "(i)", "Leased Assets", book.LeasedAssets),
			form.Item("other_assets", "(ii)", "Other assets", book.InterOfficeAssets, book.IntangibleAssets, book.OtherAssets)),
		bank.ReverseRepos,
		form.Item("swaps_in", "10", "Swaps (Buy / Sell) / maturing forwards").AndOther(book.CurrencyContract),
		form.Item("interest_receivable", "11", "Interest Receivable", book.InterestReceivable),
		form.Item("other_inflows", "12", "Others (specify)", book.RediscountedBillsHeld, book.OtherSensitiveAssets).AndOther(book.Inflow),
	},
}

var heldToMaturity = form.Item("htm_investments", "(iii)",
	"Out of total Performing Investments (including those under reverse repos but excluding repos), investments held in HTM").
	AndAny(slot.HeldToMaturity).As(form.OfWhich)

// rateAssets gives the assets of the rate statements, with any further rows under investments.
func rateAssets(more ...form.Row) []form.Row {
	return []form.Row{
		bank.Cash,
		bank.RBIBalances,
		form.Group("bank_balances", "3", "Balances with other Banks",
			form.Item("bank_current_accounts", "(i)", "Current Account", book.BankCurrentAccounts),
			form.Item("call_lending", "(ii)", "Money at Call and Short Notice", book.CallLending),
			form.Item("bank_placements", "(iii)", "Term Deposits and Other Placements", book.BankPlacements)),
		form.Group("investments", "4", "Performing Investments (including those under reverse repos but excluding repos)", append([]form.Row{
			form.Item("slr_securities", "(i)", "SLR Investments", book.SLRSecurities),
			form.Item("non_slr_securities", "(ii)", "Non-SLR Investments", bank.NonSLR...),
		}, more...)...),
		form.Group("advances", "5", "Advances (Performing)", permittedLoans),
		bank.RateNPAs,
		bank.FixedAssets,
		bank.OtherAssets,
		bank.ReverseRepos,
		form.Item("fx_swaps_in", "10", "Forex Swaps (Sell/Buy)", book.FXSwap),
		form.Item("other_sensitive_assets", "11", "Others (specify)", book.OtherSensitiveAssets).AndOther(book.Asset),
	}
}

// RBI's Parts A and C break off among the liabilities. They are completed from the Traditional Gap.
var durationGap = regime.DurationGap{
	Ladder: bank.RateLadder, Holder: bank.Holder,
	Sources: [3]string{"Annex III, B, Part A", "Annex III, B, Part B", "Annex III, B, Part C"},
	Liabilities: regime.Renumber(
		bank.Tier1,
		bank.Tier2,
		form.Group("deposits", "", "Deposits", bank.CurrentDeposits, bank.SavingsDeposits),
		form.Group("borrowings", "", "Borrowings", bank.CallBorrowings, otherBorrowings),
		bank.NonSensitiveLiabilities,
		form.Item("repos", "", "Repos", book.Repos),
		form.Item("fx_swaps_out", "", "Forex Swaps (Buy/Sell)", book.FXSwap),
		form.Item("other_sensitive_liabilities", "", "Others (specify)", book.OtherSensitiveLiabilities, book.BillsRediscounted),
	),
	Assets:       rateAssets(),
	MoreAverages: []form.Row{form.Item("rediscounted_bills_held", "", "Bills Rediscounted (DUPN)", book.RediscountedBillsHeld)},
	OffBalanceSheet: func(prefix, number string) form.Row {
		return form.Group(prefix+"off_balance_sheet", number, "Off-Balance Sheet Position (sum of (i) to (v))", append(bank.Derivatives(prefix),
			form.Item(prefix+"options", "(iv)", "Options", book.InterestRateOption, book.CurrencyOption),
			form.Item(prefix+"others", "(v)", "Others (specify)").AndOther(book.RateContract, book.CurrencyContract))...)
	},
}

var wordings = regime.Wordings{
	"slr_securities":     {"SLR securities"},
	"non_slr_securities": {"Non-SLR securities"},
	"htm_investments":    {"Of which HTM", "Of which investments held in HTM category"},
}
