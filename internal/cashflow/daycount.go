package cashflow

import "github.com/rbialm/rbialm/internal/calendar"

// Basis gives Excel's code for the day count.
func (c DayCount) Basis() int { return int(c.orDefault()) - 1 }

func (c DayCount) orDefault() DayCount {
	if c == NoDayCount {
		return Thirty360E
	}
	return c
}

// days counts from start to end.
func (c DayCount) days(start, end calendar.Date) int {
	c = c.orDefault()
	if c != Thirty360E && c != Thirty360US {
		return int(end - start)
	}
	m1, d1 := start.Split()
	m2, d2 := end.Split()
	if c == Thirty360E {
		return int(m2-m1)*30 + min(d2, 30) - min(d1, 30)
	}
	// Excel tests the end before it moves a February start to the 30th, so 28 February to 31 March is 31 days.
	startsAtFebruaryEnd := m1.Days() < 30 && d1 == m1.Days()
	if (startsAtFebruaryEnd && m2.Days() < 30 && d2 == m2.Days()) || (d2 == 31 && d1 >= 30) {
		d2 = 30
	}
	if startsAtFebruaryEnd || d1 == 31 {
		d1 = 30
	}
	return int(m2-m1)*30 + d2 - d1
}

// Years is Excel's YEARFRAC, as a ratio of whole numbers so that interest can be rounded exactly.
func (c DayCount) Years(start, end calendar.Date) (num, den int64) {
	num = int64(c.days(start, end))
	switch c {
	case Actual365:
		return num, 365
	case ActualActual:
		days, years := yearsSpanned(start, end)
		return num * years, days
	default:
		return num, 360
	}
}

// yearsSpanned gives Excel's actual/actual year as days ÷ years. Up to a year it is 366 days if a leap day
// is involved; beyond, the average of the calendar years touched.
func yearsSpanned(start, end calendar.Date) (days, years int64) {
	y1, m1, d1 := start.Civil()
	y2, m2, d2 := end.Civil()
	january := func(d calendar.Date, month int) calendar.Month {
		m, _ := d.Split()
		return m - calendar.Month(month-1)
	}
	first, last := january(start, m1), january(end, m2)
	if withinYear := y2 == y1+1 && m2*100+d2 <= m1*100+d1; !withinYear {
		return int64((last + 12).Day(1) - first.Day(1)), int64(y2 - y1 + 1)
	}
	for _, february := range []calendar.Month{first + 1, last + 1} {
		if leapDay := february.Day(29); february.Days() == 29 && start <= leapDay && leapDay <= end {
			return 366, 1
		}
	}
	return 365, 1
}
