package loader

import (
	"math/bits"
	"slices"
	"strings"

	"github.com/rbialm/rbialm/engine/table"
	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/parse"
)

// totalKind is how surely a row is a total.
type totalKind uint8

const (
	noTotal    totalKind = iota
	bareTotal            // figures with no label: a total if it adds up, and otherwise a fault
	namedTotal           // "Total" and then a name, which may be a customer's
	plainTotal
	provenTotal // by the table's outline
)

var (
	carriedLabels = []string{"bf", "cf", "broughtforward", "carriedforward", "balancebf", "balancecf", "sum", "कुल", "योग"}
	totalWords    = []string{"total", "totals", "subtotal", "subtotals", "grandtotal"}
	totalSubjects = []string{"for", "of", "amount", "balance", "outstanding", "deposits", "loans", "advances", "investments",
		"borrowings", "assets", "liabilities", "outflows", "inflows", "rs", "inr", "a", "b", "c"}
)

// mayBeTotal is the quick test that spares nearly every cell the slow one.
func mayBeTotal(text string) bool {
	for i := 0; i+2 < len(text); i++ {
		switch a, b := text[i]|0x20, text[i+1]|0x20; {
		case a == 't' && b == 'o' && text[i+2]|0x20 == 't', a == 'f' && b == 'o', b == '/' && text[i+2]|0x20 == 'f', a == 's' && b == 'u' && text[i+2]|0x20 == 'm', text[i] == 0xe0:
			return true
		}
	}
	return false
}

func totalLabel(text string) totalKind {
	if !mayBeTotal(text) {
		return noTotal
	}
	words := parse.Words(strings.ToLower(text))
	i := slices.IndexFunc(words, func(word string) bool { return slices.Contains(totalWords, word) })
	switch {
	case slices.Contains(carriedLabels, strings.Join(words, "")):
		return plainTotal
	case i < 0:
		return noTotal
	case i == len(words)-1 || words[i] != "total" || (i > 0 && (words[i-1] == "sub" || words[i-1] == "grand")) || slices.Contains(totalSubjects, words[i+1]):
		return plainTotal
	}
	if _, ok := ParseHead(strings.Join(words[i+1:], " ")); ok || hasDigit(words[i+1]) {
		return plainTotal
	}
	return namedTotal
}

// totalKind judges the row. One with a maturity and a head of its own is a position, whatever it is called.
func (r *rowReader) totalKind() totalKind {
	m := &r.match
	if r.bounds.TotalsRow && r.row.Number == r.bounds.LastRow {
		return plainTotal
	}
	dated := hasDigit(r.row.Cell(r.origin.Columns[book.FieldMaturity]).Text)
	if dated && m.own {
		return noTotal
	}
	id := r.peek(r.origin.Columns[book.FieldID])
	if totalLabel(id) != noTotal || (!m.own && m.total != noTotal && (id == "" || m.head == 0)) {
		return plainTotal
	}
	if id != "" && m.head != 0 && (dated || m.own) {
		return noTotal
	}
	// A blank where the other rows have an id or a code makes "Total Mumbai" a total too.
	blankKey := (id == "" && r.origin.Columns[book.FieldID] >= 0) || (!m.keyed && len(r.keys) > 0)
	worded := false
	for column, cell := range r.row.Cells {
		if (cell.Kind != table.Text && cell.Kind != table.Bool) || column < r.bounds.FirstColumn || column > r.bounds.LastColumn {
			continue
		}
		if kind := totalLabel(cell.Text); kind == plainTotal || (kind == namedTotal && blankKey && !dated) {
			return plainTotal
		}
		worded = worded || (column != r.origin.Columns[book.FieldAmount] && strings.ContainsFunc(cell.Text, isLetter))
	}
	if !dated && !m.keyed && (r.lacksID(id) || (!worded && id == "" && (blankKey || r.othersWorded))) {
		return bareTotal
	}
	return noTotal
}

// passOver deals with a row that is no position: a blank, a total, a repeated header or a remark.
func (r *rowReader) passOver() bool {
	if found := r.formats.totals; found != nil && found.rows[r.row.Number].rows > 0 {
		r.open.gap = found.rows[r.row.Number].gap
		r.closeStretch(provenTotal)
		return true
	}
	hasAmount := r.hasAmount()
	if hasAmount && r.match.own { // most rows, which nothing below but a total can be
		return r.passOverTotal(true)
	}
	if !hasAmount && !slices.ContainsFunc(r.within(r.row), filled) {
		return true
	}
	if r.repeatsHeader(r.row) {
		return true
	}
	if !r.match.own && r.isSignOff() {
		r.checkRemark()
		return true
	}
	if hasAmount && r.isLegend() {
		return r.noteRemark()
	}
	if hasAmount && r.isFiller() {
		return true
	}
	if hasAmount && r.isWorking() {
		report := r.found.Warnf
		if r.numbered {
			report = r.found.Notef
		}
		report(r.at(r.origin.Columns[book.FieldAmount]), "row.working", "This row is taken for a working, and is not counted. If it is a position, give it an id or a head.")
		return true
	}
	return r.passOverTotal(hasAmount) || (!hasAmount && r.isRemark())
}

func (r *rowReader) passOverTotal(hasAmount bool) bool {
	kind := r.totalKind()
	if kind < bareTotal || (kind == bareTotal && !hasAmount) {
		return false
	}
	r.closeStretch(kind)
	return true
}

// hasAmount reports whether there is a digit where the amount should be.
func (r *rowReader) hasAmount() bool {
	if r.buckets != nil {
		return slices.ContainsFunc(r.buckets, func(b bucketColumn) bool { return hasDigit(r.row.Cell(b.column).Text) }) &&
			!isBucketCaption(r.row.Cell(r.buckets[0].column).Text)
	}
	return hasDigit(r.row.Cell(r.origin.Columns[book.FieldAmount]).Text) || hasDigit(r.row.Cell(r.credit).Text)
}

// isRemark judges a row without an amount: a heading or a footnote, as against a position whose amount is missing.
func (r *rowReader) isRemark() bool {
	count, first, digits, ruled := 0, "", false, true
	for _, cell := range r.within(r.row) {
		if !filled(cell) {
			continue
		}
		text := parse.Clean(cell.Text)
		if count++; count == 1 {
			first = text
		}
		digits, ruled = digits || hasDigit(text), ruled && cell.Kind == table.Text && strings.Trim(text, "-=_*~+ `") == ""
	}
	if ruled {
		return true
	}
	if !r.match.own && count > 1 && r.isSecondHeader() {
		return true
	}
	id, amount := r.peek(r.origin.Columns[book.FieldID]), r.row.Cell(r.origin.Columns[book.FieldAmount])
	switch {
	case amount.Kind >= table.Error || (r.buckets != nil && slices.ContainsFunc(r.buckets, func(b bucketColumn) bool { return filled(r.row.Cell(b.column)) }) && r.match.keyed):
		return false
	case count == 1 && isUnsplit(first):
		r.fail(slices.IndexFunc(r.row.Cells, filled), "row.ragged", "The whole row is in one cell. Split it into the header's columns.")
		return true
	case count == 1 && (id == "" || strings.Contains(id, " ") || !digits) && (!r.match.own || r.buckets != nil || r.origin.Columns[book.FieldID] >= 0):
	case r.buckets != nil, r.isLegend(), !r.match.own && !filled(amount) && r.isSideTable():
	case !r.match.own && !digits && (!filled(amount) || (len(r.below) > 0 && r.row.Number == r.below[0].Number && !parse.Absent(parse.Clean(amount.Text)))):
	case !r.match.own && !filled(amount) && strings.ContainsAny(first, " :") && !hasDigit(r.peek(r.origin.Columns[book.FieldMaturity])) && (id == "" || id == first):
	default:
		return false
	}
	return r.noteRemark()
}

// isSideTable reports a row of a small table in the notes: it lacks the date and the code that positions have, and most of their cells.
func (r *rowReader) isSideTable() bool {
	o, coded := &r.blankOutline, false
	for column, odds := range o.weights {
		text := r.peek(column)
		if odds > blankOdds && hasDigit(text) && (odds == undatedOdds || !strings.Contains(text, " ")) {
			return false
		}
		coded = coded || odds == sureOdds
	}
	return coded && 2*bits.OnesCount64(r.itemOf(openRow, 0).filled&o.usual) < bits.OnesCount64(o.usual)
}

func (r *rowReader) noteRemark() bool {
	r.checkRemark()
	r.tally.remarks++
	r.tally.firstRemark.note(r.row.Number)
	return true
}

// isSecondHeader reports a header that differs from the table's own, under which the rows would be misread.
func (r *rowReader) isSecondHeader() bool {
	cells := r.within(r.row)
	if slices.ContainsFunc(cells, func(cell table.Cell) bool {
		return r.buckets == nil && hasDigit(cell.Text) && !strings.Contains(cell.Text, " ")
	}) {
		return false
	}
	s := r.book.shapeOf(r.region, captionsOf(&table.Row{Cells: cells}))
	if scorePositions(s) == 0 && scoreBuckets(s) == 0 {
		return false
	}
	r.fail(slices.IndexFunc(r.row.Cells, filled), "table.second_header", "A second header starts here, with other columns than the one in row %d. Move its table to a sheet of its own, or make each an Excel Table.", r.headerRow)
	return true
}
