package worksheet

import (
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/rbialm/rbialm/engine/table"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/parse"
	"github.com/rbialm/rbialm/server/internal/grid"
)

// firstYear starts the hundred years in which a two-digit year falls. Maturities look forward.
const firstYear = 2000

// arguments reads a call's values by the book's rules. The first that cannot be read is kept as the call's fault.
type arguments struct {
	names     []string
	values    []any
	dates1904 bool
	fault     error
}

func (a *arguments) cell(name string) table.Cell {
	i := slices.Index(a.names, name)
	if i >= len(a.values) {
		return table.Cell{}
	}
	cell, err := grid.Cell(a.values[i])
	if err != nil {
		return table.Cell{Kind: table.Error, Text: "#VALUE!"}
	}
	cell.Text = parse.Clean(cell.Text)
	return cell
}

func (a *arguments) given(name string) bool { return a.cell(name).Text != "" }

func (a *arguments) need(good bool, name, what string) {
	if !good && a.fault == nil {
		a.fault = fmt.Errorf("%s must be %s, not %s", name, what, finding.Quote(a.cell(name).Text))
	}
}

func (a *arguments) text(name string) string {
	a.need(a.cell(name).Kind == table.Text, name, "text")
	return a.cell(name).Text
}

func (a *arguments) flag(name string) bool {
	cell := a.cell(name)
	a.need(slices.Contains([]string{"", "TRUE", "FALSE", "1", "0"}, cell.Text), name, "TRUE or FALSE")
	return cell.Text == "TRUE" || cell.Text == "1"
}

// number refuses a figure with a unit or a Dr or Cr, whose meaning only a book's settings can give.
func (a *arguments) number(name string) float64 {
	const widest = 50 // powers of ten: no product or quotient of such figures overflows
	figure, ok := parse.Number(a.cell(name).Text, parse.Point)
	ok = ok && figure.Unit == 0 && !figure.Debit && !figure.Credit && figure.Exponent > -widest && figure.Exponent < widest
	if a.need(ok, name, "a plain number"); !ok {
		return 0
	}
	if figure.Percent {
		figure.Exponent -= 2
	}
	return figure.Decimal().InexactFloat64()
}

func (a *arguments) whole(name string, otherwise int) int {
	if !a.given(name) {
		return otherwise
	}
	n := a.number(name)
	a.need(n == math.Trunc(n) && math.Abs(n) < 1e6, name, "a whole number")
	return int(n)
}

// date takes Excel's day number, or text with the day first. Excel passes an empty cell as 0, which is no date.
func (a *arguments) date(name string) time.Time {
	text := a.cell(name).Text
	day := parse.Date(text, firstYear, a.dates1904).DayFirst
	if a.need(day != 0 && text != "0", name, "a date"); day == 0 {
		return time.Time{}
	}
	y, m, d := day.Civil()
	return time.Date(y, time.Month(m), d, 0, 0, 0, 0, time.UTC)
}
