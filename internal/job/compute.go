package job

import (
	"context"
	"slices"

	"github.com/rbialm/rbialm/engine"
	"github.com/rbialm/rbialm/engine/table"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/templating"
)

// Compute asks for a book's returns.
type Compute struct {
	Book
	Selection
}

// Run validates the book and computes it.
func (r Compute) Run(ctx context.Context, h Host) (*engine.Result, error) {
	if err := Check(r); err != nil {
		return nil, err
	}
	return r.compute(ctx, h, r.options(r.Forms))
}

// PlanFill works out how to fill the forms that stand among the book's own Cells, with the result that Run gave.
func (r Compute) PlanFill(ctx context.Context, t templating.Template, result *engine.Result) (*templating.Plan, error) {
	return t.Plan(ctx, &templating.Book{Source: r.Cells, Options: r.options(r.Forms), Result: result}, templating.FillOptions{})
}

// WhatIf asks for a book's returns, and for its limits after proposed deals.
type WhatIf struct {
	Compute
	Deals []File `flag:"--deals" json:"deals,omitempty" doc:"Proposed deals for a what-if, in place of the book's Proposed table."`
}

// Returns computes the book, with a what-if if there are any deals.
func (r WhatIf) Returns(ctx context.Context, h Host) (result *engine.Result, err error) {
	if len(r.Deals) == 0 {
		return r.Compute.Run(ctx, h)
	}
	if err := Check(r); err != nil {
		return nil, err
	}
	quiet, opts := h, r.options(r.Forms)
	quiet.Progress = nil
	err = r.with(ctx, h, func(src *table.Source) error {
		return Book{Files: r.Deals}.with(ctx, quiet, func(deals *table.Source) (err error) {
			opts.Deals = deals
			result, err = h.compute(ctx, src, opts)
			return err
		})
	})
	return orRefusal(ctx, h, result, err, Refusal)
}

// Run is Returns, but fails unless there are deals to try.
func (r WhatIf) Run(ctx context.Context, h Host) (*engine.Result, error) {
	result, err := r.Returns(ctx, h)
	if err != nil || result.Failed() || result.WhatIf != nil {
		return result, err
	}
	// Where only some forms are asked for, a fault in the deals is a mere warning to the engine.
	if i := slices.IndexFunc(result.Findings, func(f engine.Finding) bool { return f.Code == "analysis.faulty" && f.Sheet == "Proposed" }); i >= 0 {
		result.Findings[i].Severity = finding.Error
		return engine.Refusal(result.Findings[i]), nil
	}
	return Refusal(finding.Finding{Severity: finding.Error, Code: "proposed.empty",
		Message: "there are no proposed deals. List them on a sheet named Proposed, with the columns of Positions, or give a file of them with --deals."}), nil
}
