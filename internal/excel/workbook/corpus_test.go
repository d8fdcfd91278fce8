package workbook

import (
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/rbialm/rbialm/engine/table"
	"github.com/rbialm/rbialm/internal/calendar"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/tablefile"
	"github.com/rbialm/rbialm/internal/testenv"
)

// publicWorkbooks gives the reference workbooks that can be patched, by name, and the refusals of the rest.
func publicWorkbooks(t *testing.T) (contents map[string][]byte, refusals map[string]string) {
	paths := testenv.SharedFiles(t, "reference/workbooks/*.xls*")
	contents, refusals = map[string][]byte{}, map[string]string{}
	for _, path := range paths {
		content, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		name := filepath.Base(path)
		if _, err := tablefile.Workbook(t.Context(), tablefile.InMemory(name, content), tablefile.Options{}); err != nil {
			refusals[name] = err.Error()
		} else {
			contents[name] = content
		}
	}
	if len(contents) < 23 {
		t.Fatalf("only %d workbooks open: %v", len(contents), refusals)
	}
	return contents, refusals
}

// busiestInput writes to the typed number on which most formulas depend, or else to a new cell.
func busiestInput(f *File) Write {
	rows, _ := f.Sheets[0].Size()
	best, most, tried := Write{Sheet: f.Sheets[0].Name, Row: rows + 40, Number: "1234.5"}, -1, 0
	for i, s := range f.Sheets {
		for ref, c := range s.Cells() {
			w := Write{Sheet: s.Name, Row: ref.Row, Column: ref.Column, Number: best.Number}
			if c.Kind != table.Number || c.Formula != "" || c.Format == table.Date || f.refusal(w, i) != "" || tried > 300 {
				continue
			}
			if n := len(f.graph().dependants([]spot{{i, ref}}, f.graph().anywhere)); n > most {
				best, most = w, n
			}
			tried++
		}
	}
	return best
}

var (
	// valueMarkup matches what a new value or result may change in a cell.
	valueMarkup = regexp.MustCompile(`<v[ >][^<]*</v>|<v/>| t="(str|n|e|b)"|\n\s*`)
	emptied     = strings.NewReplacer("></c>", "/>")
	newRow      = regexp.MustCompile(`<row r="\d+"><c r="A\d+"( s="\d+")?/></row>|<dimension [^>]*>|</?sheetData/?>`)
)

func save(t *testing.T, folder, name string, content []byte) string {
	t.Helper()
	path := filepath.Join(folder, name)
	if err := os.WriteFile(path, content, 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

// resaved loads what LibreOffice has made of a file.
func resaved(t *testing.T, folder, name string) *File {
	t.Helper()
	content, err := os.ReadFile(filepath.Join(folder, strings.TrimSuffix(name, filepath.Ext(name))+".xlsx"))
	if err != nil {
		t.Fatalf("LibreOffice did not open it: %v", err)
	}
	return load(t, content)
}

// checkOnlyValuesChanged compares a patched package with its original.
func checkOnlyValuesChanged(t *testing.T, original []byte, f *File, p patched, write Write) {
	allowed := map[string]bool{f.pkg.WorkbookPart: slices.ContainsFunc(p.Findings, func(f finding.Finding) bool { return f.Code == CodeUncalculated })}
	before, _ := partsOf(t, original)
	stale := f.graph().dependants([]spot{{slices.Index(f.Sheets, f.Sheet(write.Sheet)), write.Ref()}}, f.graph().anywhere)
	for i, sheet := range f.pkg.Sheets {
		allowed[sheet.Part] = sheet.Name == write.Sheet || slices.ContainsFunc(slices.Collect(maps.Keys(stale)), func(s spot) bool { return s.sheet == i })
		bare := func(xml string) string {
			return newRow.ReplaceAllString(emptied.Replace(valueMarkup.ReplaceAllString(xml, "")), "")
		}
		if bare(before[sheet.Part]) != bare(p.parts[sheet.Part]) {
			t.Errorf("more than values have changed in %s", sheet.Part)
		}
		for ref, old := range f.Sheets[i].Cells() {
			if now := p.file.Sheets[i].Cell(ref.Row, ref.Column); now != old && !stale[spot{i, ref}] && (sheet.Name != write.Sheet || ref != write.Ref()) {
				t.Errorf("%s!%s has changed: %s", sheet.Name, ref, cmp.Diff(old, now))
			}
		}
	}
	for _, name := range p.changed {
		if !allowed[name] {
			t.Errorf("the unrelated part %s has changed", name)
		}
	}
}

func TestPublicWorkbooksSurvivePatchingAndMarking(t *testing.T) {
	workbooks, refusals := publicWorkbooks(t)
	folder, results, writes := t.TempDir(), map[string]patched{}, map[string]Write{}
	var paths []string
	names := slices.Sorted(maps.Keys(workbooks))
	for i, name := range names {
		if i%testenv.Size(4, 1) != 0 {
			continue
		}
		original := workbooks[name]
		t.Run(name, func(t *testing.T) {
			f := load(t, original)
			write := busiestInput(f)
			p := patch(t, original, Edit{Writes: []Write{write}})
			checkOnlyValuesChanged(t, original, f, p, write)

			// LibreOffice gets the file after every other kind of change as well.
			date := Write{Sheet: write.Sheet, Row: 5000, Column: 40, Date: calendar.MustParse("2026-03-31")}
			dated := patch(t, p.content, Edit{Writes: []Write{date}, Properties: map[string]string{"checked": "yes"}})
			marked := mark(t, dated.content, finding.Finding{Severity: finding.Error, Sheet: write.Sheet, Cell: write.Ref().String(), Message: "Look."})
			results[name], writes[name], paths = p, write, append(paths, save(t, folder, name, marked))
		})
	}
	for name, refusal := range refusals {
		want := map[string]string{".xls": "97", ".xlsb": "binary", ".xlsx": "password"}[filepath.Ext(name)]
		if !strings.Contains(refusal, want) && !strings.Contains(refusal, "password") {
			t.Errorf("%s is refused with %q", name, refusal)
		}
	}
	if !testenv.Full() { // LibreOffice takes seconds over them
		return
	}

	out, compared, dropped := testenv.LibreOffice(t, "xlsx", paths...), 0, 0
	for name, p := range results {
		theirs, write, original := resaved(t, out, name), writes[name], load(t, workbooks[name])
		s := theirs.Sheet(write.Sheet)
		propertyKept := theirs.Properties["checked"] == "yes" || strings.Contains(name, "strict") // where LibreOffice reads none
		if s.Cell(write.Row, write.Column).Text != write.Number || s.Cell(5000, 40).Format != table.Date || !propertyKept || theirs.Sheet("Findings") == nil {
			t.Errorf("%s: LibreOffice reads %+v, %+v, %v", name, s.Cell(write.Row, write.Column), s.Cell(5000, 40), theirs.Properties)
		}
		for i, sheet := range p.After.Sheets {
			for ref, c := range sheet.Cells() {
				switch their := theirs.Sheet(sheet.Name).Cell(ref.Row, ref.Column); {
				case c.Formula == "" || c == original.Sheets[i].Cell(ref.Row, ref.Column):
				case c.Kind == table.NoValue:
					dropped++
				case c.Kind == table.Error && their.Kind == table.Error: // the programs name some errors differently
				case agree(c, their):
					compared++
				default:
					t.Errorf("%s: %s!%s =%s stores %q; LibreOffice gives %q", name, sheet.Name, ref, c.Formula, c.Text, their.Text)
				}
			}
		}
	}
	t.Logf("%d workbooks patched and %d refused; %d fresh results agree with LibreOffice, %d were left to Excel", len(results), len(refusals), compared, dropped)
	if compared == 0 {
		t.Error("no patch changed a formula's result")
	}
}

// agree compares two results to 12 digits.
func agree(a, b Cell) bool {
	x, isNumber := a.Float()
	if y, alsoNumber := b.Float(); isNumber && alsoNumber {
		return max(x-y, y-x) <= 1e-12*max(x, -x)
	}
	return a.Kind == b.Kind && a.Text == b.Text
}

func TestAPivotTableOnChangedCellsIsReported(t *testing.T) {
	workbooks, _ := publicWorkbooks(t)
	original := workbooks["poi_ExcelPivotTableSample.xlsx"]
	var warned []string
	for _, s := range load(t, original).Sheets {
		for _, f := range patch(t, original, Edit{Writes: []Write{put(s.Name+"!Z99", "1")}}).Findings {
			warned = append(warned, f.Code+" "+f.Sheet)
		}
	}
	if want := []string{CodePivot + " Tabelle1"}; !slices.Equal(warned, want) {
		t.Errorf("got %v, want %v", warned, want)
	}
}

// The results in these files were stored by Excel itself.
func TestFormulasGiveWhatExcelStored(t *testing.T) {
	workbooks, _ := publicWorkbooks(t)
	agreed, left := 0, 0
	for name, content := range workbooks {
		f := load(t, content)
		calculator := f.Calculator(t.Context())
		for _, s := range f.Sheets {
			for ref, stored := range s.Cells() {
				switch ours, ok := calculator.Evaluate(s, ref.Row, ref.Column); {
				case stored.Formula == "" || stored.Kind == table.NoValue:
				case !ok:
					left++
				case agree(ours, stored):
					agreed++
				default:
					t.Errorf("%s: %s!%s =%s gives %q; Excel stored %q", name, s.Name, ref, stored.Formula, ours.Text, stored.Text)
				}
			}
		}
	}
	if t.Logf("%d formulas agree with Excel, and %d are not worked out", agreed, left); agreed < left {
		t.Error("most formulas are not worked out")
	}
}
