package earnings

import (
	"context"
	"fmt"

	"github.com/shopspring/decimal"

	"github.com/rbialm/rbialm/internal/alco"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/printed"
	"github.com/rbialm/rbialm/internal/slotted"
)

// Open gives the analysis of earnings at risk, which has no table of its own.
func Open(_ context.Context, in alco.Input, _ *finding.List) (*alco.Analysis, error) {
	return &alco.Analysis{Name: "Earnings at risk", Finish: func(alco.Done, *finding.List) alco.Outcome {
		return alco.Outcome{Reports: atRisk(in.Book)}
	}}, nil
}

// atRisk is earnings at risk (Commercial Banks ALM Directions, paragraph 255).
func atRisk(b *slotted.Book) []printed.Report {
	gap, ok := FirstYearGap(b)
	if !ok {
		return nil
	}
	report := printed.Report{
		ID: "earnings_at_risk", Group: "Summary", Title: "Earnings at risk: change in net interest income over one year", Caption: "₹ crore",
	}
	var weighted, cumulative []decimal.Decimal
	for _, shock := range Shocks(b) {
		report.Columns = append(report.Columns, printed.Column{ID: fmt.Sprint(shock), Label: fmt.Sprintf("%+d bp", shock)})
		weighted = append(weighted, gap.weighted.Mul(BasisPoints(shock)))
		cumulative = append(cumulative, gap.Cumulative.Mul(BasisPoints(shock)))
	}
	report.Add("midpoint", "Each gap × shock, from its bucket's mid-point", b.Settings.Decimals, weighted...)
	report.Add("cumulative", "One-year cumulative gap × shock", b.Settings.Decimals, cumulative...)
	return []printed.Report{report}
}
