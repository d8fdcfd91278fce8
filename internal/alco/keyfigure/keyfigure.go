// Package keyfigure works out the headline figures that a regime declares.
package keyfigure

import (
	"github.com/shopspring/decimal"

	"github.com/rbialm/rbialm/internal/alco/earnings"
	"github.com/rbialm/rbialm/internal/form"
	"github.com/rbialm/rbialm/internal/money"
	"github.com/rbialm/rbialm/internal/printed"
	"github.com/rbialm/rbialm/internal/regime"
	"github.com/rbialm/rbialm/internal/slot"
	"github.com/rbialm/rbialm/internal/slotted"
	"github.com/rbialm/rbialm/internal/statement"
)

// All gives the regime's key figures, but for those that the book or the forms shown do not allow.
func All(b *slotted.Book, statements statement.Set) []printed.KeyFigure {
	var figures []printed.KeyFigure
	gap, hasGap := earnings.FirstYearGap(b)
	for _, k := range b.Regime.KeyFigures {
		if k.Needs != "" && b.Settings.Amounts[k.Needs] <= 0 {
			continue
		}
		figure := printed.KeyFigure{ID: k.ID, Label: k.Label, Unit: money.Crore.String()}
		switch s, shock := statements.InRupees(k.Form), earnings.BasisPoints(k.Shock); {
		case k.Measure == regime.Printed && s != nil && s.Form.Row(k.Row) >= 0 && s.Form.Column(k.Column) >= 0:
			figure.Value, figure.Unit = k.Read(s.Filled)
		case k.Measure == regime.TotalAssets && b.Currencies.Convertible:
			figure.Value = b.Crore(b.Currencies.Total[slot.In])
		case k.Measure == regime.FirstYearGap && hasGap:
			figure.Value = b.Crore(gap.Cumulative.Shift(int32(money.Crore)))
		case k.Measure == regime.EarningsChange && hasGap:
			figure.Value = b.Crore(gap.Exposed.Mul(shock).Shift(int32(money.Crore)))
		case k.Measure == regime.EquityChange && s != nil && s.Form.RowFor(form.MDG) >= 0 && s.Form.RowFor(form.RSA) >= 0:
			figure.Value = b.Crore(EquityChange(s.Of(form.MDG, 0), s.Of(form.RSA, 0).Shift(int32(s.Form.Unit)), shock))
		default:
			continue
		}
		figures = append(figures, figure)
	}
	return figures
}

// EquityChange is ΔE = −MDG × RSA × Δi (Commercial Banks ALM Directions, paragraph 261).
func EquityChange(gap, rsa, shock decimal.Decimal) decimal.Decimal {
	return gap.Mul(rsa).Mul(shock).Neg()
}
