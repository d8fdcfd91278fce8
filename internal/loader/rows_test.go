package loader_test

import (
	"strings"
	"testing"

	"pgregory.net/rapid"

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

// computeRow takes a row of every field through `map` and every form. Each pair of bytes picks a field and its value.
// The first three pick the regime, the reporting date and the head.
func computeRow(t testing.TB, picks []byte) {
	if len(picks) < 3 {
		return
	}
	columns, regimes := loader.PositionColumns(), catalog.IDs()
	row := make([]string, len(columns))
	pick := func(f book.Field, n byte) { values := edgeValues(columns[f]); row[f] = values[int(n)%len(values)] }
	row[book.FieldID], row[book.FieldAmount], row[book.FieldRate], row[book.FieldYield], row[book.FieldMaturity] = "L1", "100000", "9", "8", "2031-05-17"
	if pick(book.FieldHead, picks[2]); picks[2] >= 128 {
		row[book.FieldHead] = []string{"term_loans", "term_deposits"}[picks[2]%2]
	}
	for rest := picks[3:]; len(rest) > 1; rest = rest[2:] {
		if f := book.Field(rest[0]) % book.FieldCount; rest[1] >= 224 {
			row[f] = ""
		} else {
			pick(f, rest[1])
		}
	}
	lines := make([][]string, 2)
	for f, text := range row {
		if text != "" {
			lines[0], lines[1] = append(lines[0], columns[f].Name), append(lines[1], text)
		}
	}
	src := engine.Tables(map[string][][]string{"Positions": lines, "FX": {{"currency", "rate"}, {"USD", "90"}}})
	settings := map[string]string{"regime": regimes[int(picks[0])%len(regimes)], "net_worth": "1000",
		"as_of": []string{"2026-03-31", "2026-03-31", "2026-02-28", "1950-01-01", "2098-12-31"}[picks[1]%5]}
	_, undated := loader.Map(t.Context(), src, nil)
	_, err := engine.Compute(t.Context(), src, engine.Options{Settings: settings, Workers: 1})
	if undated != nil || err != nil {
		t.Fatalf("%v with %v\nmap: %v\ncompute: %v", lines, settings, undated, err)
	}
}

func TestNoRowFailsTheRun(t *testing.T) {
	testenv.Property(t, func(rt *rapid.T) {
		state := rapid.Uint64().Draw(rt, "seed")
		for range testenv.Size(1, 100) {
			picks := make([]byte, 3+2*(1+state>>40%16))
			for i := range picks {
				state = state*6364136223846793005 + 1442695040888963407
				picks[i] = byte(state >> 40)
			}
			computeRow(t, picks)
		}
	})
}

func FuzzRowOfEveryField(f *testing.F) {
	f.Add([]byte{0, 0, 128, byte(book.FieldMaturity), 7})
	f.Add([]byte{1, 4, 128, byte(book.FieldMaturity), 255, byte(book.FieldNextInstalment), 9, byte(book.FieldInstalmentsLeft), 3})
	f.Add([]byte{2, 3, 128, byte(book.FieldMaturity), 11, byte(book.FieldDaysPastDue), 5, byte(book.FieldOverduePrincipal), 0})
	f.Fuzz(func(t *testing.T, picks []byte) { computeRow(t, picks) })
}
