package book

import (
	"slices"
	"strings"

	"github.com/rbialm/rbialm/internal/parse"
)

// usualNames are what desks and RBI's forms call the heads. A name that could mean two heads, such as
// "Current account", "Call money" or "Bonds", is left out.
var usualNames = map[Head]string{
	EquityCapital:          "Capital, Share capital, Paid-up capital, Paid-up share capital",
	Reserves:               "Reserves & surplus, Statutory reserve, General reserve, Share premium, Retained earnings",
	Tier2Bonds:             "Tier 2 bonds, Lower Tier II bonds, Subordinated debt",
	PerpetualDebt:          "AT1 bonds, Additional Tier 1 bonds",
	CurrentDeposits:        "Current account deposits, Demand deposits",
	SavingsDeposits:        "Savings, Savings bank, Savings accounts, Savings bank accounts, SB, SB deposits, SB accounts",
	TermDeposits:           "Fixed deposits, Time deposits, Recurring deposits, FD, TD, Bulk deposits, Retail term deposits",
	CertificatesOfDeposit:  "CDs issued, Certificates of deposit issued",
	CallBorrowings:         "Call money borrowings, Call money borrowed",
	Refinance:              "Refinances, NABARD refinance, SIDBI refinance, NHB refinance",
	Repos:                  "Repo borrowings, Market repo",
	InterestPayable:        "Accrued interest payable",
	Cash:                   "Cash in hand, Cash on hand, Cash in ATMs",
	RBIBalances:            "Balances with Reserve Bank of India, CRR balance",
	BankCurrentAccounts:    "Nostro, Nostro accounts, Nostro balances, Current accounts with banks",
	CallLending:            "Call money lending, Call money lent, Money at call",
	BankPlacements:         "Placements, Placements with banks, Interbank placements, Deposits with banks, Term deposits with banks, Fixed deposits with banks",
	SLRSecurities:          "SLR, SLR investments, Government securities, Govt securities, G-Sec, GSec, Treasury bills, T-bills, SDL, State development loans",
	NonSLRSecurities:       "Non-SLR, Non-SLR investments, Corporate bonds",
	ListedShares:           "Listed equity, Listed equity shares",
	BillsPurchased:         "Bills discounted, Bills purchased & discounted",
	CashCredit:             "Overdrafts, CC, OD, CC/OD, Cash credit and overdrafts, Demand loans, WCDL",
	TermLoans:              "TL, Home loans, Housing loans, Vehicle loans, Auto loans, Car loans, Personal loans, Education loans",
	NPAs:                   "Non-performing assets",
	FixedAssets:            "Premises, Furniture and fixtures",
	InterestReceivable:     "Accrued interest receivable",
	UndrawnLimits:          "Unavailed limits, Unutilised limits",
	LettersOfCredit:        "LC",
	Guarantees:             "Bank guarantees, BG",
	InterestRateSwap:       "IRS, OIS",
	InterestRateFuture:     "IRF",
	InterCorporateDeposits: "ICD",
}

var headsByName = func() map[string]Head {
	heads := map[string]Head{}
	for _, h := range Heads() {
		for _, name := range append(commaList(usualNames[h]), h.String(), h.Label()) {
			heads[headKey(name)] = h
		}
	}
	return heads
}()

// headKey ignores case, punctuation, "and" and plurals.
func headKey(name string) string {
	return strings.Join(headWords(name), "")
}

func headWords(name string) []string {
	words := slices.DeleteFunc(parse.Words(strings.ToLower(name)), func(w string) bool { return w == "and" || isDevanagari(w) })
	for i, word := range words {
		if len(word) > 3 {
			words[i] = strings.TrimSuffix(word, "s")
		}
	}
	return words
}

// ParseHead reads a head's id, its label or a usual name for it. Numbering such as "3." or "(ii)" may come first.
func ParseHead(name string) (Head, bool) {
	if h, ok := headsByName[headKey(name)]; ok {
		return h, true
	}
	if h, ok := headsByName[strings.TrimSuffix(parse.Key(name), "s")]; ok { // TERMDEPOSITS, FDs
		return h, true
	}
	if h, ok := headsByName[strings.Join(headWords(strings.Join(parse.Words(name), " ")), "")]; ok { // BillsPayable
		return h, true
	}
	number, rest, _ := strings.Cut(parse.Clean(name), " ")
	if len(number) > 6 || !strings.HasSuffix(number, ".") && !strings.HasSuffix(number, ")") ||
		len(number) > 3 && strings.Trim(number, "0123456789ivx().") != "" {
		return 0, false
	}
	h, ok := headsByName[headKey(rest)]
	return h, ok
}

func headIDs() []string {
	ids := make([]string, 0, HeadCount)
	for _, h := range Heads() {
		ids = append(ids, h.String())
	}
	return ids
}

// unknownHead words the remedy only if the finding is listed, since finding the nearest name is slow.
type unknownHead string

func (u unknownHead) String() string {
	if nearest := parse.Nearest(string(u), headIDs()); nearest != "" {
		return "Did you mean " + nearest + "?"
	}
	return "Use an id from the chart of heads, such as term_deposits."
}
