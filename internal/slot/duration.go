package slot

import (
	"cmp"
	"math"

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

// AddTo adds an amount's duration, coupon and yield to a cell.
func (m *Measure) AddTo(cell *Cell, amount money.Amount) {
	cell.Timed.AddProduct(amount, m.units())
	if m.Rated {
		cell.Rated.Add(amount)
		cell.Coupon.AddProduct(amount, int64(m.Coupon))
		cell.Yield.AddProduct(amount, int64(m.Yield))
	}
}

// addEach adds amounts to their cells, with their durations.
func (m *Measure) addEach(cells []Cell, amounts []money.Amount) {
	md, coupon, yield := m.units(), int64(m.Coupon), int64(m.Yield)
	for i, amount := range amounts {
		cell := &cells[i]
		cell.Amount.Add(amount)
		if cell.Timed.AddProduct(amount, md); m.Rated {
			cell.Rated.Add(amount)
			cell.Coupon.AddProduct(amount, coupon)
			cell.Yield.AddProduct(amount, yield)
		}
	}
}

// units gives the duration to MDPlaces.
func (m *Measure) units() int64 { return int64(float64(m.MD*mdUnits) + math.Copysign(0.5, m.MD)) }

// leg is what the duration of the open lane's dated amounts depends on, and room to work it out.
type leg struct {
	legTerms
	dated, share Measure
}

type legTerms struct {
	end   calendar.Date
	flows bool // they are the position's instalments, not one bullet
	// rate, if hasRate, replaces the position's coupon: it is the other leg's. If ownYield, it replaces its yield too.
	rate              money.Rate
	hasRate, ownYield bool
	// minor is set on a derivative's shorter leg, to which a duration from the book does not apply.
	minor    bool
	measured bool // leg.dated is filled in
}

// measure gives the duration of an amount. A dated one has its contract's; a share has its bucket's.
func (s *Slotter) measure(bucket int, date calendar.Date) *Measure {
	p, l := s.p, &s.leg
	pooled := s.lane.Tags&Pooled != 0
	s.used.Add(book.FieldPortfolio) // the outlier test is of the banking book
	switch {
	case s.hasOwnDuration() && !l.minor:
		// The coupon and yield are only for the form of averages, which does without those that the book lacks.
		s.lenient, s.lacking = true, false
		s.rates(&l.share, cmp.Or(l.end, s.view.midpoints[bucket]))
		l.share.MD, l.share.Rated, s.lenient = p.MD, l.share.Rated && !s.lacking, false
		s.used.Add(book.FieldMD)
		if end := calendar.Earliest(l.end, p.Maturity); end > s.plan.asOf && p.MD > 0.1+1.05*float64(end-s.plan.asOf)/360 {
			s.count(impossibleDuration, book.FieldMD, "")
		}
		return &l.share
	case date == 0 || pooled:
		m := &l.share
		if s.rates(m, s.view.midpoints[bucket]); !pooled {
			m.Bond = s.plan.ShareBond(bucket, m.Coupon, m.Yield)
			m.MD = m.Bond.ModifiedDuration()
		}
		return m
	case !l.measured:
		l.measured = true
		s.rates(&l.dated, l.end)
		s.timeContract(&l.dated)
	}
	return &l.dated
}

var impossibleDuration = summedWarning("md.doubtful", "this md is longer than the time to the position's maturity or reset, which no duration can be, yet it is used. Correct it, or clear it to have it worked out.")

// hasOwnDuration reports whether the book's md counts. An NPA's does not: RBI gives it a bucket and no coupon.
func (s *Slotter) hasOwnDuration() bool { return s.p.Has(book.FieldMD) && s.tags&NonPerforming == 0 }

// ShareBond is the half-yearly bullet that stands for an amount with a bucket but no date.
func (plan *Plan) ShareBond(bucket int, coupon, yield money.Rate) cashflow.Bond {
	return cashflow.Bond{
		Settlement: plan.asOf, Maturity: plan.views[book.RateRisk].midpoints[bucket],
		Coupon: coupon.Fraction(), Yield: yield.Fraction(), Frequency: 2,
	}
}

func (s *Slotter) timeContract(m *Measure) {
	p, asOf := s.p, s.plan.asOf
	if s.terms.Frequency == 0 && (m.Coupon == 0 || p.Repayment == cashflow.Schedule || s.terms.Repayment == cashflow.Simple || p.Head.Nature() == book.CurrencyContract) {
		s.terms.Frequency = 2 // it only says how the yield compounds
	}
	s.assumeFrequency(&s.durationFound)
	s.used = s.used.With(periodFields)
	// A bullet with a cycle of its own, or with interest that is capitalised, is measured on its payments.
	ownFlows := p.Given.HasAny(anchorFields.With(deferralFields)) && p.Maturity > asOf && s.terms.Repayment == cashflow.Bullet && !p.Head.Derivative()
	if s.leg.flows || (ownFlows && m.Coupon != 0 && s.terms.Irregular(asOf) && s.expand()) {
		s.used = s.used.With(interestFields[s.terms.Repayment])
		if s.expanded == asLevel {
			m.MD = s.level.Duration(asOf, s.leg.end, m.Yield.Fraction())
			return
		}
		flows := s.flows
		for len(flows) > 0 && flows[0].Date <= asOf {
			flows = flows[1:]
		}
		m.Terms, m.Flows, m.End = &s.terms, flows, s.leg.end
		if !s.plan.PaymentsOnly {
			m.MD = s.terms.Duration(flows, asOf, s.leg.end, m.Yield.Fraction())
		}
		return
	}
	m.Bond = cashflow.Bond{
		Settlement: asOf, Maturity: s.leg.end, Coupon: m.Coupon.Fraction(), Yield: m.Yield.Fraction(),
		Frequency: s.terms.Frequency, DayCount: p.DayCount,
	}
	if ownFlows && m.Coupon != 0 {
		s.used = s.used.With(anchorFields)
	}
	if p.Repayment.PaysAtEnd() {
		m.Bond.Coupon = 0 // nothing is paid before the end
	}
	m.MD = m.Bond.ModifiedDuration()
}

// rates starts a measure with the coupon, and the yield to a date.
func (s *Slotter) rates(m *Measure, to calendar.Date) {
	p, source := s.p, &s.rule.Yield
	*m = Measure{}
	m.Coupon, m.Yield, m.Rated = p.Rate, p.Yield, true
	switch {
	case s.leg.ownYield:
		m.Coupon, m.Yield = s.leg.rate, s.leg.rate
		return
	case s.leg.hasRate:
		m.Coupon = s.leg.rate
	case s.tags&NonPerforming != 0:
		m.Coupon, source = 0, &UnratedCurve
	case p.Repayment == cashflow.Zero || source.NilCoupon:
		m.Coupon = 0
		if !source.NilCoupon {
			s.used.Add(book.FieldRepayment)
		}
	case p.Has(book.FieldRate) || s.rule.Kind == Balance:
		s.used.Add(book.FieldRate)
	case p.ListsInterest() && s.lane.Tags&Pooled == 0:
		m.Rated = false // its flows give its duration, but no coupon to average
	case p.Head.Nature() == book.CurrencyContract:
		s.lacksRate(book.FieldRate, "the interest rate of its own currency in per cent a year, from which the other's is implied")
		return
	default:
		s.lacksRate(book.FieldRate, "its interest rate in per cent a year, or 0 if it bears none")
		return
	}
	switch {
	case p.Has(book.FieldYield):
		s.used.Add(book.FieldYield)
	case source.Curve != "":
		m.Yield = s.curveYield(source, to)
	case p.Has(book.FieldRate):
		m.Yield = p.Rate
		s.used.Add(book.FieldRate)
	case source.OrNil:
	default:
		s.lacksRate(book.FieldYield, "its yield in per cent a year")
	}
}

// lacksRate reports a rate or yield that a duration cannot do without.
func (s *Slotter) lacksRate(field book.Field, remedy string) {
	if s.lacking = true; !s.lenient {
		s.missing(&s.durationFound, field, remedy)
	}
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
	line.Tags, line.Country = line.Tags&NonPerforming, 0
	return keyOf(book.RateRisk, currency, line)
}

// PoolMeasure gives the duration that a Pooled line has in a bucket.
func (t *Tally) PoolMeasure(currency money.Currency, line Line, bucket int) Measure {
	return t.pools[poolOf(currency, line)][bucket]
}
