package regime

import (
	"fmt"
	"slices"

	"github.com/shopspring/decimal"

	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/calendar"
	"github.com/rbialm/rbialm/internal/form"
	"github.com/rbialm/rbialm/internal/money"
	"github.com/rbialm/rbialm/internal/slot"
)

// DurationGap is what a regime supplies for the three duration forms, which have the shape of the Commercial Banks ALM
// Directions' Annex III in every regime.
type DurationGap struct {
	Ladder calendar.Ladder
	Holder string
	// Liabilities and Assets are the balance sheet's rows, without equity and reserves.
	Liabilities, Assets []form.Row
	// OffBalanceSheet gives the rows of derivatives' legs. Their ids start with prefix.
	OffBalanceSheet func(prefix, number string) form.Row
	// MoreAverages are rows that the statement of coupons and yields has and Part A lacks.
	MoreAverages []form.Row
	// AverageTotals says that the statement of coupons and yields prints totals and derivatives, in rows of its own.
	AverageTotals bool
	// Filing is unset for management reports.
	Filing form.Filing
	// Sources cites Part A, Part B and the statement of coupons and yields.
	Sources  [3]string
	Occasion form.Occasion
}

// SignificantCurrencies gives a form to each currency with 5% or more of assets or liabilities
// (Commercial Banks ALM Directions, paragraph 252).
var SignificantCurrencies = form.Scope{Currencies: form.EachSignificant, Threshold: 5}

// RateSections lays out both sides of a bank's rate statement, down to total RSL and RSA.
func (d DurationGap) RateSections(liabilities, assets []form.Row) []form.Section {
	offBalanceSheet := d.OffBalanceSheet
	totals := func(what string) map[string]string {
		if last := len(d.Ladder) + 2; d.prescribed() { // the serial number and the caption are columns 1 and 2
			return map[string]string{"sensitive": fmt.Sprintf("Total %s (Sum of columns 3 to %d)", what, last), "total": fmt.Sprintf("Total (%d+%d)", last+1, last+2)}
		}
		return map[string]string{"sensitive": "Total " + what}
	}
	return []form.Section{
		{Title: "Liabilities", Side: slot.Out, Banner: "Interest Rate Sensitivity - Liabilities", Labels: totals("RSL"), Rows: slices.Concat(liabilities, []form.Row{
			form.Derive("total_liabilities", "A", "Total Liabilities", form.Sum),
			offBalanceSheet("rsl_", "B"),
			form.Derive("total_rsl", "C", "Total RSL (A + B)", form.Sum, "total_liabilities", "rsl_off_balance_sheet"),
		})},
		{Title: "Assets", Side: slot.In, Banner: "Interest Rate Sensitivity - Assets", Labels: totals("RSA"), Rows: slices.Concat(assets, []form.Row{
			form.Derive("total_assets", "D", "Total Assets", form.Sum),
			offBalanceSheet("rsa_", "E"),
			form.Derive("total_rsa", "F", "Total RSA (D + E)", form.Sum, "total_assets", "rsa_off_balance_sheet"),
		})},
	}
}

func (d DurationGap) prescribed() bool { return d.Occasion != form.WhenPossible }

// Forms builds Part A, Part B and the statement of coupons and yields.
func (d DurationGap) Forms(o form.Options) []*form.Form {
	common := form.Form{
		Holder: d.Holder, Unit: money.Crore, Decimals: o.Decimals, Statement: book.RateRisk,
		Scope: SignificantCurrencies, Occasion: d.Occasion, Durations: true,
		// Durations are weighted by book amounts, and equity is what the gap is measured against.
		Omits: []form.Match{{Head: book.EquityCapital}, {Head: book.Reserves}, {Tags: slot.Interest}, {Tags: slot.Accretion}},
	}
	if d.prescribed() {
		common.Frequency, common.Filing, common.Numbered = "Monthly", d.Filing, true
	}
	return []*form.Form{d.partA(common), d.partB(common, o), d.averages(common)}
}

func (d DurationGap) partA(f form.Form) *form.Form {
	f.ID, f.Sheet, f.Source = "mdg", "MDG A", d.Sources[0]
	f.Purpose = form.DurationDetail
	f.Title = "Modified Duration Gap, Part A: Computation of RSL and RSA for each Currency"
	f.Columns = form.Ladder(d.Ladder, form.NonSensitiveColumn, form.SensitiveColumn, form.TotalColumn, form.DurationColumn)
	f.Sections = d.RateSections(d.Liabilities, d.Assets)
	return form.Build(f)
}

// StandardShocks are the rises in rates that Part B prints, in basis points.
var StandardShocks = []int{100, 200, 300}

// shockID names the row of Part B for a shock in basis points: mve_200, mve_down_50.
func shockID(shock int) string {
	if shock < 0 {
		return fmt.Sprintf("mve_down_%d", -shock)
	}
	return fmt.Sprintf("mve_%d", shock)
}

func (d DurationGap) partB(f form.Form, o form.Options) *form.Form {
	f.ID, f.Sheet, f.Source = "mve", "MDG B", d.Sources[1]
	f.Purpose, f.Numbered = form.DurationSummary, false
	f.Title = "Modified Duration Gap, Part B: Aggregation of RSL and RSA across all currencies and computation of MDG and sensitivity of MVE"
	f.Scope, f.Columns = form.Scope{Currencies: form.FromOtherForms}, []form.Column{form.ValueColumn}

	sensitive := func(row string, foreign bool) form.Link {
		return form.Link{Form: "mdg", Row: row, Column: "sensitive", Currencies: []money.Currency{money.INR}, Except: foreign}
	}
	duration := func(row string) form.Link {
		return form.Link{Form: "mdg", Row: row, Column: "md", Weight: "sensitive", Except: true}
	}
	var shocks, own []form.Row
	for i, shock := range StandardShocks {
		shocks = append(shocks, shockRow([]string{"(i)", "(ii)", "(iii)"}[i], shock))
	}
	for _, shock := range o.Shocks {
		row := shockRow("", shock)
		if row.Extra = true; !slices.ContainsFunc(slices.Concat(shocks, own), func(r form.Row) bool { return r.ID == row.ID }) {
			own = append(own, row)
		}
	}
	shocks = append(shocks, form.Group("other_scenarios", "(iv)", "Other scenarios (pl. specify)", own...).As(form.Heading))

	f.Sections = []form.Section{{Title: "Particulars", Rows: []form.Row{
		{ID: "equity", Label: "Equity (i.e., Net worth) (E)", Kind: form.Stated, Key: book.KeyNetWorth},
		form.Group("rsl", "A", "Computation of Aggregate RSL (i) + (ii)",
			form.From("rsl_inr", "(i)", "RSL of ₹ liabilities", sensitive("total_rsl", false)),
			form.From("rsl_fx", "(ii)", "₹ equivalents of RSL in different currencies", sensitive("total_rsl", true))),
		form.Group("rsa", "B", "Computation of Aggregate RSA (i) + (ii)",
			form.From("rsa_inr", "(i)", "RSA of ₹ Assets", sensitive("total_rsa", false)),
			form.From("rsa_fx", "(ii)", "₹ equivalents of RSA in different currencies", sensitive("total_rsa", true))).WithRole(form.RSA),
		form.From("mdl", "C", "Weighted Average MD of RSL across all currencies (MD RSL)", duration("total_rsl")),
		form.From("mda", "D", "Weighted Average MD of RSA across all currencies (MD RSA)", duration("total_rsa")),
		{
			ID: "mdg", Number: "E", Label: "Modified Duration Gap (MDG) [MDA - MDL * (RSL/RSA)]",
			Kind: form.Custom, Role: form.MDG, Measure: form.Years, Places: o.MDGDecimals,
			Formula: func(cell func(string) form.Expr) form.Expr {
				return cell("mda").Minus(cell("mdl").Times(cell("rsl")).Over(cell("rsa")))
			},
		},
		form.Group("mve", "F", "% Change in MVE (ΔE/E) = -(MDG * RSA * Δi)/E when", shocks...).As(form.Heading),
	}}}
	return form.Build(f)
}

func shockRow(number string, shock int) form.Row {
	percent := decimal.New(int64(shock), -2)
	return form.Row{
		ID: shockID(shock), Number: number, Kind: form.Custom, Measure: form.Percent, Places: form.RatioPlaces,
		Role: form.Shock, Shock: shock,
		Label: fmt.Sprintf("There is %d bps change in interest rates i.e. Δi = %s%%", shock, percent),
		Formula: func(cell func(string) form.Expr) form.Expr {
			return form.Number(percent.Neg().String()).Times(cell("mdg"), cell("rsa")).Over(cell("equity"))
		},
	}
}

func (d DurationGap) averages(f form.Form) *form.Form {
	f.ID, f.Sheet, f.Source = "coupon-yield", "Coupon-Yield", d.Sources[2]
	f.WeightsFrom = "mdg"
	f.Title = "Statement of average coupon/yield on assets/liabilities used for computing MD in each time band"
	for _, column := range form.Ladder(d.Ladder, form.NonSensitiveColumn, form.TotalColumn) {
		coupon, yield := column, column
		coupon.ID, coupon.Average = column.ID+"_coupon", form.Coupon
		yield.ID, yield.Average = column.ID+"_yield", form.Yield
		f.Columns = append(f.Columns, coupon, yield)
	}
	last := len(d.Assets) - 1 // "Others" stays at the end
	assets := Renumber(slices.Concat(d.Assets[:last], d.MoreAverages, d.Assets[last:])...)
	f.Sections = []form.Section{
		{Title: "Liabilities", Side: slot.Out, Rows: slices.Concat(d.Liabilities, d.averagesFoot(slot.Out))},
		{Title: "Assets", Side: slot.In, Rows: slices.Concat(assets, d.averagesFoot(slot.In))},
	}
	f.Notes = []string{"Averages are weighted by book amount. Positions whose duration was found without a rate and a yield are not in them."}
	return form.Build(f)
}

// averagesFoot gives the rows that follow one side's items in the statement of coupons and yields.
func (d DurationGap) averagesFoot(side slot.Side) []form.Row {
	prefix, number := [...]string{"rsl_", "rsa_"}[side], [...]string{"B", "E"}[side]
	group := d.OffBalanceSheet(prefix, number)
	if !d.AverageTotals {
		group.Extra = true
		return []form.Row{group}
	}
	total, numbers, position := form.Derive("total_liabilities", "A", "Total Liabilities", form.Sum), [...]string{"B", "(i)", "(ii)"}, "short"
	if side == slot.In {
		total, numbers, position = form.Derive("total_assets", "C", "Total Assets", form.Sum), [...]string{"D", "D.1", "D.2"}, "long"
	}
	last := len(group.Children) - 1
	others := Recaption(group.Children[last], "Other Off-balance sheet positions")
	others.Number = numbers[2]
	return []form.Row{total, form.Group(group.ID, numbers[0], "Off-Balance Sheet Positions equivalent to "+position+" positions in bonds",
		form.Group(prefix+"derivatives", numbers[1], "Positions related to Derivatives", group.Children[:last]...), others)}
}

// Swap gives the rows with some of them replaced by others of the same id.
func Swap(rows []form.Row, others ...form.Row) []form.Row {
	rows = slices.Clone(rows)
	for _, other := range others {
		rows[slices.IndexFunc(rows, func(row form.Row) bool { return row.ID == other.ID })] = other
	}
	return rows
}

// Recaption gives a row another caption.
func Recaption(row form.Row, label string) form.Row {
	row.Label = label
	return row
}

// Renumber gives the rows serial numbers from 1, for a form that repeats another's rows in a different company.
func Renumber(rows ...form.Row) []form.Row {
	rows = slices.Clone(rows)
	for i := range rows {
		rows[i].Number = fmt.Sprint(i + 1)
	}
	return rows
}
