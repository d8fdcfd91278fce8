package profile

import (
	"github.com/rbialm/rbialm/internal/book"
)

// DollarBook is large enough for the dollar to be a significant currency. The others are residual.
var DollarBook = []Product{
	Line(book.TermBorrowings, 5.2).Due("2m", "4y").Pays(4.6, 5.4, 2).Yields(4.7, 5.1).Floats("6m").In("USD").Many(3),
	Line(book.TermLoans, 3.6).Due("6m", "5y").Pays(5.8, 6.8, 4).Yields(5.9, 6.4).Floats("6m").In("USD").Many(3),
	Line(book.BankPlacements, 1.1).Due("3d", "3m").Pays(4.1, 4.4, 4).Yields(4.1, 4.3).In("USD").Many(1),
	Line(book.BankCurrentAccounts, 0.5).In("USD"),
	Line(book.CreditLinesGiven, 0.05).In("USD"),
	Line(book.CreditLinesReceived, 0.1).In("USD"),
	Line(book.TermBorrowings, 0.3).Due("6m", "2y").Pays(4.2, 4.6, 2).Yields(4.2, 4.5).In("GBP"),
	Line(book.BankPlacements, 0.3).Due("1m", "6m").Pays(3.9, 4.1, 4).Yields(3.9, 4.1).In("GBP"),
	Line(book.TermBorrowings, 0.4).Due("1y", "3y").Pays(2.5, 2.9, 2).Yields(2.5, 2.8).In("EUR"),
	Line(book.BankPlacements, 0.4).Due("1m", "1y").Pays(1.9, 2.2, 4).Yields(1.9, 2.2).In("EUR"),
	Line(book.TermBorrowings, 0.2).Due("2y", "5y").Pays(1.1, 1.4, 2).Yields(1.1, 1.4).In("JPY"),
	Line(book.BankCurrentAccounts, 0.15).In("JPY"),
	Line(book.NostroOverdrafts, 0.02).Pays(1.2, 1.5, 12).In("CHF"),
	Line(book.BankCurrentAccounts, 0.05).In("CHF"),
}

// CurrencyDeals buys and sells dollars in each market.
var CurrencyDeals = func() []Product {
	var deals []Product
	for i, side := range []string{"buy", "sell"} {
		deal := func(head book.Head, share float64, life, counter string, counterRate string) {
			deals = append(deals, Line(head, share*(1+0.1*float64(i))).Due("20d", life).Pays(4.1, 4.3, 2).In("USD").
				Set(book.FieldSide, side).Set(book.FieldCounterCurrency, counter).
				Times(book.FieldCounterAmount, 1.004*RupeesPer["USD"]/RupeesPer[counter]).Set(book.FieldCounterRate, counterRate))
		}
		deal(book.MerchantForward, 0.5, "6m", "INR", "6.1")
		deal(book.InterbankForward, 0.6, "6m", "INR", "6.1")
		deal(book.OverseasForward, 0.1, "3m", "EUR", "2.0")
		deal(book.RBIForward, 0.1, "1y", "INR", "6.2")
		deal(book.FXSwap, 0.4, "9m", "INR", "6.2")
		deal(book.FXSwap, 0.1, "6m", "GBP", "4.0")
		deal(book.CurrencySwap, 0.2, "4y", "INR", "6.4")
		deal(book.CurrencyFuture, 0.05, "2m", "INR", "6.0")
		deal(book.CurrencyOption, 0.1, "6m", "INR", "6.1")
		deals[len(deals)-1] = deals[len(deals)-1].Set(book.FieldDelta, "0.45")
	}
	return deals
}()

// RateDeals has each kind of interest rate derivative.
var RateDeals = []Product{
	Line(book.InterestRateSwap, 1.2).Due("2y", "5y").Pays(5.6, 6.2, 2).Set(book.FieldSide, "pay_fixed").Floats("6m").Set(book.FieldCounterRate, "5.55"),
	Line(book.InterestRateSwap, 0.7).Due("1y", "3y").Pays(5.7, 6.4, 2).Set(book.FieldSide, "receive_fixed").Floats("6m").Set(book.FieldCounterRate, "5.55"),
	Line(book.FRA, 0.4).Due("6m", "9m").Pays(5.7, 5.9, 2).Set(book.FieldSide, "long").On(book.FieldStart, "3m").Set(book.FieldCounterRate, "5.55"),
	Line(book.InterestRateFuture, 0.2).Due("9y", "10y").Pays(6.3, 6.6, 2).Set(book.FieldSide, "short").On(book.FieldStart, "3m"),
	Line(book.InterestRateOption, 0.2).Due("2y", "3y").Pays(5.8, 6, 2).Set(book.FieldSide, "long").On(book.FieldStart, "3m").Set(book.FieldDelta, "-0.4"),
	Line(book.OtherRateDerivative, 0.1).Due("4y", "5y").Pays(6, 6.3, 2).Set(book.FieldSide, "long").On(book.FieldStart, "3m"),
}

const subsidiaryName = "Sample Finance Ltd"

// Subsidiary has borrowed from the parent, and has lent on.
var Subsidiary = []Product{
	Line(book.TermLoans, 0.2).Due("2y", "2y").Pays(8, 8, 4).Rated("AA").Set(book.FieldIntraGroup, "yes"),
	Line(book.TermBorrowings, 0.2).Due("2y", "2y").Pays(8, 8, 4).Set(book.FieldEntity, subsidiaryName).Set(book.FieldIntraGroup, "yes").Outside(),
	Line(book.Subsidiaries, 0.1).Set(book.FieldIntraGroup, "yes"),
	Line(book.EquityCapital, 0.1).Set(book.FieldEntity, subsidiaryName).Set(book.FieldIntraGroup, "yes").Outside(),
	Line(book.TermLoans, 0.28).Due("1y", "3y").Pays(13, 15, 12).Repaid("annuity").Set(book.FieldEntity, subsidiaryName).Outside(),
	Line(book.Cash, 0.02).Set(book.FieldEntity, subsidiaryName).Outside(),
}
