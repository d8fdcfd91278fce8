package validate

import (
	"slices"

	"github.com/rbialm/rbialm/internal/form"
	"github.com/rbialm/rbialm/templates/internal/validate/footing"
)

// test is a relation that a cell must satisfy, with the words for its failure.
type test struct {
	footing.Relation
	cell *cell
	rule rule
	// says leads up to the figure that the relation asks for: "its row adds up to".
	says string
	// other is the statement that the cell is compared with, if it is not its own.
	other *statement
	// others is the amount of the cells that are compared together with this one, which Term has had taken off.
	others float64
}

func newTest(c *cell, r rule, says string, term *footing.Term) *test {
	return &test{Relation: footing.Relation{Figure: &c.Figure, Term: term, Defines: true}, cell: c, rule: r, says: says}
}

// ownTests lists the arithmetic within a statement: for all of it, or for the rows that only picks.
func (s *statement) ownTests(only func(row int) bool) []*test {
	var tests []*test
	for r := range s.Form.Rows {
		for c := 0; c < len(s.Form.Columns) && (only == nil || only(r)); c++ {
			if found := s.printed(r, c); found != nil {
				tests = append(tests, s.testsOf(found)...)
			}
		}
	}
	if only == nil {
		tests = append(tests, s.addedTests()...)
	}
	for _, c := range s.repeats {
		if c.row >= 0 && c.content == number && s.Form.Rows[c.row].Additive() && c.measure() == form.Amount && only == nil {
			var parts []*footing.Term
			drift := 0.0
			for _, column := range c.header.Of {
				parts, drift = append(parts, s.own(c.row, column)), drift+s.drift(c.row, column)
			}
			if isItem(&s.Form.Rows[c.row]) {
				drift = 0
			}
			tests = append(tests, newTest(c, wrongTotal, alongRow, footing.Sum(parts...).Within(drift)))
		}
	}
	return tests
}

// addedTests adds up, across, the lines of the copy's own that its totals take in.
func (s *statement) addedTests() []*test {
	var tests []*test
	for r := range s.Form.Rows {
		for _, other := range s.added[r] {
			for _, c := range s.columnsOf(form.Sensitive, form.Total) {
				if total := other.cells[c]; total != nil && total.content != blank && total.measure() == form.Amount && len(s.cut) == 0 {
					tests = append(tests, newTest(total, wrongTotal, alongRow, other.sum(s.Form.Across(r, c))))
				}
			}
		}
	}
	return tests
}

// sum works out a row's sum across on the line's cells.
func (other unknownRow) sum(across form.Expr) *footing.Term {
	return translate(across, func(ref form.Expr) *footing.Term {
		if found := other.cells[ref.Column]; found != nil {
			return footing.Of(&found.Figure)
		}
		return footing.Constant(0)
	})
}

const (
	alongRow   = "its row adds up to"
	downColumn = "its column adds up to"
)

func (s *statement) testsOf(c *cell) []*test {
	f := s.Form
	row, definition := &f.Rows[c.row], s.definition(c.row, c.column)
	summary := f.Columns[c.column].Role == form.Sensitive || f.Columns[c.column].Role == form.Total
	switch {
	case row.Kind == form.InRupees && !summary:
		return s.conversionTest(c)
	case row.Kind == form.OfWhich && definition.Source == form.Input && definition.Measure == form.Amount:
		t := newTest(c, wrongItem, "the whole of which it is a part is", s.term(row.Parent, c.column).Within(s.drift(row.Parent, c.column)))
		t.Defines, t.AtMost = false, true
		return []*test{t}
	case definition.Source != form.Derived:
		return nil
	case f.Columns[c.column].Role == form.Weighted && (len(s.folds[c.row]) > 1 || len(s.added[c.row]) > 0):
		return nil // the line's items may differ in weight
	}
	r, says := describe(f, c.row, c.column)
	first := newTest(c, r, says, s.compile(c.row, definition.Formula))
	down := slices.ContainsFunc(leaves(definition.Formula), func(ref form.Expr) bool { return ref.Row != c.row })
	if !summary || !row.Additive() {
		return []*test{first}
	}
	// A corner is reached both down and across.
	var second *test
	switch {
	case down:
		second = newTest(c, wrongTotal, alongRow, s.compile(c.row, f.Across(c.row, c.column)))
	case row.Kind == form.Scaled:
		second = newTest(c, wrongFormula, "its formula gives", s.term(f.Row(row.Of[0]), c.column).Times(translate(form.Number(row.Factor), nil)))
	default:
		return []*test{first}
	}
	first.Twin, second.Twin = &second.Relation, &first.Relation
	first.Slack = s.drift(c.row, c.column)
	second.Slack = first.Slack
	return []*test{first, second}
}

// describe gives the rule that a derived cell's formula falls under, and the words for what it does.
func describe(f *form.Form, r, c int) (rule, string) {
	row := &f.Rows[r]
	of := func(i int) string { return quote(f.Rows[f.Row(row.Of[i])].Label) }
	switch role := f.Columns[c].Role; {
	case role == form.Duration:
		return wrongDuration, "its items, weighted by their rate-sensitive amounts, give"
	case row.Kind == form.Subtotal || row.Kind == form.Sum:
		return wrongTotal, downColumn
	case role == form.Weighted && isItem(row):
		return wrongFormula, "its unweighted amount × " + row.Factor + " is"
	case row.Kind == form.Gap:
		return wrongGap, of(0) + " less " + of(1) + " is"
	case row.Kind == form.Running && (role == form.Sensitive || role == form.Total):
		return wrongCumulative, "the last cumulative figure, which it repeats, is"
	case row.Kind == form.Running:
		return wrongCumulative, "carrying " + of(0) + " forward gives"
	case row.Kind == form.Ratio:
		return wrongRatio, of(0) + " over " + of(1) + " is"
	case role == form.Sensitive || role == form.Total:
		return wrongTotal, alongRow
	}
	return wrongFormula, "its formula gives"
}

// conversionTest holds a bucket of a row in rupees to the exchange rate that the row's total implies. The rupees
// come from exact amounts, and the currency's figures may be sums of rounded ones.
func (s *statement) conversionTest(c *cell) []*test {
	from, total := s.Form.Row(s.Form.Rows[c.row].Of[0]), s.Form.ColumnFor(form.Total)
	exact := func(r, column int) *footing.Term { return s.term(r, column).Within(s.drift(r, column)) }
	t := newTest(c, wrongRate, "the exchange rate of the row's total gives", exact(from, c.column).Times(exact(c.row, total).Over(exact(from, total))).Within(s.carried))
	t.Defines = false
	return []*test{t}
}
