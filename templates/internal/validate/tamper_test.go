package validate

import (
	"flag"
	"slices"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/rbialm/rbialm/engine"
	"github.com/rbialm/rbialm/engine/table"
	"github.com/rbialm/rbialm/internal/excel/workbook"
	"github.com/rbialm/rbialm/internal/regime/catalog"
	"github.com/rbialm/rbialm/internal/testenv"
)

// TestAnyDamageGivesAReadableReport deletes rows and columns and scribbles in cells, and compares what is left with
// the book and with the return as it was.
func TestAnyDamageGivesAReadableReport(t *testing.T) {
	t.Parallel()
	sets := [][]string{{"sls-inr"}, {"sls-fx/USD", "sls-combined"}, {"tga/INR", "mdg/INR"}, {"mdg/INR", "mve"}, {"mdg/INR", "coupon-yield/INR"}}
	scribbles := []table.Cell{
		{}, textCell("-"), textCell("***"), textCell("Total"), textCell("Others"), textCell("12%"), textCell("Over 5 years"),
		numberCell(-1), numberCell(1e300), numberCell(1e20), numberCell(1e-300), {Kind: table.Error, Text: "#N/A"}, {Kind: table.Bool, Text: "TRUE"},
	}
	if checks := flag.Lookup("rapid.checks"); checks.Value.String() == checks.DefValue {
		_ = checks.Value.Set(strconv.Itoa(testenv.Size(2, 100))) // a plain number always parses
	}
	testenv.Property(t, func(r *rapid.T) {
		result, set := computed(t, rapid.SampledFrom(catalog.IDs()).Draw(r, "regime")), rapid.SampledFrom(sets).Draw(r, "forms")
		f := file(t, result, set...).asValues()
		if len(f.found.Copies) == 0 {
			r.Skip("the regime has none of these forms")
		}
		opts := Options{Regime: result.Regime, Previous: &workbook.Workbook{Sheets: slices.Clone(f.Sheets)}}
		opts.Book = func(engine.Options) (*engine.Result, error) { return result, nil }
		for range rapid.IntRange(1, 6).Draw(r, "edits") {
			name := f.found.Copies[rapid.IntRange(0, len(f.found.Copies)-1).Draw(r, "copy")].Place().Sheet
			row, column, span := rapid.IntRange(1, 80).Draw(r, "row"), rapid.IntRange(0, 17).Draw(r, "column"), rapid.IntRange(0, 30).Draw(r, "span")
			edit := rapid.IntRange(0, 3).Draw(r, "edit")
			f.rearrange(name, func(at workbook.Ref) (workbook.Ref, bool) {
				gone := (edit == 0 && at.Row >= row && at.Row <= row+span) || (edit == 1 && at.Column == column)
				return at, !gone
			})
			if edit > 1 {
				f.Sheet(name).Set(row, column, workbook.Cell{Cell: rapid.SampledFrom(scribbles).Draw(r, "scribble")})
			}
		}
		for _, found := range f.validate(opts).Findings {
			if slices.ContainsFunc([]string{"NaN", "Inf ", "Inf.", "Inf,", "%!"}, func(bad string) bool { return strings.Contains(found.Message, bad) }) {
				r.Fatal(found)
			}
		}
	})
}
