package engine

import (
	"context"
	"fmt"
	"slices"

	"github.com/shopspring/decimal"

	"github.com/rbialm/rbialm/engine/table"
	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/loader"
	"github.com/rbialm/rbialm/internal/money"
	"github.com/rbialm/rbialm/internal/parse"
	"github.com/rbialm/rbialm/internal/slot"
)

// WhatIf is what the proposed deals would do. Nothing else in a Result includes them.
type WhatIf struct {
	Deals      int           `json:"deals"`
	Limits     []LimitChange `json:"limits"`
	KeyFigures []Change      `json:"key_figures"`
	// Unjudged lists the Board's limits that have no verdict before the deals, or none after.
	Unjudged []UnjudgedLimit `json:"unjudged_limits,omitempty"`
}

// Breached reports whether any limit would stand breached after the deals.
func (w *WhatIf) Breached() bool {
	return slices.ContainsFunc(w.Limits, func(l LimitChange) bool { return l.After != nil && l.After.Breached })
}

const proposedTable = "Proposed"

func openWhatIf(ctx context.Context, r *run, found *finding.List) (*analysis, error) {
	deals, err := r.proposed(ctx, found)
	if err != nil || len(deals) == 0 && !found.HasErrors() {
		return nil, err
	}
	return &analysis{
		name:   "The " + proposedTable + " table",
		finish: func(_ []listener, found *finding.List) outcome { return r.whatIf(deals, found) },
	}, nil
}

// proposed reads the deals. Those in a file of their own are read as if they were the book's Proposed table, with
// its settings and Mapping.
func (r *run) proposed(ctx context.Context, found *finding.List) ([]book.Position, error) {
	if r.opts.Deals == nil {
		return r.book.Proposed(ctx, found)
	}
	isProposed := func(name string) bool { return parse.Key(name) == parse.Key(proposedTable) }
	offered := r.opts.Deals.Sheets
	if i := slices.IndexFunc(offered, func(s *table.Sheet) bool { return isProposed(s.Name) }); i >= 0 {
		offered = offered[i : i+1]
	}
	if len(offered) != 1 {
		found.Errorf(finding.Place{}, "proposed.unclear", "%s has %d sheets. Name the one with the deals %s.", finding.Quote(r.opts.Deals.Name), len(offered), proposedTable)
		return nil, nil
	}
	deals := *offered[0]
	deals.Name, deals.Areas = proposedTable, nil
	src := table.Source{Name: r.src.Name, Sheets: []*table.Sheet{&deals}}
	for _, sheet := range r.src.Sheets {
		if kept := *sheet; !isProposed(sheet.Name) {
			kept.Areas = slices.DeleteFunc(slices.Clone(sheet.Areas), func(a table.Area) bool { return isProposed(a.Name) })
			src.Sheets = append(src.Sheets, &kept)
		}
	}
	b, err := loader.Open(ctx, &src, r.opts.Settings, new(finding.List)) // the book's own faults are known
	if err != nil {
		return nil, err
	}
	return b.Proposed(ctx, found)
}

// withDeals is the run as it would be with the deals in the book. The book's own tallies are used again, so
// it is not read again.
func (r *run) withDeals(deals []book.Position, listeners []listener, found *finding.List) *run {
	w := r.workerWith(listeners)
	for i := range deals {
		if deals[i].Purchase == 0 {
			deals[i].Purchase = r.book.Settings.AsOf
		}
		if due := deals[i].Maturity; due != 0 && due <= r.book.Settings.AsOf {
			found.Warnf(deals[i].At(book.FieldMaturity), "proposed.matured", "this proposed deal ends by the reporting date, so it is slotted as overdue. Mend the date, or remove the row.")
		}
		w.Add(&deals[i])
	}
	// The deals' own faults are told apart from the book's warnings by finishing them alone first.
	var own, durationFound finding.List
	quiet := slot.NewPlan(r.regime.Rules, &r.book.Book, slot.Needs{}, new(finding.List))
	quiet.Finish([]*slot.Slotter{w.slotter}, &own, &durationFound)
	if found.Merge(&own); r.formOf(book.RateRisk, true) != nil {
		found.Merge(&durationFound)
	}
	after := &run{src: r.src, opts: r.opts, book: r.book, regime: r.regime, request: r.request, plan: r.plan}
	after.tally = r.plan.Finish(append(slices.Clone(r.slotters), w.slotter), &after.found, new(finding.List))
	if after.currencies = after.sizeCurrencies(); !found.HasErrors() && !after.found.HasErrors() {
		after.fillForms()
	}
	if !found.HasErrors() && after.found.HasErrors() {
		found.Errorf(finding.Place{Sheet: deals[0].Origin.Sheet}, "proposed.unslotted", "with these deals in the book, %s", after.found.All()[0].Message)
	}
	return after
}

func (r *run) whatIf(deals []book.Position, found *finding.List) outcome {
	var held *exposures
	var listeners []listener
	if r.board != nil {
		held = r.newExposures(r.board.limits)
		listeners = append(listeners, held)
	}
	after := r.withDeals(deals, listeners, found)
	if found.HasErrors() {
		return outcome{}
	}
	limits, unjudged := after.formLimits(), slices.Clone(r.unjudged)
	if r.board != nil {
		held.merge(r.board.held)
		verdicts, lost := after.judgeAll(r.board.limits, held, found)
		unjudged = append(unjudged, lost...)
		for _, v := range verdicts {
			limits = append(limits, v.Limit)
		}
	}
	w := &WhatIf{
		Deals:      len(deals),
		Limits:     limitChanges(slices.Concat(r.statutory, r.outcome.limits), limits),
		KeyFigures: figureChanges(r.keyFigures(), after.keyFigures()),
		Unjudged:   unjudged,
	}
	for _, l := range w.Limits {
		if l.After != nil && l.After.Breached && (l.Before == nil || !l.Before.Breached) {
			found.Notef(finding.Place{Sheet: deals[0].Origin.Sheet}, "proposed.breach", "these deals would breach a limit. %s would be %s, against %s.",
				l.After.Label, l.After.inUnit(l.After.Value), l.After.inUnit(l.After.Limit))
		}
	}
	const group = "What if"
	limitsReport, figuresReport := limitChangesReport(w.Limits, "Before", "After"), changesReport(w.KeyFigures, "Before", "After")
	for _, u := range r.unjudged {
		limitsReport.Rows = append(limitsReport.Rows, Row{ID: u.ID, Label: u.Label, Cells: map[string]string{
			"unit": unitCaption(u.Unit), "limit": u.Limit, "status_before": notJudged, "status_after": notJudged,
		}})
	}
	limitsReport.ID, limitsReport.Group, limitsReport.Title = "what_if_limits", group, "Limits before and after the proposed deals"
	figuresReport.ID, figuresReport.Group, figuresReport.Title = "what_if_figures", group, "Key figures before and after"
	return outcome{whatIf: w, reports: slices.Concat(limitsReport.ifAny(), figuresReport.ifAny(), []Report{r.dealsReport(group, deals, found)})}
}

// listedDeals is how many deals the report lists.
const listedDeals = 200

func (r *run) dealsReport(group string, deals []book.Position, found *finding.List) Report {
	report := Report{
		ID: "what_if_deals", Group: group, Title: "The proposed deals",
		Columns: []Column{
			{ID: "currency", Label: "Currency", Text: true}, {ID: "maturity", Label: "Maturity", Text: true},
			{ID: "amount", Label: "₹ crore"}, {ID: "rate", Label: "Rate, %"},
		},
		Notes: []string{"The returns do not include these deals. Net worth and the required CRR and SLR are taken to stay as they are."},
	}
	unfunded := decimal.Zero
	for i := range deals {
		p := &deals[i]
		rate, known := r.plan.Rupees(p.Currency)
		rupees := p.Amount.Decimal().Mul(rate)
		if (p.Head.OnBalanceSheet() || p.Head == book.OtherInflows || p.Head == book.OtherOutflows) && parentsOwn(p, r.basis()) {
			unfunded = unfunded.Add(rupees.Mul(decimal.NewFromInt(2*int64(slot.SideOf(p.Head)) - 1)))
		}
		if i >= listedDeals {
			continue
		}
		at, cells := p.At(book.FieldAmount), map[string]string{"currency": string(p.Currency)}
		if known {
			cells["amount"] = r.crore(rupees)
		}
		if p.Has(book.FieldRate) {
			cells["rate"] = p.Rate.Decimal().StringFixed(2)
		}
		if p.Maturity != 0 {
			cells["maturity"] = p.Maturity.String()
		}
		label := p.Head.Label()
		if p.ID != "" {
			label = p.ID + ": " + label
		}
		report.Rows = append(report.Rows, Row{ID: at.Cell(), Label: label, Cells: cells})
	}
	if len(deals) > listedDeals {
		report.Notes = append(report.Notes, fmt.Sprintf("These are the first %d of %d deals.", listedDeals, len(deals)))
	}
	if differ(unfunded, decimal.Zero) {
		text := fmt.Sprintf("The proposed assets less liabilities are ₹%s crore, so the ladder shows one side of the deals. "+
			"Add their funding or their use; cash that is paid out is other_outflows, due tomorrow.", money.Grouped(r.crore(unfunded)))
		report.Notes = append(report.Notes, text)
		found.Warnf(finding.Place{Sheet: deals[0].Origin.Sheet}, "proposed.unbalanced", "%s", text)
	}
	return report
}
