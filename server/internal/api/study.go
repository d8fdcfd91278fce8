package api

import (
	"bytes"
	"context"
	"net/http"
	"strconv"

	"github.com/rbialm/rbialm/internal/alco/study"
	"github.com/rbialm/rbialm/internal/excel/layout"
)

type studyForm struct {
	Book       []upload `json:"book" doc:"The history: a workbook or CSV files, or a book with a History sheet."`
	Settings   []string `json:"settings,omitempty" doc:"Overrides of its settings, each as key=value. Only regime is needed."`
	Confidence string   `json:"confidence,omitempty" doc:"In per cent; 99 unless given."`
	Password   string   `json:"password,omitempty"`
}

var studyRoute = route{
	id: "study", method: http.MethodPost, path: prefix + "/study",
	summary: "Estimate from history how balances behave. The answer is that of rbialm study --json.",
	roles:   analysts, heavy: true, audited: true,
	takes: content{mediaForm, studyForm{}}, gives: content{mediaJSON, study.Result{}}, faults: study.Result{},
	run: func(ctx context.Context, c *call) (reply, error) {
		result, err := c.studyUpload(ctx)
		if err != nil {
			return reply{}, err
		}
		return c.judged(result.Findings, result)
	},
}

var studyWorkbookRoute = route{
	id: "studyWorkbook", method: http.MethodPost, path: prefix + "/study/workbook",
	summary: "Estimate from history how balances behave, and answer with the note and charts for the ALCO as a workbook.",
	roles:   analysts, heavy: true, audited: true,
	takes: content{mediaForm, studyForm{}}, gives: content{media: mediaXLSX}, faults: study.Result{},
	run: func(ctx context.Context, c *call) (reply, error) {
		result, err := c.studyUpload(ctx)
		if err != nil {
			return reply{}, err
		}
		if result.Failed() {
			return c.judged(result.Findings, result)
		}
		var workbook bytes.Buffer
		err = layout.WriteXLSX(&workbook, "Behavioural studies", study.Sheets(result))
		return attachment("study.xlsx", mediaXLSX, workbook.Bytes()).warning(result.Findings), err
	},
}

func (c *call) studyUpload(ctx context.Context) (*study.Result, error) {
	form, err := c.form("book", "settings", "confidence", "password")
	if err != nil {
		return nil, err
	}
	book, err := c.bookIn(ctx, form)
	if err != nil {
		return nil, err
	}
	options := study.Options{Settings: book.options.Settings}
	if text := form.text("confidence"); text != "" {
		if options.Confidence, err = strconv.ParseFloat(text, 64); err != nil || !(options.Confidence > 0 && options.Confidence < 100) {
			return nil, badRequest("The field confidence takes a per cent, such as 99.")
		}
	}
	return study.Run(ctx, book.src, options)
}

type studyRequest struct {
	gridBook
	Confidence float64 `json:"confidence,omitempty" doc:"In per cent; 99 unless given."`
}

type gridStudy struct {
	*study.Result
	Sheets []layout.Sheet `json:"sheets,omitempty" doc:"The note and charts for the ALCO, as cells to write."`
}

var gridStudyRoute = route{
	id: "studyGrid", method: http.MethodPost, path: prefix + "/grid/study",
	summary: "Estimate from an open workbook's History sheets how balances behave.",
	roles:   analysts, heavy: true, audited: true,
	takes: content{mediaJSON, studyRequest{}}, gives: content{mediaJSON, gridStudy{}}, faults: gridStudy{},
	run: func(ctx context.Context, c *call) (reply, error) {
		var request studyRequest
		src, err := c.decodeGrid(&request, &request.gridBook)
		if err != nil {
			return reply{}, err
		}
		var answer gridStudy
		if answer.Result, err = study.Run(ctx, src, study.Options{Settings: request.Settings, Confidence: request.Confidence}); err != nil {
			return reply{}, err
		}
		if !answer.Failed() {
			answer.Sheets = study.Sheets(answer.Result)
		}
		return c.judged(answer.Findings, answer)
	},
}
