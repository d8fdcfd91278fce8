package combine

import (
	"slices"

	"github.com/shopspring/decimal"

	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/form"
	"github.com/rbialm/rbialm/templates/internal/validate"
)

// net sets one branch's rise in an item against another's fall, so that each column shows it on one side only.
func (c *combination) net(s *sum) {
	f := s.Form
	var doubtful []string
	for r, row := range f.Rows {
		reverse := f.Row(row.Reverse)
		if reverse < 0 {
			continue
		}
		paired := validate.Opposite(f, r) >= 0
		for column := range f.Columns {
			if f.Cell(r, column).Source != form.Input {
				continue
			}
			own, other := &s.Figures[r][column].Decimal, &s.Figures[reverse][column].Decimal
			if paired {
				*own, *other = own.Sub(*other), decimal.Zero
			}
			if own.IsNegative() {
				*own, *other = decimal.Zero, other.Sub(*own)
			}
			if label := finding.Quote(row.Label); !paired && own.IsPositive() && s.mayHideFall(r, reverse, column) && !slices.Contains(doubtful, label) {
				doubtful = append(doubtful, label)
			}
		}
	}
	if len(doubtful) > 0 {
		c.warn(codeGross, "on %s, some branches show a net rise in %s, starting with %s, where others show none and may have a net fall among their other flows. "+
			"That cannot be set off, so both totals may be too high, though the mismatch is right. For exact totals, compute it from the whole book.",
			f.Sheet, validate.Plural(len(doubtful), "item"), doubtful[0])
	}
}

// mayHideFall reports whether a branch has nothing in a net row, and something in the row that would take its fall.
func (s *sum) mayHideFall(r, reverse, column int) bool {
	return slices.ContainsFunc(s.parts, func(g *given) bool {
		return g.Figures[r][column].Decimal.IsZero() && g.Figures[reverse][column].Decimal.IsPositive()
	})
}
