package aifi

import (
	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/form"
	"github.com/rbialm/rbialm/internal/slot"
)

// Heads that go together on every form.
var (
	bonds       = []book.Head{book.BondsIssued, book.Tier2Bonds, book.UpperTier2Bonds, book.PerpetualDebt}
	issued      = append([]book.Head{book.NotesIssued}, bonds...)
	termMoney   = []book.Head{book.CallBorrowings, book.TermBorrowings}
	official    = []book.Head{book.Refinance, book.PolicyRateBorrowings, book.OtherBorrowings, book.NostroOverdrafts}
	deposits    = []book.Head{book.TermDeposits, book.InterCorporateDeposits, book.CertificatesOfDeposit}
	bankBalance = []book.Head{book.BankCurrentAccounts, book.BankPlacements, book.CallLending}
	shares      = []book.Head{book.ListedShares, book.OtherShares, book.OpenEndedFunds, book.Subsidiaries, book.VentureCapital, book.AssistedEquity}
	securities  = append([]book.Head{book.SLRSecurities, book.NonSLRSecurities, book.PreferenceSharesHeld, book.SecurityReceipts}, shares...)
	loans       = []book.Head{book.BillsPurchased, book.TermLoans, book.CorporateLoans}
	derivatives = []book.Head{book.InterestRateSwap, book.FRA, book.CurrencySwap}
)

// Rows that Annexes I and II share.
var (
	preferenceShares = form.Item("preference_shares", "b)", "Non-perpetual preference shares",
		book.RedeemableCumulativePreference, book.RedeemableNonCumulativePreference)
	capital     = form.Group("capital", "1", "Capital", form.Item("equity_capital", "a)", "Equity", book.EquityCapital), preferenceShares)
	reserves    = form.Item("reserves", "2", "Reserves & Surplus", book.Reserves)
	grants      = form.Item("grants", "3", "Gifts, grants, donations and benefactions", book.Grants)
	plainBonds  = form.Item("plain_bonds", "a)", "Plain vanilla bonds/debentures", bonds...)
	optionBonds = form.Item("option_bonds", "b)", "Bonds/debentures with embedded options").And(slot.Optioned, issued...)
	fixedNotes  = form.Item("notes_issued", "c)", "Fixed rate Notes", book.NotesIssued)
	public      = form.Item("term_deposits", "a)", "Term deposits from public", book.TermDeposits)
	borrowings  = form.Group("borrowings", "6", "Borrowings",
		form.Item("term_borrowings", "a)", "Term money Borrowings", termMoney...),
		form.Item("other_borrowings", "b)", "From RBI, Govt. & Others", official...))
	creditors = form.Item("sundry_creditors", "a)", "Sundry Creditors", book.SundryCreditors)
	expenses  = form.Item("expenses_payable", "b)", "Expenses Payable", book.ExpensesPayable)
)

// assets gives items 1 to 10 of Annexes I and II, which differ in one caption.
func assets(leases string) []form.Row {
	return []form.Row{
		form.Item("cash", "1", "Cash", book.Cash),
		form.Item("remittances_in_transit", "2", "Remittance in transit", book.RemittancesInTransit),
		form.Item("rbi_balances", "3", "Balances with RBI", book.RBIBalances),
		form.Group("bank_balances", "4", "Balances with other banks",
			form.Item("bank_current_accounts", "a)", "Current account", book.BankCurrentAccounts),
			form.Item("bank_placements", "b)", "Deposit / short-term deposits", book.BankPlacements),
			form.Item("call_lending", "c)", "Money at call & short notice", book.CallLending)),
		form.Item("investments", "5", "Investments - under various categories as enumerated in Annex III (net of provisions)", securities...).And(slot.NonPerforming, securities...),
		form.Group("advances", "6", "Advances (performing)",
			form.Item("bills_purchased", "a)", "Bills of exchange and promissory notes discounted & rediscounted", book.BillsPurchased),
			form.Item("term_loans", "b)", "Term loans (only rupee loans)", book.TermLoans),
			form.Item("corporate_loans", "c)", "Corporate loans/short term loans", book.CorporateLoans)),
		npas("7"),
		form.Item("leased_assets", "8", leases, book.LeasedAssets).And(slot.Interest, book.LeasedAssets),
		form.Item("fixed_assets", "9", "Fixed assets (excluding assets on lease)", book.FixedAssets),
		form.Group("other_assets_total", "10", "Other assets",
			form.Item("intangible_assets", "a)", "Intangible assets & other non-cash flow items", book.IntangibleAssets),
			form.Item("interest_receivable", "b)", "Interest and other income receivable", book.InterestReceivable).AndAny(slot.Interest),
			form.Item("other_assets", "c)", "Others", book.OtherAssets)),
	}
}

func npas(number string) form.Row {
	return form.Item("npas", number, "Non-performing loans under various categories enumerated in Annex III (net of provisions and ECGC claims received)").AndAny(slot.NonPerforming)
}

// foreignLiabilities gives items 1 to 3 of Annexes I-A and II-A.
var foreignLiabilities = []form.Row{
	form.Item("bonds_issued", "1", "Bonds & notes issued", issued...),
	form.Item("other_borrowings", "2", "Other Borrowings", termMoney...).And(0, official...).And(0, deposits...),
	form.Item("interest_payable", "3", "Interest payable on bonds/ notes/ borrowings", book.InterestPayable).AndAny(slot.Interest),
}

// foreignAssets gives the items of Annexes I-A and II-A from balances with banks to other assets, numbered by the caller.
var foreignAssets = []form.Row{
	form.Item("bank_balances", "", "Balances with other banks", bankBalance...),
	form.Item("investments", "", "Investments (if any)", securities...).And(slot.NonPerforming, securities...),
	form.Item("advances", "", "Advances (performing)", loans...),
	npas(""),
	form.Item("other_assets", "", "Other Assets").AndOther(book.Asset).AndAny(slot.Interest),
}
