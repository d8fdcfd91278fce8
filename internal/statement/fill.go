package statement

import (
	"slices"

	"github.com/shopspring/decimal"

	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/form"
	"github.com/rbialm/rbialm/internal/money"
	"github.com/rbialm/rbialm/internal/slot"
	"github.com/rbialm/rbialm/internal/slotted"
)

// filler holds the statements that are filled so far.
type filler struct {
	request
	lanes      []*slot.Lane
	statements Set
}

// Fill fills each form that is due, and those that it is linked to.
func Fill(b *slotted.Book, found *finding.List) Set {
	r := &filler{request: request{b, found}, lanes: b.Tally.Lanes()}
	var wanted []string
	for _, f := range r.Forms {
		if r.due(f) {
			wanted = append(append(wanted, f.ID), f.Sources()...)
		} else if r.lacksRates(f) {
			found.Notef(finding.Place{}, "form.skipped", "form %s is left out, as the FX table lacks the rate of a currency that the book holds.", f.ID)
		}
	}
	var filled []*form.Filled
	for _, f := range r.Forms {
		if !slices.Contains(wanted, f.ID) {
			continue
		}
		copies := r.copiesOf(f)
		r.checkCopies(f, copies)
		for _, c := range copies {
			c.hidden = c.hidden || !r.due(f)
			s := r.fill(f, c, filled)
			if f.Earlier != nil {
				s.InEarlierLayout = r.fill(f.Earlier, c, filled)
				s.Earlier = s.InEarlierLayout.Filled
			}
			r.statements, filled = append(r.statements, s), append(filled, s.Filled)
		}
	}
	r.checkRounding()
	r.checkOmissions()
	r.checkVehicles()
	return r.statements
}

func (r *filler) checkCopies(f *form.Form, copies []copyOf) {
	switch _, hasDollar := r.Plan.Rupees(form.Dollar); {
	case len(copies) == 0 && r.named(f):
		what := map[bool]string{false: "foreign currency", true: "overseas branch"}[f.PerCountry()]
		r.found.Notef(finding.Place{}, "form.empty", "the book has no %s, so there is no form %s.", what, f.ID)
	case len(copies) > 0 && f.PerCountry() && !hasDollar:
		r.found.Errorf(finding.Place{}, "fx.missing", "form %s is in US dollars, and there is no exchange rate for %s. Add it to the FX table.", f.ID, form.Dollar)
	}
}

func (r *filler) checkVehicles() {
	for _, name := range slot.Vehicles(&r.Settings) {
		if r.Needs.Vehicles && !r.Tally.Vehicles[name] {
			r.found.Warnf(r.Settings.Places[book.KeyVehicles], "entity.unknown",
				"%s names %s, but no position has that entity, so nothing is shown for it. Spell it as the entity column does.", book.KeyVehicles, finding.Quote(name))
		}
	}
}

// fill fills one copy of a form. others are the statements that its rows may be linked to.
func (r *filler) fill(f *form.Form, c copyOf, others []*form.Filled) *Statement {
	s := &Statement{Filled: f.New(c.currency), copyOf: c, book: r.Book, items: map[item][]Sums{}}
	if f.Vehicles != nil {
		s.Vehicles = r.fill(f.Vehicles, c, nil)
	}
	if f.Dynamic {
		r.gatherDynamic(s)
	} else if f.Scope.Currencies != form.FromOtherForms {
		r.gather(s, r.lanes)
	}
	r.enter(s)
	s.Complete(others)
	s.itemise()
	r.tieOut(s)
	return s
}

// gather adds each lane to the rows that take it.
func (r *filler) gather(s *Statement, lanes []*slot.Lane) {
	f := s.Form
	s.exact = make([][]Sums, len(f.Rows))
	for i := range s.exact {
		s.exact[i] = make([]Sums, len(r.Plan.Ladder(f.Statement))+1)
	}
	for _, lane := range lanes {
		if lane.Statement != f.Statement || !s.Takes(lane.Currency, lane.Line) || lane.Empty() || f.Omitted(lane.Line) {
			continue
		}
		if rows := f.RowsTaking(lane.Line, lane.Currency); len(rows) > 0 {
			s.add(lane, rows)
		} else if !f.Extract && !f.Superseded {
			r.found.Errorf(finding.Place{}, "head.no_row", "form %s has no row for %s in %s. Use another head, or ask only for other forms.",
				f.ID, lane.Head, lane.Currency)
		}
	}
}

func (s *Statement) add(lane *slot.Lane, rows []int) {
	f, entry := s.Form, rows[len(rows)-1]
	if lane.Added() && !f.Rows[entry].Net {
		s.ties[lane.Side].add(lane, s.Factor(lane.Currency))
	}
	for bucket := range s.exact[entry] {
		if lane.Cells[bucket] == (slot.Cell{}) {
			continue
		}
		for _, taking := range rows {
			row, factor := s.Place(taking, bucket, lane)
			cell := sumsOf(&lane.Cells[bucket], factor)
			s.exact[row][bucket].add(cell)
			if taking == entry && f.Rows[row].ToSpecify() && f.WeightsFrom == "" && !f.Superseded {
				s.itemOf(row, lane.Head)[bucket].add(cell)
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
	switch own := &f.Rows[row]; own.Kind {
	case form.Stated:
		return amount(r.Settings.Amounts[own.Key].Decimal(), f.Unit)
	case form.OfVehicles:
		return s.Vehicles.Figures[f.Vehicles.Row(own.Of[0])][column]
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
