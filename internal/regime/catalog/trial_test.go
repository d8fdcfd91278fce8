package catalog_test

import (
	"bytes"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/rbialm/rbialm/engine"
	"github.com/rbialm/rbialm/engine/table"
	"github.com/rbialm/rbialm/internal/regime/trial"
	"github.com/rbialm/rbialm/templates"
)

// smallBook is in crore, and the trial regime's forms are in lakh.
func smallBook(settings ...[]string) *table.Source {
	return table.NewSource("small",
		table.OfText("Settings", append([][]string{
			{"key", "value"}, {"institution", "A Society"}, {"regime", trial.ID}, {"as_of", "2026-09-30"}, {"unit", "crore"},
		}, settings...)),
		table.OfText("Positions", [][]string{
			{"head", "amount", "maturity_date"},
			{"cash", "2"}, {"slr_securities", "4", "2028-03-31"}, {"term_loans", "10", "2029-03-31"},
			{"term_deposits", "12", "2027-03-31"}, {"term_borrowings", "3", "2027-06-30"}, {"equity_capital", "1"},
		}))
}

func figure(result *engine.Result, formID, row, column string) string {
	s := result.Statements[slices.IndexFunc(result.Statements, func(s engine.Statement) bool { return s.Form == formID })]
	return s.Rows[slices.IndexFunc(s.Rows, func(r engine.Row) bool { return r.ID == row })].Cells[column]
}

func TestAFormWithNoBucketsWeightsItsAmountsInLakh(t *testing.T) {
	result := must(engine.Compute(t.Context(), smallBook(), engine.Options{}))
	expectClean(t, "compute", result.Findings)
	for _, want := range [][3]string{
		{"t_gilts", "unweighted", "400.00"},
		{"t_liquid", "unweighted", "1600.00"},
		{"t_liquid", "weighted", "640.00"},   // 200 + 400 × 0.85 + 1000 × 0.1
		{"t_stressed", "weighted", "390.00"}, // 1200 × 0.2 + 300 × 0.5
		{"t_cover", "weighted", "164.10"},    // 640 ÷ 390
		{"t_cover", "unweighted", ""},
	} {
		if got := figure(result, "t-cover", want[0], want[1]); got != want[2] {
			t.Errorf("%s, %s is %q, want %q", want[0], want[1], got, want[2])
		}
	}
}

func TestARegimesOwnSettingMovesItsAmountAndAnothersDoesNot(t *testing.T) {
	for bucket, setting := range map[string][]string{"45d": {"float_bucket", "45d"}, "10d": {"volatile_bucket", "14d"}} {
		result := must(engine.Compute(t.Context(), smallBook(setting), engine.Options{}))
		expectClean(t, setting[0], result.Findings)
		if got := figure(result, "t-flows", "t_till", bucket); got != "200.00" {
			t.Errorf("with %v, cash in %s is %s, want 200.00", setting, bucket, got)
		}
		if !slices.ContainsFunc(result.Assumptions, func(a engine.Assumption) bool { return a.Key == "float_bucket" && a.Value == bucket }) {
			t.Errorf("with %v, the assumptions do not have float_bucket as %s", setting, bucket)
		}
	}
}

const sheet = "Cover"

// sheets is a workbook of the trial regime in which a test edits that sheet. A row's code is in column C, and figures start in D.
type sheets struct {
	*excelize.File
	t *testing.T
}

func (s sheets) row(code string) string {
	s.t.Helper()
	cells := must(s.SearchSheet(sheet, code))
	if len(cells) != 1 || cells[0][0] != 'C' {
		s.t.Fatalf("%s has the code %s in %v", sheet, code, cells)
	}
	return cells[0][1:]
}

func (s sheets) put(column, code string, value any) {
	if err := s.SetCellValue(sheet, column+s.row(code), value); err != nil {
		s.t.Fatal(err)
	}
}

func (s sheets) get(column, code string) string {
	return must(s.GetCellValue(sheet, column+s.row(code), excelize.Options{RawCellValue: true}))
}

// filled fills the blank from smallBook, after an edit.
func filled(t *testing.T, edit func(sheets)) sheets {
	var blank, file bytes.Buffer
	if err := templates.WriteBlank(&blank, trial.ID); err != nil {
		t.Fatal(err)
	}
	template := sheets{must(excelize.OpenReader(&blank)), t}
	edit(template)
	expectClean(t, "fill", must(templates.Fill(t.Context(), &file, must(template.WriteToBuffer()), smallBook(), templates.FillOptions{})).Findings)
	return sheets{must(excelize.OpenReader(&file)), t}
}

func TestARowIsFoundByARegimesOwnWording(t *testing.T) {
	s := filled(t, func(s sheets) { s.put("B", "Y040", "Thrift deposits") })
	if unweighted, weighted := s.get("D", "Y040"), s.get("E", "Y040"); unweighted != "1200" || weighted != "240" {
		t.Errorf("deposits are %s and %s, want 1200 and 1200 × 0.2", unweighted, weighted)
	}
}

func TestAWrongWeightedAmountIsNamed(t *testing.T) {
	s := filled(t, func(sheets) {})
	s.put("E", "Y120", 400) // not weighted
	verdict := must(templates.Validate(t.Context(), must(s.WriteToBuffer()), templates.ValidateOptions{}))
	if !verdict.Failed() || verdict.Findings[0].Cell != "E"+s.row("Y120") || !strings.Contains(verdict.Findings[0].Message, "× 0.85 is 340") {
		t.Errorf("findings: %v", verdict.Findings)
	}
}

func TestALineForRowsOfDifferentWeightsAddsTheirWeightedAmounts(t *testing.T) {
	s := filled(t, func(s sheets) {
		s.put("B", "Y040", "Deposits from members and term borrowings")
		s.put("E", "Y040", nil)
		if err := s.RemoveRow(sheet, must(strconv.Atoi(s.row("Y050")))); err != nil {
			t.Fatal(err)
		}
	})
	if got := s.get("E", "Y040"); got != "390" { // 1200 × 0.2 + 300 × 0.5
		t.Errorf("the line's weighted amount is %s, want 390", got)
	}
	verdict := must(templates.Validate(t.Context(), must(s.WriteToBuffer()), templates.ValidateOptions{Book: smallBook()}))
	expectClean(t, "validate", verdict.Findings)
}
