package api

import (
	"context"
	"net/http"

	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/loader"
)

var mapRoute = route{
	id: "map", method: http.MethodPost, path: prefix + "/map",
	summary: "List the codes that have no head, and draft the Mapping table. The answer is that of rbialm map --json.",
	roles:   analysts, heavy: true, audited: true,
	takes: content{mediaForm, bookForm{}}, gives: content{mediaJSON, loader.MapResult{}}, faults: loader.MapResult{},
	run: func(ctx context.Context, c *call) (reply, error) {
		upload, err := c.uploadedBook(ctx)
		if err != nil {
			return reply{}, err
		}
		result, err := loader.Map(ctx, upload.src, upload.options.Settings)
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
		src, err := c.decodeGrid(&request, &request.gridBook)
		if err != nil {
			return reply{}, err
		}
		var answer gridDraft
		if answer.MapResult, err = loader.Map(ctx, src, request.Settings); err != nil {
			return reply{}, err
		}
		if len(request.Choices) == 0 {
			return c.judged(answer.Findings, answer)
		}
		// The choices may be the very thing that mends the book's errors, so those do not stop them.
		opened, err := loader.Open(ctx, src, request.Settings, new(finding.List))
		if err != nil {
			return reply{}, err
		}
		edits, err := loader.AmendMapping(ctx, opened, request.Choices)
		if err != nil {
			return reply{}, err
		}
		for _, edit := range edits {
			answer.Writes = append(answer.Writes, cellWrite{Sheet: edit.At.Sheet, Cell: edit.At.Cell(), Text: edit.Text})
		}
		return ok(answer)
	},
}
