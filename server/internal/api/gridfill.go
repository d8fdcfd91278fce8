package api

import (
	"context"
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
}

type keptForm struct {
	Sheet    string `json:"sheet"`
	Form     string `json:"form"`
	Title    string `json:"title"`
	Currency string `json:"currency,omitempty"`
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
	kept := &keptForms{Found: []keptForm{}, Writes: []cellWrite{}, Checks: append([]templating.Expected{}, plan.Formulas...), Grids: []templating.Grid{}}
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
			found := keptForm{Sheet: block.Sheet, Form: placed.Form, Title: placed.Title, Currency: placed.Currency}
			kept.Found, kept.Grids = append(kept.Found, found), append(kept.Grids, gridOf(placed, block))
		}
	}
	kept.Found = slices.Compact(kept.Found)
	return kept, nil
}

func gridOf(placed templating.Placed, block templating.Block) templating.Grid {
	grid := templating.Grid{Sheet: block.Sheet, Form: placed.Form, Currency: placed.Currency, Rows: map[int]string{}, Columns: map[string]string{}}
	for _, row := range block.Rows {
		if at, ok := workbook.ParseRef(row.Cell); ok && len(row.Is) == 1 {
			grid.Rows[at.Row] = row.Is[0]
		}
	}
	for _, column := range block.Columns {
		if at, ok := workbook.ParseRef(column.Cell); ok && len(column.Is) == 1 {
			grid.Columns[a1.Column(at.Column)] = column.Is[0]
		}
	}
	return grid
}
