package cashflow

import "github.com/rbialm/rbialm/internal/calendar"

// Payment is a cash flow as duration discounts it: by (1 + yield ÷ frequency) to the power of Periods.
type Payment struct {
	Date    calendar.Date
	Periods float64
	Amount  float64 // only its size beside the contract's other payments matters
}

// Payments appends what ModifiedDuration discounts, for a face value of 1.
func (b Bond) Payments(out []Payment) []Payment {
	n, elapsed := b.position()
	c, coupon := cycleTo(b.Maturity, b.Frequency), b.Coupon/float64(b.Frequency)
	for k := 1; k < n && coupon != 0; k++ {
		out = append(out, Payment{c.date(n - k), float64(k) - elapsed, coupon})
	}
	return append(out, Payment{b.Maturity, float64(n) - elapsed, 1 + coupon})
}

// Payments appends what Duration discounts. It takes the same flows.
func (t *Terms) Payments(flows []Flow, asOf, end calendar.Date, out []Payment) []Payment {
	kept, rest := t.Until(flows, asOf, end)
	add := func(flow Flow, periods float64) {
		out = append(out, Payment{flow.Date, periods, float64(flow.Principal + flow.Interest)})
	}
	if periods := t.periodsByDate(asOf); periods != nil {
		for _, flow := range kept {
			add(flow, periods(flow.Date))
		}
		if rest.Principal != 0 {
			add(rest, periods(rest.Date))
		}
		return out
	}
	c := cycleTo(t.Maturity, t.Frequency)
	remaining := c.after(asOf)
	first := float64(1+remaining-c.after(max(asOf, t.Start))) - c.elapsed(asOf, remaining, t.DayCount)
	for i, flow := range kept {
		add(flow, first+float64(i))
	}
	if rest.Principal != 0 {
		add(rest, first+float64(len(kept)-1)+c.elapsed(end, c.after(end), ActualActual))
	}
	return out
}

// periodsByDate counts the periods from asOf to a payment, for a contract whose payments are not simply one period
// apart. It is nil for the others.
func (t *Terms) periodsByDate(asOf calendar.Date) func(calendar.Date) float64 {
	switch {
	case t.Repayment == Schedule:
		return func(d calendar.Date) float64 {
			num, den := t.DayCount.Years(asOf, d)
			return float64(num) / float64(den) * float64(t.Frequency)
		}
	case !t.Irregular(asOf):
		return nil
	}
	c := t.cycle()
	remaining := c.after(asOf)
	elapsed := c.elapsed(asOf, remaining, t.DayCount)
	return func(d calendar.Date) float64 {
		left := c.after(d)
		return max(float64(remaining-left)+c.elapsed(d, left, ActualActual)-elapsed, 0)
	}
}
