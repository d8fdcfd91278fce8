package locate

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"time"
	"unicode"

	"github.com/rbialm/rbialm/internal/calendar"
	"github.com/rbialm/rbialm/internal/parse"
)

const monthName = `(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*`

var (
	writtenDate = regexp.MustCompile(`(?i)\b(?:\d{4}-\d\d-\d\d|\d{1,2}/\d{1,2}/(?:\d{4}|\d\d)|\d{1,2}\.\d{1,2}\.(?:\d{4}|\d\d)|\d{1,2}-\d{1,2}-(?:\d{4}|\d\d)|` +
		`\d{1,2}(?:st|nd|rd|th)?[-./ ]?` + monthName + `[-./, ']{0,2}(?:\d{4}|\d\d)|` + monthName + `\.? \d{1,2}(?:st|nd|rd|th)?,? \d{4})\b`)
	datePart = regexp.MustCompile(`(?i)\d+(?:(?:st|nd|rd|th)\b)?|[a-z]+`)
	// dateWords are what joins or leads the dates in a bucket's caption.
	dateWords = regexp.MustCompile(`(?i)(?:\b(?:from|beyond|after|up\s?to|till|on|to|and)\b|[-–(\s])*\x00(?:\b(?:onwards?|and\s+(?:after|beyond))\b|[)\s])*`)
)

// WrittenDate is a date within a text: the bytes from Start to End.
type WrittenDate struct {
	Date       calendar.Date
	Start, End int
	text       string
	monthFirst bool
}

// DatesIn finds the dates in a text. The day comes before the month, unless one of them cannot be read so.
func DatesIn(text string) []WrittenDate {
	const firstYear = 1990
	var all []WrittenDate
	var others []calendar.Date
	monthFirst := false
	for _, at := range writtenDate.FindAllStringIndex(text, 4) {
		written := text[at[0]:at[1]]
		if day := parse.Date(ordinal.ReplaceAllString(written, "$1"), firstYear, false); day.DayFirst != 0 || day.MonthFirst != 0 {
			all, others = append(all, WrittenDate{Date: day.DayFirst, Start: at[0], End: at[1], text: written}), append(others, day.MonthFirst)
			monthFirst = monthFirst || day.DayFirst == 0
		}
	}
	for i := range all {
		if monthFirst && others[i] != 0 {
			all[i].Date, all[i].monthFirst = others[i], true
		}
	}
	return all
}

// Like writes another date in the same manner.
func (w WrittenDate) Like(d calendar.Date) string {
	year, month, day := d.Civil()
	order, n := "dmy", -1
	switch {
	case len(datePart.FindString(w.text)) == len("2026") && w.text[4] == '-' && w.text[1] <= '9' && w.text[2] <= '9':
		order = "ymd"
	case w.monthFirst || unicode.IsLetter(rune(w.text[0])):
		order = "mdy"
	}
	return datePart.ReplaceAllStringFunc(w.text, func(part string) string {
		n = min(n+1, len(order)-1)
		switch number := map[byte]int{'d': day, 'm': month, 'y': year}[order[n]]; {
		case unicode.IsLetter(rune(part[0])):
			return monthLike(part, time.Month(month).String(), strings.Contains(w.text, " "))
		case order[n] == 'y' && len(part) == 2:
			return fmt.Sprintf("%02d", year%100)
		case len(part) == 2 && !strings.Contains(w.text, " "):
			return fmt.Sprintf("%02d", number)
		default:
			return strconv.Itoa(number)
		}
	})
}

// monthLike writes a month as long as another is, and in its case. "May" is taken to be whole among spaces.
func monthLike(old, month string, spaced bool) string {
	if len(old) == len("Jan") && (!spaced || !strings.EqualFold(old, "may")) {
		month = month[:len(old)]
	}
	if old == strings.ToUpper(old) {
		return strings.ToUpper(month)
	}
	return month
}

// withoutDates takes a range of dates out of a bucket's caption.
func withoutDates(caption string) string {
	for _, w := range DatesIn(caption) {
		caption = strings.Replace(caption, w.text, "\x00", 1)
	}
	return dateWords.ReplaceAllString(caption, " ")
}

// fromHindi gives a date's Hindi month and digits in English.
var fromHindi = strings.NewReplacer("जनवरी", "January", "फरवरी", "February", "फ\u093Cरवरी", "February", "\u095Eरवरी", "February", "मार्च", "March",
	"अप्रैल", "April", "अप्रेल", "April", "मई", "May", "जून", "June", "जुलाई", "July", "अगस्त", "August", "सितंबर", "September", "सितम्बर", "September",
	"अक्टूबर", "October", "अक्तूबर", "October", "अक्टुबर", "October", "नवंबर", "November", "नवम्बर", "November", "दिसंबर", "December", "दिसम्बर", "December",
	"०", "0", "१", "1", "२", "2", "३", "3", "४", "4", "५", "5", "६", "6", "७", "7", "८", "8", "९", "9")
