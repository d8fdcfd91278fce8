package formula

import (
	"context"
	"math"
	"slices"
	"unicode/utf8"

	"github.com/xuri/excelize/v2"

	"github.com/rbialm/rbialm/internal/excel/xlsx"
)

// Grid is the cells that formulas read.
type Grid interface {
	// Visit hands over the cells of an area that are not empty, row by row, until visit returns false. It gives
	// the number of rows and cells that it went through, and false if it came to cells that it does not hold.
	Visit(a Area, visit func(row, column int, v Value) bool) (steps int, whole bool)
	// Outline says what SUBTOTAL must know of a cell.
	Outline(sheet, row, column int) Outline
}

// Outline is how a cell stands towards SUBTOTAL.
type Outline struct {
	Subtotal bool // its own formula is one
	Hidden   bool // its row is
	Filtered bool // a filter may be what hides it
}

// The limits on a Machine's work. What would pass one is Unknown.
const (
	maxSteps = 100_000_000 // cells visited and operators applied, over the Machine's life
	maxDepth = 20_000      // of operators, and of cells that wait for other cells
	maxItems = 1 << 20     // in an array
	// itemSteps is the price of an array's item, which is high so that the steps also bound memory.
	itemSteps = 10
)

const whyWork = "it needs more cells or more work than is allowed here"

// Machine works out formulas, on one goroutine.
type Machine struct {
	grid         Grid
	scope        *Scope
	dates1904    bool
	ctx          context.Context
	steps, depth int
	nextLook     int // the step at which to look at ctx
	scratch      *excelize.File
}

// NewMachine makes a Machine that gives only Unknown once ctx has ended.
func NewMachine(ctx context.Context, scope *Scope, grid Grid, dates1904 bool) *Machine {
	return &Machine{scope: scope, grid: grid, dates1904: dates1904, ctx: ctx}
}

// spend reports whether the work may go on.
func (m *Machine) spend(steps int) bool {
	if m.steps += steps; m.steps >= m.nextLook {
		if m.nextLook = m.steps + 1<<16; m.ctx.Err() != nil {
			m.steps += maxSteps
		}
	}
	return m.steps < maxSteps
}

// mode is what an operator does with a range.
type mode uint8

const (
	intersecting mode = iota // takes the cell in the formula's own row or column
	inArgument               // takes every cell, within an argument of SUMPRODUCT or INDEX
	inArray                  // takes every cell, in an array formula
)

// frame is the working out of one cell.
type frame struct {
	*Machine
	at   Area
	mode mode
}

// Eval works out the formula of a cell. An empty result is 0, as Excel shows it.
func (m *Machine) Eval(f *Formula, at Area) Value {
	c := frame{m, at, intersecting}
	return result(c.item(c.operand(f.root), 0, 0))
}

// EvalArray works out an array formula, and returns a function that gives each of its cells.
func (m *Machine) EvalArray(f *Formula, cells Area) func(row, column int) Value {
	c := frame{m, cells, inArray}
	v := c.operand(f.root)
	rows, columns := v.size()
	if wantRows, wantColumns := cells.size(); v.Kind != Unknown && (rows != wantRows || columns != wantColumns) {
		v = unknown("its result is not the size of its cells")
	}
	return func(row, column int) Value { return result(c.item(v, row-cells.Top, column-cells.Left)) }
}

func result(v Value) Value {
	if v.Kind == Empty {
		return number(0)
	}
	return v
}

// eval gives a node's value, which may be a reference.
func (c frame) eval(n *node) Value {
	if !c.spend(1) || c.depth >= maxDepth {
		return unknown(whyWork)
	}
	if n.op == "" {
		return n.value
	}
	c.depth++
	defer func() { c.depth-- }()
	switch n.op {
	case opNegate:
		return c.each(n.args, func(v []Value) Value { return arithmetic("-", number(0), v[0]) })
	case "+", "-", "*", "/", "^":
		return c.each(n.args, func(v []Value) Value { return arithmetic(n.op, v[0], v[1]) })
	case "=", "<>", "<", "<=", ">", ">=":
		return c.each(n.args, func(v []Value) Value { return compare(n.op, v[0], v[1]) })
	case "&":
		return c.each(n.args, c.join)
	case ":":
		return between(c.eval(n.args[0]), c.eval(n.args[1]))
	case opSheets:
		return unknown("it reads a run of sheets")
	}
	return c.call(n.op, n.args)
}

// visit goes through the cells of a reference that are not empty, or the items of an array. It returns false if
// the work allowed has run out.
func (c frame) visit(v Value, visit func(row, column int, v Value) bool) bool {
	if v.Kind == reference {
		c.depth++
		defer func() { c.depth-- }()
		if !c.spend(1) {
			return false
		}
		steps, whole := c.grid.Visit(v.block.Area, visit)
		return c.spend(steps) && whole
	}
	_, columns := v.size()
	for i, item := range v.block.items {
		if !visit(i/columns, i%columns, item) {
			break
		}
	}
	return c.spend(len(v.block.items))
}

// item gives the value some rows and columns into a reference or an array. One row or column repeats without end.
func (c frame) item(v Value, row, column int) Value {
	rows, columns := v.size()
	if rows == 1 {
		row = 0
	}
	if columns == 1 {
		column = 0
	}
	switch {
	case v.block == nil:
		return v
	case row >= rows || column >= columns:
		return failure(errMissing)
	case v.Kind == array:
		return v.block.items[row*columns+column]
	}
	var found Value
	cell := refer(At(v.block.Sheet, v.block.Top+row, v.block.Left+column))
	if !c.visit(cell, func(_, _ int, v Value) bool { found = v; return false }) {
		return unknown(whyWork)
	}
	return found
}

// operand gives a node's value where a reference will not do: a plain value or an array.
func (c frame) operand(n *node) Value {
	v := c.eval(n)
	rows, columns := v.size()
	switch {
	case rows*columns == 1:
		return c.item(v, 0, 0)
	case v.Kind == array:
		return v
	case c.mode != intersecting:
		return c.fetch(v)
	}
	row, column := c.at.Top-v.block.Top, c.at.Left-v.block.Left
	if (rows > 1 && (row < 0 || row >= rows)) || (columns > 1 && (column < 0 || column >= columns)) {
		return failure(errValue)
	}
	return c.item(v, row, column)
}

// scalar is operand where an array will not do either.
func (c frame) scalar(n *node) Value {
	if v := c.operand(n); v.Kind != array {
		return v
	}
	return unknown("it gives an array to a function that takes one value")
}

func (c frame) afford(rows, columns int) bool {
	return rows*columns <= maxItems && c.spend(rows*columns*itemSteps)
}

// fetch reads a reference into an array.
func (c frame) fetch(v Value) Value {
	rows, columns := v.size()
	if !c.afford(rows, columns) {
		return unknown(whyWork)
	}
	items := make([]Value, rows*columns)
	if !c.visit(v, func(row, column int, cell Value) bool {
		items[(row-v.block.Top)*columns+column-v.block.Left] = cell
		return true
	}) {
		return unknown(whyWork)
	}
	return arrayOf(rows, columns, items)
}

// each applies a function of plain values to the arguments, item by item if any is an array. The function never
// sees an Unknown.
func (c frame) each(args []*node, apply func([]Value) Value) Value {
	values := make([]Value, len(args))
	rows, columns := 1, 1
	for i, arg := range args {
		values[i] = c.operand(arg)
		r, k := values[i].size()
		rows, columns = max(rows, r), max(columns, k)
	}
	known := func(values []Value) Value {
		if i := slices.IndexFunc(values, func(v Value) bool { return v.Kind == Unknown }); i >= 0 {
			return values[i]
		}
		return apply(values)
	}
	if rows*columns == 1 {
		return known(values)
	}
	if !c.afford(rows, columns) || !c.spend(rows*columns*len(args)) {
		return unknown(whyWork)
	}
	items, one := make([]Value, rows*columns), make([]Value, len(values))
	for i := range items {
		for j, v := range values {
			one[j] = c.item(v, i/columns, i%columns)
		}
		items[i] = known(one)
	}
	return arrayOf(rows, columns, items)
}

// converted converts the values in place, and gives the first that is bad.
func converted(values []Value, convert func(Value) Value) (bad Value, ok bool) {
	for i := range values {
		if values[i] = convert(values[i]); values[i].bad() {
			return values[i], false
		}
	}
	return bad, true
}

func arithmetic(op string, left, right Value) Value {
	pair := [2]Value{left, right}
	if bad, ok := converted(pair[:], Value.asNumber); !ok {
		return bad
	}
	switch a, b := pair[0].Number, pair[1].Number; {
	case op == "+":
		return number(plus(a, b))
	case op == "-":
		return number(plus(a, -b))
	case op == "*":
		return number(a * b)
	case op == "/" && b == 0, op == "^" && a == 0 && b < 0:
		return failure(errDivision)
	case op == "/":
		return number(a / b)
	case a == 0 && b == 0:
		return failure(errNumber)
	case a < 0 && b != math.Trunc(b):
		return unknown("it takes a root of a negative number")
	default:
		return number(math.Pow(a, b))
	}
}

func compare(op string, a, b Value) Value {
	if a.bad() {
		return a
	} else if b.bad() {
		return b
	}
	sign, sure := order(a, b)
	if !sure && op != "=" && op != "<>" {
		return unknown(whyRegional)
	}
	return truth(holds(op, sign))
}

func (c frame) join(values []Value) Value {
	if bad, ok := converted(values, Value.asText); !ok {
		return bad
	}
	var joined []byte
	for _, v := range values {
		if joined = append(joined, v.Text...); !c.spend(len(v.Text)) {
			return unknown(whyWork)
		}
	}
	if utf8.RuneCount(joined) > xlsx.MaxCellLength {
		return failure(errValue)
	}
	return text(string(joined))
}

// between is the range operator on references that are worked out.
func between(from, to Value) Value {
	if from.Kind != reference || to.Kind != reference || from.block.Sheet != to.block.Sheet {
		return unknown("it makes a range of something that is not a cell")
	}
	a, b := from.block, to.block
	return refer(Area{a.Sheet, min(a.Top, b.Top), min(a.Left, b.Left), max(a.Bottom, b.Bottom), max(a.Right, b.Right)})
}
