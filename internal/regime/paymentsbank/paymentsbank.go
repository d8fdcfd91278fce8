// Package paymentsbank is the regime of payments banks: a commercial bank's rules, on forms with fewer rows.
package paymentsbank

import (
	"slices"

	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/form"
	"github.com/rbialm/rbialm/internal/regime"
	"github.com/rbialm/rbialm/internal/regime/bank"
)

// ID names the regime in settings.
const ID = "payments-bank"

const (
	directions = "Payments Banks ALM Directions, "
	timelines  = "Payments Banks Supervisory Returns Directions, 2026, paragraphs 21 and 22"
)

var texts = []string{
	"Annexes II to VI: RBI's Asset Liability Management Directions for payments banks.",
	"Commercial Banks ALM Directions, for what those leave out: " + bank.Text,
}

// New builds the regime.
func New(o form.Options) *regime.Regime {
	forms := slices.Concat(liquidity.Forms(o), bank.RateForms(o, durationGap, rateAssets(bank.HeldToMaturity("(iii)")), directions+"Annex III, A"),
		[]*form.Form{bank.MaturityPattern(o)})
	r := &regime.Regime{
		ID: ID, Name: "Payments bank", Texts: texts, Rules: &rules, OutlierTest: true,
		Forms: regime.Reword(forms, bank.Wordings, regime.UsualWordings), Sample: &sample,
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
	Source: directions + "Annex II", LimitSource: "RBI: " + directions + "Annex IV, D", GroupPart: "B", Foreign: bank.ShortForeign,
	Filing:        form.Filing{Days: map[form.Period]int{form.Month: 15, form.Quarter: 21}, Source: timelines},
	GroupFiling:   form.Filing{Days: map[form.Period]int{form.Quarter: 21}, Source: timelines},
	Outflows:      outflows(bank.OtherLiabilities),
	GroupOutflows: outflows(bank.GroupOtherLiabilities),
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

// rateAssets gives the assets of the rate statements, with any further rows under investments.
func rateAssets(more ...form.Row) []form.Row {
	return []form.Row{
		bank.Cash,
		bank.RBIBalances,
		bank.RateBankBalances,
		form.Group("investments", "4", bank.PerformingInvestments, append([]form.Row{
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
	Sources: [3]string{directions + "Annex III, B, Part A", directions + "Annex III, B, Part B", directions + "Annex III, B, Part C"},
	Filing:  form.Filing{Days: map[form.Period]int{form.Month: 15}, Source: timelines},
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
	Assets:          rateAssets(),
	MoreAverages:    []form.Row{form.Item("rediscounted_bills_held", "", "Bills Rediscounted (DUPN)", book.RediscountedBillsHeld)},
	OffBalanceSheet: bank.OffBalanceSheet,
}
