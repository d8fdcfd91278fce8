package slot

import (
	"errors"
	"fmt"

	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/calendar"
	"github.com/rbialm/rbialm/internal/cashflow"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/money"
)

// ByMaturity puts principal on the dates when it is repaid.
func ByMaturity() Treatment {
	return plain("By its repayment dates", func(s *Slotter) { s.repay(0) })
}

// ByRepricing is ByMaturity with all principal that is left at the next reset falling on it.
func ByRepricing() Treatment {
	return plain("By its repayment dates, up to any `repricing_date`", func(s *Slotter) { s.repay(s.reset()) })
}

// ByLockIn is ByRepricing for a deposit that can be withdrawn once its lock-in, the option date, has ended.
func ByLockIn() Treatment {
	return plain("By the earliest of maturity, `repricing_date` and the end of the lock-in (`option_date`); past the lock-in: in the first bucket",
		func(s *Slotter) {
			if s.p.Option != 0 && s.p.Option <= s.plan.asOf {
				s.put(0, s.net, 0)
				return
			}
			s.repay(calendar.Earliest(s.reset(), s.p.Option))
		})
}

// OnCall is ByMaturity for money at call, which is never later than the first bucket.
func OnCall() Treatment {
	return Treatment{Text: "In the first bucket", bind: func(v *view) func(*Slotter) {
		return func(s *Slotter) {
			if due := s.p.Maturity; due > s.plan.asOf && due <= v.edges[0] {
				s.repay(0) // on its own date, for its own duration
			} else {
				s.put(0, s.net, 0)
			}
		}
	}}
}

// Deferred is for a non-performing asset: principal that is overdue or due within the years goes in the
// bucket, and later principal moves that many years on.
func Deferred(years int, bucket string) Treatment {
	return Treatment{
		Text: fmt.Sprintf("Overdue or due within %d years: in `%s`; later instalments: %d years after their dates", years, bucket, years),
		bind: func(v *view) func(*Slotter) {
			near, horizon := v.index(bucket), v.settings.AsOf.AddMonths(12*years)
			bucketOf := func(due calendar.Date) int {
				if due > horizon {
					return v.edges.Find(due.AddMonths(12 * years))
				}
				return near
			}
			return func(s *Slotter) {
				if !s.require(book.FieldMaturity, "the date of its last instalment, or a past date if all of it is overdue") {
					return
				}
				if !s.amortises() {
					s.put(bucketOf(s.p.Maturity), s.net, 0)
				} else if s.expand() {
					parts := s.net.Divide(int64(s.p.Amount))
					for _, flow := range s.flows {
						s.put(bucketOf(flow.Date), parts.Take(int64(flow.Principal)), 0)
					}
				}
			}
		},
	}
}

// hasDate reports whether the position has a date that the statement in hand can slot it by.
func (s *Slotter) hasDate() bool {
	p := s.p
	return p.Maturity != 0 || p.Repayment == cashflow.Schedule || (p.Option != 0 && s.rule.Kind != Deposit) ||
		(p.Repricing != 0 && s.view.statement == book.RateRisk)
}

// reset is the next repricing date, or zero. One that has passed is taken to be due at once.
func (s *Slotter) reset() calendar.Date { return s.resetAt(s.p.Repricing, book.FieldRepricing) }

func (s *Slotter) resetAt(date calendar.Date, field book.Field) calendar.Date {
	asOf := s.plan.asOf
	if date == 0 || date > asOf {
		return date
	}
	if date < asOf && s.p.Maturity > asOf {
		s.found.Warnf(s.p.At(field), "repricing_date.past",
			"the repricing date, %s, has passed, so the rate is taken to reset on the next day. Enter the next reset, not the last.", date)
	}
	return asOf.AddDays(1)
}

// option is the date on which a call or put ends the contract, or zero.
func (s *Slotter) option() calendar.Date {
	p := s.p
	switch {
	case p.Option == 0 || s.rule.Kind == Deposit || (p.Maturity != 0 && p.Maturity <= p.Option):
		return 0
	case p.Option <= s.plan.asOf && (p.Maturity == 0 || p.Maturity > s.plan.asOf):
		s.found.Errorf(p.At(book.FieldOption), "option_date.past",
			"the option date, %s, has passed. Enter the next date on which the option can be exercised, or clear it if there is none.", p.Option)
	}
	return p.Option
}

func (s *Slotter) amortises() bool {
	r := s.p.Repayment
	return r == cashflow.Annuity || r == cashflow.EqualPrincipal || r == cashflow.Schedule
}

// repay slots principal by its dates, with whatever is left at cut, if that is given, falling on it.
func (s *Slotter) repay(cut calendar.Date) {
	cut = calendar.Earliest(cut, s.option())
	end := calendar.Earliest(s.p.Maturity, cut)
	if s.p.Repayment == cashflow.Schedule && len(s.p.Flows) > 0 {
		end = calendar.Earliest(s.p.Flows[len(s.p.Flows)-1].Date, cut)
	} else if end == 0 || (s.amortises() && s.p.Maturity == 0) {
		s.missing(&s.found, book.FieldMaturity, s.dateRemedy())
		return
	}
	s.leg.end = end
	switch {
	case !s.amortises():
		s.putOn(end, s.net)
	case s.expand():
		s.leg.flows = true
		s.putPrincipal(end)
	}
}

func (s *Slotter) dateRemedy() string {
	switch {
	case s.amortises():
		return "the date of its last instalment"
	case s.p.Head == book.PerpetualDebt:
		return "its next call as option_date"
	case !s.p.Head.OnBalanceSheet() || s.rule.Kind == Balance:
		return "the date on which the cash is expected to move, or add Behaviour rows for the head"
	case s.view.statement == book.RateRisk && s.p.Head == book.CashCredit:
		return "its next renewal there, or its next reset as repricing_date"
	}
	return "the date on which it falls due"
}

// putPrincipal slots the flows' principal up to end, net of any provision pro rata.
// Instalments in one bucket go in together, unless someone needs their dates.
func (s *Slotter) putPrincipal(end calendar.Date) {
	flows, edges := s.flows, s.view.edges
	together := !s.profile && s.plan.Listen == nil
	parts, left, bucket := s.net.Divide(int64(s.p.Amount)), s.net, 0
	for i := 0; i < len(flows) && flows[i].Date < end; {
		date, principal := flows[i].Date, flows[i].Principal
		for i++; date > edges[bucket]; {
			bucket++
		}
		if together && date > s.plan.asOf {
			for last := min(edges[bucket], end-1); i < len(flows) && flows[i].Date <= last; i++ {
				principal += flows[i].Principal
			}
		}
		if s.net != s.p.Amount {
			principal = parts.Take(int64(principal))
		}
		if left -= principal; date > s.plan.asOf {
			s.put(bucket, principal, date)
		} else {
			s.putOn(date, principal)
		}
	}
	s.putOn(end, left)
}

// expand lists the position's payments in s.flows, once, and reports whether that worked.
func (s *Slotter) expand() bool {
	if s.expanded == untried {
		s.expanded = failed
		p := s.p
		needsRate := p.Repayment == cashflow.Annuity && p.Maturity > s.plan.asOf
		if p.Amount == 0 || (needsRate && !s.require(book.FieldRate, "its interest rate in per cent a year, which sets each instalment's principal")) {
			return false
		}
		if p.Repayment != cashflow.Schedule && s.terms.Maturity > s.plan.asOf {
			s.assumeFrequency(&s.found)
		}
		if s.flowsOf(&s.terms) {
			s.expanded = succeeded
		}
	}
	return s.expanded == succeeded
}

// assumeFrequency fills in a missing frequency with the usual one for the kind of repayment, and says so.
func (s *Slotter) assumeFrequency(found *finding.List) {
	if s.terms.Frequency != 0 {
		return
	}
	s.terms.Frequency = 2
	switch s.p.Repayment {
	case cashflow.Annuity, cashflow.EqualPrincipal:
		s.terms.Frequency = 12
	case cashflow.Cumulative:
		s.terms.Frequency = 4
	}
	found.Warnf(s.p.At(book.FieldFrequency), "frequency.assumed",
		"this %s position has no frequency, so %d payments a year are assumed. Enter its frequency if that is wrong.", s.p.Head, s.terms.Frequency)
}

func (s *Slotter) flowsOf(terms *cashflow.Terms) bool {
	flows, err := terms.Expand(s.plan.asOf, s.flows)
	switch p := s.p; {
	case err == nil:
		s.flows = flows
	case errors.Is(err, cashflow.ErrTooManyPayments):
		s.found.Errorf(p.At(book.FieldMaturity), "schedule.too_long",
			"a maturity of %s makes more than %d payments. Correct the date or the frequency.", terms.Maturity, cashflow.MaxPayments)
	case errors.Is(err, cashflow.ErrInstalmentTooSmall):
		s.found.Errorf(p.At(book.FieldInstalment), "instalment.too_small",
			"an instalment of %s does not cover a period's interest on %s at %s%%. Correct it, or clear it to have it worked out.",
			p.Instalment, p.Amount, p.Rate)
	default:
		s.tooLarge()
	}
	return err == nil
}

func (s *Slotter) tooLarge() {
	s.found.Errorf(s.p.At(book.FieldAmount), "amount.too_large",
		"an amount worked out from this position passes %s, the largest that can be held. Check the amount, its unit and the rate.", money.Max)
}
