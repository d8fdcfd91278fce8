package nbfc

import (
	"slices"

	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/calendar"
	"github.com/rbialm/rbialm/internal/slot"
)

var (
	first     = slot.Always("7d")
	overFive  = slot.Always("over")
	byDate    = slot.ByMaturity()
	repricing = slot.ByRepricing()
	never     = slot.NonSensitive()
	leftOut   = slot.LeftOut()
	// onDemand is for what may be claimed on any day, unless it has a date.
	onDemand = byDate.Else(slot.Split(slot.Share{Percent: 100, Bucket: "7d"}))
)

func cite(liquidity, rate string) slot.Source {
	return slot.Source{"Annex II, " + liquidity, "Annex III, " + rate}
}

// Where an annex has no line for a head.
const (
	byTiming = "paragraph 41"
	byReset  = "paragraph 48"
	noLine   = "Annex III has no line for it"
)

// rules is Annex II for liquidity and Annex III for rates. The Directions name no yields, so the management
// reports on duration take each contract's own rate.
var rules = slot.Rules{
	Ladders:          [...]calendar.Ladder{book.Liquidity: ladder, book.RateRisk: ladder},
	Overdue:          []slot.OverdueBand{{Months: 0, Bucket: "6m"}, {Months: 1, Bucket: "1y"}, {Months: 7, Bucket: "3y"}}, // Annex II, note on overdue receivables
	RecentlyOverdue:  [2][]string{slot.Out: {"7d", "14d"}, slot.In: {"6m"}},                                               // Annex II, note on overdue liabilities
	Interest:         [book.Both]bool{book.Liquidity: true},                                                               // Annex II, A.6(d) and B.6(b)
	InterestAsChosen: true,
	Finer:            slot.Listed | slot.Doubtful | slot.Loss,
	Heads:            slices.Concat(liabilityRules, assetRules, contingentRules, derivativeRules),
	Instead:          map[book.Head]string{book.CashCredit: "working_capital_borrowings for what you owe, and corporate_loans for what you lent"},
	Exceptions: []slot.Exception{
		{When: slot.UnderReverseRepo, Liquidity: leftOut, Rate: leftOut, Source: slot.Source{"the deal is slotted", "Annex III, assets 10: the deal is slotted"}},
		{When: slot.Substandard.Among("bonds and preference shares", slices.Concat(debtHeld, []book.Head{book.StatutoryInvestments})...),
			Rate: slot.Always("5y"), Source: slot.Source{"", "Annex III, assets 4(a)"}},
		{When: slot.Substandard.Except("shares and units", undatedHoldings...), Liquidity: slot.Deferred(3, "5y"), Rate: slot.Deferred(3, "5y"), Source: cite("B.7(a)", "assets 6")},
		{When: slot.DoubtfulOrLoss.Except("shares and units", undatedHoldings...), Liquidity: overFive, Rate: overFive, Source: cite("B.7(b)", "assets 4(a) and 6")},
		{When: slot.SaleableWithPeriod(slices.Concat(debtHeld, sharesHeld, otherHoldings)...), Liquidity: slot.ByProposedSale(92).NoLaterThan("3m"),
			Source: slot.Source{"paragraphs 35(2) and 38; Annex II, B.4(b) and B.5"}},
		{When: slot.SaleableWithPeriod(book.StatutoryInvestments), Liquidity: slot.ByProposedSale(36500), Source: slot.Source{"paragraph 35(1); Annex II, B.4(a)"}},
		{When: slot.EndedLine, Liquidity: slot.Lapsed(), Source: slot.Source{"Annex II, C(c)"}},
	},
}

var undatedHoldings = slices.Concat(sharesHeld, otherHoldings, []book.Head{book.VentureCapital})

// borrowed is the rule of funds raised at interest from institutions.
func borrowed(head book.Head, liquidity, rate string) slot.Rule {
	return slot.Rule{Head: head, Kind: slot.Loan, Contractual: true, Liquidity: byDate, Rate: repricing, Source: cite(liquidity, "liabilities "+rate)}
}

func moneyMarket(r slot.Rule) slot.Rule {
	r.MoneyMarket = true
	return r
}

// payable is the rule of a current liability, which is never sensitive.
func payable(head book.Head, liquidity slot.Treatment, source string) slot.Rule {
	return slot.Rule{Head: head, Liquidity: liquidity, Rate: never, Source: slot.Source{source, "Annex III, liabilities 6"}}
}

func capital(head book.Head) slot.Rule {
	return slot.Rule{Head: head, Liquidity: overFive, Rate: never, Source: cite("A.1(a)", "liabilities 1")}
}

var liabilityRules = []slot.Rule{
	capital(book.EquityCapital),
	capital(book.Reserves),
	capital(book.PerpetualNonCumulativePreference),
	capital(book.PerpetualCumulativePreference),
	capital(book.OtherCapital),
	{Head: book.RedeemableCumulativePreference, Contractual: true, Liquidity: byDate, Rate: never, Source: cite("A.1(b)", "liabilities 1")},
	{Head: book.RedeemableNonCumulativePreference, Contractual: true, Liquidity: byDate, Rate: never, Source: cite("A.1(b)", "liabilities 1")},
	{Head: book.Grants, Liquidity: byDate.Else(overFive), Rate: never, Source: cite("A.2", "liabilities 2")},
	borrowed(book.BondsIssued, "A.3(a) and (b)", "3"),
	borrowed(book.Debentures, "A.3(a) and (b)", "3"),
	borrowed(book.Tier2Bonds, "A.3(a) and (b)", "3"),
	borrowed(book.UpperTier2Bonds, "A.3(a) and (b)", "3"),
	borrowed(book.PerpetualDebt, "A.3(b)", "3(c)"),
	borrowed(book.NotesIssued, "A.3(c)", "3"),
	{Head: book.TermDeposits, Kind: slot.Deposit, Liquidity: byDate, Rate: slot.ByLockIn(), Source: cite("A.4(a)", "liabilities 4(a)")},
	{Head: book.OtherDeposits, Kind: slot.Deposit, Liquidity: byDate, Rate: slot.ByLockIn(), Source: cite("A.4(a)", "liabilities 4(a)")},
	borrowed(book.InterCorporateDeposits, "A.4(b)", "4(b)"),
	moneyMarket(borrowed(book.CommercialPaper, "A.4(c)", "5(b)")),
	{Head: book.CallBorrowings, Kind: slot.Loan, Contractual: true, MoneyMarket: true, Liquidity: byDate.Else(first), Rate: repricing.Else(first), Source: cite("A.5(a)", "liabilities 5(a)")},
	borrowed(book.TermBorrowings, "A.5(a)", "5(a)"),
	borrowed(book.BankLoans, "A.5(b)", "5(b)"),
	borrowed(book.Refinance, "A.5(b)", "5(b)"),
	borrowed(book.ExternalBorrowings, "A.5(b)", "5(b)"),
	borrowed(book.SecuritisationBorrowings, "A.5(b)", "5(b)"),
	borrowed(book.OtherBorrowings, "A.5(b)", "5(b)"),
	{Head: book.PolicyRateBorrowings, Kind: slot.Loan, Contractual: true, Liquidity: byDate, Rate: slot.OnCall(), Source: slot.Source{"Annex II, A.5(b)", "paragraph 47(3)"}},
	{Head: book.WorkingCapitalBorrowings, Kind: slot.Loan, Liquidity: slot.Benchmark("1y", keyWorkingCapital),
		Rate: repricing, Source: cite("A.5(c)", "liabilities 5(b)")},
	{Head: book.NostroOverdrafts, Liquidity: first, Rate: slot.OnCall(), Source: slot.Source{byTiming, byReset}},
	{Head: book.Repos, Kind: slot.Loan, Contractual: true, MoneyMarket: true, Liquidity: byDate, Rate: repricing, Source: slot.Source{byTiming, "Annex III, liabilities 7"}},
	{Head: book.BillsRediscounted, Contractual: true, Liquidity: byDate, Rate: byDate, Source: slot.Source{byTiming, "Annex III, liabilities 7"}},
	payable(book.SundryCreditors, byDate, "Annex II, A.6(a)"),
	payable(book.ExpensesPayable, byDate, "Annex II, A.6(b)"),
	payable(book.AdvanceIncome, overFive, "Annex II, A.6(c)"),
	{Head: book.InterestPayable, Contractual: true, Liquidity: byDate, Rate: never, Source: cite("A.6(d)", "liabilities 6")},
	payable(book.InvestmentProvisions, overFive, "Annex II, A.6(f)"),
	payable(book.Provisions, byDate.Else(overFive.IfNotPayable()), "Annex II, A.6(g)"),
	payable(book.SwapAdjustment, byDate.Else(overFive), byTiming),
	{Head: book.StatutoryDues, Contractual: true, Liquidity: onDemand, Rate: never, Source: slot.Source{byTiming, "Annex III, liabilities 6"}},
	payable(book.UnclaimedDeposits, onDemand, "Annex II, note on overdue liabilities"),
	payable(book.LongUnclaimedDeposits, onDemand, "Annex II, note on overdue liabilities"),
	payable(book.OtherUnclaimed, onDemand, "Annex II, note on overdue liabilities"),
	payable(book.DebtServiceAccount, onDemand, byTiming),
	payable(book.OtherLiabilities, byDate.Else(overFive.IfNotPayable()), byTiming),
	{Head: book.OtherSensitiveLiabilities, Kind: slot.Loan, Liquidity: byDate, Rate: repricing, Source: slot.Source{byTiming, byReset}},
}

func debt(head book.Head, liquidity string) slot.Rule {
	return slot.Rule{Head: head, Kind: slot.Security, Liquidity: byDate.ForWantOfPeriod(), Rate: repricing, Source: cite(liquidity, "assets 4(a) and (b)")}
}

// equity is the rule of holdings with no maturity. A study can move them only to the buckets that are given.
func equity(head book.Head, liquidity string, studied ...string) slot.Rule {
	return slot.Rule{Head: head, Liquidity: slot.Split(slot.Share{Percent: 100, Bucket: "over"}).StudiedIn(append(studied, "over")...).ForWantOfPeriod(), Rate: never, Source: cite(liquidity, "assets 4(c)")}
}

func lent(head book.Head, liquidity string) slot.Rule {
	return slot.Rule{Head: head, Kind: slot.Loan, Liquidity: byDate, Rate: repricing, Source: cite(liquidity, "assets 5(b)")}
}

var assetRules = []slot.Rule{
	{Head: book.Cash, Liquidity: first, Rate: never, Source: cite("B.1", "assets 1")},
	{Head: book.RemittancesInTransit, Liquidity: first, Rate: never, Source: cite("B.2", "assets 2")},
	{Head: book.BankCurrentAccounts, Liquidity: slot.LessCore("7d", "1y"), Rate: never, Source: cite("B.3(a)", "assets 3(a)")},
	{Head: book.BankPlacements, Kind: slot.Deposit, Contractual: true, Liquidity: byDate, Rate: repricing, Source: cite("B.3(b)", "assets 3(b)")},
	{Head: book.CallLending, Kind: slot.Loan, Contractual: true, MoneyMarket: true, Liquidity: byDate.Else(first), Rate: repricing.Else(first), Source: cite("B.3(b)", "assets 3(b)")},
	{Head: book.StatutoryInvestments, Kind: slot.Security, Liquidity: byDate, Rate: repricing, Source: cite("B.4(a)", "assets 4(a) and (b)")},
	debt(book.SLRSecurities, "B.4(b) and (d)"),
	debt(book.NonSLRSecurities, "B.4(b) and (d)"),
	debt(book.PreferenceSharesHeld, "B.4(b) and (d)"),
	equity(book.ListedShares, "B.4(b) and B.5", "7d", "14d", "1m", "2m", "3m"),
	equity(book.OpenEndedFunds, "B.5", "7d", "14d", "1m", "2m", "3m"),
	equity(book.OtherShares, "B.4(c) and B.5"),
	equity(book.Subsidiaries, "B.4(c) and B.5"),
	{Head: book.AssistedEquity, Liquidity: byDate.Else(overFive), Rate: never, Source: cite("B.5(ii)", "assets 4(c)")},
	{Head: book.SecurityReceipts, Liquidity: byDate.Else(overFive), Rate: never, Source: cite("B.4(c) and (d)", "assets 4(c)")},
	{Head: book.VentureCapital, Liquidity: overFive, Rate: never, Source: cite("B.4(e)", "assets 4(c)")},
	// A discounted bill's income was taken when it was bought, so it brings no more interest.
	{Head: book.BillsPurchased, Contractual: true, Liquidity: byDate, Rate: byDate, Source: cite("B.6(a)", "assets 5(a)")},
	lent(book.TermLoans, "B.6(b)"),
	lent(book.MicrofinanceLoans, "B.6(b)"),
	lent(book.CorporateLoans, "B.6(c)"),
	{Head: book.NPAs, Liquidity: slot.ByClass(), Rate: slot.ByClass(), Source: cite("B.7", "assets 6")},
	{Head: book.LeasedAssets, Kind: slot.Loan, Liquidity: byDate, Rate: byDate, Source: cite("B.8", "assets 7")},
	{Head: book.FixedAssets, Liquidity: overFive, Rate: never, Source: cite("B.9", "assets 8")},
	{Head: book.IntangibleAssets, Liquidity: overFive, Rate: never, Source: cite("B.10(a)", "assets 9(a)")},
	{Head: book.InterestReceivable, Contractual: true, Liquidity: byDate, Rate: never, Source: cite("B.10(b)", "assets 9(b)")},
	{Head: book.OtherAssets, Sundry: true, Liquidity: byDate.Else(overFive), Rate: never, Source: cite("B.10(b)", "assets 9(b)")},
	{Head: book.StatutoryReceivables, Liquidity: byDate.Else(overFive), Rate: never, Source: cite("B.10(b)", "assets 9(b)")},
	{Head: book.DebtServiceReserve, Sundry: true, Liquidity: byDate.Else(overFive), Rate: never, Source: cite("B.10(b)", "assets 9(b)")},
	{Head: book.OtherSensitiveAssets, Kind: slot.Loan, Liquidity: byDate, Rate: repricing, Source: slot.Source{"Annex II, B.10(b)", byReset}},
	{Head: book.ReverseRepos, Kind: slot.Loan, Contractual: true, MoneyMarket: true, Liquidity: byDate, Rate: repricing, Source: slot.Source{byTiming, "Annex III, assets 10"}},
	{Head: book.RediscountedBillsHeld, Contractual: true, Liquidity: byDate, Rate: byDate, Source: slot.Source{byTiming, "Annex III, assets 10"}},
}

func contingent(head book.Head, liquidity slot.Treatment, item string) slot.Rule {
	return slot.Rule{Head: head, Liquidity: liquidity, Rate: leftOut, Source: slot.Source{"Annex II, " + item, noLine}}
}

var contingentRules = []slot.Rule{
	contingent(book.LettersOfCredit, byDate, "C(a)"),
	contingent(book.Guarantees, byDate, "C(a)"),
	contingent(book.DevolvementRecoveries, byDate, "C(a)"),
	contingent(book.LoanCommitments, byDate, "C(b)"),
	contingent(book.UndrawnLimits, byDate, "C(b)"),
	contingent(book.CreditLinesGiven, slot.AfterNotice(), "C(c)"),
	contingent(book.CreditLinesReceived, slot.AfterStatedNotice(), "C(c)"),
	{Head: book.OtherOutflows, Contractual: true, Liquidity: byDate, Rate: leftOut, Source: slot.Source{"Annex II, note on events", noLine}},
	{Head: book.OtherInflows, Contractual: true, Liquidity: byDate, Rate: leftOut, Source: slot.Source{"Annex II, note on events", noLine}},
}

const derivativeFlows = "paragraphs 25 and 41"

func exchanged(head book.Head) slot.Rule {
	return slot.Rule{Head: head, Kind: slot.Loan, Liquidity: slot.Exchange(), Rate: slot.Exchange(), Source: slot.Source{derivativeFlows, "Annex III, liabilities 7 and assets 10"}}
}

// notional is the rule of a rate derivative, which takes a bank's two legs.
func notional(head book.Head, flows, legs slot.Treatment, item string) slot.Rule {
	return slot.Rule{Head: head, Kind: slot.Loan, Liquidity: flows, Rate: legs, Yield: slot.SwapCurve, Source: slot.Source{derivativeFlows, "Annex III, assets " + item}}
}

var derivativeRules = []slot.Rule{
	exchanged(book.InterbankForward),
	exchanged(book.MerchantForward),
	exchanged(book.FXSwap),
	exchanged(book.CurrencyFuture),
	exchanged(book.CurrencyOption),
	{Head: book.CurrencySwap, Kind: slot.Loan, Liquidity: slot.ExchangeWithInterest(), Rate: slot.Exchange(), Source: slot.Source{derivativeFlows, "Annex III, assets 11(b)"}},
	notional(book.InterestRateSwap, slot.SwapFlows(), slot.SwapLegs(), "11(a)"),
	notional(book.FRA, slot.FRAFlows(), slot.FRALegs(), "11(b)"),
	notional(book.InterestRateFuture, leftOut, slot.FutureLegs(), "11(b)"),
	notional(book.InterestRateOption, leftOut, slot.FutureLegs(), "11(b)"),
	notional(book.OtherRateDerivative, leftOut, slot.FutureLegs(), "11(b)"),
}
