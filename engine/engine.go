// Package engine computes RBI's Asset Liability Management returns from a book of positions.
// Open a book, then Compute it, Explain a figure, Price its funds, or Compare two results. The command line, the
// HTTP API and the Excel pane all do the same. Nothing here reads the clock.
package engine

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"sync"

	"github.com/rbialm/rbialm/engine/table"
	"github.com/rbialm/rbialm/internal/alco"
	"github.com/rbialm/rbialm/internal/alco/board"
	"github.com/rbialm/rbialm/internal/alco/disclosure"
	"github.com/rbialm/rbialm/internal/alco/earnings"
	"github.com/rbialm/rbialm/internal/alco/forecast"
	"github.com/rbialm/rbialm/internal/alco/market"
	"github.com/rbialm/rbialm/internal/alco/pricing"
	"github.com/rbialm/rbialm/internal/alco/scenario"
	"github.com/rbialm/rbialm/internal/alco/stock"
	"github.com/rbialm/rbialm/internal/alco/stress"
	"github.com/rbialm/rbialm/internal/alco/whatif"
	"github.com/rbialm/rbialm/internal/returns/computed"
	"github.com/rbialm/rbialm/internal/version"
)

// Options adjust one computation. The zero value computes every form that applies, on all cores.
type Options struct {
	// Forms lists the ids of the forms wanted, such as "sls-inr". Only what they need is asked of the book.
	Forms []string
	// Settings override the book's Settings table.
	Settings map[string]string
	// Workers is how many goroutines share the positions. The figures do not depend on it.
	Workers int
	// Deals, if set, holds proposed deals in place of the book's Proposed table.
	Deals *table.Source
	// ReturnsOnly leaves out the analyses, reports, key figures and assumptions. The statements and limits are the same.
	ReturnsOnly bool
	// Analysis is "forecast" or "var" to make that analysis in place of the others. What the book lacks for it is then
	// an error, where otherwise it only leaves the analysis out. Without Forms, only those that it builds on are made.
	Analysis string
}

// Tables makes a book for Compute out of text, as it would stand in CSV files: each table by its name, header first.
func Tables(tables map[string][][]string) *table.Source {
	var sheets []*table.Sheet
	for _, name := range slices.Sorted(maps.Keys(tables)) {
		sheets = append(sheets, table.OfText(name, tables[name]))
	}
	return table.NewSource("tables", sheets...)
}

// Compute validates a book and fills its regime's forms. Faults in the book are findings of the Result, all of
// them in one run. An error means that the run itself failed or ctx ended.
func Compute(ctx context.Context, src *table.Source, opts Options) (*Result, error) {
	if err := checkSource(src); err != nil {
		return nil, err
	}
	r := &run{src: src, opts: opts}
	if named, known := namedAnalyses[opts.Analysis]; known {
		r.choose = named.choose
	} else if opts.Analysis != "" {
		return nil, fmt.Errorf("engine: there is no analysis %q", opts.Analysis)
	}
	hashed := startDigest(src)
	err := r.compute(ctx, append(analyses(src, opts), computed.Analyses(ctx)...)...)
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	digest, hashErr := hashed()
	if err == nil {
		err = hashErr
	}
	if err := r.unlessFault(err); err != nil {
		return nil, err
	}
	result := r.result(ctx)
	result.Input.SHA256 = digest
	return result, nil
}

// startDigest hashes a book alongside its reading, and gives the function that waits for that. A text file is hashed
// by the reading itself, so its digest is best asked for last.
func startDigest(src *table.Source) func() (string, error) {
	sum := src.Digest
	if sum == nil {
		sum = table.NewSource(src.Name, src.Sheets...).Digest
	} else if slices.ContainsFunc(src.Sheets, func(s *table.Sheet) bool { return s.Delimiter != 0 }) {
		return sum
	}
	sum = sync.OnceValues(sum)
	go func() { _, _ = sum() }() // it keeps its results
	return sum
}

// checkSource catches what would otherwise panic on a goroutine of ours, where the caller cannot recover.
func checkSource(src *table.Source) error {
	if src == nil || slices.ContainsFunc(src.Sheets, func(s *table.Sheet) bool { return s == nil || s.Blocks == nil }) {
		return errors.New("engine: the book is nil, or has a sheet with no Blocks")
	}
	return nil
}

// Refusal is the Result for an input that could not be opened at all.
func Refusal(f Finding) *Result {
	return &Result{Version: version.Number, Statements: []Statement{}, Limits: []Limit{}, Findings: []Finding{f}}
}

// analyses lists what Compute does besides the returns, in the order of the reports.
func analyses(src *table.Source, opts Options) []alco.Opener {
	switch {
	case opts.Analysis != "":
		return slices.Clone(namedAnalyses[opts.Analysis].openers)
	case opts.ReturnsOnly:
		return []alco.Opener{board.OpenMarket, board.Open, stock.OpenLimit}
	}
	deals := whatif.Files{Book: src, Overrides: opts.Settings, Deals: opts.Deals}
	return []alco.Opener{
		earnings.Open, market.Open, board.Open, stock.OpenRatios, stock.OpenLimit, deals.Open, scenario.Open, stress.Open, forecast.Open, pricing.Open, disclosure.Open,
	}
}
