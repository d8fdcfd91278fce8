package validate

import (
	"math"
	"slices"

	"github.com/rbialm/rbialm/internal/calendar"
	"github.com/rbialm/rbialm/internal/cashflow"
	"github.com/rbialm/rbialm/internal/form"
	"github.com/rbialm/rbialm/templates/internal/validate/footing"
)

func hasAverages(f *form.Form) bool  { return f.Columns[0].Average != form.NoAverage }
func hasDurations(f *form.Form) bool { return f.ColumnFor(form.Duration) >= 0 }

// hasRate reports whether a cell of coupons and yields gives one. A blank coupon beside a yield is a coupon of nil.
func (c *cell) hasRate() bool {
	if c.content == blank && c.in.Form.Columns[c.column].Average == form.Coupon {
		yield := c.in.grid[c.row][c.column+1]
		return yield != nil && yield.content == number
	}
	return c.content == number || c.content == dash
}

// amountsUnder gives Part A's amount for a cell of the statement of coupons and yields.
func amountsUnder(c *cell, amounts *statement) (term *footing.Term, ok bool) {
	f := c.in.Form
	rows := c.in.folds[c.row]
	if rows == nil {
		rows = f.Entries(c.row)
	}
	var theirRows, theirColumns []int
	// Where Part A lacks a row that this statement has, its row for the rest takes that row's amounts too.
	finer := slices.ContainsFunc(f.Rows, func(row form.Row) bool { return amounts.Form.Row(row.ID) < 0 })
	for _, r := range rows {
		if finer && slices.ContainsFunc(f.Rows[r].Takes, func(m form.Match) bool { return m.Nature != 0 }) {
			return nil, false
		}
		if same := amounts.Form.Row(f.Rows[r].ID); same >= 0 {
			theirRows = append(theirRows, same)
		}
	}
	for _, column := range c.header.Of {
		theirColumns = append(theirColumns, slices.IndexFunc(amounts.Form.Columns, func(other form.Column) bool {
			return other.Role == f.Columns[column].Role && other.Index == f.Columns[column].Index
		}))
	}
	terms, drift, ok := amounts.block(theirRows, theirColumns)
	return footing.Sum(terms...).Within(drift), ok && len(theirRows) == len(rows)
}

// averageTests holds each average of averages to its parts, weighted by Part A's amounts. They are soft, as an
// average leaves out positions whose duration was worked out elsewhere.
func averageTests(s, amounts *statement) []*test {
	f := s.Form
	var tests []*test
	average := func(whole *cell, parts []*cell, says string) {
		var weighted, weights []*footing.Term
		for _, part := range parts {
			if part == nil || !part.hasRate() {
				continue
			}
			weight, ok := amountsUnder(part, amounts)
			if !ok {
				return
			}
			weighted, weights = append(weighted, weight.Times(footing.Of(&part.Figure))), append(weights, weight)
		}
		if len(weights) > 0 && footing.Sum(weights...).Value() > 0 {
			t := newTest(whole, wrongAverage, says+", weighted by the amounts on "+amounts.title()+", give", footing.Sum(weighted...).Over(footing.Sum(weights...)))
			t.Defines, t.Soft, t.other = false, true, amounts
			tests = append(tests, t)
		}
	}
	for _, c := range s.cells {
		if c.row < 0 || c.content != number || c.header.Repeat {
			continue
		}
		if f.Columns[c.column].Role == form.Total {
			average(c, slices.DeleteFunc(slices.Clone(s.grid[c.row]), func(part *cell) bool {
				return part == nil || part == c || f.Columns[part.column].Average != f.Columns[c.column].Average
			}), "its buckets")
		} else if f.Rows[c.row].Kind == form.Subtotal {
			var parts []*cell
			for _, r := range f.Entries(c.row) {
				parts = append(parts, s.grid[r][c.column])
			}
			average(c, parts, "its items")
		}
	}
	return tests
}

// checkDurations holds each item's duration to its buckets, and each coupon and yield to the amounts it is for.
func (v *validation) checkDurations(s *statement) {
	switch {
	case hasAverages(s.Form):
		v.checkRates(s)
	case hasDurations(s.Form) && !s.isEmpty():
		rates := v.counterpart(s, hasAverages)
		for r, row := range s.Form.Rows {
			if c := s.grid[r][s.Form.ColumnFor(form.Duration)]; c != nil && row.Kind == form.Entry && c.content != unreadable {
				v.checkDuration(c, rates)
			}
		}
	}
}

// The rates, in per cent a year, outside which a coupon or a yield is taken for a slip.
const (
	leastCoupon = -2
	mostCoupon  = 50
)

func (v *validation) checkRates(s *statement) {
	var amounts *statement
	if !s.isEmpty() {
		amounts = v.counterpart(s, hasDurations)
	}
	highest := 0.0
	for r, row := range s.Form.Rows {
		var absent []*cell
		for _, c := range s.grid[r] {
			if c == nil || c.content == unreadable {
				continue
			}
			highest = max(highest, c.Value)
			if c.Value < leastCoupon || c.Value > mostCoupon {
				v.flag(rateOdd, c.place(), "%s %s, which is not a likely rate. Enter it in per cent a year.", c.name(), c.is())
			}
			if amounts == nil || row.Kind != form.Entry || s.Form.Columns[c.column].Role != form.Bucket || c.hasRate() {
				continue
			}
			if amount, ok := amountsUnder(c, amounts); ok && amount.Value() > 0 {
				absent = append(absent, c)
			}
		}
		if len(absent) > 0 {
			v.flag(rateAbsent, absent[0].place(), "%s is blank, though %s has an amount there (%s in this row). Enter the rate that its duration was worked out at.",
				absent[0].name(), amounts.title(), Plural(len(absent), "such cell"))
		}
	}
	if highest > 0 && highest < 0.25 && s.Currency != "JPY" {
		v.flag(rateOdd, s.Place(), "no rate on %s reaches 0.25%%, so they seem to be fractions. Enter 7.5 for 7.5%%.", s.title())
	}
}

// Where no statement of coupons and yields says, a duration is allowed to be as short as these make it.
const highRate = 20.0

// longest is the maturity, in years, taken for the last bucket's far end.
const longest = 100

// checkDuration bounds a row's duration. It is at most the amounts' weighted maturity, if each lies at the far end of
// its bucket, and at least the duration of bonds that end at the near ends, less a margin for instalments.
func (v *validation) checkDuration(c *cell, rates *statement) {
	const margin = 0.8
	s := c.in
	var amount, least, most, rounding float64
	for _, column := range s.columnsOf(form.Bucket) {
		held := s.grid[c.row][column]
		if held == nil {
			continue
		}
		near, far := s.Form.Columns[slices.Min(held.header.Of)].Span.From, s.Form.Columns[column].Span.To
		years := float64(longest)
		if far != calendar.Forever {
			years = far.Years() + 3.0/365 // a day count can add a few days
		}
		coupon, yield := rates.ratesFor(s.Form.Rows[c.row].ID, s.Form.Columns[column])
		amount, rounding = amount+held.Value, rounding+held.Half
		least += max(held.Value-held.Half, 0) * bulletDuration(near, coupon, yield) * margin
		most += (held.Value + held.Half) * years
	}
	if !(amount > rounding) {
		return
	}
	v.tallies[acrossForms].count++
	least, most = least/(amount+rounding), most/amount
	switch {
	case c.content == blank:
		v.flag(durationAbsent, c.place(), "%s is blank, though the row has rate-sensitive amounts. Enter its modified duration.", c.name())
	case c.Value+c.Half < least || c.Value-c.Half > most:
		v.flag(durationOdd, c.place(), "%s %s years, but amounts in the row's buckets, at its coupons and yields, have a duration between %s and %s. "+
			"Check the duration and the buckets.", c.name(), c.is(), fixed(least, 2), fixed(most, 2))
	}
}

// ratesFor gives a row's coupon and yield in a bucket. s is the statement of them, or nil.
func (s *statement) ratesFor(row string, bucket form.Column) (coupon, yield float64) {
	rates := [...]float64{form.Coupon: highRate, form.Yield: highRate}
	if s != nil && s.Form.Row(row) >= 0 {
		for _, c := range s.grid[s.Form.Row(row)] {
			if c == nil || c.content != number || c.Value < 0 || c.Value > mostCoupon {
				continue
			}
			if column := s.Form.Columns[c.column]; column.Role == form.Bucket && column.Index == bucket.Index {
				rates[column.Average] = c.Value
			}
		}
	}
	return rates[form.Coupon], rates[form.Yield]
}

// bulletDuration is the modified duration of a half-yearly bond that runs for a tenor from any day.
func bulletDuration(tenor calendar.Tenor, coupon, yield float64) float64 {
	if tenor == (calendar.Tenor{}) {
		return 0
	}
	start := calendar.MustParse("2025-03-31")
	bond := cashflow.Bond{Settlement: start, Maturity: tenor.After(start), Coupon: coupon / 100, Yield: yield / 100, Frequency: 2}
	return math.Max(bond.ModifiedDuration(), 0)
}
