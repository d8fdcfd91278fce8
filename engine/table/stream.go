package table

import (
	"cmp"
	"context"
	"fmt"
	"hash/maphash"
	"iter"
	"slices"
	"sync/atomic"
)

// Streamed makes a sheet of rows that are too many to hold, such as a query's. The header comes first, and a row
// with no Number follows the one before it. rows is called for each pass over the sheet, perhaps on several
// goroutines at once, and may reuse a row's Cells once yield returns. A pass that gives other rows than an earlier
// one is an error, so make a new sheet for new data.
func Streamed(name string, rows func(ctx context.Context) iter.Seq2[Row, error]) *Sheet {
	s := &stream{name: name, rows: rows, seed: maphash.MakeSeed()}
	return &Sheet{Name: name, Blocks: func(ctx context.Context) iter.Seq2[Block, error] {
		return func(yield func(Block, error) bool) {
			if err := s.pass(ctx, yield); err != nil {
				yield(nil, err)
			}
		}
	}}
}

type stream struct {
	name  string
	rows  func(context.Context) iter.Seq2[Row, error]
	seed  maphash.Seed
	whole atomic.Pointer[uint64] // the checksum of the first pass that reached the end
}

func (s *stream) pass(ctx context.Context, yield func(Block, error) bool) error {
	var held []Row
	var sum maphash.Hash
	sum.SetSeed(s.seed)
	last := 0
	for row, err := range s.rows(ctx) {
		if err != nil || ctx.Err() != nil {
			return cmp.Or(err, ctx.Err())
		}
		if err := row.follow(s.name, last); err != nil {
			return err
		}
		last, row.Cells = row.Number, slices.Clone(row.Cells)
		maphash.WriteComparable(&sum, row.Number)
		for _, cell := range row.Cells {
			maphash.WriteComparable(&sum, cell)
		}
		if held = append(held, row); len(held) == rowsPerBlock {
			if !yield(blockOf(held), nil) {
				return nil
			}
			held = nil
		}
	}
	if ctx.Err() != nil { // which may be why the rows stopped
		return ctx.Err()
	}
	if s.whole.CompareAndSwap(nil, new(sum.Sum64())); *s.whole.Load() != sum.Sum64() {
		return fmt.Errorf("table: sheet %q gave other rows than when it was read before", s.name)
	}
	yield(blockOf(held), nil)
	return nil
}

// follow numbers a row that has no number, and refuses one that would be passed over.
func (r *Row) follow(sheet string, last int) error {
	if r.Number == 0 {
		r.Number = last + 1
	}
	if r.Number <= last {
		return fmt.Errorf("table: in sheet %q, row %d comes after row %d; number rows upwards from 1, or not at all", sheet, r.Number, last)
	}
	if i := slices.IndexFunc(r.Cells, func(c Cell) bool { return c.Kind == Empty && c.Text != "" }); i >= 0 {
		return fmt.Errorf("table: in sheet %q, cell %d of row %d has Text but no Kind", sheet, i+1, r.Number)
	}
	return nil
}
