package study

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/calendar"
	"github.com/rbialm/rbialm/internal/finding"
)

// exit is a way of leaving before, or without, a contractual date.
type exit struct {
	measure     measure
	kind, title string
	natures     []book.Nature // of the heads that it can happen to
	note        string
}

const earlyNote = "Each instalment leaves by the earlier of its contractual bucket and its share's."

var exits = []exit{
	{withdrawn, "withdrawal", "premature withdrawal", []book.Nature{book.Liability}, earlyNote},
	{prepaid, "prepayment", "prepayment", []book.Nature{book.Asset, book.Liability}, earlyNote},
	{devolved, "devolvement", "devolvement", []book.Nature{book.Outflow},
		"The rows take the place of the positions' dates. What is not expected to devolve within a year is left out of the statement."},
	{exercised, "exercise", "exercise of options", []book.Nature{book.Liability, book.Asset},
		"A position that has an option_date still ends on it, as RBI asks where there is no study. Clear that date for these rows to take its place."},
}

const (
	exitMethod = "The rate is all that left in this way, over the sum of the opening balances less what matured. " +
		"It is taken as constant, so the share that is left after n months is (1 - monthly rate) to the power n."
	rolloverMethod = "The rate is all that was renewed, over all that matured."
	rolloverNote   = "The renewed share is put over one year in the liquidity statement. The rate statement ignores it, since a renewed deposit reprices."
)

// exit finds the way in which the head's balance leaves, or nil. A column of zeros counts only if no other has amounts.
func (h *history) exit(found *finding.List) (chosen *exit) {
	for i := range exits {
		e := &exits[i]
		switch fits := slices.Contains(e.natures, h.head.Nature()) && !hasCore(h.head); {
		case !h.moves(e.measure):
			if chosen == nil && fits && h.has(e.measure) {
				chosen = e
			}
		case !fits:
			found.Errorf(h.at(), "study.column", "The history of %s has amounts under %s, which does not apply to it. Move them to the right column or head.", h.head, e.measure)
		case chosen != nil && h.moves(chosen.measure):
			found.Errorf(h.at(), "study.column", "The history of %s has amounts under both %s and %s. Add them up under one.", h.head, chosen.measure, e.measure)
		default:
			chosen = e
		}
	}
	if h.moves(renewed) && (h.head.Nature() != book.Liability || hasCore(h.head)) {
		found.Errorf(h.at(), "study.column", "The history of %s has renewals, which are studied only for liabilities that mature. Clear them.", h.head)
	}
	return chosen
}

// ratios is a flow as a share of its base, period by period.
type ratios struct {
	dates        []calendar.Date
	rates, bases []float64
}

// ratiosOf divides a flow by its base in each period of the usual length. A period with no base is passed over.
func (r *run) ratiosOf(h *history, months []row, step int, m measure, base func(opening, period row) float64) (all ratios, ok bool) {
	ok = true
	for i, period := range months[1:] {
		switch of := base(months[i], period); {
		case monthOf(period.date)-monthOf(months[i].date) != step:
		case !period.given[m]:
			ok = false
			r.found.Errorf(period.at, "value.missing", "%s has no amount under %s for this month. Type 0 if there was none.", h.head, m)
		case period.value[m] > max(of, 0):
			ok = false
			r.found.Errorf(period.at, "amount.exceeded", "The amount under %s is more than %s had to give in this month. Check it, and that all amounts are in one unit.", m, h.head)
		case of > 0:
			all.dates, all.rates, all.bases = append(all.dates, period.date), append(all.rates, period.value[m]/of), append(all.bases, of)
		}
	}
	if ok && len(all.rates) < leastPoints {
		ok = false
		r.found.Errorf(h.at(), "study.too_short", "%s has %d periods in which anything could be %s. A study needs at least %d.", h.head, len(all.rates), m, leastPoints)
	}
	return all, ok
}

// pooled gives the ratio estimate from the periods in a range, its standard error, and how many periods of equal size they are worth.
func (s ratios) pooled(from, to int) (rate, standardError, worth float64) {
	rates, bases := s.rates[from:to], s.bases[from:to]
	total := floats.Sum(bases)
	worth = total * total / floats.Dot(bases, bases)
	return stat.Mean(rates, bases), stat.StdDev(rates, nil) / math.Sqrt(worth), worth
}

// margin is half the width of Student's two-sided interval, in standard errors, from so many periods.
func margin(periods int, confidence float64) float64 {
	return distuv.StudentsT{Sigma: 1, Nu: float64(periods - 1)}.Quantile((1 + confidence) / 2)
}

// describe estimates the rate for a period, and tests whether that of the last periods lies in the prediction interval of the others.
// shown turns a period's rate into the one that is reported.
func (r *run) describe(s ratios, step int, label string, shown func(float64) float64) (rate float64, study Study) {
	const dust = 1e-9
	n := len(s.rates)
	known := n - heldOut(n, 12/step)
	rate, standardError, _ := s.pooled(0, n)
	forecast, knownError, knownWorth := s.pooled(0, known)
	actual, _, heldWorth := s.pooled(known, n)
	text := func(rate float64) string { return percent(shown(min(max(rate, 0), 1)), 2) }
	within, leeway := margin(n, r.confidence)*standardError, margin(known, r.confidence)*knownError*math.Sqrt(1+knownWorth/heldWorth)
	study.Estimates = []Estimate{{"rate", label, text(rate)}, {"low", "Lower bound", text(rate - within)}, {"high", "Upper bound", text(rate + within)}}
	study.BackTest = BackTest{From: s.dates[known].String(), Passed: math.Abs(actual-forecast) <= leeway+dust, Summary: fmt.Sprintf(
		"The held-out months had %s%%. The earlier ones forecast %s%%, within a range of %s%% to %s%%.", text(actual), text(forecast), text(forecast-leeway), text(forecast+leeway))}
	study.Chart = Chart{Unit: "per cent", Labels: [3]string{label, "Estimate", "Forecast for the held-out months"}}
	for i, date := range s.dates {
		point := ChartPoint{Date: date.String(), Actual: text(s.rates[i]), Estimate: text(rate)}
		if i >= known {
			point.HeldOut = text(forecast)
		}
		study.Chart.Points = append(study.Chart.Points, point)
	}
	return rate, study
}

// wholeMonths leaves out a last month whose daily rows stop early, since its flows would be short.
func (h *history) wholeMonths() []row {
	const lastWeek = 24
	months := h.byMonth()
	if _, day := h.last().Split(); day < lastWeek && len(h.rows) >= 2*len(months) && len(months) > 2 {
		return months[:len(months)-1]
	}
	return months
}

func (r *run) studyFlows(h *history, e *exit, rolls bool) {
	months := h.wholeMonths()
	step := usualStep(h.head, months, &r.found)
	var perPeriod, renewals float64
	goneBy := func(rate, years float64) float64 { return 1 - math.Pow(1-rate, 12*years/float64(step)) }
	if e != nil {
		all, ok := r.ratiosOf(h, months, step, e.measure, func(opening, period row) float64 { return opening.value[balance] - period.value[matured] })
		if !ok {
			return
		}
		var s Study
		perPeriod, s = r.describe(all, step, "Rate a year", func(rate float64) float64 { return goneBy(rate, 1) })
		s.Kind, s.Title, s.Method, s.Notes = e.kind, e.title, exitMethod, []string{e.note}
		s.Estimates = append(s.Estimates, Estimate{"monthly", "Rate a month", percent(goneBy(perPeriod, 1.0/12), 4)})
		r.add(h, s)
	}
	if rolls {
		all, ok := r.ratiosOf(h, months, step, renewed, func(_, period row) float64 { return period.value[matured] })
		if !ok {
			return
		}
		var s Study
		renewals, s = r.describe(all, step, "Share renewed", func(rate float64) float64 { return rate })
		s.Kind, s.Title, s.Method, s.Notes = "rollover", "roll-over", rolloverMethod, []string{rolloverNote}
		r.add(h, s)
	}
	r.writeFlows(h.head, func(t calendar.Tenor) float64 { return goneBy(perPeriod, t.Years()) }, renewals)
}

func (r *run) writeFlows(head book.Head, gone func(calendar.Tenor) float64, renewals float64) {
	for _, statement := range r.statementsOf(head) {
		ladder := r.regime.Rules.Ladders[statement]
		switch {
		case !head.OnBalanceSheet():
			r.write(head, statement, append(upTo(ladder, oneYear, gone), share{book.NeverDrawn, 1}))
		case renewals > 0 && statement == book.Liquidity: // of what stays through the year
			early := gone(oneYear)
			r.write(head, statement, append(upTo(ladder, oneYear, gone), share{book.Renewed, early + (1-early)*renewals}, share{book.AsContracted, 1}))
		case gone(oneYear) > 0 || statement == book.Liquidity:
			r.write(head, statement, append(upTo(ladder, ladder[len(ladder)-1].From, gone), share{book.AsContracted, 1}))
		}
	}
}
