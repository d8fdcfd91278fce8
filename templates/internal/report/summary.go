package report

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/rbialm/rbialm/engine"
	"github.com/rbialm/rbialm/internal/a1"
	"github.com/rbialm/rbialm/internal/calendar"
	"github.com/rbialm/rbialm/internal/excel/layout"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/form"
	"github.com/rbialm/rbialm/internal/money"
)

// plot is a chart of some rows of a rupee form. The last row is drawn as a line.
type plot struct {
	form    form.Purpose
	title   string
	rows    []form.RowRole
	names   []string
	colours []string
	page    *page // once it is found
}

var plots = []plot{
	{form.MainLiquidity, "Rupee liquidity ladder", []form.RowRole{form.TotalOutflows, form.TotalInflows, form.CumulativeMismatch},
		[]string{"Outflows", "Inflows", "Cumulative mismatch"}, []string{layout.Orange, layout.Blue, layout.Navy}, nil},
	{form.MainGap, "Rupee repricing gaps", []form.RowRole{form.NetGap, form.CumulativeGap},
		[]string{"Net gap", "Cumulative gap"}, []string{layout.Blue, layout.Navy}, nil},
}

// The Summary's grid is a wide column for labels, then one for each bucket of the longest ladder.
const labelWidth, ladderColumns = 58, 14

// summary is for the Board: key figures, charts of the ladder and the gaps, and the limits. The charts' figures follow.
func (w *workbook) summary() layout.Sheet {
	reports := w.reportsOf(summarySheet)
	widths := reportWidths(reports)[1:]
	width := slices.Max(append(widths, 0)) - 1
	for _, p := range w.pages {
		if slices.ContainsFunc(plots, func(plot plot) bool { return plot.form == p.Form.Purpose }) {
			width = max(width, p.sheet.Widths[p.first])
		}
	}
	s := layout.Sheet{
		Name: w.name(summarySheet), Landscape: true, FrozenRows: 2, TitleRows: 2,
		Widths: append([]float64{labelWidth}, slices.Repeat([]float64{max(width, 11)}, max(ladderColumns, len(widths)))...),
	}
	s.Paragraph("Asset Liability Management returns", layout.Style{Size: 18, Bold: true, Colour: layout.Navy})
	s.Paragraph(w.subtitle(), layout.Style{Size: 12, Colour: layout.Grey})

	var starts []int
	block := func() *layout.Sheet {
		starts = append(starts, len(s.Rows)+1)
		return &s
	}
	w.drawKeyFigures(block())
	w.drawWarnings(&s)
	plotted, chartRow := w.plotted(), 0
	if len(plotted) > 0 {
		s.Add()
		chartRow = leaveRoom(&s)
	}
	w.drawLimits(block())
	for _, plot := range plotted {
		s.Charts = append(s.Charts, drawSeries(block(), plot.page, plot))
	}
	placeSideBySide(&s, chartRow)
	for _, report := range reports {
		drawReport(block(), report)
	}
	s.Paginate(starts)
	return s
}

func (w *workbook) drawWarnings(s *layout.Sheet) {
	warnings := 0
	for _, f := range w.result.Findings {
		if f.Severity == finding.Warning {
			warnings += 1 + f.More
		}
	}
	if warnings > 0 {
		s.Paragraph(fmt.Sprintf("Warnings on this book: %s. Read them on the sheet %s before filing.", money.Grouped(strconv.Itoa(warnings)), w.name(assumptionsSheet)),
			layout.Style{Bold: true, Colour: layout.Orange})
	}
}

func unitLabel(unit string) string {
	switch unit {
	case "percent":
		return "%"
	case money.Crore.String(), money.Lakh.String():
		return "₹ " + unit
	}
	return unit
}

// drawKeyFigures draws a band of tiles, each a label, a figure and a unit. The first says how the limits stand.
func (w *workbook) drawKeyFigures(s *layout.Sheet) {
	const tileColumns = 2
	for i, figures := range slices.Collect(slices.Chunk(w.result.KeyFigures, ladderColumns/tileColumns)) {
		s.Add()
		var lines [3][]layout.Cell
		add := func(colour, fill string, label, value, unit layout.Cell) {
			label.Style.Colour, label.Style.Wrap, unit.Style.Colour, unit.Style.Wrap = layout.Grey, true, layout.Grey, true
			value.Style.Colour, value.Style.Size, value.Style.Bold = colour, 16, true
			for line, cell := range []layout.Cell{label, value, unit} {
				cell.Style.Fill, cell.Style.Align = fill, "center"
				if lines[line] = append(lines[line], cell); len(lines[line]) > 1 {
					lines[line] = append(lines[line], layout.Cell{})
				}
			}
		}
		if verdict, detail, style := w.verdict(); i == 0 && verdict != "" {
			add(style.Colour, style.Fill, layout.Cell{Text: "Limits"}, layout.Cell{Text: verdict}, layout.Cell{Text: detail})
		} else {
			add(layout.Navy, layout.PaleBlue, layout.Cell{}, layout.Cell{Text: "Key figures"}, layout.Cell{})
		}
		for j, figure := range figures {
			add(layout.Navy, []string{layout.PaleGrey, layout.PaleBlue}[j%2],
				layout.Cell{Text: figure.Label}, layout.Figure(figure.Value, layout.Style{}), layout.Cell{Text: unitLabel(figure.Unit)})
		}
		for _, cells := range lines {
			row := s.Add(cells...)
			for column := 1; column < len(cells); column += tileColumns {
				s.Span(row, column, column+tileColumns-1)
			}
			s.Rows[row-1].Height += 4
		}
	}
}

// plotted lists the plots whose forms are in the workbook.
func (w *workbook) plotted() (found []plot) {
	for _, plot := range plots {
		if i := slices.IndexFunc(w.pages, func(p *page) bool { return p.Form.Purpose == plot.form && p.Currency == money.INR }); i >= 0 {
			plot.page = w.pages[i]
			found = append(found, plot)
		}
	}
	return found
}

// placeSideBySide shares the sheet's width among its charts, in whole columns.
func placeSideBySide(s *layout.Sheet, row int) {
	const gutter = 8 // pixels
	left, column := s.Width(), 0
	for i := range s.Charts {
		chart, share := &s.Charts[i], left/(len(s.Charts)-i)
		chart.Anchor = a1.Cell(row, column)
		for ; column < len(s.Widths) && chart.Width+layout.Pixels(s.Widths[column])/2 < share; column++ {
			chart.Width += layout.Pixels(s.Widths[column])
		}
		left, chart.Width = left-chart.Width, chart.Width-gutter
	}
}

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
	for i, role := range plot.rows {
		row := engine.Row{Label: plot.names[i], Cells: map[string]string{}}
		for c, column := range report.Columns {
			row.Cells[column.ID] = p.Of(role, c).StringFixed(int32(p.Form.Decimals))
		}
		report.Rows = append(report.Rows, row)
	}
	header := drawReport(s, report)
	chart := layout.Chart{Title: plot.title + ", ₹ " + p.Form.Unit.String(), Height: chartHeight, Categories: across(header, len(report.Columns))}
	for i, role := range plot.rows {
		line := header + 1 + i
		for c := range report.Columns {
			s.Rows[line-1].Cells[c+1].Formula = p.reference(p.Form.RowFor(role), c)
		}
		chart.Series = append(chart.Series, layout.Series{
			Name: a1.Cell(line, 0), Values: across(line, len(report.Columns)), Colour: plot.colours[i], Line: i == len(plot.rows)-1,
		})
	}
	return chart
}
