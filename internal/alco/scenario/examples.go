package scenario

import (
	"slices"

	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/slot"
)

// Examples gives a Scenarios table, header first, with each kind of scenario that the 2010 circular's Annex suggests in
// paragraph 5.5. The buckets for core deposits are that paragraph's; the sizes of the twists and basis shocks are not RBI's.
func Examples(rules *slot.Rules) [][]string {
	const (
		steeper, flatter, short = "Steeper curve", "Flatter curve", "Short rates up"
		funds, loans            = "Funding rates up 50 bp", "Lending rates down 50 bp"
		soon, later             = "Up 200 bp, core leaves in 28 days", "Up 200 bp, core leaves in 3 to 6 months"
	)
	rows := [][]string{
		{"scenario", "shock", "bucket", "head", "currency", "withdrawn"},
		{steeper, "-100", "up to 1y"}, {steeper, "50", "3y to 5y"}, {steeper, "100", "over 5y"},
		{flatter, "100", "up to 1y"}, {flatter, "-50", "3y to 5y"}, {flatter, "-100", "over 5y"},
		{short, "200", "up to 1y"}, {short, "100", "3y"},
	}
	basis := func(name, shock string, heads ...book.Head) {
		for _, head := range slices.DeleteFunc(heads, func(h book.Head) bool { return rules.Find(h) == nil }) {
			rows = append(rows, []string{name, shock, "", head.String()})
		}
	}
	basis(funds, "50", book.SavingsDeposits, book.TermDeposits, book.CertificatesOfDeposit, book.TermBorrowings, book.BondsIssued)
	basis(loans, "-50", book.TermLoans, book.CorporateLoans, book.CashCredit)
	if rules.Find(book.SavingsDeposits) != nil {
		rows = append(rows,
			[]string{soon, "200"}, []string{soon, "", "28d", "", "", "100"},
			[]string{later, "200"}, []string{later, "", "6m", "", "", "100"})
	}
	return rows
}
