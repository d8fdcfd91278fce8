package loader

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/rbialm/rbialm/engine/table"
	"github.com/rbialm/rbialm/internal/money"
	"github.com/rbialm/rbialm/internal/testenv"
)

func (r reading) total() (sum money.Amount) {
	for _, p := range r.positions {
		sum += p.Amount
	}
	return sum
}

func TestTotalsAreKnownByArithmetic(t *testing.T) {
	for _, c := range []struct {
		name, rows string // the header first
		want       money.Amount
		remarks    []string
	}{
		{"named after a product", "Name|Balance; Pune|600; Nashik|400; Total Gold Loans|1000", 1000_00, nil},
		{"with no label, by its paise", "Name|Balance; Pune|612.40; Nashik|398.15; West|1010.55", 1010_55, of("warning total.inferred Savings!B4")},
		{"above its rows", "Name|Balance; West|1010.55; Pune|612.40; Nashik|398.15", 1010_55, of("warning total.inferred Savings!B2")},
		{"round figures may be chance", "Name|Balance; A|100; B|100; C|200", 400_00, of("warning total.doubtful Savings!B4")},
		{"as may twice an odd figure", "Name|Balance; A|123.45; B|123.45; C|246.90", 493_80, of("warning total.doubtful Savings!B4")},
		{"but not with account numbers", "A/c No|Balance; 1|100; 2|100; 3|200", 400_00, nil},
		{"nor with a total that counts them", "Name|Balance; A|100; B|100; C|200; Total|400", 400_00, nil},
		{"a total that does not count it", "Name|Balance; A|100; B|100; West|200; C|50; Total|250", 250_00, of("warning total.inferred Savings!B4")},
		{"nested round figures", "Name|Balance; A|600; B|400; West|1000; C|350; D|300; East|650; All|1650", 1650_00,
			of("warning total.inferred Savings!B4", "warning total.inferred Savings!B7", "warning total.inferred Savings!B8")},
		{"a heading that lacks a code", "Name|ISIN|Balance; Debt||1000; A|INE01|600; B|INE02|400; Total Net Assets||1000", 1000_00, of("warning total.inferred Savings!C2")},
		{"headings after a plain row, with ids", "A/c No|Name|Balance; 1|A|7; |West|130; 2|B|60; 3|C|70; |East|55; 4|D|25; 5|E|30; Total||192", 192_00, nil},
		{"a row that only lacks its id", "A/c No|Name|Balance; 1|A|100; 2|B|100; |C|200", 200_00, of("warning total.inferred Savings!C4")},
		{"under the column of heads", "head|amount; savings|612.40; current deposits|398.15; All deposits|1010.55", 1010_55, of("warning total.inferred Savings!B4")},
		{"capital is not the total of the assets", "head|amount; cash|612.40; rbi_balances|398.15; equity_capital|1010.55", 2021_10, nil},
		{"rounded rows", "Name|Balance; A|61240.33; B|39815.33; West|101055.67", 101055_66, of("warning total.differs Savings!B4", "warning total.inferred Savings!B4")},
		{"a named total that is out of date", "Name|Balance; Pune|600; Nashik|400; Total Farm Loans|1100", 2100_00, of("warning total.doubtful Savings!B4")},
	} {
		r := readSheets(t, 2, "", inBlocks(t, sheet("Savings", strings.Split(c.rows, "; ")...), 2))
		if r.total() != c.want || !slices.Equal(r.remarks(), c.remarks) {
			t.Errorf("%s: %s with %v; want %s with %v", c.name, r.total(), r.remarks(), c.want, c.remarks)
		}
	}
}

// drawSection gives the lines of a section with totals nested to some depth, and what its accounts add up to.
func drawSection(rt *rapid.T, depth int, above bool, line func(isTotal bool, amount money.Amount) string, next func() money.Amount) (lines []string, sum money.Amount) {
	if depth == 0 {
		sum = next()
		return of(line(false, sum)), sum
	}
	for range rapid.IntRange(2, 4).Draw(rt, "parts") {
		part, amount := drawSection(rt, depth-1, above, line, next)
		lines, sum = append(lines, part...), sum+amount
	}
	if above {
		return slices.Insert(lines, 0, line(true, sum)), sum
	}
	return append(lines, line(true, sum)), sum
}

func TestNestedTotalsAreNeverCountedWhateverTheWorkers(t *testing.T) {
	testenv.Property(t, func(rt *rapid.T) {
		withIDs, n, state := rapid.Bool().Draw(rt, "ids"), 0, rapid.Uint64().Draw(rt, "seed")
		next := func() money.Amount {
			state = state*6364136223846793005 + 1442695040888963407
			return money.Amount(1e7 + state>>33)
		}
		line := func(isTotal bool, amount money.Amount) string {
			if n++; withIDs && !isTotal {
				return fmt.Sprint("Name|", amount.Decimal(), "|A", n)
			}
			return fmt.Sprint("Name|", amount.Decimal())
		}
		lines, want := drawSection(rt, rapid.IntRange(1, 3).Draw(rt, "depth"), rapid.Bool().Draw(rt, "above"), line, next)
		lines = slices.Insert(lines, 0, map[bool]string{false: "Branch|Balance", true: "Branch|Balance|A/c No"}[withIDs])
		whole := readSheets(t, 1, "", sheet("Savings", lines...))
		cut := readSheets(t, 3, "", inBlocks(t, sheet("Savings", lines...), rapid.IntRange(1, 5).Draw(rt, "block")))
		if whole.total() != want || cut.total() != want || !slices.Equal(whole.findings, cut.findings) || strings.Contains(fmt.Sprint(whole.remarks()), "error") {
			rt.Fatalf("%s and %s, want %s: %v\n%s", whole.total(), cut.total(), want, whole.findings, strings.Join(lines, "\n"))
		}
	})
}

func TestRoundAccountsAreNotTakenForTotals(t *testing.T) {
	testenv.Property(t, func(rt *rapid.T) {
		lines, want, state := of("Name|Balance|Maturity"), money.Amount(0), rapid.Uint64().Draw(rt, "seed")
		for range 300 {
			state = state*6364136223846793005 + 1442695040888963407
			amount := money.Amount(1+state>>33%20) * 5000_00
			lines, want = append(lines, fmt.Sprint("A|", amount.Decimal(), "|", of("", "2027-01-01", "2028-01-01")[state>>50%3])), want+amount
		}
		if got := readSheets(t, 2, "", sheet("Fixed Deposits", lines...)); got.total() != want {
			rt.Fatalf("%s, want %s: %v", got.total(), want, got.findings)
		}
	})
}

func TestTheLastRowOfALongListMayBeItsTotal(t *testing.T) {
	const rows = manyRows + 500
	lines := append(append(of("Name|Balance"), slices.Repeat(of("A|10.01", "B|20.02"), rows/2)...), fmt.Sprint("All|", money.Amount(30_03*rows/2).Decimal()))
	for _, s := range []*table.Sheet{sheet("Savings", lines...), inBlocks(t, sheet("Savings", lines...), 777)} {
		if r := readSheets(t, 2, "", s); len(r.positions) != rows || len(r.remarks()) != 1 {
			t.Errorf("%d positions, with %v", len(r.positions), r.remarks())
		}
	}
}

func TestAPortfolioWithRoundedHeadingsIsCountedOnce(t *testing.T) {
	portfolio := func(debt string) reading {
		return readSheets(t, 2, "unit=lakh", sheet("Mapping", "sheet|head", "Fund|non_slr_securities"), sheet("Fund", "Name|ISIN|Book Value|Maturity",
			"Debt||"+debt, "Listed||7501.11", "Government||5001.01", "A|IN01|3000.33|2033-08-14", "B|IN02|2000.67|2034-04-18", "Bonds||2500.10", "C|IN03|2500.10|2028-04-30",
			"Unlisted||Nil", "Money market||1500.50", "D|IN04|1000.25|2026-06-24", "E|IN05|500.25|2026-06-25", "TREPS||100", "Net current assets||43.39", "Net assets||9145.00"))
	}
	// 3000.33 + 2000.67 + 2500.10 + 1000.25 + 500.25 + 100 + 43.39 lakh
	if r := portfolio("9001.61"); r.total() != 9144_99*1e5 {
		t.Errorf("%s, with %v", r.total(), r.findings)
	}
	if r := portfolio("9100"); !slices.Contains(r.remarks(), "warning total.doubtful Fund!C2") {
		t.Errorf("a heading that is out of date: %v", r.findings)
	}
}
