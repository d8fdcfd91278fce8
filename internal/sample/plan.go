package sample

import (
	"github.com/rbialm/rbialm/internal/form"
	"github.com/rbialm/rbialm/internal/loader"
)

// withPlan adds new business, where the regime has a statement for it.
func (p maker) withPlan(tables []Table) []Table {
	f := p.regime.Dynamic()
	if f == nil {
		return tables
	}
	var periods []string
	var rows [][]string
	for _, c := range f.Columns {
		if c.Role != form.Bucket {
			continue
		}
		periods = append(periods, c.ID)
		for _, planned := range p.Plan {
			amount := p.Part(planned.Monthly * 12 * (c.Span.To.Years() - c.Span.From.Years()))
			rows = append(rows, []string{planned.Head.String(), c.ID, amount.Decimal().String(), planned.Tenure, planned.Rate, planned.Repayment, planned.Frequency, "", "", ""})
		}
	}
	return append(tables, analysisTable(loader.PlanTable, "New business and other expected flows, for the dynamic statement. Leave out what the positions already bring.", []columnHelp{
		{name: "head", meaning: "What is lent, raised, bought, paid or received."},
		{"period", "A column of the dynamic statement. The amount is spread evenly over its days.", periods},
		{name: "amount", meaning: "In the book's unit. A sale or an early repayment is negative."},
		{name: "tenure", meaning: "How long each new contract runs, such as 36m."},
		{name: "rate", meaning: "In per cent a year."},
		{"repayment", "How its principal comes back.", []string{"bullet", "annuity", "equal_principal", "flat", "cumulative"}},
		{name: "frequency", meaning: "Payments a year, or a word such as weekly or on maturity."},
		{name: "from", meaning: "In place of a period: the day, or the first of several."},
		{name: "to", meaning: "The last of those days."},
		{name: "item", meaning: "The id of the statement's row, if it is not the head's usual one."},
	}, rows...))
}
