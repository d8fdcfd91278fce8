package fill

import (
	"bytes"
	"slices"
	"strings"
	"testing"

	"github.com/shopspring/decimal"
	"github.com/xuri/excelize/v2"

	"github.com/rbialm/rbialm/engine"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/regime/catalog"
	"github.com/rbialm/rbialm/internal/templating"
	"github.com/rbialm/rbialm/internal/testenv"
)

// outside fills one of the templates in other people's layouts from a sample book, and reads it back with excelize.
type outside struct {
	*testing.T
	regime string
	plan   *templating.Plan
	file   *excelize.File
}

func fillOutside(t *testing.T, name, regime string) outside {
	plan, filled := fillFile(t, read(testenv.Shared(t, "outside-templates", name+".xlsx")), &templating.Book{Source: sampleBook(regime)})
	if plan.Failed() {
		t.Fatal(plan.Findings)
	}
	for _, f := range plan.Findings {
		if f.Code == "row.unknown" || strings.HasPrefix(f.Code, "formula.") {
			t.Error(f)
		}
	}
	return outside{t, regime, plan, must(excelize.OpenReader(bytes.NewReader(filled)))}
}

func (o outside) text(address string) string {
	sheet, cell, _ := strings.Cut(address, "!")
	return must(o.file.GetCellValue(sheet, cell, excelize.Options{RawCellValue: true}))
}

func (o outside) wantText(pairs ...string) {
	o.Helper()
	for i := 0; i < len(pairs); i += 2 {
		if got := o.text(pairs[i]); got != pairs[i+1] {
			o.Errorf("%s holds %q, want %q", pairs[i], got, pairs[i+1])
		}
	}
}

// wantSum requires cells to add up to compute's rows and columns, in a unit that is so many powers of ten below a crore.
func (o outside) wantSum(cells, id string, below int, rows, columns string, within float64) {
	o.Helper()
	var got, want decimal.Decimal
	sheet, list, _ := strings.Cut(cells, "!")
	for cell := range strings.SplitSeq(list, "+") {
		got = got.Add(decimal.RequireFromString(o.text(sheet + "!" + cell)))
	}
	for _, row := range statementOf(sampleResult(o.regime, 2+below), id, "INR").Rows {
		for column := range strings.SplitSeq(columns, "+") {
			if slices.Contains(strings.Split(rows, "+"), row.ID) {
				want = want.Add(decimal.RequireFromString(row.Cells[column]).Shift(int32(below)))
			}
		}
	}
	if want.IsZero() || got.Sub(want).Abs().InexactFloat64() > within+1e-6 {
		o.Errorf("%s holds %s, want %s for %s in %s", cells, got, want, rows, columns)
	}
}

func (o outside) wantWarning(code string) {
	if !slices.ContainsFunc(o.plan.Findings, func(f finding.Finding) bool { return f.Code == code && f.Severity == finding.Warning }) {
		o.Errorf("no warning %s among %v", code, o.plan.Findings)
	}
}

func TestTheLiquidityFormOf1999IsFilledOnItsOwnBuckets(t *testing.T) {
	o := fillOutside(t, "bank-1999-liquidity", "bank")
	o.wantWarning("template.ladder")
	o.wantSum("Annexure I!B33", "sls-inr", 0, "total_outflows", "1d+7d+14d", 0)
	o.wantSum("Annexure I!C11+D11", "sls-inr", 0, "term_deposits", "30d+2m+3m", 0)
	o.wantSum("Annexure I!C41+D41", "sls-inr", 0, "rbi_balances", "30d+2m+3m", 0)
	o.wantSum("Annexure I!I65", "sls-inr", 0, "cumulative_mismatch", "over", 0)
	o.wantText("Annexure I!B8", "XXX", "Annexure I!A37", "Residual Maturity - Statement of Structural Liquidity as on : 30 September 2026   Part: 2")
}

func TestTheRateFormOf1999HasOtherProductsNet(t *testing.T) {
	const rounding = 0.05 // its rows are rounded in other groups
	o := fillOutside(t, "bank-1999-rate", "bank")
	o.wantSum("Annexure II!D27", "tga", 0, "total_liabilities", "6m", rounding)
	o.wantSum("Annexure II!J54", "tga", 0, "total_assets", "total", rounding)
	for cell, bucket := range map[string]string{"B63": "28d", "C63": "3m", "D63": "6m", "E63": "1y", "F63": "3y", "G63": "5y", "H63": "7y+10y+15y+over", "I63": "non_sensitive"} {
		o.wantSum("Annexure II!"+cell, "tga", 0, "net_gap", bucket, rounding)
	}
	if o.text("Annexure II!C55") == o.text("Annexure II!C63") {
		t.Error("the gap before Other Products is the net gap")
	}
	o.wantText("Annexure II!A3", "Statement of Interest Rate Sensitivity as on 30 September 2026   Part: 1")
}

func TestTheDatesInARuralBanksHeadersMove(t *testing.T) {
	for _, regime := range slices.DeleteFunc(catalog.IDs(), func(id string) bool { return id != "bank" && id != "rrb" }) {
		o := fillOutside(t, "rural-bank-dated-headers", regime)
		o.wantText("ALM_Appendix1!D3", "1-14 Days\n30/09/2026 to 14/10/2026", "ALM_Appendix1!F3", "1-3 Months\n29/10/2026 to 31/12/2026",
			"ALM_Appendix1!K3", "Above 5 Years\nBeyond\n30/09/2031", "ALM_Appendix1!M10", "")
		if regime == "bank" {
			o.wantSum("ALM_Appendix1!L31", "sls-inr", 2, "total_outflows", "total", 0)
			o.wantSum("ALM_Appendix1!L16", "sls-inr", 2, "other_borrowings", "total", 0)
			o.wantSum("ALM_Appendix1!L46+L48", "sls-inr", 2, "other_assets", "total", 0)
			o.wantText("ALM_Appendix1!G57", decimal.RequireFromString(rowOf(sampleResult(regime, 4), "mismatch_percent")["6m"]).String())
		}
	}
}

func TestAnInstitutionsFormOf1999IsFilledInSpiteOfItsMisprint(t *testing.T) {
	o := fillOutside(t, "aifi-1999-liquidity", "aifi")
	o.wantSum("Annexure I!C29", "sls-inr", 0, "total_outflows", "28d", 0)
	o.wantSum("Annexure I!L6", "sls-inr", 0, "equity_capital", "total", 0)
	o.wantSum("Annexure I!L10", "sls-inr", 0, "plain_bonds", "total", 0)
	o.wantSum("Annexure I!L45", "sls-inr", 0, "total_inflows", "total", 0)
}

func TestFilingWorkbooksAreFilledInTheirScale(t *testing.T) {
	for name, below := range map[string]int{"utility-hidden-columns": 2, "department-column": 4, "scale-on-filinginfo": 4, "actual-flow-columns": 2} {
		t.Run(name, func(t *testing.T) {
			o := fillOutside(t, name, "payments-bank")
			o.wantSum("LRPartA1!F18", "sls-inr", below, "savings_deposits", "1d", 0)
			o.wantSum("LRPartA1!T14", "sls-inr", below, "capital", "total", 0)
			o.wantText("FilingInfo!C8", o.plan.Result.Institution, "FilingInfo!C13", "30 September 2026", "FilingInfo!C12", "", "AuthorisedSignatory!C11", "")
			for _, c := range o.plan.Changes() {
				if c.Sheet == "LRPartA1" && (c.Cell[0] < 'F' || c.Cell[0] > 'T') {
					t.Fatalf("%+v is outside the ladder", c)
				}
			}
			if name == "utility-hidden-columns" {
				o.wantSum("IRSTGA!R14", "tga", below, "equity_capital", "total", 0)
			}
		})
	}
}

func TestACheckersNameOnACoverIsNotTouched(t *testing.T) {
	o := fillOutside(t, "cover-with-checker", "payments-bank")
	o.wantText("Cover!B4", "05-10-2026", "Cover!B7", "Head of Risk")
	o.wantSum("LRPartA1!Q13", "sls-inr", 2, "capital", "total", 0)
}

func rowOf(result *engine.Result, id string) map[string]string {
	rows := statementOf(result, "sls-inr", "INR").Rows
	return rows[slices.IndexFunc(rows, func(row engine.Row) bool { return row.ID == id })].Cells
}
