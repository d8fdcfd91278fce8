package fill

import (
	"slices"
	"strconv"

	"github.com/rbialm/rbialm/engine/table"
	"github.com/rbialm/rbialm/internal/excel/workbook"
	"github.com/rbialm/rbialm/internal/parse"
	"github.com/rbialm/rbialm/internal/templating"
)

func (c *target) placed() templating.Placed {
	p := templating.Placed{Form: c.Form.ID, Title: c.Form.Title, Unit: c.Unit.String(), Sheet: c.Place().Sheet, Figures: c.figures}
	p.Currency, p.Country = c.Form.Heading(c.currency)
	for _, f := range c.Fields {
		p.Fields = append(p.Fields, templating.PlacedCell{Field: string(f.Kind), Sheet: f.Sheet.Name, Cell: f.At.String()})
	}
	for _, b := range c.Blocks {
		block := templating.Block{Sheet: b.Sheet.Name}
		for _, column := range b.Columns {
			block.Columns = append(block.Columns, templating.Reading{
				Cell: column.At.String(), Caption: column.Caption, Is: append([]string{}, c.ColumnIDs(column.Of)...),
				Prescribed: len(column.Of) == 1 && c.Form.Columns[column.Of[0]].Within == "",
			})
		}
		for _, line := range c.Lines {
			if line.Block == b {
				block.Rows = append(block.Rows, templating.Reading{
					Cell: line.At.String(), Caption: line.Caption, Is: append([]string{}, c.RowIDs(line.Of)...),
					Prescribed: len(line.Of) == 1 && !c.IsPart(line.Of[0]) && c.Form.Source == c.Prescribed.Source,
				})
			}
		}
		p.Blocks = append(p.Blocks, block)
	}
	return p
}

// changes lists the writes that alter their cells, in the workbook's order.
func changes(before *workbook.Workbook, writes []workbook.Write) []templating.Change {
	changes := []templating.Change{}
	writes = slices.SortedStableFunc(slices.Values(writes), func(a, b workbook.Write) int { return a.Ref().Compare(b.Ref()) })
	for _, s := range before.Sheets {
		for _, w := range writes {
			if old := s.Cell(w.Row, w.Column); w.Sheet == s.Name && !holds(old, w, before.Dates1904) {
				c := templating.Change{Sheet: s.Name, Cell: w.Ref().String(), Old: shown(old, before.Dates1904), New: w.Number + w.Text, Locked: s.Locked(w.Row, w.Column)}
				if w.Date != 0 {
					c.New = w.Date.String()
				}
				changes = append(changes, c)
			}
		}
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
