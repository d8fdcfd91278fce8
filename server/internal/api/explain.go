package api

import (
	"context"
	"io"
	"net/http"
	"strconv"

	"github.com/rbialm/rbialm/engine"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/templates/bridge/report"
)

// usualTop is how many positions are listed unless the caller says, as by rbialm explain --json.
// mostTop bounds an answer, which is made whole in memory.
const usualTop, mostTop = 10_000, 100_000

type explainForm struct {
	bookForm
	Form     string `json:"form"`
	Row      string `json:"row"`
	Column   string `json:"column"`
	Currency string `json:"currency,omitempty"`
	Top      string `json:"top,omitempty" doc:"How many of the largest positions to list: 10,000 unless given, and at most 100,000."`
}

var explainRoute = route{
	id: "explain", method: http.MethodPost, path: prefix + "/explain",
	summary: "List the positions behind a figure. The answer is that of rbialm explain --json.",
	roles:   analysts, heavy: true, audited: true,
	takes: content{mediaForm, explainForm{}}, gives: content{mediaJSON, engine.Explanation{}}, faults: engine.Explanation{},
	run: func(ctx context.Context, c *call) (reply, error) {
		e, err := c.explainUpload(ctx)
		if err != nil {
			return reply{}, err
		}
		return c.judged(finding.Convert[finding.Finding](e.Findings), e)
	},
}

var explainCSVRoute = route{
	id: "explainCSV", method: http.MethodPost, path: prefix + "/explain/csv",
	summary: "List every position behind a figure, as a CSV file.",
	roles:   analysts, heavy: true, audited: true,
	takes: content{mediaForm, explainForm{}}, gives: content{media: mediaCSV}, faults: engine.Explanation{},
	run: func(ctx context.Context, c *call) (reply, error) {
		e, err := c.explainUpload(ctx)
		if err != nil {
			return reply{}, err
		}
		if e.Failed() {
			return c.judged(finding.Convert[finding.Finding](e.Findings), e)
		}
		return c.list("explain.csv", func(w io.Writer) error { return report.WriteContributions(ctx, w, e) })
	},
}

func (c *call) explainUpload(ctx context.Context) (*engine.Explanation, error) {
	book, err := c.uploadedBook(ctx, "form", "row", "column", "currency", "top")
	if err != nil {
		return nil, err
	}
	request := explainRequest{Cell: engine.Cell{
		Form: book.form.text("form"), Currency: book.form.text("currency"), Row: book.form.text("row"), Column: book.form.text("column"),
	}}
	if top := book.form.text("top"); top != "" {
		if request.Top, err = strconv.Atoi(top); err != nil {
			request.Top = -1
		}
	}
	return request.explain(ctx, book)
}

type explainRequest struct {
	gridBook
	Cell engine.Cell `json:"cell"`
	Top  int         `json:"top,omitempty" doc:"How many of the largest positions to list: 10,000 unless given, and at most 100,000."`
}

func (r explainRequest) explain(ctx context.Context, book uploaded) (*engine.Explanation, error) {
	switch {
	case r.Cell.Form == "":
		return nil, badRequest("Name the figure by its form, row and column, such as sls-inr, total_outflows and 7d.")
	case r.Top < 0 || r.Top > mostTop:
		return nil, badRequest("top must be a count up to 100,000. %s lists them all.", prefix+"/explain/csv")
	case r.Top == 0:
		r.Top = usualTop
	}
	return engine.Explain(ctx, book.src, r.Cell, r.Top, book.options)
}

var gridExplainRoute = route{
	id: "explainGrid", method: http.MethodPost, path: prefix + "/grid/explain",
	summary: "List the positions behind a figure, from an open workbook's cells.",
	roles:   analysts, heavy: true, audited: true,
	takes: content{mediaJSON, explainRequest{}}, gives: content{mediaJSON, engine.Explanation{}}, faults: engine.Explanation{},
	run: func(ctx context.Context, c *call) (reply, error) {
		var request explainRequest
		src, err := c.decodeGrid(&request, &request.gridBook)
		if err != nil {
			return reply{}, err
		}
		e, err := request.explain(ctx, uploaded{src: src, options: engine.Options{Settings: request.Settings}})
		if err != nil {
			return reply{}, err
		}
		return c.judged(finding.Convert[finding.Finding](e.Findings), e)
	},
}
