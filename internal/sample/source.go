package sample

import (
	"encoding/csv"
	"io"
	"slices"

	"github.com/rbialm/rbialm/engine/table"
)

// WriteCSV writes the table as a CSV file.
func (t Table) WriteCSV(w io.Writer) error {
	out := csv.NewWriter(w)
	if err := out.Write(t.Header); err != nil {
		return err
	}
	for row := range t.Rows {
		if err := out.Write(row); err != nil {
			return err
		}
	}
	out.Flush()
	return out.Error()
}

// Lines gives the whole table, header first.
func (t Table) Lines() [][]string {
	lines := [][]string{t.Header}
	for row := range t.Rows {
		lines = append(lines, slices.Clone(row))
	}
	return lines
}

// Source makes a sample in memory, ready for the engine.
func Source(regime string, rows int, seed uint64) (*table.Source, error) {
	tables, err := Tables(regime, rows, seed)
	var sheets []*table.Sheet
	for _, t := range tables {
		sheets = append(sheets, table.OfText(t.Name, t.Lines()))
	}
	return table.NewSource("sample", sheets...), err
}
