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
		if of := m.reads[i].of; m.lines[i].letter == letter && len(of) == 1 && m.Rows[of[0]].Parent < 0 { // in capitals, an item's a) is an A too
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

var (
	// baseLetter is the B of "F as % of B", "F as % of outflows (B)" or "F/B".
	baseLetter = regexp.MustCompile(percentOf + `(?:\(?([A-Z])\b|[^()]*\(([A-Z])\))|\b[A-Z]\s*[/÷]\s*([A-Z])\b`)
	baseWords  = regexp.MustCompile(percentOf + `([^()]*)`)
)

const percentOf = `(?i:(?:%|per\s?cent)\S*\s+(?:of|to)\s+)`

// otherBase objects to a ratio that its caption, by the template's own letters or else in words, takes of another row.
func (m *match) otherBase(i int) objection {
	other := objection{"is a percentage of another base than", true}
	l, row := m.lines[i], m.reads[i].of[0]
	base := m.Rows[row].Of[1]
	if letters := baseLetter.FindStringSubmatch(l.caption); letters != nil {
		switch m.lettered(i, letters[1]+letters[2]+letters[3]) {
		case base:
			return objection{}
		case "":
		default:
			return other
		}
	}
	named := baseWords.FindStringSubmatch(l.caption)
	if named == nil || m.Row(base) < 0 {
		return objection{}
	}
	said, w := wordsOf(named[1]), marked()
	cumulative, running := !said.and(wordsOf("cumulative")).none(), m.Rows[m.Row(base)].Kind == form.Running
	switch {
	case said.and(w.out.or(w.in)).none() || cumulative == running:
		return objection{}
	case cumulative || !said.and(w.total).none():
		return other
	}
	return objection{why: "does not say that its base is cumulative, as is that of"}
}
