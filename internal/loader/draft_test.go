package loader

import (
	"strings"
	"testing"

	"github.com/rbialm/rbialm/engine/table"
	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/finding"
)

func TestDraftListsUnmappedCodesByAmount(t *testing.T) {
	extracts := of(
		sheet("Accounts", "Scheme Code|Description|CCY|Balance", "S1|Savings Bank - Staff||10", "S1|Savings Bank - Staff||-5", "X9|Loans against fixed deposits|USD|1",
			"C1|Vault||1000", "Total|||1006"),
		sheet("Bonds", "Deal No|Book Value|Maturity", "1|7|2030-01-01"), sheet("FX", "currency|rate", "USD|90"))
	draft := func(mapping *table.Sheet) *Draft {
		d, err := readSheets(t, 1, "", append(extracts, mapping)...).draft(t.Context(), new(finding.List))
		if err != nil {
			t.Fatal(err)
		}
		return d
	}
	d := draft(sheet("Mapping", "GL Code|Head|Yield|Owner", "C1|cash|p:0.005|Ops"))
	expect(t, d.Codes, "[{Accounts Scheme Code X9 Loans against fixed deposits 1 90.00 } {Accounts Scheme Code S1 Savings Bank - Staff 2 15.00 savings_deposits} {Bonds    1 7.00 }]")
	var lines []string
	for _, line := range d.Table {
		lines = append(lines, strings.Join(line, "|"))
	}
	expect(t, strings.Join(lines, "\n"), `sheet|column|field|code|head|rate|frequency|repayment|sign|note|yield|owner
|||C1|cash||||||0.5%|Ops
Accounts|Scheme Code||X9||||||Loans against fixed deposits: 1 row, Rs 90.00||
Accounts|Scheme Code||S1|savings_deposits|||||Savings Bank - Staff: 2 rows, Rs 15.00; head suggested from the name||
Bonds|||||||||1 row, Rs 7.00||`)

	// Saved as it is, the draft maps what it suggested and gains no rows.
	again := draft(table.OfText("Mapping", d.Table))
	expect(t, of(len(again.Codes), len(again.Table)), "[2 5]")

	d.Table[2][4], d.Table[4][4] = "term_loans", "slr_securities"
	expect(t, draft(table.OfText("Mapping", d.Table)).Codes, "[]")
}

func TestAHeadIsSuggestedOnlyWhereTheNameIsPlain(t *testing.T) {
	for name, want := range map[string]book.Head{
		"Fixed Deposit - Senior Citizen": book.TermDeposits, "NRE Savings": book.SavingsDeposits, "Cash Credit MSME": book.CashCredit, "Staff housing loan": book.TermLoans,
		"Non-SLR investments": book.NonSLRSecurities, "Interest on term loans": 0, "Overdraft against fixed deposits": 0, "Term deposits with SBI": 0, "CC": 0, "Sundry": 0,
	} {
		if got := suggestHead(name); got != want {
			t.Errorf("%q: got %q, want %q", name, got, want)
		}
	}
}
