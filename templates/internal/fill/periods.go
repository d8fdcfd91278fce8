package fill

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/rbialm/rbialm/engine/table"
	"github.com/rbialm/rbialm/internal/calendar"
	"github.com/rbialm/rbialm/internal/excel/workbook"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/parse"
	"github.com/rbialm/rbialm/templates/internal/locate"
)

// reportOtherPeriods warns where the new figures stand on a tab, or under a banner, that is named for another date.
func (p *planner) reportOtherPeriods(after *workbook.Workbook) {
	asOf, _ := parse.ISO(p.plan.Result.AsOf)
	for _, c := range p.copies {
		for _, b := range c.Blocks {
			if ofOtherPeriod(b.Sheet.Name, asOf) {
				p.list.Warnf(finding.Place{Sheet: b.Sheet.Name}, "template.leftover", "this tab is named for another date, and now has the figures as on %s. "+
					"Rename it or, if it is to be kept as it was, say in a mapping to skip it.", asOf.Long())
			}
			if at, text := bannerOf(after, b); ofOtherPeriod(text, asOf) {
				p.list.Warnf(at, "template.leftover", "the figures under %s are now those as on %s. Correct this heading.", finding.Quote(text), asOf.Long())
			}
		}
	}
}

// bannerOf gives the heading straight above a block's columns. A cell with something beside it is a field's value or
// one of a row of dates, and no heading.
func bannerOf(w *workbook.Workbook, b *locate.Block) (finding.Place, string) {
	const longest = 40
	s, row := w.Sheet(b.Sheet.Name), b.Header-1
	filled := slices.DeleteFunc(slices.Clone(b.Columns), func(c locate.Column) bool { return len(c.Of) == 0 })
	if row < 1 || len(filled) < 2 {
		return finding.Place{}, ""
	}
	area := workbook.Range{First: workbook.Ref{Row: row, Column: filled[0].At.Column}, Last: workbook.Ref{Row: row, Column: filled[len(filled)-1].At.Column}}
	for at, cell := range s.Within(area) {
		alone := s.Cell(row, at.Column+1).Text == "" && (s.Merge(row, at.Column).Last != at || s.Cell(row, max(at.Column-1, 0)).Text == "")
		if alone && cell.Kind != table.Empty && len(cell.Text) <= longest {
			cell.Formula = ""
			return finding.Place{Sheet: s.Name, Row: row, Column: at.Column}, shown(cell, w.Dates1904)
		}
	}
	return finding.Place{}, ""
}

var namedMonth = regexp.MustCompile(`(?i)(?:\b|\d)(jan(?:uary)?|feb(?:ruary)?|mar(?:ch)?|apr(?:il)?|may|june?|july?|aug(?:ust)?|sep(?:t|tember)?|oct(?:ober)?|nov(?:ember)?|dec(?:ember)?)` +
	`(?:[-.,' ]*(\d{4}|\d\d)\b|\b)`)

// ofOtherPeriod reports whether a text names dates or months, none of which is asOf or its month.
func ofOtherPeriod(text string, asOf calendar.Date) bool {
	text = strings.ReplaceAll(text, "_", " ")
	year, month, day := asOf.Civil()
	if dates := locate.DatesIn(text); len(dates) > 0 {
		return !slices.ContainsFunc(dates, func(d locate.WrittenDate) bool { return d.Date == asOf })
	}
	months := namedMonth.FindAllStringSubmatch(text, -1)
	return len(months) > 0 && !slices.ContainsFunc(months, func(named []string) bool {
		number, err := strconv.Atoi(named[2])
		return strings.EqualFold(named[1][:3], time.Month(month).String()[:3]) && (err != nil || slices.Contains([]int{year, year % 100, day}, number))
	})
}
