package validate

import (
	"math"
	"slices"

	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/form"
	"github.com/rbialm/rbialm/internal/slot"
	"github.com/rbialm/rbialm/templates/internal/validate/footing"
)

// isLadder reports whether a form puts the institution's own amounts in buckets.
func isLadder(f *form.Form) bool {
	return f.SideTotal(slot.Out) >= 0 && f.Scope.Currencies != form.FromOtherForms && !f.Scope.Group && !f.PerCountry()
}

// counterpart finds the statement of the same money on the first form of the regime that is picked. If there is
// such a form and the workbook lacks it, that is recorded as not checked.
func (v *validation) counterpart(s *statement, picked func(*form.Form) bool) *statement {
	foreign, together := s.Form.Scope.Currencies == form.EachForeign, s.Form.Scope.Currencies == form.AllInRupees
	for _, f := range v.regime.Forms {
		if !picked(f) || (f.Scope.Currencies == form.EachForeign) != foreign || (f.Scope.Currencies == form.AllInRupees) != together {
			continue
		}
		for _, other := range v.copiesOf(f.ID) {
			if other.Currency == s.Currency && s.Currency != "" && !other.isEmpty() {
				return other
			}
		}
		v.skip(acrossForms, "%s against %s, which is absent or empty", s.title(), f.SheetName(s.Currency))
	}
	return nil
}

// acrossTests lists what a statement must have in common with others.
func (v *validation) acrossTests(s *statement) []*test {
	f := s.Form
	gap := func(other *form.Form) bool {
		return isLadder(other) && other.Statement == book.RateRisk && !other.Durations
	}
	switch {
	case f.Scope.Currencies == form.FromOtherForms:
		return v.linkTests(s)
	case s.isEmpty():
	case hasAverages(f):
		if amounts := v.counterpart(s, hasDurations); amounts != nil {
			return averageTests(s, amounts)
		}
	case isLadder(f) && f.Durations:
		if other := v.counterpart(s, gap); other != nil {
			return v.rowTests(s, other)
		}
	case isLadder(f) && f.Statement == book.Liquidity:
		if other := v.counterpart(s, gap); other != nil {
			return v.balanceTests(other, s)
		}
	}
	return nil
}

// compare makes the test that rows of s, over columns, add up to what rows of other do. It gives nil if either
// copy is folded so that they cannot be told.
func compare(s, other *statement, k *matchingRows, columns []int, r rule) *test {
	theirColumns := sameColumns(s.Form, columns, other.Form)
	mine, myDrift, ok := s.block(k.rows[0], columns)
	theirs, theirDrift, also := other.block(k.rows[1], theirColumns)
	subject, match := s.firstPrinted(k.rows[0], columns), other.firstPrinted(k.rows[1], theirColumns)
	if !ok || !also || subject == nil {
		return nil
	}
	factor := scale(other.Unit, s.Unit)
	want := footing.Sum(theirs...).Times(footing.Constant(factor))
	says := other.title() + " has"
	if match != nil {
		says = where(match.place(), "") + " has"
	}
	rest := slices.DeleteFunc(mine, func(t *footing.Term) bool { return slices.Equal(t.Figures(), []*footing.Figure{&subject.Figure}) })
	if len(footing.Sum(rest...).Figures())+len(want.Figures()) > 1 && match != nil {
		says = "the same items on " + other.title() + ", from " + match.place().Cell() + ", call for"
	}
	want = want.Minus(footing.Sum(rest...))
	// Rounding has been allowed for once, in the figures themselves; a total of rounded items needs the rest.
	if slack := myDrift + theirDrift*factor; r == wrongBalance || s.carried > 0 {
		want = want.Within(slack)
	} else if subject.Half != subject.loose || (match != nil && (match.Half != match.loose || match.Half*factor != subject.Half)) {
		want = want.Within(math.Abs(myDrift - theirDrift*factor))
	}
	t := newTest(subject, r, says, want)
	t.Defines, t.other, t.others = false, other, footing.Sum(rest...).Value()
	return t
}

// firstPrinted returns the first cell of a block that holds an amount or, failing that, that is there at all.
func (s *statement) firstPrinted(rows, columns []int) *cell {
	var first *cell
	for _, r := range rows {
		for _, c := range columns {
			if found := s.printed(r, c); found != nil && (first == nil || (first.isNil() && !found.isNil())) {
				first = found
			}
		}
	}
	return first
}

// rowTests compares Part A of the duration gap with the gap statement, bucket by bucket.
func (v *validation) rowTests(s, gap *statement) []*test {
	var tests []*test
	for _, k := range matchRows(v.regime.Rules, [2]*statement{gap, s}) {
		k.rows[0], k.rows[1] = k.rows[1], k.rows[0]
		flows := k.has(func(l slot.Line) bool { return l.Tags&(slot.Interest|slot.Notional) != 0 })
		if k.alone[1] || (k.alone[0] && flows) || gap.Form.Rows[k.rows[1][0]].Net {
			v.skip(acrossForms, "rows of %s that %s shows with future interest", s.Form.Sheet, gap.Form.Sheet)
			continue
		}
		var columns []int
		for _, c := range s.columnsOf(form.Bucket, form.NonSensitive) {
			columns = append(columns, c)
			t := compare(s, gap, k, columns, wrongRow)
			if t == nil {
				continue
			}
			// The gap statement has a zero-coupon bond at its face value, and Part A at its book value.
			t.AtMost = k.alone[0]
			tests, columns = append(tests, t), nil
		}
	}
	return tests
}

// balanceTests compares the balance sheet's items on the rate statement with those on the liquidity statement. The
// buckets differ, but the totals cannot.
func (v *validation) balanceTests(s, liquidity *statement) []*test {
	var tests []*test
	rules := v.regime.Rules
	for _, k := range matchRows(rules, [2]*statement{s, liquidity}) {
		if k.alone[0] || k.alone[1] || k.has(func(l slot.Line) bool { return !l.Head.OnBalanceSheet() }) {
			continue
		}
		t := compare(s, liquidity, k, s.columnsOf(form.Total), wrongBalance)
		if t == nil {
			continue
		}
		// A book can give a head to one statement alone, and a branch abroad can hold rupees.
		t.Soft = v.hasBranches() || t.cell.isNil() || liquidity.firstPrinted(k.rows[1], liquidity.columnsOf(form.Total)).isNil()
		if k.has(func(l slot.Line) bool { return rules.Find(l.Head).Kind == slot.Security }) && treatsCollateralApart(rules) {
			t.Soft, t.Term = true, t.Term.Within(s.collateral(rules))
		}
		tests = append(tests, t)
	}
	return tests
}

func (v *validation) hasBranches() bool {
	return slices.ContainsFunc(v.statements, func(s *statement) bool { return s.Form.PerCountry() && !s.isEmpty() })
}

// treatsCollateralApart reports whether an exception leaves positions out of one statement and not the other.
func treatsCollateralApart(rules *slot.Rules) bool {
	return slices.ContainsFunc(rules.Exceptions, func(e slot.Exception) bool { return e.Liquidity.LeavesOut() != e.Rate.LeavesOut() })
}

// collateral is the most that securities under repo and reverse repo can come to: the deals, with a margin.
func (s *statement) collateral(rules *slot.Rules) float64 {
	const withMargin = 1.25
	deals := 0.0
	for _, head := range []book.Head{book.Repos, book.ReverseRepos} {
		if r := rowOf(rules, s.Form, slot.Line{Head: head, Side: slot.SideOf(head)}); r >= 0 {
			deals += math.Abs(s.own(r, s.Form.ColumnFor(form.Total)).Value())
		}
	}
	return deals * withMargin
}
