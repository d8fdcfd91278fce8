package fill

import (
	"slices"
	"strconv"

	"github.com/rbialm/rbialm/engine/table"
	"github.com/rbialm/rbialm/internal/excel/workbook"
	"github.com/rbialm/rbialm/internal/parse"
)

// Placed says where a form stands in the template, and how it is read.
type Placed struct {
	Form     string `json:"form"`
	Currency string `json:"currency"` // empty if the copy names none and none is left for it
	Unit     string `json:"unit"`
	Sheet    string `json:"sheet"` // on which it starts
	// Figures counts the cells that show one of the book's figures, by a value or by the template's formula.
	Figures int          `json:"figures"`
	Fields  []PlacedCell `json:"fields,omitempty"`
	Blocks  []Block      `json:"blocks,omitempty"`
}

// Block is a header and the lines under it.
type Block struct {
	Sheet   string    `json:"sheet"`
	Columns []Reading `json:"columns"`
	Rows    []Reading `json:"rows"`
}

// Reading is a caption with the ids of the rows or columns that it is taken for: none if it is unknown.
type Reading struct {
	Cell    string   `json:"cell"`
	Caption string   `json:"caption"`
	Is      []string `json:"is"`
}

// PlacedCell is where a field's value goes.
type PlacedCell struct {
	Field string `json:"field"`
	Sheet string `json:"sheet"`
	Cell  string `json:"cell"`
}

func (c *target) placed() Placed {
	p := Placed{Form: c.Form.ID, Currency: string(c.currency), Unit: c.Unit.String(), Sheet: c.Place().Sheet, Figures: c.figures}
	for _, f := range c.Fields {
		p.Fields = append(p.Fields, PlacedCell{string(f.Kind), f.Sheet.Name, f.At.String()})
	}
	for _, b := range c.Blocks {
		block := Block{Sheet: b.Sheet.Name}
		for _, column := range b.Columns {
			block.Columns = append(block.Columns, Reading{column.At.String(), column.Caption, append([]string{}, c.ColumnIDs(column.Of)...)})
		}
		for _, line := range c.Lines {
			if line.Block == b {
				block.Rows = append(block.Rows, Reading{line.At.String(), line.Caption, append([]string{}, c.RowIDs(line.Of)...)})
			}
		}
		p.Blocks = append(p.Blocks, block)
	}
	return p
}

// At says what a cell of the template stands for: its form, and the ids of the rows and columns that it adds up.
func (p *Plan) At(sheet string, at workbook.Ref) (placed *Placed, rows, columns []string) {
	find := func(all []Reading, meets func(workbook.Ref) bool) []string {
		for _, r := range all {
			if ref, _ := workbook.ParseRef(r.Cell); meets(ref) {
				return r.Is
			}
		}
		return nil
	}
	for i := range p.Forms {
		for _, b := range p.Forms[i].Blocks {
			rows = find(b.Rows, func(ref workbook.Ref) bool { return ref.Row == at.Row })
			columns = find(b.Columns, func(ref workbook.Ref) bool { return ref.Column == at.Column })
			if b.Sheet == sheet && len(rows) > 0 && len(columns) > 0 {
				return &p.Forms[i], rows, columns
			}
		}
	}
	return nil, nil, nil
}

// Change is a cell whose content a fill alters. Old and New are as stored, with a formula's equals sign and a date
// in ISO form.
type Change struct {
	Sheet string `json:"sheet"`
	Cell  string `json:"cell"`
	Old   string `json:"old"`
	New   string `json:"new"`
	// Locked says that the sheet's protection would refuse the change in Excel.
	Locked bool           `json:"locked,omitempty"`
	Write  workbook.Write `json:"-"`
}

// Changes lists the writes that alter their cells, in the workbook's order.
func (p *Plan) Changes() []Change {
	changes := []Change{}
	for _, s := range p.before.Sheets {
		first := len(changes)
		for _, w := range p.Writes {
			if old := s.Cell(w.Row, w.Column); w.Sheet == s.Name && !holds(old, w, p.before.Dates1904) {
				c := Change{Sheet: s.Name, Cell: w.Ref().String(), Old: shown(old, p.before.Dates1904), New: w.Number + w.Text, Locked: s.Locked(w.Row, w.Column), Write: w}
				if w.Date != 0 {
					c.New = w.Date.String()
				}
				changes = append(changes, c)
			}
		}
		slices.SortFunc(changes[first:], func(a, b Change) int { return a.Write.Ref().Compare(b.Write.Ref()) })
	}
	return changes
}

func shown(c workbook.Cell, dates1904 bool) string {
	if c.Formula != "" {
		return "=" + c.Formula
	}
	if c.Kind == table.Number && c.Format == table.Date {
		if day := parse.Serial(c.Text, dates1904).DayFirst; day != 0 {
			return day.String()
		}
	}
	return c.Text
}

// holds reports whether a cell has what a write puts there.
func holds(c workbook.Cell, w workbook.Write, dates1904 bool) bool {
	value, isNumber := c.Float()
	switch {
	case c.Formula != "":
		return false
	case w.Date != 0:
		return isNumber && value == float64(w.Date.Serial(dates1904))
	case w.Number != "":
		want, err := strconv.ParseFloat(w.Number, 64)
		return isNumber && err == nil && value == want
	case w.Text != "":
		return c.Kind == table.Text && c.Text == w.Text
	}
	return c.Kind == table.Empty
}
