package parse

import (
	"encoding/binary"
	"strings"
	"time"

	"github.com/rbialm/rbialm/internal/calendar"
)

// Day is the reading of a date. Text such as 05/04/2026 has two, and 25/04/2026 only one.
// A date that names its month or starts with its year has the same in both fields.
type Day struct {
	DayFirst, MonthFirst calendar.Date // zero where that order gives no day
	// Ordered marks digits whose meaning depends on the order, so that they say something about their column.
	Ordered bool
	// Null marks what systems print for no date, such as 00/00/0000 or 01-01-1900. Both dates are zero.
	Null bool
	// Shaped marks text that is laid out as a date, even if there is no such day.
	Shaped bool
}

// The years within which a bare number is taken for Excel's day number, so that a year or a term in days is not.
var (
	firstBareSerial = calendar.MustParse("1950-01-01")
	lastBareSerial  = calendar.MustParse("2100-12-31")
	lastNull        = calendar.MustParse("1901-01-01")
	lastDay         = calendar.MustParse("9999-12-31")
)

func only(d calendar.Date, ok bool) Day {
	if ok && d <= lastNull {
		return Day{Null: true, Shaped: true}
	}
	return Day{DayFirst: d, MonthFirst: d, Shaped: true}
}

// Serial reads the stored digits of a cell that is formatted as a date. A time of day is dropped.
func Serial(text string, system1904 bool) Day {
	f, ok := Number(text, Point)
	// Half a second's grace keeps 46116.99999999999, which Excel shows as midnight, on the later day.
	millionths, fits := f.Scaled(6)
	if !ok || !fits || millionths < 0 || millionths > 1e13 {
		return Day{}
	}
	serial := int((millionths + 5) / 1e6)
	if serial == 0 {
		return Day{Null: true, Shaped: true}
	}
	return only(calendar.FromSerial(serial, system1904))
}

// ISO reads exactly 2026-04-05.
func ISO(text string) (calendar.Date, bool) {
	if len(text) != len(time.DateOnly) || text[4] != '-' || text[7] != '-' {
		return 0, false
	}
	// The eight digits side by side, with the first lowest. A byte that is no digit has or gets a bit in its upper half.
	word := binary.LittleEndian.Uint64([]byte(text[:8]))
	digits := (word&0xffffffff | word>>8&0xffff00000000 | uint64(text[8])<<48 | uint64(text[9])<<56) ^ 0x3030303030303030
	if (digits|(digits+0x0606060606060606))&0xf0f0f0f0f0f0f0f0 != 0 {
		return 0, false
	}
	pairs := digits*10 + digits>>8
	return calendar.New(int(uint8(pairs))*100+int(uint8(pairs>>16)), int(uint8(pairs>>32)), int(uint8(pairs>>48)))
}

// Date reads clean text: ISO, digits with any separator, 05-APR-26, April 5, 2026, 20260405, 05042026 or Excel's day
// number, with or without a time of day. A two-digit year falls in the hundred years from firstYear.
func Date(text string, firstYear int, system1904 bool) Day {
	if whole, fraction, _ := strings.Cut(text, "."); len(whole) <= 7 && atoi(whole) >= 0 && strings.Trim(fraction, "0123456789") == "" {
		if len(whole) == 7 && fraction == "" { // 05042026, after Excel took it for a number
			if d := packedYearLast(atoi(whole)); d.DayFirst != 0 || d.MonthFirst != 0 {
				return d
			}
		}
		return bareSerial(text, system1904)
	}
	if whole, ok := strings.CutSuffix(text, ".0"); ok && len(whole) == 8 && atoi(whole) >= 0 { // 20260405, kept as a float
		text = whole
	}
	parts, n, rest := split(text)
	if n == len(parts) && endsInHour(text[:len(text)-len(rest)], rest) {
		return yearAfterTime(parts, rest)
	}
	switch {
	case !isTime(rest):
		return Day{}
	case n == 1 && parts[0].digits == 8:
		return packed(parts[0].value)
	case n == 1 && parts[0].digits == 14:
		return packed(parts[0].value / 1e6)
	case n < 3:
		return Day{}
	}
	d := assemble(parts, firstYear)
	if d.DayFirst != 0 && d.DayFirst < lastDay && !d.Ordered && rest != "" && isIndianMidnight(rest) {
		return only(d.DayFirst+1, true)
	}
	return d
}

// YearFirst reads 260405 and 26/04/05 as 5 April 2026, and any other text as Date does. Excel drops the zeros that
// 050405 starts with, so no bare number is its day number here.
func YearFirst(text string, firstYear int, system1904 bool) Day {
	p, n, rest := split(text)
	switch v := p[0].value; {
	case !isTime(rest):
		return Date(text, firstYear, system1904)
	case n == 1 && p[0].digits >= 3 && p[0].digits <= 6:
		p = [3]part{{v % 100, 2}, {v / 100 % 100, 2}, {v / 1e4, 2}}
	case n == 3 && p[0].digits == 2 && p[2].digits > 0 && p[2].digits <= 2:
		p[0], p[2] = p[2], p[0]
	default:
		return Date(text, firstYear, system1904)
	}
	day := assemble(p, firstYear)
	day.MonthFirst, day.Ordered = day.DayFirst, false
	return day
}

// endsInHour reports that the last part taken is an hour and not a year, as in Apr 05 10:30:00. SAS puts a colon
// after the year too, but no space before it.
func endsInHour(taken, rest string) bool {
	if rest == "" || rest[0] != ':' {
		return false
	}
	before := strings.TrimRight(taken, "0123456789")
	return len(taken)-len(before) <= 2 && strings.HasSuffix(before, " ")
}

// yearAfterTime reads a date as Java and Unix print it: Sun Apr 05 10:30:00 IST 2026.
func yearAfterTime(p [3]part, rest string) Day {
	space := strings.LastIndexByte(rest, ' ')
	if year := rest[space+1:]; space > 0 && len(year) == 4 && atoi(year) >= 0 && isTime(" 00"+rest[:space]) {
		return assemble([3]part{p[0], p[1], {atoi(year), 4}}, 0)
	}
	return Day{}
}

// isIndianMidnight reports 18:30 in UTC, which is how programs write the start of the next day in India.
func isIndianMidnight(rest string) bool {
	zone, ok := strings.CutPrefix(rest[1:], "18:30:00")
	zone = strings.TrimLeft(zone, ".0 ")
	return ok && (zone == "Z" || zone == "UTC" || zone == "GMT" || zone == "+00:00" || zone == "+0000" || zone == "+00")
}

func bareSerial(text string, system1904 bool) Day {
	d := Serial(text, system1904)
	if strings.Trim(text, "0.") == "" || d.DayFirst == lastDay ||
		(text[0] != '0' && d.DayFirst >= firstBareSerial && d.DayFirst <= lastBareSerial) {
		return d
	}
	return Day{}
}

func packed(n int) Day {
	if d := civil(n/1e4, n/100%100, n%100); (d.Null && n/1e4 != 101) || d.DayFirst != 0 {
		return d
	}
	return packedYearLast(n)
}

func packedYearLast(n int) Day {
	if year := n % 1e4; year < 1899 || (year > 2199 && year != calendar.MaxYear) {
		return Day{}
	}
	return ordered(n/1e6, n/1e4%100, n%1e4)
}

func civil(year, month, day int) Day {
	// The zero dates of databases and of Excel.
	if (year == 0 && month == 0 && day == 0) || ((year == 1 || year == 1753 || year == 1800 || year == 1970) && month == 1 && day == 1) ||
		(year == 1899 && month == 12 && day >= 30 && day <= 31) || (year == 1900 && month == 1 && day == 0) {
		return Day{Null: true, Shaped: true}
	}
	return only(calendar.New(year, month, day))
}

func ordered(first, second, year int) Day {
	a, b := civil(year, second, first), civil(year, first, second)
	if a.Null || b.Null {
		return Day{Null: true, Shaped: true}
	}
	return Day{DayFirst: a.DayFirst, MonthFirst: b.DayFirst, Ordered: first != second, Shaped: true}
}

// part is a run of digits, or a month's name if digits is 0.
type part struct{ value, digits int }

func assemble(p [3]part, firstYear int) Day {
	a, b, c := p[0], p[1], p[2]
	if a.digits == 4 && b.digits <= 2 && (c.digits == 1 || c.digits == 2) {
		return civil(a.value, b.value, c.value)
	}
	if a.digits > 2 || b.digits > 2 || (c.digits != 2 && c.digits != 4) || a.digits+b.digits == 0 {
		return Day{}
	}
	year := c.value
	if c.digits == 2 && a.value+b.value > 0 {
		year = firstYear + (year-firstYear%100+100)%100
	}
	switch {
	case a.digits == 0:
		return civil(year, a.value, b.value)
	case b.digits == 0:
		return civil(year, b.value, a.value)
	}
	return ordered(a.value, b.value, year)
}

// split takes up to three parts from the front of the text. A packed date is one part.
func split(text string) (parts [3]part, n int, rest string) {
	for text != "" && n < len(parts) && parts[0].digits < 8 {
		end := 1
		switch c := text[0]; {
		case isDigit(c):
			for end < len(text) && isDigit(text[end]) {
				end++
			}
			if end > 14 {
				return parts, 0, text
			}
			parts[n] = part{atoi(text[:end]), end}
			n++
		case isLetter(c):
			for end < len(text) && isLetter(text[end]) {
				end++
			}
			if month := monthNamed(text[:end]); month > 0 {
				parts[n] = part{value: month}
				n++
			} else if !isFiller(text[:end]) {
				return parts, 0, text
			}
		case c != '-' && c != '/' && !strings.ContainsRune(" .,\\_'|", rune(c)):
			return parts, 0, text
		}
		text = text[end:]
	}
	return parts, n, text
}

func abbreviates(word, name string) bool {
	return len(word) >= 3 && len(word) <= len(name) && word[0]|0x20 == name[0]|0x20 && strings.EqualFold(word, name[:len(word)])
}

func monthNamed(word string) int {
	for m := time.January; m <= time.December; m++ {
		if abbreviates(word, m.String()) {
			return int(m)
		}
	}
	return 0
}

func isFiller(word string) bool {
	for _, filler := range [...]string{"st", "nd", "rd", "th", "of"} {
		if strings.EqualFold(word, filler) {
			return true
		}
	}
	for d := time.Sunday; d <= time.Saturday; d++ {
		if abbreviates(word, d.String()) {
			return true
		}
	}
	return false
}

// isTime accepts what may follow a date: nothing, or a time such as T00:00:00+05:30 or 12.00.00.000 AM.
func isTime(rest string) bool {
	if rest == "" || rest == "." || rest == "Z" {
		return true
	}
	clock := strings.TrimLeft(rest, " T,:")
	if len(clock) == len(rest) || len(clock) < 4 || !isDigit(clock[0]) || !strings.ContainsAny(clock[1:3], ":.") {
		return false
	}
	zone := strings.Trim(clock, "0123456789:.+- ")
	for _, word := range [...]string{"", "am", "pm", "z", "ist", "utc", "gmt", "am ist", "pm ist", "hrs"} {
		if strings.EqualFold(zone, word) {
			return true
		}
	}
	return false
}

// atoi reads a short run of digits, and gives -1 for anything else.
func atoi(text string) int {
	if text == "" {
		return -1
	}
	n := 0
	for i := range len(text) {
		if !isDigit(text[i]) {
			return -1
		}
		n = n*10 + int(text[i]-'0')
	}
	return n
}
