package locate

import (
	"cmp"
	"slices"

	"github.com/rbialm/rbialm/internal/form"
)

// claims lists the lines that are taken for a row.
func (m *match) claims(row int) []int {
	var lines []int
	for i, r := range m.reads {
		if slices.Contains(r.of, row) {
			lines = append(lines, i)
		}
	}
	return lines
}

// doubtEarlyOthers puts in doubt an "Others" that is taken for its section's, but stands under a group that has its
// own, with more items to follow.
func (m *match) doubtEarlyOthers() {
	for i, l := range m.lines {
		r, before, after := &m.reads[i], m.previous(i), m.next(i)
		if l.core != marked().other || l.pinned != nil || len(r.of) != 1 || m.Rows[r.of[0]].Depth > 0 || after < before || after > r.of[0] {
			continue
		}
		for row := before + 1; row < after; row++ {
			if m.under(row, before) && m.fit(&l.phrase, row, true).exact() {
				r.of, r.rivals = nil, []int{row, r.of[0]}
				break
			}
		}
	}
}

// dropFinerOthers leaves unknown an "Others" that ends a list of the template's own: it is numbered and indented like
// the line above, which is no row of the form, and unlike the row that they stand under.
func (m *match) dropFinerOthers() {
	under := -1 // the last line that is a row
	for i, l := range m.lines {
		r := &m.reads[i]
		if under >= 0 && under < i-1 && l.core == marked().other && l.pinned == nil && !m.reads[i-1].passed &&
			l.style == m.lines[i-1].style && !m.hasStyle(l.style) {
			r.of, r.rivals = nil, nil
		}
		if len(r.of) > 0 {
			under = i
		}
	}
}

// hasStyle reports whether any line of a style is a row by more than its place.
func (m *match) hasStyle(style string) bool {
	for i, l := range m.lines {
		if l.style == style && len(m.reads[i].of) > 0 && l.core != marked().other {
			return true
		}
	}
	return false
}

// settleTwins deals with rows that several lines are taken for. Unless one is plainly the row, all are in doubt.
func (m *match) settleTwins() {
	for row := range m.Rows {
		lines := m.claims(row)
		if len(lines) < 2 {
			continue
		}
		best := slices.MaxFunc(lines, func(a, b int) int { return cmp.Compare(m.strength(a, row), m.strength(b, row)) })
		for _, i := range lines {
			r, l, winner := &m.reads[i], m.lines[i], m.lines[best]
			switch {
			case i == best:
			case l.pinned != nil && len(r.of) > 1: // reported when the copy is built
			case winner.pinned != nil && l.pinned == nil:
				r.of = nil
			case m.isGroupTotal(best, row) && !m.isGroupTotal(i, row):
				r.of, r.passed = nil, true // the group's heading
			case m.strength(best, row) > m.strength(i, row)+tie && m.reads[best].exact() && l.core.without(winner.all).none():
				r.of = nil
			default:
				r.of, r.rivals, r.twin = nil, []int{row}, winner
			}
		}
	}
}

func (m *match) isGroupTotal(i, row int) bool {
	return len(m.Rows[row].Children) > 0 && !m.lines[i].core.and(marked().total).none()
}

// strength ranks the lines that are taken for a row.
func (m *match) strength(i, row int) float64 {
	switch {
	case m.lines[i].pinned != nil:
		return 3
	case m.isGroupTotal(i, row):
		return 2
	}
	return m.reads[i].score
}

// previous gives the row of the nearest line above that has one, or -1.
func (m *match) previous(i int) int {
	for i--; i >= 0; i-- {
		if of := m.reads[i].of; len(of) > 0 {
			return of[len(of)-1]
		}
	}
	return -1
}

// spare reports whether no line is taken for a row, or for its members.
func (m *match) spare(row int) bool {
	return len(m.claims(row)) == 0 && !slices.ContainsFunc(m.Rows[row].Children, func(child form.Row) bool { return !m.spare(m.Row(child.ID)) })
}

func (m *match) open(i int) bool {
	r := &m.reads[i]
	return len(r.of)+len(r.rivals) == 0 && !r.passed && m.lines[i].pinned == nil
}

// readCombined finds lines that name several rows which have no line of their own, such as "Capital and Reserves".
func (m *match) readCombined() {
	for i, l := range m.lines {
		if !m.open(i) || l.unknown > 0 {
			continue
		}
		// The rows are all of no group, or all of one.
		for parent := -1; parent < len(m.Rows) && m.open(i); parent++ {
			if of := m.combined(i, parent); len(of) > 1 {
				m.reads[i].of, m.reads[i].fit = of, fit{score: 0.9, cover: 1, sound: true}
			}
		}
	}
}

// combined lists the members of a group that a line names in full, if it says nothing else.
func (m *match) combined(i, parent int) (of []int) {
	if parent >= 0 && len(m.Rows[parent].Children) == 0 {
		return nil
	}
	l := m.lines[i]
	core := phrase{core: l.core, all: l.core}
	var known words
	for row := parent + 1; row < len(m.Rows); row++ {
		r := &m.Rows[row]
		if r.Parent != parent || r.Section != m.reads[i].section || (r.Kind != form.Entry && r.Kind != form.Subtotal) {
			continue
		}
		under := m.under(row, m.previous(i))
		if m.fit(&core, row, under).cover == 1 && (under || m.rows[row].wordings[0].core != marked().other) && m.adds(l, row, known) && m.spare(row) {
			of, known = append(of, row), known.or(m.rows[row].known)
		}
	}
	if !l.core.or(l.all.and(marked().qualifiers)).without(known).none() {
		return nil
	}
	return of
}

// adds reports whether a row accounts for words of the line that are not known yet.
func (m *match) adds(l *line, row int, known words) bool {
	return !l.core.and(m.rows[row].known).without(known).without(marked().fillers).none()
}

// findSplits puts in doubt an unknown line that has what its neighbour's caption lacks of its row, as "Guarantees"
// has beside "Letters of credit".
func (m *match) findSplits() {
	for i, l := range m.lines {
		for _, j := range []int{i - 1, i + 1} {
			if !m.open(i) || j < 0 || j == len(m.lines) || len(m.reads[j].of) != 1 || m.lines[j].pinned != nil {
				continue
			}
			row := m.reads[j].of[0]
			rest := m.rows[row].wordings[0].core.without(m.lines[j].all).without(m.rows[row].parent)
			if m.Rows[row].Kind == form.Entry && l.unknown == 0 && l.core.without(m.rows[row].known).none() && !l.core.and(rest).none() {
				m.reads[i].rivals, m.reads[i].twin = []int{row}, m.lines[j]
			}
		}
	}
}

// readLoose takes a line with a word too many for a row, if the row has no other line, the line fits no other row,
// and the lines on both sides of it are known and leave room for just that row's place.
func (m *match) readLoose() {
	for i, l := range m.lines {
		if !m.open(i) || (i > 0 && m.open(i-1) && m.previous(i) >= 0) || (i+1 < len(m.lines) && m.open(i+1) && m.next(i) >= 0) {
			continue
		}
		var of []int
		var loose fit
		before, after := m.previous(i), m.next(i)
		for row, r := range m.Rows {
			inPlace := (before < row || m.Rows[before].Section != r.Section) && (after < 0 || after > row || m.Rows[after].Section != r.Section)
			if f := m.fit(&l.phrase, row, m.under(row, before)); f.loose && r.Section == m.reads[i].section && inPlace && len(m.claims(row)) == 0 {
				of, loose = append(of, row), f
			}
		}
		if len(of) == 1 {
			m.reads[i].of, m.reads[i].fit = of, loose
		}
	}
}

// next gives the row of the nearest line below that has one, or -1.
func (m *match) next(i int) int {
	for _, r := range m.reads[i+1:] {
		if len(r.of) > 0 {
			return r.of[0]
		}
	}
	return -1
}

// closest lists up to three rows that a line is most like, those without a line first.
func (m *match) closest(i int) []int {
	var rows []int
	score := map[int]float64{}
	for row, r := range m.Rows {
		shared := m.lines[i].all.and(m.rows[row].known.without(marked().fillers))
		if r.Section != m.reads[i].section || r.Kind == form.Heading {
			continue
		}
		score[row] = share(shared, m.lines[i].all) + m.fit(&m.lines[i].phrase, row, false).cover
		if after := m.next(i); len(m.claims(row)) == 0 && !r.Extra && row > m.previous(i) && (row < after || after < 0) {
			score[row]++
		}
		if score[row] > 0 {
			rows = append(rows, row)
		}
	}
	slices.SortStableFunc(rows, func(a, b int) int { return cmp.Compare(score[b], score[a]) })
	return rows[:min(len(rows), 3)]
}
