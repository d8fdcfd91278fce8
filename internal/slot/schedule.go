package slot

import (
	"errors"

	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/cashflow"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/money"
)

// expand lists the position's payments in s.flows, once, and reports whether that worked.
func (s *Slotter) expand() bool {
	if s.expanded == asLevel {
		if s.expanded = failed; s.flowsOf(&s.terms) {
			s.expanded = asFlows
		}
	}
	return s.schedule(false)
}

// schedule is expand, but may work the payments out in s.level instead, if their sums will do.
func (s *Slotter) schedule(sumsWillDo bool) bool {
	if s.expanded != untried {
		return s.expanded != failed
	}
	s.expanded = failed
	p, live := s.p, s.terms.Maturity > s.plan.asOf
	needsRate := p.Repayment == cashflow.Annuity && live
	if s.terms.Amount == 0 || (needsRate && !s.require(book.FieldRate, "its interest rate in per cent a year, which sets each instalment's principal")) {
		return false
	}
	if live && p.Repayment != cashflow.Schedule && s.terms.Repayment != cashflow.Simple {
		s.assumeFrequency(&s.found)
	}
	switch {
	case sumsWillDo && s.level.Set(&s.terms, s.plan.asOf):
		s.expanded = asLevel
	case s.flowsOf(&s.terms):
		s.expanded = asFlows
	default:
		return false
	}
	s.used = s.used.With(principalFields[s.terms.Repayment])
	if p.Start > s.plan.asOf {
		s.used.Add(book.FieldStart)
	}
	if p.Deferred != cashflow.Paid && p.Moratorium != 0 && !s.terms.Repayment.PaysAtEnd() {
		s.used = s.used.With(deferralFields)
	}
	if p.Instalment != 0 && live {
		s.checkInstalment()
	}
	return true
}

// principalFields are those that set each kind of repayment's principal, and interestFields those that its interest needs besides.
var principalFields, interestFields = func() (principal, interest [cashflow.Recurring + 1]book.FieldSet) {
	accrual := periodFields.With(book.Fields(book.FieldStart))
	parts := cycleFields.With(book.Fields(book.FieldRepayment, book.FieldFrequency, book.FieldInstalment, book.FieldBalloon, book.FieldAmortisedTo,
		book.FieldOriginal, book.FieldMoratorium, book.FieldMoratoriumPeriod))
	method := book.Fields(book.FieldInterestMethod)
	principal[cashflow.Annuity] = parts.With(accrual).With(method)
	principal[cashflow.EqualPrincipal], interest[cashflow.EqualPrincipal] = parts, accrual.With(method).With(interestDateFields)
	principal[cashflow.Flat], interest[cashflow.Flat] = parts.With(method), accrual
	principal[cashflow.Schedule] = book.Fields(book.FieldRepayment)
	interest[cashflow.Bullet] = accrual.With(anchorFields)
	interest[cashflow.Cumulative], interest[cashflow.Recurring] = accrual, accrual
	interest[cashflow.Simple] = accrual.Without(book.Fields(book.FieldFrequency))
	return principal, interest
}()

var (
	belowInterest = summedWarning("instalment.below_interest", "the instalment does not cover the interest, so no principal is taken to come before maturity. "+
		"Check the instalment, its frequency and the rate.")
	instalmentMisfit = summedWarning("terms.disagree", "the instalment, amount, rate, frequency and dates do not fit one another. %s")

	misfitCauses = [...]string{
		cashflow.OriginalAmount:    "They would if the amount were the sum first lent: give what is outstanding.",
		cashflow.FlatRate:          "They would if the rate were flat: give flat as the interest_method.",
		cashflow.PrincipalAlone:    "They would if the instalment were principal alone: give equal_principal as the repayment.",
		cashflow.WithInterest:      "They would if the instalment included interest: give annuity as the repayment.",
		cashflow.OtherFrequency:    "They would at another frequency: check it.",
		cashflow.MonthlyRate:       "They would if the rate were for a month: give it for a year.",
		cashflow.OtherUnit:         "The instalment and the amount look to be in different units.",
		cashflow.NextDueAsMaturity: "The whole balance falls on the next payment: if that date is only the next instalment's, give it as next_instalment_date.",
		cashflow.EndsWithLumpSum:   "Much of the balance is left for maturity: look for a moratorium, a balloon, arrears or a longer term, or an amount that is the sum first lent.",
		cashflow.EndsEarly:         "The balance is cleared well before maturity: look for a prepayment, a moratorium or a flat rate.",
	}
)

// checkInstalment warns of terms that do not agree. The instalment is used as it stands.
func (s *Slotter) checkInstalment() {
	if s.terms.Repayment == cashflow.Schedule || !s.amortises() {
		return
	}
	misfit := s.terms.Fit(s.plan.asOf)
	if s.terms.BelowInterest() && len(s.flows) > 1 {
		s.count(belowInterest, book.FieldInstalment, "")
		if misfit == cashflow.EndsWithLumpSum {
			return
		}
	}
	if misfit != cashflow.Fits {
		s.count(instalmentMisfit, book.FieldInstalment, misfitCauses[misfit])
	}
}

// assumeFrequency fills in a missing frequency with the usual one for the kind of repayment, and says so.
func (s *Slotter) assumeFrequency(found *finding.List) {
	if s.terms.Frequency == 0 {
		s.terms.Frequency = s.p.Repayment.UsualFrequency()
		found.Count(frequencyAssumed, frequencyWords[s.terms.Frequency], s.p.At(book.FieldFrequency), s.p.Currency, s.p.Amount)
	}
}

var (
	frequencyAssumed = summedWarning("frequency.assumed", "this position has no frequency, so %s payments are assumed. Enter its frequency if that is wrong.")
	frequencyWords   = map[int]string{2: "half-yearly", 4: "quarterly", cashflow.Monthly: "monthly"}
)

func (s *Slotter) flowsOf(terms *cashflow.Terms) bool {
	flows, err := terms.Expand(s.plan.asOf, s.flows)
	switch p := s.p; {
	case err == nil:
		s.flows = flows
	case errors.Is(err, cashflow.ErrTooManyPayments):
		s.found.Errorf(p.At(book.FieldMaturity), "schedule.too_long",
			"a maturity of %s makes more than %d payments. Correct the date or the frequency.", terms.Maturity, cashflow.MaxPayments(terms.Frequency))
	default:
		s.tooLarge()
	}
	return err == nil
}

func (s *Slotter) tooLarge() {
	s.found.Errorf(s.p.At(book.FieldAmount), "amount.too_large",
		"an amount worked out from this position passes %s, the largest that can be held. Check the amount, its unit and the rate.", money.Max)
}
