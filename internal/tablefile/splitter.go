package tablefile

import (
	"encoding/binary"
	"math/bits"
	"slices"
	"strings"

	"github.com/rbialm/rbialm/engine/table"
	"github.com/rbialm/rbialm/internal/excel/xlsx"
	"github.com/rbialm/rbialm/internal/finding"
)

// splitter cuts text into rows and cells.
type splitter struct {
	dialect
	sheet    string
	rest     string
	unquoted bool // it is known to have no quotes
	row      table.Row
}

func textCell(text string) table.Cell {
	kind := table.Text
	if text == "" {
		kind = table.Empty
	}
	return table.Cell{Kind: kind, Text: text}
}

// skipBlankLines keeps a file of nothing else from taking long to refuse.
func (s *splitter) skipBlankLines() {
	n := 0
	for n < len(s.rest) && s.rest[n] == s.newline {
		n++
	}
	s.rest, s.row.Number = s.rest[n:], s.row.Number+n
}

func (s *splitter) next() error {
	s.row.Number++
	line, rest := s.rest, ""
	if end := strings.IndexByte(line, s.newline); end >= 0 {
		line, rest = line[:end], line[end+1:]
	}
	if (!s.unquoted && strings.IndexByte(line, '"') >= 0) || len(line) >= xlsx.MaxColumns {
		return s.nextQuoted()
	}
	for line != "" && line[len(line)-1] == '\r' {
		line = line[:len(line)-1]
	}
	s.row.Cells, s.rest = split(s.row.Cells, s.rest, len(line), s.delimiter), rest
	return nil
}

// split parts the line with which the text begins. It has that length, and no quotes.
func split(cells []table.Cell, text string, length int, delimiter byte) []table.Cell {
	cells = slices.Grow(cells[:0], length+1)[:length+1]
	rest, start := cells, 0
	for at := 0; at < length; at += 64 {
		found := matches(text[at:], delimiter, length-at)
		n := bits.OnesCount64(found)
		start, rest = cutCells(rest[:n], text, start, at, found), rest[n:]
	}
	setText(&rest[0], text[start:length])
	return cells[:len(cells)-len(rest)+1]
}

// cutCells ends a cell at each bit of found, which stands for the bytes from at on. It gives where the next cell starts.
func cutCells(cells []table.Cell, text string, start, at int, found uint64) int {
	for i := range cells {
		end := at + bits.TrailingZeros64(found)
		setText(&cells[i], text[start:end])
		start, found = end+1, found&(found-1)
	}
	return start
}

// matches has a bit for each of the text's first bytes that is b, up to 64 of them. It takes eight at a time.
func matches(text string, b byte, length int) (found uint64) {
	if len(text) < 64 {
		for i := range length {
			if text[i] == b {
				found |= 1 << i
			}
		}
		return found
	}
	all := 0x0101010101010101 * uint64(b)
	in := func(eight string) uint64 {
		const low, gather = 0x7f7f7f7f7f7f7f7f, 0x0002040810204081
		differences := binary.LittleEndian.Uint64([]byte(eight)) ^ all
		return ^(differences&low + low | differences | low) * gather >> 56
	}
	if found = in(text[:8]) | in(text[8:16])<<8 | in(text[16:24])<<16 | in(text[24:32])<<24; length > 32 {
		found |= in(text[32:40])<<32 | in(text[40:48])<<40 | in(text[48:56])<<48 | in(text[56:64])<<56
	}
	return found & (1<<uint(length) - 1)
}

// setText is textCell for a cell that has never had a format. It has no branch.
func setText(cell *table.Cell, text string) {
	cell.Text, cell.Kind = text, table.Text*table.Kind(uint64(-len(text))>>63)
}

func (s *splitter) nextQuoted() error {
	s.row.Cells = s.row.Cells[:0]
	for more := true; more; {
		if len(s.row.Cells) == xlsx.MaxColumns {
			return xlsx.TooLarge(finding.Place{Sheet: s.sheet, Row: s.row.Number}, "The row has more than Excel's %d columns. Remove those not needed.", xlsx.MaxColumns)
		}
		var quoted string
		inner, isQuoted := strings.CutPrefix(strings.TrimLeft(s.rest, " "), `"`)
		if isQuoted {
			end := closingQuote(inner)
			if end < 0 {
				return s.strayQuote()
			}
			quoted, s.rest = inner[:end], inner[end+1:]
		}
		var bare string
		bare, more = s.cutBare()
		if lines := strings.Count(quoted, string(s.newline)); lines > 0 && s.swallowsRows(quoted, bare, lines) {
			return s.strayQuote()
		}
		if isQuoted {
			bare = strings.ReplaceAll(quoted, `""`, `"`) + strings.TrimRight(bare, " ")
		}
		s.row.Cells = append(s.row.Cells, textCell(bare))
	}
	return nil
}

// cutBare takes the text up to the next delimiter or the row's end, and reports whether the row goes on.
func (s *splitter) cutBare() (text string, more bool) {
	end := 0
	for end < len(s.rest) && s.rest[end] != s.delimiter && s.rest[end] != s.newline {
		end++
	}
	text, more = s.rest[:end], end < len(s.rest) && s.rest[end] == s.delimiter
	if s.rest = s.rest[min(end+1, len(s.rest)):]; !more {
		text = strings.TrimRight(text, "\r")
	}
	return text, more
}

// swallowsRows tells a cell of several lines from rows that a stray quote has run together, which would lose them.
func (s *splitter) swallowsRows(quoted, after string, lines int) bool {
	return strings.TrimSpace(after) != "" || (s.width > 3 && strings.Count(quoted, string(s.delimiter)) >= lines*(s.width-1))
}

func (s *splitter) strayQuote() error {
	return finding.Faultf(s.place(len(s.row.Cells)), codeQuote,
		"A quotation mark opens this cell and is not closed, so the rows after it would be lost. Remove it, or close it.")
}

func (s *splitter) place(column int) finding.Place {
	return finding.Place{Sheet: s.sheet, Row: s.row.Number, Column: column}
}

// tidy does for a row what few files need.
func (s *splitter) tidy() error {
	for i, cell := range s.row.Cells {
		text := strings.TrimPrefix(legacy(cell.Text), byteOrderMark) // files that were joined keep their marks
		if len(text) >= 3 && strings.HasPrefix(text, `="`) && strings.Index(text[2:], `"`) == len(text)-3 {
			text = text[2 : len(text)-1] // ="0012" is how extracts keep Excel from making a number of an id
		}
		if err := xlsx.CheckLength(text, s.place(i)); err != nil {
			return err
		}
		s.row.Cells[i] = textCell(text)
	}
	return nil
}
