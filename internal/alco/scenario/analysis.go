package scenario

import (
	"context"
	"slices"
	"strings"

	"github.com/rbialm/rbialm/internal/alco"
	"github.com/rbialm/rbialm/internal/alco/earnings"
	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/form"
	"github.com/rbialm/rbialm/internal/pass"
	"github.com/rbialm/rbialm/internal/printed"
	"github.com/rbialm/rbialm/internal/slotted"
)

const scenariosSheet = "Rate scenarios"

// rateScenarios is the parallel shocks, in order of size, and then the book's own scenarios.
type rateScenarios struct {
	*slotted.Book
	all       []Scenario
	parallels int
	examples  bool
}

type scenarioListener struct {
	*Valuer
	income *earnings.Income
}

func (l scenarioListener) Add(p *book.Position) {
	l.Valuer.Add(p)
	l.income.Add(p)
}

// Open reads the Scenarios table, and gives the analysis of it.
func Open(ctx context.Context, in alco.Input, found *finding.List) (*alco.Analysis, error) {
	r := in.Book
	table, err := read(ctx, in.Tables, r.Regime.Rules, found)
	if table == nil {
		return nil, err
	}
	s := &rateScenarios{Book: r, examples: table.Examples}
	for _, shock := range earnings.Shocks(r) {
		parallel := Parallel(shock, len(r.Plan.Ladder(book.RateRisk)))
		if !slices.ContainsFunc(table.Scenarios, func(own Scenario) bool { return own.ID == parallel.ID }) {
			s.all = append(s.all, parallel)
		}
	}
	s.parallels, s.all = len(s.all), append(s.all, table.Scenarios...)
	needs := alco.WholeStatement(book.RateRisk)
	needs.Duration = true
	return &alco.Analysis{
		Name: "The Scenarios table", Needs: needs, Finish: s.finish,
		Listen: func() pass.Listener {
			return scenarioListener{NewValuer(s.all, r.Book, r.Plan), earnings.NewIncome(r)}
		},
	}, nil
}

func (s *rateScenarios) finish(done alco.Done, found *finding.List) alco.Outcome {
	missing := alco.Missing(s.Book, book.RateRisk, true)
	if _, ok := earnings.FirstYear(s.Book); !ok {
		missing.Errorf(finding.Place{}, "ladder.no_year", "no rate bucket of this regime ends at one year, so a year's income cannot be measured. Remove the %s table.", TableName)
	}
	if missing.HasErrors() {
		return alco.LeaveOut(found, scenariosSheet, missing)
	}
	in := earnings.NewIncome(s.Book)
	var valuers []*Valuer
	for _, l := range alco.Heard[scenarioListener](done) {
		valuers = append(valuers, l.Valuer)
		in.Merge(l.income)
	}
	effects := s.incomeReport(in)
	if !slices.ContainsFunc(s.Forms, func(f *form.Form) bool { return f.Durations }) {
		if f := s.Regime.FormFor(form.DurationSummary); f != nil {
			found.Warnf(finding.Place{}, "analysis.incomplete",
				"The rate scenarios show no change in equity, as the book lacks what durations need. Ask for form %s by name to see all that is missing.", f.ID)
		} else {
			found.Notef(finding.Place{}, "analysis.incomplete", "The rate scenarios show no change in equity, as this regime has no statement of the duration gap.")
		}
		return alco.Outcome{Reports: slices.Concat([]printed.Report{effects}, s.shocksReport())}
	}
	equity, stated := Value(valuers, s.Plan, s.Tally, found)
	s.addEquity(&effects, equity, stated)
	effects.Notes = slices.Insert(effects.Notes, 0, strings.TrimSpace(worstOf(&effects, "nii", "income")+" "+worstOf(&effects, "mve_full", "equity")))
	return alco.Outcome{Reports: slices.Concat([]printed.Report{effects}, s.convexityReport(equity), s.shocksReport())}
}
