package engine

import (
	"github.com/shopspring/decimal"

	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/form"
	"github.com/rbialm/rbialm/internal/money"
	"github.com/rbialm/rbialm/internal/slot"
)

// limits judges RBI's ceilings on a statement's negative mismatches. It uses exact amounts, so rounding cannot
// hide a breach or make one.
func (r *run) limits(s *statement) []Limit {
	var limits []Limit
	f := s.Form
	for _, l := range f.Limits {
		last := f.Column(l.Bucket)
		first, label := last, "Negative mismatch, "
		if l.Cumulative {
			first, label = 0, "Cumulative negative mismatch, "
		}
		var outflows, inflows decimal.Decimal
		for column := first; column <= last; column++ {
			outflows = outflows.Add(s.sum(f.SideTotal(slot.Out), column).amount)
			inflows = inflows.Add(s.sum(f.SideTotal(slot.In), column).amount)
		}
		short, ceiling := decimal.Max(outflows.Sub(inflows), decimal.Zero), decimal.NewFromInt(l.Percent)
		excess := short.Sub(outflows.Mul(ceiling).Shift(-2))
		limit := Limit{
			ID: l.ID(), Label: label + f.Columns[last].Label, Limit: ceiling.String(), Source: l.Source,
			Value: percentOf(short, outflows).StringFixed(form.RatioPlaces), Breached: excess.IsPositive() && outflows.IsPositive(),
		}
		if limit.Breached {
			// Rounded up, so that raising this much is enough.
			places := int32(f.Decimals)
			limit.Shortfall = excess.Shift(-int32(money.Crore)).RoundCeil(places).StringFixed(places)
			r.warnOfBreach(limit)
		}
		limits = append(limits, limit)
	}
	return limits
}

func percentOf(part, whole decimal.Decimal) decimal.Decimal {
	if !whole.IsPositive() {
		return decimal.Zero
	}
	return part.Mul(hundred).DivRound(whole, form.RatioPlaces)
}

func (r *run) warnOfBreach(limit Limit) {
	remedy := ""
	if r.book.Settings.Words[book.KeyFinancingNote] == "" {
		remedy = " RBI asks how the gap will be financed: say so in the setting " + string(book.KeyFinancingNote) + "."
	}
	r.found.Warnf(finding.Place{}, "limit.breached", "%s is %s%% of outflows, against a limit of %s%%. Inflows of ₹%s crore more would meet it.%s",
		limit.Label, limit.Value, limit.Limit, money.Grouped(limit.Shortfall), remedy)
}
