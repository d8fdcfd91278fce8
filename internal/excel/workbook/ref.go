package workbook

import (
	"cmp"

	"github.com/rbialm/rbialm/internal/a1"
	"github.com/rbialm/rbialm/internal/excel/workbook/formula"
	"github.com/rbialm/rbialm/internal/excel/xlsx"
	"github.com/rbialm/rbialm/internal/finding"
)

// Ref is a cell's position on its sheet.
type Ref struct {
	Row    int // from 1
	Column int // from 0
}

// ParseRef reads an address such as B7.
func ParseRef(address string) (Ref, bool) {
	r, ok := ParseRange(address)
	return r.First, ok && r.First == r.Last
}

// String gives the address, such as B7.
func (r Ref) String() string { return a1.Cell(r.Row, r.Column) }

// Compare orders cells row by row.
func (r Ref) Compare(other Ref) int {
	return cmp.Or(cmp.Compare(r.Row, other.Row), cmp.Compare(r.Column, other.Column))
}

func (r Ref) place(sheet string) finding.Place {
	return finding.Place{Sheet: sheet, Row: r.Row, Column: r.Column}
}

// Range is a block of cells, with both corners included.
type Range struct{ First, Last Ref }

var wholeSheet = Range{Ref{1, 0}, Ref{xlsx.MaxRows, xlsx.MaxColumns - 1}}

// ParseRange reads B2, $A$1:$D$9, A:D or 3:9.
func ParseRange(text string) (Range, bool) {
	a, ok := xlsx.ParseRange(text)
	return Range{Ref{a.FirstRow, a.FirstColumn}, Ref{a.LastRow, a.LastColumn}}, ok
}

// String gives the address, such as A1:D9 or, for one cell, B7.
func (r Range) String() string {
	if r.First == r.Last {
		return r.First.String()
	}
	return r.First.String() + ":" + r.Last.String()
}

// Contains reports whether the cell is in the range.
func (r Range) Contains(at Ref) bool {
	return at.Row >= r.First.Row && at.Row <= r.Last.Row && at.Column >= r.First.Column && at.Column <= r.Last.Column
}

func (r Range) on(sheet int) formula.Area {
	return formula.Area{Sheet: sheet, Top: r.First.Row, Left: r.First.Column, Bottom: r.Last.Row, Right: r.Last.Column}
}
