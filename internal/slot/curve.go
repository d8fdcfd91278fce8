package slot

import (
	"strings"

	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/calendar"
	"github.com/rbialm/rbialm/internal/money"
)

func (s *Slotter) curveYield(source *YieldSource, to calendar.Date) money.Rate {
	p, currency := s.p, s.lane.Currency
	if currency != money.INR {
		s.tally.CurveUsers[currency] = true
		if standIn, ok := s.plan.CurveCurrency[currency]; ok {
			currency = standIn
		}
	}
	read := func(name string, spread bool) money.Rate {
		switch used := s.curve(name, spread, currency); {
		case used.curve != nil:
			return used.curve.At(to)
		case s.lenient || source.OrNil:
			s.lacking = true
		default:
			s.durationFound.Errorf(p.At(book.FieldYield), missingCodes[book.FieldYield],
				"this %s position has no yield, and Curves has no curve %q for %s. Enter the yield, or add that curve.", p.Head, used.id().Name, currency)
		}
		return 0
	}
	yield := read(source.Curve, false)
	switch {
	case !source.Spread:
	case source.Rating != "":
		yield += read(source.Rating, true)
	case p.Rating != "":
		yield += read(p.Rating, true)
		s.used.Add(book.FieldRating)
	case !s.lenient && s.curve(source.Curve, false, currency).curve != nil:
		s.durationFound.Warnf(p.At(book.FieldRating), missingCodes[book.FieldRating],
			"this %s position has no rating, so its yield is curve %q with no spread. Enter its rating or its yield.", p.Head, source.Curve)
	}
	return yield
}

// usedCurve is a curve that a slotter has looked for. The few that a book uses are found faster in a list than by their hash.
type usedCurve struct {
	name     string // or the rating, for a spread
	spread   bool
	currency money.Currency
	curve    book.Curve // nil if the book lacks it
}

func (u *usedCurve) id() book.CurveID {
	if u.spread {
		return book.CurveID{Name: "spread_" + strings.ToLower(u.name), Currency: u.currency}
	}
	return book.CurveID{Name: u.name, Currency: u.currency}
}

func (s *Slotter) curve(name string, spread bool, currency money.Currency) *usedCurve {
	const mostKept = 64
	for i := range s.curves {
		if u := &s.curves[i]; u.name == name && u.spread == spread && u.currency == currency {
			return u
		}
	}
	u := usedCurve{name: strings.Clone(name), spread: spread, currency: money.Currency(strings.Clone(string(currency)))}
	u.curve = s.plan.book.Curves[u.id()]
	s.curves = append(s.curves[:min(len(s.curves), mostKept-1)], u)
	return &s.curves[len(s.curves)-1]
}
