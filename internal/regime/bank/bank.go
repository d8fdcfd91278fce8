// Package bank is the regime of commercial banks. It exports the parts that payments banks share.
package bank

import (
	"slices"

	"github.com/rbialm/rbialm/internal/calendar"
	"github.com/rbialm/rbialm/internal/form"
	"github.com/rbialm/rbialm/internal/regime"
)

// ID names the regime in settings.
const ID = "bank"

// Texts are what the rules and forms cite.
var Texts = []string{
	"Annexes II to VI: RBI's Asset Liability Management Directions for banks (Liquidity Return, Interest Rate Sensitivity Statement and their slotting guidance), in the wording for payments banks.",
	"Appendices I, II and IIA, and the 2010 circular: Guidelines on Banks' Asset Liability Management Framework – Interest Rate Risk, RBI/2010-11/263, 4 November 2010.",
}

// LiquidityLadder is the buckets of Annex II.
var LiquidityLadder = calendar.Ladder{}.
	Then("1d", "Day 1").
	Then("7d", "2-7 Days").
	Then("14d", "8-14 Days").
	Then("30d", "15-30 Days").
	Then("2m", "31 Days & upto 2 months").
	Then("3m", "More than 2 months and upto 3 months").
	Then("6m", "Over 3 Months and upto 6 months").
	Then("1y", "Over 6 Months and upto 1 year").
	Then("3y", "Over 1 Year and upto 3 years").
	Then("5y", "Over 3 Years and upto 5 years").
	Then("7y", "Over 5 years and upto 7 years").
	Then("10y", "Over 7 years and upto 10 years").
	Then("15y", "Over 10 years and upto 15 years").
	Then("over", "Over 15 years")

// RateLadder is the buckets of the 2010 circular's Annex, paragraph 4.2.2.
var RateLadder = calendar.Ladder{}.
	Then("28d", "1 to 28 days").
	Then("3m", "29 days to 3 months").
	Then("6m", "Over 3 months and upto 6 months").
	Then("1y", "Over 6 months and upto 1 year").
	Then("3y", "Over 1 year and upto 3 years").
	Then("5y", "Over 3 years and upto 5 years").
	Then("7y", "Over 5 years and upto 7 years").
	Then("10y", "Over 7 years and upto 10 years").
	Then("15y", "Over 10 years and upto 15 years").
	Then("over", "Over 15 years").
	WithMidpoints("14d", "2m", "4m15d", "9m", "2y", "4y", "6y", "8.5y", "12.5y", "20y")

// New builds the regime.
func New(o form.Options) *regime.Regime {
	liquidity := Liquidity{Outflows: outflows, Inflows: inflows, GroupOutflows: outflows, Source: "Annex II (rows reconstructed)"}
	forms := slices.Concat(liquidity.Forms(o), RateForms(o, durationGap, nil, "Annex III, A, with the rows of Appendix II"))
	r := &regime.Regime{
		ID: ID, Name: "Commercial bank", Texts: Texts, Rules: &Rules, OutlierTest: true,
		Forms: regime.Reword(forms, Wordings, regime.UsualWordings), Sample: &sample,
	}
	r.Editions = []*form.Form{Gap1999(r.FormFor(form.MainGap))}
	r.KeyFigures = r.UsualKeyFigures()
	return r
}
