package engine

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/rbialm/rbialm/internal/alco/scenario"
	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/form"
	"github.com/rbialm/rbialm/internal/money"
)

const scenariosSheet = "Rate scenarios"

// rateScenarios is the parallel shocks, in order of size, and then the book's own scenarios.
type rateScenarios struct {
	*run
	all       []scenario.Scenario
	parallels int
	examples  bool
}

type scenarioListener struct {
	*scenario.Valuer
	income *income
}

func (l scenarioListener) Add(p *book.Position) {
	l.Valuer.Add(p)
	l.income.Add(p)
}

func openScenarios(ctx context.Context, r *run, found *finding.List) (*analysis, error) {
	table, err := scenario.Read(ctx, r.book, r.regime.Rules, found)
	if table == nil {
		return nil, err
	}
	s := &rateScenarios{run: r, examples: table.Examples}
	for _, shock := range r.shocks() {
		parallel := scenario.Parallel(shock, len(r.plan.Ladder(book.RateRisk)))
		if !slices.ContainsFunc(table.Scenarios, func(own scenario.Scenario) bool { return own.ID == parallel.ID }) {
			s.all = append(s.all, parallel)
		}
	}
	s.parallels, s.all = len(s.all), append(s.all, table.Scenarios...)
	needs := wholeStatement(book.RateRisk)
	needs.Duration = true
	return &analysis{
		name: "The Scenarios table", needs: needs, finish: s.finish,
		listen: func() listener {
			return scenarioListener{scenario.NewValuer(s.all, &r.book.Book, r.plan), r.newIncome()}
		},
	}, nil
}

func (s *rateScenarios) finish(heard []listener, found *finding.List) outcome {
	if wants := s.wantsOf(book.RateRisk, true); wants.HasErrors() {
		return leaveOut(found, scenariosSheet, wants)
	}
	in := s.newIncome()
	var valuers []*scenario.Valuer
	for _, l := range listenersOf[scenarioListener](heard) {
		valuers = append(valuers, l.Valuer)
		in.merge(l.income)
	}
	effects := s.incomeReport(in)
	if !slices.ContainsFunc(s.forms, func(f *form.Form) bool { return f.Durations }) {
		found.Warnf(finding.Place{}, "analysis.incomplete",
			"The rate scenarios show no change in equity, as the book lacks what durations need. Ask for form mve by name to see every want.")
		return outcome{reports: slices.Concat([]Report{effects}, s.shocksReport())}
	}
	equity, stated := scenario.Value(valuers, s.plan, s.tally, found)
	s.addEquity(&effects, equity, stated)
	effects.Notes = slices.Insert(effects.Notes, 0, strings.TrimSpace(worstOf(&effects, "nii", "income")+" "+worstOf(&effects, "mve_full", "equity")))
	return outcome{reports: slices.Concat([]Report{effects}, s.convexityReport(equity), s.shocksReport())}
}

// worstOf names the scenario with the largest fall in a column.
func worstOf(report *Report, column, what string) string {
	change := func(row Row) decimal.Decimal { return decimal.RequireFromString(row.Cells[column]) }
	worst := slices.MinFunc(report.Rows, func(a, b Row) int { return change(a).Cmp(change(b)) })
	if !change(worst).IsNegative() {
		return "No scenario lowers " + what + "."
	}
	return fmt.Sprintf("Worst for %s: %s, a fall of ₹%s crore.", what, finding.Quote(worst.Label), money.Grouped(worst.Cells[column][1:]))
}

// yearLeft gives, for each bucket up to a year, the part of the year for which its gap bears the new rate.
func (s *rateScenarios) yearLeft() (parts []decimal.Decimal, words string) {
	ladder := s.plan.Ladder(book.RateRisk)
	whole := s.book.Settings.Words[book.KeyEarningsMethod] == "cumulative"
	for _, bucket := range ladder[:ladder.Index(oneYear.String())+1] {
		if whole {
			parts, words = append(parts, decimal.NewFromInt(1)), "for the whole year"
		} else {
			parts, words = append(parts, decimal.NewFromFloat(1-bucket.Midpoint.Years())), "from its bucket's mid-point to the year's end"
		}
	}
	return parts, words
}

func (s *rateScenarios) incomeReport(in *income) Report {
	yearLeft, period := s.yearLeft()
	earning, net := s.inRupees(in.earning), s.netInterestIncome(in)
	base := fmt.Sprintf("A year's NII at today's rates is ₹%s crore, on earning assets of ₹%s crore: a margin (NIM) of %s%%.",
		money.Grouped(s.inUnit(net, money.Crore)), money.Grouped(s.inUnit(earning, money.Crore)), percentOf(net, earning).StringFixed(form.RatioPlaces))
	if at := in.unrated; at.Row != 0 {
		net, base = decimal.Zero, fmt.Sprintf("NII itself is not known, as %s!%s has no rate.", at.Sheet, at.Cell())
	}
	report := Report{
		ID: "rate_scenarios", Group: scenariosSheet, Title: "Change in net interest income (NII) and in the market value of equity (MVE)", Caption: "Scenario",
		Columns: []Column{{ID: "nii", Label: "ΔNII in a year, ₹ crore"}, {ID: "nii_percent", Label: "ΔNII, % of NII"}, {ID: "nim", Label: "ΔNIM, basis points"}},
		Notes:   []string{base + " ΔNII is each gap × its shock, " + period + ", on a balance sheet that stays the same."},
	}
	for i, change := range scenario.Income(s.all, s.plan, s.tally, yearLeft) {
		report.addTexts(s.all[i].ID, s.all[i].Name, s.inUnit(change, money.Crore), shareOf(change, net), shareOf(change.Mul(hundred), earning))
	}
	return report
}

func (s *rateScenarios) addEquity(report *Report, equity []scenario.Equity, stated int) {
	report.Columns = append(report.Columns,
		Column{ID: "mve_duration", Label: "ΔMVE by duration, ₹ crore"}, Column{ID: "mve_duration_percent", Label: "By duration, % of net worth"},
		Column{ID: "mve_full", Label: "ΔMVE by full revaluation, ₹ crore"}, Column{ID: "mve_full_percent", Label: "Revalued, % of net worth"})
	worth := s.book.Settings.Amounts[book.KeyNetWorth].Decimal()
	for i, e := range equity {
		cells := report.Rows[i].Cells
		cells["mve_duration"], cells["mve_duration_percent"] = s.inUnit(e.ByDuration, money.Crore), shareOf(e.ByDuration, worth)
		cells["mve_full"], cells["mve_full_percent"] = s.inUnit(e.Revalued, money.Crore), shareOf(e.Revalued, worth)
	}
	report.Notes = append(report.Notes, "Full revaluation discounts every payment again at its shocked yield. Duration is its straight-line estimate, "+
		"and differs a little from the duration gap statement, which rounds the gap first. Both weigh positions by book amount.")
	if stated > 0 {
		report.Notes = append(report.Notes, fmt.Sprintf("Positions whose duration is given in the book (%s) are each revalued as one payment with that duration.",
			money.Grouped(fmt.Sprint(stated))))
	}
}

func (s *rateScenarios) convexityReport(equity []scenario.Equity) []Report {
	if s.parallels == 0 {
		return nil
	}
	report := Report{
		ID: "rate_convexity", Group: scenariosSheet, Title: "Change in equity when all rates move together", Caption: "₹ crore",
		Chart: []string{"duration", "full"},
	}
	var duration, full, convexity []string
	add := func(id, label string, e scenario.Equity) {
		report.Columns = append(report.Columns, Column{ID: id, Label: label})
		duration, full = append(duration, s.inUnit(e.ByDuration, money.Crore)), append(full, s.inUnit(e.Revalued, money.Crore))
		convexity = append(convexity, s.inUnit(e.Revalued.Sub(e.ByDuration), money.Crore))
	}
	for i, e := range equity[:s.parallels] {
		size := s.all[i].Shocks[0].Size
		if i > 0 && size > 0 && s.all[i-1].Shocks[0].Size < 0 { // so that the chart's steps are even
			add("none", "Today", scenario.Equity{})
		}
		add(s.all[i].ID, fmt.Sprintf("%+d bp", size/scenario.BasisPoint), e)
	}
	report.addTexts("duration", "By duration", duration...)
	report.addTexts("full", "By full revaluation", full...)
	report.addTexts("convexity", "What duration misses (convexity)", convexity...)
	return []Report{report}
}

// shocksReport spells out the scenarios that are not parallel, as they were understood.
func (s *rateScenarios) shocksReport() []Report {
	report := Report{ID: "rate_shocks", Group: scenariosSheet, Title: "What each scenario assumes", Caption: "Basis points, unless the row says per cent",
		Notes: []string{"Shocks come at once and stay, and rates have no floor. A head's shock is on top of the scenario's other rows, " +
			"and moves both the rate at which that head reprices and the yield at which it is valued."}}
	whose := "These are the rows of the Scenarios table."
	if s.examples {
		whose = "The Scenarios table has no rows, so these are examples."
	}
	report.Notes = append(report.Notes, whose+" RBI suggests kinds of scenario (2010 circular, Annex, paragraph 5.5), but gives no sizes for twists or basis shocks.")
	for _, bucket := range s.plan.Ladder(book.RateRisk) {
		report.Columns = append(report.Columns, Column{ID: bucket.ID, Label: bucket.Label})
	}
	for _, own := range s.all[s.parallels:] {
		for _, line := range own.Lines(len(report.Columns)) {
			report.addTexts(own.ID+"/"+line.ID, own.Name+line.Label, line.Figures...)
		}
	}
	return report.ifAny()
}
