package projection

import (
	"fmt"
	"slices"

	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/calendar"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/money"
	"github.com/rbialm/rbialm/internal/slot"
	"github.com/rbialm/rbialm/internal/slotted"
)

// side is that of the planned payment itself: a new asset is paid for, and a new liability brings cash.
func (e *entry) side() slot.Side {
	if e.head.OnBalanceSheet() == (e.amount > 0) {
		return slot.SideOf(e.head).Opposite()
	}
	return slot.SideOf(e.head)
}

// slot spreads an entry evenly over its days, and lets each day's contract run on its terms.
func (r reader) slot(e *entry, at finding.Place) slotted.Planned {
	planned := slotted.Planned{
		At: at, Head: e.head, Amount: e.amount, Period: fmt.Sprintf("from %s to %s", e.from, e.to),
		Opening: &slot.Lane{Statement: book.Liquidity, Currency: money.INR, Line: slot.Line{Head: e.head, Side: e.side()}},
	}
	origin := &book.Origin{Sheet: at.Sheet}
	copy(origin.Columns[:], slices.Repeat([]int{at.Column}, len(origin.Columns)))
	slotter, edges := r.plan.NewSlotter(), r.plan.Edges(book.Liquidity)
	parts := max(e.amount, -e.amount).Divide(int64(e.to-e.from) + 1)
	for day := e.from; day <= e.to; day++ {
		part := parts.Take(1)
		planned.Opening.Cells[edges.Find(day)].Amount.Add(part)
		if e.tenure != (calendar.Tenor{}) && part > 0 {
			p := e.contract(day, part)
			p.Row, p.Origin = at.Row, origin
			slotter.Add(p)
		}
	}
	// Warnings about a position's other columns do not fit a plan's row.
	var own finding.List
	planned.Later = slotter.Lanes(&own)
	if own.HasErrors() {
		r.found.Errorf(at, "plan.terms", "these terms cannot be laid out: %s", own.All()[0].Message)
	}
	return planned
}

func (e *entry) contract(day calendar.Date, amount money.Amount) *book.Position {
	p := &book.Position{Head: e.head, Currency: money.INR, Terms: e.terms}
	p.Amount, p.Original, p.Start, p.Maturity = amount, amount, day, e.tenure.After(day)
	p.Given = book.Fields(book.FieldHead, book.FieldAmount, book.FieldRate, book.FieldStart, book.FieldMaturity, book.FieldRepayment)
	if p.Frequency != 0 {
		p.Given.Add(book.FieldFrequency)
	}
	if p.Repayment.Amortises() {
		p.Anchor = day
	}
	return p
}
