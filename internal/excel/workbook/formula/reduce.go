package formula

import (
	"math"
	"slices"
	"strings"
)

// tally gathers what SUM and the like need.
type tally struct {
	numbers, values   int
	sum, lost         float64 // lost is what rounding has dropped from sum (Neumaier)
	product, low, top float64
	largest           float64 // by size
}

func (t *tally) add(f float64) {
	if t.numbers++; t.numbers == 1 {
		t.product, t.low, t.top = 1, f, f
	}
	sum := t.sum + f
	if math.Abs(t.sum) >= math.Abs(f) {
		t.lost += t.sum - sum + f
	} else {
		t.lost += f - sum + t.sum
	}
	t.sum, t.product, t.low, t.top, t.largest = sum, t.product*f, min(t.low, f), max(t.top, f), max(t.largest, math.Abs(f))
}

func (t *tally) total() Value {
	if sum := t.sum + t.lost; math.IsNaN(sum) || math.Abs(sum) > t.largest*noise {
		return number(sum)
	}
	return number(0)
}

var reducers = map[string]func(*tally) Value{
	"SUM":     (*tally).total,
	"PRODUCT": func(t *tally) Value { return number(t.product) },
	"MIN":     func(t *tally) Value { return number(t.low) },
	"MAX":     func(t *tally) Value { return number(t.top) },
	"COUNT":   func(t *tally) Value { return number(float64(t.numbers)) },
	"COUNTA":  func(t *tally) Value { return number(float64(t.values)) },
	"AVERAGE": func(t *tally) Value { return arithmetic("/", t.total(), number(float64(t.numbers))) },
}

// filter says whether to count a cell. It may give a bad value in place of the cell's.
type filter func(sheet, row, column int, v Value) (Value, bool)

// gather hands every value of the arguments to take, and stops at the first bad value that take returns.
// A direct value is one that is not from a reference or an array.
func (c frame) gather(args []*node, take func(v Value, direct bool) Value, keep filter) (last Value) {
	for _, arg := range args {
		v := c.eval(arg)
		if v.block == nil {
			last = take(v, true)
		} else if !c.visit(v, func(row, column int, cell Value) bool {
			kept := true
			if keep != nil && v.Kind == reference {
				cell, kept = keep(v.block.Sheet, row, column, cell)
			}
			if kept {
				last = take(cell, false)
			}
			return !last.bad()
		}) {
			return unknown(whyWork)
		}
		if last.bad() {
			break
		}
	}
	return last
}

// reduce is SUM and the like. They pass over text and logical values in ranges, and convert those given directly.
func (c frame) reduce(name string, args []*node, keep filter) Value {
	var t tally
	counting := strings.HasPrefix(name, "COUNT")
	bad := c.gather(args, func(v Value, direct bool) Value {
		if direct || v.Kind != Empty {
			t.values++
		}
		if direct {
			v = v.asNumber()
		}
		if v.Kind == Number {
			t.add(v.Number)
		} else if v.Kind == Error && counting {
			return Value{}
		}
		return v
	}, keep)
	if bad.bad() {
		return bad
	}
	return reducers[name](&t)
}

// IsSubtotal reports whether SUBTOTAL leaves out a cell that has this formula.
func IsSubtotal(source string) bool {
	for t := range tokens(source) {
		if t.kind == tokenCall && functionName(t.text) == "SUBTOTAL" {
			return true
		}
	}
	return false
}

// subtotal leaves out other subtotals and filtered rows, and from 101 on also rows that were hidden by hand.
func (c frame) subtotal(args []*node) Value {
	code := c.scalar(args[0]).asNumber()
	if code.bad() {
		return code
	}
	names := map[float64]string{1: "AVERAGE", 2: "COUNT", 3: "COUNTA", 4: "MAX", 5: "MIN", 6: "PRODUCT", 9: "SUM"}
	name := names[code.Number] + names[code.Number-100]
	if name == "" {
		return unknown("it uses a kind of SUBTOTAL that is not worked out here")
	}
	return c.reduce(name, args[1:], func(sheet, row, column int, v Value) (Value, bool) {
		switch cell := c.grid.Outline(sheet, row, column); {
		case cell.Subtotal, cell.Hidden && code.Number > 100:
			return v, false
		case cell.Hidden && cell.Filtered:
			return unknown("it adds up a filtered list"), true
		}
		return v, true
	})
}

func (c frame) sumProduct(args []*node) Value {
	c.mode = max(c.mode, inArgument)
	factors := make([]Value, len(args))
	for i, arg := range args {
		if factors[i] = c.operand(arg); factors[i].bad() {
			return factors[i]
		}
	}
	rows, columns := factors[0].size()
	if slices.ContainsFunc(factors, func(v Value) bool { r, k := v.size(); return r != rows || k != columns }) {
		return failure(errValue)
	}
	if !c.spend(rows * columns * len(factors)) {
		return unknown(whyWork)
	}
	var t tally
	for i := range rows * columns {
		product := 1.0
		for _, factor := range factors {
			switch v := c.item(factor, i/columns, i%columns); {
			case v.bad():
				return v
			case v.Kind == Number:
				product *= v.Number
			case factor.Kind == Text || factor.Kind == Bool:
				return unknown("it gives SUMPRODUCT a single value that is not a number")
			default:
				product = 0
			}
		}
		t.add(product)
	}
	return t.total()
}

// criterion is a range with the test that SUMIF and the like put to its cells.
type criterion struct {
	cells      Value
	comparison string
	wanted     Value
}

const whyCriterion = "it has a criterion that is not worked out here"

func (c frame) criterion(cells, test *node) (criterion, Value) {
	k := criterion{cells: c.eval(cells), comparison: "=", wanted: result(c.scalar(test))}
	if k.cells.Kind != reference || k.wanted.bad() {
		return k, unknown(whyCriterion)
	}
	if k.wanted.Kind != Text {
		return k, Value{}
	}
	for _, comparison := range []string{"<>", "<=", ">=", "<", ">", "="} {
		if rest, ok := strings.CutPrefix(k.wanted.Text, comparison); ok {
			k.comparison, k.wanted.Text = comparison, rest
			break
		}
	}
	asNumber := k.wanted.asNumber()
	switch {
	case asNumber.Kind == Number:
		k.wanted = asNumber
	case asNumber.Kind == Unknown && mayBeDate(k.wanted.Text), k.wanted.Text == "", hasWildcard(k.wanted), !k.wanted.asBool().bad(), k.wanted.Text[0] == '#':
		return k, unknown(whyCriterion)
	}
	return k, Value{}
}

func hasWildcard(v Value) bool { return v.Kind == Text && strings.ContainsAny(v.Text, "*?~") }

// numberWords lists the words that may stand, whole or cut short, in a number, a date or a time.
var numberWords = strings.Fields("january february march april may june july august september october november december am pm rs inr e")

// mayBeDate reports whether Excel might read text as a number, a date or a time.
func mayBeDate(s string) bool {
	for word := range strings.FieldsFuncSeq(strings.ToLower(s), func(r rune) bool { return r < 'a' || r > 'z' }) {
		if !slices.ContainsFunc(numberWords, func(whole string) bool { return strings.HasPrefix(whole, word) }) {
			return false
		}
	}
	return true
}

// meets gives a Bool, or Unknown.
func (k criterion) meets(v Value) Value {
	switch {
	case v.Kind == Unknown:
		return v
	case v.Kind == Text && k.wanted.Kind == Number && strings.ContainsAny(v.Text, "0123456789") && mayBeDate(v.Text):
		return unknown(whyRegional)
	case v.Kind != k.wanted.Kind:
		return truth(k.comparison == "<>")
	}
	return compare(k.comparison, v, k.wanted)
}

// reduceIf reduces the cells of a range, or else counts the places, at which every criterion is met.
func (c frame) reduceIf(name string, cells *node, pairs []*node) Value {
	var criteria []criterion
	for ; len(pairs) >= 2; pairs = pairs[2:] {
		k, bad := c.criterion(pairs[0], pairs[1])
		if bad.bad() {
			return bad
		}
		criteria = append(criteria, k)
	}
	var over Value
	if cells != nil {
		over = c.eval(cells)
	} else if i := slices.IndexFunc(criteria, func(k criterion) bool { return k.comparison != "<>" }); i >= 0 {
		over = criteria[i].cells // its empty cells cannot count
	}
	rows, columns := over.size()
	if over.Kind != reference || len(pairs) > 0 ||
		slices.ContainsFunc(criteria, func(k criterion) bool { r, n := k.cells.size(); return r != rows || n != columns }) {
		return unknown(whyCriterion)
	}
	return c.reduce(name, []*node{constant(over)}, func(_, row, column int, v Value) (Value, bool) {
		for _, k := range criteria {
			if met := k.meets(c.item(k.cells, row-over.block.Top, column-over.block.Left)); met.bad() || met.Number == 0 {
				return met, met.bad()
			}
		}
		return v, true
	})
}
