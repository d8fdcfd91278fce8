package grid

import (
	"encoding/json"
	"errors"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/rbialm/rbialm/engine/table"
)

const everyKind = `{"dates_1904": true, "sheets": [{"name": "P", "formats": ["General", "0%"],
	"areas": [{"name": "Book", "row": 3, "column": 2, "rows": 3, "columns": 4, "table": true}],
	"blocks": [{"row": 3, "column": 2, "hidden_rows": [5],
		"values": [["#N/A", {"error": "#N/A"}, true, ""], [null, null, null, null], [0.07, 12345678901234567.89, "7", null]],
		"formats": [[0, 0, 0, 0], [0, 0, 0, 0], [1, 0, 1, 0]]}]}]}`

func decode(text string) (workbook Workbook, err error) {
	decoder := json.NewDecoder(strings.NewReader(text))
	decoder.UseNumber()
	err = decoder.Decode(&workbook)
	return workbook, err
}

func read(text string, maxCells int) (*table.Source, error) {
	workbook, err := decode(text)
	if err != nil {
		return nil, err
	}
	return workbook.Source(func(format string) table.Cell { return map[string]table.Cell{"0%": {Format: table.Percent}}[format] }, maxCells)
}

func TestCellsKeepTheirPlaceKindAndDigits(t *testing.T) {
	src, err := read(everyKind, 8)
	if err != nil {
		t.Fatal(err)
	}
	var got []table.Row
	sheet := src.Sheets[0]
	for row, err := range sheet.Rows(t.Context()) {
		if err != nil {
			t.Fatal(err)
		}
		got = append(got, *row)
	}
	want := []table.Row{
		{Number: 3, Cells: []table.Cell{{}, {Text: "#N/A", Kind: table.Text}, {Text: "#N/A", Kind: table.Error}, {Text: "TRUE", Kind: table.Bool}}},
		{Number: 5, Hidden: true, Cells: []table.Cell{
			{}, {Text: "0.07", Kind: table.Number, Format: table.Percent}, {Text: "12345678901234567.89", Kind: table.Number}, {Text: "7", Kind: table.Text},
		}},
	}
	areas := []table.Area{{Name: "Book", FirstRow: 3, LastRow: 5, FirstColumn: 1, LastColumn: 4, Table: true}}
	if diff := cmp.Diff(want, got) + cmp.Diff(areas, sheet.Areas); diff != "" || !sheet.Dates1904 {
		t.Errorf("1904: %v\n%s", sheet.Dates1904, diff)
	}
	if _, err := read(everyKind, 7); !errors.Is(err, ErrTooLarge) {
		t.Errorf("8 cells in room for 7 gave %v", err)
	}
}

func TestMalformedSheetsAreRefused(t *testing.T) {
	for name, blocks := range map[string]string{
		"a row sent twice":        `{"row": 1, "column": 1, "values": [[1], [2]]}, {"row": 2, "column": 1, "values": [[2]]}`,
		"a count from 0":          `{"row": 1, "column": 0, "values": [[1]]}`,
		"past the last row":       `{"row": 1048576, "column": 1, "values": [[1], [2]]}`,
		"past the last column":    `{"row": 1, "column": 16384, "values": [[1, 2]]}`,
		"too few formats":         `{"row": 1, "column": 1, "values": [[1, 2]], "formats": [[0]]}`,
		"a format that is absent": `{"row": 1, "column": 1, "values": [[1]], "formats": [[0]]}`,
		"a list in a cell":        `{"row": 1, "column": 1, "values": [[[1]]]}`,
	} {
		if _, err := read(`{"sheets": [{"name": "P", "blocks": [`+blocks+`]}]}`, 1e6); err == nil {
			t.Errorf("%s was accepted", name)
		}
	}
}

func FuzzRowsComeInOrder(f *testing.F) {
	f.Add(everyKind)
	f.Fuzz(func(t *testing.T, text string) {
		src, err := read(text, 1e5)
		if err != nil {
			return
		}
		for _, sheet := range src.Sheets {
			last := 0
			for row, err := range sheet.Rows(t.Context()) {
				if err != nil {
					t.Fatal(err)
				}
				if row.Number <= last || row.Number > maxRows || len(row.Cells) > maxColumns {
					t.Fatalf("row %d of %d cells follows row %d", row.Number, len(row.Cells), last)
				}
				last = row.Number
			}
		}
	})
}
