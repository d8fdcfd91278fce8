package locate

import (
	"cmp"
	"slices"
	"strings"

	"github.com/rbialm/rbialm/internal/excel/workbook"
	"github.com/rbialm/rbialm/internal/finding"
)

// Draft writes down the lines and columns that are in doubt, for a person to complete, and every error of the template
// that is at neither. It keeps what the mapping that was used, which may be nil, already says. more are a fill's
// findings. If nothing is in doubt and nothing was said, it lists every line with its reading.
func (f *Found) Draft(used *Mapping, more ...finding.Finding) *Mapping {
	d := drafter{Mapping: used.keeping(func(e *Entry) bool { return e.Is != nil || e.Undated }), survey: f.survey, open: slices.Concat(f.Problems(), more)}
	for _, c := range f.Copies {
		d.addDoubts(c)
	}
	for _, left := range d.open {
		if left.Severity != finding.Error {
			continue
		}
		// What is about no sheet of the template goes with its first.
		if sheet := cmp.Or(f.survey.book.Sheet(left.Sheet), f.firstSheet()); sheet != nil {
			if s := d.sheet(sheet.Name, ""); !slices.Contains(s.ToDo, left.String()) {
				s.ToDo = append(s.ToDo, left.String())
			}
		}
	}
	if len(d.Sheets) == 0 {
		for _, c := range f.Copies {
			for _, line := range c.Lines {
				s := d.sheet(line.Block.Sheet.Name, "")
				s.Rows = append(s.Rows, Entry{Caption: line.Caption, Cell: line.At.String(), Closest: c.RowIDs(line.Of)})
			}
		}
	}
	return d.Mapping
}

func (f *Found) firstSheet() *workbook.Sheet {
	if len(f.Copies) > 0 {
		return f.Copies[0].Blocks[0].Sheet
	} else if sheets := f.survey.book.Sheets; len(sheets) > 0 {
		return sheets[0]
	}
	return nil
}

type drafter struct {
	*Mapping
	survey *Survey
	open   []finding.Finding // that no entry has taken yet
}

// take gives the findings at a caption, and whether one of them says that it is misread.
func (d *drafter) take(at finding.Place) (why string, misread bool) {
	var messages []string
	d.open = slices.DeleteFunc(d.open, func(f finding.Finding) bool {
		here := f.Sheet == at.Sheet && f.Cell == at.Cell() && f.Severity != finding.Note && f.Code != CodeLadder
		if here && !slices.Contains(messages, f.Message) {
			messages, misread = append(messages, f.Message), misread || f.Code == "template.ambiguous"
		}
		return here
	})
	return strings.Join(messages, " "), misread
}

func (d *drafter) entry(sheet *workbook.Sheet, kind string, l label, why string) Entry {
	return Entry{Code: d.survey.keyOf(sheet, kind, l).Code, Caption: l.caption, Cell: l.at.String(), Why: why}
}

func (d *drafter) addDoubts(c *Copy) {
	for _, line := range c.Lines {
		if line.Pinned || line.Ignored {
			continue
		}
		if why, misread := d.take(line.Place()); why != "" || len(line.Of) == 0 {
			e := d.entry(line.Block.Sheet, rowPin, label{at: line.At, caption: line.Caption, code: line.Code}, why)
			if e.Is, e.Closest = c.RowIDs(line.Of), c.RowIDs(line.Closest); misread && e.Is != nil {
				e.Is, e.Closest = nil, e.Is
			}
			s := d.sheet(line.Block.Sheet.Name, "")
			s.Rows = append(s.Rows, e)
		}
	}
	for _, b := range c.Blocks {
		for i, column := range b.Columns {
			if b.header.headings[i].pinned != nil {
				continue
			}
			if why, _ := d.take(place(b.Sheet, column.At)); why != "" {
				e := d.entry(b.Sheet, columnPin, b.header.headings[i].label(), why)
				e.Closest = c.ColumnIDs(column.Of)
				s := d.sheet(b.Sheet.Name, "")
				s.Columns = append(s.Columns, e)
			}
		}
	}
}
