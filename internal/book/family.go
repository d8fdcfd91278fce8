package book

// The heads that a balance sheet shows as one item.
var (
	Deposits   = []Head{CurrentDeposits, SavingsDeposits, TermDeposits, CertificatesOfDeposit, InterCorporateDeposits, OtherDeposits}
	Borrowings = []Head{
		CallBorrowings, TermBorrowings, Refinance, PolicyRateBorrowings, OtherBorrowings, NostroOverdrafts, Repos,
		BondsIssued, NotesIssued, Tier2Bonds, UpperTier2Bonds, PerpetualDebt,
		PerpetualCumulativePreference, RedeemableCumulativePreference, RedeemableNonCumulativePreference,
		CommercialPaper, Debentures, BankLoans, WorkingCapitalBorrowings, ExternalBorrowings, SecuritisationBorrowings,
	}
	Advances    = []Head{BillsPurchased, CashCredit, TermLoans, CorporateLoans, MicrofinanceLoans, NPAs}
	Investments = []Head{
		SLRSecurities, NonSLRSecurities, RecapitalisationBonds, PreferenceSharesHeld, SecurityReceipts, StatutoryInvestments,
		ListedShares, OtherShares, AssistedEquity, OpenEndedFunds, Subsidiaries, VentureCapital,
	}
)
