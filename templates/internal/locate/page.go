package locate

import (
	"fmt"
	"regexp"
	"strings"
	"unicode"

	"github.com/rbialm/rbialm/engine/table"
	"github.com/rbialm/rbialm/internal/excel/workbook"
	"github.com/rbialm/rbialm/internal/excel/xlsx"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/parse"
)

// page is a sheet being searched.
type page struct {
	*workbook.Sheet
	pins   pins
	merges map[int][]workbook.Range // by row, filled on demand
	spans  map[string]reading       // shared by a workbook's sheets, which repeat their headers
	timely map[string]bool
	cues   map[string]cues
	// banners are the cells that head columns for something else, and so say nothing of the form.
	banners map[workbook.Ref]bool
}

func newPage(s *workbook.Sheet, pins pins, spans map[string]reading) *page {
	return &page{Sheet: s, pins: pins, merges: map[int][]workbook.Range{}, spans: spans, timely: map[string]bool{}, cues: map[string]cues{}, banners: map[workbook.Ref]bool{}}
}

// merge is Sheet.Merge, made quick for many cells of a row.
func (p *page) merge(row, column int) workbook.Range {
	inRow, seen := p.merges[row]
	if !seen {
		for _, m := range p.Merges {
			if m.First.Row <= row && row <= m.Last.Row {
				inRow = append(inRow, m)
			}
		}
		p.merges[row] = inRow
	}
	at := workbook.Ref{Row: row, Column: column}
	for _, m := range inRow {
		if m.Contains(at) {
			return m
		}
	}
	return workbook.Range{First: at, Last: at}
}

func area(top, left, bottom, right int) workbook.Range {
	return workbook.Range{First: workbook.Ref{Row: top, Column: left}, Last: workbook.Ref{Row: bottom, Column: right}}
}

func rows(top, bottom int) workbook.Range { return area(top, 0, bottom, xlsx.MaxColumns-1) }

// text is a cell of words.
type text struct {
	at   workbook.Ref
	text string // as stored
}

func (p *page) texts(within workbook.Range) []text {
	var all []text
	for at, cell := range p.Within(within) {
		if cell.Kind == table.Text && len(cell.Text) < 4000 {
			all = append(all, text{at, cell.Text})
		}
	}
	return all
}

// code is a row's or column's code in RBI's XBRL returns, such as Y010, or what the filing tool keeps beside them:
// a marker such as #TABLE#, or the name of an element.
var code = regexp.MustCompile(`^(?:[(\[]?[A-Za-z]{1,2}\d{3,4}[)\]]?|#\w+#|\S+\.xsd#\S+|https?://\S+)$`)

func devanagari(r rune) bool { return unicode.Is(unicode.Devanagari, r) }

// english gives a caption on one line, without the Hindi half of a bilingual one.
func english(caption string) string {
	if strings.ContainsFunc(caption, devanagari) {
		var kept []string
		for _, part := range strings.FieldsFunc(caption, func(r rune) bool { return r == '\n' || r == '/' || r == '|' }) {
			if last := strings.LastIndexFunc(part, devanagari); last >= 0 {
				part = strings.TrimLeft(strings.TrimLeftFunc(part[last:], devanagari), ") ")
			}
			kept = append(kept, part)
		}
		caption = strings.Join(kept, " ")
	}
	return strings.Join(strings.Fields(parse.Clean(strings.ReplaceAll(caption, "_x000D_", " "))), " ")
}

func errorf(at finding.Place, code, format string, args ...any) finding.Finding {
	return finding.Finding{Severity: finding.Error, Code: code, Sheet: at.Sheet, Cell: at.Cell(), Message: fmt.Sprintf(format, args...)}
}

func warnf(at finding.Place, code, format string, args ...any) finding.Finding {
	f := errorf(at, code, format, args...)
	f.Severity = finding.Warning
	return f
}
