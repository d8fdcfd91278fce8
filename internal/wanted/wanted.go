// Package wanted lets the reader of a sheet say which cells it has no use for. A source may then spare itself the work.
package wanted

import (
	"context"
	"slices"

	"github.com/rbialm/rbialm/engine/table"
)

// Cells narrows one reading. A source may ignore it, and the zero value wants everything.
type Cells struct {
	Column func(column int) bool // the others may be left blank
	Rows   []int                 // by their numbers, in order; the others may be left out
	// Seldom picks columns that may be left blank in a row that is Ordinary by its other cells.
	Seldom   func(column int) bool
	Ordinary func(*table.Row) bool
}

type key struct{}

// Only gives the context for a narrowed reading.
func Only(ctx context.Context, c Cells) context.Context { return context.WithValue(ctx, key{}, c) }

// By gives what the reader wants.
func By(ctx context.Context) Cells {
	c, _ := ctx.Value(key{}).(Cells)
	return c
}

// HasColumn reports whether a column is wanted.
func (c Cells) HasColumn(column int) bool { return c.Column == nil || c.Column(column) }

// HasRows reports whether any of the count rows from first is wanted.
func (c Cells) HasRows(first, count int) bool {
	i, _ := slices.BinarySearch(c.Rows, first)
	return c.Rows == nil || (i < len(c.Rows) && c.Rows[i] < first+count)
}
