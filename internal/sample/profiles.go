package sample

import (
	"slices"

	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/regime/aifi"
	"github.com/rbialm/rbialm/internal/regime/bank"
	"github.com/rbialm/rbialm/internal/regime/paymentsbank"
)

// Each list of products starts with the main ones, which a small book keeps. Reserves are what is left over.
var profiles = map[string]*profile{bank.ID: &commercialBank, paymentsbank.ID: &paymentsBank, aifi.ID: &developmentBank}

var (
	aaa, aa  = rated("AAA"), rated("AA")
	htm      = set(book.FieldPortfolio, "htm")
	afs      = set(book.FieldPortfolio, "afs")
	trading  = set(book.FieldPortfolio, "trading")
	callable = on(book.FieldOption, "3y")
	inGroup  = set(book.FieldIntraGroup, "yes")
	emi      = repaid("annuity")
)

const example = "Example only"

var part2Details = map[book.Key]string{
	book.KeyGapLimit: "900", book.KeyMaximumGap: "612", book.KeyVaRLimit: "4", book.KeyMaximumVaR: "2.3", book.KeyParentEntity: "Parent",
}

var commercialBank = profile{
	name: "Sample Bank Ltd (fictitious)", crore: 50_000, words: part2Details,
	settings: map[book.Key]float64{book.KeyNetWorth: 8.4, book.KeyCRRRequired: 3, book.KeySLRRequired: 14},
	products: slices.Concat([]product{
		line(book.TermDeposits, 24, due("1d", "1y"), pays(5.5, 7.2, 4)).many(350),
		line(book.TermDeposits, 19, due("1y", "6y"), pays(6.4, 7.6, 4)).many(250),
		line(book.TermLoans, 20, due("6m", "20y"), pays(8.3, 9.8, 12), emi, floats("6m"), aa).many(200),
		line(book.TermLoans, 17, due("3m", "20y"), pays(9, 12.5, 12), emi, rated("A")).many(200),
		line(book.SavingsDeposits, 21, pays(2.75, 3.25, 4)).many(2),
		line(book.CurrentDeposits, 8).many(1),
		line(book.SLRSecurities, 13.5, due("1m", "14y"), pays(6.1, 7.5, 2), htm).many(8),
		line(book.CashCredit, 14, due("1m", "1y"), pays(9, 11.5, 12), floats("3m"), rated("A")).many(6),
		line(book.RBIBalances, 3.9),
		line(book.EquityCapital, 0.9),
		line(book.Cash, 1.1),
		line(book.SLRSecurities, 5.2, due("14d", "7y"), pays(6.0, 7.3, 2), afs).many(4),
		line(book.NonSLRSecurities, 3.4, due("1m", "5y"), pays(7.1, 8.2, 1), aaa, afs).many(3),
		line(book.CorporateLoans, 5.5, due("1y", "8y"), pays(8.2, 9.4, 4), repaid("equal_principal"), floats("1y"), aa).many(3),
		line(book.BillsPurchased, 2, due("2d", "4m"), pays(7.5, 8.5, 1), repaid("zero"), aa).many(5),
		line(book.TermDeposits, 2.5, due("3m", "3y"), pays(6.5, 7.4, 4), repaid("cumulative")).many(10),
		line(book.CertificatesOfDeposit, 2, due("1m", "11m"), pays(6, 6.5, 1), repaid("zero"), aaa).many(2),
		line(book.OtherDeposits, 0.3, due("2m", "1y"), pays(5, 6, 4)),
		line(book.Refinance, 1.4, due("2y", "5y"), pays(6.4, 7, 2), repaid("equal_principal")),
		line(book.TermLoans, 0.05, on(book.FieldMaturity, "-12d"), pays(10, 11, 12), rated("A")),
		line(book.TermLoans, 0.04, on(book.FieldMaturity, "-55d"), pays(10, 11, 12), rated("A")),
		line(book.TermLoans, 0.9, due("2y", "6y"), pays(10, 12, 12), emi).bad("doubtful", 65),
		line(book.CashCredit, 0.2, pays(11, 12, 12)).bad("loss", 95),
		line(book.CustomerCreditLines, 0.2, due("1m", "3m")),
		line(book.UndrawnLimits, 3),
		line(book.LettersOfCredit, 0.25, due("20d", "6m")).many(1),
		line(book.Guarantees, 4),
		line(book.ExportRefinance, 0.1),
	}, bankTreasury, dollarBook, currencyDeals, rateDeals, subsidiary),
	behaviour: [][]string{
		{"savings_deposits", "liquidity", "1d", "2", example}, {"savings_deposits", "liquidity", "7d", "4", example},
		{"savings_deposits", "liquidity", "14d", "4", example}, {"savings_deposits", "liquidity", "3y", "90", example},
		{"cash_credit", "liquidity", "14d", "4", example}, {"cash_credit", "liquidity", "30d", "4", example},
		{"cash_credit", "liquidity", "3m", "8", example}, {"cash_credit", "liquidity", "1y", "19", example},
		{"cash_credit", "liquidity", "3y", "65", example},
		{"undrawn_limits", "liquidity", "30d", "5", example}, {"undrawn_limits", "liquidity", "6m", "20", example},
		{"undrawn_limits", "liquidity", "none", "75", example},
		{"guarantees", "liquidity", "1y", "3", example}, {"guarantees", "liquidity", "none", "97", example},
	},
}

var paymentsBank = profile{
	name: "Sample Payments Bank Ltd (fictitious)", crore: 4_000, words: part2Details,
	settings: map[book.Key]float64{book.KeyNetWorth: 11, book.KeyCRRRequired: 3, book.KeySLRRequired: 58},
	products: slices.Concat([]product{
		line(book.SavingsDeposits, 66, pays(2, 3, 4)).many(800),
		line(book.CurrentDeposits, 11).many(150),
		line(book.SLRSecurities, 42, due("2d", "1y"), pays(5.4, 5.7, 2), repaid("zero"), htm).many(25),
		line(book.SLRSecurities, 21, due("2d", "1y"), pays(5.6, 7.2, 2), afs).many(12),
		line(book.BankPlacements, 13, due("3d", "1y"), pays(5.8, 6.9, 4)).many(10),
		line(book.RBIBalances, 6.5),
		line(book.EquityCapital, 7),
		line(book.Cash, 3.5),
		line(book.TermLoans, 0.3, due("1y", "5y"), pays(7, 8, 12), emi, aa).many(3),
		line(book.NonSLRSecurities, 0.4, due("1m", "1y"), pays(6.5, 7, 1), aaa, afs),
	}, bankTreasury, scaled(0.1, dollarBook), scaled(0.5, currencyDeals), rateDeals, subsidiary),
}

func scaled(factor float64, products []product) []product {
	products = slices.Clone(products)
	for i := range products {
		products[i].share *= factor
	}
	return products
}

// bankTreasury is what both kinds of bank have besides their main business.
var bankTreasury = []product{
	line(book.FixedAssets, 1.1),
	line(book.BankCurrentAccounts, 0.6, times(book.FieldCore, 0.1)),
	line(book.CallLending, 0.9, due("1d", "1d"), pays(5.4, 5.6, 1)),
	line(book.BankPlacements, 1, due("7d", "6m"), pays(5.7, 6.4, 4)).many(2),
	line(book.ReverseRepos, 1.2, due("2d", "6d"), pays(5.3, 5.5, 1)),
	line(book.SLRSecurities, 1.2, due("2y", "10y"), pays(6.3, 7.2, 2), trading, set(book.FieldDefeasanceDays, "10")),
	line(book.SLRSecurities, 0.6, due("3m", "1y"), pays(6.3, 7.2, 2), afs, set(book.FieldRepo, "repo"), set(book.FieldEncumbered, "yes")),
	line(book.ListedShares, 0.25),
	line(book.OpenEndedFunds, 0.2),
	line(book.Subsidiaries, 0.2),
	line(book.TermLoans, 0.5, due("2y", "5y"), pays(10, 12, 12), emi).bad("substandard", 25),
	line(book.LeasedAssets, 0.1, due("2y", "5y"), pays(9, 10, 4), emi, aa),
	line(book.InterOfficeAssets, 0.05, due("5d", "12d")),
	line(book.InterestReceivable, 0.7, due("2d", "3m")).many(2),
	line(book.IntangibleAssets, 0.2),
	line(book.OtherAssets, 0.9, due("1m", "2y")).many(1),
	line(book.RediscountedBillsHeld, 0.1, due("1m", "3m"), pays(5.5, 5.7, 1)),
	line(book.OtherSensitiveAssets, 0.5, due("2y", "6y"), pays(4, 5, 4), aaa),
	line(book.CallBorrowings, 0.4, due("1d", "3d"), pays(5.4, 5.6, 1)),
	line(book.TermBorrowings, 0.6, due("1m", "1y"), pays(6, 6.6, 4), aa),
	line(book.OtherBorrowings, 0.3, due("1y", "3y"), pays(6.8, 7.2, 2), aa),
	line(book.Repos, 0.55, due("2d", "6d"), pays(5.3, 5.5, 1)),
	line(book.BillsRediscounted, 0.1, due("1m", "3m"), pays(5.8, 6, 1), aa),
	line(book.Tier2Bonds, 0.9, due("7y", "10y"), pays(7.8, 8.4, 1), aa, callable),
	line(book.UpperTier2Bonds, 0.1, due("8y", "12y"), pays(8.4, 8.8, 1), aa),
	line(book.PerpetualDebt, 0.3, pays(8.6, 9, 1), aa, callable),
	line(book.PerpetualNonCumulativePreference, 0.05, pays(9, 9.2, 1), aa),
	line(book.PerpetualCumulativePreference, 0.03, pays(8.8, 9, 1), aa),
	line(book.RedeemableCumulativePreference, 0.03, due("6y", "9y"), pays(8.2, 8.5, 1), aa),
	line(book.RedeemableNonCumulativePreference, 0.03, due("4y", "6y"), pays(8.3, 8.6, 1), aa),
	line(book.BillsPayable, 0.4, times(book.FieldCore, 0.7)),
	line(book.InterOfficeLiabilities, 0.05, due("5d", "12d")),
	line(book.Provisions, 0.6),
	line(book.InterestPayable, 0.5, due("2d", "3m")).many(2),
	line(book.OtherLiabilities, 0.9, due("1m", "2y")).many(1),
	line(book.OtherSensitiveLiabilities, 0.1, due("1y", "3y"), pays(6, 7, 4), aa),
	line(book.CreditLinesGiven, 0.1),
	line(book.CreditLinesReceived, 0.3),
	line(book.OtherOutflows, 0.08, due("2m", "6m")),
	line(book.OtherInflows, 0.04, due("3m", "9m")),
}

// dollarBook is large enough for the dollar to be a significant currency. The others are residual.
var dollarBook = []product{
	line(book.TermBorrowings, 5.2, due("2m", "4y"), pays(4.6, 5.4, 2), yields(4.7, 5.1), floats("6m")).in("USD").many(3),
	line(book.TermLoans, 3.6, due("6m", "5y"), pays(5.8, 6.8, 4), yields(5.9, 6.4), floats("6m")).in("USD").many(3),
	line(book.BankPlacements, 1.1, due("3d", "3m"), pays(4.1, 4.4, 4), yields(4.1, 4.3)).in("USD").many(1),
	line(book.BankCurrentAccounts, 0.5).in("USD"),
	line(book.CreditLinesGiven, 0.05).in("USD"),
	line(book.CreditLinesReceived, 0.1).in("USD"),
	line(book.TermBorrowings, 0.3, due("6m", "2y"), pays(4.2, 4.6, 2), yields(4.2, 4.5)).in("GBP"),
	line(book.BankPlacements, 0.3, due("1m", "6m"), pays(3.9, 4.1, 4), yields(3.9, 4.1)).in("GBP"),
	line(book.TermBorrowings, 0.4, due("1y", "3y"), pays(2.5, 2.9, 2), yields(2.5, 2.8)).in("EUR"),
	line(book.BankPlacements, 0.4, due("1m", "1y"), pays(1.9, 2.2, 4), yields(1.9, 2.2)).in("EUR"),
	line(book.TermBorrowings, 0.2, due("2y", "5y"), pays(1.1, 1.4, 2), yields(1.1, 1.4)).in("JPY"),
	line(book.BankCurrentAccounts, 0.15).in("JPY"),
	line(book.NostroOverdrafts, 0.02, pays(1.2, 1.5, 12)).in("CHF"),
	line(book.BankCurrentAccounts, 0.05).in("CHF"),
}

// currencyDeals buys and sells dollars in each market.
var currencyDeals = func() []product {
	var deals []product
	for i, side := range []string{"buy", "sell"} {
		deal := func(head book.Head, share float64, life, counter string, counterRate string, more ...term) {
			deals = append(deals, line(head, share*(1+0.1*float64(i)), slices.Concat([]term{
				due("20d", life), pays(4.1, 4.3, 2), set(book.FieldSide, side), set(book.FieldCounterCurrency, counter),
				times(book.FieldCounterAmount, 1.004*rupeesPer["USD"]/rupeesPer[counter]), set(book.FieldCounterRate, counterRate),
			}, more)...).in("USD"))
		}
		deal(book.MerchantForward, 0.5, "6m", "INR", "6.1")
		deal(book.InterbankForward, 0.6, "6m", "INR", "6.1")
		deal(book.OverseasForward, 0.1, "3m", "EUR", "2.0")
		deal(book.RBIForward, 0.1, "1y", "INR", "6.2")
		deal(book.FXSwap, 0.4, "9m", "INR", "6.2")
		deal(book.FXSwap, 0.1, "6m", "GBP", "4.0")
		deal(book.CurrencySwap, 0.2, "4y", "INR", "6.4")
		deal(book.CurrencyFuture, 0.05, "2m", "INR", "6.0")
		deal(book.CurrencyOption, 0.1, "6m", "INR", "6.1", set(book.FieldDelta, "0.45"))
	}
	return deals
}()

var rateDeals = func() []product {
	side := func(word string) term { return set(book.FieldSide, word) }
	floating, starts := set(book.FieldCounterRate, "5.55"), on(book.FieldStart, "3m")
	return []product{
		line(book.InterestRateSwap, 1.2, due("2y", "5y"), pays(5.6, 6.2, 2), side("pay_fixed"), floats("6m"), floating),
		line(book.InterestRateSwap, 0.7, due("1y", "3y"), pays(5.7, 6.4, 2), side("receive_fixed"), floats("6m"), floating),
		line(book.FRA, 0.4, due("6m", "9m"), pays(5.7, 5.9, 2), side("long"), starts, floating),
		line(book.InterestRateFuture, 0.2, due("9y", "10y"), pays(6.3, 6.6, 2), side("short"), starts),
		line(book.InterestRateOption, 0.2, due("2y", "3y"), pays(5.8, 6, 2), side("long"), starts, set(book.FieldDelta, "-0.4")),
		line(book.OtherRateDerivative, 0.1, due("4y", "5y"), pays(6, 6.3, 2), side("long"), starts),
	}
}()

// subsidiary has borrowed from the parent, and has lent on.
var subsidiary = func() []product {
	entity, ends := set(book.FieldEntity, "Sample Finance Ltd"), due("2y", "2y")
	return []product{
		line(book.TermLoans, 0.2, ends, pays(8, 8, 4), aa, inGroup),
		line(book.TermBorrowings, 0.2, ends, pays(8, 8, 4), entity, inGroup).outside(),
		line(book.Subsidiaries, 0.1, inGroup),
		line(book.EquityCapital, 0.1, entity, inGroup).outside(),
		line(book.TermLoans, 0.28, due("1y", "3y"), pays(13, 15, 12), emi, entity).outside(),
		line(book.Cash, 0.02, entity).outside(),
	}
}()

var developmentBank = profile{
	name: "Sample Development Finance Institution (fictitious)", crore: 120_000,
	settings: map[book.Key]float64{book.KeyNetWorth: 10},
	products: slices.Concat([]product{
		line(book.BondsIssued, 36, due("1m", "12y"), pays(6.8, 7.9, 1), aaa).many(120),
		line(book.TermLoans, 38, due("1y", "15y"), pays(7.6, 9.2, 4), repaid("equal_principal"), floats("1y"), aa).many(400),
		line(book.TermLoans, 25, due("6m", "10y"), pays(7.8, 9.6, 4), emi, aa).many(300),
		line(book.OtherBorrowings, 12, due("6m", "12y"), pays(5.5, 6.8, 2), repaid("equal_principal"), aaa).many(20),
		line(book.TermBorrowings, 9, due("1m", "3y"), pays(6.3, 7.1, 4), aaa).many(25),
		line(book.SLRSecurities, 10, due("2d", "10y"), pays(6.1, 7.4, 2), afs).many(25),
		line(book.EquityCapital, 5),
		line(book.CorporateLoans, 7, due("7d", "1y"), pays(7, 8, 12), aaa).many(40),
		line(book.BankPlacements, 3.5, due("2d", "6m"), pays(5.8, 6.6, 4)).many(15),
		line(book.BondsIssued, 4, due("8y", "15y"), pays(7.3, 7.9, 1), aaa, callable).many(4),
		line(book.BondsIssued, 3, due("2y", "5y"), pays(6.4, 6.9, 4), aaa, floats("3m")).many(4),
		line(book.BondsIssued, 0.8, due("6y", "6y"), pays(7, 7, 1), repaid("zero"), times(book.FieldFaceValue, 1.5), aaa),
		line(book.NotesIssued, 2, due("1y", "5y"), pays(6.7, 7.2, 2), aaa).many(3),
		line(book.TermDeposits, 3, due("1y", "5y"), pays(6.7, 7.5, 4), on(book.FieldOption, "5m")).many(30),
		line(book.TermDeposits, 1, due("1y", "3y"), pays(6.5, 7, 4), floats("3m")).many(8),
		line(book.InterCorporateDeposits, 1, due("1m", "1y"), pays(6.2, 6.7, 4), aaa).many(3),
		line(book.CertificatesOfDeposit, 3, due("1m", "1y"), pays(6, 6.4, 1), repaid("zero"), times(book.FieldFaceValue, 1.03), aaa).many(6),
		line(book.PolicyRateBorrowings, 1, due("3m", "1y"), pays(5.5, 5.5, 4)),
		line(book.RedeemableCumulativePreference, 0.3, due("6y", "9y")),
		line(book.Grants, 0.3),
		line(book.Grants, 0.1, due("1y", "2y")),
		line(book.SundryCreditors, 0.2, due("10d", "3m")),
		line(book.ExpensesPayable, 0.05, due("10d", "2m")),
		line(book.InterestPayable, 0.01, on(book.FieldMaturity, "-20d")), // not yet claimed
		line(book.InterestReceivable, 0.02, on(book.FieldMaturity, "-40d")),
		line(book.AdvanceIncome, 0.1),
		line(book.SwapAdjustment, 0.05),
		line(book.Provisions, 0.5),
		line(book.Repos, 0.3, due("2d", "6d"), pays(5.3, 5.5, 1)),
		line(book.OtherLiabilities, 0.4, due("2m", "2y")),
		line(book.Cash, 0.01),
		line(book.RemittancesInTransit, 0.02),
		line(book.RBIBalances, 0.1),
		line(book.BankCurrentAccounts, 0.4, times(book.FieldCore, 0.05)),
		line(book.CallLending, 0.8, due("1d", "10d"), pays(5.4, 5.6, 1)),
		line(book.ReverseRepos, 1, due("16d", "26d"), pays(5.3, 5.5, 1)),
		line(book.NonSLRSecurities, 2.5, due("1m", "7y"), pays(7.1, 8.2, 1), aaa, afs).many(6),
		line(book.SLRSecurities, 0.8, due("2y", "8y"), pays(6.3, 7.2, 2), trading),
		line(book.AssistedEquity, 0.3, due("3y", "6y")),
		line(book.VentureCapital, 0.3),
		line(book.BillsPurchased, 1.2, due("10d", "4m"), pays(7, 7.5, 1), repaid("zero"), aa).many(5),
		line(book.RediscountedBillsHeld, 0.3, due("1m", "3m"), pays(6, 6.2, 1), repaid("zero")),
		line(book.TermLoans, 0.9, due("5y", "8y"), pays(9, 10, 4), repaid("equal_principal")).bad("substandard", 25),
		line(book.TermLoans, 1, due("6y", "9y"), pays(9, 10, 4), repaid("equal_principal")).bad("doubtful", 70),
		line(book.LeasedAssets, 0.2, due("3y", "6y"), pays(9, 10, 4), emi, aa),
		line(book.FixedAssets, 0.4),
		line(book.IntangibleAssets, 0.1),
		line(book.OtherAssets, 0.6, due("1m", "2y")),
		line(book.OtherSensitiveAssets, 0.1, due("3y", "9y"), pays(4, 5, 12), emi, aaa),
		line(book.TermLoans, 0.4, due("2m", "6m"), pays(7, 7.5, 4), aa, set(book.FieldRupeeFunded, "yes")).in("USD"),
		line(book.Guarantees, 3),
		line(book.DevolvementRecoveries, 0.05, due("2y", "3y")),
		line(book.LoanCommitments, 1.5, due("2m", "5m"), set(book.FieldNoticeDays, "30"), on(book.FieldNoticeDate, "-5d")),
		line(book.LoanCommitments, 4, due("6m", "1y"), set(book.FieldNoticeDays, "30")),
		line(book.CommitmentRepayments, 1.5, due("6y", "8y"), pays(8.5, 8.5, 4), repaid("equal_principal"), on(book.FieldStart, "1y")),
		line(book.CreditLinesGiven, 0.2, set(book.FieldNoticeDays, "45")),
		line(book.CreditLinesReceived, 0.5),
		line(book.Underwriting, 0.1, due("1m", "2m")),
		line(book.OtherInflows, 0.05, due("3m", "9m")),
		line(book.BondsIssued, 1, due("3y", "7y"), pays(4.8, 5.2, 2), yields(4.8, 5)).in("USD"),
		line(book.NonSLRSecurities, 0.7, due("1y", "3y"), pays(4.5, 5, 2), yields(4.5, 5)).in("USD"),
		line(book.TermLoans, 0.2, due("2y", "6y"), pays(6, 7, 2), yields(9, 10), repaid("equal_principal")).bad("substandard", 25).in("USD"),
		line(book.RBIBalances, 0.1).in("USD"),
		line(book.OtherLiabilities, 0.03).in("USD"),
		line(book.OtherSensitiveAssets, 0.05, due("1y", "2y"), pays(4, 4.5, 2), yields(4, 4.5)).in("USD"),
	}, slices.DeleteFunc(slices.Clone(dollarBook), func(p product) bool { return p.head == book.NostroOverdrafts }),
		scaled(0.5, currencyDeals), rateDeals, dollarRateDeals()),
	behaviour: [][]string{
		{"guarantees", "liquidity", "6m", "1", example}, {"guarantees", "liquidity", "1y", "2", example},
		{"guarantees", "liquidity", "none", "97", example},
	},
}

func dollarRateDeals() []product {
	deals := scaled(0.2, rateDeals)
	for i, deal := range deals {
		deal.terms = append(slices.Clone(deal.terms), pays(3.6, 3.9, 2), yields(3.6, 3.9), set(book.FieldCounterRate, "4.1"))
		deals[i] = deal.in("USD")
	}
	return deals
}
