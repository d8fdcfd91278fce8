// Package booktest writes small books for tests, computes them, and reads their results.
package booktest

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/rbialm/rbialm/engine"
	"github.com/rbialm/rbialm/engine/table"
	"github.com/rbialm/rbialm/internal/sample"
)

// Book is a book as text, table by table.
type Book map[string][][]string

// shortColumns keeps a worked position to one line.
var shortColumns = map[string]string{
	"due": "maturity_date", "reset": "repricing_date", "option": "option_date", "start": "start_date", "class": "asset_class",
}

// New makes a book in crore as on 31 March 2026. Each position is a head, an amount and then column=value
// pairs: "term_deposits 100 maturity_date=2026-04-05".
func New(regime string, positions ...string) Book {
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
	b := Book{"Positions": lines}.With("Settings", "key,value", "regime,"+regime, "as_of,2026-03-31", "unit,crore", "net_worth,100")
	if len(positions) == 0 {
		delete(b, "Positions")
	}
	return b.With("FX", "currency,rate", "USD,80", "GBP,100", "EUR,90", "CHF,110")
}

// With replaces a table with comma-separated lines.
func (b Book) With(table string, lines ...string) Book {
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

// Only asks for some forms; words with an equals sign are settings.
func Only(words ...string) engine.Options {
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

// Tester is a testing.T or a rapid.T.
type Tester interface {
	Helper()
	Context() context.Context
	Errorf(string, ...any)
	Fatalf(string, ...any)
}

// Unhashed is for benchmarks. Hashing tables in memory takes longer than computing them, and would hide what is timed.
func Unhashed(tables map[string][][]string) *table.Source {
	src := engine.Tables(tables)
	src.Digest = func() (string, error) { return "", nil }
	return src
}

// Compute runs the engine on the book.
func (b Book) Compute(t Tester, opts engine.Options) *engine.Result {
	t.Helper()
	src := engine.Tables(b)
	if _, timed := t.(*testing.B); timed {
		src = Unhashed(b)
	}
	result, err := engine.Compute(t.Context(), src, opts)
	if err != nil {
		t.Fatalf("%v", err)
	}
	return result
}

// Returns is Compute for a book that must have no errors.
func (b Book) Returns(t Tester, opts engine.Options) *engine.Result {
	t.Helper()
	result := b.Compute(t, opts)
	if result.Failed() {
		t.Fatalf("refused: %v", result.Findings)
	}
	return result
}

// Sample is a regime's sample, as text.
func Sample(t testing.TB, regime string, rows int, seed uint64) Book {
	t.Helper()
	tables, err := sample.Tables(regime, rows, seed)
	if err != nil {
		t.Fatal(err)
	}
	b := Book{}
	for _, table := range tables {
		b[table.Name] = table.Lines()
	}
	return b
}

// ScenariosHeader heads the Scenarios table.
const ScenariosHeader = "scenario,shock,bucket,head,currency,withdrawn"

// WithScenarios gives the book a Scenarios table.
func (b Book) WithScenarios(rows ...string) Book {
	return b.With("Scenarios", append([]string{ScenariosHeader}, rows...)...)
}

// ToThePaisa asks for figures that are not rounded.
var ToThePaisa = Only("decimals=9")

// BondAndDeposit has a two-year 10% annual bond, and a 5% deposit that is repaid in half a year. Both are at par.
func BondAndDeposit(regime string) Book {
	return New(regime,
		"slr_securities 1000 rate=10 yield=10 frequency=1 maturity_date=2028-03-31",
		"term_borrowings 900 rate=5 yield=5 frequency=2 maturity_date=2026-09-30",
		"equity_capital 100")
}

// WithStress gives the book a Stress table.
func (b Book) WithStress(rows ...string) Book {
	return b.With("Stress", append([]string{"scenario,action,head,percent,bucket,currency"}, rows...)...)
}

// WithContingency gives the book a Contingency table.
func (b Book) WithContingency(rows ...string) Book {
	return b.With("Contingency", append([]string{"source,amount,days,haircut,currency,scenario"}, rows...)...)
}

// WithFunding adds a rupee curve of 4% overnight, 6% at a year and 8% from two years on.
func (b Book) WithFunding(more ...string) Book {
	return b.With("Curves", append([]string{"curve,currency,tenor,rate", "funding,INR,1d,4", "funding,INR,1y,6", "funding,INR,2y,8"}, more...)...)
}

// BoardBook has assets of 1,000 crore, of which 850 earn, and net worth of 100. Its NII is
// 600 × 10% + 250 × 6% − 900 × 5% = 30.
func BoardBook(more ...string) Book {
	return New("bank", append([]string{
		"equity_capital 100",
		"term_deposits 500 rate=5 md=0.2 maturity_date=2026-06-15 counterparty=Acme product=Bulk",
		"term_deposits 100 rate=5 md=2 maturity_date=2028-06-15 counterparty=ACME product=Retail",
		"term_borrowings 300 rate=5 md=2 maturity_date=2028-06-15 counterparty=Zenith",
		"cash 50",
		"rbi_balances 100",
		"term_loans 300 rate=10 md=0.2 maturity_date=2026-06-15",
		"term_loans 300 rate=10 md=4 maturity_date=2031-03-15",
		"slr_securities 150 rate=6 md=3 maturity_date=2030-03-15 book=htm encumbered=yes",
		"slr_securities 75 rate=6 md=2 maturity_date=2028-06-15 book=trading defeasance_days=5 purchase_date=2026-03-01",
		"slr_securities 25 rate=6 md=6 maturity_date=2034-06-15 book=trading defeasance_days=5 purchase_date=2025-12-31",
	}, more...)...)
}

// NoReserves asks for no CRR and no SLR.
var NoReserves = Only("crr_required=0", "slr_required=0")

// Limited gives the book a Limits table.
func Limited(b Book, rows ...string) Book {
	return b.With("Limits", append([]string{"measure,limit,amber,bucket,base,base_amount,currency,shock,top"}, rows...)...)
}

// Items splits a list at its semicolons.
func Items(list string) []string {
	return slices.DeleteFunc(strings.Split(list, ";"), func(item string) bool { return strings.TrimSpace(item) == "" })
}
