package finding

import (
	"cmp"
)

// Compare orders places by sheet, row and column.
func (p Place) Compare(other Place) int {
	return cmp.Or(cmp.Compare(p.Sheet, other.Sheet), cmp.Compare(p.Row, other.Row), cmp.Compare(p.Column, other.Column))
}

// Address names a cell with its sheet: Positions!G12.
func (p Place) Address() string { return p.Sheet + "!" + p.Cell() }

// Earlier picks the first of two cells. The zero Place is none.
func Earlier(a, b Place) Place {
	if a.Row == 0 || (b.Row != 0 && b.Compare(a) < 0) {
		return b
	}
	return a
}
