package formula

import (
	"slices"
	"strings"
)

// Formula is a cell's formula, ready to be worked out any number of times, on any goroutine.
type Formula struct {
	Reads         []Area
	ReadsAnywhere bool // Reads may not be all
	Size          int  // a measure of its memory, in tokens, with its names written out
	root          *node
}

// node is a constant or a reference if op is empty, and otherwise an operator or a function with its arguments.
type node struct {
	op    string
	args  []*node
	value Value
}

// The operators that are not named by their sign.
const (
	opNegate = "negate"
	opSheets = "sheets" // the same cells on a run of sheets
)

func constant(v Value) *node { return &node{value: v} }

const (
	whyUnreadable = "it is written in a way that is not understood here"
	whyLong       = "it is too long or too deeply nested"
)

type parser struct {
	*Scope
	*Formula
	at     Area
	room   int // for more tokens
	inName int
}

// Parse reads the formula of a cell. One that it cannot read gives Unknown, but still says which cells it reads.
func (s *Scope) Parse(source string, at Area) *Formula {
	const room = 10_000 // Excel allows 8,192 characters
	p := parser{Scope: s, Formula: &Formula{}, at: at, room: room}
	p.root = p.whole(source)
	p.Size = room - p.room
	return p.Formula
}

// piece is a token that is an operand, a call or a sign.
type piece struct {
	operand    *node
	call, sign string
}

func (p *parser) whole(source string) *node {
	g := grammar{parser: p}
	for t := range tokens(source) {
		if p.room--; p.room < 0 {
			return p.lost(whyLong)
		}
		switch t.kind {
		case tokenSign:
			p.ReadsAnywhere = p.ReadsAnywhere || t.text == ":" // as in A1:INDEX(…)
			g.rest = append(g.rest, piece{sign: t.text})
		case tokenCall:
			name := functionName(t.text)
			_, isName := p.names[scopedName{strings.ToLower(name), everywhere}] // a LAMBDA
			p.ReadsAnywhere = p.ReadsAnywhere || readsAnywhere[name] || isName
			g.rest = append(g.rest, piece{call: name})
		default:
			g.rest = append(g.rest, piece{operand: p.operand(t)})
		}
	}
	if root := g.expression(0); !g.failed && len(g.rest) == 0 {
		return root
	}
	return constant(unknown(whyUnreadable))
}

// grammar builds the tree of one formula.
type grammar struct {
	*parser
	rest   []piece
	depth  int
	failed bool
}

// take moves past the next piece if it is one of the signs, and gives it.
func (g *grammar) take(signs ...string) string {
	if g.failed || len(g.rest) == 0 || !slices.Contains(signs, g.rest[0].sign) {
		return ""
	}
	sign := g.rest[0].sign
	g.rest = g.rest[1:]
	return sign
}

func (g *grammar) expect(sign string) { g.failed = g.take(sign) == "" }

// levels lists the binary operators from the loosest. All group from the left, and a minus sign binds tighter
// than any: -2^2 is 4.
var levels = [][]string{{"=", "<>", "<", "<=", ">", ">="}, {"&"}, {"+", "-"}, {"*", "/"}, {"^"}}

func (g *grammar) expression(level int) *node {
	if level == len(levels) {
		return g.signed()
	}
	left := g.expression(level + 1)
	for op := g.take(levels[level]...); op != ""; op = g.take(levels[level]...) {
		left = &node{op: op, args: []*node{left, g.expression(level + 1)}}
	}
	return left
}

func (g *grammar) signed() *node {
	const deepest = 200
	g.depth++
	defer func() { g.depth-- }()
	g.failed = g.failed || g.depth > deepest
	switch g.take("+", "-") {
	case "+":
		return g.signed()
	case "-":
		return &node{op: opNegate, args: []*node{g.signed()}}
	}
	n := g.primary()
	for g.take(":") != "" {
		n = &node{op: ":", args: []*node{n, g.primary()}}
	}
	for g.take("%") != "" {
		n = &node{op: "/", args: []*node{n, constant(number(100))}}
	}
	return n
}

func (g *grammar) primary() *node {
	if g.failed = g.failed || len(g.rest) == 0; g.failed {
		return &node{}
	}
	next := g.rest[0]
	switch g.rest = g.rest[1:]; {
	case next.operand != nil:
		return next.operand
	case next.call != "":
		return g.call(next.call)
	case next.sign == "(":
		defer g.expect(")")
		return g.expression(0)
	case next.sign == "{":
		return g.array()
	}
	g.failed = true
	return &node{}
}

func (g *grammar) call(name string) *node {
	n := &node{op: name}
	if g.take(")") != "" {
		return n
	}
	for more := true; more; more = g.take(",") != "" {
		arg := &node{} // left out
		if len(g.rest) == 0 || (g.rest[0].sign != "," && g.rest[0].sign != ")") {
			arg = g.expression(0)
		}
		if arg.op == opSheets && reducers[name] != nil {
			n.args = append(n.args, arg.args...)
		} else {
			n.args = append(n.args, arg)
		}
	}
	g.expect(")")
	if (name == "SUMIF" || name == "AVERAGEIF") && len(n.args) == 3 {
		g.stretch(n)
	}
	return n
}

// stretch gives the range that SUMIF adds the shape of the range that it tests, as Excel does.
func (g *grammar) stretch(n *node) {
	if tested, added := n.args[0].value, n.args[2].value; tested.Kind == reference && added.Kind == reference {
		rows, columns := tested.size()
		a := added.block.Area
		a.Bottom, a.Right = a.Top+rows-1, a.Left+columns-1
		n.args[2] = g.read(a)
	}
}

// array reads a constant such as {1,2;3,4}.
func (g *grammar) array() *node {
	var items []Value
	rows, columns := 0, 0
	for more := true; more; more = g.take(";") != "" {
		for more := true; more; more = g.take(",") != "" {
			negative := g.take("-") != ""
			if g.failed || len(g.rest) == 0 || g.rest[0].operand == nil {
				g.failed = true
				return &node{}
			}
			item := g.primary()
			if g.failed = item.op != "" || item.value.block != nil; negative {
				items = append(items, number(-item.value.Number))
			} else {
				items = append(items, item.value)
			}
		}
		if rows++; rows == 1 {
			columns = len(items)
		}
	}
	g.failed = g.failed || len(items) != rows*columns
	g.expect("}")
	return constant(arrayOf(rows, columns, items))
}

// TooMuch stands for a formula that was not read, for want of time.
var TooMuch = &Formula{ReadsAnywhere: true, root: constant(unknown(whyWork))}
