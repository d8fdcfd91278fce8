package profile

import (
	"math"
	"slices"
	"strconv"

	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/calendar"
	"github.com/rbialm/rbialm/internal/money"
)

// Product is a line of business, which becomes one or more positions.
type Product struct {
	Head book.Head

	share    float64 // of the profile's size, in per cent
	rows     int     // its weight among the rows that are left once each product has one
	currency string
	provided float64        // the provision held, in per cent
	apart    bool           // it is not on the parent's balance sheet
	terms    []func(*draft) // each fills in some of a position's columns
}

// Line is a product that makes up a per cent of the institution's size.
func Line(head book.Head, share float64) Product { return Product{Head: head, share: share} }

// Scaled multiplies the products' shares.
func Scaled(factor float64, products []Product) []Product {
	products = slices.Clone(products)
	for i := range products {
		products[i].share *= factor
	}
	return products
}

func (p Product) with(term func(*draft)) Product {
	p.terms = append(slices.Clip(p.terms), term)
	return p
}

// Many spreads the product over rows.
func (p Product) Many(weight int) Product { p.rows = weight; return p }

// In books the product in a foreign currency.
func (p Product) In(currency string) Product { p.currency = currency; return p }

// NonPerforming gives the product an asset class, and a provision in per cent.
func (p Product) NonPerforming(class string, provided float64) Product {
	p.provided = provided
	return p.Set(book.FieldClass, class)
}

// Outside keeps the product off the parent's balance sheet: it is a subsidiary's, or collateral taken.
func (p Product) Outside() Product { p.apart = true; return p }

// Set fills in a column.
func (p Product) Set(field book.Field, text string) Product {
	return p.with(func(d *draft) { d.cells[field] = text })
}

// Rated sets the rating.
func (p Product) Rated(rating string) Product { return p.Set(book.FieldRating, rating) }

// Repaid sets the kind of repayment.
func (p Product) Repaid(kind string) Product { return p.Set(book.FieldRepayment, kind) }

// Held sets the portfolio.
func (p Product) Held(portfolio string) Product { return p.Set(book.FieldPortfolio, portfolio) }

// Due draws the maturity from a range of tenors, with more weight on the near end, as in a book that has aged.
func (p Product) Due(first, last string) Product {
	from, to := calendar.MustTenor(first).After(AsOf), calendar.MustTenor(last).After(AsOf)
	return p.with(func(d *draft) {
		d.maturity = from.AddDays(int(float64(to-from) * math.Pow(d.Float64(), 1.3)))
		d.cells[book.FieldMaturity] = d.maturity.String()
	})
}

// On sets a date that far from the reporting date; a leading minus looks back.
func (p Product) On(field book.Field, tenor string) Product {
	if tenor[0] == '-' {
		return p.Set(field, AsOf.AddDays(-calendar.MustTenor(tenor[1:]).Days).String())
	}
	return p.Set(field, calendar.MustTenor(tenor).After(AsOf).String())
}

// Floats draws the next reset from within a tenor.
func (p Product) Floats(within string) Product {
	last := calendar.MustTenor(within).After(AsOf)
	return p.with(func(d *draft) {
		d.cells[book.FieldRepricing] = d.day(AsOf.AddDays(1), calendar.Earliest(last, d.maturity)).String()
	})
}

// Pays draws the rate from a range, and sets the payments a year.
func (p Product) Pays(least, most float64, frequency int) Product {
	return p.draws(book.FieldRate, least, most).Set(book.FieldFrequency, strconv.Itoa(frequency))
}

// Yields draws the yield from a range.
func (p Product) Yields(least, most float64) Product { return p.draws(book.FieldYield, least, most) }

func (p Product) draws(field book.Field, least, most float64) Product {
	return p.with(func(d *draft) { d.cells[field] = strconv.FormatFloat(d.between(least, most), 'f', 2, 64) })
}

// InArrears makes shares of the amount overdue, as principal and as interest on top of it.
func (p Product) InArrears(principal, interest float64, days int) Product {
	return p.Times(book.FieldOverduePrincipal, principal).Set(book.FieldDaysPastDue, strconv.Itoa(days)).with(func(d *draft) {
		d.overdueInterest = money.Amount(math.Round(float64(d.amount) * interest))
		d.cells[book.FieldOverdueInterest] = plain(d.overdueInterest)
	})
}

// Times sets an amount column to a multiple of the position's amount.
func (p Product) Times(field book.Field, factor float64) Product {
	return p.with(func(d *draft) { d.cells[field] = plain(money.Amount(math.Round(float64(d.amount) * factor))) })
}
