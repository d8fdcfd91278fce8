package disclosure_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/rbialm/rbialm/internal/booktest"
)

// Liabilities are 1,000: deposits 100, borrowings 850 and creditors 50. Assets are 1,250, of which 250 come within a year.
func lender(more ...string) booktest.Book {
	positions := []string{
		"equity_capital 250", "cash 250", "term_loans 1000 due=2030-01-01 rate=0", "sundry_creditors 50 due=2026-05-01",
		"bank_borrowings 500 due=2029-01-01 rate=0 counterparty=Alpha", "external_borrowings 1.25 currency=USD due=2029-01-01 rate=0 counterparty=ALPHA",
		"commercial_paper 190 due=2026-06-01 rate=0 counterparty=Beta", "refinance 10 due=2029-01-01 rate=0 counterparty=Gamma",
		"ncds_issued 20 start=2026-01-01 due=2026-12-31 rate=0 counterparty=Delta", "ncds_issued 30 start=2025-12-31 due=2026-12-31 rate=0 counterparty=Delta",
	}
	for i := range 25 {
		positions = append(positions, fmt.Sprintf("term_deposits 4 due=2029-01-01 rate=0 counterparty=D%d", i))
	}
	return booktest.New("nbfc", append(positions, more...)...)
}

func TestTheDisclosureHasAnnexIsFigures(t *testing.T) {
	result := lender().Returns(t, booktest.Only("disclosure"))
	booktest.Expect(t, result,
		"disclosure_counterparties significant number=3 amount=840 of_deposits=840 of_liabilities=84", // Gamma's 1% is not more than 1%
		"disclosure_deposits top amount=80 of_deposits=80",
		"disclosure_borrowings top amount=850 of_borrowings=100",
		"disclosure_instruments ncds_issued amount=50 of_liabilities=5", "disclosure_instruments total amount=940",
		"disclosure_ratios commercial_paper of_public_funds=20 of_liabilities=19 of_assets=15.2",
		"disclosure_ratios short_debentures of_liabilities=2",
		"disclosure_ratios other_short_term of_liabilities=8", // creditors, and the debentures of a full year
		"stock_ratios short_to_liabilities value=29", "stock_ratios short_to_long_assets value=29", "stock_ratios long_to_assets value=80")
	if got := booktest.Findings(result); slices.ContainsFunc(got, func(f string) bool { return strings.Contains(f, "disclosure") }) {
		t.Errorf("got %v", got)
	}
	booktest.Expect(t, lender().Returns(t, booktest.Only("disclosure", "significant_share=10")), "disclosure_counterparties significant number=2 amount=790")
}

func TestWhatTheDisclosureLacksIsSaid(t *testing.T) {
	for _, position := range []string{"refinance 5 due=2029-01-01 rate=0", "ncds_issued 5 due=2026-06-01 rate=0 counterparty=Delta"} {
		got := booktest.Findings(lender(position).Returns(t, booktest.Only("disclosure")))
		if !slices.ContainsFunc(got, func(f string) bool { return strings.HasPrefix(f, "warning disclosure.incomplete") }) {
			t.Errorf("%s gives %v", position, got)
		}
	}
}
