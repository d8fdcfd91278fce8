package parse

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/rbialm/rbialm/internal/calendar"
)

// Edges says which ends of its range a bucket's caption states.
type Edges uint8

// The readings of a caption.
const (
	NoSpan    Edges = iota // it is no bucket caption
	BothEdges              // "2-7 days", "Over 5 years", "Day 1"
	UpperEdge              // "Up to 3 months": From is the previous column's edge
	BucketID               // "3m", "3 months" or "over": only To is known
)

var (
	// Spaces are taken out first, since RBI's forms break words across lines: "2 mont hs".
	spanToken = regexp.MustCompile(`^(?:\d+(?:\.\d+)?|nextday|overnight|days?|months?|mnths?|mths?|mons?|morethan|mos?|years?|yrs?|weeks?|wks?|` +
		`over|above|beyond|greaterthan|after|exceeding|onwards?|more|upto|uptill?|till|within|lessthan|below|including|inclusive|` +
		`and|from|to|or|one|two|three|five|six|seven|ten|fifteen|[dmyw]|[-<>+≤≥=&,.:_()*#])`)
	numberWords = map[string]string{"one": "1", "two": "2", "three": "3", "five": "5", "six": "6", "seven": "7", "ten": "10", "fifteen": "15"}
	openWords   = []string{"over", "above", "beyond", "morethan", "greaterthan", "after", "exceeding", "onward", "onwards", "more", ">", "≥", "+"}
	upToWords   = []string{"upto", "uptil", "uptill", "till", "within", "lessthan", "below", "<", "≤", "to"}
	unitWord    = regexp.MustCompile(`^(?:d|days?|m|months?|mnths?|mths?|mons?|mos?|y|years?|yrs?|w|weeks?|wks?)$`)
)

// caption is a header taken apart.
type caption struct {
	lengths    []length
	open, upTo bool
}

type length struct{ number, unit string }

// Span reads a bucket's caption as a range of time. A count of days includes its first day, so "8-14 days" is over
// 7 days and up to 14. "28 days and up to 3 months" is read as written, and so starts after 27 days or 28: since no
// ladder has an edge at 27 days, a first day that is itself a usual edge (7, 14, 28, 30) is taken as that edge.
func Span(text string) (calendar.Span, Edges) {
	c, ok := takeApart(text)
	switch {
	case !ok || len(c.lengths) > 2:
		return calendar.Span{}, NoSpan
	case len(c.lengths) == 0:
		if Key(text) == calendar.Forever.String() {
			return calendar.Span{To: calendar.Forever}, BucketID
		}
		return calendar.Span{}, NoSpan
	}
	first, last := c.lengths[0], c.lengths[len(c.lengths)-1]
	if first.unit == "" {
		first.unit = last.unit
	}
	from, fromOK := calendar.ParseTenor(first.number + first.unit)
	to, toOK := calendar.ParseTenor(last.number + last.unit)
	switch {
	case !toOK || (!fromOK && first.number != "0"):
		return calendar.Span{}, NoSpan
	case len(c.lengths) == 2:
		if first.unit == "d" && !c.open && !slices.Contains([]int{0, 7, 14, 28, 30, 60, 90, 180, 365}, from.Days) {
			from.Days--
		}
		if from.Years() >= to.Years() {
			return calendar.Span{}, NoSpan
		}
		return calendar.Span{From: from, To: to}, BothEdges
	case c.open && c.upTo:
		return calendar.Span{}, NoSpan
	case c.open:
		return calendar.Span{From: to, To: calendar.Forever}, BothEdges
	case to == calendar.Tenor{Days: 1} && Key(text) != "1d":
		return calendar.Span{To: to}, BothEdges
	case c.upTo:
		return calendar.Span{To: to}, UpperEdge
	}
	return calendar.Span{To: to}, BucketID
}

func takeApart(text string) (c caption, ok bool) {
	const longest = 120
	if len(text) > longest {
		return c, false
	}
	rest := strings.Join(strings.Fields(strings.ToLower(Clean(text))), "")
	dayFirst := false // "Day 1", "Day 2-7"
	for rest != "" {
		token := spanToken.FindString(rest)
		if token == "" {
			return c, false
		}
		rest = rest[len(token):]
		switch {
		case token == "nextday" || token == "overnight":
			if len(c.lengths) == 0 {
				c.lengths = append(c.lengths, length{"1", "d"})
			}
		case numberWords[token] != "":
			c.lengths = append(c.lengths, length{number: numberWords[token]})
		case isDigit(token[0]):
			n, _ := strconv.ParseFloat(token, 64) // the pattern lets only numbers through
			c.lengths = append(c.lengths, length{number: strconv.FormatFloat(n, 'f', -1, 64)})
		case unitWord.MatchString(token):
			if n := len(c.lengths); n > 0 && c.lengths[n-1].unit == "" {
				c.lengths[n-1].unit = token[:1]
			} else if dayFirst = strings.HasPrefix(token, "day"); !dayFirst {
				return c, false
			}
		default:
			c.open = c.open || slices.Contains(openWords, token)
			c.upTo = c.upTo || slices.Contains(upToWords, token)
		}
	}
	if n := len(c.lengths); dayFirst && n > 0 && c.lengths[n-1].unit == "" {
		c.lengths[n-1].unit = "d"
	}
	return c, true
}

// NonSensitive reports whether a caption heads a rate statement's column of non-sensitive amounts.
func NonSensitive(text string) bool {
	return slices.Contains([]string{"nonsensitive", "nonratesensitive", "notsensitive", "insensitive", "noninterestsensitive", "ns"}, Key(text))
}
