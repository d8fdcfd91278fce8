// Package fill writes a book's returns into anyone's template, and changes nothing else in it.
//
// Template.Plan works out the cell writes on a workbook's view, with no file in sight; the Excel pane applies them
// itself. Template.Fill patches them into the template's file and reads the result back.
package fill

import (
	"cmp"
	"context"
	"slices"
	"sync"

	"github.com/rbialm/rbialm/internal/excel/workbook"
	"github.com/rbialm/rbialm/internal/excel/xlsx"
	"github.com/rbialm/rbialm/internal/regime/catalog"
	"github.com/rbialm/rbialm/templates/internal/locate"
)

// Template is a workbook with forms to fill. It is searched once for any number of books, and is safe for
// concurrent use.
type Template struct {
	view    *workbook.Workbook
	file    *workbook.File // nil for a view alone
	mapping *locate.Mapping
	shocks  []int // that it has lines for, beyond RBI's

	mu      sync.Mutex
	survey  *locate.Survey
	best    *locate.Found
	latest  *locate.Found
	regimes map[string]*locate.Found
}

// New makes a template of a view, for Plan alone. The mapping may be nil.
func New(view *workbook.Workbook, m *locate.Mapping) *Template {
	t := &Template{view: view, mapping: m, survey: locate.NewSurvey(view, m), regimes: map[string]*locate.Found{}}
	t.shocks = t.survey.Options().Shocks
	if t.best = t.survey.Recognise(); t.best.Regime != nil {
		t.regimes[t.best.Regime.ID] = t.best
	}
	return t
}

// Open makes a template of a file, which must stay readable until the last Fill. The mapping may be nil.
func Open(ctx context.Context, pkg *xlsx.Package, m *locate.Mapping) (*Template, error) {
	file, err := workbook.Load(ctx, pkg)
	if err != nil {
		return nil, err
	}
	t := New(file.Workbook, m)
	t.file = file
	return t, nil
}

// HasForms reports whether any form was found.
func (t *Template) HasForms() bool { return len(t.best.Copies) > 0 }

// Mapping gives the mapping that the template was made with, or nil.
func (t *Template) Mapping() *locate.Mapping { return t.mapping }

// Draft writes down what is in doubt, as a mapping for a person to complete.
// It reads the forms as those of the regime that was last asked for, if any was.
func (t *Template) Draft() *locate.Mapping {
	t.mu.Lock()
	defer t.mu.Unlock()
	return cmp.Or(t.latest, t.best).Draft(t.mapping)
}

// as gives the forms as those of a regime, or nil if there is no such regime.
func (t *Template) as(regime string) *locate.Found {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.regimes[regime] == nil {
		r := catalog.Find(regime, t.survey.Options())
		if r == nil {
			return nil
		}
		t.regimes[regime] = t.survey.Find(r)
	}
	t.latest = t.regimes[regime]
	return t.latest
}

// sheets names the sheets that hold forms.
func (t *Template) sheets() (names []string) {
	for _, c := range t.best.Copies {
		for _, b := range c.Blocks {
			if !slices.Contains(names, b.Sheet.Name) {
				names = append(names, b.Sheet.Name)
			}
		}
	}
	return names
}
