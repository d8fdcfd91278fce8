package loader

import (
	"slices"
	"strings"

	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/cashflow"
	"github.com/rbialm/rbialm/internal/parse"
)

// ColumnHelp describes a column of the Positions table, for the manual, the help sheet and drop-downs.
type ColumnHelp struct {
	Field   book.Field
	Name    string
	Help    string
	Choices []string // the words it takes, if it takes words
	Aliases []string // other captions that are recognised
}

// PositionColumns describes every column of the Positions table, in order.
func PositionColumns() []ColumnHelp {
	all := make([]ColumnHelp, book.FieldCount)
	for f := range book.FieldCount {
		spec := &fieldSpecs[f]
		all[f] = ColumnHelp{Field: f, Name: f.String(), Help: spec.help, Aliases: commaList(spec.aliases)}
		if spec.words != nil {
			all[f].Choices = slices.Clone(spec.words.choices)
		}
	}
	all[book.FieldHead].Choices = headIDs()
	return all
}

func commaList(text string) []string {
	var items []string
	for item := range strings.FieldsFuncSeq(text, func(r rune) bool { return r == ',' || r == ';' || r == '\n' }) {
		if item = strings.TrimSpace(item); item != "" {
			items = append(items, item)
		}
	}
	return items
}

// vocabulary is the words that a column takes, and what each stands for.
type vocabulary struct {
	choices []string
	values  map[string]int // by parse.Key
}

// meaning lists the spellings of one value. Those before a bar are offered as choices.
type meaning struct {
	value     int
	spellings string
}

func vocabularyOf(meanings ...meaning) *vocabulary {
	v := &vocabulary{values: map[string]int{}}
	for _, m := range meanings {
		offered, others, _ := strings.Cut(m.spellings, "|")
		v.choices = append(v.choices, commaList(offered)...)
		for _, spelling := range commaList(offered + "," + others) {
			v.values[wordKey(spelling)] = m.value
		}
	}
	return v
}

// wordKey is parse.Key, except that 12.0 is 12 and no other number loses its sign or point.
func wordKey(text string) string {
	if f, ok := parse.Number(text, parse.Point); ok {
		return f.Decimal().String()
	}
	return parse.Key(text)
}

var (
	yesOrNo     = vocabularyOf(meaning{1, "yes | y, true, 1"}, meaning{0, "no | n, false, 0"})
	frequencies = vocabularyOf(
		meaning{1, "1 | annual, annually, yearly, y, a, 12m, 1y"},
		meaning{2, "2 | half-yearly, semi-annual, semi-annually, six-monthly, h, hy, 6m"},
		meaning{3, "3 | four-monthly, 4m"},
		meaning{4, "4 | quarterly, qtrly, qly, q, 3m"},
		meaning{6, "6 | two-monthly, 2m"},
		meaning{12, "12 | monthly, mthly, mly, m, 1m"},
		meaning{0, "| 0, at maturity, on maturity, maturity, bullet, none"})
	repayments = vocabularyOf(
		meaning{int(cashflow.Bullet), "bullet | at maturity, on maturity, lump sum, non-cumulative, payout, interest only"},
		meaning{int(cashflow.Annuity), "annuity | emi, eqi, equated, equated instalment, equated monthly instalment"},
		meaning{int(cashflow.EqualPrincipal), "equal_principal | epi, linear, straight line"},
		meaning{int(cashflow.Cumulative), "cumulative | cum, reinvestment, compounding"},
		meaning{int(cashflow.Zero), "zero | zero coupon, discount, discounted"},
		meaning{int(cashflow.Schedule), "schedule | scheduled, irregular, structured, cashflows"})
	dayCounts = vocabularyOf(
		meaning{int(cashflow.Thirty360E), "30E/360 | 30/360E, 30/360 European, European 30/360, 4"},
		meaning{int(cashflow.Thirty360US), "30/360 | 30/360 US, US 30/360, 30U/360, 30/360 NASD, 0"},
		meaning{int(cashflow.Actual365), "actual/365 | act/365, a/365, act/365F, actual/365 fixed, 3"},
		meaning{int(cashflow.Actual360), "actual/360 | act/360, a/360, 2"},
		meaning{int(cashflow.ActualActual), "actual/actual | act/act, a/a, 1"})
	sides = vocabularyOf(
		meaning{int(book.ReceiveFixed), "receive_fixed | receive, receiver, rec fixed"},
		meaning{int(book.PayFixed), "pay_fixed | pay, payer"},
		meaning{int(book.Long), "long, buy | bought, purchase"},
		meaning{int(book.Short), "short, sell | sold, sale"},
		meaning{int(book.NoSide), "| asset, assets, liability, liabilities"})
	assetClasses = vocabularyOf(
		meaning{int(book.Standard), "standard | std, performing, regular, sma, sma-0, sma-1, sma-2"},
		meaning{int(book.Substandard), "substandard | ss, ssa, sub, sub std"},
		meaning{int(book.Doubtful), "doubtful | d1, d2, d3, da1, da2, da3, db1, db2, db3, dbt, doubtful 1, doubtful 2, doubtful 3, doubtful I, doubtful II, doubtful III"},
		meaning{int(book.Loss), "loss | loss asset"})
	portfolios = vocabularyOf(
		meaning{int(book.Banking), "banking | banking book"},
		meaning{int(book.HeldToMaturity), "htm | held to maturity"},
		meaning{int(book.AvailableForSale), "afs | available for sale"},
		meaning{int(book.Trading), "trading, hft | held for trading, trading book, fvtpl-hft"})
	repoStatuses = vocabularyOf(
		meaning{int(book.Outright), "outright | no, none"},
		meaning{int(book.UnderRepo), "repo | under repo"},
		meaning{int(book.UnderReverseRepo), "reverse_repo | under reverse repo"})
	statements = vocabularyOf(
		meaning{int(book.Liquidity), "liquidity | sls, structural liquidity"},
		meaning{int(book.RateRisk), "rate | irs, tga, rate risk, interest rate, rate sensitivity, interest rate sensitivity"},
		meaning{int(book.Both), "both | all"})
)

// fieldSpecs describes the columns. A loose alias counts only where no other caption names the field.
var fieldSpecs = [book.FieldCount]struct {
	help, aliases, loose string
	words                *vocabulary
}{
	book.FieldID: {help: "The account or deal number, kept as text. Cashflows refers to it.",
		aliases: "Account No, Account ID, Deal No, Deal ID, Contract No, Contract ID, Loan No, Loan ID, Loan Account No, Deposit No, " +
			"FD No, Position ID, Trade ID, FORACID",
		loose: "Account, Reference, Reference No, Receipt No, Deal Ref"},
	book.FieldHead: {help: "The line of the balance sheet: an id from the chart of heads, or its name. Required, unless Mapping gives it.",
		aliases: "ALM Head, Head of Account, Account Head, Balance Sheet Head", loose: "Particulars, Line Item, Item"},
	book.FieldCurrency: {help: "The ISO code of the amounts. INR if blank.", aliases: "CCY, Currency Code, Account Currency, Deal Currency"},
	book.FieldAmount: {help: "The outstanding principal or the notional, in its own currency and the book's unit. Required.",
		aliases: "Outstanding, Outstanding Balance, Outstanding Amount, Balance, Balance Amount, Closing Balance, Current Balance, " +
			"Ledger Balance, Book Balance, Account Balance, Principal, Principal Amount, Principal Outstanding, Principal Balance, " +
			"Book Value, Carrying Value, Notional, Notional Amount, Notional Principal, CLR_BAL_AMT",
		loose: "Value, Deposit Amount, Total Outstanding, Loan Outstanding, Loan Balance, Deposit Balance, Curr Bal, EOD Balance, Clear Balance, " +
			"Present Balance, Total Balance, Gross Outstanding, Outstanding Principal Amount, Outstanding Loan Amount, Net Balance"},
	book.FieldRate: {help: "The interest rate or coupon, per cent a year.",
		aliases: "ROI, Interest Rate, Coupon, Coupon Rate, Contract Rate, Current Rate, Average Rate, Average Coupon", loose: "Effective Rate, Effective ROI, Applicable Rate, Applicable ROI, Net ROI"},
	book.FieldYield: {help: "The market yield for duration, per cent a year. If blank, it comes from Curves.",
		aliases: "YTM, Market Yield, Yield to Maturity, Average Yield"},
	book.FieldMaturity: {help: "The date of the last payment. For cash credit, the date of renewal.",
		aliases: "Maturity, Mat. Dt, Final Maturity, Final Maturity Date, Redemption Date, Matures On, Maturing On, MATDT, MATDATE",
		loose:   "Due Date, Due On, End Date, Expiry Date, Expiry, Renewal Date"},
	book.FieldRepricing: {help: "The next reset of a floating rate. Blank for a fixed rate.",
		aliases: "Repricing, Next Repricing, Next Repricing Date, Reprice Date, Reset Date, Next Reset, Next Reset Date, Rate Reset Date, Interest Reset Date"},
	book.FieldOption: {help: "The next call or put of a bond. On a deposit, the end of the lock-in.",
		aliases: "Call Date, Put Date, Call/Put Date, Next Call Date, Lock-in Date, Lock-in End Date"},
	book.FieldStart: {help: "The date from which interest runs. For an FRA or a future, the start of the underlying period.",
		aliases: "Value Date, Effective Date", loose: "Open Date, Opening Date, Account Open Date, Issue Date, Disbursement Date, Deposit Date"},
	book.FieldFrequency: {help: "Payments a year. Words such as monthly and quarterly are read too.", words: frequencies,
		aliases: "Payment Frequency, Repayment Frequency, Coupon Frequency, Instalment Frequency, Payments a Year", loose: "Interest Frequency"},
	book.FieldRepayment: {help: "How the principal comes back. Bullet if blank; schedule takes the payments from Cashflows.", words: repayments,
		aliases: "Repayment Type, Repayment Method, Amortisation, Amortisation Type"},
	book.FieldInstalment: {help: "An annuity's payment of principal and interest. If blank, it is worked out.", aliases: "EMI, EMI Amount, Instalment Amount, Monthly EMI"},
	book.FieldDayCount: {help: "How days are counted for interest and duration. Excel's basis codes 0 to 4 are read too.", words: dayCounts,
		aliases: "Day Count Basis, Day Count Convention, Day Basis"},
	book.FieldSide: {help: "The institution's side of a derivative. On a currency contract, buy means that the currency is received.", words: sides,
		aliases: "Buy/Sell, Pay/Receive, Long/Short"},
	book.FieldClass: {help: "The asset's class under RBI's income recognition norms. Standard if blank.", words: assetClasses,
		aliases: "Asset Classification, IRAC, IRAC Status, IRAC Class, NPA Class, NPA Classification, NPA Category, NPA Status"},
	book.FieldProvision: {help: "Provisions, interest suspense and claims received that are held against the asset.",
		aliases: "Provisions, Provision Held, Provision Amount, Specific Provision, NPA Provision"},
	book.FieldMD:        {help: "A modified duration worked out elsewhere, in years.", aliases: "Modified Duration, Mod Duration, MDuration"},
	book.FieldCore:      {help: "The core or minimum balance within the amount.", aliases: "Core Balance"},
	book.FieldFaceValue: {help: "The redemption value of a zero-coupon bond that is carried at less.", aliases: "Par Value"},
	book.FieldRating:    {help: "The credit rating, which picks the spread curve.", aliases: "Credit Rating, External Rating"},
	book.FieldPortfolio: {help: "The portfolio of a security or derivative. Banking if blank.", words: portfolios,
		aliases: "Investment Category, Holding Category, SLR Category", loose: "Portfolio, Category"},
	book.FieldDefeasanceDays:   {help: "The days needed to sell a trading-book security.", aliases: "Defeasance, Defeasance Period"},
	book.FieldNoticeDays:       {help: "The days of notice that a drawing on a commitment needs.", aliases: "Notice Period"},
	book.FieldNoticeDate:       {help: "The date on which notice of a drawing was received."},
	book.FieldRepo:             {help: "Whether a security is given under a repo or taken under a reverse repo.", words: repoStatuses, aliases: "Repo Status"},
	book.FieldRupeeFunded:      {help: "Whether a loan booked in a foreign currency is funded in rupees.", words: yesOrNo},
	book.FieldEncumbered:       {help: "Whether the asset is pledged.", words: yesOrNo, aliases: "Pledged"},
	book.FieldDelta:            {help: "An option's delta, from -1 to 1."},
	book.FieldCounterCurrency:  {help: "The currency of a currency contract's other leg. INR if blank."},
	book.FieldCounterAmount:    {help: "The amount of a currency contract's other leg."},
	book.FieldCounterRate:      {help: "The rate of a swap's other leg, per cent a year.", aliases: "Floating Leg Rate"},
	book.FieldCounterRepricing: {help: "The next reset of a currency swap's other leg."},
	book.FieldSpotRate:         {help: "Units of the counter currency for one of the currency, on the day of the deal."},
	book.FieldEntity:           {help: "The group company that holds the position. The parent if blank.", aliases: "Legal Entity"},
	book.FieldIntraGroup:       {help: "Whether the other party is in the group.", words: yesOrNo, aliases: "Intercompany"},
	book.FieldCounterparty: {help: "The customer or other party.", aliases: "Counterparty Name, Customer ID, CIF, CIF ID, CIF No",
		loose: "Customer, Customer Name, Borrower, Borrower Name, Depositor, Depositor Name, Issuer"},
	book.FieldProduct: {help: "The product's name. Mapping can turn it into a head.",
		aliases: "Product Name, Product Type, Product Description, Scheme, Scheme Name, Scheme Type", loose: "Account Type, GL Name, GL Description, Instrument, Instrument Type"},
	book.FieldBusinessUnit: {help: "The branch or line of business.", aliases: "Business Line", loose: "Branch, Branch Name, Branch Code, SOL ID"},
	book.FieldPurchase:     {help: "The day on which a trading-book security was bought.", aliases: "Date of Purchase, Acquisition Date, Bought On"},
}
