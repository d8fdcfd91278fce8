package validate

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/form"
	"github.com/rbialm/rbialm/internal/parse"
	"github.com/rbialm/rbialm/templates/internal/locate"
)

// detail reads a figure that the form prints beneath its ladder. The field is nil unless something is written there.
func (s *statement) detail(key book.Key) (value decimal.Decimal, field *locate.Field, ok bool) {
	for _, f := range s.FieldsOf(locate.FieldKind(key)) {
		switch text := f.Text(); {
		case text == "" || parse.Absent(text):
		case parse.Nil(text):
			return decimal.Zero, &f, true
		default:
			number, ok := parse.Number(withoutMoneyWords(text), parse.Point)
			if !ok || number.Exponent < -40 || number.Exponent > 40 {
				return value, &f, false
			}
			return number.Decimal().Round(mostPlaces), &f, true
		}
	}
	return value, nil, false
}

// moneyWords may stand around a detail's figure, as in "USD 25 mio".
var moneyWords = regexp.MustCompile(`(?i)us\s*\$|\$|\b(?:usd|us dollars?|mio|mn|millions?)\b\.?`)

func withoutMoneyWords(text string) string { return parse.Clean(moneyWords.ReplaceAllString(text, "")) }

// checkDetails holds each of a form's details to its ceiling. They are the institution's, so every copy has the same.
func (v *validation) checkDetails(f *form.Form) {
	copies := v.copiesOf(f.ID)
	for _, detail := range f.Details {
		var all []stated[string]
		for _, s := range copies {
			if value, at, ok := v.checkDetail(s, detail); ok {
				all = append(all, stated[string]{value: value.String(), text: value.String(), at: at})
			}
		}
		agree(v, detailsDiffer, "figure for "+quote(detail.Label), all)
		if len(all) == 0 && slices.ContainsFunc(copies, func(s *statement) bool { return !s.isEmpty() }) {
			v.skip(limits, "the details under %s that are not filled in", f.Sheet)
		}
	}
}

func (v *validation) checkDetail(s *statement, detail form.Detail) (value decimal.Decimal, at finding.Place, ok bool) {
	value, field, ok := s.detail(detail.Key)
	if field == nil {
		return value, at, false
	}
	at = field.Place()
	v.tallies[limits].count++
	if !ok || value.IsNegative() {
		v.flag(detailWrong, at, "%s is %s. Enter a number that is not negative.", quote(detail.Label), quote(field.Text()))
		return value, at, false
	}
	// Every copy repeats the details, and one finding is enough.
	if ceiling, stated, ok := s.detail(detail.Ceiling); ok && value.GreaterThan(ceiling) && !ceiling.IsNegative() {
		message := fmt.Sprintf("%s is %s, above its limit of %s in", quote(detail.Label), value, ceiling)
		if !slices.ContainsFunc(v.entries, func(e entry) bool { return strings.HasPrefix(e.Message, message) }) {
			v.flag(detailAbove, at, "%s %s. Correct one of them, or report the breach.", message, where(stated.Place(), at.Sheet))
		}
	}
	return value, at, true
}
