package loader

import (
	"slices"

	"github.com/rbialm/rbialm/engine/table"
	"github.com/rbialm/rbialm/internal/parse"
)

// Signs that a sheet holds positions although no header of them was found.

// datedRows counts the sample's rows that have both a date and a figure.
func (r *region) datedRows() (n int) {
	for _, row := range r.sample {
		if isDated(row) {
			n++
		}
	}
	return n
}

func isDated(row table.Row) bool {
	dated, figured := false, false
	for _, cell := range row.Cells {
		text := parse.Clean(cell.Text)
		_, isFigure := parse.Number(text, parse.Point)
		figured = figured || (isFigure && cell.Format != table.Date)
		dated = dated || cell.Format == table.Date || (!isFigure && parse.Date(text, 2000, false).Shaped)
	}
	return dated && figured
}

// startsWithPosition reports that the very first row has a head, a figure and a date.
func (r *region) startsWithPosition() bool {
	return len(r.sample) > 0 && isDated(r.sample[0]) && slices.ContainsFunc(r.sample[0].Cells, func(cell table.Cell) bool {
		_, ok := ParseHead(cell.Text)
		return ok
	})
}
