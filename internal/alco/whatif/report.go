package whatif

import (
	"fmt"
	"slices"

	"github.com/shopspring/decimal"

	"github.com/rbialm/rbialm/internal/alco"
	"github.com/rbialm/rbialm/internal/alco/change"
	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/money"
	"github.com/rbialm/rbialm/internal/printed"
	"github.com/rbialm/rbialm/internal/slot"
	"github.com/rbialm/rbialm/internal/slotted"
)

const group = "What if"

func changeReports(w *alco.WhatIf, unjudged []printed.UnjudgedLimit) []printed.Report {
	limitsReport, figuresReport := change.LimitsReport(w.Limits, "Before", "After"), change.FiguresReport(w.KeyFigures, "Before", "After")
	for _, u := range unjudged {
		limitsReport.Rows = append(limitsReport.Rows, printed.Row{ID: u.ID, Label: u.Label, Cells: map[string]string{
			"unit": printed.UnitCaption(u.Unit), "limit": u.Limit, "status_before": printed.NotJudged, "status_after": printed.NotJudged,
		}})
	}
	limitsReport.ID, limitsReport.Group, limitsReport.Title = "what_if_limits", group, "Limits before and after the proposed deals"
	figuresReport.ID, figuresReport.Group, figuresReport.Title = "what_if_figures", group, "Key figures before and after"
	return slices.Concat(limitsReport.IfAny(), figuresReport.IfAny())
}

// listedDeals is how many deals the report lists.
const listedDeals = 200

func (r proposal) dealsReport(found *finding.List) printed.Report {
	deals := r.deals
	report := printed.Report{
		ID: "what_if_deals", Group: group, Title: "The proposed deals",
		Columns: []printed.Column{
			{ID: "currency", Label: "Currency", Text: true}, {ID: "maturity", Label: "Maturity", Text: true},
			{ID: "amount", Label: "₹ crore"}, {ID: "rate", Label: "Rate, %"},
		},
		Notes: []string{"The returns do not include these deals. Net worth and the required CRR and SLR are taken to stay as they are."},
	}
	unfunded := decimal.Zero
	for i := range deals {
		p := &deals[i]
		rate, known := r.Plan.Rupees(p.Currency)
		rupees := p.Amount.Decimal().Mul(rate)
		if (p.Head.OnBalanceSheet() || p.Head == book.OtherInflows || p.Head == book.OtherOutflows) && slotted.ParentsOwn(p, r.Basis()) {
			unfunded = unfunded.Add(rupees.Mul(decimal.NewFromInt(2*int64(slot.SideOf(p.Head)) - 1)))
		}
		if i >= listedDeals {
			continue
		}
		at, cells := p.At(book.FieldAmount), map[string]string{"currency": string(p.Currency)}
		if known {
			cells["amount"] = r.Crore(rupees)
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
		report.Rows = append(report.Rows, printed.Row{ID: at.Cell(), Label: label, Cells: cells})
	}
	if len(deals) > listedDeals {
		report.Notes = append(report.Notes, fmt.Sprintf("These are the first %d of %d deals.", listedDeals, len(deals)))
	}
	if slotted.Differ(unfunded, decimal.Zero) {
		text := fmt.Sprintf("The proposed assets less liabilities are ₹%s crore, so the ladder shows one side of the deals. "+
			"Add their funding or their use; cash that is paid out is other_outflows, due tomorrow.", money.Grouped(r.Crore(unfunded)))
		report.Notes = append(report.Notes, text)
		found.Warnf(finding.Place{Sheet: deals[0].Origin.Sheet}, "proposed.unbalanced", "%s", text)
	}
	return report
}
