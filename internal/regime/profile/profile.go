// Package profile is how a regime describes its sample: a fictitious institution and its lines of business.
// Package sample makes a book of it.
package profile

import (
	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/calendar"
)

// AsOf is every sample's reporting date.
var AsOf = calendar.MustParse("2026-09-30")

// RupeesPer has made-up exchange rates.
var RupeesPer = map[string]float64{"INR": 1, "USD": 88.75, "GBP": 119.40, "EUR": 104.20, "JPY": 0.5985, "CHF": 111.30}

// Example stands in for an approval reference.
const Example = "Example only"

// Profile is one kind of institution.
type Profile struct {
	Name  string
	Crore float64 // about the size of its balance sheet
	// Products starts with the main ones, which a small book keeps. Reserves are what is left over.
	Products []Product
	// Amounts, in per cent of Crore, and Words are its settings.
	Amounts map[book.Key]float64
	Words   map[book.Key]string
	// Behaviour has rows of head, statement, bucket, percent and approval.
	Behaviour  [][]string
	Limits     []Limit
	Facilities []Facility
	// Plan is its new business, if its regime has a dynamic statement.
	Plan []Planned
	// Scenarios, if set, are rows of scenario, shock and bucket for a rate ladder that the usual examples do not fit.
	Scenarios [][]string
}

// Limit is a row of the Limits table. Its levels suit the sample, and are no advice.
type Limit struct{ Measure, Bucket, Base, Level, Amber, Shock, Top string }

// Planned is new business in each period of the dynamic statement.
type Planned struct {
	Head book.Head
	// Monthly is a month's amount, in per cent of the profile's size.
	Monthly                            float64
	Tenure, Rate, Repayment, Frequency string
}

// Facility is a source of contingency funding, besides those that any institution has.
type Facility struct {
	Name          string
	Percent       float64 // of the profile's size
	Days, Haircut string
}
