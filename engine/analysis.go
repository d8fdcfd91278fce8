package engine

import (
	"cmp"
	"context"
	"slices"

	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/slot"
)

// opener reads an analysis's table from r.book, once r.regime, r.forms and r.plan are settled. It returns nil if
// the book has no such table. Faults in the table go to found.
type opener func(ctx context.Context, r *run, found *finding.List) (*analysis, error)

// analysis is work for the ALCO that rides on the pass that makes the returns.
type analysis struct {
	name string // for a finding, such as "The Scenarios table"
	// needs is what must be slotted for it. It is left out if the caller asks only for forms that need less.
	needs slot.Needs
	// listen, if set, makes the listener of one worker. A scan that starts again makes new ones.
	listen func() listener
	// finish runs once the forms are filled, if the book has no error. It gets the last scan's listeners, and what
	// it makes of them must not depend on how the positions were shared out.
	finish func(heard []listener, found *finding.List) outcome

	heard []listener
}

// listener hears one worker's share of the book. The transfers of CRR and SLR, which have no Position, go to the
// first listener after the scan.
type listener interface {
	// Post hears each amount as it is slotted. The Posting is reused.
	Post(*slot.Posting)
	// Add hears each position as it was read, after all its postings. The Position is reused.
	Add(*book.Position)
}

// outcome is what an analysis adds to the Result.
type outcome struct {
	reports []Report
	limits  []Limit
	whatIf  *WhatIf
}

// openAnalyses must run before the plan is made for good, as it may widen r.needs.
func (r *run) openAnalyses(ctx context.Context, openers []opener) error {
	for _, open := range openers {
		var found finding.List
		a, err := open(ctx, r, &found)
		switch {
		case err != nil:
			return err
		case a == nil:
			r.admit("An analysis", &found)
		case len(r.opts.Forms) > 0 && union(r.needs, a.needs) != r.needs:
			r.found.Notef(finding.Place{}, "analysis.skipped", "%s is not used, as it needs more than the forms that were asked for.", a.name)
		case r.admit(a.name, &found):
			r.analyses, r.needs = append(r.analyses, a), union(r.needs, a.needs)
		}
	}
	return nil
}

// admit takes in an analysis's findings, and reports whether it may go on. A caller who asks for some forms
// gets them in spite of its faults.
func (r *run) admit(name string, found *finding.List) bool {
	if found.HasErrors() && len(r.opts.Forms) > 0 {
		first := found.All()[0]
		r.found.Warnf(finding.Place{Sheet: first.Sheet}, "analysis.faulty", "%s is not used, as it has faults. Compute all forms to see them. The first is: %s", name, first)
	} else {
		r.found.Merge(found)
	}
	return !found.HasErrors()
}

func union(a, b slot.Needs) slot.Needs {
	for s := range book.Both {
		a.Rupee[s], a.Foreign[s] = a.Rupee[s] || b.Rupee[s], a.Foreign[s] || b.Foreign[s]
	}
	a.Duration, a.Conversion, a.Group = a.Duration || b.Duration, a.Conversion || b.Conversion, a.Group || b.Group
	return a
}

// worker is one goroutine's slotter, with a listener for each analysis that has them.
type worker struct {
	plan      slot.Plan // its own copy, so that postings reach its own listeners
	slotter   *slot.Slotter
	listeners []listener
	posting   slot.Posting
}

func (r *run) listening() []*analysis {
	return slices.DeleteFunc(slices.Clone(r.analyses), func(a *analysis) bool { return a.listen == nil })
}

func (r *run) newWorker() *worker {
	var listeners []listener
	for _, a := range r.listening() {
		listeners = append(listeners, a.listen())
	}
	return r.workerWith(listeners)
}

func (r *run) workerWith(listeners []listener) *worker {
	w := &worker{plan: *r.plan, listeners: listeners}
	if len(listeners) > 0 {
		w.plan.Listen = w.post
	}
	w.slotter = w.plan.NewSlotter()
	return w
}

func (w *worker) post(posting slot.Posting) {
	w.posting = posting
	for _, l := range w.listeners {
		l.Post(&w.posting)
	}
}

func (w *worker) Add(p *book.Position) {
	w.slotter.Add(p)
	for _, l := range w.listeners {
		l.Add(p)
	}
}

// mergeWorkers adds up their tallies, and hands each analysis its listeners.
func (r *run) mergeWorkers(workers []*worker, found, durationFound *finding.List) *slot.Tally {
	r.slotters = nil
	for _, w := range workers {
		r.slotters = append(r.slotters, w.slotter)
	}
	for i, a := range r.listening() {
		a.heard = nil
		for _, w := range workers {
			a.heard = append(a.heard, w.listeners[i])
		}
	}
	return workers[0].plan.Finish(r.slotters, found, durationFound)
}

func (r *run) finishAnalyses() {
	for _, a := range r.analyses {
		var found finding.List
		if out := a.finish(a.heard, &found); r.admit(a.name, &found) {
			r.outcome.reports = append(r.outcome.reports, out.reports...)
			r.outcome.limits = append(r.outcome.limits, out.limits...)
			r.outcome.whatIf = cmp.Or(out.whatIf, r.outcome.whatIf)
		}
	}
}
