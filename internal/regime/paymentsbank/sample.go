package paymentsbank

import (
	"slices"

	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/regime/bank"
	"github.com/rbialm/rbialm/internal/regime/profile"
)

var sample = profile.Profile{
	Name: "Sample Payments Bank Ltd (fictitious)", Crore: 4_000, Words: bank.SampleWords,
	Amounts: map[book.Key]float64{book.KeyNetWorth: 15, book.KeyCRRRequired: 3, book.KeySLRRequired: 58},
	Products: slices.Concat([]profile.Product{
		profile.Line(book.SavingsDeposits, 62).Pays(2, 3, 4).Many(800),
		profile.Line(book.CurrentDeposits, 11).Many(150),
		profile.Line(book.SLRSecurities, 42).Due("2d", "1y").Pays(5.4, 5.7, 2).Repaid("zero").Held("htm").Many(25),
		profile.Line(book.SLRSecurities, 21).Due("2d", "1y").Pays(5.6, 7.2, 2).Held("afs").Many(12),
		profile.Line(book.BankPlacements, 13).Due("3d", "1y").Pays(5.8, 6.9, 4).Many(10),
		profile.Line(book.RBIBalances, 6.5),
		profile.Line(book.EquityCapital, 11),
		profile.Line(book.Cash, 3.5),
		profile.Line(book.TermLoans, 0.3).Due("1y", "5y").Pays(7, 8, 12).Repaid("annuity").Rated("AA").Many(3),
		profile.Line(book.NonSLRSecurities, 0.4).Due("1m", "1y").Pays(6.5, 7, 1).Rated("AAA").Held("afs"),
	}, bank.SampleTreasury, profile.Scaled(0.1, profile.DollarBook), profile.Scaled(0.5, profile.CurrencyDeals), profile.RateDeals, profile.Subsidiary),
	Limits: []profile.Limit{
		{Measure: "cumulative_mismatch", Bucket: "3m", Level: "10", Amber: "8"},
		{Measure: "cumulative_mismatch", Bucket: "1y", Level: "20", Amber: "15"},
		{Measure: "cumulative_rate_gap", Bucket: "1y", Base: "earning_assets", Level: "95", Amber: "90"},
		{Measure: "rate_gap", Bucket: "6m", Base: "total_assets", Level: "40", Amber: "32"},
		{Measure: "earnings_at_risk", Base: "nii", Shock: "200", Level: "40", Amber: "32"},
		{Measure: "mve_fall", Base: "equity", Shock: "200", Level: "25", Amber: "20"},
		{Measure: "trading_size", Level: "5", Amber: "4"},
		{Measure: "trading_duration", Level: "8", Amber: "7"},
		{Measure: "holding_period", Level: "90", Amber: "60"},
		{Measure: "counterparty_share", Top: "10", Level: "10", Amber: "8"},
		{Measure: "product_share", Level: "90", Amber: "85"},
		{Measure: "liquid_buffer", Level: "10", Amber: "12"},
	},
	Facilities: bank.SampleFacilities,
}
