package loader

import (
	"cmp"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/calendar"
	"github.com/rbialm/rbialm/internal/cashflow"
	"github.com/rbialm/rbialm/internal/money"
	"github.com/rbialm/rbialm/internal/parse"
)

// periodUnit is what a bare number of a tenure counts.
type periodUnit uint8

const (
	noPeriodUnit periodUnit = iota
	inDays
	inWeeks
	inMonths
	inYears
)

var periodWords = [...]*regexp.Regexp{
	inDays: regexp.MustCompile(`^days?$`), inWeeks: regexp.MustCompile(`^(?:weeks?|wks)$`),
	inMonths: regexp.MustCompile(`^(?:months?|mths?|mon)$`), inYears: regexp.MustCompile(`^(?:years?|yrs?)$`),
}

func periodUnitIn(caption string) periodUnit {
	for unit := inDays; unit <= inYears; unit++ {
		if slices.ContainsFunc(parse.Words(caption), periodWords[unit].MatchString) {
			return unit
		}
	}
	return noPeriodUnit
}

// withPeriodUnits adds, for a field that is a period, each caption with each unit. "Years" is no part of any caption.
func withPeriodUnits(f book.Field, captions []string) []string {
	if _, isPeriod := new(book.Position).Pointer(f).(*book.Period); isPeriod {
		for _, caption := range slices.Clone(captions) {
			captions = append(captions, caption+" days", caption+" weeks", caption+" months", caption+" month", caption+" mths", caption+" year")
		}
	}
	return captions
}

func (l *listing) unitsOfPeriods() []periodUnit {
	units := make([]periodUnit, len(l.captions))
	for column, role := range l.roles {
		units[column] = cmp.Or(role.period, periodUnitIn(l.captions[column]))
	}
	return units
}

// period reads a tenure: 36m, "5 years", or a number in the column's unit. Nil is no value, as extracts fill a
// column that does not apply.
func (c *cells) period(column int) (book.Period, bool) {
	text, ok := c.value(column)
	if !ok {
		return book.Period{}, false
	}
	unit, ok := c.unitBeside(column)
	if !ok {
		return book.Period{}, false
	}
	if c.periodUnits != nil {
		unit = cmp.Or(unit, c.periodUnits[column])
	}
	period, ok := readPeriod(text, unit, c.formats.mark)
	if !ok {
		c.reject(column, "period.unreadable", "is not a length of time up to 100 years. Type it as 36m, 5y or 91d.")
	}
	return period, ok && period.Months+period.Days != 0
}

func readPeriod(text string, unit periodUnit, mark byte) (book.Period, bool) {
	const daysAMonth, mostDays = 365.25 / 12, 36525
	f, ok := parse.Number(text, mark)
	if !ok || f.Unit != 0 || strings.ContainsFunc(text, isLetter) {
		tenor, ok := calendar.ParseTenor(text)
		return book.Period{Months: int32(tenor.Months), Days: int32(tenor.Days)}, ok
	}
	n := max(f.Decimal().InexactFloat64(), 0) // what has matured has a negative residual tenor
	switch months := n * [...]float64{noPeriodUnit: 1, inMonths: 1, inYears: 12}[unit]; {
	case unit == inDays || unit == inWeeks:
		n = math.Round(n * [...]float64{inDays: 1, inWeeks: 7}[unit])
		return book.Period{Days: int32(min(n, mostDays))}, n <= mostDays
	case unit == noPeriodUnit:
		return book.Period{Months: int32(math.Round(min(n, mostDays))), Bare: true}, n <= mostDays
	case months*daysAMonth > mostDays:
		return book.Period{}, false
	default:
		return book.Period{Months: int32(months), Days: int32(math.Round((months - math.Floor(months)) * daysAMonth))}, true
	}
}

func isPerpetual(text string) bool {
	return slices.ContainsFunc([]string{"perpetual", "perp", "perp.", "perpetuity", "irredeemable"}, func(word string) bool { return strings.EqualFold(text, word) })
}

func (c *cells) frequency(column int, cache *memo[int]) (int, bool) {
	if c.unitColumns != nil {
		if unit, ok := c.unitBeside(column); !ok || (unit != noPeriodUnit && !hasNonzeroDigit(c.peek(column))) {
			return 0, false
		} else if unit != noPeriodUnit {
			return c.frequencyByUnit(column, unit)
		}
	}
	frequency, _ := c.word(column, frequencies, cache)
	switch frequency {
	case 3, 6:
		c.seen.columns[column][oddFrequency].note(c.row.Number)
	case 2, 4:
		c.seen.columns[column][evenFrequency].note(c.row.Number)
	}
	return frequency, frequency != 0
}

// status reads an account's standing. Every system has words of its own, so one that is not known does not stop the book.
func (c *cells) status(column int, cache *memo[int]) (int, bool) {
	const unknown = -1
	text, ok := c.value(column)
	if !ok {
		return 0, false
	}
	status, known := cache.get(text)
	if !known {
		if status, known = statuses.values[wordKey(text)]; !known {
			status = unknown
		}
		cache.put(text, status)
	}
	if status == unknown {
		c.found.Warnf(c.at(column), "status.unknown", "%s %s is not known, so the account is taken as live. If it is not, use one of: %s.", c.name(column), quoted(text), statuses)
	}
	return max(status, 0), status != unknown
}

// country gives a two-letter ISO code, or nothing for India. Under a bare "Country", that of a rupee row is the customer's,
// unless both the caption and the code are just as the manual has them.
func (c *cells) country(p *book.Position, column int) (string, bool) {
	if p.Origin != nil && p.Origin.BareCountry && p.Currency == money.INR && (c.captions[column] != book.FieldCountry.String() || len(c.peek(column)) != len("GB")) {
		return "", false
	}
	code, ok := parse.Country(c.peek(column))
	if !ok {
		c.reject(column, "country.unknown", "is not a country. Use the branch's ISO code, such as GB, or map the column to ignore if it is the customer's country.")
		return "", false
	}
	if code != "IN" {
		return code, true
	}
	return "", true
}

// Repayment reads how a contract is repaid, and its payments a year or 0, from two columns in the words that positions use.
func (r *Record) Repayment(kind, frequency string) (cashflow.Repayment, int) {
	repayment, _ := r.word(r.column(kind), repayments, nil)
	perYear, _ := r.word(r.column(frequency), frequencies, nil)
	if perYear == onMaturity && cashflow.Repayment(repayment) == cashflow.Bullet {
		return cashflow.Simple, 0
	}
	return cashflow.Repayment(repayment), max(perYear, 0)
}
