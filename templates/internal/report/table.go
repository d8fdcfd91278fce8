package report

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/rbialm/rbialm/engine"
	"github.com/rbialm/rbialm/internal/a1"
	"github.com/rbialm/rbialm/internal/calendar"
	"github.com/rbialm/rbialm/internal/excel/layout"
	"github.com/rbialm/rbialm/internal/money"
)

// The size of a chart, in pixels, and the rows that are left empty under it.
const (
	chartWidth, chartHeight = 700, 330
	chartRows               = 17
	emptyRowHeight          = 15 // points, which is 20 pixels
)

// widestUpright is the widest sheet, in pixels, that is still legible when printed in portrait.
const widestUpright = 1250

var seriesColours = []string{layout.Blue, layout.Orange, layout.Green, layout.Navy, layout.Red, layout.Grey}

var leftHeader = func() layout.Style {
	style := layout.Header
	style.Align = "left"
	return style
}()

func (w *workbook) subtitle() string {
	return fmt.Sprintf("%s, as on %s", cmp.Or(w.result.Institution, w.regime.Name), calendar.MustParse(w.result.AsOf).Long())
}

// reportSheet draws a group of reports, one under another.
func (w *workbook) reportSheet(name string, reports []engine.Report) layout.Sheet {
	s := layout.Sheet{Name: w.name(name), Widths: reportWidths(reports), FrozenRows: 2, TitleRows: 2}
	s.Landscape = s.Width() > widestUpright || len(reports) == 1
	s.Paragraph(name, layout.Title)
	s.Paragraph(w.subtitle(), layout.Style{Colour: layout.Grey})
	var starts []int
	for _, report := range reports {
		starts = append(starts, len(s.Rows)+1)
		drawReport(&s, report)
	}
	s.Paginate(starts)
	return s
}

// reportWidths gives each column room for the widest figure in it, or for a fair line of its words.
func reportWidths(reports []engine.Report) []float64 {
	const least, mostForLabels, mostForWords = 12, 52, 68
	widths := []float64{30}
	for _, report := range reports {
		for len(widths) <= len(report.Columns) {
			widths = append(widths, least)
		}
		for _, row := range report.Rows {
			widths[0] = max(widths[0], min(float64(len(row.Label)), mostForLabels))
			for c, column := range report.Columns {
				width := min(float64(len(row.Cells[column.ID])), mostForWords) + 2
				if !column.Text {
					width = float64(len(money.Grouped(row.Cells[column.ID])) + 1)
				}
				widths[c+1] = max(widths[c+1], width)
			}
		}
	}
	return widths
}

// drawReport appends a report, and returns the row of its header.
func drawReport(s *layout.Sheet, report engine.Report) int {
	s.Add()
	s.Paragraph(report.Title, layout.Heading)
	header := []layout.Cell{layout.Text(report.Caption, leftHeader)}
	for _, column := range report.Columns {
		if column.Text {
			header = append(header, indented(layout.Text(column.Label, leftHeader)))
		} else {
			header = append(header, layout.Text(column.Label, layout.Header))
		}
	}
	top := s.Add(header...)
	s.Fit(top)
	chart := layout.Chart{Title: report.Title, Width: chartWidth, Height: chartHeight, Categories: across(top, len(report.Columns))}
	for _, row := range report.Rows {
		line := s.Add(reportCells(report.Columns, row)...)
		if slices.Contains(report.Chart, row.ID) {
			chart.Series = append(chart.Series, layout.Series{
				Name: a1.Cell(line, 0), Values: across(line, len(report.Columns)),
				Colour: seriesColours[len(chart.Series)%len(seriesColours)], Line: len(report.Chart) > 1,
			})
		}
	}
	for _, note := range report.Notes {
		s.Paragraph(note, layout.Quiet)
	}
	if len(chart.Series) > 0 {
		s.Add()
		chart.Anchor = a1.Cell(leaveRoom(s), 0)
		s.Charts = append(s.Charts, chart)
	}
	return top
}

func reportCells(columns []engine.Column, row engine.Row) []layout.Cell {
	style := layout.Body
	if row.Total {
		style.Bold, style.Fill = true, layout.PaleBlue
	}
	cells := []layout.Cell{layout.Text(row.Label, style)}
	for _, column := range columns {
		value := row.Cells[column.ID]
		switch status, isStatus := statusStyles[value]; {
		case isStatus:
			cells = append(cells, layout.Text(value, status))
		case column.Text || value == "":
			cells = append(cells, indented(layout.Text(value, style)))
		default:
			cells = append(cells, layout.Figure(value, style))
		}
	}
	return cells
}

// indented keeps words clear of a figure on their left.
func indented(cell layout.Cell) layout.Cell {
	cell.Style.Indent = 1
	return cell
}

// across names the cells of a row that follow its label.
func across(row, columns int) string {
	return a1.Cell(row, 1) + ":" + a1.Cell(row, columns)
}

// leaveRoom appends empty rows for a chart to cover, and returns the first.
func leaveRoom(s *layout.Sheet) int {
	s.Rows = append(s.Rows, slices.Repeat([]layout.Row{{Cells: []layout.Cell{}, Height: emptyRowHeight}}, chartRows)...)
	return len(s.Rows) - chartRows + 1
}
