package combine

import (
	"slices"

	"github.com/shopspring/decimal"

	"github.com/rbialm/rbialm/internal/form"
	"github.com/rbialm/rbialm/templates/internal/validate"
)

// keepEarlierLayouts adds a form up in its earlier layout if every branch has that, since its rows cannot be split.
func (c *combination) keepEarlierLayouts() {
	for i, f := range c.regime.Forms {
		present := func(b *branch) bool {
			return slices.ContainsFunc(b.Statements, func(s *validate.Submitted) bool { return s.Form.ID == f.ID && !s.Form.Superseded })
		}
		if f.Earlier != nil && !slices.ContainsFunc(c.branches, present) && slices.ContainsFunc(c.branches, func(b *branch) bool { return b.gave(f.ID) }) {
			c.regime.Forms[i] = f.Earlier
		}
	}
}

// addVehicles fills the table of sponsored vehicles. Their outflows are not shown, so only one branch's ratios can be.
func (c *combination) addVehicles(s *sum) {
	f := s.Form
	for r, row := range f.Rows {
		if row.Kind != form.OfVehicles {
			continue
		}
		parts := slices.DeleteFunc(slices.Clone(s.parts), func(g *given) bool { return !hasFigures(&form.Filled{Figures: g.Figures[r : r+1]}) })
		if row.Measure != form.Amount && len(parts) > 1 {
			c.warn(codeLeftOut, "%s: the row %q is left blank, as ratios cannot be added up.", f.SheetName(s.Currency), row.Label)
			continue
		}
		for column := range f.Columns {
			s.Figures[r][column] = decimal.NewNullDecimal(s.total(r, column).Round(int32(f.Places(r, column)))) //nolint:gosec // it is at most nine
		}
	}
}
