package loader

import (
	"slices"
	"strings"
	"testing"

	"github.com/rbialm/rbialm/engine/table"
)

func TestAMappedReadingGuessesNothing(t *testing.T) {
	const header, row, strict = "Loan No|Scheme|Bal O/s|Maturity Date|Name", "L1|Housing Loans|5|25/04/2027|A", "reading=mapped"
	saved := of("sheet|column|field|code|head|unit", "Loans|Loan No|id", "Loans|Scheme|product", "Loans|Bal O/s|amount",
		"Loans|Maturity Date|maturity_date", "Loans|Name|ignore", "Loans|||Housing Loans|term_loans")
	loans := func(lines ...string) []*table.Sheet { return of(sheet("Loans", lines...), sheet("Mapping", saved...)) }
	remapped := func(from, to string, lines ...string) []*table.Sheet {
		return of(sheet("Loans", lines...), sheet("Mapping", strings.Split(strings.Replace(strings.Join(saved, "\n"), from, to, 1), "\n")...))
	}
	want := of("term_loans 5 maturity_date=2027-04-25 product=Housing Loans")
	examples := []example{
		{name: "the same layout", sheets: loans(header, row), want: want},
		{name: "our own names", sheets: of(positions("id|head|amount|Maturity Date", "1|Cash|5")), want: of("cash 5")},
		{name: "our own names beside the bank's", sheets: of(positions("head|Bal", "cash|5"), sheet("Mapping", saved[0], "Positions|Bal|amount")), want: of("cash 5")},
		{name: "buckets", sheets: of(sheet("Buckets", "head|1d|2-7 days|Total", "cash|5||5")), want: of("cash 5 0d..1d both")},
		{name: "a column added", sheets: loans(header+"|ROI", row+"|7"), remarks: of("error reading.column Loans!F1")},
		{name: "a column added under one of our names", sheets: loans(header+"|Provision", row+"|1"), remarks: of("error reading.column Loans!F1")},
		{name: "a column added with no caption", sheets: loans(header, row+"|x"), remarks: of("error reading.column Loans!F1")},
		{name: "which Mapping names by its letter", sheets: remapped("Loans|Name", "Loans|Column F|Dr/Cr\nLoans|Name", header, row+"|Dr"), want: want},
		{name: "a column gone", sheets: loans(strings.TrimSuffix(header, "|Name"), strings.TrimSuffix(row, "|A")), remarks: of("error mapping.no_column Mapping!B6")},
		{name: "the amount renamed", sheets: loans(strings.Replace(header, "Bal O/s", "LIAB", 1), row), remarks: of("error column.missing Loans!A1", "error reading.column Loans!C1")},
		{name: "a new code", sheets: loans(header, row, "L2|Cash credit|5"), remarks: of("error head.unmapped Loans!B3")},
		{name: "a new sheet", sheets: append(loans(header, row), sheet("Gold", "id|head|amount", "G1|term_loans|1"), sheet("SLS INR", "Outflows|1")), remarks: of("error reading.sheet Gold")},
		{name: "a sheet gone", sheets: append(remapped("Loans|Name", "Gold||||term_loans\nLoans|Name", header, row), sheet("Help", "x")), remarks: of("error mapping.no_sheet Mapping!A6")},
		{name: "a head from the sheet's name", sheets: of(sheet("Savings", "id|amount", "1|5")), remarks: of("error table.no_head Savings!B1")},
		{name: "a head by a usual name", sheets: of(positions("head|amount", "FD|5")), remarks: of("error head.unmapped Positions!A2")},
		{name: "dates that turn month first", sheets: loans(header, "L1|Housing Loans|5|04/25/2027"), remarks: of("error date.month_first Loans!D2")},
		{name: "dates that show no order", sheets: loans(header, "L1|Housing Loans|5|04/05/2027"), remarks: of("error date.ambiguous Loans!D2")},
		{name: "an order in Mapping", sheets: remapped("|maturity_date", "|maturity_date (mdy)", header, "L1|Housing Loans|5|04/05/2027"),
			want: of("term_loans 5 maturity_date=2027-04-05 product=Housing Loans")},
		{name: "a unit in a title", sheets: loans("Rs. in lakh", header, row), remarks: of("error unit.stated Loans!A1")},
		{name: "another unit than Mapping's", sheets: remapped("Loans|Name", "Loans|||||lakh\nLoans|Name", "Rs. in crore", header, row), remarks: of("error unit.conflict Loans!A1")},
	}
	for i := range examples {
		examples[i].settings = strict
	}
	check(t, examples)

	renamed := readSheets(t, 1, strict, loans(strings.Replace(header, "Maturity Date", "Due Date", 1), row)...).findings[0].Message
	if slices.ContainsFunc(of(`"Due Date" is new`, `"Maturity Date" is gone`, "Mapping!B5"), func(part string) bool { return !strings.Contains(renamed, part) }) {
		t.Errorf("the change is not named: %s", renamed)
	}
}
