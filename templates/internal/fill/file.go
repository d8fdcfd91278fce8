package fill

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math"
	"strconv"

	"github.com/rbialm/rbialm/engine/table"
	"github.com/rbialm/rbialm/internal/excel/workbook"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/tablefile"
	"github.com/rbialm/rbialm/internal/templating"
)

// Fill is Plan for a template that was opened from a file. Unless the plan has failed, it also gives the filled
// file, which it has read back.
func (t *Template) Fill(ctx context.Context, b *templating.Book, o templating.FillOptions) (*templating.Plan, []byte, error) {
	if t.file == nil {
		return nil, nil, errors.New("the template has no file to fill")
	}
	var last *workbook.Pending
	plan, err := t.plan(ctx, b, o, func(ctx context.Context, writes []workbook.Write) (*workbook.Workbook, []finding.Finding, error) {
		var err error
		if last, err = t.file.Try(ctx, writes); err != nil {
			return nil, nil, err
		}
		return last.After, last.Findings, nil
	})
	if err != nil || plan.Failed() {
		return plan, nil, err
	}
	var out bytes.Buffer
	saved, err := last.Save(ctx, &out)
	if fault, ok := errors.AsType[*finding.Fault](err); ok {
		var list finding.List
		list.AddFault(fault)
		plan.Findings, plan.Writes, plan.Formulas, plan.After = append(list.All(), plan.Findings...), nil, nil, nil
		return plan, nil, nil
	} else if err != nil {
		return nil, nil, err
	}
	plan.Findings = bySeverity(append(plan.Findings, saved.Findings...))
	if err := readBack(ctx, plan, out.Bytes()); err != nil {
		return nil, nil, fmt.Errorf("the filled file does not read back as it was written, so it is not kept: %w", err)
	}
	return plan, out.Bytes(), nil
}

// readBack opens a filled file afresh, and checks each cell that was written and each formula that was compared.
func readBack(ctx context.Context, p *templating.Plan, filled []byte) error {
	pkg, err := tablefile.Workbook(ctx, tablefile.InMemory("filled.xlsx", filled), tablefile.Options{})
	if err != nil {
		return err
	}
	w, err := workbook.Load(ctx, pkg)
	if err != nil {
		return err
	}
	for _, write := range p.Writes {
		if s := w.Sheet(write.Sheet); s == nil || !holds(s.Cell(write.Row, write.Column), write, w.Dates1904) {
			return fmt.Errorf("%s!%s differs", write.Sheet, write.Ref())
		}
	}
	for _, formula := range p.Formulas {
		at, _ := workbook.ParseRef(formula.Cell)
		cell := w.Sheet(formula.Sheet).Cell(at.Row, at.Column)
		want, _ := strconv.ParseFloat(formula.Value, 64) // it was written from a decimal
		if got, _ := cell.Float(); cell.Formula == "" || (cell.Kind == table.Number && math.Abs(got-want) > formula.Tolerance) {
			return fmt.Errorf("the formula in %s!%s differs", formula.Sheet, formula.Cell)
		}
	}
	return nil
}
