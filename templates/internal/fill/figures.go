package fill

import (
	"context"
	"slices"

	"github.com/shopspring/decimal"

	"github.com/rbialm/rbialm/engine"
	"github.com/rbialm/rbialm/internal/alco"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/form"
	"github.com/rbialm/rbialm/internal/money"
	"github.com/rbialm/rbialm/internal/returns"
	"github.com/rbialm/rbialm/templates/internal/locate"
	"github.com/rbialm/rbialm/templates/internal/reslot"
)

// target is a copy of a form with the currency that it is to show.
type target struct {
	*locate.Copy
	located  *locate.Copy         // before any row is folded into "Others"
	own      map[int]*form.Filled // by decimals: its figures, if it has buckets or rows of its own
	lost     []int                // the rows that have figures and no line
	currency money.Currency
	empty    bool // the book has no statement for it, so it is cleared
	scaled   bool // its form has a row that is a multiple of another
	figures  int
}

// computed is a result with its figures back on their forms.
type computed struct {
	*engine.Result
	filled []*form.Filled
	own    *reslot.Book // nil unless a copy needs it
}

func (c *computed) statement(id string, currency money.Currency) *form.Filled {
	i := slices.IndexFunc(c.filled, func(f *form.Filled) bool { return f.Form.ID == id && f.Currency == currency })
	if i < 0 {
		return nil
	}
	return c.filled[i]
}

// mostDecimals is the engine's limit: paise on a form in crore.
const mostDecimals = 9

// ownUnit gives the unit in which the engine states a line.
func (c *target) ownUnit(line *locate.Line) money.Unit {
	if len(line.Of) > 0 && c.Form.Rows[line.Of[0]].Kind == form.InRupees {
		return money.Crore
	}
	return c.Form.Unit
}

// decimals gives the places to which the engine must round for a line to have the book's decimals in its own unit.
// Two places of lakh are four of crore.
func (p *planner) decimals(c *target, line *locate.Line) int {
	return min(max(p.book.Decimals+int(c.ownUnit(line)-line.Unit), 0), mostDecimals)
}

// compute runs the engine once for each precision that the template needs, which is nearly always once.
func (p *planner) compute(ctx context.Context) error {
	forms, order := map[int][]string{}, []int(nil)
	need := func(decimals int, id string) {
		if len(forms[decimals]) == 0 {
			order = append(order, decimals)
		}
		if !slices.Contains(forms[decimals], id) {
			forms[decimals] = append(forms[decimals], id)
		}
	}
	for _, c := range p.copies {
		for _, line := range c.Lines {
			need(p.decimals(c, line), c.Form.ID)
		}
		if c.foldsAverages() && !c.Own() {
			need(mostDecimals, c.Form.WeightsFrom)
		}
	}
	for _, decimals := range order {
		result, own, err := p.computeAt(ctx, forms[decimals], decimals)
		if err != nil {
			return err
		}
		if p.plan.Result == nil || result.Failed() {
			p.plan.Result = result
		}
		// What the engine says of a book does not depend on the rounding, but for the figures in its words.
		for _, f := range result.Findings {
			said := func(g engine.Finding) bool { return g.Code == f.Code }
			if result == p.plan.Result || !slices.ContainsFunc(p.plan.Result.Findings, said) {
				p.others = append(p.others, finding.Finding(f))
			}
		}
		if result.Failed() {
			return nil
		}
		r, err := returns.Of(result, p.shocks...) // a template may ask for shocks that the book does not
		if err != nil {
			return err
		}
		p.results[decimals], p.settings = &computed{result, r.Filled, own}, r.Settings
	}
	return nil
}

func (p *planner) computeAt(ctx context.Context, forms []string, decimals int) (*engine.Result, *reslot.Book, error) {
	var copies []*locate.Copy
	for _, c := range p.copies {
		copies = append(copies, c.Copy)
	}
	if !reslot.Needed(copies) {
		result, err := p.book.Compute(ctx, forms, decimals)
		return result, nil, err
	}
	return reslot.Compute(p.found.Regime, copies, func(open alco.Opener) (*engine.Result, error) { return p.book.ComputeWith(ctx, forms, decimals, open) })
}

// statement gives the figures for a line of a copy, or nil if the copy is to be cleared.
func (p *planner) statement(c *target, line *locate.Line) *form.Filled {
	if c.empty {
		return nil
	}
	decimals := p.decimals(c, line)
	if !c.Own() {
		return p.results[decimals].statement(c.Form.ID, c.currency).As(c.Form)
	}
	if c.own[decimals] == nil {
		found := &p.list
		if c.own != nil { // it has been said at another precision
			found = new(finding.List)
		} else {
			c.own = map[int]*form.Filled{}
		}
		c.own[decimals] = p.results[decimals].own.Statement(c.located, c.currency, found)
	}
	return c.own[decimals]
}

// cell is a place for a figure.
type cell struct {
	copy   *target
	line   *locate.Line
	column *locate.Column
	old    locate.Figure
	value  decimal.NullDecimal // as the form shows it; not Valid for a blank
	places int32               // of value
	// subtotal marks the figure of a group whose members are printed too, which a template may do without.
	subtotal bool
	kept     bool // its formula stays
}

func (p *planner) placeFigures(c *target) {
	c.scaled = slices.ContainsFunc(c.Form.Rows, func(r form.Row) bool { return r.Kind == form.Scaled })
	folds := &folder{planner: p, copy: c, done: map[foldKey]*form.Filled{}}
	for _, line := range c.Lines {
		if line.Ignored {
			continue
		}
		first := len(p.cells)
		group := len(line.Of) == 1 && c.Form.Rows[line.Of[0]].Kind == form.Subtotal && c.Itemised(line.Of[0])
		barred := false
		for i := range line.Block.Columns {
			column := &line.Block.Columns[i]
			if len(column.Of) == 0 {
				continue
			}
			to := cell{copy: c, line: line, column: column, old: c.Read(line, column), subtotal: group}
			if len(line.Of) > 0 {
				to.value, to.places = folds.figure(line, column)
			}
			if to.closed() {
				barred = barred || to.old.Starred
				p.reportClosed(&to)
				continue
			}
			to.kept = to.old.Formula != "" && (!typedFormula(to.old.Formula) || to.old.Array)
			p.cells = append(p.cells, to)
		}
		// RBI stars a group's buckets and leaves its total blank. Locking its cells says the same.
		if group {
			p.cells = append(p.cells[:first], slices.DeleteFunc(p.cells[first:], func(to cell) bool {
				locked := c.Form.Rows[line.Of[0]].Starred && line.Block.Sheet.Locked(to.old.Place.Row, to.old.Place.Column)
				return (barred || locked) && (to.kept || !to.old.Value.Valid)
			})...)
		}
	}
}
