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

// Liquidity is the rows that one kind of bank has in Annex II's Liquidity Return.
type Liquidity struct {
	Outflows, Inflows []form.Row
	GroupOutflows     []form.Row // of Part B
	Source            string
}

const netOfProvisions = "* Net of provisions, interest suspense and claims received from ECGC / DICGC."

// Forms builds Parts A1, A2, A3 and B.
func (l Liquidity) Forms(o form.Options) []*form.Form {
	common := form.Form{
		Holder: Holder, Frequency: "Fortnightly", Unit: money.Crore, Decimals: o.Decimals,
		Statement: book.Liquidity, Columns: form.Ladder(LiquidityLadder, form.TotalColumn),
	}
	return []*form.Form{l.partA1(common), partA2(common), partA3(common), l.partB(common)}
}

func (l Liquidity) partA1(f form.Form) *form.Form {
	f.ID, f.Sheet, f.Source = "sls-inr", "SLS A1", l.Source+", Part A1"
	f.Purpose = form.MainLiquidity
	f.Title = "Part A1: Statement of Structural Liquidity - Domestic Currency, Indian Operations"
	f.Sections, f.Notes = ladderSections(l.Outflows, l.Inflows), []string{netOfProvisions}
	for i, percent := range []int64{5, 10, 15, 20} {
		bucket := LiquidityLadder[i].ID
		f.Limits = append(f.Limits, form.Limit{Name: "sls." + bucket, Bucket: bucket, Percent: percent, Cumulative: true, Source: "RBI: ALM Directions, Annex IV, D"})
	}
	return form.Build(f)
}

func (l Liquidity) partB(f form.Form) *form.Form {
	f.ID, f.Sheet, f.Source = "sls-consolidated", "SLS B", l.Source+", Part B"
	f.Title = "Part B: Statement of Structural Liquidity - For Consolidated Bank Operations"
	f.Frequency, f.Occasion, f.Scope = "Quarterly", form.WithSubsidiaries, form.Scope{Currencies: form.AllInRupees, Group: true}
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
		{Title: "Outflows", Side: slot.Out, Rows: under(outflows,
			form.Derive("total_outflows", "", "A. Total Outflows", form.Sum).WithRole(form.TotalOutflows),
			form.Derive("cumulative_outflows", "", "B. Cumulative Outflows", form.Running, "total_outflows"))},
		{Title: "Inflows", Side: slot.In, Rows: under(inflows,
			form.Derive("total_inflows", "", "C. Total Inflows", form.Sum).WithRole(form.TotalInflows),
			form.Derive("mismatch", "", "D. Mismatch (C-A)", form.Gap, "total_inflows", "total_outflows"),
			form.Derive("mismatch_percent", "", "E. Mismatch as % to Outflows (D as % to A)", form.Ratio, "mismatch", "total_outflows"),
			form.Derive("cumulative_mismatch", "", "F. Cumulative Mismatch", form.Running, "mismatch").WithRole(form.CumulativeMismatch),
			form.Derive("cumulative_mismatch_percent", "", "G. Cumulative Mismatch as a % to cumulative outflows (F as % of B)",
				form.Ratio, "cumulative_mismatch", "cumulative_outflows"))},
	}
}

var majors = []money.Currency{"USD", "GBP", "EUR", "JPY"}

func partA2(f form.Form) *form.Form {
	f.ID, f.Sheet, f.Source = "sls-fx", "SLS A2", "Annex II, Part A2"
	f.Title = "Part A2: Statement of Structural Liquidity - Foreign Currency, Indian Operations"
	f.Unit, f.Occasion = money.Million, form.WithForeign
	f.Scope = form.Scope{Currencies: form.EachForeign, Majors: majors, Threshold: 5}
	cumulative := form.Derive("cumulative_mismatch", "", "Cumulative Gap", form.Running, "mismatch").WithRole(form.CumulativeMismatch)
	cumulative.Extra = true
	f.Sections = []form.Section{
		{Title: "Outflows", Side: slot.Out, Rows: []form.Row{
			form.Group("off_balance_sheet_out", "1", "Off balance sheet items",
				form.Item("merchant_sales", "(i)", "Merchant Sales", book.MerchantForward),
				form.Item("interbank_sales", "(ii)", "Interbank Sales", book.InterbankForward),
				form.Item("overseas_sales", "(iii)", "Overseas Sales", book.OverseasForward),
				form.Item("rbi_sales", "(iv)", "Sales to RBI", book.RBIForward),
				form.Item("rupee_swaps_out", "(v)", "Foreign currency ₹ swaps - Sale against ₹", book.FXSwap, book.CurrencySwap),
				form.Item("cross_swaps_out", "(vi)", "Cross Currency Swaps - Sale against Cross Currency").And(slot.CrossCurrency, book.FXSwap, book.CurrencySwap),
				form.Item("options_out", "(vii)", "Options", book.CurrencyOption),
				form.Item("futures_out", "(viii)", "Currency Futures", book.CurrencyFuture),
				form.Item("other_outflows", "(ix)", "Others - please specify").AndOther(book.Outflow)),
			form.Group("on_balance_sheet_out", "2", "On balance sheet items",
				form.Item("liabilities", "(i)", "Others - please specify").AndOther(book.Liability)),
			form.Derive("total_outflows", "3", "Total Outflows", form.Sum).WithRole(form.TotalOutflows),
			form.Derive("total_outflows_inr", "4", "Total Outflows (in ₹) *", form.InRupees, "total_outflows"),
		}},
		{Title: "Inflows", Side: slot.In, Rows: []form.Row{
			form.Group("off_balance_sheet_in", "1", "Off balance sheet items",
				form.Item("merchant_purchases", "(i)", "Merchant Purchases", book.MerchantForward),
				form.Item("interbank_purchases", "(ii)", "Inter-bank Purchases", book.InterbankForward),
				form.Item("overseas_purchases", "(iii)", "Overseas Purchases", book.OverseasForward),
				form.Item("rbi_purchases", "(iv)", "Purchases from RBI", book.RBIForward),
				form.Item("rupee_swaps_in", "(v)", "Foreign currency ₹ Swaps - purchases against ₹", book.FXSwap, book.CurrencySwap),
				form.Item("cross_swaps_in", "(vi)", "Cross currency Swaps - Purchases against cross currency").And(slot.CrossCurrency, book.FXSwap, book.CurrencySwap),
				form.Item("options_in", "(vii)", "Options", book.CurrencyOption),
				form.Item("futures_in", "(viii)", "Currency Futures", book.CurrencyFuture),
				form.Item("other_inflows", "(ix)", "Others - please specify").AndOther(book.Inflow)),
			form.Group("on_balance_sheet_in", "2", "On balance sheet items",
				form.Item("nostro_balances", "(i)", "Nostro Balances (Cash and Bank Balances)", book.Cash, book.RBIBalances, book.BankCurrentAccounts),
				form.Item("investments", "(ii)", "Short Term Investments", book.CallLending, book.BankPlacements, book.ReverseRepos).And(0, Investments...),
				// RBI stars this row but prints none under it, and loans must go somewhere.
				form.Item("loans", "(iii)", "Other loans").AndOther(book.Asset)),
			form.Derive("total_inflows", "3", "Total Inflows", form.Sum).WithRole(form.TotalInflows),
			form.Derive("total_inflows_inr", "4", "Total Inflows (in ₹) *", form.InRupees, "total_inflows"),
			form.Derive("mismatch", "", "Gap (Total Inflows - Total Outflows)", form.Gap, "total_inflows", "total_outflows"),
			cumulative,
		}},
	}
	f.Details = []form.Detail{
		{Key: keyGapLimit, Label: "Aggregate Gap Limit (in US Dollar Mio)"},
		{Key: keyMaximumGap, Label: "Maximum AGL during the period (in US Dollar Mio)", Ceiling: keyGapLimit},
		{Key: keyVaRLimit, Label: "Value at Risk Limit approved by the management"},
		{Key: keyMaximumVaR, Label: "Maximum VAR figure during the month (in US Dollar Mio)", Ceiling: keyVaRLimit},
	}
	f.Notes = []string{"* In ₹ crore, converted at the spot rates in the book, which RBI requires to be FEDAI's."}
	return form.Build(f)
}

func partA3(f form.Form) *form.Form {
	f.ID, f.Sheet, f.Source = "sls-combined", "SLS A3", "Annex II, Part A3"
	f.Title = "Part A3: Statement of Structural Liquidity - Combined Indian Operations - Domestic and Foreign currency"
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
	return form.Build(f)
}
