package xlsx

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"maps"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/rbialm/rbialm/engine/table"
	"github.com/rbialm/rbialm/internal/a1"
	"github.com/rbialm/rbialm/internal/chunk"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/testenv"
)

func links(pairs ...string) string {
	list := "<Relationships>"
	for i := 0; i < len(pairs); i += 2 {
		list += fmt.Sprintf(`<Relationship Id="r%d" Type="http://x/%s" Target="%s"/>`, i/2, pairs[i], pairs[i+1])
	}
	return list + "</Relationships>"
}

// zipped makes a workbook of one sheet with these rows. Style 1 is a date and style 2 a percentage.
func zipped(rows string, changed map[string]string) []byte {
	parts := map[string]string{
		"_rels/.rels":                links("officeDocument", "xl/workbook.xml"),
		"xl/_rels/workbook.xml.rels": links("worksheet", "sheet.xml", "styles", "/xl/styles.xml", "sharedStrings", "texts.xml"),
		"xl/workbook.xml":            `<workbook xmlns:r="r"><sheets><sheet name="S" r:id="r0"/></sheets></workbook>`,
		"xl/styles.xml":              `<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="14"/><xf numFmtId="10"/></cellXfs></styleSheet>`,
		"xl/texts.xml":               `<sst><si><t>plain</t></si><si><r><t>A &amp; </t></r><r><t>B</t></r><rPh><t>guide</t></rPh></si><si/></sst>`,
		"xl/sheet.xml":               "<worksheet><sheetData>" + rows + "</sheetData></worksheet>",
	}
	maps.Copy(parts, changed)
	var file bytes.Buffer
	archive := zip.NewWriter(&file)
	for name, content := range parts {
		part, _ := archive.Create(name)
		_, _ = part.Write([]byte(content))
	}
	_ = archive.Close()
	return file.Bytes()
}

func tablesOf(file []byte, limits Limits) ([]*table.Sheet, error) {
	p, err := Open(bytes.NewReader(file), int64(len(file)), limits)
	if err != nil {
		return nil, err
	}
	return p.Tables(nil)
}

// cellsOf lists every cell of a workbook as "A1 kind/format text".
func cellsOf(t *testing.T, file []byte, limits Limits) (cells []string, err error) {
	sheets, err := tablesOf(file, limits)
	for _, sheet := range sheets {
		for row, err := range sheet.Rows(t.Context()) {
			if err != nil {
				return nil, err
			}
			cells = append(cells, describe(row)...)
		}
	}
	return cells, err
}

func describe(row *table.Row) (cells []string) {
	for column, cell := range row.Cells {
		if cell.Kind != table.Empty {
			kind := []string{"", "text", "number", "bool", "error", "novalue"}[cell.Kind] + []string{"", "%", "-date"}[cell.Format]
			if row.Hidden {
				kind += " hidden"
			}
			cells = append(cells, a1.Cell(row.Number, column)+" "+kind+" "+cell.Text)
		}
	}
	return cells
}

var writings = []struct {
	name, rows string
	want       []string
}{
	{"numbers keep their digits and format", `<row r="2"><c r="A2"><v>12345678.9</v></c><c r="C2" s="1"><v>46117</v></c><c r="D2" s="2" t="n"><v>7.18E-2</v></c></row>`,
		[]string{"A2 number 12345678.9", "C2 number-date 46117", "D2 number% 7.18E-2"}},
	{"shared strings", `<row r="1"><c r="A1" t="s"><v>0</v></c><c r="B1" t="s"><v>1</v></c><c r="C1" t="s"><v>2</v></c></row>`,
		[]string{"A1 text plain", "B1 text A & B"}},
	{"inline strings", `<row><c r="A1" t="inlineStr"><is><t>a_b</t></is></c><c r="B1" t="inlineStr"><is><t>1_x000A_2_x005F_x0041_&#8377;</t></is></c></row>`,
		[]string{"A1 text a_b", "B1 text 1\n2_x0041_₹"}},
	{"prefixes and no addresses", `<x:row><x:c/><x:c><x:v>1</x:v></x:c></x:row><x:row/><x:row hidden='true'> <x:c t = 'b' > <x:v>1</x:v> </x:c> </x:row>`,
		[]string{"B1 number 1", "A3 bool hidden TRUE"}},
	{"formulas", `<row><c><f>1/0</f></c><c><f>1</f><v/></c><c t="e"><f>1/0</f><v>#DIV/0!</v></c><c t="str"><f>""</f><v></v></c><c><f t="shared" si="0"/><v>0</v></c></row>`,
		[]string{"A1 novalue ", "B1 novalue ", "C1 error #DIV/0!", "E1 number 0"}},
	{"comments and CDATA", `<!-- <row><c><v>9</v></c></row> --><row><c t="str"><v>a<![CDATA[</row>&amp;]]>b</v></c></row>`, []string{"A1 text a</row>&amp;b"}},
}

func TestCellsAreReadHoweverTheyAreWritten(t *testing.T) {
	for _, c := range writings {
		got, err := cellsOf(t, zipped(c.rows, nil), Limits{})
		if diff := cmp.Diff(c.want, got); diff != "" || err != nil {
			t.Errorf("%s: %v\n%s", c.name, err, diff)
		}
	}
}

func TestZeroFromAProgramThatDoesNotCalculateIsNoValue(t *testing.T) {
	got, err := cellsOf(t, zipped(`<row><c><f>B1*2</f><v>0</v></c><c><v>0</v></c></row>`, map[string]string{
		"xl/workbook.xml": `<workbook><sheets><sheet name="S" id="r0"/></sheets><calcPr fullCalcOnLoad="1"/></workbook>`,
	}), Limits{})
	if diff := cmp.Diff([]string{"A1 novalue ", "B1 number 0"}, got); diff != "" || err != nil {
		t.Error(err, diff)
	}
}

func TestRowsKeepTheirNumbersAcrossBlocks(t *testing.T) {
	testenv.Property(t, func(r *rapid.T) {
		var rows strings.Builder
		var want []string
		every, padding := rapid.IntRange(1, 900).Draw(r, "numbered every"), strings.Repeat(" ", rapid.IntRange(100, 200).Draw(r, "padding"))
		comment := rapid.SampledFrom([]string{"", "<!-- </row> -->"}).Draw(r, "comment")
		for i, number := 1, 1; i <= 800; i, number = i+1, number+1 {
			attribute := ""
			if i%every == 0 {
				number += 2
				attribute = fmt.Sprintf(` r="%d"`, number)
			}
			fmt.Fprintf(&rows, "<row%s><c>%s%s<v>%d</v></c></row>", attribute, comment, padding, i)
			want = append(want, fmt.Sprintf("A%d number %d", number, i))
		}
		got, err := cellsOf(t, zipped(rows.String(), nil), Limits{})
		if diff := cmp.Diff(want, got); diff != "" || err != nil {
			r.Fatal(err, diff)
		}
	})
}

func TestDamagedAndOversizedFilesAreRefused(t *testing.T) {
	whole := zipped(`<row><c t="s"><v>0</v></c></row>`, nil)
	for _, c := range []struct {
		name   string
		file   []byte
		limits Limits
		want   string
	}{
		{"half a file", whole[:len(whole)/2], Limits{}, CodeDamaged},
		{"a sheet that stops between rows", zipped("", map[string]string{"xl/sheet.xml": "<worksheet><sheetData><row><c><v>1</v></c></row>"}), Limits{}, CodeDamaged},
		{"a row twice", zipped(`<row r="1"/><row r="1"/>`, nil), Limits{}, CodeDamaged},
		{"a cell twice", zipped(`<row><c r="A1"><v>1</v></c><c r="A1"><v>2</v></c></row>`, nil), Limits{}, CodeDamaged},
		{"a missing string", zipped(`<row><c t="s"><v>3</v></c></row>`, nil), Limits{}, CodeDamaged},
		{"a DOCTYPE", zipped(`<!DOCTYPE x [<!ENTITY a "b">]><row/>`, nil), Limits{}, CodeDamaged},
		{"unzipped size", whole, Limits{Unzipped: 500}, CodeTooLarge},
		{"shared strings", whole, Limits{SharedStrings: 50}, CodeTooLarge},
		{"rows", zipped(`<row r="1048577"/>`, nil), Limits{}, CodeTooLarge},
		{"columns", zipped("<row>"+strings.Repeat("<c/>", MaxColumns+1)+"</row>", nil), Limits{}, CodeTooLarge},
		{"cell length", zipped(`<row><c t="str"><v>`+strings.Repeat("x", MaxCellLength+1)+"</v></c></row>", nil), Limits{}, CodeTooLarge},
		{"row length", zipped(`<row>`+strings.Repeat(" ", 2*chunk.Max)+"</row>", nil), Limits{}, CodeTooLarge},
	} {
		_, err := cellsOf(t, c.file, c.limits)
		if fault, ok := errors.AsType[*finding.Fault](err); !ok || fault.Code != c.want {
			t.Errorf("%s: got %v, want %s", c.name, err, c.want)
		}
	}
}

func TestTablesAndNamedRangesAreAreas(t *testing.T) {
	sheets, err := tablesOf(zipped("", map[string]string{
		"xl/workbook.xml": `<workbook><workbookPr date1904="true"/><sheets><sheet name="It's" id="r0" state="hidden"/></sheets><definedNames>
			<definedName name="Loans">'It''s'!$B$3:$D$9</definedName><definedName name="Wide">'It''s'!$A:$B</definedName>
			<definedName name="_xlnm.Print_Area">'It''s'!$A$1:$B$2</definedName><definedName name="Lost">'It''s'!#REF!</definedName></definedNames></workbook>`,
		"xl/_rels/sheet.xml.rels": links("table", "../xl/table.xml"),
		"xl/table.xml":            `<table displayName="Deposits" ref="F2:H5" totalsRowCount="1"/>`,
	}), Limits{})
	if err != nil {
		t.Fatal(err)
	}
	want := []table.Area{
		{Name: "Deposits", FirstRow: 2, LastRow: 5, FirstColumn: 5, LastColumn: 7, Table: true, TotalsRow: true},
		{Name: "Loans", FirstRow: 3, LastRow: 9, FirstColumn: 1, LastColumn: 3},
		{Name: "Wide", FirstRow: 1, LastRow: MaxRows, LastColumn: 1},
	}
	if diff := cmp.Diff(want, sheets[0].Areas); diff != "" || !sheets[0].Hidden || !sheets[0].Dates1904 {
		t.Errorf("%+v\n%s", sheets[0], diff)
	}
}

func TestCellsMergedDownAColumnAreKnownAfterAReading(t *testing.T) {
	sheets, err := tablesOf(zipped("", map[string]string{
		"xl/sheet.xml": `<worksheet><sheetData/><mergeCells><mergeCell ref="A1:D1"/><mergeCell ref="C3:C5"/></mergeCells></worksheet>`,
	}), Limits{})
	if err != nil {
		t.Fatal(err)
	}
	for row, err := range sheets[0].Rows(t.Context()) {
		t.Error(row, err)
	}
	if diff := cmp.Diff([]table.Area{{FirstRow: 3, LastRow: 5, FirstColumn: 2, LastColumn: 2}}, sheets[0].Merged()); diff != "" {
		t.Error(diff)
	}
}

func TestFormatsSayWhatANumberMeans(t *testing.T) {
	for want, codes := range map[table.Format][]string{
		table.Plain: {"General", "@", "0.00E+00", `0.00"%"`, `0.00\%`, `"Rs." #,##0`, "Rs. #,##0", `0\.00,,"Cr"`, `0.00 "Crore"`, "0 days", `_(* #,##0_);_(* \(#,##0\);"-"`,
			`[>=10000000]##\,##\,##\,##0;[>=100000]##\,##\,##0;##,##0`, "[Red]0.00", "[$₹-4009] #,##0.00", `0.0_%`},
		table.Debit:   {`""0.00" Dr"`, `#,##0.00\ \D\r;#,##0.00\ \C\r`},
		table.Credit:  {`""0.00" Cr"`, `#,##0 "Cr.";#,##0 "Dr."`},
		table.Percent: {"0%", "0.00%;[Red]-0.00%"},
		table.Date:    {"dd/mm/yyyy", "DD-MMM-YY", "[$-F800]dddd, mmmm dd, yyyy", "yyyy-mm-dd hh:mm:ss.000", `d"th" mmm`},
	} {
		for _, code := range codes {
			if got := FormatOf(code); got != want {
				t.Errorf("%s: got %d, want %d", code, got, want)
			}
		}
	}
}

// FuzzRows holds the short cuts to the general parser.
func FuzzRows(f *testing.F) {
	for _, c := range writings {
		f.Add(c.rows)
	}
	f.Fuzz(func(t *testing.T, text string) {
		var cells [2][]string
		var failed [2]bool
		for i := range cells {
			r := rowParser{markup: markup{rest: text}, lookups: &lookups{strings: []string{"a", ""}, formats: []table.Cell{{Kind: table.Number}, NumberIn("d-mmm-yy"), NumberIn("0%")}}, general: i == 1}
			failed[i] = r.parse(func(row *table.Row, _ error) bool {
				cells[i] = append(cells[i], describe(row)...)
				return true
			}) != nil
		}
		if diff := cmp.Diff(cells[1], cells[0]); !failed[1] && (diff != "" || failed[0]) {
			t.Error(failed, diff)
		}
		if end := cutAfterRow(text); end > 0 && text[end-1] != '>' {
			t.Errorf("cut inside a tag, at %d", end)
		}
		lastRowNumber(text, 0)
		_, _ = parseStrings(text)
		FormatOf(text)
		ParseRange(text)
	})
}

func FuzzParts(f *testing.F) {
	f.Add(`<workbook><sheets><sheet name="S" id="r0"/></sheets><definedNames><definedName name="N" localSheetId="0">S!A1</definedName></definedNames></workbook>`,
		links("worksheet", "sheet.xml", "styles", "styles.xml"), writings[0].rows)
	f.Fuzz(func(t *testing.T, workbook, relations, rows string) {
		_, err := cellsOf(t, zipped(rows, map[string]string{"xl/workbook.xml": workbook, "xl/_rels/workbook.xml.rels": relations}), Limits{})
		if _, worded := errors.AsType[*finding.Fault](err); err != nil && !worded && !errors.Is(err, ErrNotWorkbook) {
			t.Errorf("not a fault: %v", err)
		}
	})
}
