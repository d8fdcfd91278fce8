package form

import (
	"slices"
)

// Replaces gives the form the layout that release 24e0f22 had for it, which workbooks of that release still have.
// change makes that layout out of a copy of the present one.
func (f *Form) Replaces(change func(earlier *Form)) *Form {
	earlier := *f
	earlier.Superseded, earlier.Vehicles = true, nil
	change(&earlier)
	f.Earlier = Build(earlier)
	return f
}

// LostRows lists the rows of the earlier layout that the form no longer has. Results keep them, after the form's own.
func (f *Form) LostRows() (rows []int) {
	for r := 0; f.Earlier != nil && r < len(f.Earlier.Rows); r++ {
		if f.Row(f.Earlier.Rows[r].ID) < 0 {
			rows = append(rows, r)
		}
	}
	return rows
}

// As gives the statement in the layout of a form with its id. It is nil if the statement is, or has no figures in that layout.
func (s *Filled) As(layout *Form) *Filled {
	if s != nil && layout.Superseded && !s.Form.Superseded {
		return s.Earlier
	}
	return s
}

// Like returns the index of the row that holds what a row of another layout does, or -1.
func (f *Form) Like(other *Form, row int) int {
	theirs := &other.Rows[row]
	r := f.Row(theirs.ID)
	if r >= 0 && f.Superseded != other.Superseded && (f.Rows[r].Kind != theirs.Kind || !slices.Equal(f.Rows[r].Takes, theirs.Takes)) {
		return -1
	}
	return r
}
