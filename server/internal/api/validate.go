package api

import (
	"bytes"
	"context"
	"maps"
	"net/http"
	"slices"
	"strings"

	"github.com/rbialm/rbialm/engine"
	"github.com/rbialm/rbialm/engine/table"
	"github.com/rbialm/rbialm/internal/excel/workbook"
	"github.com/rbialm/rbialm/internal/regime/catalog"
	"github.com/rbialm/rbialm/server/internal/signin"
	"github.com/rbialm/rbialm/templates/bridge/validate"
)

type validateForm struct {
	File      upload   `json:"file" doc:"The filled returns, in any layout."`
	Regime    string   `json:"regime,omitempty" doc:"The regime that they must be of. By default it is recognised."`
	Forms     string   `json:"forms,omitempty" doc:"The forms that they must have, with commas."`
	Mapping   upload   `json:"mapping,omitempty" doc:"A mapping file that settles their captions."`
	Previous  upload   `json:"previous,omitempty" doc:"The returns of an earlier date, to list large movements."`
	Book      []upload `json:"book,omitempty" doc:"The book, to recompute and list the cells that differ."`
	Positions []upload `json:"positions,omitempty" doc:"Extracts whose positions are added to the book's."`
	Settings  []string `json:"settings,omitempty" doc:"Overrides of the book's settings, each as key=value."`
	Password  string   `json:"password,omitempty" doc:"Of any protected workbook."`
}

var validateRoute = route{
	id: "validate", method: http.MethodPost, path: prefix + "/validate",
	summary: "Check filled returns. The answer is that of rbialm validate --json.",
	roles:   signin.Roles, heavy: true, audited: true,
	takes: content{mediaForm, validateForm{}}, gives: content{mediaJSON, validate.Report{}}, faults: validate.Report{},
	run: func(ctx context.Context, c *call) (reply, error) {
		report, _, err := c.validateUpload(ctx)
		if err != nil {
			return reply{}, err
		}
		return c.judged(report.Findings, report)
	},
}

var markedRoute = route{
	id: "validateWorkbook", method: http.MethodPost, path: prefix + "/validate/workbook",
	summary: "Check filled returns, and answer with a copy in which the faults are marked. It is 200 whether or not they pass.",
	roles:   signin.Roles, heavy: true, audited: true,
	takes: content{mediaForm, validateForm{}}, gives: content{media: mediaFile}, faults: validate.Report{},
	run: func(ctx context.Context, c *call) (reply, error) {
		report, file, err := c.validateUpload(ctx)
		if err != nil {
			return reply{}, err
		}
		if file == nil {
			return c.judged(report.Findings, report)
		}
		var marked bytes.Buffer
		err = file.Mark(ctx, &marked, report.Findings)
		answer := attachment(copyName(report.File, "-marked"), mediaFile, marked.Bytes())
		if !report.Passed {
			answer.outcome = report.Findings[0].Code
		}
		return answer, err
	},
}

func (c *call) validateUpload(ctx context.Context) (*validate.Report, *workbook.File, error) {
	form, err := c.form(slices.Concat([]string{"file", "regime", "mapping", "previous"}, bookFields)...)
	if err != nil {
		return nil, nil, err
	}
	file, err := form.file("file")
	if err != nil {
		return nil, nil, err
	}
	c.note(form["file"][0].digest)
	options, err := c.evidence(ctx, form)
	if err != nil {
		return nil, nil, err
	}
	return validate.File(ctx, file, c.reading(form), options)
}

// evidence reads what the returns are compared with.
func (c *call) evidence(ctx context.Context, form parts) (validate.Options, error) {
	given, err := form.options()
	options := validate.Options{Regime: form.text("regime"), Forms: given.Forms, Keys: c.SealKeys}
	switch {
	case err != nil:
		return options, err
	case options.Regime != "" && !slices.Contains(catalog.IDs(), options.Regime):
		return options, badRequest("The regime must be one of: %s.", strings.Join(catalog.IDs(), ", "))
	case len(form["book"]) == 0 && len(form["settings"])+len(form["positions"]) > 0:
		return options, badRequest("The fields settings and positions are about the book, so they need the field book.")
	case len(form["book"]) > 0:
		book, err := c.bookIn(ctx, form)
		if err != nil {
			return options, err
		}
		options.Book = c.recompute(ctx, book.src, given.Settings)
	}
	if options.Mapping, err = form.mapping(); err != nil || len(form["previous"]) == 0 {
		return options, err
	}
	file, err := form.file("previous")
	if err != nil {
		return options, err
	}
	previous, err := validate.Load(ctx, file, c.reading(form))
	if err == nil {
		options.Previous = previous.Workbook
	}
	return options, err
}

// recompute computes the book as the comparison needs it.
func (c *call) recompute(ctx context.Context, src *table.Source, settings map[string]string) func(engine.Options) (*engine.Result, error) {
	return func(needed engine.Options) (*engine.Result, error) {
		options := engine.Options{Forms: needed.Forms, Settings: map[string]string{}}
		maps.Copy(options.Settings, settings)
		maps.Copy(options.Settings, needed.Settings)
		return c.compute(ctx, src, options)
	}
}

type validateRequest struct {
	gridBook
	AgainstBook bool `json:"against_book,omitempty" doc:"Also recompute the book in the same workbook, and list the cells that differ."`
}

var gridValidateRoute = route{
	id: "validateGrid", method: http.MethodPost, path: prefix + "/grid/validate",
	summary: "Check the filled returns in an open workbook's cells.",
	roles:   signin.Roles, heavy: true, audited: true,
	takes: content{mediaJSON, validateRequest{}}, gives: content{mediaJSON, validate.Report{}}, faults: validate.Report{},
	run: func(ctx context.Context, c *call) (reply, error) {
		var request validateRequest
		c.note(part{content: c.body}.digest) // the book's digest would leave out the returns
		src, err := c.decodeGrid(&request, &request.gridBook)
		if err != nil {
			return reply{}, err
		}
		view, err := request.view(true)
		if err != nil {
			return reply{}, err
		}
		var options validate.Options
		if request.AgainstBook {
			options.Book = c.recompute(ctx, src, request.Settings)
		}
		report, err := validate.Workbook(ctx, view, options)
		if err != nil {
			return reply{}, err
		}
		return c.judged(report.Findings, report)
	},
}
