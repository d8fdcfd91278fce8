package combine

import (
	"fmt"
	"os"
	"testing"

	"github.com/rbialm/rbialm/engine"
	"github.com/rbialm/rbialm/internal/booktest"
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
