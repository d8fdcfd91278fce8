package loader

import (
	"regexp"
	"slices"
	"strings"

	"github.com/rbialm/rbialm/engine/table"
	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/calendar"
	"github.com/rbialm/rbialm/internal/money"
	"github.com/rbialm/rbialm/internal/parse"
)

// A system's own table has columns that hold one value on every row that counts: the reporting date, "Y" under Is Current.
// That value says nothing, so such a column is watched like an empty one, to its last row and from month to month.

// mark is a way of judging a column's cells.
type mark struct {
	speaks func(cell *table.Cell) bool
	holds  content // of the cells that speak, unless they must be looked at
}

const (
	leaveOut                = "; a row of Mapping with this column, a value as its code and the head ignore leaves those rows out"
	holdsOtherDay   content = "another day than the reporting date" + leaveOut
	holdsDeadRows   content = "marks of rows that may not be live" + leaveOut
	holdsCurrencies content = "currencies, though the amounts are read in one"
	holdsDirections content = "both sides, though every row is counted on its head's own"
)

// These match a caption's words, with spaces between and abbreviations spelled out.
var (
	dayCaption = regexp.MustCompile(`\bas ?(?:of|on|at|date)\b|^aso[fn]|\b(?:mis|snapshot|reporting|position|business|balance|extract|extraction|eod|data) date\b|^snapshot`)
	liveFlags  = regexp.MustCompile(`\b(?:is (?:current|latest|live|valid|open)|(?:current|latest|live|valid) (?:record|row|version|flag|flg|ind|indicator)|` +
		`active|authori[sz]ed|approved|disbursed|enabled|posted|entity cre)\b`)
	deadFlags     = regexp.MustCompile(`\b(?:reversed|reversal|cancell?ed|void(?:ed)?|rejected|obsolete|superseded|inactive|archived|purged)\b`)
	changeCaption = regexp.MustCompile(`^(?:(?:cdc|dml|change|header) )*(?:op|operation|type|flag)(?: code| type| flag)?$`)
	sideCaption   = regexp.MustCompile(`lend|borrow|buy|sell|sale|direction|\b(?:side|sign|ind|indicator|debit|credit|drcr|crdr)\b|\b(?:tran|trans|txn|transaction|deal|trade|balance) (?:type|flag|code)\b`)
)

// sidePairs are the ways in which a column tells one side of a deal or a balance from the other. Letters need a caption that says so.
var sidePairs = []string{"lend lending lent given placement | borrow borrowing borrowed taken taking", "buy bought purchase | sell sold sale", "long | short",
	"asset assets | liability liabilities", "l | b", "b | s", "p | s", "p | b", "d | c", "a | l"}

func (l *listing) markOf(column int) mark {
	caption, texts := readCaption(l.captions[column]).spaced, l.values(column)
	truthIs := func(truth int) func(*table.Cell) bool {
		return func(cell *table.Cell) bool {
			value, ok := yesOrNo.values[wordKey(parse.Clean(cell.Text))]
			return ok && value == truth
		}
	}
	areTruths := !slices.ContainsFunc(texts, func(text string) bool { _, ok := yesOrNo.values[wordKey(text)]; return !ok })
	switch {
	case deadFlags.MatchString(caption) && areTruths:
		return mark{truthIs(1), holdsDeadRows}
	case troubleFlags.MatchString(caption):
		return mark{speaks: func(cell *table.Cell) bool { return saysSomething(cell) && !isNo(cell.Text) }}
	case liveFlags.MatchString(caption) && areTruths && len(texts) > 0:
		return mark{truthIs(0), holdsDeadRows}
	case changeCaption.MatchString(caption) && caption != "type" && caption != "flag":
		return mark{func(cell *table.Cell) bool {
			return slices.Contains([]string{"d", "delete", "deleted"}, parse.Key(cell.Text))
		}, holdsDeadRows}
	}
	if l.holdsRupeesAlone(column, texts) {
		return mark{func(cell *table.Cell) bool { return isForeign(cell.Text) }, holdsCurrencies}
	}
	if m, ok := l.markOfDay(column, caption); ok {
		return m
	}
	if others := otherSide(caption, texts); others != nil && l.origin.Columns[book.FieldSide] < 0 && l.mark < 0 {
		return mark{func(cell *table.Cell) bool { return slices.Contains(others, parse.Key(cell.Text)) }, holdsDirections}
	}
	return mark{speaks: saysSomething}
}

// markOfDay is for a column that gives the day of its rows, by its caption or by mostly holding the reporting date.
func (l *listing) markOfDay(column int, caption string) (mark, bool) {
	cells := l.cellsThat(column, saysSomething)
	named := l.namesDay(column)
	if len(cells) == 0 || (!named && personalDates.MatchString(caption)) {
		return mark{}, false
	}
	first := cells[0]
	isOtherDay := func(cell table.Cell) bool {
		return !l.isReportingDate(cell) && (l.asOf != 0 || cell.Text != first.Text)
	}
	if (named && contentOfCell(first, "date") == holdsDates) || (l.asOf != 0 && 2*len(slices.DeleteFunc(slices.Clone(cells), isOtherDay)) > len(cells)) {
		return mark{func(cell *table.Cell) bool {
			return saysSomething(cell) && isOtherDay(table.Cell{Text: parse.Clean(cell.Text), Format: cell.Format})
		}, holdsOtherDay}, true
	}
	return mark{}, false
}

// holdsRupeesAlone is false if the caption points to the currency, which is warned of at once.
func (l *listing) holdsRupeesAlone(column int, texts []string) bool {
	if l.givesCurrency() || !every(texts, func(text string) bool { currency, _ := parse.Currency(text); return currency == money.INR }) {
		return false
	}
	_, hinted := l.hintFor(column, holdsNames)
	return !hinted
}

func isForeign(text string) bool {
	currency, ok := parse.Currency(parse.Clean(text))
	return ok && currency != money.INR && slices.Contains(captionCurrencies, currency)
}

// watchNames goes on judging a column of products' or ledgers' names, of which a book has few, past the sample.
func (l *listing) watchNames(u *unreadColumn) {
	caption := readCaption(l.captions[u.column]).spaced
	if u.doubt != "" || u.late || len(l.sample) < sampleRows || !productCaption.MatchString(caption) {
		return
	}
	names := slices.Compact(slices.Sorted(slices.Values(l.values(u.column))))
	if len(names) <= sampleRows/2 && slices.ContainsFunc(names, func(name string) bool { return strings.ContainsFunc(name, isLetter) && !hasDigit(name) }) {
		u.late, u.isNames = true, true
		u.speaks = func(cell *table.Cell) bool { return l.contentOfPhrases(caption, []table.Cell{*cell}) != holdsNames }
	}
}

// watchAnyway looks at the rows that a filter lets through, and at a column that names their day though Mapping ignores it.
// There, the last working day may stand for the reporting date.
func (l *listing) watchAnyway(column int) (unreadColumn, bool) {
	m, role := l.markOf(column), l.roles[column]
	u := unreadColumn{column: column, late: true, speaks: m.speaks}
	switch {
	case slices.Contains(l.filters, column):
		return u, m.holds == holdsOtherDay || m.holds == holdsDeadRows
	case role.kind == ignoredColumn && role.rank == mapped && !role.blank && m.holds == holdsOtherDay && l.namesDay(column):
		u.ignored, u.speaks = true, func(cell *table.Cell) bool { return m.speaks(cell) && l.isOtherWeek(*cell, l.asOf) }
		return u, true
	}
	return u, false
}

func (f *frame) namesDay(column int) bool {
	return dayCaption.MatchString(readCaption(f.captions[column]).spaced) || dayCaption.MatchString(spacedWords(f.captions[column]))
}

// isOtherWeek reports a date that is neither the reporting date nor in the week before it, whichever way round it is read.
func (f *frame) isOtherWeek(cell table.Cell, asOf calendar.Date) bool {
	day := parse.Date(parse.Clean(cell.Text), 1980, f.sheet.Dates1904)
	isNear := func(d calendar.Date) bool { return d <= asOf && d >= asOf-7 }
	return asOf != 0 && day.DayFirst+day.MonthFirst != 0 && !isNear(day.DayFirst) && !isNear(day.MonthFirst)
}

// otherSide gives the words for the side that the column's first row is not on, if all its texts are of one pair.
func otherSide(caption string, texts []string) (others []string) {
	for _, pair := range sidePairs {
		ours, theirs, _ := strings.Cut(pair, "|")
		if (len(pair) > len("l | b") || sideCaption.MatchString(caption)) && every(texts, func(text string) bool { return slices.Contains(strings.Fields(ours+theirs), parse.Key(text)) }) {
			if slices.Contains(strings.Fields(theirs), parse.Key(texts[0])) {
				theirs = ours
			}
			others = append(others, strings.Fields(theirs)...)
		}
	}
	return others
}

// isFilter reports a column that Mapping names only to leave rows out. That beats whatever gives them a head.
func (l *listing) isFilter(column int) bool {
	key := parse.Key(l.captions[column])
	return l.roles[column].kind == codeColumn && l.roles[column].rank != mapped && !columnRoles.has(l.captions[column]) &&
		!slices.ContainsFunc(l.codeRules, func(r *rule) bool { return r.column == key && !r.ignore }) &&
		!slices.ContainsFunc(l.values(column), func(code string) bool { r := l.findRule(column, code); return r != nil && !r.ignore })
}
