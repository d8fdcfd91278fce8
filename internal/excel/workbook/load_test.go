package workbook

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/rbialm/rbialm/engine/table"
	"github.com/rbialm/rbialm/internal/excel/xlsx"
	"github.com/rbialm/rbialm/internal/finding"
)

const (
	mainURI     = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
	relationURI = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
)

// The cell styles of a specimen: 0 General, 1 0.00, 2 text, 3 a date, 4 per cent and unlocked.
const specimenStyles = `<styleSheet xmlns="` + mainURI + `"><fonts count="1"><font/></fonts>` +
	`<fills count="2"><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill></fills>` +
	`<borders count="1"><border/></borders><cellXfs count="5"><xf numFmtId="0"/><xf numFmtId="2"/><xf numFmtId="49" borderId="0"/><xf numFmtId="15"/>` +
	`<xf numFmtId="10"><protection locked="0"/></xf></cellXfs></styleSheet>`

// specimen is a package written by hand. Its sheets are named S1, S2 and so on.
type specimen struct {
	sheets   []string // the content of each worksheet element, or a whole part if it has that element
	settings string   // of the workbook, after its sheets
	before   string   // of the workbook, before its sheets
	links    string   // more relationships of the workbook
	parts    map[string]string
}

func data(rows string) string { return "<sheetData>" + rows + "</sheetData>" }

func relationship(id, kind, target string) string {
	return fmt.Sprintf(`<Relationship Id="%s" Type="%s/%s" Target="%s"/>`, id, relationURI, kind, target)
}

func relationships(list string) string {
	return `<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">` + list + `</Relationships>`
}

func (s specimen) bytes() []byte {
	const kind = "application/vnd.openxmlformats-officedocument.spreadsheetml."
	parts := map[string]string{
		"_rels/.rels":          relationships(relationship("rId1", "officeDocument", "xl/workbook.xml")),
		"xl/styles.xml":        specimenStyles,
		"xl/sharedStrings.xml": `<sst xmlns="` + mainURI + `"><si><t>Deposits</t></si></sst>`,
	}
	tabs, types, links := "", "", s.links+relationship("st", "styles", "styles.xml")+relationship("ss", "sharedStrings", "sharedStrings.xml")
	for i, sheet := range s.sheets {
		if !strings.Contains(sheet, "worksheet ") {
			sheet = `<worksheet xmlns="` + mainURI + `">` + sheet + `</worksheet>`
		}
		name := fmt.Sprintf("worksheets/sheet%d.xml", i+1)
		parts["xl/"+name] = sheet
		tabs += fmt.Sprintf(`<sheet name="S%d" sheetId="%[1]d" r:id="rId%[1]d"/>`, i+1)
		links += relationship(fmt.Sprint("rId", i+1), "worksheet", name)
		types += `<Override PartName="/xl/` + name + `" ContentType="` + kind + `worksheet+xml"/>`
	}
	parts["xl/workbook.xml"] = `<workbook xmlns="` + mainURI + `" xmlns:r="` + relationURI + `">` + s.before + `<sheets>` + tabs + `</sheets>` + s.settings + `</workbook>`
	parts["xl/_rels/workbook.xml.rels"] = relationships(links)
	parts["[Content_Types].xml"] = `<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">` +
		`<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/><Default Extension="xml" ContentType="application/xml"/>` +
		`<Override PartName="/xl/workbook.xml" ContentType="` + kind + `sheet.main+xml"/><Override PartName="/xl/styles.xml" ContentType="` + kind + `styles+xml"/>` +
		`<Override PartName="/xl/sharedStrings.xml" ContentType="` + kind + `sharedStrings+xml"/>` + types + `</Types>`
	maps.Copy(parts, s.parts)
	var out bytes.Buffer
	archive := zip.NewWriter(&out)
	for _, name := range slices.Sorted(maps.Keys(parts)) {
		part, _ := archive.CreateHeader(&zip.FileHeader{Name: name}) // a buffer cannot fail
		_, _ = part.Write([]byte(parts[name]))
	}
	_ = archive.Close()
	return out.Bytes()
}

func tryLoad(t testing.TB, content []byte) (*File, error) {
	pkg, err := xlsx.Open(bytes.NewReader(content), int64(len(content)), xlsx.Limits{})
	if err != nil {
		return nil, err
	}
	return Load(t.Context(), pkg)
}

func load(t testing.TB, content []byte) *File {
	t.Helper()
	f, err := tryLoad(t, content)
	if err != nil {
		t.Fatal(err)
	}
	return f
}

func sheetsOf(t testing.TB, sheets ...string) *File { return load(t, specimen{sheets: sheets}.bytes()) }

func at(s *Sheet, address string) Cell {
	ref, _ := ParseRef(address)
	return s.Cell(ref.Row, ref.Column)
}

func codeOf(err error) string {
	if fault, ok := errors.AsType[*finding.Fault](err); ok {
		return fault.Code
	}
	return fmt.Sprint(err)
}

const everyKind = `<cols><col min="2" max="3" hidden="1" style="1"/><col min="9" max="9" width="0"/></cols><sheetData>
<row r="2" hidden="1"><c t="s"><v>0</v></c><c s="4"><v>0.07</v></c><c t="inlineStr"><is><r><t>a &amp;</t></r><r><t> b</t></r></is></c>
<c t="b"><v>1</v></c><c t="e"><v>#N/A</v></c><c t="d" s="3"><v>2026-03-31T12:00:00</v></c></row>
<row s="2" customFormat="1"><c r="B3"><f t="shared" ref="B3:C4" si="0">SUM($A1:A$2)&amp;"A1"</f><v>1</v></c><c><f t="shared" si="0"/></c></row>
<row ht="0.75"><c r="C4" t="str"><f t="shared" si="0"/><v></v></c><c r="E4"><f t="array" ref="E4:F4">A1:B1*2</f><v>2</v></c><c><v>4</v></c></row>
</sheetData><sheetProtection sheet="1"/><mergeCells><mergeCell ref="A7:C8"/></mergeCells>`

func TestLoadReadsEveryKindOfCell(t *testing.T) {
	prefixed := strings.NewReplacer("</", "</x:", "<", "<x:").Replace(everyKind)
	f := sheetsOf(t, everyKind, `<x:worksheet xmlns:x="`+mainURI+`">`+prefixed+`</x:worksheet>`)
	for _, s := range f.Sheets {
		for address, want := range map[string]Cell{
			"A2": {Cell: table.Cell{Kind: table.Text, Text: "Deposits"}},
			"B2": {Cell: table.Cell{Kind: table.Number, Text: "0.07", Format: table.Percent}, NumberFormat: "0.00%", Unlocked: true},
			"C2": {Cell: table.Cell{Kind: table.Text, Text: "a & b"}},
			"D2": {Cell: table.Cell{Kind: table.Bool, Text: "TRUE"}},
			"E2": {Cell: table.Cell{Kind: table.Error, Text: "#N/A"}},
			"F2": {Cell: table.Cell{Kind: table.Number, Text: "46112.5", Format: table.Date}, NumberFormat: "d-mmm-yy"},
			"C3": {Cell: table.Cell{Kind: table.NoValue}, Formula: `SUM($A1:B$2)&"A1"`},
			"C4": {Cell: table.Cell{Kind: table.Text}, Formula: `SUM($A2:B$2)&"A1"`},
			"F4": {Cell: table.Cell{Kind: table.Number, Text: "4"}, Formula: "A1:B1*2", Array: true},
			"C9": {NumberFormat: "0.00"}, // its column's
			"H3": {NumberFormat: "@"},    // its row's
		} {
			if got := at(s, address); got != want {
				t.Errorf("%s!%s is %+v, want %+v", s.Name, address, got, want)
			}
		}
		got := fmt.Sprint(s.RowHidden(2), s.RowHidden(3), s.RowHidden(4), s.ColumnHidden(2), s.ColumnHidden(3), s.ColumnHidden(8),
			s.Locked(2, 0), s.Locked(2, 1), s.Merge(8, 1), s.Merge(9, 1))
		if want := "true false true true false true true false A7:C8 B9"; got != want {
			t.Errorf("%s: got %s, want %s", s.Name, got, want)
		}
	}
}

// positions is a sheet of 30,000 rows of 10 cells, the last of which is a formula.
func positions(formula string) string {
	return data(strings.Repeat("<row>"+strings.Repeat("<c><v>1</v></c>", 9)+"<c><f>"+formula+"</f><v>1</v></c></row>", 30_000))
}

func TestALargeSheetIsCutAndTheOthersAreWhole(t *testing.T) {
	f := sheetsOf(t, positions("$A$1")+`<sheetProtection sheet="1"/>`, everyKind)
	if rows, _ := f.Sheets[0].Size(); rows != maxSheetCells/10 || f.Sheets[0].Unread != rows+1 || !f.Sheets[0].Protected {
		t.Errorf("the large sheet has %d rows, unread from %d", rows, f.Sheets[0].Unread)
	}
	if f.Sheets[1].Unread != 0 || at(f.Sheets[1], "F4").Text != "4" {
		t.Error("the small sheet is not whole")
	}
}

func TestASharedFormulaCannotSwellWithoutLimit(t *testing.T) {
	master := `<row><c><f t="shared" si="0">` + strings.Repeat("A1+", 2700) + `1</f></c></row>`
	f := sheetsOf(t, data(master+strings.Repeat("<row>"+strings.Repeat(`<c><f t="shared" si="0"/></c>`, 16000)+"</row>", 3)))
	held := 0
	for _, c := range f.Sheets[0].Cells() {
		held += len(c.Formula)
	}
	if held > 3*maxSheetFormulas || f.Sheets[0].Unread != 2 {
		t.Errorf("%d bytes of formulas are held, unread from row %d", held, f.Sheets[0].Unread)
	}
}

func TestAnArrayFormulaCannotClaimTheWholeSheet(t *testing.T) {
	s := sheetsOf(t, data(`<row><c><f t="array" ref="A1:XFD1048576">1</f></c></row>`)).Sheets[0]
	if rows, _ := s.Size(); rows != 1 || s.Unread != 2 {
		t.Errorf("%d rows are held, unread from row %d", rows, s.Unread)
	}
}

func TestManyMergesAreStillFound(t *testing.T) {
	var merges strings.Builder
	for row := 1; row < 2000; row += 2 {
		fmt.Fprintf(&merges, `<mergeCell ref="A%d:B%d"/>`, row, row+1)
	}
	s := sheetsOf(t, data("")+`<mergeCells>`+merges.String()+`<mergeCell ref="D1:D900"/></mergeCells>`).Sheets[0]
	if got := fmt.Sprint(s.Merge(1000, 1), s.Merge(500, 3), s.Merge(500, 2)); got != "A999:B1000 D1:D900 C500" {
		t.Error(got)
	}
}

func TestADamagedSheetIsAFault(t *testing.T) {
	for name, sheet := range map[string]string{
		"rows out of order":  data(`<row r="3"/><row r="2"/>`),
		"cells out of order": data(`<row><c r="B1"/><c r="A1"/></row>`),
		"no such text":       data(`<row><c t="s"><v>7</v></c></row>`),
		"cut short":          `<worksheet xmlns="x"><sheetData><row><c><v>1</v></c></row>`,
	} {
		if _, err := tryLoad(t, specimen{sheets: []string{sheet}}.bytes()); codeOf(err) != xlsx.CodeDamaged {
			t.Errorf("%s: %v", name, err)
		}
	}
}
