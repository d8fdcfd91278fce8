package loader

import (
	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/money"
)

var (
	amountFields = book.Fields(book.FieldInstalment, book.FieldProvision, book.FieldCore, book.FieldFaceValue, book.FieldCounterAmount,
		book.FieldBalloon, book.FieldOverduePrincipal, book.FieldOverdueInterest)
	// partsOfAmount cannot be more than the amount.
	partsOfAmount = book.Fields(book.FieldProvision, book.FieldCore, book.FieldBalloon, book.FieldOverduePrincipal)
	checkedFields = amountFields.With(book.Fields(book.FieldMD, book.FieldDelta, book.FieldSpotRate))
)

// checkPossible reports values that can be read but cannot be true.
func (r *rowReader) checkPossible(p *book.Position, hasAmount bool) {
	if p.Start != 0 && p.Maturity != 0 && p.Start > p.Maturity {
		r.failAt(p, book.FieldStart, "date.order", "The start date, %s, is after the maturity date, %s. Mend one of them.", p.Start, p.Maturity)
	}
	if p.Given.HasAny(checkedFields) || p.Class != book.Standard {
		r.checkAmounts(p, hasAmount)
		r.checkMeasures(p)
	}
	if p.Head.Nature() == book.CurrencyContract && p.Currency == p.CounterCurrency {
		r.failAt(p, book.FieldCurrency, "currency.conflict", "Both legs are in %s. Give the foreign currency under currency, or another under counter_currency.", p.Currency)
	}
}

func (r *rowReader) checkAmounts(p *book.Position, hasAmount bool) {
	for f := range p.Given.Within(amountFields).All {
		switch amount := *p.Pointer(f).(*money.Amount); {
		case amount < 0:
			r.failAt(p, f, "amount.negative", "%s is negative. Give it as a positive amount.", f)
		case partsOfAmount.Has(f) && hasAmount && p.Amount >= 0 && amount > p.Amount:
			r.failAt(p, f, "amount.exceeded", "%s, %s, is more than the amount, %s. Give the amount gross, and both in one unit.", f, amount, p.Amount)
		}
	}
	if p.Head.Nature() != book.Liability {
		return
	}
	if p.Class != book.Standard {
		r.failAt(p, book.FieldClass, "class.liability", "%s is a liability, so it cannot be non-performing. Clear the asset class, or mend the head.", p.Head)
	}
	if p.Provision > 0 {
		r.failAt(p, book.FieldProvision, "class.liability", "%s is a liability, so no provision is held against it. Clear the provision, or mend the head.", p.Head)
	}
}

func (r *rowReader) checkMeasures(p *book.Position) {
	// Written so that NaN fails too.
	if ok := p.MD >= 0 && p.MD <= 100; !ok {
		r.failAt(p, book.FieldMD, "value.range", "A modified duration of %g is not possible. Give it in years, from 0 to 100.", p.MD)
	}
	if ok := p.Delta >= -1 && p.Delta <= 1; !ok {
		r.failAt(p, book.FieldDelta, "value.range", "A delta of %g is not possible. Give it from -1 to 1.", p.Delta)
	}
	if ok := p.SpotRate > 0 && p.SpotRate < 1e9; !ok && p.Has(book.FieldSpotRate) {
		if p.SpotRate == 0 { // as extracts fill a column that does not apply
			p.Given = p.Given.Without(book.Fields(book.FieldSpotRate))
			return
		}
		r.failAt(p, book.FieldSpotRate, "value.range", "A spot rate of %g is not possible. Give the counter currency for one unit, such as 89.875.", p.SpotRate)
	}
}
