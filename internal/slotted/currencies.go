package slotted

import (
	"slices"

	"github.com/shopspring/decimal"

	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/form"
	"github.com/rbialm/rbialm/internal/money"
	"github.com/rbialm/rbialm/internal/slot"
)

// Currencies says what the parent holds in each currency.
type Currencies struct {
	// Foreign lists, for each statement, the currencies in which the parent has anything to show. For liquidity, that is in India.
	Foreign [book.Both][]money.Currency
	// ForeignInIndia says that the parent's operations in India have a foreign currency.
	ForeignInIndia bool
	// Countries lists those of the overseas branches.
	Countries []book.Country
	// HeadOffice is left out of the sums below, as a bank cannot owe itself.
	HeadOffice HeadOffice
	// balance has each currency's liabilities and assets, net of provisions, in rupees.
	balance map[money.Currency][2]decimal.Decimal
	// Total is the same for all currencies together.
	Total [2]decimal.Decimal
	// Convertible says that the book has an exchange rate for them all.
	Convertible bool
}

func (b *Book) sizeCurrencies() Currencies {
	c := Currencies{balance: map[money.Currency][2]decimal.Decimal{}, Convertible: true, HeadOffice: b.findHeadOffice()}
	note := func(s book.Statement, currency money.Currency, country book.Country) decimal.Decimal {
		if currency != money.INR && (country == 0 || s == book.RateRisk) && !slices.Contains(c.Foreign[s], currency) {
			c.Foreign[s] = append(c.Foreign[s], currency)
		}
		if country != 0 && !slices.Contains(c.Countries, country) {
			c.Countries = append(c.Countries, country)
		}
		c.ForeignInIndia = c.ForeignInIndia || (currency != money.INR && country == 0)
		rate, known := b.Plan.Rupees(currency)
		c.Convertible = c.Convertible && known
		return rate
	}
	for _, lane := range b.Tally.Lanes() {
		if lane.Tags&slot.Subsidiary == 0 && !lane.Empty() {
			note(lane.Statement, lane.Currency, lane.Country)
		}
	}
	s := b.Basis()
	for _, account := range b.Tally.Accounts() {
		if account.Tags&slot.Subsidiary != 0 || !account.OnBalanceSheet() {
			continue
		}
		rupees := account.Net(s).Mul(note(s, account.Currency, account.Country))
		if c.HeadOffice.Has(account.Currency, account.Line) {
			continue
		}
		sides := c.balance[account.Currency]
		sides[account.Side] = sides[account.Side].Add(rupees)
		c.balance[account.Currency] = sides
		c.Total[account.Side] = c.Total[account.Side].Add(rupees)
	}
	for s := range c.Foreign {
		slices.Sort(c.Foreign[s])
	}
	slices.Sort(c.Countries)
	return c
}

// Split divides a statement's foreign currencies into those with at least threshold per cent of the balance
// sheet's assets or of its liabilities, and the rest.
func (c *Currencies) Split(s book.Statement, threshold int64) (significant, residual []money.Currency) {
	for _, currency := range c.Foreign[s] {
		reaches := func(side slot.Side) bool {
			held := c.balance[currency][side]
			return held.IsPositive() && held.Shift(2).GreaterThanOrEqual(c.Total[side].Mul(decimal.NewFromInt(threshold)))
		}
		if reaches(slot.In) || reaches(slot.Out) {
			significant = append(significant, currency)
		} else {
			residual = append(residual, currency)
		}
	}
	return significant, residual
}

// CurveStandIns maps each residual currency that used a curve to the largest of them (Commercial Banks ALM Directions, paragraph 273).
func (b *Book) CurveStandIns() map[money.Currency]money.Currency {
	i := slices.IndexFunc(b.Forms, func(f *form.Form) bool { return f.Durations && f.Scope.Currencies == form.EachSignificant })
	if i < 0 {
		return nil
	}
	_, residual := b.Currencies.Split(book.RateRisk, b.Forms[i].Scope.Threshold)
	size := func(c money.Currency) decimal.Decimal {
		return decimal.Max(b.Currencies.balance[c][slot.In], b.Currencies.balance[c][slot.Out])
	}
	slices.SortStableFunc(residual, func(a, b money.Currency) int { return size(b).Cmp(size(a)) })
	standIns := map[money.Currency]money.Currency{}
	for _, currency := range residual {
		if currency != residual[0] && b.Tally.CurveUsers[currency] {
			standIns[currency] = residual[0]
		}
	}
	return standIns
}
