package cashflow_test

import (
	"encoding/csv"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/rbialm/rbialm/internal/calendar"
	"github.com/rbialm/rbialm/internal/cashflow"
	"github.com/rbialm/rbialm/internal/money"
	"github.com/rbialm/rbialm/internal/testenv"
)

func TestAPlainBondsFormulaIsMDURATION(t *testing.T) {
	bond := cashflow.Bond{
		Settlement: calendar.MustParse("2026-03-31"), Maturity: calendar.MustParse("2033-07-24"),
		Coupon: 0.0718, Yield: 0.069, Frequency: 2, DayCount: cashflow.Actual365,
	}
	if got, want := bond.Formula(), "MDURATION(DATE(2026,3,31),DATE(2033,7,24),7.18%,6.9%,2,3)"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestAFormulaTooLongForExcelIsWithheld(t *testing.T) {
	var payments []cashflow.Payment
	for i := range 1000 {
		payments = append(payments, cashflow.Payment{Periods: float64(i) / 7, Amount: float64(i + 1)})
	}
	if formula := cashflow.FormulaOf(payments, 0.07, 2); formula != "" {
		t.Errorf("got a formula of %d characters", len(formula))
	}
}

// LibreOffice's MDURATION is not Excel's, but its sums are, so it can check the formulas that spell them out.
func TestSpelledOutFormulasRepeatTheDuration(t *testing.T) {
	asOf := calendar.MustParse("2026-03-31")
	var formulas []string
	var wants []float64
	for _, bond := range []cashflow.Bond{
		{Coupon: 0.09, Yield: 0.085, Frequency: 12},
		{Coupon: 0, Yield: 0.07, Frequency: 12},
		{Coupon: 0.06, Yield: 0.06, Frequency: 3},
		{Coupon: 0.001, Yield: -0.004, Frequency: 2},
	} {
		bond.Settlement, bond.Maturity = asOf, asOf.AddDays(2000)
		formulas, wants = append(formulas, bond.Formula()), append(wants, bond.ModifiedDuration())
	}
	for _, repayment := range []cashflow.Repayment{cashflow.Annuity, cashflow.EqualPrincipal, cashflow.Schedule} {
		for _, life := range [][2]int{{40, 40}, {1000, 1000}, {1000, 170}, {10950, 10950}} {
			terms := cashflow.Terms{Amount: 5e11, Rate: 9 * money.Percent, Maturity: asOf.AddDays(life[0]), Frequency: 12, Repayment: repayment}
			if repayment == cashflow.Schedule {
				terms.Flows = []cashflow.Flow{{Date: asOf.AddDays(17), Principal: 2e11, Interest: 1e9}, {Date: terms.Maturity, Principal: 3e11}}
			}
			flows, err := terms.Expand(asOf, nil)
			if err != nil {
				t.Fatal(err)
			}
			end := asOf.AddDays(life[1])
			formulas = append(formulas, cashflow.FormulaOf(terms.Payments(flows, asOf, end, nil), 0.0825, terms.Frequency))
			wants = append(wants, terms.Duration(flows, asOf, end, 0.0825))
		}
	}

	book, path := excelize.NewFile(), filepath.Join(t.TempDir(), "formulas.xlsx")
	for i, formula := range formulas {
		if err := book.SetCellFormula("Sheet1", fmt.Sprint("A", i+1), formula); err != nil {
			t.Fatal(err)
		}
	}
	if err := book.SaveAs(path); err != nil {
		t.Fatal(err)
	}
	file, err := os.Open(filepath.Join(testenv.LibreOffice(t, "csv", path), "formulas.csv"))
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	lines, err := csv.NewReader(file).ReadAll()
	if err != nil || len(lines) != len(wants) {
		t.Fatalf("%d results, want %d: %v", len(lines), len(wants), err)
	}
	for i, want := range wants {
		if got, _ := strconv.ParseFloat(lines[i][0], 64); math.Abs(got-want) > 1e-6 {
			t.Errorf("%.200s gives %s, want %v", formulas[i], lines[i][0], want)
		}
	}
}
