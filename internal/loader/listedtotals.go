package loader

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/money"
)

// A row with an id or a maturity is always counted. If it is the sum of its neighbours, and hardly by chance, that is a warning.

// listedRows is how far below the header each row is weighed. Of a longer table, only the first and last are held against all.
const listedRows = 500

// listedRow is one of a table's first rows.
type listedRow struct {
	item
	number   int    // its id, if that is a small number, as a count is
	id       string // its shape
	unmarked bool   // the outline weighs it
}

type lastPosition struct {
	row    int
	head   book.Head
	amount money.Amount
	id     string
}

func (l *lastPosition) set(p *book.Position) {
	l.row, l.head, l.amount, l.id = p.Row, p.Head, p.Amount, p.ID
}

// shapeOfID is the same for the ids of one series.
func shapeOfID(id string) string {
	if allDigits(id) {
		return "0"
	}
	return strings.Clone(strings.Join(strings.FieldsFunc(id, unicode.IsDigit), ""))
}

func (r *rowReader) noteListed(kind itemKind, amount money.Amount, id string) {
	if r.row.Number > r.headerRow+listedRows || r.ledger {
		return
	}
	row := listedRow{item: r.itemOf(kind, amount), id: shapeOfID(id), unmarked: r.isUnmarked(id)}
	if len(id) <= 3 && allDigits(id) {
		row.number, _ = strconv.Atoi(id)
	}
	r.tally.firstRows = append(r.tally.firstRows, row)
}

// sumsUp reports whether the row is the total of the others, with sure odds.
func (row *listedRow) sumsUp(others []listedRow) bool {
	all, grain := item{head: row.head, filled: ^uint64(0)}, money.Amount(0)
	for i := range others {
		all.absorb(&others[i].item)
		grain = greatestDivisor(grain, others[i].amount)
	}
	if row.unmarked || len(others) < 2 || all.amount != row.amount || all.head != row.head {
		return false
	}
	odds := size(row.amount) / grain
	switch {
	case row.labelled, row.number == len(others) && others[len(others)-1].number != row.number-1 && others[0].number != row.number+1:
		return true
	case all.filled&^row.filled != 0:
		return odds >= sureOdds/blankOdds
	case row.id == others[0].id && (row.id != "" || (row.ownHead && !row.worded)): // nothing but its figure sets it apart
		return false
	}
	return odds >= sureOdds
}

// findListedTotals gives the rows that sum up those before them: since the last total or change of head, or since the start.
func findListedTotals(rows []listedRow) (found []int) {
	var leaves []listedRow
	var all, section money.Amount
	start := 0
	for i := range rows {
		row := &rows[i]
		if i > 0 && row.head != rows[i-1].head {
			start, section = len(leaves), 0
		}
		switch {
		case row.kind == totalRow:
		case (row.amount == section && row.sumsUp(leaves[start:])) || (row.amount == all && row.sumsUp(leaves)):
			found = append(found, row.row)
		default:
			leaves, all, section = append(leaves, *row), all+row.amount, section+row.amount
			continue
		}
		start, section = len(leaves), 0
	}
	return found
}

// findLeadingTotal gives the first row if it sums up the few after it, which shows totals above their rows in a table too long to walk back from its end.
func findLeadingTotal(rows []listedRow) []int {
	var sum money.Amount
	for i := 1; i < len(rows); i++ {
		if sum += rows[i].amount; sum == rows[0].amount && rows[0].kind != totalRow && rows[0].sumsUp(rows[1:i+1]) {
			return []int{rows[0].row}
		}
	}
	return nil
}

func (r *rowReader) reportListedTotals() {
	t := &r.tally
	rows := t.firstRows
	if len(rows) == 0 || t.faulty > 0 {
		return
	}
	slices.SortFunc(rows, func(a, b listedRow) int { return cmp.Compare(a.row, b.row) })
	found := append(findListedTotals(rows), findLeadingTotal(rows)...)
	if first, last := rows[0], t.last; last.row > r.headerRow+listedRows {
		isHalf := func(head book.Head, amount money.Amount) bool {
			return t.headRows[head] > listedRows/2 && amount != 0 && 2*size(amount) == size(t.heads[head])
		}
		if first.kind != totalRow && len(rows) > 1 && (first.id == "" || first.id != rows[1].id) && isHalf(first.head, first.amount) {
			found = append(found, first.row)
		}
		if isHalf(last.head, last.amount) && (last.id == "" || shapeOfID(last.id) != first.id || last.id == strconv.Itoa(t.headRows[last.head]-1)) {
			found = append(found, last.row)
		}
	}
	slices.Reverse(rows)
	found = append(found, findListedTotals(rows)...)
	if t.last.row > r.headerRow+listedRows {
		r.reportRolledUp(r.totalsReporter(), "total.unmarked")
	} else if len(found) == 0 { // a few round amounts may agree by chance
		r.reportRolledUp(r.found.Warnf, "total.doubtful")
	}
	slices.Sort(found)
	for _, row := range slices.Compact(found) {
		r.found.Warnf(r.place(row, r.origin.Columns[book.FieldAmount]), "total.doubtful",
			"This row is the sum of the rows beside it, but has an id or a date, so it is counted. If it is a total, clear those and label it \"Total\".")
	}
}

// isAccountID is false for a blank, and for a label such as "Branch 7 Total". It spares most ids the search for one.
func isAccountID(id string) bool {
	if id == "" {
		return false
	}
	first := id[0] | 0x20
	return (id[len(id)-1]-'0' <= 9 && first != 't' && first != 's' && first != 'g') || totalLabel(id) != plainTotal
}

// reportRolledUp looks for the levels of totals that SQL's ROLLUP puts among the accounts, in any order.
func (r *rowReader) reportRolledUp(report reporter, code string) {
	const mostLevels, fewestAccounts = 8, 10
	for h, totals := range r.tally.rolledUp {
		accounts := r.tally.heads[h] - totals.sum
		if accounts == 0 || 2*r.tally.bare[h].sum == r.tally.heads[h] || r.tally.headRows[h]-totals.rows < max(totals.rows+1, fewestAccounts) {
			continue // reportSubtotals has the one level that is undated
		}
		if levels := totals.sum / accounts; totals.sum%accounts == 0 && levels >= 1 && levels <= mostLevels {
			times := ""
			if levels > 1 {
				times = strconv.Itoa(int(levels)) + " times "
			}
			report(r.place(int(totals.first), r.origin.Columns[book.FieldAmount]), code,
				"The rows of %s that have no id or are called totals, %s from this one, add up to %sall the others. They look to be totals, which would count those again. Take them out.",
				book.Head(h), rowCount(totals.rows), times)
		}
	}
}
