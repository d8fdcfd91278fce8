package locate

import (
	"regexp"
	"slices"
	"strings"

	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/form"
	"github.com/rbialm/rbialm/internal/parse"
)

// cues are what a title or a tab says of a form.
type cues struct{ liquidity, rate, gap, duration, averages, partB, rupees, foreign, combined, group, overseas bool }

var cuePatterns = struct{ liquidity, rate, gap, duration, averages, partB, rupees, foreign, combined, group, overseas *regexp.Regexp }{
	liquidity: regexp.MustCompile(`\b(?:liquidity|sls|lr)\b`),
	rate:      regexp.MustCompile(`\b(?:rate sensitivity|irs|irss)\b`),
	gap:       regexp.MustCompile(`\b(?:traditional|tga)\b`),
	duration:  regexp.MustCompile(`\b(?:duration|mdg|dga|mve)\b|computation of rsl`),
	averages:  regexp.MustCompile(`\bcoupon\b`),
	partB:     regexp.MustCompile(`\b(?:part|sls|mdg) b\b`),
	rupees:    regexp.MustCompile(`\b(?:domestic currency|a ?1|indian rupees|for rupee)\b`),
	foreign:   regexp.MustCompile(`\b(?:foreign currenc\w+|a ?2|annex ii? a)\b`),
	combined:  regexp.MustCompile(`\b(?:combined|a ?3)\b`),
	group:     regexp.MustCompile(`\b(?:consolidated|consol|group|(?:part|sls) c)\b`),
	overseas:  regexp.MustCompile(`\b(?:overseas|country ?wise|country(?: \||$))`),
}

func cuesOf(titles []string) cues {
	text, p := strings.Join(titles, " | "), &cuePatterns
	return cues{
		p.liquidity.MatchString(text), p.rate.MatchString(text), p.gap.MatchString(text), p.duration.MatchString(text), p.averages.MatchString(text),
		p.partB.MatchString(text), p.rupees.MatchString(text), p.foreign.MatchString(text), p.combined.MatchString(text), p.group.MatchString(text),
		p.overseas.MatchString(text),
	}
}

// plain gives text as lower-case words between single spaces.
func plain(text string) string {
	return strings.Join(parse.Words(strings.ToLower(strings.ReplaceAll(english(text), "_", " "))), " ")
}

// fit scores the cues for a form, in lines.
func (c cues) fit(f *form.Form) float64 {
	score := 0.0
	weigh := func(said, is bool, weight float64) {
		if said && is {
			score += weight
		} else if said {
			score -= weight
		}
	}
	scope, liquidity := f.Scope.Currencies, f.Statement == book.Liquidity
	rate := c.rate || c.gap || c.duration || c.averages
	weigh(c.liquidity && !rate, liquidity, 1)
	weigh(rate && !c.liquidity, !liquidity, 1)
	weigh(c.gap && !c.duration, !f.Durations, 1.5)
	weigh(c.duration && !c.gap, f.Durations, 1.5)
	weigh(c.averages, f.Columns[0].Average != form.NoAverage, 3)
	if liquidity {
		weigh(c.combined, scope == form.FromOtherForms, 2)
		weigh(!c.combined && (c.group || (c.partB && !c.overseas)), f.Scope.Group, 2)
		weigh(c.overseas && !c.group, f.PerCountry(), 2)
	}
	if !c.combined && !c.group && !c.partB {
		weigh(c.foreign && !c.rupees && scope != form.EachSignificant, scope == form.EachForeign, 1)
		weigh(c.rupees && !c.foreign && scope != form.EachSignificant, scope == form.RupeesOnly, 1)
	}
	return score
}

// titleFit scores what the group's titles say for a form. A group's tab speaks only where its titles are silent.
func (g group) titleFit(f *form.Form) float64 {
	var titles, tabs []string
	for _, p := range g {
		titles, tabs = append(titles, p.says.titles...), append(tabs, plain(p.Name))
	}
	key := strings.Join(titles, "|") + "\x00" + strings.Join(tabs, "|")
	c, seen := g[0].cues[key]
	if !seen {
		if c = cuesOf(titles); !c.rupees && !c.foreign && !c.combined && !c.group && !c.partB && !c.overseas && !c.gap && !c.duration {
			c = cuesOf(append(titles, tabs...))
		}
		g[0].cues[key] = c
	}
	score := c.fit(f)
	// The consolidated statement has the same rows as the solo one, and is that only if it says so. Likewise a
	// duration statement has a column for durations.
	if (f.Scope.Group && !c.group && !c.partB) || (f.PerCountry() && !c.overseas) {
		score -= 0.5
	}
	if f.ColumnFor(form.Duration) >= 0 && !slices.ContainsFunc(g[0].headings, func(h heading) bool { return h.known && h.role == form.Duration }) {
		score -= 0.5
	}
	return score
}

var otherReturn = regexp.MustCompile(`\b(?:overseas (?:operations?|branch\w*)|dynamic|stress(?:ed)?|what if|budget(?:ed)?|projected|forecast|variance|comparison|changes? (?:since|from|between))\b|` +
	`^(?:figures (?:of|for) )?(?:the )?(?:(?:previous|prev|prior|preceding|last) (?:year|quarter|month|fortnight|period)|actual (?:cash )?(?:out|in)?flows?)\b`)

// otherReturn gives the words by which a title shows that the lines under it are not the return itself.
func (g group) otherReturn(f *form.Form) string {
	for _, p := range g {
		for _, t := range append([]string{plain(p.Name)}, p.says.titles...) {
			for _, word := range otherReturn.FindAllString(t, -1) {
				own := (f.PerCountry() && strings.HasPrefix(word, "overseas")) || (f.Dynamic && (word == "dynamic" || word == "projected"))
				if !own {
					return word
				}
			}
		}
	}
	return ""
}

// opensForm reports whether text between two runs is the start of the lower one's heading.
func opensForm(text string) bool {
	if (instruction.MatchString(text) && !unitLead.MatchString(text)) || len(text) > 200 {
		return false
	}
	if _, _, isUnit := unitOf(text); title.MatchString(text) || fieldLabel().MatchString(text) || (isUnit && unitLead.MatchString(text)) {
		return true
	}
	c := cuesOf([]string{plain(text)})
	return (c.liquidity || c.rate || c.gap || c.duration) && !strings.HasSuffix(text, ".")
}

// isInput reports whether a tab is named as a table of a book, whose lines may look like a form's.
func isInput(tab string) bool {
	return slices.Contains([]string{"buckets", "behaviour", "behavior", "positions", "cashflows"}, parse.Key(tab))
}
