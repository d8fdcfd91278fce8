package loader

import (
	"cmp"
	"slices"
	"strings"

	"github.com/rbialm/rbialm/engine/table"
	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/calendar"
	"github.com/rbialm/rbialm/internal/money"
	"github.com/rbialm/rbialm/internal/parse"
)

// fieldSlot leads from a column to its field of a position.
type fieldSlot struct {
	field  book.Field
	column int
	into   any
	given  book.FieldSet // the field alone
	cache  *memo[int]    // or nil
	quick  quickReader
}

func slotOf(p *book.Position, f book.Field, column int, cache *memo[int]) fieldSlot {
	return fieldSlot{f, column, p.Pointer(f), book.Fields(f), cache, quickReaderOf(f, p.Pointer(f), cache)}
}

// readSlots reads the cells that the row has. The quick ways come first, and call little.
func (c *cells) readSlots(p *book.Position, slots []fieldSlot) {
	for i := range slots {
		s := &slots[i]
		if uint(s.column) >= uint(len(c.row.Cells)) || c.row.Cells[s.column].Kind == table.Empty {
			continue
		}
		if cell := &c.row.Cells[s.column]; s.quick(c, p, s, cell) || c.readField(p, s) {
			p.Given = p.Given.With(s.given)
		}
	}
}

// readField reads a cell into the field's slot by the full rules, and reports whether it gave a value.
func (c *cells) readField(p *book.Position, s *fieldSlot) (ok bool) {
	f, column, cache := s.field, s.column, s.cache
	switch slot := s.into.(type) {
	case *string:
		if text, given := c.value(column); given {
			if *slot, ok = text, true; f == book.FieldRating {
				*slot = strings.ToUpper(text)
			} else if f == book.FieldCountry {
				*slot, ok = c.country(p, column)
			}
		}
	case *money.Currency:
		var currency money.Currency
		currency, ok = c.currency(column)
		*slot = cmp.Or(currency, *slot)
	case *money.Rate:
		*slot, ok = c.rate(column, currencyOf(p, f))
	case *calendar.Date:
		if f == book.FieldMaturity && isPerpetual(c.peek(column)) {
			*slot, p.Perpetual, ok = 0, true, true
		} else {
			*slot, ok = c.readDate(p.Head, f, column)
		}
	case *money.Amount:
		*slot, _, ok = c.amount(column, currencyOf(p, f))
	case *float64:
		*slot, ok = c.float(column)
	case *book.Period:
		if *slot, ok = c.period(column); !ok {
			*slot = book.Period{}
		}
	case *int:
		if f == book.FieldFrequency || f == book.FieldInterestFrequency {
			*slot, ok = c.frequency(column, cache)
		} else {
			*slot, ok = c.count(column)
		}
	case *uint8:
		var value int
		if f == book.FieldStatus {
			value, ok = c.status(column, cache)
		} else {
			value, ok = c.word(column, fieldSpecs[f].words, cache)
		}
		*slot, ok = uint8(value), ok && (f != book.FieldSide || book.Side(value) != book.NoSide)
	case *bool:
		var value int
		value, ok = c.word(column, fieldSpecs[f].words, cache)
		*slot = value == 1
	}
	return ok
}

func currencyOf(p *book.Position, f book.Field) money.Currency {
	if f == book.FieldCounterAmount || (f == book.FieldCounterRate && p.Head.Nature() == book.CurrencyContract) {
		return p.CounterCurrency
	}
	return p.Currency
}

// pastDates are the dates that may well be long before the reporting date.
var pastDates = book.Fields(book.FieldStart, book.FieldNoticeDate, book.FieldPurchase, book.FieldFirstInstalment, book.FieldMoratorium, book.FieldOverdueSince)

// undated are the heads for which a maturity of 31-12-2099 can only mean that there is none.
var undated = []book.Head{book.EquityCapital, book.Reserves, book.CurrentDeposits, book.SavingsDeposits, book.BillsPayable, book.Cash, book.RBIBalances,
	book.BankCurrentAccounts, book.CashCredit, book.ListedShares, book.OtherShares, book.OpenEndedFunds, book.FixedAssets}

func (c *cells) readDate(head book.Head, f book.Field, column int) (calendar.Date, bool) {
	yearsBack := lookForward
	if pastDates.Has(f) {
		yearsBack = lookBack
	}
	if f == book.FieldStart {
		if date, ok := c.month(column); ok {
			return date, true
		}
	}
	date, ok := c.date(column, yearsBack)
	switch {
	case ok && yearsBack == lookForward && date < millennium && date < c.settings.AsOf.AddMonths(-12*lookForward):
		c.fail(column, "date.range", "%s reads as %s. Excel takes a year typed as 30 to 99 to be 1930 to 1999. Type the date with its full year.", c.name(column), date.Long())
		return 0, false
	case date < farPlaceholder:
		if ok && yearsBack == lookForward && date < c.settings.AsOf-longPast {
			c.checkShortYear(column, date)
		}
		return date, ok
	case f == book.FieldMaturity && !slices.Contains(undated, head):
		c.found.Warnf(c.at(column), "date.placeholder", "%s %s looks like a placeholder, but is taken as it stands. Type the real date if there is one.", c.name(column), date)
		return date, true
	}
	c.placeholder(column, date)
	return 0, false
}

// month reads a start that has no day, such as Mar-2018, as the month's end.
func (c *cells) month(column int) (calendar.Date, bool) {
	const longest = len("September 2018")
	text := c.peek(column)
	if len(text) > longest || c.row.Cell(column).Kind != table.Text || (len(text) > len("03/2018") && !isLetter(rune(text[0]))) {
		return 0, false
	}
	date, ok := parse.MonthEnd(text)
	if !ok || date < earliestDate || date > c.settings.AsOf.AddMonths(1) {
		return 0, false
	}
	report := c.found.Warnf
	if c.excused(column) != nil { // the row has its maturity
		report = c.found.Notef
	}
	report(c.at(column), "date.month", "%s has no day, so it is read as the month's last. Give the day if payments are counted from it.", c.name(column))
	return date, true
}

// longPast is the days before the reporting date from which a due date is in doubt.
const longPast = 3 * 365

// checkShortYear warns of a date such as 26-04-15, which may have its year first or have been cut short.
func (c *cells) checkShortYear(column int, date calendar.Date) {
	if text := c.peek(column); len(text) <= len("26-04-15") && strings.Count(text, "-")+strings.Count(text, "/")+strings.Count(text, ".") == 2 && !strings.ContainsFunc(text, isLetter) {
		c.found.Warnf(c.at(column), "date.long_past", "%s %s is read as %s, which is long past. If that is wrong, type the date with its full year.", c.name(column), quoted(text), date.Long())
	}
}

// fillFrom takes the fields that the position lacks.
func fillFrom(p *book.Position, defaults *book.Position) {
	missing := defaults.Given.Without(p.Given)
	if p.Given.HasAny(maturityFields) { // a row's own tenure beats a default date, and the reverse
		missing = missing.Without(maturityFields)
	}
	if p.Has(book.FieldRateType) && !p.Floating {
		missing = missing.Without(book.Fields(book.FieldRepricing))
	}
	p.Given = p.Given.With(missing)
	p.Perpetual = p.Perpetual || (defaults.Perpetual && missing.Has(book.FieldMaturity))
	for f := range missing.All {
		switch slot := p.Pointer(f).(type) {
		case *string:
			take(slot, defaults, f)
		case *money.Currency:
			take(slot, defaults, f)
		case *money.Rate:
			take(slot, defaults, f)
		case *calendar.Date:
			take(slot, defaults, f)
		case *float64:
			take(slot, defaults, f)
		case *int:
			take(slot, defaults, f)
		case *uint8:
			take(slot, defaults, f)
		case *bool:
			take(slot, defaults, f)
		case *book.Period:
			take(slot, defaults, f)
		}
	}
}

func take[T any](slot *T, from *book.Position, f book.Field) { *slot = *from.Pointer(f).(*T) }
