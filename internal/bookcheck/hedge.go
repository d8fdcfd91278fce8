package bookcheck

import (
	"github.com/shopspring/decimal"

	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/form"
	"github.com/rbialm/rbialm/internal/printed"
	"github.com/rbialm/rbialm/internal/slot"
)

// checkHedges warns of a limit that is met only because a statement of all currencies has both legs of a hedge,
// which add to the outflows that the mismatch is measured against.
func (r checker) checkHedges() {
	f := r.Regime.FormFor(form.MainLiquidity)
	if f == nil || f.Scope.Currencies != form.AllInRupees {
		return
	}
	for _, limit := range f.Limits {
		var flows, legs [2]decimal.Decimal
		last := r.Plan.Ladder(book.Liquidity).Index(limit.Bucket)
		for _, lane := range r.Tally.Lanes() {
			if lane.Statement != book.Liquidity || lane.Tags&slot.Subsidiary != 0 {
				continue
			}
			rate, _ := r.Plan.Rupees(lane.Currency)
			for _, cell := range lane.Cells[:last+1] {
				rupees := cell.Amount.Decimal().Mul(rate)
				if flows[lane.Side] = flows[lane.Side].Add(rupees); lane.Head.Derivative() {
					legs[lane.Side] = legs[lane.Side].Add(rupees)
				}
			}
		}
		short, net := flows[slot.Out].Sub(flows[slot.In]), flows[slot.Out].Sub(decimal.Min(legs[slot.In], legs[slot.Out]))
		beyond := func(outflows decimal.Decimal) bool {
			return short.Shift(2).GreaterThan(outflows.Mul(decimal.NewFromInt(limit.Percent)))
		}
		if beyond(net) && !beyond(flows[slot.Out]) {
			r.found.Warnf(finding.Place{}, "limit.hedged", "limit %s of %d%% is met only because both legs of derivatives are among the flows. With them netted, the mismatch is %s%% of outflows.",
				limit.ID(), limit.Percent, printed.Percent(short, net).StringFixed(form.RatioPlaces))
		}
	}
}
