package fill

import (
	"cmp"
	"slices"
	"strings"

	"github.com/rbialm/rbialm/engine/table"
	"github.com/rbialm/rbialm/internal/calendar"
	"github.com/rbialm/rbialm/internal/excel/workbook"
	"github.com/rbialm/rbialm/internal/excel/xlsx"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/parse"
	"github.com/rbialm/rbialm/templates/internal/locate"
)

// entry is a field with its new value. An empty one clears it.
type entry struct {
	locate.Field
	text   string
	number bool
	date   calendar.Date
}

func (p *planner) placeFields() {
	var entries []entry
	for _, c := range p.copies {
		for _, f := range c.Fields {
			same := func(e entry) bool { return e.Field == f }
			if e, ok := p.entry(c, f); ok && !slices.ContainsFunc(entries, same) {
				entries = append(entries, e)
			}
		}
		p.reportFields(c)
		p.reportPeriodStarts(c)
	}
	// Fields that share a cell are replaced from its end, so that the places of the others hold.
	slices.SortStableFunc(entries, func(a, b entry) int {
		return cmp.Or(cmp.Compare(a.Sheet.Name, b.Sheet.Name), a.At.Compare(b.At), cmp.Compare(b.Start, a.Start))
	})
	for _, e := range entries {
		old := e.Sheet.Cell(e.At.Row, e.At.Column)
		if old.Formula != "" {
			p.linked = append(p.linked, e)
			continue
		}
		w := workbook.Write{Sheet: e.Sheet.Name, Row: e.At.Row, Column: e.At.Column}
		if n := len(p.fields) - 1; n >= 0 && p.fields[n].Sheet == w.Sheet && p.fields[n].Ref() == e.At {
			old.Text, p.fields = p.fields[n].Text, p.fields[:n]
		}
		switch {
		case e.Shared:
			w.Text = splice(old.Text, e)
		case e.number:
			w.Number = e.text
		case e.date != 0 && (old.Kind == table.Number || xlsx.FormatOf(old.NumberFormat) == table.Date):
			w.Date = e.date
		default: // a date too, since text runs on over a narrow column where a date would show as ####
			w.Text = e.text
		}
		p.fields = append(p.fields, w)
	}
}

// splice puts a value into a cell that holds its caption too.
func splice(text string, e entry) string {
	before, after := text[:min(e.Start, len(text))], text[min(e.End, len(text)):]
	if e.text == "" {
		return before + after
	}
	if trimmed := strings.TrimRight(before, " "); e.Start == e.End && e.date == 0 && !strings.HasSuffix(trimmed, ":") && !strings.HasSuffix(trimmed, "-") {
		before = trimmed + ":"
	}
	if !strings.HasSuffix(before, " ") && !strings.HasSuffix(before, "\n") {
		before += " "
	}
	if after != "" && !strings.ContainsRune(" \r\n),;.", rune(after[0])) {
		after = "   " + after
	}
	return before + e.text + after
}

// entry gives a field's new value, or false to leave it as it is.
func (p *planner) entry(c *target, f locate.Field) (entry, bool) {
	result := p.plan.Result
	asOf, _ := parse.ISO(result.AsOf)
	e := entry{Field: f}
	switch f.Kind {
	case locate.NameField:
		e.text = result.Institution
		return e, e.text != ""
	case locate.DateField:
		e.text, e.date = asOf.Long(), asOf
		return e, true
	case locate.CurrencyField:
		e.text = string(c.currency)
		return e, e.text != "" && (f.Text() == "" || c.Currency == "" || c.Remapped)
	case locate.FootnoteField:
		e.text = result.FinancingNote
	default:
		for _, s := range p.results[p.decimals(c, c.Lines[0])].Statements {
			for _, detail := range s.Details {
				if s.Form == c.Form.ID && detail.ID == string(f.Kind) {
					e.text, e.number = detail.Value, detail.Value != ""
				}
			}
		}
	}
	// What the book does not give may have been typed in by hand. It stays if it is of this reporting date.
	current := slices.ContainsFunc(c.FieldsOf(locate.DateField), func(date locate.Field) bool {
		day, _ := date.Date(p.view.Dates1904)
		return day == asOf
	})
	if e.text == "" && f.Text() != "" && !current && f.Sheet.Cell(f.At.Row, f.At.Column).Formula == "" {
		p.list.Warnf(f.Place(), "field.cleared", "%s is cleared, as it is of another reporting date and the book's settings give no other.", finding.Quote(f.Text()))
		return e, true
	}
	return e, e.text != ""
}

func (p *planner) reportFields(c *target) {
	result := p.plan.Result
	if len(c.FieldsOf(locate.DateField)) == 0 {
		p.list.Warnf(c.Place(), "field.missing", `this copy of form %s has no place for the reporting date. Add "Position as on:" above it, or give the cell in a mapping.`, c.Form.ID)
	}
	switch names := c.FieldsOf(locate.NameField); {
	case len(names) == 0 && !c.isHeaded(result.Institution):
		p.list.Warnf(c.Place(), "field.missing", "this copy of form %s has no place for the name, and is not headed %s. Add %q above it, or give the cell in a mapping.",
			c.Form.ID, finding.Quote(result.Institution), c.Form.Holder+":")
	case len(names) > 0 && result.Institution == "":
		p.list.Warnf(names[0].Place(), "field.unset", "the book's settings give no institution, so the name is left as it is.")
	}
	if len(c.Form.Limits) > 0 && result.FinancingNote != "" && len(c.FieldsOf(locate.FootnoteField)) == 0 {
		p.list.Warnf(c.Place(), "field.missing", `this copy of form %s has no place for the book's financing note. Add "Footnote:" under it, or give the cell in a mapping.`, c.Form.ID)
	}
}

// isHeaded reports whether a name stands anywhere above the copy.
func (c *target) isHeaded(name string) bool {
	for at, cell := range c.Blocks[0].Sheet.Cells() {
		if at.Row > c.Blocks[0].Header {
			break
		}
		if strings.Contains(parse.Key(cell.Text), parse.Key(name)) {
			return true
		}
	}
	return name == ""
}

// checkLinked warns of the fields whose own formulas do not come to the book's value.
func (p *planner) checkLinked(after *workbook.Workbook) {
	for _, e := range p.linked {
		f := e.Field
		f.Sheet = after.Sheet(f.Sheet.Name)
		shown := f.Sheet.Cell(f.At.Row, f.At.Column)
		if f.Shared {
			f.Start, f.End = min(f.Start, len(shown.Text)), len(shown.Text)
		}
		agrees := strings.Contains(f.Text(), e.text)
		if e.date != 0 {
			day, _ := f.Date(after.Dates1904)
			agrees = agrees || day == e.date
		}
		if !agrees && shown.Kind != table.NoValue {
			p.disagree(f.Place(), "the template's formula gives %s, and the book %s.", finding.Quote(f.Text()), finding.Quote(e.text))
		}
	}
}
