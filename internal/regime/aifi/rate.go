package aifi

import (
	"slices"

	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/form"
	"github.com/rbialm/rbialm/internal/money"
	"github.com/rbialm/rbialm/internal/regime"
	"github.com/rbialm/rbialm/internal/slot"
)

func rateForms(o form.Options) []*form.Form {
	rupees := form.Form{
		ID: "tga", Sheet: "IRS Annex II", Source: "AIFI Directions, Annex II",
		Title:     "Annex II: Interest Rate Sensitivity Statement for Rupee Assets and Liabilities",
		Frequency: "Quarterly", Filing: filing, Holder: holder, Unit: money.Crore, Decimals: o.Decimals, Statement: book.RateRisk,
		Columns: form.Ladder(rateLadder, form.NonSensitiveColumn, form.TotalColumn),
		Omits:   []form.Match{{Tags: slot.Notional}},
		Notes:   []string{"Other Products are subtracted from the gap. Unless the assumptions say otherwise, they show payments less receipts."},
	}
	foreign := rupees
	foreign.ID, foreign.Sheet, foreign.Source = "tga-fx", "IRS Annex II-A", "AIFI Directions, Annex II-A"
	foreign.Title = "Annex II-A: Interest Rate Sensitivity Statement for Foreign Currency Assets and Liabilities"
	foreign.Unit, foreign.Scope, foreign.Occasion = money.Million, form.Scope{Currencies: form.EachForeign}, form.WithForeign
	foreign.Notes = append([]string{itemWise}, rupees.Notes...)
	foreign.Sections = gapSections(foreignRateLiabilities, foreignRateAssets, otherProducts("", "futures", "options"))

	rupees.Purpose = form.MainGap
	rupees.Sections = gapSections(slices.Concat([]form.Row{capital, reserves}, rateLiabilities), rateAssets, otherProducts("", "options", "futures"))
	return []*form.Form{form.Build(rupees), form.Build(foreign)}
}

// gapSections letters the foot rows as Annex II-A does. Annex II prints them one letter off.
func gapSections(liabilities, assets, products []form.Row) []form.Section {
	for i := range products {
		products[i].Net = true
	}
	return []form.Section{
		{Title: "A. Liabilities", Banner: timeBuckets, Side: slot.Out, Rows: slices.Concat(liabilities, []form.Row{
			form.Derive("total_liabilities", "", "A. Total Liabilities (A)", form.Sum),
		})},
		{Title: "B. Assets", Banner: timeBuckets, Side: slot.In, Rows: slices.Concat(assets, []form.Row{
			form.Derive("total_assets", "", "B. Total Assets (B)", form.Sum),
			form.Derive("gap", "", "C. I R Gap (B - A)", form.Gap, "total_assets", "total_liabilities"),
			form.Group("other_products", "", "Other Products (Interest Rate)", products...).As(form.Heading),
			form.Derive("total_other_products", "", "D. Total Other Products (D)", form.Sum, "other_products"),
			form.Derive("net_gap", "", "E. Net Gap (C - D)", form.Gap, "gap", "total_other_products").WithRole(form.NetGap),
			form.Derive("cumulative_gap", "", "F. Cumulative Gap", form.Running, "net_gap").WithRole(form.CumulativeGap),
			form.Derive("net_gap_percent", "", "G. E as % of B", form.Ratio, "net_gap", "total_assets"),
		})},
	}
}

// otherProducts gives the rows of derivatives. The two annexes put futures and options in opposite orders.
func otherProducts(prefix, third, fourth string) []form.Row {
	row := func(id, number, label string, heads ...book.Head) form.Row {
		return form.Item(prefix+id, number, label, heads...).And(slot.Interest, heads...)
	}
	either := func(id, number string) form.Row {
		if id == "futures" {
			return row(id, number, "Futures", book.InterestRateFuture)
		}
		return row(id, number, "Options", book.InterestRateOption)
	}
	return []form.Row{
		row("fras", "(i)", "FRAs", book.FRA),
		row("swaps", "(ii)", "IR Swaps", book.InterestRateSwap),
		either(third, "(iii)"),
		either(fourth, "(iv)"),
		row("other_derivatives", "(v)", "Others (specify)", book.CurrencySwap, book.OtherRateDerivative),
	}
}

// rateLiabilities are Annex II's items from 3 on.
var rateLiabilities = []form.Row{
	grants,
	form.Group("bonds_issued", "4", "Notes, bonds & debentures", plainBonds, optionBonds, fixedNotes,
		form.Item("floating_bonds", "d)", "Floating rate notes / bonds").And(slot.Floating, issued...)),
	form.Group("deposits", "5", "Deposits",
		public,
		form.Item("floating_deposits", "b)", "Floating rate term deposits").And(slot.Floating, book.TermDeposits),
		form.Item("inter_corporate_deposits", "c)", "ICDs", book.InterCorporateDeposits),
		form.Item("certificates_of_deposit", "d)", "CDs", book.CertificatesOfDeposit)),
	borrowings,
	form.Group("current_liabilities", "7", "Current Liabilities & Provisions",
		creditors,
		expenses,
		form.Item("swap_adjustment", "c)", "Swap adjustment a/c", book.SwapAdjustment),
		form.Item("advance_income", "d)", "Advance income received", book.AdvanceIncome),
		form.Item("interest_payable", "e)", "Interest payable on bonds/deposits/borrowings", book.InterestPayable).AndAny(slot.Interest),
		form.Item("provisions", "f)", "Provisions (other than NPA)", book.Provisions, book.InvestmentProvisions)),
	form.Item("deals_out", "8", "Forward exchange contracts, rupee-forex swaps (sell/buy), bills rediscounted, IRS/FRAs",
		book.Repos, book.BillsRediscounted).AndOther(book.CurrencyContract),
	form.Item("other_liabilities", "9", "Others (specify)", book.OtherLiabilities, book.OtherSensitiveLiabilities, book.LoanCommitments, book.UndrawnLimits),
}

var rateAssets = append(assets("Assets on lease"),
	form.Group("contingent_items", "11", "Contingent items",
		form.Item("rediscounted_bills_held", "a)", "Bills rediscounted", book.RediscountedBillsHeld),
		form.Item("deals_in", "b)", "Forward exchange contracts, forex-rupee swaps (buy/sell), reverse repos", book.ReverseRepos).AndOther(book.CurrencyContract),
		form.Item("commitment_repayments", "c)", "Repayments against undisbursed commitments", book.CommitmentRepayments)),
	form.Item("other_sensitive_assets", "12", "Others (specify)", book.OtherSensitiveAssets),
)

var foreignRateLiabilities = slices.Concat(foreignLiabilities, []form.Row{
	form.Item("contingent_liabilities", "4", "Contingent liabilities", book.Repos, book.BillsRediscounted, book.LoanCommitments, book.UndrawnLimits).AndOther(book.CurrencyContract),
	form.Item("other_liabilities", "5", "Others (specify)").AndOther(book.Liability),
})

var foreignRateAssets = regime.Renumber(slices.Concat(
	[]form.Row{form.Item("rbi_balances", "", `Balances, if any, with RBI (under "Parking scheme")`, book.RBIBalances)},
	foreignAssets,
	[]form.Row{
		form.Item("contingent_items", "", "Contingent items", book.ReverseRepos, book.RediscountedBillsHeld, book.CommitmentRepayments).AndOther(book.CurrencyContract),
		form.Item("other_sensitive_assets", "", "Others (please specify)", book.OtherSensitiveAssets),
	})...)

// durationGap is offered as management reports: paragraph 40 allows the technique and prescribes no form.
var durationGap = regime.DurationGap{
	Ladder: rateLadder, Holder: holder, Occasion: form.WhenPossible,
	Sources:     [3]string{managementReport, managementReport, managementReport},
	Liabilities: regime.Renumber(slices.Concat([]form.Row{preferenceShares}, rateLiabilities)...),
	Assets:      rateAssets,
	OffBalanceSheet: func(prefix, number string) form.Row {
		return form.Group(prefix+"off_balance_sheet", number, "Off-Balance Sheet Positions", otherProducts(prefix, "futures", "options")...)
	},
}

const managementReport = "Management report (AIFI Directions, paragraph 40); not a prescribed form"
