package board

import (
	"fmt"
	"slices"

	"github.com/shopspring/decimal"

	"github.com/rbialm/rbialm/internal/alco/disclosure"
	"github.com/rbialm/rbialm/internal/alco/stock"
	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/money"
	"github.com/rbialm/rbialm/internal/slotted"
)

// stocks is what the stock ratios and inter-bank liabilities need of the positions.
type stocks struct {
	book    *slotted.Book
	owed    *stock.Owed
	slr     *stock.ShortSLR
	sources *disclosure.Sources
}

func newStocks(b *slotted.Book) stocks {
	return stocks{b, stock.NewOwed(b), stock.NewShortSLR(b), disclosure.NewSources(b)}
}

func (s stocks) add(p *book.Position) {
	if s.book.Regime.StockApproach {
		s.owed.Add(p)
		s.slr.Add(p)
	} else if s.book.Regime.Disclosure != "" {
		s.sources.Add(p)
	}
}

func (s stocks) merge(other stocks) {
	s.owed.Merge(other.owed)
	s.slr.Merge(other.slr)
	s.sources.Merge(other.sources)
}

const lacksMeasure = "this regime has no such measure. Choose another"

func (r assessor) readRatio(l *Limit, held stocks) (read reading, lacks string) {
	var ratios []stock.Ratio
	var undated decimal.Decimal
	if r.Regime.StockApproach {
		ratios = stock.Ratios(r.Book, held.slr)
	} else if r.Regime.Disclosure != "" {
		ratios, undated = disclosure.Ratios(r.Book, held.sources)
	}
	i := slices.IndexFunc(ratios, func(ratio stock.Ratio) bool { return ratio.ID == l.Measure.ID })
	switch {
	case i < 0:
		return read, lacksMeasure
	case !stock.Whole(r.Book):
		return read, lacksSlotting
	case ratios[i].Lacks != "":
		return read, "Settings has no " + ratios[i].Lacks + ". Add what it lacks"
	case !ratios[i].Base.IsPositive():
		return read, "its base is nil or less. Check the book"
	}
	read = reading{amount: ratios[i].Part, base: ratios[i].Base}
	if l.Measure.ID != ShortDebentures {
		return read, ""
	}
	return read.orMore(l, undated, fmt.Sprintf("debentures of ₹%s crore fall due within a year and have no %s. Give it", money.Grouped(r.Crore(undated)), book.FieldStart))
}

func (r assessor) readInterBank(l *Limit, held stocks) (read reading, lacks string) {
	if !r.Regime.StockApproach {
		return read, lacksMeasure
	}
	if read.base = r.Settings.Amounts[book.KeyMarchNetWorth].Decimal(); !read.base.IsPositive() {
		return read, "Settings has no " + string(book.KeyMarchNetWorth) + " above nil. Add it"
	}
	sure, more, _ := held.owed.Rupees() // read has seen that the book has every rate
	read.amount = sure
	return read.orMore(l, more, stock.InDoubt(r.Book, more))
}

// orMore gives a reading only if a ceiling's verdict is the same with an amount that is in doubt, and without it.
func (read reading) orMore(l *Limit, more decimal.Decimal, doubt string) (reading, string) {
	allowed := read.base.Mul(l.Level).Shift(-2)
	if read.amount.GreaterThan(allowed) {
		return read, ""
	}
	if read.amount = read.amount.Add(more); read.amount.GreaterThan(allowed) {
		return read, doubt
	}
	return read, ""
}
