package validate

import (
	"slices"

	"github.com/rbialm/rbialm/internal/form"
	"github.com/rbialm/rbialm/internal/slot"
)

// Opposite gives the row that shows nothing but the net movement of row r the other way, or -1.
func Opposite(f *form.Form, r int) int {
	if other := f.Row(f.Rows[r].Reverse); other >= 0 && len(f.Rows[other].Takes) == 0 {
		return other
	}
	return -1
}

// isReverse reports whether a row is another's Opposite.
func (s *statement) isReverse(r int) bool {
	for other := range s.Form.Rows {
		if Opposite(s.Form, other) == r {
			return true
		}
	}
	return false
}

// sideTotal is Form.SideTotal, for a dynamic statement too.
func (s *statement) sideTotal(side slot.Side) int {
	if !s.Form.Dynamic {
		return s.Form.SideTotal(side)
	}
	return slices.IndexFunc(s.Form.Rows, func(row form.Row) bool { return row.Kind == form.Sum && row.Side == side })
}

// checkNetted finds an item that both rises and falls in one column.
func (v *validation) checkNetted(s *statement) {
	for r := range s.Form.Rows {
		other := Opposite(s.Form, r)
		if other < 0 {
			continue
		}
		for _, column := range s.columnsOf(form.Bucket) {
			// A wider column may add up a rise in one bucket and a fall in the next.
			if a, b := s.grid[r][column], s.grid[other][column]; a != nil && b != nil && a.Value > 0 && b.Value > 0 && len(a.header.Of) == 1 {
				v.flag(rowGross, a.place(), "%s %s, and %s %s. Both are net amounts: show only the difference, in one of them.", a.name(), a.is(), s.rowName(other), b.is())
			}
		}
	}
}
