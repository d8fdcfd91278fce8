package loader

import (
	"slices"

	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/calendar"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/money"
	"github.com/rbialm/rbialm/internal/parse"
)

// formats are the ways of writing that a table keeps to. They are never decided from one cell: a table is read with
// the usual ones while evidence is gathered, and read again if the evidence of all its rows is against them.
type formats struct {
	mark     byte
	markOpen bool // the evidence may yet change the mark
	columns  []columnFormats
	totals   *foundTotals // nil until the other formats are settled
}

type columnFormats struct {
	monthFirst, yearFirst, fraction bool
	orderOpen                       bool // neither Settings nor Mapping gives the order of its dates
}

func formatsOf(s *book.Settings, f *frame) *formats {
	h := &formats{mark: parse.Point, columns: make([]columnFormats, len(f.captions))}
	switch s.Words[book.KeyDecimalMark] {
	case "comma":
		h.mark = parse.Comma
	case "auto":
		h.markOpen = f.sheet.Delimiter == ';'
	}
	for i := range h.columns {
		order := s.Words[book.KeyDateOrder]
		if i < len(f.dateOrders) && f.dateOrders[i] != "" {
			order = f.dateOrders[i]
		}
		h.columns[i].monthFirst, h.columns[i].orderOpen = order == "mdy", order == "auto"
		h.columns[i].yearFirst = order == "ymd"
	}
	return h
}

// firstRow is the first row in which something was seen, or 0.
type firstRow int

func (f *firstRow) note(row int) {
	if row != 0 && (*f == 0 || row < int(*f)) {
		*f = firstRow(row)
	}
}

// evidenceKind is a kind of evidence about a column.
type evidenceKind uint8

const (
	onlyPoint evidenceKind = iota
	onlyComma
	eitherMark
	onlyDayFirst
	onlyMonthFirst
	eitherOrder
	storedEarly // a real date whose day could be a month
	storedLate
	rateFromOne
	rupeeRateFromOne
	rateBelowOne
	rupeeRateBelowOne
	rupeeRateDoubted
	oddFrequency  // 3 or 6, which may be the months between payments
	evenFrequency // 2 or 4
	evidenceKinds
)

type columnEvidence [evidenceKinds]firstRow

type evidence struct{ columns []columnEvidence }

func (e *evidence) merge(other *evidence) {
	for i := range other.columns {
		for s, row := range other.columns[i] {
			e.columns[i][s].note(int(row))
		}
	}
}

// find returns the first column with that kind of evidence, or -1.
func (e *evidence) find(s evidenceKind) int {
	return slices.IndexFunc(e.columns, func(c columnEvidence) bool { return c[s] != 0 })
}

func (e *evidence) noteMark(row, column int, point, comma, differ bool) {
	switch {
	case point && !comma:
		e.columns[column][onlyPoint].note(row)
	case comma && !point:
		e.columns[column][onlyComma].note(row)
	case point && differ:
		e.columns[column][eitherMark].note(row)
	}
}

func (e *columnEvidence) noteOrder(row int, day parse.Day) {
	switch {
	case day.DayFirst != 0 && day.MonthFirst != 0:
		e[eitherOrder].note(row)
	case day.DayFirst != 0:
		e[onlyDayFirst].note(row)
	case day.MonthFirst != 0:
		e[onlyMonthFirst].note(row)
	}
}

func (e *columnEvidence) noteStored(row int, d calendar.Date) {
	if e[storedLate] != 0 || d == 0 {
		return
	}
	if _, month, day := d.Civil(); day > 12 {
		e[storedLate].note(row)
	} else if day != month {
		e[storedEarly].note(row)
	}
}

func (e *columnEvidence) noteRate(row int, rate money.Rate, rupee bool) {
	all, rupees := rateFromOne, rupeeRateFromOne
	if rate < money.Percent && rate > -money.Percent {
		all, rupees = rateBelowOne, rupeeRateBelowOne
	}
	e[all].note(row)
	if rupee {
		e[rupees].note(row)
		if rate > 0 && rate < doubtedRate {
			e[rupeeRateDoubted].note(row)
		}
	}
}

// settle changes the formats that the evidence is against, and reports whether the table must be read again.
// Each format changes at most once.
func (h *formats) settle(e *evidence, s *book.Settings) (changed bool) {
	if h.markOpen && e.find(onlyComma) >= 0 && e.find(onlyPoint) < 0 {
		h.mark, h.markOpen = parse.Comma, false
		return true // the rates have not been seen yet
	}
	// A column whose dates all read both ways follows the table's other columns.
	tableMonthFirst := e.find(onlyMonthFirst) >= 0 && e.find(onlyDayFirst) < 0
	for i := range h.columns {
		column, seen := &h.columns[i], &e.columns[i]
		if column.orderOpen && !column.monthFirst && seen[onlyDayFirst] == 0 &&
			(seen[onlyMonthFirst] != 0 || (seen[eitherOrder] != 0 && tableMonthFirst)) {
			column.monthFirst, changed = true, true
		}
		if s.Words[book.KeyRatesBelowOne] == "fraction" && !column.fraction && seen[rateBelowOne] != 0 && seen[rateFromOne] == 0 {
			column.fraction, changed = true, true
		}
	}
	return changed
}

// reportFormats says how the table was read, and what its evidence leaves open.
func (c *cells) reportFormats() {
	if i := c.seen.find(eitherMark); i >= 0 && c.formats.markOpen && c.seen.find(onlyPoint) < 0 {
		c.found.Errorf(c.place(int(c.seen.columns[i][eitherMark]), i), "number.ambiguous",
			"In a file with semicolons, a number such as 1.234 or 1,234 reads in two ways, and no other number here shows which. Set decimal_mark to point or comma.")
	}
	if c.formats.mark == parse.Comma && c.settings.Words[book.KeyDecimalMark] == "auto" {
		c.found.Notef(finding.Place{Sheet: c.sheet.Name}, "number.decimal_comma", "Numbers are read with a decimal comma.")
	}
	for i := range c.seen.columns {
		c.reportOrder(i)
		c.reportRates(i)
		if seen := &c.seen.columns[i]; seen[oddFrequency] != 0 && seen[evenFrequency] == 0 {
			c.found.Warnf(c.place(int(seen[oddFrequency]), i), "frequency.doubtful", "%s is read as payments a year, so 3 is every four months. If it is the months between payments, type monthly, quarterly and so on.", c.name(i))
		}
	}
}

func (c *cells) reportOrder(column int) {
	seen, name := &c.seen.columns[column], c.name(column)
	at := func(s evidenceKind) finding.Place { return c.place(int(seen[s]), column) }
	auto := c.formats.columns[column].orderOpen
	// Excel, set to the other order, turns the dates that it can into wrong ones and leaves the rest as text.
	if seen[storedEarly] != 0 && seen[storedLate] == 0 && seen[eitherOrder] == 0 && seen[onlyDayFirst]+seen[onlyMonthFirst] != 0 {
		report := c.found.Warnf
		if auto && !slices.Contains(c.optional, column) {
			report = c.found.Errorf
		}
		report(at(storedEarly), "date.swapped", "%s has real dates only where the day is 12 or less, and text elsewhere, so Excel may have swapped their days and months. "+
			"Import the column again as text. If the dates are right, set date_order.", name)
	}
	switch undecided := seen[eitherOrder] != 0 && seen[onlyDayFirst]+seen[onlyMonthFirst] == 0; {
	case !auto:
	case c.formats.columns[column].monthFirst:
		first := seen[onlyMonthFirst]
		if first == 0 {
			first = seen[eitherOrder]
		}
		guessReporter(c.settings, c.found)(c.place(int(first), column), "date.month_first", "%s is read as month/day/year, since some dates in the table read no other way. Set date_order to mdy to confirm it.", name)
	case undecided && c.seen.find(onlyMonthFirst) >= 0:
		report := c.found.Errorf
		if slices.Contains(c.optional, column) {
			report = guessReporter(c.settings, c.found)
		}
		report(at(eitherOrder), "date.ambiguous", "Every %s reads both day first and month first, and the table has dates of both kinds. Type them as 05-Apr-2026.", name)
	case undecided && isMapped(c.settings) && c.seen.find(onlyDayFirst) < 0:
		c.found.Errorf(at(eitherOrder), "date.ambiguous", "Every %s reads both day first and month first, and reading is mapped. Set date_order to dmy or mdy.", name)
	case undecided:
		c.found.Notef(at(eitherOrder), "date.day_first", "%s is read as day/month/year. If it is month first, set date_order to mdy.", name)
	}
}

func (c *cells) reportRates(column int) {
	seen, name := &c.seen.columns[column], c.name(column)
	at := func(s evidenceKind) finding.Place { return c.place(int(seen[s]), column) }
	const remedy = "Set rates_below_one to fraction if 0.07 means 7%, or to percent if it means 0.07%."
	switch {
	case c.formats.columns[column].fraction:
		c.found.Notef(c.place(c.headerRow, column), "rate.fraction", "%s is read as fractions: 0.07 is 7%%.", name)
	case c.settings.Words[book.KeyRatesBelowOne] == "percent":
	case seen[rupeeRateBelowOne] != 0 && seen[rateFromOne] == 0:
		c.found.Errorf(at(rupeeRateBelowOne), "rate.ambiguous", "Every %s without a per cent sign is below 1, so it may be a fraction. %s", name, remedy)
	case seen[rupeeRateBelowOne] != 0 && seen[rupeeRateFromOne] == 0:
		c.found.Errorf(at(rupeeRateBelowOne), "rate.ambiguous", "Every rupee %s is below 1, but others are not. Type them all in per cent, or set rates_below_one to percent if they are.", name)
	case seen[rateBelowOne] != 0 && seen[rateFromOne] == 0:
		c.found.Warnf(at(rateBelowOne), "rate.low", "Every %s is below 1, and is read as per cent. %s", name, remedy)
	case seen[rupeeRateDoubted] != 0:
		c.found.Warnf(at(rupeeRateDoubted), "rate.low", "This %s is below 0.2%% a year, and others may be. If it is a fraction, type it in per cent like the rest of the column.", name)
	}
}
