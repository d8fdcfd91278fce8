package workbook

import (
	"maps"
	"slices"
	"strings"

	"github.com/rbialm/rbialm/internal/excel/workbook/formula"
	"github.com/rbialm/rbialm/internal/excel/xlsx"
)

// spot is a cell of a workbook. With a Row of 0 it stands for all the unread rows of its sheet.
type spot struct {
	sheet int
	Ref
}

func (s spot) area() formula.Area { return formula.At(s.sheet, s.Row, s.Column) }

// graph says which formulas read which cells. It does not change once it is made.
type graph struct {
	scope    *formula.Scope
	formulas map[spot]*formula.Formula
	ofCell   map[spot][]spot // the readers of a cell alone, or of an array formula's first cell
	ranges   []watchedRange
	lanes    map[lane][]int // the ranges that cross a column
	anywhere []spot         // formulas that could read any cell
}

type watchedRange struct {
	formula.Area
	readers []spot
}

// lane is a column of a sheet, or with anyColumn the ranges that are too wide to list under each of theirs.
type lane struct{ sheet, column int }

const (
	anyColumn = -1
	// maxGraphTokens bounds a graph's memory. Formulas past it are taken to read every cell.
	maxGraphTokens = 2_000_000
	// maxTraceSteps bounds the search for dependants. Past it, every range is taken to have changed.
	maxTraceSteps = 100_000_000
)

func (w *Workbook) newScope() *formula.Scope {
	names := make([]string, len(w.Sheets))
	for i, s := range w.Sheets {
		names[i] = s.Name
	}
	return formula.NewScope(names, w.Names, w.tables)
}

func (w *Workbook) newGraph() *graph {
	g := &graph{scope: w.newScope(), formulas: map[spot]*formula.Formula{}, ofCell: map[spot][]spot{}, lanes: map[lane][]int{}}
	known, tokens := map[formula.Area]int{}, 0
	add := func(reader spot, source string, seenFrom formula.Area) {
		if tokens > maxGraphTokens {
			g.anywhere = append(g.anywhere, reader)
			return
		}
		f := g.scope.Parse(source, seenFrom)
		if g.formulas[reader], tokens = f, tokens+f.Size; f.ReadsAnywhere {
			g.anywhere = append(g.anywhere, reader)
		}
		for _, read := range f.Reads {
			g.watch(w, read, reader, known)
		}
	}
	for i, s := range w.Sheets {
		for at, c := range s.Cells() {
			if array, ok := s.arrays[at]; ok && array.First != at {
				first := spot{i, array.First}
				g.ofCell[first] = append(g.ofCell[first], spot{i, at})
			} else if c.Formula != "" {
				add(spot{i, at}, c.Formula, spot{i, at}.area())
			}
		}
		if len(s.reach) > 0 {
			add(spot{sheet: i}, strings.Join(slices.Sorted(maps.Keys(s.reach)), "+"), formula.At(i, s.Unread, 0))
		}
	}
	return g
}

func (g *graph) watch(w *Workbook, read formula.Area, reader spot, known map[formula.Area]int) {
	const wide = 32
	if unread := w.Sheets[read.Sheet].Unread; unread > 0 && read.Bottom >= unread {
		rest := spot{sheet: read.Sheet}
		g.ofCell[rest] = append(g.ofCell[rest], reader)
	}
	if cell := (spot{read.Sheet, Ref{read.Top, read.Left}}); cell.area() == read {
		g.ofCell[cell] = append(g.ofCell[cell], reader)
		return
	}
	i, found := known[read]
	if !found {
		i, known[read] = len(g.ranges), len(g.ranges)
		g.ranges = append(g.ranges, watchedRange{Area: read})
		first, last := read.Left, min(read.Right, xlsx.MaxColumns-1)
		if last-first >= wide {
			first, last = anyColumn, anyColumn
		}
		for column := first; column <= last; column++ {
			g.lanes[lane{read.Sheet, column}] = append(g.lanes[lane{read.Sheet, column}], i)
		}
	}
	g.ranges[i].readers = append(g.ranges[i].readers, reader)
}

// dependants gives the formulas that read any of the cells or are among the others, and those that read them in turn.
func (g *graph) dependants(changed, others []spot) map[spot]bool {
	found, crossed := map[spot]bool{}, make([]bool, len(g.ranges))
	queue := slices.Clone(changed)
	reach := func(readers []spot) {
		for _, reader := range readers {
			if !found[reader] {
				found[reader], queue = true, append(queue, reader)
			}
		}
	}
	cross := func(i int) {
		if !crossed[i] {
			crossed[i] = true
			reach(g.ranges[i].readers)
		}
	}
	reach(others)
	steps := 0
	for next := 0; next < len(queue); next++ {
		cell := queue[next]
		if reach(g.ofCell[cell]); steps > maxTraceSteps {
			continue
		}
		for _, column := range [...]int{cell.Column, anyColumn} {
			for _, i := range g.lanes[lane{cell.sheet, column}] {
				if steps++; g.ranges[i].Holds(cell.Row, cell.Column) {
					cross(i)
				}
			}
		}
		for i := 0; steps > maxTraceSteps && i < len(g.ranges); i++ {
			cross(i)
		}
	}
	return found
}
