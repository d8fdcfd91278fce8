package funding

import (
	"fmt"
	"slices"

	"github.com/shopspring/decimal"

	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/form"
	"github.com/rbialm/rbialm/internal/printed"
	"github.com/rbialm/rbialm/internal/slot"
)

// listedShares is how many counterparties or products a report names.
const listedShares = 20

// Reports shows what is behind the limits on concentration and on the buffer.
func (h *Holdings) Reports() []printed.Report {
	if !h.book.Currencies.Convertible {
		return nil
	}
	var reports []printed.Report
	if h.wanted.Buffer {
		report, _ := h.Buffer()
		reports = append(reports, report)
	}
	return slices.Concat(reports,
		h.sharesReport("counterparties", h.counterparties, h.Total(), h.Unnamed()),
		h.sharesReport("products", h.products, h.Total(), decimal.Zero))
}

func (h *Holdings) sharesReport(what string, all Shares, funding, unnamed decimal.Decimal) []printed.Report {
	if len(all) == 0 {
		return nil
	}
	report := printed.Report{
		ID: "funding_" + what, Group: "Funding", Title: "Deposits and borrowings: the largest " + what,
		Columns: []printed.Column{{ID: "amount", Label: "₹ crore"}, {ID: "share", Label: "% of funding"}, {ID: "cumulative", Label: "Cumulative %"}},
	}
	running := decimal.Zero
	add := func(id, label string, amount decimal.Decimal) {
		running = running.Add(amount)
		report.Rows = append(report.Rows, printed.Row{ID: id, Label: label, Cells: map[string]string{
			"amount":     h.book.Crore(amount),
			"share":      printed.Percent(amount, funding).StringFixed(form.RatioPlaces),
			"cumulative": printed.Percent(running, funding).StringFixed(form.RatioPlaces),
		}})
	}
	for i, p := range all.largest(listedShares) {
		add(fmt.Sprint(i+1), p.name, p.amount)
	}
	if more := len(all) - listedShares; more > 0 {
		add("others", fmt.Sprintf("The other %s (%d)", what, more), funding.Sub(running).Sub(unnamed))
	}
	if !unnamed.IsZero() {
		add("unnamed", "With no counterparty in the book", unnamed)
	}
	report.Rows = append(report.Rows, printed.Row{ID: "total", Label: "All funding", Total: true, Cells: map[string]string{"amount": h.book.Crore(funding), "share": "100.00"}})
	return []printed.Report{report}
}

// Buffer counts the liquid assets that are neither pledged nor held for a statutory reserve, at book amounts.
func (h *Holdings) Buffer() (printed.Report, decimal.Decimal) {
	report := printed.Report{
		ID: "liquid_buffer", Group: "Funding", Title: "Unencumbered liquid buffer", Caption: "₹ crore",
		Columns: []printed.Column{
			{ID: "held", Label: "Held"}, {ID: "encumbered", Label: "Less pledged or under repo"},
			{ID: "reserved", Label: "Less needed for CRR or SLR"}, {ID: "buffer", Label: "Buffer"},
		},
		Notes: []string{"At book amounts, with no haircut. This is not the stock of the Liquidity Coverage Ratio."},
	}
	var totals [4]decimal.Decimal
	add := func(id, label string, figures [4]decimal.Decimal) {
		cells := map[string]string{}
		for i, figure := range figures {
			cells[report.Columns[i].ID] = h.book.Crore(figure)
		}
		report.Rows = append(report.Rows, printed.Row{ID: id, Label: label, Cells: cells, Total: id == "total"})
	}
	for i, head := range liquidHeads {
		l := &h.liquid[i]
		all, encumbered, reserved := l.held.Decimal(), l.encumbered.Decimal(), h.reserved(head, l.freeRupees.Decimal())
		figures := [4]decimal.Decimal{all, encumbered, reserved, all.Sub(encumbered).Sub(reserved)}
		for i, figure := range figures {
			totals[i] = totals[i].Add(figure)
		}
		add(head.String(), head.Label(), figures)
	}
	add("total", "Total", totals)
	return report, totals[3]
}

// reserved is the part of a free rupee holding that a reserve ties up. What RBI lends against under the
// Marginal Standing Facility is not tied up.
func (h *Holdings) reserved(head book.Head, free decimal.Decimal) decimal.Decimal {
	i := slices.IndexFunc(h.book.Regime.Rules.Reserves, func(reserve slot.Reserve) bool { return reserve.Head == head })
	if i < 0 {
		return decimal.Zero
	}
	reserve, amounts := h.book.Regime.Rules.Reserves[i], h.book.Settings.Amounts
	required, given := amounts[reserve.Required]
	if !given && reserve.AllByDefault {
		return free
	}
	return decimal.Min(free, max(required-amounts[reserve.Eligible], 0).Decimal())
}
