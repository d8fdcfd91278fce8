package parse

import "github.com/rbialm/rbialm/internal/calendar"

// MonthEnd reads clean text that names a month and no day, such as Apr-23, April 2023, 2023-04 or 04/2023, as the
// month's last day. A two-digit year is in this century.
func MonthEnd(text string) (calendar.Date, bool) {
	parts, n, rest := split(text)
	month, year := parts[0], parts[1]
	if month.digits == 4 {
		month, year = year, month
	}
	if year.digits == 2 && month.digits == 0 {
		year = part{2000 + year.value, 4}
	}
	if n != 2 || rest != "" || year.digits != 4 || month.digits > 2 {
		return 0, false
	}
	first, ok := calendar.New(year.value, month.value, 1)
	if !ok {
		return 0, false
	}
	m, _ := first.Split()
	return m.Day(m.Days()), true
}
