package loader

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/rbialm/rbialm/engine/table"
	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/parse"
)

// Every column is accounted for. One that is not read, and could change a figure, is a warning until Mapping speaks of it.

// unreadColumn is a column that neither a field nor Mapping has taken.
type unreadColumn struct {
	column   int
	doubt    string // why it could change a figure; blank if it could not
	rival    bool   // another column gives what it may be
	late     bool   // the sample has nothing in it, so its first value further down decides
	speaks   func(*table.Cell) bool
	wasBlank bool       // Mapping ignores it only while it holds nothing
	ignored  bool       // by Mapping, but it names the day of its rows
	isNames  bool       // it is watched for a name that says what the sample's did not
	lostFor  book.Field // of an optional column that lost to another: it is in doubt if some row has them differ
}

// fieldHints are the words of a caption that point to a field, the more particular first.
var fieldHints = []struct {
	field book.Field
	words *regexp.Regexp
}{
	{book.FieldRepricing, regexp.MustCompile(`repric|reset`)},
	{book.FieldRateType, regexp.MustCompile(`floating|adjustable|benchmark|rate type`)},
	{book.FieldMoratorium, regexp.MustCompile(`morator`)},
	{book.FieldMoratoriumPeriod, regexp.MustCompile(`morator|grace`)},
	{book.FieldDaysPastDue, regexp.MustCompile(`dpd|days.*(?:due|arrear|late)|(?:due|arrear).*days`)},
	{book.FieldOverdueInterest, regexp.MustCompile(`interest.*(?:overdue|arrear)|(?:overdue|arrear).*interest`)},
	{book.FieldOverduePrincipal, regexp.MustCompile(`overdue|arrear`)},
	{book.FieldOverdueSince, regexp.MustCompile(`overdue|arrear`)},
	{book.FieldNextInstalment, regexp.MustCompile(`next`)},
	{book.FieldFirstInstalment, regexp.MustCompile(`(?:first|1st).*(?:emi|instalment|pay|due)`)},
	{book.FieldMaturity, regexp.MustCompile(`matur|expir|redemp`)},
	{book.FieldStart, regexp.MustCompile(`disb|start|issue|originat`)},
	{book.FieldCurrency, regexp.MustCompile(`currency`)},
	{book.FieldProvision, regexp.MustCompile(`provision`)},
	{book.FieldClass, regexp.MustCompile(`\bnpa\b|irac|classif`)},
	{book.FieldStatus, regexp.MustCompile(`^(?:\w+ )?(?:loan|account) .*status|^(?:current )?status (?:code|description|name)`)},
	{book.FieldFrequency, regexp.MustCompile(`frequency|periodicity`)},
	{book.FieldRepayment, regexp.MustCompile(`amort|amrt|^repayment (?:mode|kind|code)`)},
	{book.FieldRemainingTenure, regexp.MustCompile(`(?:residual|remaining|balance) (?:tenure|tenor|term|matur)`)},
	{book.FieldTenure, regexp.MustCompile(`tenure|tenor|\bterm\b`)},
	{book.FieldInstalment, regexp.MustCompile(`^(?:\w+ )?(?:instalment|emi)(?: amount| size| value)?$`)},
	{book.FieldOriginal, originalWords},
	{book.FieldYield, regexp.MustCompile(`yield|ytm`)},
	{book.FieldRate, regexp.MustCompile(`interest|\broi\b|coupon`)},
}

// codedFields are often kept as a system's own codes, so that only the caption can point to them.
var codedFields = book.Fields(book.FieldCurrency, book.FieldClass, book.FieldFrequency, book.FieldRepayment, book.FieldRateType, book.FieldStatus)

// hintFor gives a field that the table lacks, that the caption points to, and that takes what the column holds.
func (l *listing) hintFor(column int, holds content) (book.Field, bool) {
	caption := readCaption(l.captions[column]).spaced
	takes := func(f book.Field) bool {
		return holds.fits(f) || (codedFields.Has(f) && holds == holdsFigures && (f == book.FieldFrequency || strings.HasSuffix(caption, "code")))
	}
	nearest := parse.Nearest(l.captions[column], book.FieldNames())
	if f := book.Field(slices.Index(book.FieldNames(), nearest)); len(nearest) > 5 && f != book.FieldCountry && takes(f) {
		return f, l.origin.Columns[f] < 0
	}
	for _, hint := range fieldHints {
		if hint.words.MatchString(caption) && takes(hint.field) {
			return hint.field, l.origin.Columns[hint.field] < 0
		}
	}
	return 0, false
}

// listUnread judges the columns that are left when all others are bound.
func (l *listing) listUnread() {
	for column, role := range l.roles {
		passedOver := role.kind == unknownColumn || (role.kind == ignoredColumn && (role.rank != mapped || role.blank))
		judged := slices.ContainsFunc(l.unread, func(u unreadColumn) bool { return u.column == column })
		if u, ok := l.watchIgnoredDay(column); ok {
			l.unread = append(l.unread, u)
			continue
		}
		if !passedOver || judged || l.buckets != nil || column < l.bounds.FirstColumn {
			continue
		}
		cells := l.cellsOf(column)
		if u := l.judgeUnread(column, cells); l.captions[column] != "" {
			u.late = u.doubt == "" && len(cells) == 0 && len(l.sample) == sampleRows
			m := l.markOf(column)
			if u.speaks, u.wasBlank = m.speaks, role.blank; m.blankSpeaks {
				u.speaks = func(cell *table.Cell) bool { return !filled(*cell) || m.speaks(cell) }
			}
			l.watchNames(&u)
			l.unread = append(l.unread, u)
		}
	}
	slices.SortFunc(l.unread, func(a, b unreadColumn) int { return cmp.Compare(a.column, b.column) })
}

func (l *listing) judgeUnread(column int, cells []table.Cell) unreadColumn {
	holds := l.contentOf(column, cells)
	if (holds == holdsPeriods || holds == holdsNames) && l.repeatsMaturity(column) {
		return unreadColumn{column: column}
	}
	u := unreadColumn{column: column, doubt: string(holds)}
	if holds == holdsFigures && isRivalCaption(readCaption(l.captions[column]).spaced) {
		u.doubt, u.rival = l.passedOverFor(book.FieldAmount), true
	} else if f, ok := l.hintFor(column, holds); ok && len(cells) > 0 && l.markOf(column).holds == holdsNames {
		u.doubt = strings.TrimPrefix(u.doubt+", perhaps the "+f.String(), ", ")
	}
	return u
}

func (l *listing) passedOverFor(f book.Field) string {
	return fmt.Sprintf("the %s is taken from %s", f, quoted(l.captions[max(l.origin.Columns[f], 0)]))
}

// firstValue is the first cell that says something in a column.
type firstValue struct {
	row  int
	cell table.Cell
}

func (v *firstValue) note(o firstValue) {
	if o.row != 0 && (v.row == 0 || o.row < v.row) {
		*v = o
	}
}

// watchUnread looks for a value in each column that the sample has none in.
func (r *rowReader) watchUnread() {
	for _, i := range r.watched {
		u, first := &r.unread[i], &r.tally.late[i]
		if _, known := r.silent[i].get(r.row.Cell(u.column).Text); known || first.row != 0 {
			continue
		}
		r.watching = r.row.Cell(u.column)
		switch cell := &r.watching; {
		case !u.speaks(cell):
			r.silent[i].put(cell.Text, struct{}{})
		case !u.rival || r.differsFromRival(u):
			*first = firstValue{r.row.Number, *cell}
			first.cell.Text = strings.Clone(parse.Clean(cell.Text))
		}
	}
}

func (r *rowReader) bindUnread() {
	r.tally.late, r.silent = make([]firstValue, len(r.unread)), make([]memo[struct{}], len(r.unread))
	for i, u := range r.unread {
		if u.late {
			r.watched = append(r.watched, i)
		}
	}
}

// doubted gives the unread columns that could change a figure, once all rows have been seen.
func (r *rowReader) doubted() (columns []unreadColumn) {
	for i, u := range r.unread {
		switch first := r.tally.late[i]; {
		case first.row == 0:
		case u.ignored:
			r.found.Warnf(r.place(first.row, u.column), "table.date", "This row is of another day than the reporting date, %s, and it is counted. Check that it is the right extract.",
				r.settings.AsOf.Long())
		case u.rival:
			u.doubt = r.passedOverFor(u.lostFor)
		case u.isNames:
			u.doubt = string(r.contentOfPhrases(readCaption(r.captions[u.column]).spaced, []table.Cell{first.cell}))
		default:
			judged := r.judgeUnread(u.column, []table.Cell{first.cell})
			u.doubt, u.rival = judged.doubt, judged.rival
		}
		if u.doubt != "" && !r.ledger && !slices.Contains(r.carried, u.column) && !r.holdsFact(u.column) {
			columns = append(columns, u)
		}
	}
	return columns
}

// reportUnread gives one warning for the columns that lost to another, and one for the rest.
func (r *rowReader) reportUnread() {
	r.tally.doubted = r.doubted()
	for _, u := range r.tally.doubted {
		if u.wasBlank {
			guessReporter(r.settings, r.found)(r.place(r.headerRow, u.column), "reading.column",
				"Column %s held nothing of note when Mapping was saved, and now could change a figure (%s). Give it its field in Mapping, or clear \"blank\" under expect to go on ignoring it.", quoted(r.captions[u.column]), u.doubt)
		}
	}
	for rival, kind := range map[bool]struct{ code, text string }{
		true:  {"column.rival", "These columns lost to another, and are not read: %s. In Mapping, give the field to the right column, and map the others to ignore."},
		false: {"column.unused", "These columns are not read, and could change a figure: %s. In Mapping, give each its field, or map it to ignore; rbialm map drafts the rows."},
	} {
		var names []string
		first := 0
		for _, u := range r.tally.doubted {
			if u.rival != rival || u.wasBlank || u.isCountedByRow() {
				continue
			}
			if names = append(names, finding.Quote(r.captions[u.column])+" ("+u.doubt+")"); len(names) == 1 {
				first = u.column
			}
		}
		if names != nil {
			r.found.Warnf(r.place(r.headerRow, first), kind.code, kind.text, inBrief(names))
		}
	}
}
