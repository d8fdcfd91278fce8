package statement

import (
	"slices"

	"github.com/shopspring/decimal"

	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/form"
	"github.com/rbialm/rbialm/internal/money"
	"github.com/rbialm/rbialm/internal/slotted"
)

// filler holds the statements that are filled so far.
type filler struct {
	request
	statements Set
}

// Fill fills each form that is due, and those that it is linked to.
func Fill(b *slotted.Book, found *finding.List) Set {
	r := &filler{request: request{b, found}}
	var wanted []string
	for _, f := range r.Forms {
		if r.due(f) {
			wanted = append(append(wanted, f.ID), f.Sources()...)
		}
	}
	var filled []*form.Filled
	for _, f := range r.Forms {
		if !slices.Contains(wanted, f.ID) {
			continue
		}
		copies := r.copiesOf(f)
		if len(copies) == 0 && r.named(f) {
			r.found.Notef(finding.Place{}, "form.empty", "the book has no foreign currency, so there is no form %s.", f.ID)
		}
		for _, c := range copies {
			s := &Statement{Filled: f.New(c.currency), copyOf: c, book: b}
			s.hidden = s.hidden || !r.due(f)
			if f.Scope.Currencies != form.FromOtherForms {
				r.gather(s)
			}
			r.enter(s)
			s.Complete(filled)
			r.tieOut(s)
			r.statements, filled = append(r.statements, s), append(filled, s.Filled)
		}
	}
	r.checkRounding()
	return r.statements
}

// gather adds each lane to the rows that take it.
func (r *filler) gather(s *Statement) {
	f := s.Form
	s.exact = make([][]Sums, len(f.Rows))
	for i := range s.exact {
		s.exact[i] = make([]Sums, len(r.Plan.Ladder(f.Statement))+1)
	}
	for _, lane := range r.Tally.Lanes() {
		if lane.Statement != f.Statement || !s.Takes(lane.Currency, lane.Line) || lane.Empty() || f.Omitted(lane.Line) {
			continue
		}
		entry, ofWhich := f.RowsOf(lane.Line)
		if entry < 0 {
			r.found.Errorf(finding.Place{}, "head.no_row", "form %s has no row for %s in %s. Use another head, or ask only for other forms.",
				f.ID, lane.Head, lane.Currency)
			continue
		}
		factor := s.Factor(lane.Currency)
		if f.Rows[entry].Net {
			factor = factor.Mul(s.NetFactor(lane.Side))
		} else if lane.Added() {
			s.ties[lane.Side].add(lane, factor)
		}
		for bucket := range s.exact[entry] {
			cell := sumsOf(&lane.Cells[bucket], factor)
			for _, row := range append(ofWhich, entry) {
				s.exact[row][bucket].add(cell)
			}
		}
	}
}

// enter rounds the exact sums into the form's input cells.
func (r *filler) enter(s *Statement) {
	f := s.Form
	for row := range f.Rows {
		for column := range f.Columns {
			if cell := f.Cell(row, column); cell.Source == form.Input {
				s.Figures[row][column] = r.input(s, row, column, int32(cell.Places))
			}
		}
	}
}

func (r *filler) input(s *Statement, row, column int, places int32) decimal.NullDecimal {
	f := s.Form
	amount := func(exact decimal.Decimal, unit money.Unit) decimal.NullDecimal {
		return decimal.NewNullDecimal(exact.Shift(-int32(unit)).Round(places))
	}
	average := func(weighted, weight decimal.Decimal) decimal.NullDecimal {
		if weight.IsZero() {
			return decimal.NullDecimal{}
		}
		return decimal.NewNullDecimal(weighted.DivRound(weight, places))
	}
	if f.Rows[row].Kind == form.Stated {
		return amount(r.Settings.Amounts[f.Rows[row].Key].Decimal(), f.Unit)
	}
	switch sum, c := s.Sum(row, column), f.Columns[column]; {
	case c.Average == form.Coupon:
		return average(sum.coupon, sum.Rated)
	case c.Average == form.Yield:
		return average(sum.yield, sum.Rated)
	case c.Role == form.Duration:
		return average(sum.timed, sum.Amount)
	case f.Rows[row].Kind == form.InRupees:
		rate, _ := r.Plan.Rupees(s.Currency) // a major that the book does not hold needs none
		return amount(sum.Amount.Mul(rate), money.Crore)
	default:
		return amount(sum.Amount, f.Unit)
	}
}
