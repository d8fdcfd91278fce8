package slot

import (
	"strings"

	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/cashflow"
)

// Formula is the Excel formula that repeats the duration of the posting that Listen is hearing.
// It is empty if the duration came from the book.
func (plan *Plan) Formula(m *Measure) string {
	switch {
	case m.Terms != nil:
		payments := m.Terms.Payments(m.Flows, plan.asOf, m.End, nil)
		for i := range payments {
			payments[i].Amount /= 100 // in whole units, as on a repayment schedule
		}
		return cashflow.FormulaOf(payments, m.Yield.Fraction(), m.Terms.Frequency)
	case m.Bond.Frequency != 0:
		return m.Bond.Formula()
	}
	return ""
}

// AsSet puts the book's own choices in place of the defaults in a treatment's text.
func (plan *Plan) AsSet(text string) string {
	for _, setting := range plan.book.Settings.List {
		text = strings.ReplaceAll(text, chosenText(setting.Default, setting.Key), chosenText(plan.book.Settings.Words[setting.Key], setting.Key))
	}
	return text
}

// Cite gives RBI's paragraph for a posting. Interest that comes on top of a position's amount has the
// paragraph of interest payable or receivable.
func (plan *Plan) Cite(p *Posting) string {
	head := p.Head
	if p.Tags&Interest != 0 {
		head = [...]book.Head{Out: book.InterestPayable, In: book.InterestReceivable}[p.Side]
	}
	if rule := plan.heads[head]; p.Source == "" && rule != nil {
		return rule.Source[p.Statement]
	}
	return p.Source
}
