// Package workbook holds a whole workbook in memory, works out its formulas, and patches cells into the file that
// it came from. The view knows no file format: it is loaded from a package, drawn from a layout, or built cell by
// cell from the grids that the Excel pane posts.
//
// Rows count from 1 and columns from 0, as in package table. A view that is no longer being built is safe for
// concurrent use.
package workbook

import (
	"cmp"
	"iter"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/rbialm/rbialm/engine/table"
	"github.com/rbialm/rbialm/internal/excel/workbook/formula"
	"github.com/rbialm/rbialm/internal/excel/xlsx"
)

// Workbook is the cells of all worksheets, and what their formulas can refer to.
type Workbook struct {
	Sheets    []*Sheet // in tab order
	Names     []xlsx.DefinedName
	Dates1904 bool
	// Properties holds the custom document properties, by name.
	Properties map[string]string

	tables      []formula.Table
	calculation calculation
}

// AddSheet appends an empty sheet.
func (w *Workbook) AddSheet(name string) *Sheet {
	s := &Sheet{Name: name}
	w.Sheets = append(w.Sheets, s)
	return s
}

// Sheet finds a sheet by its name in any letter case, as Excel does. It returns nil if there is none.
func (w *Workbook) Sheet(name string) *Sheet {
	for _, s := range w.Sheets {
		if strings.EqualFold(s.Name, name) {
			return s
		}
	}
	return nil
}

// Cell is a stored value with what stands behind it. A formula's cell holds the result stored with it, or is of
// the kind table.NoValue.
type Cell struct {
	table.Cell
	// Formula is as Excel shows it in this cell, without the equals sign. Each cell of an array formula has it.
	Formula      string
	NumberFormat string // such as #,##0.00; empty for General
	Array        bool   // part of an array formula or a what-if data table
	Unlocked     bool   // it can be typed in even if the sheet is protected
}

// Float gives the value of a cell of the kind table.Number.
func (c Cell) Float() (float64, bool) {
	if c.Kind != table.Number {
		return 0, false
	}
	f, err := strconv.ParseFloat(strings.TrimSpace(c.Text), 64)
	if err != nil || math.IsNaN(f) || math.IsInf(f, 0) {
		return 0, false
	}
	return f, true
}

// Sheet is a worksheet. It holds only the cells that have a value, a formula or a style.
type Sheet struct {
	Name      string
	Hidden    bool
	Protected bool
	Merges    []Range
	// Unread is the first row that was left out because the sheet is too large, or 0 if the sheet is whole.
	Unread int

	rows          []row // in order
	hiddenRows    map[int]bool
	hiddenColumns [][2]int      // runs, each from its first to its last
	filtered      bool          // a filter may be what hides a row
	arrays        map[Ref]Range // for each cell of an array formula, all its cells
	merges        *mergeIndex
	// reach holds what the formulas of the unread rows refer to, each as a formula.
	reach map[string]bool
	// blank gives the look that a cell which is not stored takes from its row or column.
	blank func(Ref) Cell
}

type row struct {
	number int
	cells  []placed // in order
}

type placed struct {
	column int
	Cell
}

func (s *Sheet) findRow(number int) (int, bool) {
	return slices.BinarySearchFunc(s.rows, number, func(r row, n int) int { return cmp.Compare(r.number, n) })
}

func (r *row) find(column int) (int, bool) {
	return slices.BinarySearchFunc(r.cells, column, func(p placed, n int) int { return cmp.Compare(p.column, n) })
}

// Set stores a cell. It is quickest in reading order. If the cell has a NumberFormat, its Format follows from it.
func (s *Sheet) Set(rowNumber, column int, c Cell) {
	if strings.EqualFold(c.NumberFormat, "General") {
		c.NumberFormat = ""
	}
	if c.Kind == table.Number && c.NumberFormat != "" {
		c.Format = xlsx.FormatOf(c.NumberFormat)
	}
	if c.Kind == table.Empty && c.Formula != "" {
		c.Kind = table.NoValue
	}
	i, found := s.findRow(rowNumber)
	if !found {
		s.rows = slices.Insert(s.rows, i, row{number: rowNumber})
	}
	r := &s.rows[i]
	if j, found := r.find(column); found {
		r.cells[j].Cell = c
	} else {
		r.cells = slices.Insert(r.cells, j, placed{column, c})
	}
}

// Cell returns a cell, which is empty if nothing is stored there. It does not look through merges: see Merge.
func (s *Sheet) Cell(rowNumber, column int) Cell {
	if i, found := s.findRow(rowNumber); found {
		if j, found := s.rows[i].find(column); found {
			return s.rows[i].cells[j].Cell
		}
	}
	if s.blank != nil {
		return s.blank(Ref{rowNumber, column})
	}
	return Cell{}
}

// Cells gives the cells that hold a value or a formula, row by row.
func (s *Sheet) Cells() iter.Seq2[Ref, Cell] { return s.Within(wholeSheet) }

// Row gives the cells of one row that hold a value or a formula, from the left.
func (s *Sheet) Row(number int) iter.Seq2[Ref, Cell] {
	return s.Within(Range{Ref{number, 0}, Ref{number, xlsx.MaxColumns - 1}})
}

// Within gives the cells of a range that hold a value or a formula, row by row.
func (s *Sheet) Within(area Range) iter.Seq2[Ref, Cell] {
	return func(yield func(Ref, Cell) bool) {
		for i, _ := s.findRow(area.First.Row); i < len(s.rows) && s.rows[i].number <= area.Last.Row; i++ {
			r := &s.rows[i]
			for j, _ := r.find(area.First.Column); j < len(r.cells) && r.cells[j].column <= area.Last.Column; j++ {
				if p := &r.cells[j]; p.Kind != table.Empty && !yield(Ref{r.number, p.column}, p.Cell) {
					return
				}
			}
		}
	}
}

// Size gives the last row, and the number of columns, that hold a value or a formula.
func (s *Sheet) Size() (rows, columns int) {
	for at := range s.Cells() {
		rows, columns = at.Row, max(columns, at.Column+1)
	}
	return rows, columns
}

// Locked reports whether Excel would refuse typing in the cell.
func (s *Sheet) Locked(rowNumber, column int) bool {
	return s.Protected && !s.Cell(rowNumber, column).Unlocked
}

// RowHidden reports whether a row is hidden, filtered out or of no height.
func (s *Sheet) RowHidden(number int) bool { return s.hiddenRows[number] }

// ColumnHidden reports whether a column is hidden or of no width.
func (s *Sheet) ColumnHidden(column int) bool {
	return slices.ContainsFunc(s.hiddenColumns, func(run [2]int) bool { return run[0] <= column && column <= run[1] })
}

// HideRow records that a row is hidden.
func (s *Sheet) HideRow(number int) {
	if s.hiddenRows == nil {
		s.hiddenRows = map[int]bool{}
	}
	s.hiddenRows[number] = true
}

// HideColumn records that a column is hidden.
func (s *Sheet) HideColumn(column int) {
	s.hiddenColumns = append(s.hiddenColumns, [2]int{column, column})
}

// Clone gives a copy that can be changed without changing the sheet.
func (s *Sheet) Clone() *Sheet {
	c := *s
	c.Merges, c.hiddenRows, c.hiddenColumns = slices.Clone(s.Merges), maps.Clone(s.hiddenRows), slices.Clone(s.hiddenColumns)
	c.rows = slices.Clone(s.rows)
	for i := range c.rows {
		c.rows[i].cells = slices.Clone(c.rows[i].cells)
	}
	return &c
}

// noteUnread records what a formula in the unread rows refers to.
func (s *Sheet) noteUnread(text string) {
	const most, anything = 200, "INDIRECT()"
	if s.reach == nil {
		s.reach = map[string]bool{}
	}
	for reach := range formula.Reach(text) {
		if !s.reach[reach] && len(s.reach) >= most {
			reach = anything
		}
		if !s.reach[reach] {
			s.reach[strings.Clone(reach)] = true
		}
	}
}
