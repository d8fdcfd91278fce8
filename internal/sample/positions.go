package sample

import (
	"cmp"
	"fmt"
	"iter"
	"math"
	"math/rand/v2"
	"strconv"

	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/calendar"
	"github.com/rbialm/rbialm/internal/money"
)

// product is a line of business, which becomes one or more positions.
type product struct {
	head     book.Head
	share    float64 // of the profile's size, in per cent
	rows     int     // its weight among the rows that are left once each product has one
	currency string
	provided float64 // the provision held, in per cent
	apart    bool    // it is not on the parent's balance sheet
	terms    []term
}

// term fills in some of a position's columns.
type term func(*draft)

// draft is the position being made.
type draft struct {
	*rand.Rand
	cells    [book.FieldCount]string
	amount   money.Amount
	maturity calendar.Date
}

func line(head book.Head, share float64, terms ...term) product {
	return product{head: head, share: share, terms: terms}
}

// many spreads the product over rows.
func (p product) many(weight int) product { p.rows = weight; return p }

func (p product) in(currency string) product { p.currency = currency; return p }

// bad makes the product non-performing.
func (p product) bad(class string, provided float64) product {
	p.provided, p.terms = provided, append(p.terms, set(book.FieldClass, class))
	return p
}

// outside keeps the product off the parent's balance sheet: it is a subsidiary's, or collateral taken.
func (p product) outside() product { p.apart = true; return p }

func set(field book.Field, text string) term { return func(d *draft) { d.cells[field] = text } }

func (d *draft) between(least, most float64) float64 { return least + d.Float64()*(most-least) }

func (d *draft) day(first, last calendar.Date) calendar.Date {
	return first.AddDays(d.IntN(int(last-first) + 1))
}

func plain(a money.Amount) string {
	sign := ""
	if a < 0 {
		sign, a = "-", -a
	}
	return fmt.Sprintf("%s%d.%02d", sign, a/100, a%100)
}

// due draws the maturity from a range of tenors, with more weight on the near end, as in a book that has aged.
func due(first, last string) term {
	from, to := calendar.MustTenor(first).After(asOf), calendar.MustTenor(last).After(asOf)
	return func(d *draft) {
		d.maturity = from.AddDays(int(float64(to-from) * math.Pow(d.Float64(), 1.3)))
		d.cells[book.FieldMaturity] = d.maturity.String()
	}
}

// on sets a date that far from the reporting date; a leading minus looks back.
func on(field book.Field, tenor string) term {
	if tenor[0] == '-' {
		return set(field, asOf.AddDays(-calendar.MustTenor(tenor[1:]).Days).String())
	}
	return set(field, calendar.MustTenor(tenor).After(asOf).String())
}

// floats draws the next reset from within a tenor.
func floats(within string) term {
	last := calendar.MustTenor(within).After(asOf)
	return func(d *draft) {
		d.cells[book.FieldRepricing] = d.day(asOf.AddDays(1), calendar.Earliest(last, d.maturity)).String()
	}
}

// pays draws the rate from a range, and sets the payments a year.
func pays(least, most float64, frequency int) term {
	times := strconv.Itoa(frequency)
	return func(d *draft) {
		d.cells[book.FieldRate] = strconv.FormatFloat(d.between(least, most), 'f', 2, 64)
		d.cells[book.FieldFrequency] = times
	}
}

func yields(least, most float64) term {
	return func(d *draft) { d.cells[book.FieldYield] = strconv.FormatFloat(d.between(least, most), 'f', 2, 64) }
}

func rated(rating string) term { return set(book.FieldRating, rating) }

func repaid(kind string) term { return set(book.FieldRepayment, kind) }

// times sets an amount column to a multiple of the position's amount.
func times(field book.Field, factor float64) term {
	return func(d *draft) { d.cells[field] = plain(money.Amount(math.Round(float64(d.amount) * factor))) }
}

// part gives a per cent of the institution's size, in whole rupees.
func (p *profile) part(percent float64) money.Amount {
	return money.Amount(math.Round(p.crore*1e5*percent)) * 100
}

// positions deals the rows out among the products. The last row is whatever makes the book balance.
func (p *profile) positions(rows int, seed uint64) iter.Seq[[]string] {
	return func(yield func([]string) bool) {
		products := p.products[:min(len(p.products), rows-1)]
		weight := 0
		for _, product := range products {
			weight += product.rows
		}
		spare := money.Amount(rows - 1 - len(products)).Divide(int64(max(weight, 1)))
		d := &draft{Rand: rand.New(rand.NewPCG(seed, 0))}
		serial, surplus := 0, 0.0 // assets less liabilities, in paise
		emit := func(product product, amount money.Amount) bool {
			serial++
			surplus += d.make(serial, product, amount)
			return yield(d.cells[:])
		}
		for _, product := range products {
			left := money.Amount(float64(p.part(product.share)) / rupeesPer[cmp.Or(product.currency, "INR")])
			for count := 1 + spare.Take(int64(product.rows)); count > 0; count-- {
				amount := left
				if count > 1 {
					amount = money.Amount(float64(left/count) * d.between(0.4, 1.6))
				}
				if left -= amount; !emit(product, amount) {
					return
				}
			}
		}
		if surplus >= 0 {
			emit(line(book.Reserves, 0), money.Amount(math.Round(surplus)))
		} else {
			emit(line(book.Cash, 0), money.Amount(math.Round(-surplus)))
		}
	}
}

// make drafts a position, and returns what it adds to the parent's assets less liabilities, in paise.
func (d *draft) make(serial int, p product, amount money.Amount) float64 {
	currency := cmp.Or(p.currency, "INR")
	d.amount, d.maturity = amount, 0
	d.cells = [book.FieldCount]string{
		book.FieldID: fmt.Sprintf("P%07d", serial), book.FieldHead: p.head.String(), book.FieldCurrency: currency, book.FieldAmount: plain(amount),
	}
	for _, term := range p.terms {
		term(d)
	}
	provision := money.Amount(float64(amount) * p.provided / 100)
	if provision != 0 {
		d.cells[book.FieldProvision] = plain(provision)
	}
	rupees := float64(amount-provision) * rupeesPer[currency]
	switch {
	case p.apart || !p.head.OnBalanceSheet():
		return 0
	case p.head.Nature() == book.Liability:
		return -rupees
	}
	return rupees
}
