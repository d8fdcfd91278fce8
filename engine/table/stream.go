package table

import (
	"context"
	"iter"
	"slices"
)

// Streamed makes a sheet of rows that are too many to hold, such as a query's. The header comes first, and a row
// with no Number follows the one before it. rows is called for each pass over the sheet, perhaps on several
// goroutines at once, and must give the same rows every time. It may reuse a row's Cells once yield returns.
func Streamed(name string, rows func(ctx context.Context) iter.Seq2[Row, error]) *Sheet {
	return &Sheet{Name: name, Blocks: func(ctx context.Context) iter.Seq2[Block, error] {
		return func(yield func(Block, error) bool) {
			var held []Row
			last := 0
			for row, err := range rows(ctx) {
				if err == nil {
					err = ctx.Err()
				}
				if err != nil {
					yield(nil, err)
					return
				}
				if row.Number == 0 {
					row.Number = last + 1
				}
				last, row.Cells = row.Number, slices.Clone(row.Cells)
				if held = append(held, row); len(held) == rowsPerBlock {
					if !yield(blockOf(held), nil) {
						return
					}
					held = nil
				}
			}
			yield(blockOf(held), ctx.Err()) // rows may have stopped short because ctx ended
		}
	}}
}
