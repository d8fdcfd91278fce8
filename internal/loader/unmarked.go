package loader

import (
	"slices"
	"strings"

	"github.com/rbialm/rbialm/engine/table"
	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/money"
	"github.com/rbialm/rbialm/internal/parse"
)

// Totals that no label marks are found from the outline of all the table's rows. The table is then read again without them.

// foundTotals is what a table's outline has shown.
type foundTotals struct {
	rows   map[int]sumOfRows
	found  finding.List
	doubts finding.List // which prove nothing if some rows could not be read
}

// mayBeUnmarked reports whether the row could be a total. One with an account number or a maturity cannot.
func (r *rowReader) mayBeUnmarked(id string) bool {
	return !hasDigit(id) && (id == "" || (!r.match.own && (r.numbered || len(id) > 2))) &&
		!r.ledger && r.formats.totals == nil && !hasDigit(r.row.Cell(r.origin.Columns[book.FieldMaturity]).Text)
}

// itemOf describes the row for the outline.
func (r *rowReader) itemOf(kind itemKind, amount money.Amount) item {
	it := item{kind: kind, row: r.row.Number, rows: 1, amount: amount, head: r.match.head, ownHead: r.match.own && kind == openRow}
	for column := r.bounds.FirstColumn; column < min(len(r.row.Cells), len(r.captions)); column++ {
		cell := &r.row.Cells[column]
		if cell.Kind == table.Empty || parse.Absent(parse.Clean(cell.Text)) {
			continue
		}
		it.filled |= 1 << column
		if cell.Kind == table.Text && column != r.origin.Columns[book.FieldAmount] {
			it.labelled = it.labelled || totalLabel(cell.Text) != noTotal
			it.worded = it.worded || strings.ContainsFunc(cell.Text, isLetter)
		}
	}
	return it
}

// countRow adds a row to the sums that totals are checked against, and to the outline.
func (r *rowReader) countRow(p *book.Position, b balance) {
	if b.written == 0 || !r.mayBeUnmarked(p.ID) {
		r.count(p.Head, b, p.Amount)
		return
	}
	run := r.run
	r.count(p.Head, b, p.Amount)
	r.run = run
	r.addItem(r.itemOf(openRow, b.written))
}

func (r *rowReader) addItem(it item) {
	r.endRun()
	r.items = append(r.items, it)
}

func (r *rowReader) endRun() {
	if r.run.rows > 0 {
		r.items, r.run = append(r.items, r.run), item{}
	}
}

// newOutline weighs a blank in each column, and finds the columns that most rows fill.
func (l *listing) newOutline() (o outline) {
	o.tolerance = roundingGap(l.units[max(l.origin.Columns[book.FieldAmount], 0)])
	for column := range min(len(l.captions), 64) {
		texts, odds := l.values(column), float64(blankOdds)
		switch {
		case column == l.origin.Columns[book.FieldID] || areCodes(texts):
			odds = sureOdds
		case column == l.origin.Columns[book.FieldMaturity]:
			odds = undatedOdds
		case column == l.debit || column == l.credit:
			odds = 1
		}
		if o.weights = append(o.weights, odds); 3*len(texts) > len(l.below) || odds > blankOdds {
			o.usual |= 1 << column
		}
	}
	return o
}

// areCodes reports texts that each name one row, as ISINs do.
func areCodes(texts []string) bool {
	return len(slices.Compact(slices.Sorted(slices.Values(texts)))) == len(texts) && every(texts, func(text string) bool {
		return hasDigit(text) && isLetter(rune(text[0])) && !strings.Contains(text, " ")
	})
}

// The bounds of an outline.
const manyItems, mostItems = 20_000, 100_000

// addItems takes a block's items, in the sheet's order. Runs are joined, so that the outline is the same for any blocks.
// Past the first many, a row that has no mark of a total is kept only if it is the last.
func (t *totalCheck) addItems(items []item) {
	for _, it := range items {
		if it.kind == runOfRows {
			it.filled = t.outline.usual
		}
		all := t.outline.items
		if n := len(all); n > manyItems && all[n-1].kind != runOfRows && (n > mostItems || t.outline.weightOf(&all[n-1], t.outline.usual) == 1) {
			last := all[n-1]
			if all = all[:n-1]; last.kind == openRow {
				last.kind = runOfRows
				all = joined(all, last)
			}
		}
		t.outline.items = joined(all, it)
	}
}

func joined(items []item, it item) []item {
	if n := len(items); n > 0 && items[n-1].kind == runOfRows && it.kind == runOfRows {
		items[n-1].absorb(&it)
		return items
	}
	return append(items, it)
}

// settleTotals solves the outline, once, and gives its findings. It reports whether the table must be read again.
func (r *rowReader) settleTotals() (again bool) {
	if r.check == nil {
		return false
	}
	if r.formats.totals == nil {
		r.formats.totals, again = r.check.findUnmarked()
	}
	if r.found.Merge(&r.formats.totals.found); !r.found.HasErrors() {
		r.found.Merge(&r.formats.totals.doubts)
	}
	return again
}

// findUnmarked gives the rows that are totals, and whether any was counted or refused.
func (t *totalCheck) findUnmarked() (totals *foundTotals, again bool) {
	totals = &foundTotals{rows: map[int]sumOfRows{}}
	if !slices.ContainsFunc(t.outline.items, func(it item) bool {
		return it.kind == openRow || (it.kind == totalRow && (!it.labelled || t.differing[it.row]))
	}) {
		return totals, false
	}
	const convincing = 5 // the odds from which arithmetic bears out a label or a missing id
	sure, unsure := t.outline.solve()
	counted, rows := t.outline.without(sure)
	var largest money.Amount
	for i, it := range t.outline.items {
		at := t.listing.place(it.row, t.listing.origin.Columns[book.FieldAmount])
		sum, isSure := sure[i]
		switch doubted, isUnsure := unsure[i]; {
		case isSure:
			totals.rows[it.row] = sum
			again = again || it.kind == openRow || t.differing[it.row]
			if (it.kind == openRow && !it.labelled) || ((it.kind == openRow || (it.worded && !it.labelled && sum.rows > 1)) && sum.arithmetic < convincing) {
				totals.found.Warnf(at, "total.inferred", "This row is the sum of the %s %s it, so it is taken for a total and is not counted. If it is a position, give it an account number; if not, label it \"Total\".",
					rowCount(sum.rows), sum.side(i))
			}
		case isUnsure && it.kind == openRow && doubted.odds >= leastOdds:
			report := totals.doubts.Warnf
			if it.ownHead && doubted.odds < undatedOdds { // a total seldom has a head of its own
				report = totals.doubts.Notef
			}
			report(at, "total.doubtful", "This row is the sum of the %s %s it, but that may be chance, so it is counted. If it is a total, label it \"Total\"; if not, give it an account number.",
				rowCount(doubted.rows), doubted.side(i))
		case it.kind == openRow && !it.labelled && !it.ownHead && t.outline.weightOf(&it, t.outline.usual) >= sureOdds && size(it.amount) > counted/5*2 && rows > 3:
			totals.doubts.Warnf(at, "total.doubtful", "This row lacks what the others have, and is about as large as all of them together. It is not their sum, so it is counted. "+
				"If it is a total, label it \"Total\"; if not, give it an account number.")
		case it.kind == openRow && it.labelled && largest != 0 && size(it.amount) > largest:
			totals.doubts.Warnf(at, "total.doubtful", "This row is named like a total, but is not the sum of its rows, so it is counted. If it is a total, label it just \"Total\"; if not, give it an account number.")
		}
		if largest = max(largest, size(it.amount)/money.Amount(it.rows)); isSure || it.kind == totalRow {
			largest = 0
		}
	}
	return totals, again
}

// side says where the rows are, for the total that is the i-th item.
func (s sumOfRows) side(i int) string {
	if s.first > i {
		return "below"
	}
	return "above"
}
