package cashflow

import (
	"time"

	"github.com/rbialm/rbialm/internal/calendar"
)

// Frequencies, in payments a year. Those above Monthly are counted in days.
const (
	Monthly     = 12
	FourWeekly  = 13
	Fortnightly = 26
	Weekly      = 52
	Daily       = 365
)

// cycle is a contract's payment dates. Each is counted from one anchor, so a short month does not drag the
// others with it.
// It keeps to four fields, which the compiler holds in registers.
type cycle struct {
	anchor    int32 // its calendar.Month; or its calendar.Date, if payments are counted in days
	day       int   // of the month; 0 if payments are counted in days
	step      int   // months or days between payments
	frequency int
}

func cycleTo(anchor calendar.Date, frequency int) cycle {
	if frequency > Monthly {
		return cycle{anchor: int32(anchor), step: Daily / frequency, frequency: frequency}
	}
	month, day := anchor.Anchor()
	return cycle{anchor: int32(month), day: day, step: Monthly / frequency, frequency: frequency}
}

// cycle gives the contract's dates. Where Anchor is on the cycle that ends at Maturity, that cycle is taken, as it
// tells whether 30 April is the 30th or the month's end.
func (t *Terms) cycle() cycle {
	c := cycleTo(t.Maturity, t.Frequency)
	if t.Anchor == 0 || c.holds(t.Anchor) {
		return c
	}
	return cycleTo(t.Anchor, t.Frequency)
}

// Step gives the date that many payments after another, or before it if they are negative.
func Step(from calendar.Date, frequency, payments int) calendar.Date {
	return StepOn(from, from, frequency, payments)
}

// StepOn is Step from a date on the cycle through anchor, which may say that 28 February stands for the 28th.
func StepOn(from, anchor calendar.Date, frequency, payments int) calendar.Date {
	c := cycleTo(anchor, frequency)
	return c.date(c.after(from) - payments)
}

// NextAfter gives the first payment later than a date, on the cycle through anchor.
func NextAfter(d, anchor calendar.Date, frequency int) calendar.Date {
	c := cycleTo(anchor, frequency)
	return c.date(c.after(d) - 1)
}

// date gives the payment that many periods before the anchor.
func (c cycle) date(back int) calendar.Date {
	at := c.anchor - int32(back*c.step)
	if c.day == 0 {
		return calendar.Date(at)
	}
	return calendar.Month(at).Day(c.day)
}

func (c cycle) holds(d calendar.Date) bool { return c.date(c.after(d)) == d }

// fill gives the flows the dates of the last so many payments, up to the anchor.
func (c cycle) fill(flows []Flow) {
	if c.day == 0 {
		for i := range flows {
			flows[i].Date = c.date(len(flows) - 1 - i)
		}
		return
	}
	last := calendar.Month(c.anchor)
	starts, day := (last - calendar.Month((len(flows)-1)*c.step)).Starts(last), calendar.Date(c.day)
	if c.step == 1 && c.day <= 28 { // most of a retail book
		for i, start := range starts[:len(flows)] {
			flows[i].Date = start + day - 1
		}
		return
	}
	for i := range flows {
		flows[i].Date = min(starts[i*c.step]+day, starts[i*c.step+1]) - 1
	}
}

// after counts the payments later than a date, up to the anchor. Past the anchor it runs negative, so that
// date(after(d)) is always the last payment on or before d.
func (c cycle) after(d calendar.Date) int { return c.afterCutoff(CutoffAt(d)) }

func (c cycle) afterCutoff(d Cutoff) int {
	if c.day == 0 {
		days := int(c.anchor) - int(d.date)
		return (days + (c.step-1)&^(days>>63)) / c.step // rounded up
	}
	const year, years = Monthly * monthPlaces, 1 << 20 // which keep the quotient above nil, to round it up
	places := int(c.anchor)*monthPlaces + c.day - int(d.place)
	return int(uint(places*c.frequency+years*year+year-1)/year) - years
}

// Cutoff is a day that is ready to be set against many contracts' payments.
type Cutoff struct {
	date  calendar.Date
	place int32 // in a calendar whose months are all alike, with the last day of each as the 31st
}

const monthPlaces = 32

// CutoffAt makes a Cutoff.
func CutoffAt(d calendar.Date) Cutoff {
	month, day := d.Anchor()
	return Cutoff{d, int32(month)*monthPlaces + int32(day)}
}

// elapsed is A ÷ E: the days since the last payment over the days of the period. It can pass 1, as in Excel.
func (c cycle) elapsed(d calendar.Date, remaining int, count DayCount) float64 {
	previous := c.date(remaining)
	period := 360 / float64(c.frequency)
	switch {
	case count == ActualActual || c.day == 0:
		return float64(d-previous) / float64(c.date(remaining-1)-previous)
	case count == Actual365:
		period = 365 / float64(c.frequency)
	}
	return float64(count.days(previous, d)) / period
}

// Roll is where a payment goes that falls on a Saturday or Sunday. Other holidays are not known.
type Roll uint8

// The business day conventions.
const (
	NoRoll            Roll = iota
	Following              // to Monday
	ModifiedFollowing      // to Monday, or to Friday if Monday is in the next month
	Preceding              // to Friday
)

// Apply gives the day on which a payment is made.
func (r Roll) Apply(d calendar.Date) calendar.Date {
	if r == NoRoll {
		return d
	}
	var monday calendar.Date
	switch d.Weekday() {
	case time.Saturday:
		monday = d.AddDays(2)
	case time.Sunday:
		monday = d.AddDays(1)
	default:
		return d
	}
	month, _ := d.Split()
	if later, _ := monday.Split(); r == Preceding || (r == ModifiedFollowing && later != month) {
		return monday.AddDays(-3)
	}
	return monday
}
