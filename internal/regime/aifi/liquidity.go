package aifi

import (
	"slices"

	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/form"
	"github.com/rbialm/rbialm/internal/money"
	"github.com/rbialm/rbialm/internal/regime"
	"github.com/rbialm/rbialm/internal/slot"
)

func liquidityForms(o form.Options) []*form.Form {
	rupees := form.Form{
		ID: "sls-inr", Sheet: "SLS Annex I", Title: "Annex I: Statement of Liquidity in Indian Rupees", Source: "AIFI Directions, Annex I",
		Frequency: "Quarterly", Filing: filing, Holder: holder, Unit: money.Crore, Decimals: o.Decimals, Statement: book.Liquidity,
		Columns: form.Ladder(liquidityLadder, form.TotalColumn),
	}
	foreign := rupees
	foreign.ID, foreign.Sheet, foreign.Source = "sls-fx", "SLS Annex I-A", "AIFI Directions, Annex I-A"
	foreign.Title, foreign.Unit = "Annex I-A: Statement of Liquidity in Foreign Currency", money.Million
	foreign.Scope, foreign.Occasion = form.Scope{Currencies: form.EachForeign}, form.WithForeign
	foreign.Sections = liquiditySections(foreignOutflows, foreignInflows)
	foreign.Guides, foreign.BindingKey, foreign.Notes = limits("sls.fx.", "Foreign currency"), keyForeignLimits, []string{itemWise}

	rupees.Purpose, rupees.Sections = form.MainLiquidity, liquiditySections(outflows, inflows)
	rupees.Limits = limits("sls.", "")
	return []*form.Form{form.Build(rupees), form.Build(foreign)}
}

// limits are those of paragraph 35, which does not say whether they hold for each foreign currency too.
func limits(prefix, of string) []form.Limit {
	const source = "RBI: AIFI Directions, paragraph 35"
	return []form.Limit{
		{Name: prefix + "14d", Of: of, Bucket: "14d", Percent: 10, Source: source},
		{Name: prefix + "28d", Of: of, Bucket: "28d", Percent: 15, Source: source},
	}
}

func liquiditySections(outflows, inflows []form.Row) []form.Section {
	return []form.Section{
		{Title: "A. Outflows", Banner: timeBuckets, Side: slot.Out, Rows: slices.Concat(outflows, []form.Row{
			form.Derive("total_outflows", "", "A. Total Outflows (A)", form.Sum).WithRole(form.TotalOutflows),
		})},
		{Title: "B. Inflows", Banner: timeBuckets, Side: slot.In, Rows: slices.Concat(inflows, []form.Row{
			form.Derive("total_inflows", "", "B. Total Inflows (B)", form.Sum).WithRole(form.TotalInflows),
			form.Derive("mismatch", "", "C. Mismatch (B - A)", form.Gap, "total_inflows", "total_outflows"),
			form.Derive("cumulative_mismatch", "", "D. Cumulative Mismatch", form.Running, "mismatch").WithRole(form.CumulativeMismatch),
			form.Derive("mismatch_percent", "", "E. C as % of A", form.Ratio, "mismatch", "total_outflows"),
		})},
	}
}

// withDeals adds every currency contract and derivative flow to a row.
func withDeals(r form.Row) form.Row {
	return r.AndOther(book.CurrencyContract).And(slot.Interest, derivatives...)
}

var outflows = []form.Row{
	capital,
	reserves,
	grants,
	// Annex I has no row for floating notes, and they are not "Fixed rate Notes".
	form.Group("bonds_issued", "4", "Notes, bonds & debentures",
		plainBonds.And(slot.Floating, book.NotesIssued), optionBonds.And(slot.Floating|slot.Optioned, book.NotesIssued), fixedNotes),
	form.Group("deposits", "5", "Deposits",
		public,
		form.Item("inter_corporate_deposits", "b)", "ICDs", book.InterCorporateDeposits),
		form.Item("certificates_of_deposit", "c)", "CDs", book.CertificatesOfDeposit)),
	borrowings,
	form.Group("current_liabilities", "7", "Current Liabilities & Provisions",
		creditors,
		expenses,
		form.Item("advance_income", "c)", "Advance income received", book.AdvanceIncome),
		form.Item("interest_payable", "d)", "Interest payable on bonds/deposits", book.InterestPayable).AndAny(slot.Interest),
		form.Item("provisions", "e)", "Provisions (other than for NPAs)", book.Provisions, book.InvestmentProvisions)),
	form.Group("contingent_outflows", "8", "Contingent outflows",
		form.Item("letters_of_credit", "a)", "Letters of credit/guarantees", book.LettersOfCredit, book.Guarantees),
		form.Item("loan_commitments", "b)", "Loan commitments pending disbursal", book.LoanCommitments, book.UndrawnLimits),
		form.Item("credit_lines_given", "c)", "Lines of credit committed to other institutions", book.CreditLinesGiven),
		withDeals(form.Item("deals_out", "d)",
			"Outflows on account of repos, forward exchange contracts, forex-rupee swaps (sell/buy), FRAs, IRS, bills rediscounted",
			book.Repos, book.BillsRediscounted))),
	form.Item("other_outflows", "9", "Others (specify)",
		book.SwapAdjustment, book.OtherLiabilities, book.OtherSensitiveLiabilities, book.Underwriting, book.OtherOutflows),
}

var inflows = append(assets("Inflows from assets on lease"),
	form.Group("contingent_inflows", "11", "Contingent inflows",
		form.Item("credit_lines_received", "a)", "Lines of credit committed by other institutions", book.CreditLinesReceived),
		form.Item("rediscounted_bills_held", "b)", "Bills rediscounted", book.RediscountedBillsHeld),
		withDeals(form.Item("deals_in", "c)", "Forward exchange contracts, forex/rupee swaps (sell/buy)", book.ReverseRepos)),
		form.Item("commitment_repayments", "d)", "Repayments against undisbursed commitments", book.CommitmentRepayments)),
	form.Item("other_inflows", "12", "Others", book.OtherSensitiveAssets, book.DevolvementRecoveries, book.OtherInflows),
)

var foreignOutflows = slices.Concat(foreignLiabilities, []form.Row{
	withDeals(form.Item("contingent_outflows", "4", "Contingent outflows", book.Repos, book.BillsRediscounted).AndOther(book.Outflow)),
	form.Item("other_outflows", "5", "Others (specify)", book.OtherOutflows).AndOther(book.Liability),
})

var foreignInflows = regime.Renumber(slices.Concat(foreignAssets, []form.Row{
	withDeals(form.Item("contingent_inflows", "", "Contingent inflows", book.ReverseRepos, book.RediscountedBillsHeld).AndOther(book.Inflow)),
	form.Item("other_inflows", "", "Other (please specify)", book.OtherInflows, book.OtherSensitiveAssets),
})...)
