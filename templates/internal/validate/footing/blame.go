package footing

import (
	"cmp"
	"context"
	"math"
	"slices"
)

// Fault is a figure that the others contradict.
type Fault struct {
	Figure *Figure
	// Want is the value that the first of Relations asks for.
	Want float64
	// Relations are those that fail because of it. It is in the first.
	Relations []*Relation
	// Pinned says that more than one relation points to it. Otherwise the fault may be in any figure of the first.
	Pinned bool
	// Certain says that a relation that is not soft fails, even if each printed 0 stands for a small amount.
	Certain bool
}

// mostSearches bounds the work on figures that are wrong throughout. Past it, each failing relation's own figure is blamed.
const mostSearches = 150

// Blame explains the relations that fail by as few figures as it can. Starting from the failure nearest to the
// items, it tries each figure in it at the value that would mend it, both alone and with the change carried into
// what is worked out from it, and takes the one that mends most. The figures are left as they were.
func Blame(ctx context.Context, relations []*Relation) []Fault {
	b := newBlamer(relations)
	defer b.undo(0)
	var faults []Fault
	for _, certain := range []bool{true, false} {
		for _, r := range b.relations {
			for ctx.Err() == nil && r.failing && b.worthExplaining(r, certain) {
				if fault, ok := b.explain(r, len(faults) < mostSearches); ok {
					faults = append(faults, fault)
				}
			}
		}
	}
	return faults
}

// worthExplaining picks first the failures that are certain, then the rest. Among figures that are rounded one by one,
// small amounts behind zeros are to be expected.
func (b *blamer) worthExplaining(r *Relation, certain bool) bool {
	if certain {
		return !r.Soft && !r.Holds()
	}
	return b.exact || !r.Holds()
}

type blamer struct {
	relations []*Relation // those nearer the items first
	// exact says that the figures add up to the last digit nearly everywhere, so that a small difference is a clue.
	exact   bool
	changes []change
}

// change is a figure as it was before a trial.
type change struct {
	figure      *Figure
	value, half float64
	zero        bool
}

func newBlamer(relations []*Relation) *blamer {
	b := &blamer{relations: slices.Clone(relations)}
	for _, r := range relations {
		r.figures, r.settled = r.Term.collect([]*Figure{r.Figure}), false
		for _, f := range r.figures {
			f.relations, f.depth, f.blamed = nil, 0, false
		}
	}
	rough := 0
	for _, r := range relations {
		for _, f := range r.figures {
			f.relations = append(f.relations, r)
		}
		if r.measure(); r.Defines && r.Term.op == opSum && !r.failing && r.inexact(r.gap) {
			rough++
		}
	}
	const roughAtMost = 8 // one small fault leaves this many sums out, and yet within rounding
	b.exact = rough <= roughAtMost
	rank := func(r *Relation) int {
		if r.Defines {
			return depth(r.Figure)
		}
		return len(relations) + depth(r.Figure)
	}
	slices.SortStableFunc(b.relations, func(p, q *Relation) int { return cmp.Compare(rank(p), rank(q)) })
	for i, r := range b.relations {
		r.order = i
	}
	return b
}

func (r *Relation) inexact(gap float64) bool { return math.Abs(gap) > r.Figure.Half*1.5 }

func depth(f *Figure) int {
	if f.depth == 0 {
		f.depth = 1
		for _, r := range f.relations {
			for i := 1; r.Defines && r.Figure == f && i < len(r.figures); i++ {
				f.depth = max(f.depth, depth(r.figures[i])+1)
			}
		}
	}
	return f.depth
}

// trial is one guess at what is wrong.
type trial struct {
	figure       *Figure
	from         *Relation // the one that gave the value
	value, doubt float64
	carried      bool

	mended, broken []*Relation
	crossing       bool // it stands where two failing relations meet
	alone          bool // no other figure of from stands so, as when two in one column are wrong and this is its row
	confirmed      bool // it also removes a difference that rounding could have explained
}

// evidence is how many of the terms of merit are evidence. The rest are preference.
const evidence = 3

// merit orders trials. A figure that is worked out comes before its items, since nothing tells those apart.
func (t *trial) merit() []int {
	bit := func(b bool) int {
		if b {
			return 1
		}
		return 0
	}
	return []int{len(t.mended) - len(t.broken), bit(t.crossing), bit(t.confirmed), bit(t.alone), bit(t.figure == t.from.Figure), bit(!t.carried)}
}

// explain blames one figure of a failing relation, and mends it.
func (b *blamer) explain(r *Relation, search bool) (Fault, bool) {
	suspects := r.figures
	if !search {
		suspects = suspects[:1]
	}
	var trials []*trial
	for _, f := range suspects {
		trials = append(trials, b.trials(f)...)
	}
	trials = slices.DeleteFunc(trials, func(t *trial) bool { return !t.crossing && !slices.Contains(t.mended, r) })
	if len(trials) == 0 {
		fault := Fault{Figure: r.Figure, Want: r.last.point, Relations: []*Relation{r}, Certain: !r.Soft && !r.Holds()}
		first := !r.Figure.blamed
		r.settled, r.failing, r.Figure.blamed = true, false, true
		return fault, first
	}
	best := slices.MaxFunc(trials, func(p, q *trial) int { return slices.Compare(p.merit(), q.merit()) })
	rivalled := slices.ContainsFunc(trials, func(t *trial) bool {
		return t.figure != best.figure && slices.Equal(t.merit()[:evidence], best.merit()[:evidence])
	})
	want, fault := r.last.point, b.adopt(best)
	if rivalled && slices.Contains(fault.Relations, r) {
		// The evidence fits another figure as well, so all that can be said is that the relation fails.
		others := slices.DeleteFunc(fault.Relations, func(other *Relation) bool { return other == r })
		fault.Figure, fault.Want, fault.Relations, fault.Pinned = r.Figure, want, append([]*Relation{r}, others...), false
	}
	return fault, true
}

func (b *blamer) adopt(t *trial) Fault {
	others := slices.DeleteFunc(slices.Clone(t.mended), func(r *Relation) bool { return r == t.from })
	fault := Fault{Figure: t.figure, Want: t.value, Relations: append([]*Relation{t.from}, others...)}
	fault.Pinned = t.crossing || t.confirmed || (!t.carried && len(t.mended) > 1)
	fault.Certain = slices.ContainsFunc(fault.Relations, func(r *Relation) bool { return !r.Soft && !r.Holds() })
	t.figure.blamed = true
	for _, r := range append(t.broken, t.from) {
		r.settled = true
	}
	for _, r := range b.apply(t) {
		r.measure()
	}
	return fault
}

func (f *Figure) failing() []*Relation {
	return slices.DeleteFunc(slices.Clone(f.relations), func(r *Relation) bool { return !r.failing })
}

// trials tries a figure at each value that one of its failing relations asks for.
func (b *blamer) trials(f *Figure) []*trial {
	failing := f.failing()
	var trials []*trial
	for _, r := range failing {
		value, doubt, ok := r.solve(f)
		if !ok || f.blamed {
			continue
		}
		for _, carried := range []bool{false, true} {
			t := &trial{figure: f, from: r, value: value, doubt: doubt, carried: carried}
			b.weigh(t)
			t.crossing = !carried && len(failing) > 1 && len(t.broken) == 0
			t.alone = t.crossing && !slices.ContainsFunc(r.figures[1:], func(other *Figure) bool { return other != f && len(other.failing()) > 1 })
			if len(t.mended) > 0 {
				trials = append(trials, t)
			}
		}
	}
	// Of equal trials the first is taken, so the sharpest value leads.
	slices.SortStableFunc(trials, func(p, q *trial) int { return cmp.Compare(p.doubt, q.doubt) })
	return trials
}

func (b *blamer) weigh(t *trial) {
	defer b.undo(len(b.changes))
	for _, r := range b.apply(t) {
		switch fails := !r.settled && !r.holds(false); {
		case r.failing && !fails:
			t.mended = append(t.mended, r)
		case fails && !r.failing:
			t.broken = append(t.broken, r)
		case b.exact && !fails && !t.carried && r.Term.op == opSum && r.inexact(r.gap) && !r.inexact(r.Difference()):
			t.confirmed = true
		}
	}
}

// apply makes a trial's changes, and lists the relations that they touch.
func (b *blamer) apply(t *trial) []*Relation {
	b.set(t.figure, t.value, t.doubt)
	var touched []*Relation
	touch := func(f *Figure) {
		for _, r := range f.relations {
			i, found := slices.BinarySearchFunc(touched, r, func(p, q *Relation) int { return cmp.Compare(p.order, q.order) })
			if !found {
				touched = slices.Insert(touched, i, r)
			}
		}
	}
	touch(t.figure)
	moved := map[*Figure]bool{t.figure: true}
	for i := 0; t.carried && i < len(touched); i++ {
		r := touched[i]
		if !r.Defines || r.failing || moved[r.Figure] || (r.Twin != nil && math.Abs(r.Twin.gap) < math.Abs(r.gap)-r.Figure.Half) {
			continue
		}
		now := r.Term.span(false)
		if shift := now.point - r.last.point; shift != 0 && !math.IsNaN(shift) {
			moved[r.Figure] = true
			wider := (now.most - now.least - r.last.most + r.last.least) / 2
			b.set(r.Figure, r.Figure.Value+shift, r.Figure.Half+max(wider, 0))
			touch(r.Figure)
		}
	}
	return touched
}

func (b *blamer) set(f *Figure, value, half float64) {
	b.changes = append(b.changes, change{f, f.Value, f.Half, f.Zero})
	f.Value, f.Half, f.Zero = value, half, false
}

func (b *blamer) undo(keep int) {
	for _, c := range slices.Backward(b.changes[keep:]) {
		c.figure.Value, c.figure.Half, c.figure.Zero = c.value, c.half, c.zero
	}
	b.changes = b.changes[:keep]
}
