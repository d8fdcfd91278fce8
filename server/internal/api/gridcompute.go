package api

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"net/http"
	"strings"

	"github.com/rbialm/rbialm/engine"
	"github.com/rbialm/rbialm/internal/layout"
	"github.com/rbialm/rbialm/internal/report"
	"github.com/rbialm/rbialm/internal/table"
	"github.com/rbialm/rbialm/internal/xlsx"
	"github.com/rbialm/rbialm/server/internal/grid"
)

// mostCells bounds a grid, which takes far more memory decoded than sent. It is a full sheet of 23 columns.
const mostCells = 25_000_000

type gridRequest struct {
	Workbook grid.Workbook     `json:"workbook"`
	Taken    []string          `json:"taken,omitempty" doc:"More sheet names that the returns must not use, besides the workbook's."`
	Forms    []string          `json:"forms,omitempty" doc:"Only these forms."`
	Settings map[string]string `json:"settings,omitempty" doc:"Overrides of the book's settings."`
}

type gridResult struct {
	Result *engine.Result `json:"result"`
	Sheets []layout.Sheet `json:"sheets" doc:"The returns as cells to write; none if the book has errors."`
}

var gridComputeRoute = route{
	id: "computeGrid", method: http.MethodPost, path: prefix + "/grid/compute",
	summary: "Compute the returns of an open workbook's cells, and answer with the sheets to write.",
	roles:   analysts, heavy: true, audited: true,
	takes: content{mediaJSON, gridRequest{}}, gives: content{mediaJSON, gridResult{}}, faults: gridResult{},
	run: func(ctx context.Context, c *call) (reply, error) {
		var request gridRequest
		src, err := c.decodeGrid(&request, &request.Workbook)
		if err != nil {
			return reply{}, err
		}
		answer := gridResult{Sheets: []layout.Sheet{}}
		if answer.Result, err = c.compute(ctx, src, engine.Options{Forms: request.Forms, Settings: request.Settings}); err != nil {
			return reply{}, err
		}
		if !answer.Result.Failed() {
			for _, sheet := range src.Sheets {
				request.Taken = append(request.Taken, sheet.Name)
			}
			if answer.Sheets, err = report.Sheets(answer.Result, avoiding(request.Taken)); err != nil {
				return reply{}, err
			}
		}
		return c.verdict(answer.Result, answer)
	},
}

// decodeGrid reads the body into request, and makes a book of the workbook inside it.
func (c *call) decodeGrid(request any, workbook *grid.Workbook) (*table.Source, error) {
	tooLarge := refuse(http.StatusRequestEntityTooLarge, "limit.cells", "The workbook spans more than 25 million cells. Upload it as a file instead.")
	if bytes.Count(c.body, []byte(",")) > 3*mostCells { // a cell has a value and a format, and its text may have a comma
		return nil, tooLarge
	}
	if err := c.decode(request); err != nil {
		return nil, err
	}
	src, err := workbook.Source(xlsx.FormatOf, mostCells)
	if errors.Is(err, grid.ErrTooLarge) {
		return nil, tooLarge
	} else if err != nil {
		return nil, badRequest("The workbook is malformed: %v.", err)
	}
	return src, nil
}

// avoiding numbers a sheet's name, as Excel does, until it is none of the taken ones in any letter case.
// The same workbook gives the same names, so that a second run finds the sheets of the first.
func avoiding(taken []string) func(string) string {
	const longest = 31
	used := map[string]bool{}
	for _, name := range taken {
		used[strings.ToLower(name)] = true
	}
	return func(usual string) string {
		name := usual
		for n := 2; used[strings.ToLower(name)]; n++ {
			suffix := fmt.Sprintf(" (%d)", n)
			name = fmt.Sprintf("%.*s%s", longest-len(suffix), usual, suffix)
		}
		return name
	}
}
