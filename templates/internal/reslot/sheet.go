package reslot

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/shopspring/decimal"

	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/form"
	"github.com/rbialm/rbialm/internal/money"
	"github.com/rbialm/rbialm/internal/statement"
	"github.com/rbialm/rbialm/templates/internal/locate"
)

// sheet is one statement being laid out on a form: a copy's own, or one that the copy takes figures from.
type sheet struct {
	*Book
	*ladder
	copy       *locate.Copy
	form       *form.Form
	prescribed *statement.Statement
	found      *finding.List

	items map[int]map[string]*share // by the item's row, then by the rows that take the share
	exact [][]sums                  // by row and piece
	odd   map[oddity]*odd
}

// share is what an item has for one set of rows: the item itself or one of its parts, and any "of which" lines.
type share struct {
	rows    []int
	amounts []decimal.Decimal // by piece
}

func (b *Book) newSheet(c *locate.Copy, f *form.Form, s *statement.Statement, found *finding.List) *sheet {
	rounded := *f
	rounded.Decimals = s.Form.Decimals
	sh := &sheet{Book: b, ladder: b.ladders[f.Statement], copy: c, form: &rounded, prescribed: s, found: found, items: map[int]map[string]*share{}, odd: map[oddity]*odd{}}
	for range f.Rows {
		sh.exact = append(sh.exact, make([]sums, len(sh.pieces)+1))
	}
	return sh
}

// fill gives the statement with its inputs.
func (s *sheet) fill() *form.Filled {
	f, filled := s.form, s.form.New(s.prescribed.Currency)
	for _, a := range s.amounts {
		if a.statement == f.Statement && f.Scope.Currencies != form.FromOtherForms && s.prescribed.Takes(a.currency, a.Line) && !f.Omitted(a.Line) && !a.amount.IsZero() {
			s.gather(a)
		}
	}
	s.report()
	rounded := s.rounded()
	for r := range f.Rows {
		for c, column := range f.Columns {
			if f.Cell(r, c).Source != form.Input {
				continue
			}
			if f.Rows[r].Kind == form.OfVehicles {
				filled.Figures[r][c] = s.ofVehicles(f.Rows[r].ID, column)
			} else if piece := s.pieceOf(column); f.Measure(r, c) == form.Amount && piece >= 0 {
				filled.Figures[r][c] = decimal.NewNullDecimal(rounded[r][piece])
			} else {
				filled.Figures[r][c] = s.average([]int{r}, []int{c})
			}
		}
	}
	return filled
}

// ofVehicles gives a cumulative figure of the sponsored vehicles. It is known only where a column ends as one of RBI's does.
func (s *sheet) ofVehicles(row string, column form.Column) decimal.NullDecimal {
	f := s.prescribed.Form
	if c := f.Column(cmp.Or(column.Within, column.ID)); f.Columns[c].Span.To == column.Span.To {
		return s.prescribed.Figures[f.Row(row)][c]
	}
	return decimal.NullDecimal{}
}

func (s *sheet) gather(a *amount) {
	rows := s.form.RowsTaking(a.Line, a.currency)
	if len(rows) == 0 && !s.form.Extract && !s.form.Superseded {
		s.found.Errorf(s.copy.Place(), "head.no_row", "this layout of form %s has no row for %s in %s. Use RBI's present form.", s.form.ID, a.Head, a.currency)
	}
	for _, item := range rows {
		factor := s.prescribed.Factor(a.currency)
		if s.form.Rows[rows[len(rows)-1]].Net {
			factor = factor.Mul(s.prescribed.NetFactor(a.Side))
		}
		s.checkReach(item, a, factor)
		s.add(item, s.rowsOf(item, a, factor), a, factor)
	}
}

// rowsOf lists the rows that show an item's amount.
func (s *sheet) rowsOf(item int, a *amount, factor decimal.Decimal) []int {
	if s.form.Rows[item].Kind != form.Subtotal {
		return []int{item}
	}
	var added, repeats, rest []int
	for _, part := range s.copy.Parts {
		switch {
		case s.form.Rows[part.Row].Parent != item:
		case part.Rest:
			rest = append(rest, part.Row)
		case !s.meets(part, a):
		case part.OfWhich:
			repeats = append(repeats, part.Row)
		default:
			added = append(added, part.Row)
		}
	}
	switch {
	case len(added) > 1:
		s.note(oddity{twice, added[0], added[1]}, a, factor)
	case len(added) == 0 && len(rest) == 0:
		s.note(oddity{kind: leftOver, row: item}, a, factor)
	case len(added) == 0:
		added = rest[:1]
		s.note(oddity{kind: inRest, row: rest[0]}, a, factor)
	}
	return append(added, repeats...)
}

func (s *sheet) add(item int, rows []int, a *amount, factor decimal.Decimal) {
	name := fmt.Sprint(rows)
	if s.items[item] == nil {
		s.items[item] = map[string]*share{}
	}
	if s.items[item][name] == nil {
		s.items[item][name] = &share{rows, make([]decimal.Decimal, len(s.pieces)+1)}
	}
	amounts := s.items[item][name].amounts
	amounts[a.last] = amounts[a.last].Add(a.amount.Mul(factor))
	for _, row := range rows {
		s.exact[row][a.last].add(a.sums, factor)
	}
}

// rounded gives each row's amounts by piece, in the form's unit.
func (s *sheet) rounded() [][]decimal.Decimal {
	figures := make([][]decimal.Decimal, len(s.form.Rows))
	for r := range figures {
		figures[r] = make([]decimal.Decimal, len(s.pieces)+1)
	}
	for _, item := range s.items {
		var shares []*share
		for _, name := range slices.Sorted(maps.Keys(item)) {
			shares = append(shares, item[name])
		}
		s.round(shares, s.form.Unit, figures)
	}
	for r, row := range s.form.Rows {
		if row.Kind == form.InRupees {
			rate, _ := s.slotted.Plan.Rupees(s.prescribed.Currency) // a major that the book does not hold needs none
			converted := &share{rows: []int{r}}
			for piece := range figures[r] {
				converted.amounts = append(converted.amounts, s.sum(r, reach{piece, piece}).amount.Mul(rate))
			}
			s.round([]*share{converted}, money.Crore, figures)
		}
	}
	return figures
}

// round rounds an item in each of RBI's buckets, as RBI's form does, and divides that among the pieces and then the shares.
func (s *sheet) round(shares []*share, unit money.Unit, into [][]decimal.Decimal) {
	places := int32(s.form.Decimals)
	for _, bucket := range s.within {
		var totals []decimal.Decimal
		var exact [][]decimal.Decimal // by piece and share
		for piece := bucket.first; piece <= bucket.last; piece++ {
			var amounts []decimal.Decimal
			for _, sh := range shares {
				amounts = append(amounts, sh.amounts[piece].Shift(-int32(unit)))
			}
			totals, exact = append(totals, decimal.Sum(decimal.Zero, amounts...)), append(exact, amounts)
		}
		for i, total := range apportion(decimal.Sum(decimal.Zero, totals...).Round(places), totals, places) {
			for j, figure := range apportion(total, exact[i], places) {
				for _, row := range shares[j].rows {
					into[row][bucket.first+i] = into[row][bucket.first+i].Add(figure)
				}
			}
		}
	}
}

// apportion rounds amounts so that they add up to a total. What rounding has lost or gained goes to those that it
// changed most, a unit of the last place each, and never to one that is nil.
func apportion(total decimal.Decimal, exact []decimal.Decimal, places int32) []decimal.Decimal {
	rounded, left := make([]decimal.Decimal, len(exact)), total
	for i, amount := range exact {
		rounded[i] = amount.Round(places)
		left = left.Sub(rounded[i])
	}
	for !left.IsZero() {
		step, best := decimal.New(int64(left.Sign()), -places), -1
		short := func(i int) decimal.Decimal { return exact[i].Sub(rounded[i]).Mul(step) }
		for i := range exact {
			if !exact[i].IsZero() && (best < 0 || short(i).GreaterThan(short(best))) {
				best = i
			}
		}
		best = max(best, 0)
		rounded[best], left = rounded[best].Add(step), left.Sub(step)
	}
	return rounded
}

// sum adds up the exact amounts that end up in a row, over some pieces.
func (s *sheet) sum(row int, over reach) (total sums) {
	for _, entry := range s.form.Entries(row) {
		for _, cell := range s.exact[entry][over.first : over.last+1] {
			total.add(cell, one)
		}
	}
	return total
}

// average gives the duration, coupon or yield of some rows, in a column or a run of buckets.
func (s *sheet) average(rows, columns []int) decimal.NullDecimal {
	column, over := s.form.Columns[columns[0]], reach{0, len(s.pieces) - 1}
	if piece := s.pieceOf(column); piece >= 0 {
		over = reach{piece, s.pieceOf(s.form.Columns[slices.Max(columns)])}
	}
	var sum sums
	for _, row := range rows {
		sum.add(s.sum(row, over), one)
	}
	weighted, weight := sum.timed, sum.amount
	switch column.Average {
	case form.Coupon:
		weighted, weight = sum.coupon, sum.rated
	case form.Yield:
		weighted, weight = sum.yield, sum.rated
	}
	if weight.IsZero() {
		return decimal.NullDecimal{}
	}
	return decimal.NewNullDecimal(weighted.DivRound(weight, int32(s.form.Places(rows[0], columns[0]))))
}
