package grid

import (
	"strings"
	"testing"

	"github.com/rbialm/rbialm/engine/table"
)

const detailed = `{"names": [{"name": "Rate", "formula": "=Form!$B$2"}], "sheets": [
	{"name": "Form", "formats": ["General", "0%"], "detail": {"formulas": {"B2": "=1/2", "C2": "=\"\""}, "merges": ["B3:C3"], "hidden_columns": [3]},
		"blocks": [{"row": 2, "column": 2, "hidden_rows": [3], "values": [[0.5, ""], ["Total", null]], "formats": [[1, 0], [0, 1]]}]},
	{"name": "Extract", "blocks": [{"row": 1, "column": 1, "values": [[1]]}]},
	{"name": "March", "returns": true, "detail": {}, "blocks": [{"row": 1, "column": 1, "values": [[1]]}]}]}`

func TestAViewHasWhatStandsBehindTheValues(t *testing.T) {
	posted, err := decode(detailed)
	if err != nil {
		t.Fatal(err)
	}
	view, err := posted.View(false)
	if err != nil {
		t.Fatal(err)
	}
	form := view.Sheet("Form")
	withReturns, _ := posted.View(true)
	book, _ := read(detailed, 100)
	for what, holds := range map[string]bool{
		"a formula with its value and format": form.Cell(2, 1).Formula == "1/2" && form.Cell(2, 1).Text == "0.5" && form.Cell(2, 1).Format == table.Percent,
		"a formula that gives no text":        form.Cell(2, 2).Kind == table.Text,
		"an empty cell's format":              form.Cell(3, 2).NumberFormat == "0%",
		"a merge":                             form.Merge(3, 2).String() == "B3:C3",
		"what is hidden":                      form.RowHidden(3) && form.ColumnHidden(2) && !form.ColumnHidden(1),
		"a name":                              view.Names[0].Formula == "Form!$B$2",
		"no sheet without its detail":         view.Sheet("Extract").Unread == 1,
		"returns only when asked for":         view.Sheet("March").Unread == 1 && withReturns.Sheet("March").Cell(1, 0).Text == "1",
		"a book without the returns":          len(book.Sheets) == 2,
	} {
		if !holds {
			t.Error("it lacks", what)
		}
	}
}

func TestDetailThatDoesNotFitItsSheetIsRefused(t *testing.T) {
	for good, bad := range map[string]string{`"B2"`: `"A2"`, `"C2"`: `"C9"`, `"B3:C3"`: `"B3:"`, `"hidden_columns": [3]`: `"hidden_columns": [0]`} {
		posted, _ := decode(strings.Replace(detailed, good, bad, 1))
		if _, err := posted.View(false); err == nil {
			t.Errorf("%s was accepted", bad)
		}
	}
}

// Whatever makes a book can also be hashed and viewed.
func FuzzWorkbook(f *testing.F) {
	f.Add(everyKind)
	f.Add(detailed)
	f.Fuzz(func(t *testing.T, text string) {
		src, err := read(text, 100_000)
		if err != nil {
			return
		}
		if _, err := src.Digest(); err != nil {
			t.Error(err)
		}
		posted, _ := decode(text)
		if view, err := posted.View(true); err == nil && len(view.Sheets) < len(src.Sheets) {
			t.Error("the view has lost a sheet")
		}
	})
}
