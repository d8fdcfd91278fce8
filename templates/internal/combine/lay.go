package combine

import (
	"cmp"
	"slices"

	"github.com/shopspring/decimal"

	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/form"
	"github.com/rbialm/rbialm/internal/slot"
	"github.com/rbialm/rbialm/templates/internal/validate"
)

// lay puts a branch's statement on the combined return's form, and refuses what has no cell there.
func (c *combination) lay(b *branch, s *validate.Submitted) {
	for _, f := range s.Obstacles {
		f.Severity, f.Code = finding.Error, codeLayout
		c.adopt(b, f)
	}
	f, title := c.regime.Form(s.Form.ID), s.Form.SheetName(s.Currency)
	if twin := b.copyOf(f.ID, s.Currency); twin != nil && hasFigures(twin.Filled) && hasFigures(s.Filled) {
		c.flag(finding.Error, codeTwice, b, s.Place, "%s stands here and at %s too. Give one file for each branch, with each statement once.", title, twin.read.Place.Address())
	}
	laid := unlinked(f).New(s.Currency)
	for r, figures := range s.Figures {
		if own := &s.Form.Rows[r]; own.Kind == form.OfWhich && f.Row(own.ID) < 0 {
			continue // it only repeats part of another row
		}
		row := c.rowOn(f, s.Form, r)
		for i, figure := range figures {
			theirs := s.Form.Columns[i]
			switch column := f.Column(cmp.Or(theirs.Within, theirs.ID)); {
			case !figure.Valid:
			case row >= 0 && column >= 0 && (theirs.Within != "" || theirs.Span == f.Columns[column].Span) && enter(laid, row, column, figure.Decimal):
			case figure.Decimal.IsZero():
			case row < 0:
				c.flag(finding.Error, codeLayout, b, s.Place, "%s has figures in %s, which is not a row of RBI's present form. Use that form.", title, finding.Quote(s.Form.Rows[r].Label))
			default:
				c.flag(finding.Error, codeLayout, b, s.Place, "%s has figures under %s that cannot be put on RBI's present form. Use its rows and buckets.", title, finding.Quote(theirs.FullLabel()))
			}
		}
	}
	laid.Complete(nil)
	b.given = append(b.given, &given{laid, s, b})
}

// rowOn finds the row of RBI's form for a row of a branch's, or -1. A part of an item goes to the item. An earlier
// edition's row must take the same amounts.
func (c *combination) rowOn(f, theirs *form.Form, r int) int {
	if row := &theirs.Rows[r]; f.Row(row.ID) < 0 && row.Parent >= 0 && row.Kind == form.Entry && len(row.Takes) == 0 {
		r = row.Parent
	}
	row := &theirs.Rows[r]
	same := f.Row(row.ID)
	if same < 0 || f.Rows[same].Side != row.Side || f.Rows[same].Net != row.Net || !slices.Equal(f.Rows[same].Takes, row.Takes) {
		return -1
	}
	// A row for "the rest" takes more on a form that has fewer other rows.
	if row.Kind == form.Entry && slices.ContainsFunc(row.Takes, func(m form.Match) bool { return m.Nature != 0 }) {
		for _, rule := range c.regime.Rules.Heads {
			line := slot.Line{Head: rule.Head, Side: row.Side}
			was, _ := theirs.RowsOf(line)
			if now, _ := f.RowsOf(line); was == r && now != same {
				return -1
			}
		}
	}
	return same
}

// enter adds an amount to a cell. It fails for a second duration or rate, which would need weights.
func enter(s *form.Filled, r, column int, figure decimal.Decimal) bool {
	held := &s.Figures[r][column]
	if !held.Decimal.IsZero() && s.Form.Measure(r, column) != form.Amount {
		return held.Decimal.Equal(figure)
	}
	*held = decimal.NewNullDecimal(held.Decimal.Add(figure))
	return true
}

// unlinked gives a form whose linked rows hold figures of their own.
func unlinked(f *form.Form) *form.Form {
	changed := *f
	changed.Rows = slices.Clone(f.Rows)
	for r, row := range f.Rows {
		if row.Kind == form.Linked {
			changed.Rows[r].Kind = form.Entry
		}
	}
	return &changed
}
