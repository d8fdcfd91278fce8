package slot

import (
	"slices"

	"github.com/shopspring/decimal"

	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/calendar"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/money"
)

// Exchange shows a currency contract as a leg in each currency: an inflow of the one bought and an outflow
// of the one sold.
func Exchange() Treatment {
	return plain("A leg in each currency at maturity, and at a swap's `start_date` if that is to come; an option's amounts × `delta`", func(s *Slotter) { s.exchange(false) })
}

// ExchangeWithInterest is Exchange for a currency swap whose statements also carry each leg's interest.
func ExchangeWithInterest() Treatment {
	return plain("A leg in each currency at maturity and at any later `start_date`, and each leg's interest on its dates, at `rate` and `counter_rate`",
		func(s *Slotter) { s.exchange(true) })
}

var unsettled = summedWarning("derivative.overdue", "this contract has matured, so its legs are slotted as overdue. Remove the row if it has been settled.")

func (s *Slotter) exchange(withInterest bool) {
	p := s.p
	ok := s.require(book.FieldMaturity, "the date on which the currencies are exchanged")
	ok = s.requireSide(book.Long, book.Short, "buy if its currency is received, or sell if it is paid") && ok
	ok = s.require(book.FieldCounterAmount, "the amount of the other currency, or 0 if that leg has a row of its own") && ok
	amount, positive, hasDelta := s.deltaEquivalent(p.Amount)
	counterAmount, _, _ := s.deltaEquivalent(p.CounterAmount)
	counter := p.CounterCurrency
	if counter == "" {
		counter = money.INR
	}
	if counter == p.Currency && p.CounterAmount != 0 {
		s.found.Errorf(p.At(book.FieldCounterCurrency), "counter_currency.same",
			"both legs of this %s are in %s. Enter the other leg's currency as counter_currency.", p.Head, counter)
		return
	}
	if !ok || !hasDelta || (withInterest && !s.requireBothRates("the other currency's rate")) {
		return
	}
	if counter != money.INR {
		s.needExchangeRate(counter, book.FieldCounterCurrency)
		if p.Currency != money.INR {
			s.tags |= CrossCurrency
		}
	}
	if p.Maturity <= s.plan.asOf {
		s.count(unsettled, book.FieldMaturity, "")
	}
	side := Out
	if (p.Side == book.Long) == positive {
		side = In
	}

	end, counterEnd := p.Maturity, p.Maturity
	if s.view.statement == book.RateRisk {
		end = max(calendar.Earliest(end, s.reset()), p.Start) // no leg resets before it begins
		counterEnd = max(calendar.Earliest(counterEnd, s.resetAt(p.CounterRepricing, book.FieldCounterRepricing)), p.Start)
	}
	s.used.Add(book.FieldCounterCurrency)
	s.putLeg(side, 0, end, amount)
	s.putCounterLeg(counter, side.Opposite(), counterEnd, counterAmount)
	if (p.Head == book.FXSwap || p.Head == book.CurrencySwap) && p.Start > s.plan.asOf {
		s.used.Add(book.FieldStart)
		s.putLeg(side.Opposite(), 0, p.Start, amount)
		s.putCounterLeg(counter, side, p.Start, s.firstExchange())
	}

	if withInterest {
		s.putLegInterest(p.Currency, side, amount, p.Rate)
		s.putLegInterest(counter, side.Opposite(), counterAmount, p.CounterRate)
	}
}

func (s *Slotter) putCounterLeg(counter money.Currency, side Side, end calendar.Date, amount money.Amount) {
	s.open(counter, side, s.tags)
	s.leg.legTerms = legTerms{end: end, minor: true}
	if s.timed && amount != 0 {
		s.leg.rate, s.leg.hasRate, s.leg.ownYield = s.counterRate(counter), true, true
	}
	s.putOn(end, amount)
}

// firstExchange is the other currency's amount at the start of a swap. A currency swap ends as it began, unless it has a spot rate.
func (s *Slotter) firstExchange() money.Amount {
	p := s.p
	if p.CounterAmount == 0 || (p.Head == book.CurrencySwap && !p.Has(book.FieldSpotRate)) ||
		!s.require(book.FieldSpotRate, "the rate of its first exchange, which is still to come") {
		return p.CounterAmount
	}
	amount := decimal.NewFromInt(int64(p.Amount)).Mul(decimal.NewFromFloat(p.SpotRate)).Round(0)
	if amount.GreaterThan(decimal.NewFromInt(int64(money.Max))) {
		s.tooLarge()
		return 0
	}
	return money.Amount(amount.IntPart())
}

// The range in which an implied rate is believed. Outside it, the spot rate has moved since the deal.
const leastImplied, mostImplied = -0.02, 0.25

// counterRate is the other leg's rate: as given, or implied by the forward premium through interest parity,
// 1 + implied × t = forward ÷ spot × (1 + rate × t).
func (s *Slotter) counterRate(counter money.Currency) money.Rate {
	p := s.p
	s.used.Add(book.FieldCounterRate)
	if p.Has(book.FieldCounterRate) || !p.Has(book.FieldRate) || p.Maturity <= s.plan.asOf {
		return p.CounterRate // without a rate, the first leg has been reported
	}
	spot, from := p.SpotRate, p.Start
	if spot == 0 || from == 0 {
		ours, ok1 := s.plan.Rupees(p.Currency)
		theirs, ok2 := s.plan.Rupees(counter)
		if !ok1 || !ok2 {
			return 0 // reported as a missing exchange rate
		}
		spot, from = ours.InexactFloat64()/theirs.InexactFloat64(), s.plan.asOf
	} else {
		s.used = s.used.With(book.Fields(book.FieldSpotRate, book.FieldStart))
	}
	years := float64(p.Maturity-from) / 365
	premium := float64(p.CounterAmount) / float64(p.Amount) / spot
	implied := (premium*(1+p.Rate.Fraction()*years) - 1) / years
	if p.Head == book.CurrencySwap || !(leastImplied <= implied && implied <= mostImplied) {
		s.missing(&s.durationFound, book.FieldCounterRate,
			"the other currency's rate in per cent a year, or the deal's spot_rate and start_date: today's spot rate implies no believable one")
		return 0
	}
	return money.RateOf(implied)
}

// needExchangeRate reports a currency that the FX table lacks, if a form converts it.
func (s *Slotter) needExchangeRate(currency money.Currency, field book.Field) {
	switch _, known := s.plan.book.FX[currency]; {
	case known:
	case s.plan.needs.Conversion:
		s.noExchangeRate(&s.found, currency, field)
	case s.plan.needs.Duration:
		s.noExchangeRate(&s.durationFound, currency, field)
	}
}

func (s *Slotter) noExchangeRate(found *finding.List, currency money.Currency, field book.Field) {
	found.Errorf(s.p.At(field), "fx.missing", "there is no exchange rate for %s. Add a row to the FX table with the rupees for one %s.", currency, currency)
}

// restateInRupees replaces the position in hand with a rupee copy, at today's exchange rate.
func (s *Slotter) restateInRupees() bool {
	rate, known := s.plan.Rupees(s.p.Currency)
	if !known {
		s.noExchangeRate(&s.found, s.p.Currency, book.FieldCurrency)
		return false
	}
	ok := true
	convert := func(a *money.Amount) {
		rupees := decimal.NewFromInt(int64(*a)).Mul(rate).Round(0)
		if ok = ok && rupees.Abs().LessThanOrEqual(decimal.NewFromInt(int64(money.Max))); ok {
			*a = money.Amount(rupees.IntPart())
		}
	}
	q := &s.inRupees
	*q = *s.p
	q.Currency, q.Flows = money.INR, slices.Clone(q.Flows)
	for _, a := range []*money.Amount{&q.Amount, &q.Provision, &q.Instalment, &q.Core, &q.FaceValue, &q.Balloon, &q.Original, &q.Arrears.Principal} {
		convert(a)
	}
	parts := q.Amount.Divide(max(int64(s.p.Amount), 1))
	for i := range q.Flows {
		q.Flows[i].Principal = parts.Take(int64(q.Flows[i].Principal))
		convert(&q.Flows[i].Interest)
	}
	if !ok {
		s.tooLarge()
		return false
	}
	s.p = q
	return true
}

// Rupees gives the rupees for one unit of a currency, and whether the book has that rate.
func (plan *Plan) Rupees(currency money.Currency) (decimal.Decimal, bool) {
	if currency == money.INR {
		return decimal.NewFromInt(1), true
	}
	rate, known := plan.book.FX[currency]
	return rate.Rupees, known
}
