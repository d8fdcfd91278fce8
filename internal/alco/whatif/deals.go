// Package whatif shows what proposed deals would do to a book's limits and key figures.
package whatif

import (
	"context"
	"slices"

	"github.com/rbialm/rbialm/engine/table"
	"github.com/rbialm/rbialm/internal/alco"
	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/loader"
	"github.com/rbialm/rbialm/internal/parse"
)

// Files says where the deals may be.
type Files struct {
	Book      *table.Source
	Overrides map[string]string // of the book's settings
	// Deals, if set, takes the place of the book's Proposed table.
	Deals *table.Source
}

// Open reads the deals, and gives the analysis of them. It must come after the analyses that judge limits.
func (f Files) Open(ctx context.Context, in alco.Input, found *finding.List) (*alco.Analysis, error) {
	deals, err := f.proposed(ctx, in.Tables, found)
	if err != nil || (len(deals) == 0 && !found.HasErrors()) {
		return nil, err
	}
	return &alco.Analysis{Name: "The " + proposedTable + " table", Finish: proposal{in.Book, deals}.finish}, nil
}

const proposedTable = "Proposed"

// proposed reads the deals. Those in a file of their own are read as if they were the book's Proposed table, with
// its settings and Mapping.
func (f Files) proposed(ctx context.Context, tables *loader.Book, found *finding.List) ([]book.Position, error) {
	if f.Deals == nil {
		return tables.Proposed(ctx, found)
	}
	isProposed := func(name string) bool { return parse.Key(name) == parse.Key(proposedTable) }
	offered := f.Deals.Sheets
	if i := slices.IndexFunc(offered, func(s *table.Sheet) bool { return isProposed(s.Name) }); i >= 0 {
		offered = offered[i : i+1]
	}
	if len(offered) != 1 {
		found.Errorf(finding.Place{}, "proposed.unclear", "%s has %d sheets. Name the one with the deals %s.", finding.Quote(f.Deals.Name), len(offered), proposedTable)
		return nil, nil
	}
	deals := *offered[0]
	deals.Name, deals.Areas = proposedTable, nil
	src := table.Source{Name: f.Book.Name, Sheets: []*table.Sheet{&deals}}
	for _, sheet := range f.Book.Sheets {
		if kept := *sheet; !isProposed(sheet.Name) {
			kept.Areas = slices.DeleteFunc(slices.Clone(sheet.Areas), func(a table.Area) bool { return isProposed(a.Name) })
			src.Sheets = append(src.Sheets, &kept)
		}
	}
	b, err := loader.Open(ctx, &src, f.Overrides, new(finding.List)) // the book's own faults are known
	if err != nil {
		return nil, err
	}
	return b.Proposed(ctx, found)
}
