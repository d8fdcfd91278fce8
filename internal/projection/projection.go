// Package projection readies a slotted book for its statement of dynamic liquidity: it adds the new business of the Plan
// table, and all interest where the liquidity statement has none.
package projection

import (
	"context"
	"slices"

	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/form"
	"github.com/rbialm/rbialm/internal/loader"
	"github.com/rbialm/rbialm/internal/pass"
	"github.com/rbialm/rbialm/internal/slot"
	"github.com/rbialm/rbialm/internal/slotted"
)

// Make does nothing unless the dynamic statement is among the book's forms.
func Make(ctx context.Context, tables *loader.Book, b *slotted.Book, workers int, found *finding.List) error {
	f := b.Regime.Dynamic()
	if !slices.Contains(b.Forms, f) {
		return nil
	}
	rules := *b.Regime.Rules
	rules.Interest[book.Liquidity], rules.InterestAsChosen = true, false
	// New business goes by its own terms: a study's buckets run from the reporting date, not from its start.
	unstudied := *b.Book
	unstudied.Behaviour = nil
	needs := slot.Needs{Conversion: true}
	needs.Rupee[book.Liquidity], needs.Foreign[book.Liquidity] = true, f.Scope.Currencies == form.AllInRupees
	r := reader{book: b, form: f, plan: slot.NewPlan(&rules, &unstudied, needs, new(finding.List)), found: found}
	var err error
	if b.HasPlan, err = tables.Read(ctx, loader.PlanTable, columns, found, r.read); err != nil {
		return err
	}
	if !b.HasPlan && len(b.Asked) == 0 {
		found.Notef(finding.Place{}, "form.skipped", "form %s is left out, as the book has no %s table of new business.", f.ID, loader.PlanTable)
		return nil
	}
	if len(b.Planned) == 0 && !found.HasErrors() {
		found.Warnf(finding.Place{}, "plan.missing", "form %s has only what today's contracts bring, as if no loan were made and nothing raised. "+
			"List the new business that you expect in a table named %s.", f.ID, loader.PlanTable)
	}
	if _, all := b.Plan.CarriesInterest(book.Liquidity); all {
		return nil
	}
	again := *b
	again.Needs, again.Plan = needs, slot.NewPlan(&rules, b.Book, needs, new(finding.List))
	var own finding.List
	_, err = pass.Run(ctx, tables, &again, workers, nil, &own)
	b.WithInterest = &again
	found.MergeNew(&own)
	return err
}
