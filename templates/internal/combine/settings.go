package combine

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/form"
	"github.com/rbialm/rbialm/internal/parse"
	"github.com/rbialm/rbialm/internal/regime/catalog"
)

// mostPlaces is paise, on a form in crore.
const mostPlaces = 9

// settings is what no branch can say for the whole.
type settings struct {
	institution, financingNote string
	decimals                   int // -1 for as many as the sums have
	// figures has the net worth and the forms' details, in the units that the forms print.
	figures map[book.Key]decimal.Decimal
}

// figureKeys lists the figures that any form takes from a setting.
func figureKeys() (keys []string) {
	for _, r := range catalog.All(form.Standard) {
		for _, f := range r.Forms {
			for _, row := range f.Rows {
				if row.Kind == form.Stated {
					keys = append(keys, string(row.Key))
				}
			}
			for _, detail := range f.Details {
				keys = append(keys, string(detail.Key))
			}
		}
	}
	slices.Sort(keys)
	return slices.Compact(keys)
}

func (c *combination) readSettings() {
	c.settings = settings{decimals: -1, figures: map[book.Key]decimal.Decimal{}}
	figures := figureKeys()
	for _, typed := range slices.Sorted(maps.Keys(c.opts.Settings)) {
		key, value := book.Key(strings.ToLower(strings.TrimSpace(typed))), strings.TrimSpace(c.opts.Settings[typed])
		switch {
		case key == book.KeyInstitution:
			c.settings.institution = value
		case key == book.KeyFinancingNote:
			c.settings.financingNote = value
		case key == book.KeyDecimals:
			places, err := strconv.Atoi(value)
			if c.settings.decimals = places; err != nil || places < 0 || places > mostPlaces {
				c.refuse(codeSetting, nil, "the setting %s is %s. Give a whole number from 0 to %d.", key, finding.Quote(value), mostPlaces)
			}
		case slices.Contains(figures, string(key)):
			c.readFigure(key, value)
		default:
			c.refuse(codeSetting, nil, "a combined return has no setting %s. It takes: %s, %s, %s, %s.",
				finding.Quote(typed), book.KeyInstitution, book.KeyFinancingNote, book.KeyDecimals, strings.Join(figures, ", "))
		}
	}
}

func (c *combination) readFigure(key book.Key, text string) {
	const mostDigits = 20
	number, ok := parse.Number(text, parse.Point)
	if !ok || number.Exponent < -mostDigits || number.Exponent > mostDigits || number.Decimal().IsNegative() || (key == book.KeyNetWorth && number.Decimal().IsZero()) {
		c.refuse(codeSetting, nil, "the setting %s is %s. Give a positive number, in the unit that the form prints.", key, finding.Quote(text))
		return
	}
	c.settings.figures[key] = number.Decimal()
}
