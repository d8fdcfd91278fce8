package api

import (
	"context"
	"io"
	"net/http"
	"path"
	"slices"
	"strings"

	"github.com/rbialm/rbialm/internal/parse"
	"github.com/rbialm/rbialm/internal/tablefile"
	"github.com/rbialm/rbialm/templates/bridge/fill"
	"github.com/rbialm/rbialm/templates/bridge/locate"
)

type fillForm struct {
	bookForm
	Template upload `json:"template" doc:"The .xlsx or .xlsm file to fill."`
	Mapping  upload `json:"mapping,omitempty" doc:"A mapping file that settles the template's captions."`
	Currency string `json:"currency,omitempty" doc:"For a form that is filed for each currency and does not say which."`
	Formulas string `json:"formulas,omitempty" doc:"What becomes of a formula that does not come to the book's figure: keep (the default), replace or refuse."`
}

type fillPlan struct {
	*fill.Plan
	Changes []fill.Change   `json:"changes"`
	Draft   *locate.Mapping `json:"draft_mapping,omitempty" doc:"If the fill was stopped: the captions in doubt, as a mapping file to complete."`
}

var fillPlanRoute = route{
	id: "fillPlan", method: http.MethodPost, path: prefix + "/fill/plan",
	summary: "Say how a template is read, which cells a fill would change, and what it would warn of.",
	roles:   analysts, heavy: true, audited: true,
	takes: content{mediaForm, fillForm{}}, gives: content{mediaJSON, fillPlan{}}, faults: fillPlan{},
	run: func(ctx context.Context, c *call) (reply, error) {
		f, err := c.fillUpload(ctx)
		if err != nil {
			return reply{}, err
		}
		return c.judged(f.Findings, f.fillPlan)
	},
}

var fillRoute = route{
	id: "fill", method: http.MethodPost, path: prefix + "/fill",
	summary: "Write a book's returns into a template, and answer with the filled file. X-Warnings counts the warnings that /fill/plan lists.",
	roles:   analysts, heavy: true, audited: true,
	takes: content{mediaForm, fillForm{}}, gives: content{media: mediaFile}, faults: fillPlan{},
	run: func(ctx context.Context, c *call) (reply, error) {
		f, err := c.fillUpload(ctx)
		if err != nil {
			return reply{}, err
		}
		if f.Failed() {
			return c.judged(f.Findings, f.fillPlan)
		}
		file, err := c.sealed(ctx, f.Result.Input.SHA256, f.mapping, func(w io.Writer) error {
			_, err := w.Write(f.file)
			return err
		})
		return attachment(copyName(f.name, "-filled"), mediaFile, file).warning(f.Findings), err
	},
}

func (p parts) fillOptions() (fill.Options, error) {
	options := fill.Options{Formulas: fill.Formulas(p.text("formulas"))}
	if !slices.Contains([]fill.Formulas{"", fill.Keep, fill.Replace, fill.Refuse}, options.Formulas) {
		return options, badRequest("The field formulas takes keep, replace or refuse.")
	}
	if text := p.text("currency"); text != "" {
		var known bool
		if options.Currency, known = parse.Currency(text); !known {
			return options, badRequest("The field currency takes a code such as USD.")
		}
	}
	return options, nil
}

// mapping reads the form's mapping file, if it has one.
func (p parts) mapping() (*locate.Mapping, error) {
	if len(p["mapping"]) == 0 {
		return nil, nil
	}
	return locate.ParseMapping([]byte(p.text("mapping")))
}

// copyName names a changed copy of a workbook. Excel opens macros only under their own extension.
func copyName(name, suffix string) string {
	extension := ".xlsx"
	if strings.EqualFold(path.Ext(name), ".xlsm") {
		extension = ".xlsm"
	}
	return strings.TrimSuffix(name, path.Ext(name)) + suffix + extension
}

// filling is a fill that has been worked out.
type filling struct {
	fillPlan
	mapping *locate.Mapping
	name    string // of the template
	file    []byte
}

func (c *call) openTemplate(ctx context.Context, form parts, f *filling) (*fill.Template, error) {
	file, err := form.file("template")
	if err != nil {
		return nil, err
	}
	f.name = file.Name
	if f.mapping, err = form.mapping(); err != nil {
		return nil, err
	}
	opened, err := tablefile.Workbook(ctx, file, c.reading(form))
	if err != nil {
		return nil, err
	}
	return fill.Open(ctx, opened, f.mapping)
}

func (c *call) fillUpload(ctx context.Context) (*filling, error) {
	book, err := c.uploadedBook(ctx, "template", "mapping", "currency", "formulas")
	if err != nil {
		return nil, err
	}
	options, err := book.form.fillOptions()
	if err != nil {
		return nil, err
	}
	f := new(filling)
	template, err := c.openTemplate(ctx, book.form, f)
	if err != nil {
		return nil, err
	}
	if f.Plan, f.file, err = template.Fill(ctx, &fill.Book{Source: book.src, Options: book.options}, options); err != nil {
		return nil, err
	}
	if f.Changes = f.Plan.Changes(); f.Result != nil {
		c.positions = f.Result.Input.Positions
	}
	if draft := template.Draft(); f.Failed() && len(draft.Sheets) > 0 {
		f.Draft = draft
	}
	return f, nil
}
