package printed

import (
	"cmp"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/rbialm/rbialm/internal/form"
	"github.com/rbialm/rbialm/internal/money"
)

// Rupees words an amount to the paisa.
func Rupees(amount decimal.Decimal) string {
	return strings.Replace("₹"+money.Grouped(amount.StringFixed(2)), "₹-", "-₹", 1)
}

// Percent gives a part of a whole in per cent, and nil if the whole is not above nil.
func Percent(part, whole decimal.Decimal) decimal.Decimal {
	if !whole.IsPositive() {
		return decimal.Zero
	}
	return part.Shift(2).DivRound(whole, form.RatioPlaces)
}

// Share prints a part of a whole in per cent, and is blank if the whole is not above nil.
func Share(part, whole decimal.Decimal) string {
	if !whole.IsPositive() {
		return ""
	}
	return Percent(part, whole).StringFixed(form.RatioPlaces)
}

// UnitCaption heads a figure's unit in a report.
func UnitCaption(unit string) string {
	return cmp.Or(map[string]string{"": "%", "percent": "%", money.Crore.String(): "₹ crore", money.Lakh.String(): "₹ lakh"}[unit], unit)
}
