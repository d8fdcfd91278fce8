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

// DurationGap is what a regime supplies for the three duration forms, whose shape is the 2010 circular's in every regime.
type DurationGap struct {
	Ladder calendar.Ladder
	Holder string
	// Liabilities and Assets are the balance sheet's rows, without equity and reserves.
	Liabilities, Assets []form.Row
	// OffBalanceSheet gives the rows of derivatives' legs. Their ids start with prefix.
	OffBalanceSheet func(prefix, number string) form.Row
	// MoreAverages are rows that the statement of coupons and yields has and Part A lacks.
	MoreAverages []form.Row
	// Sources cites Part A, Part B and the statement of coupons and yields.
	Sources  [3]string
	Occasion form.Occasion
}

// SignificantCurrencies gives a form to each currency with 5% or more of assets or liabilities
// (2010 circular, Annex, paragraph 1).
var SignificantCurrencies = form.Scope{Currencies: form.EachSignificant, Threshold: 5}

// RateSections lays out both sides of a bank's rate statement, down to total RSL and RSA.
func RateSections(liabilities, assets []form.Row, offBalanceSheet func(prefix, number string) form.Row) []form.Section {
	return []form.Section{
		{Title: "Liabilities", Side: slot.Out, Labels: map[string]string{"sensitive": "Total RSL"}, Rows: slices.Concat(liabilities, []form.Row{
			form.Derive("total_liabilities", "A", "Total Liabilities", form.Sum),
			offBalanceSheet("rsl_", "B"),
			form.Derive("total_rsl", "C", "Total RSL (A + B)", form.Sum, "total_liabilities", "rsl_off_balance_sheet"),
		})},
		{Title: "Assets", Side: slot.In, Labels: map[string]string{"sensitive": "Total RSA"}, Rows: slices.Concat(assets, []form.Row{
			form.Derive("total_assets", "D", "Total Assets", form.Sum),
			offBalanceSheet("rsa_", "E"),
			form.Derive("total_rsa", "F", "Total RSA (D + E)", form.Sum, "total_assets", "rsa_off_balance_sheet"),
		})},
	}
}

// Forms builds Part A, Part B and the statement of coupons and yields.
func (d DurationGap) Forms(o form.Options) []*form.Form {
	common := form.Form{
		Holder: d.Holder, Unit: money.Crore, Decimals: o.Decimals, Statement: book.RateRisk,
		Scope: SignificantCurrencies, Occasion: d.Occasion, Durations: true,
		// Durations are weighted by book amounts, and equity is what the gap is measured against.
		Omits: []form.Match{{Head: book.EquityCapital}, {Head: book.Reserves}, {Tags: slot.Interest}, {Tags: slot.Accretion}},
	}
	return []*form.Form{d.partA(common), d.partB(common, o), d.averages(common)}
}

func (d DurationGap) partA(f form.Form) *form.Form {
	f.ID, f.Sheet, f.Source = "mdg", "MDG A", d.Sources[0]
	f.Purpose = form.DurationDetail
	f.Title = "Modified Duration Gap, Part A: Computation of RSL and RSA for each Currency"
	f.Columns = form.Ladder(d.Ladder, form.NonSensitiveColumn, form.SensitiveColumn, form.TotalColumn, form.DurationColumn)
	f.Sections = RateSections(d.Liabilities, d.Assets, d.OffBalanceSheet)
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
	f.Purpose = form.DurationSummary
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
	offBalanceSheet := func(prefix, number string) []form.Row {
		row := d.OffBalanceSheet(prefix, number)
		row.Extra = true
		return []form.Row{row}
	}
	last := len(d.Assets) - 1 // "Others" stays at the end
	assets := Renumber(slices.Concat(d.Assets[:last], d.MoreAverages, d.Assets[last:])...)
	f.Sections = []form.Section{
		{Title: "Liabilities", Side: slot.Out, Rows: slices.Concat(d.Liabilities, offBalanceSheet("rsl_", "B"))},
		{Title: "Assets", Side: slot.In, Rows: slices.Concat(assets, offBalanceSheet("rsa_", "E"))},
	}
	f.Notes = []string{"Averages are weighted by book amount. Positions whose duration was found without a rate and a yield are not in them."}
	return form.Build(f)
}

// Renumber gives the rows serial numbers from 1, for a form that repeats another's rows in a different company.
func Renumber(rows ...form.Row) []form.Row {
	rows = slices.Clone(rows)
	for i := range rows {
		rows[i].Number = fmt.Sprint(i + 1)
	}
	return rows
}
