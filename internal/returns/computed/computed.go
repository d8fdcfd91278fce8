// Package computed passes between engine and returns what engine's public types must not show: the numbers behind
// a Result, and a book that is open already.
package computed

import (
	"context"
	"runtime"
	"sync"
	"weak"

	"github.com/rbialm/rbialm/engine/table"
	"github.com/rbialm/rbialm/internal/alco"
	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/form"
	"github.com/rbialm/rbialm/internal/loader"
	"github.com/rbialm/rbialm/internal/printed"
	"github.com/rbialm/rbialm/internal/regime"
)

// Forms is what a Result's statements were printed from.
type Forms struct {
	Regime   *regime.Regime
	Settings book.Settings
	Filled   []*form.Filled // in the Result's order
}

// kept has the Forms of each live Result, by a weak pointer to it. A hidden field of Result would do the same, but
// would break the programs that compare one Result with another, or with its own JSON.
var kept sync.Map

// Keep remembers a result's forms for as long as the result is in use.
func Keep[Result any](result *Result, forms *Forms) {
	key := weak.Make(result)
	kept.Store(key, forms)
	runtime.AddCleanup(result, func(key weak.Pointer[Result]) { kept.Delete(key) }, key)
}

// Of gives the forms of a result, or nil if it is not one that was computed here.
func Of[Result any](result *Result) *Forms {
	value, _ := kept.Load(weak.Make(result))
	forms, _ := value.(*Forms)
	return forms
}

// Rows gives a statement's rows as a Result has them. Those that its form has lost come last.
func Rows(s *form.Filled) (rows []printed.Row) {
	for r, row := range s.Form.Rows {
		rows = append(rows, printed.Row{ID: row.ID, Label: row.Label, Cells: Printed(s, r)})
	}
	for _, r := range s.Form.LostRows() {
		row := &s.Form.Earlier.Rows[r]
		rows = append(rows, printed.Row{ID: row.ID, Label: row.Label + " (of the earlier layout; included above)", Cells: Printed(s.Earlier, r)})
	}
	return rows
}

// Specified gives the items within a statement's rows as a Result has them.
func Specified(s *form.Filled) (rows []printed.Row) {
	for _, item := range s.Specified {
		row := printed.Row{ID: item.Row + "/" + item.Head.String(), Label: item.Head.Label(), Cells: map[string]string{}}
		for c, figure := range item.Figures {
			if figure.Valid {
				row.Cells[s.Form.Columns[c].ID] = figure.Decimal.StringFixed(int32(s.Form.Decimals))
			}
		}
		rows = append(rows, row)
	}
	return rows
}

// Printed gives a row's figures as a Result has them, by column id. A row that RBI stars has none.
func Printed(s *form.Filled, row int) map[string]string {
	f, cells := s.Form, map[string]string{}
	for c, column := range f.Columns {
		if figure := s.Figures[row][c]; figure.Valid && !f.Rows[row].Starred {
			cells[column.ID] = figure.Decimal.StringFixed(int32(f.Places(row, c)))
		}
	}
	return cells
}

type sourceKey struct{ src *table.Source }

type opened struct {
	book  *loader.Book
	found *finding.List
}

// WithBook makes Open give a book that was read from src already, with what was found then.
func WithBook(ctx context.Context, src *table.Source, b *loader.Book, found *finding.List) context.Context {
	return context.WithValue(ctx, sourceKey{src}, opened{b, found})
}

// Open is loader.Open, unless ctx holds the book.
func Open(ctx context.Context, src *table.Source, overrides map[string]string, found *finding.List) (*loader.Book, error) {
	if o, ok := ctx.Value(sourceKey{src}).(opened); ok {
		found.Merge(o.found)
		return o.book, nil
	}
	return loader.Open(ctx, src, overrides, found)
}

type analysisKey struct{}

// WithAnalysis makes a computation under ctx run one more analysis.
func WithAnalysis(ctx context.Context, open alco.Opener) context.Context {
	return context.WithValue(ctx, analysisKey{}, []alco.Opener{open})
}

// Analyses gives the analysis that ctx holds, if it holds one.
func Analyses(ctx context.Context) []alco.Opener {
	more, _ := ctx.Value(analysisKey{}).([]alco.Opener)
	return more
}
