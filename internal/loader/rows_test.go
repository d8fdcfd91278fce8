package loader_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/rbialm/rbialm/engine"
	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/calendar"
	"github.com/rbialm/rbialm/internal/loader"
	"github.com/rbialm/rbialm/internal/money"
	"github.com/rbialm/rbialm/internal/regime/catalog"
	"github.com/rbialm/rbialm/internal/testenv"
)

// edgeValues gives ordinary values of a column, and those at the edge of what can be read.
func edgeValues(c loader.ColumnHelp) []string {
	if c.Choices != nil {
		return c.Choices
	}
	switch new(book.Position).Pointer(c.Field).(type) {
	case *calendar.Date:
		return strings.Fields("2026-03-31 2026-04-01 2026-02-28 2027-01-31 2031-05-17 2021-05-17 1950-01-01 1999-05-01 2000-01-01 2098-12-31 2126-03-31 9999-12-31 9999-12-01 1900-01-01 00/00/0000 Perpetual")
	case *money.Rate:
		return strings.Fields("9 0% -10 100 0.000001% 49.99")
	case *money.Amount:
		return strings.Fields("100 0 0.01 5000 100000 9999999999999999")
	case *book.Period:
		return strings.Fields("36m 1d 100y 36525 1200 0 1 36500d 1200m 5200w 99999y 4000000d")
	case *int:
		return strings.Fields("12 0 1 1200 5200 36500")
	case *float64:
		return strings.Fields("0.5 0 1 -1 100 0.0000001 999999999")
	case *money.Currency:
		return strings.Fields("INR USD")
	}
	if c.Field == book.FieldAmount {
		return strings.Fields("100000 0.01 0 -5 9999999999999999")
	}
	return []string{"GB"}
}

// rowOf makes a row. The first byte picks its head, and each further pair a field and its value or a blank.
func rowOf(picks []byte, id int) []string {
	row := make([]string, book.FieldCount)
	pick := func(f book.Field, n byte) { row[f] = edges[f][int(n)%len(edges[f])] }
	row[book.FieldAmount], row[book.FieldRate], row[book.FieldYield], row[book.FieldMaturity] = "100000", "9", "8", "2031-05-17"
	if pick(book.FieldHead, picks[0]); picks[0] >= 128 {
		row[book.FieldHead] = []string{"term_loans", "term_deposits"}[picks[0]%2]
	}
	for rest := picks[1:]; len(rest) > 1; rest = rest[2:] {
		if f := book.Field(rest[0]) % book.FieldCount; rest[1] >= 160 && f == book.FieldMaturity {
			row[f] = ""
		} else {
			pick(f, rest[1])
		}
	}
	row[book.FieldID] = fmt.Sprint("L", id)
	return row
}

var edges = func() (all [][]string) {
	for _, c := range loader.PositionColumns() {
		all = append(all, edgeValues(c))
	}
	return all
}()

// computeRows takes rows through map, with no reporting date, and through every form. Their faults must be findings.
// Good rows are slotted even if others are at fault, but only a book with no fault reaches the forms and analyses.
func computeRows(t *testing.T, regime, date byte, rows ...[]string) *engine.Result {
	src := engine.Tables(map[string][][]string{"Positions": append([][]string{book.FieldNames()}, rows...), "FX": {{"currency", "rate"}, {"USD", "90"}}})
	settings := map[string]string{"regime": catalog.IDs()[int(regime)%len(catalog.IDs())], "net_worth": "1000",
		"as_of": []string{"2026-03-31", "2026-02-28", "1950-01-01", "2098-12-31"}[date%4]}
	_, undated := loader.Map(t.Context(), src, nil)
	result, err := engine.Compute(t.Context(), src, engine.Options{Settings: settings, Workers: 1})
	if undated != nil || err != nil {
		t.Fatalf("with %v\nmap: %v\ncompute: %v", settings, undated, err)
	}
	return result
}

func TestNoRowFailsTheRun(t *testing.T) {
	random := rand.NewChaCha8([32]byte{})
	for n := range byte(4 * len(catalog.IDs())) {
		rows := make([][]string, testenv.Size(300, 20_000))
		for i := range rows {
			picks := make([]byte, 3+i%12*2)
			_, _ = random.Read(picks) // it never fails
			if i%2 == 0 {
				picks = append(picks, byte(book.FieldMaturity), byte(random.Uint64()))
			}
			rows[i] = rowOf(picks, i)
		}
		if !slices.ContainsFunc(computeRows(t, n/4, n, rows...).Findings, func(f engine.Finding) bool { return strings.HasSuffix(f.Code, ".assumed") && f.Cell != "" }) {
			t.Error("no row was read far enough for a term to be assumed")
		}
	}
}

func FuzzRowOfEveryField(f *testing.F) {
	f.Add(byte(0), byte(0), []byte{128, byte(book.FieldMaturity), 7})
	f.Add(byte(1), byte(3), []byte{128, byte(book.FieldMaturity), 255, byte(book.FieldNextInstalment), 9, byte(book.FieldInstalmentsLeft), 3})
	f.Add(byte(2), byte(2), []byte{128, byte(book.FieldMaturity), 11, byte(book.FieldDaysPastDue), 5, byte(book.FieldOverduePrincipal), 0})
	f.Fuzz(func(t *testing.T, regime, date byte, picks []byte) {
		if len(picks) > 0 {
			computeRows(t, regime, date, rowOf(picks, 1))
		}
	})
}
