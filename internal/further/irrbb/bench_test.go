package irrbb_test

import (
	"strconv"
	"testing"
	"time"

	"github.com/rbialm/rbialm/engine"
	"github.com/rbialm/rbialm/internal/booktest"
)

// BenchmarkAgainstPlainReturns gives every account to a small business, whose deposits must wait for its total.
func BenchmarkAgainstPlainReturns(b *testing.B) {
	tables := booktest.Sample(b, "bank", 100_000, 1)
	for i, row := range tables["Positions"] {
		facts := []string{"small_business", strconv.Itoa(i / 2), "8", "5"}
		if i == 0 {
			facts = []string{"counterparty_class", "customer_id", "prepayment_rate", "early_withdrawal_rate"}
		}
		tables["Positions"][i] = append(row, facts...)
	}
	for _, currency := range []string{"INR", "USD", "GBP", "EUR", "JPY", "CHF"} {
		tables["Curves"] = append(tables["Curves"], []string{"zero", currency, "1y", "6"})
	}
	src := booktest.Unhashed(tables)
	var took [2]time.Duration
	for b.Loop() {
		for i, opts := range []engine.Options{{}, booktest.Only("tier1_capital=42000000000")} {
			start := time.Now()
			result, err := engine.Compute(b.Context(), src, opts)
			if took[i] += time.Since(start); err != nil || booktest.HasReport(result, "irrbb_tie_out") != (i == 1) {
				b.Fatal(err, result.Findings)
			}
		}
	}
	b.ReportMetric(float64(took[1])/float64(took[0]), "×plain")
}
