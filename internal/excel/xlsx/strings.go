package xlsx

import (
	"strings"

	"github.com/rbialm/rbialm/internal/chunk"
	"github.com/rbialm/rbialm/internal/finding"
)

const maxSharedStrings = 10_000_000

func (p *Package) readStrings(part string) ([]string, error) {
	if p.File(part) == nil {
		return nil, nil // a cell that refers to one is then a fault
	}
	content, err := p.Part(part, p.limits.SharedStrings)
	if err != nil {
		return nil, err
	}
	return parseStrings(chunk.Frozen(content))
}

func parseStrings(content string) ([]string, error) {
	all := make([]string, 0, min(strings.Count(content, "<si>"), maxSharedStrings)+1) // growing would take five times as much
	for m := (markup{rest: content}); len(all) <= maxSharedStrings; {
		if inner, ok := strings.CutPrefix(m.rest, "<si><t>"); ok {
			if text, rest, ok := cutPlain(inner, "</t></si>"); ok {
				all, m.rest = append(all, text), rest
				continue
			}
		}
		switch t, ok := m.next(); {
		case m.err != nil:
			return nil, damaged("", m.err)
		case !ok:
			return all, nil
		case t.name == "si" && t.empty:
			all = append(all, "")
		case t.name == "si" && !t.end:
			all = append(all, m.richText("si"))
		}
	}
	return nil, TooLarge(finding.Place{}, "The workbook has more than %d different texts. Save its largest sheets as CSV files.", maxSharedStrings)
}

// special marks the bytes at which text stops being its own meaning.
var special = [256]bool{'<': true, '&': true, '\r': true, '_': true}

// cutPlain cuts off text that needs no decoding, and the closing tags after it.
func cutPlain(s, closing string) (text, rest string, ok bool) {
	for i := range len(s) {
		if special[s[i]] && (s[i] != '_' || strings.HasPrefix(s[i:], "_x")) {
			rest, ok = strings.CutPrefix(s[i:], closing)
			return s[:i], rest, ok
		}
	}
	return "", "", false
}
