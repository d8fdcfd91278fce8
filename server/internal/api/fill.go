package api

import (
	"bytes"
	"context"
	"errors"
	"net/http"
	"path"
	"strings"

	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/job"
	"github.com/rbialm/rbialm/internal/templating"
)

type fillForm struct {
	job.Fill
	protected
}

type fillPlan struct {
	*templating.Plan
	Changes []templating.Change `json:"changes"`
	Draft   templating.Draft    `json:"draft_mapping,omitempty" doc:"If the fill was stopped: the captions in doubt, as a mapping file to complete."`
	Review  *templating.Review  `json:"review,omitempty" doc:"What each line and column is taken for, with the choices for it."`
	Mapping templating.Draft    `json:"mapping,omitempty" doc:"The mapping that was sent, with the choices made in it, as a file to keep."`
}

var fillPlanRoute = route{
	id: "fillPlan", method: http.MethodPost, path: prefix + "/fill/plan",
	summary: "Say how a template is read, which cells a fill would change, and what it would warn of.",
	roles:   analysts, heavy: true, audited: true,
	takes: content{mediaForm, fillForm{}}, gives: content{mediaJSON, fillPlan{}}, faults: fillPlan{},
	run: func(ctx context.Context, c *call) (reply, error) {
		f, _, err := c.fillUpload(ctx)
		if err != nil {
			return reply{}, err
		}
		return c.judged(f.Findings, planOf(f))
	},
}

var fillRoute = route{
	id: "fill", method: http.MethodPost, path: prefix + "/fill",
	summary: "Write a book's returns into a template, and answer with the filled file. X-Warnings counts the warnings that /fill/plan lists.",
	roles:   analysts, heavy: true, audited: true,
	takes: content{mediaForm, fillForm{}}, gives: content{media: mediaFile}, faults: fillPlan{},
	run: func(ctx context.Context, c *call) (reply, error) {
		f, name, err := c.fillUpload(ctx)
		if err != nil {
			return reply{}, err
		}
		if f.Failed() {
			return c.judged(f.Findings, planOf(f))
		}
		var file bytes.Buffer
		err = f.Write(ctx, &file, c.signer())
		return attachment(copyName(name, "-filled"), mediaFile, file.Bytes()).warning(f.Findings), err
	},
}

var fillTemplateRoute = route{
	id: "fillTemplate", method: http.MethodPost, path: prefix + "/fill/template",
	summary: "Answer with the template, unfilled, with the mapping and the choices kept in it as defined names.",
	roles:   analysts, heavy: true, audited: true,
	takes: content{mediaForm, fillForm{}}, gives: content{media: mediaFile}, faults: fillPlan{},
	run: func(ctx context.Context, c *call) (reply, error) {
		var form fillForm
		if err := c.decodeForm(&form); err != nil {
			return reply{}, err
		}
		template, err := form.OpenTemplate(ctx, c.host(form.Password))
		if err != nil {
			return reply{}, err
		}
		defer template.Close()
		var file bytes.Buffer
		err = template.WriteSettled(ctx, &file)
		if fault, ok := errors.AsType[*finding.Fault](err); ok {
			plan := templating.RefusedPlan(fault.Finding())
			return c.judged(plan.Findings, fillPlan{Plan: plan, Changes: plan.Changes()})
		}
		return attachment(copyName(form.Template.Name(), "-settled"), mediaFile, file.Bytes()), err
	},
}

// copyName names a changed copy of a workbook. Excel opens macros only under their own extension.
func copyName(name, suffix string) string {
	extension := ".xlsx"
	if strings.EqualFold(path.Ext(name), ".xlsm") {
		extension = ".xlsm"
	}
	return strings.TrimSuffix(name, path.Ext(name)) + suffix + extension
}

// fillUpload works a fill out, and gives the name of its template.
func (c *call) fillUpload(ctx context.Context) (filled *job.Filled, name string, err error) {
	var form fillForm
	if err := c.decodeForm(&form); err != nil {
		return nil, "", err
	}
	filled, err = form.Run(ctx, c.host(form.Password))
	return filled, form.Template.Name(), err
}

func planOf(f *job.Filled) fillPlan {
	plan := fillPlan{Plan: f.Plan, Changes: f.Changes(), Review: f.Review(), Mapping: f.Settled()}
	if draft, entries := f.Draft(); f.Failed() && entries {
		plan.Draft = draft
	}
	return plan
}
