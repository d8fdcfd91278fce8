package footing

import "math"

// Relation says that a figure equals a term.
type Relation struct {
	Figure *Figure
	Term   *Term
	// Defines says that the figure is worked out from the term, so that a fault in the term may have been carried
	// into it. Such relations must not form a circle.
	Defines bool
	// AtLeast says that the figure may exceed the term, and AtMost that it may fall short of it.
	AtLeast, AtMost bool
	// Soft says that a correct return can break it.
	Soft bool
	// Twin is the other way to reach the same figure: down, where this one is across. The figure need agree closely
	// with only one of them; the other may be out by Slack, which the rounding of all the items beneath can add up to.
	Twin  *Relation
	Slack float64

	figures []*Figure
	order   int
	failing bool
	settled bool    // it is not to be tested again
	last    span    // of Term, as the figures stand
	gap     float64 // Figure less Term, likewise
}

// edge keeps a difference that needs every figure to be an exact tie from passing: 1.01 is not a total of 1.00.
// It is of the finer side's rounding, since an exact ratio may lie as near a tie as it likes.
const edge = 1e-3

// agrees reports whether the figure and the term can be equal, give or take slack.
func (r *Relation) agrees(zeros bool, slack float64) bool {
	if zeros && len(r.Term.args) > mostHidden && !r.overlaps(false, slack+mostHidden*r.Figure.Half) {
		return false
	}
	return r.overlaps(zeros, slack)
}

// mostHidden is how many of a sum's zeros may each stand for as much as rounding can hide. It takes twice as many
// small amounts, on average, to need more.
const mostHidden = 12

func (r *Relation) overlaps(zeros bool, slack float64) bool {
	figure, term := r.Figure.span(zeros), r.Term.span(zeros)
	if r.Figure.Zero && term.least != term.most {
		figure = r.Figure.span(true) // a ratio or a product may well round to 0
	}
	slack -= edge * min(figure.most-figure.point, r.Figure.Half, term.most-term.least)
	tooSmall, tooLarge := figure.most+slack < term.least, figure.least-slack > term.most
	return (!tooSmall || r.AtMost) && (!tooLarge || r.AtLeast)
}

// holds reports whether rounding explains any difference. With zeros, a printed 0 may stand for a small amount.
func (r *Relation) holds(zeros bool) bool {
	if r.agrees(zeros, 0) {
		return true
	}
	if r.Twin == nil || !r.Twin.agrees(zeros, 0) || !r.agrees(zeros, r.Slack) {
		return false
	}
	// Where both ways come to the same, it is the figure that is out, unless it is exactly what one of them gives.
	other := r.Twin.Term.Value()
	return r.inexact(r.Term.Value()-other) || math.Abs(r.Figure.Value-other) < edge*r.Figure.Half
}

// Holds reports whether rounding can explain any difference between the figure and the term.
func (r *Relation) Holds() bool { return r.holds(true) }

// Testable reports whether all of its figures can be read, and bound the term.
func (r *Relation) Testable() bool { return !math.IsNaN(r.Figure.Value + r.Term.span(false).least) }

// Difference is the figure less the term.
func (r *Relation) Difference() float64 { return r.Figure.Value - r.Term.Value() }

func (r *Relation) measure() {
	r.last = r.Term.span(false)
	r.gap = r.Figure.Value - r.last.point
	r.failing = !r.settled && !r.holds(false)
}

// solve finds the value of f at which the relation holds exactly, and how far rounding leaves that in doubt.
func (r *Relation) solve(f *Figure) (value, doubt float64, ok bool) {
	was := f.Value
	defer func() { f.Value = was }()
	at := func(x float64) float64 {
		f.Value = x
		return r.Difference()
	}
	// Secant steps: one is enough for a sum, and a few for a ratio's base.
	x0, x1 := was, was+max(math.Abs(was)/16, 1)
	y0, y1 := at(x0), at(x1)
	for range 30 {
		slope := (y1 - y0) / (x1 - x0)
		if slope == 0 || math.IsNaN(slope) || math.IsInf(slope, 0) {
			break
		}
		x0, y0 = x1, y1
		x1 -= y1 / slope
		y1 = at(x1)
		term, figure := r.Term.span(false), r.Figure.span(true)
		if reach := (term.most - term.least + figure.most - figure.least) / 2; math.Abs(y1) <= reach*edge+noise*math.Abs(term.point) {
			return x1, reach / math.Abs(slope), true
		}
	}
	return 0, 0, false
}
