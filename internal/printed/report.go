// Package printed holds the tables, limits and figures that a result shows, with their numbers written out.
// The engine copies them to its public types, which have the same fields.
package printed

import (
	"github.com/shopspring/decimal"
)

// Report is a table that RBI does not prescribe, such as the tie-out or earnings at risk.
type Report struct {
	ID string
	// Group names the sheet on which the report is drawn. Reports may share one.
	Group   string
	Title   string
	Caption string // its units
	Columns []Column
	Rows    []Row
	Notes   []string
	// Chart lists the rows worth plotting across the columns.
	Chart []string
}

// Column heads a column of a statement or report.
type Column struct {
	ID    string
	Label string
	// Text marks a report's column of words.
	Text bool
}

// Row is a line of a statement or report. Cells is keyed by column id; a cell that the form leaves blank is absent.
type Row struct {
	ID    string
	Label string
	Cells map[string]string
	// Total marks a report's row that sums up others.
	Total bool
}

// KeyFigure is a headline number.
type KeyFigure struct {
	ID    string
	Label string
	Value string
	Unit  string // "crore", "percent" or "years"
}

// Assumption is a choice that the figures depend on.
type Assumption struct {
	Key     string
	Value   string
	Default bool // the book did not set it
	Meaning string
}

// Add appends a row with a figure for each column, in order.
func (report *Report) Add(id, label string, places int, figures ...decimal.Decimal) {
	cells := map[string]string{}
	for i, figure := range figures {
		cells[report.Columns[i].ID] = figure.StringFixed(int32(places))
	}
	report.Rows = append(report.Rows, Row{ID: id, Label: label, Cells: cells})
}

// AddTexts appends a row with a printed figure for each column, in order, and returns it. A blank leaves its cell out.
func (report *Report) AddTexts(id, label string, texts ...string) *Row {
	cells := map[string]string{}
	for i, text := range texts {
		if text != "" {
			cells[report.Columns[i].ID] = text
		}
	}
	report.Rows = append(report.Rows, Row{ID: id, Label: label, Cells: cells})
	return &report.Rows[len(report.Rows)-1]
}

// IfAny gives the report, unless it has no rows.
func (report *Report) IfAny() []Report {
	if len(report.Rows) == 0 {
		return nil
	}
	return []Report{*report}
}
