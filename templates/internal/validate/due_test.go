package validate

import (
	"slices"
	"strings"
	"testing"

	"github.com/rbialm/rbialm/engine"
	"github.com/rbialm/rbialm/internal/booktest"
	"github.com/rbialm/rbialm/internal/excel/workbook"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/templates/internal/locate"
)

// drawn gives some forms of a small book as values, and the options that compare them with it.
func drawn(t *testing.T, b booktest.Book, words ...string) (*filing, Options) {
	t.Helper()
	asked := booktest.Only(append(words, "institution=Example Bank")...)
	result := b.Returns(t, asked)
	return file(t, result, asked.Forms...).asValues(), Options{Regime: result.Regime, Book: func(opts engine.Options) (*engine.Result, error) {
		for key, value := range asked.Settings {
			opts.Settings[key] = value
		}
		return engine.Compute(t.Context(), engine.Tables(b), opts)
	}}
}

func messages(r *Report, code string) (all string) {
	for _, f := range r.Findings {
		if f.Code == code {
			all += f.Message + "\n"
		}
	}
	return all
}

func TestAnAbsentFormThatTheBookMakesDue(t *testing.T) {
	t.Parallel()
	london := func(position string) booktest.Book {
		return booktest.New("bank", "cash 100", position+" 1 currency=USD country=GB").With("FX", "currency,rate", "USD,80")
	}
	for _, c := range []struct {
		name, position, words string
		warned                bool
	}{
		{"a part of the same return", "cash", "sls-inr net_worth=10", true},
		{"from a book that cannot give every form", "cash", "sls-inr", true},
		{"a monthly part in mid-month", "cash", "sls-inr as_of=2026-03-15", false},
		{"another return", "cash", "tga", false},
		{"another return, with a breach", "call_borrowings", "tga", true},
	} {
		t.Run(c.name, func(t *testing.T) {
			f, opts := drawn(t, london(c.position), strings.Fields(c.words)...)
			r := f.validate(opts)
			said := messages(r, "form.missing")
			listed := strings.Contains(strings.Join(r.Checks[againstBook].NotChecked, "\n"), "GB, which the book gives")
			// London owes on Day 1 and has nothing to pay with.
			if !r.Passed || strings.Contains(said, "sls-overseas") != c.warned || listed == c.warned || strings.Contains(said, "100.00%") != (c.position != "cash") {
				t.Errorf("not checked: %q%s", r.Checks[againstBook].NotChecked, told(r))
			}
		})
	}
	f, opts := drawn(t, booktest.New("bank", "cash 100"), "sls-inr")
	wantClean(t, f.validate(opts))
}

func TestABreachThatAWiderColumnHidesIsTakenFromTheBook(t *testing.T) {
	t.Parallel()
	// Day 1 has 100 out and 50 in. By day 14 there is 100 more in, so the wider column shows no shortfall.
	f, opts := drawn(t, booktest.New("bank", "call_borrowings 100", "cash 50", "call_lending 100 due=2026-04-03"), "sls-inr")
	sums, _ := drawn(t, booktest.New("bank", "call_borrowings 100 due=2026-04-10", "cash 50", "call_lending 100 due=2026-04-10"), "sls-inr")
	sums.put("sls-inr cash 14d", numberCell(50)).add("sls-inr total_inflows 14d", 50).add("sls-inr mismatch 14d", 50).put("sls-inr mismatch_percent 14d", numberCell(50))
	first, sheet := f.at("sls-inr cash 1d").Column, f.copyOf("sls-inr").Place().Sheet
	for at, c := range sums.Sheet(sheet).Cells() {
		if c.Text == "8-14 Days" {
			sums.Sheet(sheet).Set(at.Row, at.Column, workbook.Cell{Cell: textCell("1 to 14 days")})
		}
	}
	header := f.copyOf("sls-inr").Place().Row
	sums.rearrange(sheet, func(at workbook.Ref) (workbook.Ref, bool) {
		if at.Row < header {
			return at, true
		}
		if at.Column >= first+2 {
			return workbook.Ref{Row: at.Row, Column: at.Column - 2}, true
		}
		return at, at.Column < first
	})
	if r := sums.validate(); !r.Passed || len(codes(r, "limit.")) > 0 || len(r.Checks[limits].NotChecked) != 2 {
		t.Errorf("with no book, not checked: %q%s", r.Checks[limits].NotChecked, told(r))
	}
	r := sums.validate(opts)
	if !r.Passed || len(codes(r, "limit.")) != 2 || !strings.Contains(messages(r, "limit.breached"), "is 50.00% of outflows") || len(r.Checks[limits].NotChecked) > 0 {
		t.Errorf("not checked: %q%s", r.Checks[limits].NotChecked, told(r))
	}
}

func TestARequiredFormThatIsBlankFails(t *testing.T) {
	t.Parallel()
	f, _ := drawn(t, booktest.New("bank", "cash 100"), "sls-inr", "sls-fx", "tga")
	required := Options{Forms: []string{"sls-inr", "sls-fx", "tga"}}
	blank := func(ids ...string) {
		for _, id := range ids {
			for _, c := range read(f.copyOf(id)).cells {
				f.edit(c.place(), func(typed *workbook.Cell) { *typed = workbook.Cell{} })
			}
		}
	}
	blank("sls-fx/USD", "sls-fx/GBP", "sls-fx/EUR") // the yen's has zeros
	wantErrors(t, f.validate(required))
	blank("sls-fx/JPY", "tga")
	wantErrors(t, f.validate(required), markAt("form.unfilled", f.copyOf("sls-fx").Place()), markAt("form.unfilled", f.copyOf("tga").Place()))
	wantWarning(t, f.validate(Options{Forms: []string{"sls-inr"}}), "form.unfilled")

	// Cash has no coupon or yield.
	f, _ = drawn(t, booktest.New("bank", "cash 100"), "mdg", "coupon-yield")
	wantErrors(t, f.validate(Options{Forms: []string{"coupon-yield"}}))
}

func TestANoteOfNilIsNoFootnote(t *testing.T) {
	t.Parallel()
	for _, note := range []string{"Nil", "NA", "N.A.", "n/a", "Not applicable", "--", "0", "None.", "TBD", "To be advised", "No breach", "शून्य", "लागू नहीं"} {
		if saysSomething(note) || readsAsPlan("Financing of the gap: "+note) {
			t.Errorf("%q is taken for a plan", note)
		}
	}
	for _, note := range []string{"LAF", "By repos.", "No new loans will be made", "रेपो द्वारा"} {
		if !saysSomething(note) || !readsAsPlan("Financing of the gap: "+note) {
			t.Errorf("%q is not taken for a plan", note)
		}
	}
	f, _ := drawn(t, booktest.New("bank", "call_borrowings 100", "cash 50"), "sls-inr")
	at := f.setField("sls-inr", locate.FootnoteField, textCell("Nil"))
	if r := f.validate(); !slices.Contains(marks(r, finding.Warning), markAt("limit.no_footnote", at)) {
		t.Error(told(r))
	}
}
