// Package calendar holds dates, tenors and the ladders of time buckets built from them.
package calendar

import (
	"fmt"
	"time"
)

// Date is a day with no time or zone. The zero Date means "not given".
// Dates compare with < and differ by whole days.
type Date int32

// Month counts months from January of baseYear.
type Month int32

// The years that New accepts. The table of months runs a century or more past both, so that a coupon date
// before a contract's first or a shifted NPA instalment after its last is still a date.
const (
	MinYear = 1900
	MaxYear = 9999

	baseYear = 1800
	endYear  = 10200
)

// monthStarts holds the first day of every month. A loan's instalment dates are look-ups in it.
var monthStarts = func() []Date {
	starts := make([]Date, (endYear-baseYear)*12+1)
	day := Date(1)
	for i := range starts {
		starts[i] = day
		year, month := baseYear+i/12, i%12
		day += [12]Date{31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31}[month]
		if month == 1 && isLeap(year) {
			day++
		}
	}
	return starts
}()

func isLeap(year int) bool { return year%4 == 0 && (year%100 != 0 || year%400 == 0) }

// New returns the date, or false if there is no such day from MinYear to MaxYear.
func New(year, month, day int) (Date, bool) {
	if year < MinYear || year > MaxYear || month < 1 || month > 12 {
		return 0, false
	}
	m := Month((year-baseYear)*12 + month - 1)
	starts := monthStarts[m : m+2]
	if day < 1 || day > int(starts[1]-starts[0]) {
		return 0, false
	}
	return starts[0] + Date(day) - 1, true
}

// MustParse reads an ISO date written in source code, and panics on a slip.
func MustParse(iso string) Date {
	t, err := time.Parse(time.DateOnly, iso)
	d, ok := New(t.Year(), int(t.Month()), t.Day())
	if err != nil || !ok {
		panic("calendar: bad date " + iso)
	}
	return d
}

// Days is the month's length.
func (m Month) Days() int { return int(monthStarts[m+1] - monthStarts[m]) }

// Day returns that day of the month, or the month's last if it is shorter.
func (m Month) Day(day int) Date { return min(monthStarts[m]+Date(day), monthStarts[m+1]) - 1 }

// Starts gives the first days of the months from m to last, and of the month after. The slice must not be changed.
func (m Month) Starts(last Month) []Date { return monthStarts[m : last+2] }

// Split returns the date's month and its day in it.
func (d Date) Split() (Month, int) {
	m := Month(int64(d) * 4800 / 146097) // 400 years have 4,800 months and 146,097 days
	if monthStarts[m] > d && m > 0 {
		m--
	} else if monthStarts[m+1] <= d {
		m++
	}
	return m, int(d-monthStarts[m]) + 1
}

// Anchor is Split with a month's last day given as 31, so that Month.Day keeps it at the end of any month.
func (d Date) Anchor() (Month, int) {
	m, day := d.Split()
	if day == m.Days() {
		day = 31
	}
	return m, day
}

// Civil returns the year, the month (1 to 12) and the day.
func (d Date) Civil() (year, month, day int) {
	m, day := d.Split()
	return baseYear + int(m)/12, int(m)%12 + 1, day
}

// AddDays moves the date by whole days.
func (d Date) AddDays(days int) Date { return d + Date(days) }

// AddMonths keeps a month's end at the month's end: 30 Sep + 6 is 31 Mar.
// Reporting dates are month ends, and time.AddDate would spill 31 Mar + 1 into May. A date that is not given stays so.
func (d Date) AddMonths(months int) Date {
	if d == 0 {
		return 0
	}
	m, day := d.Anchor()
	return (m + Month(months)).Day(day)
}

// Earliest returns the first of the dates that are given, or zero if none is.
func Earliest(a, b Date) Date {
	if a == 0 || (b != 0 && b < a) {
		return b
	}
	return a
}

// String gives the ISO form, 2026-03-31, and nothing for the zero Date.
func (d Date) String() string {
	if d == 0 {
		return ""
	}
	year, month, day := d.Civil()
	return fmt.Sprintf("%04d-%02d-%02d", year, month, day)
}

// Long gives the form used in headings and messages: 31 March 2026.
func (d Date) Long() string {
	year, month, day := d.Civil()
	return fmt.Sprintf("%d %s %d", day, time.Month(month), year)
}

var (
	serialZero1900 = MustParse("1900-01-01") - 2 // Excel counts a 29 February 1900 that never was
	serialZero1904 = MustParse("1904-01-01")
	lastDate       = MustParse("9999-12-31")
)

// FromSerial reads Excel's day number in either date system. It returns false if that is no day.
func FromSerial(serial int, system1904 bool) (Date, bool) {
	zero := serialZero1900
	switch {
	case system1904:
		zero = serialZero1904
	case serial < 1 || serial == 60:
		return 0, false
	case serial < 60:
		zero++
	}
	if serial < 0 || serial > int(lastDate-zero) {
		return 0, false
	}
	return zero.AddDays(serial), true
}

// Serial is Excel's day number for a date from 1 March 1900 on.
func (d Date) Serial(system1904 bool) int {
	if system1904 {
		return int(d - serialZero1904)
	}
	return int(d - serialZero1900)
}

// Weekday gives the day of the week. The first Date, 1 January 1800, was a Wednesday.
func (d Date) Weekday() time.Weekday { return time.Weekday((int(d) + 2) % 7) }
