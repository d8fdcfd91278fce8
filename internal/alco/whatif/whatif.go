package whatif

import (
	"slices"

	"github.com/rbialm/rbialm/internal/alco"
	"github.com/rbialm/rbialm/internal/alco/change"
	"github.com/rbialm/rbialm/internal/alco/keyfigure"
	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/pass"
	"github.com/rbialm/rbialm/internal/slot"
	"github.com/rbialm/rbialm/internal/slotted"
	"github.com/rbialm/rbialm/internal/statement"
)

// proposal is a book and the deals that are proposed for it.
type proposal struct {
	*slotted.Book
	deals []book.Position
}

func (r proposal) finish(done alco.Done, found *finding.List) alco.Outcome {
	var retests []alco.Retest
	var listeners []pass.Listener
	for _, newRetest := range done.Earlier.Retests {
		t := newRetest()
		retests, listeners = append(retests, t), append(listeners, t)
	}
	after, statements := r.withDeals(done.Slotters, listeners, found)
	if found.HasErrors() {
		return alco.Outcome{}
	}
	limits, unjudged := statements.Limits(new(finding.List)), slices.Clone(done.Earlier.Unjudged)
	for _, t := range retests {
		judged, lost := t.Judge(after, found)
		limits, unjudged = append(limits, judged...), append(unjudged, lost...)
	}
	w := &alco.WhatIf{
		Deals:      len(r.deals),
		Limits:     change.Limits(done.Earlier.Limits, limits),
		KeyFigures: change.Figures(keyfigure.All(r.Book, done.Statements), keyfigure.All(after, statements)),
		Unjudged:   unjudged,
	}
	for _, l := range w.Limits {
		if l.After != nil && l.After.Breached && (l.Before == nil || !l.Before.Breached) {
			found.Notef(finding.Place{Sheet: r.deals[0].Origin.Sheet}, "proposed.breach", "these deals would breach a limit. %s would be %s, against %s.",
				l.After.Label, l.After.InUnit(l.After.Value), l.After.InUnit(l.After.Limit))
		}
	}
	return alco.Outcome{WhatIf: w, Reports: append(changeReports(w, done.Earlier.Unjudged), r.dealsReport(found))}
}

// withDeals is the book as it would be with the deals in it. The book's own tallies are used again, so
// it is not read again.
func (r proposal) withDeals(slotters []*slot.Slotter, listeners []pass.Listener, found *finding.List) (*slotted.Book, statement.Set) {
	w, deals := pass.NewWorker(r.Plan, listeners...), r.deals
	for i := range deals {
		if deals[i].Purchase == 0 {
			deals[i].Purchase = r.Settings.AsOf
		}
		if due := deals[i].Maturity; due != 0 && due <= r.Settings.AsOf {
			found.Warnf(deals[i].At(book.FieldMaturity), "proposed.matured", "this proposed deal ends by the reporting date, so it is slotted as overdue. Mend the date, or remove the row.")
		}
		w.Add(&deals[i])
	}
	// The deals' own faults are told apart from the book's warnings by finishing them alone first.
	var own, durationFound finding.List
	quiet := slot.NewPlan(r.Regime.Rules, r.Book.Book, slot.Needs{}, new(finding.List))
	quiet.Finish([]*slot.Slotter{w.Slotter}, &own, &durationFound)
	if found.Merge(&own); r.FormOf(book.RateRisk, true) != nil {
		found.Merge(&durationFound)
	}
	var faults finding.List
	var statements statement.Set
	after := *r.Book
	after.SetTally(r.Plan.Finish(append(slices.Clone(slotters), w.Slotter), &faults, new(finding.List)))
	if !found.HasErrors() && !faults.HasErrors() {
		statements = statement.Fill(&after, &faults)
	}
	if !found.HasErrors() && faults.HasErrors() {
		found.Errorf(finding.Place{Sheet: deals[0].Origin.Sheet}, "proposed.unslotted", "with these deals in the book, %s", faults.All()[0].Message)
	}
	return &after, statements
}
