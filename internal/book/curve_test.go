package book

import (
	"testing"

	"github.com/rbialm/rbialm/internal/calendar"
	"github.com/rbialm/rbialm/internal/money"
)

// Point i is on day 10·i at 100·i², so the line from it rises by 10·(2i + 1) a day.
func TestACurveOfAnyLengthIsStraightBetweenItsPoints(t *testing.T) {
	var curve Curve
	for last := 1; last <= 20; last++ {
		curve = append(curve, CurvePoint{calendar.Date(10 * last), money.Rate(100 * last * last)})
		for day := range 10*last + 20 {
			within := min(max(day, 10), 10*last)
			i := within / 10
			if got, want := curve.At(calendar.Date(day)), money.Rate(100*i*i+10*(2*i+1)*(within%10)); got != want {
				t.Fatalf("%d points, day %d: got %d, want %d", last, day, got, want)
			}
		}
	}
}
