package cashflow

import (
	"math"

	"github.com/rbialm/rbialm/internal/calendar"
	"github.com/rbialm/rbialm/internal/money"
)

// Duration is the modified duration, in years, of a contract whose flows end at end. It discounts as
// Bond does. flows is the contract's Expand, less anything due by asOf.
func (t *Terms) Duration(flows []Flow, asOf, end calendar.Date, yield float64) float64 {
	kept, rest := t.Until(flows, asOf, end)
	if periodsTo := t.periodsByDate(asOf); periodsTo != nil {
		return durationByDate(kept, rest, periodsTo, float64(t.Frequency), yield)
	}
	d := t.discounting(cycleTo(t.Maturity, t.Frequency), yield)
	var value, timed float64
	if last := len(kept) - 1; rest.Principal != 0 {
		value, timed = d.cutShort(rest)
	} else if last >= 0 {
		value, kept = float64(kept[last].total()), kept[:last]
	}
	if due, ok := levelPayment(kept); ok {
		return d.level(len(kept), due, value, timed).years(asOf)
	}
	for i := len(kept) - 1; i >= 0; i-- { // Horner's rule
		timed, value = (timed+value)*d.v, value*d.v+float64(kept[i].total())
	}
	d.periods = ratio(timed, value)
	return d.years(asOf)
}

func (f *Flow) total() money.Amount { return f.Principal + f.Interest }

// levelPayment gives the amount of flows that are all alike.
func levelPayment(flows []Flow) (due money.Amount, ok bool) {
	for i := range flows {
		if i > 0 && flows[i].total() != due {
			return 0, false
		}
		due = flows[i].total()
	}
	return due, true
}

func durationByDate(flows []Flow, rest Flow, periodsTo func(calendar.Date) float64, frequency, yield float64) float64 {
	var value, timed float64
	v := 1 / (1 + yield/frequency)
	logV := math.Log(v)
	add := func(flow Flow) {
		periods := periodsTo(flow.Date)
		present := float64(flow.total()) * math.Exp(logV*periods)
		value, timed = value+present, timed+present*periods/frequency
	}
	for _, flow := range flows {
		add(flow)
	}
	if rest.Principal != 0 {
		add(rest)
	}
	return ratio(timed, value) * v
}

// discounting measures payments that are one period apart. Their value is Σ payment·vᵏ, and timed is Σ k·payment·vᵏ, with k from 0.
type discounting struct {
	terms   *Terms
	cycle   cycle
	v       float64
	periods float64 // from the first payment to the weighted mean of them all
}

func (t *Terms) discounting(c cycle, yield float64) discounting {
	return discounting{terms: t, cycle: c, v: 1 / (1 + yield/float64(t.Frequency))}
}

// cutShort values what is paid on a day that ends the contract early, as of the payment that would have come next.
func (d *discounting) cutShort(rest Flow) (value, timed float64) {
	early := d.cycle.elapsed(rest.Date, d.cycle.after(rest.Date), ActualActual) - 1
	value = float64(rest.total()) * math.Exp(early*math.Log(d.v))
	return value, value * early
}

// level takes n like payments, which something of that value and timed follows.
func (d *discounting) level(n int, due money.Amount, value, timed float64) *discounting {
	sum, weighted, last := annuity(d.v, n) // which counts k from 1
	last *= d.v
	d.periods = ratio(float64(due)*(weighted-sum)+last*(float64(n)*value+timed), float64(due)*sum+last*value)
	return d
}

// years gives the modified duration.
func (d *discounting) years(asOf calendar.Date) float64 {
	t, c := d.terms, d.cycle
	remaining := c.after(asOf)
	first := 1 - c.elapsed(asOf, remaining, t.DayCount)
	if t.Start > asOf {
		first += float64(remaining - c.after(t.Start))
	}
	return (d.periods + first) * d.v / float64(t.Frequency)
}

func ratio(a, b float64) float64 {
	if b == 0 {
		return 0
	}
	return a / b
}
