package workbook

import (
	"archive/zip"
	"bytes"
	"context"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/google/go-cmp/cmp"
	"golang.org/x/text/encoding/unicode"
	"pgregory.net/rapid"

	"github.com/rbialm/rbialm/engine/table"
	"github.com/rbialm/rbialm/internal/calendar"
	"github.com/rbialm/rbialm/internal/testenv"
)

// to places a write, such as at S1!B2.
func to(address string, w Write) Write {
	sheet, cell, _ := strings.Cut(address, "!")
	ref, _ := ParseRef(cell)
	w.Sheet, w.Row, w.Column = sheet, ref.Row, ref.Column
	return w
}

func put(address, number string) Write { return to(address, Write{Number: number}) }

type failer interface {
	Helper()
	Fatalf(string, ...any)
}

// partsOf gives a package's parts, inflated and as stored.
func partsOf(t failer, content []byte) (inflated, stored map[string]string) {
	t.Helper()
	archive, err := zip.NewReader(bytes.NewReader(content), int64(len(content)))
	if err != nil {
		t.Fatalf("%v", err)
	}
	inflated, stored = map[string]string{}, map[string]string{}
	for _, file := range archive.File {
		plain, err := file.Open()
		raw, rawErr := file.OpenRaw()
		if _, twice := stored[file.Name]; err != nil || rawErr != nil || twice {
			t.Fatalf("%s: %v, %v, twice: %v", file.Name, err, rawErr, twice)
		}
		text, err := io.ReadAll(plain)
		packed, rawErr := io.ReadAll(raw)
		if err = errors.Join(err, rawErr); err != nil {
			t.Fatalf("%s: %v", file.Name, err)
		}
		inflated[file.Name], stored[file.Name] = string(text), string(packed)
	}
	return inflated, stored
}

// differing lists the parts that are not stored byte for byte as they were, and checks that each is well formed.
func differing(t failer, before, after []byte) (names []string, parts map[string]string) {
	t.Helper()
	_, old := partsOf(t, before)
	parts, fresh := partsOf(t, after)
	all := maps.Clone(old)
	maps.Copy(all, fresh)
	for _, name := range slices.Sorted(maps.Keys(all)) {
		if old[name] == fresh[name] {
			continue
		}
		names = append(names, name)
		for decoder := xml.NewDecoder(strings.NewReader(parts[name])); ; {
			token, err := decoder.Token()
			if errors.Is(err, io.EOF) {
				break
			} else if err != nil {
				t.Fatalf("%s: %v\n%.2000s", name, err, parts[name])
			}
			if start, ok := token.(xml.StartElement); ok && !strings.Contains(start.Name.Space, ":") && !strings.HasSuffix(name, ".vml") {
				t.Fatalf("%s: %s is in no namespace", name, start.Name.Local)
			}
		}
	}
	return names, parts
}

// contents lists a workbook's cells, for comparing.
func contents(w *Workbook) map[string]Cell {
	all := map[string]Cell{}
	for _, s := range w.Sheets {
		for ref, c := range s.Cells() {
			all[s.Name+"!"+ref.String()] = c
		}
	}
	return all
}

// patched is the outcome of a Patch, whose file has been found to read back as its view.
type patched struct {
	*Result
	file    *File
	content []byte
	changed []string
	parts   map[string]string
}

func patch(t testing.TB, original []byte, edit Edit) patched {
	t.Helper()
	var out bytes.Buffer
	result, err := load(t, original).Patch(t.Context(), &out, edit)
	if err != nil {
		t.Fatal(err)
	}
	p := patched{Result: result, file: load(t, out.Bytes()), content: out.Bytes()}
	p.changed, p.parts = differing(t, original, p.content)
	if got, want := contents(p.file.Workbook), contents(result.After); !maps.Equal(got, want) {
		t.Fatalf("the file differs from the view:\n%s", cmp.Diff(want, got))
	}
	return p
}

func (s specimen) patch(t testing.TB, writes ...Write) patched {
	t.Helper()
	return patch(t, s.bytes(), Edit{Writes: writes})
}

func (p patched) wantChanged(t *testing.T, names ...string) {
	t.Helper()
	if !slices.Equal(p.changed, names) {
		t.Errorf("changed %v, want %v", p.changed, names)
	}
}

const sheet1, sheet2 = "xl/worksheets/sheet1.xml", "xl/worksheets/sheet2.xml"

func TestOnlyTheTargetCellsChange(t *testing.T) {
	for name, c := range map[string]struct {
		sheet  string
		writes []Write
		want   string
	}{
		"a value is replaced and its style kept": {
			data(`<row r="1" ht='9'> <c t='s' s='1' r="A1" ph="1"><v>0</v><extLst><ext uri="u"/></extLst></c><!-- <c r="B1"/> --><c r="B1"><v>2</v></c></row>`),
			[]Write{put("S1!A1", "7.50")},
			data(`<row r="1" ht='9'> <c s='1' r="A1" ph="1"><v>7.50</v><extLst><ext uri="u"/></extLst></c><!-- <c r="B1"/> --><c r="B1"><v>2</v></c></row>`),
		},
		"a cleared cell keeps its style, and a missing one stays missing": {
			data(`<row><c s="1" t="s"><v>0</v></c></row>`), []Write{to("S1!A1", Write{}), to("S1!C9", Write{})}, data(`<row><c s="1"/></row>`),
		},
		"new cells take their row's or column's style": {
			`<dimension ref="B2"/><cols><col min="3" max="4" style="4"/></cols>` + data(`<row r="2" spans="2:2" s="1" customFormat="1"><c r="B2"/></row><row r="4" spans="1:2"/>`),
			[]Write{put("S1!C1", "1"), put("S1!A2", "2"), put("S1!C2", "3"), put("S1!D4", "4"), put("S1!A5", "5")},
			`<dimension ref="A1:D5"/><cols><col min="3" max="4" style="4"/></cols>` + data(`<row r="1"><c r="C1" s="4"><v>1</v></c></row>`+
				`<row r="2" s="1" customFormat="1"><c r="A2" s="1"><v>2</v></c><c r="B2"/><c r="C2" s="1"><v>3</v></c></row>`+
				`<row r="4"><c r="D4" s="4"><v>4</v></c></row><row r="5"><c r="A5"><v>5</v></c></row>`),
		},
		"an empty sheet": {`<sheetData />`, []Write{put("S1!B2", "1")}, `<sheetData ><row r="2"><c r="B2"><v>1</v></c></row></sheetData>`},
		"a control's anchor is not a row": {
			data(`<row><c/></row>`) + `<controls><from><row>0</row></from></controls>`, []Write{put("S1!A2", "1")},
			data(`<row><c/></row><row r="2"><c r="A2"><v>1</v></c></row>`) + `<controls><from><row>0</row></from></controls>`,
		},
		"a shared formula outlives its first cell": {
			data(`<row><c r="B1"><f t="shared" ref="B1:B2" si="3">A1&lt;$A$1</f><v>1</v></c></row><row><c r="B2" t="b"><f t="shared" si="3"/><v>0</v></c></row>`),
			[]Write{put("S1!B1", "9")},
			data(`<row><c r="B1"><v>9</v></c></row><row><c r="B2" t="b"><f>A2&#60;$A$1</f><v>0</v></c></row>`),
		},
		"shared and array formulas only get new results": {
			data(`<row><c/><c><f t="shared" ref="B1:C1" si="0">A1*2</f></c><c t="e"><f t="shared" si="0"/><v>#N/A</v></c><c><f t="array" ref="D1:E1">B1:C1+1</f></c></row>`),
			[]Write{put("S1!A1", "3")},
			data(`<row><c><v>3</v></c><c><f t="shared" ref="B1:C1" si="0">A1*2</f><v>6</v></c><c><f t="shared" si="0"/><v>12</v></c>` +
				`<c><f t="array" ref="D1:E1">B1:C1+1</f><v>7</v></c><c r="E1"><v>13</v></c></row>`),
		},
	} {
		t.Run(name, func(t *testing.T) {
			p := specimen{sheets: []string{c.sheet}}.patch(t, c.writes...)
			p.wantChanged(t, sheet1)
			if got, want := p.parts[sheet1], `<worksheet xmlns="`+mainURI+`">`+c.want+`</worksheet>`; got != want {
				t.Errorf("got  %s\nwant %s", got, want)
			}
		})
	}
}

func TestValuesShowAsWhatTheyAre(t *testing.T) {
	day := Write{Date: calendar.MustParse("2026-03-31")}
	s := specimen{sheets: []string{data(`<row><c s="2"/><c/><c s="3"/><c s="3"/><c s="4"/></row>`)}, before: `<workbookPr date1904="1"/>`}
	p := s.patch(t, put("S1!A1", "12.50"), to("S1!B1", day), to("S1!C1", day), put("S1!D1", "12"), to("S1!E1", day), to("S1!F1", Write{Text: "=1+1"}))
	// 31 March 2026 is day 46112 from 1900, and the 1904 system starts 1,462 days later.
	for address, want := range map[string]string{
		"A1": "12.50 0.00 false", "B1": "44650 dd-mmm-yyyy false", "C1": "44650 d-mmm-yy false", "D1": "12 0 false", "E1": "44650 dd-mmm-yyyy true", "F1": "=1+1  false",
	} {
		if c := at(p.file.Sheets[0], address); fmt.Sprint(c.Text, " ", c.NumberFormat, " ", c.Unlocked) != want || c.Formula != "" {
			t.Errorf("%s is %+v, want %s", address, c, want)
		}
	}
	p.wantChanged(t, "xl/styles.xml", sheet1)
	styles := p.parts["xl/styles.xml"]
	for _, want := range []string{`<numFmts count="3">`, `<cellXfs count="10"><xf numFmtId="0"/>`, `quotePrefix="1"`, `<alignment shrinkToFit="1"/><protection`} {
		if !strings.Contains(styles, want) {
			t.Errorf("the styles lack %s: %s", want, styles)
		}
	}
}

func TestAWorkbookWithoutStylesGetsThem(t *testing.T) {
	links := relationships(relationship("rId1", "worksheet", "worksheets/sheet1.xml"))
	s := specimen{sheets: []string{data("")}, parts: map[string]string{"xl/_rels/workbook.xml.rels": links}}
	if c := at(s.patch(t, to("S1!A1", Write{Date: calendar.MustParse("2026-03-31")})).file.Sheets[0], "A1"); c.Format != table.Date {
		t.Errorf("%+v", c)
	}
}

func TestASheetInUTF16IsWrittenAsUTF8(t *testing.T) {
	wide, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(
		`<?xml version="1.0" encoding="UTF-16"?><worksheet xmlns="` + mainURI + `"><sheetData/></worksheet>`)
	p := specimen{sheets: []string{""}, parts: map[string]string{sheet1: wide}}.patch(t, to("S1!A1", Write{Text: "₹"}))
	if !strings.HasPrefix(p.parts[sheet1], `<?xml version="1.0" encoding="UTF-8"?>`) {
		t.Error(p.parts[sheet1])
	}
}

func TestDependantsGetFreshResults(t *testing.T) {
	s := specimen{
		sheets: []string{
			data(`<row><c><v>1</v></c><c><v>2</v></c><c><f>S2!A1+1</f><v>0</v></c><c><f>B1*10</f></c></row>`),
			data(`<row><c><f>SUM(Inputs)*Rate</f><v>0</v></c><c><f>"Rs "&amp;S1!C1</f><v>0</v></c><c><f>NOW()</f><v>5</v></c></row>`),
			data(`<row><c><f>S1!B1</f><v>2</v></c><c><f>1+1</f></c></row>`),
		},
		settings: `<definedNames><definedName name="Inputs">S1!$A$1:$B$1</definedName><definedName name="Rate">100</definedName>` +
			`<definedName name="Rate" localSheetId="1">3</definedName></definedNames>`,
	}
	p := s.patch(t, put("S1!A1", "5"))
	p.wantChanged(t, sheet1, sheet2)
	all := contents(p.After)
	for address, want := range map[string]string{"S2!A1": "21", "S1!C1": "22", "S2!B1": "Rs 22", "S2!C1": "5", "S1!D1": "20"} {
		if all[address].Text != want {
			t.Errorf("%s is %q, want %q", address, all[address].Text, want)
		}
	}
	if len(p.Findings) > 0 {
		t.Error(p.Findings)
	}
}

func TestPlaceholderZerosAreNotBuiltOn(t *testing.T) {
	s := specimen{
		sheets:   []string{data(`<row><c/><c><f>A1+S2!A1</f><v>0</v></c><c><f>A1+S2!B1</f><v>0</v></c></row>`), data(`<row><c><f>2*3</f><v>0</v></c><c><f>RAND()</f><v>0</v></c></row>`)},
		settings: `<calcPr fullCalcOnLoad="1"/>`,
	}
	first := s.patch(t, put("S1!A1", "1")).After.Sheets[0]
	if at(first, "B1").Text != "7" || at(first, "C1").Kind != table.NoValue {
		t.Errorf("%+v and %+v", at(first, "B1"), at(first, "C1"))
	}
}

func TestTheWorkbooksWayOfCalculatingIsFollowed(t *testing.T) {
	// B1 shows 0.33 and C1 33.33%. E1's stored 5 is old: it should be 1.
	sheet := data(`<row><c/><c s="1"><f>A1/3</f></c><c s="4"><f>A1/3</f></c><c><f>B1+C1+E1</f></c><c><f>2-1</f><v>5</v></c></row>`)
	for settings, want := range map[string]string{
		`<calcPr/>`: "5.66666666666667", `<calcPr calcMode="manual"/>`: "1.66666666666667", `<calcPr fullPrecision="0"/>`: "5.6633",
	} {
		if got := at(specimen{sheets: []string{sheet}, settings: settings}.patch(t, put("S1!A1", "1")).After.Sheets[0], "D1").Text; got != want {
			t.Errorf("%s: got %s, want %s", settings, got, want)
		}
	}
}

func TestResultsThatDoNotDependOnAWriteAreLeft(t *testing.T) {
	// Every stored result is out of date. Only that of E1 follows from A1.
	sheet := data(`<row><c/><c><v>4</v></c><c><f>B1+1</f><v>77</v></c><c><f>OFFSET(C1,0,-1)</f><v>78</v></c><c><f>INDIRECT("A"&amp;1)</f><v>79</v></c></row>`)
	for _, settings := range []string{`<calcPr/>`, `<calcPr calcMode="manual"/>`, `<calcPr fullCalcOnLoad="1"/>`} {
		after := specimen{sheets: []string{sheet}, settings: settings}.patch(t, put("S1!A1", "1")).After.Sheets[0]
		if got := at(after, "C1").Text + " " + at(after, "D1").Text + " " + at(after, "E1").Text; got != "77 78 1" {
			t.Errorf("%s: got %s", settings, got)
		}
	}
}

func TestAFormulaThatCannotBeWorkedOutLosesItsResult(t *testing.T) {
	for _, source := range []string{"MYMACRO(A1)", "A1+[1]Rates!A1", `INDIRECT("R1C1",FALSE)`, "A1+B1", "SUM(A1:A2 A1:B1)", "IFERROR(MYMACRO(A1),0)"} {
		s := specimen{sheets: []string{data(`<row><c/><c><f>` + source + `</f><v>8</v></c><c><f>B1+1</f><v>9</v></c></row>`)}, settings: `<extLst/>`}
		p := s.patch(t, put("S1!A1", "1"))
		if b, c := at(p.file.Sheets[0], "B1"), at(p.file.Sheets[0], "C1"); b.Kind != table.NoValue || c.Kind != table.NoValue || b.Formula != source {
			t.Errorf("%s: %+v and %+v", source, b, c)
		}
		if !strings.Contains(p.parts["xl/workbook.xml"], `</sheets><calcPr fullCalcOnLoad="1"/><extLst/>`) {
			t.Errorf("%s: %s", source, p.parts["xl/workbook.xml"])
		}
		if len(p.Findings) != 2 || p.Findings[0].Code != CodeUncalculated || p.Findings[0].Cell != "B1" {
			t.Errorf("%s: %v", source, p.Findings)
		}
	}
}

func TestALargeSheetBesideTheFormIsLeftAlone(t *testing.T) {
	form := data(`<row><c/><c><v>1</v></c><c><f>A1+D1</f><v>0</v></c><c><f>SUM(S2!J:J)</f><v>30000</v></c></row>`)
	s := specimen{sheets: []string{form, positions("S1!$B$1")}}.bytes()
	p := patch(t, s, Edit{Writes: []Write{put("S1!A1", "2")}})
	if p.wantChanged(t, sheet1); at(p.After.Sheets[0], "C1").Text != "30002" || len(p.Findings) > 0 {
		t.Errorf("%+v, %v", at(p.After.Sheets[0], "C1"), p.Findings)
	}
	f := load(t, s)
	after, findings, err := f.Apply(t.Context(), []Write{put("S1!B1", "1")})
	if err != nil || at(after.Sheets[0], "C1").Kind != table.NoValue || findings[len(findings)-1].Cell != "A25001" {
		t.Errorf("a cell that the unread rows depend on: %v, %v", findings, err)
	}
	if _, _, err := f.Apply(t.Context(), []Write{put("S2!A29000", "1")}); codeOf(err) != CodeUnwritable {
		t.Errorf("a write in the unread rows: %v", err)
	}
}

func TestTheCalculationChainGoesOnlyWithAFormula(t *testing.T) {
	s := specimen{
		sheets: []string{data(`<row><c/><c><f>A1</f></c></row>`)}, links: relationship("cc", "calcChain", "calcChain.xml"),
		parts: map[string]string{"xl/calcChain.xml": `<calcChain xmlns="` + mainURI + `"><c r="B1" i="1"/></calcChain>`},
	}
	s.patch(t, put("S1!A1", "1")).wantChanged(t, sheet1)
	for name, part := range s.patch(t, put("S1!B1", "1")).parts {
		if strings.Contains(name+part, "calcChain") {
			t.Errorf("%s still has the chain", name)
		}
	}
}

func TestABrokenSignatureIsReported(t *testing.T) {
	links := relationship("rId1", "officeDocument", "xl/workbook.xml") + relationship("s", "digital-signature/origin", "_xmlsignatures/origin.sigs")
	s := specimen{sheets: []string{data("")}, parts: map[string]string{"_rels/.rels": relationships(links), "_xmlsignatures/origin.sigs": ""}}
	if p := s.patch(t, put("S1!A1", "1")); len(p.Findings) != 1 || p.Findings[0].Code != CodeSignature {
		t.Error(p.Findings)
	}
}

func TestWritesThatExcelWouldRefuseAreFaults(t *testing.T) {
	f := load(t, specimen{sheets: []string{everyKind}, parts: map[string]string{
		"xl/worksheets/_rels/sheet1.xml.rels": relationships(relationship("t", "table", "../tables/table1.xml")),
		"xl/tables/table1.xml":                `<table displayName="T" ref="A20:A22"><tableColumns><tableColumn name="Amount"/></tableColumns></table>`,
	}}.bytes())
	for want, writes := range map[string][]Write{
		"no such sheet": {put("S9!A1", "1")}, "no such cell": {{Sheet: "S1", Number: "1"}}, "array formula in E4:F4": {put("S1!F4", "1")},
		"merged cells A7:C8": {put("S1!B7", "1")}, "heading": {put("S1!A20", "1")}, "not a plain decimal": {put("S1!A1", "1</v>")},
		"32767 characters": {to("S1!A1", Write{Text: strings.Repeat("x", 32768)})}, "two different": {put("S1!A1", "1"), put("s1!A1", "2")},
		"as early as": {to("S1!A1", Write{Date: calendar.MustParse("1900-01-05")})},
	} {
		var out bytes.Buffer
		if _, err := f.Patch(t.Context(), &out, Edit{Writes: writes}); codeOf(err) != CodeUnwritable || !strings.Contains(err.Error(), want) || out.Len() > 0 {
			t.Errorf("want %q, got %v", want, err)
		}
	}
}

func TestPropertiesAreSetBesideThoseThatAreThere(t *testing.T) {
	first := patch(t, specimen{sheets: []string{data("")}}.bytes(), Edit{Properties: map[string]string{"owner": "R&D <1>", "a": "1", "b": "2"}})
	first.wantChanged(t, typesPart, "_rels/.rels", "docProps/custom.xml")
	second := patch(t, first.content, Edit{Properties: map[string]string{"a": "", "b": "3"}})
	second.wantChanged(t, "docProps/custom.xml")
	if want := map[string]string{"owner": "R&D <1>", "b": "3"}; !maps.Equal(second.file.Properties, want) || !maps.Equal(second.After.Properties, want) {
		t.Error(second.file.Properties, second.After.Properties)
	}
	if _, err := second.file.Patch(t.Context(), io.Discard, Edit{Properties: map[string]string{"long": strings.Repeat("x", 256)}}); err == nil {
		t.Error("a property that Excel would cut was written")
	}
}

func TestConstantsAreSetBesideTheOtherNames(t *testing.T) {
	first := patch(t, specimen{sheets: []string{data("")}, settings: "<calcPr/>"}.bytes(), Edit{Constants: map[string]string{"a_1": "x&y", "b_1": "z"}})
	second := patch(t, first.content, Edit{Constants: map[string]string{"b_1": ""}})
	second.wantChanged(t, "xl/workbook.xml")
	if want := map[string]string{"a_1": "x&y"}; !maps.Equal(second.file.Constants(), want) || !slices.Equal(second.file.Names, second.After.Names) ||
		!strings.Contains(second.parts["xl/workbook.xml"], "</definedNames><calcPr/>") {
		t.Error(second.parts["xl/workbook.xml"], second.After.Names)
	}
	if part := patch(t, second.content, Edit{Constants: map[string]string{"a_1": ""}}).parts["xl/workbook.xml"]; strings.Contains(part, "definedName") {
		t.Error(part)
	}
}

func TestOneFileIsPatchedManyTimesAtOnce(t *testing.T) {
	f := sheetsOf(t, data(`<row><c/><c><f>A1*2</f></c></row>`))
	var all sync.WaitGroup
	for i := range 16 {
		all.Go(func() {
			result, err := f.Patch(t.Context(), io.Discard, Edit{Writes: []Write{put("S1!A1", fmt.Sprint(i))}})
			if err != nil || at(result.After.Sheets[0], "B1").Text != fmt.Sprint(2*i) {
				t.Errorf("patch %d: %v", i, err)
			}
		})
	}
	if all.Wait(); at(f.Sheets[0], "A1").Kind != table.Empty || at(f.Sheets[0], "B1").Kind != table.NoValue {
		t.Error("the template's view has changed")
	}
}

func TestPatchStopsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := sheetsOf(t, data("")).Patch(ctx, io.Discard, Edit{Writes: []Write{put("S1!A1", "1")}}); !errors.Is(err, context.Canceled) {
		t.Error(err)
	}
}

func TestAnyWritesReadBack(t *testing.T) {
	const rows = `<sheetData><row r="2" spans="1:3"><c><v>1</v></c><c s="2"/><c r="D2"><f t="shared" ref="D2:D3" si="0">SUM(A2:C2)</f></c></row>` +
		`<row><c r="C3" s="3" t="s"><v>0</v></c><c><f t="shared" si="0"/><v>0</v></c></row><row r="5"/><row r="9"><c><f>D2&amp;B3</f></c></row></sheetData>`
	prefixed := `<x:worksheet xmlns:x="` + mainURI + `">` + strings.NewReplacer("</", "</x:", "<", "<x:").Replace(rows) + `</x:worksheet>`
	original := specimen{sheets: []string{rows, prefixed}}.bytes()
	write := rapid.Custom(func(r *rapid.T) Write {
		w := Write{Sheet: rapid.SampledFrom([]string{"S1", "S2"}).Draw(r, "sheet"), Row: rapid.IntRange(1, 6).Draw(r, "row"), Column: rapid.IntRange(0, 4).Draw(r, "column")}
		switch rapid.IntRange(0, 4).Draw(r, "kind") {
		case 0:
			w.Number = rapid.StringMatching(`-?[0-9]{1,9}(\.[0-9]{1,4})?`).Draw(r, "number")
		case 1:
			w.Text = rapid.String().Draw(r, "text")
		case 2:
			w.Text = rapid.StringMatching(`(_x000D_|_x005F|_|\r|\n| |=|<v>|&amp;|]]>){1,5}`).Draw(r, "markup")
		case 3:
			w.Date = calendar.MustParse("2026-03-31")
		}
		return w
	})
	testenv.Property(t, func(r *rapid.T) {
		writes := rapid.SliceOfDistinct(write, func(w Write) string { return w.Sheet + w.Ref().String() }).Draw(r, "writes")
		f := patch(t, original, Edit{Writes: writes}).file
		for _, w := range writes {
			want := w.Number + w.Text
			if w.Date != 0 {
				want = "46112"
			}
			if got := f.Sheet(w.Sheet).Cell(w.Row, w.Column); got.Text != want || got.Formula != "" || (got.Kind == table.Text) != (w.Text != "") {
				r.Fatalf("wrote %+v, read %+v", w, got)
			}
		}
	})
}
