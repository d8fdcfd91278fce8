package form

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/rbialm/rbialm/internal/calendar"
)

// Divided gives the form with its buckets cut at further edges, for a template whose ladder is finer. It gives the
// form itself if no edge falls within a bucket. A limit moves to the last piece of its bucket.
func (f *Form) Divided(edges []calendar.Tenor) *Form {
	edges = slices.SortedFunc(slices.Values(edges), func(a, b calendar.Tenor) int { return cmp.Compare(a.Years(), b.Years()) })
	divided, added := *f, 0
	divided.Columns, divided.Limits = nil, slices.Clone(f.Limits)
	for i := 0; i < len(f.Columns); {
		n := 1 // a bucket has two columns on a form of averages
		for f.Columns[i].Role == Bucket && i+n < len(f.Columns) && f.Columns[i+n].Role == Bucket && f.Columns[i+n].Span == f.Columns[i].Span {
			n++
		}
		spans := cut(f.Columns[i].Span, edges)
		for k, span := range spans {
			for _, column := range f.Columns[i : i+n] {
				if column.Index += added + k; len(spans) > 1 {
					column = column.piece(span)
				}
				divided.Columns = append(divided.Columns, column)
			}
		}
		i, added = i+n, added+len(spans)-1
	}
	if added == 0 {
		return f
	}
	if f.Earlier != nil {
		divided.Earlier = f.Earlier.Divided(edges)
	}
	for i, limit := range f.Limits {
		divided.Limits[i].Bucket = divided.Columns[slices.Max(divided.Pieces(limit.Bucket))].ID
	}
	return &divided
}

func cut(span calendar.Span, edges []calendar.Tenor) (pieces []calendar.Span) {
	for _, edge := range edges {
		if span.To != (calendar.Tenor{}) && edge.Years() > span.From.Years() && (span.To == calendar.Forever || edge.Years() < span.To.Years()) {
			pieces, span.From = append(pieces, calendar.Span{From: span.From, To: edge}), edge
		}
	}
	return append(pieces, span)
}

func (c Column) piece(span calendar.Span) Column {
	c.Within, c.Span, c.ID, c.Label = c.ID, span, span.From.String()+"_"+span.To.String(), "Over "+span.From.String()
	if span.To != calendar.Forever {
		c.Label += " and up to " + span.To.String()
	}
	if c.Average != NoAverage {
		c.ID += "_" + strings.ToLower(c.Average.String())
	}
	return c
}

// Pieces lists the columns that make up one of RBI's: itself, unless it is divided.
func (f *Form) Pieces(id string) (columns []int) {
	for i, c := range f.Columns {
		if c.ID == id || (c.Within != "" && c.Within == id) {
			columns = append(columns, i)
		}
	}
	return columns
}

// WithPart gives the form with one more part of an item, for a template whose lines are finer. The item becomes the
// subtotal of its parts. A part stands after all other rows, so that they keep their indexes.
func (f *Form) WithPart(item int, id, label string, kind Kind) *Form {
	finer := *f
	finer.Rows, finer.rows = slices.Clone(f.Rows), maps.Clone(f.rows)
	whole := &finer.Rows[item]
	part := Row{ID: id, Label: label, Kind: kind, Net: whole.Net, Extra: whole.Extra, Section: whole.Section, Side: whole.Side, Parent: item, Depth: whole.Depth + 1}
	whole.Kind, whole.Children = Subtotal, append(slices.Clip(whole.Children), part)
	finer.rows[id], finer.Rows = len(finer.Rows), append(finer.Rows, part)
	return &finer
}
