package engine

import (
	"fmt"
	"slices"

	"github.com/shopspring/decimal"

	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/calendar"
	"github.com/rbialm/rbialm/internal/money"
	"github.com/rbialm/rbialm/internal/regime"
	"github.com/rbialm/rbialm/internal/slot"
)

var oneYear = calendar.MustTenor("1y")

// yearGap is the principal that reprices within a year, assets less liabilities, in rupees crore.
type yearGap struct {
	cumulative decimal.Decimal
	weighted   decimal.Decimal // each bucket's gap × the part of the year left after its mid-point
}

// firstYearGap measures the parent's gap in all currencies, or returns false if they were not all slotted.
func (r *run) firstYearGap() (yearGap, bool) {
	var gap yearGap
	if !r.needs.Rupee[book.RateRisk] || !r.currencies.convertible || !r.needs.Foreign[book.RateRisk] && len(r.currencies.foreign[book.RateRisk]) > 0 {
		return gap, false
	}
	ladder := r.plan.Ladder(book.RateRisk)
	for _, lane := range r.tally.Lanes() {
		if lane.Statement != book.RateRisk || lane.Tags&(slot.Interest|slot.Accretion) != 0 {
			continue
		}
		factor, _ := r.plan.Rupees(lane.Currency)
		if factor = factor.Shift(-int32(money.Crore)); lane.Side == slot.Out {
			factor = factor.Neg()
		}
		for i, bucket := range ladder[:ladder.Index(oneYear.String())+1] {
			amount := lane.Cells[i].Amount.Decimal().Mul(factor)
			gap.cumulative = gap.cumulative.Add(amount)
			gap.weighted = gap.weighted.Add(amount.Mul(decimal.NewFromFloat(1 - bucket.Midpoint.Years())))
		}
	}
	return gap, true
}

// exposedGap is the amount that a shock acts on for a year, by the book's ear_method.
func (r *run) exposedGap(gap yearGap) decimal.Decimal {
	if r.book.Settings.Words[book.KeyEarningsMethod] == "cumulative" {
		return gap.cumulative
	}
	return gap.weighted
}

// shocks lists RBI's rises, the like falls and the user's own, in basis points and in order.
func (r *run) shocks() []int {
	shocks := slices.Clone(r.book.Settings.Shocks)
	for _, shock := range regime.StandardShocks {
		shocks = append(shocks, shock, -shock)
	}
	slices.Sort(shocks)
	return slices.Compact(shocks)
}

func basisPoints(shock int) decimal.Decimal { return decimal.New(int64(shock), -4) }

// earningsReport is earnings at risk (2010 circular, Annex, paragraph 3).
func (r *run) earningsReport() []Report {
	gap, ok := r.firstYearGap()
	if !ok {
		return nil
	}
	report := Report{
		ID: "earnings_at_risk", Group: "Summary", Title: "Earnings at risk: change in net interest income over one year", Caption: "₹ crore",
	}
	var weighted, cumulative []decimal.Decimal
	for _, shock := range r.shocks() {
		report.Columns = append(report.Columns, Column{ID: fmt.Sprint(shock), Label: fmt.Sprintf("%+d bp", shock)})
		weighted = append(weighted, gap.weighted.Mul(basisPoints(shock)))
		cumulative = append(cumulative, gap.cumulative.Mul(basisPoints(shock)))
	}
	report.add("midpoint", "Each gap × shock, from its bucket's mid-point", r.book.Settings.Decimals, weighted...)
	report.add("cumulative", "One-year cumulative gap × shock", r.book.Settings.Decimals, cumulative...)
	return []Report{report}
}
