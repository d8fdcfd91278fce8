package profile

import "github.com/rbialm/rbialm/internal/book"

// WrittenLoans show each way in which lenders write a loan's terms.
var WrittenLoans = []Product{
	Line(book.TermLoans, 0.05).Due("6m", "1y").Pays(20, 24, 52).Set(book.FieldFrequency, "weekly").Repaid("annuity").Rated("AA"),
	Line(book.TermLoans, 0.2).Pays(9, 10, 12).On(book.FieldNextInstalment, "5d").Set(book.FieldInstalmentsLeft, "84").Rated("AA").
		Set(book.FieldRateType, "floating").On(book.FieldRepricing, "3m").Set(book.FieldStatus, "live"),
	Line(book.TermLoans, 0.1).Pays(10, 11, 12).On(book.FieldStart, "-400d").Set(book.FieldTenure, "60m").Repaid("annuity").Rated("AA"),
	Line(book.TermLoans, 0.05).Pays(10, 11, 12).Set(book.FieldRemainingTenure, "30m").Repaid("annuity").Set(book.FieldBusinessDay, "following").Rated("AA"),
	Line(book.TermLoans, 0.1).Pays(9, 10, 4).On(book.FieldFirstInstalment, "18m").Set(book.FieldInstalments, "20").Repaid("equal_principal").Rated("AA"),
	Line(book.TermLoans, 0.1).Due("8y", "10y").Pays(9, 10, 12).Repaid("annuity").On(book.FieldMoratorium, "2y").Set(book.FieldMoratoriumInterest, "capitalised").Rated("AA"),
	Line(book.TermLoans, 0.05).Due("5y", "6y").Pays(9, 10, 12).Repaid("annuity").On(book.FieldStart, "-90d").Set(book.FieldMoratoriumPeriod, "12m").Rated("AA"),
	Line(book.TermLoans, 0.05).Due("3y", "4y").Pays(10, 11, 12).Repaid("annuity").Times(book.FieldBalloon, 0.3).Rated("AA"),
	Line(book.TermLoans, 0.05).Due("5y", "5y").Pays(9, 10, 12).Repaid("annuity").On(book.FieldAmortisedTo, "15y").Rated("AA"),
	Line(book.TermLoans, 0.05).Due("5y", "5y").Pays(9, 10, 4).Repaid("equal_principal").Times(book.FieldInstalment, 0.05).Rated("AA"),
	Line(book.TermLoans, 0.03).Due("2y", "3y").Pays(7, 8, 12).Set(book.FieldInterestMethod, "flat").Times(book.FieldOriginal, 1.4).Rated("AA"),
	Line(book.TermLoans, 0.05).Due("3y", "5y").Pays(10, 11, 12).Repaid("annuity").InArrears(0.03, 0.01, 45).Rated("AA"),
	Line(book.NonSLRSecurities, 0.1).Due("8y", "10y").Pays(7.6, 8, 1).On(book.FieldPut, "3y").On(book.FieldCall, "2y").Times(book.FieldFaceValue, 0.98).Rated("AAA"),
	Line(book.NonSLRSecurities, 0.02).Set(book.FieldMaturity, "Perpetual").Pays(8.2, 8.6, 1).Rated("AA"),
}
