package combine

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/excel/workbook"
	"github.com/rbialm/rbialm/internal/parse"
	"github.com/rbialm/rbialm/templates/internal/validate"
)

// officeCaption heads a branch's name. The name may follow in the same cell.
var officeCaption = regexp.MustCompile(`(?i)^\s*(?:name\s+of\s+(?:the\s+)?branch|branch(?:\s+(?:name|code))?)\s*(?:[:–-]+\s*(.*))?$`)

// officeOf reads a branch's own name from above its first form, or else from the top of a sheet that has no form.
func officeOf(w *workbook.Workbook, statements []*validate.Submitted) string {
	const coverRows = 30
	if len(statements) == 0 {
		return ""
	}
	first := statements[0].Place
	name := officeIn(w.Sheet(first.Sheet), first.Row-1)
	for _, sheet := range w.Sheets {
		if name == "" && !slices.ContainsFunc(statements, func(s *validate.Submitted) bool { return s.Place.Sheet == sheet.Name }) {
			if rows, _ := sheet.Size(); rows <= coverRows && sheet.Name != sharesSheet && sheet.Name != sourcesSheet {
				name = officeIn(sheet, coverRows)
			}
		}
	}
	return name
}

func officeIn(sheet *workbook.Sheet, rows int) string {
	const columns, reach = 20, 4
	for at, cell := range sheet.Within(workbook.Range{First: workbook.Ref{Row: 1}, Last: workbook.Ref{Row: max(rows, 1), Column: columns}}) {
		caption := officeCaption.FindStringSubmatch(cell.Text)
		if caption == nil {
			continue
		}
		name := caption[1]
		for step := 1; name == "" && step <= reach; step++ {
			name = strings.TrimLeft(sheet.Cell(at.Row, at.Column+step).Text, ": ")
		}
		if name = strings.Trim(parse.Clean(name), "_.… "); name != "" && !strings.HasSuffix(name, ":") {
			return name
		}
	}
	return ""
}

// branchSuffix starts what follows the institution's name in a branch's, as in "Example Bank, Pune".
var branchSuffix = regexp.MustCompile(`\s*(?:[,(:/|]|\s[–—-]\s)`)

// settleName names the combined return: as it is set, or else as all the branches' names begin.
func (c *combination) settleName() {
	if c.name = c.settings.institution; c.name != "" {
		return
	}
	names := make([]string, len(c.branches))
	for i, b := range c.branches {
		names[i] = b.Report.Institution
	}
	agree := func() bool {
		return names[0] != "" && !slices.ContainsFunc(names, func(name string) bool { return !validate.SameName(name, names[0]) })
	}
	if !agree() {
		for i := range names {
			names[i] = branchSuffix.Split(names[i], 2)[0]
		}
	}
	if c.name = names[0]; !agree() {
		c.name = fmt.Sprintf("%d branches combined", len(c.branches))
		c.warn(codeName, "the returns do not share an institution's name, so the combined one is headed %q. Check that they are all your branches, and give the name in the setting %s.",
			c.name, book.KeyInstitution)
	}
}
