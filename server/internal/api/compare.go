package api

import (
	"context"
	"net/http"
	"slices"

	"github.com/rbialm/rbialm/engine"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/job"
)

type compareForm struct {
	job.Compare
	protected
}

// comparison is the command line's answer, with the tables that it prints.
type comparison struct {
	*engine.Comparison
	Tables []engine.Report `json:"reports,omitempty"`
}

var compareRoute = route{
	id: "compare", method: http.MethodPost, path: prefix + "/compare",
	summary: "Compute two books and say what moved. The answer is that of rbialm compare --json, with its tables as reports.",
	roles:   analysts, heavy: true, audited: true,
	takes: content{mediaForm, compareForm{}}, gives: content{mediaJSON, comparison{}}, faults: comparison{},
	run: func(ctx context.Context, c *call) (reply, error) {
		var form compareForm
		if err := c.decodeForm(&form); err != nil {
			return reply{}, err
		}
		if job.IsSavedResult(form.Previous) { // then settings is the later book's alone
			form.Settings, form.BookSettings = nil, slices.Concat(form.Settings, form.BookSettings)
		}
		return c.compare(ctx, form.Compare, form.Password)
	},
}

func (c *call) compare(ctx context.Context, request job.Compare, password string) (reply, error) {
	moved, err := request.Run(ctx, c.host(password))
	if err != nil {
		return reply{}, err
	}
	answer := comparison{Comparison: moved}
	if !answer.Failed() {
		answer.Tables = answer.Reports()
	}
	return c.judged(finding.Convert[finding.Finding](answer.Findings), answer)
}

type compareRequest struct {
	gridBook
	Previous []enclosure `json:"previous" doc:"The files of the earlier date's book, or a .json file with its result. The settings are not applied to it."`
	Password string      `json:"password,omitempty"`
}

// enclosure is a file inside a JSON request.
type enclosure struct {
	Name    string `json:"name"`
	Content []byte `json:"content"`
}

var gridCompareRoute = route{
	id: "compareGrid", method: http.MethodPost, path: prefix + "/grid/compare",
	summary: "Say what moved between an earlier book's files and an open workbook's cells.",
	roles:   analysts, heavy: true, audited: true,
	takes: content{mediaJSON, compareRequest{}}, gives: content{mediaJSON, comparison{}}, faults: comparison{},
	run: func(ctx context.Context, c *call) (reply, error) {
		var request compareRequest
		book, err := c.decodeGrid(&request, &request.gridBook)
		if err != nil {
			return reply{}, err
		}
		if len(request.Previous) == 0 || len(request.Previous) > mostParts {
			return reply{}, badRequest("Give the earlier book in previous, as 1 to %d files.", mostParts)
		}
		var sent []part
		for _, file := range request.Previous {
			sent = append(sent, part{file.Name, file.Content})
		}
		previous, err := uploads("previous", sent)
		if err != nil {
			return reply{}, err
		}
		return c.compare(ctx, job.Compare{Cells: book.Cells, BookSettings: book.Settings, Previous: previous}, request.Password)
	},
}
