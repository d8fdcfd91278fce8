package engine

import (
	"slices"

	"github.com/shopspring/decimal"

	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/form"
	"github.com/rbialm/rbialm/internal/money"
	"github.com/rbialm/rbialm/internal/slot"
)

var hundred = decimal.NewFromInt(100)

// currencies says what the parent holds in each currency.
type currencies struct {
	// foreign lists, for each statement, the currencies in which the parent has anything to show.
	foreign [book.Both][]money.Currency
	// balance has each currency's liabilities and assets, net of provisions, in rupees.
	balance map[money.Currency][2]decimal.Decimal
	total   [2]decimal.Decimal
	// convertible says that the book has an exchange rate for them all.
	convertible bool
}

// basis is the statement whose view of the book gives its totals. The two differ only by Buckets rows for one alone.
func (r *run) basis() book.Statement {
	if r.slotted(book.RateRisk) {
		return book.RateRisk
	}
	return book.Liquidity
}

func (r *run) sizeCurrencies() currencies {
	c := currencies{balance: map[money.Currency][2]decimal.Decimal{}, convertible: true}
	note := func(s book.Statement, currency money.Currency) decimal.Decimal {
		if currency != money.INR && !slices.Contains(c.foreign[s], currency) {
			c.foreign[s] = append(c.foreign[s], currency)
		}
		rate, known := r.plan.Rupees(currency)
		c.convertible = c.convertible && known
		return rate
	}
	for _, lane := range r.tally.Lanes() {
		if lane.Tags&slot.Subsidiary == 0 && !lane.Empty() {
			note(lane.Statement, lane.Currency)
		}
	}
	s := r.basis()
	for _, account := range r.tally.Accounts() {
		if account.Tags&slot.Subsidiary != 0 || !account.OnBalanceSheet() {
			continue
		}
		rupees := account.Net(s).Mul(note(s, account.Currency))
		sides := c.balance[account.Currency]
		sides[account.Side] = sides[account.Side].Add(rupees)
		c.balance[account.Currency] = sides
		c.total[account.Side] = c.total[account.Side].Add(rupees)
	}
	for s := range c.foreign {
		slices.Sort(c.foreign[s])
	}
	return c
}

// split divides a statement's foreign currencies into those with at least threshold per cent of the balance
// sheet's assets or of its liabilities, and the rest.
func (c *currencies) split(s book.Statement, threshold int64) (significant, residual []money.Currency) {
	for _, currency := range c.foreign[s] {
		reaches := func(side slot.Side) bool {
			held := c.balance[currency][side]
			return held.IsPositive() && held.Mul(hundred).GreaterThanOrEqual(c.total[side].Mul(decimal.NewFromInt(threshold)))
		}
		if reaches(slot.In) || reaches(slot.Out) {
			significant = append(significant, currency)
		} else {
			residual = append(residual, currency)
		}
	}
	return significant, residual
}

// curveStandIns maps each residual currency that used a curve to the largest of them (2010 circular, Annex, 4.2.4).
func (r *run) curveStandIns() map[money.Currency]money.Currency {
	i := slices.IndexFunc(r.forms, func(f *form.Form) bool { return f.Durations && f.Scope.Currencies == form.EachSignificant })
	if i < 0 {
		return nil
	}
	_, residual := r.currencies.split(book.RateRisk, r.forms[i].Scope.Threshold)
	size := func(c money.Currency) decimal.Decimal {
		return decimal.Max(r.currencies.balance[c][slot.In], r.currencies.balance[c][slot.Out])
	}
	slices.SortStableFunc(residual, func(a, b money.Currency) int { return size(b).Cmp(size(a)) })
	standIns := map[money.Currency]money.Currency{}
	for _, currency := range residual {
		if currency != residual[0] && r.tally.CurveUsers[currency] {
			standIns[currency] = residual[0]
		}
	}
	return standIns
}

// copyOf says what one copy of a form covers.
type copyOf struct {
	currency money.Currency   // as the form is headed
	covers   []money.Currency // nil for all
	// hidden marks a copy that RBI does not ask for, made because another form adds it in.
	hidden bool
}

func (r *run) copiesOf(f *form.Form) []copyOf {
	alone := func(c money.Currency) copyOf { return copyOf{currency: c, covers: []money.Currency{c}} }
	switch f.Scope.Currencies {
	case form.RupeesOnly:
		return []copyOf{alone(money.INR)}
	case form.EachSignificant:
		copies := []copyOf{alone(money.INR)}
		significant, residual := r.currencies.split(f.Statement, f.Scope.Threshold)
		for _, currency := range significant {
			copies = append(copies, alone(currency))
		}
		if len(residual) > 0 {
			copies = append(copies, copyOf{currency: money.Other, covers: residual})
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

// minorCurrencies lists the foreign currencies, besides the form's majors, that the book holds or trades much in.
func (r *run) minorCurrencies(f *form.Form) []money.Currency {
	all := slices.Clone(r.currencies.foreign[f.Statement])
	for currency := range r.book.FX {
		if f.Scope.Threshold > 0 && r.book.FX[currency].Turnover.Valid && !r.belowTurnover(f, currency) {
			all = append(all, currency)
		}
	}
	slices.Sort(all)
	return slices.DeleteFunc(slices.Compact(all), func(c money.Currency) bool { return slices.Contains(f.Scope.Majors, c) })
}

// belowTurnover reports whether the book says that a currency does not exceed the form's share of turnover.
// Positions cannot tell, so without the figure every currency gets its copy.
func (r *run) belowTurnover(f *form.Form, currency money.Currency) bool {
	turnover := r.book.FX[currency].Turnover
	return f.Scope.Threshold > 0 && turnover.Valid && turnover.Decimal.LessThanOrEqual(decimal.NewFromInt(f.Scope.Threshold))
}
