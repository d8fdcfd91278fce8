package slot

import (
	"math"

	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/calendar"
	"github.com/rbialm/rbialm/internal/cashflow"
	"github.com/rbialm/rbialm/internal/money"
)

// SwapLegs shows a swap's notional twice: the fixed leg at maturity and the floating leg at its next reset.
func SwapLegs() Treatment {
	return plain("Fixed leg at maturity, floating leg at `repricing_date`; the leg received is the asset",
		func(s *Slotter) { s.swapLegs(0) })
}

// FRALegs shows a long FRA as an asset at its start and a liability at its maturity.
func FRALegs() Treatment {
	return plain("Long: asset at `start_date`, liability at maturity; short: the reverse",
		func(s *Slotter) { s.forwardLegs(Out, 0) })
}

// FutureLegs shows a long future as a liability at its start and an asset at the underlying's maturity.
// An option is a future on delta × notional.
func FutureLegs() Treatment {
	return plain("Long: liability at `start_date`, asset at maturity; short: the reverse; an option's notional × `delta`",
		func(s *Slotter) { s.forwardLegs(In, 0) })
}

// SwapFlows slots a swap's payments and receipts, the floating ones at today's rate.
// In a rate statement, its notional legs are kept aside for duration and earnings at risk.
func SwapFlows() Treatment {
	return plain("Each payment and receipt on its date: fixed at `rate`, floating at `counter_rate`", func(s *Slotter) {
		fixed, ok := s.swapSide()
		if ok = s.requireBothRates("today's floating rate") && ok; !ok {
			return
		}
		s.putLegInterest(s.p.Currency, fixed, s.p.Amount, s.p.Rate)
		s.putLegInterest(s.p.Currency, fixed.Opposite(), s.p.Amount, s.p.CounterRate)
		if s.view.statement == book.RateRisk {
			s.swapLegs(Notional)
		}
	})
}

// FRAFlows slots an FRA's one settlement, at today's reference rate.
// In a rate statement, its notional legs are kept aside for duration and earnings at risk.
func FRAFlows() Treatment {
	return plain("Its settlement on `start_date`: the discounted difference between `counter_rate` and `rate`", func(s *Slotter) {
		p := s.p
		long, ok := s.forwardSide()
		if ok = s.requireBothRates("today's reference rate for the period") && ok; !ok {
			return
		}
		count := p.DayCount
		s.used.Add(book.FieldDayCount)
		if count == cashflow.NoDayCount {
			count = cashflow.Actual365
		}
		num, den := count.Years(p.Start, p.Maturity)
		gain, ok := p.Amount.Scale(int64(p.CounterRate-p.Rate)*num, max(int64(money.Whole)*den+int64(p.CounterRate)*num, 1))
		if !ok {
			s.tooLarge()
		}
		side := In
		if (gain < 0) == long {
			side = Out
		}
		s.open(p.Currency, side, s.tags|Interest)
		s.putOn(p.Start, max(gain, -gain))
		if s.view.statement == book.RateRisk {
			s.forwardLegs(Out, Notional)
		}
	})
}

func (s *Slotter) requireBothRates(counter string) bool {
	ok := s.require(book.FieldRate, "its contracted rate in per cent a year")
	return s.require(book.FieldCounterRate, counter+" in per cent a year") && ok
}

// putLegInterest slots the interest on one leg's notional, to maturity.
func (s *Slotter) putLegInterest(currency money.Currency, side Side, notional money.Amount, rate money.Rate) {
	s.assumeFrequency(&s.found)
	s.used = s.used.With(interestFields[cashflow.Bullet])
	terms := s.terms
	terms.Amount, terms.Rate = notional, max(rate, -rate)
	if rate < 0 {
		side = side.Opposite()
	}
	if s.flowsOf(&terms) {
		s.open(currency, side, s.tags|Interest)
		s.putInterest(&terms, s.flows, terms.Maturity)
	}
}

// putLeg slots a notional as a bullet that ends on a date.
func (s *Slotter) putLeg(side Side, tags Tags, end calendar.Date, notional money.Amount) {
	s.openLeg(side, tags, end)
	s.putOn(end, notional)
}

func (s *Slotter) openLeg(side Side, tags Tags, end calendar.Date) {
	s.open(s.p.Currency, side, s.tags|tags)
	s.leg.end, s.leg.minor = end, end != s.p.Maturity
}

func (s *Slotter) swapLegs(tags Tags) {
	p := s.p
	fixed, ok := s.swapSide()
	reset := s.reset()
	if reset < p.Start && p.Start > s.plan.asOf {
		reset = p.Start // its first fixing
		s.used.Add(book.FieldStart)
	}
	const remedy = "the next reset of its floating leg"
	switch {
	case reset == 0 && tags&Notional == 0:
		s.missing(&s.found, book.FieldRepricing, remedy)
	case reset == 0: // the prescribed statement does without it
		s.found.Warnf(p.At(book.FieldRepricing), missingCodes[book.FieldRepricing],
			"this %s position has no %s, so earnings at risk leave it out. Enter %s.", p.Head, book.FieldRepricing, remedy)
		if s.plan.needs.Duration {
			s.missing(&s.durationFound, book.FieldRepricing, remedy)
		}
	case ok:
		s.putLeg(fixed, tags, p.Maturity, p.Amount)
		s.openLeg(fixed.Opposite(), tags, min(reset, p.Maturity))
		if p.Has(book.FieldCounterRate) && s.timed {
			s.leg.rate, s.leg.hasRate = p.CounterRate, true
			s.used.Add(book.FieldCounterRate)
		}
		s.putOn(s.leg.end, p.Amount)
	}
}

// forwardLegs slots a contract on a future period. longEnd is the side of its maturity for the buyer.
func (s *Slotter) forwardLegs(longEnd Side, tags Tags) {
	long, ok := s.forwardSide()
	notional, positive, hasDelta := s.deltaEquivalent(s.p.Amount)
	if !ok || !hasDelta {
		return
	}
	if long != positive {
		longEnd = longEnd.Opposite()
	}
	s.putLeg(longEnd, tags, s.p.Maturity, notional)
	s.putLeg(longEnd.Opposite(), tags, s.p.Start, notional)
}

// deltaEquivalent scales an option's amount by the size of its delta, and gives the delta's sign.
// Other contracts pass through.
func (s *Slotter) deltaEquivalent(amount money.Amount) (scaled money.Amount, positive, ok bool) {
	p := s.p
	if p.Head != book.InterestRateOption && p.Head != book.CurrencyOption {
		return amount, true, true
	}
	if !s.require(book.FieldDelta, "its delta against the underlying's price, from -1 to 1") {
		return 0, false, false
	}
	scaled, _ = amount.Scale(int64(money.RateOf(math.Abs(p.Delta))), int64(money.Whole))
	return scaled, p.Delta >= 0, true
}

// swapSide gives the side of a swap's fixed leg.
func (s *Slotter) swapSide() (Side, bool) {
	ok := s.requireLive(book.FieldMaturity, s.p.Maturity, "the date on which it ends")
	ok = s.requireSide(book.ReceiveFixed, book.PayFixed, "receive_fixed or pay_fixed") && ok
	if s.p.Side == book.PayFixed {
		return Out, ok
	}
	return In, ok
}

func (s *Slotter) forwardSide() (long, ok bool) {
	ok = s.requireLive(book.FieldMaturity, s.p.Maturity, "the date on which its underlying period ends")
	ok = s.requireLive(book.FieldStart, s.p.Start, "the date on which it is settled, delivered or expires") && ok
	return s.p.Side == book.Long, s.requireSide(book.Long, book.Short, "long or short") && ok
}

// requireSide checks what every derivative needs: one of its two sides, and a notional that stays whole.
func (s *Slotter) requireSide(a, b book.Side, words string) bool {
	s.used = s.used.With(maturityFields)
	switch p := s.p; {
	case !s.require(book.FieldSide, words):
	case p.Side != a && p.Side != b:
		s.found.Errorf(p.At(book.FieldSide), "side.wrong", "this is not a side that a %s can have. Enter %s.", p.Head, words)
	case p.Repayment != cashflow.Bullet:
		s.found.Errorf(p.At(book.FieldRepayment), "repayment.derivative",
			"a derivative's notional is taken to stay the same. Enter an amortising %s as one row for each step, with no repayment.", p.Head)
	default:
		return true
	}
	return false
}

// requireLive checks a date that a running contract must still have ahead of it.
func (s *Slotter) requireLive(field book.Field, date calendar.Date, remedy string) bool {
	if s.require(field, remedy) && date <= s.plan.asOf {
		s.found.Errorf(s.p.At(field), "derivative.settled",
			"this %s's %s, %s, is not after the reporting date, so it has been settled. Correct the date or remove the row.", s.p.Head, field, date)
	}
	return date > s.plan.asOf
}
