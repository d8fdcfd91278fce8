package loader

import (
	"regexp"

	"github.com/rbialm/rbialm/internal/money"
	"github.com/rbialm/rbialm/internal/parse"
)

var basisPointWords = regexp.MustCompile(`(?i)\s*(?:bps?|basis points?)\.?$`)

// BasisPoints reads a change in a rate: 200, "+200 bp" and 2% are all two per cent. A dash or NIL is zero.
func (r *Record) BasisPoints(name string) (money.Rate, bool) {
	column := r.column(name)
	text := r.peek(column)
	f, ok := parse.Figure{}, false
	if bare := basisPointWords.ReplaceAllString(text, ""); bare != text {
		f, ok = parse.Number(bare, r.formats.mark)
	}
	if !ok || f.Percent || f.Unit != 0 || f.Debit || f.Credit {
		if f, ok = r.plain(column); !ok {
			return 0, parse.Nil(text)
		}
	}
	places := money.RatePlaces - 2
	if f.Percent {
		places = money.RatePlaces
	}
	change, fits := f.Scaled(places)
	if !fits || max(change, -change) > int64(money.Whole) {
		r.reject(column, "value.range", "is not a possible change in a rate. Give it in basis points, such as 200 or -50.")
		return 0, false
	}
	return money.Rate(change), true
}
