package fill

import (
	"context"
	"slices"

	"github.com/rbialm/rbialm/engine"
	"github.com/rbialm/rbialm/internal/excel/workbook"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/money"
	"github.com/rbialm/rbialm/templates/internal/locate"
)

// Options adjust one fill.
type Options struct {
	// Currency is for the forms that are filed for each currency and do not say which they are for. Without it they
	// take the book's currencies in order, the rupee first.
	Currency money.Currency
	// Spread says that the caller will fill the template again for each of Plan.Left, so no warning is needed.
	Spread   bool
	Formulas Formulas
}

// Formulas says what becomes of a template's formula that does not come to the book's figure.
type Formulas string

// The choices. The zero value is Keep.
const (
	Keep    Formulas = "keep"    // with a warning
	Replace Formulas = "replace" // by the figure, with a warning
	Refuse  Formulas = "refuse"  // stop the fill
)

// Plan is what a fill does. If a finding is an error, it has no writes.
type Plan struct {
	Forms []Placed `json:"forms"`
	// Left lists the currencies that found no sheet, and that a fill with Options.Currency would place.
	Left []money.Currency `json:"-"`
	// Findings are the book's and the template's, errors first.
	Findings []finding.Finding `json:"findings"`

	// Result is the book's, at the precision of the first form. It is nil if the fill stopped before computing.
	Result *engine.Result `json:"-"`
	// Writes has every cell that is set or cleared, also those that hold their value already.
	Writes []workbook.Write `json:"-"`
	// Formulas has the template's formulas that stand for a figure and come to it.
	Formulas []Expected `json:"-"`
	// After is the template's view with the writes made.
	After *workbook.Workbook `json:"-"`

	before *workbook.Workbook
}

// Failed reports whether an error stopped the fill.
func (p *Plan) Failed() bool { return len(p.Findings) > 0 && p.Findings[0].Severity == finding.Error }

// Expected is a formula's cell with the number that it should store, to within Tolerance.
type Expected struct {
	Sheet     string  `json:"sheet"`
	Cell      string  `json:"cell"`
	Value     string  `json:"value"`
	Tolerance float64 `json:"tolerance"`
}

// Plan works out what to write. Faults of the book or the template are findings of the Plan. An error means that
// the work itself failed or ctx ended.
func (t *Template) Plan(ctx context.Context, b *Book, o Options) (*Plan, error) {
	return t.plan(ctx, b, o, t.view.Apply)
}

// apply makes writes, and gives the view that results.
type apply func(context.Context, []workbook.Write) (*workbook.Workbook, []finding.Finding, error)

// planner is one fill being worked out.
type planner struct {
	*Template
	Options
	book   *Book
	found  *locate.Found
	copies []*target
	plan   *Plan
	list   finding.List
	others []finding.Finding // worded elsewhere

	results map[int]*computed // by decimals
	cells   []cell
	fields  []workbook.Write
	linked  []entry // fields that the template fills by formulas of its own
}

func (t *Template) plan(ctx context.Context, b *Book, o Options, apply apply) (*Plan, error) {
	p := &planner{Template: t, Options: o, book: b, plan: &Plan{Forms: []Placed{}, before: t.view}, results: map[int]*computed{}}
	steps := []func(context.Context) error{p.locate, p.compute, p.place, func(ctx context.Context) error { return p.settle(ctx, apply) }}
	for _, step := range steps {
		if err := step(ctx); err != nil {
			return nil, err
		}
		if p.failed() {
			p.plan.Writes, p.plan.Formulas, p.plan.After = nil, nil, nil
			break
		}
	}
	for _, c := range p.copies {
		p.plan.Forms = append(p.plan.Forms, c.placed())
	}
	p.plan.Findings = bySeverity(slices.Concat(p.others, p.list.All()))
	return p.plan, nil
}

func (p *planner) failed() bool {
	return p.list.HasErrors() || slices.ContainsFunc(p.others, func(f finding.Finding) bool { return f.Severity == finding.Error })
}

func bySeverity(all []finding.Finding) []finding.Finding {
	sorted := []finding.Finding{}
	for _, severity := range []string{finding.Error, finding.Warning, finding.Note} {
		for _, f := range all {
			if f.Severity == severity && !slices.Contains(sorted, f) {
				sorted = append(sorted, f)
			}
		}
	}
	return sorted
}

// locate finds the forms as those of the book's regime.
func (p *planner) locate(ctx context.Context) error {
	if p.best.Regime == nil {
		p.others = p.best.Problems()
		p.list.Errorf(finding.Place{}, "template.no_form", "the template has no RBI form that can be recognised. A form needs a header of time buckets, "+
			"with RBI's captions down its left. If it has them, name its form in a mapping.")
		return nil
	}
	if err := p.book.open(ctx); err != nil {
		return err
	}
	if p.found = p.as(p.book.regime); p.found == nil {
		result, err := p.book.compute(ctx, nil, p.book.decimals) // which says what is wrong
		if err == nil {
			p.plan.Result, p.others = result, finding.Convert[finding.Finding](result.Findings)
		}
		return err
	}
	if p.otherRegime() {
		return nil
	}
	p.others = slices.Clone(p.found.Findings)
	for _, c := range p.found.Copies {
		if wanted := p.book.Options.Forms; len(wanted) > 0 && !slices.Contains(wanted, c.Form.ID) {
			p.list.Warnf(c.Place(), "form.left", "form %s was not asked for, so whatever it holds is left as it is.", c.Form.ID)
			continue
		}
		p.copies, p.others = append(p.copies, &target{Copy: c, currency: c.Currency}), append(p.others, c.Findings...)
	}
	if len(p.copies) == 0 {
		p.list.Errorf(finding.Place{}, "template.no_form", "the template has none of the forms that were asked for.")
	}
	return nil
}

// otherRegime reports a template that is made for another kind of institution. One that only fits another better,
// with every line and column known, is a coarser copy and is let through.
func (p *planner) otherRegime() bool {
	if p.found == p.best || slices.Contains(p.best.Rivals, p.book.regime) {
		return false
	}
	doubts := func(found *locate.Found) int {
		n := len(found.Problems())
		for _, c := range found.Copies {
			for _, line := range c.Lines {
				if len(line.Of) == 0 {
					n++
				}
			}
		}
		return n
	}
	if len(p.found.Copies) >= len(p.best.Copies) && doubts(p.found) <= doubts(p.best) {
		return false
	}
	p.list.Errorf(p.best.Copies[0].Place(), "template.regime", "the template's forms are those of regime %s, and the book's regime is %s. "+
		"Use the right template, or correct the book's regime.", p.best.Regime.ID, p.book.regime)
	return true
}

func (p *planner) place(context.Context) error {
	p.assignCurrencies()
	for _, c := range p.copies {
		p.placeFigures(c)
		p.reportUnplaced(c)
		p.reportUnknown(c)
	}
	p.placeFields()
	return nil
}
