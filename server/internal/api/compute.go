package api

import (
	"bytes"
	"cmp"
	"context"
	"net/http"

	"github.com/rbialm/rbialm/engine"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/job"
)

type computeForm struct {
	job.WhatIf
	protected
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
		var workbook bytes.Buffer
		err = c.signer().WriteReport(ctx, &workbook, result)
		answer := attachment("returns-"+result.AsOf+".xlsx", mediaXLSX, workbook.Bytes()).warning(finding.Convert[finding.Finding](result.Findings))
		answer.outcome = outcome(result)
		return answer, err
	},
}

func (c *call) computeUpload(ctx context.Context) (*engine.Result, error) {
	var form computeForm
	if err := c.decodeForm(&form); err != nil {
		return nil, err
	}
	result, err := form.Returns(ctx, c.host(form.Password))
	return inAnswer(result, err, job.Refusal)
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
