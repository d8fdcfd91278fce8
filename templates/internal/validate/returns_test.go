package validate

import (
	"context"
	"fmt"
	"runtime/debug"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"

	"github.com/rbialm/rbialm/engine"
	"github.com/rbialm/rbialm/engine/table"
	"github.com/rbialm/rbialm/internal/excel/workbook"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/form"
	"github.com/rbialm/rbialm/internal/regime"
	"github.com/rbialm/rbialm/internal/regime/catalog"
	"github.com/rbialm/rbialm/internal/sample"
	"github.com/rbialm/rbialm/internal/testenv"
	"github.com/rbialm/rbialm/templates/internal/locate"
	"github.com/rbialm/rbialm/templates/internal/report"
)

func TestMain(m *testing.M) {
	debug.SetGCPercent(800) // the heap is small, and would be collected many times in each test
	m.Run()
}

// sampleBook computes a regime's sample. Its settings come before those that the caller asks for.
func sampleBook(regime string, rows int, seed uint64, settings ...string) func(engine.Options) (*engine.Result, error) {
	return func(opts engine.Options) (*engine.Result, error) {
		src, err := sample.Source(regime, rows, seed)
		if err != nil {
			return nil, err
		}
		if opts.Settings == nil {
			opts.Settings = map[string]string{}
		}
		for _, setting := range settings {
			key, value, _ := strings.Cut(setting, "=")
			opts.Settings[key] = value
		}
		key := fmt.Sprint(regime, rows, seed, opts.Forms, opts.Settings, opts.ReturnsOnly)
		compute, _ := results.LoadOrStore(key, sync.OnceValues(func() (*engine.Result, error) { return engine.Compute(context.Background(), src, opts) }))
		return compute.(func() (*engine.Result, error))()
	}
}

var results sync.Map

// computed gives the returns of a regime's sample.
func computed(t testing.TB, regime string, settings ...string) *engine.Result {
	t.Helper()
	result, err := sampleBook(regime, 600, 1, settings...)(engine.Options{})
	if err != nil || result.Failed() {
		t.Fatal(err, result.Findings)
	}
	return result
}

// filing is a workbook of returns that a test tampers with.
type filing struct {
	testing.TB
	*workbook.Workbook
	found *locate.Found
	drawn []*workbook.Sheet // the sheets on which they were found
	words string            // all but the numbers that those held then
}

// spare holds the sheets of tests that have ended, with the forms that were found on them. Finding the forms is most
// of a test's work, so a quick run puts the cells back and uses a sheet again.
var spare = struct {
	sync.Mutex
	regimes map[*engine.Result]*regime.Regime
	sheets  map[spareKey][]foundSheet
}{regimes: map[*engine.Result]*regime.Regime{}, sheets: map[spareKey][]foundSheet{}}

type spareKey struct {
	result *engine.Result
	sheet  string
}

type foundSheet struct {
	sheet  *workbook.Sheet
	copies []*locate.Copy
}

// reuse takes a spare sheet for each of the filing's, or else finds its forms, and gives it back when the test ends.
func (f *filing) reuse(result *engine.Result) {
	spare.Lock()
	defer spare.Unlock()
	if spare.regimes[result] == nil {
		options := form.Standard
		options.Shocks = result.Shocks
		spare.regimes[result] = catalog.Find(result.Regime, options)
	}
	f.found = &locate.Found{Regime: spare.regimes[result]}
	for i, s := range f.Sheets {
		key, own := spareKey{result, s.Name}, foundSheet{sheet: s}
		if all := spare.sheets[key]; len(all) > 0 {
			own, spare.sheets[key] = all[0], all[1:]
			*own.sheet, f.Sheets[i] = *s, own.sheet
		} else {
			own.copies = locate.NewSurvey(&workbook.Workbook{Sheets: []*workbook.Sheet{s}}, nil).Find(f.found.Regime).Copies
		}
		f.found.Copies = append(f.found.Copies, own.copies...)
		f.Cleanup(func() {
			spare.Lock()
			defer spare.Unlock()
			spare.sheets[key] = append(spare.sheets[key], own)
		})
	}
	f.drawn, f.words = slices.Clone(f.Sheets), wordsOf(f.Workbook)
}

func wordsOf(w *workbook.Workbook) string {
	var words []byte
	for _, s := range w.Sheets {
		for at, c := range s.Cells() {
			if c.Kind != table.Number && c.Kind != table.Empty {
				words = append(append(words, at.String()...), c.Text...)
			}
		}
	}
	return string(words)
}

// file draws a result as compute does, with the statements named by "form" or "form/currency", or with all.
func file(t testing.TB, result *engine.Result, forms ...string) *filing {
	t.Helper()
	kept := *result
	kept.Statements = slices.DeleteFunc(slices.Clone(result.Statements), func(s engine.Statement) bool {
		return len(forms) > 0 && !slices.Contains(forms, s.Form) && !slices.Contains(forms, s.Form+"/"+s.Currency)
	})
	if len(forms) > 0 || !testenv.Full() {
		kept.Limits, kept.KeyFigures, kept.Reports = nil, nil, nil
	}
	sheets, err := report.Sheets(&kept)
	if err != nil {
		t.Fatal(err)
	}
	if !testenv.Full() {
		sheets = sheets[1 : 1+len(kept.Statements)] // the forms alone
	}
	f := &filing{TB: t, Workbook: workbook.FromLayout(sheets)}
	if testenv.Full() {
		f.found = (&validation{workbook: f.Workbook, opts: Options{Regime: result.Regime}}).locate()
	} else {
		f.reuse(result)
	}
	return f
}

// pasted is a sample's returns as values.
func pasted(t testing.TB, regime string, forms ...string) *filing {
	t.Helper()
	return file(t, computed(t, regime), forms...).asValues()
}

func (f *filing) asValues() *filing {
	f.each(func(c *workbook.Cell) { c.Formula = "" })
	return f
}

func (f *filing) each(change func(*workbook.Cell)) {
	for _, s := range f.Sheets {
		for at, c := range s.Cells() {
			change(&c)
			s.Set(at.Row, at.Column, c)
		}
	}
}

// copyOf finds a statement by "form" or "form/currency".
func (f *filing) copyOf(id string) *locate.Copy {
	f.Helper()
	for _, c := range f.found.Copies {
		if c.Form.ID == id || c.Form.ID+"/"+string(c.Currency) == id {
			return c
		}
	}
	f.Fatalf("no statement %s", id)
	return nil
}

// at places a cell that is named by "form row column".
func (f *filing) at(cell string) finding.Place {
	f.Helper()
	ids := strings.Fields(cell)
	c := f.copyOf(ids[0])
	line := c.Line(c.Form.Row(ids[1]))
	if line == nil {
		f.Fatalf("no row for %s", cell)
	}
	return c.Read(line, line.Block.Column(c.Form.Column(ids[2]))).Place
}

func (f *filing) edit(at finding.Place, change func(*workbook.Cell)) {
	s := f.Sheet(at.Sheet)
	c := s.Cell(at.Row, at.Column)
	change(&c)
	s.Set(at.Row, at.Column, c)
}

func numberCell(value float64) table.Cell {
	return table.Cell{Kind: table.Number, Text: strconv.FormatFloat(value, 'g', 15, 64)}
}

func textCell(text string) table.Cell { return table.Cell{Kind: table.Text, Text: text} }

func (f *filing) value(cell string) float64 {
	at := f.at(cell)
	value, _ := f.Sheet(at.Sheet).Cell(at.Row, at.Column).Float()
	return value
}

// put types over a cell.
func (f *filing) put(cell string, value table.Cell) *filing {
	f.edit(f.at(cell), func(c *workbook.Cell) { c.Cell, c.Formula = value, "" })
	return f
}

func (f *filing) add(cell string, change float64) *filing {
	return f.put(cell, numberCell(f.value(cell)+change))
}

// recalculate does what Excel does after typing.
func (f *filing) recalculate() *filing {
	fresh, err := f.Recalculated(f.Context())
	if err != nil {
		f.Fatal(err)
	}
	for i, s := range fresh.Sheets {
		*f.Sheets[i] = *s
	}
	return f
}

func (f *filing) validate(opts ...Options) *Report {
	f.Helper()
	given := append(opts, Options{})[0]
	// Trying every regime is most of the work, so a quick run names it.
	if !testenv.Full() && f.found != nil && given.Regime == "" {
		given.Regime = f.found.Regime.ID
	}
	if !testenv.Full() && given.Regime != "" && slices.Equal(f.Sheets, f.drawn) && wordsOf(f.Workbook) == f.words {
		v := &validation{workbook: f.Workbook, opts: given} // only numbers have changed, so the forms are where they were
		v.take(f.Context(), f.found)
		if err := v.checkAll(f.Context(), f.Workbook, must(v.computeBook())); err != nil {
			f.Fatal(err)
		}
		return v.report()
	}
	r, err := Workbook(f.Context(), f.Workbook, given)
	if err != nil {
		f.Fatal(err)
	}
	return r
}

// revalidate is validate for a workbook whose captions have not changed. It saves finding the forms again.
func (f *filing) revalidate() *Report {
	v := &validation{workbook: f.Workbook}
	v.take(f.Context(), f.found)
	v.run(f.Context())
	return v.report()
}

// marks lists the findings of a severity as "code Sheet!Cell".
func marks(r *Report, severity string) []string {
	var all []string
	for _, f := range r.Findings {
		if f.Severity == severity {
			all = append(all, strings.TrimSpace(f.Code+" "+strings.Trim(f.Sheet+"!"+f.Cell, "!")))
		}
	}
	return all
}

// mark is what marks gives for a code at a cell.
func (f *filing) mark(code, cell string) string {
	at := f.at(cell)
	return code + " " + at.Sheet + "!" + at.Cell()
}

func told(r *Report) string {
	var lines []string
	for _, f := range r.Findings[:min(len(r.Findings), 12)] {
		lines = append(lines, fmt.Sprintf("\n  %s %s: %s", f.Severity, f.Code, f))
	}
	return strings.Join(lines, "")
}

// wantErrors wants just these errors.
func wantErrors(t testing.TB, r *Report, want ...string) {
	t.Helper()
	got := marks(r, finding.Error)
	slices.Sort(got)
	if slices.Sort(want); !slices.Equal(got, want) || r.Passed != (len(want) == 0) {
		t.Errorf("want the errors %q, got %d:%s", want, len(got), told(r))
	} else if testing.Verbose() && len(want) > 0 {
		t.Log(r.Findings[0])
	}
}

// wantWarning wants no error, and a warning that starts so.
func wantWarning(t testing.TB, r *Report, want string) {
	t.Helper()
	if !r.Passed || !slices.ContainsFunc(marks(r, finding.Warning), func(m string) bool { return strings.HasPrefix(m, want) }) {
		t.Errorf("want a pass with the warning %q, got:%s", want, told(r))
	}
}

// wantClean wants no finding but those on limits, which the samples may breach, and those with the codes allowed.
func wantClean(t testing.TB, r *Report, allowed ...string) {
	t.Helper()
	rest := *r
	rest.Findings = slices.DeleteFunc(slices.Clone(r.Findings), func(f finding.Finding) bool {
		return f.Severity != finding.Error && (strings.HasPrefix(f.Code, "limit.") || slices.Contains(allowed, f.Code))
	})
	if len(rest.Findings) > 0 || len(r.Forms) == 0 {
		t.Errorf("want no finding, got %d:%s", len(rest.Findings), told(&rest))
	}
}
