package api

import (
	"context"
	"encoding/json"
	"net/http"
	"path"
	"slices"
	"strings"

	"github.com/rbialm/rbialm/engine"
	"github.com/rbialm/rbialm/internal/finding"
)

type compareForm struct {
	bookForm
	Previous         []upload `json:"previous" doc:"The book of the earlier date, or a .json file with its result."`
	PreviousSettings []string `json:"previous_settings,omitempty" doc:"Overrides of its settings alone, each as key=value. Those in settings hold for both books."`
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
		book, err := c.uploadedBook(ctx, "previous", "previous_settings")
		if err != nil {
			return reply{}, err
		}
		return c.compare(ctx, book, book.form)
	},
}

// previous computes the book in a form's field previous, or takes its saved result.
func (c *call) previous(ctx context.Context, form parts) (*engine.Result, error) {
	if files := form["previous"]; len(files) == 1 && strings.EqualFold(path.Ext(files[0].file), ".json") {
		var saved engine.Result
		if json.Unmarshal(files[0].content, &saved) != nil {
			saved = engine.Result{} // which Compare refuses
		}
		return &saved, nil
	}
	options, err := parts{"forms": form["forms"], "settings": slices.Concat(form["settings"], form["previous_settings"])}.options()
	if err != nil {
		return nil, err
	}
	src, err := c.openBook(ctx, form, "previous")
	if err != nil {
		return nil, err
	}
	return c.compute(ctx, src, options)
}

func (c *call) compare(ctx context.Context, book uploaded, form parts) (reply, error) {
	old, err := c.previous(ctx, form)
	if err != nil {
		return reply{}, err
	}
	current, err := c.compute(ctx, book.src, book.options)
	if err != nil {
		return reply{}, err
	}
	answer := comparison{Comparison: engine.Compare(old, current)}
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
		src, err := c.decodeGrid(&request, &request.gridBook)
		if err != nil {
			return reply{}, err
		}
		if len(request.Previous) == 0 || len(request.Previous) > mostParts {
			return reply{}, badRequest("Give the earlier book in previous, as 1 to %d files.", mostParts)
		}
		form := parts{"password": {{content: []byte(request.Password)}}}
		for _, file := range request.Previous {
			form["previous"] = append(form["previous"], part{file.Name, file.Content})
		}
		return c.compare(ctx, uploaded{src: src, options: engine.Options{Settings: request.Settings}}, form)
	},
}
