package fill

import (
	"slices"
	"strings"
	"testing"

	"github.com/rbialm/rbialm/engine"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/templating"
	"github.com/rbialm/rbialm/templates/internal/locate/typed"
)

func TestAFormThatIsAskedForMustHaveAPlace(t *testing.T) {
	b := small()
	b.Options.Forms = []string{"sls-inr", "tga"}
	w := typed.Workbook("Return", ladder)
	wantFindings(t, planOf(t, w, b, templating.FillOptions{}), "form.missing")
	wantFindings(t, planOf(t, w, b, templating.FillOptions{Elsewhere: []string{"tga"}}))
}

// withBranch has a London branch that owes dollars on the next day, and is repaid as much on another.
func withBranch(repaid string) *templating.Book {
	return &templating.Book{Source: engine.Tables(map[string][][]string{
		"FX":       {{"currency", "rate"}, {"USD", "80"}},
		"Settings": {{"key", "value"}, {"regime", "bank"}, {"as_of", "2026-03-31"}, {"institution", "Small"}},
		"Positions": {
			{"id", "head", "amount", "currency", "Branch Country", "maturity_date"}, {"1", "cash", "10000000", "", "", ""},
			{"2", "term_deposits", "1000000", "USD", "GB", "2026-04-01"}, {"3", "term_loans", "1000000", "USD", "GB", repaid},
		},
	})}
}

func TestAFormThatIsDueAndAbsentIsNamedAndItsLimitsAreJudged(t *testing.T) {
	w := typed.Workbook("Return", ladder)
	within := planOf(t, w, withBranch("2026-04-01"), templating.FillOptions{})
	wantFindings(t, within)
	if within.BreachedElsewhere || !slices.ContainsFunc(within.Findings, func(f finding.Finding) bool {
		return f.Code == "form.absent" && strings.Contains(f.Message, "sls-overseas") && !strings.Contains(f.Message, "sls-fx")
	}) {
		t.Errorf("a branch that is within its limits gives %v", within.Findings)
	}
	if plan := planOf(t, w, withBranch("2027-01-01"), templating.FillOptions{}); !plan.BreachedElsewhere || plan.Failed() {
		t.Errorf("a branch with no inflow on the next day gives %v", plan.Findings)
	}
	set := typed.Workbook("Return", ladder, "Consolidated", "Consolidated structural liquidity\n"+ladder)
	wantFindings(t, planOf(t, set, withBranch("2026-04-01"), templating.FillOptions{}), "form.absent")
	named := withBranch("2027-01-01")
	named.Options.Forms = []string{"sls-inr"}
	wantFindings(t, planOf(t, w, named, templating.FillOptions{}))
}

func TestATabOrABannerOfAnotherDateIsPointedOut(t *testing.T) {
	for name, stale := range map[string]bool{
		"SLS Feb 2026": true, "SLS_Mar25": true, "28.02.2026": true, "February": true,
		"SLS Mar-26": false, "31.03.2026": false, "Jan-Mar 2026": false, "Market risk": false,
	} {
		var onTab, inBanner []string
		if stale {
			onTab, inBanner = []string{"template.leftover"}, []string{"template.leftover B4"}
		}
		wantFindings(t, planOf(t, typed.Workbook(name, ladder), small(), templating.FillOptions{}), onTab...)
		wantFindings(t, planLadder(t, "crore\n", "crore\n|"+name+"\n"), inBanner...)
	}
}
