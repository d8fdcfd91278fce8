package validate

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/rbialm/rbialm/internal/excel/workbook"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/money"
	"github.com/rbialm/rbialm/templates/internal/seal"
)

// Report is the verdict on one workbook. It is also the JSON that every door returns.
type Report struct {
	File        string `json:"file,omitempty"`
	Passed      bool   `json:"passed"` // no finding is an error
	Errors      int    `json:"errors"`
	Warnings    int    `json:"warnings"`
	Institution string `json:"institution,omitempty"`
	Regime      string `json:"regime,omitempty"`
	AsOf        string `json:"as_of,omitempty"` // ISO
	// Marked is where the marked copy was written, if one was.
	Marked string `json:"marked,omitempty"`

	Forms []Form `json:"forms"`
	// Seal is absent if there is neither a seal nor a key.
	Seal *seal.Verdict `json:"seal,omitempty"`
	// Checks says what was checked and what could not be, for each family of rules.
	Checks []Check `json:"checks"`
	// Findings has errors first, then warnings and notes, each in the workbook's order.
	Findings []finding.Finding `json:"findings"`
}

// Form is a form that was found.
type Form struct {
	Form     string `json:"form"`
	Title    string `json:"title"`
	Currency string `json:"currency,omitempty"`
	Unit     string `json:"unit"`
	Decimals int    `json:"decimals"` // to which its amounts are taken to be rounded
	Sheet    string `json:"sheet"`
	Cell     string `json:"cell"` // of its header
}

// The statuses of a Check.
const (
	Passed  = "passed"
	Warned  = "warned"
	Failed  = "failed"
	Skipped = "skipped"
)

// Check is the outcome of one family of rules.
type Check struct {
	ID     string `json:"id"`
	Label  string `json:"label"`
	Status string `json:"status"`
	// Checked says how much was tested, such as "sums and ratios: 412".
	Checked string `json:"checked,omitempty"`
	// NotChecked says what could not be tested, and why.
	NotChecked []string `json:"not_checked,omitempty"`

	findings []finding.Finding
}

// Refusal is the Report for a file that could not be opened.
func Refusal(f finding.Finding) *Report {
	v := &validation{workbook: &workbook.Workbook{}}
	v.adopt(completeness, []finding.Finding{f})
	return v.report()
}

// Add puts first an error that arose after the checks, such as an output that could not be written.
func (r *Report) Add(failure finding.Finding) {
	r.Findings, r.Errors, r.Passed = slices.Insert(r.Findings, 0, failure), r.Errors+1, false
}

// entry is a finding in the making.
type entry struct {
	finding.Finding
	group group
}

// tally is how far a group of rules got.
type tally struct {
	count   int
	skipped []string
}

func (v *validation) flag(r rule, at finding.Place, format string, args ...any) {
	v.adopt(r.group, []finding.Finding{{
		Severity: r.severity, Code: r.code, Sheet: at.Sheet, Cell: at.Cell(), Message: fmt.Sprintf(format, args...),
	}})
}

// adopt adds the findings of another package.
func (v *validation) adopt(g group, findings []finding.Finding) {
	for _, f := range findings {
		v.entries = append(v.entries, entry{f, g})
	}
}

func (v *validation) skip(g group, format string, args ...any) {
	if reason := fmt.Sprintf(format, args...); !slices.Contains(v.tallies[g].skipped, reason) {
		v.tallies[g].skipped = append(v.tallies[g].skipped, reason)
	}
}

var severities = []string{finding.Error, finding.Warning, finding.Note}

func (v *validation) report() *Report {
	r := &Report{Institution: v.header.name, AsOf: v.header.date.String(), Seal: v.seal, Forms: []Form{}, Findings: []finding.Finding{}}
	for _, s := range v.statements {
		r.Regime = v.regime.ID
		r.Forms = append(r.Forms, Form{
			Form: s.Form.ID, Title: s.Form.Title, Currency: string(s.Currency), Unit: s.Unit.String(), Decimals: s.places,
			Sheet: s.Place().Sheet, Cell: s.Place().Cell(),
		})
	}
	for g, about := range groups {
		check := Check{ID: about.id, Label: about.label, Status: Skipped, NotChecked: v.tallies[g].skipped}
		if count := v.tallies[g].count; count > 0 {
			check.Status, check.Checked = Passed, about.counts+": "+money.Grouped(fmt.Sprint(count))
		}
		r.Checks = append(r.Checks, check)
	}
	for _, e := range v.sorted() {
		check := &r.Checks[e.group]
		r.Findings, check.findings = append(r.Findings, e.Finding), append(check.findings, e.Finding)
		switch e.Severity {
		case finding.Error:
			r.Errors++
			check.Status = Failed
		case finding.Warning:
			if r.Warnings++; check.Status != Failed {
				check.Status = Warned
			}
		}
	}
	r.Passed = r.Errors == 0
	return r
}

func (v *validation) sorted() []entry {
	tab := map[string]int{}
	for i, s := range v.workbook.Sheets {
		tab[s.Name] = i + 1
	}
	slices.SortStableFunc(v.entries, func(a, b entry) int {
		p, _ := workbook.ParseRef(a.Cell)
		q, _ := workbook.ParseRef(b.Cell)
		return cmp.Or(
			cmp.Compare(slices.Index(severities, a.Severity), slices.Index(severities, b.Severity)),
			cmp.Compare(tab[a.Sheet], tab[b.Sheet]), p.Compare(q))
	})
	return slices.Compact(v.entries)
}
