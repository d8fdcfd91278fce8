package report

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/rbialm/rbialm/engine"
	"github.com/rbialm/rbialm/internal/calendar"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/form"
	"github.com/rbialm/rbialm/internal/layout"
	"github.com/rbialm/rbialm/internal/money"
	"github.com/rbialm/rbialm/internal/table"
)

// plot is a chart of some rows of a rupee form. The last row is drawn as a line.
type plot struct {
	form, title string
	rows        []string
	names       []string
	colours     []string
}

var plots = []plot{
	{"sls-inr", "Rupee liquidity ladder", []string{"total_outflows", "total_inflows", "cumulative_mismatch"},
		[]string{"Outflows", "Inflows", "Cumulative mismatch"}, []string{layout.Orange, layout.Blue, layout.Navy}},
	{"tga", "Rupee repricing gaps", []string{"net_gap", "cumulative_gap"},
		[]string{"Net gap", "Cumulative gap"}, []string{layout.Blue, layout.Navy}},
}

// summary is the page for the Board: limits, key figures, and charts of the ladder and the gaps.
func (w *workbook) summary() layout.Sheet {
	const labelWidth, ladderColumns = 52, 14
	width, columns := 10.0, ladderColumns
	for _, p := range w.pages {
		if slices.ContainsFunc(plots, func(plot plot) bool { return plot.form == p.Form.ID }) {
			width = max(width, p.sheet.Widths[captionColumns])
		}
	}
	reports := w.reportsOf(summarySheet)
	for _, report := range reports {
		columns = max(columns, len(report.Columns))
	}
	s := layout.Sheet{Name: w.name(summarySheet), Landscape: true, OnePage: true, FrozenRows: 2, Widths: append([]float64{labelWidth}, slices.Repeat([]float64{width}, columns)...)}
	s.Paragraph("Asset Liability Management returns", layout.Title)
	s.Paragraph(w.subtitle(), layout.Style{Size: 11, Colour: layout.Grey})
	w.drawLimits(&s)
	w.drawKeyFigures(&s)
	w.drawPlots(&s)
	for _, report := range reports {
		drawReport(&s, report)
	}
	warnings := 0
	for _, f := range w.result.Findings {
		if f.Severity == finding.Warning {
			warnings += 1 + f.More
		}
	}
	if warnings > 0 {
		s.Add()
		s.Paragraph(fmt.Sprintf("Warnings on this book: %d. Read them on the sheet %s before filing.", warnings, w.name(assumptionsSheet)),
			layout.Style{Bold: true, Colour: layout.Orange})
	}
	return s
}

func (w *workbook) drawLimits(s *layout.Sheet) {
	if len(w.result.Limits) == 0 {
		return
	}
	s.Add()
	s.Paragraph("Limits", layout.Heading)
	add := func(label, limit, value, unit, status, shortfall, source layout.Cell) {
		row := s.Add(label, limit, value, unit, status, shortfall, layout.Cell{}, layout.Cell{}, source)
		s.Span(row, 5, 7)
		s.Span(row, 8, 11)
		s.Rows[row-1].Cells = s.Rows[row-1].Cells[:12]
		s.Span(row, 0, 0)
	}
	head := func(text string) layout.Cell { return layout.Text(text, layout.Header) }
	add(head(""), head("Limit"), head("Actual"), head("Unit"), head("Status"), head("Needed to comply, ₹ crore"), head("Set by"))
	centred := layout.Style{Border: true, Align: "center"}
	for _, limit := range w.result.Limits {
		shortfall := layout.Cell{Style: layout.Body}
		if limit.Shortfall != "" {
			shortfall = layout.Figure(limit.Shortfall, layout.Body)
		}
		add(layout.Text(limit.Label, layout.Body), layout.Figure(limit.Limit, layout.Body), layout.Figure(limit.Value, layout.Body),
			layout.Text(unitLabel(cmp.Or(limit.Unit, "percent")), centred), status(limit), shortfall, layout.Text(limit.Source, layout.Body))
	}
	if slices.ContainsFunc(w.result.Limits, func(l engine.Limit) bool { return l.Shortfall != "" }) {
		s.Add()
		w.drawFinancingNote(s)
	}
}

func status(limit engine.Limit) layout.Cell {
	if limit.Breached {
		return layout.Text("Breached", layout.Style{Border: true, Align: "center", Bold: true, Colour: layout.Red, Fill: layout.PaleRed})
	}
	return layout.Text("Within", layout.Style{Border: true, Align: "center", Colour: layout.Green, Fill: layout.PaleGreen})
}

func unitLabel(unit string) string {
	switch unit {
	case "percent":
		return "%"
	case money.Crore.String():
		return "₹ crore"
	}
	return unit
}

func (w *workbook) drawKeyFigures(s *layout.Sheet) {
	if len(w.result.KeyFigures) == 0 {
		return
	}
	s.Add()
	s.Paragraph("Key figures", layout.Heading)
	for _, figure := range w.result.KeyFigures {
		row := s.Add(layout.Text(figure.Label, layout.Body), layout.Figure(figure.Value, layout.Style{Border: true, Bold: true}), layout.Cell{},
			layout.Text(unitLabel(figure.Unit), layout.Style{Border: true, Align: "center"}))
		s.Span(row, 1, 2)
		s.Span(row, 0, 0)
	}
}

// drawPlots draws the charts side by side, and under them their figures, linked to the forms.
func (w *workbook) drawPlots(s *layout.Sheet) {
	top, column := 0, 0
	for _, plot := range plots {
		i := slices.IndexFunc(w.pages, func(p *page) bool { return p.Form.ID == plot.form && p.Currency == money.INR })
		if i < 0 {
			continue
		}
		if top == 0 {
			s.Add()
			top = leaveRoom(s)
		}
		chart := drawSeries(s, w.pages[i], plot)
		chart.Anchor = table.Address(top, column)
		// Each chart takes half of the sheet's width, in whole columns.
		for room := halfWidth(s); column < len(s.Widths) && room > s.Widths[column]/2; column++ {
			chart.Width += pixels(s.Widths[column])
			room -= s.Widths[column]
		}
		chart.Width -= 12
		s.Charts = append(s.Charts, chart)
	}
}

func halfWidth(s *layout.Sheet) (half float64) {
	for _, width := range s.Widths {
		half += width / 2
	}
	return half
}

func pixels(width float64) int { return int(width*7) + 5 }

func drawSeries(s *layout.Sheet, p *page, plot plot) layout.Chart {
	report := engine.Report{Title: plot.title, Caption: "₹ " + p.Form.Unit.String() + ", by the end of each bucket"}
	for _, column := range p.Form.Columns {
		if column.Role == form.Bucket {
			label := column.ID
			if column.Span.To == calendar.Forever {
				label = "over " + column.Span.From.String()
			}
			report.Columns = append(report.Columns, engine.Column{ID: column.ID, Label: label})
		}
	}
	for i, id := range plot.rows {
		row := engine.Row{Label: plot.names[i], Cells: map[string]string{}}
		for _, column := range report.Columns {
			row.Cells[column.ID] = p.At(id, column.ID).StringFixed(int32(p.Form.Decimals))
		}
		report.Rows = append(report.Rows, row)
	}
	header := drawReport(s, report)
	chart := layout.Chart{Title: plot.title + ", ₹ " + p.Form.Unit.String(), Height: chartHeight, Categories: across(header, len(report.Columns))}
	for i, id := range plot.rows {
		line := header + 1 + i
		for c := range report.Columns {
			s.Rows[line-1].Cells[c+1].Formula = p.reference(p.Form.Row(id), c)
		}
		chart.Series = append(chart.Series, layout.Series{
			Name: table.Address(line, 0), Values: across(line, len(report.Columns)), Colour: plot.colours[i], Line: i == len(plot.rows)-1,
		})
	}
	return chart
}
