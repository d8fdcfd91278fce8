// Package fill writes a book's returns into anyone's template, and changes nothing else in it.
//
// Template.Plan works out the cell writes on a workbook's view, with no file in sight; the Excel pane applies them
// itself. Template.Fill patches them into the template's file and reads the result back.
package fill

import (
	"cmp"
	"context"
	"io"
	"slices"
	"strings"
	"sync"

	"github.com/rbialm/rbialm/internal/excel/workbook"
	"github.com/rbialm/rbialm/internal/excel/xlsx"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/regime/catalog"
	"github.com/rbialm/rbialm/templates/internal/locate"
)

// Template is a workbook with forms to fill. It is searched once for any number of books, and is safe for
// concurrent use.
type Template struct {
	view    *workbook.Workbook
	file    *workbook.File // nil for a view alone
	mapping *locate.Mapping
	refused []finding.Finding // the choices that could not be made in it
	shocks  []int             // that it has lines for, beyond RBI's

	mu      sync.Mutex
	survey  *locate.Survey
	best    *locate.Found
	latest  *locate.Found
	stops   []finding.Finding // what fills have found that a mapping may settle
	regimes map[string]*locate.Found
	unknown []locate.Unread
}

// New makes a template of a view, for Plan alone. The mapping may be nil. The choices outrank it: see locate.Settle.
func New(view *workbook.Workbook, m *locate.Mapping, choices ...string) *Template {
	m, refused := locate.Settle(view, m, choices)
	t := &Template{view: view, mapping: m, refused: refused, survey: locate.NewSurvey(view, m), regimes: map[string]*locate.Found{}}
	t.shocks = t.survey.Options().Shocks
	if t.best = t.survey.Recognise(); t.best.Regime != nil {
		t.regimes[t.best.Regime.ID] = t.best
	}
	return t
}

// Open makes a template of a file, which must stay readable until the last Fill. The mapping may be nil.
func Open(ctx context.Context, pkg *xlsx.Package, m *locate.Mapping, choices ...string) (*Template, error) {
	file, err := workbook.Load(ctx, pkg)
	if err != nil {
		return nil, err
	}
	t := New(file.Workbook, m, choices...)
	t.file = file
	return t, nil
}

// HasForms reports whether any form was found.
func (t *Template) HasForms() bool { return len(t.best.Copies) > 0 }

// Forms lists the ids of the forms that were found.
func (t *Template) Forms() []string { return formsIn(t.best) }

func formsIn(found *locate.Found) (ids []string) {
	for _, c := range found.Copies {
		if !slices.Contains(ids, c.Form.ID) {
			ids = append(ids, c.Form.ID)
		}
	}
	return ids
}

// Mapping gives the mapping that the template was made with, or nil.
func (t *Template) Mapping() *locate.Mapping { return t.mapping }

// Draft writes down what is in doubt, as a mapping for a person to complete.
// It reads the forms as those of the regime that was last asked for, if any was.
func (t *Template) Draft() *locate.Mapping {
	t.mu.Lock()
	defer t.mu.Unlock()
	return cmp.Or(t.latest, t.best).Draft(t.mapping, t.stops...)
}

// remember keeps for the draft the first finding of each kind at each cell of the template.
func (t *Template) remember(found []finding.Finding) {
	t.mu.Lock()
	defer t.mu.Unlock()
	for _, f := range found {
		same := func(g finding.Finding) bool { return g.Code == f.Code && g.Sheet == f.Sheet && g.Cell == f.Cell }
		if (f.Severity == finding.Error || f.Code == "row.unknown") && !slices.ContainsFunc(t.stops, same) {
			t.stops = append(t.stops, f)
		}
	}
}

// Names gives the defined names by which the template would say for itself what its mapping does. A fault in the
// mapping is its error.
func (t *Template) Names() (map[string]string, error) {
	t.mu.Lock()
	defer t.mu.Unlock()
	for _, f := range slices.Concat(t.refused, cmp.Or(t.latest, t.best).Findings) {
		if f.Severity == finding.Error && strings.HasPrefix(f.Code, "mapping.") {
			return nil, finding.Faultf(finding.Place{Sheet: f.Sheet}, f.Code, "%s", f.Message)
		}
	}
	names := t.survey.Names()
	for _, formula := range names {
		if strings.HasPrefix(formula, `"`) && len(formula) > workbook.MaxPropertyLength {
			return nil, finding.Faultf(finding.Place{}, "mapping.too_long", "the rule %s is too long for Excel to keep in a defined name. Keep the mapping as a file.", finding.Quote(formula[1:]))
		}
	}
	return names, nil
}

// WriteSettled puts out the template's file with those names, and nothing else changed.
func (t *Template) WriteSettled(ctx context.Context, w io.Writer) error {
	names, err := t.Names()
	if err == nil {
		_, err = t.file.Patch(ctx, w, workbook.Edit{Names: names})
	}
	return err
}

// unread lists the tables that may be meant as forms.
func (t *Template) unread() []locate.Unread {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.unknown == nil {
		t.unknown = append([]locate.Unread{}, t.survey.Unread()...)
	}
	return t.unknown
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
