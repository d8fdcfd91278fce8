package api

import (
	"context"
	"net/http"
	"slices"
	"strings"

	"github.com/rbialm/rbialm/internal/layout"
	"github.com/rbialm/rbialm/internal/regime/catalog"
	"github.com/rbialm/rbialm/internal/sample"
)

type inputsRequest struct {
	Regime string `json:"regime"`
	Sample bool   `json:"sample,omitempty" doc:"Fill the sheets with the book that rbialm sample writes."`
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
