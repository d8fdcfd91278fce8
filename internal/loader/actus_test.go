package loader

import (
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/rbialm/rbialm/internal/calendar"
	"github.com/rbialm/rbialm/internal/testenv"
)

// actusCase is a contract of the ACTUS Financial Research Foundation's test beds, with every event of its life.
type actusCase struct {
	Terms   map[string]any
	To      string // the last day for which events are listed, if they stop early
	Results []struct {
		EventDate, EventType string
		Payoff               any
	}
}

func (c actusCase) term(name string) string {
	if c.Terms[name] == nil {
		return ""
	}
	return strings.TrimSpace(fmt.Sprint(c.Terms[name]))
}

func (c actusCase) date(name string) string { day, _, _ := strings.Cut(c.term(name), "T"); return day }

func number(value any) float64 {
	f, _ := strconv.ParseFloat(strings.TrimSpace(fmt.Sprint(value)), 64)
	return f
}

// actusScale makes the contracts large enough that rounding each payment to the paisa does not show.
const actusScale = 1000

// row puts the contract's terms, and nothing of its results, under our own columns.
func (c actusCase) row() map[string]string {
	end, cycle := cmp.Or(c.date("maturityDate"), c.date("amortizationDate")), cmp.Or(c.term("cycleOfPrincipalRedemption"), c.term("cycleOfInterestPayment"))
	months := map[string]int{"P1M": 1, "P2M": 2, "P3M": 3, "P6M": 6, "P1Y": 12}[cycle[:3]]
	row := map[string]string{
		"head": "term_loans", "amount": fmt.Sprintf("%.2f", actusScale*number(c.term("notionalPrincipal"))),
		"rate": fmt.Sprintf("%.4f", 100*number(c.term("nominalInterestRate"))), "start_date": c.date("initialExchangeDate"), "maturity_date": end,
		"frequency":           strconv.Itoa(12 / max(months, 1)),
		"day_count":           map[string]string{"A365": "actual/365", "A360": "actual/360", "AA": "actual/actual", "30E360": "30E/360"}[c.term("dayCountConvention")],
		"business_day":        map[string]string{"SCF": "following", "CSF": "following", "SCMF": "modified_following", "CSMF": "modified_following"}[c.term("businessDayConvention")],
		"moratorium_end_date": c.date("capitalizationEndDate"),
	}
	if until := row["moratorium_end_date"]; until != "" {
		// Interest compounds on ACTUS's interest dates, so it is simple if the first of them comes afterwards.
		row["moratorium_interest"] = map[bool]string{true: "capitalised", false: "simple"}[c.date("cycleAnchorDateOfInterestPayment") < until]
	}
	if c.term("contractType") == "PAM" {
		row["next_instalment_date"] = c.date("cycleAnchorDateOfInterestPayment")
		return row
	}
	row["repayment"], row["first_instalment_date"] = "annuity", c.date("cycleAnchorDateOfPrincipalRedemption")
	if payment := c.term("nextPrincipalRedemptionPayment"); payment != "" {
		row["instalment"] = fmt.Sprintf("%.2f", actusScale*number(payment))
	}
	if c.date("maturityDate") != "" {
		row["amortisation_date"] = c.date("amortizationDate")
	}
	if first, _ := time.Parse(time.DateOnly, row["first_instalment_date"]); strings.HasSuffix(cycle, "L0") && end != "" {
		// A long last period: there are as many instalments as there are regular dates up to the end.
		count := 0
		for first.AddDate(0, count*months, 0).Format(time.DateOnly) <= end {
			count++
		}
		row["instalments"] = strconv.Itoa(count)
	}
	return row
}

func TestACTUSContractsRepayOnEveryDateAsACTUSDoes(t *testing.T) {
	tried, leftOut := 0, 0
	for _, file := range testenv.SharedFiles(t, "reference/actus/*.json") {
		var cases map[string]actusCase
		content, err := os.ReadFile(file)
		if err = cmp.Or(err, json.Unmarshal(content, &cases)); err != nil {
			t.Fatal(err)
		}
		for name, c := range cases {
			if c.term("terminationDate") != "" || (c.term("contractType") == "ANN" && c.term("cycleOfRateReset") != "") {
				leftOut++
				continue
			}
			tried++
			t.Run(name, c.check)
		}
	}
	if tried != 49 || leftOut != 7 {
		t.Errorf("tried %d and left out %d, want 49 and 7", tried, leftOut)
	}
}

func (c actusCase) check(t *testing.T) {
	row := c.row()
	var values []string
	columns := slices.Sorted(maps.Keys(row))
	for _, column := range columns {
		values = append(values, row[column])
	}
	r := readSheets(t, 1, "as_of="+c.date("statusDate"), positions(strings.Join(columns, "|"), strings.Join(values, "|")))
	if len(r.positions) != 1 {
		t.Fatal(r.findings)
	}
	flows, err := r.positions[0].Expand(calendar.MustParse(c.date("statusDate")), nil)
	if err != nil {
		t.Fatal(err)
	}
	principal, cash, repaid := map[string]float64{}, map[string]float64{}, 0.0
	for _, event := range c.Results {
		day, amount := event.EventDate[:10], math.Abs(number(event.Payoff))
		if event.EventType == "PR" || event.EventType == "MD" {
			principal[day], repaid = principal[day]+amount, repaid+amount
		}
		cash[day] += amount
	}
	// ACTUS counts capitalised interest as principal, and we show it as interest. So the shares and the whole payments must agree.
	capitalises, grown, tolerance := row["moratorium_end_date"] != "", 1.0, 0.002
	if capitalises {
		grown = repaid / number(c.term("notionalPrincipal"))
	}
	if strings.HasSuffix(c.term("amortizationDate"), "T23:59:59") {
		tolerance = 0.11 // ACTUS charges that last day too: 467 × 8% ÷ 365
	}
	for _, flow := range flows {
		day := flow.Date.String()
		if day <= c.date("purchaseDate") || (c.To != "" && day > c.To) {
			continue // ACTUS lists nothing then
		}
		got, paid := float64(flow.Principal)/100/actusScale*grown, float64(flow.Principal+flow.Interest)/100/actusScale
		if math.Abs(got-principal[day]) > tolerance || (capitalises && flow.Principal != 0 && math.Abs(paid-cash[day]) > tolerance) {
			t.Errorf("%s: principal %.4f in a payment of %.4f; ACTUS has %.4f in %.4f", day, got, paid, principal[day], cash[day])
		}
		delete(principal, day)
	}
	for day, amount := range principal {
		if amount != 0 {
			t.Errorf("%s: no payment; ACTUS has %.4f", day, amount)
		}
	}
}
