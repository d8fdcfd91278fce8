package fill

import (
	"slices"

	"github.com/rbialm/rbialm/engine/table"
	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/calendar"
	"github.com/rbialm/rbialm/internal/excel/workbook"
	"github.com/rbialm/rbialm/internal/form"
	"github.com/rbialm/rbialm/internal/parse"
	"github.com/rbialm/rbialm/internal/slot"
	"github.com/rbialm/rbialm/templates/internal/locate"
)

// datedColumn is a bucket whose header says on which days it starts or ends.
type datedColumn struct {
	span  calendar.Span
	dates []headerDate // from the top
}

type headerDate struct {
	at workbook.Ref
	locate.WrittenDate
	number bool // the cell is a date, and not a text with one in it
}

// moveHeaderDates rewrites the ranges of dates in a copy's headers, to say what each column now holds.
func (p *planner) moveHeaderDates(c *target) {
	for _, b := range c.Blocks {
		columns := p.datedColumns(c, b)
		texts := map[workbook.Ref]string{}
		var order []workbook.Ref
		for i, column := range columns {
			for j, d := range slices.Backward(column.dates) { // so that the places of the others in its text hold
				day := p.movedDate(columns, i, j)
				if d.number {
					p.addField(workbook.Write{Sheet: b.Sheet.Name, Row: d.at.Row, Column: d.at.Column, Date: day})
					continue
				}
				if texts[d.at] == "" {
					texts[d.at], order = b.Sheet.Cell(d.at.Row, d.at.Column).Text, append(order, d.at)
				}
				texts[d.at] = texts[d.at][:d.Start] + d.Like(day) + texts[d.at][d.End:]
			}
		}
		for _, at := range order {
			p.addField(workbook.Write{Sheet: b.Sheet.Name, Row: at.Row, Column: at.Column, Text: texts[at]})
		}
	}
}

// addField adds a write, unless the cell has one already.
func (p *planner) addField(w workbook.Write) {
	if !slices.ContainsFunc(p.fields, func(other workbook.Write) bool { return other.Sheet == w.Sheet && other.Ref() == w.Ref() }) {
		p.fields = append(p.fields, w)
	}
}

// datedColumns finds the typed dates in a header, and in any row by it that has one for several buckets.
func (p *planner) datedColumns(c *target, b *locate.Block) []datedColumn {
	const above, fewest = 2, 3
	first := c.Lines[max(slices.IndexFunc(c.Lines, func(l *locate.Line) bool { return l.Block == b }), 0)].At.Row
	buckets := slices.DeleteFunc(slices.Clone(b.Columns), func(column locate.Column) bool {
		return len(column.Of) == 0 || c.Form.Columns[column.Of[0]].Role != form.Bucket
	})
	columns := make([]datedColumn, len(buckets))
	for row := max(b.Header-above, 1); row < first; row++ {
		inRow, n := make([][]headerDate, len(buckets)), 0
		for i, column := range buckets {
			inRow[i] = p.datesAt(b.Sheet, workbook.Ref{Row: row, Column: column.At.Column})
			n += min(len(inRow[i]), 1)
		}
		for i, column := range buckets {
			if columns[i].span = c.spanOf(&column); n >= min(fewest, len(buckets)-1) || row == column.At.Row {
				columns[i].dates = append(columns[i].dates, inRow[i]...)
			}
		}
	}
	return slices.DeleteFunc(columns, func(column datedColumn) bool { return len(column.dates) == 0 || len(column.dates) > 2 })
}

func (c *target) spanOf(column *locate.Column) calendar.Span {
	return calendar.Span{From: c.Form.Columns[column.Of[0]].Span.From, To: c.Form.Columns[column.Of[len(column.Of)-1]].Span.To}
}

func (p *planner) datesAt(s *workbook.Sheet, at workbook.Ref) (dates []headerDate) {
	switch cell := s.Cell(at.Row, at.Column); {
	case cell.Formula != "":
	case cell.Kind == table.Number && cell.Format == table.Date:
		return []headerDate{{at, locate.WrittenDate{Date: parse.Serial(cell.Text, p.view.Dates1904).DayFirst}, true}}
	case cell.Kind == table.Text:
		for _, written := range locate.DatesIn(cell.Text) {
			dates = append(dates, headerDate{at: at, WrittenDate: written})
		}
	}
	return dates
}

// movedDate gives a column's new first or last day. A first day is written as the template has it: as the day after
// the edge, or as the edge itself, which "Beyond 30/08/2031" is.
func (p *planner) movedDate(columns []datedColumn, i, j int) calendar.Date {
	column, old := columns[i], columns[i].dates[j].Date
	if ends := j == 1 || (len(column.dates) == 1 && !startsAlone(columns)); ends && column.span.To != calendar.Forever {
		return p.edge(column.span.To)
	}
	onEdge := false
	if last := column.dates[len(column.dates)-1].Date; column.span.From == (calendar.Tenor{}) {
		onEdge = len(column.dates) == 2 && column.span.To.After(old) == last
	} else if before := columns[max(i-1, 0)]; i > 0 {
		onEdge = before.dates[len(before.dates)-1].Date == old
	}
	if onEdge {
		return p.edge(column.span.From)
	}
	return p.edge(column.span.From).AddDays(1)
}

// startsAlone reports whether columns that have one date each have their first day. Those are then as far apart as
// their starts, and not as their ends.
func startsAlone(columns []datedColumn) bool {
	byStarts, byEnds := 0, 0
	for i := 1; i < len(columns) && columns[i].span.To != calendar.Forever; i++ {
		a, b := columns[i-1], columns[i]
		miss := func(from, to calendar.Tenor) int {
			off := int(b.dates[0].Date-a.dates[0].Date) - int(365*(to.Years()-from.Years()))
			return max(off, -off)
		}
		if len(a.dates)+len(b.dates) == 2 {
			byStarts, byEnds = byStarts+miss(a.span.From, b.span.From), byEnds+miss(a.span.To, b.span.To)
		}
	}
	return byStarts < byEnds
}

// edge gives the last day of a bucket that ends at a tenor.
func (p *planner) edge(t calendar.Tenor) calendar.Date {
	asOf, _ := parse.ISO(p.plan.Result.AsOf)
	exclusive := p.settings != nil && p.settings.Words[book.KeyBucketEdge] == "exclusive"
	return slot.LayOut(calendar.Ladder{{Span: calendar.Span{To: t}}}, asOf, exclusive)[0]
}
