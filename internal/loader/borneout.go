package loader

import (
	"slices"

	"github.com/rbialm/rbialm/engine/table"
	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/calendar"
	"github.com/rbialm/rbialm/internal/parse"
)

// Some captions mean one thing in one lender's file and another in the next. What the column holds decides.

// sideFields have captions so common that they do not show a table to be one of positions.
var sideFields = book.Fields(book.FieldStatus, book.FieldTenure, book.FieldRemainingTenure, book.FieldRateType, book.FieldCounterpartyType, book.FieldOriginal)

// otherReading is the field that a caption may stand for instead: "Interest Type" holds Fixed or Floating, or else Flat or Reducing.
var otherReading = map[book.Field]book.Field{book.FieldRateType: book.FieldInterestMethod, book.FieldInterestMethod: book.FieldRateType}

// borneOut gives the role that the sample bears out: a "Category" of Retail and Corporate is not the portfolio.
func (l *listing) borneOut(column int, role columnRole) columnRole {
	_, isPeriod := new(book.Position).Pointer(role.field).(*book.Period)
	other, twoWays := otherReading[role.field]
	switch texts := l.values(column); {
	case len(texts) == 0 && role.rank > loose:
	case isPeriod && slices.ContainsFunc(texts, func(text string) bool { _, ok := readPeriod(text, inDays, parse.Point); return ok }):
	case isPeriod, role.field == book.FieldCountry && role.rank == own && !every(texts, func(text string) bool { _, ok := parse.Country(text); return ok }):
		return columnRole{}
	case (role.rank > loose && !twoWays && role.field != book.FieldInterestFrequency) || l.holdsWordsOf(column, role.field):
	case twoWays && l.holdsWordsOf(column, other):
		role.field = other
	default:
		return columnRole{}
	}
	return role
}

func (l *listing) holdsWordsOf(column int, f book.Field) bool {
	words := fieldSpecs[f].words
	return words == nil || slices.ContainsFunc(l.below, func(row table.Row) bool {
		_, ok := words.find(parse.Clean(row.Cell(column).Text))
		return ok
	})
}

// settleDueDate takes "Due Date" for the next instalment's, not the last's, in a table of instalment loans that gives
// their end in another way and whose due dates are all near.
func (l *listing) settleDueDate(asOf calendar.Date) {
	column := slices.IndexFunc(l.captions, func(text string) bool {
		key := readCaption(text).joined
		return key == "duedate" || key == "dueon"
	})
	if column < 0 || l.roles[column] != fieldRole(book.FieldMaturity, loose) || l.hasRole(fieldColumn, book.FieldNextInstalment) {
		return
	}
	role := l.roles[column]
	l.roles[column] = columnRole{}
	has := func(fields ...book.Field) bool {
		return slices.ContainsFunc(fields, func(f book.Field) bool { return l.hasRole(fieldColumn, f) })
	}
	months := 0 // within which the next instalment must fall
	switch {
	case has(book.FieldInstalmentsLeft), has(book.FieldRemainingTenure) && has(book.FieldInstalment):
		months = 13
	case has(book.FieldMaturity, book.FieldTenure, book.FieldInstalments) && has(book.FieldInstalment):
		months = 3
	}
	near := func(text string) bool {
		if asOf == 0 { // a draft of Mapping needs no reporting date
			return true
		}
		year, _, _ := asOf.Civil()
		day := parse.Date(text, year-lookForward, l.sheet.Dates1904)
		return calendar.Earliest(day.DayFirst, day.MonthFirst) <= asOf.AddMonths(months)
	}
	if months > 0 && every(l.values(column), near) {
		role.field = book.FieldNextInstalment
	}
	l.roles[column] = role
}

// pairTenures takes a column of days beside one of months as the rest of one tenure.
func (l *listing) pairTenures() {
	inUnit := func(unit periodUnit) int {
		for column, role := range l.roles {
			if role.kind == fieldColumn && role.field == book.FieldTenure && role.rank != mapped && periodUnitIn(l.captions[column]) == unit {
				return column
			}
		}
		return -1
	}
	months, days := inUnit(inMonths), inUnit(inDays)
	// If every row has both, they may be one tenure told twice.
	if months >= 0 && days >= 0 && slices.ContainsFunc(l.below, func(row table.Row) bool {
		m, _ := readPeriod(parse.Clean(row.Cell(months).Text), inMonths, parse.Point)
		d, _ := readPeriod(parse.Clean(row.Cell(days).Text), inDays, parse.Point)
		return m.Months+d.Days > 0 && (m.Months == 0 || d.Days < 28*m.Months)
	}) {
		l.roles[days].field = book.FieldTenureDays
	}
}
