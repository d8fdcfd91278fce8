package board_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/rbialm/rbialm/engine"
	"github.com/rbialm/rbialm/internal/booktest"
	"github.com/rbialm/rbialm/internal/regime/catalog"
	"github.com/rbialm/rbialm/internal/sample"
	"github.com/rbialm/rbialm/internal/testenv"
)

func TestEachBoardMeasure(t *testing.T) {
	for _, c := range []struct {
		row, id, want string // value, headroom and status
		settings      []string
	}{
		// By 3m, 500 goes out, and 50 + 100 + 100 (trading) + 300 comes in.
		{row: "cumulative_mismatch,10,,3m", id: "cumulative_mismatch.3m", want: "0.00 10.00 within"},
		// Within it, 500 out and 300 in: 40%, or 20% of assets.
		{row: "mismatch,40,,3m", id: "mismatch.3m", want: "40.00 0.00 amber"},
		{row: "mismatch,39.999,,3 months", id: "mismatch.3m", want: "40.00 -0.001 breached"},
		{row: "mismatch,30,20,3m,total assets", id: "mismatch.3m.total_assets", want: "20.00 10.00 within"},
		// By 3y, 900 out and 550 in.
		{row: "cumulative_mismatch,300,,all,crore", id: "cumulative_mismatch.3y.crore", want: "350.00 -50.00 breached"},
		{row: "cumulative_rate_gap,25%,,1y,earning_assets", id: "cumulative_rate_gap.1y.earning_assets", want: "23.53 1.47 amber"},
		// 450 reprices in 3 to 5 years, all of it assets.
		{row: "rate_gap,400,,5y,equity", id: "rate_gap.5y.equity", want: "450.00 -50.00 breached"},
		// 200 × 2% × (1 − 2/12) = 3.33 of 30, or with the other method 4.
		{row: "earnings_at_risk,15", id: "earnings_at_risk.200", want: "11.11 3.89 within"},
		{row: "earnings_at_risk,15", id: "earnings_at_risk.200", want: "13.33 1.67 amber", settings: []string{"ear_method=cumulative"}},
		{row: "earnings_at_risk,15,,,,50,,300", id: "earnings_at_risk.300", want: "10.00 5.00 within"},
		// Σ amount × duration is 60 + 1200 + 450 + 150 + 150 = 2010 for assets and 900 for liabilities. The trading book has 300.
		{row: "mve_fall,20", id: "mve_fall.200", want: "22.20 -2.20 breached"},
		{row: "outlier", id: "outlier", want: "16.20 3.80 amber"},
		{row: "trading_size,15", id: "trading_size", want: "10.00 5.00 within"},
		{row: "trading_duration,2.5", id: "trading_duration", want: "3.00 -0.50 breached"},
		{row: "holding_period", id: "holding_period", want: "90 0 amber"},
		{row: "counterparty_share,70", id: "counterparty_share.1", want: "66.67 3.33 amber"},
		{row: "product_share,90,89,,,,,,2", id: "product_share.2", want: "88.89 1.11 within"},
		// Cash 50, RBI 100 − 36, and free securities 100 − (120 − 47): 141 of 900.
		{row: "liquid_buffer,15", id: "liquid_buffer", want: "15.67 0.67 amber", settings: []string{"crr_required=36", "slr_required=120", "msf_eligible=47"}},
		// An SLR that is not met by free securities leaves none of them.
		{row: "liquid_buffer,15", id: "liquid_buffer", want: "12.67 -2.33 breached", settings: []string{"crr_required=36", "slr_required=120"}},
	} {
		t.Run(c.row, func(t *testing.T) {
			result := booktest.Limited(booktest.BoardBook(), c.row).Returns(t, booktest.Only(append([]string{"crr_required=0", "slr_required=0"}, c.settings...)...))
			l := booktest.Limit(t, result, "board."+c.id)
			if got := l.Value + " " + l.Headroom + " " + l.Status(); got != c.want {
				t.Errorf("got %s, want %s", got, c.want)
			}
			if l.Breached && (!result.Breached() || !slices.Contains(booktest.Findings(result), "warning limit.breached B2")) {
				t.Errorf("the breach is not reported: %v", booktest.Findings(result))
			}
		})
	}
}

func TestABoardLimitIsJudgedOnExactAmounts(t *testing.T) {
	// One paisa over 10%, which prints as 10.00.
	b := booktest.New("bank", "term_deposits 100 maturity_date=2026-06-15", "term_loans 89.999999999 maturity_date=2026-06-15")
	l := booktest.Limit(t, booktest.Limited(b, "mismatch,10,,3m").Returns(t, booktest.Only("sls-inr")), "board.mismatch.3m")
	if l.Value != "10.00" || !l.Breached || l.Headroom != "-0.01" {
		t.Errorf("got %+v", l)
	}
}

func TestALimitCanBeForOneCurrencyOrAll(t *testing.T) {
	// One crore of dollars is 80 crore of rupees.
	b := booktest.BoardBook("term_borrowings 1 currency=USD rate=5 md=0.2 maturity_date=2026-06-15 counterparty=Zenith")
	result := booktest.Limited(b, "mismatch,50,,3m,crore,,usd", "mismatch,50,,3m,crore,,all", "counterparty_share,100,,,crore,,,,2").Returns(t, booktest.NoReserves)
	booktest.Expect(t, result, "board_limits board.mismatch.3m.USD.crore value=80", "board_limits board.mismatch.3m.all.crore value=280 room=-230",
		"funding_counterparties 2 amount=380 cumulative=100")
}

func TestAFaultInTheLimitsTableNamesItsCell(t *testing.T) {
	for row, want := range map[string]string{
		"missmatch,10,,3m":           "A2",
		"mismatch,,,3m":              "value.missing B2",
		"mismatch,-,,3m":             "value.missing B2",
		"mismatch,ten,,3m":           "B2",
		"mismatch,-10,,3m":           "value.range B2",
		"mismatch,10,80,3m":          "limits.amber C2",
		"liquid_buffer,10,8":         "limits.amber C2",
		"mismatch,10":                "limits.bucket D2",
		"rate_gap,10,,7d":            "limits.bucket D2",
		"mve_fall,10,,1y":            "limits.unused D2",
		"mve_fall,10,,,nii":          "E2",
		"mve_fall,10,,,,-5":          "value.range F2",
		"mismatch,10,,3m,,,rupiahs?": "G2",
		"mve_fall,10,,,,,,2":         "value.range H2",
		"outlier,,,,,,,100":          "limits.unused H2",
		"product_share,10,,,,,,,1.5": "value.range I2",
	} {
		result := booktest.Limited(booktest.BoardBook(), row).Compute(t, booktest.NoReserves)
		if first := booktest.Findings(result)[0]; !result.Failed() || !strings.HasSuffix(first, want) || result.Findings[0].Sheet != "Limits" {
			t.Errorf("%s: got %v, want %s", row, result.Findings[0], want)
		}
	}
	if got := booktest.Findings(booktest.Limited(booktest.BoardBook(), "mismatch,10,,all", "mismatch,20,,3m").Compute(t, booktest.NoReserves)); got[0] != "error limits.repeated A3" {
		t.Errorf("got %v", got)
	}
	if got := booktest.Findings(booktest.Limited(booktest.BoardBook(), "outlier,25").Returns(t, booktest.NoReserves)); !slices.Contains(got, "warning limits.lax B2") {
		t.Errorf("got %v", got)
	}
}

func TestALimitThatCannotBeMeasuredIsNeverPassed(t *testing.T) {
	for row, b := range map[string]booktest.Book{
		"holding_period":        booktest.BoardBook("slr_securities 1 rate=6 md=1 maturity_date=2027-06-15 book=hft defeasance_days=5"),
		"earnings_at_risk,10":   booktest.BoardBook("term_loans 1 md=1 maturity_date=2027-06-15"),
		"counterparty_share,10": booktest.New("bank", "term_deposits 1 rate=5 md=1 maturity_date=2027-06-15"),
		"mve_fall,10":           booktest.New("aifi", "term_loans 1 rate=5 frequency=4 maturity_date=2027-06-15"),
	} {
		result := booktest.Limited(b, row).Returns(t, booktest.NoReserves)
		result.Unjudged = slices.DeleteFunc(result.Unjudged, func(u engine.UnjudgedLimit) bool { return u.ID == "interbank_liabilities" }) // RBI's own
		i := slices.IndexFunc(result.Reports, func(r engine.Report) bool { return r.ID == "board_limits" })
		if !slices.Contains(booktest.Findings(result), "warning limits.unmeasured B2") || result.Reports[i].Rows[len(result.Reports[i].Rows)-1].Cells["status"] != "Not judged" ||
			len(result.Unjudged) != 1 || result.Unjudged[0].Skipped || result.Unjudged[0].Reason.Cell != "B2" ||
			slices.ContainsFunc(result.Limits, func(l engine.Limit) bool { return strings.HasPrefix(l.ID, "board") && l.ID != "board.outlier" }) {
			t.Errorf("%s: got %v, %v", row, booktest.Findings(result), result.Limits)
		}
	}
}

func TestReturnsOnlyKeepsTheLimitsAndTheLedgersWarnings(t *testing.T) {
	b := booktest.Limited(booktest.New("bank", "term_deposits 100 due=2026-06-15"), "mismatch,10,,3m").
		With("Ledger", "head,amount", "term_deposits,90").With("Stress", "scenario,action,head,percent,bucket", "Run,nonsense,cash,1,1d")
	result := b.Returns(t, engine.Options{Forms: []string{"sls-inr"}, ReturnsOnly: true})
	booktest.Expect(t, result, "sls-inr/INR total_outflows 3m=100")
	if got := strings.Join(booktest.Findings(result), "; "); !booktest.Limit(t, result, "board.mismatch.3m").Breached || len(result.Reports)+len(result.KeyFigures) > 0 ||
		!strings.Contains(got, "ledger.differs") || strings.Contains(got, "analysis.faulty") {
		t.Errorf("got %s, %v", got, result.Reports)
	}
}

func TestLimitsAskNoMoreOfTheBookThanTheFormsDo(t *testing.T) {
	b := booktest.New("bank", "term_deposits 100 maturity_date=2026-06-15")
	result := booktest.Limited(b, "mve_fall,10", "rate_gap,10,,3m", "mismatch,10,,3m").Returns(t, booktest.Only("sls-inr"))
	if last := result.Limits[len(result.Limits)-1]; len(result.Limits) != 5 || !last.Breached || !slices.Contains(booktest.Findings(result), "note limits.skipped") {
		t.Errorf("got %v, %v", result.Limits, booktest.Findings(result))
	}
	if got := booktest.Findings(booktest.Limited(b, "nonsense,10").Returns(t, booktest.Only("sls-inr"))); !slices.Contains(got, "warning analysis.faulty") {
		t.Errorf("got %v", got)
	}
}

func TestSamplesKeepWithinTheirLimitsOnAnyNumberOfWorkers(t *testing.T) {
	for _, regime := range catalog.IDs() {
		for seed := range uint64(testenv.Size(1, 4)) {
			b := booktest.Sample(t, regime, 1000+1000*int(seed/3), seed)
			one, four := b.Returns(t, engine.Options{Workers: 1}), b.Returns(t, engine.Options{Workers: 4})
			if one.Breached() || len(one.Limits) < len(b["Limits"]) {
				t.Errorf("%s, seed %d: %v", regime, seed, one.Findings)
			}
			if diff := cmp.Diff([]any{one.Limits, one.WhatIf, one.Reports}, []any{four.Limits, four.WhatIf, four.Reports}); diff != "" {
				t.Error(diff)
			}
		}
	}
}

func FuzzLimitsRow(f *testing.F) {
	for _, row := range []string{"mismatch,10,8,all,crore,,usd", "earnings_at_risk,15%,,,nii,50,,300", "product_share,1e30,,,,,,,2", "liquid_buffer,0"} {
		f.Add(row)
	}
	f.Fuzz(func(t *testing.T, row string) {
		for _, l := range booktest.Limited(booktest.BoardBook(), row).Compute(t, booktest.NoReserves).Limits {
			if l.Breached != strings.HasPrefix(l.Headroom, "-") || (l.Breached && l.Warning) {
				t.Errorf("got %+v", l)
			}
		}
	})
}

// Compare the others with plain, in one run.
func BenchmarkAnalysis(b *testing.B) {
	tables, _ := sample.Tables("bank", 100_000, 1)
	small, _ := sample.Tables("bank", 1000, 1)
	plain, board := booktest.Book{}, booktest.Book{}
	for _, table := range tables {
		plain[table.Name] = table.Lines()
		board[table.Name] = plain[table.Name]
	}
	for _, table := range small {
		if table.Name == "Limits" || table.Name == "Proposed" {
			board[table.Name] = table.Lines()
		}
	}
	for name, book := range map[string]booktest.Book{"plain": plain, "limits and what-if": board} {
		src := booktest.Unhashed(book)
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				if result, err := engine.Compute(b.Context(), src, engine.Options{}); err != nil || result.Failed() {
					b.Fatal(err)
				}
			}
		})
	}
	src := booktest.Unhashed(plain)
	b.Run("explain", func(b *testing.B) {
		for b.Loop() {
			cell := engine.Cell{Form: "mve", Row: "mdg"}
			if e, err := engine.Explain(b.Context(), src, cell, 20, engine.Options{}); err != nil || e.Failed() {
				b.Fatal(err)
			}
		}
	})
}
