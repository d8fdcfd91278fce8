package bank

import (
	"slices"

	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/form"
	"github.com/rbialm/rbialm/internal/regime"
	"github.com/rbialm/rbialm/internal/slot"
)

// Gap1999 lays the Traditional Gap out as RBI's ALM guidelines of 1999 did, in Annexure II. That form has no rows for
// capital instruments, so they go where the liquidity statement has them: shares in Capital, and bonds in other
// borrowings. Derivatives are shown net, after the gap.
func Gap1999(present *form.Form) *form.Form {
	f := *present
	f.Earlier, f.Numbered = nil, false
	f.Source = "ALM guidelines of 1999, Annexure II"
	products := append(Derivatives(""),
		form.Item("options", "(iv)", "Options", book.InterestRateOption, book.CurrencyOption),
		form.Item("other_derivatives", "(v)", "Others").AndOther(book.RateContract, book.CurrencyContract))
	for i := range products {
		products[i].Net = true
	}
	equity := Capital
	equity.ID, equity.Wordings = "equity_capital", regime.UsualWordings[Capital.ID]
	f.Sections = []form.Section{
		{Title: "Liabilities", Side: slot.Out, Rows: append(regime.Renumber(
			equity,
			Reserves,
			form.Group("deposits", "", "Deposits",
				CurrentDeposits,
				SavingsDeposits,
				form.Item("term_deposits", "(iii)", "Term Deposits", book.TermDeposits, book.OtherDeposits),
				form.Item("certificates_of_deposit", "(iv)", "Certificates of Deposit", book.CertificatesOfDeposit)),
			form.Group("borrowings", "", "Borrowings",
				CallBorrowings,
				form.Item("term_borrowings", "(ii)", "Inter-Bank (Term)", book.TermBorrowings),
				form.Item("refinance", "(iii)", "Refinances", book.Refinance, book.PolicyRateBorrowings),
				form.Item("other_borrowings", "(iv)", "Others (specify)", book.OtherBorrowings).And(0, Bonds...)),
			NonSensitiveLiabilities,
			form.Item("repos", "", "Repos", book.Repos),
			form.Item("bills_rediscounted", "", "Bills Rediscounted (DUPN)", book.BillsRediscounted),
			form.Item("fx_swaps_out", "", "Swaps (Buy/Sell)", book.FXSwap),
			form.Item("other_sensitive_liabilities", "", "Others (specify)", book.OtherSensitiveLiabilities).AndOther(book.Liability)),
			form.Derive("total_liabilities", "A", "Total Liabilities", form.Sum))},
		{Title: "Assets", Side: slot.In, Rows: slices.Concat(earlierRateAssets, []form.Row{
			form.Derive("total_assets", "B", "Total Assets", form.Sum),
			form.Derive("gap", "C", "Gap (B - A)", form.Gap, "total_assets", "total_liabilities"),
			form.Group("other_products", "", "Other Products (Interest Rate)", products...).As(form.Heading),
			form.Derive("total_other_products", "D", "Total Other Products", form.Sum, "other_products"),
			form.Derive("net_gap", "E", "Net Gap (C - D)", form.Gap, "gap", "total_other_products").WithRole(form.NetGap),
			form.Derive("cumulative_gap", "F", "Cumulative Gap", form.Running, "net_gap").WithRole(form.CumulativeGap),
			form.Derive("net_gap_percent", "G", "E as % to B", form.Ratio, "net_gap", "total_assets"),
		})},
	}
	return regime.Reword([]*form.Form{form.Build(f)}, Wordings, regime.UsualWordings)[0]
}
