package loader

import (
	"context"
	"fmt"
	"iter"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/rbialm/rbialm/engine/table"
	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/money"
	"github.com/rbialm/rbialm/internal/testenv"
)

// inBlocks hands a sheet's rows over so many at a time.
func inBlocks(t testing.TB, s *table.Sheet, size int) *table.Sheet {
	var rows []table.Row
	for row, err := range s.Rows(t.Context()) {
		if err != nil {
			t.Fatal(err)
		}
		rows = append(rows, *row)
	}
	cut := *s
	cut.Blocks = func(ctx context.Context) iter.Seq2[table.Block, error] {
		return func(yield func(table.Block, error) bool) {
			for chunk := range slices.Chunk(rows, size) {
				if !yield(table.InMemory("", chunk).Rows(ctx), nil) {
					return
				}
			}
		}
	}
	return &cut
}

func (r reading) briefs() (all []string) {
	for _, p := range r.positions {
		all = append(all, fmt.Sprint(p.Row, " ", brief(p)))
	}
	return all
}

func TestResultsDoNotDependOnWorkersOrBlocks(t *testing.T) {
	testenv.Property(t, func(rt *rapid.T) {
		lines := []string{"id|head|amount|rate|maturity_date"}
		pick := func(texts ...string) string { return rapid.SampledFrom(texts).Draw(rt, "cell") }
		clean := rapid.Bool().Draw(rt, "clean")
		for range rapid.IntRange(1, 120).Draw(rt, "rows") {
			id := fmt.Sprint("A", rapid.IntRange(1, 90).Draw(rt, "id"))
			line := pick(id+"|repos|10|7|05/04/2027", "~"+id+"|cash_credit|-10|0.07", id+"|repos|10||04/25/2027", "Total||10", "||20", "", lines[0], "a remark")
			if !clean {
				line = pick(line, id+"|rpos|x|7|25/04/2027")
			}
			lines = append(lines, line)
		}
		want := readSheets(t, 1, "", positions(lines...))
		got := readSheets(t, rapid.IntRange(2, 5).Draw(rt, "workers"), "", inBlocks(t, positions(lines...), rapid.IntRange(1, 9).Draw(rt, "block")))
		if diff := cmp.Diff(want.findings, got.findings) + cmp.Diff(want.briefs(), got.briefs()); diff != "" {
			rt.Fatal(diff)
		}
	})
}

type counter struct{ n int }

func (c *counter) Add(*book.Position) { c.n++ }

// retailBook has twelve columns, in the product's own words or as a core banking system prints them.
func retailBook(rows int, format string) *table.Source {
	lines := []string{"id|head|currency|amount|rate|yield|maturity_date|repricing_date|start_date|frequency|repayment|asset_class"}
	for i := range rows {
		lines = append(lines, fmt.Sprintf(format, i, 100+i%900))
	}
	return table.NewSource("book", delimited(',', positions(lines...)))
}

const (
	cleanRow  = "L%08d|term_loans|INR|1234%d.50|9.25|9.1|2041-05-17|2026-09-30|2021-05-17|12|annuity|standard"
	untidyRow = "00%014d|Housing Loans|inr|12,34,%d.50 Dr|9.25%%|9.1%%|17-MAY-41|30/09/2026|17/05/2021|Monthly|EMI|Std"
	badRow    = "L%08d|term_lones|INR|12x%d|9.25|9.1|31/02/2041|2026-09-30|2021-05-17|12|annuity|standard"
)

func scanner(t testing.TB, src *table.Source) func() (int, []finding.Finding) {
	b, err := Open(t.Context(), src, map[string]string{"regime": "bank", "as_of": "2026-03-31"}, new(finding.List))
	if err != nil {
		t.Fatal(err)
	}
	return func() (int, []finding.Finding) {
		var found finding.List
		sinks, err := Scan(t.Context(), b, 1, func() *counter { return new(counter) }, &found)
		if err != nil {
			t.Fatal(err)
		}
		return sinks[0].n, found.All()
	}
}

func TestGoodRowsAllocateNothing(t *testing.T) {
	const rows = 20000
	for _, format := range []string{cleanRow, untidyRow} {
		scan := scanner(t, retailBook(rows, format))
		if n, found := scan(); n != rows {
			t.Fatal(n, found)
		}
		// What remains is the chunks that hold the ids.
		if allocations := testing.AllocsPerRun(1, func() { scan() }); allocations > rows/5 {
			t.Errorf("%s: %v allocations for %d rows", format, allocations, rows)
		}
	}
}

func TestManyBadRowsGiveAShortReport(t *testing.T) {
	_, found := scanner(t, retailBook(5000, badRow))()
	if len(found) != 60 || found[19].More != 4980 {
		t.Errorf("%d findings; the twentieth is %+v", len(found), found[19])
	}
	found = readSheets(t, 2, "", positions(append(of("id|head|amount"), slices.Repeat(of("A|cash|1"), 5000)...)...)).findings
	if len(found) != 11 || !strings.HasSuffix(found[9].Message, "There are 4,999 rows like this in all.") {
		t.Errorf("one id throughout: %v", found)
	}
}

// BenchmarkScan reads rows that are already split into cells, on one worker.
func BenchmarkScan(b *testing.B) {
	const rows = 200_000
	for _, kind := range [][2]string{{"clean", cleanRow}, {"untidy", untidyRow}, {"bad", badRow}} {
		b.Run(kind[0], func(b *testing.B) {
			scan := scanner(b, retailBook(rows, kind[1]))
			b.ReportAllocs()
			for b.Loop() {
				scan()
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*rows), "ns/row")
		})
	}
}

// FuzzBook reads any sheets, with a blank line between them and each one's name on its first line.
func FuzzBook(f *testing.F) {
	f.Add("Positions\nTitle (Rs. in lakh)\nid|head|amount|rate|maturity_date|provision\n1|term_loans|1,000|7%|05/04/26|1\n~2|cash_credit|5 Cr\nTotal||995")
	f.Add("Buckets\nhead|statement|1d|2-7 days|over|non-sensitive|total\nrepos|rate|1|2|3|4|10\n\nSettings\nkey|value\nunit|lakh\nshocks|50\nmidpoints|over=2y")
	f.Add("GL\nGL|Debit|Credit\n1|n:5\n22||p:1\n\nMapping\nsheet|column|field|code|head|rate|sign\n|||1..9|cash|7\nGL|||2*|repos||natural\nGL|GL|code\n\nLedger\nGL|Balance\n1|5")
	f.Add("A\nid|head|amount|repayment\nL|term_loans|5|schedule\n\nCashflows\nid|date|principal\nL|d:46500|5\n\nCurves\ncurve|tenor|rate\na|1y|5\n\n" +
		"FX\ncurrency|rate|units\nUSD|90|1\n\nBehaviour\nhead|statement|bucket|percent\ncash|both|1d|100\n\nProposed\nhead|amount\ncash|1")
	f.Fuzz(func(t *testing.T, text string) {
		var whole, cut []*table.Sheet
		for i, part := range strings.Split(text, "\n\n") {
			lines := strings.Split(part, "\n")
			s := delimited([]rune{0, ',', ';'}[len(part)%3], sheet(fmt.Sprint(lines[0], strings.Repeat(" ", i)), lines[1:]...))
			if len(part)%5 == 0 {
				s.Areas = []table.Area{{Name: "T", Table: true, TotalsRow: len(part)%2 == 0, FirstRow: 1 + i, LastRow: 3 + i, FirstColumn: i % 2, LastColumn: 3}}
			}
			whole, cut = append(whole, s), append(cut, inBlocks(t, s, 1))
		}
		one, many := readSheets(t, 1, "", whole...), readSheets(t, 3, "", cut...)
		if !slices.Equal(one.findings, many.findings) || !slices.Equal(one.briefs(), many.briefs()) {
			t.Fatal(cmp.Diff(one.findings, many.findings), cmp.Diff(one.briefs(), many.briefs()))
		}
		for _, p := range one.positions {
			if p.Head == 0 || (p.Amount < 0 && p.Head != book.Reserves) || size(p.Amount) > money.Max || p.Provision > max(p.Amount, 0) || p.Core > max(p.Amount, 0) {
				t.Fatalf("impossible position %+v", p)
			}
		}
		if _, err := one.draft(t.Context(), new(finding.List)); err != nil {
			t.Fatal(err)
		}
	})
}
