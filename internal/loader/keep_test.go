package loader

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/rbialm/rbialm/engine/table"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/testenv"
)

// untidyColumn is the captions that a column may have, and the ways in which its values may be written.
type untidyColumn struct {
	captions []string
	values   [][]string
}

var (
	untidyAmount  = untidyColumn{of("amount", "Bal O/s", "Loan Balance", "Balance as on 31.03.2026", "Book Value"), of(of("120", "7.5", "0", "3,400"))}
	untidyColumns = []untidyColumn{
		{of("rate", "ROI", "Net ROI"), of(of("7", "9.25%", ""))},
		{of("maturity_date", "Mat. Dt", "Due Date"), of(of("2028-05-04"), of("04/05/2028", "25/05/2029"), of("04/05/2028", "05/25/2029"), of("04/05/2028"), of("d:47000"))},
		{of("Open Date", "start_date"), of(of("2024-02-03"), of("03/02/2024"))},
		{of("Tenure (months)", "Loan Term"), of(of("60m", "5y"))},
		{of("CCY", "currency"), of(of("INR", "USD"))},
		{of("Branch", "Customer Name", "Address", "Remarks"), of(of("Pune", "=1+1", "Kochi"))},
		{of("Borrower", "Category"), of(of("Retail", "Corporate"))},
		{of("Rate Reset On", "Sanction Limit"), of(of("2026-09-30"), of("9000"))},
		{of("Status", "Grade"), of(of("Standard", "Standard"), of("Live", "Closed"))},
		{of(""), of(of("x", "y"))},
	}
	untidyHeads = []untidyColumn{
		{}, // the sheet's name
		{of("head", "ALM Head", "Particulars"), of(of("term_loans", "cash_credit"), of("Term loans", "Cash credit", "Housing loans"))},
		{of("Product", "Scheme Name", "Type"), of(of("Housing loans", "Cash credit"))},
		{of("GL Code", "Schm Code"), of(of("0410", "41520", "99"))},
		{of("Particulars", "Product"), of(of("Cash credit", "Asha Rao", "Gold 12"))}, // some by name, and the rest the sheet's
	}
)

func untidySheet(t *rapid.T, names []string) *table.Sheet {
	name := rapid.SampledFrom(names).Draw(t, "name")
	columns := of(untidyAmount)
	if i := rapid.IntRange(0, len(untidyHeads)-1).Draw(t, "heads"); i > 0 && (i < 4 || name == names[0]) {
		columns = append(columns, untidyHeads[i])
	} else {
		name = names[0]
	}
	for _, column := range untidyColumns {
		if rapid.Bool().Draw(t, "has") {
			columns = append(columns, column)
		}
	}
	lines := make([]string, 1+rapid.IntRange(1, 5).Draw(t, "rows"))
	lines[0] = rapid.SampledFrom(of("id", "A/c No.", "Reference")).Draw(t, "id")
	for i := range lines[1:] {
		lines[i+1] = fmt.Sprint(names[0][:1], i)
	}
	for _, column := range rapid.Permutation(columns).Draw(t, "order") {
		lines[0] += "|" + rapid.SampledFrom(column.captions).Draw(t, "caption")
		values := rapid.SampledFrom(column.values).Draw(t, "manner")
		for i := range lines[1:] {
			lines[i+1] += "|" + rapid.SampledFrom(values).Draw(t, "value")
		}
	}
	title := rapid.SampledFrom(of("", "Example Bank", "(Rs. in lakh)", "USD million", "Currency: EUR")).Draw(t, "title")
	return sheet(name, slices.Concat(of(title), lines, of(rapid.SampledFrom(of("", lines[0], "Prepared by: Credit")).Draw(t, "foot")))...)
}

func untidyBook(t *rapid.T) []*table.Sheet {
	sheets := of(untidySheet(t, of("Term loans", "Sheet1", "Loans Mar-26", "Positions")))
	for _, more := range of(
		untidySheet(t, of("Cash credit", "Advances", "Advances (2)", "Pipeline")), sheet("Notes", "Ask Treasury"), sheet("Working", "Rate|5"),
		sheet("Buckets", "Particulars|1d|2-7 days|Total|Owner", "Savings|5|6|11|Ops"), sheet("Ledger", "Particulars|Debit|Credit", "Term loans|9|"),
	) {
		if rapid.Bool().Draw(t, "has "+more.Name) {
			sheets = append(sheets, more)
		}
	}
	return append(sheets, sheet("Mapping", "GL code|ALM head|frequency|Owner", "410|term_loans|4|Ops", "41000..41999|corporate_loans|12", "99|ignore", "Housing loans||2"))
}

// edited gives the Mapping sheet as the pane leaves it.
func edited(t testing.TB, mapping *table.Sheet, edits []Edit) *table.Sheet {
	var lines [][]string
	put := func(row, column int, text string) {
		lines = append(lines, make([][]string, max(row-len(lines), 0))...)
		lines[row-1] = append(lines[row-1], make([]string, max(column+1-len(lines[row-1]), 0))...)
		lines[row-1][column] = text
	}
	for row, err := range mapping.Rows(t.Context()) {
		if err != nil {
			t.Fatal(err)
		}
		for column, cell := range row.Cells {
			put(row.Number, column, cell.Text)
		}
	}
	for _, edit := range edits {
		put(edit.At.Row, edit.At.Column, edit.Text)
	}
	return table.OfText("Mapping", lines)
}

// contents gives all that the figures are made from.
func (r reading) contents() string {
	lines := of(fmt.Sprint(len(r.Ledger)))
	for _, p := range r.positions {
		lines = append(lines, fmt.Sprint(p.Origin.Sheet, p.Row, p.ID, " ", brief(p)))
	}
	for _, balance := range r.Ledger {
		lines = append(lines, fmt.Sprint(balance.Head, balance.Amount))
	}
	return strings.Join(lines, "\n")
}

func (r reading) refused() bool {
	return len(r.findings) > 0 && r.findings[0].Severity == finding.Error
}

func TestASavedReadingGivesTheSamePositionsWithNothingGuessed(t *testing.T) {
	tried, read := 0, 0
	testenv.Property(t, func(rt *rapid.T) {
		sheets := untidyBook(rt)
		guessed, last := readSheets(t, 1, "", sheets...), len(sheets)-1
		if tried++; guessed.refused() {
			return
		}
		read++
		result := mapSheets(t, sheets)
		edits, err := AmendMapping(t.Context(), guessed.Book, result.Kept())
		if err != nil || len(result.NotKept) > 0 {
			rt.Fatal(err, result.NotKept, savedRows(result))
		}
		for way, saved := range map[string]*table.Sheet{"as a file": table.OfText("Mapping", result.Mapping), "in the workbook": edited(t, sheets[last], edits)} {
			with := slices.Concat(sheets[:last], of(saved))
			for _, settings := range of("reading=mapped", "reading=auto") {
				if again := readSheets(t, 1, settings, with...); again.refused() || again.contents() != guessed.contents() {
					rt.Fatalf("%s, %s: %v\n%s\nwas\n%s\nby\n%s", way, settings, again.remarks(), again.contents(), guessed.contents(), savedRows(result))
				}
			}
			if more := mapSheets(t, with).Kept(); len(more) > 0 {
				rt.Fatalf("%s, a second save adds %v", way, more)
			}
		}
	})
	if read*2 < tried {
		t.Errorf("only %d of %d books could be read", read, tried)
	}
}
