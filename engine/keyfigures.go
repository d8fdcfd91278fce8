package engine

import (
	"github.com/shopspring/decimal"

	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/money"
	"github.com/rbialm/rbialm/internal/regime"
	"github.com/rbialm/rbialm/internal/slot"
)

// headlineShock is the standardised shock of the 2010 circular's paragraph 8, in basis points.
const headlineShock = 200

// find returns the rupee copy of a form that is shown, or nil.
func (r *run) find(formID string) *statement {
	for _, s := range r.shown() {
		if s.Form.ID == formID && s.currency == money.INR {
			return s
		}
	}
	return nil
}

func (r *run) keyFigures() []KeyFigure {
	var figures []KeyFigure
	crore := func(id, label string, amount decimal.Decimal) {
		figures = append(figures, KeyFigure{id, label, amount.StringFixed(int32(r.book.Settings.Decimals)), money.Crore.String()})
	}
	printed := func(s *statement, row, label, unit string) {
		figure := s.At(row, "value").StringFixed(int32(s.Form.Places(s.Form.Row(row), 0)))
		figures = append(figures, KeyFigure{row, label, figure, unit})
	}
	if r.currencies.convertible {
		crore("total_assets", "Total assets, net of provisions", r.currencies.total[slot.In].Shift(-int32(money.Crore)))
	}
	if s := r.find("sls-inr"); s != nil {
		crore("mismatch_1y", "Cumulative rupee mismatch up to one year", s.At("cumulative_mismatch", oneYear.String()))
	}
	if gap, ok := r.firstYearGap(); ok {
		crore("gap_1y", "Cumulative repricing gap up to one year", gap.cumulative)
		crore("earnings_200", "Change in a year's earnings if rates rise 200 bp", r.exposedGap(gap).Mul(basisPoints(headlineShock)))
	}
	if s := r.find("mve"); s != nil {
		printed(s, "mdg", "Modified duration gap", "years")
		crore("equity_200", "Change in equity if rates rise 200 bp", equityChange(s.At("mdg", "value"), s.At("rsa", "value"), basisPoints(headlineShock)))
		if r.book.Settings.Amounts[book.KeyNetWorth] > 0 {
			printed(s, regime.ShockID(headlineShock), "Change in equity if rates rise 200 bp, of net worth", "percent")
		}
	}
	return figures
}

// equityChange is ΔE = −MDG × RSA × Δi (2010 circular, Annex, 4.1(iii)).
func equityChange(gap, rsa, shock decimal.Decimal) decimal.Decimal {
	return gap.Mul(rsa).Mul(shock).Neg()
}
