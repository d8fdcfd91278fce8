package loader

import (
	"context"
	"fmt"
	"runtime/debug"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/rbialm/rbialm/engine/table"
	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/wanted"
)

// Sink takes positions from one worker. The Position is reused: Clone one to keep it.
type Sink interface{ Add(*book.Position) }

// Scan streams every good position to one sink for each worker, and returns the sinks. A row with a fault is reported
// and not passed on, and neither is a nil balance. If a table turns out to be written in another way than was assumed,
// Scan starts again with new sinks. What the sinks get between them, and the findings, do not depend on the workers.
func Scan[S Sink](ctx context.Context, b *Book, workers int, newSink func() S, found *finding.List) ([]S, error) {
	var sinks []S
	var ids, accounts []*idSet
	var ours finding.List
	p, err := b.read(ctx, b.listings, &ours, func() []visitor {
		visitors := make([]visitor, max(workers, 1))
		sinks, ids, accounts = nil, nil, nil
		for i := range visitors {
			sinks, ids, accounts = append(sinks, newSink()), append(ids, new(idSet)), append(accounts, new(idSet))
			q := &queue{sink: sinks[i].Add}
			visitors[i] = visitor{position: q.add, id: ids[i].add, account: accounts[i].add, blockEnd: q.flush}
		}
		return visitors
	})
	if err != nil {
		return nil, err
	}
	if err := p.reportDuplicates(ctx, repeatedIDs(ids), &ours); err != nil {
		return nil, err
	}
	if err := p.reportRepeatedRows(ctx, repeatedIDs(accounts), &ours); err != nil {
		return nil, err
	}
	p.reportCopies(&ours)
	for _, l := range b.listings {
		l.reportMerged(&ours)
	}
	p.reportOrphans(ctx, &ours)
	rows := 0
	for _, t := range p.tallies {
		rows += t.rows + t.closed
	}
	if rows == 0 && !ours.HasErrors() && (!b.faulty || len(b.listings)+len(b.unread) == 0) {
		ours.Errorf(finding.Place{}, "book.empty", "The book has no positions. Put them on a sheet named Positions, under a header with head and amount.")
	}
	found.Merge(&ours)
	return sinks, nil
}

// visitor is what one worker does with the rows it reads. Any of its functions may be nil.
type visitor struct {
	position func(*book.Position)
	id       func(id hashedID, r *rowReader)
	account  func(id hashedID, r *rowReader) // see noteAccount
	unmapped func(r *rowReader)
	row      func(r *rowReader) // after each row, whatever became of it
	blockEnd func()
}

// pass is one reading of some listings.
type pass struct {
	book     *Book
	listings []*listing
	formats  []*formats
	tallies  []*tally
	claimed  []atomic.Bool // by schedule
	found    finding.List
}

// read passes over the listings until their formats are settled. start gives the workers of each pass.
func (b *Book) read(ctx context.Context, listings []*listing, found *finding.List, start func() []visitor) (*pass, error) {
	formats := make([]*formats, len(listings))
	for i, l := range listings {
		formats[i] = formatsOf(&b.Settings, l.frame)
	}
	for {
		p := &pass{book: b, listings: listings, formats: formats, claimed: make([]atomic.Bool, len(b.schedules))}
		visitors, again := start(), false
		for i := range listings {
			r, err := p.readListing(ctx, i, visitors, &p.found)
			if err != nil {
				return nil, err
			}
			p.tallies = append(p.tallies, &r.tally)
			if formats[i].settle(&r.seen, &b.Settings) || r.settleTotals() {
				again = true
			}
		}
		if !again {
			found.Merge(&p.found)
			return p, nil
		}
	}
}

type job struct {
	index int
	block table.Block
}

// readListing hands the listing's blocks to the workers. It returns a reader that holds what they all saw.
func (p *pass) readListing(ctx context.Context, i int, visitors []visitor, found *finding.List) (*rowReader, error) {
	l := p.listings[i]
	all := p.newRowReader(i, visitor{}, found)
	if l.broken {
		return all, nil
	}
	var (
		totals  = newTotalCheck(l, &p.book.Settings)
		jobs    = make(chan job, len(visitors))
		readers = make([]*rowReader, len(visitors))
		failure firstFailure
		workers sync.WaitGroup
	)
	for w, v := range visitors {
		r := p.newRowReader(i, v, new(finding.List))
		readers[w] = r
		workers.Go(func() {
			for j := range jobs {
				failure.note(j.index, r.readBlock(ctx, j.block))
				totals.add(j.index, r.takeSums())
			}
		})
	}
	index := 0
	reading := ctx
	if visitors[0].row == nil && visitors[0].unmapped == nil { // those two show the user what any column holds
		reading = wanted.Only(ctx, all.wants())
	}
	for block, err := range l.sheet.Blocks(reading) {
		if failure.note(index, err); failure.failed.Load() {
			break
		}
		jobs <- job{index, block}
		index++
	}
	close(jobs)
	workers.Wait()
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	if failure.err != nil {
		return nil, failure.err
	}
	for _, r := range readers {
		found.Merge(r.found)
		all.seen.merge(&r.seen)
		all.tally.merge(&r.tally)
	}
	all.reportFormats()
	all.reportTally()
	totals.settleAhead(true)
	all.check = totals
	if all.tally.faulty == 0 { // a sum that lacks some rows proves nothing
		found.Merge(&totals.found)
	}
	return all, nil
}

// firstFailure keeps the error of the earliest block, whichever worker met it first.
type firstFailure struct {
	sync.Mutex
	failed atomic.Bool
	index  int
	err    error
}

func (f *firstFailure) note(index int, err error) {
	if err == nil {
		return
	}
	f.Lock()
	defer f.Unlock()
	if f.err == nil || index < f.index {
		f.index, f.err = index, err
	}
	f.failed.Store(true)
}

func (r *rowReader) readBlock(ctx context.Context, block table.Block) (err error) {
	defer func() {
		// No caller can recover a worker's panic, and one book must not bring down a server.
		if cause := recover(); cause != nil {
			err = fmt.Errorf("reading %s: panic: %v\n%s", r.sheet.Name, cause, debug.Stack())
		}
	}()
	n := 0
	for row, err := range block {
		if err != nil {
			return err
		}
		if n++; n%256 == 1 && ctx.Err() != nil {
			return ctx.Err()
		}
		if row.Number > r.headerRow && row.Number <= r.until {
			if r.readRow(row); r.visit.row != nil {
				r.visit.row(r)
			}
		}
	}
	if r.visit.blockEnd != nil {
		r.visit.blockEnd()
	}
	return nil
}

// reportMerged warns of a term that looks to hold for several rows, but stands only in the first.
func (l *listing) reportMerged(found *finding.List) {
	if l.sheet.Merged == nil {
		return
	}
	for _, area := range l.sheet.Merged() {
		if area.FirstRow > l.headerRow && area.FirstRow < l.until && slices.ContainsFunc(l.fields, func(f book.Field) bool { return l.origin.Columns[f] == area.FirstColumn }) {
			found.Warnf(l.place(area.FirstRow, area.FirstColumn), "cell.merged",
				"This cell is merged down to row %d, but counts only in its first row. Unmerge it, and fill in each row.", area.LastRow)
		}
	}
}

// reportOrphans names the ids in Cashflows that no position or proposed deal has.
func (p *pass) reportOrphans(ctx context.Context, found *finding.List) {
	if len(p.book.schedules) == 0 || p.book.faulty || found.HasErrors() {
		return // the position may be among the rows that could not be read
	}
	proposed := map[string]bool{}
	deals, _ := p.book.Proposed(ctx, new(finding.List)) // its faults are for those who ask for it
	for i := range deals {
		proposed[deals[i].ID] = true
	}
	for id, s := range p.book.schedules {
		if !p.claimed[s.index].Load() && !proposed[id] {
			found.Errorf(s.at, "cashflows.orphan", "No position has the id %s, so its payments would be lost. Mend the id, or remove its rows.", quoted(id))
		}
	}
}
