package bank

import (
	"slices"

	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/calendar"
	"github.com/rbialm/rbialm/internal/slot"
)

var (
	overFive      = slot.AsChosen(&undatedBucket)
	byDate        = slot.ByMaturity()
	repricing     = slot.ByRepricing()
	never         = slot.NonSensitive()
	leftOut       = slot.LeftOut()
	dayOne        = slot.LessCore("1d", "3y")
	undated       = byDate.Else(overFive.IfNotPayable())
	volatile      = slot.Share{Percent: 100, Chosen: &volatileBucket}
	firstMonth    = slot.Share{Percent: 100, Bucket: "28d"}
	firstTwoWeeks = []string{"1d", "7d", "14d"}
	perpetual     = repricing.Else(slot.Split(slot.Share{Percent: 100, Bucket: "over"}))
)

// Rules is a bank's slotting by the Commercial Banks ALM Directions: Annexes V and VI for liquidity, and Annex VII for rates.
var Rules = slot.Rules{
	Ladders:          [...]calendar.Ladder{book.Liquidity: LiquidityLadder, book.RateRisk: RateLadder},
	Overdue:          []slot.OverdueBand{{Months: 1, Bucket: "3m"}}, // Annex V, C, note (iii)
	RecentlyOverdue:  [2][]string{firstTwoWeeks, firstTwoWeeks},     // Annex V, C, notes (ii) and (iii)
	BulkFrom:         3_00_00_000_00,                                // ₹3 crore, as the Interest Rate on Deposits Directions define it
	OverseasBranches: true,                                          // paragraph 35
	Heads:            slices.Concat(liabilityRules, assetRules, commitmentRules, derivativeRules),
	Exceptions: []slot.Exception{
		// Each form's caption for investments takes in one kind of collateral and excludes the other.
		{When: slot.UnderReverseRepo, Liquidity: leftOut, Source: slot.Source{"Annex I, Part A1, inflow 4"}},
		{When: slot.UnderRepo, Rate: slot.OffTheForm(), Source: slot.Source{book.RateRisk: "Annex VII, assets 4"}},
		{When: slot.Substandard, Liquidity: slot.Always("5y"), Rate: slot.Always("3y"),
			Source: slot.Source{"Annex V, B.6(i) and B.4(ii)", "Annex VII, assets 6"}},
		{When: slot.DoubtfulOrLoss, Liquidity: slot.AsChosen(&doubtfulBucket), Rate: slot.Always("5y"),
			Source: slot.Source{"Annex V, B.6(ii) and B.4(ii)", "Annex VII, assets 6"}},
		{When: slot.ForSale, Liquidity: slot.ByDefeasance(90), Source: slot.Source{"Annex V, B.4(vi)"}},
		{When: slot.Nostro.InIndia(), Liquidity: slot.Always("1d"), Source: slot.Source{"Annex VI, B.3"}},
		{When: slot.HostReserves, Liquidity: slot.LessRequired("1d", "3y"), Source: slot.Source{"Annex V, B.2"}},
		{When: slot.DatedPCFC, Liquidity: byDate, Source: slot.Source{"Annex VI, B.4"}},
		{When: slot.EndedLine, Liquidity: slot.Lapsed(), Source: slot.Source{"Annex V, C.1"}},
		{When: slot.BulkDeposit, Liquidity: byDate, Source: slot.Source{"Annex V, A.3"}},
	},
	Reserves: []slot.Reserve{
		{Name: "CRR", Head: book.RBIBalances, Required: book.KeyCRRRequired, LagDays: 14, AllByDefault: true, Source: "Annex V, B.2"},
		{Name: "SLR", Head: book.SLRSecurities, Required: book.KeySLRRequired,
			Release: keySLRExcess, Eligible: keyMSFEligible, Source: "Annex V, B.4(i)"},
	},
}

// byResidualMaturity cites the form itself, for rows that Annex V has no line on.
const byResidualMaturity = "Annex I, residual maturity"

var liabilityRules = []slot.Rule{
	{Head: book.EquityCapital, Liquidity: overFive, Rate: never, Source: slot.Source{"Annex V, A.1", "Annex VII, liabilities 1"}},
	{Head: book.Reserves, Liquidity: overFive, Rate: never, Source: slot.Source{"Annex V, A.1", "Annex VII, liabilities 2"}},
	{Head: book.PerpetualNonCumulativePreference, Kind: slot.Loan, Liquidity: byDate.Else(overFive), Rate: perpetual, Yield: slot.RatedCurve,
		Source: slot.Source{"Annex V, A.1", "Annex VII, liabilities 3(iii)"}},
	{Head: book.PerpetualDebt, Kind: slot.Loan, Contractual: true, Liquidity: byDate.Else(overFive), Rate: perpetual, Yield: slot.RatedCurve,
		Source: slot.Source{"Annex V, A.1", "Annex VII, liabilities 3(i)"}},
	{Head: book.PerpetualCumulativePreference, Kind: slot.Loan, Liquidity: byDate.Else(overFive), Rate: perpetual, Yield: slot.RatedCurve,
		Source: slot.Source{"Annex V, A.1", "Annex VII, liabilities 3(iii)"}},
	{Head: book.RedeemableCumulativePreference, Kind: slot.Loan, Contractual: true, Liquidity: byDate, Rate: repricing, Yield: slot.RatedCurve,
		Source: slot.Source{"Annex V, A.4", "Annex VII, liabilities 3(iii)"}},
	{Head: book.RedeemableNonCumulativePreference, Kind: slot.Loan, Contractual: true, Liquidity: byDate, Rate: repricing, Yield: slot.RatedCurve,
		Source: slot.Source{"Annex V, A.4", "Annex VII, liabilities 3(iii)"}},
	{Head: book.UpperTier2Bonds, Kind: slot.Loan, Contractual: true, Liquidity: byDate, Rate: repricing, Yield: slot.RatedCurve,
		Source: slot.Source{"Annex V, A.4", "Annex VII, liabilities 3(ii)"}},
	{Head: book.Tier2Bonds, Kind: slot.Loan, Contractual: true, Liquidity: byDate, Rate: repricing, Yield: slot.RatedCurve,
		Source: slot.Source{"Annex V, A.4", "Annex VII, liabilities 3(ii)"}},
	{Head: book.BondsIssued, Kind: slot.Loan, Contractual: true, Liquidity: byDate, Rate: repricing, Yield: slot.RatedCurve,
		Source: slot.Source{"Annex V, A.4", "Annex VII, liabilities 5"}},
	{Head: book.NotesIssued, Kind: slot.Loan, Contractual: true, Liquidity: byDate, Rate: repricing, Yield: slot.RatedCurve,
		Source: slot.Source{"Annex V, A.4", "Annex VII, liabilities 5"}},
	{Head: book.CurrentDeposits, Yield: slot.CurrentCurve,
		Liquidity: slot.Split(slot.Share{Percent: 15, Chosen: &volatileBucket}, slot.Share{Percent: 85, Bucket: "3y"}).OrStatedCore(volatile, "3y"),
		Rate:      slot.Split(slot.Share{Percent: 15, Bucket: "28d"}, slot.Share{Percent: 85, Bucket: "3y"}).OrStatedCore(firstMonth, "3y"),
		Source:    slot.Source{"Annex V, A.2", "Annex VII, liabilities 4(i)"}},
	{Head: book.SavingsDeposits, Kind: slot.Deposit, Yield: slot.DepositCurve,
		Liquidity: slot.Split(slot.Share{Percent: 10, Chosen: &volatileBucket}, slot.Share{Percent: 90, Bucket: "3y"}).OrStatedCore(volatile, "3y"),
		Rate:      slot.Split(slot.Share{Percent: 10, Bucket: "28d"}, slot.Share{Percent: 90, Bucket: "3y"}).OrStatedCore(firstMonth, "3y"),
		Source:    slot.Source{"Annex V, A.2", "Annex VII, liabilities 4(ii)"}},
	{Head: book.TermDeposits, Kind: slot.Deposit, Liquidity: byDate, Rate: repricing, Yield: slot.DepositCurve,
		Source: slot.Source{"Annex V, A.3", "Annex VII, liabilities 4(iii)"}},
	{Head: book.CertificatesOfDeposit, Kind: slot.Deposit, Contractual: true, MoneyMarket: true, Liquidity: byDate, Rate: repricing, Yield: slot.RatedCurve,
		Source: slot.Source{"Annex V, A.4", "Annex VII, liabilities 4(iv)"}},
	{Head: book.OtherDeposits, Kind: slot.Deposit, Liquidity: byDate, Rate: repricing, Yield: slot.DepositCurve,
		Source: slot.Source{"Annex V, A.3", "Annex VII, liabilities 4"}},
	{Head: book.CallBorrowings, Kind: slot.Loan, Contractual: true, MoneyMarket: true, Liquidity: byDate.Else(slot.Always("1d")), Rate: repricing.Else(slot.Always("28d")),
		Source: slot.Source{"Annex V, A.4", "Annex VII, liabilities 5(i)"}},
	{Head: book.TermBorrowings, Kind: slot.Loan, Contractual: true, Liquidity: byDate, Rate: repricing, Yield: slot.RatedMIBOR,
		Source: slot.Source{"Annex V, A.4; Annex VI, A.6", "Annex VII, liabilities 5(ii)"}},
	{Head: book.Refinance, Kind: slot.Loan, Contractual: true, Liquidity: byDate, Rate: repricing, Yield: slot.GSecCurve,
		Source: slot.Source{"Annex V, A.4", "Annex VII, liabilities 5(iii)"}},
	{Head: book.PolicyRateBorrowings, Kind: slot.Loan, Contractual: true, Liquidity: byDate, Rate: slot.OnCall(), Yield: slot.GSecCurve,
		Source: slot.Source{"Annex V, A.4", "Annex VII, liabilities 5(iii)"}},
	{Head: book.OtherBorrowings, Kind: slot.Loan, Contractual: true, Liquidity: byDate, Rate: repricing, Yield: slot.RatedMIBOR,
		Source: slot.Source{"Annex V, A.4", "Annex VII, liabilities 5"}},
	{Head: book.NostroOverdrafts, Kind: slot.Loan, Liquidity: slot.Always("1d"), Rate: slot.OnCall(),
		Source: slot.Source{"Annex VI, A.5", "Annex VII, liabilities 5(i)"}},
	{Head: book.Repos, Kind: slot.Loan, Contractual: true, MoneyMarket: true, Liquidity: byDate, Rate: repricing, Yield: slot.MIBORCurve,
		Source: slot.Source{"Annex V, C.3(i)", "Annex VII, liabilities 7"}},
	{Head: book.BillsRediscounted, Kind: slot.Loan, Contractual: true, Liquidity: byDate, Rate: repricing, Yield: slot.RatedMIBOR,
		Source: slot.Source{"Annex V, C.3(i)", "Annex VII, liabilities 8"}},
	{Head: book.BillsPayable, Liquidity: dayOne.StudiedIn("1d", "7d", "14d", "3y"), Rate: never, Source: slot.Source{"Annex V, A.5(i)", "Annex VII, liabilities 6(i)"}},
	{Head: book.InterOfficeLiabilities, Liquidity: undated, Rate: never, Source: slot.Source{"Annex V, A.5(iii)", "Annex VII, liabilities 6(ii)"}},
	{Head: book.Provisions, Liquidity: undated, Rate: never, Source: slot.Source{"Annex V, A.5(ii)", "Annex VII, liabilities 6(iii)"}},
	{Head: book.InvestmentProvisions, Liquidity: overFive, Rate: never, Source: slot.Source{"Annex V, B.4, footnote", "Annex VII, liabilities 6(iii)"}},
	{Head: book.InterestPayable, Contractual: true, Liquidity: byDate, Rate: never, Source: slot.Source{"Annex V, C.3(ii)", "Annex VII, liabilities 6(iv)"}},
	{Head: book.SundryCreditors, Liquidity: byDate, Rate: never, Source: slot.Source{"Annex V, A.5(iii)", "Annex VII, liabilities 6(iv)"}},
	{Head: book.ExpensesPayable, Liquidity: byDate, Rate: never, Source: slot.Source{"Annex V, A.5(iii)", "Annex VII, liabilities 6(iv)"}},
	{Head: book.AdvanceIncome, Liquidity: overFive, Rate: never, Source: slot.Source{"Annex V, A.5(iii)", "Annex VII, liabilities 6(iv)"}},
	{Head: book.OtherLiabilities, Liquidity: undated, Rate: never, Source: slot.Source{"Annex V, A.5(iii)", "Annex VII, liabilities 6(iv)"}},
	{Head: book.OtherSensitiveLiabilities, Kind: slot.Loan, Liquidity: byDate, Rate: repricing, Yield: slot.RatedCurve,
		Source: slot.Source{"Annex V, A.5(iii)", "Annex VII, liabilities 10"}},
}

var assetRules = []slot.Rule{
	{Head: book.Cash, Liquidity: slot.Always("1d"), Rate: never, Source: slot.Source{"Annex V, B.1", "Annex VII, assets 1"}},
	{Head: book.RBIBalances, Liquidity: slot.Split(slot.Share{Percent: 100, Bucket: "1d"}), Rate: never,
		Source: slot.Source{"Annex V, B.2", "Annex VII, assets 2"}},
	{Head: book.BankCurrentAccounts, Liquidity: dayOne, Rate: never, Source: slot.Source{"Annex V, B.3(i); Annex VI, B.3", "Annex VII, assets 3(i)"}},
	{Head: book.CallLending, Kind: slot.Loan, Contractual: true, MoneyMarket: true, Liquidity: byDate.Else(slot.Always("1d")), Rate: slot.OnCall(),
		Source: slot.Source{"Annex V, B.3(ii)", "Annex VII, assets 3(ii)"}},
	{Head: book.BankPlacements, Kind: slot.Deposit, Contractual: true, Liquidity: byDate, Rate: repricing, Yield: slot.PlacementRate,
		Source: slot.Source{"Annex V, B.3(ii); Annex VI, B.4", "Annex VII, assets 3(iii)"}},
	{Head: book.SLRSecurities, Kind: slot.Security, Liquidity: byDate, Rate: repricing, Yield: slot.GSecCurve,
		Source: slot.Source{"Annex V, B.4(i)", "Annex VII, assets 4(i)"}},
	{Head: book.NonSLRSecurities, Kind: slot.Security, Liquidity: byDate, Rate: repricing, Yield: slot.RatedCurve,
		Source: slot.Source{"Annex V, B.4(ii); Annex VI, B.4", "Annex VII, assets 4(ii)"}},
	{Head: book.PreferenceSharesHeld, Kind: slot.Security, Liquidity: byDate, Rate: repricing, Yield: slot.RatedCurve,
		Source: slot.Source{"Annex V, B.4(ii)", "Annex VII, assets 4(ii)"}},
	{Head: book.RecapitalisationBonds, Kind: slot.Security, Liquidity: byDate, Rate: repricing, Yield: slot.GSecCurve,
		Source: slot.Source{"Annex V, B.4(ii)", "Annex VII, assets 4(iii)"}},
	{Head: book.SecurityReceipts, Liquidity: byDate.Else(overFive), Rate: never, Source: slot.Source{"Annex V, B.4(ii)", "Annex VII, assets 4(iv)"}},
	{Head: book.ListedShares, Rate: never,
		Liquidity: slot.Split(slot.Share{Percent: 50, Bucket: "7d"}, slot.Share{Percent: 50, Chosen: &haircutBucket}).StudiedIn(),
		Source:    slot.Source{"Annex V, B.4(iii)", "Annex VII, assets 4(ii)"}},
	{Head: book.OtherShares, Liquidity: overFive, Rate: never, Source: slot.Source{"Annex V, B.4(iii)", "Annex VII, assets 4(ii)"}},
	{Head: book.VentureCapital, Liquidity: overFive, Rate: never, Source: slot.Source{"Annex V, B.4(iii)", "Annex VII, assets 4(ii)"}},
	{Head: book.OpenEndedFunds, Liquidity: slot.Always("1d"), Rate: never, Source: slot.Source{"Annex V, B.4(iv)", "Annex VII, assets 4(ii)"}},
	{Head: book.Subsidiaries, Liquidity: overFive, Rate: never, Source: slot.Source{"Annex V, B.4(v)", "Annex VII, assets 4(ii)"}},
	{Head: book.BillsPurchased, Kind: slot.Loan, Contractual: true, Liquidity: byDate, Rate: repricing, Yield: slot.RatedCurve,
		Source: slot.Source{"Annex V, B.5(i)", "Annex VII, assets 5(i)"}},
	{Head: book.CashCredit, Kind: slot.Loan, Liquidity: slot.Split(slot.Share{Percent: 100, Chosen: &cashCreditBucket}).
		OrStatedCore(slot.Share{Percent: 100, Chosen: &cashCreditVolatile}, "3y"),
		Rate: repricing, Yield: slot.RatedCurve, Source: slot.Source{"Annex V, B.5(ii)", "Annex VII, assets 5(ii)"}},
	{Head: book.TermLoans, Kind: slot.Loan, Liquidity: byDate, Rate: repricing, Yield: slot.RatedCurve,
		Source: slot.Source{"Annex V, B.5(iii); Annex VI, B.4", "Annex VII, assets 5(iii)"}},
	{Head: book.CorporateLoans, Kind: slot.Loan, Liquidity: byDate, Rate: repricing, Yield: slot.RatedCurve,
		Source: slot.Source{"Annex V, B.5(iii)", "Annex VII, assets 5(iii)"}},
	{Head: book.NPAs, Liquidity: slot.ByClass(), Rate: slot.ByClass(), Yield: slot.UnratedCurve, Source: slot.Source{"Annex V, B.6", "Annex VII, assets 6"}},
	{Head: book.FixedAssets, Liquidity: overFive, Rate: never, Source: slot.Source{"Annex V, B.7", "Annex VII, assets 7"}},
	{Head: book.LeasedAssets, Kind: slot.Loan, Liquidity: byDate, Rate: repricing, Yield: slot.RatedCurve,
		Source: slot.Source{"Annex V, B.7", "Annex VII, assets 8(ii)"}},
	{Head: book.InterOfficeAssets, Liquidity: byDate.Else(overFive), Rate: never, Source: slot.Source{"Annex V, B.8", "Annex VII, assets 8(i)"}},
	{Head: book.IntangibleAssets, Liquidity: overFive, Rate: never, Source: slot.Source{"Annex V, B.8(i)", "Annex VII, assets 8(iii)"}},
	{Head: book.InterestReceivable, Contractual: true, Liquidity: byDate, Rate: never, Source: slot.Source{"Annex V, C.3(ii)", "Annex VII, assets 8(iii)"}},
	{Head: book.OtherAssets, Liquidity: byDate.Else(overFive), Rate: never, Source: slot.Source{"Annex V, B.8", "Annex VII, assets 8(iii)"}},
	{Head: book.ReverseRepos, Kind: slot.Loan, Contractual: true, MoneyMarket: true, Liquidity: byDate, Rate: repricing, Yield: slot.MIBORCurve,
		Source: slot.Source{"Annex V, C.3(i)", "Annex VII, assets 9"}},
	{Head: book.RediscountedBillsHeld, Kind: slot.Loan, Contractual: true, Liquidity: byDate, Rate: repricing,
		Source: slot.Source{"Annex V, C.3(i)", "Annex VII, assets 11"}},
	{Head: book.OtherSensitiveAssets, Kind: slot.Loan, Liquidity: byDate, Rate: repricing, Yield: slot.RatedCurve,
		Source: slot.Source{byResidualMaturity, "Annex VII, assets 12"}},
}

// noLine explains why the rate statement leaves a commitment out.
const noLine = "Annex VII has no line for it"

var commitmentRules = []slot.Rule{
	{Head: book.CreditLinesGiven, Liquidity: slot.Split(slot.Share{Percent: 100, Bucket: "1d"}).StudiedIn("1d"), Rate: leftOut, Source: slot.Source{"Annex V, C.1(i)", noLine}},
	{Head: book.CustomerCreditLines, Liquidity: byDate.Else(dayOne), Rate: leftOut, Source: slot.Source{"Annex V, C.1", noLine}},
	{Head: book.UndrawnLimits, Liquidity: byDate.NoLaterThan("1y"), Rate: leftOut, Source: slot.Source{"Annex V, C.1(ii)", noLine}},
	{Head: book.LettersOfCredit, Liquidity: byDate, Rate: leftOut, Source: slot.Source{"Annex V, C.2", noLine}},
	{Head: book.Guarantees, Liquidity: byDate, Rate: leftOut, Source: slot.Source{"Annex V, C.2", noLine}},
	{Head: book.LoanCommitments, Liquidity: byDate, Rate: leftOut, Source: slot.Source{"Annex V, C, note (i)", noLine}},
	{Head: book.OtherOutflows, Contractual: true, Liquidity: byDate, Rate: leftOut, Source: slot.Source{"Annex V, C, note (i)", noLine}},
	{Head: book.CreditLinesReceived, Liquidity: dayOne, Rate: leftOut, Source: slot.Source{"Annex V, C.1(i)", noLine}},
	{Head: book.ExportRefinance, Liquidity: byDate.Else(slot.Always("1d")), Rate: leftOut, Source: slot.Source{"Annex V, C.1(iii)", noLine}},
	{Head: book.DevolvementRecoveries, Liquidity: byDate, Rate: leftOut, Source: slot.Source{"Annex V, C.2", noLine}},
	{Head: book.OtherInflows, Contractual: true, Liquidity: byDate, Rate: leftOut, Source: slot.Source{"Annex V, C, note (i)", noLine}},
}

const (
	noNotional = "no notional changes hands"
	forwards   = "Annex V, C.3(i); Annex VI, A.1 and B.1"
	payOffs    = "Annex V, C.3(i); Annex VI, A.2 and B.2"
	forexSwaps = "Annex VII, liabilities 9 and assets 10"
)

var derivativeRules = []slot.Rule{
	{Head: book.InterestRateSwap, Kind: slot.Loan, Liquidity: leftOut, Rate: slot.SwapLegs(), Yield: slot.SwapCurve,
		Source: slot.Source{noNotional, "Annex VII, 13(ii)"}},
	{Head: book.FRA, Kind: slot.Loan, Liquidity: leftOut, Rate: slot.FRALegs(), Yield: slot.SwapCurve,
		Source: slot.Source{noNotional, "Annex VII, 13(i)"}},
	{Head: book.InterestRateFuture, Kind: slot.Loan, Liquidity: leftOut, Rate: slot.FutureLegs(), Yield: slot.GSecCurve,
		Source: slot.Source{noNotional, "Annex VII, 13(iii)"}},
	{Head: book.InterestRateOption, Kind: slot.Loan, Liquidity: leftOut, Rate: slot.FutureLegs(), Yield: slot.SwapCurve,
		Source: slot.Source{noNotional, "Annex VII, 13"}},
	{Head: book.OtherRateDerivative, Kind: slot.Loan, Liquidity: leftOut, Rate: slot.FutureLegs(), Yield: slot.SwapCurve,
		Source: slot.Source{noNotional, "Annex VII, 13"}},
	{Head: book.MerchantForward, Kind: slot.Loan, Liquidity: slot.Exchange(), Rate: slot.Exchange(), Source: slot.Source{forwards, forexSwaps}},
	{Head: book.InterbankForward, Kind: slot.Loan, Liquidity: slot.Exchange(), Rate: slot.Exchange(), Source: slot.Source{forwards, forexSwaps}},
	{Head: book.OverseasForward, Kind: slot.Loan, Liquidity: slot.Exchange(), Rate: slot.Exchange(), Source: slot.Source{forwards, forexSwaps}},
	{Head: book.RBIForward, Kind: slot.Loan, Liquidity: slot.Exchange(), Rate: slot.Exchange(), Source: slot.Source{forwards, forexSwaps}},
	{Head: book.FXSwap, Kind: slot.Loan, Liquidity: slot.Exchange(), Rate: slot.Exchange(), Source: slot.Source{payOffs, forexSwaps}},
	{Head: book.CurrencySwap, Kind: slot.Loan, Liquidity: slot.Exchange(), Rate: slot.Exchange(), Source: slot.Source{payOffs, "Annex VII, 13(ii)"}},
	{Head: book.CurrencyFuture, Kind: slot.Loan, Liquidity: slot.Exchange(), Rate: slot.Exchange(), Source: slot.Source{payOffs, "Annex VII, 13"}},
	{Head: book.CurrencyOption, Kind: slot.Loan, Liquidity: slot.Exchange(), Rate: slot.Exchange(), Source: slot.Source{payOffs, "Annex VII, 13"}},
}
