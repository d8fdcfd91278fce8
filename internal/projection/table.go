package projection

import (
	"slices"
	"strings"

	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/calendar"
	"github.com/rbialm/rbialm/internal/cashflow"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/form"
	"github.com/rbialm/rbialm/internal/loader"
	"github.com/rbialm/rbialm/internal/money"
	"github.com/rbialm/rbialm/internal/parse"
	"github.com/rbialm/rbialm/internal/slot"
	"github.com/rbialm/rbialm/internal/slotted"
)

var columns = []loader.Column{
	{Name: "head", Required: true},
	{Name: "amount", Kind: loader.AmountColumn, Required: true},
	{Name: "period", Aliases: []string{"bucket"}},
	{Name: "from", Kind: loader.DateColumn, Aliases: []string{"date", "from date", "start date"}},
	{Name: "to", Kind: loader.DateColumn, Aliases: []string{"to date", "until"}},
	{Name: "tenure", Aliases: []string{"tenor", "term"}},
	{Name: "rate", Kind: loader.RateColumn, Aliases: []string{"interest rate"}},
	{Name: "repayment"},
	{Name: "frequency"},
	{Name: "item"},
	{Name: "currency"},
}

var termColumns = []string{"tenure", "rate", "repayment", "frequency"}

// longestPeriod bounds a row's days, each of which is a contract.
const longestPeriod = 5 * 366

// reader turns rows of the Plan table into cash flows.
type reader struct {
	book  *slotted.Book
	form  *form.Form
	plan  *slot.Plan
	found *finding.List
}

// entry is a row of the table.
type entry struct {
	head     book.Head
	amount   money.Amount
	from, to calendar.Date
	tenure   calendar.Tenor // zero if it makes no contract
	terms    cashflow.Terms
}

func (r reader) read(row *loader.Record) {
	var e entry
	e.head, _ = row.Head("head")
	e.amount, _ = row.Amount("amount")
	if !row.OK() || e.amount == 0 {
		return
	}
	rule := r.book.Regime.Rules.Find(e.head)
	switch {
	case e.head.Derivative():
		row.Errorf("head", "plan.head", "a derivative cannot be planned. Enter its cash flows as other_outflows and other_inflows.")
	case rule == nil:
		row.Errorf("head", "head.no_row", "this regime's forms have no row for head %s. The nearest that they have is %s.", e.head, r.book.Regime.Rules.Nearest(e.head))
	case row.Currency("currency") != money.INR:
		row.Errorf("currency", "plan.currency", "new business is planned in rupees. Convert the amount, and clear the currency.")
	default:
		r.readPeriod(row, &e)
		r.readTerms(row, rule, &e)
	}
	if item := r.readItem(row, &e); row.OK() {
		planned := r.slot(&e, row.At("amount"))
		planned.Item = item
		r.book.Planned = append(r.book.Planned, planned)
	}
}

func (r reader) readPeriod(row *loader.Record, e *entry) {
	asOf, edges := r.book.Settings.AsOf, r.plan.Edges(book.Liquidity)
	e.from, _ = row.Date("from")
	e.to, _ = row.Date("to")
	period := row.Text("period")
	var ids []string
	for _, c := range r.form.Columns {
		if c.Role != form.Bucket {
			continue
		}
		if ids = append(ids, c.ID); e.from == 0 && e.to == 0 && (parse.Key(period) == parse.Key(c.ID) || parse.Key(period) == parse.Key(c.Label)) {
			if e.from, e.to = asOf+1, edges[c.Index+c.More]; c.Index > 0 {
				e.from = edges[c.Index-1] + 1
			}
			return
		}
	}
	if e.to == 0 {
		e.to = e.from
	}
	switch {
	case !row.OK():
	case period != "" || e.from == 0:
		row.Errorf("period", "plan.period", "say when this is expected, in one way: a period among %s, or else a date as from, with any last day as to.", strings.Join(ids, ", "))
	case e.from <= asOf:
		row.Errorf("from", "plan.period", "%s is not after the reporting date. Plan only what is still to come.", e.from)
	case e.to < e.from || e.to-e.from > longestPeriod:
		row.Errorf("to", "plan.period", "the last day must be within five years from %s. Correct it.", e.from)
	}
}

// readTerms asks for them where the head's contracts run to dates of their own.
func (r reader) readTerms(row *loader.Record, rule *slot.Rule, e *entry) {
	earns := rule.Kind != slot.Balance
	if e.amount < 0 || !e.head.OnBalanceSheet() || !rule.Liquidity.Dated() || (!earns && !e.head.Discounted()) {
		if i := slices.IndexFunc(termColumns, func(name string) bool { return !parse.Absent(row.Text(name)) }); i >= 0 {
			r.found.Warnf(row.At(termColumns[i]), "field.unused", "this row is one payment or receipt and makes no contract, so its %s changes no figure. Clear it, or check the head and the sign.", termColumns[i])
		}
		return
	}
	var hasTenure, hasRate bool
	e.tenure, hasTenure = row.Tenor("tenure")
	e.terms.Rate, hasRate = row.Rate("rate")
	e.terms.Repayment, e.terms.Frequency = row.Repayment("repayment", "frequency")
	switch {
	case !row.OK():
	case !hasTenure || e.tenure == (calendar.Tenor{}):
		row.Errorf("tenure", "plan.terms", "new %s need a tenure, for their own repayments. Enter one such as 36m.", e.head)
	case earns && !hasRate:
		row.Errorf("rate", "plan.terms", "new %s need a rate, for their own interest. Enter it in per cent a year, or 0.", e.head)
	case e.terms.Repayment == cashflow.Schedule || e.terms.Repayment == cashflow.Zero:
		row.Errorf("repayment", "plan.terms", "a plan cannot have this repayment. For paper at a discount, enter the sum raised or paid, its yield as the rate, and on maturity as the frequency.")
	case slices.Contains(book.Advances, e.head) && earns && row.Text("repayment") == "":
		row.Errorf("repayment", "plan.terms", "say how these loans are repaid: annuity, equal_principal or bullet.")
	}
}

// readItem gives the id of the form's row that the table names, if it names one.
func (r reader) readItem(row *loader.Record, e *entry) string {
	text := row.Text("item")
	if parse.Absent(text) || !row.OK() {
		return ""
	}
	var ids, named []string
	for _, item := range r.form.Rows {
		if item.Kind != form.Entry || (item.Side != e.side() && item.Reverse == "") {
			continue
		}
		if ids = append(ids, item.ID); parse.Key(text) == parse.Key(item.ID) {
			return item.ID
		} else if parse.Key(text) == parse.Key(item.Label) {
			named = append(named, item.ID)
		}
	}
	if len(named) != 1 {
		row.Errorf("item", "plan.item", "%s is not an item of form %s that can show this. Clear it, or use one of: %s.", finding.Quote(text), r.form.ID, strings.Join(ids, ", "))
		return ""
	}
	return named[0]
}
