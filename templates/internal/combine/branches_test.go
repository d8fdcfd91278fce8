package combine

import (
	"bytes"
	"fmt"
	"runtime/debug"
	"slices"
	"strings"
	"testing"

	"github.com/shopspring/decimal"

	"github.com/rbialm/rbialm/engine"
	"github.com/rbialm/rbialm/engine/table"
	"github.com/rbialm/rbialm/internal/booktest"
	"github.com/rbialm/rbialm/internal/excel/workbook"
	"github.com/rbialm/rbialm/internal/form"
	"github.com/rbialm/rbialm/internal/tablefile"
	"github.com/rbialm/rbialm/internal/templating"
	"github.com/rbialm/rbialm/internal/testenv"
	"github.com/rbialm/rbialm/templates/internal/locate"
	"github.com/rbialm/rbialm/templates/internal/report"
	"github.com/rbialm/rbialm/templates/internal/validate"
)

func TestMain(m *testing.M) {
	debug.SetGCPercent(800) // the heap is small, and would be collected many times in each test
	m.Run()
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// filing is a branch's return, as values.
type filing struct {
	*workbook.Workbook
	name string
}

// file computes a branch's book. The words are forms and settings.
func file(t booktest.Tester, name string, b booktest.Book, words ...string) *filing {
	t.Helper()
	opts := booktest.Only(append([]string{"institution=Example Bank, " + name}, words...)...)
	opts.ReturnsOnly = true
	f := &filing{workbook.FromLayout(must(report.Sheets(b.Returns(t, opts)))), name}
	if !testenv.Full() {
		f.without("Summary", "Tie-out", bookSheet) // searching them for forms takes as long as reading the forms
	}
	for _, s := range f.Sheets {
		for at, c := range s.Cells() {
			c.Formula = ""
			s.Set(at.Row, at.Column, c)
		}
	}
	return f
}

func bank(positions ...string) booktest.Book {
	return booktest.New("bank", positions...).With("FX", "currency,rate", "USD,80", "EUR,90", "CHF,100")
}

func text(words string) workbook.Cell {
	return workbook.Cell{Cell: table.Cell{Kind: table.Text, Text: words}}
}

// reword changes every cell that starts so.
func (f *filing) reword(from, to string) *filing {
	for _, s := range f.Sheets {
		for at, c := range s.Cells() {
			if c.Kind == table.Text && strings.HasPrefix(c.Text, from) {
				s.Set(at.Row, at.Column, text(to))
			}
		}
	}
	return f
}

// inUnit restates every amount, for a unit that is 10^power times smaller than crore.
func (f *filing) inUnit(unit string, power int32) *filing {
	for _, c := range locate.Recognise(f.Workbook, nil).Copies {
		for _, line := range c.Lines {
			for i, column := range line.Block.Columns {
				figure := c.Read(line, &line.Block.Columns[i])
				if figure.Kind == table.Number && c.Form.Measure(line.Of[0], column.Of[0]) == form.Amount {
					cell := workbook.Cell{Cell: table.Cell{Kind: table.Number, Text: figure.Value.Decimal.Shift(power).String()}}
					line.Block.Sheet.Set(figure.Place.Row, figure.Place.Column, cell)
				}
			}
		}
	}
	return f.reword("Amount in ₹ crore", "Amount in ₹ "+unit)
}

// clear empties the rows of a sheet that have one of the captions.
func (f *filing) clear(sheet string, captions ...string) *filing {
	s := f.Sheet(sheet)
	rows, columns := s.Size()
	for row := 1; row <= rows; row++ {
		for column, picked := 0, slices.Contains(captions, s.Cell(row, 1).Text); picked && column <= columns; column++ {
			s.Set(row, column, workbook.Cell{})
		}
	}
	return f
}

func (f *filing) without(sheets ...string) *filing {
	f.Sheets = slices.DeleteFunc(f.Sheets, func(s *workbook.Sheet) bool { return slices.Contains(sheets, s.Name) })
	return f
}

// outcome is a combination under test.
type outcome struct {
	*templating.Combination
	t booktest.Tester
}

// add combines filings. The words are forms and settings.
func add(t booktest.Tester, words string, filings ...*filing) outcome {
	t.Helper()
	asked := booktest.Only(booktest.Items(words)...)
	// Recognising the regime is most of the work, so it is left to the tests that ask for it.
	regime, named := asked.Settings["regime"]
	if delete(asked.Settings, "regime"); !named {
		regime = "bank"
	}
	var files []templating.BranchFile
	for _, f := range filings {
		files = append(files, templating.BranchFile{Name: f.name + ".xlsx", Open: func(use func(*workbook.Workbook) error) (string, error) {
			return fmt.Sprintf("%p", f.Workbook), use(f.Workbook)
		}})
	}
	return outcome{must(Returns(t.Context(), files, Options{CombineOptions: templating.CombineOptions{Forms: asked.Forms, Settings: asked.Settings, Regime: regime}})), t}
}

func (o outcome) result() *engine.Result {
	return &engine.Result{Statements: o.Statements, Limits: o.Limits, Reports: o.Shares}
}

func (o outcome) told() (lines []string) {
	for _, f := range o.Findings {
		lines = append(lines, fmt.Sprintf("\n  %s %s %s: %s", f.Severity, f.Code, f.File, f.Finding))
	}
	return lines
}

// finds wants just these kinds of finding, each as "severity code file".
func (o outcome) finds(want ...string) outcome {
	o.t.Helper()
	var got []string
	for _, f := range o.Findings {
		got = append(got, strings.TrimSpace(f.Severity+" "+f.Code+" "+f.File))
	}
	slices.Sort(got)
	if slices.Sort(want); !slices.Equal(slices.Compact(got), want) || o.Passed != (o.Write != nil) || o.Passed != (len(o.Statements) > 0) {
		o.t.Fatalf("want %q, got:%s", want, o.told())
	}
	return o
}

// refuses wants an error with a code and some words, and no figures.
func (o outcome) refuses(code, words string) {
	o.t.Helper()
	if o.Passed || o.Write != nil || len(o.Statements) > 0 || !slices.ContainsFunc(o.Findings, func(f templating.FileFinding) bool {
		return f.Severity == "error" && f.Code == code && strings.Contains(f.Message, words)
	}) {
		o.t.Errorf("want the error %s with %q, got:%s", code, words, o.told())
	}
}

func (o outcome) has(wants ...string) outcome {
	o.t.Helper()
	booktest.Expect(o.t, o.result(), wants...)
	return o
}

func (o outcome) hasStatements(want string) outcome {
	o.t.Helper()
	if got := booktest.FormsMade(o.result()); got != want {
		o.t.Errorf("got the statements %s, want %s", got, want)
	}
	return o
}

// written writes the workbook and reads it back.
func (o outcome) written(name string) *filing {
	o.t.Helper()
	if !o.Passed {
		o.t.Fatalf("it failed:%s", o.told())
	}
	var file bytes.Buffer
	must(0, o.Write(&file))
	return &filing{must(validate.Load(o.t.Context(), tablefile.InMemory("sum.xlsx", file.Bytes()), tablefile.Options{})).Workbook, name}
}

func figure(text string) decimal.Decimal { return decimal.RequireFromString(text) }

func mustPass(t *testing.T, f *filing, regime string) *validate.Report {
	t.Helper()
	r := must(validate.Workbook(t.Context(), f.Workbook, validate.Options{Regime: regime}))
	if !r.Passed {
		t.Errorf("the sum fails validation: %v", r.Findings)
	}
	return r
}
