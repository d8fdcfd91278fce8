package loader

import (
	"regexp"
	"slices"
	"strings"

	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/parse"
)

// Some systems keep a length of time in two columns: Loan Term 2 and Loan Term Frequency "Years", or Repay Every 3 and "Months".

// timeFields may have their unit in a column of its own.
var timeFields = [...]book.Field{book.FieldTenure, book.FieldRemainingTenure, book.FieldMoratoriumPeriod, book.FieldFrequency, book.FieldInterestFrequency}

var (
	timeUnits = vocabularyOf(
		meaning{int(inDays), "days | d, day, day(s), daily"},
		meaning{int(inWeeks), "weeks | w, wk, wks, week, week(s), weekly"},
		meaning{int(inMonths), "months | m, mth, mths, mon, month, month(s), monthly"},
		meaning{int(inYears), "years | y, yr, yrs, year, year(s), yearly"})
	// These match a caption's words, with spaces between and abbreviations spelled out.
	unitCaption  = regexp.MustCompile(`(?:^| )(?:(?:units?|uom|frequency|type|basis|code|period|flag|indicator|mode|enum|mult|multiplier)(?: |$))+$|^column [a-z]+$`)
	everyCaption = regexp.MustCompile(`^(?:repayment|repaid|pay|paid|instalment|emi) (?:every|interval)$|^every$`)
	graceCaption = regexp.MustCompile(`grace.*principal|principal.*grace`)
)

func unitRole(f book.Field, r rank) columnRole {
	return columnRole{kind: unitColumn, field: f, rank: r}
}

func isTimeUnit(text string) bool { _, ok := timeUnits.find(text); return ok }

// isUnitName reports "Months", but neither a letter nor a frequency.
func isUnitName(text string) bool {
	return isTimeUnit(text) && len(text) > 1 && !strings.HasSuffix(strings.ToLower(text), "ly")
}

func isNumber(text string) bool { _, ok := parse.Number(text, parse.Point); return ok }

func (l *listing) columnWith(kind roleKind, f book.Field) int {
	return slices.IndexFunc(l.roles, func(r columnRole) bool { return r.kind == kind && r.field == f })
}

// settleEvery takes "Repay Every" for the frequency, if its unit stands in its own cells or in the column of frequencies.
func (l *listing) settleEvery() {
	column := slices.IndexFunc(l.captions, func(text string) bool { return everyCaption.MatchString(readCaption(text).spaced) })
	if column < 0 || l.roles[column].kind != unknownColumn {
		return
	}
	unit := l.columnWith(fieldColumn, book.FieldFrequency)
	switch counts := every(l.values(column), isNumber); {
	case counts && unit >= 0 && l.roles[unit].rank != mapped && every(l.values(unit), isTimeUnit):
		l.roles[unit] = unitRole(book.FieldFrequency, loose)
	case unit >= 0:
		return
	case counts && !every(l.values(column+1), isUnitName), !counts && !l.holdsWordsOf(column, book.FieldFrequency):
		return
	}
	l.roles[column] = fieldRole(book.FieldFrequency, loose)
}

// guessUnits finds the column of units for each column of bare numbers: by its caption, or just to the right of it.
func (l *listing) guessUnits(b *Book) {
	l.settleEvery()
	for column, role := range l.roles {
		if role.kind != unknownColumn || l.buckets != nil {
			continue
		}
		texts, caption := l.values(column), readCaption(l.captions[column]).spaced
		if !slices.ContainsFunc(texts, isTimeUnit) {
			continue
		}
		subject := unitCaption.ReplaceAllString(caption, "")
		owner := l.roles[max(column-1, 0)]
		named := b.roleOf(l.region, subject)
		if i := slices.IndexFunc(l.captions, func(other string) bool { return strings.HasPrefix(caption, readCaption(other).spaced+" ") }); i >= 0 && named.kind == unknownColumn {
			named = l.roles[i] // PMT_FREQ and PMT_FREQ_MULT
		}
		if subject != caption && named.kind == fieldColumn {
			owner = named
		} else if !every(texts, isUnitName) && (subject != "" || !every(texts, isTimeUnit)) {
			continue
		}
		if owner.kind == fieldColumn && slices.Contains(timeFields[:], owner.field) && !l.hasRole(unitColumn, owner.field) {
			l.roles[column] = unitRole(owner.field, loose)
		}
	}
}

// bindUnits pairs the columns of units with their numbers. One that has none is not read.
func (l *listing) bindUnits() {
	for column, role := range l.roles {
		if role.kind != unitColumn {
			continue
		}
		owner := l.origin.Columns[role.field]
		if _, taken := l.unitColumns[owner]; owner < 0 || taken {
			l.roles[column] = columnRole{kind: ignoredColumn, rank: role.rank}
			continue
		}
		if l.unitColumns == nil {
			l.unitColumns = map[int]int{}
		}
		l.unitColumns[owner] = column
	}
}

// unitBeside gives the unit that the row has for the number in a column, if it has one. It is false if that cannot be read.
func (c *cells) unitBeside(column int) (periodUnit, bool) {
	at, paired := c.unitColumns[column]
	if !paired || parse.Absent(c.peek(at)) || !isNumber(c.peek(column)) {
		return noPeriodUnit, true
	}
	unit, ok := c.word(at, timeUnits, &c.unitWords)
	return periodUnit(unit), ok
}

// frequencyByUnit reads a frequency as the time between payments.
func (c *cells) frequencyByUnit(column int, unit periodUnit) (int, bool) {
	frequency, ok := frequencies.find(wordKey(c.peek(column)) + periodNames[unit][:1])
	if !ok {
		c.reject(column, "word.unknown", periodNames[unit]+" is not a frequency of payments. Use 1, 2, 3, 4, 6 or 12 months, 1, 2 or 4 weeks, or a day; other payments go in Cashflows.")
	}
	return frequency, ok
}
