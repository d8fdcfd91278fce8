package workbook

import (
	"errors"
	"fmt"
	"strconv"

	"github.com/rbialm/rbialm/internal/excel/xlsx"
)

// cursor follows the rows and cells of a sheet's XML, which need not state their positions.
type cursor struct {
	*xlsx.Scanner
	at     Ref
	inData bool // within sheetData; elsewhere a row element is a drawing's anchor
	ended  bool // the worksheet's end tag has gone by
}

var errUnfinished = errors.New("the sheet's XML stops before its end")

// follow notes a tag that is outside any row, and reports whether it starts one.
func (c *cursor) follow(t xlsx.Tag) (bool, error) {
	switch {
	case t.Name == "sheetData":
		c.inData = !t.Closing && !t.Empty
	case t.Name == "worksheet":
		c.ended = t.Closing || t.Empty
	case c.inData && t.Opens("row"):
		number := c.at.Row + 1
		if t.Attribute("r") != "" {
			number, _ = t.Number("r")
		}
		if number <= c.at.Row || number > xlsx.MaxRows {
			return false, fmt.Errorf("the rows after row %d are out of order", c.at.Row)
		}
		c.at = Ref{number, -1}
		return true, nil
	}
	return false, nil
}

// cellXML is a c element.
type cellXML struct {
	xlsx.Tag
	style   int
	value   string
	valued  bool // it has a value element, if only an empty one
	inline  bool
	formula xlsx.Tag // with no Name if there is none
	source  string   // the formula's text
	// These are offsets. Formula, value and extensions come in that order.
	formulaEnd, valueEnd, contentEnd, end int
}

// cell reads the element that t starts, and moves to its column.
func (c *cursor) cell(t xlsx.Tag) (cellXML, error) {
	column := c.at.Column + 1
	if address := t.Attribute("r"); address != "" {
		at, ok := ParseRef(address)
		if column = at.Column; !ok {
			column = -1
		}
	}
	if column <= c.at.Column || column >= xlsx.MaxColumns {
		return cellXML{}, fmt.Errorf("the cells of row %d are out of order", c.at.Row)
	}
	c.at.Column = column
	x := cellXML{Tag: t, formulaEnd: t.End, valueEnd: t.End}
	x.style, _ = t.Number("s")
	for {
		inner, open := c.Inside(t)
		switch {
		case !open:
			x.contentEnd, x.end = inner.Start, inner.End
			return x, c.Err()
		case inner.Opens("f"):
			x.formula, x.source = inner, c.Text(inner)
			x.formulaEnd = c.Skip(inner)
		case inner.Opens("v"):
			if text := c.Text(inner); !x.inline {
				x.value, x.valued = text, true
			}
			c.Skip(inner)
		case inner.Opens("is"):
			x.value, x.valued, x.inline = c.RichText(inner), true, true
		case !inner.Closing:
			c.Skip(inner)
			continue
		}
		x.valueEnd = c.Offset()
	}
}

// The least sizes at which anything of a figure can be made out.
const (
	leastHeight = 2   // points
	leastWidth  = 0.5 // characters
)

// noSize reports whether a row's height or a column's width is stated, and too small to see.
func noSize(size string, least float64) bool {
	f, err := strconv.ParseFloat(size, 64)
	return err == nil && f < least
}

// rowStyle gives the style that a row hands to its new cells.
func rowStyle(row xlsx.Tag) (int, bool) {
	style, _ := row.Number("s")
	return style, row.Is("customFormat")
}
