package engine

import (
	"slices"

	"github.com/shopspring/decimal"

	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/form"
	"github.com/rbialm/rbialm/internal/money"
	"github.com/rbialm/rbialm/internal/returns/computed"
	"github.com/rbialm/rbialm/internal/slot"
)

// statement is one copy of a form, with the exact sums behind its rounded figures.
type statement struct {
	*form.Filled
	copyOf
	// exact is indexed by row, then by bucket with "non-sensitive" last. Only rows that take lines have any.
	exact [][]sums
	ties  [2]tie
}

// sums is a slot.Cell in whole units of the statement's currency.
type sums struct{ amount, timed, rated, coupon, yield decimal.Decimal }

func (s *sums) add(other sums) {
	if other.amount.IsZero() && other.timed.IsZero() {
		return
	}
	*s = sums{
		s.amount.Add(other.amount), s.timed.Add(other.timed), s.rated.Add(other.rated),
		s.coupon.Add(other.coupon), s.yield.Add(other.yield),
	}
}

func sumsOf(cell *slot.Cell, factor decimal.Decimal) sums {
	scaled := func(sum money.Sum, places int32) decimal.Decimal {
		if sum.IsZero() {
			return decimal.Zero
		}
		return sum.Decimal().Mul(factor).Shift(-places)
	}
	return sums{
		scaled(cell.Amount, 0), scaled(cell.Timed, slot.MDPlaces), scaled(cell.Rated, 0),
		scaled(cell.Coupon, money.RatePlaces), scaled(cell.Yield, money.RatePlaces),
	}
}

// fillForms fills each form that is due, and those that it is linked to.
func (r *run) fillForms() {
	var wanted []string
	for _, f := range r.forms {
		if r.due(f) {
			wanted = append(append(wanted, f.ID), f.Sources()...)
		}
	}
	var filled []*form.Filled
	for _, f := range r.forms {
		if !slices.Contains(wanted, f.ID) {
			continue
		}
		copies := r.copiesOf(f)
		if len(copies) == 0 && r.named(f) {
			r.found.Notef(finding.Place{}, "form.empty", "the book has no foreign currency, so there is no form %s.", f.ID)
		}
		for _, c := range copies {
			s := &statement{Filled: f.New(c.currency), copyOf: c}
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
}

func (r *run) shown() []*statement {
	return slices.DeleteFunc(slices.Clone(r.statements), func(s *statement) bool { return s.hidden })
}

// takes reports whether amounts of a currency and an owner belong in the statement.
func (s *statement) takes(currency money.Currency, tags slot.Tags) bool {
	outside := slot.Subsidiary
	if s.Form.Scope.Group {
		outside = slot.IntraGroup
	}
	return tags&outside == 0 && (s.covers == nil || slices.Contains(s.covers, currency))
}

// factor turns a currency into the statement's.
func (r *run) factor(s *statement, currency money.Currency) decimal.Decimal {
	if s.Form.Scope.Currencies == form.EachForeign {
		return decimal.NewFromInt(1)
	}
	rate, _ := r.plan.Rupees(currency) // slotting has reported any that is missing
	return rate
}

// netFactor is the sign of a line in a Net row.
func (r *run) netFactor(side slot.Side) decimal.Decimal {
	if (side == slot.In) == (r.book.Settings.Words[book.KeyOtherProducts] == "net_received") {
		return decimal.NewFromInt(1)
	}
	return decimal.NewFromInt(-1)
}

// gather adds each lane to the rows that take it.
func (r *run) gather(s *statement) {
	f := s.Form
	s.exact = make([][]sums, len(f.Rows))
	for i := range s.exact {
		s.exact[i] = make([]sums, len(r.plan.Ladder(f.Statement))+1)
	}
	for _, lane := range r.tally.Lanes() {
		if lane.Statement != f.Statement || !s.takes(lane.Currency, lane.Tags) || lane.Empty() || f.Omitted(lane.Line) {
			continue
		}
		entry, ofWhich := f.RowsOf(lane.Line)
		if entry < 0 {
			r.found.Errorf(finding.Place{}, "head.no_row", "form %s has no row for %s in %s. Use another head, or ask only for other forms.",
				f.ID, lane.Head, lane.Currency)
			continue
		}
		factor := r.factor(s, lane.Currency)
		if f.Rows[entry].Net {
			factor = factor.Mul(r.netFactor(lane.Side))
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

// sum adds up the exact amounts that end up in a row and a column.
func (s *statement) sum(row, column int) sums {
	var total sums
	c := s.Form.Columns[column]
	for _, entry := range s.Form.Entries(row) {
		buckets := s.exact[entry]
		switch c.Role {
		case form.Bucket, form.NonSensitive:
			buckets = buckets[c.Index : c.Index+1]
		case form.Sensitive, form.Duration:
			buckets = buckets[:c.Index]
		}
		for _, cell := range buckets {
			total.add(cell)
		}
	}
	return total
}

// enter rounds the exact sums into the form's input cells.
func (r *run) enter(s *statement) {
	f := s.Form
	for row := range f.Rows {
		for column := range f.Columns {
			if cell := f.Cell(row, column); cell.Source == form.Input {
				s.Figures[row][column] = r.input(s, row, column, int32(cell.Places))
			}
		}
	}
}

func (r *run) input(s *statement, row, column int, places int32) decimal.NullDecimal {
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
		return amount(r.book.Settings.Amounts[f.Rows[row].Key].Decimal(), f.Unit)
	}
	switch sum, c := s.sum(row, column), f.Columns[column]; {
	case c.Average == form.Coupon:
		return average(sum.coupon, sum.rated)
	case c.Average == form.Yield:
		return average(sum.yield, sum.rated)
	case c.Role == form.Duration:
		return average(sum.timed, sum.amount)
	case f.Rows[row].Kind == form.InRupees:
		rate, _ := r.plan.Rupees(s.currency) // a major that the book does not hold needs none
		return amount(sum.amount.Mul(rate), money.Crore)
	default:
		return amount(sum.amount, f.Unit)
	}
}

func (r *run) publish(s *statement) Statement {
	f := s.Form
	out := Statement{Form: f.ID, Title: f.Title, Currency: string(s.currency), Unit: f.Unit.String()}
	for _, column := range f.Columns {
		out.Columns = append(out.Columns, Column{ID: column.ID, Label: column.FullLabel()})
	}
	for i, row := range f.Rows {
		out.Rows = append(out.Rows, Row{ID: row.ID, Label: row.Label, Cells: computed.Printed(s.Filled, i)})
	}
	for _, detail := range f.Details {
		figure := KeyFigure{ID: string(detail.Key), Label: detail.Label}
		if value, given := r.book.Settings.Figures[detail.Key]; given {
			figure.Value = value.String()
		}
		out.Details = append(out.Details, figure)
	}
	return out
}
