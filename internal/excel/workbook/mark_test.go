package workbook

import (
	"bytes"
	"maps"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/xuri/excelize/v2"

	"github.com/rbialm/rbialm/internal/finding"
)

// mark gives a marked copy, having checked that no cell of the original has changed.
func mark(t *testing.T, original []byte, findings ...finding.Finding) []byte {
	t.Helper()
	var out bytes.Buffer
	f := load(t, original)
	if err := f.Mark(t.Context(), &out, findings); err != nil {
		t.Fatal(err)
	}
	differing(t, original, out.Bytes())
	marked := load(t, out.Bytes())
	if got, want := contents(&Workbook{Sheets: marked.Sheets[:len(f.Sheets)]}), contents(f.Workbook); !maps.Equal(got, want) {
		t.Fatal(cmp.Diff(want, got))
	}
	return out.Bytes()
}

func TestAMarkedCopyColoursExplainsAndLinks(t *testing.T) {
	original := specimen{sheets: []string{
		`<sheetViews><sheetView tabSelected="1" workbookViewId="0"/></sheetViews>` + data(`<row r="1"><c r="A1" s="4"><f>1/2</f><v>0.5</v></c></row>`) +
			`<mergeCells><mergeCell ref="B3:C3"/></mergeCells><conditionalFormatting sqref="A1"><cfRule priority="1"><extLst/></cfRule></conditionalFormatting><tableParts/>`,
		data(""),
	}}.bytes()
	content := mark(t, original,
		finding.Finding{Severity: finding.Warning, Code: "limit", Sheet: "S1", Cell: "A1", Message: "Over <5%>."},
		finding.Finding{Severity: finding.Note, Code: "blank", Sheet: "S1", Cell: "C3", Message: "=1+1", More: 2},
		finding.Finding{Severity: finding.Error, Code: "total", Sheet: "S1", Cell: "A1", Message: "It does not add up."},
		finding.Finding{Severity: finding.Error, Code: "missing", Message: "A form is missing."},
	)
	changed, parts := differing(t, original, content)
	if strings.Contains(strings.Join(changed, " "), sheet2) || strings.Contains(parts[sheet1], "tabSelected") ||
		!strings.Contains(parts[sheet1], `</conditionalFormatting><legacyDrawing `) {
		t.Errorf("changed %v: %s", changed, parts[sheet1])
	}
	// Another reader is the witness.
	x, err := excelize.OpenReader(bytes.NewReader(content))
	if err != nil {
		t.Fatal(err)
	}
	defer x.Close()
	rows, _ := x.GetRows(x.GetSheetName(x.GetActiveSheetIndex()))
	if diff := cmp.Diff([][]string{
		{"Error", "S1!A1", "It does not add up.", "total"}, {"Error", "", "A form is missing.", "missing"},
		{"Warning", "S1!A1", "Over <5%>.", "limit"}, {"Note", "S1!C3", "=1+1 (And 2 more like it.)", "blank"},
	}, rows[3:]); diff != "" || rows[0][0] != "Findings: 2 errors, 1 warning, 3 notes" {
		t.Error(rows[0], diff)
	}
	if _, target, _ := x.GetCellHyperLink("Findings", "B7"); target != "'S1'!B3" {
		t.Errorf("the link goes to %q", target)
	}
	id, _ := x.GetCellStyle("S1", "A1")
	if style, _ := x.GetStyle(id); style.NumFmt != 10 || x.Styles.Fills.Fill[*x.Styles.CellXfs.Xf[id].FillID].PatternFill.FgColor.RGB != "FFFFC7CE" {
		t.Errorf("the style is %+v", style)
	}
	notes, _ := x.GetComments("S1")
	if len(notes) != 2 || notes[0].Paragraph[0].Text != "Error: It does not add up.\nWarning: Over <5%>." || notes[1].Cell != "B3" {
		t.Errorf("the notes are %+v", notes)
	}

	again := mark(t, content, finding.Finding{Severity: finding.Error, Sheet: "S1", Cell: "D4", Message: "New."})
	if _, parts := differing(t, content, again); strings.Count(parts[sheet1], "<legacyDrawing") != 1 || load(t, again).Sheet("Findings (2)") == nil {
		t.Errorf("marked again: %s", parts[sheet1])
	}
}
