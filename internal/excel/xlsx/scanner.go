package xlsx

import (
	"context"
	"errors"
	"iter"
	"strings"

	"github.com/rbialm/rbialm/internal/chunk"
	"github.com/rbialm/rbialm/internal/finding"
)

// Scanner steps through XML and says where each tag stands, so that a part can be edited in place.
type Scanner struct {
	markup
	whole string
}

// Tag is a start or end tag, which is text[Start:End] of the text that was scanned.
type Tag struct {
	Name       string // without its prefix
	Prefix     string // with its colon, or empty
	Attributes string // as written, with any closing slash
	Start, End int
	Closing    bool // </name>
	Empty      bool // <name/>
}

// Attribute gives the value, as written, of the attribute that has this name and no prefix.
func (t Tag) Attribute(name string) string { return tag{attributes: t.Attributes}.attribute(name) }

// Is reports whether a Boolean attribute is there and true.
func (t Tag) Is(name string) bool { return isTrue(t.Attribute(name)) }

// Number gives an attribute that is a whole number.
func (t Tag) Number(name string) (int, bool) { return wholeNumber(t.Attribute(name)) }

// Opens reports whether the tag starts an element of that name.
func (t Tag) Opens(name string) bool { return t.Name == name && !t.Closing }

// NewScanner starts at the beginning of a text.
func NewScanner(text string) *Scanner { return &Scanner{markup{rest: text}, text} }

// Next moves past the next tag. It returns false at the end, and on an error.
func (s *Scanner) Next() (Tag, bool) {
	t, ok := s.next()
	if !ok {
		return Tag{}, false
	}
	end := s.Offset()
	name := end - len(">") - len(t.attributes) - len(t.name)
	start := strings.LastIndexByte(s.whole[:name], '<')
	prefix := strings.TrimPrefix(s.whole[start+1:name], "/")
	return Tag{Name: t.name, Prefix: prefix, Attributes: t.attributes, Start: start, End: end, Closing: t.end, Empty: t.empty}, true
}

// Inside moves past the next tag within an element. Once the element has ended, it gives its end tag and false.
func (s *Scanner) Inside(element Tag) (Tag, bool) {
	if element.Empty {
		return Tag{Start: element.End, End: element.End}, false
	}
	t, ok := s.Next()
	if !ok {
		s.err = errMarkup
		return Tag{Start: len(s.whole), End: len(s.whole)}, false
	}
	return t, !t.Closing || t.Name != element.Name
}

// Skip moves past the rest of an element that holds none of its own name, and gives the offset of its end.
func (s *Scanner) Skip(element Tag) int {
	for {
		if t, ok := s.Inside(element); !ok {
			return t.End
		}
	}
}

// Text reads the characters that follow an element's start tag.
func (s *Scanner) Text(element Tag) string {
	if element.Empty {
		return ""
	}
	return unescape(s.text())
}

// RichText reads the rest of a string element, with its runs joined.
func (s *Scanner) RichText(element Tag) string {
	if element.Empty {
		return ""
	}
	return s.richText(element.Name)
}

// Offset is the number of bytes that have been read.
func (s *Scanner) Offset() int { return len(s.whole) - len(s.rest) }

// Err is what stopped the scanner short of the end, if anything did.
func (s *Scanner) Err() error { return s.err }

// Pieces streams a sheet's XML as UTF-8, cut between tags and never inside a row.
func (p *Package) Pieces(ctx context.Context, sheet Sheet) iter.Seq2[string, error] {
	return func(yield func(string, error) bool) {
		content, err := p.open(sheet.Part)
		if err != nil {
			yield("", damaged(sheet.Name, err))
			return
		}
		for piece, err := range chunk.Read(ctx, content, cutAfterRow) {
			switch {
			case errors.Is(err, chunk.ErrNoBreak):
				err = TooLarge(finding.Place{Sheet: sheet.Name}, "A row is larger than the limit of %s. Remove the very long cells.", Size(chunk.Max))
			case err != nil && ctx.Err() == nil:
				err = damaged(sheet.Name, err)
			}
			if !yield(piece.Text, err) || err != nil {
				return
			}
		}
	}
}

// Damaged is the fault of a workbook whose sheet, if one is named, cannot be made sense of.
func Damaged(sheet string, cause error) error { return damaged(sheet, cause) }
