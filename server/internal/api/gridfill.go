package api

import (
	"context"
	"errors"
	"net/http"
	"slices"

	"github.com/rbialm/rbialm/engine"
	"github.com/rbialm/rbialm/internal/a1"
	"github.com/rbialm/rbialm/internal/excel/workbook"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/job"
	"github.com/rbialm/rbialm/internal/templating"
)

// keptForms is how to fill the RBI forms that stand in an open workbook.
type keptForms struct {
	Found    []keptForm            `json:"found"`
	Writes   []cellWrite           `json:"writes" doc:"None if a finding is an error."`
	Checks   []templating.Expected `json:"checks" doc:"What the forms' own formulas should then come to."`
	Grids    []templating.Grid     `json:"grids" doc:"Which figure stands in which cell. Cells that add up several are left out."`
	Findings []finding.Finding     `json:"findings" doc:"Those that the result does not have already."`
	Review   *templating.Review    `json:"review" doc:"What each line and column is taken for, with the choices for it."`
}

type keptForm struct {
	Sheet    string `json:"sheet"`
	Form     string `json:"form"`
	Title    string `json:"title"`
	Currency string `json:"currency,omitempty"`
	Country  string `json:"country,omitempty"`
}

// findForms looks for RBI's forms on the sheets that came with their detail.
func (b *gridBook) findForms() (templating.Template, error) {
	view, err := b.view(false)
	if err != nil {
		return nil, err
	}
	return templating.Templates.ViewTemplate(view), nil
}

// planForms gives nil if the workbook has no form.
func planForms(ctx context.Context, compute job.Compute, template templating.Template, result *engine.Result) (*keptForms, error) {
	if !template.HasForms() {
		return nil, nil
	}
	plan, err := compute.PlanFill(ctx, template, result)
	if err != nil {
		return nil, err
	}
	kept := &keptForms{Found: []keptForm{}, Writes: []cellWrite{}, Checks: append([]templating.Expected{}, plan.Formulas...), Grids: []templating.Grid{}, Review: plan.Review()}
	kept.Findings = slices.DeleteFunc(plan.Findings, func(f finding.Finding) bool { return slices.Contains(result.Findings, engine.Finding(f)) })
	for _, w := range plan.Writes {
		write := cellWrite{Sheet: w.Sheet, Cell: w.Ref().String(), Number: w.Number, Text: w.Text}
		if w.Date != 0 {
			write.Date = w.Date.String()
		}
		kept.Writes = append(kept.Writes, write)
	}
	for _, placed := range plan.Forms {
		for _, block := range placed.Blocks {
			found := keptForm{Sheet: block.Sheet, Form: placed.Form, Title: placed.Title, Currency: placed.Currency, Country: placed.Country}
			kept.Found, kept.Grids = append(kept.Found, found), append(kept.Grids, gridOf(placed, block))
		}
	}
	kept.Found = slices.Compact(kept.Found)
	return kept, nil
}

type settleRequest struct {
	gridBook
	Choices []string `json:"choices" doc:"Each as SHEET!CELL=VALUE, with a value that a review offers."`
}

type settledNames struct {
	Names    map[string]string `json:"names" doc:"The formula of each defined name to add, with no equals sign. It is empty for a name to remove."`
	Findings []finding.Finding `json:"findings"`
}

var gridSettleRoute = route{
	id: "settleGrid", method: http.MethodPost, path: prefix + "/grid/settle",
	summary: "Give the defined names that keep choices for an open workbook's forms in the workbook itself.",
	roles:   analysts, heavy: true, audited: true,
	takes: content{mediaJSON, settleRequest{}}, gives: content{mediaJSON, settledNames{}}, faults: settledNames{},
	run: func(_ context.Context, c *call) (reply, error) {
		var request settleRequest
		if _, err := c.decodeGrid(&request, &request.gridBook); err != nil {
			return reply{}, err
		}
		view, err := request.view(false)
		if err != nil {
			return reply{}, err
		}
		answer := settledNames{Findings: []finding.Finding{}}
		answer.Names, err = templating.Templates.ViewTemplate(view, request.Choices...).Names()
		if fault, ok := errors.AsType[*finding.Fault](err); ok {
			answer.Names, answer.Findings = map[string]string{}, append(answer.Findings, fault.Finding())
		} else if err != nil {
			return reply{}, err
		}
		return c.judged(answer.Findings, answer)
	},
}

func gridOf(placed templating.Placed, block templating.Block) templating.Grid {
	grid := templating.Grid{Sheet: block.Sheet, Form: placed.Form, Currency: placed.Currency, Country: placed.Country, Rows: map[int]string{}, Columns: map[string]string{}}
	for _, row := range block.Rows {
		if at, ok := workbook.ParseRef(row.Cell); ok && row.Prescribed {
			grid.Rows[at.Row] = row.Is[0]
		}
	}
	for _, column := range block.Columns {
		if at, ok := workbook.ParseRef(column.Cell); ok && column.Prescribed {
			grid.Columns[a1.Column(at.Column)] = column.Is[0]
		}
	}
	return grid
}
