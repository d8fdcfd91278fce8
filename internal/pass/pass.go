// Package pass streams a book's positions through the slotting rules, on several cores, while analyses listen.
package pass

import (
	"context"

	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/loader"
	"github.com/rbialm/rbialm/internal/slot"
	"github.com/rbialm/rbialm/internal/slotted"
)

// Listener hears one worker's share of the book. The transfers of CRR and SLR, which have no Position, go to the
// first listener after the scan.
type Listener interface {
	// Post hears each amount as it is slotted. The Posting is reused.
	Post(*slot.Posting)
	// Add hears each position as it was read, after all its postings. The Position is reused.
	Add(*book.Position)
}

// PositionsOnly is embedded in a Listener that needs no postings. Slotting is much faster if none does.
type PositionsOnly struct{}

// Post does nothing.
func (PositionsOnly) Post(*slot.Posting) {}

func (PositionsOnly) needsNoPostings() {}

// Done is what a pass leaves behind besides its tally.
type Done struct {
	Slotters []*slot.Slotter
	// Heard has, for each maker of listeners, the listener of every worker.
	Heard [][]Listener
	// DurationFaults spoil the durations alone.
	DurationFaults finding.List
}

// Run streams the positions into b's tally. Each of listen makes a listener for every worker, and a scan that starts
// again makes new ones. Which currencies are residual is known only afterwards, so if one of them took a yield from
// a curve, the book is read again with the largest one's curves standing in.
func Run(ctx context.Context, tables *loader.Book, b *slotted.Book, workers int, listen []func() Listener, found *finding.List) (*Done, error) {
	newWorker := func() *Worker {
		var listeners []Listener
		for _, newListener := range listen {
			listeners = append(listeners, newListener())
		}
		return NewWorker(b.Plan, listeners...)
	}
	for {
		var own finding.List
		all, err := loader.Scan(ctx, tables, workers, newWorker, &own)
		if err != nil {
			found.Merge(&own)
			return nil, err
		}
		done := &Done{Heard: make([][]Listener, len(listen))}
		for _, w := range all {
			done.Slotters = append(done.Slotters, w.Slotter)
			for i, l := range w.listeners {
				done.Heard[i] = append(done.Heard[i], l)
			}
		}
		b.SetTally(all[0].plan.Finish(done.Slotters, &own, &done.DurationFaults))
		if standIns := b.CurveStandIns(); len(standIns) > 0 && b.Plan.CurveCurrency == nil {
			b.Plan.CurveCurrency = standIns
			continue
		}
		found.Merge(&own)
		return done, nil
	}
}

// Worker is one goroutine's slotter, with its listeners.
type Worker struct {
	Slotter *slot.Slotter

	plan      slot.Plan // its own copy, so that postings reach its own listeners
	listeners []Listener
	posting   slot.Posting
}

// NewWorker makes a Worker.
func NewWorker(plan *slot.Plan, listeners ...Listener) *Worker {
	w := &Worker{plan: *plan, listeners: listeners}
	for _, l := range listeners {
		if _, ok := l.(interface{ needsNoPostings() }); !ok {
			w.plan.Listen = w.post
		}
	}
	w.Slotter = w.plan.NewSlotter()
	return w
}

func (w *Worker) post(posting slot.Posting) {
	w.posting = posting
	for _, l := range w.listeners {
		l.Post(&w.posting)
	}
}

// Add slots a position.
func (w *Worker) Add(p *book.Position) {
	w.Slotter.Add(p)
	for _, l := range w.listeners {
		l.Add(p)
	}
}

// Discard takes positions and does nothing with them.
type Discard struct{}

// Add does nothing.
func (Discard) Add(*book.Position) {}
