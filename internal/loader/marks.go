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
	// blankSpeaks is for a flag that the sample fills in on every row.
	blankSpeaks bool
}

const (
	leaveOut                = "; a row of Mapping with this column, a value as its code and the head ignore leaves those rows out"
	holdsOtherDay   content = "another day than the reporting date" + leaveOut
	holdsDeadRows   content = "marks of rows that may not be live" + leaveOut
	holdsCurrencies content = "currencies, though the amounts are read in one"
	holdsUnits      content = "units, though the amounts are read in one"
	holdsRuns       content = "more than one version, run or period" + leaveOut
	holdsDirections content = "both sides, though every row is counted on its head's own"
)

// aboutRow makes the pattern of a flag that speaks of its whole row, as Is Approved does and KYC Approved does not.
func aboutRow(words string) *regexp.Regexp {
	const others = `(?:is|f|b|record|rec|row|version|account|loan|deal|trade|contract|txn|transaction|flag|flg|ind|indicator|yn|y|n|status|on|at|date)`
	return regexp.MustCompile(`^(?:` + others + ` )*(?:` + words + `)(?: ` + others + `)*$`)
}

// These match a caption's words, with spaces between and abbreviations spelled out.
var (
	dayCaption    = regexp.MustCompile(`\bas ?(?:of|on|at|date)\b|^aso[fn]|\b(?:mis|snapshot|reporting|position|business|balance|extract|extraction|eod|data) date\b|^snapshot`)
	liveFlags     = aboutRow(`current|latest|live|valid|open|active|authori[sz]ed|approved|disbursed|enabled|posted|entity cre`)
	deadFlags     = aboutRow(`reversed|reversal|cancell?ed|cancellation|void|voided|rejected|obsolete|superseded|inactive|archived|purged`)
	endCaption    = regexp.MustCompile(`^(?:\w+ )?(?:valid|effective) (?:to|till|until|end)\b|^(?:d )?(?:record|row) (?:end|expiry)`)
	changeCaption = regexp.MustCompile(`^(?:(?:cdc|dml|header|change) )*(?:op|operation)(?: code| type| flag)?$|^(?:cdc|dml|change) (?:type|flag)$`)
	runCaption    = regexp.MustCompile(`^(?:\w )?(?:version|run|scenario|period|snapshot|mis period)(?: number| id| s?key| code| name)$|^(?:version|scenario)$`)
	sideCaption   = regexp.MustCompile(`lend|borrow|buy|sell|sale|direction|liab|\b(?:side|sign|debit|credit|drcr|crdr)\b|\b(?:tran|trans|txn|transaction|deal|trade|balance|amount) (?:type|flag|code|ind|indicator)\b`)
	otherDays     = regexp.MustCompile(`kyc|rating|score|cibil|bureau|valuation|income`)
	lastCaption   = regexp.MustCompile(`\b(?:last|previous|prev|first)\b`)
)

// sidePairs are the ways in which a column tells one side of a deal or a balance from the other. Letters need a caption that says so.
var sidePairs = []string{"lend lending lent given placement | borrow borr borrowing borrowed taken taking", "buy bought purchase | sell sold sale", "long | short",
	"asset assets | liability liabilities liab", "inflow | outflow", "l | b", "b | s", "p | s", "p | b", "d | c", "a | l"}

func isSet(cell *table.Cell) bool { return saysSomething(cell) && !isNo(cell.Text) }

func isUnset(cell *table.Cell) bool {
	value, ok := yesOrNo.values[wordKey(parse.Clean(cell.Text))]
	return ok && value == 0
}

func (l *listing) markOf(column int) mark {
	caption, texts := readCaption(l.captions[column]).spaced, l.values(column)
	for _, find := range []func(column int, caption string, texts []string) mark{l.markOfStanding, l.markOfDay, l.markOfKind, l.markOfMeasure} {
		if m := find(column, caption, texts); m.speaks != nil {
			return m
		}
	}
	return mark{speaks: saysSomething}
}

// markOfStanding is for a column that says whether its row still counts.
func (l *listing) markOfStanding(column int, caption string, texts []string) mark {
	isTruth := func(text string) bool { _, ok := yesOrNo.values[wordKey(text)]; return ok }
	blanks := len(texts) > 0 && slices.ContainsFunc(l.below, func(row table.Row) bool {
		return !filled(row.Cell(column)) && hasFigure(&row) && 2*len(slices.DeleteFunc(captionsOf(&row), parse.Absent)) > len(l.captions)
	})
	switch {
	case deadFlags.MatchString(caption):
		return mark{speaks: isSet, holds: holdsDeadRows}
	case troubleFlags.MatchString(caption):
		return mark{speaks: isSet}
	case liveFlags.MatchString(caption) && every(texts, isTruth) && !blanks: // a blank may stand for no
		return mark{speaks: isUnset, holds: holdsDeadRows, blankSpeaks: true}
	case changeCaption.MatchString(caption):
		return mark{speaks: func(cell *table.Cell) bool {
			return slices.Contains([]string{"d", "delete", "deleted"}, parse.Key(cell.Text))
		}, holds: holdsDeadRows}
	case endCaption.MatchString(caption) && len(texts) > 0 && parse.Date(slices.Max(texts), 1980, l.sheet.Dates1904).DayFirst >= farPlaceholder:
		return mark{speaks: func(cell *table.Cell) bool {
			end := parse.Date(parse.Clean(cell.Text), 1980, l.sheet.Dates1904).DayFirst
			return end != 0 && end < farPlaceholder
		}, holds: holdsDeadRows}
	}
	return mark{}
}

// markOfMeasure is for a column of currencies or units. One whose caption points to the currency is warned of at once.
func (l *listing) markOfMeasure(column int, _ string, texts []string) mark {
	amount := l.origin.Columns[book.FieldAmount]
	if amount >= 0 && every(texts, isUnit) {
		return mark{speaks: func(cell *table.Cell) bool { return differInUnit([]string{parse.Clean(cell.Text)}, l.units[amount]) }, holds: holdsUnits}
	}
	if !l.givesCurrency() && l.statedCurrency() == money.INR && every(texts, func(text string) bool { _, ok := parse.Currency(text); return ok }) {
		if _, hinted := l.hintFor(column, holdsNames); !hinted {
			return mark{speaks: func(cell *table.Cell) bool { return isForeign(cell.Text) }, holds: holdsCurrencies}
		}
	}
	return mark{}
}

func isUnit(text string) bool {
	_, ok := money.ParseUnit(text)
	return ok && !strings.EqualFold(text, string(money.INR))
}

// markOfKind is for a column in which any value but the first shows that the table has two things in it.
func (l *listing) markOfKind(_ int, caption string, texts []string) mark {
	isLabel := func(text string) bool { // a month or a term is judged as one
		holds := contentOfCell(table.Cell{Text: text}, caption)
		return holds == holdsNames || holds == holdsFigures
	}
	if runCaption.MatchString(caption) && every(texts, isLabel) {
		return mark{speaks: func(cell *table.Cell) bool { return filled(*cell) && parse.Clean(cell.Text) != texts[0] }, holds: holdsRuns}
	}
	if others := otherSide(caption, texts); others != nil && l.origin.Columns[book.FieldSide] < 0 && l.mark < 0 && !lastCaption.MatchString(caption) {
		return mark{speaks: func(cell *table.Cell) bool { return slices.Contains(others, parse.Key(cell.Text)) }, holds: holdsDirections}
	}
	return mark{}
}

// markOfDay is for a column that gives the day of its rows, by its caption or by mostly holding the reporting date.
func (l *listing) markOfDay(column int, caption string, _ []string) mark {
	cells, named := l.cellsThat(column, saysSomething), l.namesDay(column)
	isOtherDay := func(cell table.Cell) bool {
		return !l.isReportingDate(cell) && (l.asOf != 0 || len(cells) == 0 || cell.Text != cells[0].Text)
	}
	switch {
	case named && (len(cells) == 0 || contentOfCell(cells[0], "date") == holdsDates):
	case personalDates.MatchString(caption), l.asOf == 0, 2*len(slices.DeleteFunc(slices.Clone(cells), isOtherDay)) <= len(cells):
		return mark{}
	}
	return mark{speaks: func(cell *table.Cell) bool {
		return saysSomething(cell) && isOtherDay(table.Cell{Text: parse.Clean(cell.Text), Format: cell.Format})
	}, holds: holdsOtherDay}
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

// watchIgnoredDay looks at a column that names the day of its rows, though Mapping ignores it.
// There, the last working day may stand for the reporting date.
func (l *listing) watchIgnoredDay(column int) (unreadColumn, bool) {
	role := l.roles[column]
	if role.kind != ignoredColumn || role.rank != mapped || role.blank || l.buckets != nil || !l.namesDay(column) {
		return unreadColumn{}, false
	}
	m := l.markOf(column)
	return unreadColumn{column: column, late: true, ignored: true, speaks: func(cell *table.Cell) bool { return m.speaks(cell) && l.isOtherWeek(*cell, l.asOf) }}, m.holds == holdsOtherDay
}

func (f *frame) namesDay(column int) bool {
	words := spacedWords(f.captions[column])
	return (dayCaption.MatchString(readCaption(f.captions[column]).spaced) || dayCaption.MatchString(words)) && !otherDays.MatchString(words) && !lastCaption.MatchString(words)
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
