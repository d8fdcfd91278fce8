package locate

import (
	"regexp"
	"slices"
	"strings"

	"github.com/rbialm/rbialm/internal/form"
	"github.com/rbialm/rbialm/internal/parse"
)

var averageWord = regexp.MustCompile(`(?i)\b(?:(?:avg\.?|average)\s*)?(coupon|cpn|yield|yld|ytm)s?\b(?:\s*rate)?\s*(?:\(?%\)?)?`)

func speaksOfAverage(text string) bool {
	lower := strings.ToLower(text)
	return slices.ContainsFunc([]string{"coupon", "cpn", "yield", "yld", "ytm"}, func(word string) bool { return strings.Contains(lower, word) }) && averageWord.MatchString(text)
}

// averageOf reads a caption that says nothing but "Coupon" or "Yield".
func averageOf(text string) form.Average {
	if speaksOfAverage(text) {
		text = averageWord.ReplaceAllString(text, "$1")
	} else if len(text) > len("( C % )") {
		return form.NoAverage
	}
	switch parse.Key(text) {
	case "c", "coupon", "cpn":
		return form.Coupon
	case "y", "yield", "yld", "ytm":
		return form.Yield
	}
	return form.NoAverage
}

func withoutAverage(parts []string) (rest []string, average form.Average) {
	for _, part := range parts {
		if a := averageOf(part); a != form.NoAverage {
			average = a
			continue
		}
		if speaksOfAverage(part) {
			word := averageWord.FindString(part)
			average, part = averageOf(word), strings.Replace(part, word, "", 1)
		}
		rest = append(rest, part)
	}
	return rest, average
}

// pair splits each heading in two where a row of "Coupon" and "Yield" stands under the header, or marks each by
// the banner above it. It returns the header's last row.
func (p *page) pair(headings []heading, top, bottom int) ([]heading, int) {
	for row := bottom; row <= bottom+2; row++ {
		var pairs []heading
		for at, cell := range p.Row(row) {
			i, found := slices.BinarySearchFunc(headings, at.Column, func(h heading, column int) int { return h.at.Column - column })
			if !found || (headings[i].at.Row == row && i > 0 && !headings[i].known) {
				i--
			}
			if average := averageOf(cell.Text); average != form.NoAverage && i >= 0 && at.Column-headings[i].at.Column < 4 {
				h := headings[i]
				if h.average == form.NoAverage {
					h.caption += ": " + average.String()
				}
				h.at.Column, h.average = at.Column, average
				pairs = append(pairs, h)
			}
		}
		if len(pairs) >= 2*fewestBuckets {
			return pairs, row
		}
	}
	for i := range headings {
		if h := &headings[i]; top > 1 && h.average == form.NoAverage {
			above := p.merge(top-1, h.at.Column).First
			h.average = averageOf(p.Cell(above.Row, above.Column).Text)
		}
	}
	return headings, bottom
}
