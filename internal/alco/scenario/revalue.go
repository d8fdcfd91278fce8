package scenario

import (
	"math"

	"github.com/rbialm/rbialm/internal/calendar"
	"github.com/rbialm/rbialm/internal/cashflow"
)

// ratioPlaces is how many decimal places a change in value keeps, as a part of the amount.
const (
	ratioPlaces = 12
	mostRatio   = 1e6 // with ratioPlaces, it fits an int64
)

// ratio is a contract's change in value for each unit of its amount, to ratioPlaces.
type ratio struct{ duration, full int64 }

// discounted is a payment at today's yield.
type discounted struct {
	bucket  int
	periods float64
	follows bool    // it comes one period after the payment before, in the same bucket
	weight  float64 // its part of the contract's present value
}

// revaluer holds one contract's payments. Each is shocked by the bucket that its own date is in.
type revaluer struct {
	edges     calendar.Edges
	payments  []cashflow.Payment
	flows     []discounted
	frequency float64
	growth    float64   // 1 + yield ÷ frequency
	partial   []float64 // the modified duration, split by the payments' buckets
	// unsound says that a shock took a value out of all bounds.
	unsound bool
}

func newRevaluer(edges calendar.Edges) revaluer {
	return revaluer{edges: edges, partial: make([]float64, len(edges))}
}

func (v *revaluer) takeBond(bond cashflow.Bond) {
	v.take(bond.Payments(v.payments[:0]), bond.Yield, bond.Frequency)
}

// takeDuration stands one payment in a bucket for a contract of which only the modified duration is known.
func (v *revaluer) takeDuration(md, yield float64, bucket int) {
	const frequency = 2
	v.take(append(v.payments[:0], cashflow.Payment{Date: v.edges[bucket], Periods: md * (frequency + yield), Amount: 1}), yield, frequency)
}

func (v *revaluer) take(payments []cashflow.Payment, yield float64, frequency int) {
	v.payments, v.flows = payments, v.flows[:0]
	v.frequency, v.growth = float64(frequency), 1+yield/float64(frequency)
	var value, factor float64
	for i, p := range payments {
		flow := discounted{bucket: v.edges.Find(p.Date), periods: p.Periods}
		flow.follows = i > 0 && flow.bucket == v.flows[i-1].bucket && math.Abs(p.Periods-payments[i-1].Periods-1) < 1e-9
		if factor /= v.growth; !flow.follows {
			factor = math.Pow(v.growth, -p.Periods)
		}
		flow.weight = p.Amount * factor
		value += flow.weight
		v.flows = append(v.flows, flow)
	}
	clear(v.partial)
	if value == 0 {
		v.flows = v.flows[:0]
	}
	for i := range v.flows {
		flow := &v.flows[i]
		flow.weight /= value
		v.partial[flow.bucket] += flow.weight * flow.periods / v.frequency / v.growth
	}
}

// under gives the change in value when each bucket's yield moves by its shock, a fraction.
func (v *revaluer) under(shocks []float64) ratio {
	var duration, full, step, factor float64
	for bucket, md := range v.partial {
		duration -= md * shocks[bucket]
	}
	for i := range v.flows {
		switch flow := &v.flows[i]; {
		case shocks[flow.bucket] == 0:
		case flow.follows:
			factor *= step
			full += flow.weight * (factor - 1)
		default:
			step = v.growth / (v.growth + shocks[flow.bucket]/v.frequency)
			factor = math.Exp(flow.periods * math.Log(step))
			full += flow.weight * (factor - 1)
		}
	}
	// Written so that NaN fails too.
	if sound := math.Abs(full) < mostRatio && math.Abs(duration) < mostRatio; !sound {
		v.unsound = true
		return ratio{}
	}
	scale := math.Pow10(ratioPlaces)
	return ratio{int64(math.Round(duration * scale)), int64(math.Round(full * scale))}
}
