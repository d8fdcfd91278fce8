package cashflow

import (
	"cmp"

	"github.com/rbialm/rbialm/internal/calendar"
	"github.com/rbialm/rbialm/internal/money"
)

// Irregular reports whether the contract is more than like periods that step back from maturity: it has a cycle of
// its own, deferred principal, a balloon, a flat rate, or an instalment that leaves interest unpaid.
func (t *Terms) Irregular(asOf calendar.Date) bool {
	switch {
	case t.Repayment == Schedule || t.Repayment == Zero || t.Repayment.PaysAtEnd():
		return false
	case t.OnOriginal() || t.Balloon != 0 || t.AmortisedTo != 0 || t.Roll != NoRoll || t.Moratorium > asOf || t.BelowInterest():
		return true
	case t.interestApart():
		return true
	case t.Anchor == 0 && t.FirstInstalment == 0:
		return false
	}
	c, from := t.cycle(), max(asOf, t.Start)
	return c.date(0) != t.Maturity || (t.Start > asOf && t.FirstInstalment == t.Start) || t.FirstInstalment > c.date(c.after(from)-1) ||
		(t.DayCount != NoDayCount && t.Instalment == 0 && t.Repayment == Annuity)
}

// irregular lists the payments of an Irregular contract.
func (t *Terms) irregular(asOf calendar.Date, buffer []Flow) ([]Flow, error) {
	a, flows, err := t.dates(asOf, buffer)
	if err != nil {
		return nil, err
	}
	balance := t.Amount
	if t.Deferred != Paid && t.Moratorium > asOf {
		if balance, flows, err = a.capitalise(flows); err != nil {
			return nil, err
		}
	}
	first := t.firstRepayment(flows)
	for i := range first {
		flows[i].Interest = a.to(flows[i].Date, t.interestBase(balance))
	}
	paid, err := a.repay(flows[first:], balance, asOf)
	if err != nil || a.overflow {
		return nil, cmp.Or(err, ErrTooLarge)
	}
	if flows = flows[:first+paid]; t.interestApart() && balance == t.Amount {
		return t.withOwnInterestDates(asOf, flows)
	}
	if balance != t.Amount {
		// What was capitalised is not in the book's amount. So that statements tie, it is shown as interest, pro rata.
		parts := t.Amount.Divide(max(int64(balance), 1))
		for i := range flows {
			own := parts.Take(int64(flows[i].Principal))
			flows[i].Principal, flows[i].Interest = own, flows[i].Interest+flows[i].Principal-own
		}
	}
	return flows, nil
}

// dates lists the payment dates after asOf, and starts the accrual for the first of them.
func (t *Terms) dates(asOf calendar.Date, buffer []Flow) (accrual, []Flow, error) {
	c, from := t.cycle(), max(asOf, t.Start)
	if t.Start > asOf && t.FirstInstalment == t.Start {
		from-- // an instalment in advance
	}
	back := c.after(from)
	if back-c.after(t.Maturity) > MaxPayments(t.Frequency) {
		return accrual{}, nil, ErrTooManyPayments
	}
	for t.Roll.Apply(c.date(back)) > from {
		back++
	}
	for t.Roll.Apply(c.date(back-1)) <= from {
		back--
	}
	a := accrual{Terms: t, cycle: c, from: max(t.Roll.Apply(c.date(back)), t.Start)}
	flows, next := buffer[:0], calendar.Date(0)
	for back--; ; back-- {
		if next = t.Roll.Apply(c.date(back)); next >= t.Maturity {
			break
		}
		if len(flows) == 0 || flows[len(flows)-1].Date != next { // daily payments roll onto one another
			flows = append(flows, Flow{Date: next})
		}
	}
	if t.LongLast && next != t.Maturity && len(flows) > 0 {
		flows = flows[:len(flows)-1]
	}
	return a, append(flows, Flow{Date: t.Maturity}), nil
}

// firstRepayment finds the first payment that may have principal. The last always may.
func (t *Terms) firstRepayment(flows []Flow) int {
	first, earliest := 0, max(t.Roll.Apply(t.FirstInstalment), t.Roll.Apply(t.Moratorium)+1)
	for first < len(flows)-1 && (flows[first].Date < earliest || t.Repayment == Bullet) {
		first++
	}
	return first
}

// interestBase is what a period's interest is charged on.
func (t *Terms) interestBase(balance money.Amount) money.Amount {
	if t.OnOriginal() {
		return cmp.Or(t.Original, t.Amount)
	}
	return balance
}

// accrual works out interest from one payment to the next.
type accrual struct {
	*Terms
	cycle    cycle
	from     calendar.Date
	overflow bool
}

// years gives the time since the last payment as a ratio. With no day count, a whole period is 1 ÷ frequency
// and a broken one is its share by days.
func (a *accrual) years(date calendar.Date) (num, den int64) {
	if a.DayCount != NoDayCount {
		return a.DayCount.Years(a.from, date)
	}
	back := a.cycle.after(a.from)
	whole, span := back-a.cycle.after(date), int64(a.cycle.date(back-1)-a.cycle.date(back))
	if a.cycle.date(back) == a.from && a.cycle.date(back-whole) == date {
		return int64(whole), int64(a.Frequency)
	}
	if a.Roll == NoRoll && whole > 1 { // the broken periods at either end, and the whole ones between
		last := int64(a.cycle.date(back-whole-1) - a.cycle.date(back-whole))
		head, tail := int64(a.cycle.date(back-1)-a.from), int64(date-a.cycle.date(back-whole))
		return head*last + tail*span + int64(whole-1)*span*last, span * last * int64(a.Frequency)
	}
	if a.Roll != NoRoll {
		return int64(date - a.from), Daily
	}
	return int64(date - a.from), span * int64(a.Frequency)
}

// to gives what a balance earns up to a date, and moves on to it.
func (a *accrual) to(date calendar.Date, balance money.Amount) money.Amount {
	num, den := a.years(date)
	interest, ok := balance.Scale(int64(a.Rate)*num, int64(money.Whole)*den)
	a.from, a.overflow = date, a.overflow || !ok
	return interest
}

// capitalise adds the moratorium's interest to the balance, and drops the payments that fall in it.
func (a *accrual) capitalise(flows []Flow) (money.Amount, []Flow, error) {
	balance, end, n := a.Amount, min(a.Roll.Apply(a.Moratorium), a.Maturity), 0
	if a.Deferred == AddedAtEnd && a.Start != 0 && a.Start < a.from { // none of it has been paid, or added to the amount
		a.from = a.Start
	}
	for ; flows[n].Date < end && balance <= money.Max; n++ {
		if a.Deferred == Capitalised {
			balance += a.to(flows[n].Date, balance)
		}
	}
	if end > a.from && balance <= money.Max {
		balance += a.to(end, balance)
	}
	if balance > money.Max {
		return 0, nil, ErrTooLarge
	}
	if flows[n].Date == end && n < len(flows)-1 {
		n++
	}
	return balance, flows[:copy(flows, flows[n:])], nil
}

// repay fills in the instalments, and says how many it takes to clear the balance.
func (a *accrual) repay(flows []Flow, balance money.Amount, asOf calendar.Date) (int, error) {
	due, err := a.due(flows, balance, asOf)
	if err != nil {
		return 0, err
	}
	var unpaid money.Amount // interest that the instalments did not cover
	for i := 0; ; i++ {
		flow := &flows[i]
		flow.Principal, flow.Interest = due, a.to(flow.Date, a.interestBase(balance))
		switch {
		case a.Repayment == Flat && a.Instalment > due+due/1000: // otherwise the instalment is principal alone
			flow.Interest = a.Instalment - due
		case a.Repayment == Annuity && flow.Interest > due:
			unpaid, flow.Principal, flow.Interest = unpaid+flow.Interest-due, 0, due
		case a.Repayment == Annuity:
			flow.Principal = due - flow.Interest
		}
		if unpaid > money.Max {
			return 0, ErrTooLarge
		}
		if flow.Principal >= balance || i == len(flows)-1 {
			flow.Principal, flow.Interest = balance, flow.Interest+unpaid
			return i + 1, nil
		}
		balance -= flow.Principal
	}
}

// due is each instalment: with its interest for an annuity, and otherwise besides it.
func (a *accrual) due(flows []Flow, balance money.Amount, asOf calendar.Date) (money.Amount, error) {
	if a.AmortisedTo > a.Maturity {
		longer := *a.Terms
		longer.Anchor, longer.Maturity = a.cycle.date(0), a.AmortisedTo
		_, all, err := longer.dates(asOf, nil)
		if err != nil {
			return 0, err
		}
		flows = all[longer.firstRepayment(all):]
	}
	switch {
	case a.Repayment != Annuity:
		return a.principalPart(balance, len(flows)), nil
	case a.Instalment != 0 || a.DayCount == NoDayCount:
		return a.instalment(balance, len(flows))
	}
	// By a day count the periods differ, so the level payment is found from each one's own discount.
	discount, sum, from := 1.0, 0.0, a.from
	for _, flow := range flows {
		num, den := a.DayCount.Years(from, flow.Date)
		discount /= 1 + a.Rate.Fraction()*float64(num)/float64(den)
		sum, from = sum+discount, flow.Date
	}
	return rounded((float64(balance) - float64(a.Balloon)*discount) / sum)
}
