package engine

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/shopspring/decimal"

	"github.com/rbialm/rbialm/internal/alco/keyfigure"
	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/calendar"
	"github.com/rbialm/rbialm/internal/cashflow"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/form"
	"github.com/rbialm/rbialm/internal/regime"
	"github.com/rbialm/rbialm/internal/regime/catalog"
)

// These are single sums, for worksheet functions. A time.Time stands for its own calendar day.

func dayOf(t time.Time) (calendar.Date, error) {
	d, ok := calendar.New(t.Year(), int(t.Month()), t.Day())
	if !ok {
		return 0, fmt.Errorf("the year must be from %d to %d", calendar.MinYear, calendar.MaxYear)
	}
	return d, nil
}

var standardRegimes = sync.OnceValue(func() []*regime.Regime { return catalog.All(form.Standard) })

// Bucket gives the column of a regime's "liquidity" or "rate" statement that holds a date.
// A date on or before asOf is in the first.
func Bucket(regimeID, statement string, asOf, date time.Time) (Column, error) {
	i := slices.IndexFunc(standardRegimes(), func(r *regime.Regime) bool { return r.ID == regimeID })
	if i < 0 {
		return Column{}, fmt.Errorf("there is no regime %s; use one of: %s", finding.Quote(regimeID), strings.Join(catalog.IDs(), ", "))
	}
	from, err1 := dayOf(asOf)
	to, err2 := dayOf(date)
	if err := cmp.Or(err1, err2); err != nil {
		return Column{}, err
	}
	for s := range book.Both {
		if statement == s.String() {
			ladder := standardRegimes()[i].Rules.Ladders[s]
			bucket := ladder[ladder.On(from).Find(to)]
			return Column{ID: bucket.ID, Label: bucket.Label}, nil
		}
	}
	return Column{}, fmt.Errorf("there is no statement %s; use liquidity or rate", finding.Quote(statement))
}

// ModifiedDuration is Excel's MDURATION, in years, with the same arguments: coupon and yield are fractions,
// and basis is 0 to 4. Monthly, two-monthly and four-monthly coupons are allowed too.
func ModifiedDuration(settlement, maturity time.Time, coupon, yield float64, frequency, basis int) (float64, error) {
	from, err1 := dayOf(settlement)
	to, err2 := dayOf(maturity)
	switch err := cmp.Or(err1, err2); {
	case err != nil:
		return 0, err
	case from >= to:
		return 0, errors.New("the maturity must be after the settlement date")
	case frequency < 1 || 12%frequency != 0:
		return 0, errors.New("the frequency must be 1, 2, 3, 4, 6 or 12")
	case basis < 0 || basis > 4:
		return 0, errors.New("the basis must be from 0 to 4")
	case !(coupon >= 0 && coupon <= 1 && math.Abs(yield) < 1):
		return 0, errors.New("give the coupon and the yield as fractions, such as 7.18% or 0.0718")
	}
	md := cashflow.Bond{
		Settlement: from, Maturity: to, Coupon: coupon, Yield: yield, Frequency: frequency, DayCount: cashflow.DayCount(basis + 1),
	}.ModifiedDuration()
	if !finite(md) {
		return 0, errors.New("the yield is too far below nil for so long a bond")
	}
	return md, nil
}

func finite(figures ...float64) bool {
	return !slices.ContainsFunc(figures, func(f float64) bool { return math.IsNaN(f) || math.IsInf(f, 0) })
}

// DurationGap is MDA − MDL × RSL ÷ RSA, rounded to three places as in RBI's illustration
// (Commercial Banks ALM Directions, paragraph 261).
func DurationGap(mda, mdl, rsa, rsl float64) (float64, error) {
	if !finite(mda, mdl, rsa, rsl) || rsa <= 0 {
		return 0, errors.New("the rate sensitive assets must be above nil")
	}
	d := decimal.NewFromFloat
	return d(mda).Sub(d(mdl).Mul(d(rsl)).Div(d(rsa))).Round(int32(form.Standard.MDGDecimals)).InexactFloat64(), nil
}

// EquityChange is ΔE = −MDG × RSA × Δi for a shock in basis points, in the unit of rsa.
func EquityChange(gap, rsa, shock float64) (float64, error) {
	if !finite(gap, rsa, shock, gap*rsa*shock) {
		return 0, errors.New("the gap, the assets and the shock must be ordinary numbers")
	}
	d := decimal.NewFromFloat
	return keyfigure.EquityChange(d(gap), d(rsa), d(shock).Shift(-4)).InexactFloat64(), nil
}
