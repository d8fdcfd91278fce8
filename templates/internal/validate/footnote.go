package validate

import (
	"regexp"
	"slices"

	"github.com/rbialm/rbialm/engine/table"
	"github.com/rbialm/rbialm/internal/excel/workbook"
	"github.com/rbialm/rbialm/templates/internal/locate"
)

var (
	// meansOfFinance are the words in which a plan to cover a gap is written. RBI's own examples are market
	// borrowings, bills rediscounting, repos, LAF and foreign currency resources (Commercial Banks ALM Directions, Annex V, D).
	meansOfFinance = regexp.MustCompile(`(?i)financ(ed|e the|e this|ing)|\bfund(ed)? (by|from|through|the)|\b(met|bridged|covered) (by|from|through|out of)|` +
		`borrow|\brepos?\b|\b(laf|msf|treps|cblo)\b|rediscount|lines? of credit|refinance`)
	// asksForNote is a template's instruction to write the footnote.
	asksForNote = regexp.MustCompile(`(?i)\bhow (any|the|it)\b|\b(should|shall|please) (show|state|indicate|explain|be shown)`)
)

// mentionsFinancing reports whether some text under the statement, with no caption of its own, reads as a plan to
// finance the gap. fields are the places for such a note, whose captions do not count.
func (s *statement) mentionsFinancing(fields []locate.Field) bool {
	const within, shortest = 30, 20 // rows; letters
	var last *locate.Line
	for _, line := range s.Lines {
		if len(line.Of) > 0 {
			last = line
		}
	}
	below := workbook.Range{First: workbook.Ref{Row: last.At.Row + 1}, Last: workbook.Ref{Row: last.At.Row + within, Column: last.At.Column + within}}
	for at, c := range last.Block.Sheet.Within(below) {
		caption := slices.ContainsFunc(fields, func(f locate.Field) bool { return f.At.Row == at.Row || f.At.Row == at.Row+1 })
		figures := at.Column == last.At.Column && last.Block.Sheet.Cell(at.Row, last.Block.Columns[0].At.Column).Kind == table.Number // an item, such as "Other borrowings"
		if c.Kind == table.Text && !figures && len(c.Text) >= shortest && !caption && meansOfFinance.MatchString(c.Text) && !asksForNote.MatchString(c.Text) {
			return true
		}
	}
	return false
}
