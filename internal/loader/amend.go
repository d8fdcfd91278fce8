package loader

import (
	"context"

	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/parse"
)

// MappingChoice is an answer to a Draft: a Head for a code, or a Field for a column.
type MappingChoice struct {
	Sheet  string `json:"sheet"`
	Column string `json:"column,omitempty"`
	Code   string `json:"code,omitempty"`
	Head   string `json:"head,omitempty"`
	Field  string `json:"field,omitempty"`
}

// Edit puts text in a cell.
type Edit struct {
	At   finding.Place
	Text string
}

// amendment is a Mapping table that is being added to.
type amendment struct {
	region           *region
	columns          map[string]int
	headerRow        int
	lastRow, lastCol int
	edits            []Edit
}

// AmendMapping gives the fewest edits that put the choices in the book's Mapping table, however that is laid out.
// A row that awaits the choice is completed, and other rows go below the last. A book without the table gets one
// from A1 of a sheet named Mapping.
func AmendMapping(ctx context.Context, b *Book, choices []MappingChoice) ([]Edit, error) {
	a := &amendment{columns: map[string]int{}, headerRow: 1, lastRow: 1, lastCol: -1}
	awaiting := map[MappingChoice]int{}
	if err := a.open(ctx, b, awaiting); err != nil {
		return nil, err
	}
	for _, c := range choices {
		row, exists := awaiting[c.subject()]
		if !exists {
			a.lastRow++
			row = a.lastRow
			a.set(row, "sheet", c.Sheet)
			a.set(row, "column", c.Column)
			a.set(row, "code", c.Code)
		}
		a.set(row, "head", c.Head)
		a.set(row, "field", c.Field)
	}
	if r := a.region; r != nil && (a.lastRow > r.bounds.LastRow || a.lastCol > r.bounds.LastColumn) {
		return nil, finding.Faultf(r.whole(), "mapping.no_room",
			"The Mapping table shares this sheet, so it is not made larger. Move it to a sheet of its own named Mapping, or add the rows by hand.")
	}
	return a.edits, nil
}

// subject is what a choice is about, spelled in one way.
func (c MappingChoice) subject() MappingChoice {
	subject := MappingChoice{Sheet: sheetKey(c.Sheet), Column: parse.Key(c.Column), Code: normalCode(c.Code)}
	if c.Field != "" {
		subject.Field = "any"
	}
	return subject
}

// open finds the table, and the rows in it that a choice would complete or change.
func (a *amendment) open(ctx context.Context, b *Book, awaiting map[MappingChoice]int) error {
	r, err := b.findRegion(ctx, "Mapping", new(finding.List))
	if a.region = r; r == nil || err != nil || len(r.sample) == 0 {
		for _, name := range []string{"sheet", "column", "field", "code", "head"} {
			a.column(name)
		}
		return err
	}
	record := b.findColumns(r, mappingColumns, new(finding.List))
	if record == nil {
		return finding.Faultf(r.whole(), "table.no_header", "Mapping has no header row with the columns it needs. Head them: %s.", columnList(mappingColumns))
	}
	for i, column := range mappingColumns {
		if record.index[i] >= 0 {
			a.columns[column.Name] = record.index[i]
		}
	}
	a.headerRow, a.lastRow = record.headerRow, record.headerRow
	for row, err := range r.sheet.Rows(ctx) { // notes beside and below the table are not written over
		if err != nil {
			return err
		}
		for column, cell := range row.Cells {
			if filled(cell) && row.Number >= a.headerRow && row.Number <= r.bounds.LastRow && column >= r.bounds.FirstColumn && column <= r.bounds.LastColumn {
				a.lastRow, a.lastCol = row.Number, max(a.lastCol, column)
			}
		}
	}
	return record.readAll(ctx, func(r *Record) {
		if r.Text("head")+r.Text("code_to") == "" {
			awaiting[MappingChoice{Sheet: r.Text("sheet"), Column: r.Text("column"), Code: r.Text("code"), Field: r.Text("field")}.subject()] = r.row.Number
		}
	})
}

func (a *amendment) put(row, column int, text string) {
	at := finding.Place{Sheet: "Mapping", Row: row, Column: column}
	if a.region != nil {
		at.Sheet = a.region.sheet.Name
	}
	a.edits = append(a.edits, Edit{at, text})
}

// column finds a column, or adds it on the right.
func (a *amendment) column(name string) int {
	if _, known := a.columns[name]; !known {
		a.lastCol++
		a.columns[name] = a.lastCol
		a.put(a.headerRow, a.lastCol, name)
	}
	return a.columns[name]
}

func (a *amendment) set(row int, name, text string) {
	if text != "" {
		a.put(row, a.column(name), text)
	}
}
