package form

import (
	"fmt"
	"slices"
)

// Source is where a cell's figure comes from.
type Source uint8

// The sources.
const (
	Blank     Source = iota // the form has no figure there
	Input                   // the book
	Derived                 // Cell.Formula, on the same statement
	OtherForm               // the row's Link
)

// Cell is the definition of one figure.
type Cell struct {
	Source  Source
	Formula Expr
	Measure Measure
	Places  int
}

// Cell defines the figure at a row and a column. A Starred row has formulas too, though it is not printed.
func (f *Form) Cell(r, c int) Cell {
	row, column := &f.Rows[r], &f.Columns[c]
	cell := Cell{Measure: f.Measure(r, c), Places: f.Places(r, c)}
	switch {
	case row.Kind == Heading, column.Average != NoAverage && column.Role == NonSensitive:
	case row.Only != nil && !slices.Contains(row.Only, column.ID):
	case column.Role == Unweighted && slices.Contains([]Kind{Gap, Ratio, Scaled, Custom}, row.Kind): // they work on weighted amounts
	case column.Role == Weighted && row.Kind != Scaled && row.Factor != "":
		cell.Source, cell.Formula = Derived, Expr{Row: r, Column: f.ColumnFor(Unweighted)}.Times(Number(row.Factor)).Round(f.Decimals)
	case column.Average != NoAverage:
		cell.Source = Input
	case column.Role == Duration:
		cell.Source, cell.Formula = f.duration(r, c)
	case (column.Role == Sensitive || column.Role == Total) && f.crossFooted(row):
		cell.Source, cell.Formula = Derived, f.Across(r, c)
	default:
		cell.Source, cell.Formula = f.down(r, c)
	}
	return cell
}

// Measure says what kind of figure a cell is.
func (f *Form) Measure(r, c int) Measure {
	switch column := &f.Columns[c]; {
	case column.Average != NoAverage, slices.Contains(f.Rows[r].Percents, column.ID):
		return Percent
	case column.Role == Duration:
		return Years
	}
	return f.Rows[r].Measure
}

// Places gives the decimal places to which a cell is rounded.
func (f *Form) Places(r, c int) int {
	if f.Rows[r].Kind == Custom {
		return f.Rows[r].Places
	}
	return [...]int{Amount: f.Decimals, Percent: RatioPlaces, Years: DurationPlaces, Day: 0}[f.Measure(r, c)]
}

// crossFooted reports whether the row's totals are defined along it, not from the totals of other rows.
func (f *Form) crossFooted(row *Row) bool {
	return slices.Contains([]Kind{Entry, OfWhich, Scaled, InRupees, Linked}, row.Kind)
}

// Additive reports whether the row's Sensitive and Total cells equal Across, however they are defined.
func (r *Row) Additive() bool {
	return !slices.Contains([]Kind{Heading, Running, Ratio, Stated, Custom, OfVehicles}, r.Kind)
}

// Across sums a row into its Sensitive or Total column.
func (f *Form) Across(r, c int) Expr {
	wanted := []Role{Bucket, NonSensitive}
	if f.Columns[c].Role == Sensitive {
		wanted = wanted[:1]
	}
	terms := make([]Expr, 0, len(f.Columns))
	for i := range f.Columns {
		if slices.Contains(wanted, f.Columns[i].Role) {
			terms = append(terms, Expr{Row: r, Column: i})
		}
	}
	return Add(terms...)
}

// down defines a cell from other rows.
func (f *Form) down(r, c int) (Source, Expr) {
	row := &f.Rows[r]
	cell := func(id string) Expr {
		if f.Row(id) < 0 {
			panic(fmt.Sprintf("form: %s has no row %q", f.ID, id))
		}
		return Expr{Row: f.Row(id), Column: c}
	}
	switch row.Kind {
	case Subtotal, Sum:
		parts := f.Parts(r)
		terms := make([]Expr, 0, len(parts))
		for _, part := range parts {
			terms = append(terms, Expr{Row: part, Column: c})
		}
		return Derived, Add(terms...)
	case Gap:
		return Derived, cell(row.Of[0]).Minus(cell(row.Of[1]))
	case Running:
		return Derived, f.running(r, c, cell(row.Of[0]))
	case Ratio:
		return Derived, cell(row.Of[0]).Times(Number("100")).Over(cell(row.Of[1])).Round(RatioPlaces)
	case Scaled:
		return Derived, cell(row.Of[0]).Times(Number(row.Factor)).Round(f.Decimals)
	case Custom:
		return Derived, row.Formula(cell).Round(row.Places)
	case Linked:
		return OtherForm, Expr{}
	}
	return Input, Expr{}
}

// running carries a cumulative row through "non-sensitive". Its Sensitive and Total cells repeat the last
// figure that they cover.
func (f *Form) running(r, c int, step Expr) Expr {
	role := f.Columns[c].Role
	previous := c - 1
	for previous >= 0 && f.Columns[previous].Role != Bucket && (f.Columns[previous].Role != NonSensitive || role == Sensitive) {
		previous--
	}
	switch {
	case previous < 0:
		return step
	case role == Sensitive || role == Total:
		return Expr{Row: r, Column: previous}
	}
	return Add(Expr{Row: r, Column: previous}, step)
}

// duration defines a row's weighted average modified duration.
func (f *Form) duration(r, c int) (Source, Expr) {
	switch f.Rows[r].Kind {
	case Entry, OfWhich:
		return Input, Expr{}
	case Subtotal, Sum:
		weight := f.ColumnFor(Sensitive)
		var terms []Expr
		for _, part := range f.Parts(r) {
			terms = append(terms, Expr{Row: part, Column: weight}.Times(Expr{Row: part, Column: c}))
		}
		return Derived, Add(terms...).Over(Expr{Row: r, Column: weight}).Round(DurationPlaces)
	}
	return Blank, Expr{}
}

// Parts lists the printed rows that a Subtotal or Sum adds up.
func (f *Form) Parts(r int) []int {
	total := &f.Rows[r]
	var parts []int
	var add func(i int)
	add = func(i int) {
		switch row := &f.Rows[i]; {
		case row.Starred || row.Kind == Heading:
			for _, child := range row.Children {
				add(f.Row(child.ID))
			}
		case row.Kind != OfWhich:
			parts = append(parts, i)
		}
	}
	for _, id := range total.Of {
		add(f.Row(id))
	}
	for _, child := range total.Children {
		add(f.Row(child.ID))
	}
	if len(total.Of)+len(total.Children) == 0 {
		for i := range r {
			if f.Rows[i].Section == total.Section && f.Rows[i].Parent < 0 {
				add(i)
			}
		}
	}
	return parts
}

// Entries lists the Entry rows whose amounts end up in a row, which may be one itself.
func (f *Form) Entries(r int) []int {
	switch row := &f.Rows[r]; row.Kind {
	case Entry, OfWhich:
		return []int{r}
	case InRupees:
		return f.Entries(f.Row(row.Of[0]))
	case Subtotal, Sum:
		var entries []int
		for _, part := range f.Parts(r) {
			entries = append(entries, f.Entries(part)...)
		}
		return entries
	}
	return nil
}
