package fill

import (
	"slices"
	"testing"

	"github.com/rbialm/rbialm/internal/money"
	"github.com/rbialm/rbialm/internal/templating"
	"github.com/rbialm/rbialm/templates/internal/locate/typed"
)

// gap is a coarse Traditional Gap. Its deposits are in row 9.
const gap = `Traditional Gap Analysis as on
	|Name of the Bank:
	Currency:
	Rs. crore
	Liabilities|1-28 days|29 days to 5 years|Over 5 years|Non-sensitive
	Capital
	Reserves
	Borrowings
	Deposits
	Repos
	Total liabilities
	Cash
	Investments
	Advances
	Total assets`

// withDollars has a significant currency, of ₹0.8 crore, and a small one, of ₹0.01 crore.
func withDollars() *templating.Book {
	return small("7,term_deposits,100000,2026-04-05,USD,3,3,", "8,term_deposits,1000,2026-04-05,EUR,2,2,")
}

func TestEachSheetGetsTheCurrencyThatItNames(t *testing.T) {
	plan := planOf(t, typed.Workbook(
		"TGA USD", gap, "Gap 2", edit(gap, "Currency:", "Currency: Other currencies"), "Gap 3", edit(gap, "Currency:", "Currency|Rupee"),
		"Gap 4", edit(gap, "Currency:", "Currency: Pound Sterling", "Deposits", "Deposits|7|7")), withDollars(), templating.FillOptions{})
	wantCells(t, plan, "TGA USD", "B9:B9", "0.8", "B3:B3", "USD")
	wantCells(t, plan, "Gap 2", "B9:B9", "0.01", "A3:A3", "Currency: Other currencies")
	wantCells(t, plan, "Gap 3", "B9:B9", "1")
	wantCells(t, plan, "Gap 4", "B9:C9", "|")
	wantFindings(t, plan, "currency.gone A5")
}

func TestSheetsThatNameNoCurrencyTakeThemInOrder(t *testing.T) {
	w := typed.Workbook("One", gap, "Two", gap)
	plan := planOf(t, w, withDollars(), templating.FillOptions{})
	wantCells(t, plan, "One", "B9:B9", "1", "B3:B3", "INR")
	wantCells(t, plan, "Two", "B9:B9", "0.8", "B3:B3", "USD")
	if wantFindings(t, plan, "currency.unplaced A5"); !slices.Equal(plan.Left, []money.Currency{money.Other}) {
		t.Error(plan.Left)
	}
	plan = planOf(t, w, withDollars(), templating.FillOptions{Currency: money.Other})
	wantCells(t, plan, "One", "B9:B9", "0.01", "B3:B3", "OTHER")
	wantCells(t, plan, "Two", "B9:B9", "")
	wantFindings(t, planOf(t, w, withDollars(), templating.FillOptions{Currency: "JPY"}), "currency.unplaced")
}

func TestAForeignCurrencyNeverGoesUnmarked(t *testing.T) {
	unmarked := edit(gap, "Currency:", "")
	plan := planOf(t, typed.Workbook("One", unmarked), withDollars(), templating.FillOptions{Spread: true})
	if wantFindings(t, plan, "currency.unplaced A5"); len(plan.Left) > 0 {
		t.Error(plan.Left)
	}
	wantCells(t, plan, "One", "B9:B9", "1")
	wantFindings(t, planOf(t, typed.Workbook("One", unmarked, "Two", unmarked), withDollars(), templating.FillOptions{}), "template.currency A5", "currency.unplaced A5")
	wantFindings(t, planOf(t, typed.Workbook("TGA USD", edit(gap, "Currency:", "Currency: INR")), withDollars(), templating.FillOptions{}), "template.currency A3")
}

const averages = `Average coupon and yield as on
	Currency: INR|Name of the Bank:
	Liabilities|1-28 days||29 days to 5 years||Over 5 years
	|C|Y|C|Y|C|Y
	Deposits
	Borrowings
	Repos
	Assets
	Cash
	Advances`

func TestAveragesAreFoldedByTheirAmounts(t *testing.T) {
	w := typed.Workbook("IIA", averages)
	// 1.004 crore at 6%, 1.004 at 8% and 2.008 at 10%.
	wantCells(t, planOf(t, w, small("7,term_deposits,20080000,2040-03-31,INR,10,10,"), templating.FillOptions{}), "IIA", "B5:G5", "4|4|||8.5|8.5")
	wantFindings(t, planOf(t, w, small("7,term_deposits,90000000,2034-03-31,INR,,,5"), templating.FillOptions{}), "figure.unfoldable A5")
}

// The small book's cash of 2 crore is not sensitive, and its loan of 1.51 crore is.
func TestATotalFollowsWhatItsCaptionSaysOfNonSensitive(t *testing.T) {
	for caption, want := range map[string]string{
		"Total": "3.51", "Total (2 to 5)": "3.51", "Total (including non-sensitive)": "3.51",
		"Total (2 to 4)": "1.51", "Total (excluding non-sensitive)": "1.51", "Total excl. Non-sensitive": "1.51", "Total Rate Sensitive Liabilities / Assets": "1.51",
	} {
		plan := planOf(t, typed.Workbook("TGA INR", edit(gap, "|Non-sensitive", "|Non-sensitive|"+caption)), small(), templating.FillOptions{})
		wantCells(t, plan, "TGA INR", "F15:F15", want)
	}
	wantFindings(t, planOf(t, typed.Workbook("TGA INR", edit(gap, "|Non-sensitive", "|Non-sensitive|Our total")), small(), templating.FillOptions{}), "column.unknown F5")
}

func TestDurationsWithNoColumnStopTheFill(t *testing.T) {
	planWith := func(caption string) *templating.Plan {
		text := edit(gap, "Traditional Gap Analysis", "Modified Duration Gap", "|Non-sensitive", "|Non-sensitive|"+caption, "\tCapital\n\tReserves\n", "")
		return planOf(t, typed.Workbook("MDG INR", text), small(), templating.FillOptions{})
	}
	for _, caption := range []string{"MD of each item", "Modified Duration of RSL/RSA"} {
		if plan := planWith(caption); plan.Failed() || plan.After.Sheets[0].Cell(7, 5).Text == "" {
			t.Errorf("%q gets no durations: %v", caption, plan.Findings)
		}
	}
	wantFindings(t, planWith("Sensitivity factor"), "figure.unplaced B5")
}
