package api

import (
	"bytes"
	"context"
	"net/http"

	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/job"
	"github.com/rbialm/rbialm/internal/templating"
)

type combineForm struct {
	job.Combine
	protected
}

var combineRoute = route{
	id: "combine", method: http.MethodPost, path: prefix + "/combine",
	summary: "Validate the filled returns of several branches, and add them up. The answer is that of rbialm combine --json.",
	roles:   analysts, heavy: true, audited: true,
	takes: content{mediaForm, combineForm{}}, gives: content{mediaJSON, templating.Combination{}}, faults: templating.Combination{},
	run: func(ctx context.Context, c *call) (reply, error) {
		sum, findings, err := c.combineUploads(ctx)
		if err != nil {
			return reply{}, err
		}
		return c.judged(findings, sum)
	},
}

var combineWorkbookRoute = route{
	id: "combineWorkbook", method: http.MethodPost, path: prefix + "/combine/workbook",
	summary: "Add up the filled returns of several branches, and answer with the workbook. X-Warnings counts the warnings that /combine lists.",
	roles:   analysts, heavy: true, audited: true,
	takes: content{mediaForm, combineForm{}}, gives: content{media: mediaXLSX}, faults: templating.Combination{},
	run: func(ctx context.Context, c *call) (reply, error) {
		sum, findings, err := c.combineUploads(ctx)
		if err != nil {
			return reply{}, err
		}
		if !sum.Passed {
			return c.judged(findings, sum)
		}
		var file bytes.Buffer
		err = sum.Write(&file)
		return attachment("combined-returns.xlsx", mediaXLSX, file.Bytes()).warning(findings), err
	},
}

func (c *call) combineUploads(ctx context.Context) (sum *templating.Combination, findings []finding.Finding, err error) {
	var form combineForm
	if err := c.decodeForm(&form); err != nil {
		return nil, nil, err
	}
	if len(form.Files) > 0 {
		c.note(form.Files[0].Digest)
	}
	form.Workers = 1 // a turn among the runs is for one workbook in memory at a time
	if sum, err = form.Run(ctx, c.host(form.Password)); err != nil {
		return nil, nil, err
	}
	for _, f := range sum.Findings {
		findings = append(findings, f.Finding)
	}
	return sum, findings, nil
}
