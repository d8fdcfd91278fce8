package locate

import (
	"regexp"
	"slices"
	"strings"

	"github.com/rbialm/rbialm/internal/form"
)

var (
	bareRatio   = regexp.MustCompile(`^\(?([A-Z])\)?\s+(?i:as\s+(?:a\s+)?(?:%|per\s?cent)\S*\s+(?:of|to))\s+\(?[A-Z]\)?$`)
	lettersLess = regexp.MustCompile(`[(\[=]\s*([A-Z])\s*[-–−]\s*([A-Z])\s*(?:[)\]]|$)`)
	outLessIn   = regexp.MustCompile(`(?i)\b(?:out\s?flows?|rsls?|liabilities)\s*(?:[-–−]|minus|less)\s*(?:total\s+)?(?:in\s?flows?|rsas?|assets)\b`)
)

// lettered gives the id of the row that a letter stands for in line i's caption, by the template's own lettering.
func (m *match) lettered(i int, letter string) string {
	for i--; i >= 0; i-- {
		if of := m.reads[i].of; m.lines[i].letter == letter && len(of) == 1 {
			return m.Rows[of[0]].ID
		}
	}
	return ""
}

// ratioByLetter reads a caption that says no more than "F as % of B". It gives -1 if the letters do not settle it.
func (m *match) ratioByLetter(i int) int {
	caption := m.lines[i].caption
	if !strings.Contains(caption, "%") && !strings.Contains(caption, "cent") {
		return -1
	}
	letters := bareRatio.FindStringSubmatch(withoutSerial(caption))
	if letters == nil {
		return -1
	}
	over := m.lettered(i, letters[1])
	return slices.IndexFunc(m.Rows, func(row form.Row) bool { return row.Kind == form.Ratio && row.Of[0] == over })
}

// reversed reports whether a line is taken for a gap, and its caption subtracts the other way round.
func (m *match) reversed(i int) bool {
	l, of := m.lines[i], m.reads[i].of
	if len(of) != 1 || m.Rows[of[0]].Kind != form.Gap || l.pinned != nil {
		return false
	}
	sides, letters := m.Rows[of[0]].Of, lettersLess.FindStringSubmatch(l.caption)
	return outLessIn.MatchString(l.caption) || (letters != nil && m.lettered(i, letters[1]) == sides[1] && m.lettered(i, letters[2]) == sides[0])
}
