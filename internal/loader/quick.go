package loader

import (
	"github.com/rbialm/rbialm/engine/table"
	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/calendar"
	"github.com/rbialm/rbialm/internal/money"
	"github.com/rbialm/rbialm/internal/parse"
)

// Nearly every cell of a large book is bare digits, a serial or an ISO date. These take such a cell at once, and return false
// for any other, which the full rules in cells then read. They report nothing, and never differ from those rules.

// quickReader takes a cell that is not empty into its slot.
type quickReader func(c *cells, p *book.Position, s *fieldSlot, cell *table.Cell) bool

func quickReaderOf(f book.Field, into any, cache *memo[int]) quickReader {
	switch slot := into.(type) {
	case *calendar.Date:
		return func(c *cells, _ *book.Position, s *fieldSlot, cell *table.Cell) (ok bool) {
			if cell.Kind != table.Text {
				*slot, ok = c.quickSerial(s.column)
				return ok
			}
			*slot, ok = parse.ISO(cell.Text)
			return ok && *slot >= millennium && *slot < farPlaceholder
		}
	case *money.Rate:
		return func(c *cells, p *book.Position, s *fieldSlot, _ *table.Cell) (ok bool) {
			*slot, ok = c.quickRate(s.column, currencyOf(p, f))
			return ok
		}
	case *money.Amount:
		return func(c *cells, p *book.Position, s *fieldSlot, _ *table.Cell) (ok bool) {
			*slot, ok = c.quickAmount(s.column, currencyOf(p, f))
			return ok
		}
	case *money.Currency:
		return func(_ *cells, _ *book.Position, _ *fieldSlot, cell *table.Cell) bool {
			if cell.Text != string(money.INR) || cell.Kind != table.Text {
				return false
			}
			*slot = money.INR
			return true
		}
	case *string:
		if f != book.FieldRating && f != book.FieldCountry {
			return func(_ *cells, _ *book.Position, _ *fieldSlot, cell *table.Cell) bool {
				if cell.Kind >= table.Error || !parse.IsCode(cell.Text) {
					return false
				}
				*slot = cell.Text
				return true
			}
		}
	case *uint8:
		if cache != nil && f != book.FieldStatus && f != book.FieldSide {
			return func(_ *cells, _ *book.Position, _ *fieldSlot, cell *table.Cell) bool {
				value, ok := cache.get(cell.Text)
				*slot = uint8(value)
				return ok && value != unknownWord && cell.Kind < table.Error
			}
		}
	}
	return func(*cells, *book.Position, *fieldSlot, *table.Cell) bool { return false }
}

func (c *cells) quickNumber(cell *table.Cell, places int) (int64, bool) {
	if cell.Format != table.Plain || (cell.Kind != table.Number && (cell.Kind != table.Text || c.formats.markOpen || c.formats.mark != parse.Point)) {
		return 0, false
	}
	return parse.Bare(cell.Text, places)
}

func (c *cells) quickAmount(column int, currency money.Currency) (money.Amount, bool) {
	if column < 0 || column >= len(c.row.Cells) || (c.currencies[column] != "" && c.currencies[column] != currency) {
		return 0, false
	}
	cell := &c.row.Cells[column]
	if cell.Shown != 0 && cell.Shown != table.In(string(currency), 0) {
		return 0, false
	}
	paise, ok := c.quickNumber(cell, 2+int(c.units[column]))
	return money.Amount(paise), ok
}

func (c *cells) quickRate(column int, currency money.Currency) (money.Rate, bool) {
	n, ok := c.quickNumber(&c.row.Cells[column], money.RatePlaces)
	rate := money.Rate(n)
	if !ok || rate < money.Percent || rate > usuriousRate || c.formats.columns[column].fraction {
		return 0, false
	}
	c.seen.columns[column].noteRate(c.row.Number, rate, currency == money.INR)
	return rate, true
}

func (c *cells) quickSerial(column int) (calendar.Date, bool) {
	cell := &c.row.Cells[column]
	if cell.Kind != table.Number || cell.Format != table.Date {
		return 0, false
	}
	serial, whole := parse.Bare(cell.Text, 0)
	date, ok := calendar.FromSerial(int(serial), c.sheet.Dates1904)
	if ok = ok && whole && serial > 0 && date >= earliestDate && date < farPlaceholder; ok {
		c.seen.columns[column].noteStored(c.row.Number, date)
	}
	return date, ok
}
