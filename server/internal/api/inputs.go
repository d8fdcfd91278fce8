package api

import (
	"context"
	"net/http"

	"github.com/rbialm/rbialm/internal/excel/layout"
	"github.com/rbialm/rbialm/internal/job"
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
		switch book := job.DefaultSample(request.Regime); {
		case request.Analyses:
			answer.Sheets, err = book.Analyses()
		case request.Sample:
			answer.Sheets, err = book.Sheets()
		default:
			answer.Sheets, err = book.Empty()
		}
		if err != nil {
			return reply{}, err
		}
		return ok(answer)
	},
}
