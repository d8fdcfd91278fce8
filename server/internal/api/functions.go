package api

import (
	"context"
	"net/http"

	"github.com/rbialm/rbialm/server/internal/worksheet"
)

const (
	mostCalls = 10_000
	// mostCallBytes is far more than a call's name and six arguments need.
	mostCallBytes = 500
)

type functionCalls struct {
	Dates1904 bool           `json:"dates_1904,omitempty" doc:"Whether serial dates count from 1904."`
	Calls     []functionCall `json:"calls" doc:"At most 10,000."`
}

type functionCall struct {
	Name string `json:"name" doc:"An id in /functions.json, which lists the arguments."`
	Args []any  `json:"args"`
}

type functionResults struct {
	Results []functionResult `json:"results" doc:"In the order of the calls. Each has a value or an error."`
}

type functionResult struct {
	Value any    `json:"value,omitempty"`
	Error string `json:"error,omitempty"`
}

var functionsRoute = route{
	id: "functions", method: http.MethodPost, path: prefix + "/functions", summary: "Work out a batch of Excel's custom functions.",
	roles: analysts, heavy: true, audited: true, takes: content{mediaJSON, functionCalls{}}, gives: content{mediaJSON, functionResults{}},
	run: func(ctx context.Context, c *call) (reply, error) {
		tooMany := refuse(http.StatusRequestEntityTooLarge, "limit.calls", "A batch may have at most 10,000 calls, in 5 MB.")
		if len(c.body) > mostCalls*mostCallBytes {
			return reply{}, tooMany
		}
		var request functionCalls
		if err := c.decode(&request); err != nil {
			return reply{}, err
		}
		if len(request.Calls) > mostCalls {
			return reply{}, tooMany
		}
		results := make([]functionResult, len(request.Calls))
		for i, one := range request.Calls {
			if ctx.Err() != nil {
				return reply{}, ctx.Err()
			}
			if value, err := worksheet.Call(one.Name, one.Args, request.Dates1904); err != nil {
				results[i].Error = err.Error()
			} else {
				results[i].Value = value
			}
		}
		return ok(functionResults{results})
	},
}
