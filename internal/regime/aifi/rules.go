package aifi

import (
	"slices"

	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/calendar"
	"github.com/rbialm/rbialm/internal/slot"
)

var (
	first     = slot.Always("14d")
	overTen   = slot.Always("over")
	byDate    = slot.ByMaturity()
	repricing = slot.ByRepricing()
	never     = slot.NonSensitive()
	leftOut   = slot.LeftOut()
	// Annex IV's paragraphs on interest payable have slid up beside these heads, so its word on them is unclear.
	accrual = never.Unless(keyAccrualsSensitive, "yes", byDate.Else(never))
)

// rules is Annex III for liquidity and Annex IV for rates. The Directions name no yields, so the
// management reports on duration borrow those of the commercial banks' Annex VII.
var rules = slot.Rules{
	Ladders:              [...]calendar.Ladder{book.Liquidity: liquidityLadder, book.RateRisk: rateLadder},
	Overdue:              []slot.OverdueBand{{Months: 1, Bucket: "3m"}}, // Annex III, note c
	PrincipalLongOverdue: true,                                          // Annex III, note c(ii)
	RecentlyOverdue:      [2][]string{slot.In: {"14d", "28d"}},          // Annex III, notes b and c(i)
	Interest:             [...]bool{true, true},                         // Annex III, A.6(d) and B.10(b)
	RupeeFunding:         true,                                          // paragraph 37
	Heads:                slices.Concat(liabilityRules, assetRules, contingentRules, derivativeRules),
	Exceptions: []slot.Exception{
		{When: slot.UnderReverseRepo, Liquidity: leftOut, Rate: leftOut, Source: slot.Source{"Annex III, C(i): the deal is slotted", "Annex IV, B.10: the deal is slotted"}},
		{When: slot.Substandard.Except("shares", shares...), Liquidity: slot.Deferred(3, "5y"), Rate: slot.Deferred(3, "5y"), Source: slot.Source{"Annex III, B.7(a)", "Annex IV, B.6(a)"}},
		{When: slot.DoubtfulOrLoss.Except("shares", shares...), Liquidity: slot.Deferred(5, "7y"), Rate: slot.Deferred(5, "7y"), Source: slot.Source{"Annex III, B.7(b)", "Annex IV, B.6(b)"}},
		{When: slot.TradedWithPeriod, Liquidity: slot.ByDefeasance(90), Source: slot.Source{"paragraph 32; Annex III, B.5(a)"}},
		{When: slot.EndedLine, Liquidity: slot.Lapsed(), Source: slot.Source{"Annex III, C(d)"}},
	},
}

// borrowed is the rule of funds raised at interest. Only bonds, for their options, may go by a study (Annex III, A.3(b)).
func borrowed(head book.Head, kind slot.Kind, liquidity, rate string) slot.Rule {
	return slot.Rule{Head: head, Kind: kind, Contractual: !slices.Contains(issued, head), Liquidity: byDate, Rate: repricing, Yield: slot.RatedCurve,
		Source: slot.Source{"Annex III, " + liquidity, "Annex IV, " + rate}}
}

var liabilityRules = []slot.Rule{
	{Head: book.EquityCapital, Liquidity: overTen, Rate: never, Source: slot.Source{"Annex III, A.1(a)", "Annex IV, A.1"}},
	{Head: book.Reserves, Liquidity: overTen, Rate: never, Source: slot.Source{"Annex III, A.1(a)", "Annex IV, A.1"}},
	{Head: book.RedeemableCumulativePreference, Contractual: true, Liquidity: byDate, Rate: never, Source: slot.Source{"Annex III, A.1(b)", "Annex IV, A.1"}},
	{Head: book.RedeemableNonCumulativePreference, Contractual: true, Liquidity: byDate, Rate: never, Source: slot.Source{"Annex III, A.1(b)", "Annex IV, A.1"}},
	{Head: book.Grants, Liquidity: byDate.Else(overTen), Rate: never, Source: slot.Source{"Annex III, A.2", "Annex IV, A.2"}},
	borrowed(book.BondsIssued, slot.Loan, "A.3(a) to (c)", "A.3"),
	borrowed(book.Tier2Bonds, slot.Loan, "A.3(a) to (c)", "A.3"),
	borrowed(book.UpperTier2Bonds, slot.Loan, "A.3(a) to (c)", "A.3"),
	borrowed(book.PerpetualDebt, slot.Loan, "A.3(b)", "A.3(c)"),
	borrowed(book.NotesIssued, slot.Loan, "A.3(d)", "A.3"),
	{Head: book.TermDeposits, Kind: slot.Deposit, Liquidity: byDate, Rate: slot.ByLockIn(), Yield: slot.DepositCurve,
		Source: slot.Source{"Annex III, A.4(a)", "Annex IV, A.4(a)"}},
	borrowed(book.InterCorporateDeposits, slot.Deposit, "A.4(b)", "A.4(b)"),
	{Head: book.CertificatesOfDeposit, Kind: slot.Deposit, Contractual: true, MoneyMarket: true, Liquidity: byDate, Rate: repricing, Yield: slot.RatedCurve,
		Source: slot.Source{"Annex III, A.4(c)", "Annex IV, A.4(b)"}},
	{Head: book.CallBorrowings, Kind: slot.Loan, Contractual: true, MoneyMarket: true, Liquidity: byDate.Else(first), Rate: repricing.Else(slot.Always("28d")),
		Source: slot.Source{"Annex III, A.5(a)", "Annex IV, A.5(a)"}},
	borrowed(book.TermBorrowings, slot.Loan, "A.5(a)", "A.5(a)"),
	borrowed(book.Refinance, slot.Loan, "A.5(b)", "A.5(b)"),
	borrowed(book.OtherBorrowings, slot.Loan, "A.5(b)", "A.5(b)"),
	{Head: book.PolicyRateBorrowings, Kind: slot.Loan, Contractual: true, Liquidity: byDate, Rate: slot.OnCall(), Yield: slot.GSecCurve,
		Source: slot.Source{"Annex III, A.5(b)", "Annex IV, A.5(b)(ii)"}},
	{Head: book.NostroOverdrafts, Sundry: true, Liquidity: first, Rate: slot.OnCall(), Source: slot.Source{"Annex III, A.5(b)", "Annex IV, A.5(b)"}},
	{Head: book.SundryCreditors, Liquidity: byDate, Rate: byDate, Yield: slot.GSecCurve, Source: slot.Source{"Annex III, A.6(a)", "Annex IV, A.6(a)"}},
	{Head: book.ExpensesPayable, Liquidity: byDate, Rate: byDate, Yield: slot.GSecCurve, Source: slot.Source{"Annex III, A.6(b)", "Annex IV, A.6(b)"}},
	{Head: book.SwapAdjustment, Liquidity: byDate.Else(overTen), Rate: never, Source: slot.Source{"Annex III, A.6(g)", "Annex IV, A.6(c)"}},
	{Head: book.AdvanceIncome, Liquidity: overTen, Rate: accrual, Yield: slot.GSecCurve, Source: slot.Source{"Annex III, A.6(c)", "Annex IV, A.6(d)"}},
	{Head: book.InterestPayable, Contractual: true, Liquidity: byDate, Rate: byDate, Yield: slot.GSecCurve, Source: slot.Source{"Annex III, A.6(d)", "Annex IV, A.6(f)"}},
	{Head: book.InvestmentProvisions, Liquidity: overTen, Rate: never, Source: slot.Source{"Annex III, A.6(f)", "Annex IV, A.6(e)"}},
	{Head: book.Provisions, Liquidity: byDate.Else(overTen.IfNotPayable()), Rate: accrual, Yield: slot.GSecCurve, Source: slot.Source{"Annex III, A.6(g)", "Annex IV, A.6(e)"}},
	{Head: book.Repos, Kind: slot.Loan, Contractual: true, MoneyMarket: true, Liquidity: byDate, Rate: repricing, Yield: slot.MIBORCurve, Source: slot.Source{"Annex III, C(i)", "Annex IV, A.7(a)"}},
	{Head: book.BillsRediscounted, Contractual: true, Liquidity: byDate, Rate: byDate, Yield: slot.RatedMIBOR, Source: slot.Source{"Annex III, C(h)", "Annex IV, A.7(a)"}},
	{Head: book.OtherLiabilities, Sundry: true, Liquidity: byDate.Else(overTen.IfNotPayable()), Rate: repricing.Else(never), Yield: slot.GSecCurve,
		Source: slot.Source{"Annex III, A.6(a) and (c)", "paragraph 41(1)"}},
	{Head: book.OtherSensitiveLiabilities, Kind: slot.Loan, Liquidity: byDate, Rate: repricing, Yield: slot.RatedCurve, Source: slot.Source{"paragraph 36", "paragraph 42"}},
}

// equity is the rule of holdings that have no maturity.
func equity(head book.Head, liquidity string) slot.Rule {
	return slot.Rule{Head: head, Liquidity: overTen, Rate: never, Source: slot.Source{"Annex III, " + liquidity, "Annex IV, B.4(b)(c)"}}
}

var assetRules = []slot.Rule{
	{Head: book.Cash, Liquidity: first, Rate: never, Source: slot.Source{"Annex III, B.1", "Annex IV, B.1"}},
	{Head: book.RemittancesInTransit, Liquidity: first, Rate: never, Source: slot.Source{"Annex III, B.2", "Annex IV, B.1"}},
	{Head: book.RBIBalances, Liquidity: first, Rate: never, Source: slot.Source{"Annex III, B.3", "Annex IV, B.2"}},
	{Head: book.BankCurrentAccounts, Liquidity: slot.LessCore("14d", "3y"), Rate: never, Source: slot.Source{"Annex III, B.4(a)", "Annex IV, B.3(a)"}},
	{Head: book.CallLending, Kind: slot.Loan, Contractual: true, MoneyMarket: true, Liquidity: slot.OnCall(), Rate: repricing.Else(slot.Always("28d")),
		Source: slot.Source{"Annex III, B.4(b)", "Annex IV, B.3(b)"}},
	{Head: book.BankPlacements, Kind: slot.Deposit, Contractual: true, Liquidity: byDate, Rate: repricing, Yield: slot.PlacementRate,
		Source: slot.Source{"Annex III, B.4(c)", "Annex IV, B.3(b)"}},
	{Head: book.SLRSecurities, Kind: slot.Security, Liquidity: byDate, Rate: repricing, Yield: slot.GSecCurve,
		Source: slot.Source{"Annex III, B.5(b)(i)", "Annex IV, B.4"}},
	{Head: book.NonSLRSecurities, Kind: slot.Security, Liquidity: byDate, Rate: repricing, Yield: slot.RatedCurve,
		Source: slot.Source{"Annex III, B.5(b)(ii) and (iii)", "Annex IV, B.4"}},
	{Head: book.PreferenceSharesHeld, Kind: slot.Security, Liquidity: byDate, Rate: repricing, Yield: slot.RatedCurve,
		Source: slot.Source{"Annex III, B.5(b)(iii)", "Annex IV, B.4"}},
	equity(book.ListedShares, "B.5(b)(iv)"),
	equity(book.OtherShares, "B.5(b)(iv)"),
	equity(book.OpenEndedFunds, "B.5(b)(iv)"),
	equity(book.Subsidiaries, "B.5(b)(iv)"),
	equity(book.VentureCapital, "B.5(b)(v)"),
	{Head: book.SecurityReceipts, Liquidity: byDate.Else(overTen), Rate: never, Source: slot.Source{"Annex III, B.5(b)(iii)", "Annex IV, B.4(b)(c)"}},
	{Head: book.AssistedEquity, Liquidity: byDate.Else(overTen), Rate: byDate.Else(never), Yield: slot.GSecCurve,
		Source: slot.Source{"Annex III, B.5(b)(iv)", "Annex IV, B.4(b)(c)"}},
	// A discounted bill's income was taken when it was bought, so it brings no more interest.
	{Head: book.BillsPurchased, Contractual: true, Liquidity: byDate, Rate: byDate, Yield: slot.RatedCurve, Source: slot.Source{"Annex III, B.6(a)", "Annex IV, B.5(a)"}},
	{Head: book.TermLoans, Kind: slot.Loan, Liquidity: byDate, Rate: repricing, Yield: slot.RatedCurve, Source: slot.Source{"Annex III, B.6(b)", "Annex IV, B.5(b)"}},
	{Head: book.CorporateLoans, Kind: slot.Loan, Liquidity: byDate, Rate: repricing, Yield: slot.RatedCurve, Source: slot.Source{"Annex III, B.6(c)", "Annex IV, B.5(b)"}},
	{Head: book.NPAs, Liquidity: slot.ByClass(), Rate: slot.ByClass(), Yield: slot.UnratedCurve, Source: slot.Source{"Annex III, B.7", "Annex IV, B.6"}},
	{Head: book.LeasedAssets, Kind: slot.Loan, Liquidity: byDate, Rate: byDate, Yield: slot.RatedCurve, Source: slot.Source{"Annex III, B.8", "Annex IV, B.7"}},
	{Head: book.FixedAssets, Liquidity: overTen, Rate: never, Source: slot.Source{"Annex III, B.9", "Annex IV, B.8"}},
	{Head: book.IntangibleAssets, Liquidity: overTen, Rate: never, Source: slot.Source{"Annex III, B.10(a)", "Annex IV, B.9(a)"}},
	{Head: book.InterestReceivable, Contractual: true, Liquidity: byDate, Rate: byDate, Yield: slot.GSecCurve, Source: slot.Source{"Annex III, B.10(b) and note c", "Annex IV, B.9(b)"}},
	{Head: book.OtherAssets, Sundry: true, Liquidity: byDate.Else(overTen), Rate: repricing.Else(never), Yield: slot.GSecCurve,
		Source: slot.Source{"Annex III, B.10", "Annex IV, B.9"}},
	{Head: book.ReverseRepos, Kind: slot.Loan, Contractual: true, MoneyMarket: true, Liquidity: byDate, Rate: repricing, Yield: slot.MIBORCurve, Source: slot.Source{"Annex III, C(i)", "Annex IV, B.10"}},
	{Head: book.RediscountedBillsHeld, Contractual: true, Liquidity: byDate, Rate: byDate, Yield: slot.MIBORCurve, Source: slot.Source{"Annex III, C(h)", "Annex IV, B.10"}},
	{Head: book.OtherSensitiveAssets, Kind: slot.Loan, Liquidity: byDate, Rate: repricing, Yield: slot.RatedCurve, Source: slot.Source{"Annex III, B.10(b)", "Annex IV, B.9(b)"}},
}

const noLine = "Annex IV has no line for it"

// Annex IV counts a commitment's repayments and has no line for its disbursal, without which they are an asset that
// nothing funds. Paragraph 41(1) makes any cash flow sensitive.
var (
	disbursal      = byDate.OnceNoticed().AsInLiquidity().Unless(keyDisbursals, "no", leftOut)
	disbursalYield = slot.YieldSource{Curve: "gsec", OrNil: true}
)

var contingentRules = []slot.Rule{
	{Head: book.LettersOfCredit, Liquidity: byDate, Rate: leftOut, Source: slot.Source{"Annex III, C(a)", noLine}},
	{Head: book.Guarantees, Liquidity: byDate, Rate: leftOut, Source: slot.Source{"Annex III, C(a)", noLine}},
	{Head: book.DevolvementRecoveries, Liquidity: byDate, Rate: leftOut, Source: slot.Source{"Annex III, C(a)", noLine}},
	{Head: book.LoanCommitments, Liquidity: byDate.OnceNoticed(), Rate: disbursal, Yield: disbursalYield, Source: slot.Source{"Annex III, C(b)", "paragraph 41(1)"}},
	{Head: book.UndrawnLimits, Liquidity: byDate.OnceNoticed(), Rate: disbursal, Yield: disbursalYield, Source: slot.Source{"Annex III, C(b)", "paragraph 41(1)"}},
	{Head: book.CommitmentRepayments, Liquidity: byDate.OnceNoticed(), Rate: repricing.OnceNoticed(), Yield: slot.GSecCurve,
		Source: slot.Source{"Annex III, C(c)", "Annex IV, B.11"}},
	{Head: book.CreditLinesGiven, Liquidity: slot.AfterNotice().StudiedIn("14d"), Rate: leftOut, Source: slot.Source{"Annex III, C(d)", noLine}},
	{Head: book.CreditLinesReceived, Liquidity: slot.AfterNotice(), Rate: leftOut, Source: slot.Source{"Annex III, C(d)", noLine}},
	{Head: book.Underwriting, Liquidity: byDate, Rate: leftOut, Source: slot.Source{"Annex III, C(e)", noLine}},
	{Head: book.OtherOutflows, Contractual: true, Liquidity: byDate, Rate: leftOut, Source: slot.Source{"Annex III, note a", noLine}},
	{Head: book.OtherInflows, Contractual: true, Liquidity: byDate, Rate: leftOut, Source: slot.Source{"Annex III, note a", noLine}},
}

func exchanged(head book.Head, liquidity string) slot.Rule {
	return slot.Rule{Head: head, Kind: slot.Loan, Liquidity: slot.Exchange(), Rate: slot.Exchange(),
		Source: slot.Source{"Annex III, " + liquidity, "Annex IV, A.7(a) and B.10"}}
}

// notional is the rule of the derivatives that Annex IV leaves "to be classified suitably". They take a bank's two legs.
func notional(head book.Head) slot.Rule {
	return slot.Rule{Head: head, Kind: slot.Loan, Liquidity: leftOut, Rate: slot.FutureLegs(), Yield: slot.GSecCurve,
		Source: slot.Source{"no notional changes hands", "Annex IV, B.12(b)"}}
}

const contractualFlows = "Annex IV, A.7(b) and B.12(a)"

var derivativeRules = []slot.Rule{
	exchanged(book.MerchantForward, "C(f)"),
	exchanged(book.InterbankForward, "C(f)"),
	exchanged(book.OverseasForward, "C(f)"),
	exchanged(book.RBIForward, "C(f)"),
	exchanged(book.CurrencyFuture, "C(f)"),
	exchanged(book.CurrencyOption, "C(f)"),
	exchanged(book.FXSwap, "C(g)"),
	{Head: book.InterestRateSwap, Kind: slot.Loan, Liquidity: slot.SwapFlows(), Rate: slot.SwapFlows(), Yield: slot.SwapCurve,
		Source: slot.Source{"Annex III, C(j)", contractualFlows}},
	{Head: book.FRA, Kind: slot.Loan, Liquidity: slot.FRAFlows(), Rate: slot.FRAFlows(), Yield: slot.SwapCurve,
		Source: slot.Source{"Annex III, C(k)", contractualFlows}},
	{Head: book.CurrencySwap, Kind: slot.Loan, Liquidity: slot.ExchangeWithInterest(), Rate: slot.ExchangeWithInterest(),
		Source: slot.Source{"Annex III, C(l)", contractualFlows}},
	notional(book.InterestRateFuture),
	notional(book.InterestRateOption),
	notional(book.OtherRateDerivative),
}
