package fill

import (
	"context"
	"errors"
	"maps"
	"slices"
	"strconv"

	"github.com/rbialm/rbialm/engine"
	"github.com/rbialm/rbialm/engine/table"
	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/loader"
)

// Book is a book whose returns are computed as templates ask for them: only the forms that a template holds, and
// rounded in its unit. It remembers what it has computed, and is not safe for concurrent use.
type Book struct {
	Source *table.Source
	// Options are the engine's. If they name forms, a template's other forms are left alone.
	Options engine.Options
	// Result, if the caller has computed the book already, is used where it has the forms and the precision.
	Result *engine.Result

	regime   string
	decimals int
	opened   bool
	runs     []run
}

// run is one computation.
type run struct {
	forms []string
	*engine.Result
}

// open learns the book's regime and rounding. Faults are left for the computation to report.
func (b *Book) open(ctx context.Context) error {
	if b.opened {
		return nil
	}
	if r := b.Result; r != nil {
		b.regime, b.decimals, b.opened = r.Regime, r.Decimals, true
		b.runs = append(b.runs, run{Result: r})
		for _, s := range r.Statements {
			b.runs[0].forms = append(b.runs[0].forms, s.Form)
		}
		return nil
	}
	opened, err := loader.Open(ctx, b.Source, b.Options.Settings, new(finding.List))
	if _, isFault := errors.AsType[*finding.Fault](err); err != nil && !isFault {
		return err
	}
	if b.opened = true; err == nil {
		b.regime, b.decimals = opened.Settings.Regime, opened.Settings.Decimals
	}
	return nil
}

// compute gives the forms with their amounts rounded to so many places of their own unit.
func (b *Book) compute(ctx context.Context, forms []string, decimals int) (*engine.Result, error) {
	for _, r := range b.runs {
		lacks := func(id string) bool { return !slices.Contains(r.forms, id) }
		if r.Decimals == decimals && !slices.ContainsFunc(forms, lacks) {
			return r.Result, nil
		}
	}
	opts := b.Options
	opts.ReturnsOnly = true
	if opts.Forms = forms; decimals != b.decimals {
		opts.Settings = map[string]string{}
		maps.Copy(opts.Settings, b.Options.Settings)
		opts.Settings[string(book.KeyDecimals)] = strconv.Itoa(decimals)
	}
	result, err := engine.Compute(ctx, b.Source, opts)
	if err == nil {
		b.runs = append(b.runs, run{forms, result})
	}
	return result, err
}
