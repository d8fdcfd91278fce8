package validate

import (
	"slices"

	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/form"
	"github.com/rbialm/rbialm/internal/money"
	"github.com/rbialm/rbialm/templates/internal/validate/footing"
)

// linkTests compares the rows that a form takes from other forms with those forms: Part A3 with A1 and A2, and
// Part B with Part A.
func (v *validation) linkTests(s *statement) []*test {
	var tests []*test
	for r, row := range s.Form.Rows {
		if row.Kind != form.Linked || s.folds[r] == nil || s.folds[r][0] != r {
			continue
		}
		sources, whole := v.sourcesOf(s, r)
		if len(sources) == 0 && !whole {
			continue
		}
		if slices.ContainsFunc(sources, func(from *statement) bool { return slices.Contains(s.repeatsUnitOf, from) }) {
			v.skip(acrossForms, "%s against %s, whose wrong unit it repeats", s.Form.Sheet, sources[0].Form.Sheet)
			continue
		}
		for c := range s.Form.Columns {
			found := s.printed(r, c)
			if found == nil || s.definition(r, c).Source != form.OtherForm {
				continue
			}
			t := newTest(found, wrongLink, "the form that it is taken from has", s.linked(found, sources))
			t.AtLeast = !whole
			if len(sources) > 0 {
				t.other, t.says = sources[0], v.regime.Form(row.Link.Form).Sheet+", from which it is taken, gives"
			}
			tests = append(tests, t)
		}
	}
	return tests
}

func picks(link *form.Link, currency money.Currency) bool {
	return slices.Contains(link.Currencies, currency) != link.Except
}

// TakesSmallCurrencies reports whether a link takes in currencies that are too small for a copy of their own.
func TakesSmallCurrencies(link *form.Link, from *form.Form) bool {
	return link.Except && from.Scope.Currencies == form.EachForeign
}

// sourcesOf lists the statements that a line of linked rows is taken from, and says whether they are all there are.
// If one that the line needs is not in the workbook, it lists none.
func (v *validation) sourcesOf(s *statement, r int) (sources []*statement, whole bool) {
	link := s.Form.Rows[r].Link
	from, copies := v.regime.Form(link.Form), v.copiesOf(link.Form)
	if len(copies) == 0 || slices.ContainsFunc(copies, func(c *statement) bool { return c.Currency == "" }) {
		v.skip(acrossForms, "%s against %s, which is absent or does not name its currency", s.Form.Sheet, from.Sheet)
		return nil, false
	}
	whole = true
	for _, row := range s.folds[r] {
		link := s.Form.Rows[row].Link
		whole = whole && !TakesSmallCurrencies(link, from)
		picked := slices.DeleteFunc(slices.Clone(copies), func(c *statement) bool { return !picks(link, c.Currency) })
		if v.lacksSource(s, row, copies) {
			v.skip(acrossForms, "%s of %s, as a copy of %s is absent", quote(s.Form.Rows[row].Label), s.Form.Sheet, from.Sheet)
			return nil, false
		}
		sources = append(sources, picked...)
	}
	return sources, whole
}

// lacksSource reports whether a linked row has amounts that no statement in the workbook is for. An average
// lacks what any other row from the same form lacks.
func (v *validation) lacksSource(s *statement, r int, copies []*statement) bool {
	link := s.Form.Rows[r].Link
	if link.Weight != "" {
		for other, row := range s.Form.Rows {
			if row.Kind == form.Linked && row.Link.Weight == "" && row.Link.Form == link.Form && v.lacksSource(s, other, copies) {
				return true
			}
		}
		return false
	}
	filled := slices.IndexFunc(s.grid[r], func(c *cell) bool { return !c.isNil() })
	served := slices.ContainsFunc(copies, func(c *statement) bool { return picks(link, c.Currency) })
	if filled < 0 || (served && (!link.Except || !s.exceeds(copies))) {
		return false
	}
	if from := v.regime.Form(link.Form); len(s.folds[r]) == 1 && !TakesSmallCurrencies(link, from) {
		v.flag(formMissing.as(finding.Warning), s.grid[r][filled].line.Place(),
			"%s has amounts that come from no copy of %s in the workbook. Add the copy, if it is filed with this one.",
			quote(s.Form.Rows[r].Label), from.Sheet)
	}
	return true
}

// exceeds reports whether a currency's copy is missing from among others: there is none for the residual currencies,
// and every row that adds up the foreign ones has more than they do. One row alone would be a wrong figure.
func (s *statement) exceeds(copies []*statement) bool {
	if copies[0].Form.Scope.Currencies != form.EachSignificant ||
		slices.ContainsFunc(copies, func(c *statement) bool { return c.Currency == money.Other && !c.isEmpty() }) {
		return false
	}
	for r, row := range s.Form.Rows {
		if c := s.grid[r][0]; c != nil && row.Kind == form.Linked && slices.ContainsFunc(s.folds[r], func(r int) bool { return s.Form.Rows[r].Link.Except }) && row.Link.Weight == "" {
			if _, most := s.linked(c, copies).Bounds(); !(c.Value-c.Half > most) {
				return false
			}
		}
	}
	return true
}

// linked gives what the sources have for a cell, in the cell's unit.
func (s *statement) linked(c *cell, sources []*statement) *footing.Term {
	var terms, weights []*footing.Term
	for _, r := range s.folds[c.row] {
		link := s.Form.Rows[r].Link
		for _, from := range sources {
			if !picks(link, from.Currency) {
				continue
			}
			row, factor := from.Form.Row(link.Row), footing.Constant(scale(from.unit(from.Form.Row(link.Row)), c.line.Unit))
			if link.Weight != "" {
				weight := from.term(row, from.Form.Column(link.Weight)).Times(factor)
				terms, weights = append(terms, weight.Times(from.term(row, from.Form.Column(link.Column)))), append(weights, weight)
				continue
			}
			columns := []int{from.Form.Column(link.Column)}
			if link.Column == "" {
				columns = sameColumns(s.Form, c.header.Of, from.Form)
			}
			terms = append(terms, from.across(row, columns).Times(factor))
		}
	}
	if len(weights) > 0 {
		return footing.Sum(terms...).Over(footing.Sum(weights...))
	}
	return footing.Sum(terms...)
}

// sameColumns finds columns of one form in another that has the same ladder.
func sameColumns(f *form.Form, columns []int, in *form.Form) []int {
	same := make([]int, len(columns))
	for i, c := range columns {
		same[i] = in.Column(f.Columns[c].ID)
	}
	return same
}

// across adds up a row over columns. It is unknown if the copy has folded one of them with a column outside.
func (s *statement) across(r int, columns []int) *footing.Term {
	var terms []*footing.Term
	for _, c := range columns {
		for _, b := range s.Blocks {
			if header := b.Column(c); header != nil && slices.ContainsFunc(header.Of, func(of int) bool { return !slices.Contains(columns, of) }) {
				return unknown
			}
		}
		terms = append(terms, s.term(r, c))
	}
	return footing.Sum(terms...)
}
