package slot

import (
	"strings"

	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/calendar"
	"github.com/rbialm/rbialm/internal/money"
)

func (s *Slotter) curveYield(source *YieldSource, to calendar.Date) (yield money.Rate) {
	p, currency := s.p, s.lane.Currency
	if currency != money.INR {
		s.tally.CurveUsers[currency] = true
		if standIn, ok := s.plan.CurveCurrency[currency]; ok {
			currency = standIn
		}
	}
	rating := source.Rating
	if source.Spread && rating == "" && p.Rating != "" {
		rating = p.Rating
		s.used.Add(book.FieldRating)
	}
	used := s.curvesOf(source, rating, currency)
	if used.base != nil {
		yield = used.base.At(to)
	} else {
		s.lacksCurve(source, source.Curve, currency)
	}
	switch {
	case !source.Spread:
	case used.spread != nil:
		yield += used.spread.At(to)
	case rating != "":
		s.lacksCurve(source, spreadCurve(rating), currency)
	case !s.lenient && used.base != nil:
		s.durationFound.Warnf(p.At(book.FieldRating), missingCodes[book.FieldRating],
			"this %s position has no rating, so its yield is curve %q with no spread. Enter its rating or its yield.", p.Head, source.Curve)
	}
	return yield
}

func spreadCurve(rating string) string { return "spread_" + strings.ToLower(rating) }

func (s *Slotter) lacksCurve(source *YieldSource, name string, currency money.Currency) {
	if s.lenient || source.OrNil {
		s.lacking = true
		return
	}
	s.durationFound.Errorf(s.p.At(book.FieldYield), missingCodes[book.FieldYield],
		"this %s position has no yield, and Curves has no curve %q for %s. Enter the yield, or add that curve.", s.p.Head, name, currency)
}

// usedCurves are those that a slotter has looked for. The few that a book uses are found faster in a list than by their hash.
type usedCurves struct {
	source       *YieldSource
	rating       string
	currency     key
	base, spread book.Curve // nil if the book lacks it
}

func (s *Slotter) curvesOf(source *YieldSource, rating string, currency money.Currency) *usedCurves {
	const mostKept = 256
	letters := lettersOf(currency)
	for i := range s.curves {
		if u := &s.curves[i]; u.source == source && u.currency == letters && u.rating == rating {
			return u
		}
	}
	u := usedCurves{source: source, rating: strings.Clone(rating), currency: letters, base: s.plan.book.Curves[book.CurveID{Name: source.Curve, Currency: currency}]}
	if rating != "" {
		u.spread = s.plan.book.Curves[book.CurveID{Name: spreadCurve(rating), Currency: currency}]
	}
	s.curves = append(s.curves[:min(len(s.curves), mostKept-1)], u)
	return &s.curves[len(s.curves)-1]
}
