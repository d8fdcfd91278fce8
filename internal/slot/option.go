package slot

import (
	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/calendar"
)

// What ends or reprices a contract before its maturity.

var (
	fixedButResets = summedWarning("terms.disagree", "the rate_type is fixed, but there is a repricing_date before maturity, which is used. Clear one of them.")
	bareOption     = summedWarning("option_date.unclear", "this asset is taken to end on its option_date, which is right only if the option is your put. "+
		"Give it as put_date, or as call_date if it is the issuer's.")
	putPassed   = summedWarning("put_date.past", "this asset's put_date has passed, so it runs to maturity. Enter the next date, if there is one.")
	issuersCall = summedNote("call_date.ignored", "the call_date is the issuer's choice, so this asset runs to its maturity.")
)

// reset is the next repricing date, or zero. One that has passed is taken to be due at once.
func (s *Slotter) reset() calendar.Date {
	p := s.p
	s.used = s.used.With(resetFields)
	if p.Has(book.FieldRateType) && (p.Maturity == 0 || p.Maturity > s.plan.asOf) {
		switch {
		case p.Floating && p.Repricing == 0:
			s.missing(&s.found, book.FieldRepricing, "the next reset of its floating rate; Mapping can give one for a product")
		case !p.Floating && p.Repricing != 0 && p.Repricing < p.Maturity && !p.Head.Derivative():
			s.count(fixedButResets, book.FieldRepricing, "")
		}
	}
	return s.resetAt(p.Repricing, book.FieldRepricing)
}

func (s *Slotter) resetAt(date calendar.Date, field book.Field) calendar.Date {
	asOf := s.plan.asOf
	if s.used.Add(field); date == 0 || date > asOf {
		return date
	}
	if date < asOf && s.p.Maturity > asOf {
		s.found.Warnf(s.p.At(field), "repricing_date.past",
			"the repricing date, %s, has passed, so the rate is taken to reset on the next day. Enter the next reset, not the last.", date)
	}
	return asOf.AddDays(1)
}

// option is the date on which a call or put ends the contract, or zero. What we owe ends at the first of them,
// and what we hold only at our own put.
func (s *Slotter) option() (end calendar.Date) {
	if s.tags&Optioned == 0 {
		return 0
	}
	p, held := s.p, SideOf(s.p.Head) == In
	if s.rule.Kind != Deposit && (!held || s.plan.assetPuts) {
		if end = s.exercise(p.Option, book.FieldOption); end != 0 && held && !s.plan.assetCalls {
			s.count(bareOption, book.FieldOption, "")
		}
	}
	switch {
	case held && !s.plan.assetPuts:
	case held && p.Put != 0 && p.Put <= s.plan.asOf:
		s.used.Add(book.FieldPut)
		s.count(putPassed, book.FieldPut, "")
	default:
		end = calendar.Earliest(end, s.exercise(p.Put, book.FieldPut))
	}
	if !held || s.plan.assetCalls {
		return calendar.Earliest(end, s.exercise(p.Call, book.FieldCall))
	}
	if s.used.Add(book.FieldCall); p.Call != 0 {
		s.count(issuersCall, book.FieldCall, "")
	}
	return end
}

// exercise gives an option's date if it comes before maturity.
func (s *Slotter) exercise(date calendar.Date, field book.Field) calendar.Date {
	p := s.p
	switch s.used.Add(field); {
	case date == 0 || (p.Maturity != 0 && p.Maturity <= date):
		return 0
	case date <= s.plan.asOf && (p.Maturity == 0 || p.Maturity > s.plan.asOf):
		s.found.Errorf(p.At(field), field.String()+".past",
			"the option date, %s, has passed. Enter the next date on which the option can be exercised, or clear it if there is none.", date)
	}
	return date
}
