package explain

import (
	"context"
	"maps"
	"slices"
	"testing"

	"github.com/shopspring/decimal"
	"pgregory.net/rapid"

	"github.com/rbialm/rbialm/engine/table"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/form"
	"github.com/rbialm/rbialm/internal/loader"
	"github.com/rbialm/rbialm/internal/pass"
	"github.com/rbialm/rbialm/internal/projection"
	"github.com/rbialm/rbialm/internal/regime/catalog"
	"github.com/rbialm/rbialm/internal/sample"
	"github.com/rbialm/rbialm/internal/slot"
	"github.com/rbialm/rbialm/internal/slotted"
	"github.com/rbialm/rbialm/internal/statement"
	"github.com/rbialm/rbialm/internal/testenv"
)

// everyKind is enough rows for a sample to have each of its products.
const everyKind = 170

// sampleRun runs a sample's positions that keep picks, so that many cells can be explained from one run.
func sampleRun(t rapid.TB, regime string, seed uint64, settings map[string]string, keep func(lines [][]string) [][]string) *Run {
	tables, err := sample.Tables(regime, everyKind, seed)
	if err != nil {
		t.Fatal(err)
	}
	text := map[string][][]string{}
	for _, table := range tables {
		if text[table.Name] = table.Lines(); table.Name == "Positions" {
			text[table.Name] = append([][]string{table.Header}, keep(text[table.Name][1:])...)
		}
	}
	var sheets []*table.Sheet
	for _, name := range slices.Sorted(maps.Keys(text)) {
		sheets = append(sheets, table.OfText(name, text[name]))
	}
	ctx, found := context.Background(), new(finding.List)
	opened, err := loader.Open(ctx, table.NewSource("sample", sheets...), settings, found)
	if err != nil {
		t.Fatal(err)
	}
	set := &opened.Settings
	b := &slotted.Book{Book: &opened.Book, Regime: catalog.Find(regime, form.Options{Decimals: set.Decimals, MDGDecimals: set.MDGDecimals, Shocks: set.Shocks})}
	statement.Choose(b, found)
	b.Plan = slot.NewPlan(b.Regime.Rules, b.Book, b.Needs, found)
	done, err := pass.Run(ctx, opened, b, 1, nil, found)
	if err != nil {
		t.Fatal(err)
	}
	statement.SettleDurations(b, &done.DurationFaults, found)
	if err := projection.Make(ctx, opened, b, 1, found); err != nil {
		t.Fatal(err)
	}
	r := &Run{Book: b, Tables: opened, Statements: statement.Fill(b, found), Workers: 1}
	if found.HasErrors() {
		t.Fatal(found.All())
	}
	return r
}

// mostRounding bounds what rounding can do to a cell: half of the last place, for each rounded cell behind it.
func mostRounding(t *trace, at spot) decimal.Decimal {
	most := decimal.Zero
	formula, derived := t.formula(at)
	if !derived || formula.Op == form.OpRound {
		most = decimal.New(5, -1-int32(at.s.Form.Places(at.row, at.column)))
	}
	var walk func(form.Expr)
	walk = func(e form.Expr) {
		if e.Op == form.OpCell {
			most = most.Add(mostRounding(t, t.spotOf(at, e)).Mul(decimal.RequireFromString("1.08"))) // the largest factor in a form
		}
		for _, arg := range e.Args {
			walk(arg)
		}
	}
	if derived {
		walk(formula)
	}
	return most
}

// checkCell holds an explanation to its figure. Rounding would make any parts add up, so it is bounded too.
func checkCell(t rapid.TB, r *Run, at spot, top int) {
	e, err := r.explain(context.Background(), at, top)
	if err != nil {
		t.Fatal(err)
	}
	sum, rounding := decimal.Zero, decimal.Zero
	for _, c := range e.Contributions {
		amount := decimal.RequireFromString(c.Amount)
		if sum = sum.Add(amount); c.Kind == FromRounding {
			rounding = amount
		}
		if c.Kind == FromPosition && (c.Cell == "" || c.Rule == "" || c.Source == "") {
			t.Fatalf("%+v: %+v lacks its cell, rule or source", e.Cell, c)
		}
	}
	if !sum.Equal(at.value().Decimal) {
		t.Fatalf("%+v: the parts add up to %s, not %s", e.Cell, sum, e.Value)
	}
	// With nine places an amount in crore is exact, so a ratio or an average is out by its own rounding alone.
	most := decimal.RequireFromString("0.006")
	switch {
	case rounding.IsZero():
	case at.measure() == form.Amount:
		most = mostRounding(e.trace, at)
	case r.Settings.Decimals < 9:
		return
	case at.s.Form.ID == "mve" && at.measure() == form.Percent:
		// The gap's three places are multiplied by RSA × Δi ÷ equity, and Δi is at most 3%.
		most = most.Add(at.s.At("rsa", "value").Div(at.s.At("equity", "value")).Mul(decimal.RequireFromString("0.003")))
	}
	if at.s.Form.ID == "mve" && at.measure() != form.Amount && at.s.At("rsl", "value").GreaterThan(at.s.At("rsa", "value").Shift(1)) {
		return // MDL's four places are multiplied by RSL ÷ RSA
	}
	if rounding.Abs().GreaterThan(most) {
		t.Fatalf("%+v: %s of %s is put down to rounding, which can explain %s", e.Cell, rounding, e.Value, most)
	}
}

func spotsOf(s *statement.Statement) (spots []spot) {
	for row := range s.Form.Rows {
		for column := range s.Form.Columns {
			if s.Figures[row][column].Valid {
				spots = append(spots, spot{s, row, column})
			}
		}
	}
	return spots
}

func TestPartsAddUpToEveryCellOfAnyBook(t *testing.T) {
	testenv.Property(t, func(t *rapid.T) {
		settings := map[string]string{
			"decimals":        rapid.SampledFrom([]string{"9", "2", "0"}).Draw(t, "decimals"),
			"duration_method": rapid.SampledFrom([]string{"contract", "bucket"}).Draw(t, "method"),
			"other_products":  rapid.SampledFrom([]string{"net_received", "net_paid"}).Draw(t, "sign"),
			"slr_excess":      rapid.SampledFrom([]string{"day1", "maturity"}).Draw(t, "excess"),
		}
		regime := rapid.SampledFrom(catalog.IDs()).Draw(t, "regime")
		r := sampleRun(t, regime, rapid.Uint64().Draw(t, "seed"), settings, func(lines [][]string) [][]string {
			// The first row keeps the parent in the book.
			return slices.Concat(lines[:1], rapid.Permutation(lines[1:]).Draw(t, "positions")[:rapid.IntRange(1, 12).Draw(t, "count")])
		})
		top := rapid.IntRange(0, 3).Draw(t, "top")
		spots, step := spotsOf(r.Statements[rapid.IntRange(0, len(r.Statements)-1).Draw(t, "statement")]), testenv.Size(23, 1)
		for i := rapid.IntRange(0, step-1).Draw(t, "first"); i < len(spots); i += step {
			checkCell(t, r, spots[i], top)
		}
	})
}

func TestPartsAddUpToEveryCellOfEveryForm(t *testing.T) {
	for _, regime := range catalog.IDs() {
		t.Run(regime, func(t *testing.T) {
			t.Parallel()
			r := sampleRun(t, regime, 1, map[string]string{"decimals": "9"}, func(lines [][]string) [][]string { return lines })
			cells, forms := 0, map[string]bool{}
			for _, s := range r.Statements {
				for i, at := range spotsOf(s) {
					if i%testenv.Size(23, 1) == 0 { // a prime, so that a quick run reaches every column
						checkCell(t, r, at, 2)
						cells, forms[s.Form.ID] = cells+1, true
					}
				}
			}
			if t.Logf("%d cells", cells); len(forms) != len(r.Regime.Forms) {
				t.Errorf("the sample fills only %v", forms)
			}
		})
	}
}
