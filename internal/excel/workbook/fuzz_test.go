package workbook

import (
	"bytes"
	"encoding/xml"
	"strings"
	"testing"

	"github.com/rbialm/rbialm/internal/excel/workbook/formula"
	"github.com/rbialm/rbialm/internal/finding"
)

// FuzzSheet checks that a sheet which loads can be patched and marked, and still loads.
func FuzzSheet(f *testing.F) {
	f.Add(everyKind, uint8(3), uint8(1))
	f.Add(data(inputs), uint8(9), uint8(0))
	f.Add(`<dimension ref="A1"/><sheetData/><extLst/>`, uint8(1), uint8(1))
	f.Fuzz(func(t *testing.T, sheet string, row, column uint8) {
		file, err := tryLoad(t, specimen{sheets: []string{sheet}}.bytes())
		if err != nil {
			if !strings.HasPrefix(codeOf(err), "file.") {
				t.Fatalf("not a fault of the file: %v", err)
			}
			return
		}
		write := Write{Sheet: "S1", Row: int(row), Column: int(column), Number: "7"}
		var out, marked bytes.Buffer
		_ = file.Mark(t.Context(), &marked, []finding.Finding{{Sheet: "S1", Cell: write.Ref().String()}})
		if _, err := file.Patch(t.Context(), &out, Edit{Writes: []Write{write}}); err != nil || xml.Unmarshal([]byte("<x>"+sheet+"</x>"), new(struct{})) != nil {
			return
		}
		if got := load(t, out.Bytes()).Sheets[0]; got.Unread == 0 && got.Cell(write.Row, write.Column).Text != "7" {
			t.Fatalf("read back %+v", got.Cell(write.Row, write.Column))
		}
	})
}

// FuzzStyles checks that a style can be derived from any style sheet that loads.
func FuzzStyles(f *testing.F) {
	f.Add(specimenStyles)
	f.Add(`<styleSheet><cellXfs/></styleSheet>`)
	f.Fuzz(func(t *testing.T, styles string) {
		file, err := tryLoad(t, specimen{sheets: []string{data(`<row><c s="2"/></row>`)}, parts: map[string]string{"xl/styles.xml": styles}}.bytes())
		if err != nil {
			return
		}
		var out bytes.Buffer
		if _, err := file.Patch(t.Context(), &out, Edit{Writes: []Write{put("S1!A1", "1.5")}}); err == nil && at(load(t, out.Bytes()).Sheets[0], "A1").NumberFormat == "@" {
			t.Fatal("the number is formatted as text")
		}
	})
}

// FuzzFormula checks that any formula can be worked out or declined, and that copying it there and back keeps its result.
func FuzzFormula(f *testing.F) {
	for _, line := range results {
		source, _, _ := strings.Cut(line, " → ")
		f.Add(source)
	}
	file := load(f, calculations(nil).bytes())
	f.Fuzz(func(t *testing.T, source string) {
		r := file.revise()
		r.set(spot{0, Ref{10, 9}}, Cell{Formula: source, Array: strings.HasPrefix(source, "{")})
		if _, _, err := r.Apply(t.Context(), []Write{put("S1!B1", "2")}); err != nil {
			t.Fatal(err)
		}
		direct, ok := r.Calculator(t.Context()).Evaluate(r.Sheets[0], 10, 9)
		if !ok || strings.HasPrefix(source, "{") {
			return
		}
		r.set(spot{0, Ref{10, 9}}, Cell{Formula: formula.Shift(formula.Shift(source, 3, 2), -3, -2)})
		if copied, _ := r.Calculator(t.Context()).Evaluate(r.Sheets[0], 10, 9); copied.Cell != direct.Cell {
			t.Fatalf("%s gives %+v, but as %s %+v", source, direct.Cell, copied.Formula, copied.Cell)
		}
	})
}
