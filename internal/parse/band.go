package parse

import (
	"slices"

	"github.com/rbialm/rbialm/internal/calendar"
)

// Band finds the run of a ladder's buckets that a caption names. An id such as 3y is one bucket; "up to 1y",
// "1y to 5y" and "over 5y" are all the buckets between those edges. It returns false if an edge is not the ladder's.
func Band(text string, ladder calendar.Ladder) (first, last int, ok bool) {
	if i := slices.IndexFunc(ladder, func(b calendar.Bucket) bool { return Key(b.Label) == Key(text) }); i >= 0 {
		return i, i, true
	}
	span, edges := Span(text)
	last = slices.IndexFunc(ladder, func(b calendar.Bucket) bool { return b.To == span.To })
	first = slices.IndexFunc(ladder, func(b calendar.Bucket) bool { return b.From == span.From })
	if edges == BucketID {
		first = last
	}
	return first, last, edges != NoSpan && 0 <= first && first <= last
}
