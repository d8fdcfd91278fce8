package lcr_test

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/shopspring/decimal"

	"github.com/rbialm/rbialm/engine"
	"github.com/rbialm/rbialm/internal/booktest"
	"github.com/rbialm/rbialm/internal/form"
	"github.com/rbialm/rbialm/internal/job"
	"github.com/rbialm/rbialm/internal/regime/catalog"
	"github.com/rbialm/rbialm/templates"
)

func itemsOf(regime string) (ids []string) {
	for _, row := range catalog.Find(regime, form.Standard).Form("lcr").Rows {
		if row.Kind == form.Entry {
			ids = append(ids, row.ID)
		}
	}
	return ids
}

func said(result *engine.Result, text string) bool {
	return slices.ContainsFunc(result.Findings, func(f engine.Finding) bool { return strings.Contains(f.Message, text) })
}

func TestTheFormIsMadeOnlyOnRequestOrWithItsInputs(t *testing.T) {
	b := booktest.New("nbfc", "cash 10 risk_weight=heavy collateral=gold", "equity_capital 10")
	for settings, want := range map[string]bool{"": false, "further_forms=lcr": true, "statutory_required=1": true, "statutory_required=1 further_forms=none": false, "lcr further_forms=none": true} {
		result := b.Returns(t, booktest.Only(strings.Fields(settings)...))
		if strings.Contains(booktest.FormsMade(result), "lcr/") != want || said(result, "Meanwhile this value is not read") != want {
			t.Errorf("with %q: %s, %v", settings, booktest.FormsMade(result), result.Findings)
		}
	}
}

func TestMappingGivesFactsByProduct(t *testing.T) {
	b := booktest.New("bank", "savings_deposits 100 product=Salary Net=no", "savings_deposits 10 product=Salary stable_share=0").
		With("Mapping", "column,field,code,counterparty_class,stable_share", "Net,internet_enabled,,,", "product,,Salary,retail,80")
	booktest.Expect(t, b.Returns(t, options("")), "lcr/INR retail_stable_no_imb unweighted=80", "lcr/INR retail_less_stable_no_imb unweighted=20", "lcr/INR retail_less_stable_imb unweighted=10")
}

func TestARowThatPositionsCannotGiveIsTypedOrListed(t *testing.T) {
	b := booktest.New("bank", "cash 10").With("Form items", "form,row,amount,currency", "lcr,posted_collateral,0.5,USD", "lcr,downgrade,0,")
	result := b.Returns(t, options(""))
	booktest.Expect(t, result, "lcr/INR posted_collateral unweighted=40 weighted=8", "lcr/INR downgrade unweighted=0", "lcr/INR lcr weighted=125")
	if blank := booktest.Cells(t, result, "lcr/INR", "look_back")["unweighted"]; blank != "" || !said(result, "do not give them: look_back, excess_collateral,") {
		t.Errorf("look_back is %q: %v", blank, result.Findings)
	}
	booktest.MustFind(t, b.With("Form items", "form,row,amount", "lcr,hqla,5").Compute(t, options("")), "error row.unknown B2")
}

func TestAWarningSaysWhatAFactCouldChange(t *testing.T) {
	result := booktest.New("bank", "cash 20", "savings_deposits 100").Returns(t, options("")) // 20 ÷ 100, and 20 ÷ 10
	if !said(result, "₹100.00 crore has no counterparty_class") || !said(result, "from 20.00% to about 200.00%") || !said(result, "short by ₹80.000000 crore") {
		t.Errorf("%v", result.Findings)
	}
}

func TestRoundingHidesNoBreach(t *testing.T) {
	for cash, breached := range map[string]bool{"99.9999": true, "100": false} {
		result := booktest.New("bank", "cash "+cash, "call_borrowings 100").Returns(t, booktest.Only("lcr"))
		if limit := booktest.Limit(t, result, "lcr"); limit.Breached != breached || limit.Value != "100.00" {
			t.Errorf("%+v", limit)
		}
	}
}

func TestABookInTheWrongUnitIsNotShownAsAQuietNil(t *testing.T) {
	result := booktest.New("bank", "cash 150", "call_borrowings 100").Returns(t, booktest.Only("lcr", "unit=rupees"))
	if !said(result, "is 150.00%, but form lcr shows 0.00%") {
		t.Errorf("%v", result.Findings)
	}
}

func TestAForeignPositionNeedsItsExchangeRate(t *testing.T) {
	b := booktest.New("bank", "cash 1", "cash 1 currency=JPY")
	booktest.MustFind(t, b.Compute(t, options("")), "error fx.missing C3")
}

func TestTheTieOutListsWhatIsInNoRow(t *testing.T) {
	result := booktest.New("bank", "cash 1", "fixed_assets 2", "equity_capital 4", "cash 8 entity=Subsidiary").Returns(t, options(""))
	booktest.Expect(t, result, "lcr_tie_out book amount=70000000", "lcr_tie_out excluded_1 amount=20000000", "lcr_tie_out excluded_2 amount=40000000", "lcr_tie_out classified amount=10000000")
}

func TestProposedDealsMoveTheRatio(t *testing.T) {
	b := booktest.New("bank", "cash 50", "call_borrowings 100", "non_slr_securities 20 market_value=20 due=2030-01-01"+bond+"AAA")
	for deal, want := range map[string]string{
		"call_borrowings,100,borrow,,":          "83.50", // (67 + 100) ÷ 200
		"non_slr_securities,10,sell,,":          "68.50", // (60 + 8.5) ÷ 100
		"current_deposits,50,borrow,corporate,": "97.50", // (67 + 50) ÷ 120
	} {
		result := b.With("Proposed", "head,amount,action,counterparty_class,id", deal).Returns(t, options(""))
		if limits := result.WhatIf.Limits; len(limits) != 1 || limits[0].Before.Value != "67.00" || limits[0].After.Value != want {
			t.Errorf("%s: %+v", deal, limits[0].After)
		}
	}
}

func TestExplainSharesACustomersCoverAmongTheAccounts(t *testing.T) {
	b := booktest.New("bank", "savings_deposits 0.06 id=S1 customer_id=A relationship=yes"+retail, "savings_deposits 0.04 id=S2 customer_id=A relationship=yes"+retail)
	e, err := engine.Explain(t.Context(), engine.Tables(b), engine.Cell{Form: "lcr", Row: "retail_stable_no_imb", Column: "unweighted"}, 0, engine.Options{})
	if err != nil {
		t.Fatal(err)
	}
	var got []string
	for _, c := range e.Contributions {
		got = append(got, c.ID+" "+c.Amount+" "+c.Source)
	}
	const source = " Commercial Banks ALM Directions, paragraph 163"
	if diff := cmp.Diff([]string{"S1 0.03" + source, "S2 0.02" + source}, got); diff != "" {
		t.Error(diff)
	}
}

func expectValid(t *testing.T, b booktest.Book, file *bytes.Buffer, regime string) {
	t.Helper()
	verdict, err := templates.Validate(t.Context(), file, templates.ValidateOptions{Book: engine.Tables(b), Forms: []string{"lcr"}})
	if err != nil {
		t.Fatal(err)
	}
	if verdict.Regime != regime || slices.ContainsFunc(verdict.Findings, func(f engine.Finding) bool { return f.Severity != "note" }) {
		t.Errorf("as %s: %v", verdict.Regime, verdict.Findings)
	}
}

func TestEachSampleGoesToAValidReturn(t *testing.T) {
	for _, regime := range []string{"bank", "small-finance-bank", "nbfc"} {
		t.Run(regime, func(t *testing.T) {
			b := booktest.Sample(t, regime, 0, 1)
			result := b.Returns(t, engine.Options{Forms: []string{"lcr"}, Workers: 3})
			if alone := b.Returns(t, engine.Options{Forms: []string{"lcr"}, Workers: 1}); !cmp.Equal(alone, result) {
				t.Errorf("the result depends on the workers:\n%s", cmp.Diff(alone, result))
			}
			var report, blank, filled bytes.Buffer
			if err := templates.WriteReport(&report, result); err != nil {
				t.Fatal(err)
			}
			expectValid(t, b, &report, regime)
			if err := (job.Blank{Regime: regime, Forms: []string{"lcr"}}).Write(&blank); err != nil {
				t.Fatal(err)
			}
			if done, err := templates.Fill(t.Context(), &filled, &blank, engine.Tables(b), templates.FillOptions{}); err != nil || done.Failed() {
				t.Fatalf("fill: %v, %v", err, done)
			}
			expectValid(t, b, &filled, regime)
			checkExplained(t, b)
		})
	}
}

// checkExplained wants the positions and settings to account for the ratio, but for a little rounding.
func checkExplained(t *testing.T, b booktest.Book) {
	for _, row := range []string{"hqla", "net_outflows", "lcr"} {
		e, err := engine.Explain(t.Context(), engine.Tables(b), engine.Cell{Form: "lcr", Row: row, Column: "weighted"}, 5, engine.Options{})
		if err != nil || e.Failed() {
			t.Fatalf("%v, %v", err, e)
		}
		left := decimal.RequireFromString(e.Value)
		for _, c := range e.Contributions {
			if c.Kind != engine.FromRounding {
				left = left.Sub(decimal.RequireFromString(c.Amount))
			}
		}
		if left.Abs().InexactFloat64() > 0.1 {
			t.Errorf("%s is %s, of which %s is not explained", row, e.Value, left)
		}
	}
}

func TestValidateUsesTheRatesOfTheReturnsDate(t *testing.T) {
	b := booktest.New("bank", "cash 9", "savings_deposits 100 counterparty_class=retail") // 10% on 31 March 2026
	var file bytes.Buffer
	if err := templates.WriteReport(&file, b.Returns(t, booktest.Only("lcr"))); err != nil {
		t.Fatal(err)
	}
	other := booktest.New("bank", "cash 9", "savings_deposits 101 counterparty_class=retail")
	verdict, err := templates.Validate(t.Context(), &file, templates.ValidateOptions{Book: engine.Tables(other)})
	if err != nil {
		t.Fatal(err)
	}
	var got []string
	for _, f := range verdict.Findings {
		if f.Sheet == "LCR" && f.Code != "header.missing" {
			got = append(got, f.Code)
		}
	}
	if slices.Sort(got); !slices.Equal(got, []string{"book.differs", "limit.breached"}) || !strings.Contains(fmt.Sprint(verdict.Findings), "is 90.00%, against a minimum of 100%") {
		t.Errorf("%v", verdict.Findings)
	}
}

// BenchmarkAccounts gives the time of the ladder with the ratio, as a multiple of the ladder's alone.
func BenchmarkAccounts(b *testing.B) {
	rows := [][]string{{"head", "amount", "customer_id", "counterparty_class", "relationship", "internet_enabled"}}
	for i := range 200_000 {
		rows = append(rows, []string{"savings_deposits", fmt.Sprint(1000 + i*37%900_000), fmt.Sprint("C", i*7%150_000), "retail", "yes", "no"})
	}
	src := booktest.Unhashed(map[string][][]string{"Positions": rows, "Settings": {{"key", "value"}, {"regime", "bank"}, {"as_of", "2026-09-30"}}})
	var took [2]time.Duration
	for b.Loop() {
		for i, forms := range [][]string{{"sls-inr", "tga"}, {"sls-inr", "tga", "lcr"}} {
			start := time.Now()
			if result, err := engine.Compute(b.Context(), src, engine.Options{Forms: forms}); err != nil || result.Failed() {
				b.Fatal(err, result)
			}
			took[i] += time.Since(start)
		}
	}
	b.ReportMetric(float64(took[1])/float64(took[0]), "times")
}
