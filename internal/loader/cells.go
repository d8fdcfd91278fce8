package loader

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/rbialm/rbialm/engine/table"
	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/calendar"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/money"
	"github.com/rbialm/rbialm/internal/parse"
)

// cells reads the values of one table, a row at a time. Each method returns false if the cell holds no value.
// If that is a fault, it has been reported and counted.
type cells struct {
	*frame
	settings    *book.Settings
	asOfYear    int
	formats     *formats
	seen        evidence
	found       *finding.List
	row         *table.Row
	faults      int
	periodUnits []periodUnit // by column; nil outside a table of positions
	unitWords   memo[int]
	// excuse, if it is set, gives the way to report a column's fault that need not stop the row, or else nil.
	excuse func(column int) reporter
}

func (b *Book) newCells(f *frame, h *formats, found *finding.List) cells {
	year := 2026 // any year will do for a book that has no reporting date, and so no returns
	if b.Settings.AsOf != 0 {
		year, _, _ = b.Settings.AsOf.Civil()
	}
	return cells{frame: f, settings: &b.Settings, asOfYear: year, formats: h, found: found,
		seen: evidence{columns: make([]columnEvidence, len(f.captions))}}
}

// quoted is a user's text in a message. It is worded only if the finding is listed.
type quoted string

func (q quoted) String() string { return finding.Quote(string(q)) }

// columnName is a column in a message.
type columnName struct{ caption *string }

func (c columnName) String() string {
	if text := strings.Join(strings.Fields(*c.caption), " "); text != "" {
		return strings.Trim(finding.Quote(strings.ReplaceAll(text, "_", " ")), `"`)
	}
	return "the value"
}

func (c *cells) name(column int) columnName { return columnName{&c.captions[column]} }

func (c *cells) at(column int) finding.Place { return c.place(c.row.Number, column) }

func (c *cells) fail(column int, code, format string, args ...any) {
	if report := c.excused(column); report != nil {
		report(c.at(column), code, format+" Meanwhile this value is not read.", args...)
		return
	}
	c.faults++
	c.found.Errorf(c.at(column), code, format, args...)
}

func (c *cells) excused(column int) reporter {
	if c.excuse == nil {
		return nil
	}
	return c.excuse(column)
}

// placeholder reports a date that stands for none. It is only a note in a column that a row can do without.
func (c *cells) placeholder(column int, text fmt.Stringer) {
	report := c.found.Warnf
	if c.excused(column) != nil {
		report = c.found.Notef
	}
	report(c.at(column), "date.placeholder", "%s %s is a placeholder, and is read as no date. Type the real date if there is one.", c.name(column), text)
}

// reject reports a value: the column, the text, then what is wrong with it.
func (c *cells) reject(column int, code, complaint string) {
	c.fail(column, code, "%s %s %s", c.name(column), quoted(c.row.Cell(column).Text), complaint)
}

var errorValues = []string{"#N/A", "#REF!", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!", "#NULL!", "#SPILL!", "#CALC!"}

// peek returns a cell's clean text, and reports nothing.
func (c *cells) peek(column int) string { return parse.Clean(c.row.Cell(column).Text) }

func (c *cells) text(column int) (string, bool) {
	if column < 0 || column >= len(c.row.Cells) {
		return "", false
	}
	cell := &c.row.Cells[column]
	if cell.Kind == table.Empty {
		return "", false
	}
	text := parse.Clean(cell.Text)
	switch {
	case cell.Kind == table.NoValue:
		c.fail(column, "cell.no_value", "%s is a formula that was saved without its result. Open the workbook in Excel, let it calculate, and save it.", c.name(column))
		return "", false
	case cell.Kind == table.Error || (text != "" && text[0] == '#' && slices.Contains(errorValues, text)):
		c.reject(column, "cell.error", "is an error value. Mend the formula, or type the value.")
		return "", false
	}
	return text, text != ""
}

// value is text, except that "-", "NA" and the like are no value.
func (c *cells) value(column int) (string, bool) {
	text, ok := c.text(column)
	return text, ok && !parse.Absent(text)
}

func (c *cells) figure(column int) (parse.Figure, bool) {
	text, ok := c.value(column)
	if !ok {
		return parse.Figure{}, false
	}
	cell := &c.row.Cells[column]
	if cell.Kind == table.Number {
		if cell.Format == table.Date {
			c.reject(column, "number.unreadable", "is formatted as a date. Check the value, and format the cell as a number.")
			return parse.Figure{}, false
		}
		if f, ok := parse.Number(text, parse.Point); ok {
			if cell.Format == table.Percent {
				f.Percent, f.Exponent = true, f.Exponent+2
			}
			return f, true
		}
	}
	f, ok := parse.Number(text, c.formats.mark)
	if ok && !c.formats.markOpen {
		return f, true
	}
	other, otherOK := parse.Number(text, parse.Point+parse.Comma-c.formats.mark)
	if c.formats.markOpen {
		c.seen.noteMark(c.row.Number, column, ok, otherOK, f != other)
	}
	switch {
	case ok:
	case otherOK && c.formats.mark == parse.Point:
		c.reject(column, "number.decimal_mark", "has a decimal comma or a misplaced one. Type it as 1234.56, or set decimal_mark to comma if the whole book is so.")
	case otherOK:
		c.reject(column, "number.decimal_mark", "has a decimal point, but this table is read with decimal commas. Use one mark throughout.")
	default:
		c.reject(column, "number.unreadable", "is not a number. Type it in digits, such as 1234.56.")
	}
	return f, ok
}

// amount reads a sum of money in the column's unit. It is negative if it is written so; Dr and Cr are left in the Figure.
func (c *cells) amount(column int, currency money.Currency) (money.Amount, parse.Figure, bool) {
	f, ok := c.figure(column)
	if !ok {
		return 0, f, false
	}
	if f.Percent {
		c.reject(column, "number.unreadable", "is a percentage. Give an amount.")
		return 0, f, false
	}
	shown, unit := shownIn(&c.row.Cells[column])
	if f.Currency == "" && shown != "" && currency != "" && shown != currency && (shown != "USD" || !c.isDollar(column, currency)) {
		c.fail(column, "currency.conflict", "%s %s is formatted as %s, but the row's currency is %s. Give the row its currency, or change the cell's number format.",
			c.name(column), quoted(c.peek(column)), shown, currency)
		return 0, f, false
	}
	stated := cmp.Or(f.Currency, c.currencies[column])
	if stated != "" && currency != "" && stated != currency && (stated != "USD" || !c.isDollar(column, currency)) {
		c.fail(column, "currency.conflict", "%s %s is in %s, but the row's currency is %s. Give the amount in the row's own currency.",
			c.name(column), quoted(c.peek(column)), stated, currency)
		return 0, f, false
	}
	if f.Exponent > 0 && f.Digits < 1e6 && c.row.Cells[column].Kind == table.Text && strings.Contains(c.peek(column), "E+") {
		c.found.Warnf(c.at(column), "amount.rounded", "%s %s has lost its last digits, as Excel saves a large number in a text file. Format the column as a number, and save it again.",
			c.name(column), quoted(c.peek(column)))
	}
	f.Unit = cmp.Or(f.Unit, unit, c.units[column])
	paise, ok := f.Scaled(2 + int(f.Unit))
	if !ok {
		c.reject(column, "amount.too_large", "is past the limit of 10^16 rupees. Check the value and the unit setting.")
	}
	return money.Amount(paise), f, ok
}

// shownIn gives the currency and the unit of the cell's number format, if it has them.
func shownIn(cell *table.Cell) (money.Currency, money.Unit) {
	if cell.Shown == 0 {
		return "", 0
	}
	currency, scale := cell.Shown.Split()
	if currency == "$" {
		currency = "USD"
	}
	return money.Currency(currency), money.Unit(scale)
}

// isDollar lets a bare $ stand beside any dollar.
func (c *cells) isDollar(column int, currency money.Currency) bool {
	text := c.peek(column)
	sign, _ := c.row.Cells[column].Shown.Split()
	return (sign == "$" || (strings.Contains(text, "$") && !strings.Contains(text, "US"))) &&
		slices.Contains(otherDollars, currency)
}

var otherDollars = []money.Currency{"AUD", "CAD", "HKD", "NZD", "SGD"}

// plain reads a number that is neither money nor marked as a debit or credit.
func (c *cells) plain(column int) (parse.Figure, bool) {
	f, ok := c.figure(column)
	if ok && (f.Debit || f.Credit || f.Unit != 0) {
		c.reject(column, "number.unreadable", "is not a plain number. Type only the digits.")
		return f, false
	}
	return f, ok
}

func (c *cells) float(column int) (float64, bool) {
	f, ok := c.plain(column)
	if f.Percent {
		f.Exponent -= 2
	}
	value := float64(f.Digits) * math.Pow10(f.Exponent)
	if f.Exponent < 0 {
		value = float64(f.Digits) / math.Pow10(-f.Exponent) // exact for short decimals, where multiplying is not
	}
	if f.Negative {
		value = -value
	}
	return value, ok
}

func (c *cells) count(column int) (int, bool) {
	const most = 36500
	value, ok := c.float(column)
	if ok && (value < 0 || value > most || value != math.Trunc(value)) {
		c.reject(column, "value.range", "is not a whole number from 0 up. Type a number such as 30.")
		return 0, false
	}
	return int(value), ok
}

// The interest rates that are possible, the rupee rate below which one may be a fraction, and the rate above which
// one may be a price or an exchange rate.
const (
	lowestRate   = -10 * money.Percent
	highestRate  = 100 * money.Percent
	doubtedRate  = money.Percent / 5
	usuriousRate = 50 * money.Percent
)

func (c *cells) rate(column int, currency money.Currency) (money.Rate, bool) {
	if text := c.peek(column); c.excuse != nil && !hasDigit(text) && !parse.Absent(text) && c.row.Cell(column).Kind == table.Text && text[0] != '#' {
		c.reject(column, "number.unreadable", "is not a number. Type the rate in per cent, such as 7.18, or give it in a row of Mapping with this column, these words as the code, and the rate.")
		return 0, false
	}
	f, ok := c.plain(column)
	if !ok {
		return 0, strings.EqualFold(c.peek(column), "nil")
	}
	bare := !f.Percent && f.Digits != 0
	if bare && c.formats.columns[column].fraction {
		f.Exponent += 2
	}
	scaled, fits := f.Scaled(money.RatePlaces)
	rate := money.Rate(scaled)
	if bare {
		c.seen.columns[column].noteRate(c.row.Number, rate, currency == money.INR)
	}
	if !fits || rate < lowestRate || rate > highestRate || f.Currency != "" {
		c.fail(column, "rate.range", "%s reads as %s%% a year, outside -10%% to 100%%. Type it in per cent, such as 7.18.", c.name(column), f.Decimal())
		return 0, false
	}
	if rate > usuriousRate {
		c.found.Warnf(c.at(column), "rate.high", "%s reads as %s%% a year. Check that it is an interest rate, and not a price or an exchange rate.", c.name(column), rate)
	}
	return rate, true
}

// A two-digit year falls in the hundred years that start so long before the reporting date's.
const (
	lookForward = 20
	lookBack    = 89
)

var (
	earliestDate    = calendar.MustParse("1950-01-01")
	earliestCounted = calendar.MustParse("1990-01-01") // as Excel counts; from 1970, the same number is in 2060
	millennium      = calendar.MustParse("2000-01-01")
	farPlaceholder  = calendar.MustParse("2099-01-01")
)

func (c *cells) date(column, yearsBack int) (calendar.Date, bool) {
	text, ok := c.value(column)
	if !ok {
		return 0, false
	}
	var day parse.Day
	seen := &c.seen.columns[column]
	if cell := &c.row.Cells[column]; cell.Kind == table.Number && cell.Format == table.Date {
		day = parse.Serial(text, c.sheet.Dates1904)
		seen.noteStored(c.row.Number, day.DayFirst)
	} else if c.formats.columns[column].yearFirst {
		day = parse.YearFirst(text, c.asOfYear-yearsBack, c.sheet.Dates1904)
	} else {
		day = parse.Date(text, c.asOfYear-yearsBack, c.sheet.Dates1904)
	}
	date, other, order := day.DayFirst, day.MonthFirst, "day/month/year, such as 28/02/2027."
	if c.formats.columns[column].yearFirst {
		order = "year, month and day like the rest of the column, such as 270228."
	} else if len(text) == len("270228") && allDigits(text) && c.excuse != nil {
		order += " If the year comes first, put (ymd) after the column's field in Mapping, as in \"start_date (ymd)\"."
	}
	if c.formats.columns[column].monthFirst {
		date, other, order = other, date, "month/day/year like the rest of the column, such as 02/28/2027."
	}
	if day.Ordered {
		seen.noteOrder(c.row.Number, day)
	}
	switch {
	case c.sheet.Records && c.row.Cells[column].Kind == table.Number && !day.Null && date < earliestCounted && (len(text) < len("270228") || len(text) > len("20270228")):
		c.fail(column, "date.unreadable", "%s %s is a bare number, which may count days or seconds from 1970 or another year. Cast the column to a date.", c.name(column), text)
	case date >= earliestDate:
		return date, true
	case day.Null:
		c.placeholder(column, quoted(text))
	case date != 0:
		c.fail(column, "date.range", "%s reads as %s, which is too long ago. Type the date with its full year.", c.name(column), date.Long())
	case other != 0:
		c.fail(column, "date.mixed", "%s %s has its day and month the other way round from the column's order. Type it as %s", c.name(column), quoted(text), order)
	case day.Shaped:
		c.fail(column, "date.unreadable", "%s %s does not exist. Type it as %s", c.name(column), quoted(text), order)
	default:
		c.fail(column, "date.unreadable", "%s %s is not a date. Type it as %s", c.name(column), quoted(text), order)
	}
	return 0, false
}

func (c *cells) currency(column int) (money.Currency, bool) {
	text, ok := c.value(column)
	if !ok {
		return "", false
	}
	currency, ok := parse.Currency(text)
	if !ok {
		c.reject(column, "currency.unknown", "is not a currency. Use its three-letter ISO code, such as INR or USD.")
	}
	return currency, ok
}

const unknownWord = math.MinInt

// word reads one of a vocabulary. The memo may be nil.
func (c *cells) word(column int, v *vocabulary, known *memo[int]) (int, bool) {
	value, ok := 0, false
	if cell := c.row.Cell(column); known != nil && cell.Kind < table.Error {
		if value, ok = known.get(cell.Text); ok && value != unknownWord {
			return value, true
		}
	}
	text, given := c.value(column)
	if !given {
		return 0, false
	}
	if !ok {
		if value, ok = v.find(text); !ok {
			value = unknownWord
		}
		if known != nil {
			known.put(c.row.Cells[column].Text, value)
		}
	}
	if value == unknownWord {
		c.fail(column, "word.unknown", "%s %s is not known. Use one of: %s.", c.name(column), quoted(text), v)
		return 0, false
	}
	return value, true
}

func (v *vocabulary) String() string { return strings.Join(v.choices, ", ") }

// ragged reports a line of a text file that has more fields than its header, as an unquoted comma leaves it.
func (c *cells) ragged() bool {
	n := len(c.row.Cells)
	if c.width == 0 || n <= len(c.captions) || (n <= c.width && !slices.ContainsFunc(c.row.Cells[len(c.captions):], filled)) {
		return false
	}
	c.fail(len(c.captions), "row.ragged", "The line has %d fields and the header %d, so its values may have shifted. Put quotes round any value that holds a %q.",
		n, len(c.captions), string(c.sheet.Delimiter))
	return true
}

func filled(cell table.Cell) bool {
	return cell.Kind == table.NoValue || (cell.Kind != table.Empty && parse.Clean(cell.Text) != "")
}
