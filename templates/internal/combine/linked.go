package combine

import (
	"slices"

	"github.com/shopspring/decimal"

	"github.com/rbialm/rbialm/internal/form"
	"github.com/rbialm/rbialm/internal/money"
	"github.com/rbialm/rbialm/templates/internal/validate"
)

// addLinked makes a form that is taken from others. A row comes from the combined statements where they have all of
// it, and is otherwise added up from the branches.
func (c *combination) addLinked(f *form.Form) *sum {
	s := &sum{Filled: f.New(money.INR)}
	for _, b := range c.branches {
		s.parts = append(s.parts, c.linkedPart(b, f))
	}
	var sources []*form.Filled
	for _, source := range c.sums {
		sources = append(sources, source.Filled)
	}
	for r, row := range f.Rows {
		for column := range f.Columns {
			switch cell := f.Cell(r, column); {
			case row.Kind == form.Stated:
				s.Figures[r][column] = decimal.NewNullDecimal(c.settings.figures[row.Key].Round(int32(cell.Places))) //nolint:gosec // it is at most nine
			case cell.Source == form.OtherForm:
				s.Figures[r][column] = c.linkedFigure(s, r, column, sources)
			}
		}
	}
	s.Form = unlinked(f)
	s.Complete(nil)
	s.Form = f
	return s
}

func (c *combination) linkedFigure(s *sum, r, column int, sources []*form.Filled) decimal.NullDecimal {
	f := s.Form
	link, places := f.Rows[r].Link, f.Places(r, column)
	if slices.Contains(c.forms, c.regime.Form(link.Form)) {
		formula, _ := s.Formula(r, column, sources)
		var rest decimal.Decimal
		for _, g := range s.parts {
			rest = rest.Add(c.uncopied(g.by, f, r, column))
		}
		return decimal.NewNullDecimal(s.Eval(formula).Add(rest.Round(int32(places)))) //nolint:gosec // it is at most nine
	}
	if link.Weight == "" {
		return decimal.NewNullDecimal(s.total(r, column).Round(int32(places))) //nolint:gosec // it is at most nine
	}
	var m mean
	for _, g := range s.parts {
		for other, row := range f.Rows {
			if l := row.Link; l != nil && l.Form == link.Form && l.Row == link.Row && l.Column == link.Weight {
				m.add(g.Figures[r][column], g.Figures[other][column].Decimal)
			}
		}
	}
	return decimal.NewNullDecimal(m.to(places).Decimal)
}

// linkedPart gives a branch's part in a linked form: from its own statements where it has them, else as it printed it.
func (c *combination) linkedPart(b *branch, f *form.Form) *given {
	part := &given{Filled: unlinked(f).New(money.INR), by: b}
	printed := b.copyOf(f.ID, money.INR)
	for r, row := range f.Rows {
		for column := range f.Columns {
			switch {
			case f.Cell(r, column).Source != form.OtherForm:
			case c.serves(b, c.regime.Form(row.Link.Form)):
				part.Figures[r][column] = decimal.NewNullDecimal(b.fromSources(f, r, column).Add(c.uncopied(b, f, r, column)))
			default:
				part.Figures[r][column] = printed.Figures[r][column]
			}
		}
	}
	part.Complete(nil)
	return part
}

// fromSources works a linked cell out from the branch's own statements.
func (b *branch) fromSources(f *form.Form, r, column int) decimal.Decimal {
	var sources []*form.Filled
	for _, g := range b.given {
		sources = append(sources, g.Filled)
	}
	linked := &form.Filled{Form: f}
	formula, _ := linked.Formula(r, column, sources)
	return linked.Eval(formula)
}

// uncopied gives what a branch shows in a linked cell for currencies that are too small for a copy of their own.
func (c *combination) uncopied(b *branch, f *form.Form, r, column int) decimal.Decimal {
	link, printed := f.Rows[r].Link, b.copyOf(f.ID, money.INR)
	if printed == nil || !validate.TakesSmallCurrencies(link, c.regime.Form(link.Form)) {
		return decimal.Zero
	}
	if rest := printed.Figures[r][column].Decimal.Sub(b.fromSources(f, r, column)); rest.GreaterThan(printed.read.Rounding) {
		return rest
	}
	return decimal.Zero
}

// hasSmallCurrencies reports whether a branch shows amounts in currencies that have no copy of a form.
func (c *combination) hasSmallCurrencies(b *branch, source *form.Form) bool {
	for _, g := range b.given {
		f := c.regime.Form(g.Form.ID)
		for r, row := range f.Rows {
			for column := 0; row.Link != nil && row.Link.Form == source.ID && column < len(f.Columns); column++ {
				if f.Cell(r, column).Source == form.OtherForm && c.uncopied(b, f, r, column).IsPositive() {
					return true
				}
			}
		}
	}
	return false
}
