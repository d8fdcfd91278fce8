package statement

import (
	"github.com/shopspring/decimal"

	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/form"
	"github.com/rbialm/rbialm/internal/money"
	"github.com/rbialm/rbialm/internal/printed"
	"github.com/rbialm/rbialm/internal/slot"
)

// Limits judges RBI's limits on the statements that are shown, and warns of each breach.
func (set Set) Limits(found *finding.List) []printed.Limit {
	var limits []printed.Limit
	for _, s := range set.Shown() {
		limits = append(limits, s.limits(found)...)
	}
	return limits
}

// limits uses exact amounts, so rounding cannot hide a breach or make one.
func (s *Statement) limits(found *finding.List) []printed.Limit {
	limits := Judge(s.Form, func(row, column int) decimal.Decimal { return s.Sum(row, column).Amount })
	for _, limit := range limits {
		if limit.Breached {
			s.warnOfBreach(limit, found)
		}
	}
	return limits
}

// Judge judges RBI's ceilings on a form's negative mismatches. rupees gives the amount in a row and a column.
func Judge(f *form.Form, rupees func(row, column int) decimal.Decimal) []printed.Limit {
	var limits []printed.Limit
	for _, l := range f.Limits {
		last := f.Column(l.Bucket)
		first, label := last, "Negative mismatch, "
		if l.Cumulative {
			first, label = 0, "Cumulative negative mismatch, "
		}
		var outflows, inflows decimal.Decimal
		for column := first; column <= last; column++ {
			outflows = outflows.Add(rupees(f.SideTotal(slot.Out), column))
			inflows = inflows.Add(rupees(f.SideTotal(slot.In), column))
		}
		short, ceiling := decimal.Max(outflows.Sub(inflows), decimal.Zero), decimal.NewFromInt(l.Percent)
		excess := short.Sub(outflows.Mul(ceiling).Shift(-2))
		limit := printed.Limit{
			ID: l.ID(), Label: label + f.Columns[last].Label, Limit: ceiling.String(), Source: l.Source,
			Value: printed.Percent(short, outflows).StringFixed(form.RatioPlaces), Breached: excess.IsPositive() && outflows.IsPositive(),
		}
		if limit.Breached {
			// Rounded up, so that raising this much is enough.
			places := int32(f.Decimals)
			limit.Shortfall = excess.Shift(-int32(money.Crore)).RoundCeil(places).StringFixed(places)
		}
		limits = append(limits, printed.WithHeadroom(limit))
	}
	return limits
}

func (s *Statement) warnOfBreach(limit printed.Limit, found *finding.List) {
	remedy := ""
	if s.book.Settings.Words[book.KeyFinancingNote] == "" {
		remedy = " RBI asks how the gap will be financed: say so in the setting " + string(book.KeyFinancingNote) + "."
	}
	found.Warnf(finding.Place{}, "limit.breached", "%s is %s%% of outflows, against a limit of %s%%. Inflows of ₹%s crore more would meet it.%s",
		limit.Label, limit.Value, limit.Limit, money.Grouped(limit.Shortfall), remedy)
}
