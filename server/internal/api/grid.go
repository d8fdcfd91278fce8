package api

import (
	"bytes"
	"errors"
	"maps"
	"net/http"
	"slices"

	"github.com/rbialm/rbialm/internal/excel/workbook"
	"github.com/rbialm/rbialm/internal/excel/xlsx"
	"github.com/rbialm/rbialm/internal/job"
	"github.com/rbialm/rbialm/server/internal/grid"
)

// mostCells bounds a grid, which takes far more memory decoded than sent. It is a full sheet of 23 columns.
const mostCells = 25_000_000

// gridBook is the part of a request that holds an open workbook.
type gridBook struct {
	Workbook grid.Workbook     `json:"workbook"`
	Settings map[string]string `json:"settings,omitempty" doc:"Overrides of the book's settings."`
}

// cellWrite sets one cell of an open workbook, and leaves its look alone.
type cellWrite struct {
	Sheet  string `json:"sheet"`
	Cell   string `json:"cell"`
	Number string `json:"number,omitempty"`
	Text   string `json:"text,omitempty"`
	Date   string `json:"date,omitempty" doc:"ISO. With no number, text or date, the cell is cleared."`
}

// decodeGrid reads the body into request, and makes a book of the workbook inside it.
func (c *call) decodeGrid(request any, book *gridBook) (job.Book, error) {
	if bytes.Count(c.body, []byte(",")) > 3*mostCells { // a cell has a value and a format, and its text may have a comma
		return job.Book{}, gridFault(grid.ErrTooLarge)
	}
	if err := c.decode(request); err != nil {
		return job.Book{}, err
	}
	src, err := book.Workbook.Source(xlsx.NumberIn, mostCells)
	if err == nil {
		c.note(src.Digest)
	}
	var settings []string
	for _, key := range slices.Sorted(maps.Keys(book.Settings)) {
		settings = append(settings, key+"="+book.Settings[key])
	}
	return job.Book{Cells: src, Settings: settings}, gridFault(err)
}

func (b *gridBook) view(withReturns bool) (*workbook.Workbook, error) {
	view, err := b.Workbook.View(withReturns)
	return view, gridFault(err)
}

func gridFault(err error) error {
	if errors.Is(err, grid.ErrTooLarge) {
		return refuse(http.StatusRequestEntityTooLarge, "limit.cells", "The workbook spans more cells than the service takes. Upload it as a file instead.")
	} else if err != nil {
		return badRequest("The workbook is malformed: %v.", err)
	}
	return nil
}
