package validate

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/rbialm/rbialm/engine/table"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/form"
	"github.com/rbialm/rbialm/templates/internal/validate/footing"
)

// checkArithmetic tests every relation within and between the statements at once, so that a cell which breaks
// several is named once. stale has what the formulas give whose stored value is something else.
func (v *validation) checkArithmetic(ctx context.Context, stale map[*cell]string) {
	cellOf, testOf := map[*footing.Figure]*cell{}, map[*footing.Relation]*test{}
	var relations []*footing.Relation
	for _, s := range v.statements {
		for _, c := range s.cells {
			cellOf[&c.Figure] = c
		}
		untested := 0
		for _, t := range slices.Concat(s.ownTests(nil), v.acrossTests(s)) {
			if t.Testable() {
				v.tallies[t.rule.group].count++
			} else if math.IsNaN(t.Difference()) {
				untested++
				continue
			}
			relations, testOf[&t.Relation] = append(relations, &t.Relation), t
		}
		if untested > 0 {
			v.skip(arithmetic, "%s on %s that need a figure which is absent or unreadable", Plural(untested, "sum"), s.title())
		}
	}
	if len(v.statements) == 1 && len(v.tallies[acrossForms].skipped) == 0 {
		v.skip(acrossForms, "the workbook has one form")
	}
	for _, fault := range footing.Blame(ctx, relations) {
		tests := make([]*test, len(fault.Relations))
		for i, r := range fault.Relations {
			tests[i] = testOf[r]
		}
		if c := cellOf[fault.Figure]; stale[c] == "" {
			v.reportFault(c, fault, tests)
			v.mergeStale(c, tests, stale)
		} else {
			for _, t := range tests {
				if t.cell != c {
					delete(stale, t.cell) // its formula is right, and reads the stale value
				}
			}
		}
	}
	v.reportStale(stale)
}

// Plural counts things: 1 sum, 2 sums.
func Plural(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

func (v *validation) reportFault(c *cell, fault footing.Fault, tests []*test) {
	first := tests[0]
	if own := slices.IndexFunc(tests, func(t *test) bool { return t.cell == c && (t.Defines || t.rule.group == arithmetic) }); own >= 0 {
		first = tests[own]
	} else if near := slices.IndexFunc(tests, func(t *test) bool { return t.rule.group == arithmetic }); near >= 0 {
		first = tests[near]
	}
	r, message := first.rule, ""
	if first.cell == c {
		want := first.Term.Value()
		message = fmt.Sprintf("%s %s, but %s %s, a difference of %s.", c.name(), c.is(), first.says, c.show(want), c.show(math.Abs(c.Value-want)))
	} else {
		if r.group == arithmetic {
			r = wrongItem
		}
		message = fmt.Sprintf("%s %s, but %s %s.", c.name(), c.is(), contradicting(c, tests), c.show(fault.Want))
	}
	switch {
	case c.source.Kind == table.Text && c.content == number && math.Abs(fault.Want) <= c.Half:
		v.reportText(c, cellText)
		return
	case !fault.Certain && !slices.ContainsFunc(tests, func(t *test) bool { return !t.Soft }):
		r, message = r.as(finding.Warning), message+" Check both."
	case !fault.Certain:
		r, message = r.as(finding.Warning), message+" Rounding explains it only if cells that show 0 hold small amounts."
	case fault.Pinned:
		message += " Correct this cell."
	case first.other != nil:
		message += " Correct whichever is wrong."
	default:
		message += " Correct it, or the figure that it is worked out from."
	}
	v.flag(r, c.place(), "%s", message)
}

// contradicting names the cells whose relations contradict a figure.
func contradicting(c *cell, tests []*test) string {
	const most = 3
	var names []string
	for _, t := range tests {
		name := where(t.cell.place(), c.place().Sheet)
		switch {
		case t.cell == c && t.other != nil:
			name = t.other.title()
		case t.cell.line == c.line && t.says == alongRow:
			name = "its row's total in " + name
		case t.cell.in == c.in && t.says == downColumn:
			name = "its column's total in " + name
		case t.cell.in == c.in && t.cell.in.Form.Columns[t.cell.column].Role == form.Duration:
			name = "the weighted duration in " + name
		}
		if len(names) < most && !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	if len(names) == 1 {
		return names[0] + " calls for"
	}
	return list(names) + " call for"
}

// list joins words as prose does.
func list(words []string) string {
	if len(words) < 2 {
		return strings.Join(words, "")
	}
	return strings.Join(words[:len(words)-1], ", ") + " and " + words[len(words)-1]
}
