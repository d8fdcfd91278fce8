package api

import (
	"context"
	"errors"
	"net/http"
	"slices"
	"strings"

	"github.com/rbialm/rbialm/internal/alco/study"
	"github.com/rbialm/rbialm/internal/excel/layout"
	"github.com/rbialm/rbialm/internal/regime/catalog"
	"github.com/rbialm/rbialm/internal/sample"
)

type inputsRequest struct {
	Regime   string `json:"regime"`
	Sample   bool   `json:"sample,omitempty" doc:"Fill the sheets with the book that rbialm sample writes."`
	Analyses bool   `json:"analyses,omitempty" doc:"Give only the tables that turn analyses on, such as Limits and History, with made-up rows."`
}

type inputSheets struct {
	Sheets []layout.Sheet `json:"sheets"`
}

var inputSheetsRoute = route{
	id: "inputSheets", method: http.MethodPost, path: prefix + "/grid/inputs",
	summary: "The input sheets of a regime, empty or with a made-up book, as cells to write.",
	roles:   analysts, heavy: true, takes: content{mediaJSON, inputsRequest{}}, gives: content{mediaJSON, inputSheets{}},
	run: func(_ context.Context, c *call) (reply, error) {
		var request inputsRequest
		err := c.decode(&request)
		if err != nil {
			return reply{}, err
		}
		var answer inputSheets
		switch {
		case !slices.Contains(catalog.IDs(), request.Regime):
			err = badRequest("The regime must be one of: %s.", strings.Join(catalog.IDs(), ", "))
		case request.Analyses:
			answer.Sheets, err = analysisSheets(request.Regime)
		case request.Sample:
			answer.Sheets, err = sample.Sheets(request.Regime, sample.DefaultRows, 1)
		default:
			answer.Sheets, err = sample.Empty(request.Regime)
		}
		if err != nil {
			return reply{}, err
		}
		return ok(answer)
	},
}

// analysisSheets gives the sheets that a sample has and an empty book does not.
func analysisSheets(regime string) ([]layout.Sheet, error) {
	basic, basicErr := sample.Empty(regime)
	book, bookErr := sample.Sheets(regime, sample.DefaultRows, 1)
	history, historyErr := study.Sample(regime, 1)
	return slices.DeleteFunc(append(book, history...), func(s layout.Sheet) bool {
		return slices.ContainsFunc(basic, func(other layout.Sheet) bool { return other.Name == s.Name })
	}), errors.Join(basicErr, bookErr, historyErr)
}
