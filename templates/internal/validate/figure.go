package validate

import (
	"math"
	"strconv"
	"strings"

	"github.com/rbialm/rbialm/engine/table"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/form"
	"github.com/rbialm/rbialm/internal/money"
	"github.com/rbialm/rbialm/internal/parse"
	"github.com/rbialm/rbialm/templates/internal/locate"
	"github.com/rbialm/rbialm/templates/internal/validate/footing"
)

// content is what a cell holds.
type content uint8

const (
	blank      content = iota // nothing, stars, or a word such as NA
	dash                      // a dash or NIL
	number                    // stored as one or as text
	unreadable                // words, an error value, or a formula with no value
)

// cell is one printed figure.
type cell struct {
	footing.Figure
	in          *statement
	row, column int // of the form; row is -1 on a line that it does not have
	line        *locate.Line
	header      *locate.Column
	source      locate.Figure
	content     content
	places      int
	// loose is Half at the coarsest rounding that the statement's digits and formats allow.
	loose float64
}

// largest is more than any amount in any unit. It keeps products of figures finite.
const largest = 1e24

func (c *cell) classify() {
	f := c.source
	switch text := parse.Clean(f.Text); {
	case f.Value.Valid:
		c.content, c.Value = number, f.Value.Decimal.InexactFloat64()
		if math.Abs(c.Value) > largest {
			c.content, c.Value = unreadable, math.NaN()
		} else if f.Kind == table.Text && !strings.ContainsAny(text, "0123456789") {
			c.content = dash
		}
	case f.Kind == table.Empty, f.Starred, f.Kind == table.Text && parse.Absent(text):
	default:
		c.content, c.Value = unreadable, math.NaN()
	}
}

func (c *cell) place() finding.Place { return c.source.Place }

func (c *cell) measure() form.Measure {
	if c.row < 0 {
		return c.in.Form.Measure(0, c.column)
	}
	return c.in.Form.Measure(c.row, c.column)
}

// isInput reports whether the cell's figure is not worked out from others on its form.
func (c *cell) isInput() bool {
	if c.row < 0 {
		role := c.in.Form.Columns[c.column].Role
		return role != form.Sensitive && role != form.Total
	}
	return !c.header.Repeat && c.in.definition(c.row, c.column).Source != form.Derived
}

// isNil reports whether the cell holds no amount.
func (c *cell) isNil() bool { return c == nil || c.Value == 0 }

// name gives the cell's row and column in the form's words.
func (c *cell) name() string {
	name := c.in.lineName(c.line)
	if len(c.in.Form.Columns) == 1 {
		return name
	}
	if len(c.header.Of) > 1 {
		return name + " under " + quote(c.header.Caption)
	}
	return name + " under " + quote(c.in.Form.Columns[c.column].FullLabel())
}

func (s *statement) lineName(line *locate.Line) string {
	if len(line.Of) == 1 {
		return quote(s.Form.Rows[line.Of[0]].Label)
	}
	return quote(line.Caption)
}

// quote shows a caption on one line.
func quote(caption string) string { return finding.Quote(strings.Join(strings.Fields(caption), " ")) }

// show writes a value as the cell would.
func (c *cell) show(value float64) string {
	text := fixed(value, max(c.places, min(decimalsOf(c.Value, c.Value), mostPlaces)))
	if c.measure() == form.Percent {
		return text + "%"
	}
	return text
}

func fixed(value float64, places int) string {
	if math.Abs(value) < half(places) {
		value = 0 // not -0.00
	}
	return money.Grouped(strconv.FormatFloat(value, 'f', places, 64))
}

// is says what the cell holds, to follow its name.
func (c *cell) is() string {
	switch c.content {
	case blank:
		if c.source.Starred {
			return "is starred out"
		}
		return "is blank"
	case dash:
		return "is nil"
	}
	return "is " + c.show(c.Value)
}

// where names a place as a formula would, for a message about a cell on the sheet from.
func where(at finding.Place, from string) string {
	if at.Sheet == from {
		return at.Cell()
	}
	return at.Sheet + "!" + at.Cell()
}
