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
