package calendar

import (
	"regexp"
	"strconv"
	"strings"
)

// Tenor is a length of time: calendar months, then days. Forever has no end.
type Tenor struct{ Months, Days int }

// Forever is the upper edge of a ladder's last bucket.
var Forever = Tenor{Months: -1}

const maxTenorMonths = 100 * 12

var tenorPattern = regexp.MustCompile(
	`^(?:(\d{1,3}(?:\.\d{1,2})?)(?:y|yrs?|years?))?(?:(\d{1,4})(?:m|mths?|months?))?` +
		`(?:(\d{1,3})(?:w|wks?|weeks?))?(?:(\d{1,4})(?:d|days?))?$`)

// ParseTenor reads 14d, 6m, 2y, 8.5y, 4m15d or "3 months". Years must come to whole months, a hundred years at most.
func ParseTenor(text string) (Tenor, bool) {
	parts := tenorPattern.FindStringSubmatch(strings.ToLower(strings.Join(strings.Fields(text), "")))
	if parts == nil {
		return Tenor{}, false
	}
	var n [5]float64
	for i := 1; i < len(parts); i++ {
		n[i], _ = strconv.ParseFloat(parts[i], 64) // a part that is absent counts as zero
	}
	months := n[1]*12 + n[2]
	t := Tenor{Months: int(months), Days: int(n[3]*7 + n[4])}
	return t, t != Tenor{} && float64(t.Months) == months && t.Months <= maxTenorMonths
}

// MustTenor reads a tenor written in source code, and panics on a slip.
func MustTenor(text string) Tenor {
	t, ok := ParseTenor(text)
	if !ok {
		panic("calendar: bad tenor " + text)
	}
	return t
}

// After returns the day on which the tenor ends. Forever ends after every date.
func (t Tenor) After(start Date) Date {
	if t == Forever {
		return monthStarts[len(monthStarts)-2]
	}
	return start.AddMonths(t.Months).AddDays(t.Days)
}

// Years is the tenor's nominal length, at 12 months or 365 days a year.
func (t Tenor) Years() float64 { return float64(t.Months)/12 + float64(t.Days)/365 }

// String gives the short form, which is also the id of a bucket that ends there.
func (t Tenor) String() string {
	text := ""
	switch {
	case t == Forever:
		return "over"
	case t.Months > 0 && t.Months%12 == 0:
		text = strconv.Itoa(t.Months/12) + "y"
	case t.Months > 0:
		text = strconv.Itoa(t.Months) + "m"
	}
	if t.Days > 0 || text == "" {
		text += strconv.Itoa(t.Days) + "d"
	}
	return text
}

// Span is a range of time: over From, up to and including To.
type Span struct{ From, To Tenor }

// OneYear is the horizon of earnings, and of what counts as short-term.
var OneYear = MustTenor("1y")
