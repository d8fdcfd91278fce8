// Package combine adds up the filled returns of an institution's branches. It adds only line items: all that a form
// works out from them is worked out again, by the same definitions that compute uses.
package combine

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/rbialm/rbialm/internal/calendar"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/form"
	"github.com/rbialm/rbialm/internal/money"
	"github.com/rbialm/rbialm/internal/regime"
	"github.com/rbialm/rbialm/internal/templating"
	"github.com/rbialm/rbialm/templates/internal/locate"
)

// Options are templating.CombineOptions, with the mapping read.
type Options struct {
	templating.CombineOptions
	Captions *locate.Mapping
}

// The codes of findings. docs/combine.md has a line for each.
const (
	codeSetting  = "combine.setting"
	codeTwice    = "combine.twice"
	codeRevised  = "combine.revised"
	codeTotal    = "combine.total"
	codeDates    = "combine.dates"
	codeRegimes  = "combine.regimes"
	codeLayout   = "combine.layout"
	codeLeftOut  = "combine.form_left_out"
	codeNothing  = "combine.nothing"
	codeAsNil    = "combine.taken_as_nil"
	codeCurrency = "combine.currency"
	codeGross    = "combine.not_netted"
	codeAverage  = "combine.average"
	codeNetWorth = "combine.net_worth"
	codeDetail   = "combine.detail"
	codeName     = "combine.name"
	codeResult   = "combine.result"
)

// combination is one run.
type combination struct {
	opts     Options
	settings settings
	branches []*branch
	findings []templating.FileFinding

	date    calendar.Date
	name    string
	options form.Options
	regime  *regime.Regime
	forms   []*form.Form     // those that are added up, in filing order
	pooled  []money.Currency // currencies that go among the residual ones
	sums    []*sum
}

// Returns validates each file and adds them up. Faults are findings; an error means that ctx ended or that a file's
// Open failed.
func Returns(ctx context.Context, files []templating.BranchFile, opts Options) (*templating.Combination, error) {
	c := &combination{opts: opts}
	if c.readSettings(); c.failed() {
		return c.answer(), nil
	}
	if err := c.readBranches(ctx, files); err != nil {
		return nil, err
	}
	for _, step := range []func(){c.checkBranches, c.choose, c.addUp} {
		if step(); c.failed() {
			return c.answer(), ctx.Err()
		}
	}
	return c.finish(ctx)
}

// flag adds a finding about a branch, or about the whole if b is nil.
func (c *combination) flag(severity, code string, b *branch, at finding.Place, format string, args ...any) {
	c.adopt(b, finding.Finding{Severity: severity, Code: code, Sheet: at.Sheet, Cell: at.Cell(), Message: fmt.Sprintf(format, args...)})
}

func (c *combination) refuse(code string, b *branch, format string, args ...any) {
	c.flag(finding.Error, code, b, finding.Place{}, format, args...)
}

func (c *combination) warn(code, format string, args ...any) {
	c.flag(finding.Warning, code, nil, finding.Place{}, format, args...)
}

func (c *combination) adopt(b *branch, f finding.Finding) {
	found := templating.FileFinding{Finding: f}
	if b != nil {
		found.File = b.file.Name
	}
	if !slices.Contains(c.findings, found) {
		c.findings = append(c.findings, found)
	}
}

func (c *combination) failed() bool {
	return slices.ContainsFunc(c.findings, func(f templating.FileFinding) bool { return f.Severity == finding.Error })
}

// sorted puts errors first and, of each severity, what is about the whole before what is about a branch.
func (c *combination) sorted() []templating.FileFinding {
	severities := []string{finding.Error, finding.Warning, finding.Note}
	findings := append([]templating.FileFinding{}, c.findings...)
	slices.SortStableFunc(findings, func(a, b templating.FileFinding) int {
		return cmp.Or(cmp.Compare(slices.Index(severities, a.Severity), slices.Index(severities, b.Severity)), cmp.Compare(a.File, b.File))
	})
	return findings
}

// answer gives all but the figures.
func (c *combination) answer() *templating.Combination {
	answer := &templating.Combination{Passed: !c.failed(), Institution: c.name, AsOf: c.date.String(), Branches: []templating.Branch{}, Findings: c.sorted()}
	if c.regime != nil {
		answer.Regime = c.regime.ID
	}
	for _, f := range c.findings {
		switch f.Severity {
		case finding.Error:
			answer.Errors++
		case finding.Warning:
			answer.Warnings++
		}
	}
	for _, b := range c.branches {
		r := b.Report
		answer.Branches = append(answer.Branches, templating.Branch{
			File: b.file.Name, SHA256: b.sha256, Name: b.name(), Regime: r.Regime, AsOf: r.AsOf, Forms: r.Forms, Errors: r.Errors, Warnings: r.Warnings,
		})
	}
	return answer
}
