package combine

import (
	"slices"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/rbialm/rbialm/engine"
	"github.com/rbialm/rbialm/internal/form"
	"github.com/rbialm/rbialm/internal/money"
)

// These figures are the institution's, not a branch's, and are never added.

// settleStated finds the figure of a row such as net worth: as it is set, or else as every branch states it.
func (c *combination) settleStated(f *form.Form, row form.Row) bool {
	if _, set := c.settings.figures[row.Key]; set {
		return true
	}
	var all []decimal.Decimal
	for _, b := range c.branches {
		for _, s := range b.Statements {
			if s.Form.ID == f.ID && s.At(row.ID, f.Columns[0].ID).IsPositive() {
				all = append(all, s.At(row.ID, f.Columns[0].ID))
			}
		}
	}
	if len(all) < len(c.branches) || !allEqual(all) {
		return c.leaveOut(f, codeNetWorth, "it needs the institution's net worth, which the branches do not all state alike and which cannot be added up. Give it in the setting %s, in ₹ %s.", row.Key, f.Unit)
	}
	c.settings.figures[row.Key] = all[0]
	c.warn(codeNetWorth, "every branch states a net worth of ₹%s %s, so that is taken once, as the institution's. If it is not, give the setting %s.", money.Grouped(all[0].String()), f.Unit, row.Key)
	return true
}

func allEqual(figures []decimal.Decimal) bool {
	return !slices.ContainsFunc(figures, func(figure decimal.Decimal) bool { return !figure.Equal(figures[0]) })
}

// details gives the figures under a form: as they are set, or else as the branches that have one all state it.
func (c *combination) details(f *form.Form) (details []engine.KeyFigure) {
	var differing, taken []string
	for _, detail := range f.Details {
		var all []decimal.Decimal
		for _, b := range c.branches {
			for _, g := range b.copies(f.ID) {
				if value, ok := g.read.Details[detail.Key]; ok {
					all = append(all, value)
				}
			}
		}
		figure := engine.KeyFigure{ID: string(detail.Key), Label: detail.Label}
		switch value, set := c.settings.figures[detail.Key]; {
		case set:
			figure.Value = value.String()
		case len(all) == 0:
		case allEqual(all):
			figure.Value, taken = all[0].String(), append(taken, figure.ID)
		default:
			differing = append(differing, figure.ID)
		}
		details = append(details, figure)
	}
	if len(taken) > 0 {
		c.warn(codeDetail, "under %s, the branches that state them agree on %s, so each is taken once, as the institution's. If it is not, give it as a setting.", f.Sheet, strings.Join(taken, ", "))
	}
	if len(differing) > 0 {
		c.warn(codeDetail, "under %s, the branches differ on %s. Limits and peaks cannot be added up, so they are left blank: give each as a setting.", f.Sheet, strings.Join(differing, ", "))
	}
	return details
}
