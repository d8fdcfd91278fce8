package api

import (
	"cmp"
	"context"
	"errors"
	"io"
	"net/http"

	"github.com/rbialm/rbialm/engine"
	"github.com/rbialm/rbialm/engine/table"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/templates"
)

type computeForm struct {
	bookForm
	Deals upload `json:"deals,omitempty" doc:"Proposed deals for a what-if, in place of the book's Proposed table."`
}

var computeRoute = route{
	id: "compute", method: http.MethodPost, path: prefix + "/compute",
	summary: "Compute the returns of an uploaded book. The answer is that of rbialm compute --json.",
	roles:   analysts, heavy: true, audited: true,
	takes: content{mediaForm, computeForm{}}, gives: content{mediaJSON, engine.Result{}}, faults: engine.Result{},
	run: func(ctx context.Context, c *call) (reply, error) {
		result, err := c.computeUpload(ctx)
		if err != nil {
			return reply{}, err
		}
		return c.verdict(result, result)
	},
}

var reportRoute = route{
	id: "computeWorkbook", method: http.MethodPost, path: prefix + "/compute/workbook",
	summary: "Compute the returns of an uploaded book, and answer with them as a workbook.",
	roles:   analysts, heavy: true, audited: true,
	takes: content{mediaForm, computeForm{}}, gives: content{media: mediaXLSX}, faults: engine.Result{},
	run: func(ctx context.Context, c *call) (reply, error) {
		result, err := c.computeUpload(ctx)
		if err != nil {
			return reply{}, err
		}
		if result.Failed() {
			return c.verdict(result, result)
		}
		workbook, err := c.sealed(ctx, result.Input.SHA256, nil, func(w io.Writer) error { return templates.WriteReport(w, result) })
		answer := attachment("returns-"+result.AsOf+".xlsx", mediaXLSX, workbook).warning(finding.Convert[finding.Finding](result.Findings))
		answer.outcome = outcome(result)
		return answer, err
	},
}

func (c *call) computeUpload(ctx context.Context) (*engine.Result, error) {
	book, err := c.uploadedBook(ctx, "deals")
	if err == nil && len(book.form["deals"]) > 0 {
		book.options.Deals, err = c.openBook(ctx, book.form, "deals")
	}
	if fault, unreadable := errors.AsType[*finding.Fault](err); unreadable {
		return engine.Refusal(engine.Finding(fault.Finding())), nil
	} else if err != nil {
		return nil, err
	}
	return c.compute(ctx, book.src, book.options)
}

// compute runs the engine, and counts the positions for the audit line.
func (c *call) compute(ctx context.Context, src *table.Source, options engine.Options) (*engine.Result, error) {
	result, err := engine.Compute(ctx, src, options)
	if err == nil {
		c.positions = result.Input.Positions
	}
	return result, err
}

// verdict answers with a body that holds a result.
func (c *call) verdict(result *engine.Result, body any) (reply, error) {
	answer, err := c.judged(finding.Convert[finding.Finding](result.Findings), body)
	answer.outcome = cmp.Or(answer.outcome, outcome(result))
	return answer, err
}

func outcome(result *engine.Result) string {
	if result.Breached() {
		return "breached"
	}
	return ""
}
