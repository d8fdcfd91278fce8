package fill

import (
	"slices"

	"github.com/shopspring/decimal"

	"github.com/rbialm/rbialm/internal/form"
	"github.com/rbialm/rbialm/templates/internal/locate"
)

// folder gives a copy's figures where its lines and columns are coarser than the form's. It moves the rounded
// amounts of folded buckets into the last of them, and of folded rows into one of them, and works the form out
// again. So totals, ratios and cumulative lines agree with the page as it is printed.
type folder struct {
	*planner
	copy *target
	done map[foldKey]*form.Filled
}

type foldKey struct {
	statement *form.Filled
	block     *locate.Block
	repeat    *locate.Column
}

// figure gives what a cell is to show, in its line's unit, and to how many places.
func (f *folder) figure(line *locate.Line, column *locate.Column) (value decimal.NullDecimal, places int32) {
	c, last := f.copy, column.Of[len(column.Of)-1]
	s := f.statement(c, line)
	if s == nil {
		return value, 0
	}
	rows := c.rowsIn(s, line.Of)
	places = int32(s.Form.Places(rows[0], last))
	if s.Form.Columns[last].Average != form.NoAverage {
		return f.average(s, line, column), places
	}
	key := foldKey{s, line.Block, nil}
	if column.Repeat {
		key.repeat = column
	}
	if f.done[key] == nil {
		f.done[key] = f.fold(key)
	}
	if value = together(f.done[key], rows, last); s.Form.Measure(rows[0], last) == form.Amount {
		shift := int32(c.ownUnit(line) - line.Unit)
		value.Decimal, places = value.Decimal.Shift(shift), places-shift
	}
	return value, places
}

// rowsIn finds rows of the copy's form in a statement, whose form may have other shocks.
func (c *target) rowsIn(s *form.Filled, rows []int) []int {
	in := make([]int, len(rows))
	for i, row := range rows {
		in[i] = s.Form.Row(c.Form.Rows[row].ID)
	}
	return in
}

// together gives the figure of several rows: the sum of amounts, or the weighted average of durations.
func together(s *form.Filled, rows []int, column int) decimal.NullDecimal {
	if len(rows) == 1 {
		return s.Figures[rows[0]][column]
	}
	var sum, weights decimal.NullDecimal
	for _, row := range rows {
		figure := s.Figures[row][column]
		if figure.Valid && s.Form.Columns[column].Role == form.Duration {
			weight := s.Figures[row][s.Form.ColumnFor(form.Sensitive)].Decimal
			figure.Decimal, weights = figure.Decimal.Mul(weight), decimal.NewNullDecimal(weights.Decimal.Add(weight))
		}
		sum = decimal.NullDecimal{Decimal: sum.Decimal.Add(figure.Decimal), Valid: sum.Valid || figure.Valid}
	}
	if weights.Valid && !weights.Decimal.IsZero() {
		sum.Decimal = sum.Decimal.DivRound(weights.Decimal, form.DurationPlaces)
	}
	return sum
}

func (f *folder) fold(key foldKey) *form.Filled {
	var columns, rows [][]int
	for i := range key.block.Columns {
		if column := &key.block.Columns[i]; len(column.Of) > 1 && (column == key.repeat || (key.repeat == nil && !column.Repeat)) {
			columns = append(columns, column.Of)
		}
	}
	for i, line := range f.copy.Lines {
		if len(line.Of) > 1 && f.copy.crossesGroups(line) {
			rows = append(rows, f.copy.rowsIn(key.statement, f.copy.homeLast(i)))
		}
	}
	if len(columns)+len(rows) == 0 && len(key.statement.Form.Columns) > 1 {
		return key.statement
	}
	s := standalone(key.statement)
	for _, fold := range rows {
		figures := make([]decimal.NullDecimal, len(s.Form.Columns))
		for column := range figures {
			figures[column] = together(s, fold, column)
		}
		for _, row := range fold {
			clear(s.Figures[row])
		}
		s.Figures[fold[len(fold)-1]] = figures
	}
	for _, fold := range columns {
		for r, figures := range s.Figures {
			if s.Form.Rows[r].Kind == form.OfVehicles {
				continue // cumulative, so the last bucket's figure is already that of them all
			}
			last := &figures[fold[len(fold)-1]]
			for _, column := range fold[:len(fold)-1] {
				last.Decimal, figures[column].Decimal = last.Decimal.Add(figures[column].Decimal), decimal.Zero
			}
		}
	}
	s.Complete(nil)
	return s
}

// standalone copies a statement, with what it takes from other forms as figures of its own. So are its weighted
// items, since rows that share a line may differ in weight.
func standalone(s *form.Filled) *form.Filled {
	f := *s.Form
	f.Rows = slices.Clone(f.Rows)
	own := f.New(s.Currency)
	for i := range f.Rows {
		if copy(own.Figures[i], s.Figures[i]); f.Rows[i].Kind == form.Linked {
			f.Rows[i].Kind = form.Entry
		}
		if f.Rows[i].Kind == form.Entry {
			f.Rows[i].Factor = ""
		}
	}
	return own
}

// crossesGroups reports whether a line adds up items of several groups, so that their subtotals change.
func (c *target) crossesGroups(line *locate.Line) bool {
	rows := c.Form.Rows
	// An item that has a line of its own keeps all its parts.
	return slices.ContainsFunc(line.Of, func(row int) bool { return rows[row].Parent != rows[line.Of[0]].Parent }) &&
		!slices.ContainsFunc(line.Of, func(row int) bool { return c.IsPart(row) && c.Line(rows[row].Parent) != nil }) &&
		!slices.ContainsFunc(line.Of, func(row int) bool { return rows[row].Kind != form.Entry && rows[row].Kind != form.Linked })
}

// homeLast orders a line's rows so that the last is the one in whose place it stands: in the group of the line
// above if any is, and otherwise in no group.
func (c *target) homeLast(i int) []int {
	rows, of := c.Form.Rows, slices.Clone(c.Lines[i].Of)
	home := slices.IndexFunc(of, func(row int) bool {
		parent := rows[row].Parent
		return i > 0 && parent >= 0 && slices.ContainsFunc(c.Lines[i-1].Of, func(above int) bool { return above == parent || rows[above].Parent == parent })
	})
	if home < 0 {
		home = max(slices.IndexFunc(of, func(row int) bool { return rows[row].Parent < 0 }), 0)
	}
	of[home], of[len(of)-1] = of[len(of)-1], of[home]
	return of
}

func (c *target) foldsAverages() bool {
	return c.Form.Columns[0].Average != form.NoAverage && slices.ContainsFunc(c.Lines, func(line *locate.Line) bool {
		return len(line.Of) > 1 || slices.ContainsFunc(line.Block.Columns, func(column locate.Column) bool { return len(column.Of) > 1 })
	})
}

// average folds coupons or yields by their amounts. Those include positions that have no rate, so it first checks
// that they give back the row's own overall average.
func (f *folder) average(s *form.Filled, line *locate.Line, column *locate.Column) decimal.NullDecimal {
	var parts [][2]int
	for _, row := range line.Of {
		for _, c := range column.Of {
			if s.Figures[row][c].Valid {
				parts = append(parts, [2]int{row, c})
			}
		}
	}
	if len(parts) == 0 {
		return decimal.NullDecimal{}
	} else if len(parts) == 1 {
		return s.Figures[parts[0][0]][parts[0][1]]
	}
	if f.copy.Own() {
		return f.results[f.decimals(f.copy, line)].own.Average(s, line.Of, column.Of)
	}
	amounts := f.results[mostDecimals].statement(s.Form.WeightsFrom, s.Currency).As(s.Form)
	for _, row := range line.Of {
		var all [][2]int
		var overall decimal.NullDecimal
		for c, col := range s.Form.Columns {
			if col.Average == s.Form.Columns[column.Of[0]].Average && s.Figures[row][c].Valid {
				if overall = s.Figures[row][c]; col.Role == form.Bucket {
					all = append(all, [2]int{row, c})
				}
			}
		}
		if weighted(s, amounts, all).Decimal.Sub(overall.Decimal).Abs().GreaterThan(decimal.New(1, -form.RatioPlaces)) {
			f.list.Errorf(line.Place(), "figure.unfoldable", "the average rates of %s cannot be folded into coarser columns, as some of its positions have a duration and no rate. "+
				"Give them a rate and a yield, or give the template RBI's buckets.", f.copy.Name(row))
		}
	}
	return weighted(s, amounts, parts)
}

// weighted averages cells of the statement of coupons and yields, each a row and a column.
func weighted(s, amounts *form.Filled, cells [][2]int) decimal.NullDecimal {
	var sum, weights decimal.Decimal
	for _, at := range cells {
		row, column := amounts.Form.Row(s.Form.Rows[at[0]].ID), s.Form.Columns[at[1]].Index
		if s.Form.Columns[at[1]].Role != form.Bucket {
			column = amounts.Form.ColumnFor(form.Sensitive)
		}
		if row >= 0 {
			weight := amounts.Figures[row][column].Decimal
			sum, weights = sum.Add(weight.Mul(s.Figures[at[0]][at[1]].Decimal)), weights.Add(weight)
		}
	}
	if weights.IsZero() {
		return decimal.NullDecimal{}
	}
	return decimal.NewNullDecimal(sum.DivRound(weights, form.RatioPlaces))
}
