package loader

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/rbialm/rbialm/engine/table"
)

func TestAMarkIsFoundHoweverFarDownItIs(t *testing.T) {
	for _, c := range []struct {
		caption, usual, odd string
		want                content
	}{
		{"FIC_MIS_DATE", "2026-03-31", "2026-02-28", holdsOtherDay},
		{"K7", "31/03/2026", "28/02/2026", holdsOtherDay},
		{"as_of_date", "20260331", "20260330", holdsOtherDay},
		{"IS_CURRENT", "true", "false", holdsDeadRows},
		{"F_LATEST_RECORD_INDICATOR", "Y", "N", holdsDeadRows},
		{"active", "1", "0", holdsDeadRows},
		{"IS_REVERSED", "N", "Y", holdsDeadRows},
		{"__op", "c", "d", holdsDeadRows},
		{"Deal Kind", "Lend", "Borrow", holdsDirections},
		{"TRAN_TYPE", "SELL", "Buy", holdsDirections},
		{"LEND_BORROW", "L", "B", holdsDirections},
		{"BAL_IND", "D", "C", holdsDirections},
		{"Denomination", "INR", "USD", holdsCurrencies},
		{"AMT_UNIT", "Rupees", "Lakhs", holdsUnits},
		{"GL Name", "Term loans - retail", "Term loans - doubtful", holdsStatus},
		{"REVERSAL_DATE", "", "2026-03-28", holdsDeadRows},
		{"VALID_TO", "9999-12-31", "2026-02-10", holdsDeadRows},
		{"VERSION_NO", "1", "2", holdsRuns},
		{"Scenario", "Actual", "Budget", holdsRuns},
		{"KYC_AS_OF", "2025-01-01", "2024-01-01", holdsNames},
		{"ASSET_LIAB", "A", "L", holdsDirections},
		{"KYC_APPROVED", "Y", "N", holdsNames},
		{"MANDATE_CANCELLED", "N", "Y", holdsNames},
		{"LAST_TXN_TYPE", "D", "C", holdsNames},
		{"RISK_IND", "D", "C", holdsNames},
		{"Wing", "D", "C", holdsNames},
	} {
		for _, before := range []int{2, 150} {
			rows := slices.Concat(of("head|product|amount|"+c.caption), slices.Repeat(of("cash|Vault|5|"+c.usual), before))
			if said := readSheets(t, 2, "", positions(rows...)).said(); said != "" {
				t.Errorf("%s of %s alone: %s", c.caption, c.usual, said)
			}
			said := readSheets(t, 2, "", inBlocks(t, positions(append(rows, "cash|Vault|7|"+c.odd)...), 9)).said()
			if kind, _, _ := strings.Cut(string(c.want), ","); (said == "") != (c.want == holdsNames) || !strings.Contains(said, kind) {
				t.Errorf("%s of %s after %d rows: %q", c.caption, c.odd, before, said)
			}
		}
	}
}

func TestMappingLeavesOutRowsByAColumnThatGivesNoHead(t *testing.T) {
	loans := func(days ...string) *table.Sheet {
		rows := of("GL|Balance|As of Date")
		for i, day := range days {
			rows = append(rows, fmt.Sprintf("7|%d|%s", 10*i+3, day))
		}
		return sheet("X", rows...)
	}
	filter := sheet("Mapping", "column|code|head", "GL|7|cash", "As of Date|2026-02-28|ignore")
	ignoring := sheet("Mapping", "column|code|head|field", "GL|7|cash", "As of Date|||ignore")
	check(t, []example{
		{name: "beside a code", sheets: of(loans("2026-03-31", "2026-02-28"), filter), want: of("cash 3")},
		{name: "but a third day is still warned of", sheets: of(loans("2026-03-31", "2026-02-28", "2026-01-31"), filter), want: of("cash 3", "cash 23"), remarks: of("warning column.unused X!C1")},
		{name: "under the sheet's name", sheets: of(sheet("Savings", "Balance|DEL_FLG|Rate", "3|N|4", "5|Y|4"), sheet("Mapping", "column|code|head", "DEL_FLG|Y|ignore")), want: of("savings_deposits 3 rate=4")},
		{name: "a column that gives heads is no filter", sheets: of(sheet("Savings", "Balance|Kind|Rate", "3|A|4", "5|B|4", "7|C|4"), sheet("Mapping", "column|code|head", "|A|cash", "Kind|B|ignore")),
			remarks: of("error head.unmapped Savings!B4")},
		{name: "whichever way a truth or a day is written", want: of("cash 7"), sheets: of(
			positions("head|amount|DEL_FLG|As of Date", "cash|3|true|2026-03-31", "cash|5|false|2026-02-28 00:00:00", "cash|7|false|2026-03-31"),
			sheet("Mapping", "column|code|head", "DEL_FLG|Y|ignore", "As of Date|28/02/2026|ignore"))},
		{name: "though the column is ignored", want: of("cash 5"), sheets: of(positions("head|amount|DEL_FLG", "cash|3|Y", "cash|5|N"),
			sheet("Mapping", "column|code|head|field", "DEL_FLG|Y|ignore", "DEL_FLG|||ignore"))},
		{name: "by a column that is read", want: of("cash 5 business_unit=Pune"), sheets: of(positions("head|amount|Branch", "cash|3|Dubai", "cash|5|Pune"), sheet("Mapping", "column|code|head", "Branch|Dubai|ignore"))},
		{name: "by a product", want: of("cash 5 product=Till"), sheets: of(positions("head|amount|Product", "cash|3|Contra", "cash|5|Till"), sheet("Mapping", "column|code|head", "Product|Contra|ignore"))},
		{name: "the column's other values are still judged", remarks: of("error column.unknown Positions!C1"),
			sheets: of(positions("head|amount|TXN_CRNCY_K", "cash|3|XAU", "cash|5|JPY"), sheet("Mapping", "column|code|head", "TXN_CRNCY_K|XAU|ignore"))},
		{name: "a column that is not there", want: of("cash 3"), remarks: of("warning mapping.no_column Mapping!C2"),
			sheets: of(positions("head|amount|K7", "cash|3|Y"), sheet("Mapping", "column|code|head", "K8|Y|ignore"))},
		{name: "ignored, and last month's", sheets: of(loans("2026-02-28"), ignoring), want: of("cash 3"), remarks: of("warning table.date X!C2")},
		{name: "ignored, and the last working day's", sheets: of(loans("2026-03-28"), ignoring), want: of("cash 3")},
	})
}

func TestAnAccountThatAJoinRepeatsIsWarnedOf(t *testing.T) {
	accounts := func(captions string, rows ...string) []*table.Sheet {
		return of(sheet("Savings", append(of(captions), rows...)...))
	}
	for name, c := range map[string]struct {
		sheets []*table.Sheet
		want   string
	}{
		"with no id":         {accounts("AGREEMENT_NO|Balance|Rate", "L1|10|4", "L2|17|4", "L1|10|4"), "[warning row.repeated Savings!A4]"},
		"beside a row's key": {accounts("id|loan_id|Balance", "1|L1|10", "2|L1|10"), "[warning row.repeated Savings!B3]"},
		"other amounts":      {accounts("AGREEMENT_NO|Balance|Rate", "L1|10|4", "L1|17|4"), "[]"},
		"other maturities":   {accounts("V_ACCOUNT_NUMBER|Balance|Maturity", "L1|10|2026-01-01", "L1|10|2026-02-01"), "[]"},
		"a ledger's account": {accounts("GL Settlement Account No|Balance|Rate", "L1|10|4", "L1|10|4"), "[]"},
	} {
		if got := fmt.Sprint(readSheets(t, 2, "", c.sheets...).remarks()); got != c.want {
			t.Errorf("%s: got %s, want %s", name, got, c.want)
		}
	}
}

func TestASystemsOwnCaptionsAreHeeded(t *testing.T) {
	amountIs := func(caption, currency string) []*table.Sheet {
		return of(positions("head|CCY|"+caption, "cash|"+currency+"|100"), sheet("Mapping", "column|field", caption+"|amount"))
	}
	cash := positions("id|head|amount", "L1|cash|5")
	check(t, []example{
		{name: "paise", sheets: amountIs("outstanding_paise", "INR"), remarks: of("error unit.conflict Positions!C1")},
		{name: "rupees and paise", sheets: amountIs("Total Rs. Paise", "INR"), want: of("cash 100")},
		{name: "local currency on a foreign row", sheets: amountIs("LCY_AMOUNT", "USD"), want: of("cash 100 USD"), remarks: of("warning currency.assumed Positions!C2")},
		{name: "local currency on a rupee row", sheets: amountIs("LCY_AMOUNT", "INR"), want: of("cash 100")},
		{name: "a frequency's multiplier", sheets: of(positions("head|amount|PMT_FREQ|Name|PMT_FREQ_MULT", "repos|5|1|A|M"), sheet("Mapping", "column|field", "PMT_FREQ|frequency")), want: of("repos 5 frequency=12")},
		{name: "a rate the other way round", sheets: of(cash, sheet("FX", "currency|rate", "USD|0.011765", "JPY|0.56")), want: of("cash 5"), remarks: of("warning fx.inverse FX!B2")},
		{name: "a cross rate", sheets: of(cash, sheet("FX", "currency|to_currency|rate", "USD|AED|3.67")), want: of("cash 5"), remarks: of("warning column.unused FX!B2")},
		{name: "last year's rate", sheets: of(cash, sheet("FX", "currency|rate|rate_date", "USD|85|2025-03-31")), want: of("cash 5"), remarks: of("warning table.date FX!C2")},
		{name: "this week's rupee rate", sheets: of(cash, sheet("FX", "currency|to_currency|rate|date", "USD|INR|85|2026-03-30")), want: of("cash 5")},
	})
	paid := readSheets(t, 1, "", positions("id|head|amount", "L1|term_loans|5"), sheet("Cashflows", "id|date|principal|is_paid|closing balance", "L1|2026-05-01|5|Y|0"))
	due := readSheets(t, 1, "", positions("id|head|amount", "L1|term_loans|5"), sheet("Cashflows", "id|date|principal|status|principal_paid", "L1|2026-05-01|5|Pending|0"))
	expect(t, due.remarks(), "[]")
	expect(t, paid.remarks(), "[warning column.unused Cashflows!D2]")
}

func TestACurrencyBelowManyBlanksIsWarnedOf(t *testing.T) {
	rows := slices.Concat(of("head|amount|K7"), slices.Repeat(of("cash|5|"), 150), of("cash|7|USD"))
	if said := readSheets(t, 2, "", positions(rows...)).said(); !strings.Contains(said, string(holdsCurrencies)) {
		t.Errorf("got %q", said)
	}
}

func TestTruthsAreWordsInAnyFormat(t *testing.T) {
	rows := []table.Row{{Cells: []table.Cell{{Kind: table.Text, Text: "Senior"}, {Kind: table.Text, Text: "amount"}}}}
	for _, amount := range of("5", "8") {
		rows = append(rows, table.Row{Cells: []table.Cell{{Kind: table.Bool, Text: "TRUE"}, {Kind: table.Number, Text: amount}}})
	}
	check(t, []example{{name: "so their rows are no bare totals", sheets: of(table.InMemory("Savings", rows)), want: of("savings_deposits 5", "savings_deposits 8")}})
}

func TestBranchTotalsWithNoIDAreWarnedOfInAShortTable(t *testing.T) {
	rows, branches := of("id|head|amount|maturity"), [2]int{}
	for i := range 20 {
		rows, branches[i%2] = append(rows, fmt.Sprintf("L%d|term_loans|%d|2027-01-01", i+1, 1000+i*i)), branches[i%2]+1000+i*i
	}
	for _, total := range branches {
		rows = append(rows, fmt.Sprintf("|term_loans|%d|2027-01-01", total))
	}
	expect(t, readSheets(t, 2, "", positions(rows...)).remarks(), "[warning total.doubtful Positions!C22]")
}

func TestABlankAmongTrueFlagsIsWarnedOf(t *testing.T) {
	for _, before := range []int{2, 150} {
		rows := slices.Concat(of("head|amount|is_active"), slices.Repeat(of("cash|5|true"), before), of("cash|7|"))
		expect(t, readSheets(t, 2, "", positions(rows...)).remarks(), "[warning column.unused Positions!C1]")
	}
}
