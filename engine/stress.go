package engine

import (
	"slices"

	"github.com/shopspring/decimal"

	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/form"
	"github.com/rbialm/rbialm/internal/money"
	"github.com/rbialm/rbialm/internal/slot"
)

// stressAnalyses lists the stress tests and transfer pricing, in the order of their sheets.
var stressAnalyses = []opener{openScenarios, openLiquidityStress, openPricing}

// wholeStatement is what an analysis of one statement needs, in all currencies.
func wholeStatement(s book.Statement) (needs slot.Needs) {
	needs.Rupee[s], needs.Foreign[s] = true, true
	return needs
}

// listenersOf gives an analysis back its listeners under their own type.
func listenersOf[L listener](heard []listener) []L {
	typed := make([]L, len(heard))
	for i, l := range heard {
		typed[i] = l.(L)
	}
	return typed
}

// leaveOut says why a sheet is not made, by the first of the book's wants. It is a warning, as the returns themselves stand.
func leaveOut(found *finding.List, sheet string, wants *finding.List) outcome {
	found.Warnf(finding.Place{}, "analysis.incomplete", "The sheet %s is left out: %s", finding.Quote(sheet), wants.All()[0])
	return outcome{}
}

// wantsOf lists, as errors, what the book lacks for an analysis of a statement.
func (r *run) wantsOf(s book.Statement, inRupees bool) *finding.List {
	wants := new(finding.List)
	if !slices.ContainsFunc(r.tally.Lanes(), func(l *slot.Lane) bool { return l.Statement == s && !l.Empty() }) {
		wants.Errorf(finding.Place{}, "statement.empty", "the book has nothing for the %s statement. Add its rows.", s)
	}
	for _, currency := range slices.Concat(r.currencies.foreign[:]...) {
		if _, known := r.plan.Rupees(currency); inRupees && !known {
			wants.Errorf(finding.Place{}, "fx.missing", "there is no exchange rate for %s. Add it to the FX table.", currency)
		}
	}
	return wants
}

// inUnit prints an amount as the forms do.
func (r *run) inUnit(amount decimal.Decimal, unit money.Unit) string {
	return amount.Shift(-int32(unit)).StringFixed(int32(r.book.Settings.Decimals))
}

// shareOf prints a part of a whole in per cent, and is blank if the whole is not above nil.
func shareOf(part, whole decimal.Decimal) string {
	if !whole.IsPositive() {
		return ""
	}
	return percentOf(part, whole).StringFixed(form.RatioPlaces)
}

// addTexts appends a row with a printed figure for each column, in order, and returns it. A blank leaves its cell out.
func (report *Report) addTexts(id, label string, texts ...string) *Row {
	cells := map[string]string{}
	for i, text := range texts {
		if text != "" {
			cells[report.Columns[i].ID] = text
		}
	}
	report.Rows = append(report.Rows, Row{ID: id, Label: label, Cells: cells})
	return &report.Rows[len(report.Rows)-1]
}
