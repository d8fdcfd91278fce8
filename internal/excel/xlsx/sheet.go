package xlsx

import (
	"context"
	"errors"
	"io"
	"iter"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/rbialm/rbialm/engine/table"
	"github.com/rbialm/rbialm/internal/chunk"
	"github.com/rbialm/rbialm/internal/finding"
)

// Tables gives the worksheets as tables. watch, if not nil, may wrap each reading of a sheet's XML, of the size given.
func (p *Package) Tables(watch func(size int64) func(io.Reader) io.Reader) ([]*table.Sheet, error) {
	var sheets []*table.Sheet
	shared := sync.OnceValues(p.readLookups)
	for _, sheet := range p.Sheets {
		areas, err := p.areas(sheet)
		if err != nil {
			return nil, err
		}
		wrap := func(r io.Reader) io.Reader { return r }
		if watch != nil {
			wrap = watch(int64(p.File(sheet.Part).UncompressedSize64))
		}
		merged := new(merges)
		sheets = append(sheets, &table.Sheet{
			Name: sheet.Name, Hidden: sheet.Hidden, Dates1904: p.Dates1904, Areas: areas, Merged: merged.list,
			Blocks: func(ctx context.Context) iter.Seq2[table.Block, error] {
				return func(yield func(table.Block, error) bool) {
					content, err := p.open(sheet.Part)
					if err == nil {
						err = streamRows(ctx, wrap(content), sheet.Name, shared, merged, yield)
					}
					if err != nil && ctx.Err() == nil {
						err = damaged(sheet.Name, err)
					}
					if err != nil {
						yield(nil, err)
					}
				}
			},
		})
	}
	return sheets, nil
}

// lookups is what the cells of all sheets refer to.
type lookups struct {
	strings      []string
	formats      []table.Cell // by style
	uncalculated bool
}

func (p *Package) readLookups() (*lookups, error) {
	codes, err := p.NumberFormats()
	if err != nil {
		return nil, err
	}
	l := &lookups{uncalculated: p.Uncalculated}
	for _, code := range codes {
		l.formats = append(l.formats, NumberIn(code))
	}
	l.strings, err = p.Strings()
	return l, err
}

var errUnfinished = errors.New("the sheet's XML stops before its end")

// streamRows cuts a sheet's XML between rows, so that other cores can parse the pieces.
func streamRows(ctx context.Context, content io.Reader, name string, shared func() (*lookups, error), merged *merges, yield func(table.Block, error) bool) error {
	lastRow := 0
	var down []table.Area
	for piece, err := range chunk.Read(ctx, content, cutAfterRow) {
		if errors.Is(err, chunk.ErrNoBreak) {
			return TooLarge(finding.Place{Sheet: name}, "A row after row %d is larger than the limit of %s. Remove the very long cells.", lastRow, Size(chunk.Max))
		} else if err != nil {
			return err
		}
		if piece.Last && !sheetEnd.MatchString(piece.Text[max(len(piece.Text)-256, 0):]) {
			return errUnfinished
		}
		if down = mergedDown(down, piece.Text); piece.Last {
			merged.Store(&down)
		}
		before := lastRow
		lastRow = lastRowNumber(piece.Text, before)
		block := func(yield func(*table.Row, error) bool) {
			l, err := shared()
			if err == nil {
				r := rowParser{markup: markup{rest: piece.Text}, lookups: l, sheet: name, row: table.Row{Number: before}}
				err = r.parse(yield)
			}
			if err != nil {
				yield(nil, damaged(name, err))
			}
		}
		if !yield(block, nil) {
			break
		}
	}
	return nil
}

var sheetEnd = regexp.MustCompile(`</(?:\w+:)?worksheet\s*>|worksheet[^<>]*/>`)

// hasOpaque reports whether a comment or CDATA section may hide a tag. Exclamation marks are rare, so it is quick.
func hasOpaque(text string) bool {
	for from := 0; ; {
		i := strings.IndexByte(text[from:], '!')
		if i < 0 {
			return false
		}
		if from += i + 1; from > 1 && text[from-2] == '<' {
			return true
		}
	}
}

// tagsBackward gives the tags from the last to the first, each with the offset of its end.
func tagsBackward(text string) iter.Seq2[tag, int] {
	return func(yield func(tag, int) bool) {
		if hasOpaque(text) {
			var ends []int
			var tags []tag
			m := markup{rest: text}
			for t, ok := m.next(); ok; t, ok = m.next() {
				if t.name == "row" {
					tags, ends = append(tags, t), append(ends, len(text)-len(m.rest))
				}
			}
			for i, t := range slices.Backward(tags) {
				if !yield(t, ends[i]) {
					break
				}
			}
			return
		}
		for end := len(text); ; {
			start := strings.LastIndexByte(text[:end], '<')
			if start < 0 {
				return
			}
			m := markup{rest: text[start:end]}
			if t, ok := m.next(); ok && !yield(t, end-len(m.rest)) {
				return
			}
			end = start
		}
	}
}

// cutAfterRow finds the end of the last whole row. Text with no row in it, such as a long list of merged cells,
// can be cut after any tag.
func cutAfterRow(text string) int {
	anyTag := 0
	for t, end := range tagsBackward(text) {
		switch {
		case t.name == "row" && (t.end || t.empty):
			return end
		case t.name == "row":
			anyTag = -1
		case anyTag == 0 && len(text)-end > 256: // leaving the sheet's end tag whole
			anyTag = end
		}
	}
	return max(anyTag, 0)
}

// lastRowNumber gives the number of the text's last row. Rows need not state their numbers.
func lastRowNumber(text string, before int) int {
	unnumbered := 0
	for t := range tagsBackward(text) {
		if t.name == "row" && !t.end {
			if number, ok := wholeNumber(t.attribute("r")); ok {
				return number + unnumbered
			}
			unnumbered++
		}
	}
	return before + unnumbered
}
