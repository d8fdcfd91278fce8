package loader

import (
	"testing"

	"github.com/rbialm/rbialm/engine/table"
	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/finding"
)

func TestWhatWouldBeMisreadIsReported(t *testing.T) {
	check(t, []example{
		{name: "billions in a title", sheets: of(positions("(₹ bn)", "head|amount", "cash|1")), want: of("cash 1000000000"), remarks: of("warning unit.stated Positions!A1")},
		{name: "lakhs of crores in a title", sheets: of(positions("(Rs. lakh crore)", "head|amount", "cash|1")), remarks: of("error unit.conflict Positions!A1", "warning unit.stated Positions!A1")},
		{name: "a short year that comes first", sheets: of(positions("head|amount|maturity", "FD|1|26-04-15")), want: of("term_deposits 1 maturity_date=2015-04-26"), remarks: of("warning date.long_past Positions!C2")},
		{name: "paise in a footnote", sheets: savings("Amounts in paise"), remarks: of("error unit.conflict Savings!A5")},
		{name: "a title that only speaks of billions", sheets: of(positions("Deposits above Rs. 1 billion", "head|amount", "cash|1")), want: of("cash 1")},
		{name: "a section of the other side", sheets: savings("B. Loans", "L1|Li|5"), remarks: of("error head.conflict Savings!A5")},
		{name: "a list that runs on", sheets: of(positions("head|amount|maturity", "cash|1"), sheet("Sheet2", "FD|5|2026-04-05")), remarks: of("error table.no_header Sheet2!A1")},
		{name: "an amount as Excel shows it", sheets: of(positions("head|amount", "cash|1.23457E+11")), want: of("cash 123457000000"), remarks: of("warning amount.rounded Positions!B2")},
	})
}

func TestOrdinaryReportsAreNotRefused(t *testing.T) {
	check(t, []example{
		{name: "lines under the rows", sheets: of(positions("id|head|amount", "1|cash|5", "2|cash|6", "Total records||2", "Printed on|01/04/2026|10:30", "Checked by||Authorised by")), want: of("cash 5", "cash 6")},
		{name: "heads under another caption", sheets: of(positions("Category|Net Balance|MATDT", "FD|5|2026-04-05")), want: of("term_deposits 5 maturity_date=2026-04-05 product=FD")},
		{name: "a security is not the head", sheets: of(positions("Security Type|amount", "FD|5")), remarks: of("error table.no_head Positions!B1", "warning column.unused Positions!A1")},
	})
}

func TestRepeatsAreFoundAfterTheTableOfIDsGrows(t *testing.T) {
	set := new(idSet)
	for range 2 {
		for id := range uint64(firstSlots) { // all in the first shard
			set.add(hashedID{id * 7919, book.Cash}, nil)
		}
	}
	if got := repeatedIDs([]*idSet{set}); got.sameHead != firstSlots || len(got.hashes) != firstSlots || got.otherHead != 0 {
		t.Errorf("%d and %d repeats of %d ids", got.sameHead, got.otherHead, len(got.hashes))
	}
}

func TestASmallTableMayHaveOneColumn(t *testing.T) {
	r := wholeSheet(sheet("Limits", "measure", "outlier"))
	if err := r.takeSample(t.Context(), nil); err != nil {
		t.Fatal(err)
	}
	if new(Book).findColumns(r, []Column{{Name: "measure", Required: true}, {Name: "limit"}}, new(finding.List)) == nil {
		t.Error("its header is not found")
	}
}

func TestACurrencyOrUnitInANumberFormatCountsAsTyped(t *testing.T) {
	formatted := func(currency string, shown table.Cell) []*table.Sheet {
		shown.Kind, shown.Text = table.Number, "2.5"
		text := func(s string) table.Cell { return table.Cell{Kind: table.Text, Text: s} }
		return of(table.InMemory("Positions", []table.Row{
			{Number: 1, Cells: of(text("head"), text("currency"), text("amount"), text("rate"))}, {Number: 2, Cells: of(text("cash"), text(currency), shown, shown)}}))
	}
	dollar := table.Cell{Shown: table.In("$", 0)}
	check(t, []example{
		{name: "rupees in lakh, but not for a rate", settings: "unit=crore", sheets: formatted("", table.Cell{Shown: table.In("INR", 5)}), want: of("cash 250000 rate=2.5")},
		{name: "dollars on a rupee row", sheets: formatted("", dollar), remarks: of("error currency.conflict Positions!C2")},
		{name: "any dollar", sheets: formatted("SGD", dollar), want: of("cash 2.5 SGD rate=2.5")},
	})
}
