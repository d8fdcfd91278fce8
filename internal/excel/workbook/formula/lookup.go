package formula

import (
	"math"
	"strings"

	"github.com/rbialm/rbialm/internal/excel/xlsx"
)

// wholes gives arguments that are counts or positions. One that is left out keeps the value it has in into.
func (c frame) wholes(args []*node, into []int) (bad Value, ok bool) {
	for i, arg := range args {
		if arg.op == "" && arg.value.Kind == Empty {
			continue
		}
		v := c.scalar(arg).asNumber()
		if v.bad() {
			return v, false
		}
		into[i] = int(max(min(v.Number, math.MaxInt32), math.MinInt32))
	}
	return bad, true
}

func (c frame) choose(args []*node) Value {
	var n [1]int
	if bad, ok := c.wholes(args[:1], n[:]); !ok {
		return bad
	}
	if n[0] < 1 || n[0] >= len(args) {
		return failure(errValue)
	}
	return c.eval(args[n[0]])
}

// cellsOf gives an argument that must be a reference or an array.
func (c frame) cellsOf(arg *node) Value {
	if v := c.eval(arg); v.block != nil || v.Kind == Unknown {
		return v
	}
	return unknown("it looks something up in what is not a range")
}

func (c frame) index(args []*node) Value {
	inner := c
	inner.mode = max(c.mode, inArgument)
	v := inner.cellsOf(args[0])
	var n [2]int
	if bad, ok := c.wholes(args[1:], n[:]); v.bad() {
		return v
	} else if !ok {
		return bad
	}
	row, column := n[0], n[1]
	rows, columns := v.size()
	switch {
	case len(args) == 2 && rows == 1:
		row, column = 1, row
	case len(args) == 2 && columns > 1:
		return unknown("it gives INDEX a block with no column")
	}
	switch {
	case row < 0 || column < 0:
		return failure(errValue)
	case row > rows || column > columns:
		return failure(errReference)
	case v.Kind == array && ((row == 0 && rows > 1) || (column == 0 && columns > 1)):
		return unknown("it takes a whole row or column of an array")
	case v.Kind == array:
		return c.item(v, row-1, column-1)
	}
	a := v.block.Area
	if row > 0 {
		a.Top, a.Bottom = a.Top+row-1, a.Top+row-1
	}
	if column > 0 {
		a.Left, a.Right = a.Left+column-1, a.Left+column-1
	}
	return refer(a)
}

func (c frame) offset(args []*node) Value {
	v := c.eval(args[0])
	var n [4]int // down, right, height, width
	n[2], n[3] = v.size()
	if bad, ok := c.wholes(args[1:], n[:]); !ok {
		return bad
	}
	if v.Kind != reference || n[2] < 0 || n[3] < 0 {
		return unknown("it uses OFFSET in a way that is not worked out here")
	}
	a := At(v.block.Sheet, v.block.Top+n[0], v.block.Left+n[1])
	a.Bottom, a.Right = a.Top+n[2]-1, a.Left+n[3]-1
	if n[2]*n[3] == 0 || a.Top < 1 || a.Left < 0 || a.Bottom > xlsx.MaxRows || a.Right >= xlsx.MaxColumns {
		return failure(errReference)
	}
	return refer(a)
}

func (c frame) indirect(arg *node) Value {
	address := c.scalar(arg).asText()
	if address.bad() {
		return address
	}
	f := c.scope.Parse(address.Text, c.at)
	if !c.spend(f.Size*itemSteps+len(address.Text)) || f.root.value.Kind != reference || strings.ContainsAny(address.Text, "(+") {
		return unknown("it gives INDIRECT what is not a plain address")
	}
	return f.root.value
}

// position is ROW, or else COLUMN.
func (c frame) position(ofRow bool, args []*node) Value {
	v := refer(c.at)
	if len(args) == 1 {
		v = c.eval(args[0])
	}
	switch rows, columns := v.size(); {
	case v.Kind != reference || rows*columns > 1:
		return unknown("it asks for the position of more than one cell")
	case ofRow:
		return number(float64(v.block.Top))
	}
	return number(float64(v.block.Left + 1))
}

// find gives the place, from 1, of a value in one row or column: the first that is equal, or else the last that
// is not greater. The answer to the second depends on how the search is done, unless the values ascend.
func (c frame) find(wanted, line Value, exact bool) Value {
	if wanted.bad() {
		return wanted
	}
	if wanted.Kind == Empty || hasWildcard(wanted) {
		return unknown("it looks up an empty cell or a pattern")
	}
	found, previous := failure(errMissing), Value{}
	if !c.visit(line, func(row, column int, v Value) bool {
		if v.Kind == Unknown {
			found = v
		}
		if v.Kind != wanted.Kind {
			return v.Kind != Unknown
		}
		sign, sure := order(v, wanted)
		if step, _ := order(previous, v); !exact && (!sure || (previous.Kind != Empty && step > 0)) {
			found = unknown("it looks for a near match among values that are not in order")
			return false
		}
		if previous = v; sign == 0 || (sign < 0 && !exact) {
			found = number(float64(row - line.block.Top + column - line.block.Left + 1))
		}
		return !exact || sign != 0
	}) {
		return unknown(whyWork)
	}
	return found
}

func (c frame) match(args []*node) Value {
	line, kind := c.cellsOf(args[1]), number(1)
	if len(args) == 3 {
		kind = c.scalar(args[2]).asNumber()
	}
	switch rows, columns := line.size(); {
	case line.bad():
		return line
	case kind.bad():
		return kind
	case kind.Number < 0 || (rows > 1 && columns > 1):
		return unknown("it uses MATCH in a way that is not worked out here")
	}
	return c.find(c.scalar(args[0]), line, kind.Number == 0)
}

// lookUp is VLOOKUP, or else HLOOKUP.
func (c frame) lookUp(down bool, args []*node) Value {
	cells, near := c.eval(args[1]), truth(true)
	if len(args) == 4 {
		near = c.scalar(args[3]).asBool()
	}
	var n [1]int
	switch bad, ok := c.wholes(args[2:3], n[:]); {
	case cells.Kind != reference:
		return unknown("it looks something up in what is not a range")
	case !ok:
		return bad
	case near.bad():
		return near
	}
	keys, answer := cells.block.Area, cells.block.Area
	if down {
		keys.Right, answer.Left = keys.Left, answer.Left+n[0]-1
	} else {
		keys.Bottom, answer.Top = keys.Top, answer.Top+n[0]-1
	}
	found := c.find(c.scalar(args[0]), refer(keys), near.Number == 0)
	switch {
	case found.bad():
		return found
	case n[0] < 1:
		return failure(errValue)
	case !cells.block.Holds(answer.Top, answer.Left):
		return failure(errReference)
	case down:
		return c.item(refer(answer), int(found.Number)-1, 0)
	}
	return c.item(refer(answer), 0, int(found.Number)-1)
}
