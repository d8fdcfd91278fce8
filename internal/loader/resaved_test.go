package loader_test

import (
	"bytes"
	"compress/gzip"
	"encoding/csv"
	"fmt"
	"html"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/shopspring/decimal"
	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/rbialm/rbialm/engine"
	"github.com/rbialm/rbialm/internal/money"
	"github.com/rbialm/rbialm/internal/sample"
	"github.com/rbialm/rbialm/internal/tablefile"
	"github.com/rbialm/rbialm/internal/testenv"
)

type lines = [][]string

var (
	plainNumber = regexp.MustCompile(`^-?\d+(\.\d+)?$`)
	moneyColumn = []string{"amount", "instalment", "provision", "core_amount", "face_value"}
)

// cellwise rewrites each value under the header.
func cellwise(change func(column, text string) string) func(string, lines) lines {
	return func(_ string, table lines) lines {
		for _, row := range table[1:] {
			for i, text := range row {
				row[i] = change(table[0][i], text)
			}
		}
		return table
	}
}

func datesAs(layout string) func(string, lines) lines {
	return cellwise(func(_, text string) string {
		if day, err := time.Parse(time.DateOnly, text); err == nil {
			return strings.ToUpper(day.Format(layout))
		}
		return text
	})
}

func numbersAs(format string, columns ...string) func(string, lines) lines {
	return cellwise(func(column, text string) string {
		if slices.Contains(columns, column) && plainNumber.MatchString(text) {
			return fmt.Sprintf(format, money.Grouped(text))
		}
		return text
	})
}

func positionsOnly(change func(string, lines) lines) func(string, lines) lines {
	return func(name string, table lines) lines {
		if name == "Positions" {
			return change(name, table)
		}
		return table
	}
}

func printed(_ string, table lines) lines {
	amount, sum := slices.Index(table[0], "amount"), decimal.Zero
	var pages lines
	for i, row := range table[1:] {
		if i%40 == 0 {
			pages = append(pages, []string{"Sample Bank", fmt.Sprint("Page ", i/40+1)}, nil, table[0])
		}
		pages, sum = append(pages, row), sum.Add(decimal.RequireFromString(row[amount]))
	}
	total := make([]string, len(table[0]))
	total[0], total[amount] = "Grand Total", sum.String()
	return append(pages, nil, total, []string{"*** End of report ***"})
}

func rowwise(change func([]string) []string) func(string, lines) lines {
	return func(_ string, table lines) lines {
		for i := range table {
			table[i] = change(table[i])
		}
		return table
	}
}

// typings are ways of writing the same tables.
var typings = map[string]func(name string, table lines) lines{
	"as it is":          func(_ string, table lines) lines { return table },
	"day first":         datesAs("02/01/2006"),
	"month first":       positionsOnly(datesAs("1/2/2006")),
	"dotted short year": datesAs("2.1.06"),
	"Oracle dates":      datesAs("02-Jan-06"),
	"packed dates":      datesAs("20060102"),
	"timestamps":        datesAs("2006-01-02 15:04:05"),
	"lakh grouping":     numbersAs("%s", moneyColumn...),
	"per cent signs":    positionsOnly(numbersAs("%s%%", "rate", "yield")),
	"padded":            cellwise(func(_, text string) string { return " " + text + "\u00a0" }),
	"NULL for blank": positionsOnly(cellwise(func(_, text string) string {
		return map[bool]string{true: "NULL", false: text}[text == ""]
	})),
	"printed in pages": positionsOnly(printed),
	"offset":           rowwise(func(row []string) []string { return append([]string{"", ""}, row...) }),
	"columns reversed": rowwise(func(row []string) []string { slices.Reverse(row); return row }),
	"an analyst's captions": positionsOnly(func(_ string, table lines) lines {
		usual := map[string]string{"id": "A/c No.", "currency": "CCY", "amount": "Outstanding Balance", "rate": "ROI (%)", "maturity_date": "Mat. Dt"}
		for i, name := range table[0] {
			if table[0][i] = usual[name]; usual[name] == "" {
				table[0][i] = strings.ToUpper(strings.ReplaceAll(name, "_", " "))
			}
		}
		return table
	}),
}

type named struct {
	name  string
	lines lines
}

// saving makes the files of a book.
type saving func(tables []named) []tablefile.File

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func eachFile(extension string, write func(lines) []byte) saving {
	return func(tables []named) (files []tablefile.File) {
		for _, table := range tables {
			files = append(files, tablefile.InMemory(table.name+extension, write(table.lines)))
		}
		return files
	}
}

func separated(by rune, windows bool, as encoding.Encoding) func(lines) []byte {
	return func(table lines) []byte {
		var text bytes.Buffer
		w := csv.NewWriter(&text)
		w.Comma, w.UseCRLF = by, windows
		must(0, w.WriteAll(table))
		return must(as.NewEncoder().Bytes(text.Bytes()))
	}
}

func decimalCommas(table lines) []byte {
	for _, row := range table {
		for i, text := range row {
			if plainNumber.MatchString(strings.Trim(strings.ReplaceAll(text, ",", ""), " %\u00a0")) {
				row[i] = strings.NewReplacer(",", ".", ".", ",").Replace(text)
			}
		}
	}
	return separated(';', true, charmap.Windows1252)(table)
}

func zipped(table lines) []byte {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	must(w.Write(separated(',', false, unicode.UTF8)(table)))
	must(0, w.Close())
	return packed.Bytes()
}

func webPage(table lines) []byte {
	page := []byte("<html><body><table>")
	for _, row := range table {
		page = append(page, "<tr>"...)
		for _, text := range row {
			page = fmt.Appendf(page, "<td>%s</td>", html.EscapeString(text))
		}
	}
	return append(page, "</table></body></html>"...)
}

// workbookOf stores numbers and ISO dates as Excel does on entry, unless all is to stay text.
func workbookOf(tables []named, typed, from1904 bool) []byte {
	f := excelize.NewFile()
	defer f.Close()
	must(0, f.SetWorkbookProps(&excelize.WorkbookPropsOptions{Date1904: &from1904}))
	for _, table := range tables {
		must(f.NewSheet(table.name))
		for r, row := range table.lines {
			values := make([]any, len(row))
			for c, text := range row {
				if day, err := time.Parse(time.DateOnly, text); typed && err == nil {
					values[c] = day
				} else if typed && plainNumber.MatchString(text) {
					values[c] = must(strconv.ParseFloat(text, 64))
				} else if text != "" {
					values[c] = text
				}
			}
			must(0, f.SetSheetRow(table.name, fmt.Sprint("A", r+1), &values))
		}
	}
	return must(f.WriteToBuffer()).Bytes()
}

func oneWorkbook(typed, from1904 bool) saving {
	return func(tables []named) []tablefile.File {
		return []tablefile.File{tablefile.InMemory("book.xlsx", workbookOf(tables, typed, from1904))}
	}
}

var savings = map[string]saving{
	"CSV":                     eachFile(".csv", separated(',', false, unicode.UTF8)),
	"Excel's CSV UTF-8":       eachFile(".csv", separated(',', true, unicode.UTF8BOM)),
	"Excel's CSV":             eachFile(".csv", separated(',', true, charmap.Windows1252)),
	"Excel's Unicode text":    eachFile(".txt", separated('\t', true, unicode.UTF16(unicode.LittleEndian, unicode.UseBOM))),
	"pipes":                   eachFile(".txt", separated('|', false, unicode.UTF8)),
	"semicolons":              eachFile(".csv", decimalCommas),
	"gzip":                    eachFile(".csv.gz", zipped),
	"a web page named xls":    eachFile(".xls", webPage),
	"a workbook":              oneWorkbook(true, false),
	"a workbook dated 1904":   oneWorkbook(true, true),
	"a workbook of only text": oneWorkbook(false, false),
}

func sampleTables(typing string) (all []named) {
	for _, table := range must(sample.Tables("bank", 120, 1)) {
		if slices.Contains([]string{"Settings", "Positions", "Curves", "FX", "Behaviour"}, table.Name) {
			all = append(all, named{table.Name, typings[typing](table.Name, table.Lines())})
		}
	}
	return all
}

func statementsOf(t *testing.T, files []tablefile.File) []engine.Statement {
	t.Helper()
	src, err := tablefile.Read(t.Context(), files, tablefile.Options{Convert: true})
	if err != nil {
		t.Fatal(err)
	}
	result := must(engine.Compute(t.Context(), src, engine.Options{Settings: map[string]string{"decimals": "9"}}))
	if result.Failed() {
		t.Fatalf("refused: %s", result.Findings[0])
	}
	return result.Statements
}

func sameStatements(t *testing.T, want, got []engine.Statement) {
	t.Helper()
	if fmt.Sprint(want) != fmt.Sprint(got) {
		t.Errorf("misread (-clean +saved again):\n%s", cmp.Diff(want, got))
	}
}

func TestASampleSavedAgainGivesTheCleanResult(t *testing.T) {
	clean := statementsOf(t, savings["CSV"](sampleTables("as it is")))
	ways := slices.Sorted(maps.Keys(savings))
	for i, typing := range slices.Sorted(maps.Keys(typings)) {
		turn := i % len(ways) // a quick run saves each typing in one way, and the ways take turns
		for _, way := range ways[testenv.Size(turn, 0):testenv.Size(turn+1, len(ways))] {
			t.Run(typing+"/"+way, func(t *testing.T) {
				t.Parallel()
				sameStatements(t, clean, statementsOf(t, savings[way](sampleTables(typing))))
			})
		}
	}
}

func TestASampleSavedByLibreOfficeGivesTheCleanResult(t *testing.T) {
	if !testenv.Full() {
		t.Skip("LibreOffice takes seconds to start; set RBIALM_FULL=1")
	}
	var paths []string
	for _, typing := range []string{"as it is", "printed in pages", "lakh grouping"} {
		paths = append(paths, filepath.Join(t.TempDir(), typing+".xlsx"))
		must(0, os.WriteFile(paths[len(paths)-1], workbookOf(sampleTables(typing), true, false), 0o600))
	}
	saved := testenv.LibreOffice(t, "xlsx", paths...)
	clean := statementsOf(t, savings["CSV"](sampleTables("as it is")))
	for _, path := range paths {
		content := must(os.ReadFile(filepath.Join(saved, filepath.Base(path))))
		sameStatements(t, clean, statementsOf(t, []tablefile.File{tablefile.InMemory("book.xlsx", content)}))
	}
}
