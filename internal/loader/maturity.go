package loader

import (
	"cmp"
	"math"

	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/calendar"
	"github.com/rbialm/rbialm/internal/cashflow"
	"github.com/rbialm/rbialm/internal/finding"
)

// maturityOf works out a missing maturity date from the best of what the row has, or gives zero.
func (r *rowReader) maturityOf(p *book.Position, asOf calendar.Date) calendar.Date {
	for _, f := range termFields {
		period := periodOf(p, f)
		if end := endBy(p, f, period, asOf); end != 0 {
			if !r.hasUnit(p, f, period) {
				return 0
			}
			r.noteSpareTerms(p, f)
			if later := afterMoratorium(p, f, period); fitsBetter(p, asOf, later, end) {
				return later
			}
			return end
		}
	}
	if p.AmortisedTo != 0 {
		return p.AmortisedTo
	}
	return r.endByInstalment(p, asOf)
}

// termFields give a maturity, the most up to date first.
var termFields = [...]book.Field{book.FieldInstalmentsLeft, book.FieldRemainingTenure, book.FieldInstalments, book.FieldTenure}

func periodOf(p *book.Position, f book.Field) book.Period {
	switch f {
	case book.FieldTenure:
		return p.Tenure
	case book.FieldRemainingTenure:
		return p.RemainingTenure
	}
	return book.Period{}
}

// endBy gives the maturity that one of the termFields leads to, or zero if the row lacks it or what it is counted from.
func endBy(p *book.Position, f book.Field, period book.Period, asOf calendar.Date) calendar.Date {
	frequency, first, amortises := frequencyOf(p), p.StatedFirstInstalment, p.Repayment.Amortises()
	count := paymentsIn(period, frequency)
	switch {
	case !p.Has(f) || period.Months > 12*100:
	case f == book.FieldInstalments || f == book.FieldInstalmentsLeft:
		return endByCount(p, f, asOf)
	case f == book.FieldRemainingTenure && count > 0 && amortises && p.Anchor != 0 && p.Moratorium <= asOf && first <= soonAfter(asOf, frequency):
		return lastOf(count, nextInstalment(p, asOf), p.Anchor, frequency)
	case f == book.FieldRemainingTenure:
		return period.After(asOf)
	case first != 0 && count > 0 && amortises && (p.Start == 0 || (first <= soonAfter(p.Start, frequency) && !p.Given.HasAny(moratoriumFields))):
		return lastOf(count, first, first, frequency)
	case p.Start != 0:
		return period.After(p.Start)
	case first != 0 && p.Repayment == cashflow.Recurring:
		return period.After(first)
	}
	return 0
}

var moratoriumFields = book.Fields(book.FieldMoratorium, book.FieldMoratoriumPeriod)

// soonAfter is the latest date for a first instalment that is no moratorium: a period, and a broken one of up to a month.
func soonAfter(start calendar.Date, frequency int) calendar.Date {
	return cashflow.Step(start, frequency, 1).AddMonths(1)
}

// endByCount gives the maturity that a count of instalments leads to. A recurring deposit matures a period after its last.
func endByCount(p *book.Position, f book.Field, asOf calendar.Date) calendar.Date {
	frequency, first, after := frequencyOf(p), p.StatedFirstInstalment, 0
	if p.Repayment == cashflow.Recurring {
		frequency, first, after = cmp.Or(p.Frequency, cashflow.Monthly), cmp.Or(first, p.Start), 1
	}
	switch {
	case p.Frequency == 0 && !p.Repayment.Amortises() && after == 0: // one payment, at no stated interval
	case f == book.FieldInstalmentsLeft:
		return lastOf(p.InstalmentsLeft+after, nextInstalment(p, asOf), p.Anchor, frequency)
	case first != 0:
		return lastOf(p.Instalments+after, first, first, frequency)
	case p.Start != 0:
		from := max(p.Start, p.Moratorium)
		return lastOf(p.Instalments, cashflow.Step(from, frequency, 1), from, frequency)
	}
	return 0
}

// afterMoratorium is the maturity if the tenure does not include the moratorium, as some lenders count it. It is zero if there is none.
func afterMoratorium(p *book.Position, f book.Field, period book.Period) calendar.Date {
	from := p.Moratorium
	if first := p.StatedFirstInstalment; from == 0 && first != 0 && p.Repayment.Amortises() {
		from = cashflow.Step(first, frequencyOf(p), -1)
	}
	if f != book.FieldTenure || from <= p.Start || period.Months > 12*100 {
		return 0
	}
	return period.After(from)
}

// fitsBetter reports whether the stated instalment fits one maturity and not another.
func fitsBetter(p *book.Position, asOf, maturity, than calendar.Date) bool {
	terms := p.Terms
	terms.Frequency, terms.Amount = frequencyOf(p), p.Amount-p.Arrears.Principal
	fits := func(end calendar.Date) bool {
		terms.Maturity = end
		return terms.Fit(asOf) == cashflow.Fits
	}
	return maturity != 0 && p.Instalment > 0 && fits(maturity) && !fits(than)
}

// paymentsIn counts the payments in a period, if it is a whole number of them.
func paymentsIn(period book.Period, frequency int) int {
	length, step, other := int(period.Months), max(cashflow.Monthly/frequency, 1), period.Days
	if frequency > cashflow.Monthly {
		length, step, other = int(period.Days), cashflow.Daily/frequency, period.Months
	}
	if other != 0 || length%step != 0 {
		return 0
	}
	return length / step
}

// nextInstalment is the first instalment that is unpaid: as stated, or on the contract's cycle, or a whole period away.
func nextInstalment(p *book.Position, asOf calendar.Date) calendar.Date {
	from := max(asOf, p.Start, p.Moratorium)
	if p.FirstInstalment > p.Moratorium && (p.FirstInstalment > asOf || p.NextInstalment != 0) {
		return p.FirstInstalment
	}
	return cashflow.NextAfter(from, cmp.Or(p.Anchor, p.Start, from), frequencyOf(p))
}

// lastOf gives the last of so many payments from first, on the cycle through anchor. It is zero if there is no such date.
func lastOf(count int, first, anchor calendar.Date, frequency int) calendar.Date {
	if count < 1 || count > 100*frequency {
		return 0
	}
	return cashflow.StepOn(first, cmp.Or(anchor, first), frequency, count-1)
}

// endByInstalment is the date on which the stated instalment clears the balance.
func (r *rowReader) endByInstalment(p *book.Position, asOf calendar.Date) calendar.Date {
	known := p.Repayment == cashflow.EqualPrincipal || (p.Has(book.FieldRate) && (p.Repayment == cashflow.Annuity || (p.Repayment == cashflow.Flat && p.Original > 0)))
	// A blank in a column of maturities is an omission, and a deposit's instalment may be the depositor's.
	if !known || p.Instalment <= 0 || p.Deferred != cashflow.Paid || p.Head == book.TermDeposits || p.Head == book.OtherDeposits ||
		(p.Anchor == 0 && r.origin.Columns[book.FieldMaturity] >= 0) || p.Given.HasAny(maturityFields) {
		return 0
	}
	terms := p.Terms
	terms.Frequency, terms.Amount = frequencyOf(p), p.Amount-p.Arrears.Principal
	count := terms.PaymentsToClear()
	if !(count < float64(cashflow.MaxPayments(terms.Frequency))) {
		return 0
	}
	if p.Anchor == 0 {
		r.countAt(maturityByEMI, p, book.FieldInstalment)
	}
	const dust = 0.01 // of an instalment, which rounding leaves and the last one takes
	next := cashflow.NextAfter(max(asOf, nextInstalment(p, asOf)-1), nextInstalment(p, asOf), terms.Frequency)
	return lastOf(max(int(math.Ceil(count-dust)), 1), next, p.Anchor, terms.Frequency)
}

// checkMaturity holds a stated maturity against the best of the termFields. They may differ by two payments, or a month.
func (r *rowReader) checkMaturity(p *book.Position, asOf calendar.Date) {
	if p.Maturity <= asOf {
		return
	}
	frequency := frequencyOf(p)
	slack := calendar.Date(31)
	if p.Repayment.Amortises() {
		slack = max(slack, calendar.Date(2*cashflow.Daily/frequency+2))
	}
	for _, f := range termFields {
		period := periodOf(p, f)
		if !p.Has(f) {
			continue
		}
		readings, compared := []book.Period{period}, false
		if n := period.Months; period.Bare {
			readings = append(readings, book.Period{Days: n}, book.Period{Months: 12 * n}, book.Period{Days: n * int32(cashflow.Daily/frequency)})
		}
		for _, reading := range readings {
			end := endBy(p, f, reading, asOf)
			if compared = compared || end != 0; end != 0 && max(end-p.Maturity, p.Maturity-end) <= slack {
				// A count that ends on the last regular date before maturity makes the last period a long one.
				counted := f == book.FieldInstalments || f == book.FieldInstalmentsLeft
				p.LongLast = counted && p.Anchor != 0 && end < p.Maturity && p.Maturity < cashflow.StepOn(end, p.Anchor, frequency, 1)
				r.noteSpareTerms(p, f)
				return
			}
		}
		if later := afterMoratorium(p, f, period); later != 0 && max(later-p.Maturity, p.Maturity-later) <= slack {
			r.noteSpareTerms(p, f)
			return
		}
		if compared {
			r.countAt(tenureDiffers, p, f)
			return
		}
	}
	r.noteSpareTerms(p, book.FieldMaturity)
}

var spareTerm = &finding.Summed{Severity: finding.Note, Code: "field.unused", Text: "The %s is not used, as another column gives the maturity."}

func (r *rowReader) noteSpareTerms(p *book.Position, used book.Field) {
	for _, f := range termFields {
		if f != used && p.Has(f) && p.Origin.Columns[f] >= 0 {
			r.countAt(spareTerm, p, f)
		}
	}
}
