package loader

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/rbialm/rbialm/engine/table"
	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/calendar"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/money"
	"github.com/rbialm/rbialm/internal/parse"
)

// survey records what becomes of each row in one pass, on one worker.
type survey struct {
	book     *Book
	listings []*listing
	tables   map[*listing]*tableSurvey
	given    []headPart // by the row that is being read
	findings []finding.Finding

	unmapped map[codeKey]*codeTotal
	overflow *finding.Fault
}

type tableSurvey struct {
	counted, sampled int
	sheetHeaded      bool // some row has the sheet's head
	doubted          []unreadColumn
	reader           *rowReader
	before           rowCounts
	skipped          [skipKinds]skipTotal
	heads            map[headLine]*headTotal
	codes            map[codeKey]*codeTotal
	values           []columnValues
}

// rowCounts are those of a reader's counts that tell what it made of a row.
type rowCounts struct{ rows, ignored, closed, remarks int }

type headLine struct {
	head      book.Head
	currency  money.Currency
	statement book.Statement
}

type headPart struct {
	headLine
	amount money.Amount
}

type headTotal struct {
	rows, lastRow int
	sum           money.Sum
}

type skipKind uint8

const (
	skipNoHead skipKind = iota
	skipFault
	skipIgnored
	skipClosed
	skipNil
	skipTotalRow
	skipHeader
	skipRemark
	skipOther
	skipKinds
)

var skipWords = [skipKinds]struct{ kind, reason string }{
	{"no_head", "No head"}, {"fault", "An error in the row"}, {"ignored", "Left out by Mapping"}, {"closed", "Closed or written off"}, {"nil", "A nil balance"},
	{"total", "A total"}, {"header", "A repeated header or title"}, {"remark", "A heading or remark"}, {"other", "A working, a rule or a filler"},
}

type skipTotal struct {
	rows  int
	first firstRow
	sums  currencySums
}

// currencySums adds up balances without their signs.
type currencySums map[money.Currency]*money.Sum

func (s *currencySums) add(currency money.Currency, amount money.Amount) {
	if *s == nil {
		*s = currencySums{}
	}
	if (*s)[currency] == nil {
		(*s)[currency] = new(money.Sum)
	}
	(*s)[currency].Add(size(amount))
}

// inRupees counts a currency with no FX rate at par.
func (s currencySums) inRupees(b *Book) string {
	rupees := decimal.Zero
	for currency, sum := range s {
		if rate, ok := b.FX[currency]; ok {
			rupees = rupees.Add(sum.Decimal().Mul(rate.Rupees))
		} else {
			rupees = rupees.Add(sum.Decimal())
		}
	}
	return rupees.StringFixed(2)
}

// start begins a pass afresh.
func (s *survey) start() []visitor {
	s.tables, s.unmapped, s.overflow = map[*listing]*tableSurvey{}, map[codeKey]*codeTotal{}, nil
	return []visitor{{position: s.notePosition, unmapped: s.noteUnmapped, row: s.noteRow}}
}

func (s *survey) of(l *listing) *tableSurvey {
	if s.tables[l] == nil {
		s.tables[l] = &tableSurvey{heads: map[headLine]*headTotal{}, codes: map[codeKey]*codeTotal{}, values: make([]columnValues, len(l.captions))}
	}
	return s.tables[l]
}

func (s *survey) notePosition(p *book.Position) {
	key := headLine{p.Head, p.Currency, book.Both}
	if p.Bucketed != nil {
		key.statement = p.Bucketed.Statement
	}
	s.given = append(s.given, headPart{key, p.Amount})
}

func (s *survey) noteUnmapped(r *rowReader) {
	switch column := r.match.unknown; {
	case (column >= 0 && r.peek(column) == "") || (column < 0 && len(r.keys) > 0): // a blank or broken cell is mended in its row
	case len(s.unmapped) <= maxDraftCodes:
		r.addCode(s.unmapped, column, r.position.Currency, r.position.Amount)
	case s.overflow == nil:
		s.overflow = finding.Faultf(r.at(column), "mapping.too_many", "More than %d codes have no head. Map ranges of codes, or map this column to ignore if it holds none.", maxDraftCodes)
	}
}

func (s *survey) noteRow(r *rowReader) {
	t, given := s.of(r.listing), s.given
	before, now := t.before, rowCounts{r.tally.rows, r.tally.ignored, r.tally.closed, r.tally.remarks}
	t.reader, t.before, s.given = r, now, s.given[:0]
	if r.row.Number > r.bounds.LastRow {
		return
	}
	kind := skipKinds
	if len(given) > 0 {
		t.count(r.row.Number, given)
	} else if kind = r.whySkipped(before, now); kind == skipKinds {
		return
	} else {
		t.skipped[kind].rows++
		t.skipped[kind].first.note(r.row.Number)
	}
	if kind > skipNil && kind != skipKinds {
		return
	}
	currency, amount := r.balanceOf(kind, given)
	if kind < skipNil {
		t.skipped[kind].sums.add(currency, amount)
	}
	t.noteCode(r, currency, amount)
	t.sampled++
	for column := r.bounds.FirstColumn; column < len(t.values) && column <= r.bounds.LastColumn; column++ {
		t.values[column].add(r.row.Cell(column), r.sheet.Dates1904)
	}
}

func (t *tableSurvey) count(row int, given []headPart) {
	t.counted++
	for _, part := range given {
		total := t.heads[part.headLine]
		if total == nil {
			total = new(headTotal)
			t.heads[part.headLine] = total
		}
		if total.sum.Add(part.amount); total.lastRow != row {
			total.rows, total.lastRow = total.rows+1, row
		}
	}
}

// whySkipped judges a row that gave no position. A blank row has no kind.
func (r *rowReader) whySkipped(before, now rowCounts) skipKind {
	switch {
	case now.ignored > before.ignored:
		return skipIgnored
	case r.faults > 0 && r.match.head == 0 && r.position.Row == r.row.Number:
		return skipNoHead
	case r.faults > 0:
		return skipFault
	case now.closed > before.closed:
		return skipClosed
	case now.rows > before.rows || r.position.Row == r.row.Number:
		return skipNil
	case !slices.ContainsFunc(r.within(r.row), filled):
		return skipKinds
	case r.repeatsHeader(r.row):
		return skipHeader
	case now.remarks > before.remarks || r.isSignOff():
		return skipRemark
	case (len(r.stretches) > 0 && r.stretches[len(r.stretches)-1].row == r.row.Number) || (r.totalKind() > bareTotal && !r.isWorking()):
		return skipTotalRow
	}
	return skipOther
}

// balanceOf gives the balance of a row that is or may be a position.
func (r *rowReader) balanceOf(kind skipKind, given []headPart) (money.Currency, money.Amount) {
	if len(given) > 0 && r.buckets == nil {
		return given[0].currency, given[0].amount
	}
	currency := r.position.Currency
	if r.position.Row != r.row.Number { // its fields were not read
		stated, _ := parse.Currency(r.peek(r.origin.Columns[book.FieldCurrency]))
		currency = cmp.Or(stated, r.blank.Currency)
	}
	if kind == skipNil {
		return currency, 0
	}
	balance, _ := r.quietBalance()
	return currency, balance.written
}

// mostSheetCodes bounds the codes that are listed although the sheet gives them their head: they may be customers' names.
const mostSheetCodes = 200

func (t *tableSurvey) noteCode(r *rowReader, currency money.Currency, amount money.Amount) {
	m := &r.match
	column, from := r.headSource()
	t.sheetHeaded = t.sheetHeaded || from == FromSheet
	if column < 0 || r.peek(column) == "" {
		return
	}
	known := t.codes[r.codeKey(column)] != nil
	if !known && (len(t.codes) > 2*maxDraftCodes || (from == FromSheet && len(t.codes) > mostSheetCodes)) {
		return
	}
	total := r.addCode(t.codes, column, currency, amount)
	if total.from = from; m.ignore {
		total.head = Ignore
	} else if m.head != 0 {
		total.head = m.head.String()
	}
}

// headSource gives the key column whose text gave the row its head or failed to, or -1, and what made the head of it.
func (r *rowReader) headSource() (column int, from string) {
	m, named := &r.match, -1
	if m.ignore {
		return m.rivals[0], FromMapping
	}
	for key, column := range r.keys {
		cell := r.row.Cell(column)
		if cell.Kind == table.Empty {
			continue
		}
		switch l := r.lookUp(key, cell.Text); {
		case l == nil:
		case l.rule != nil && (l.rule.head != 0 || l.rule.ignore):
			return column, FromMapping
		case m.own && l.head == m.head && named < 0:
			named = column
		}
	}
	switch {
	case named >= 0:
		return named, FromName
	case m.head != 0:
		return m.unknown, FromSheet
	}
	return m.unknown, ""
}

func (t *tableSurvey) skippedRows(b *Book) []SkippedRows {
	all := []SkippedRows{}
	for kind, total := range t.skipped {
		if total.rows == 0 {
			continue
		}
		rows := SkippedRows{Kind: skipWords[kind].kind, Reason: skipWords[kind].reason, Rows: total.rows, FirstRow: int(total.first)}
		if total.sums != nil {
			rows.Amount = total.sums.inRupees(b)
		}
		all = append(all, rows)
	}
	return all
}

func (t *tableSurvey) headAmounts() []HeadAmount {
	all := []HeadAmount{}
	for _, key := range slices.SortedFunc(maps.Keys(t.heads), func(a, b headLine) int {
		return cmp.Or(cmp.Compare(a.head, b.head), cmp.Compare(a.currency, b.currency), cmp.Compare(a.statement, b.statement))
	}) {
		amount := HeadAmount{Head: key.head.String(), Currency: string(key.currency), Rows: t.heads[key].rows, Amount: t.heads[key].sum.Decimal().StringFixed(2)}
		if key.statement != book.Both {
			amount.Statement = key.statement.String()
		}
		all = append(all, amount)
	}
	return all
}

func (t *tableSurvey) codeReadings(b *Book) []CodeReading {
	all := []CodeReading{}
	for _, total := range b.byAmount(t.codes) {
		code := CodeReading{total.UnmappedCode, total.head, total.from}
		if code.Head != "" {
			code.Suggested = ""
		}
		all = append(all, code)
	}
	return all
}

// columnValues is the first few different values of a column, as the analyst would see them.
type columnValues struct {
	cells []string // as they are stored
	texts []string
	holds string
}

func (v *columnValues) add(cell table.Cell, dates1904 bool) {
	const shown, longest = 3, 40
	if len(v.cells) == shown || cell.Kind == table.Empty || slices.Contains(v.cells, cell.Text) {
		return
	}
	text, holds := asShown(cell, dates1904)
	if parse.Absent(text) {
		return
	}
	if runes := []rune(text); len(runes) > longest {
		text = string(runes[:longest]) + "…"
	}
	if v.holds != "" && v.holds != holds {
		holds = textKind
	}
	v.cells, v.texts, v.holds = append(v.cells, strings.Clone(cell.Text)), append(v.texts, strings.Clone(text)), holds
}

func asShown(cell table.Cell, dates1904 bool) (text, holds string) {
	text = parse.Clean(cell.Text)
	figure, isFigure := parse.Number(text, parse.Point)
	switch {
	case !isFigure && parse.Date(text, 2000, dates1904).Shaped:
		return text, dateKind
	case !isFigure:
		return text, textKind
	case cell.Kind != table.Number || figure.Exponent > 30 || figure.Exponent < -30:
		return text, numberKind
	}
	number := figure.Decimal()
	if date, ok := calendar.FromSerial(int(number.IntPart()), dates1904); ok && cell.Format == table.Date {
		return date.String(), dateKind
	}
	if cell.Format == table.Percent {
		return number.Shift(2).Round(6).String() + "%", numberKind
	}
	return number.Round(6).String(), numberKind
}

// sampleValues takes the values of a table whose rows are not read.
func sampleValues(f *frame) []columnValues {
	values := make([]columnValues, len(f.captions))
	for i := range f.below {
		if !hasFigure(&f.below[i]) {
			continue
		}
		for column := range values {
			values[column].add(f.below[i].Cell(column), f.sheet.Dates1904)
		}
	}
	return values
}
