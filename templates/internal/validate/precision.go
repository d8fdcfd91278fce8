package validate

import (
	"context"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/rbialm/rbialm/engine/table"
	"github.com/rbialm/rbialm/internal/form"
	"github.com/rbialm/rbialm/templates/internal/validate/footing"
)

// mostPlaces is the finest rounding that is told apart: paise on a form in crore.
const mostPlaces = 9

func half(places int) float64 { return math.Pow10(-places) / 2 }

// decimalsOf counts a value's decimal places. Digits past the 14th of size, the largest figure that it may have been
// worked out from, are the worksheet's noise.
func decimalsOf(value, size float64) int {
	const digits = 14
	if value == 0 || math.IsNaN(value) {
		return 0
	}
	places := min(max(digits-1-int(math.Floor(math.Log10(math.Abs(size)))), 0), mostPlaces)
	_, fraction, _ := strings.Cut(strconv.FormatFloat(value, 'f', places, 64), ".")
	return len(strings.TrimRight(fraction, "0"))
}

var shownDecimals = regexp.MustCompile(`\d(?:\\?\.(\d*))?,*[^\d,#.]*$`)

// shown gives the decimal places that a cell displays, or -1 if it shows whatever the number has.
func (c *cell) shown() int {
	pattern, _, _ := strings.Cut(c.source.NumberFormat, ";")
	if c.source.Kind == table.Text {
		pattern = c.source.Text
	}
	if m := shownDecimals.FindStringSubmatch(pattern); m != nil {
		return min(len(m[1]), mostPlaces)
	}
	return -1
}

// usual gives the most decimal places that a third of the counts reach, or -1 if there are none. Of figures rounded
// to some place nine in ten reach it, so neither round numbers nor a few longer ones mislead.
func usual(counts []int) int {
	if len(counts) == 0 {
		return -1
	}
	slices.Sort(counts)
	return counts[len(counts)*2/3]
}

// settlePrecision decides how far each figure can be from the truth. A worksheet keeps no trailing zeros, so 12.5
// does not say whether it was rounded to one place or to two: its neighbours do.
func settlePrecision(ctx context.Context, statements []*statement) {
	var all digits
	each := make([]digits, len(statements))
	for i, s := range statements {
		s.settleRatios()
		each[i] = s.countDigits()
		all.items, all.totals = append(all.items, each[i].items...), append(all.totals, each[i].totals...)
	}
	// Round numbers among finer ones, in a format that shows more places, or in many sums that could show their
	// rounding, are exact unless the sums say otherwise.
	const manySums = 30
	var doubtful []int
	explained := 0
	for i, s := range statements {
		d := &each[i]
		d.decide(&all)
		s.roundAmounts(d, d.ofItems, d.ofTotals)
		for _, c := range d.amounts {
			c.loose = c.Half
		}
		if d.fine < form.Standard.Decimals && s.longSums() >= manySums {
			d.fine = form.Standard.Decimals
		}
		if d.fine > min(d.ofItems, d.ofTotals) {
			coarse := s.faults(ctx)
			s.roundAmounts(d, d.fine, d.fine)
			doubtful, explained = append(doubtful, i), explained+s.faults(ctx)-coarse
		}
	}
	const bySlips = 2 // more small differences than this come from rounding
	for _, i := range doubtful {
		switch d := &each[i]; {
		case explained > bySlips:
			statements[i].roundAmounts(d, d.ofItems, d.ofTotals)
		case usual(d.formats) >= d.fine:
			for _, c := range d.amounts {
				c.loose = c.Half
			}
		}
	}
}

// longSums counts the totals of two or more amounts. Of those that are rounded one by one, a quarter or more are out.
func (s *statement) longSums() int {
	return len(slices.DeleteFunc(s.ownTests(nil), func(t *test) bool {
		amounts := slices.DeleteFunc(t.Term.Figures(), func(f *footing.Figure) bool { return f.Value == 0 })
		return t.cell.measure() != form.Amount || len(amounts) < 2
	}))
}

// faults counts the figures that a statement's own arithmetic blames.
func (s *statement) faults(ctx context.Context) int {
	var relations []*footing.Relation
	for _, t := range s.ownTests(nil) {
		relations = append(relations, &t.Relation)
	}
	return len(footing.Blame(ctx, relations))
}

// settleRatios deals with the figures that are not amounts.
func (s *statement) settleRatios() {
	pools := map[[2]int][]*cell{}
	for _, c := range s.cells {
		if c.measure() == form.Amount {
			continue
		}
		c.places = s.Form.Places(max(c.row, 0), c.column)
		if kind := [2]int{int(c.measure()), c.places}; c.content == number {
			pools[kind] = append(pools[kind], c)
		} else if c.content == dash {
			c.Half = half(c.places)
		}
	}
	finest := map[form.Measure]int{}
	for _, c := range s.cells {
		if c.measure() != form.Amount && c.content == number && c.Value != 0 {
			finest[c.measure()] = max(finest[c.measure()], ownPlaces(c), min(c.shown(), c.places))
		}
	}
	for kind, pool := range pools {
		ofZeros, known := finest[pool[0].measure()]
		if !known {
			ofZeros = kind[1]
		}
		settleAlike(pool, kind[1], ofZeros)
	}
}

func ownPlaces(c *cell) int { return decimalsOf(c.Value, max(math.Abs(c.Value), 1e3)) }

// settleAlike deals with per cents or durations of one kind, which the form rounds to most places. If all are 0,
// which shows no places, they are taken to have those of the finest other figure of their measure.
func settleAlike(pool []*cell, most, ofZeros int) {
	const telling = 3 // fewer figures may all be round by chance
	var counts []int
	for _, c := range pool {
		if c.Value != 0 {
			counts = append(counts, ownPlaces(c))
		}
	}
	common := usual(counts)
	for _, c := range pool {
		places := max(common, ownPlaces(c))
		if len(counts) == 0 {
			places = ofZeros
		} else if len(counts) < telling {
			places = max(places, min(c.shown(), form.RatioPlaces))
		}
		c.places, c.Half = min(places, most), half(most)
		if places < most {
			c.Half += half(places) // it may have been rounded from the form's own rounding
		}
		c.loose = c.Half
	}
}

// digits is the decimal places of a statement's amounts, and the rounding that they suggest.
type digits struct {
	amounts                []*cell
	own                    []int // of each amount
	items, totals, formats []int // of those that are not 0

	ofItems, ofTotals int // the coarsest rounding that they allow
	fine              int // the rounding that they have, if the round ones are exact
}

func (s *statement) countDigits() (d digits) {
	size := 0.0
	for _, c := range s.cells {
		if c.measure() == form.Amount && c.content == number {
			d.amounts, size = append(d.amounts, c), max(size, math.Abs(c.Value))
		}
	}
	d.own = make([]int, len(d.amounts))
	for i, c := range d.amounts {
		switch {
		case c.Value == 0:
			continue
		case c.isInput():
			d.own[i] = decimalsOf(c.Value, c.Value)
			d.items = append(d.items, d.own[i])
		default:
			d.own[i] = decimalsOf(c.Value, size)
			d.totals = append(d.totals, d.own[i])
		}
		d.formats = append(d.formats, c.shown())
	}
	return d
}

// decide settles the rounding. A statement with few figures is taken to be rounded like the whole workbook.
func (d *digits) decide(all *digits) {
	const telling = 12
	choose := func(own, everyone []int, otherwise int) int {
		switch {
		case len(own) >= telling:
			return usual(own)
		case len(own) > 0:
			return min(usual(own), usual(everyone))
		case len(everyone) > 0:
			return usual(everyone)
		}
		return otherwise
	}
	standard := form.Standard.Decimals
	d.ofItems = choose(d.items, all.items, standard)
	d.ofTotals = choose(d.totals, all.totals, d.ofItems)
	finest := slices.Max(append([]int{usual(all.items)}, d.own...))
	d.fine = max(min(finest, standard), usual(d.formats), d.ofItems)
}

func (s *statement) roundAmounts(d *digits, ofItems, ofTotals int) {
	s.places = ofItems
	for _, c := range s.cells {
		if c.measure() != form.Amount {
			continue
		}
		if c.places = ofItems; !c.isInput() {
			c.places = min(ofTotals, ofItems)
		}
		if c.content == dash && !c.isInput() {
			c.Half, c.Zero = half(c.places), true
		}
	}
	for i, c := range d.amounts {
		// Among unrounded figures, one that has no more digits than it shows was typed rounded.
		if c.places > form.Standard.Decimals {
			if typed := typedPlaces(c); d.own[i] <= typed {
				c.places = min(c.places, typed)
			}
		}
		// A product is rounded, however exact its factor.
		if c.row >= 0 && c.shown() <= d.ofItems && (s.Form.Rows[c.row].Kind == form.Scaled || s.Form.Rows[c.row].Kind == form.InRupees) {
			c.places = min(c.places, max(d.own[i], d.ofItems))
		}
		c.Half, c.Zero = half(c.places), math.Abs(c.Value) < half(mostPlaces)
	}
}

func typedPlaces(c *cell) int {
	if shown := c.shown(); shown >= 0 {
		return shown
	}
	return form.Standard.Decimals
}
