package aifi

import (
	"slices"

	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/regime/profile"
)

var sample = profile.Profile{
	Name: "Sample Development Finance Institution (fictitious)", Crore: 120_000,
	Amounts: map[book.Key]float64{book.KeyNetWorth: 10},
	Products: slices.Concat([]profile.Product{
		profile.Line(book.BondsIssued, 36).Due("1m", "12y").Pays(6.8, 7.9, 1).Rated("AAA").Many(120),
		profile.Line(book.TermLoans, 38).Due("1y", "15y").Pays(7.6, 9.2, 4).Repaid("equal_principal").Floats("1y").Rated("AA").Many(400),
		profile.Line(book.TermLoans, 25).Due("6m", "10y").Pays(7.8, 9.6, 4).Repaid("annuity").Rated("AA").Many(300),
		profile.Line(book.OtherBorrowings, 12).Due("6m", "12y").Pays(5.5, 6.8, 2).Repaid("equal_principal").Rated("AAA").Many(20),
		profile.Line(book.TermBorrowings, 9).Due("1m", "3y").Pays(6.3, 7.1, 4).Rated("AAA").Many(25),
		profile.Line(book.SLRSecurities, 10).Due("2d", "10y").Pays(6.1, 7.4, 2).Held("afs").Many(25),
		profile.Line(book.EquityCapital, 5),
		profile.Line(book.CorporateLoans, 7).Due("7d", "1y").Pays(7, 8, 12).Rated("AAA").Many(40),
		profile.Line(book.BankPlacements, 3.5).Due("2d", "6m").Pays(5.8, 6.6, 4).Many(15),
		profile.Line(book.BondsIssued, 4).Due("8y", "15y").Pays(7.3, 7.9, 1).Rated("AAA").On(book.FieldPut, "3y").Many(4),
		profile.Line(book.BondsIssued, 3).Due("2y", "5y").Pays(6.4, 6.9, 4).Rated("AAA").Floats("3m").Many(4),
		profile.Line(book.BondsIssued, 0.8).Due("6y", "6y").Pays(7, 7, 1).Repaid("zero").Times(book.FieldFaceValue, 1.5).Rated("AAA"),
		profile.Line(book.NotesIssued, 2).Due("1y", "5y").Pays(6.7, 7.2, 2).Rated("AAA").Many(3),
		profile.Line(book.TermDeposits, 3).Due("1y", "5y").Pays(6.7, 7.5, 4).On(book.FieldOption, "5m").Many(30),
		profile.Line(book.TermDeposits, 1).Due("1y", "3y").Pays(6.5, 7, 4).Floats("3m").Many(8),
		profile.Line(book.TermDeposits, 0.1).Due("1y", "3y").Pays(6.5, 7, 4).Set(book.FieldWithdrawable, "yes"),
		profile.Line(book.InterCorporateDeposits, 1).Due("1m", "1y").Pays(6.2, 6.7, 4).Rated("AAA").Many(3),
		profile.Line(book.CertificatesOfDeposit, 3).Due("1m", "1y").Pays(6, 6.4, 1).Repaid("zero").Times(book.FieldFaceValue, 1.03).Rated("AAA").Many(6),
		profile.Line(book.PolicyRateBorrowings, 1).Due("3m", "1y").Pays(5.5, 5.5, 4),
		profile.Line(book.RedeemableCumulativePreference, 0.3).Due("6y", "9y"),
		profile.Line(book.Grants, 0.3),
		profile.Line(book.Grants, 0.1).Due("1y", "2y"),
		profile.Line(book.SundryCreditors, 0.2).Due("10d", "3m"),
		profile.Line(book.ExpensesPayable, 0.05).Due("10d", "2m"),
		profile.Line(book.InterestPayable, 0.01).On(book.FieldMaturity, "-20d"), // not yet claimed
		profile.Line(book.InterestReceivable, 0.02).On(book.FieldMaturity, "-40d"),
		profile.Line(book.AdvanceIncome, 0.1),
		profile.Line(book.SwapAdjustment, 0.05),
		profile.Line(book.Provisions, 0.5).Due("3y", "12y"),
		profile.Line(book.Repos, 0.3).Due("2d", "6d").Pays(5.3, 5.5, 1).On(book.FieldStart, "-1d"),
		profile.Line(book.OtherLiabilities, 0.4).Due("2m", "2y"),
		profile.Line(book.Cash, 0.01),
		profile.Line(book.RemittancesInTransit, 0.02),
		profile.Line(book.RBIBalances, 0.1),
		profile.Line(book.BankCurrentAccounts, 0.4).Times(book.FieldCore, 0.05),
		profile.Line(book.CallLending, 0.8).Due("1d", "10d").Pays(5.4, 5.6, 1).On(book.FieldStart, "-1d"),
		profile.Line(book.ReverseRepos, 1).Due("16d", "26d").Pays(5.3, 5.5, 1).On(book.FieldStart, "-2d"),
		profile.Line(book.NonSLRSecurities, 2.5).Due("1m", "7y").Pays(7.1, 8.2, 1).Rated("AAA").Held("afs").Many(6),
		profile.Line(book.SLRSecurities, 0.8).Due("2y", "8y").Pays(6.3, 7.2, 2).Held("trading").Set(book.FieldDefeasanceDays, "20"),
		profile.Line(book.PreferenceSharesHeld, 0.05).Due("3y", "6y").Pays(8, 9, 1).Rated("AA"),
		profile.Line(book.AssistedEquity, 0.3).Due("3y", "6y"),
		profile.Line(book.VentureCapital, 0.3),
		profile.Line(book.BillsPurchased, 1.2).Due("10d", "4m").Pays(7, 7.5, 1).Repaid("zero").Rated("AA").Many(5),
		profile.Line(book.RediscountedBillsHeld, 0.3).Due("1m", "3m").Pays(6, 6.2, 1).Repaid("zero"),
		profile.Line(book.TermLoans, 0.9).Due("5y", "8y").Pays(9, 10, 4).Repaid("equal_principal").NonPerforming("substandard", 25),
		profile.Line(book.TermLoans, 1).Due("6y", "9y").Pays(9, 10, 4).Repaid("equal_principal").NonPerforming("doubtful", 70),
		profile.Line(book.LeasedAssets, 0.2).Due("3y", "6y").Pays(9, 10, 4).Repaid("annuity").Rated("AA"),
		profile.Line(book.FixedAssets, 0.4),
		profile.Line(book.IntangibleAssets, 0.1),
		profile.Line(book.OtherAssets, 0.6).Due("1m", "2y"),
		profile.Line(book.OtherSensitiveAssets, 0.1).Due("3y", "9y").Pays(4, 5, 12).Repaid("annuity").Rated("AAA"),
		profile.Line(book.TermLoans, 0.4).Due("2m", "6m").Pays(7, 7.5, 4).Rated("AA").Set(book.FieldRupeeFunded, "yes").In("USD"),
		profile.Line(book.Guarantees, 3),
		profile.Line(book.DevolvementRecoveries, 0.05).Due("2y", "3y"),
		profile.Line(book.LoanCommitments, 1.5).Due("2m", "5m").Set(book.FieldNoticeDays, "30").On(book.FieldNoticeDate, "-5d"),
		profile.Line(book.LoanCommitments, 4).Due("6m", "1y").Set(book.FieldNoticeDays, "30"),
		profile.Line(book.CommitmentRepayments, 1.5).Due("6y", "8y").Pays(8.5, 8.5, 4).Repaid("equal_principal").On(book.FieldStart, "1y"),
		profile.Line(book.CreditLinesGiven, 0.2).Set(book.FieldNoticeDays, "45"),
		profile.Line(book.CreditLinesReceived, 0.5),
		profile.Line(book.Underwriting, 0.1).Due("1m", "2m"),
		profile.Line(book.OtherInflows, 0.05).Due("3m", "9m"),
		profile.Line(book.BondsIssued, 1).Due("3y", "7y").Pays(4.8, 5.2, 2).Yields(4.8, 5).In("USD"),
		profile.Line(book.NonSLRSecurities, 0.7).Due("1y", "3y").Pays(4.5, 5, 2).Yields(4.5, 5).In("USD"),
		profile.Line(book.TermLoans, 0.2).Due("2y", "6y").Pays(6, 7, 2).Yields(9, 10).Repaid("equal_principal").NonPerforming("substandard", 25).In("USD"),
		profile.Line(book.RBIBalances, 0.1).In("USD"),
		profile.Line(book.OtherLiabilities, 0.03).Due("3m", "1y").Yields(4, 4.5).In("USD"),
		profile.Line(book.OtherSensitiveAssets, 0.05).Due("1y", "2y").Pays(4, 4.5, 2).Yields(4, 4.5).In("USD"),
	}, foreignCover(), slices.DeleteFunc(slices.Clone(profile.DollarBook), func(p profile.Product) bool { return p.Head == book.NostroOverdrafts }),
		profile.Scaled(0.5, profile.CurrencyDeals), profile.RateDeals, dollarRateDeals(), profile.WrittenLoans),
	Behaviour: [][]string{
		{"guarantees", "liquidity", "6m", "1", profile.Example}, {"guarantees", "liquidity", "1y", "2", profile.Example},
		{"guarantees", "liquidity", "none", "97", profile.Example},
	},
	Limits: []profile.Limit{
		{Measure: "cumulative_mismatch", Bucket: "3m", Level: "10", Amber: "8"},
		{Measure: "cumulative_mismatch", Bucket: "1y", Level: "20", Amber: "15"},
		{Measure: "cumulative_rate_gap", Bucket: "1y", Base: "earning_assets", Level: "55", Amber: "45"},
		{Measure: "rate_gap", Bucket: "6m", Base: "total_assets", Level: "20", Amber: "16"},
		{Measure: "earnings_at_risk", Base: "nii", Shock: "200", Level: "35", Amber: "28"},
		{Measure: "mve_fall", Base: "equity", Shock: "200", Level: "25", Amber: "20"},
		{Measure: "trading_size", Level: "5", Amber: "4"},
		{Measure: "trading_duration", Level: "8", Amber: "7"},
		{Measure: "holding_period", Level: "90", Amber: "60"},
		{Measure: "counterparty_share", Top: "10", Level: "40", Amber: "32"},
		{Measure: "product_share", Level: "65", Amber: "60"},
		{Measure: "liquid_buffer", Level: "8", Amber: "10"},
	},
}

func dollarRateDeals() []profile.Product {
	deals := profile.Scaled(0.2, profile.RateDeals)
	for i, deal := range deals {
		deals[i] = deal.Pays(3.6, 3.9, 2).Yields(3.6, 3.9).Set(book.FieldCounterRate, "4.1").In("USD")
	}
	return deals
}

// foreignCover is placements that meet what each currency must pay in the two buckets that have limits.
func foreignCover() (placements []profile.Product) {
	for _, due := range []string{"10d", "20d"} {
		for _, currency := range []string{"USD", "GBP", "EUR", "JPY"} {
			share := map[bool]float64{true: 0.6, false: 0.07}[currency == "USD"]
			placements = append(placements, profile.Line(book.BankPlacements, share).Due(due, due).Pays(2, 4, 4).Yields(2, 4).In(currency))
		}
	}
	return placements
}
