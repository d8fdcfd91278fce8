package combine

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/rbialm/rbialm/engine"
	"github.com/rbialm/rbialm/engine/table"
	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/booktest"
	"github.com/rbialm/rbialm/internal/excel/workbook"
	"github.com/rbialm/rbialm/internal/form"
	"github.com/rbialm/rbialm/internal/regime/catalog"
	"github.com/rbialm/rbialm/internal/slot"
	"github.com/rbialm/rbialm/internal/tablefile"
	"github.com/rbialm/rbialm/internal/templating"
	"github.com/rbialm/rbialm/internal/testenv"
	"github.com/rbialm/rbialm/templates/internal/fill"
	"github.com/rbialm/rbialm/templates/internal/validate"
)

func TestBranchesInOtherPeoplesLayoutsLoseNoAmount(t *testing.T) {
	t.Parallel()
	var branches []*filing
	for i, name := range []string{"actual-flow-columns", "scale-on-filinginfo", "department-column", "utility-hidden-columns", "cover-with-checker"} {
		// Each branch has an amount of its own size, so that the sum shows whose is lost.
		size := []string{"1", "10", "100", "1000", "10000"}[i]
		b := booktest.New("payments-bank", "cash "+size, "call_lending "+size+" due=2026-04-10", "fixed_assets "+size).
			With("Settings", "key,value", "regime,payments-bank", "as_of,2026-03-31", "unit,crore", fmt.Sprint("institution,Example Bank - ", i))
		template := tablefile.InMemory(name+".xlsx", must(os.ReadFile(testenv.Shared(t, "outside-templates", name+".xlsx"))))
		opened := must(fill.Open(t.Context(), must(tablefile.Workbook(t.Context(), template, tablefile.Options{})), nil))
		plan, content, err := opened.Fill(t.Context(), &templating.Book{Source: engine.Tables(b)}, templating.FillOptions{})
		if err != nil || plan.Failed() {
			t.Fatal(name, err, plan.Findings)
		}
		branches = append(branches, &filing{must(validate.Load(t.Context(), tablefile.InMemory(name+".xlsx", content), tablefile.Options{})).Workbook, name})
	}
	add(t, "regime=;sls-inr", branches...).finds().has("sls-inr/INR total_inflows 1d=11111 14d=11111 over=11111 total=33333")
}

func TestABranchsFinerBucketsAreAddedIntoRBIs(t *testing.T) {
	t.Parallel()
	// Surat's 15 to 30 days, in column F, are shown as 15 to 21 and 22 to 30.
	const split = 5
	surat := file(t, "Surat", bank("call_lending 7 due=2026-04-16", "cash 1"), "sls-inr")
	old, finer := surat.Sheet("SLS A1"), &workbook.Sheet{Name: "SLS A1"}
	for at, c := range old.Cells() {
		if at.Column <= split {
			finer.Set(at.Row, at.Column, c)
		}
		// The later piece is nil, so only the cumulative rows carry on into it.
		if caption := old.Cell(at.Row, 1).Text; at.Column > split || (at.Column == split && (c.Kind == table.Text || strings.Contains(caption, "Cumulative"))) {
			finer.Set(at.Row, at.Column+1, c)
		}
		if c.Text == "15-30 Days" {
			finer.Set(at.Row, split, text("15-21 Days"))
			finer.Set(at.Row, split+1, text("22-30 Days"))
		}
	}
	surat.Sheets = []*workbook.Sheet{finer}
	o := add(t, "", file(t, "Pune", bank("call_lending 30 due=2026-04-28"), "sls-inr"), surat)
	if !o.Passed {
		t.Fatal(o.told())
	}
	o.has("sls-inr/INR total_inflows 1d=1 30d=37 total=38")
}

func TestARowForTheRestIsNotTakenForOneThatHoldsLess(t *testing.T) {
	t.Parallel()
	with := func(rows ...form.Row) *form.Form {
		rows = append(rows, form.Item("others", "", "Others").AndOther(book.Liability))
		return form.Build(form.Form{Sections: []form.Section{{Side: slot.Out, Rows: rows}}})
	}
	c := &combination{regime: catalog.Find("bank", form.Standard)}
	if got := c.rowOn(with(form.Item("repos", "", "Repos", book.Repos)), with(), 0); got != -1 {
		t.Errorf("a row that has the repos too went to row %d", got)
	}
	if got := c.rowOn(with(), with(), 0); got != 0 {
		t.Errorf("the same row went to row %d", got)
	}
}
