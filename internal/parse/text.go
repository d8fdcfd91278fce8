// Package parse reads numbers, dates and bucket captions as people type them and as core banking systems print them.
// Where text can be read in two ways it gives both, and the caller decides for the whole column.
package parse

import (
	"encoding/binary"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
	"golang.org/x/text/width"
)

// Clean takes off what surrounds a value: spaces of any kind, invisible marks, and the ="…" or apostrophe with
// which exports keep Excel from reading it. Full-width letters and digits become plain. ASCII is not copied.
func Clean(text string) string {
	if text == "" {
		return ""
	}
	if !isASCII(text) {
		text = norm.NFC.String(strings.Map(plainRune, width.Fold.String(text)))
	}
	if text != "" && text[0] > '\'' && text[0] != '=' && text[len(text)-1] > ' ' {
		return text
	}
	text = trim(text)
	if inner, ok := strings.CutPrefix(text, `="`); ok && strings.HasSuffix(inner, `"`) {
		return trim(inner[:len(inner)-1])
	}
	return trim(strings.TrimPrefix(text, "'"))
}

// IsCode reports ASCII text of eight bytes or more that begins with a letter or a digit and ends in a digit, as most ids do.
// It is clean already, and is not [Absent].
func IsCode(text string) bool {
	if len(text) < 8 || !isDigit(text[len(text)-1]) || (!isDigit(text[0]) && !isLetter(text[0])) {
		return false
	}
	all := binary.LittleEndian.Uint64([]byte(text[len(text)-8:]))
	for ; len(text) > 8; text = text[8:] {
		all |= binary.LittleEndian.Uint64([]byte(text[:8]))
	}
	return all&0x8080808080808080 == 0
}

func trim(text string) string { return strings.TrimFunc(text, func(r rune) bool { return r <= ' ' }) }

func isASCII(text string) bool {
	var all byte
	for i := range len(text) {
		all |= text[i]
	}
	return all < utf8.RuneSelf
}

func plainRune(r rune) rune {
	switch {
	case r == '−' || unicode.Is(unicode.Pd, r):
		return '-'
	case unicode.IsSpace(r) && r >= utf8.RuneSelf:
		return ' '
	case r == '₨':
		return '₹'
	case r == '’':
		return '\''
	case r >= '०' && r <= '९':
		return r - '०' + '0'
	case unicode.Is(unicode.Cf, r):
		return -1
	}
	return r
}

// Words splits a name into lower-case runs of letters and digits: "Mat. Dt" and "MatDt" give mat, dt.
func Words(text string) []string {
	var spaced strings.Builder
	last := ' '
	for _, r := range Clean(text) {
		if unicode.IsLower(last) && unicode.IsUpper(r) {
			spaced.WriteByte(' ')
		}
		if last = r; unicode.IsLetter(r) || unicode.IsDigit(r) || unicode.IsMark(r) {
			spaced.WriteRune(unicode.ToLower(r))
		} else {
			spaced.WriteByte(' ')
		}
	}
	return strings.Fields(spaced.String())
}

// Key reduces a name to its letters and digits, so that "Term Deposits" equals "TERM_DEPOSITS".
func Key(text string) string { return strings.Join(Words(text), "") }

// Nil reports whether clean text is a dash or NIL, which stand for zero in a column of amounts.
func Nil(text string) bool {
	if strings.HasSuffix(text, " -") { // as Excel's accounting format prints zero: ₹ -
		_, ok := Currency(trim(text[:len(text)-1]))
		return ok
	}
	return text != "" && ((text[0] == '-' && strings.Trim(text, "-") == "") || (len(text) == 3 && strings.EqualFold(text, "nil")))
}

// Absent reports whether clean text is empty or says that there is no value, such as "-", "NA" or "NULL".
func Absent(text string) bool {
	if text == "" {
		return true
	}
	if c := text[0] | 0x20; c != 'n' && c != '(' && text[0] != '-' && text[0] != '\\' && text[len(text)-1] != '-' {
		return false
	}
	for _, word := range [...]string{"na", "n/a", "n.a.", "n.a", "null", "(null)", `\N`, "not applicable"} {
		if len(word) == len(text) && strings.EqualFold(text, word) {
			return true
		}
	}
	return Nil(text)
}

// Nearest returns the name that the text is most likely a slip for, or nothing if none is close.
func Nearest(text string, names []string) string {
	const longest = 64
	key := Key(text)
	if len(key) > longest {
		return ""
	}
	best, least := "", min(len(key)/3, 3)+1
	for _, name := range names {
		if d := distance(key, Key(name)); d < least {
			best, least = name, d
		}
	}
	return best
}

// distance counts the letters to add, drop or change to turn a into b.
func distance(a, b string) int {
	row := make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range len(a) {
		diagonal := row[0]
		row[0]++
		for j := range len(b) {
			if a[i] != b[j] {
				diagonal++
			}
			diagonal, row[j+1] = row[j+1], min(diagonal, row[j]+1, row[j+1]+1)
		}
	}
	return row[len(b)]
}

func isDigit(c byte) bool  { return c-'0' <= 9 }
func isLetter(c byte) bool { return (c|0x20)-'a' < 26 }
