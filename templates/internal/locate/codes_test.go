package locate

import (
	"slices"
	"testing"

	"github.com/rbialm/rbialm/engine/table"
	"github.com/rbialm/rbialm/internal/excel/workbook"
	"github.com/rbialm/rbialm/internal/form"
	"github.com/rbialm/rbialm/internal/regime"
)

func TestACodeTellsApartRowsThatHaveOneCaption(t *testing.T) {
	f := form.Build(form.Form{ID: "coded", Columns: form.Weights("Unweighted", "Weighted"), Sections: []form.Section{{Rows: []form.Row{
		form.Item("cash", "1", "Cash").Coded("Y010"),
		form.Item("short", "2", "Term Loans").Coded("Y020"),
		form.Item("long", "3", "Term Loans").Coded("Y030"),
		form.Item("fixed", "4", "Fixed Assets").Coded("Y040"),
	}}}})
	w := &workbook.Workbook{}
	sheet := w.AddSheet("Sheet1")
	for r, line := range [][]string{
		{"Item", "Code", "Total Unweighted Value (average)", "Total Weighted Value (average)"},
		{"Cash", "Y010"}, {"Term Loans", "Y030"}, {"Term Loans (Y020)"}, {"Fixed Assets", "Y040"},
	} {
		for c, text := range line {
			sheet.Set(r+1, c, workbook.Cell{Cell: table.Cell{Kind: table.Text, Text: text}})
		}
	}
	found := NewSurvey(w, nil).Find(&regime.Regime{Forms: []*form.Form{f}})
	if len(found.Copies) != 1 {
		t.Fatalf("found %d copies: %v", len(found.Copies), found.Problems())
	}
	var rows []int
	for _, line := range found.Copies[0].Lines {
		rows = append(rows, line.Of...)
	}
	if want := []int{0, 2, 1, 3}; !slices.Equal(rows, want) {
		t.Errorf("the lines are rows %v, want %v: %v", rows, want, found.Problems())
	}
}
