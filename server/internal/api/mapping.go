package api

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"net/http"
	"slices"

	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/job"
	"github.com/rbialm/rbialm/internal/loader"
)

type mapForm struct {
	job.Map
	Corrections string `json:"corrections,omitempty" doc:"A JSON list like the choices of grid/map. The book is read as if they were in its Mapping."`
	unusedForms
	protected
}

var mapRoute = route{
	id: "map", method: http.MethodPost, path: prefix + "/map",
	summary: "Show how the book is read, list the codes that have no head, and draft the Mapping table. The answer is that of rbialm map --json.",
	roles:   analysts, heavy: true, audited: true,
	takes: content{mediaForm, mapForm{}}, gives: content{mediaJSON, loader.MapResult{}}, faults: loader.MapResult{},
	run: func(ctx context.Context, c *call) (reply, error) {
		result, err := c.mapUpload(ctx)
		if err != nil {
			return reply{}, err
		}
		return c.judged(result.Findings, result)
	},
}

var mapWorkbookRoute = route{
	id: "mapWorkbook", method: http.MethodPost, path: prefix + "/map/workbook",
	summary: "Save how the book is read as a Mapping table, in a workbook that the field map takes.",
	roles:   analysts, heavy: true, audited: true,
	takes: content{mediaForm, mapForm{}}, gives: content{media: mediaXLSX}, faults: loader.MapResult{},
	run: func(ctx context.Context, c *call) (reply, error) {
		result, err := c.mapUpload(ctx)
		if err != nil {
			return reply{}, err
		}
		if result.Damaged() {
			return c.judged(result.Findings, result)
		}
		var workbook bytes.Buffer
		err = job.WriteMapping(&workbook, result.Draft)
		return attachment("Mapping.xlsx", mediaXLSX, workbook.Bytes()).warning(result.Findings), err
	},
}

func (c *call) mapUpload(ctx context.Context) (loader.MapResult, error) {
	var form mapForm
	if err := c.decodeForm(&form); err != nil {
		return loader.MapResult{}, err
	}
	var corrections []loader.MappingChoice
	if json.Unmarshal([]byte(cmp.Or(form.Corrections, "[]")), &corrections) != nil {
		return loader.MapResult{}, badRequest(`The field corrections takes a JSON list, such as [{"sheet": "Loans", "column": "XDT", "field": "maturity_date"}].`)
	}
	return form.Run(ctx, c.host(form.Password), corrections...)
}

type mapRequest struct {
	gridBook
	Choices     []loader.MappingChoice `json:"choices,omitempty" doc:"Heads for codes and fields for columns, to be saved."`
	Corrections []loader.MappingChoice `json:"corrections,omitempty" doc:"Choices to try: the book is read as if they were in its Mapping."`
	Keep        bool                   `json:"keep,omitempty" doc:"Save the corrections, and all the rest of the reading."`
}

type gridDraft struct {
	loader.MapResult
	Writes []cellWrite `json:"writes,omitempty" doc:"The cells that put the choices in the Mapping table. The sheet may have to be added."`
}

var gridMapRoute = route{
	id: "mapGrid", method: http.MethodPost, path: prefix + "/grid/map",
	summary: "Show how an open workbook is read, and give the cell writes that save choices or the whole reading in its Mapping.",
	roles:   analysts, heavy: true, audited: true,
	takes: content{mediaJSON, mapRequest{}}, gives: content{mediaJSON, gridDraft{}}, faults: gridDraft{},
	run: func(ctx context.Context, c *call) (reply, error) {
		var request mapRequest
		book, err := c.decodeGrid(&request, &request.gridBook)
		if err != nil {
			return reply{}, err
		}
		var answer gridDraft
		if answer.MapResult, err = (job.Map{Book: book}).Run(ctx, c.host(""), request.Corrections...); err != nil {
			return reply{}, err
		}
		if request.Keep && answer.Draft != nil && !answer.Damaged() {
			request.Choices = slices.Concat(request.Corrections, answer.Kept(), request.Choices)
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
