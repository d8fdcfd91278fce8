package engine_test

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/shopspring/decimal"

	"github.com/rbialm/rbialm/engine"
)

// testBook is a book as text, table by table.
type testBook map[string][][]string

// shortColumns keeps a worked position to one line.
var shortColumns = map[string]string{
	"due": "maturity_date", "reset": "repricing_date", "option": "option_date", "start": "start_date", "class": "asset_class",
}

// newBook makes a book in crore as on 31 March 2026. Each position is a head, an amount and then column=value
// pairs: "term_deposits 100 maturity_date=2026-04-05".
func newBook(regime string, positions ...string) testBook {
	header := []string{"head", "amount"}
	var rows []map[string]string
	for _, position := range positions {
		words := strings.Fields(position)
		row := map[string]string{"head": words[0], "amount": words[1]}
		for _, pair := range words[2:] {
			column, value, _ := strings.Cut(pair, "=")
			column = cmp.Or(shortColumns[column], column)
			if row[column] = value; !slices.Contains(header, column) {
				header = append(header, column)
			}
		}
		rows = append(rows, row)
	}
	lines := [][]string{header}
	for _, row := range rows {
		line := make([]string, len(header))
		for i, column := range header {
			line[i] = row[column]
		}
		lines = append(lines, line)
	}
	b := testBook{"Positions": lines}.with("Settings", "key,value", "regime,"+regime, "as_of,2026-03-31", "unit,crore", "net_worth,100")
	if len(positions) == 0 {
		delete(b, "Positions")
	}
	return b.with("FX", "currency,rate", "USD,80", "GBP,100", "EUR,90", "CHF,110")
}

// with replaces a table with comma-separated lines.
func (b testBook) with(table string, lines ...string) testBook {
	b = maps.Clone(b)
	b[table] = nil
	for _, line := range lines {
		b[table] = append(b[table], strings.Split(line, ","))
	}
	if len(lines) == 0 {
		delete(b, table)
	}
	return b
}

// only asks for some forms; words with an equals sign are settings.
func only(words ...string) engine.Options {
	opts := engine.Options{Settings: map[string]string{}}
	for _, word := range words {
		if key, value, ok := strings.Cut(word, "="); ok {
			opts.Settings[key] = value
		} else {
			opts.Forms = append(opts.Forms, word)
		}
	}
	return opts
}

// tester is a testing.T or a rapid.T.
type tester interface {
	Helper()
	Context() context.Context
	Errorf(string, ...any)
	Fatalf(string, ...any)
}

func (b testBook) compute(t tester, opts engine.Options) *engine.Result {
	t.Helper()
	result, err := engine.Compute(t.Context(), engine.Tables(b), opts)
	if err != nil {
		t.Fatalf("%v", err)
	}
	return result
}

func (b testBook) returns(t tester, opts engine.Options) *engine.Result {
	t.Helper()
	result := b.compute(t, opts)
	if result.Failed() {
		t.Fatalf("refused: %v", result.Findings)
	}
	return result
}

// cellsOf finds a row of a statement such as "sls-inr/INR", or of a report.
func cellsOf(t tester, result *engine.Result, table, row string) map[string]string {
	t.Helper()
	var rows []engine.Row
	for _, s := range result.Statements {
		if s.Form+"/"+s.Currency == table {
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

func figure(t tester, result *engine.Result, table, row, column string) decimal.Decimal {
	t.Helper()
	text := cellsOf(t, result, table, row)[column]
	if text == "" {
		t.Fatalf("%s %s %s is blank", table, row, column)
	}
	return decimal.RequireFromString(text)
}

// expect checks cells that are written as "sls-inr/INR total_outflows 1d=15 3y=85".
func expect(t tester, result *engine.Result, wants ...string) {
	t.Helper()
	for _, want := range wants {
		words := strings.Fields(want)
		for _, pair := range words[2:] {
			column, value, _ := strings.Cut(pair, "=")
			if got := figure(t, result, words[0], words[1], column); !got.Equal(decimal.RequireFromString(value)) {
				t.Errorf("%s %s %s is %s, want %s", words[0], words[1], column, got, value)
			}
		}
	}
}

func limitOf(t *testing.T, result *engine.Result, id string) engine.Limit {
	t.Helper()
	i := slices.IndexFunc(result.Limits, func(l engine.Limit) bool { return l.ID == id })
	if i < 0 {
		t.Fatalf("no limit %s", id)
	}
	return result.Limits[i]
}

// found lists the findings as "severity code cell".
func found(result *engine.Result) []string {
	var all []string
	for _, f := range result.Findings {
		all = append(all, strings.TrimSpace(f.Severity+" "+f.Code+" "+f.Cell))
	}
	return all
}

func statementsOf(result *engine.Result) string {
	var all []string
	for _, s := range result.Statements {
		all = append(all, s.Form+"/"+s.Currency)
	}
	return strings.Join(all, " ")
}
