package engine

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/rbialm/rbialm/internal/alco/stress"
	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/calendar"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/form"
	"github.com/rbialm/rbialm/internal/money"
	"github.com/rbialm/rbialm/internal/slot"
)

const stressSheet = "Liquidity stress"

type liquidityStress struct {
	*run
	tests  *stress.Plan
	ladder calendar.Ladder
	year   int // the bucket that ends the first year
}

func openLiquidityStress(ctx context.Context, r *run, found *finding.List) (*analysis, error) {
	tests, err := stress.Read(ctx, r.book, r.plan, r.regime.Rules, found)
	if tests == nil {
		return nil, err
	}
	ladder := r.plan.Ladder(book.Liquidity)
	s := &liquidityStress{run: r, tests: tests, ladder: ladder, year: ladder.Index(stress.Year)}
	var needs slot.Needs
	needs.Rupee[book.Liquidity] = true
	return &analysis{
		name: "The liquidity stress test", needs: needs, finish: s.finish,
		listen: func() listener { return stress.NewHoldings(&r.book.Book, r.plan) },
	}, nil
}

func (s *liquidityStress) finish(heard []listener, found *finding.List) outcome {
	if wants := s.wantsOf(book.Liquidity, false); wants.HasErrors() {
		return leaveOut(found, stressSheet, wants)
	}
	flows := s.tests.Gather(s.tally, listenersOf[*stress.Holdings](heard), s.regime.Rules, found)
	if !s.needs.Foreign[book.Liquidity] {
		flows = flows[:1] // the others have only the far legs of rupee contracts
	}
	ladders := s.tests.Run(flows[0])
	reports := []Report{s.survivalReport(ladders), s.cashReport(ladders)}
	for _, l := range ladders[1:] {
		reports = append(reports, s.ladderReport(l))
	}
	return outcome{reports: slices.Concat(reports, s.foreignReport(flows[1:]), s.fundingReport(), s.assumptionsReport(flows))}
}

// whose says where the percentages come from.
func (s *liquidityStress) whose() string {
	if s.tests.Examples {
		return "The percentages are examples, not RBI's, which prescribes none. Put those that your ALCO approves in the Stress table."
	}
	return "The percentages are the book's own. RBI prescribes none."
}

func survivalColumns(unit string) []Column {
	return []Column{
		{ID: "days", Label: "Survival horizon, days"},
		{ID: "unsold_days", Label: "If nothing is sold, days"},
		{ID: "funded_days", Label: "With contingency funding, days"},
		{ID: "horizon", Label: "Gap is measured over, days"},
		{ID: "gap", Label: "Largest gap, " + unit},
		{ID: "funding", Label: "Contingency funding, " + unit},
		{ID: "cover", Label: "Cover of the gap, %"},
		{ID: "uncovered", Label: "Not covered, " + unit},
	}
}

// daysTo counts the days to the end of a bucket. There are none to the end of bucket -1.
func (s *liquidityStress) daysTo(bucket int) string {
	if bucket < 0 {
		return "0"
	}
	return strconv.Itoa(int(s.plan.Edges(book.Liquidity)[bucket] - s.book.Settings.AsOf))
}

func (s *liquidityStress) survival(l *stress.Ladder, unit money.Unit) []string {
	cover, percent := l.Cover(), ""
	if cover.Percent.Valid { // rounded down, so that 100 means that it is covered
		percent = cover.Percent.Decimal.RoundFloor(form.RatioPlaces).StringFixed(form.RatioPlaces)
	}
	days := func(cash stress.Amounts) string { return s.daysTo(cash[:s.year+1].LastSurvived()) }
	return []string{
		days(l.Cumulative), days(l.Unsold()), days(l.Funded()), s.daysTo(l.Horizon),
		s.inUnit(cover.Gap, unit), s.inUnit(cover.Funding, unit), percent, s.inUnit(cover.Uncovered, unit),
	}
}

func (s *liquidityStress) survivalReport(ladders []*stress.Ladder) Report {
	report := Report{
		ID: "stress_survival", Group: stressSheet, Title: "How long the rupee cash lasts", Caption: "Scenario", Columns: survivalColumns("₹ crore"),
		Notes: []string{
			s.whose(),
			"The survival horizon ends with the last bucket before the cumulative mismatch turns negative; " + s.daysTo(s.year) + " days means a year or more. " +
				"Cover is that of the worst bucket, counting only the funding to be had by then.",
			"Nothing is renewed and no new business is done, unless the scenario says so. The scenarios sell investments that the statement holds to maturity, " +
				"so one can outlast the statement as reported.",
		},
	}
	for _, l := range ladders {
		report.addTexts(l.ID, l.Name, s.survival(l, money.Crore)...)
	}
	return report
}

func (s *liquidityStress) foreignReport(flows []*stress.Flows) []Report {
	report := Report{
		ID: "stress_foreign", Group: stressSheet, Title: "How long each foreign currency lasts", Caption: "In millions of the currency", Columns: survivalColumns("million"),
		Notes: []string{"Each currency stands alone: none is taken to be swapped for another."},
	}
	for _, f := range flows {
		for _, l := range s.tests.Run(f)[1:] {
			report.addTexts(string(f.Currency)+"/"+l.ID, string(f.Currency)+": "+l.Name, s.survival(l, money.Million)...)
		}
	}
	return report.ifAny()
}

// crores prints amounts up to a bucket.
func (s *liquidityStress) crores(amounts stress.Amounts, last int) []string {
	texts := make([]string, last+1)
	for i := range texts {
		texts[i] = s.inUnit(amounts[i], money.Crore)
	}
	return texts
}

// cashReport follows every scenario for three months, or to the longest horizon.
func (s *liquidityStress) cashReport(ladders []*stress.Ladder) Report {
	report := Report{ID: "stress_cash", Group: stressSheet, Title: "Cumulative rupee mismatch, after sales and before contingency funding", Caption: "₹ crore"}
	last := s.ladder.Index("3m")
	for _, l := range ladders {
		last = max(last, l.Horizon)
	}
	for i, bucket := range s.ladder[:last+1] {
		report.Columns = append(report.Columns, Column{ID: bucket.ID, Label: "Day " + s.daysTo(i)})
	}
	for _, l := range ladders {
		report.addTexts(l.ID, l.Name, s.crores(l.Cumulative, last)...)
	}
	for _, l := range ladders[1:] {
		report.Chart = append(report.Chart, l.ID)
	}
	return report
}

func (s *liquidityStress) ladderReport(l *stress.Ladder) Report {
	report := Report{ID: "stress_ladder/" + l.ID, Group: stressSheet, Title: "Stressed rupee ladder: " + l.Name, Caption: "₹ crore"}
	for _, bucket := range s.ladder[:s.year+1] {
		report.Columns = append(report.Columns, Column{ID: bucket.ID, Label: bucket.Label})
	}
	report.Columns = append(report.Columns, Column{ID: "later", Label: "Over 1 year"})
	flow := func(id, label string, amounts stress.Amounts) *Row {
		return report.addTexts(id, label, append(s.crores(amounts, s.year), s.inUnit(amounts[s.year+1:].Total(), money.Crore))...)
	}
	for side, name := range [...]string{slot.Out: "outflows", slot.In: "inflows"} {
		flow("reported_"+name, "Reported "+name, l.Reported[side])
		for action := range stress.Actions {
			if action.Side() == slot.Side(side) && l.Changes[action] != nil {
				flow(action.String(), action.Label(), l.Changes[action])
			}
		}
		flow("total_"+name, "Stressed "+name, l.Stressed[side]).Total = true
	}
	flow("mismatch", "Mismatch", l.Mismatch)
	report.addTexts("cumulative_mismatch", "Cumulative mismatch", s.crores(l.Cumulative, s.year)...).Total = true
	if len(s.tests.Sources) > 0 {
		report.addTexts("funding", "Contingency funding to be had by then", s.crores(l.Funding, s.year)...)
		report.addTexts("funded", "Cumulative mismatch after that funding", s.crores(l.Funded(), s.year)...).Total = true
	}
	return report
}

func (s *liquidityStress) fundingReport() []Report {
	report := Report{
		ID: "stress_funding", Group: stressSheet, Title: "Contingency funding, after haircuts", Caption: "₹ crore, or millions of a foreign currency",
		Columns: []Column{{ID: "amount", Label: "Listed amount"}, {ID: "haircut", Label: "Haircut, %"}, {ID: "days", Label: "To be had by day"}},
		Notes: []string{"It is taken to stay for the year, and to be on top of the ladder: a committed line in the statement, or a security that the scenario sells, " +
			"would count twice if it were listed here too."},
	}
	for _, scenario := range s.tests.Scenarios {
		report.Columns = append(report.Columns, Column{ID: "in/" + scenario.ID, Label: scenario.Name})
	}
	for i, source := range s.tests.Sources {
		unit, label := money.Crore, source.Name
		if source.Currency != money.INR {
			unit, label = money.Million, fmt.Sprintf("%s (%s million)", label, source.Currency)
		}
		texts := []string{s.inUnit(source.Amount.Decimal(), unit), source.Haircut.String(), s.daysTo(source.Bucket)}
		for _, scenario := range s.tests.Scenarios {
			if texts = append(texts, ""); source.Serves(&scenario) {
				texts[len(texts)-1] = s.inUnit(source.Net(), unit)
			}
		}
		report.addTexts(strconv.Itoa(i+1), label, texts...)
	}
	return report.ifAny()
}

func (s *liquidityStress) assumptionsReport(flows []*stress.Flows) []Report {
	report := Report{
		ID: "stress_assumptions", Group: stressSheet, Title: "What each scenario assumes", Caption: "Per cent",
		Columns: []Column{{ID: "base", Label: "Of this amount, ₹ crore"}},
		Notes:   []string{s.whose() + " The amounts are those of the rupee statement; the same percentages apply in other currencies."},
	}
	for _, scenario := range s.tests.Scenarios {
		report.Columns = append(report.Columns, Column{ID: "in/" + scenario.ID, Label: scenario.Name})
	}
	for _, target := range s.tests.Targets() {
		if s.tests.Examples && !slices.ContainsFunc(flows, func(f *stress.Flows) bool { return f.Holds(target.Head) }) {
			continue // the examples are for every head that a book might have
		}
		texts := []string{""}
		if target.Covers(money.INR) {
			texts[0] = s.inUnit(flows[0].Base(target), money.Crore)
		}
		for _, scenario := range s.tests.Scenarios {
			texts = append(texts, scenario.PercentOf(target))
		}
		id, label := target.Describe(s.ladder)
		report.addTexts(id, label, texts...)
	}
	if approvals := s.tests.Approvals(); len(approvals) > 0 {
		report.Notes = append(report.Notes, "Approval: "+strings.Join(approvals, "; "))
	}
	return report.ifAny()
}
