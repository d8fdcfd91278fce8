package loader

import (
	"testing"

	"github.com/rbialm/rbialm/engine/table"
)

func TestARowThatCannotChangeAFigureNeverStopsTheBook(t *testing.T) {
	beside := func(rows ...string) []*table.Sheet {
		return of(positions(append(of("id|head|amount|rate|maturity_date|status|overdue_interest", "L1|term_loans|5|7%", "L2|cash|1", "L3|cash|2"), rows...)...))
	}
	want := of("term_loans 5 rate=7", "cash 1", "cash 2")
	check(t, []example{
		{name: "a nil balance", sheets: beside("L1|no such head|0.00|e:#N/A|05/01/1977|odd", "L4||NIL|0.07|31/02/2027"), want: want},
		{name: "a closed account with no balance", sheets: beside("D1|term_deposits||x|x|Closed"), want: want},
		{name: "a loan that is written off", sheets: beside("L1|term_loans|9|900|x|Written off", "Total||17"), want: want, remarks: of("warning status.written_off Positions!F5")},
		{name: "legends", sheets: beside("# under 0.01% ; L -> listed ; U -> unlisted", "SS|Sub-standard|Impaired", "*||Overdue for more than 90 days", "FD|Fixed deposits|Retail only"), want: want},
		{name: "a nil balance with only a name", sheets: savings("|Holder D|0"), want: of("savings_deposits 50", "savings_deposits 70", "savings_deposits 10")},
		{name: "a legend that names a head", sheets: savings("CA|Current deposits"), want: of("savings_deposits 50", "savings_deposits 70", "savings_deposits 10")},
		{name: "nil buckets", sheets: of(sheet("Buckets", "head|1d|7d", "cash|1", "Others|0|-")), want: of("cash 1 0d..1d both")},
		{name: "a nil code in the ledger", sheets: append(beside(), sheet("Ledger", "GL Code|Balance", "991|0")), want: want},
		{name: "but a closed deposit is still owed", sheets: beside("D1|term_deposits|9|x||Closed"), remarks: of("error number.unreadable Positions!D5", "warning status.closed Positions!F5")},
		{name: "overdue interest counts without a balance", sheets: beside("L4|no such head|0||||3"), remarks: of("error head.unknown Positions!B5")},
		{name: "a missing amount is not nil", sheets: beside("L4|term_loans|to be advised later"), remarks: of("error number.unreadable Positions!C5")},
		{name: "nor is a row in one cell a legend", sheets: beside("L4;term_loans;9"), remarks: of("error row.ragged Positions!A5")},
		{name: "a nil row's date still shows the order", sheets: of(positions("head|amount|maturity", "repos|0|04/25/2027", "repos|1|04/05/2027")),
			want: of("repos 1 maturity_date=2027-04-05"), remarks: of("warning date.month_first Positions!C2")},
	})
}
