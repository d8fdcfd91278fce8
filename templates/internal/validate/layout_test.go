package validate

import (
	"slices"
	"strings"
	"testing"

	"github.com/rbialm/rbialm/engine/table"
	"github.com/rbialm/rbialm/internal/excel/workbook"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/form"
	"github.com/rbialm/rbialm/internal/testenv"
	"github.com/rbialm/rbialm/templates/internal/locate"
	"github.com/rbialm/rbialm/templates/internal/report"
)

// rearrange moves each cell of a sheet of values, or drops it.
func (f *filing) rearrange(name string, move func(at workbook.Ref) (workbook.Ref, bool)) {
	old, fresh := f.Sheet(name), &workbook.Sheet{Name: name}
	for at, c := range old.Cells() {
		if to, keep := move(at); keep {
			fresh.Set(to.Row, to.Column, c)
		}
	}
	f.Sheets[slices.Index(f.Sheets, old)] = fresh
}

// dropRows empties the rows of cells, with their captions.
func (f *filing) dropRows(cells ...string) *filing {
	var rows []int
	for _, cell := range cells {
		rows = append(rows, f.at(cell).Row)
	}
	f.rearrange(f.at(cells[0]).Sheet, func(at workbook.Ref) (workbook.Ref, bool) { return at, !slices.Contains(rows, at.Row) })
	return f
}

func (f *filing) setField(id string, kind locate.FieldKind, value table.Cell) finding.Place {
	at := f.copyOf(id).FieldsOf(kind)[0].Place()
	f.edit(at, func(c *workbook.Cell) { *c = workbook.Cell{Cell: value} })
	return at
}

func markAt(code string, at finding.Place) string { return code + " " + at.Sheet + "!" + at.Cell() }

func TestAWorkbookWithNoFormFails(t *testing.T) {
	t.Parallel()
	f := &filing{TB: t, Workbook: &workbook.Workbook{}}
	f.AddSheet("Notes").Set(1, 0, workbook.Cell{Cell: textCell("Total Outflows")})
	wantErrors(t, f.validate(), "form.none")
}

func TestBlankFormsFailOnce(t *testing.T) {
	t.Parallel()
	sheets, err := report.Blank("aifi")
	if err != nil {
		t.Fatal(err)
	}
	if errors := marks((&filing{TB: t, Workbook: workbook.FromLayout(sheets)}).validate(), finding.Error); len(errors) != 1 || !strings.HasPrefix(errors[0], "form.unfilled") {
		t.Error(errors)
	}
}

func TestAMissingFormFailsOnlyIfItIsRequired(t *testing.T) {
	t.Parallel()
	wantClean(t, pasted(t, "bank", "sls-inr").validate())
	f := pasted(t, "bank", "sls-inr", "tga/INR")
	wantWarning(t, f.validate(), "form.missing")
	wantErrors(t, f.validate(Options{Forms: []string{"sls-inr", "mve"}}), "form.missing")
}

func TestARowThatIsGoneButStillInTheTotalsIsOneError(t *testing.T) {
	t.Parallel()
	for _, cell := range []string{"sls-inr term_deposits 1d", "tga/INR term_loans 28d"} {
		id := strings.Fields(cell)[0]
		f := pasted(t, "bank", id).dropRows(cell)
		wantErrors(t, f.validate(), markAt("row.missing", f.copyOf(id).Place()))
	}
}

func TestARowThatIsGoneFromTheTotalsTooIsAWarning(t *testing.T) {
	t.Parallel()
	f := live(t, "sls-inr")
	for _, column := range f.copyOf("sls-inr").Form.Columns {
		f.put("sls-inr repos "+column.ID, table.Cell{})
	}
	wantWarning(t, f.recalculate().asValues().dropRows("sls-inr repos 1d").validate(), "row.missing")
}

func TestAGroupMayStandForItsMembers(t *testing.T) {
	t.Parallel()
	f := pasted(t, "bank", "tga/INR", "mdg/INR").dropRows("tga bills_purchased 28d", "tga cash_credit 28d", "tga term_loans 28d")
	wantClean(t, f.validate(), "form.missing")
	wantErrors(t, f.add("tga advances 1y", 3).validate(), f.mark("arithmetic.item", "tga advances 1y"))
}

func TestAGroupsOwnLineMayBeLeftBlank(t *testing.T) {
	t.Parallel()
	f := pasted(t, "aifi", "sls-inr")
	for _, column := range f.copyOf("sls-inr").Form.Columns {
		f.put("sls-inr deposits "+column.ID, table.Cell{})
	}
	wantClean(t, f.validate())
	wantClean(t, f.put("sls-inr deposits total", numberCell(0)).validate())
	wantErrors(t, f.add("sls-inr term_deposits 1y", 3).validate(), f.mark("arithmetic.item", "sls-inr term_deposits 1y"))
}

func TestAGroupOverBlankMembersIsAWarning(t *testing.T) {
	t.Parallel()
	f := pasted(t, "aifi", "sls-inr")
	for _, column := range f.copyOf("sls-inr").Form.Columns {
		f.put("sls-inr term_borrowings "+column.ID, table.Cell{}).put("sls-inr other_borrowings "+column.ID, table.Cell{})
	}
	wantWarning(t, f.validate(), "row.unitemised")
}

func TestABlankTotalIsNamed(t *testing.T) {
	t.Parallel()
	f := pasted(t, "bank", "sls-inr").put("sls-inr mismatch 6m", table.Cell{}).put("sls-inr cumulative_mismatch total", table.Cell{})
	wantErrors(t, f.revalidate(), f.mark("figure.missing", "sls-inr mismatch 6m"))
}

func TestALineOfTheInstitutionsOwnIsCountedIfTheTotalsHaveIt(t *testing.T) {
	t.Parallel()
	const row = "sls-inr term_deposits "
	for _, inTotals := range []bool{true, false} {
		f := pasted(t, "bank", "sls-inr")
		at, total := f.at(row+"1y"), f.at(row+"total")
		last := f.at("sls-inr other_outflows 1y").Row
		if inTotals {
			f.add(row+"1y", -1).add(row+"total", -1)
		}
		f.rearrange(at.Sheet, func(from workbook.Ref) (workbook.Ref, bool) {
			if from.Row > last {
				from.Row++
			}
			return from, true
		})
		for column, value := range map[int]table.Cell{1: textCell("Dividend declared"), at.Column: numberCell(1), total.Column: numberCell(1)} {
			f.Sheet(at.Sheet).Set(last+1, column, workbook.Cell{Cell: value})
		}
		r := f.validate()
		wantWarning(t, r, "row.unknown")
		if i := slices.IndexFunc(r.Findings, func(f finding.Finding) bool { return f.Code == "row.unknown" }); i >= 0 && strings.Contains(r.Findings[i].Message, "take it in") != inTotals {
			t.Error(r.Findings[i])
		}
	}
}

// foldOverFiveYears turns a liquidity statement into the older one of eleven buckets.
func (f *filing) foldOverFiveYears(id string) {
	c, folded := f.copyOf(id), []string{"7y", "10y", "15y", "over"}
	for _, row := range c.Form.Rows {
		cell := id + " " + row.ID + " "
		sum := 0.0
		for _, column := range folded {
			sum += f.value(cell + column)
		}
		switch row.Kind {
		case form.Running:
			sum = f.value(cell + "over")
		case form.Ratio:
			sum = 100 * f.value(id+" "+row.Of[0]+" 7y") / f.value(id+" "+row.Of[1]+" 7y")
		}
		if !row.Starred && row.Kind != form.Heading {
			f.put(cell+"7y", numberCell(roundTo(sum, 2)))
		}
	}
	first := f.at(id + " total_outflows 7y")
	for _, b := range c.Blocks {
		b.Sheet.Set(b.Column(c.Form.Column("7y")).At.Row, first.Column, workbook.Cell{Cell: textCell("Over 5 years")})
	}
	f.rearrange(first.Sheet, func(at workbook.Ref) (workbook.Ref, bool) {
		if at.Column >= first.Column+len(folded) {
			at.Column -= len(folded) - 1
			return at, true
		}
		return at, at.Column <= first.Column
	})
}

func TestFoldedBucketsAreCheckedAsOne(t *testing.T) {
	t.Parallel()
	f := pasted(t, "bank", "sls-inr", "sls-fx", "sls-combined", "tga/INR")
	f.foldOverFiveYears("sls-inr")
	f.foldOverFiveYears("sls-combined")
	wantClean(t, f.validate(Options{Book: sampleBook("bank", 600, 1)}), "form.missing", "book.other")
	f.Sheets = f.Sheets[:testenv.Size(1, len(f.Sheets))]
	wantErrors(t, f.add("sls-inr term_loans 7y", 3).validate(), f.mark("arithmetic.item", "sls-inr term_loans 7y"))
}

func TestAMissingBucketIsOneError(t *testing.T) {
	t.Parallel()
	f := pasted(t, "bank", "sls-inr")
	gone := f.at(item)
	f.rearrange(gone.Sheet, func(at workbook.Ref) (workbook.Ref, bool) {
		keep := at.Column != gone.Column
		if at.Column > gone.Column {
			at.Column--
		}
		return at, keep
	})
	wantErrors(t, f.validate(), markAt("column.missing", f.copyOf("sls-inr").Place()))
}

func TestHeadersMustBeFilledInAndAgree(t *testing.T) {
	t.Parallel()
	open := func() *filing { return pasted(t, "aifi", "sls-inr", "tga", "mdg/INR") }
	for _, test := range []struct {
		kind  locate.FieldKind
		value table.Cell
		code  string
	}{
		{locate.DateField, textCell("31/12/2025"), "header.dates_differ"},
		{locate.DateField, textCell("31/02/2026"), "header.date_unreadable"},
		{locate.DateField, table.Cell{}, "header.missing"},
		{locate.NameField, textCell("Another Institution"), "header.names_differ"},
	} {
		f := open()
		at := f.setField("sls-inr", test.kind, test.value)
		if errors := marks(f.validate(), finding.Error); len(errors) != 1 || (errors[0] != markAt(test.code, at) && test.value != (table.Cell{})) || !strings.HasPrefix(errors[0], test.code) {
			t.Errorf("want %s, got %q", markAt(test.code, at), errors)
		}
	}
	f := open()
	f.setField("tga", locate.NameField, textCell("THE "+strings.ToUpper(computed(t, "aifi").Institution)+" LTD."))
	wantErrors(t, f.validate())
}

// restate heads a statement with another unit, and multiplies its amounts.
func (f *filing) restate(id, unit string, factor float64) *filing {
	c := f.copyOf(id)
	for _, figure := range read(c).cells {
		if figure.content == number && figure.measure() == form.Amount {
			f.edit(figure.place(), func(c *workbook.Cell) { c.Cell = numberCell(figure.Value * factor) })
		}
	}
	f.edit(c.UnitAt, func(c *workbook.Cell) { c.Text = "Amount in " + unit })
	return f
}

func TestFormsInDifferentUnitsAreConverted(t *testing.T) {
	t.Parallel()
	f := pasted(t, "bank", "sls-inr", "tga/INR", "mdg/INR").restate("tga", "₹ lakh", 100)
	r := f.validate(Options{Book: sampleBook("bank", 600, 1)})
	wantWarning(t, r, markAt("header.units_differ", f.copyOf("tga").UnitAt))
	wantClean(t, r, "header.units_differ", "form.missing", "book.other")
}

func TestFiguresThatCannotBeInTheStatedUnit(t *testing.T) {
	t.Parallel()
	f := pasted(t, "bank", "sls-inr").restate("sls-inr", "₹ crore", 1e7)
	wantErrors(t, f.validate(), markAt("unit.implausible", f.copyOf("sls-inr").UnitAt))
	f = pasted(t, "bank", "sls-inr").restate("sls-inr", "rupees", 1)
	wantWarning(t, f.validate(), "unit.implausible")
}

func TestAColumnThatCutsABucketUpsetsNoSum(t *testing.T) {
	t.Parallel()
	f := pasted(t, "bank", "sls-inr")
	c := f.copyOf("sls-inr")
	var want []string
	for _, b := range c.Blocks {
		// "Over 3 years and upto 5 years" keeps its place, and 2 to 3 years is in no column.
		at := b.Column(c.Form.Column("3y")).At
		b.Sheet.Set(at.Row, at.Column, workbook.Cell{Cell: textCell("Over 1 year and upto 2 years")})
		want = append(want, "template.bucket "+b.Sheet.Name+"!"+at.String())
	}
	wantErrors(t, f.validate(), append(want, markAt("column.missing", c.Place()))...)
}

func TestASideNeedsItsTotal(t *testing.T) {
	t.Parallel()
	f := pasted(t, "aifi", "sls-inr")
	wantWarning(t, f.dropRows("sls-inr cumulative_mismatch 14d").validate(), "row.missing")
	wantErrors(t, f.dropRows("sls-inr total_inflows 14d").validate(), markAt("row.missing", f.copyOf("sls-inr").Place()))
}
