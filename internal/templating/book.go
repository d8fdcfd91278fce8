package templating

import (
	"context"
	"slices"

	"github.com/rbialm/rbialm/engine"
	"github.com/rbialm/rbialm/engine/table"
	"github.com/rbialm/rbialm/internal/alco"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/form"
	"github.com/rbialm/rbialm/internal/returns"
	"github.com/rbialm/rbialm/internal/returns/computed"
	"github.com/rbialm/rbialm/internal/slotted"
)

// Book is a book whose returns are computed as templates ask for them: only the forms that a template holds, and
// rounded in its unit. It remembers what it has computed, and is not safe for concurrent use.
type Book struct {
	Source *table.Source
	// Options are the engine's. If they name forms, a template's other forms are left alone.
	Options engine.Options
	// Result, if the caller has computed the book already, is used where it has the forms and the precision.
	Result *engine.Result

	// Regime and Decimals are the book's, once it is open.
	Regime   string
	Decimals int

	opened bool
	read   *returns.Book
	runs   []run
	due    map[form.Occasion]bool
}

// run is one computation.
type run struct {
	forms []string
	*engine.Result
}

// Open learns the book's regime and rounding. Faults are left for the computation to report.
func (b *Book) Open(ctx context.Context) error {
	if b.opened {
		return nil
	}
	if r := b.Result; r != nil {
		b.Regime, b.Decimals, b.opened = r.Regime, r.Decimals, true
		b.runs = append(b.runs, run{Result: r})
		for _, s := range r.Statements {
			b.runs[0].forms = append(b.runs[0].forms, s.Form)
		}
		return nil
	}
	var err error
	if b.read, err = returns.Open(ctx, b.Source, b.Options.Settings); err == nil {
		b.Regime, b.Decimals, b.opened = b.read.Settings.Regime, b.read.Settings.Decimals, true
	}
	return err
}

// Compute gives the forms with their amounts rounded to so many places of their own unit.
func (b *Book) Compute(ctx context.Context, forms []string, decimals int) (*engine.Result, error) {
	for _, r := range b.runs {
		lacks := func(id string) bool { return !slices.Contains(r.forms, id) }
		if r.Decimals == decimals && !slices.ContainsFunc(forms, lacks) {
			return r.Result, nil
		}
	}
	result, err := b.ComputeWith(ctx, forms, decimals, nil)
	if err == nil {
		b.runs = append(b.runs, run{forms, result})
	}
	return result, err
}

// ComputeWith computes afresh, with any analysis that is to listen to the pass.
func (b *Book) ComputeWith(ctx context.Context, forms []string, decimals int, open alco.Opener) (*engine.Result, error) {
	if b.read == nil { // the caller's Result has served so far
		var err error
		if b.read, err = returns.Open(ctx, b.Source, b.Options.Settings); err != nil {
			return nil, err
		}
	}
	var seen *slotted.Book
	ctx = computed.WithAnalysis(ctx, func(ctx context.Context, in alco.Input, found *finding.List) (*alco.Analysis, error) {
		if seen = in.Book; open == nil {
			return nil, nil
		}
		return open(ctx, in, found)
	})
	result, err := b.read.Compute(ctx, forms, decimals, b.Options.Workers)
	if err == nil && !result.Failed() && seen != nil {
		branches := len(seen.Currencies.Countries) > 0
		b.due = map[form.Occasion]bool{
			form.Always: true, form.WithForeign: seen.Currencies.ForeignInIndia,
			form.WithBranches: branches, form.WithSubsidiaries: branches || len(seen.Tally.Entities) > 0,
		}
	}
	return result, err
}

// Due reports whether a form is prescribed for what the book holds. It is false until the book has been computed here.
func (b *Book) Due(f *form.Form) bool { return b.due[f.Occasion] }
