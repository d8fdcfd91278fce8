package formula

import (
	"cmp"
	"math"
	"strconv"
	"strings"
)

// Kind is the type of a Value.
type Kind uint8

// The kinds of value.
const (
	Empty Kind = iota
	Number
	Text
	Bool    // Number is 1 or 0
	Error   // Text is #N/A or the like
	Unknown // it cannot be worked out here, and Text says why
	reference
	array
)

// Excel's error values.
const (
	errDivision  = "#DIV/0!"
	errValue     = "#VALUE!"
	errReference = "#REF!"
	errNumber    = "#NUM!"
	errMissing   = "#N/A"
)

// Value is what a cell holds or a formula gives.
type Value struct {
	Kind   Kind
	Number float64
	Text   string
	block  *block // of a reference or an array
}

// block is the cells that a reference points to, or the items of an array, whose area starts at 0, 0.
type block struct {
	Area
	items []Value // row by row
}

// Area is a block of cells, with its edges included. Sheets and columns count from 0, rows from 1.
type Area struct{ Sheet, Top, Left, Bottom, Right int }

// At is the area of one cell.
func At(sheet, row, column int) Area { return Area{sheet, row, column, row, column} }

func (a Area) size() (rows, columns int) { return a.Bottom - a.Top + 1, a.Right - a.Left + 1 }

// Holds reports whether a cell of the area's sheet is in it.
func (a Area) Holds(row, column int) bool {
	return row >= a.Top && row <= a.Bottom && column >= a.Left && column <= a.Right
}

func number(f float64) Value {
	if math.IsNaN(f) || math.IsInf(f, 0) {
		return failure(errNumber)
	}
	if f == 0 {
		f = 0 // not minus zero
	}
	return Value{Kind: Number, Number: f}
}

func text(s string) Value       { return Value{Kind: Text, Text: s} }
func failure(name string) Value { return Value{Kind: Error, Text: name} }
func unknown(why string) Value  { return Value{Kind: Unknown, Text: why} }
func refer(a Area) Value        { return Value{Kind: reference, block: &block{Area: a}} }

func truth(b bool) Value {
	if b {
		return Value{Kind: Bool, Number: 1}
	}
	return Value{Kind: Bool}
}

func arrayOf(rows, columns int, items []Value) Value {
	return Value{Kind: array, block: &block{Area{Bottom: rows - 1, Right: columns - 1}, items}}
}

// bad reports whether the value is passed on in place of any result made from it.
func (v Value) bad() bool { return v.Kind == Error || v.Kind == Unknown }

func (v Value) size() (rows, columns int) {
	if v.block == nil {
		return 1, 1
	}
	return v.block.size()
}

// Digits writes a number to the 15 significant digits that Excel shows, with no exponent.
func Digits(f float64) string { return strconv.FormatFloat(shown(f), 'f', -1, 64) }

// shown drops the binary noise below the 15th digit.
func shown(f float64) float64 {
	if f == math.Trunc(f) && math.Abs(f) < 1e15 {
		return f
	}
	var buffer [32]byte
	rounded, err := strconv.ParseFloat(string(strconv.AppendFloat(buffer[:0], f, 'e', 14, 64)), 64)
	if err != nil {
		return f // rounding has passed the largest float
	}
	return rounded
}

// noise is the share of a term below which a sum is taken to have cancelled.
const noise = 0x1p-50

// plus adds as a spreadsheet does, where terms that cancel leave 0, not noise.
func plus(a, b float64) float64 {
	if sum := a + b; math.Abs(sum) > math.Abs(a)*noise {
		return sum
	}
	return 0
}

const whyRegional = "it reads or compares text in a way that depends on the regional settings"

// asNumber gives a Number, or a bad value.
func (v Value) asNumber() Value {
	switch v.Kind {
	case Empty, Bool:
		return number(v.Number)
	case Text:
		plain := strings.Trim(v.Text, " ")
		if f, err := strconv.ParseFloat(plain, 64); err == nil && strings.Trim(plain, "0123456789.+-eE") == "" {
			return number(f)
		}
		if strings.ContainsAny(plain, "0123456789") {
			return unknown(whyRegional) // 1,000 or 5 Apr
		}
		return failure(errValue)
	}
	return v
}

// asText gives a Text, or a bad value.
func (v Value) asText() Value {
	switch size := math.Abs(v.Number); {
	case v.Kind == Empty:
		return text("")
	case v.Kind == Bool && v.Number == 0:
		return text("FALSE")
	case v.Kind == Bool:
		return text("TRUE")
	case v.Kind != Number:
		return v
	case size != 0 && (size < 1e-4 || size >= 1e15):
		return unknown("it turns a very large or small number into text")
	}
	return text(Digits(v.Number))
}

// asBool gives a Bool, or a bad value.
func (v Value) asBool() Value {
	switch {
	case v.bad():
		return v
	case v.Kind != Text:
		return truth(v.Number != 0)
	case strings.EqualFold(v.Text, "TRUE"), strings.EqualFold(v.Text, "FALSE"):
		return truth(len(v.Text) == len("TRUE"))
	}
	return failure(errValue)
}

// order compares two sound values: numbers come before text, and text before logical values. It is sure of the
// order of different texts only if they are letters and digits.
func order(a, b Value) (sign int, sure bool) {
	if a.Kind == Empty {
		a.Kind = b.Kind
	} else if b.Kind == Empty {
		b.Kind = a.Kind
	}
	switch {
	case a.Kind != b.Kind:
		return cmp.Compare(a.Kind, b.Kind), true
	case a.Kind != Text:
		return cmp.Compare(shown(a.Number), shown(b.Number)), true
	}
	x, y := strings.ToLower(a.Text), strings.ToLower(b.Text)
	return cmp.Compare(x, y), x == y || x == "" || y == "" || strings.Trim(x+y, "abcdefghijklmnopqrstuvwxyz0123456789") == ""
}

// holds reports whether a comparison such as <= is met by the sign that order gave.
func holds(comparison string, sign int) bool {
	return strings.Contains(comparison, [...]string{"<", "=", ">"}[sign+1])
}
