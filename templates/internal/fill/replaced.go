package fill

import (
	"fmt"
	"slices"

	"github.com/rbialm/rbialm/engine/table"
	"github.com/rbialm/rbialm/internal/excel/workbook"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/parse"
	"github.com/rbialm/rbialm/internal/templating"
	"github.com/rbialm/rbialm/templates/internal/locate"
)

// reportReplaced lists every typed value that is replaced or cleared outside the forms' figures. None is left out, as
// the findings of one kind are after the first few.
func (p *planner) reportReplaced() {
	writes := slices.DeleteFunc(slices.Clone(p.fields), p.fillsABlank)
	for _, c := range p.cells {
		if len(c.line.Of) == 0 && !c.kept && !c.old.Value.Decimal.IsZero() {
			writes = append(writes, workbook.Write{Sheet: c.old.Place.Sheet, Row: c.old.Place.Row, Column: c.old.Place.Column})
		}
	}
	p.plan.Replaced = changes(p.view, writes)
	for _, c := range p.plan.Replaced {
		f := finding.Finding{Severity: finding.Note, Code: "cell.replaced", Sheet: c.Sheet, Cell: c.Cell, Message: fmt.Sprintf("%s is replaced by %s.", finding.Quote(c.Old), finding.Quote(c.New))}
		if c.New == "" {
			f.Message = finding.Quote(c.Old) + " is cleared."
		}
		if p.isNameAway(c) {
			f.Severity, f.Message = finding.Warning, f.Message+" If that cell is not for the institution's name, reword its caption, or say in a mapping to skip the sheet."
		}
		p.others = append(p.others, f)
	}
}

// fillsABlank reports whether a write goes where there is nothing, or only a caption and a place marked for a value.
func (p *planner) fillsABlank(w workbook.Write) bool {
	fields := p.fieldsAt(w.Sheet, w.Ref().String())
	return p.view.Sheet(w.Sheet).Cell(w.Row, w.Column).Kind == table.Empty || (len(fields) > 0 && !slices.ContainsFunc(fields, func(f locate.Field) bool {
		return f.Text() != "" || (!f.Shared && !isMark(f.Sheet.Cell(f.At.Row, f.At.Column).Text))
	}))
}

func isMark(text string) bool { return parse.Key(text) == "" }

func (p *planner) fieldsAt(sheet, cell string) (fields []locate.Field) {
	for _, c := range p.copies {
		for _, f := range c.Fields {
			if f.Sheet.Name == sheet && f.At.String() == cell {
				fields = append(fields, f)
			}
		}
	}
	return fields
}

func (p *planner) isNameAway(c templating.Change) bool {
	return slices.ContainsFunc(p.fieldsAt(c.Sheet, c.Cell), func(f locate.Field) bool { return f.Cover && f.Kind == locate.NameField })
}

// reportPeriodStarts points to a filing sheet's start date, which no book gives.
func (p *planner) reportPeriodStarts(c *target) {
	current := !slices.ContainsFunc(c.FieldsOf(locate.DateField), func(f locate.Field) bool {
		day, _ := f.Date(p.view.Dates1904)
		return f.Cover && day.String() != p.plan.Result.AsOf
	})
	for _, f := range c.PeriodStarts {
		switch {
		case f.Sheet.Cell(f.At.Row, f.At.Column).Formula != "":
		case f.Text() == "" && !f.Sheet.Hidden:
			p.list.Notef(f.Place(), "field.unset", "the book does not say when the reporting period starts. Type the date before filing.")
		case f.Text() != "" && !current:
			p.list.Warnf(f.Place(), "template.leftover", "this is the start of an earlier reporting period, and the book gives no other. Update it before filing.")
		}
	}
}
