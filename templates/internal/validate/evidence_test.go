package validate

import (
	"slices"
	"strings"
	"testing"

	"github.com/rbialm/rbialm/internal/excel/workbook"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/templates/internal/locate"
)

func codes(r *Report, prefix string) []string {
	var all []string
	for _, f := range r.Findings {
		if strings.HasPrefix(f.Code, prefix) {
			all = append(all, f.Code)
		}
	}
	return all
}

// withShortfall sets an AIFI's inflows in the first bucket to a share of its outflows, which it makes 1,000.
func withShortfall(t *testing.T, inflows float64) *filing {
	f := file(t, computed(t, "aifi"), "sls-inr")
	for _, row := range f.copyOf("sls-inr").Form.Rows {
		if isItem(&row) {
			f.put("sls-inr "+row.ID+" 14d", numberCell(0)).put("sls-inr "+row.ID+" 28d", numberCell(0))
		}
	}
	f.setField("sls-inr", locate.FootnoteField, textCell(""))
	return f.put("sls-inr term_borrowings 14d", numberCell(1000)).put("sls-inr cash 14d", numberCell(inflows)).recalculate()
}

func TestABreachIsAWarningAndNeedsAFootnote(t *testing.T) {
	t.Parallel()
	// The limit is 10% of outflows, and one that is met exactly is not breached.
	for inflows, want := range map[float64][]string{900: nil, 899.995: {"limit.borderline"}, 899.9: {"limit.breached", "limit.no_footnote"}} {
		if r := withShortfall(t, inflows).validate(); !r.Passed || !slices.Equal(codes(r, "limit."), want) {
			t.Errorf("inflows of %v: want %q, got:%s", inflows, want, told(r))
		}
	}
	f := withShortfall(t, 800)
	wantWarning(t, f.validate(), f.mark("limit.breached", "sls-inr mismatch_percent 14d"))
	at := f.copyOf("sls-inr").FieldsOf(locate.FootnoteField)[0].Place()
	for row, note := range map[int]string{at.Row: "By selling treasury bills.", at.Row + 5: "Note: the shortfall will be met from call borrowings."} {
		f := withShortfall(t, 800)
		f.Sheet(at.Sheet).Set(row, at.Column, workbook.Cell{Cell: textCell(note)})
		if got := codes(f.validate(), "limit."); !slices.Equal(got, []string{"limit.breached"}) {
			t.Errorf("with the note %q: %q", note, got)
		}
	}
}

func TestTheBookShowsAChangeThatAddsUp(t *testing.T) {
	t.Parallel()
	f := live(t, "sls-inr").add(item, 0.02).recalculate()
	wantClean(t, f.validate())
	wantErrors(t, f.validate(Options{Book: sampleBook("bank", 600, 1)}), f.mark("book.differs", item))
}

func TestTheWrongBookIsNotComparedCellByCell(t *testing.T) {
	t.Parallel()
	f := pasted(t, "bank", "sls-inr")
	wantErrors(t, f.validate(Options{Book: sampleBook("aifi", 50, 1)}), "book.other")
	wantErrors(t, f.validate(Options{Book: sampleBook("bank", 50, 1, "as_of=2026-03-15")}), "book.other")
	wantErrors(t, f.validate(Options{Book: sampleBook("bank", 50, 1, "unit=furlongs")}), "book.unusable")
}

func TestTheBookSettlesTheRegimeOfAFormThatTwoShare(t *testing.T) {
	t.Parallel()
	r := must(Workbook(t.Context(), pasted(t, "payments-bank", "sls-fx/USD").Workbook, Options{Book: sampleBook("payments-bank", 600, 1)}))
	if wantClean(t, r, "form.missing", "book.other"); r.Regime != "payments-bank" {
		t.Error(r.Regime)
	}
}

func TestThePreviousReturnShowsMovementsAndRowsCarriedOver(t *testing.T) {
	t.Parallel()
	previous := live(t, "sls-inr")
	previous.setField("sls-inr", locate.DateField, textCell("15/03/2026"))
	opts := Options{Previous: previous.Workbook}

	f := live(t, "sls-inr")
	if got := marks(f.validate(opts), finding.Warning); !slices.Equal(got, []string{markAt("previous.unchanged", f.copyOf("sls-inr").Place())}) {
		t.Errorf("the same figures gave %q", got)
	}

	// Everything grows by 2% but capital, which may stand still, and refinance. One bucket of deposits trebles.
	for _, c := range read(f.copyOf("sls-inr")).cells {
		if id := c.in.Form.Rows[c.row].ID; c.isInput() && id != "refinance" && id != "reserves" {
			f.edit(c.place(), func(typed *workbook.Cell) { typed.Cell = numberCell(roundTo(c.Value*1.02+min(c.Value, 0.01), 2)) })
		}
	}
	r := f.add(item, 2*f.value(item)).recalculate().validate(opts)
	got := slices.DeleteFunc(marks(r, finding.Warning), func(m string) bool { return !strings.HasPrefix(m, "previous.") })
	if len(got) != 2 || got[0] != f.mark("previous.movement", item) || !strings.Contains(told(r), `"Refinances" is the same`) {
		t.Error(told(r))
	}
	opts.Movement = 250
	if got := codes(f.validate(opts), "previous.movement"); len(got) > 0 {
		t.Error("a movement of 206% is listed at 250%")
	}
}

func TestAPreviousReturnThatIsNotOneIsSaidSo(t *testing.T) {
	t.Parallel()
	f := pasted(t, "bank", "sls-inr")
	wantWarning(t, f.validate(Options{Previous: f.Workbook}), "previous.unusable")
	wantWarning(t, f.validate(Options{Previous: &workbook.Workbook{}}), "previous.unusable")
}
