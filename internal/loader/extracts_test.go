package loader

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/rbialm/rbialm/engine/table"
	"github.com/rbialm/rbialm/internal/money"
)

// loanCase is a sheet of term loans, with "; " between its lines. Its last position has each of the parts of has, and none that starts with !.
type loanCase struct {
	name, rows, has string
	remarks         []string
}

func checkLoans(t *testing.T, cases []loanCase, others ...*table.Sheet) {
	t.Helper()
	for _, c := range cases {
		r := readSheets(t, 2, "", append(of(inBlocks(t, sheet("TL", strings.Split(c.rows, "; ")...), 2)), others...)...)
		got := ""
		if n := len(r.positions); n > 0 {
			got = " " + brief(r.positions[n-1]) + " "
		}
		for part := range strings.FieldsSeq(c.has) {
			if absent, lacks := strings.CutPrefix(part, "!"); (lacks && strings.Contains(got, absent)) || (!lacks && !strings.Contains(got, " "+part+" ")) {
				t.Errorf("%s: want %s in%s", c.name, part, got)
			}
		}
		if !slices.Equal(r.remarks(), c.remarks) || strings.Contains(r.said(), "%!") {
			t.Errorf("%s: %v, want %v: %s", c.name, r.remarks(), c.remarks, r.said())
		}
	}
}

func TestALengthOfTimeTakesTheUnitBesideIt(t *testing.T) {
	const head, row = "Loan No|Balance|ROI|Start Date|repayment|", "L1|1200|9|2026-03-31|annuity|"
	checkLoans(t, []loanCase{
		{"named after its number", head + "Loan Term Frequency|Loan Term; " + row + "Years|2", "maturity_date=2028-03-31", nil},
		{"a letter, row by row", head + "Tenure|Tenure Unit; L0|1|9|2026-03-31|annuity|2|Y; " + row + "10|D", "maturity_date=2026-04-10", nil},
		{"in the next column", head + "Tenure|K7; " + row + "3|Weeks", "maturity_date=2026-04-21", nil},
		{"a letter that is no unit", head + "Tenure|Insured; " + row + "3|Y", "maturity_date=2026-06-30", nil},
		{"one that is not known", head + "Tenure|Tenure Unit; " + row + "3|Q", "", of("error word.unknown TL!G2")},
		{"one with no number", head + "Maturity|K7; " + row + "2027-01-01|Years", "", of("warning column.unused TL!G1")},
		{"every three months", head + "No of Repayments|Repay Every|Repayment Frequency; " + row + "4|3|Months", "frequency=4 maturity_date=2027-03-31", nil},
		{"every two weeks", head + "No of Repayments|Repay Every|Repayment Frequency; " + row + "2|2|Weeks", "frequency=26 maturity_date=2026-04-28", nil},
		{"in one cell", head + "No of Repayments|Repay Every; " + row + "2|6 months", "frequency=2 maturity_date=2027-03-31", nil},
		{"every five months", head + "No of Repayments|Repay Every|Repayment Frequency; " + row + "2|5|Months", "", of("error word.unknown TL!G2")},
		{"grace is among the repayments", head + "No of Repayments|Grace On Principal Payment; " + row + "12|6", "maturity_date=2027-03-31", nil},
		{"a frequency in the instalment's caption", "Loan No|Balance|Weekly Instalment|Next Due Date|Pending Instalments; L1|300|100|2026-04-03|3", "frequency=52 maturity_date=2026-04-17", nil},
		{"a rate for a month", "Loan No|Balance|ROI|K7; L1|5|2|Per month", "", of("warning column.unused TL!D1")},
		{"a month for a start", "Loan No|Balance|Issue Month|Tenure; L1|5|Feb-2026|1y", "maturity_date=2027-02-28", of("warning date.month TL!C2")},
	})
}

func TestSignsGiveTheCurrencyAndUnit(t *testing.T) {
	stated := of("warning currency.stated TL!A1", "warning unit.stated TL!A1")
	checkLoans(t, []loanCase{
		{"dollars", "Loan No|Balance ($); L1|5", "5 USD", nil},
		{"other dollars", "Loan No|Balance (S$); L1|5", "5 SGD", nil},
		{"millions of pounds", "Loan No|Balance £m; L1|5", "5000000 GBP", of("warning unit.stated TL!B1")},
		{"a title", "Amounts in £ million; Loan No|Balance; L1|5", "5000000 GBP", stated},
		{"thousands of euros", "€'000; Loan No|Balance; L1|5", "5000 EUR", stated},
		{"in words", "All figures in US dollars; Loan No|Balance; L1|5", "5 USD", stated[:1]},
		{"the row's own dollar", "Loan No|Balance ($)|Currency; L1|5|AUD", "5 AUD", nil},
		{"perhaps an equivalent", "Loan No|Balance ($)|Currency; L1|5|EUR", "5 EUR", of("warning currency.assumed TL!B1")},
		{"a footnote's mark", "Loan No|Balance; L1|5; $ Less than 0.01%; £", "5 !USD", nil},
	})
	r := readSheets(t, 1, "", sheet("FD", "FD No|Balance", "1|C:2.5", "2|C:1.25"))
	if r.total() != 3_75_00_000_00 || !slices.Equal(r.remarks(), of("warning unit.stated FD!B1")) {
		t.Errorf("crore in a format: %s with %v", r.total(), r.findings)
	}
}

func TestHeadingsAreNotPassedOver(t *testing.T) {
	const head = "Loan No|Name|Balance; L1|A|7; "
	checkLoans(t, []loanCase{
		{"below the header", "Name|Balance|Written Off; Pune Branch; A|5|Y", "5", of("warning column.unused TL!C1")},
		{"a row of units keeps the other captions", "Name|Balance|Maturity|K7; |(Rs. lakh); A|5|2027-01-01|Active", "500000", of("warning unit.stated TL!B2", "warning column.unused TL!D2")},
		{"as do dashes and brackets", "Name|Balance|Written Off|Asset Code; |-|-|(new); A|5|Y|31", "5", of("warning column.unused TL!C2")},
		{"written off", head + "Written off accounts; L2|B|5", "5", of("warning status.heading TL!A3")},
		{"doubtful", head + "|B. Doubtful assets; L2|B|5", "5", of("warning status.heading TL!B3")},
		{"in a total", head + "|Total NPA|7", "7", of("warning status.heading TL!B3")},
		{"in the title", "List of NPA accounts; Loan No|Balance; L1|5", "5", of("warning status.heading TL!A1")},
		{"with a class on each row", "Loan No|Balance|IRAC; L1|7|STD; NPA accounts; L2|5|D1", "5", nil},
		{"a legend", head + "NPA: non-performing asset", "7", nil},
		{"another subject", head + "Loans other than NPA; L2|B|5", "5", nil},
		{"a table in the notes", "Loan No|Name|Balance|ROI|Branch; L1|A|7|9|Pune; L2|B|5|9|Pune; Sovereign|20.66", "5", nil},
		{"last month's figure", "Name|Balance; A|7; Previous month|6", "7", of("warning row.working TL!B3")},
	})
	check(t, []example{{name: "paper that is held", want: of("non_slr_securities 7", "non_slr_securities 5"),
		sheets: of(sheet("Non-SLR", "Deal No|Book Value", "1|7", "Certificates of Deposit", "2|5"))}})
}

func TestAShareOrAChargeIsNeverTheAmount(t *testing.T) {
	checkLoans(t, []loanCase{
		{"alone", "Loan No|Par Value|Percent Outstanding; L1|500|0.31", "", of("error column.missing TL!A1")},
		{"under unknown captions", "Gilt|ISIN|Redemption Date|First Issue|Dividends|Amount in Issue; A|B|2027-01-01|||5", "", of("error column.missing TL!A1")},
		{"by its sign", "Loan No|Amount|% Outstanding; L1|500|60", "500", of("warning column.unused TL!C1")},
		{"a provision", "Loan No|Balance|Provision %; L1|500|15", "!provision", of("warning column.unused TL!C1")},
		{"insurance", "Loan No|Amount|Insurance Outstanding; L1|500|60", "500", of("warning column.unused TL!C1")},
		{"any tiny part", "Loan No|Amount|XYZ Outstanding; L1|50001|60", "50001", of("warning column.rival TL!C1")},
	})
}

func TestATotalWithAnIDOrADateIsDoubted(t *testing.T) {
	const head = "Loan No|Balance|Maturity; "
	long := head
	for i := range 2 * listedRows {
		long += fmt.Sprintf("L%d|10|2027-01-01; ", i)
	}
	checkLoans(t, []loanCase{
		{"a date", "Name|Balance|Maturity; A|612.40|2027-01-01; B|398.15|2028-01-01; All loans|1010.55|2028-01-01", "1010.55", of("warning total.doubtful TL!B4")},
		{"a count", head + "L1|100; L2|100; 2|200", "200", of("warning total.doubtful TL!B4")},
		{"a serial number", head + "1|100; 2|100; 3|200", "200", nil},
		{"an account of the same series", head + "L1|612.40; L2|398.15; L3|1010.55", "1010.55", nil},
		{"above its rows", head + "C1|1010.55; L1|612.40; L2|398.15; C2|235.22; L3|201.11; L4|34.11", "34.11", of("warning total.doubtful TL!B2", "warning total.doubtful TL!B5")},
		{"far down", long + fmt.Sprint("X1|", 20*listedRows, "|2027-01-01"), "", of(fmt.Sprint("warning total.doubtful TL!B", 2*listedRows+2))},
		{"a row like its neighbours", "head|amount; cash|612.40; cash|398.15; cash|1010.55", "1010.55", nil},
	})
}

func TestFlagsAndGradesAreWarnedOf(t *testing.T) {
	for _, c := range []struct {
		column string
		warned bool
	}{
		{"ACCT_CLS_FLG|N|Y", true}, {"WO_FLG|0|1", true}, {"Asset Code|11|31", true}, {"Asset Quality|Good|Bad", true},
		{"WO_FLG|N|N", false}, {"Asset Code|FA-0011|FA-0031", false}, {"Staff Flag|N|Y", false}, {"Period|Mar-26|Mar-26", false},
	} {
		part := strings.Split(c.column, "|")
		if said := readSheets(t, 1, "", sheet("TL", "Loan No|Balance|"+part[0], "L1|5|"+part[1], "L2|6|"+part[2])).said(); strings.Contains(said, part[0]) != c.warned {
			t.Errorf("%s: %q", c.column, said)
		}
	}
}

func TestAColumnThatARowCanDoWithoutNeverStopsIt(t *testing.T) {
	const head, row, same = "Loan No|Balance|Maturity|", "; L1|500|2027-01-01|", "500 maturity_date=2027-01-01"
	rival := of("warning column.rival TL!E1")
	checkLoans(t, []loanCase{
		{"a band", head + "Tenor; L0|1|2027-01-01|2y" + row + "1-3 years", same, nil},
		{"only bands", head + "Residual Maturity|ALM Bucket" + row + "1-3 years|6 months to 1 year", same, nil},
		{"a plain no", head + "Moratorium|Balloon" + row + "No|N", same, nil},
		{"a unit of its own", head + "Sanctioned Amount (Rs. lakh)" + row + "0.01", same + " original_amount=1,000.00", nil},
		{"unless the row has no maturity", head + "Tenor; L0|1|2027-01-01|2y; L1|500||1-3 years", "", of("error period.unreadable TL!D3")},
		{"days in words", head + "DPD" + row + "over 30", same, of("warning number.unreadable TL!D2")},
		{"arrears above the amount", head + "Principal in Arrears" + row + "600", same + " !overdue", of("warning amount.exceeded TL!D2")},
		{"an instalment after maturity", head + "Next Due Date" + row + "2027-02-01", same + " !next", of("warning date.order TL!D2")},
		{"the customer's country", head + "Country" + row + "UAE", same + " !country", nil},
		{"one with no branches", head + "Currency|Country" + row + "USD|Zimbabwe", same + " !country", nil},
		{"the branch's", head + "Branch Country" + row + "UAE", "country=AE", nil},
		{"two that agree", head + "Loan Status|Account Status" + row + "Active|Open", same, nil},
		{"two that differ", head + "Status|Loan Status" + row + "Active|Written off", same, rival},
		{"two tenures", head + "Loan Tenure|Tenor" + row + "12|365", same, nil},
		{"two counts of days", head + "DPD|Overdue Days" + row + "5|7", same, rival},
		{"two next dates", head + "Next Due Date|Next EMI Date|repayment" + row + "2026-04-05|2026-04-05|annuity", same, nil},
		{"two sums lent", head + "Disbursed Amount|Sanctioned Amount" + row + "600|700", same, nil},
		{"a second maturity", "Loan No|Balance|ROI|Maturity|Last EMI Date; L1|500|9|2027-01-01|2026-03-05", same, rival},
	})
}

func TestMappingReadsWhatTheCellsCannotSay(t *testing.T) {
	mapping := sheet("Mapping", "sheet|column|field|code|rate", "TL|Lent|start_date (ymd)", "TL|ROI||G-Sec Linked|7")
	checkLoans(t, []loanCase{
		{"the year first", "Loan No|Balance|Lent; L1|5|930705", "start_date=1993-07-05", nil},
		{"with its zeros lost", "Loan No|Balance|Lent; L1|5|n:50405", "start_date=2005-04-05", nil},
		{"with separators", "Loan No|Balance|Lent; L1|5|25/04/05", "start_date=2025-04-05", nil},
		{"words for a rate", "Loan No|Balance|Lent|ROI; L1|5||G-Sec Linked", fmt.Sprint("rate=", 7*money.Percent), nil},
		{"other words", "Loan No|Balance|Lent|ROI; L1|5||MIBOR", "", of("error number.unreadable TL!D2")},
	}, mapping)
}

func TestASavedReadingNoticesWhatItRestedOn(t *testing.T) {
	const title, header = "Amounts in USD million", "Loan No|Balance|Write Off Date|Overdue Amount|Remarks"
	draft, err := Map(t.Context(), table.NewSource("book", sheet("TL", title, header, "L1|5||0|")), map[string]string{"as_of": "2026-03-31"})
	if err != nil {
		t.Fatal(err)
	}
	checkSaved := func(want []string, lines ...string) {
		t.Helper()
		if r := readSheets(t, 1, "reading=mapped", sheet("TL", lines...), table.OfText("Mapping", draft.Mapping)); !slices.Equal(r.remarks(), want) {
			t.Errorf("%v: %v, want %v", lines, r.findings, want)
		}
	}
	checkSaved(nil, title, header, "L1|5||0|call back")
	checkSaved(of("error reading.column TL!C2", "error reading.column TL!D2"), title, header, "L1|5|20/03/2026|2|")
	checkSaved(of("error currency.stated TL!B2", "error unit.stated TL!B2"), "Loans", header, "L1|5||0|")
}
