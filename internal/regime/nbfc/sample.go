package nbfc

import (
	"slices"

	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/regime/profile"
)

func sold(p profile.Product, days string) profile.Product {
	return p.Held("afs").Set(book.FieldDefeasanceDays, days)
}

func listed(p profile.Product, word string) profile.Product { return p.Set(book.FieldListed, word) }

// writtenLoans says of the bonds among the usual examples that they are unlisted.
func writtenLoans() []profile.Product {
	products := slices.Clone(profile.WrittenLoans)
	for i, p := range products {
		if p.Head == book.NonSLRSecurities {
			products[i] = listed(p, "no")
		}
	}
	return products
}

var sample = profile.Profile{
	Name: "Sample Finance Company (fictitious)", Crore: 8_000,
	Amounts: map[book.Key]float64{book.KeyNetWorth: 18},
	Words: map[book.Key]string{
		book.KeyParentEntity: "Sample Finance Company", book.KeyLiquiditySetUp: "Example only: the Board sets the limits, and the ALCO meets each month to review them.",
	},
	Products: slices.Concat([]profile.Product{
		profile.Line(book.TermLoans, 46).Due("3m", "5y").Pays(12, 17, 12).Repaid("annuity").Set(book.FieldProduct, "Vehicle loans").Many(420),
		profile.Line(book.BankLoans, 32).Due("6m", "5y").Pays(8.4, 9.6, 4).Repaid("equal_principal").Floats("1y").Many(50),
		profile.Line(book.MicrofinanceLoans, 16).Due("2m", "2y").Pays(21, 24, 52).Set(book.FieldFrequency, "weekly").Repaid("annuity").Many(250),
		profile.Line(book.Debentures, 19).Due("4m", "7y").Pays(8.6, 9.8, 1).On(book.FieldStart, "-800d").Many(30),
		profile.Line(book.TermLoans, 14).Due("5y", "12y").Pays(11, 13, 12).Repaid("annuity").Floats("3m").Set(book.FieldProduct, "Loans against property").Many(100),
		profile.Line(book.TermDeposits, 8).Due("1m", "5y").Pays(7.4, 8.6, 4).Set(book.FieldWithdrawable, "no").Many(80),
		profile.Line(book.BankPlacements, 3.5).Due("2d", "3m").Pays(5.8, 6.6, 4).Many(10),
		profile.Line(book.EquityCapital, 3),
		profile.Line(book.BankCurrentAccounts, 1.5).Times(book.FieldCore, 0.02),
		profile.Line(book.TermLoans, 4).Due("6y", "9y").Pays(11, 12.5, 12).Repaid("annuity").On(book.FieldMoratorium, "18m").
			Set(book.FieldMoratoriumInterest, "capitalised").Set(book.FieldProduct, "Education loans").Many(20),
		profile.Line(book.CommercialPaper, 4).Due("20d", "9m").Pays(7.1, 7.6, 1).Repaid("zero").Times(book.FieldFaceValue, 1.025).Many(8),
		profile.Line(book.WorkingCapitalBorrowings, 2.5).Due("7m", "1y").Pays(8.2, 8.8, 12).Floats("3m").Many(4),
		profile.Line(book.SecuritisationBorrowings, 4).Due("1y", "3y").Pays(8.3, 8.9, 12).Repaid("annuity").Many(5),
		profile.Line(book.Tier2Bonds, 2).Due("4y", "8y").Pays(9.6, 10.2, 1).Many(2),
		profile.Line(book.Debentures, 0.3).Due("5m", "6m").Pays(8, 8.2, 4).On(book.FieldStart, "-120d"),
		profile.Line(book.ExternalBorrowings, 2).Due("3y", "3y").Pays(6, 6.4, 2).Floats("6m").In("USD"),
		profile.Line(book.CurrencySwap, 2).Due("3y", "3y").Pays(6, 6.4, 2).In("USD").Set(book.FieldSide, "buy").Set(book.FieldCounterCurrency, "INR").
			Times(book.FieldCounterAmount, profile.RupeesPer["USD"]).Set(book.FieldCounterRate, "9"),
		profile.Line(book.BondsIssued, 0.5).Due("2y", "4y").Pays(8.8, 9.2, 1),
		profile.Line(book.BondsIssued, 0.5).Due("6y", "8y").Pays(9, 9.4, 1).On(book.FieldPut, "3y"),
		profile.Line(book.NotesIssued, 0.4).Due("2y", "3y").Pays(8.2, 8.6, 4).Floats("3m"),
		profile.Line(book.TermDeposits, 0.3).Due("1y", "3y").Pays(7.2, 7.8, 4).Floats("6m"),
		profile.Line(book.OtherDeposits, 0.1).Due("1y", "2y").Pays(7, 7.5, 4).Set(book.FieldWithdrawable, "no"),
		profile.Line(book.InterCorporateDeposits, 0.5).Due("2m", "1y").Pays(7.8, 8.2, 4),
		profile.Line(book.Repos, 0.1).Due("2d", "6d").Pays(5.3, 5.5, 1).On(book.FieldStart, "-1d"),
		profile.Line(book.PerpetualNonCumulativePreference, 0.1),
		profile.Line(book.RedeemableCumulativePreference, 0.2).Due("4y", "6y").Set(book.FieldCounterparty, "Promoter"),
		profile.Line(book.OtherCapital, 0.2),
		profile.Line(book.Grants, 0.02),
		profile.Line(book.SundryCreditors, 0.4).Due("10d", "3m"),
		profile.Line(book.ExpensesPayable, 0.1).Due("10d", "2m"),
		profile.Line(book.Provisions, 0.4).Due("1y", "6y"),
		profile.Line(book.StatutoryDues, 0.1).Due("7d", "20d"),
		profile.Line(book.UnclaimedDeposits, 0.03),
		profile.Line(book.LongUnclaimedDeposits, 0.005),
		profile.Line(book.OtherUnclaimed, 0.01),
		profile.Line(book.DebtServiceAccount, 0.05).Due("1m", "2m"),
		profile.Line(book.OtherLiabilities, 0.3).Due("2m", "2y"),
		profile.Line(book.Cash, 0.1),
		profile.Line(book.BankPlacements, 0.05).Due("2m", "3m").Pays(4, 4.2, 4).In("USD"),
		profile.Line(book.RemittancesInTransit, 0.05),
		profile.Line(book.CallLending, 0.2).Due("1d", "5d").Pays(5.4, 5.6, 1).On(book.FieldStart, "-1d"),
		profile.Line(book.ReverseRepos, 0.3).Due("2d", "6d").Pays(5.3, 5.5, 1).On(book.FieldStart, "-2d"),
		sold(profile.Line(book.OpenEndedFunds, 2), "1"),
		sold(profile.Line(book.SLRSecurities, 1.5).Due("3m", "5y").Pays(6.1, 7.2, 2), "10").Many(3),
		profile.Line(book.StatutoryInvestments, 1.3).Due("2y", "10y").Pays(6.4, 7.3, 2).Held("htm").Many(3),
		listed(profile.Line(book.NonSLRSecurities, 0.4).Due("1y", "4y").Pays(7.6, 8.4, 1).Held("htm"), "yes"),
		listed(sold(profile.Line(book.NonSLRSecurities, 0.2).Due("6m", "1y").Pays(8, 9, 1), "60").Held("trading"), "no"),
		profile.Line(book.VentureCapital, 0.1),
		profile.Line(book.CorporateLoans, 2).Due("1m", "1y").Pays(11, 13, 12).Many(10),
		profile.Line(book.BillsPurchased, 1).Due("10d", "4m").Pays(10, 11, 1).Repaid("zero").Many(5),
		profile.Line(book.TermLoans, 1.6).Due("2y", "5y").Pays(14, 17, 12).Repaid("annuity").NonPerforming("substandard", 35).Many(10),
		profile.Line(book.TermLoans, 0.8).Due("1y", "3y").Pays(14, 17, 12).Repaid("annuity").NonPerforming("doubtful", 70).Many(5),
		profile.Line(book.MicrofinanceLoans, 0.2).Due("2m", "1y").Pays(22, 24, 12).Repaid("annuity").NonPerforming("loss", 90),
		profile.Line(book.LeasedAssets, 0.5).Due("2y", "4y").Pays(11, 12, 12).Repaid("annuity"),
		profile.Line(book.FixedAssets, 0.7),
		profile.Line(book.IntangibleAssets, 0.4),
		profile.Line(book.OtherAssets, 0.5).Due("1m", "2y"),
		profile.Line(book.StatutoryReceivables, 0.2).Due("1y", "2y"),
		profile.Line(book.DebtServiceReserve, 0.3).Due("2y", "3y"),
		profile.Line(book.LoanCommitments, 1.2).Due("10d", "3m").Many(4),
		profile.Line(book.CreditLinesReceived, 1).Set(book.FieldNoticeDays, "10"),
		profile.Line(book.OtherOutflows, 0.2).Due("2m", "3m"),
	}, profile.RateDeals[:1], writtenLoans(), profile.Subsidiary),
	Plan: []profile.Planned{
		{Head: book.TermLoans, Monthly: 3, Tenure: "48m", Rate: "14.5", Repayment: "annuity", Frequency: "monthly"},
		{Head: book.MicrofinanceLoans, Monthly: 2, Tenure: "18m", Rate: "23", Repayment: "annuity", Frequency: "weekly"},
		{Head: book.BankLoans, Monthly: 2.6, Tenure: "4y", Rate: "8.9", Repayment: "equal_principal", Frequency: "quarterly"},
		{Head: book.CommercialPaper, Monthly: 0.8, Tenure: "91d", Rate: "7.3", Frequency: "on maturity"},
		{Head: book.TermDeposits, Monthly: 0.5, Tenure: "3y", Rate: "8", Repayment: "cumulative", Frequency: "quarterly"},
		{Head: book.OtherOutflows, Monthly: 0.4},
		{Head: book.OtherInflows, Monthly: 0.1},
	},
	Limits: []profile.Limit{
		{Measure: "cumulative_mismatch", Bucket: "3m", Level: "15", Amber: "10"},
		{Measure: "cumulative_mismatch", Bucket: "1y", Level: "15", Amber: "10"},
		{Measure: "cumulative_rate_gap", Bucket: "1y", Base: "earning_assets", Level: "30", Amber: "24"},
		{Measure: "earnings_at_risk", Base: "nii", Shock: "200", Level: "10", Amber: "8"},
		{Measure: "mve_fall", Base: "equity", Shock: "200", Level: "15", Amber: "12"},
		{Measure: "counterparty_share", Top: "10", Level: "50", Amber: "40"},
		{Measure: "product_share", Level: "55", Amber: "50"},
		{Measure: "rate_gap", Bucket: "6m", Base: "total_assets", Level: "15", Amber: "12"},
	},
}
