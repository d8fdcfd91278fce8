package check

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/rbialm/rbialm/internal/check/footing"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/form"
	"github.com/rbialm/rbialm/internal/locate"
	"github.com/rbialm/rbialm/internal/money"
	"github.com/rbialm/rbialm/internal/parse"
	"github.com/rbialm/rbialm/internal/table"
)

// statement is a copy of a form with its figures, laid on the form's own rows and columns. A line that adds up
// several rows stands at the first of them, and a column that adds up several buckets at the last, with nil in the
// others: so every formula of the form holds as it is.
type statement struct {
	*locate.Copy
	Currency money.Currency // as stated, or as it must be
	grid     [][]*cell      // nil where the copy has no cell
	cells    []*cell        // all of them, with those of added lines and repeated columns
	repeats  []*cell        // in columns that subtotal other columns
	// folds has, for each row of items, the rows that share its line. It is nil for a row that has no line.
	folds [][]int
	// strangers are the lines that hold figures and that the form does not have. added has those that turn out to
	// be in the totals, by the row that they are counted with.
	strangers  []stranger
	added      map[int][]stranger
	unitemised []*locate.Line // groups that have figures over members that have none
	lost       map[int]bool   // rows that are absent though the totals have their amounts
	// cut lists, for each header, the buckets that a column of its own cuts through. Their amounts are not known.
	cut    map[*locate.Block][]int
	places int // to which its amounts are rounded
}

type stranger struct {
	line  *locate.Line
	cells []*cell // by column
}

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
	// loose is Half at the coarsest rounding that the statement's digits allow.
	loose float64
}

// largest is more than any amount in any unit. It keeps products of figures finite.
const largest = 1e24

func read(c *locate.Copy) *statement {
	f := c.Form
	s := &statement{Copy: c, Currency: c.Currency, grid: make([][]*cell, len(f.Rows)), folds: make([][]int, len(f.Rows)), lost: map[int]bool{}}
	s.cut = cutBuckets(c)
	held := map[*locate.Line][]int{}
	for r := range f.Rows {
		s.grid[r] = make([]*cell, len(f.Columns))
		if line := s.holder(r); line != nil && isItem(&f.Rows[r]) {
			held[line] = append(held[line], r)
		}
	}
	for _, line := range c.Lines {
		switch rows := held[line]; {
		case len(rows) > 0:
			for _, r := range rows {
				s.folds[r] = rows
			}
			s.readLine(line, rows[0], s.grid[rows[0]])
		case len(line.Of) > 0 && !isItem(&f.Rows[line.Of[0]]) && f.Rows[line.Of[0]].Kind != form.Heading:
			s.readLine(line, line.Of[0], s.grid[line.Of[0]])
		case len(line.Of) == 0 && !line.Ignored && s.holdsFigures(line):
			other := stranger{line, make([]*cell, len(f.Columns))}
			s.readLine(line, -1, other.cells)
			s.strangers = append(s.strangers, other)
		}
	}
	return s
}

// isItem reports whether a row's amounts come from outside its form.
func isItem(row *form.Row) bool {
	return slices.Contains([]form.Kind{form.Entry, form.OfWhich, form.Linked, form.Stated, form.InRupees}, row.Kind)
}

// holder is Copy.Holder, except that a group takes the place of members that are printed and left wholly blank.
func (s *statement) holder(r int) *locate.Line {
	line, row := s.Holder(r), &s.Form.Rows[r]
	if row.Parent < 0 || row.Kind == form.OfWhich || s.Form.Rows[row.Parent].Kind != form.Subtotal {
		return line
	}
	parent := s.Line(row.Parent)
	if parent == nil || parent == line || !s.holdsFigures(parent) {
		return line
	}
	for _, member := range s.Form.Parts(row.Parent) {
		if own := s.Line(member); own != nil && s.any(own, isTyped) {
			return line
		}
	}
	if !slices.Contains(s.unitemised, parent) {
		s.unitemised = append(s.unitemised, parent)
	}
	return parent
}

// isTyped reports whether a cell holds something of its own, other than a formula that gives 0.
func isTyped(f locate.Figure) bool {
	return f.Kind != table.Empty && !f.Starred && (f.Formula == "" || !f.Value.Decimal.IsZero())
}

func (s *statement) any(line *locate.Line, is func(locate.Figure) bool) bool {
	for i := range line.Block.Columns {
		if column := &line.Block.Columns[i]; len(column.Of) > 0 && is(s.Read(line, column)) {
			return true
		}
	}
	return false
}

func (s *statement) holdsFigures(line *locate.Line) bool {
	return s.any(line, func(f locate.Figure) bool { return !f.Value.Decimal.IsZero() })
}

func (s *statement) readLine(line *locate.Line, row int, into []*cell) {
	for i := range line.Block.Columns {
		header := &line.Block.Columns[i]
		if len(header.Of) == 0 {
			continue
		}
		if slices.ContainsFunc(header.Of, func(c int) bool { return slices.Contains(s.cut[line.Block], c) }) {
			continue
		}
		c := &cell{in: s, row: row, column: slices.Max(header.Of), line: line, header: header, source: s.Read(line, header)}
		c.classify()
		switch {
		case row >= 0 && s.Form.Cell(row, c.column).Source == form.Blank:
			continue
		case header.Repeat:
			s.repeats = append(s.repeats, c)
		default:
			into[c.column] = c
		}
		s.cells = append(s.cells, c)
	}
}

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
	return !c.header.Repeat && c.in.Form.Cell(c.row, c.column).Source != form.Derived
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

// title names the statement in a message.
func (s *statement) title() string { return s.Form.SheetName(s.Currency) }

// unit gives the unit of a row's amounts.
func (s *statement) unit(row int) money.Unit {
	if line := s.Holder(row); line != nil {
		return line.Unit
	}
	if s.Form.Rows[row].Kind == form.InRupees {
		return money.Crore
	}
	return s.Unit
}

// scale gives the factor from one unit to another.
func scale(from, to money.Unit) float64 { return math.Pow10(int(from - to)) }

// isEmpty reports whether every figure is blank or nil.
func (s *statement) isEmpty() bool {
	return !slices.ContainsFunc(s.cells, func(c *cell) bool { return !c.isNil() })
}

// columnsOf lists the columns that have one of the roles.
func (s *statement) columnsOf(roles ...form.Role) []int {
	var columns []int
	for c, column := range s.Form.Columns {
		if slices.Contains(roles, column.Role) {
			columns = append(columns, c)
		}
	}
	return columns
}
