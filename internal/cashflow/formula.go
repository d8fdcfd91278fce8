package cashflow

import (
	"fmt"
	"math"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/rbialm/rbialm/internal/calendar"
)

// longestFormula is Excel's limit, less the equals sign.
const longestFormula = 8191

// Formula is an Excel formula for ModifiedDuration. MDURATION takes only 1, 2 or 4 coupons a year and no
// negative rate, so for other bonds the sums are spelled out.
func (b Bond) Formula() string {
	if b.Frequency <= 4 && b.Frequency != 3 && b.Coupon >= 0 && b.Yield >= 0 {
		return fmt.Sprintf("MDURATION(%s,%s,%s,%s,%d,%d)",
			excelDate(b.Settlement), excelDate(b.Maturity), excelPercent(b.Coupon), excelPercent(b.Yield), b.Frequency, b.DayCount.Basis())
	}
	return FormulaOf(b.Payments(nil), b.Yield, b.Frequency)
}

// FormulaOf is an Excel formula for the modified duration of payments. It is empty if Excel could not hold it.
func FormulaOf(payments []Payment, yield float64, frequency int) string {
	if len(payments) == 0 {
		return ""
	}
	periods, growth := periodsOf(payments), fmt.Sprintf("(1+%s/%d)", excelPercent(yield), frequency)
	present := amountsOf(payments) + "/" + growth + "^" + periods
	formula := fmt.Sprintf("SUMPRODUCT(%s*%s)/SUMPRODUCT(%s)/%d/%s", periods, present, present, frequency, growth)
	if len(formula) > longestFormula {
		return ""
	}
	return formula
}

// periodsOf writes a column of the periods to each payment, briefly if they are one apart.
func periodsOf(payments []Payment) string {
	regular := len(payments) > 3
	for i, p := range payments {
		regular = regular && math.Abs(p.Periods-payments[0].Periods-float64(i)) < 1e-9
	}
	if regular {
		return fmt.Sprintf("(ROW($1:$%d)-1+%s)", len(payments), excelNumber(payments[0].Periods))
	}
	return column(payments, func(p Payment) float64 { return p.Periods })
}

// amountsOf writes a column of the payments, briefly if all but the last are the same. A long run of different
// ones is written in millionths of the largest, to fit.
func amountsOf(payments []Payment) string {
	n, largest := len(payments), 0.0
	level := n > 3
	for i, p := range payments {
		level, largest = level && (i == n-1 || p.Amount == payments[0].Amount), max(largest, p.Amount)
	}
	switch {
	case level:
		return fmt.Sprintf("((ROW($1:$%[1]d)<%[1]d)*%[2]s+(ROW($1:$%[1]d)=%[1]d)*%[3]s)", n, excelNumber(payments[0].Amount), excelNumber(payments[n-1].Amount))
	case n > 200:
		return column(payments, func(p Payment) float64 { return math.Round(p.Amount / largest * 1e6) })
	}
	return column(payments, func(p Payment) float64 { return p.Amount })
}

func column(payments []Payment, number func(Payment) float64) string {
	texts := make([]string, len(payments))
	for i, p := range payments {
		texts[i] = excelNumber(number(p))
	}
	return "{" + strings.Join(texts, ";") + "}"
}

func excelDate(d calendar.Date) string {
	year, month, day := d.Civil()
	return fmt.Sprintf("DATE(%d,%d,%d)", year, month, day)
}

func excelPercent(fraction float64) string { return excelNumber(100*fraction) + "%" }

// excelNumber keeps ten places, as many as a rate has as a fraction.
func excelNumber(x float64) string {
	return decimal.NewFromFloat(x).Round(10).String()
}
