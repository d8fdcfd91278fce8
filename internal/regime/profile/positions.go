package profile

import (
	"cmp"
	"fmt"
	"iter"
	"math"
	"math/rand/v2"

	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/calendar"
	"github.com/rbialm/rbialm/internal/money"
)

// draft is the position being made.
type draft struct {
	*rand.Rand
	cells           [book.FieldCount]string
	amount          money.Amount
	maturity        calendar.Date
	overdueInterest money.Amount
}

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

// Part gives a per cent of the institution's size, in whole rupees.
func (p *Profile) Part(percent float64) money.Amount {
	return money.Amount(math.Round(p.Crore*1e5*percent)) * 100
}

// Positions deals the rows out among the products. The last row is whatever makes the book balance.
func (p *Profile) Positions(rows int, seed uint64) iter.Seq[[]string] {
	return func(yield func([]string) bool) {
		products := p.Products[:min(len(p.Products), rows-1)]
		weight := 0
		for _, product := range products {
			weight += product.rows
		}
		spare := money.Amount(rows - 1 - len(products)).Divide(int64(max(weight, 1)))
		d := &draft{Rand: rand.New(rand.NewPCG(seed, 0))}
		serial, surplus := 0, 0.0 // assets less liabilities, in paise
		emit := func(product Product, amount money.Amount) bool {
			serial++
			surplus += d.make(serial, product, amount)
			return yield(d.cells[:])
		}
		for _, product := range products {
			left := money.Amount(float64(p.Part(product.share)) / RupeesPer[cmp.Or(product.currency, "INR")])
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
			emit(Line(book.Reserves, 0), money.Amount(math.Round(surplus)))
		} else {
			emit(Line(book.Cash, 0), money.Amount(math.Round(-surplus)))
		}
	}
}

// make drafts a position, and returns what it adds to the parent's assets less liabilities, in paise.
func (d *draft) make(serial int, p Product, amount money.Amount) float64 {
	currency := cmp.Or(p.currency, "INR")
	d.amount, d.maturity, d.overdueInterest = amount, 0, 0
	d.cells = [book.FieldCount]string{
		book.FieldID: fmt.Sprintf("P%07d", serial), book.FieldHead: p.Head.String(), book.FieldCurrency: currency, book.FieldAmount: plain(amount),
	}
	for _, term := range p.terms {
		term(d)
	}
	provision := money.Amount(float64(amount) * p.provided / 100)
	if provision != 0 {
		d.cells[book.FieldProvision] = plain(provision)
	}
	rupees := float64(amount+d.overdueInterest-provision) * RupeesPer[currency]
	switch {
	case p.apart || !p.Head.OnBalanceSheet():
		return 0
	case p.Head.Nature() == book.Liability:
		return -rupees
	}
	return rupees
}
