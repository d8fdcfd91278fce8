package loader

import "github.com/rbialm/rbialm/internal/book"

// queue hands positions to a sink many at a time, in their order. The code that reads a row and the code that slots it
// each fit the processor's cache of instructions, but not both.
type queue struct {
	sink    func(*book.Position)
	waiting [queued]book.Position
	n       int
	// What a position points to that the next row overwrites.
	facts   *[queued]book.Facts
	carried [queued][]string
}

const queued = 32

func (q *queue) add(p *book.Position) {
	kept := &q.waiting[q.n]
	if *kept = *p; p.Facts != nil {
		if q.facts == nil {
			q.facts = new([queued]book.Facts)
		}
		q.facts[q.n], kept.Facts = *p.Facts, &q.facts[q.n]
	}
	if p.Carried != nil {
		q.carried[q.n] = append(q.carried[q.n][:0], p.Carried...)
		kept.Carried = q.carried[q.n]
	}
	if q.n++; q.n == queued {
		q.flush()
	}
}

func (q *queue) flush() {
	for i := range q.n {
		q.sink(&q.waiting[i])
	}
	q.n = 0
}
