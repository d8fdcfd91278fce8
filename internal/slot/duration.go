package slot

import (
	"math"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/calendar"
	"github.com/rbialm/rbialm/internal/cashflow"
	"github.com/rbialm/rbialm/internal/money"
)

// Measure is the duration of an amount, and what it was worked out from.
type Measure struct {
	MD            float64 // in years; 0 on a Pooled line, whose duration is known only at the end
	Coupon, Yield money.Rate
	Rated         bool // Coupon and Yield are known
	// Bond is the bullet that has this duration. It is unset for an amortising contract and for a duration from the book.
	Bond cashflow.Bond
	// Terms, Flows and End are what an amortising contract's duration was measured on. They are valid only during a Listen call.
	Terms *cashflow.Terms
	Flows []cashflow.Flow
	End   calendar.Date
}

func (m *Measure) addTo(cell *Cell, amount money.Amount) {
	cell.Timed.AddProduct(amount, int64(math.Round(m.MD*math.Pow10(MDPlaces))))
	if m.Rated {
		cell.Rated.Add(amount)
		cell.Coupon.AddProduct(amount, int64(m.Coupon))
		cell.Yield.AddProduct(amount, int64(m.Yield))
	}
}

// leg is what the duration of the open lane's dated amounts depends on.
type leg struct {
	end   calendar.Date
	flows bool // they are the instalments in Slotter.flows, not one bullet
	// rate, if hasRate, replaces the position's rate and yield: it is the other currency's.
	rate    money.Rate
	hasRate bool
	// minor is set on a derivative's shorter leg, to which a duration from the book does not apply.
	minor bool

	dated, share Measure
	measured     bool // dated is filled in
}

// measure gives the duration of an amount. A dated one has its contract's; a share has its bucket's.
func (s *Slotter) measure(bucket int, date calendar.Date) *Measure {
	p, l := s.p, &s.leg
	pooled := s.lane.Tags&Pooled != 0
	switch {
	case p.Has(book.FieldMD) && !l.minor:
		l.share = Measure{MD: p.MD, Coupon: p.Rate, Yield: p.Yield, Rated: p.Has(book.FieldRate) && p.Has(book.FieldYield)}
		return &l.share
	case date == 0 || pooled:
		m := &l.share
		if *m = s.rates(s.view.midpoints[bucket]); !pooled {
			m.Bond = s.plan.ShareBond(bucket, m.Coupon, m.Yield)
			m.MD = m.Bond.ModifiedDuration()
		}
		return m
	case !l.measured:
		l.measured = true
		l.dated = s.rates(l.end)
		s.timeContract(&l.dated)
	}
	return &l.dated
}

// ShareBond is the half-yearly bullet that stands for an amount with a bucket but no date.
func (plan *Plan) ShareBond(bucket int, coupon, yield money.Rate) cashflow.Bond {
	return cashflow.Bond{
		Settlement: plan.asOf, Maturity: plan.views[book.RateRisk].midpoints[bucket],
		Coupon: coupon.Fraction(), Yield: yield.Fraction(), Frequency: 2,
	}
}

func (s *Slotter) timeContract(m *Measure) {
	p, asOf := s.p, s.plan.asOf
	if s.terms.Frequency == 0 && (m.Coupon == 0 || p.Repayment == cashflow.Schedule || p.Head.Nature() == book.CurrencyContract) {
		s.terms.Frequency = 2 // it only says how the yield compounds
	}
	s.assumeFrequency(&s.durationFound)
	if s.leg.flows {
		flows := s.flows
		for len(flows) > 0 && flows[0].Date <= asOf {
			flows = flows[1:]
		}
		m.Terms, m.Flows, m.End = &s.terms, flows, s.leg.end
		m.MD = s.terms.Duration(flows, asOf, s.leg.end, m.Yield.Fraction())
		return
	}
	m.Bond = cashflow.Bond{
		Settlement: asOf, Maturity: s.leg.end, Coupon: m.Coupon.Fraction(), Yield: m.Yield.Fraction(),
		Frequency: s.terms.Frequency, DayCount: p.DayCount,
	}
	if p.Repayment == cashflow.Cumulative {
		m.Bond.Coupon = 0 // nothing is paid before the end
	}
	m.MD = m.Bond.ModifiedDuration()
}

// rates finds the coupon, and the yield to a date.
func (s *Slotter) rates(to calendar.Date) Measure {
	p, source := s.p, s.rule.Yield
	m := Measure{Coupon: p.Rate, Yield: p.Yield, Rated: true}
	switch {
	case s.leg.hasRate:
		m.Coupon, m.Yield = s.leg.rate, s.leg.rate
		return m
	case s.tags&NonPerforming != 0:
		m.Coupon, source = 0, UnratedCurve
	case p.Repayment == cashflow.Zero || source.NilCoupon:
		m.Coupon = 0
	case p.Has(book.FieldRate) || s.rule.Kind == Balance:
	case p.ListsInterest() && s.lane.Tags&Pooled == 0:
		m.Rated = false // its flows give its duration, but no coupon to average
	case p.Head.Nature() == book.CurrencyContract:
		s.missing(&s.durationFound, book.FieldRate, "the interest rate of its own currency in per cent a year, from which the other's is implied")
		return m
	default:
		s.missing(&s.durationFound, book.FieldRate, "its interest rate in per cent a year, or 0 if it bears none")
		return m
	}
	switch {
	case p.Has(book.FieldYield):
	case source.Curve != "":
		m.Yield = s.curveYield(source, to)
	case p.Has(book.FieldRate):
		m.Yield = p.Rate
	default:
		s.missing(&s.durationFound, book.FieldYield, "its yield in per cent a year")
	}
	return m
}

func (s *Slotter) curveYield(source YieldSource, to calendar.Date) money.Rate {
	p, currency := s.p, s.lane.Currency
	if currency != money.INR {
		s.tally.CurveUsers[currency] = true
		if standIn, ok := s.plan.CurveCurrency[currency]; ok {
			currency = standIn
		}
	}
	read := func(name string) money.Rate {
		curve := s.plan.book.Curves[book.CurveID{Name: name, Currency: currency}]
		if curve == nil {
			s.durationFound.Errorf(p.At(book.FieldYield), missingCodes[book.FieldYield],
				"this %s position has no yield, and Curves has no curve %q for %s. Enter the yield, or add that curve.", p.Head, name, currency)
			return 0
		}
		return curve.At(to)
	}
	yield := read(source.Curve)
	switch {
	case !source.Spread:
	case source.Rating != "":
		yield += read("spread_" + source.Rating)
	case p.Rating != "":
		yield += read(s.spreadCurve(p.Rating))
	case s.plan.book.Curves[book.CurveID{Name: source.Curve, Currency: currency}] != nil:
		s.durationFound.Warnf(p.At(book.FieldRating), missingCodes[book.FieldRating],
			"this %s position has no rating, so its yield is curve %q with no spread. Enter its rating or its yield.", p.Head, source.Curve)
	}
	return yield
}

// spreadCurve names a rating's curve, without building the name again for every position.
func (s *Slotter) spreadCurve(rating string) string {
	name, known := s.spreads[rating]
	if !known {
		name = "spread_" + strings.ToLower(rating)
		if len(s.spreads) < 1000 {
			s.spreads[strings.Clone(rating)] = name
		}
	}
	return name
}

// timePools gives each head and bucket of the simplified method the duration of one bullet, at its
// amount-weighted coupon and yield.
func (plan *Plan) timePools(tally *Tally) {
	pools := map[key][]*Lane{}
	for _, lane := range tally.lanes {
		if lane.Tags&Pooled != 0 {
			k := poolOf(lane.Currency, lane.Line)
			pools[k] = append(pools[k], lane)
		}
	}
	tally.pools = map[key]*[maxBuckets]Measure{}
	for k, lanes := range pools {
		measures := new([maxBuckets]Measure)
		tally.pools[k] = measures
		for bucket := range plan.views[book.RateRisk].ladder {
			var all Cell
			for _, lane := range lanes {
				all.merge(&lane.Cells[bucket])
			}
			if all.Rated.IsZero() {
				continue
			}
			average := func(weighted money.Sum) money.Rate {
				return money.Rate(weighted.Decimal().DivRound(all.Rated.Decimal(), 0).IntPart())
			}
			m := &measures[bucket]
			*m = Measure{Coupon: average(all.Coupon), Yield: average(all.Yield), Rated: true}
			m.Bond = plan.ShareBond(bucket, m.Coupon, m.Yield)
			m.MD = m.Bond.ModifiedDuration()
			for _, lane := range lanes {
				cell := &lane.Cells[bucket]
				cell.Timed = cell.Amount.Times(decimal.NewFromFloat(m.MD).Shift(MDPlaces).Round(0).IntPart())
			}
		}
	}
}

func poolOf(currency money.Currency, line Line) key {
	line.Tags &= NonPerforming
	return keyOf(book.RateRisk, currency, line)
}

// PoolMeasure gives the duration that a Pooled line has in a bucket.
func (t *Tally) PoolMeasure(currency money.Currency, line Line, bucket int) Measure {
	return t.pools[poolOf(currency, line)][bucket]
}
