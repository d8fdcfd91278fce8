package validate

import (
	"slices"

	"github.com/rbialm/rbialm/internal/form"
)

// These tests find figures that add up, but have the look of being pasted in the wrong place.

// tellingAmounts is how many different amounts must repeat before chance is ruled out.
const tellingAmounts = 4

// bucketAmounts lists an item's amounts over the ladder. It is nil for any other row.
func (s *statement) bucketAmounts(r int) (amounts []float64) {
	if s.Form.Rows[r].Kind != form.Entry || hasAverages(s.Form) {
		return nil
	}
	for _, column := range s.columnsOf(form.Bucket) {
		if c := s.grid[r][column]; c != nil {
			amounts = append(amounts, c.Value)
		}
	}
	return amounts
}

// distinct counts the different amounts that are too large for rounding to have made alike.
func (s *statement) distinct(amounts []float64) int {
	const steps = 20
	large := slices.DeleteFunc(slices.Clone(amounts), func(amount float64) bool { return !(amount > steps*half(s.places)) })
	slices.Sort(large)
	return len(slices.Compact(large))
}

// checkRepeats finds a row that repeats another, and a row of running totals.
func (v *validation) checkRepeats(s *statement) {
	const risingBuckets = 7
	rows := make([][]float64, len(s.Form.Rows))
	for r, row := range s.Form.Rows {
		rows[r] = s.bucketAmounts(r)
		count := s.distinct(rows[r])
		if count < tellingAmounts {
			continue
		}
		line := s.Holder(r)
		if count >= risingBuckets && slices.IsSorted(rows[r]) && s.endsLate(r) {
			v.flag(rowCumulative, line.Place(), "%s never falls from one bucket to the next, as a running total would not. Check that each bucket has only its own amount.", s.lineName(line))
		}
		for earlier := range r {
			if s.Form.Rows[earlier].Side == row.Side && slices.Equal(rows[earlier], rows[r]) {
				v.flag(rowRepeated, line.Place(), "%s has the same amounts as %s in every bucket. Check that it was not pasted twice.", s.rowName(r), s.rowName(earlier))
				break
			}
		}
	}
}

// endsLate reports whether a row's last bucket starts at fifteen years or more. Loans may well rise from bucket to
// bucket of a shorter ladder, as each is wider than the one before.
func (s *statement) endsLate(r int) bool {
	const years = 15
	last := s.grid[r][slices.Max(s.columnsOf(form.Bucket))]
	return last != nil && s.Form.Columns[slices.Min(last.header.Of)].Span.From.Years() >= years
}

// checkCopies finds a currency's statement that repeats another's.
func (v *validation) checkCopies(f *form.Form) {
	copies := v.copiesOf(f.ID)
	amounts := make([][]float64, len(copies))
	for i, s := range copies {
		for r := range s.Form.Rows {
			amounts[i] = append(amounts[i], s.bucketAmounts(r)...)
		}
		earlier := slices.IndexFunc(amounts[:i], func(other []float64) bool { return slices.Equal(other, amounts[i]) })
		if earlier >= 0 && s.distinct(amounts[i]) >= tellingAmounts {
			v.flag(formRepeated, s.Place(), "%s has the same amounts as the statement at %s. Check that the sheet was filled in after it was copied.",
				s.title(), where(copies[earlier].Place(), s.Place().Sheet))
		}
	}
}
