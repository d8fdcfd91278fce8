package slot

import (
	"fmt"

	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/calendar"
	"github.com/rbialm/rbialm/internal/cashflow"
	"github.com/rbialm/rbialm/internal/money"
)

// ByMaturity puts principal on the dates when it is repaid.
func ByMaturity() Treatment {
	return dated("By its repayment dates", func(s *Slotter) { s.repay(0) })
}

// ByRepricing is ByMaturity with all principal that is left at the next reset falling on it.
func ByRepricing() Treatment {
	return dated("By its repayment dates, up to any `repricing_date`", func(s *Slotter) { s.repay(s.reset()) })
}

var lockInUnstated = summedWarning("withdrawable.missing", "the book does not say whether this deposit can be withdrawn early, so it is taken to run to maturity. "+
	"If it can, RBI wants it in the first rate bucket: say yes or no in a column named withdrawable, or give the end of its lock-in as option_date.")

// ByLockIn is ByRepricing for a fixed-rate deposit that can be withdrawn once its lock-in, the option date, has ended.
func ByLockIn() Treatment {
	return dated("Floating: by its reset. Fixed: by the earlier of maturity and the end of the lock-in (`option_date`); "+
		"past the lock-in, or `withdrawable` with none: in the first bucket",
		func(s *Slotter) {
			p, asOf := s.p, s.plan.asOf
			if reset := s.reset(); reset != 0 || (p.Maturity != 0 && p.Maturity <= asOf) {
				s.repay(reset)
				return
			}
			s.used.Add(book.FieldWithdrawable)
			if p.Has(book.FieldWithdrawable) && !p.Withdrawable {
				s.repay(0)
				return
			}
			s.used.Add(book.FieldOption)
			switch {
			case p.Option > asOf:
				s.repay(p.Option)
			case p.Option != 0 || p.Withdrawable:
				s.put(0, s.net, 0)
			default:
				s.count(lockInUnstated, book.FieldWithdrawable, "")
				s.repay(0)
			}
		})
}

// OnCall is ByMaturity for money at call, which is never later than the first bucket.
func OnCall() Treatment {
	return Treatment{Text: "In the first bucket", studied: []string{}, bind: func(v *view) func(*Slotter) {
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
		earliest: bucket,
		Text:     fmt.Sprintf("Overdue or due within %d years: in `%s`; later instalments: %d years after their dates", years, bucket, years),
		bind: func(v *view) func(*Slotter) {
			near, horizon := v.index(bucket), v.settings.AsOf.AddMonths(12*years)
			put := func(s *Slotter, due calendar.Date, amount money.Amount) {
				if due > horizon {
					s.putBy(due.AddMonths(12*years), amount)
				} else {
					s.put(near, amount, 0)
				}
			}
			return func(s *Slotter) {
				if !s.require(book.FieldMaturity, "the date of its last instalment, or a past date if all of it is overdue") {
					return
				}
				s.used = s.used.With(maturityFields)
				s.used.Add(book.FieldOverduePrincipal)
				parts := s.net.Divide(max(int64(s.p.Amount), 1))
				if s.p.Repayment != cashflow.Schedule {
					s.put(near, parts.Take(int64(s.p.Arrears.Principal)), 0)
				}
				switch {
				case s.p.Perpetual:
					s.put(len(v.ladder)-1, parts.Take(int64(s.terms.Amount)), 0)
				case !s.amortises():
					put(s, s.p.Maturity, parts.Take(int64(s.terms.Amount)))
				case s.expand():
					for _, flow := range s.flows {
						put(s, flow.Date, parts.Take(int64(flow.Principal)))
					}
				}
			}
		},
	}
}

// hasDate reports whether the position has a date that the statement in hand can slot it by.
func (s *Slotter) hasDate() bool {
	p := s.p
	return p.Maturity != 0 || p.Repayment == cashflow.Schedule || s.option() != 0 ||
		(s.tags&Floating != 0 && s.view.statement == book.RateRisk) || (!p.Head.OnBalanceSheet() && s.hasNotice())
}

func (s *Slotter) amortises() bool { return s.p.Repayment.Amortises() }

// repay slots principal by its dates, with whatever is left at cut, if that is given, falling on it.
func (s *Slotter) repay(cut calendar.Date) {
	cut = calendar.Earliest(cut, s.option())
	p := s.p
	s.used = s.used.With(maturityFields)
	end := calendar.Earliest(p.Maturity, cut)
	switch {
	case p.Repayment == cashflow.Schedule && len(p.Flows) > 0:
		end = calendar.Earliest(p.Flows[len(p.Flows)-1].Date, cut)
	case end == 0 && p.Perpetual && !s.amortises():
		s.put(len(s.view.ladder)-1, s.net, 0)
		return
	case end == 0 && !p.Head.OnBalanceSheet() && SideOf(p.Head) == Out && s.hasNotice():
		s.used = s.used.With(noticeFields)
		end = p.NoticeDate.AddDays(p.NoticeDays)
	case end == 0 || (s.amortises() && p.Maturity == 0):
		s.missing(&s.found, book.FieldMaturity, s.dateRemedy())
		return
	}
	s.leg.end = end
	switch {
	case !s.amortises():
		s.putOn(end, s.net)
	case !s.schedule(s.plan.Listen == nil && !s.profile && !s.plan.interest[s.view.statement]):
	case s.expanded == asLevel && !s.profile:
		s.leg.flows = true
		s.putLevelPrincipal(end)
	case s.expand():
		s.leg.flows = true
		s.putPrincipal(end)
	}
}

func (s *Slotter) dateRemedy() string {
	switch {
	case s.amortises():
		return "the date of its last instalment, or its remaining_tenure, or its start_date and tenure"
	case s.p.Head == book.PerpetualDebt:
		return "its next call as call_date, or Perpetual if it has none"
	case !s.p.Head.OnBalanceSheet() || s.rule.Kind == Balance:
		return "the date on which the cash is expected to move, or add Behaviour rows for the head"
	case s.view.statement == book.RateRisk && s.p.Head == book.CashCredit:
		return "its next renewal there, or its next reset as repricing_date"
	}
	return "the date on which it falls due"
}
