package validate

import (
	"cmp"
	"math"

	"github.com/rbialm/rbialm/internal/form"
	"github.com/rbialm/rbialm/internal/money"
	"github.com/rbialm/rbialm/templates/internal/validate/footing"
)

// usualRates bounds the rupees to a unit of RBI's four major currencies. They are far apart, so that only a slip of
// ten times or more falls outside, such as FEDAI's quote for 100 yen taken for one.
var usualRates = map[money.Currency][2]float64{"USD": {30, 300}, "EUR": {30, 300}, "GBP": {40, 400}, "JPY": {0.2, 2}}

// conversion is the exchange rate that a row in rupees implies.
type conversion struct {
	cell              *cell
	rate, least, most float64
}

func (s *statement) conversions() (all []conversion) {
	total := s.Form.ColumnFor(form.Total)
	exact := func(r int) *footing.Term { return s.term(r, total).Within(s.drift(r, total)) }
	for r, row := range s.Form.Rows {
		if row.Kind != form.InRupees || s.folds[r] == nil {
			continue
		}
		own := exact(s.Form.Row(row.Of[0]))
		rate := exact(r).Over(own).Times(footing.Constant(scale(s.unit(r), s.Unit)))
		least, most := rate.Bounds()
		if smallest, _ := own.Bounds(); smallest > 0 && !math.IsNaN(least+most) {
			if c := cmp.Or(s.printed(r, total), s.firstPrinted([]int{r}, s.columnsOf(form.Bucket))); c != nil {
				all = append(all, conversion{c, rate.Value(), least, most})
			}
		}
	}
	return all
}

// checkExchangeRates holds a statement's rows in rupees to one likely rate.
func (v *validation) checkExchangeRates(s *statement) {
	all := s.conversions()
	if len(all) == 0 || s.excess != 0 || v.flagged(unitWrong, s.Place().Sheet) {
		return
	}
	v.tallies[limits].count++
	first := all[0]
	for _, other := range all[1:] {
		if other.least > first.most || other.most < first.least {
			v.flag(ratesDiffer, other.cell.place(), "%s converts at two rates: ₹%s in %s, and ₹%s in %s. Use the one spot rate of the reporting date for both.",
				s.title(), showRate(first.rate), s.lineName(first.cell.line), showRate(other.rate), s.lineName(other.cell.line))
			return
		}
	}
	if usual, ok := usualRates[s.Currency]; ok && (first.most < usual[0] || first.least > usual[1]) {
		v.flag(rateUnlikely, first.cell.place(), "%s makes one %s worth ₹%s, which is not a likely rate. Check the rate, and the units of the form and of its rows in rupees.",
			s.lineName(first.cell.line), s.Currency, showRate(first.rate))
	}
}

func showRate(rate float64) string {
	if rate < 10 {
		return fixed(rate, 4)
	}
	return fixed(rate, 2)
}
