package api

import (
	"context"
	"net/http"

	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/job"
	"github.com/rbialm/rbialm/internal/loader"
)

type mapForm struct {
	job.Map
	unusedForms
	protected
}

var mapRoute = route{
	id: "map", method: http.MethodPost, path: prefix + "/map",
	summary: "List the codes that have no head, and draft the Mapping table. The answer is that of rbialm map --json.",
	roles:   analysts, heavy: true, audited: true,
	takes: content{mediaForm, mapForm{}}, gives: content{mediaJSON, loader.MapResult{}}, faults: loader.MapResult{},
	run: func(ctx context.Context, c *call) (reply, error) {
		var form mapForm
		if err := c.decodeForm(&form); err != nil {
			return reply{}, err
		}
		result, err := form.Run(ctx, c.host(form.Password))
		if err != nil {
			return reply{}, err
		}
		return c.judged(result.Findings, result)
	},
}

type mapRequest struct {
	gridBook
	Choices []loader.MappingChoice `json:"choices,omitempty" doc:"Heads for codes and fields for columns, to be saved."`
}

type gridDraft struct {
	loader.MapResult
	Writes []cellWrite `json:"writes,omitempty" doc:"The cells that put the choices in the Mapping table. The sheet may have to be added."`
}

var gridMapRoute = route{
	id: "mapGrid", method: http.MethodPost, path: prefix + "/grid/map",
	summary: "List an open workbook's codes that have no head, and give the cell writes that save choices for them.",
	roles:   analysts, heavy: true, audited: true,
	takes: content{mediaJSON, mapRequest{}}, gives: content{mediaJSON, gridDraft{}}, faults: gridDraft{},
	run: func(ctx context.Context, c *call) (reply, error) {
		var request mapRequest
		book, err := c.decodeGrid(&request, &request.gridBook)
		if err != nil {
			return reply{}, err
		}
		var answer gridDraft
		if answer.MapResult, err = (job.Map{Book: book}).Run(ctx, c.host("")); err != nil {
			return reply{}, err
		}
		if len(request.Choices) == 0 {
			return c.judged(answer.Findings, answer)
		}
		err = job.Map{Book: book}.Amend(ctx, c.host(""), request.Choices, func(at finding.Place, text string) {
			answer.Writes = append(answer.Writes, cellWrite{Sheet: at.Sheet, Cell: at.Cell(), Text: text})
		})
		if err != nil {
			return reply{}, err
		}
		return ok(answer)
	},
}
