package tablefile

import (
	"context"
	"errors"
	"io"
	"iter"
	"strings"
	"unicode/utf8"

	"github.com/rbialm/rbialm/engine/table"
	"github.com/rbialm/rbialm/internal/chunk"
	"github.com/rbialm/rbialm/internal/excel/xlsx"
	"github.com/rbialm/rbialm/internal/finding"
)

// dialect is how a text file is written.
type dialect struct {
	delimiter, newline byte
	width              int // the usual number of cells in a row
	preamble           int // bytes before the first row
}

// textSheet reads delimited text. encoding/csv cannot be split across cores, and allocates for every row.
func textSheet(name, head string, open func() io.Reader) *table.Sheet {
	d := sniff(head)
	return &table.Sheet{Name: name, Delimiter: rune(d.delimiter), Blocks: func(ctx context.Context) iter.Seq2[table.Block, error] {
		return func(yield func(table.Block, error) bool) {
			content := open()
			if _, err := io.CopyN(io.Discard, content, int64(d.preamble)); err != nil {
				yield(nil, err)
				return
			}
			before, counted := 0, 0
			cut := func(text string) (end int) {
				end, counted = d.wholeRows(text)
				return end
			}
			for piece, err := range chunk.Read(ctx, content, cut) {
				if errors.Is(err, chunk.ErrNoBreak) {
					err = xlsx.TooLarge(finding.Place{Sheet: name, Row: before + 1},
						"The row runs on for more than the limit of %s. Look for a quotation mark that is never closed.", xlsx.Size(chunk.Max))
				}
				if err != nil {
					yield(nil, err)
					return
				}
				if piece.Last {
					piece.Text = strings.TrimRight(piece.Text, "\x1a\x00") // the end marks of DOS and of padded files
				}
				if !yield(d.block(name, piece.Text, before), nil) {
					return
				}
				before += counted
			}
		}
	}}
}

// wholeRows gives the length and number of the complete rows with which the text begins.
func (d dialect) wholeRows(text string) (end, rows int) {
	for at := 0; ; {
		open := at + d.openingQuote(text, at)
		if last := strings.LastIndexByte(text[at:open], d.newline); last >= 0 {
			end, rows = at+last+1, rows+strings.Count(text[at:open], string(d.newline))
		}
		if open == len(text) {
			return end, rows
		}
		length := closingQuote(text[open+1:])
		if length < 0 {
			return end, rows
		}
		at = open + length + 2
	}
}

// openingQuote gives the distance from at to the next quote that begins a cell, or to the end.
// One inside a cell, as in 5" pipe, is a character like any other.
func (d dialect) openingQuote(text string, at int) int {
	for i := at; ; i++ {
		next := strings.IndexByte(text[i:], '"')
		if next < 0 {
			return len(text) - at
		}
		i += next
		before := i
		for before > 0 && text[before-1] == ' ' {
			before--
		}
		if before == 0 || text[before-1] == d.delimiter || text[before-1] == d.newline {
			return i - at
		}
	}
}

// closingQuote finds the first quote that is not doubled, or gives -1.
func closingQuote(text string) int {
	for i := 0; ; i += 2 {
		next := strings.IndexByte(text[i:], '"')
		if next < 0 {
			return -1
		}
		if i += next; i+1 == len(text) || text[i+1] != '"' {
			return i
		}
	}
}

// block parses whole rows. before is the number of the row that precedes them.
func (d dialect) block(sheet, text string, before int) table.Block {
	return func(yield func(*table.Row, error) bool) {
		s := splitter{dialect: d, sheet: sheet, rest: text, unquoted: !strings.Contains(text, `"`), row: table.Row{Number: before}}
		untidy := !utf8.ValidString(text) || strings.Contains(text, byteOrderMark) || (!s.unquoted && strings.Contains(text, `="`))
		for s.skipBlankLines(); s.rest != ""; s.skipBlankLines() {
			size := len(s.rest)
			err := s.next()
			if size -= len(s.rest); err == nil && (untidy || size > xlsx.MaxColumns) {
				err = s.tidy()
			}
			if err != nil {
				yield(nil, err)
				return
			}
			if size > len("\r\n") || len(s.row.Cells) > 1 || s.row.Cells[0].Text != "" {
				if !yield(&s.row, nil) {
					return
				}
			}
		}
	}
}
