package validate

import (
	"time"

	"github.com/rbialm/rbialm/internal/calendar"
)

// firstReturns is the eve of the day from which RBI's first ALM guidelines applied.
var firstReturns = calendar.MustParse("1999-03-31")

// knownPast is a day that has come, whatever a machine's clock says.
var knownPast = calendar.MustParse("2026-12-01")

// latestDate leaves room for a projection to the next quarter's or half year's end. A wrong year lies beyond it.
func latestDate() calendar.Date {
	year, month, day := time.Now().Date()
	today, _ := calendar.New(year, int(month), day)
	return max(today, knownPast).AddMonths(6)
}

// checkDate finds a reporting date on which no position can have been taken. A projection may have one on purpose.
func (v *validation) checkDate(date stated[calendar.Date]) {
	switch {
	case date.value == 0:
	case date.value < firstReturns:
		v.flag(dateUnlikely, date.at, "the reporting date is %s, before RBI first asked for these returns in 1999. Correct the year.", date.text)
	case date.value > latestDate():
		v.flag(dateUnlikely, date.at, "the reporting date is %s, more than six months from now. Correct the year, unless the return is a projection.", date.text)
	}
}

// checkPeriod finds a filing sheet's period that starts after the reporting date.
func (v *validation) checkPeriod(end stated[calendar.Date]) {
	if len(v.statements) == 0 {
		return
	}
	for _, f := range v.statements[0].PeriodStarts {
		if start, ok := f.Date(v.workbook.Dates1904); ok && end.value != 0 && start > end.value {
			v.flag(datesDiffer, f.Place(), "the period starts on %s, after the reporting date of %s at %s. Correct one of them.",
				start.Long(), end.text, where(end.at, f.Place().Sheet))
		}
	}
}
