package regime

import (
	"fmt"

	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/calendar"
	"github.com/rbialm/rbialm/internal/form"
)

// Measure is how a key figure is found.
type Measure uint8

// The measures. All but Printed are in rupees crore.
const (
	Printed        Measure = iota // a cell of the rupee copy of Form: see Read
	TotalAssets                   // of the book, net of provisions
	FirstYearGap                  // the cumulative repricing gap up to one year
	EarningsChange                // in a year's earnings, for Shock
	EquityChange                  // −MDG × RSA × Shock, from those rows of Form
)

// KeyFigure is a figure that heads a result. It is left out when what it needs was not computed.
type KeyFigure struct {
	ID, Label string
	Measure   Measure
	Shock     int // in basis points

	Form, Row, Column string // ids
	// Needs, if set, is an amount among the settings that must be above nil.
	Needs book.Key
}

// Read gives a Printed figure as its form prints it, and its unit.
func (k KeyFigure) Read(s *form.Filled) (value, unit string) {
	f := s.Form
	row, column := f.Row(k.Row), f.Column(k.Column)
	units := [...]string{form.Amount: f.Unit.String(), form.Percent: "percent", form.Years: "years"}
	return s.Figures[row][column].Decimal.StringFixed(int32(f.Places(row, column))), units[f.Measure(row, column)]
}

// headlineShock is the standardised shock of the Commercial Banks ALM Directions' paragraph 265, in basis points.
const headlineShock = 200

// UsualKeyFigures gives the key figures of liquidity, earnings and equity that the regime's forms allow.
func (r *Regime) UsualKeyFigures() []KeyFigure {
	figures := []KeyFigure{{ID: "total_assets", Label: "Total assets, net of provisions", Measure: TotalAssets}}
	printed := func(id, label string, f *form.Form, row, column int) KeyFigure {
		return KeyFigure{ID: id, Label: label, Form: f.ID, Row: f.Rows[row].ID, Column: f.Columns[column].ID}
	}
	shocked := func(id, what string, measure Measure) KeyFigure {
		return KeyFigure{
			ID: fmt.Sprintf("%s_%d", id, headlineShock), Label: fmt.Sprintf("Change in %s if rates rise %d bp", what, headlineShock),
			Measure: measure, Shock: headlineShock,
		}
	}
	if f := r.FormFor(form.MainLiquidity); f != nil {
		if year := f.BucketEnding(calendar.OneYear); year >= 0 {
			label := "Cumulative rupee mismatch up to one year"
			if f.Scope.Currencies == form.AllInRupees {
				label = "Cumulative mismatch up to one year"
			}
			figures = append(figures, printed("mismatch_1y", label, f, f.RowFor(form.CumulativeMismatch), year))
		}
	}
	if r.FormFor(form.MainGap) != nil {
		figures = append(figures, KeyFigure{ID: "gap_1y", Label: "Cumulative repricing gap up to one year", Measure: FirstYearGap},
			shocked("earnings", "a year's earnings", EarningsChange))
	}
	if f := r.FormFor(form.DurationSummary); f != nil {
		amount := shocked("equity", "equity", EquityChange)
		share := printed(shockID(headlineShock), amount.Label+", of net worth", f, f.ShockRow(headlineShock), 0)
		amount.Form, share.Needs = f.ID, book.KeyNetWorth
		figures = append(figures, printed("mdg", "Modified duration gap", f, f.RowFor(form.MDG), 0), amount, share)
	}
	return figures
}
