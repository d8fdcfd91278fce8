// Package reslot gives a book's statements on a template's own buckets and rows.
//
// It listens to the pass that makes RBI's statements, so every rule, and every limit, is as it is there. Each of RBI's
// figures is then shared out among the template's columns and lines, which therefore add up to it exactly.
package reslot

import (
	"context"
	"slices"

	"github.com/shopspring/decimal"

	"github.com/rbialm/rbialm/engine"
	"github.com/rbialm/rbialm/internal/alco"
	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/form"
	"github.com/rbialm/rbialm/internal/money"
	"github.com/rbialm/rbialm/internal/pass"
	"github.com/rbialm/rbialm/internal/regime"
	"github.com/rbialm/rbialm/internal/slotted"
	"github.com/rbialm/rbialm/internal/statement"
	"github.com/rbialm/rbialm/templates/internal/locate"
)

// Book is a book that has been slotted for some copies of forms.
type Book struct {
	regime *regime.Regime // with the copies' buckets
	copies []*locate.Copy

	slotted    *slotted.Book
	ladders    [book.Both]*ladder
	sorter     *sorter
	amounts    []*amount // in a fixed order
	statements statement.Set
	sheets     map[*form.Filled]*sheet
}

// Needed reports whether any of the copies has buckets or rows of its own.
func Needed(copies []*locate.Copy) bool { return slices.ContainsFunc(copies, (*locate.Copy).Own) }

// Compute slots a book for copies that were found as a regime's. compute must run the engine on their forms, with the
// analysis that it is given. If the result has failed, the Book has no statements.
func Compute(r *regime.Regime, copies []*locate.Copy, compute func(alco.Opener) (*engine.Result, error)) (*engine.Result, *Book, error) {
	b := &Book{regime: r, copies: copies, sheets: map[*form.Filled]*sheet{}}
	result, err := compute(b.open)
	return result, b, err
}

func (b *Book) open(_ context.Context, in alco.Input, _ *finding.List) (*alco.Analysis, error) {
	if in.Regime.ID != b.regime.ID {
		return nil, nil
	}
	b.slotted, b.sorter = in.Book, newSorter(b.copies, in.Tables)
	for s := range book.Both {
		b.ladders[s] = newLadder(b, s)
	}
	return &alco.Analysis{
		Name:   "The template's own layout",
		Listen: func() pass.Listener { return newListener(b) },
		Finish: func(done alco.Done, _ *finding.List) alco.Outcome {
			b.merge(alco.Heard[*listener](done))
			b.statements = done.Statements
			return alco.Outcome{}
		},
	}, nil
}

// Statement gives the figures of one of the copies in a currency, on the copy's own form and rounded as the result's
// are. It gives nil if the book has no such statement. What cannot be placed is an error in found.
func (b *Book) Statement(c *locate.Copy, currency money.Currency, found *finding.List) *form.Filled {
	i := slices.IndexFunc(b.statements, func(s *statement.Statement) bool { return s.Form.ID == c.Form.ID && s.Currency == currency })
	if i < 0 {
		return nil
	}
	var own finding.List
	var sources []*form.Filled
	for _, s := range b.statements {
		if slices.Contains(c.Form.Sources(), s.Form.ID) {
			source := b.newSheet(c, b.regime.Form(s.Form.ID), s, &own).fill()
			source.Complete(sources)
			sources = append(sources, source)
		}
	}
	prescribed := b.statements[i]
	if c.Form.Superseded {
		prescribed = prescribed.InEarlierLayout
	}
	sheet := b.newSheet(c, c.Form, prescribed, &own)
	filled := sheet.fill()
	b.sheets[filled] = sheet
	if filled.Complete(sources); !own.HasErrors() && filled.Form.Source == c.Prescribed.Source {
		tie(c, filled, prescribed.Filled, &own)
	}
	found.Merge(&own)
	return filled
}

// Average gives the coupon or yield of several rows and columns together, on a statement that the Book has given.
func (b *Book) Average(s *form.Filled, rows, columns []int) decimal.NullDecimal {
	return b.sheets[s].average(rows, columns)
}

// tie checks that each item has the total that it has on RBI's form.
func tie(c *locate.Copy, own, prescribed *form.Filled, found *finding.List) {
	f := prescribed.Form
	total := f.ColumnFor(form.Total)
	for r := 0; r < len(f.Rows) && total >= 0; r++ {
		if row := &f.Rows[r]; (row.Kind == form.Entry || row.Kind == form.Linked) && f.Measure(r, total) == form.Amount {
			if got, want := own.At(row.ID, f.Columns[total].ID), prescribed.Figures[r][total].Decimal; !got.Equal(want) {
				found.Errorf(c.Place(), "tie_out.failed", "%q comes to %s in this template's layout, and to %s in RBI's. This is a fault in rbialm, not in the book: please report it.", row.Label, got, want)
			}
		}
	}
}
