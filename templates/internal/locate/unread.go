package locate

import (
	"fmt"
	"slices"
	"strings"

	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/parse"
)

// Unread is a table that is something like a form, with what was not understood of it.
type Unread struct {
	At  finding.Place
	Why string
	// Likely says that it has many of a form's captions, under a header that speaks of time.
	Likely bool

	known int // captions
}

// Unread lists the tables that may be meant as forms, the most like one first. It is for a workbook or a sheet in
// which none was found.
func (s *Survey) Unread() []Unread {
	var all []Unread
	for _, p := range s.pages {
		if isInput(p.Name) || slices.ContainsFunc(s.runs, func(r *run) bool { return r.page == p }) {
			continue
		}
		if u, ok := p.withoutHeader(); ok {
			all = append(all, u)
		}
	}
	for _, r := range s.runs {
		all = append(all, r.unread())
	}
	slices.SortStableFunc(all, func(a, b Unread) int { return b.known - a.known })
	return all
}

func (r *run) unread() Unread {
	var unknown []text
	for _, l := range r.lines {
		if _, isSide := sideOf(&l.phrase); !isSide && !isKnownCaption(l.caption) {
			unknown = append(unknown, text{l.at, l.caption})
		}
	}
	u := Unread{At: place(r.Sheet, r.headings[0].at), known: len(r.lines) - len(unknown)}
	u.Why = "This header is understood, but the lines under it are too few for a form. If it is one, name the form in a mapping."
	if len(unknown) > 0 {
		u.Why = fmt.Sprintf("This header is understood, but %d of the %d captions under it are not: %s. Reword them, or name the form in a mapping and say which rows they are.",
			len(unknown), len(r.lines), listed(unknown))
	}
	return u
}

// withoutHeader looks for RBI's captions down a column, and says why what stands over them is no header.
func (p *page) withoutHeader() (Unread, bool) {
	const depth, width, fewest, many, reach = 200, 10, 5, 10, 8
	columns := map[int][]text{}
	var known []text
	for _, t := range p.texts(area(1, 0, depth, width)) {
		if len(t.text) < 200 && !strings.Contains(t.text, "_") && isKnownCaption(english(t.text)) {
			if columns[t.at.Column] = append(columns[t.at.Column], t); len(columns[t.at.Column]) > len(known) {
				known = columns[t.at.Column]
			}
		}
	}
	if len(known) < fewest {
		return Unread{}, false
	}
	first := known[0].at
	var header []text
	for row := first.Row; row > max(first.Row-reach, 0); row-- {
		if texts := p.texts(area(row, first.Column+1, row, first.Column+widestHeader)); len(texts) > len(header) {
			header = texts
		}
	}
	u := Unread{At: place(p.Sheet, first), known: len(known)}
	unknown := slices.DeleteFunc(slices.Clone(header), func(t text) bool {
		_, edges := p.span(english(t.text))
		_, isRole := roleOf(t.text)
		return edges != parse.NoSpan || isRole
	})
	const needs = `A form needs three columns that follow one another in time, headed such as "1-14 days" or "Over 5 years", to the right of its captions.`
	if u.Why = "These captions are RBI's, but no header of time buckets stands over them. " + needs; len(unknown) > 0 {
		u.At, u.Why = place(p.Sheet, unknown[0].at), "The captions down the left are RBI's, but these headers are not understood: "+listed(unknown)+". "+needs
	}
	u.Likely = len(known) >= many && !p.Hidden && slices.ContainsFunc(header, func(t text) bool { return p.speaksOfTime(t.text) }) &&
		slices.ContainsFunc(known, func(t text) bool { return !phraseOf(t.text).core.and(marked().total).none() })
	return u, true
}

func listed(texts []text) string {
	const most = 5
	var names []string
	for _, t := range texts[:min(len(texts), most)] {
		names = append(names, finding.Quote(english(t.text))+" in "+t.at.String())
	}
	if len(texts) > most {
		names = append(names, fmt.Sprintf("and %d more", len(texts)-most))
	}
	return strings.Join(names, ", ")
}
