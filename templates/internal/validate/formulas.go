package validate

import (
	"context"
	"math"
	"slices"
	"strings"

	"github.com/rbialm/rbialm/engine/table"
	"github.com/rbialm/rbialm/internal/excel/workbook"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/templates/internal/locate"
)

// workOutUnsaved gives a value to the formulas that were saved without one, as libraries save them, on the sheets
// that have forms. It works on copies of those sheets, and reports whether there were any.
func (v *validation) workOutUnsaved(ctx context.Context, copies []*locate.Copy) bool {
	given, calculator := v.workbook, v.workbook.Calculator(ctx)
	worked := *given
	worked.Sheets = slices.Clone(given.Sheets)
	v.unsaved = map[finding.Place]bool{}
	for i, sheet := range given.Sheets {
		hasForm := func(c *locate.Copy) bool {
			return slices.ContainsFunc(c.Blocks, func(b *locate.Block) bool { return b.Sheet == sheet })
		}
		if !slices.ContainsFunc(copies, hasForm) {
			continue
		}
		for at, c := range sheet.Cells() {
			if c.Kind != table.NoValue {
				continue
			}
			if value, ok := calculator.Evaluate(sheet, at.Row, at.Column); ok {
				if worked.Sheets[i] == sheet {
					worked.Sheets[i] = sheet.Clone()
				}
				c.Kind, c.Text = value.Kind, value.Text
				worked.Sheets[i].Set(at.Row, at.Column, c)
				v.unsaved[finding.Place{Sheet: sheet.Name, Row: at.Row, Column: at.Column}] = true
			}
		}
	}
	v.workbook = &worked
	return len(v.unsaved) > 0
}

// findStale lists the cells whose formula does not give the value stored with it, with what it does give.
func (v *validation) findStale(ctx context.Context) map[*cell]string {
	stale, calculator := map[*cell]string{}, v.workbook.Calculator(ctx)
	var unsaved []*cell
	for _, s := range v.statements {
		untested := 0
		for _, c := range s.cells {
			at := c.place()
			if v.unsaved[at] {
				unsaved = append(unsaved, c)
			}
			if c.source.Formula == "" || c.content == unreadable || v.unsaved[at] {
				continue
			}
			if fresh, ok := calculator.Evaluate(c.line.Block.Sheet, at.Row, at.Column); !ok {
				untested++
			} else if gives, differs := c.differsFrom(fresh); differs && !c.follows((*cell).isSkipped) {
				stale[c] = gives
			}
		}
		if untested > 0 {
			v.skip(cells, "whether %s on %s are up to date: they need another file or a function that is not supported", Plural(untested, "formula"), s.title())
		}
	}
	if len(unsaved) > 0 {
		v.flag(formulaUnsaved.as(finding.Warning), unsaved[0].place(), "the forms have %s, from this one on, saved with no value and worked out for this check. "+
			"A program that reads stored values would find them blank: open the workbook in Excel and save it.", Plural(len(unsaved), "formula"))
	}
	return stale
}

// differsFrom compares a cell's stored value with its formula's.
func (c *cell) differsFrom(fresh workbook.Cell) (gives string, differs bool) {
	value, isNumber := fresh.Float()
	if !isNumber {
		// An error value comes from a cell that is reported itself, and text from a formula is a dash or nothing.
		return finding.Quote(fresh.Text), fresh.Kind == table.Text && c.source.Kind == table.Number && c.Value != 0
	}
	value *= math.Pow10(int(c.source.Shift))
	allowed := half(c.places)/10 + math.Abs(value)*1e-12
	if strings.Contains(strings.ToUpper(c.source.Formula), "ROUND") {
		allowed += 2 * half(c.places) // programs part ways at an exact half
	}
	return c.show(value), math.Abs(value-c.Value) > allowed
}

// mergeStale turns the formulas that are stale only because a blamed cell was changed into one warning.
func (v *validation) mergeStale(blamed *cell, tests []*test, stale map[*cell]string) {
	var followers []*cell
	for _, t := range tests {
		if stale[t.cell] != "" {
			followers = append(followers, t.cell)
			delete(stale, t.cell)
		}
	}
	if len(followers) > 0 {
		at := followers[0].place()
		v.flag(formulaStale.as(finding.Warning), at, "this formula's stored value does not take in %s, which seems to have been changed "+
			"without recalculating. If that figure is right, recalculate the workbook and save it.", where(blamed.place(), at.Sheet))
	}
}

func (v *validation) reportStale(stale map[*cell]string) {
	for c, gives := range stale {
		v.flag(formulaStale, c.place(), "%s %s as saved, but its formula gives %s. Recalculate the workbook (F9) and save it.", c.name(), c.is(), gives)
	}
}
