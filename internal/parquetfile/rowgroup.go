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
	held    int64 // the bytes that its columns' pages need
}

func (g *rowGroup) read(yield func(*table.Row, error) bool) {
	g.open()
	defer g.sheet.spare.put(g.columns)
	width := len(g.columns)
	height := max(batchCells/width, 32)
	cells := make([]table.Cell, height*width)
	var row table.Row
	for done := 0; done < g.rows && g.want.HasRows(g.first+done, g.rows-done); done += height {
		n := min(height, g.rows-done)
		size, longest := 0, 0
		err := g.part.guard(func() (err error) {
			size, longest, err = g.decode(cells, n, done+n == g.rows)
			return err
		})
		if limit := g.sheet.Limit; err == nil && limit > 0 && g.text.Add(int64(size+n*width)) > limit {
			err = g.part.guard(g.sheet.tooLarge)
		}
		for i := range n {
			row.Number, row.Cells = g.first+done+i, cells[i*width:(i+1)*width]
			if err == nil && (longest > xlsx.MaxCellLength || size > chunk.Max) {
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
	described := g.part.file.Metadata().RowGroups[g.index].Columns
	g.columns = g.sheet.spare.get(len(g.part.sources))
	for i, from := range g.part.sources {
		c := &g.columns[i]
		if !g.want.HasColumn(i) {
			from = source{}
		}
		if c.source = from; from.leaf != nil {
			c.hold, c.defined, c.pageSize, c.dictionary, c.longest = g.hold, nil, 0, c.dictionary[:0], 0
			c.pages.open(g.part.Content, &described[from.leaf.Index()].MetaData, from.leaf, g.rows)
		}
	}
}

// hold bounds the pages of all the columns together, of which the footer's sizes are no proof.
func (g *rowGroup) hold(bytes int64) error {
	if g.held += bytes; g.sheet.Limit > 0 && g.held > maxHeld {
		return xlsx.TooLarge(finding.Place{}, "A row group needs more than the limit of %s. Write the file with smaller row groups, or use the command line.", xlsx.Size(maxHeld))
	}
	return nil
}

// decode fills cells with the next rows. It gives the bytes of their texts, and at least those of the longest.
func (g *rowGroup) decode(cells []table.Cell, rows int, last bool) (size, longest int, err error) {
	width := len(g.columns)
	for i := range g.columns {
		c := &g.columns[i]
		if c.leaf == nil {
			for row := range rows {
				cells[row*width+i] = c.fixed
			}
			continue
		}
		n, err := c.read(cells[i:], width, rows)
		if err == nil && last {
			err = c.pages.finish()
		}
		if err != nil {
			return 0, 0, inColumn(err, g.sheet.captions[i])
		}
		size, longest = size+n, max(longest, c.longest)
	}
	return size, longest, nil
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
