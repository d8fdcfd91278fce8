package stress

import (
	"context"
	"slices"

	"github.com/rbialm/rbialm/internal/alco"
	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/calendar"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/pass"
	"github.com/rbialm/rbialm/internal/printed"
	"github.com/rbialm/rbialm/internal/slot"
	"github.com/rbialm/rbialm/internal/slotted"
)

const stressSheet = "Liquidity stress"

type liquidityStress struct {
	*slotted.Book
	tests  *Plan
	ladder calendar.Ladder
	year   int // the last bucket that is followed
}

// Open reads the Stress and Contingency tables, and gives the analysis of them.
func Open(ctx context.Context, in alco.Input, found *finding.List) (*alco.Analysis, error) {
	r := in.Book
	tests, err := read(ctx, in.Tables, r.Plan, r.Regime.Rules, found)
	if tests == nil {
		return nil, err
	}
	ladder := r.Plan.Ladder(book.Liquidity)
	s := &liquidityStress{Book: r, tests: tests, ladder: ladder, year: lastFollowed(ladder)}
	var needs slot.Needs
	needs.Rupee[book.Liquidity] = true
	return &alco.Analysis{
		Name: "The liquidity stress test", Needs: needs, Finish: s.finish,
		Listen: func() pass.Listener { return NewHoldings(r.Book, r.Plan) },
	}, nil
}

func (s *liquidityStress) finish(done alco.Done, found *finding.List) alco.Outcome {
	if missing := alco.Missing(s.Book, book.Liquidity, false); missing.HasErrors() {
		return alco.LeaveOut(found, stressSheet, missing)
	}
	flows := s.tests.Gather(s.Tally, alco.Heard[*Holdings](done), s.Regime.Rules, found)
	if !s.Needs.Foreign[book.Liquidity] {
		flows = flows[:1] // the others have only the far legs of rupee contracts
	}
	ladders := s.tests.Run(flows[0])
	reports := []printed.Report{s.survivalReport(ladders), s.cashReport(ladders)}
	for _, l := range ladders[1:] {
		reports = append(reports, s.ladderReport(l))
	}
	return alco.Outcome{Reports: slices.Concat(reports, s.foreignReport(flows[1:]), s.fundingReport(), s.assumptionsReport(flows))}
}
