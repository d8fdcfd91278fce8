package locate

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/rbialm/rbialm/engine"
	"github.com/rbialm/rbialm/internal/excel/workbook"
	"github.com/rbialm/rbialm/internal/form"
	"github.com/rbialm/rbialm/internal/money"
	"github.com/rbialm/rbialm/internal/regime/catalog"
	"github.com/rbialm/rbialm/internal/sample"
	"github.com/rbialm/rbialm/internal/tablefile"
	"github.com/rbialm/rbialm/internal/testenv"
	"github.com/rbialm/rbialm/templates/internal/report"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func names(found *Found) []string {
	var all []string
	for _, c := range found.Copies {
		all = append(all, strings.TrimSpace(fmt.Sprint(c.Form.ID, " ", c.Currency)))
	}
	return all
}

// wantWhole fails unless every line and column of every copy is known, and no row is missing.
func wantWhole(t testing.TB, found *Found, except ...string) {
	t.Helper()
	for _, problem := range found.Problems() {
		t.Errorf("%s: %s", problem.Code, problem)
	}
	for _, c := range found.Copies {
		if missing := c.Missing(); len(missing) > 0 && !slices.Equal(c.RowIDs(missing), except) {
			t.Errorf("%v lacks %v", c.Place(), c.RowIDs(missing))
		}
		for _, line := range c.Lines {
			if len(line.Of) != 1 {
				t.Errorf("%v %q is read as %v", line.Place(), line.Caption, c.RowIDs(line.Of))
			}
		}
		for _, b := range c.Blocks {
			for _, column := range b.Columns {
				if len(column.Of) != 1 {
					t.Errorf("%s!%v %q is read as %v", b.Sheet.Name, column.At, column.Caption, c.ColumnIDs(column.Of))
				}
			}
		}
	}
}

func TestOurOwnReturnsAreFoundAndReadBack(t *testing.T) {
	for _, regime := range catalog.IDs()[testenv.Size(len(catalog.IDs())-1, 0):] {
		t.Run(regime, func(t *testing.T) {
			result := must(engine.Compute(t.Context(), must(sample.Source(regime, 400, 1)), engine.Options{}))
			found := Recognise(workbook.FromLayout(must(report.Sheets(result))), nil)
			var want []string
			for _, s := range result.Statements {
				want = append(want, s.Form+" "+string(form.CopyName(s.Currency, s.Country)))
			}
			if diff := cmp.Diff(want, names(found)); diff != "" || found.Regime.ID != regime || len(found.Rivals) > 0 {
				t.Fatalf("regime %s, rivals %v, copies:\n%s", found.Regime.ID, found.Rivals, diff)
			}
			wantWhole(t, found)
			for i, c := range found.Copies {
				wantFigures(t, c, result.Statements[i])
				date, _ := c.FieldsOf(DateField)[0].Date(false)
				if name := c.FieldsOf(NameField)[0].Text(); name != result.Institution || date.String() != result.AsOf {
					t.Errorf("%v is headed %q, %s", c.Place(), name, date)
				}
				if got := len(c.Fields) - len(c.FieldsOf(CurrencyField)); got != 2+len(c.Form.Details)+min(len(c.Form.Limits), 1) {
					t.Errorf("%v has the fields %+v", c.Place(), c.Fields)
				}
			}
		})
	}
}

func wantFigures(t *testing.T, c *Copy, s engine.Statement) {
	t.Helper()
	if c.Unit.String() != s.Unit {
		t.Errorf("%v is in %s, want %s", c.Place(), c.Unit, s.Unit)
	}
	for r, row := range s.Rows[:len(c.Form.Rows)] {
		for id, want := range row.Cells {
			line, column := c.Line(r), c.Form.Column(id)
			if line == nil {
				t.Fatalf("%v has no line for %s", c.Place(), row.ID)
			}
			if got := c.Read(line, line.Block.Column(column)); got.Value.Decimal.StringFixed(int32(c.Form.Places(r, column))) != want {
				t.Fatalf("%v holds %v, want %s for %s, %s", got.Place, got.Value, want, row.ID, id)
			}
		}
	}
}

func TestOurOwnBlanksAreFound(t *testing.T) {
	for _, regime := range catalog.IDs() {
		sheets := must(report.Blank(regime))
		found := Recognise(workbook.FromLayout(sheets), nil)
		if found.Regime.ID != regime || len(found.Copies) != len(sheets) {
			t.Fatalf("%s is read as %s: %v", regime, found.Regime.ID, names(found))
		}
		wantWhole(t, found)
		for i, c := range found.Copies {
			if got := c.Form.SheetName(c.Currency); got != sheets[i].Name {
				t.Errorf("%s is read as %s", sheets[i].Name, got)
			}
		}
	}
}

func TestABookHoldsNoForm(t *testing.T) {
	for _, regime := range catalog.IDs() {
		if found := Recognise(workbook.FromLayout(must(sample.Sheets(regime, 200, 1))), nil); found.Regime != nil || len(found.Problems()) > 0 {
			t.Errorf("%s: found %v, %v", regime, names(found), found.Problems())
		}
	}
}

func TestOtherPeoplesTemplatesAreFound(t *testing.T) {
	for _, test := range []struct {
		file, regime, copy string
		fields             []string
	}{
		{"aifi-liquidity.xlsx", "aifi", "sls-inr INR", []string{"C2", "C3"}},
		{"bank-mdg-part-a.xlsx", "bank", "mdg", []string{"D3", "D4"}},
		{"payments-bank-sls-a1.xlsx", "payments-bank", "sls-inr INR", []string{"C2", "C3"}},
	} {
		t.Run(test.file, func(t *testing.T) {
			file, release, err := tablefile.OpenFile(testenv.Shared(t, "templates", test.file))
			if err != nil {
				t.Fatal(err)
			}
			defer func() { _ = release() }()
			w := must(workbook.Load(t.Context(), must(tablefile.Workbook(t.Context(), file, tablefile.Options{}))))
			found := Recognise(w.Workbook, nil)
			if found.Regime == nil || found.Regime.ID != test.regime || !slices.Equal(names(found), []string{test.copy}) || len(found.Rivals) > 0 {
				t.Fatalf("found %v of %v, rivals %v", names(found), found.Regime.ID, found.Rivals)
			}
			wantWhole(t, found)
			c := found.Copies[0]
			var fields []string
			for _, f := range c.Fields {
				fields = append(fields, f.At.String())
			}
			if !slices.Equal(fields, test.fields) || c.Unit != money.Crore || c.UnitAt.Row == 0 {
				t.Errorf("fields %v, unit %s at %v", fields, c.Unit, c.UnitAt)
			}
		})
	}
}
