package booktest

import (
	"cmp"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/shopspring/decimal"

	"github.com/rbialm/rbialm/engine"
)

// Cells finds a row of a statement such as "sls-inr/INR", or of a report.
func Cells(t Tester, result *engine.Result, table, row string) map[string]string {
	t.Helper()
	var rows []engine.Row
	for _, s := range result.Statements {
		if s.Form+"/"+cmp.Or(s.Country, s.Currency) == table {
			rows = s.Rows
		}
	}
	for _, report := range result.Reports {
		if report.ID == table {
			rows = report.Rows
		}
	}
	i := slices.IndexFunc(rows, func(r engine.Row) bool { return r.ID == row })
	if i < 0 {
		t.Fatalf("%s has no row %s", table, row)
	}
	return rows[i].Cells
}

// Figure reads a cell that must not be blank.
func Figure(t Tester, result *engine.Result, table, row, column string) decimal.Decimal {
	t.Helper()
	text := Cells(t, result, table, row)[column]
	if text == "" {
		t.Fatalf("%s %s %s is blank", table, row, column)
	}
	return decimal.RequireFromString(text)
}

// Expect checks cells that are written as "sls-inr/INR total_outflows 1d=15 3y=85".
func Expect(t Tester, result *engine.Result, wants ...string) {
	t.Helper()
	for _, want := range wants {
		words := strings.Fields(want)
		for _, pair := range words[2:] {
			column, value, _ := strings.Cut(pair, "=")
			if got := Figure(t, result, words[0], words[1], column); !got.Equal(decimal.RequireFromString(value)) {
				t.Errorf("%s %s %s is %s, want %s", words[0], words[1], column, got, value)
			}
		}
	}
}

// Limit finds a limit by its id.
func Limit(t Tester, result *engine.Result, id string) engine.Limit {
	t.Helper()
	i := slices.IndexFunc(result.Limits, func(l engine.Limit) bool { return l.ID == id })
	if i < 0 {
		t.Fatalf("no limit %s", id)
	}
	return result.Limits[i]
}

// Findings lists the findings as "severity code cell".
func Findings(result *engine.Result) []string {
	var all []string
	for _, f := range result.Findings {
		all = append(all, strings.TrimSpace(f.Severity+" "+f.Code+" "+f.Cell))
	}
	return all
}

// FormsMade names the statements, as "sls-inr/INR tga/INR". It has none of their figures.
func FormsMade(result *engine.Result) string {
	var all []string
	for _, s := range result.Statements {
		all = append(all, s.Form+"/"+s.Currency)
	}
	return strings.Join(all, " ")
}

// Near checks a cell against arithmetic done in floating point.
func Near(t Tester, result *engine.Result, table, row, column string, want, within float64) {
	t.Helper()
	if got := Figure(t, result, table, row, column).InexactFloat64(); !(math.Abs(got-want) <= within) {
		t.Errorf("%s %s %s is %.9f, want %.9f", table, row, column, got, want)
	}
}

// HasReport reports whether the result has the report.
func HasReport(result *engine.Result, id string) bool {
	return slices.ContainsFunc(result.Reports, func(r engine.Report) bool { return r.ID == id })
}

// MustFind checks for a finding, written as Findings lists it.
func MustFind(t *testing.T, result *engine.Result, want string) {
	t.Helper()
	if !slices.Contains(Findings(result), want) {
		t.Errorf("found %v, want %s", result.Findings, want)
	}
}

// KeyFigure finds a key figure by its id.
func KeyFigure(t *testing.T, result *engine.Result, id string) string {
	t.Helper()
	i := slices.IndexFunc(result.KeyFigures, func(f engine.KeyFigure) bool { return f.ID == id })
	if i < 0 {
		t.Fatalf("no key figure %s", id)
	}
	return result.KeyFigures[i].Value
}
