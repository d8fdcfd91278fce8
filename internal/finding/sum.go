package finding

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/rbialm/rbialm/internal/money"
)

// Summed is a warning or a note that is given once for all the rows of a sheet that it holds for, with their count
// and amount. Its Text may have one %s, for the subject.
type Summed struct{ Severity, Code, Text string }

type sumKind struct {
	*Summed
	sheet, subject string
}

type sum struct {
	first, latest Place
	rows          int
	amounts       map[money.Currency]*money.Sum
}

// Count adds a row to a Summed finding. The same cell twice running counts once, as when both statements meet it.
// The subject must not point into a block of the input.
func (l *List) Count(kind *Summed, subject string, at Place, currency money.Currency, amount money.Amount) {
	s := l.sum(sumKind{kind, at.Sheet, subject}, at)
	if at != s.latest || s.rows == 0 {
		s.rows, s.latest = s.rows+1, at
		s.in(currency).Add(amount)
	}
}

func (l *List) sum(k sumKind, at Place) *sum {
	s := l.sums[k]
	if s == nil {
		if l.sums == nil {
			l.sums = map[sumKind]*sum{}
		}
		s = &sum{first: at, amounts: map[money.Currency]*money.Sum{}}
		l.sums[k] = s
	}
	if comparePlaces(at, s.first) < 0 {
		s.first = at
	}
	return s
}

func (s *sum) in(currency money.Currency) *money.Sum {
	total := s.amounts[currency]
	if total == nil {
		total = new(money.Sum)
		s.amounts[money.Currency(strings.Clone(string(currency)))] = total
	}
	return total
}

func (l *List) mergeSums(other *List) {
	for k, theirs := range other.sums {
		s := l.sum(k, theirs.first)
		s.rows += theirs.rows
		for currency, amount := range theirs.amounts {
			s.in(currency).Merge(*amount)
		}
	}
}

// withSumsWorded gives a list in which each sum has become a plain finding.
func (l *List) withSumsWorded() *List {
	var worded List
	worded.Merge(&List{groups: l.groups})
	for k, s := range l.sums {
		worded.group(kind{severity: k.Severity, code: k.Code, sheet: k.sheet}).add(entry{s.first, strings.ReplaceAll(k.Text, "%s", k.subject) + " " + s.String()})
	}
	return &worded
}

func (s *sum) String() string {
	var amounts []string
	for _, currency := range slices.Sorted(maps.Keys(s.amounts)) {
		sign := string(currency) + " "
		if currency == money.INR {
			sign = "₹"
		}
		amounts = append(amounts, sign+money.Grouped(s.amounts[currency].Decimal().StringFixed(2)))
	}
	if s.rows == 1 {
		return fmt.Sprintf("This is 1 row, of %s.", amounts[0])
	}
	return fmt.Sprintf("This is the first of %s rows, of %s in all.", money.Grouped(strconv.Itoa(s.rows)), strings.Join(amounts, " and "))
}
