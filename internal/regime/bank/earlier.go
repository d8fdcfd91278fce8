package bank

import (
	"slices"

	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/form"
	"github.com/rbialm/rbialm/internal/regime"
)

// keepEarlierLayouts gives each form that has changed the rows that release 24e0f22 printed.
func keepEarlierLayouts(r *regime.Regime, o form.Options) {
	ladder := func(f *form.Form) { f.Sections = ladderSections(earlierOutflows, earlierInflows) }
	r.Form("sls-inr").Replaces(ladder)
	r.Form("sls-consolidated").Replaces(ladder)
	r.Form("sls-fx").Replaces(ShortForeign.layOut)
	r.Form("sls-combined").Replaces(func(f *form.Form) { f.Sections = f.Sections[:2] })

	d := durationGap
	d.Assets, d.AverageTotals = earlierRateAssets, false
	d.OffBalanceSheet = func(prefix, number string) form.Row {
		return form.Group(prefix+"off_balance_sheet", number, "Off-Balance Sheet Positions (sum of (i) to (iv))", append(Derivatives(prefix),
			form.Item(prefix+"others", "(iv)", "Others (specify)").AndOther(book.RateContract, book.CurrencyContract))...)
	}
	for _, earlier := range RateForms(o, d, d.Assets, "") {
		if earlier.Purpose != form.DurationSummary {
			r.Form(earlier.ID).Replaces(func(f *form.Form) { f.Sections = earlier.Sections })
		}
	}
}

var (
	earlierOutflows = regime.Swap(outflows,
		form.Item("undrawn_limits", "7", "Unavailed portion of Cash Credit / Overdraft / Demand Loan", book.UndrawnLimits))
	earlierInflows = regime.Swap(inflows,
		form.Stars("other_assets_total", "8", "Other Assets",
			form.Item("inter_office_assets", "(i)", "Inter-Office Adjustment", book.InterOfficeAssets),
			form.Item("leased_assets", "(ii)", "Leased Assets", book.LeasedAssets),
			form.Item("other_assets", "(iii)", "Others", book.IntangibleAssets, book.OtherAssets)),
		form.Item("swaps_in", "10", "Swaps (Sell / Buy) / maturing forwards").AndOther(book.CurrencyContract))
	earlierRateAssets = regime.Swap(rateAssets(),
		form.Group(BankBalances.ID, "3", BankBalances.Label, slices.Clone(BankBalances.Children)...),
		form.Item("investments", "4", "Investments (including those under Reverse Repos but excluding Repos)", Investments...))
)
