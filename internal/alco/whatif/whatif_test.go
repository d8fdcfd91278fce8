package whatif_test

import (
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/rbialm/rbialm/engine"
	"github.com/rbialm/rbialm/internal/booktest"
	"github.com/rbialm/rbialm/internal/regime/catalog"
)

func TestWhatIfIsTheBookWithTheDealsInIt(t *testing.T) {
	books := map[string]booktest.Book{}
	for _, regime := range catalog.IDs() {
		b := booktest.Sample(t, regime, 125, 1).With("Proposed").With("Scenarios").With("Stress").With("Contingency")
		b["Limits"] = booktest.Sample(t, regime, 1000, 1)["Limits"]
		b["Limits"][5][8] = "1000000000" // an NII, which a part of a book may not earn
		books[regime] = b
	}
	booktest.Property(t, 6, func(t *rapid.T) {
		whole := books[rapid.SampledFrom(catalog.IDs()).Draw(t, "regime")]
		header, rows := whole["Positions"][:1], rapid.Permutation(whole["Positions"][1:]).Draw(t, "order")
		count := rapid.IntRange(1, 3).Draw(t, "deals")
		before := whole.With("Positions")
		before["Positions"] = slices.Concat(header, rows[count:])
		tried := before.With("Proposed")
		tried["Proposed"] = slices.Concat(header, rows[:count])
		opts := booktest.Only("duration_method=" + rapid.SampledFrom([]string{"contract", "bucket"}).Draw(t, "method"))

		got, was, want := tried.Returns(t, opts), before.Returns(t, opts), whole.Returns(t, opts)
		if diff := cmp.Diff([]any{was.Statements, was.Limits, was.KeyFigures}, []any{got.Statements, got.Limits, got.KeyFigures}); diff != "" {
			t.Fatalf("the deals are in the returns: %s", diff)
		}
		for i, l := range got.WhatIf.Limits {
			if *l.Before != was.Limits[i] || *l.After != want.Limits[i] {
				t.Fatalf("got %+v to %+v, want %+v to %+v", l.Before, l.After, was.Limits[i], want.Limits[i])
			}
		}
		for i, figure := range want.KeyFigures {
			if change := got.WhatIf.KeyFigures[i]; change.After != figure.Value || len(got.WhatIf.Limits) != len(want.Limits) {
				t.Fatalf("got %+v, want %+v", change, figure)
			}
		}
	})
}

func TestAProposedBreachIsNoBreachOfTheBook(t *testing.T) {
	b := booktest.Limited(booktest.BoardBook(), "mismatch,45,,3m").With("Proposed", "head,amount,rate,md,maturity_date", "term_deposits,100,5,0.2,2026-06-15")
	result := b.Returns(t, booktest.NoReserves)
	// 200 of 500, then 300 of 600.
	booktest.Expect(t, result, "what_if_limits board.mismatch.3m before=40 after=50 change=10 headroom=-5")
	if got := booktest.Findings(result); result.Breached() || !result.WhatIf.Breached() || !slices.Contains(got, "warning proposed.unbalanced") || !slices.Contains(got, "note proposed.breach") {
		t.Errorf("got %v", got)
	}

	opts := booktest.NoReserves
	opts.Deals = engine.Tables(booktest.Book{}.With("today", "Head,Outstanding,ROI,MD,Maturity", "term loans,50,9,0.2,15-Jun-2026"))
	booktest.Expect(t, b.Returns(t, opts), "what_if_limits board.mismatch.3m before=40 after=30")

	faulty := b.With("Proposed", "head,amount,maturity_date", "term_deposits,100,").Compute(t, booktest.NoReserves)
	if f := faulty.Findings[0]; !faulty.Failed() || f.Sheet != "Proposed" || f.Cell != "C2" {
		t.Errorf("got %v", faulty.Findings)
	}
}
