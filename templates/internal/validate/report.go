package validate

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/rbialm/rbialm/internal/excel/workbook"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/money"
	"github.com/rbialm/rbialm/internal/templating"
	"github.com/rbialm/rbialm/templates/internal/seal"
)

// Report is the verdict on one workbook.
type Report = templating.Report

// Refusal is the Report for a file that could not be opened.
func Refusal(f finding.Finding) *Report {
	v := &validation{workbook: &workbook.Workbook{}}
	v.adopt(completeness, []finding.Finding{f})
	return v.report()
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

// onceForEachCell keeps the first of a code's findings at each cell.
func onceForEachCell(findings []finding.Finding, code string) []finding.Finding {
	seen := map[[2]string]bool{}
	return slices.DeleteFunc(findings, func(f finding.Finding) bool {
		if f.Code != code {
			return false
		}
		repeated := seen[[2]string{f.Sheet, f.Cell}]
		seen[[2]string{f.Sheet, f.Cell}] = true
		return repeated
	})
}

// flagged reports whether a sheet has a finding under a rule.
func (v *validation) flagged(r rule, sheet string) bool {
	return slices.ContainsFunc(v.entries, func(e entry) bool { return e.Code == r.code && e.Sheet == sheet })
}

func (v *validation) skip(g group, format string, args ...any) {
	if reason := fmt.Sprintf(format, args...); !slices.Contains(v.tallies[g].skipped, reason) {
		v.tallies[g].skipped = append(v.tallies[g].skipped, reason)
	}
}

var severities = []string{finding.Error, finding.Warning, finding.Note}

func (v *validation) report() *Report {
	r := &Report{Institution: v.header.name, AsOf: v.header.date.String(), Seal: sealVerdict(v.seal), Forms: []templating.Form{}, Findings: []finding.Finding{}}
	for _, s := range v.statements {
		r.Regime = v.regime.ID
		currency, country := s.Form.Heading(s.Currency)
		r.Forms = append(r.Forms, templating.Form{
			Form: s.Form.ID, Title: s.Form.Title, Currency: currency, Country: country, Unit: s.Unit.String(), Decimals: s.places,
			Sheet: s.Place().Sheet, Cell: s.Place().Cell(),
		})
	}
	for g, about := range groups {
		check := templating.Check{ID: about.id, Label: about.label, Status: templating.Skipped, NotChecked: v.tallies[g].skipped}
		if count := v.tallies[g].count; count > 0 {
			check.Status, check.Checked = templating.Passed, about.counts+": "+money.Grouped(fmt.Sprint(count))
		}
		r.Checks = append(r.Checks, check)
	}
	for _, e := range v.sorted() {
		check := &r.Checks[e.group]
		r.Findings, check.Findings = append(r.Findings, e.Finding), append(check.Findings, e.Finding)
		switch e.Severity {
		case finding.Error:
			r.Errors++
			check.Status = templating.Failed
		case finding.Warning:
			if r.Warnings++; check.Status != templating.Failed {
				check.Status = templating.Warned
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

func sealVerdict(v *seal.Verdict) *templating.SealVerdict {
	if v == nil {
		return nil
	}
	return &templating.SealVerdict{Status: string(v.Status), Signer: v.Signer, SignedAt: v.SignedAt, Key: v.Key, Input: v.Input, Forms: v.Forms}
}
