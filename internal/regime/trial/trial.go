// Package trial is a made-up regime that shares no ladder, form, row or setting with a real one. Only the tests of
// package catalog list it, to show that a regime needs nothing outside its folder. It is also the shortest example of one.
package trial

import (
	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/calendar"
	"github.com/rbialm/rbialm/internal/form"
	"github.com/rbialm/rbialm/internal/regime"
	"github.com/rbialm/rbialm/internal/regime/profile"
	"github.com/rbialm/rbialm/internal/slot"
)

// ID names the regime in settings.
const ID = "trial"

var floatBucket = book.Setting{
	Key: "float_bucket", Kind: book.ChoiceSetting, Default: "10d", Choices: []string{"10d", "45d"}, Help: "The liquidity bucket of cash.",
}

// Settings are the regime's own.
var Settings = []book.Setting{floatBucket}

var (
	liquidityLadder = calendar.Ladder{}.
			Then("10d", "1 to 10 days").
			Then("45d", "11 to 45 days").
			Then("4m", "Over 45 days and upto 4 months").
			Then("1y", "Over 4 months and upto 1 year").
			Then("4y", "Over 1 year and upto 4 years").
			Then("over", "Over 4 years")
	rateLadder = calendar.Ladder{}.
			Then("4m", "Upto 4 months").
			Then("1y", "Over 4 months and upto 1 year").
			Then("4y", "Over 1 year and upto 4 years").
			Then("over", "Over 4 years").
			WithMidpoints("2m", "8m", "30m", "8y")
)

var source = slot.Source{"Trial, 1", "Trial, 2"}

func balance(head book.Head, liquidity slot.Treatment) slot.Rule {
	return slot.Rule{Head: head, Liquidity: liquidity, Rate: slot.NonSensitive(), Source: source}
}

func contract(head book.Head, kind slot.Kind) slot.Rule {
	return slot.Rule{Head: head, Kind: kind, Liquidity: slot.ByMaturity(), Rate: slot.ByRepricing(), Source: source}
}

var rules = slot.Rules{
	Ladders: [...]calendar.Ladder{book.Liquidity: liquidityLadder, book.RateRisk: rateLadder},
	Overdue: []slot.OverdueBand{{Months: 1, Bucket: "4m"}},
	Heads: []slot.Rule{
		balance(book.EquityCapital, slot.Always("over")),
		balance(book.Reserves, slot.Always("over")),
		contract(book.TermDeposits, slot.Deposit),
		contract(book.TermBorrowings, slot.Loan),
		balance(book.Cash, slot.AsChosen(&floatBucket)),
		contract(book.SLRSecurities, slot.Security),
		contract(book.TermLoans, slot.Loan),
		balance(book.FixedAssets, slot.Always("over")),
	},
}

var sample = profile.Profile{
	Name: "Sample Thrift Society Ltd (fictitious)", Crore: 400,
	Amounts: map[book.Key]float64{book.KeyNetWorth: 12},
	Words:   map[book.Key]string{floatBucket.Key: floatBucket.Default},
	Products: []profile.Product{
		profile.Line(book.TermDeposits, 60).Due("2d", "5y").Pays(6, 7.5, 4).Many(50),
		profile.Line(book.TermLoans, 65).Due("3m", "6y").Pays(10, 13, 12).Repaid("annuity").Many(40),
		profile.Line(book.TermBorrowings, 25).Due("2m", "3y").Pays(7, 8, 4).Many(5),
		profile.Line(book.SLRSecurities, 25).Due("2d", "8y").Pays(6, 7, 2).Held("afs").Many(5),
		profile.Line(book.EquityCapital, 8),
		profile.Line(book.Cash, 5),
		profile.Line(book.FixedAssets, 2),
	},
	Scenarios: [][]string{{"Steeper curve", "-100", "up to 1y"}, {"Steeper curve", "100", "over 4y"}},
	Limits:    []profile.Limit{{Measure: "cumulative_mismatch", Bucket: "4m", Level: "40", Amber: "30"}},
}

var wordings = regime.Wordings{"t_members": {"Thrift deposits"}}

// New builds the regime.
func New(o form.Options) *regime.Regime {
	r := &regime.Regime{ID: ID, Name: "Trial society", Texts: []string{"Trial: no text."}, Rules: &rules, Sample: &sample, Forms: regime.Reword(forms(o), wordings)}
	r.KeyFigures = append(r.UsualKeyFigures(), regime.KeyFigure{ID: "cover", Label: "Cover", Form: "t-cover", Row: "t_cover", Column: "weighted"})
	return r
}
