package validate

import (
	"math"
	"slices"

	"github.com/rbialm/rbialm/engine/table"
	"github.com/rbialm/rbialm/internal/form"
	"github.com/rbialm/rbialm/internal/money"
	"github.com/rbialm/rbialm/templates/internal/locate"
)

// statement is a copy of a form with its figures, laid on the form's own rows and columns. A line that adds up
// several rows stands at the first of them, and a column that adds up several buckets at the last, with nil in the
// others: so every formula of the form holds as it is.
type statement struct {
	*locate.Copy
	Currency    money.Currency // as stated, or as it must be
	grid        [][]*cell      // nil where the copy has no cell
	cells       []*cell        // all of them, with those of added lines and repeated columns
	repeats     []*cell        // in columns that subtotal other columns
	definitions []*form.Cell
	// folds has, for each row of items, the rows that share its line. It is nil for a row that has no line.
	folds [][]int
	// unknownRows are the lines that hold figures and that the form does not have. added has those that turn out to
	// be in the totals, by the row that they are counted with.
	unknownRows []unknownRow
	added       map[int][]unknownRow
	unitemised  []*locate.Line // groups that have figures over members that have none
	lost        map[int]bool   // rows that are absent though the totals have their amounts
	// cut lists, for each header, the buckets that a column of its own cuts through. Their amounts are not known.
	cut    map[*locate.Block][]int
	places int // to which its amounts are rounded
	// carried is the rounding that each item has from the returns that were added up to make it.
	carried float64
	// excess is the power of ten by which its amounts were too large, and have been scaled down. repeatsUnitOf lists
	// the statements whose wrong unit it has taken over with their figures.
	excess        int
	repeatsUnitOf []*statement
}

type unknownRow struct {
	line  *locate.Line
	cells []*cell // by column
}

func read(c *locate.Copy) *statement {
	f := c.Form
	s := &statement{Copy: c, Currency: c.Currency, grid: make([][]*cell, len(f.Rows)), folds: make([][]int, len(f.Rows)), lost: map[int]bool{}}
	s.cut, s.definitions = cutBuckets(c), make([]*form.Cell, len(f.Rows)*len(f.Columns))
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
			other := unknownRow{line, make([]*cell, len(f.Columns))}
			s.readLine(line, -1, other.cells)
			s.unknownRows = append(s.unknownRows, other)
		}
	}
	return s
}

// definition is Form.Cell, which builds its formula on each call.
func (s *statement) definition(r, c int) *form.Cell {
	at := &s.definitions[r*len(s.Form.Columns)+c]
	if *at == nil {
		*at = new(s.Form.Cell(r, c))
	}
	return *at
}

// isItem reports whether a row's amounts come from outside its form.
func isItem(row *form.Row) bool {
	return slices.Contains([]form.Kind{form.Entry, form.OfWhich, form.Linked, form.Stated, form.InRupees, form.OfVehicles}, row.Kind)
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
		case row >= 0 && s.definition(row, c.column).Source == form.Blank:
			continue
		case header.Repeat:
			s.repeats = append(s.repeats, c)
		default:
			into[c.column] = c
		}
		s.cells = append(s.cells, c)
	}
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

// isFilledIn reports whether any item is typed in, if only as nil.
func (s *statement) isFilledIn() bool {
	return slices.ContainsFunc(s.cells, func(c *cell) bool { return c.isInput() && isTyped(c.source) })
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
