package bank

import (
	"slices"
	"strconv"

	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/form"
	"github.com/rbialm/rbialm/internal/money"
	"github.com/rbialm/rbialm/internal/slot"
)

// Holder is the caption of a bank's name.
const Holder = "Name of the Bank"

// Liquidity is what one kind of bank has in its Liquidity Return.
type Liquidity struct {
	Outflows, Inflows []form.Row
	GroupOutflows     []form.Row // of the consolidated statement
	Foreign           Foreign
	// Source cites the annex that prints the return, and LimitSource the text of the limits.
	Source, LimitSource string
	// GroupPart is the letter of the consolidated statement.
	GroupPart           string
	Filing, GroupFiling form.Filing
}

const (
	netOfProvisions  = "* Net of provisions, interest suspense and claims received from ECGC / DICGC."
	residualMaturity = "Residual Maturity"
)

// Forms builds Parts A1, A2 and A3, and the consolidated statement.
func (l Liquidity) Forms(o form.Options) []*form.Form {
	return []*form.Form{l.partA1(o), l.partA2(o), form.Build(l.partA3(o)), l.consolidated(o)}
}

func (l Liquidity) common(o form.Options, id, part, title string) form.Form {
	return form.Form{
		ID: id, Sheet: "SLS " + part, Title: "Part " + part + ": " + title, Source: l.Source + ", Part " + part,
		Holder: Holder, Frequency: "Fortnightly", Filing: l.Filing, Unit: money.Crore, Decimals: o.Decimals,
		Statement: book.Liquidity, Columns: form.Ladder(LiquidityLadder, form.TotalColumn),
	}
}

func (l Liquidity) limits(prefix, of string) (limits []form.Limit) {
	for i, percent := range []int64{5, 10, 15, 20} {
		bucket := LiquidityLadder[i].ID
		limits = append(limits, form.Limit{Name: prefix + bucket, Of: of, Bucket: bucket, Percent: percent, Cumulative: true, Source: l.LimitSource})
	}
	return limits
}

func (l Liquidity) partA1(o form.Options) *form.Form {
	f := l.common(o, "sls-inr", "A1", "Statement of Structural Liquidity - Domestic Currency, Indian Operations")
	f.Purpose, f.Limits = form.MainLiquidity, l.limits("sls.", "")
	f.Sections, f.Notes = ladderSections(l.Outflows, l.Inflows), []string{netOfProvisions}
	return form.Build(f)
}

func (l Liquidity) consolidated(o form.Options) *form.Form {
	f := l.common(o, "sls-consolidated", l.GroupPart, "Statement of Structural Liquidity - For Consolidated Bank Operations")
	f.Frequency, f.Filing, f.Limits = "Quarterly", l.GroupFiling, l.limits("sls.consolidated.", "Consolidated")
	f.Occasion, f.Scope = form.WithSubsidiaries, form.Scope{Currencies: form.AllInRupees, Group: true}
	f.Sections, f.Notes = ladderSections(l.GroupOutflows, l.Inflows), []string{netOfProvisions}
	return form.Build(f)
}

// ladderSections puts RBI's foot rows under the items, numbering on from them.
func ladderSections(outflows, inflows []form.Row) []form.Section {
	under := func(items []form.Row, foot ...form.Row) []form.Row {
		for i := range foot {
			foot[i].Number = strconv.Itoa(len(items) + i + 1)
		}
		return slices.Concat(items, foot)
	}
	return []form.Section{
		{Title: "Outflows", Banner: residualMaturity, Side: slot.Out, Rows: under(outflows,
			form.Derive("total_outflows", "", "A. Total Outflows", form.Sum).WithRole(form.TotalOutflows),
			form.Derive("cumulative_outflows", "", "B. Cumulative Outflows", form.Running, "total_outflows"))},
		{Title: "Inflows", Banner: residualMaturity, Side: slot.In, Rows: under(inflows,
			form.Derive("total_inflows", "", "C. Total Inflows", form.Sum).WithRole(form.TotalInflows),
			form.Derive("mismatch", "", "D. Mismatch (C-A)", form.Gap, "total_inflows", "total_outflows"),
			form.Derive("mismatch_percent", "", "E. Mismatch as % to Outflows (D as % to A)", form.Ratio, "mismatch", "total_outflows"),
			form.Derive("cumulative_mismatch", "", "F. Cumulative Mismatch", form.Running, "mismatch").WithRole(form.CumulativeMismatch),
			form.Derive("cumulative_mismatch_percent", "", "G. Cumulative Mismatch as a % to cumulative outflows (F as % of B)",
				form.Ratio, "cumulative_mismatch", "cumulative_outflows"))},
	}
}

var majors = []money.Currency{"USD", "GBP", "EUR", "JPY"}

func (l Liquidity) partA2(o form.Options) *form.Form {
	f := l.common(o, "sls-fx", "A2", "Statement of Structural Liquidity - Foreign Currency, Indian Operations")
	f.Unit, f.Occasion = money.Million, form.WithForeign
	f.Scope = form.Scope{Currencies: form.EachForeign, Majors: majors, Threshold: 5}
	l.Foreign.layOut(&f)
	f.Details = []form.Detail{
		{Key: keyGapLimit, Label: "Aggregate Gap Limit (in US Dollar Mio)"},
		{Key: keyMaximumGap, Label: "Maximum AGL during the period (in US Dollar Mio)", Ceiling: keyGapLimit},
		{Key: keyVaRLimit, Label: "Value at Risk Limit approved by the management"},
		{Key: keyMaximumVaR, Label: "Maximum VAR figure during the month (in US Dollar Mio)", Ceiling: keyVaRLimit},
	}
	return form.Build(f)
}

func (l Liquidity) partA3(o form.Options) form.Form {
	f := l.common(o, "sls-combined", "A3", "Statement of Structural Liquidity - Combined Indian Operations - Domestic and Foreign currency")
	f.Occasion, f.Scope = form.WithForeign, form.Scope{Currencies: form.FromOtherForms}

	rupees := func(row string) form.Link { return form.Link{Form: "sls-inr", Row: row, Except: true} }
	foreign := func(flows string) []form.Row {
		from := func(id, number, label string, except bool, currencies ...money.Currency) form.Row {
			return form.From(id+"_"+flows, number, label, form.Link{Form: "sls-fx", Row: "total_" + flows + "_inr", Currencies: currencies, Except: except})
		}
		others := from("other", "(v)", "Other significant currencies", true, majors...)
		others.Wordings = []string{"Other currencies"}
		return []form.Row{
			from("usd", "(i)", "US dollar", false, "USD"),
			from("gbp", "(ii)", "Pound Sterling", false, "GBP"),
			from("eur", "(iii)", "Euro", false, "EUR"),
			from("jpy", "(iv)", "Japanese Yen", false, "JPY"),
			others,
		}
	}
	f.Sections = []form.Section{
		{Title: "Outflows", Side: slot.Out, Rows: []form.Row{
			form.From("inr_outflows", "1", "A. Total ₹ Outflows (from Part A1)", rupees("total_outflows")),
			form.Group("fx_outflows_by_currency", "2", "B. Outflows of FCs (in ₹) (from Item 4, Part A2)", foreign("outflows")...).As(form.Heading),
			form.Derive("fx_outflows", "3", "C. Total Outflows of FCs (i to v)", form.Sum, "fx_outflows_by_currency"),
			{ID: "adjusted_fx_outflows", Number: "4", Label: "D. Adjusted Outflows of FCs (1.08*C) #", Kind: form.Scaled, Of: []string{"fx_outflows"}, Factor: "1.08"},
			form.Derive("total_outflows", "5", "E. Consolidated Outflows (Adjusted outflows of FCs and ₹ Outflows) (A + D)", form.Sum, "inr_outflows", "adjusted_fx_outflows").WithRole(form.TotalOutflows),
			form.Derive("cumulative_outflows", "6", "F. Consolidated Cumulative Outflows", form.Running, "total_outflows"),
		}},
		{Title: "Inflows", Side: slot.In, Rows: []form.Row{
			form.From("inr_inflows", "1", "G. Total ₹ Inflows (from Part A1)", rupees("total_inflows")),
			form.Group("fx_inflows_by_currency", "2", "H. Inflows of FCs (in ₹) (from Item 4, Part A2)", foreign("inflows")...).As(form.Heading),
			form.Derive("fx_inflows", "3", "I. Total Inflows of FCs (i to v)", form.Sum, "fx_inflows_by_currency"),
			{ID: "adjusted_fx_inflows", Number: "4", Label: "J. Adjusted Inflows of FCs (0.92*I) #", Kind: form.Scaled, Of: []string{"fx_inflows"}, Factor: "0.92"},
			form.Derive("total_inflows", "5", "K. Consolidated Inflows (Adjusted inflows of FCs and ₹ inflows) (G + J)", form.Sum, "inr_inflows", "adjusted_fx_inflows").WithRole(form.TotalInflows),
			form.Derive("mismatch", "6", "L. Total Mismatch (K - E)", form.Gap, "total_inflows", "total_outflows"),
			form.Derive("mismatch_percent", "7", "M. Mismatch (L) as % of outflows (E)", form.Ratio, "mismatch", "total_outflows"),
			form.Derive("cumulative_mismatch", "", "N. Cumulative Mismatch", form.Running, "mismatch").WithRole(form.CumulativeMismatch),
			form.Derive("cumulative_mismatch_percent", "", "O. Cumulative Mismatch (N) as % of Cumulative outflows (F)",
				form.Ratio, "cumulative_mismatch", "cumulative_outflows"),
		}},
	}
	f.Notes = []string{"# RBI scales foreign currency outflows up, and inflows down, by 8% for currency mismatch. Row (v) takes every other currency, however small."}
	return f
}
