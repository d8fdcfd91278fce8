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
func (r *rowReader) mayBeUnmarked(id string) bool { return r.formats.totals == nil && r.isUnmarked(id) }

func (r *rowReader) isUnmarked(id string) bool {
	return !hasDigit(id) && (id == "" || (!r.match.own && (r.numbered || len(id) > 2))) &&
		!r.ledger && !hasDigit(r.row.Cell(r.origin.Columns[book.FieldMaturity]).Text)
}

// itemOf describes the row for the outline.
func (r *rowReader) itemOf(kind itemKind, amount money.Amount) item {
	it := item{kind: kind, row: r.row.Number, rows: 1, amount: amount, head: r.match.head, ownHead: r.match.own && kind == openRow,
		labelled: r.match.total != noTotal}
	for column := r.bounds.FirstColumn; column < min(len(r.row.Cells), len(r.captions)); column++ {
		cell := &r.row.Cells[column]
		if cell.Kind == table.Empty || parse.Absent(strings.TrimSpace(cell.Text)) {
			continue
		}
		it.filled |= 1 << column
		if cell.Kind == table.Text && column != r.origin.Columns[book.FieldAmount] {
			it.labelled = it.labelled || (!slices.Contains(r.keys, column) && totalLabel(cell.Text) != noTotal)
			it.worded = it.worded || ((kind == totalRow || (it.ownHead && r.isName(column))) && strings.ContainsFunc(cell.Text, isLetter))
		}
	}
	return it
}

// isName reports a column whose words could name a total.
func (r *rowReader) isName(column int) bool {
	role := r.roles[column]
	return !slices.Contains(r.keys, column) && (role.kind != fieldColumn || (role.field != book.FieldCurrency && fieldSpecs[role.field].words == nil))
}

// countRow adds a row to the sums that totals are checked against, and to the outline.
func (r *rowReader) countRow(p *book.Position, b balance) {
	if r.row.Number <= r.headerRow+listedRows && b.written != 0 {
		r.noteListed(openRow, b.written, p.ID)
	}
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
	r.items = r.blankOutline.joined(r.items, it)
}

func (r *rowReader) endRun() {
	if r.run.rows > 0 {
		r.run.filled = r.blankOutline.usual
		r.items, r.run = r.blankOutline.joined(r.items, r.run), item{}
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
		if areCodes(texts) && len(texts) > len(l.below)*9/10 && column != l.origin.Columns[book.FieldID] {
			o.coded |= 1 << column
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

// The bounds of an outline: the last row that is weighed whatever it looks like, and the most items.
const manyRows, mostItems = 20_000, 100_000

// addItems takes a block's items, in the sheet's order.
func (t *totalCheck) addItems(items []item) {
	o := &t.outline
	for _, it := range items {
		if n := len(o.items); n > mostItems && o.items[n-1].kind == totalRow {
			o.items = o.items[:n-1]
		} else if n > mostItems {
			o.items = demoted(o.items)
		}
		o.items = o.joined(o.items, it)
	}
}

// joined adds an item. Runs become one, so that the outline is the same for any blocks. Far down a sheet, a row with
// no mark of a total stays apart only while it is the last.
func (o *outline) joined(items []item, it item) []item {
	if n := len(items); n > 0 {
		if last := &items[n-1]; last.kind == openRow && last.row > manyRows && !last.labelled && o.usual&^last.filled == 0 {
			last.filled = o.usual
			items = demoted(items)
		}
	}
	if items = append(items, it); it.kind == runOfRows {
		return demoted(items)
	}
	return items
}

// demoted makes the last item a run of rows, or part of the run before it.
func demoted(items []item) []item {
	n := len(items)
	if items[n-1].kind = runOfRows; n > 1 && items[n-2].kind == runOfRows {
		items[n-2].absorb(&items[n-1])
		return items[:n-1]
	}
	return items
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
			if (it.ownHead && doubted.odds < undatedOdds) || (!it.labelled && it.filled&t.outline.coded != 0) { // a total seldom has a head or an ISIN of its own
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
