package study

import (
	"fmt"
	"math"
	"slices"
	"sort"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/calendar"
)

const coreMethod = "For each bucket up to a year, the change in the logarithm of the balance is measured over every stretch of that length. " +
	"Growth is taken out, and a decline is kept. The fall is the larger of the normal and the historical value at risk, and never less than an earlier bucket's. " +
	"The fall within a year is volatile, and the rest is core."

var oneYear = calendar.MustTenor("1y")

// changes gives the change in the logarithm of the balance from each date to the one nearest to a tenor later.
// A tenor shorter than the gap between dates gets the change over the gap, which errs on the safe side.
func changes(rows []row, tenor calendar.Tenor) (all []float64) {
	for i, from := range rows[:len(rows)-1] {
		target, later := tenor.After(from.date), rows[i+1:]
		j := sort.Search(len(later), func(j int) bool { return later[j].date >= target })
		if j == len(later) {
			break
		}
		if j > 0 && target-later[j-1].date < later[j].date-target {
			j--
		}
		all = append(all, math.Log(later[j].value[balance]/from.value[balance]))
	}
	return all
}

// atRisk is the drop in the logarithm that the changes stay within at the confidence, were the balance not growing.
func atRisk(changes []float64, confidence float64) float64 {
	mean, deviation := stat.MeanStdDev(changes, nil)
	slices.Sort(changes)
	normal := distuv.UnitNormal.Quantile(confidence) * deviation
	historical := mean - stat.Quantile(1-confidence, stat.Empirical, changes, nil)
	return max(normal, historical, 0) - min(mean, 0)
}

// horizons are the lengths over which falls are measured: each edge, up to a year, of any regime's ladder.
var horizons = func() (all []calendar.Tenor) {
	for _, id := range []string{"1d", "7d", "14d", "28d", "30d", "2m", "3m", "6m", "1y"} {
		all = append(all, calendar.MustTenor(id))
	}
	return all
}()

// runOff is the share of a balance that may have gone by each horizon.
type runOff []float64

func fitRunOff(rows []row, confidence float64) (gone runOff) {
	const leastChanges = 4
	var drop, years float64 // at the longest horizon that could be measured
	for i, horizon := range horizons {
		scale := 1.0
		all := changes(rows, horizon)
		if i == 0 || (len(all) >= leastChanges && horizon.After(horizon.After(rows[0].date)) <= rows[len(rows)-1].date) {
			drop, years = max(drop, atRisk(all, confidence)), horizon.Years()
		} else { // the history is not twice as long, so the square root of time stands in
			scale = math.Sqrt(horizon.Years() / years)
		}
		gone = append(gone, 1-math.Exp(-drop*scale))
	}
	return gone
}

// by gives the share at the first horizon that is not shorter than the tenor.
func (o runOff) by(t calendar.Tenor) float64 {
	return o[slices.IndexFunc(horizons, func(h calendar.Tenor) bool { return h.Years() >= min(t.Years(), oneYear.Years()) })]
}

func (r *run) studyCore(h *history) {
	if !r.checkBalances(h) {
		return
	}
	months := h.byMonth()
	step := usualStep(h.head, months, &r.found)
	cut := months[max(len(months)-1-heldOut(len(months), 12/step), 0)].date
	known := h.rows[:slices.IndexFunc(h.rows, func(w row) bool { return w.date > cut })]
	if len(known) < leastPoints-2 {
		r.found.Errorf(h.at(), "study.too_short", "The history of %s has only %d dates before %s, too few to test on the rest. Give a balance for every month.", h.head, len(known), cut.Long())
		return
	}
	gone, forecast := fitRunOff(h.rows, r.confidence), fitRunOff(known, r.confidence)
	volatile, floor := gone.by(oneYear), known[len(known)-1].value[balance]*(1-forecast.by(oneYear))
	s := Study{Kind: "core", Title: "core and volatile shares", Method: coreMethod,
		Estimates: []Estimate{
			{"volatile", "Volatile share", percent(volatile, 2)},
			{"core", "Core share", figure(100-math.Round(1e4*volatile)/100, 2)},
			{"fall_14d", "Fall within 14 days", percent(gone.by(calendar.MustTenor("14d")), 2)},
		},
		BackTest: r.backTestCore(h.rows[len(known)-1:], forecast[0], floor),
		Chart:    Chart{Unit: "₹ crore", Labels: [3]string{"Closing balance", "Core share of it", "Core forecast for the held-out months"}},
	}
	const crore = 1e9 // paise
	for _, m := range months {
		point := ChartPoint{Date: m.date.String(), Actual: figure(m.value[balance]/crore, 2), Estimate: figure(m.value[balance]*(1-volatile)/crore, 2)}
		if m.date > cut {
			point.HeldOut = figure(floor/crore, 2)
		}
		s.Chart.Points = append(s.Chart.Points, point)
	}
	if len(h.rows) < 2*len(months) {
		s.Notes = append(s.Notes, "The balances are a month or more apart, so the whole fall between two of them is put in the first bucket. Daily balances would spread it.")
	}
	if h.head.Nature() == book.Asset {
		s.Notes = append(s.Notes, "The volatile share of an asset is an inflow. It is what may come back, not what will, so a higher confidence flatters the near buckets.")
	}
	r.add(h, s)
	for _, statement := range r.statementsOf(h.head) {
		if statement == book.Liquidity || h.head.Nature() == book.Liability { // cash credit reprices on its own dates
			ladder := r.regime.Rules.Ladders[statement]
			shares := upTo(ladder, oneYear, gone.by)
			r.write(h.head, statement, append(shares, share{ladder[len(shares)].ID, 1})) // Annex V, A.2 puts the core over one year
		}
	}
}

// checkBalances refuses a nil balance, and warns of a jump that looks like a slip or a change of unit.
func (r *run) checkBalances(h *history) bool {
	for i, w := range h.rows {
		if w.value[balance] == 0 {
			r.found.Errorf(w.at, "value.range", "The balance of %s is nil, so no share of it can be measured. Give the balance, or remove the row if the day was a holiday.", h.head)
			return false
		}
		if ratio := w.value[balance] / h.rows[max(i-1, 0)].value[balance]; ratio > 2 || ratio < 0.5 {
			r.found.Warnf(w.at, "study.jump", "The balance of %s is %s times the one before, which weighs heavily on the study. Check it and its unit.", h.head, figure(ratio, 2))
		}
	}
	return true
}

// backTestCore counts the falls from one date to the next that pass the forecast one, as a value at risk is tested,
// and checks that the balance kept above the forecast core. rows starts with the last date that was known.
func (r *run) backTestCore(rows []row, fall, floor float64) BackTest {
	const significance, dust = 0.05, 1e-9
	steps, exceptions, lowest := len(rows)-1, 0, math.Inf(1)
	for i, w := range rows[1:] {
		if lowest = min(lowest, w.value[balance]); 1-w.value[balance]/rows[i].value[balance] > fall+dust {
			exceptions++
		}
	}
	chance, allowed := distuv.Binomial{N: float64(steps), P: 1 - r.confidence}, 0
	for allowed < steps && chance.Survival(float64(allowed)) >= significance {
		allowed++
	}
	start := rows[0].value[balance]
	return BackTest{From: rows[1].date.String(), Passed: exceptions <= allowed && lowest >= floor*(1-dust), Summary: fmt.Sprintf(
		"The lowest held-out balance was %s%% of the opening one, against a forecast core of %s%%. %d of %d steps fell by more than the forecast %s%%; chance allows %d.",
		percent(lowest/start, 2), percent(floor/start, 2), exceptions, steps, percent(fall, 2), allowed)}
}
