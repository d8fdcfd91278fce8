package formula

import (
	"math"
	"slices"
	"strconv"
	"strings"
)

// call works out a function. The wrong number of arguments, which Excel does not let anyone type, is Unknown.
func (c frame) call(name string, args []*node) Value {
	takes := func(least, most int) bool { return len(args) >= least && len(args) <= most }
	if f, ok := numeric[name]; ok && takes(f.least, f.most) {
		return c.each(args, f.apply)
	}
	if test := tests[name]; test != nil && len(args) == 1 {
		return c.each(args, func(v []Value) Value { return truth(test(v[0])) })
	}
	if signature, ok := borrowed[name]; ok && takes(signature.least, len(signature.takes)) {
		return c.each(args, func(v []Value) Value { return c.borrow(name, signature, v) })
	}
	const many = math.MaxInt
	switch {
	case reducers[name] != nil && takes(1, many):
		return c.reduce(name, args, nil)
	case name == "IF" && takes(2, 3):
		return c.branch(args)
	case (name == "IFERROR" || name == "IFNA") && takes(2, 2):
		return c.rescue(name == "IFERROR", args)
	case (name == "AND" || name == "OR") && takes(1, many):
		return c.logic(name == "AND", args)
	case (name == "TRUE" || name == "FALSE") && takes(0, 0):
		return truth(name == "TRUE")
	case name == "NA" && takes(0, 0):
		return failure(errMissing)
	case name == "NOT" && takes(1, 1):
		return c.each(args, func(v []Value) Value { return compare("=", v[0].asBool(), truth(false)) })
	case name == "N" && takes(1, 1):
		if v := c.scalar(args[0]); v.Kind != Text {
			return v.asNumber()
		}
		return number(0)
	case name == "TRIM" && takes(1, 1):
		return c.each(args, trim)
	case name == "CONCATENATE" && takes(1, many):
		return c.each(args, c.join)
	case name == "CONCAT" && takes(1, many):
		return c.concat(args)
	}
	return c.callOnRanges(name, args, takes)
}

func (c frame) callOnRanges(name string, args []*node, takes func(least, most int) bool) Value {
	const many = math.MaxInt
	switch {
	case name == "SUBTOTAL" && takes(2, many):
		return c.subtotal(args)
	case name == "SUMPRODUCT" && takes(1, many):
		return c.sumProduct(args)
	case (name == "SUMIF" || name == "AVERAGEIF") && takes(2, 3):
		return c.reduceIf(strings.TrimSuffix(name, "IF"), args[len(args)/3*2], args[:2])
	case (name == "SUMIFS" || name == "AVERAGEIFS") && takes(3, many):
		return c.reduceIf(strings.TrimSuffix(name, "IFS"), args[0], args[1:])
	case (name == "COUNTIF" || name == "COUNTIFS") && takes(2, many):
		return c.reduceIf("COUNTA", nil, args)
	case name == "CHOOSE" && takes(2, many):
		return c.choose(args)
	case name == "INDEX" && takes(2, 3):
		return c.index(args)
	case name == "OFFSET" && takes(3, 5):
		return c.offset(args)
	case name == "INDIRECT" && takes(1, 1):
		return c.indirect(args[0])
	case name == "MATCH" && takes(2, 3):
		return c.match(args)
	case (name == "VLOOKUP" || name == "HLOOKUP") && takes(3, 4):
		return c.lookUp(name == "VLOOKUP", args)
	case (name == "ROW" || name == "COLUMN") && takes(0, 1):
		return c.position(name == "ROW", args)
	}
	return unknown("it uses the function " + strconv.Quote(name))
}

// numberFunction is a function of one or two numbers, the second of which is 0 if it is left out.
type numberFunction struct {
	least, most int
	work        func(a, b float64) Value
}

func (f numberFunction) apply(values []Value) Value {
	if bad, ok := converted(values, Value.asNumber); !ok {
		return bad
	}
	if len(values) == 1 {
		return f.work(values[0].Number, 0)
	}
	return f.work(values[0].Number, values[1].Number)
}

func ofOne(f func(float64) float64) numberFunction {
	return numberFunction{1, 1, func(a, _ float64) Value { return number(f(a)) }}
}

// rounding rounds the number as it is shown, so that 1.005, which is stored a little short, goes up.
func rounding(least int, whole func(float64) float64) numberFunction {
	return numberFunction{least, 2, func(f, places float64) Value {
		scale := math.Pow10(int(min(math.Abs(places), 308)))
		switch {
		case places < 0:
			return number(whole(shown(f/scale)) * scale)
		case math.Abs(f*scale) >= 1e15:
			return number(f)
		}
		return number(whole(shown(f*scale)) / scale)
	}}
}

// Round is Excel's ROUND.
func Round(f float64, places int) Value { return numeric["ROUND"].work(f, float64(places)) }

var numeric = map[string]numberFunction{
	"ROUND":     rounding(2, math.Round),
	"ROUNDDOWN": rounding(2, math.Trunc),
	"TRUNC":     rounding(1, math.Trunc),
	"ROUNDUP":   rounding(2, func(f float64) float64 { return math.Copysign(math.Ceil(math.Abs(f)), f) }),
	"INT":       ofOne(func(f float64) float64 { return math.Floor(shown(f)) }),
	"ABS":       ofOne(math.Abs),
	"SQRT":      ofOne(math.Sqrt),
	"EXP":       ofOne(math.Exp),
	"LN":        ofOne(math.Log),
	"SIGN": ofOne(func(f float64) float64 {
		if f == 0 {
			return 0
		}
		return math.Copysign(1, f)
	}),
	"POWER": {2, 2, func(a, b float64) Value { return arithmetic("^", number(a), number(b)) }},
	"MOD": {2, 2, func(a, b float64) Value {
		if b == 0 {
			return failure(errDivision)
		}
		return number(plus(a, -b*math.Floor(a/b)))
	}},
}

var tests = map[string]func(Value) bool{
	"ISBLANK":  func(v Value) bool { return v.Kind == Empty },
	"ISNUMBER": func(v Value) bool { return v.Kind == Number },
	"ISTEXT":   func(v Value) bool { return v.Kind == Text },
	"ISERROR":  func(v Value) bool { return v.Kind == Error },
	"ISERR":    func(v Value) bool { return v.Kind == Error && v.Text != errMissing },
	"ISNA":     func(v Value) bool { return v.Kind == Error && v.Text == errMissing },
}

// eachBranch is each for IF and the like, which Excel's versions treat differently within SUMPRODUCT.
func (c frame) eachBranch(args []*node, apply func([]Value) Value) Value {
	if c.mode == inArgument {
		return unknown("it tests a range outside an array formula")
	}
	return c.each(args, apply)
}

func (c frame) branch(args []*node) Value {
	condition, branches := c.operand(args[0]), [2]*node{args[1], constant(truth(false))}
	if len(args) == 3 {
		branches[1] = args[2]
	}
	if condition.Kind == array {
		return c.eachBranch([]*node{constant(condition), branches[0], branches[1]}, func(v []Value) Value {
			if v[0] = v[0].asBool(); v[0].bad() {
				return v[0]
			}
			return result(v[2-int(v[0].Number)])
		})
	}
	if condition = condition.asBool(); condition.bad() {
		return condition
	}
	return result(c.eval(branches[1-int(condition.Number)]))
}

// rescue is IFERROR, or else IFNA.
func (c frame) rescue(anyError bool, args []*node) Value {
	caught := func(v Value) bool { return v.Kind == Error && (anyError || v.Text == errMissing) }
	switch v := c.operand(args[0]); {
	case v.Kind == array:
		return c.eachBranch([]*node{constant(v), args[1]}, func(v []Value) Value {
			if caught(v[0]) {
				return v[1]
			}
			return v[0]
		})
	case caught(v):
		return c.operand(args[1])
	default:
		return v
	}
}

// logic is AND, or else OR.
func (c frame) logic(all bool, args []*node) Value {
	var truths []bool
	bad := c.gather(args, func(v Value, direct bool) Value {
		if !direct && (v.Kind == Text || v.Kind == Empty) {
			return Value{}
		}
		if v = v.asBool(); !v.bad() && !slices.Contains(truths, v.Number != 0) {
			truths = append(truths, v.Number != 0)
		}
		return v
	}, nil)
	switch {
	case bad.bad():
		return bad
	case len(truths) == 0:
		return failure(errValue)
	}
	return truth(slices.Contains(truths, !all) != all)
}

func trim(values []Value) Value {
	v := values[0].asText()
	if v.bad() {
		return v
	}
	return text(strings.Join(strings.FieldsFunc(v.Text, func(r rune) bool { return r == ' ' }), " "))
}

func (c frame) concat(args []*node) Value {
	var values []Value
	if bad := c.gather(args, func(v Value, _ bool) Value { values = append(values, v); return v }, nil); bad.bad() {
		return bad
	}
	return c.join(values)
}
