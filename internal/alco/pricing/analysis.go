package pricing

import (
	"context"
	"slices"

	"github.com/rbialm/rbialm/internal/alco"
	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/form"
	"github.com/rbialm/rbialm/internal/pass"
	"github.com/rbialm/rbialm/internal/printed"
	"github.com/rbialm/rbialm/internal/slotted"
)

// Open gives the transfer pricing of a book that has a funding curve. What the book lacks leaves it out, with a warning.
func Open(_ context.Context, in alco.Input, _ *finding.List) (*alco.Analysis, error) {
	if !wanted(in.Book.Book) {
		return nil, nil
	}
	return &alco.Analysis{
		Name: "The funding curve", Needs: alco.WholeStatement(book.RateRisk),
		Listen: func() pass.Listener { return NewPricer(in.Book) },
		Finish: func(done alco.Done, found *finding.List) alco.Outcome {
			var missing finding.List
			reports := Reports(in.Book, done, &missing, found)
			if missing.HasErrors() {
				return alco.LeaveOut(found, pricingSheet, &missing)
			}
			return alco.Outcome{Reports: reports}
		},
	}, nil
}

// Choose asks of a book only what pricing needs. It reports false, with an error in found, if the regime cannot be priced.
func Choose(b *slotted.Book, found *finding.List) bool {
	f := b.Regime.FormFor(form.MainGap)
	if f == nil {
		found.Errorf(b.Settings.Places[book.KeyRegime], "form.unknown",
			"regime %s has no statement of rate sensitivity, so nothing says when its positions reprice. Price a book of another regime.", b.Regime.ID)
		return false
	}
	b.Asked, b.Needs = []string{f.ID}, alco.WholeStatement(book.RateRisk)
	return true
}

// Reports divides net interest income by what the Pricers heard. It gives none if it adds an error to missing.
func Reports(b *slotted.Book, done alco.Done, missing, found *finding.List) []printed.Report {
	r := reporter{b}
	if missing.Merge(alco.Missing(r.Book, book.RateRisk, true)); missing.HasErrors() {
		return nil
	}
	split := Divide(alco.Heard[*Pricer](done), r.Plan, missing, found)
	if missing.HasErrors() {
		return nil
	}
	total := split.Total.Round(2)
	return slices.Concat([]printed.Report{r.spreadsReport(total)}, r.unitsReport(split.Units, total),
		[]printed.Report{r.headsReport(split, total, book.Asset), r.headsReport(split, total, book.Liability)})
}
