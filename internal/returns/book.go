package returns

import (
	"context"
	"maps"
	"strconv"

	"github.com/rbialm/rbialm/engine"
	"github.com/rbialm/rbialm/engine/table"
	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/loader"
	"github.com/rbialm/rbialm/internal/returns/computed"
)

// Book is a book that is opened once, for a caller who must know its settings to choose what to compute.
// It is not safe for concurrent use.
type Book struct {
	// Settings are zero if the book could not be read at all.
	Settings book.Settings

	src       *table.Source
	overrides map[string]string
	opened    *loader.Book // nil if the book has errors
	found     finding.List
}

// Open reads a book's small tables. Its faults are left for Compute to report.
func Open(ctx context.Context, src *table.Source, overrides map[string]string) (*Book, error) {
	b := &Book{src: src, overrides: overrides}
	opened, err := loader.Open(ctx, src, overrides, &b.found)
	if _, isFault := engine.FindingOf(err); isFault {
		return b, nil
	} else if err != nil {
		return nil, err
	}
	if b.Settings = opened.Settings; !b.found.HasErrors() {
		b.opened = opened
	}
	return b, nil
}

// Compute gives the forms and their limits, without analyses. Amounts are rounded to so many places of their form's unit.
func (b *Book) Compute(ctx context.Context, forms []string, decimals, workers int) (*engine.Result, error) {
	opts := engine.Options{Forms: forms, Settings: map[string]string{}, Workers: workers, ReturnsOnly: true}
	if maps.Copy(opts.Settings, b.overrides); decimals != b.Settings.Decimals {
		opts.Settings[string(book.KeyDecimals)] = strconv.Itoa(decimals)
	}
	if b.opened != nil {
		b.opened.Settings.Decimals = decimals
		ctx = computed.WithBook(ctx, b.src, b.opened, &b.found)
	}
	return engine.Compute(ctx, b.src, opts)
}
