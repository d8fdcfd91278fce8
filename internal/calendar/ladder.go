package calendar

import "slices"

// Bucket is one time band of a ladder.
type Bucket struct {
	ID    string // its upper edge, such as "7d", or "over" for the last
	Label string // as RBI prints it
	Span
	Midpoint Tenor // where an undated share is taken to mature; rate ladders only
}

// Ladder is a run of buckets from the reporting date on, with no gaps. The last has no end.
type Ladder []Bucket

// Then adds the bucket that ends at id, a tenor or "over".
func (l Ladder) Then(id, label string) Ladder {
	b := Bucket{ID: id, Label: label, Span: Span{To: Forever}}
	if id != Forever.String() {
		b.To = MustTenor(id)
	}
	if len(l) > 0 {
		b.From = l[len(l)-1].To
	}
	return append(slices.Clip(l), b)
}

// WithMidpoints gives each bucket its mid-point, in order.
func (l Ladder) WithMidpoints(tenors ...string) Ladder {
	l = slices.Clone(l)
	for i := range l {
		l[i].Midpoint = MustTenor(tenors[i])
	}
	return l
}

// Index returns the bucket's place in the ladder, or -1.
func (l Ladder) Index(id string) int {
	return slices.IndexFunc(l, func(b Bucket) bool { return b.ID == id })
}

// Holding returns the place of the first bucket that runs to the tenor or beyond.
func (l Ladder) Holding(t Tenor) int {
	return slices.IndexFunc(l, func(b Bucket) bool { return b.To == Forever || b.To.Years() >= t.Years() })
}

// Edges is a ladder laid on the calendar: the last day of each bucket.
type Edges []Date

// On lays the ladder out from a reporting date.
func (l Ladder) On(asOf Date) Edges {
	edges := make(Edges, len(l))
	for i, b := range l {
		edges[i] = b.To.After(asOf)
	}
	return edges
}

// Find returns the index of the bucket that holds the date. Past dates fall in the first.
func (e Edges) Find(d Date) int {
	passed := 0
	for _, edge := range e { // counted without a branch, which dates in no order would mispredict
		passed -= int((edge - d) >> 31)
	}
	return passed
}
