package bank

import (
	"slices"

	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/calendar"
	"github.com/rbialm/rbialm/internal/slot"
)

var (
	overFive  = slot.AsChosen(&undatedBucket)
	byDate    = slot.ByMaturity()
	repricing = slot.ByRepricing()
	never     = slot.NonSensitive()
	leftOut   = slot.LeftOut()
	dayOne    = slot.LessCore("1d", "3y")
	perpetual = repricing.Else(slot.Split(slot.Share{Percent: 100, Bucket: "over"}))
)

// Rules is a bank's slotting: Annexes IV and V for liquidity, and the 2010 circular's Appendix I for rates.
var Rules = slot.Rules{
	Ladders:     [...]calendar.Ladder{book.Liquidity: LiquidityLadder, book.RateRisk: RateLadder},
	LongOverdue: "3m", // Annex IV, C, note (iii)
	Heads:       slices.Concat(liabilityRules, assetRules, commitmentRules, derivativeRules),
	Exceptions: []slot.Exception{
		// Each form's caption for investments takes in one kind of collateral and excludes the other.
		{When: slot.UnderReverseRepo, Liquidity: leftOut, Source: slot.Source{"Annex II, Part A1, inflow 4"}},
		{When: slot.UnderRepo, Rate: leftOut, Source: slot.Source{book.RateRisk: "Appendix I, assets 4"}},
		{When: slot.Substandard, Liquidity: slot.Always("5y"), Rate: slot.Always("3y"),
			Source: slot.Source{"Annex IV, B.6(i) and B.4(ii)", "Appendix I, assets 6"}},
		{When: slot.DoubtfulOrLoss, Liquidity: slot.AsChosen(&doubtfulBucket), Rate: slot.Always("5y"),
			Source: slot.Source{"Annex IV, B.6(ii) and B.4(ii)", "Appendix I, assets 6"}},
		{When: slot.TradingSecurity, Liquidity: slot.ByDefeasance(90), Source: slot.Source{"Annex IV, B.4(vi)"}},
	},
	Reserves: []slot.Reserve{
		{Name: "CRR", Head: book.RBIBalances, Required: book.KeyCRRRequired, LagDays: 14, AllByDefault: true, Source: "Annex IV, B.2"},
		{Name: "SLR", Head: book.SLRSecurities, Required: book.KeySLRRequired,
			Release: keySLRExcess, Eligible: keyMSFEligible, Source: "Annex IV, B.4(i)"},
	},
}

// byResidualMaturity cites the form itself, for rows that Annex IV has no line on.
const byResidualMaturity = "Annex II, residual maturity"

var liabilityRules = []slot.Rule{
	{Head: book.EquityCapital, Liquidity: overFive, Rate: never, Source: slot.Source{"Annex IV, A.1", "Appendix I, liabilities 1"}},
	{Head: book.Reserves, Liquidity: overFive, Rate: never, Source: slot.Source{"Annex IV, A.1", "Appendix I, liabilities 2"}},
	{Head: book.PerpetualNonCumulativePreference, Kind: slot.Loan, Liquidity: byDate.Else(overFive), Rate: perpetual, Yield: slot.RatedCurve,
		Source: slot.Source{"Annex IV, A.1", "Appendix I, liabilities 3(iii)"}},
	{Head: book.PerpetualDebt, Kind: slot.Loan, Liquidity: byDate.Else(overFive), Rate: perpetual, Yield: slot.RatedCurve,
		Source: slot.Source{"Annex IV, A.1", "Appendix I, liabilities 3(i)"}},
	{Head: book.PerpetualCumulativePreference, Kind: slot.Loan, Liquidity: byDate.Else(overFive), Rate: perpetual, Yield: slot.RatedCurve,
		Source: slot.Source{"Annex IV, A.1", "Appendix I, liabilities 3(iii)"}},
	{Head: book.RedeemableCumulativePreference, Kind: slot.Loan, Liquidity: byDate, Rate: repricing, Yield: slot.RatedCurve,
		Source: slot.Source{byResidualMaturity, "Appendix I, liabilities 3(iii)"}},
	{Head: book.RedeemableNonCumulativePreference, Kind: slot.Loan, Liquidity: byDate, Rate: repricing, Yield: slot.RatedCurve,
		Source: slot.Source{byResidualMaturity, "Appendix I, liabilities 3(iii)"}},
	{Head: book.UpperTier2Bonds, Kind: slot.Loan, Liquidity: byDate, Rate: repricing, Yield: slot.RatedCurve,
		Source: slot.Source{byResidualMaturity, "Appendix I, liabilities 3(ii)"}},
	{Head: book.Tier2Bonds, Kind: slot.Loan, Liquidity: byDate, Rate: repricing, Yield: slot.RatedCurve,
		Source: slot.Source{byResidualMaturity, "Appendix I, liabilities 3(ii)"}},
	{Head: book.BondsIssued, Kind: slot.Loan, Liquidity: byDate, Rate: repricing, Yield: slot.RatedCurve,
		Source: slot.Source{byResidualMaturity, "Appendix I, liabilities 5"}},
	{Head: book.NotesIssued, Kind: slot.Loan, Liquidity: byDate, Rate: repricing, Yield: slot.RatedCurve,
		Source: slot.Source{byResidualMaturity, "Appendix I, liabilities 5"}},
	{Head: book.CurrentDeposits, Yield: slot.CurrentCurve,
		Liquidity: slot.Split(slot.Share{Percent: 15, Chosen: &volatileBucket}, slot.Share{Percent: 85, Bucket: "3y"}),
		Rate:      slot.Split(slot.Share{Percent: 15, Bucket: "28d"}, slot.Share{Percent: 85, Bucket: "3y"}),
		Source:    slot.Source{"Annex IV, A.2", "Appendix I, liabilities 4(i)"}},
	{Head: book.SavingsDeposits, Kind: slot.Deposit, Yield: slot.DepositCurve,
		Liquidity: slot.Split(slot.Share{Percent: 10, Chosen: &volatileBucket}, slot.Share{Percent: 90, Bucket: "3y"}),
		Rate:      slot.Split(slot.Share{Percent: 10, Bucket: "28d"}, slot.Share{Percent: 90, Bucket: "3y"}),
		Source:    slot.Source{"Annex IV, A.2", "Appendix I, liabilities 4(ii)"}},
	{Head: book.TermDeposits, Kind: slot.Deposit, Liquidity: byDate, Rate: repricing, Yield: slot.DepositCurve,
		Source: slot.Source{byResidualMaturity, "Appendix I, liabilities 4(iii)"}},
	{Head: book.CertificatesOfDeposit, Kind: slot.Deposit, Liquidity: byDate, Rate: repricing, Yield: slot.RatedCurve,
		Source: slot.Source{byResidualMaturity, "Appendix I, liabilities 4(iv)"}},
	{Head: book.OtherDeposits, Kind: slot.Deposit, Liquidity: byDate, Rate: repricing, Yield: slot.DepositCurve,
		Source: slot.Source{byResidualMaturity, "Appendix II, liabilities 3(v)"}},
	{Head: book.CallBorrowings, Kind: slot.Loan, Liquidity: byDate.Else(slot.Always("1d")), Rate: repricing.Else(slot.Always("28d")),
		Source: slot.Source{byResidualMaturity, "Appendix I, liabilities 5(i)"}},
	{Head: book.TermBorrowings, Kind: slot.Loan, Liquidity: byDate, Rate: repricing, Yield: slot.RatedMIBOR,
		Source: slot.Source{"Annex V, A.4", "Appendix I, liabilities 5(ii)"}},
	{Head: book.Refinance, Kind: slot.Loan, Liquidity: byDate, Rate: repricing, Yield: slot.GSecCurve,
		Source: slot.Source{byResidualMaturity, "Appendix I, liabilities 5(iii)"}},
	{Head: book.PolicyRateBorrowings, Kind: slot.Loan, Liquidity: byDate, Rate: slot.OnCall(), Yield: slot.GSecCurve,
		Source: slot.Source{byResidualMaturity, "Appendix I, liabilities 5(iii)"}},
	{Head: book.OtherBorrowings, Kind: slot.Loan, Liquidity: byDate, Rate: repricing, Yield: slot.RatedMIBOR,
		Source: slot.Source{byResidualMaturity, "Appendix I, liabilities 5"}},
	{Head: book.NostroOverdrafts, Kind: slot.Loan, Liquidity: slot.Always("1d"), Rate: slot.OnCall(),
		Source: slot.Source{"Annex V, A.3", "Appendix I, liabilities 5(i)"}},
	{Head: book.Repos, Kind: slot.Loan, Liquidity: byDate, Rate: repricing, Yield: slot.MIBORCurve,
		Source: slot.Source{"Annex IV, C.2(i)", "Appendix I, liabilities 7"}},
	{Head: book.BillsRediscounted, Kind: slot.Loan, Liquidity: byDate, Rate: repricing, Yield: slot.RatedMIBOR,
		Source: slot.Source{"Annex IV, C.2(i)", "Appendix I, liabilities 8"}},
	{Head: book.BillsPayable, Liquidity: dayOne, Rate: never, Source: slot.Source{"Annex IV, A.3(i)", "Appendix I, liabilities 6(i)"}},
	{Head: book.InterOfficeLiabilities, Liquidity: byDate.Else(overFive), Rate: never, Source: slot.Source{"Annex IV, A.3(iii)", "Appendix I, liabilities 6(ii)"}},
	{Head: book.Provisions, Liquidity: byDate.Else(overFive), Rate: never, Source: slot.Source{"Annex IV, A.3(ii)", "Appendix I, liabilities 6(iii)"}},
	{Head: book.InvestmentProvisions, Liquidity: overFive, Rate: never, Source: slot.Source{"Annex IV, B.4, footnote", "Appendix I, liabilities 6(iii)"}},
	{Head: book.InterestPayable, Liquidity: byDate, Rate: never, Source: slot.Source{"Annex IV, C.2(ii)", "Appendix I, liabilities 6(iv)"}},
	{Head: book.SundryCreditors, Liquidity: byDate, Rate: never, Source: slot.Source{"Annex IV, A.3(iii)", "Appendix I, liabilities 6(iv)"}},
	{Head: book.ExpensesPayable, Liquidity: byDate, Rate: never, Source: slot.Source{"Annex IV, A.3(iii)", "Appendix I, liabilities 6(iv)"}},
	{Head: book.AdvanceIncome, Liquidity: overFive, Rate: never, Source: slot.Source{"Annex IV, A.3(iii)", "Appendix I, liabilities 6(iv)"}},
	{Head: book.OtherLiabilities, Liquidity: byDate.Else(overFive), Rate: never, Source: slot.Source{"Annex IV, A.3(iii)", "Appendix I, liabilities 6(iv)"}},
	{Head: book.OtherSensitiveLiabilities, Kind: slot.Loan, Liquidity: byDate, Rate: repricing, Yield: slot.RatedCurve,
		Source: slot.Source{"Annex IV, A.3(iii)", "Appendix I, liabilities 10"}},
}

var assetRules = []slot.Rule{
	{Head: book.Cash, Liquidity: slot.Always("1d"), Rate: never, Source: slot.Source{"Annex IV, B.1", "Appendix I, assets 1"}},
	{Head: book.RBIBalances, Liquidity: slot.Split(slot.Share{Percent: 100, Bucket: "1d"}), Rate: never,
		Source: slot.Source{"Annex IV, B.2", "Appendix I, assets 2"}},
	{Head: book.BankCurrentAccounts, Liquidity: dayOne, Rate: never, Source: slot.Source{"Annex IV, B.3(i); Annex V, B.3", "Appendix I, assets 3(i)"}},
	{Head: book.CallLending, Kind: slot.Loan, Liquidity: byDate.Else(slot.Always("1d")), Rate: slot.OnCall(),
		Source: slot.Source{"Annex IV, B.3(ii)", "Appendix I, assets 3(ii)"}},
	{Head: book.BankPlacements, Kind: slot.Deposit, Liquidity: byDate, Rate: repricing, Yield: slot.PlacementRate,
		Source: slot.Source{"Annex IV, B.3(ii); Annex V, B.4", "Appendix I, assets 3(iii)"}},
	{Head: book.SLRSecurities, Kind: slot.Security, Liquidity: byDate, Rate: repricing, Yield: slot.GSecCurve,
		Source: slot.Source{"Annex IV, B.4(i)", "Appendix I, assets 4(i)"}},
	{Head: book.NonSLRSecurities, Kind: slot.Security, Liquidity: byDate, Rate: repricing, Yield: slot.RatedCurve,
		Source: slot.Source{"Annex IV, B.4(ii); Annex V, B.4", "Appendix I, assets 4(ii)"}},
	{Head: book.RecapitalisationBonds, Kind: slot.Security, Liquidity: byDate, Rate: repricing, Yield: slot.GSecCurve,
		Source: slot.Source{"Annex IV, B.4(ii)", "Appendix I, assets 4(iii)"}},
	{Head: book.SecurityReceipts, Liquidity: byDate.Else(overFive), Rate: never, Source: slot.Source{"Annex IV, B.4(ii)", "Appendix I, assets 4(iv)"}},
	{Head: book.ListedShares, Rate: never,
		Liquidity: slot.Split(slot.Share{Percent: 50, Bucket: "7d"}, slot.Share{Percent: 50, Chosen: &haircutBucket}),
		Source:    slot.Source{"Annex IV, B.4(iii)", "Appendix I, note 2"}},
	{Head: book.OtherShares, Liquidity: overFive, Rate: never, Source: slot.Source{"Annex IV, B.4(iii)", "Appendix I, note 2"}},
	{Head: book.VentureCapital, Liquidity: overFive, Rate: never, Source: slot.Source{"Annex IV, B.4(iii)", "Appendix I, note 2"}},
	{Head: book.OpenEndedFunds, Liquidity: slot.Always("1d"), Rate: never, Source: slot.Source{"Annex IV, B.4(iv)", "Appendix I, note 2"}},
	{Head: book.Subsidiaries, Liquidity: overFive, Rate: never, Source: slot.Source{"Annex IV, B.4(v)", "Appendix I, note 2"}},
	{Head: book.BillsPurchased, Kind: slot.Loan, Liquidity: byDate, Rate: repricing, Yield: slot.RatedCurve,
		Source: slot.Source{byResidualMaturity, "Appendix I, assets 5(i)"}},
	{Head: book.CashCredit, Kind: slot.Loan, Liquidity: slot.Split(slot.Share{Percent: 100, Chosen: &cashCreditBucket}),
		Rate: repricing, Yield: slot.RatedCurve, Source: slot.Source{"Annex IV, A.2, by analogy with core deposits", "Appendix I, assets 5(ii)"}},
	{Head: book.TermLoans, Kind: slot.Loan, Liquidity: byDate, Rate: repricing, Yield: slot.RatedCurve,
		Source: slot.Source{"Annex IV, B.5; Annex V, B.4", "Appendix I, assets 5(iii)"}},
	{Head: book.CorporateLoans, Kind: slot.Loan, Liquidity: byDate, Rate: repricing, Yield: slot.RatedCurve,
		Source: slot.Source{"Annex IV, B.5", "Appendix I, assets 5(iii)"}},
	{Head: book.NPAs, Liquidity: slot.ByClass(), Rate: slot.ByClass(), Yield: slot.UnratedCurve, Source: slot.Source{"Annex IV, B.6", "Appendix I, assets 6"}},
	{Head: book.FixedAssets, Liquidity: overFive, Rate: never, Source: slot.Source{"Annex IV, B.7", "Appendix I, assets 7"}},
	{Head: book.LeasedAssets, Kind: slot.Loan, Liquidity: byDate, Rate: repricing, Yield: slot.RatedCurve,
		Source: slot.Source{"Annex IV, B.7", "Appendix I, assets 8(ii)"}},
	{Head: book.InterOfficeAssets, Liquidity: byDate.Else(overFive), Rate: never, Source: slot.Source{"Annex IV, B.8", "Appendix I, assets 8(i)"}},
	{Head: book.IntangibleAssets, Liquidity: overFive, Rate: never, Source: slot.Source{"Annex IV, B.8(i)", "Appendix I, assets 8(iii)"}},
	{Head: book.InterestReceivable, Liquidity: byDate, Rate: never, Source: slot.Source{"Annex IV, C.2(ii)", "Appendix I, assets 8(iii)"}},
	{Head: book.OtherAssets, Liquidity: byDate.Else(overFive), Rate: never, Source: slot.Source{"Annex IV, B.8", "Appendix I, assets 8(iii)"}},
	{Head: book.ReverseRepos, Kind: slot.Loan, Liquidity: byDate, Rate: repricing, Yield: slot.MIBORCurve,
		Source: slot.Source{"Annex IV, C.2(i)", "Appendix I, assets 9"}},
	{Head: book.RediscountedBillsHeld, Kind: slot.Loan, Liquidity: byDate, Rate: repricing,
		Source: slot.Source{"Annex IV, C.2(i)", "Appendix I, assets 11"}},
	{Head: book.OtherSensitiveAssets, Kind: slot.Loan, Liquidity: byDate, Rate: repricing, Yield: slot.RatedCurve,
		Source: slot.Source{byResidualMaturity, "Appendix I, assets 12"}},
}

// noLine explains why the rate statement leaves a commitment out.
const noLine = "Appendix I has no line for it"

var commitmentRules = []slot.Rule{
	{Head: book.CreditLinesGiven, Liquidity: dayOne, Rate: leftOut, Source: slot.Source{"Annex IV, C.1(i)", noLine}},
	{Head: book.CustomerCreditLines, Liquidity: byDate.Else(dayOne), Rate: leftOut, Source: slot.Source{"Annex IV, C.1", noLine}},
	{Head: book.UndrawnLimits, Liquidity: byDate, Rate: leftOut, Source: slot.Source{"Annex IV, C, note (i)", noLine}},
	{Head: book.LettersOfCredit, Liquidity: byDate, Rate: leftOut, Source: slot.Source{"Annex IV, C, note (i)", noLine}},
	{Head: book.Guarantees, Liquidity: byDate, Rate: leftOut, Source: slot.Source{"Annex IV, C, note (i)", noLine}},
	{Head: book.LoanCommitments, Liquidity: byDate, Rate: leftOut, Source: slot.Source{"Annex IV, C, note (i)", noLine}},
	{Head: book.OtherOutflows, Liquidity: byDate, Rate: leftOut, Source: slot.Source{"Annex IV, C, note (i)", noLine}},
	{Head: book.CreditLinesReceived, Liquidity: dayOne, Rate: leftOut, Source: slot.Source{"Annex IV, C.1(i)", noLine}},
	{Head: book.ExportRefinance, Liquidity: byDate.Else(slot.Always("1d")), Rate: leftOut, Source: slot.Source{"Annex IV, C.1(i)", noLine}},
	{Head: book.DevolvementRecoveries, Liquidity: byDate, Rate: leftOut, Source: slot.Source{"Annex IV, C, note (i)", noLine}},
	{Head: book.OtherInflows, Liquidity: byDate, Rate: leftOut, Source: slot.Source{"Annex IV, C, note (i)", noLine}},
}

const (
	noNotional = "no notional changes hands"
	forwards   = "Annex IV, C.2(i); Annex V, A.1 and B.1"
	payOffs    = "Annex IV, C.2(i); Annex V, A.2 and B.2"
	forexSwaps = "Appendix I, liabilities 9 and assets 10"
)

var derivativeRules = []slot.Rule{
	{Head: book.InterestRateSwap, Kind: slot.Loan, Liquidity: leftOut, Rate: slot.SwapLegs(), Yield: slot.SwapCurve,
		Source: slot.Source{noNotional, "Appendix I, 13(ii)"}},
	{Head: book.FRA, Kind: slot.Loan, Liquidity: leftOut, Rate: slot.FRALegs(), Yield: slot.SwapCurve,
		Source: slot.Source{noNotional, "Appendix I, 13(i)"}},
	{Head: book.InterestRateFuture, Kind: slot.Loan, Liquidity: leftOut, Rate: slot.FutureLegs(), Yield: slot.GSecCurve,
		Source: slot.Source{noNotional, "Appendix I, 13(iii)"}},
	{Head: book.InterestRateOption, Kind: slot.Loan, Liquidity: leftOut, Rate: slot.FutureLegs(), Yield: slot.SwapCurve,
		Source: slot.Source{noNotional, "2010 circular, Annex, 4.2.5(iv)"}},
	{Head: book.OtherRateDerivative, Kind: slot.Loan, Liquidity: leftOut, Rate: slot.FutureLegs(), Yield: slot.SwapCurve,
		Source: slot.Source{noNotional, "2010 circular, Annex, 4.2.5(i)"}},
	{Head: book.MerchantForward, Kind: slot.Loan, Liquidity: slot.Exchange(), Rate: slot.Exchange(), Source: slot.Source{forwards, forexSwaps}},
	{Head: book.InterbankForward, Kind: slot.Loan, Liquidity: slot.Exchange(), Rate: slot.Exchange(), Source: slot.Source{forwards, forexSwaps}},
	{Head: book.OverseasForward, Kind: slot.Loan, Liquidity: slot.Exchange(), Rate: slot.Exchange(), Source: slot.Source{forwards, forexSwaps}},
	{Head: book.RBIForward, Kind: slot.Loan, Liquidity: slot.Exchange(), Rate: slot.Exchange(), Source: slot.Source{forwards, forexSwaps}},
	{Head: book.FXSwap, Kind: slot.Loan, Liquidity: slot.Exchange(), Rate: slot.Exchange(), Source: slot.Source{payOffs, forexSwaps}},
	{Head: book.CurrencySwap, Kind: slot.Loan, Liquidity: slot.Exchange(), Rate: slot.Exchange(), Source: slot.Source{payOffs, "Appendix I, 13(ii)"}},
	{Head: book.CurrencyFuture, Kind: slot.Loan, Liquidity: slot.Exchange(), Rate: slot.Exchange(), Source: slot.Source{payOffs, "2010 circular, Annex, 4.2.5(i)"}},
	{Head: book.CurrencyOption, Kind: slot.Loan, Liquidity: slot.Exchange(), Rate: slot.Exchange(), Source: slot.Source{payOffs, "2010 circular, Annex, 4.2.5(iv)"}},
}
