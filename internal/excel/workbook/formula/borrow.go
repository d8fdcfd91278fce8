package formula

import (
	"math"
	"regexp"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/xuri/excelize/v2"

	"github.com/rbialm/rbialm/internal/a1"
)

// signature describes a function that excelize works out. Its arguments are t for text, n for a number, c for a
// count, d for a date and f for a number format.
type signature struct {
	takes string
	least int
	gives Kind
}

// borrowed lists the functions of plain values on which excelize agrees with LibreOffice.
var borrowed = map[string]signature{
	"TEXT": {"nf", 2, Text}, "UPPER": {"t", 1, Text}, "LOWER": {"t", 1, Text}, "LEN": {"t", 1, Number},
	"LEFT": {"tc", 1, Text}, "RIGHT": {"tc", 1, Text}, "MID": {"tcc", 3, Text}, "SUBSTITUTE": {"ttt", 3, Text},
	"DATE": {"ccc", 3, Number}, "YEAR": {"d", 1, Number}, "MONTH": {"d", 1, Number}, "DAY": {"d", 1, Number},
	"EDATE": {"dn", 2, Number}, "EOMONTH": {"dn", 2, Number},
}

// The formats for which TEXT is trusted.
var (
	figureFormat = regexp.MustCompile(`^(#,##)?0(\.0{1,6})?%?$`)
	dateFormat   = regexp.MustCompile(`^(?i)((dd?|m{1,4}|yy|yyyy)([-/ ]|, ))*(dd?|m{1,4}|yy|yyyy)$`)
)

// borrowSteps is the price of a call, which takes as long as some thousand of our own steps.
const borrowSteps = 2000

// The serials from 1 March 1900, where Excel's calendar becomes the real one, to the end of 9999.
const firstDay, lastDay = 61, 2958465

// trusted reports whether an argument is of the everyday sort on which the two programs were compared.
func (c frame) trusted(letter byte, v, first Value) bool {
	isDay := func(v Value) bool { return !c.dates1904 && v.Number >= firstDay && v.Number <= lastDay }
	switch letter {
	case 'c':
		return v.Number >= 1 && v.Number < 1e4 && v.Number == math.Trunc(v.Number)
	case 'd':
		return isDay(v)
	case 'f':
		return (figureFormat.MatchString(v.Text) && math.Abs(first.Number) < 1e12) || (dateFormat.MatchString(v.Text) && isDay(first))
	case 't':
		return v.Text != "" && len(v.Text) <= 255 && !strings.ContainsFunc(v.Text, func(r rune) bool { return r < ' ' || (r > '~' && r != '₹') })
	}
	return math.Abs(v.Number) < 1e12
}

// borrow has excelize work out one function of values that we have worked out.
func (c frame) borrow(name string, s signature, values []Value) (answer Value) {
	doubt := unknown("it uses " + name + " in a way that is not worked out here")
	for i := range values {
		convert := Value.asNumber
		if s.takes[i] == 't' || s.takes[i] == 'f' {
			convert = Value.asText
		}
		if values[i] = convert(values[i]); values[i].bad() {
			return values[i]
		} else if !c.trusted(s.takes[i], values[i], values[0]) {
			return doubt
		}
	}
	if (name == "DATE" && (c.dates1904 || values[0].Number <= 1900)) || !c.spend(borrowSteps) {
		return doubt
	}
	defer func() {
		if recover() != nil { // another's code, on values from outside
			answer, c.scratch = doubt, nil
		}
	}()
	mend(name, values)
	said, err := c.ask(name, values)
	if err != nil {
		return doubt
	}
	if s.gives == Text {
		return text(said)
	}
	if f, err := strconv.ParseFloat(said, 64); err == nil {
		return number(f)
	}
	return doubt
}

// mend keeps excelize from two faults: its TEXT rounds 1.005 down, and its MID reads past the end of a text.
func mend(name string, values []Value) {
	switch {
	case name == "TEXT" && figureFormat.MatchString(values[1].Text):
		places := strings.Count(values[1].Text, "0") - 1 + 2*strings.Count(values[1].Text, "%")
		values[0] = Round(values[0].Number, places)
	case name == "MID":
		left := float64(utf8.RuneCountInString(values[0].Text)) - values[1].Number + 1
		values[2].Number = max(min(values[2].Number, left), 0)
	}
}

func (m *Machine) ask(name string, values []Value) (string, error) {
	if m.scratch == nil {
		m.scratch = excelize.NewFile() // it is all in memory, so there is nothing to close
	}
	sheet, cells := m.scratch.GetSheetName(0), make([]string, len(values))
	for i, v := range values {
		var content any = v.Number
		if v.Kind == Text {
			content = v.Text
		}
		cells[i] = a1.Cell(1, i)
		if err := m.scratch.SetCellValue(sheet, cells[i], content); err != nil {
			return "", err
		}
	}
	if err := m.scratch.SetCellFormula(sheet, "A2", name+"("+strings.Join(cells, ",")+")"); err != nil {
		return "", err
	}
	return m.scratch.CalcCellValue(sheet, "A2", excelize.Options{RawCellValue: true})
}
