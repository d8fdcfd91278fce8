package locate

import (
	"slices"
	"strings"

	"github.com/rbialm/rbialm/internal/form"
)

// withEarlierLayouts adds a target for each form as an earlier release laid it out.
func withEarlierLayouts(targets []*target) []*target {
	for _, t := range targets {
		if t.Earlier != nil {
			targets = append(targets, newTarget(t.Earlier))
		}
	}
	return targets
}

// layoutFit chooses between a form's layouts where its lines fit both: the present one, unless its further table is
// absent. sections has those that the lines are in.
func layoutFit(f *form.Form, sections map[int]bool) float64 {
	const slight = 0.02
	switch last := len(f.Sections) - 1; {
	case f.Superseded:
		return -slight
	case f.Earlier != nil && f.Sections[last].Heading != "" && !sections[last]:
		return -2 * slight
	}
	return 0
}

// presentIfAsGood gives the trial of the present layout in place of an earlier one that won only by having fewer
// members in groups that the template shows as one line.
func (g group) presentIfAsGood(best int, fits []float64) int {
	earlier := g[0].trials[best]
	if earlier.match == nil || !earlier.Superseded {
		return best
	}
	present := slices.IndexFunc(g[0].trials, func(t trial) bool { return t.match != nil && t.ID == earlier.ID && t.Earlier != nil && !t.Superseded })
	if present >= 0 && fits[present]+g.costOfFolded(present) > fits[best]+g.costOfFolded(best) {
		return present
	}
	return best
}

// costOfFolded is what a trial's fit has lost for the members of groups that have a line, and none for any member.
func (g group) costOfFolded(i int) (cost float64) {
	f, taken := g[0].trials[i].Form, map[int]bool{}
	for _, p := range g {
		for j := 0; p.trials[i].match != nil && j < len(p.trials[i].reads); j++ {
			for _, row := range p.trials[i].reads[j].of {
				taken[row] = true
			}
		}
	}
	folded := map[int]bool{}
	for r, row := range f.Rows {
		if folded[row.Parent] && !taken[r] {
			folded[r], cost = true, cost+costOfLacking(&row)
		} else if taken[r] {
			folded[r] = !slices.ContainsFunc(row.Children, func(child form.Row) bool { return taken[f.Row(child.ID)] })
		}
	}
	return cost
}

// tableFor narrows a target to the table that a run can be. A table that stands apart repeats captions of the main
// one, so it is known by its heading.
func (t *target) tableFor(r *run) *target {
	const reach = 5 // rows above the header
	apart := slices.IndexFunc(t.Sections, func(s form.Section) bool { return s.Heading != "" })
	if apart < 0 {
		return t
	}
	heading := plain(withoutSerial(t.Sections[apart].Heading))
	headed := slices.ContainsFunc(r.texts(area(max(r.top-reach, 1), r.left, r.bottom, r.last())), func(above text) bool {
		words := plain(withoutSerial(english(above.text)))
		return words != "" && (strings.Contains(words, heading) || (strings.Contains(heading, words) && len(words) > len(heading)/2))
	})
	narrowed := *t
	narrowed.rows = slices.Clone(t.rows)
	for i, row := range t.Rows {
		if (row.Section == apart) != headed {
			narrowed.rows[i] = targetRow{}
		}
	}
	return &narrowed
}
