package loader

import (
	"cmp"
	"context"
	"encoding/csv"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	gocmp "github.com/google/go-cmp/cmp"

	"github.com/rbialm/rbialm/engine/table"
	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/money"
	"github.com/rbialm/rbialm/internal/testenv"
)

// sheet makes a sheet of lines with bars between their cells. A cell that starts with n: is stored as a number,
// with d: as a date, with p: as a percentage, with D: or C: as marked Dr or Cr, with e: as an error,
// and f: is a formula with no result.
// A line that starts with ~ is hidden.
func sheet(name string, lines ...string) *table.Sheet {
	stored := map[string]table.Cell{
		"n:": {Kind: table.Number}, "d:": {Kind: table.Number, Format: table.Date}, "p:": {Kind: table.Number, Format: table.Percent},
		"D:": {Kind: table.Number, Format: table.Debit}, "C:": {Kind: table.Number, Format: table.Credit},
		"e:": {Kind: table.Error}, "f:": {Kind: table.NoValue},
	}
	rows := make([]table.Row, len(lines))
	for i, line := range lines {
		line, hidden := strings.CutPrefix(line, "~")
		rows[i] = table.Row{Number: i + 1, Hidden: hidden}
		for text := range strings.SplitSeq(line, "|") {
			cell, ok := stored[text[:min(2, len(text))]]
			if ok {
				cell.Text = text[2:]
			} else if text != "" {
				cell = table.Cell{Kind: table.Text, Text: text}
			}
			rows[i].Cells = append(rows[i].Cells, cell)
		}
	}
	return table.InMemory(name, rows)
}

func positions(lines ...string) *table.Sheet { return sheet("Positions", lines...) }

func with(s *table.Sheet, change func(*table.Sheet)) *table.Sheet {
	change(s)
	return s
}

func delimited(by rune, s *table.Sheet) *table.Sheet {
	return with(s, func(s *table.Sheet) { s.Delimiter = by })
}

type collector struct{ all []book.Position }

func (c *collector) Add(p *book.Position) { c.all = append(c.all, p.Clone()) }

type reading struct {
	*Book
	positions []book.Position
	findings  []finding.Finding
}

// readSheets reads a bank's book as of 31 March 2026. Settings are given as key=value with spaces between.
func readSheets(t testing.TB, workers int, settings string, sheets ...*table.Sheet) reading {
	t.Helper()
	overrides := map[string]string{"regime": "bank", "as_of": "2026-03-31"}
	for _, setting := range strings.Fields(settings) {
		key, value, _ := strings.Cut(setting, "=")
		overrides[key] = value
	}
	return readSource(t, workers, overrides, table.NewSource("book", sheets...))
}

func readSource(t testing.TB, workers int, overrides map[string]string, src *table.Source) reading {
	t.Helper()
	var found finding.List
	b, err := Open(t.Context(), src, overrides, &found)
	if err != nil {
		t.Fatal(err)
	}
	sinks, err := Scan(t.Context(), b, workers, func() *collector { return new(collector) }, &found)
	if err != nil {
		t.Fatal(err)
	}
	r := reading{Book: b, findings: found.All()}
	for _, sink := range sinks {
		r.positions = append(r.positions, sink.all...)
	}
	slices.SortStableFunc(r.positions, func(a, b book.Position) int {
		return cmp.Or(cmp.Compare(a.Origin.Sheet, b.Origin.Sheet), cmp.Compare(a.Row, b.Row), cmp.Compare(a.At(book.FieldAmount).Column, b.At(book.FieldAmount).Column))
	})
	return r
}

// brief gives a position's head and amount, then the other fields that it was given.
func brief(p book.Position) string {
	text := fmt.Sprint(p.Head, " ", p.Amount.Decimal())
	if p.Currency != money.INR {
		text += " " + string(p.Currency)
	}
	for f := book.FieldRate; f < book.FieldCount; f++ {
		if !p.Has(f) {
			continue
		}
		switch slot := p.Pointer(f).(type) {
		case *uint8:
			text += fmt.Sprint(" ", f, "=", fieldSpecs[f].words.choices[slices.IndexFunc(fieldSpecs[f].words.choices, func(word string) bool {
				return fieldSpecs[f].words.values[wordKey(word)] == int(*slot)
			})])
		default:
			text += fmt.Sprint(" ", f, "=", reflect.ValueOf(slot).Elem().Interface())
		}
	}
	if b := p.Bucketed; b != nil && b.NonSensitive {
		text += fmt.Sprint(" non_sensitive ", b.Statement)
	} else if b != nil {
		text += fmt.Sprint(" ", b.From, "..", b.To, " ", b.Statement)
	}
	return text
}

// remarks lists the errors and warnings.
func (r reading) remarks() (all []string) {
	for _, f := range r.findings {
		if f.Severity != finding.Note {
			all = append(all, strings.TrimSpace(fmt.Sprint(f.Severity, " ", f.Code, " ", strings.Trim(f.Sheet+"!"+f.Cell, "!"))))
		}
	}
	return all
}

// example is a book, the positions that it holds, and its errors and warnings.
type example struct {
	name     string
	settings string
	sheets   []*table.Sheet
	want     []string // not checked if there is an error and this is nil
	remarks  []string
}

func of[T any](items ...T) []T { return items }

func check(t *testing.T, examples []example) {
	t.Helper()
	for _, e := range examples {
		t.Run(e.name, func(t *testing.T) {
			r := readSheets(t, 2, e.settings, e.sheets...)
			if diff := gocmp.Diff(e.remarks, r.remarks()); diff != "" {
				t.Errorf("findings (-want +got):\n%s\n%v", diff, r.findings)
			}
			var got []string
			for _, p := range r.positions {
				got = append(got, brief(p))
			}
			refused := len(e.remarks) > 0 && strings.HasPrefix(e.remarks[0], finding.Error)
			if diff := gocmp.Diff(e.want, got); diff != "" && (e.want != nil || !refused) {
				t.Errorf("positions (-want +got):\n%s", diff)
			}
			for _, f := range r.findings {
				if strings.Contains(f.Message, "%!") {
					t.Errorf("badly worded: %s", f.Message)
				}
			}
		})
	}
}

func TestCleanBooksAreReadWithoutRemark(t *testing.T) {
	books := testenv.SharedFiles(t, "cases/*/book")
	if len(books) == 0 {
		t.Fatal("no books")
	}
	for _, folder := range books {
		files := testenv.Glob(t, filepath.Join(folder, "*.csv"))
		var sheets []*table.Sheet
		rows := 0
		for _, file := range files {
			text, err := os.ReadFile(file)
			if err != nil {
				t.Fatal(err)
			}
			lines, err := csv.NewReader(strings.NewReader(string(text))).ReadAll()
			if err != nil {
				t.Fatal(err)
			}
			sheets = append(sheets, delimited(',', table.OfText(strings.TrimSuffix(filepath.Base(file), ".csv"), lines)))
			if filepath.Base(file) == "Positions.csv" {
				rows = len(lines) - 1
			}
		}
		r := readSource(t, 2, nil, table.NewSource("book", sheets...))
		if len(r.positions) != rows || r.remarks() != nil {
			t.Errorf("%s: %d positions of %d, with %v", folder, len(r.positions), rows, r.findings)
		}
	}
}

func TestScanStopsWhenCancelled(t *testing.T) {
	var found finding.List
	b, err := Open(t.Context(), table.NewSource("book", positions("head|amount", "cash|1")), nil, &found)
	if err != nil {
		t.Fatal(err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Scan(ctx, b, 2, func() *collector { return new(collector) }, &found); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
