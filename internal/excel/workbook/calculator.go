package workbook

import (
	"context"
	"math"
	"slices"

	"github.com/rbialm/rbialm/engine/table"
	"github.com/rbialm/rbialm/internal/excel/workbook/formula"
)

// maxParsedTokens bounds the formulas that one Calculator reads for itself.
const maxParsedTokens = 20_000_000

// Calculator works out a workbook's formulas, on one goroutine. The workbook must not change meanwhile.
type Calculator struct {
	book    *Workbook
	graph   *graph
	machine *formula.Machine
	tokens  int
	// stale holds the formulas whose stored result is known to be out of date.
	stale map[spot]bool
	// distrust has every formula worked out, and its stored result used only if that cannot be done.
	distrust bool
	results  map[spot]formula.Value
	arrays   map[spot]func(row, column int) formula.Value
}

// Calculator makes a Calculator that takes stored results on trust, and works out only those that are absent.
func (w *Workbook) Calculator(ctx context.Context) *Calculator {
	return w.calculator(ctx, &graph{scope: w.newScope()})
}

func (w *Workbook) calculator(ctx context.Context, g *graph) *Calculator {
	c := &Calculator{book: w, graph: g, results: map[spot]formula.Value{}, arrays: map[spot]func(int, int) formula.Value{}}
	c.machine = formula.NewMachine(ctx, g.scope, grid{c}, w.Dates1904)
	return c
}

// Evaluate gives a cell with the result that its formula gives from the cells that it reads. It returns false,
// and the cell as it is, if the formula cannot be worked out here. A cell with no formula is its own result.
func (c *Calculator) Evaluate(s *Sheet, row, column int) (Cell, bool) {
	cell, sheet := s.Cell(row, column), slices.Index(c.book.Sheets, s)
	if cell.Formula == "" || sheet < 0 {
		return cell, cell.Formula == ""
	}
	v := c.work(spot{sheet, Ref{row, column}}, &cell)
	if v.Kind == formula.Unknown {
		return cell, false
	}
	return cell.holding(v), true
}

// Recalculated gives the workbook with every formula worked out afresh. One that cannot be keeps its stored result.
// Sheets in which nothing changes are shared with w.
func (w *Workbook) Recalculated(ctx context.Context) (*Workbook, error) {
	return w.recalculated(ctx, true)
}

// Completed is Recalculated for only the formulas that have no stored result.
func (w *Workbook) Completed(ctx context.Context) (*Workbook, error) {
	return w.recalculated(ctx, false)
}

func (w *Workbook) recalculated(ctx context.Context, all bool) (*Workbook, error) {
	c, after := w.Calculator(ctx), w.revise()
	c.distrust = all
	for i, s := range w.Sheets {
		for at, cell := range s.Cells() {
			if cell.Formula == "" || (!all && cell.Kind != table.NoValue) {
				continue
			}
			if v := c.work(spot{i, at}, &cell); v.Kind != formula.Unknown && !cell.holds(v) {
				after.set(spot{i, at}, cell.holding(v))
			}
		}
	}
	return after.Workbook, ctx.Err()
}

// work gives the result of a cell's formula.
func (c *Calculator) work(at spot, cell *Cell) formula.Value {
	if v, done := c.results[at]; done {
		return v
	}
	c.results[at] = unknown("it depends on itself")
	var v formula.Value
	if cell.Array {
		v = c.workArray(at, cell)
	} else {
		v = c.machine.Eval(c.parsed(at, cell), at.area())
	}
	c.results[at] = c.kept(v, cell)
	return c.results[at]
}

// kept gives a value as its cell keeps it.
func (c *Calculator) kept(v formula.Value, cell *Cell) formula.Value {
	if c.book.calculation.asShown {
		return asShown(v, cell.NumberFormat)
	}
	return v
}

func (c *Calculator) workArray(at spot, cell *Cell) formula.Value {
	cells, ok := c.book.Sheets[at.sheet].arrays[at.Ref]
	if !ok {
		cells = Range{at.Ref, at.Ref}
	}
	first := spot{at.sheet, cells.First}
	if c.arrays[first] == nil {
		c.arrays[first] = func(int, int) formula.Value { return unknown("it depends on itself") }
		c.arrays[first] = c.machine.EvalArray(c.parsed(first, cell), cells.on(at.sheet))
	}
	return c.arrays[first](at.Row, at.Column)
}

func (c *Calculator) parsed(at spot, cell *Cell) *formula.Formula {
	if f := c.graph.formulas[at]; f != nil {
		return f
	}
	if c.tokens > maxParsedTokens {
		return formula.TooMuch
	}
	f := c.graph.scope.Parse(cell.Formula, at.area())
	c.tokens += f.Size
	return f
}

// value gives what a formula sees in a cell.
func (c *Calculator) value(at spot, cell *Cell) formula.Value {
	if cell.Formula == "" {
		return c.kept(cell.value(), cell)
	}
	stale := c.stale[at] || cell.Kind == table.NoValue
	if !stale && !c.distrust {
		return cell.value()
	}
	// Some programs store 0 for every formula, and ask for a calculation on opening.
	if v := c.work(at, cell); v.Kind != formula.Unknown || stale || (c.book.calculation.onLoad && cell.Text == "0") {
		return v
	}
	return cell.value()
}

func unknown(why string) formula.Value { return formula.Value{Kind: formula.Unknown, Text: why} }

func (c *Cell) value() formula.Value {
	switch f, isNumber := c.Float(); {
	case isNumber:
		return formula.Value{Kind: formula.Number, Number: f}
	case c.Kind == table.Text:
		return formula.Value{Kind: formula.Text, Text: c.Text}
	case c.Kind == table.Error:
		return formula.Value{Kind: formula.Error, Text: c.Text}
	case c.Kind == table.Bool && c.Text == "TRUE":
		return formula.Value{Kind: formula.Bool, Number: 1}
	case c.Kind == table.Bool:
		return formula.Value{Kind: formula.Bool}
	}
	return unknown("it reads a cell whose value is not known")
}

// holds reports whether the cell's stored result is v, but for binary noise.
func (c *Cell) holds(v formula.Value) bool {
	stored := c.value()
	return stored.Kind == v.Kind && stored.Text == v.Text && math.Abs(stored.Number-v.Number) <= math.Abs(v.Number)*1e-14
}

// holding gives the cell with v as its stored result, which is none if v is Unknown.
func (c Cell) holding(v formula.Value) Cell {
	switch v.Kind {
	case formula.Number:
		return c.withNumber(formula.Digits(v.Number))
	case formula.Text:
		c.Cell = table.Cell{Kind: table.Text, Text: v.Text}
	case formula.Error:
		c.Cell = table.Cell{Kind: table.Error, Text: v.Text}
	case formula.Bool:
		c.Cell = boolCell(v.Number != 0)
	default:
		c.Cell = table.Cell{Kind: table.NoValue}
	}
	return c
}

// grid shows a Calculator's workbook to its formulas.
type grid struct{ *Calculator }

func (g grid) Visit(a formula.Area, visit func(row, column int, v formula.Value) bool) (steps int, whole bool) {
	s := g.book.Sheets[a.Sheet]
	for i, _ := s.findRow(a.Top); i < len(s.rows) && s.rows[i].number <= a.Bottom; i++ {
		r := &s.rows[i]
		steps++
		for j, _ := r.find(a.Left); j < len(r.cells) && r.cells[j].column <= a.Right; j++ {
			steps++
			p := &r.cells[j]
			if p.Kind != table.Empty && !visit(r.number, p.column, g.value(spot{a.Sheet, Ref{r.number, p.column}}, &p.Cell)) {
				return steps, true
			}
		}
	}
	return steps, s.Unread == 0 || a.Bottom < s.Unread
}

func (g grid) Outline(sheet, row, column int) formula.Outline {
	s := g.book.Sheets[sheet]
	return formula.Outline{Subtotal: formula.IsSubtotal(s.Cell(row, column).Formula), Hidden: s.RowHidden(row), Filtered: s.filtered}
}
