package loader

import (
	"slices"
	"strings"
	"testing"

	"github.com/rbialm/rbialm/internal/finding"
)

// said joins the messages of the errors and warnings.
func (r reading) said() (text string) {
	for _, f := range r.findings {
		if f.Severity != finding.Note {
			text += f.Message
		}
	}
	return text
}

func TestAnUnreadColumnIsJudgedByWhatItHolds(t *testing.T) {
	for _, c := range []struct{ caption, first, second, want string }{
		{"K7", "05/04/2027", "d:46500", "(dates)"},
		{"Last Paid", "Jan-2026", "Feb-2026", "(dates)"},
		{"NXT_RT_RESET", "20270405", "05-APR-27", "(dates, perhaps the repricing_date)"},
		{"Period Name", "Feb-2026", "Feb-2026", "(dates)"},
		{"EMI Paid On", "05/03/2026", "", "(dates)"},
		{"Maturity Amount", "150", "260", "(figures)"},
		{"K7", "1,250.50", "990", "(figures)"},
		{"Arrears", "0", "500", "(figures, perhaps the overdue_principal)"},
		{"No of EMIs paid", "3", "14", "(figures)"},
		{"K7", "9.5%", "p:0.11", "(rates)"},
		{"Card Int Rate", "9.5", "11", "(rates, perhaps the rate)"},
		{"K7", "36 months", "5y", "(periods)"},
		{"K7", "Active", "Open", "(status words)"},
		{"Remarks", "call back", "Written off in June", "(status words)"},
		{"K7", "Weekly", "Monthly", "(terms)"},
		{"Restructured", "N", "Y", "(yes and no)"},
		{"currancy", "INR", "INR", "(perhaps the currency)"},
		{"Market Value", "101", "198", `(the amount is taken from "amount")`},
		{"Name", "Total Gas Ltd", "A. Rao", ""},
		{"Address", "12 Loss Road", "4D", ""},
		{"Mobile", "9822012345", "+919822012346", ""},
		{"K7", "9822012345", "9822012346", ""},
		{"PIN", "411001", "422002", ""},
		{"K7", "0041", "0107", ""},
		{"K7", "1", "2", ""},
		{"ISIN", "INE000A00001", "INE000A00002", ""},
		{"Date of Birth", "05/04/1971", "25/12/1980", ""},
		{"Extract Date", "31/03/2026", "31/03/2026", ""},
		{"Marital Status", "Single", "Married", ""},
		{"Senior Citizen", "Y", "N", ""},
		{"Charges", "0.00", "-", ""},
	} {
		said := readSheets(t, 1, "", positions("id|head|amount|"+c.caption, "L1|term_loans|100|"+c.first, "L2|term_loans|200|"+c.second)).said()
		if (c.want == "") != (said == "") || !strings.Contains(said, c.want) {
			t.Errorf("%s of %s and %s: want %q, got %q", c.caption, c.first, c.second, c.want, said)
		}
	}
}

func TestUnreadColumnsAreWarnedOfTogetherUntilMappingHasThem(t *testing.T) {
	loans := positions("head|Balance|K1|K2|Total Outstanding|Name", "cash|5|05/04/2027|7%|6|A")
	far := slices.Concat(of("head|amount|Arrears"), slices.Repeat(of("cash|0|0"), 150), of("cash|5|2"))
	check(t, []example{
		{name: "in two groups", sheets: of(loans), want: of("cash 5"), remarks: of("warning column.unused Positions!C1", "warning column.rival Positions!E1")},
		{name: "ignored", sheets: of(loans, sheet("Mapping", "column|field", "K1|ignore", "K2|ignore", "Total Outstanding|ignore")), want: of("cash 5")},
		{name: "other heads", sheets: of(sheet("Savings", "id|Kind|amount", "1|Current deposits|5")), want: of("savings_deposits 5"), remarks: of("warning column.unused Savings!B1")},
		{name: "blank for many rows", sheets: of(inBlocks(t, positions(far...), 7)), want: of("cash 5"), remarks: of("warning column.unused Positions!C1")},
	})
}

func TestOriginalAndOutstandingPrincipalAreToldApart(t *testing.T) {
	loans := func(captions string, rows ...string) []string {
		for i := range rows {
			rows[i] = "term_loans|" + rows[i]
		}
		return append(of("head|"+captions), rows...)
	}
	owed, guessed := of("term_loans 112 original_amount=500.00"), of("warning column.guessed Positions!B1")
	check(t, []example{
		{name: "by a known caption", sheets: of(positions(loans("Principal Amount|Outstanding Principal Amount", "500|112")...)), want: owed, remarks: guessed},
		{name: "by a caption of the bank's", sheets: of(positions(loans("Amount|Curr POS", "500|112")...)), want: owed, remarks: guessed},
		{name: "a loan amount", sheets: of(positions(loans("Loan Amount|Principal", "500|112")...)), want: owed},
		{name: "principal beside a balance with interest", sheets: of(positions(loans("Principal|Total Outstanding", "112|115")...)), want: of("term_loans 112"), remarks: of("warning column.rival Positions!C1")},
		{name: "two balances that have fallen", sheets: of(positions(loans("Principal|Balance|Outstanding", "500|112|115")...)), remarks: append(of("error column.ambiguous Positions!D1"), guessed...)},
		{name: "only what was lent", sheets: of(positions(loans("Loan Amount", "500")...)), remarks: of("error column.missing Positions!A1")},
		{name: "only what was lent, on a further sheet", sheets: of(someCash(), sheet("Gold", "Borrower|Sanctioned Amount", "A|500")), want: of("cash 1"), remarks: of("warning table.doubtful Gold!A1")},
		{name: "a principal that shows no repayment", sheets: of(positions(loans("Principal Amount", "50000")...)), want: of("term_loans 50000"), remarks: of("warning amount.original Positions!B1")},
		{name: "one that does", sheets: of(positions(loans("Principal Amount", "41230.55")...)), want: of("term_loans 41230.55")},
		{name: "a bullet", sheets: of(positions(loans("Principal Amount|repayment", "50000|bullet")...)), want: of("term_loans 50000 repayment=bullet")},
	})
	said := readSheets(t, 1, "", positions(loans("Disbursed Amt|LN_BAL", "500|112")...), sheet("Curves", "curve|tenor|value", "gsec|1y|6")).said()
	for _, part := range of(`"LN_BAL" may be it`, `"Disbursed Amt" is the sum first lent`, "Row 1 lacks rate.") {
		if !strings.Contains(said, part) {
			t.Errorf("no %s in: %s", part, said)
		}
	}
}
