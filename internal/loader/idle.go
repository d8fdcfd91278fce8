package loader

import (
	"slices"
	"strings"

	"github.com/rbialm/rbialm/engine/table"
	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/calendar"
	"github.com/rbialm/rbialm/internal/parse"
)

// A row that cannot change a figure never stops the book, whatever is in its other cells.

// besideBalance are the amounts that count even if the balance is nil.
var besideBalance = [...]book.Field{book.FieldCounterAmount, book.FieldOverdueInterest, book.FieldOverduePrincipal}

func hasNonzeroDigit(text string) bool {
	for i := range len(text) {
		if text[i]-'1' <= 8 {
			return true
		}
	}
	return false
}

// readIdle deals with a nil balance, or an account that is off the books.
func (r *rowReader) readIdle() bool {
	columns := &r.origin.Columns
	mayBeNil := !hasNonzeroDigit(r.row.Cell(columns[book.FieldAmount]).Text)
	ended := columns[book.FieldStatus] >= 0 && r.hasEnded()
	if !mayBeNil && !ended {
		return false
	}
	balance, ok := r.quietBalance()
	nature, owed := r.match.head.Nature(), r.onOwnSide(r.match.head, balance)
	switch {
	case ended && r.match.head != 0 && (nature == book.Asset || nature == book.Inflow) && owed >= 0:
	case balance.written != 0 || (r.ledger && r.match.head != 0) || r.countsBesideBalance():
		return false
	case !ok && (!ended || !parse.Absent(r.peek(columns[book.FieldAmount])) || r.row.Cell(columns[book.FieldAmount]).Kind >= table.Error):
		return false
	}
	p := r.readQuietly()
	if s := r.book.schedules[p.ID]; s != nil {
		r.claimed[s.index].Store(true)
	}
	r.count(p.Head, balance, owed)
	if p.Amount = owed; !r.isOffTheBooks(p) {
		r.tally.rows++
	}
	return true
}

// hasNilBuckets reports a row of a table of buckets that has only zeros and blanks.
func (r *rowReader) hasNilBuckets() bool {
	isNil := func(column int) bool {
		text := r.peek(column)
		f, ok := parse.Number(text, r.formats.mark)
		return r.row.Cell(column).Kind < table.Error && (parse.Absent(text) || (ok && f.Digits == 0))
	}
	return isNil(r.rowTotal) && !slices.ContainsFunc(r.buckets, func(b bucketColumn) bool { return !isNil(b.column) })
}

func (r *rowReader) hasEnded() bool {
	text := r.row.Cell(r.origin.Columns[book.FieldStatus]).Text
	status, known := r.standings.get(text)
	if !known {
		status = book.Status(statuses.values[wordKey(parse.Clean(text))])
		r.standings.put(text, status)
	}
	return status == book.Closed || status == book.WrittenOff
}

func (r *rowReader) countsBesideBalance() bool {
	for _, f := range besideBalance {
		if hasNonzeroDigit(r.row.Cell(r.origin.Columns[f]).Text) {
			return true
		}
	}
	return r.book.schedules[r.peek(r.origin.Columns[book.FieldID])] != nil
}

// readQuietly reads what names the row. Its dates still show the order of their columns.
func (r *rowReader) readQuietly() *book.Position {
	found := r.found
	r.found = &r.tally.discarded
	p := &r.position
	*p = r.blank
	p.Row, p.Head = r.row.Number, r.match.head
	for i, f := range r.fields {
		_, isDate := r.slots[i].into.(*calendar.Date)
		if column := r.origin.Columns[f]; (isDate || f == book.FieldID || f == book.FieldCurrency || f == book.FieldStatus) && r.row.Cell(column).Kind != table.Empty {
			r.readSlots(p, r.slots[i:i+1])
		}
	}
	for _, rule := range r.match.rules {
		fillFrom(p, &rule.defaults)
	}
	r.found, r.faults = found, 0
	return p
}

// isLegend reports a row of words alone, such as "SS | Sub-standard for up to 12 months".
func (r *rowReader) isLegend() bool {
	const sentence = 4 // spaces, which no amount has
	amount := r.row.Cell(r.origin.Columns[book.FieldAmount]).Text
	spaces := strings.Count(amount, " ")
	if r.buckets != nil || (spaces < sentence && hasDigit(amount)) {
		return false
	}
	worded := strings.ContainsFunc(amount, isLetter) && !parse.Absent(parse.Clean(amount))
	if id := r.peek(r.origin.Columns[book.FieldID]); r.numbered {
		if (hasDigit(id) && !strings.Contains(id, " ")) || (r.match.own && !worded) {
			return false
		}
	} else if r.match.own || !worded || spaces < 2 { // "not known" stands for a missing amount
		return false
	}
	for _, cell := range r.within(r.row) {
		text := parse.Clean(cell.Text)
		if _, isFigure := parse.Number(text, parse.Point); isFigure || cell.Kind >= table.Error || parse.Date(text, 2000, false).Shaped {
			return false
		}
	}
	return true
}

// isUnsplit reports a text that is a row of data with its separators still in it.
func isUnsplit(text string) bool {
	parts := strings.FieldsFunc(text, func(r rune) bool { return strings.ContainsRune(",;|\t", r) })
	if (len(parts) <= 3 && !strings.ContainsAny(text, ";|\t")) || strings.Contains(text, ", ") || len(parts) < 2 {
		return false
	}
	for _, part := range parts {
		if f, ok := parse.Number(strings.Trim(part, ` "`), parse.Point); ok && !f.Percent {
			return true
		}
	}
	return false
}
