package parquetfile

import (
	"errors"
	"fmt"
	"sync"
	"sync/atomic"

	"github.com/rbialm/rbialm/engine/table"
	"github.com/rbialm/rbialm/internal/chunk"
	"github.com/rbialm/rbialm/internal/excel/xlsx"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/wanted"
)

// batchCells is how many cells are decoded at a time, so that they stay in the processor's cache.
const batchCells = 1024

// maxHeld bounds the pages that a row group has open, where the table has a limit.
const maxHeld = 2 * maxPage

// rowGroup is one reading of a row group.
type rowGroup struct {
	sheet       *sheet
	part        *part
	index       int
	first, rows int // the number of its first row, and how many it has
	want        wanted.Cells
	text        *atomic.Int64 // the bytes that this pass over the sheet has come to

	columns []column
	usual   []int // the columns that are decoded for every row
	seldom  []int // and those that are decoded only for a batch that has a row out of the ordinary
	held    int64 // the bytes that the columns' pages need

	cells         []table.Cell // of the batch, row by row
	asked         table.Row
	size, longest int // of its texts
}

func (g *rowGroup) read(yield func(*table.Row, error) bool) {
	g.open()
	defer g.sheet.spare.put(g.columns)
	width := len(g.columns)
	height := len(g.cells) / width
	var row table.Row
	for done := 0; done < g.rows && g.want.HasRows(g.first+done, g.rows-done); done += height {
		n := min(height, g.rows-done)
		err := g.part.guard(func() error { return g.decodeBatch(done, n) })
		for i := range n {
			row.Number, row.Cells = g.first+done+i, g.cells[i*width:(i+1)*width]
			if err == nil && (g.longest > xlsx.MaxCellLength || g.size > chunk.Max) {
				err = g.checkSize(&row)
			}
			if err != nil {
				yield(nil, err)
				return
			}
			if !yield(&row, nil) {
				return
			}
		}
	}
}

func (g *rowGroup) open() {
	described, width := g.part.file.Metadata().RowGroups[g.index].Columns, len(g.part.sources)
	g.columns, g.cells = g.sheet.spare.get(width), make([]table.Cell, max(batchCells/width, 32)*width)
	for i, from := range g.part.sources {
		switch {
		case !g.want.HasColumn(i):
			continue
		case from.leaf == nil:
			g.fill(i, from.fixed)
			continue
		case g.want.Seldom != nil && g.want.Seldom(i):
			g.seldom = append(g.seldom, i)
		default:
			g.usual = append(g.usual, i)
		}
		c := &g.columns[i]
		c.source, c.hold, c.defined, c.done, c.pageSize, c.longest = from, g.hold, nil, 0, 0, 0
		c.writeEntries(&c.dictionary, 0, 0)
		c.pages.open(g.part.Content, &described[from.leaf.Index()].MetaData, from.leaf, g.rows)
	}
}

func (g *rowGroup) fill(column int, cell table.Cell) {
	for i := column; i < len(g.cells); i += len(g.columns) {
		g.cells[i] = cell
	}
}

// hold bounds the pages of all the columns together, of which the footer's sizes are no proof.
func (g *rowGroup) hold(bytes int64) error {
	if g.held += bytes; g.sheet.Limit > 0 && g.held > maxHeld {
		return xlsx.TooLarge(finding.Place{}, "A row group needs more than the limit of %s. Write the file with smaller row groups, or use the command line.", xlsx.Size(maxHeld))
	}
	return nil
}

// decodeBatch fills the cells with so many rows, which come after those that are done.
func (g *rowGroup) decodeBatch(done, rows int) error {
	width := len(g.columns)
	if len(g.seldom) > 0 && g.columns[g.seldom[0]].done == done {
		for _, i := range g.seldom { // which the last batch filled
			g.fill(i, table.Cell{})
		}
	}
	g.size, g.longest = 0, 0
	err := g.decode(g.usual, done, rows)
	for i := 0; i < rows && err == nil && len(g.seldom) > 0; i++ {
		if g.asked.Cells = g.cells[i*width : (i+1)*width]; !g.want.Ordinary(&g.asked) {
			err = g.decode(g.seldom, done, rows)
			break
		}
	}
	if limit := g.sheet.Limit; err == nil && limit > 0 && g.text.Add(int64(g.size+rows*width)) > limit {
		return g.sheet.tooLarge()
	}
	return err
}

func (g *rowGroup) decode(columns []int, done, rows int) error {
	width := len(g.columns)
	for _, i := range columns {
		c, size, err := &g.columns[i], 0, error(nil)
		for c.done < done+rows && err == nil { // one that was left behind catches up, batch by batch
			size, err = c.read(g.cells[i:], width, min(len(g.cells)/width, done+rows-c.done))
		}
		if err == nil && c.done == g.rows {
			err = c.pages.finish()
		}
		if err != nil {
			return inColumn(err, g.sheet.captions[i])
		}
		g.size, g.longest = g.size+size, max(g.longest, c.longest)
	}
	return nil
}

func inColumn(err error, caption string) error {
	if _, worded := errors.AsType[*finding.Fault](err); worded {
		return err
	}
	return fmt.Errorf("%w, in %s", err, caption)
}

func (g *rowGroup) checkSize(row *table.Row) error {
	at, size := finding.Place{Sheet: g.sheet.name, Row: row.Number}, 0
	for c, cell := range row.Cells {
		at.Column = c
		if err := xlsx.CheckLength(cell.Text, at); err != nil {
			return err
		}
		if size += len(cell.Text); size > chunk.Max {
			return xlsx.TooLarge(at, "The row is longer than the limit of %s. Leave out the columns that are not needed.", xlsx.Size(chunk.Max))
		}
	}
	return nil
}

// spareColumns keeps the buffers of row groups that have been read.
type spareColumns struct {
	sync.Mutex
	sets [][]column
}

func (s *spareColumns) get(width int) []column {
	s.Lock()
	defer s.Unlock()
	if len(s.sets) == 0 {
		return make([]column, width)
	}
	set := s.sets[len(s.sets)-1]
	s.sets = s.sets[:len(s.sets)-1]
	return set
}

func (s *spareColumns) put(set []column) {
	s.Lock()
	defer s.Unlock()
	s.sets = append(s.sets, set)
}
