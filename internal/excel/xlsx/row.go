package xlsx

import (
	"errors"
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/rbialm/rbialm/engine/table"
	"github.com/rbialm/rbialm/internal/finding"
)

// rowParser turns a run of row elements into rows.
type rowParser struct {
	markup
	*lookups
	sheet   string
	row     table.Row
	column  int  // of the last cell, from 1
	general bool // take no short cuts; tests compare the two ways
}

// rawCell is a cell as it is written.
type rawCell struct {
	column, style int
	kind, value   string
	formula       bool
	valued        bool // it has a value element, if only an empty one
}

func (r *rowParser) parse(yield func(*table.Row, error) bool) error {
	for t, ok := r.next(); ok; t, ok = r.next() {
		if t.name != "row" || t.end {
			continue
		}
		if err := r.readRow(t); err != nil {
			return err
		}
		if len(r.row.Cells) > 0 && !yield(&r.row, nil) {
			return nil
		}
	}
	return r.err
}

func (r *rowParser) readRow(start tag) error {
	number := r.row.Number + 1
	if stated := start.attribute("r"); stated != "" {
		number, _ = wholeNumber(stated)
	}
	if number <= r.row.Number {
		return fmt.Errorf("the rows after row %d are out of order", r.row.Number)
	}
	if number > MaxRows {
		return TooLarge(finding.Place{Sheet: r.sheet}, "The sheet has more than Excel's %d rows. Save it as a CSV file.", MaxRows)
	}
	hidden := strings.Contains(start.attributes, "hidden") && isTrue(start.attribute("hidden"))
	r.row, r.column = table.Row{Number: number, Hidden: hidden, Cells: r.row.Cells[:0]}, 0
	for open := !start.empty; open; {
		if rest, ended := strings.CutPrefix(r.rest, "</row>"); ended {
			r.rest = rest
			break
		}
		var cell rawCell
		if r.general || !r.usualCell(&cell) {
			var t tag
			if t, open = r.inside("row"); t.name != "c" || t.end {
				continue
			}
			cell = r.anyCell(t)
		}
		if err := r.place(&cell); err != nil {
			return err
		}
	}
	return r.err
}

// usualCell reads a cell that is written as Excel writes one without a formula. On any other it moves nothing.
func (r *rowParser) usualCell(cell *rawCell) (ok bool) {
	s, i := r.rest, len(`<c r="`)
	if !strings.HasPrefix(s, `<c r="`) {
		return false
	}
	for ; i < len(s) && i < len(`<c r="XFD`) && s[i]-'A' < 26; i++ {
		cell.column = cell.column*26 + int(s[i]-'A') + 1
	}
	for i < len(s) && s[i]-'0' < 10 {
		i++
	}
	if strings.HasPrefix(s[i:], `" s="`) {
		for i += len(`" s="`); i < len(s) && s[i]-'0' < 10 && cell.style < 1e8; i++ {
			cell.style = cell.style*10 + int(s[i]-'0')
		}
	}
	switch s = s[i:]; {
	case cell.column == 0:
	case strings.HasPrefix(s, `"><v>`):
		cell.value, s, ok = cutPlain(s[len(`"><v>`):], "</v></c>")
	case strings.HasPrefix(s, `" t="s"><v>`), strings.HasPrefix(s, `" t="n"><v>`):
		cell.kind = s[5:6]
		cell.value, s, ok = cutPlain(s[len(`" t="s"><v>`):], "</v></c>")
	case strings.HasPrefix(s, `" t="inlineStr"><is><t>`):
		cell.kind = "inlineStr"
		cell.value, s, ok = cutPlain(s[len(`" t="inlineStr"><is><t>`):], "</t></is></c>")
	default:
		s, ok = strings.CutPrefix(s, `"/>`)
	}
	if ok {
		r.rest = s
	}
	return ok
}

func (r *rowParser) anyCell(start tag) rawCell {
	cell := rawCell{column: r.column + 1, kind: start.attribute("t")}
	if address := start.attribute("r"); address != "" {
		cell.column, _, _ = splitAddress(address)
	}
	cell.style, _ = wholeNumber(start.attribute("s"))
	if start.empty {
		return cell
	}
	for t, ok := r.inside("c"); ok; t, ok = r.inside("c") {
		switch {
		case t.end:
		case t.name == "f":
			cell.formula = true
		case t.name == "is" && !t.empty:
			cell.kind, cell.value, cell.valued = "inlineStr", r.richText("is"), true
		case t.name == "v":
			if cell.valued = true; !t.empty {
				cell.value = unescape(r.text())
			}
		}
	}
	return cell
}

var errNoSuchString = errors.New("a cell refers to a text that the workbook lacks")

// place adds a cell to the row.
func (r *rowParser) place(raw *rawCell) error {
	if raw.column > MaxColumns {
		return TooLarge(finding.Place{Sheet: r.sheet, Row: r.row.Number}, "The row has more than Excel's %d columns. Remove those not needed.", MaxColumns)
	}
	if raw.column <= r.column {
		return fmt.Errorf("the cells of row %d are out of order", r.row.Number)
	}
	r.column = raw.column
	cell := table.Cell{Kind: table.Text, Text: raw.value}
	switch {
	case raw.formula && r.lacksResult(raw):
		cell = table.Cell{Kind: table.NoValue}
	case raw.value == "":
		return nil
	case raw.kind == "" || raw.kind == "n":
		if cell.Kind = table.Number; raw.style < len(r.formats) {
			cell = r.formats[raw.style]
			cell.Text = raw.value
		}
	case raw.kind == "s":
		i, ok := wholeNumber(strings.TrimSpace(raw.value))
		if !ok || i >= len(r.strings) {
			return errNoSuchString
		}
		if cell.Text = r.strings[i]; cell.Text == "" {
			return nil
		}
	case raw.kind == "b":
		if cell = (table.Cell{Kind: table.Bool, Text: "FALSE"}); isTrue(raw.value) {
			cell.Text = "TRUE"
		}
	case raw.kind == "e":
		cell.Kind = table.Error
	}
	if len(cell.Text) > MaxCellLength {
		if err := CheckLength(cell.Text, finding.Place{Sheet: r.sheet, Row: r.row.Number, Column: raw.column - 1}); err != nil {
			return err
		}
	}
	for len(r.row.Cells) < raw.column-1 {
		r.row.Cells = append(r.row.Cells, table.Cell{})
	}
	r.row.Cells = append(r.row.Cells, cell)
	return nil
}

// lacksResult reports whether a formula was saved without being worked out. Some programs store 0 for every
// formula and ask Excel to calculate on opening, so in such a file a 0 proves nothing.
func (r *rowParser) lacksResult(raw *rawCell) bool {
	if raw.kind == "" || raw.kind == "n" {
		return raw.value == "" || (raw.value == "0" && r.uncalculated)
	}
	return !raw.valued
}

// CheckLength refuses a text that is longer than a cell can be.
func CheckLength(text string, at finding.Place) error {
	if utf8.RuneCountInString(text) > MaxCellLength {
		return TooLarge(at, "The cell has more than Excel's %d characters. Shorten it.", MaxCellLength)
	}
	return nil
}
