package nsfr_test

import (
	"bytes"
	"cmp"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/rbialm/rbialm/engine"
	"github.com/rbialm/rbialm/internal/booktest"
	"github.com/rbialm/rbialm/internal/job"
	"github.com/rbialm/rbialm/internal/testenv"
	"github.com/rbialm/rbialm/templates"
)

// These tests take the monitoring returns too, as they are filed together.

func TestEachFormGoesToAValidReturn(t *testing.T) {
	b := bookOf(whole + "; current_deposits 2 currency=USD by=corporate counterparty=Acme; cash 2 currency=USD; non_slr_securities 9 @3y market_haircut=5")
	b["Settings"] = append(b["Settings"], []string{"institution", "Example Bank"})
	other := bookOf(whole + "; current_deposits 3 currency=USD by=corporate counterparty=Acme; cash 3 currency=USD; non_slr_securities 19 @3y market_haircut=5")
	for _, id := range []string{"nsfr", "funding-concentration", "unencumbered-assets", "lcr-currency"} {
		t.Run(id, func(t *testing.T) {
			var report, blank, filled bytes.Buffer
			if err := templates.WriteReport(&report, b.Returns(t, booktest.Only(id))); err != nil {
				t.Fatal(err)
			}
			if err := (job.Blank{Regime: "bank", Forms: []string{id}, Currencies: []string{"USD"}}).Write(&blank); err != nil {
				t.Fatal(err)
			}
			if done, err := templates.Fill(t.Context(), &filled, &blank, engine.Tables(b), templates.FillOptions{}); err != nil || done.Failed() {
				t.Fatalf("fill: %v, %+v", err, done)
			}
			for _, file := range [][]byte{report.Bytes(), filled.Bytes()} {
				if got := faults(t, file, b, id); len(got) > 0 {
					t.Errorf("got %v", got)
				}
			}
			if got := faults(t, filled.Bytes(), other, id); !slices.ContainsFunc(got, func(f engine.Finding) bool { return f.Code == "book.differs" }) {
				t.Errorf("against another book: %v", got)
			}
		})
	}
}

func TestTheSamplesReturnsAreValidTogetherWithTheirWorkings(t *testing.T) {
	b, ids := booktest.Sample(t, "bank", 0, 1), []string{"lcr", "funding-concentration", "unencumbered-assets", "lcr-currency", "nsfr"}
	var report bytes.Buffer
	if err := templates.WriteReport(&report, b.Returns(t, booktest.Only(ids...))); err != nil {
		t.Fatal(err)
	}
	if got := faults(t, report.Bytes(), b, ids...); len(got) > 0 {
		t.Errorf("got %v", got)
	}
}

// RBI prints the factor before the amounts, and repeats a header of its own over each part.
func TestATemplateInTheAnnexsLayoutIsFilled(t *testing.T) {
	text, err := os.ReadFile(testenv.Shared(t, "regulations", "2025", "forms", "bank_blr7_nsfr.tsv"))
	if err != nil {
		t.Fatal(err)
	}
	lines := [][]any{{"BLR-7"}, {"Statement of NSFR"}, {"Name of the Bank"}, {"Position as on:"}, {"Sr. No.", "Items"}}
	at := map[string]int{}
	for _, line := range strings.Split(strings.TrimSpace(string(text)), "\n")[2:] {
		cells := append(strings.Split(line, "\t"), "")
		row := []any{cells[0] + ".", strings.TrimSuffix(cells[1], " [of the currently undrawn portion]"), cells[2]}
		if factor, opens := map[string]string{"A": "Associated ASF factors (in %)", "C": "Associated RSF Factor", "E": "Associated RSF Factor"}[cells[0]]; opens {
			row = append(row[:2], factor, "Unweighted Amount (₹ Crore)", "Weighted Amount (₹ Crore)")
		}
		lines = append(lines, row)
		at[cells[0]] = len(lines)
	}
	template := excelize.NewFile()
	for i, line := range lines {
		err = cmp.Or(err, template.SetSheetRow("Sheet1", fmt.Sprint("A", i+1), &line))
	}
	var blank, filled bytes.Buffer
	if err = cmp.Or(err, template.Write(&blank)); err != nil {
		t.Fatal(err)
	}
	if done, err := templates.Fill(t.Context(), &filled, &blank, engine.Tables(bookOf(whole)), templates.FillOptions{}); err != nil || done.Failed() {
		t.Fatalf("fill: %v, %+v", err, done)
	}
	got, err := excelize.OpenReader(&filled, excelize.Options{RawCellValue: true})
	if err != nil {
		t.Fatal(err)
	}
	for cell, want := range map[string]string{fmt.Sprint("D", at["xviii"]): "700", fmt.Sprint("E", at["xviii"]): "595", fmt.Sprint("E", at["B"]): "760", fmt.Sprint("E", at["H"]): "108.57"} {
		if value, _ := got.GetCellValue("Sheet1", cell); !strings.HasPrefix(value, want) {
			t.Errorf("%s is %q, want %s", cell, value, want)
		}
	}
}

func faults(t *testing.T, file []byte, b booktest.Book, ids ...string) []engine.Finding {
	t.Helper()
	verdict, err := templates.Validate(t.Context(), bytes.NewReader(file), templates.ValidateOptions{Book: engine.Tables(b), Forms: ids})
	if err != nil {
		t.Fatal(err)
	}
	return slices.DeleteFunc(verdict.Findings, func(f engine.Finding) bool { return f.Severity == "note" })
}

// BenchmarkAccounts gives the time of the ladder with each form, as a multiple of the ladder's alone.
func BenchmarkAccounts(b *testing.B) {
	rows := [][]string{{"head", "amount", "customer_id", "counterparty_class", "relationship", "maturity_date", "rate", "repayment", "risk_weight", "withdrawable"}}
	for i := range 200_000 {
		row := []string{"savings_deposits", fmt.Sprint(1000 + i*37%900_000), fmt.Sprint("C", i*7%150_000), "retail", "yes", "", "3", "", "", ""}
		switch due := fmt.Sprintf("%d-%02d-15", 2027+i%13, 1+i%12); i % 3 {
		case 1:
			row[0], row[5], row[9] = "term_deposits", due, "yes"
		case 2:
			row[0], row[5], row[7], row[8] = "term_loans", due, "emi", "75"
		}
		rows = append(rows, row)
	}
	src := booktest.Unhashed(map[string][][]string{"Positions": rows, "Settings": {{"key", "value"}, {"regime", "bank"}, {"as_of", "2026-09-30"}}})
	further := []string{"sls-inr", "nsfr", "funding-concentration"}
	took := make([]time.Duration, len(further))
	for b.Loop() {
		for i, id := range further {
			start := time.Now()
			if result, err := engine.Compute(b.Context(), src, engine.Options{Forms: []string{"sls-inr", "tga", id}}); err != nil || result.Failed() {
				b.Fatal(err, result)
			}
			took[i] += time.Since(start)
		}
	}
	for i := 1; i < len(further); i++ {
		b.ReportMetric(float64(took[i])/float64(took[0]), further[i]+"-times")
	}
}
