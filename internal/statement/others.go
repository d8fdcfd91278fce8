package statement

import (
	"maps"
	"slices"

	"github.com/shopspring/decimal"

	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/form"
)

// item is one head within a row that RBI asks to have specified.
type item struct {
	row  int
	head book.Head
}

func (s *Statement) itemOf(row int, head book.Head) []Sums {
	key := item{row, head}
	if s.items[key] == nil {
		s.items[key] = make([]Sums, len(s.exact[row]))
	}
	return s.items[key]
}

// endsColumn is false for a bucket that shares its column with the next.
func endsColumn(f *form.Form, bucket int) bool {
	return !slices.ContainsFunc(f.Columns, func(c form.Column) bool { return c.Role == form.Bucket && c.Index <= bucket && bucket < c.Index+c.More })
}

// itemise says what is in each row of "Others (specify)", head by head.
func (s *Statement) itemise() {
	f := s.Form
	for _, key := range slices.SortedFunc(maps.Keys(s.items), func(a, b item) int { return (a.row-b.row)*int(book.HeadCount) + int(a.head) - int(b.head) }) {
		line := form.Specified{Row: f.Rows[key.row].ID, Head: key.head, Figures: make([]decimal.NullDecimal, len(f.Columns))}
		for c := range f.Columns {
			column, places := &f.Columns[c], int32(f.Decimals)
			if column.Role == form.Duration {
				continue
			}
			// Like a row's, an item's totals come from its rounded buckets.
			var figure, unrounded decimal.Decimal
			for bucket, sums := range s.items[key] {
				if !column.Covers(bucket) {
					continue
				}
				if unrounded = unrounded.Add(sums.Amount); endsColumn(f, bucket) {
					figure, unrounded = figure.Add(unrounded.Shift(-int32(f.Unit)).Round(places)), decimal.Zero
				}
			}
			line.Figures[c] = decimal.NewNullDecimal(figure)
		}
		s.Specified = append(s.Specified, line)
	}
}
