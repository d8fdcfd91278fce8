// Package aifi is the regime of All India Financial Institutions.
package aifi

import (
	"slices"

	"github.com/rbialm/rbialm/internal/calendar"
	"github.com/rbialm/rbialm/internal/form"
	"github.com/rbialm/rbialm/internal/regime"
)

// ID names the regime in settings.
const ID = "aifi"

const (
	holder      = "Name of the AIFI"
	timeBuckets = "Items / Time buckets"
	itemWise    = "Item-wise details may be furnished under each category in the respective time-buckets."
)

// filing has no days: the Supervisory Returns Directions allow 21 for the quarterly returns that they list, and list neither statement.
var filing = form.Filing{Source: "AIFI Directions, paragraph 54. The AIFI Supervisory Returns Directions, 2026, allow 21 days for other quarterly returns, and do not list these"}

// beyond28Days adds the buckets that both ladders have (paragraphs 30 and 44).
func beyond28Days(l calendar.Ladder) calendar.Ladder {
	return l.
		Then("3m", "29 days to 3 months").
		Then("6m", "Over 3 to 6 months").
		Then("1y", "Over 6 months to 1 year").
		Then("3y", "Over 1 year to 3 years").
		Then("5y", "Over 3 to 5 years").
		Then("7y", "Over 5 to 7 years").
		Then("10y", "Over 7 to 10 years").
		Then("over", "Over 10 years")
}

var (
	liquidityLadder = beyond28Days(calendar.Ladder{}.Then("14d", "1 to 14 days").Then("28d", "15 to 28 days"))
	rateLadder      = beyond28Days(calendar.Ladder{}.Then("28d", "1 to 28 days")).
			WithMidpoints("14d", "2m", "4m15d", "9m", "2y", "4y", "6y", "8.5y", "20y")
)

// New builds the regime.
func New(o form.Options) *regime.Regime {
	forms := slices.Concat(liquidityForms(o), rateForms(o), durationGap.Forms(o),
		[]*form.Form{regime.MaturityPattern(o, liquidityLadder, holder, "that of the commercial banks' notes to accounts, in the buckets of the AIFI Directions, paragraph 30")})
	r := &regime.Regime{
		ID: ID, Name: "All India Financial Institution", Rules: &rules,
		Texts: []string{"Paragraphs and Annexes I to IV: Reserve Bank of India (All India Financial Institutions – Asset Liability Management) Directions, 2025, of 28 November 2025."},
		Forms: regime.Reword(forms, wordings, regime.UsualWordings), Sample: &sample,
	}
	r.KeyFigures = r.UsualKeyFigures()
	return r
}
