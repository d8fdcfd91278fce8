package validate

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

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

// emptyWords are those of which a note may be made and still give no plan, such as "Nil" or "To be advised".
var emptyWords = strings.Fields(`nil null none no not nothing na n a applicable available required needed any if is are there as at on of the
	date present comment comments remark remarks report breach gap mismatch to be will follow advised decided provided updated
	tbd tba tbc pending awaited blank zero same above ok noted x xx xxx xxxx शून्य निरंक लागू कोई कुछ नहीं है`)

// saysSomething reports whether a note has a word that could be part of a plan.
func saysSomething(note string) bool {
	words := strings.FieldsFunc(strings.ToLower(note), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsMark(r) })
	return slices.ContainsFunc(words, func(word string) bool { return len(word) > 1 && !slices.Contains(emptyWords, word) })
}

// captionEnd parts a note from a caption in the same cell.
var captionEnd = regexp.MustCompile(`[:?=]|\s[-–—]+\s`)

// readsAsPlan reports whether a text with no field of its own says how a gap will be financed.
func readsAsPlan(text string) bool {
	const shortest = 20
	parts := captionEnd.Split(text, 2)
	return len(text) >= shortest && meansOfFinance.MatchString(text) && !asksForNote.MatchString(text) &&
		(len(parts) == 1 || parts[1] == "" || saysSomething(parts[1]))
}

// mentionsFinancing reports whether some text under the statement, with no caption of its own, reads as a plan to
// finance the gap. fields are the places for such a note, whose captions do not count.
func (s *statement) mentionsFinancing(fields []locate.Field) bool {
	const within = 30 // rows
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
		if c.Kind == table.Text && !figures && !caption && readsAsPlan(c.Text) {
			if beside := last.Block.Sheet.Cell(at.Row, at.Column+1); beside.Kind == table.Text && !saysSomething(beside.Text) {
				continue // it is a caption, and that is its answer
			}
			return true
		}
	}
	return false
}
