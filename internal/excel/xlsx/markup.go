package xlsx

import (
	"errors"
	"html"
	"regexp"
	"strconv"
	"strings"
	"unicode/utf16"
)

var errMarkup = errors.New("its XML is not well formed")

// markup steps through XML without copying it. It does not match end tags to start tags, and ignores namespaces.
type markup struct {
	rest string
	err  error
}

// tag is a start or end tag.
type tag struct {
	name       string // without its prefix
	attributes string
	end        bool // </name>
	empty      bool // <name/>
}

// opaque lists the constructs inside which < and > mean nothing.
var opaque = [...][2]string{{"<![CDATA[", "]]>"}, {"<!--", "-->"}, {"<?", "?>"}}

// skipOpaque passes over a comment, instruction or CDATA section that stands next, and returns a section's text.
func (m *markup) skipOpaque() (text string, found bool) {
	for i, pair := range opaque {
		if inside, ok := strings.CutPrefix(m.rest, pair[0]); ok {
			if text, m.rest, ok = strings.Cut(inside, pair[1]); !ok {
				m.err = errMarkup
			}
			if i > 0 {
				text = ""
			}
			return text, true
		}
	}
	return "", false
}

// next moves past the next tag. It returns false at the end, and on an error.
func (m *markup) next() (t tag, ok bool) {
	for {
		start := strings.IndexByte(m.rest, '<')
		if start < 0 || m.err != nil {
			m.rest = ""
			return t, false
		}
		if m.rest = m.rest[start:]; len(m.rest) < 2 || (m.rest[1] != '!' && m.rest[1] != '?') {
			break
		}
		if _, found := m.skipOpaque(); !found {
			m.err = errMarkup // a DOCTYPE, which Office never writes
		}
	}
	s, name, i := m.rest, 1, 1
	if t.end = strings.HasPrefix(s, "</"); t.end {
		name, i = 2, 2
	}
	for ; i < len(s) && s[i] > ' ' && s[i] != '>' && s[i] != '/'; i++ {
		if s[i] == ':' {
			name = i + 1
		}
	}
	t.name = s[name:i]
	for first := i; i < len(s); i++ {
		switch c := s[i]; c {
		case '"', '\'':
			length := strings.IndexByte(s[i+1:], c)
			if i += length + 1; length < 0 {
				i = len(s)
			}
		case '>':
			t.attributes, t.empty, m.rest = s[first:i], s[i-1] == '/', s[i+1:]
			return t, true
		}
	}
	m.rest, m.err = "", errMarkup
	return t, false
}

// text reads the characters up to the next tag.
func (m *markup) text() string {
	var earlier strings.Builder
	for {
		end := strings.IndexByte(m.rest, '<')
		if end < 0 {
			m.err = errMarkup
			return ""
		}
		text := entities(m.rest[:end])
		m.rest = m.rest[end:]
		section, found := m.skipOpaque()
		if !found && earlier.Len() == 0 {
			return text
		}
		if earlier.WriteString(text + section); !found {
			return earlier.String()
		}
	}
}

// inside moves past the next tag within the element of that name. It returns false once the element has ended.
func (m *markup) inside(name string) (tag, bool) {
	t, ok := m.next()
	if !ok {
		m.err = errMarkup
	}
	return t, ok && (!t.end || t.name != name)
}

// richText reads the rest of a string element: its runs joined, without their phonetic guides.
func (m *markup) richText(element string) string {
	var first string
	var joined []byte
	phonetic := false
	for t, ok := m.inside(element); ok; t, ok = m.inside(element) {
		switch {
		case t.name == "rPh" && !t.empty:
			phonetic = !t.end
		case t.name != "t" || t.end || t.empty || phonetic:
		case first == "":
			first = m.text()
		default:
			joined = append(joined, m.text()...)
		}
	}
	return unescape(first + string(joined))
}

// attribute gives the value of the attribute that has this name and no prefix.
func (t tag) attribute(name string) string {
	for rest := t.attributes; ; {
		key, after, _ := strings.Cut(rest, "=")
		if after = strings.TrimLeft(after, " \t\r\n"); after == "" {
			return ""
		}
		var value string
		if value, rest, _ = strings.Cut(after[1:], after[:1]); strings.TrimSpace(key) == name {
			return value
		}
	}
}

func entities(text string) string {
	if strings.IndexByte(text, '\r') >= 0 {
		text = strings.ReplaceAll(strings.ReplaceAll(text, "\r\n", "\n"), "\r", "\n")
	}
	return html.UnescapeString(text)
}

var escapes = regexp.MustCompile(`(?:_x[0-9A-Fa-f]{4}_)+`)

// unescape undoes _x000D_, in which Excel writes the characters that XML cannot hold.
func unescape(text string) string {
	if !strings.Contains(text, "_x") {
		return text
	}
	return escapes.ReplaceAllStringFunc(text, func(run string) string {
		var units []uint16
		for ; run != ""; run = run[len("_x0000_"):] {
			unit, _ := strconv.ParseUint(run[2:6], 16, 16) // the pattern has checked it
			units = append(units, uint16(unit))
		}
		return string(utf16.Decode(units))
	})
}
