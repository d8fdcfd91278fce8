// Package formula reads and works out Excel formulas as they are stored in a file: in English, with A1 references.
//
// A result is either the one that Excel gives or Unknown. Operators, ranges and the functions that take ranges are
// our own, because excelize 2.11 gives wrong numbers for some that returns use (SUBTOTAL over other subtotals,
// SUMPRODUCT of a condition, an empty cell compared with ""). Functions of text and dates go to excelize.
package formula

import (
	"iter"
	"strconv"
	"strings"

	"github.com/rbialm/rbialm/internal/a1"
	"github.com/rbialm/rbialm/internal/excel/xlsx"
)

type tokenKind uint8

const (
	tokenSign tokenKind = iota // an operator, a bracket, or a byte that means nothing
	tokenNumber
	tokenText
	tokenError
	tokenArea
	tokenName
	tokenCall  // a function's name and its opening bracket
	tokenTable // a structured reference
)

type token struct {
	kind        tokenKind
	start, end  int
	sheet       string // as written, with its quotes and exclamation mark
	text        string // what follows the sheet
	first, last corner // of an area
}

// corner is one end of an area. Its row and column count from 1, and are 0 where left out, as in A:A.
type corner struct {
	row, column           int
	fixedRow, fixedColumn bool
}

var errorValues = []string{"#NULL!", errDivision, errValue, errReference, "#NAME?", errNumber, errMissing, "#SPILL!", "#CALC!"}

// tokens splits any text. Blanks are passed over.
func tokens(formula string) iter.Seq[token] {
	return func(yield func(token) bool) {
		for at := 0; at < len(formula); {
			if formula[at] <= ' ' {
				at++
				continue
			}
			body := at + sheetLength(formula[at:])
			t, length := readToken(formula[body:])
			t.start, t.end, t.sheet, t.text = at, body+length, formula[at:body], formula[body:body+length]
			if at = t.end; !yield(t) {
				return
			}
		}
	}
}

func readToken(s string) (t token, length int) {
	if s == "" {
		return t, 0
	}
	if first, last, n := readArea(s); n > 0 {
		return token{kind: tokenArea, first: first, last: last}, n
	}
	switch word := wordLength(s); {
	case s[0] == '"':
		return token{kind: tokenText}, quotedLength(s)
	case s[0] == '\'':
		return t, quotedLength(s)
	case isDigit(s[0]) || s[0] == '.':
		return token{kind: tokenNumber}, numberLength(s)
	case strings.HasPrefix(s[word:], "["):
		return token{kind: tokenTable}, word + bracketLength(s[word:])
	case word > 0 && strings.HasPrefix(s[word:], "("):
		return token{kind: tokenCall}, word + 1
	case word > 0:
		return token{kind: tokenName}, word
	case strings.HasPrefix(s, "<>"), strings.HasPrefix(s, "<="), strings.HasPrefix(s, ">="):
		return t, 2
	}
	for _, name := range errorValues {
		if strings.HasPrefix(s, name) {
			return token{kind: tokenError}, len(name)
		}
	}
	return t, 1
}

func isDigit(c byte) bool  { return c-'0' < 10 }
func isLetter(c byte) bool { return c|0x20-'a' < 26 }

func wordLength(s string) int {
	for i := range len(s) {
		if c := s[i]; !isLetter(c) && !isDigit(c) && c < 0x80 && c != '_' && c != '.' && c != '\\' && c != '?' {
			return i
		}
	}
	return len(s)
}

func numberLength(s string) int {
	i := 0
	for i < len(s) && (isDigit(s[i]) || s[i] == '.' || s[i]|0x20 == 'e' || ((s[i] == '+' || s[i] == '-') && s[i-1]|0x20 == 'e')) {
		i++
	}
	return i
}

// quotedLength measures text in the quotes that it starts with, inside which a quote is doubled.
func quotedLength(s string) int {
	for i := 1; i < len(s); i++ {
		if s[i] == s[0] {
			if i++; i == len(s) || s[i] != s[0] {
				return i
			}
		}
	}
	return len(s)
}

func unquote(s string) string {
	return strings.ReplaceAll(strings.TrimSuffix(s[1:], s[:1]), s[:1]+s[:1], s[:1])
}

// bracketLength measures nested square brackets, inside which an apostrophe escapes the next character.
func bracketLength(s string) int {
	depth := 0
	for i := 0; i < len(s); i++ {
		switch s[i] {
		case '\'':
			i++
		case '[':
			depth++
		case ']':
			if depth--; depth == 0 {
				return i + 1
			}
		}
	}
	return len(s)
}

// sheetLength measures a leading Sheet1!, 'A b'!, Jan:Mar! or [1]Sheet1!.
func sheetLength(s string) (n int) {
	switch s[0] {
	case '\'':
		n = quotedLength(s)
	case '[':
		n = bracketLength(s)
	}
	n += wordLength(s[n:])
	if c, cell := readCorner(s); n > 0 && strings.HasPrefix(s[n:], ":") && (cell != n || c.row == 0) {
		n += 1 + wordLength(s[n+1:])
	}
	if n > 0 && strings.HasPrefix(s[n:], "!") {
		return n + 1
	}
	return 0
}

func readCorner(s string) (c corner, length int) {
	i := 0
	if c.fixedColumn = len(s) > 1 && s[0] == '$' && isLetter(s[1]); c.fixedColumn {
		i++
	}
	for ; i < len(s) && isLetter(s[i]) && c.column <= xlsx.MaxColumns; i++ {
		c.column = c.column*26 + int(s[i]|0x20-'a') + 1
	}
	if c.fixedRow = len(s) > i+1 && s[i] == '$' && isDigit(s[i+1]); c.fixedRow {
		i++
	}
	digits := i
	for ; i < len(s) && isDigit(s[i]) && c.row <= xlsx.MaxRows; i++ {
		c.row = c.row*10 + int(s[i]-'0')
	}
	if c.column > xlsx.MaxColumns || c.row > xlsx.MaxRows || (i > digits && c.row == 0) ||
		(i < len(s) && (wordLength(s[i:i+1]) > 0 || s[i] == '(' || s[i] == '[' || s[i] == '!')) {
		return corner{}, 0
	}
	return c, i
}

// readArea reads a leading B2, $A$1:$D$9, A:D or 3:9.
func readArea(s string) (first, last corner, length int) {
	first, n := readCorner(s)
	if n > 0 && strings.HasPrefix(s[n:], ":") {
		if last, m := readCorner(s[n+1:]); m > 0 && (first.row == 0) == (last.row == 0) && (first.column == 0) == (last.column == 0) {
			return first, last, n + 1 + m
		}
	}
	if first.row == 0 || first.column == 0 {
		n = 0
	}
	return first, first, n
}

// moved gives the corner of a formula that was copied. Like Excel's, it wraps round the sheet.
func (c corner) moved(rows, columns int) corner {
	if c.column > 0 && !c.fixedColumn {
		c.column = (c.column-1+columns+xlsx.MaxColumns)%xlsx.MaxColumns + 1
	}
	if c.row > 0 && !c.fixedRow {
		c.row = (c.row-1+rows+xlsx.MaxRows)%xlsx.MaxRows + 1
	}
	return c
}

func (c corner) String() (text string) {
	if c.fixedColumn {
		text = "$"
	}
	if text += a1.Column(c.column - 1); c.fixedRow {
		text += "$"
	}
	if c.row > 0 {
		text += strconv.Itoa(c.row)
	}
	return text
}

// Shift gives a formula as it reads when copied some rows down and columns to the right.
func Shift(formula string, rows, columns int) string {
	var out strings.Builder
	done := 0
	for t := range tokens(formula) {
		if t.kind != tokenArea {
			continue
		}
		out.WriteString(formula[done : t.end-len(t.text)])
		out.WriteString(t.first.moved(rows, columns).String())
		if done = t.end; strings.Contains(t.text, ":") {
			out.WriteString(":" + t.last.moved(rows, columns).String())
		}
	}
	return out.String() + formula[done:]
}

// Reach gives, each as a formula, what a formula can refer to wherever on its sheet it is copied.
func Reach(formula string) iter.Seq[string] {
	return func(yield func(string) bool) {
		for t := range tokens(formula) {
			reach := t.sheet + t.text
			switch {
			case t.kind == tokenArea && !t.fixed():
				reach = t.sheet + "A:XFD"
			case t.kind == tokenCall && readsAnywhere[functionName(t.text)]:
				reach += ")"
			case t.kind == tokenTable:
				reach = t.text[:strings.IndexByte(t.text, '[')] + "[#All]"
			case t.kind != tokenArea && t.kind != tokenName:
				continue
			}
			if !yield(reach) {
				return
			}
		}
	}
}

// fixed reports whether an area stays the same when its formula is copied.
func (t token) fixed() bool {
	fixed := func(c corner) bool { return (c.fixedRow || c.row == 0) && (c.fixedColumn || c.column == 0) }
	return fixed(t.first) && fixed(t.last)
}

func functionName(call string) string {
	return strings.TrimPrefix(strings.ToUpper(strings.TrimSuffix(call, "(")), "_XLFN.")
}

// readsAnywhere lists the functions whose arguments do not show which cells they read. TABLE is a what-if data table.
var readsAnywhere = map[string]bool{"INDIRECT": true, "OFFSET": true, "TABLE": true}
