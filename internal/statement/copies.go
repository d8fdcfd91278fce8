package statement

import (
	"slices"

	"github.com/shopspring/decimal"

	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/form"
	"github.com/rbialm/rbialm/internal/money"
	"github.com/rbialm/rbialm/internal/slot"
)

// copyOf says what one copy of a form covers.
type copyOf struct {
	currency money.Currency // the copy's name
	country  book.Country
	covers   []money.Currency // nil for all
	// hidden marks a copy that RBI does not ask for, made because another form adds it in.
	hidden bool
}

func (r request) copiesOf(f *form.Form) []copyOf {
	alone := func(c money.Currency) copyOf { return copyOf{currency: c, covers: []money.Currency{c}} }
	switch f.Scope.Currencies {
	case form.RupeesOnly:
		return []copyOf{alone(money.INR)}
	case form.EachSignificant:
		copies := []copyOf{alone(money.INR)}
		significant, residual := r.Currencies.Split(f.Statement, f.Scope.Threshold)
		for _, currency := range significant {
			copies = append(copies, alone(currency))
		}
		if len(residual) > 0 {
			copies = append(copies, copyOf{currency: money.Other, covers: residual})
		}
		return copies
	case form.EachCountry:
		var copies []copyOf
		for _, country := range r.countries(f) {
			copies = append(copies, copyOf{currency: form.CopyName("", country.String()), country: country})
		}
		return copies
	case form.EachForeign:
		var copies []copyOf
		for _, currency := range slices.Concat(f.Scope.Majors, r.minorCurrencies(f)) {
			c := alone(currency)
			c.hidden = !slices.Contains(f.Scope.Majors, currency) && r.belowTurnover(f, currency)
			copies = append(copies, c)
		}
		return copies
	}
	return []copyOf{{currency: money.INR}}
}

// countries lists those that have a branch or, if the form shows them, a sponsored vehicle.
func (r request) countries(f *form.Form) []book.Country {
	all := slices.DeleteFunc(slices.Concat(r.Currencies.Countries, r.vehicleCountries(f)), func(c book.Country) bool { return c == 0 })
	slices.Sort(all)
	return slices.Compact(all)
}

func (r request) vehicleCountries(f *form.Form) (all []book.Country) {
	for _, account := range r.Tally.Accounts() {
		if f.Vehicles != nil && account.Tags&slot.Vehicle != 0 {
			all = append(all, account.Country)
		}
	}
	return all
}

// minorCurrencies lists the foreign currencies, besides the form's majors, that the book holds or trades much in.
func (r request) minorCurrencies(f *form.Form) []money.Currency {
	all := slices.Clone(r.Currencies.Foreign[f.Statement])
	for currency := range r.FX {
		if f.Scope.Threshold > 0 && r.FX[currency].Turnover.Valid && !r.belowTurnover(f, currency) {
			all = append(all, currency)
		}
	}
	slices.Sort(all)
	return slices.DeleteFunc(slices.Compact(all), func(c money.Currency) bool { return slices.Contains(f.Scope.Majors, c) })
}

// belowTurnover reports whether the book says that a currency does not exceed the form's share of turnover.
// Positions cannot tell, so without the figure every currency gets its copy.
func (r request) belowTurnover(f *form.Form, currency money.Currency) bool {
	turnover := r.FX[currency].Turnover
	return f.Scope.Threshold > 0 && turnover.Valid && turnover.Decimal.LessThanOrEqual(decimal.NewFromInt(f.Scope.Threshold))
}
