package server_test

import (
	"bytes"
	"encoding/csv"
	"net/http"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/shopspring/decimal"
	"github.com/xuri/excelize/v2"

	"github.com/rbialm/rbialm/engine"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/sample"
	"github.com/rbialm/rbialm/internal/templating"
	"github.com/rbialm/rbialm/internal/testenv"
	"github.com/rbialm/rbialm/server"
	"github.com/rbialm/rbialm/templates"
)

// partA1 is a blank rupee liquidity statement.
var partA1 = sync.OnceValue(func() []byte { return firstBlank("bank") })

// cellOf finds the cell of a workbook's first sheet where the row with a caption meets a column.
func cellOf(content []byte, caption, column string) (sheet, cell string) {
	file := must(excelize.OpenReader(bytes.NewReader(content)))
	sheet = file.GetSheetName(0)
	row := slices.IndexFunc(must(file.GetRows(sheet)), func(cells []string) bool { return len(cells) > 1 && cells[1] == caption })
	return sheet, must(excelize.JoinCellName(column, row+1))
}

func TestATemplateIsFilledThenValidatedAndMarked(t *testing.T) {
	s := start(t, server.Config{})
	blank, validator := partA1(), s.token("user2", "validator")
	name, deposit := cellOf(blank, "Term Deposits", "D") // 2 to 7 days
	book := append(deposits(2), text("settings", "institution=Example Bank"))
	filled := s.post("fill", asForm(append(book, field{"template", "A1.XLSM", blank})...))
	if filled.status != http.StatusOK || filled.header.Get("Content-Disposition") != "attachment; filename=A1-filled.xlsm" || filled.header.Get("X-Warnings") == "0" {
		t.Fatalf("%d %v %.400q", filled.status, filled.header, filled.body) // a book of deposits alone is in breach
	}
	file := must(excelize.OpenReader(bytes.NewReader(filled.body)))
	if got := must(file.GetCellValue(name, deposit, excelize.Options{RawCellValue: true})); got != "0.246913578" { // 2 × 12,34,567.89 rupees
		t.Errorf("%s holds %s", deposit, got)
	}

	submit := func(route string, content []byte, more ...field) answer {
		return s.send("/api/v1/"+route, validator, asForm(append(more, field{"file", "A1.xlsx", content})...))
	}
	if verdict := decoded[templating.Report](t, submit("validate", filled.body, book...), http.StatusOK); !verdict.Passed || verdict.File != "A1.xlsx" {
		t.Errorf("%+v", verdict)
	}
	otherBook := slices.Concat(deposits(3)[:1], book[1:])
	differs := decoded[templating.Report](t, submit("validate", filled.body, otherBook...), http.StatusUnprocessableEntity)
	if !slices.ContainsFunc(differs.Findings, func(f finding.Finding) bool { return f.Cell == deposit && f.Severity == finding.Error }) {
		t.Errorf("against another book: %+v", differs.Findings)
	}

	must(0, file.SetCellStr(name, deposit, "see note"))
	marked := submit("validate/workbook", must(file.WriteToBuffer()).Bytes())
	if sheets := must(excelize.OpenReader(bytes.NewReader(marked.body))).GetSheetList(); len(sheets) != 2 {
		t.Errorf("the marked copy has the sheets %v", sheets)
	}
	submit("validate/workbook", []byte("a,b\n")).refused(t, http.StatusUnprocessableEntity, "file.type")
	submit("validate", filled.body, text("settings", "regime=bank")).refused(t, http.StatusBadRequest, "request.malformed")
}

func TestAFillThatCannotBeDoneGivesNoFile(t *testing.T) {
	s := start(t, server.Config{})
	fill := func(template []byte, more ...field) answer {
		return s.post("fill", asForm(slices.Concat(deposits(1), more, []field{{"template", "t.xlsx", template}})...))
	}
	fill(asXLSX(must(sample.Empty("bank")))).refused(t, http.StatusUnprocessableEntity, "template.no_form")
	fill([]byte("%PDF-1.7")).refused(t, http.StatusUnprocessableEntity, "file.type")
	fill(partA1(), text("formulas", "drop")).refused(t, http.StatusBadRequest, "request.malformed")
	s.post("fill", asForm(deposits(1)...)).refused(t, http.StatusBadRequest, "request.malformed")
}

func TestFormsAmongTheCellsAreFilledAsTheFileWouldBe(t *testing.T) {
	s := start(t, server.Config{})
	type write struct{ Sheet, Cell, Number, Text, Date, New string }
	type answer struct{ Forms *struct{ Writes []write } }
	book := must(sample.Sheets("bank", testenv.Size(100, 300), 1))
	file := decoded[struct{ Changes []write }](t, s.post("fill/plan", asForm(field{"book", "b.xlsx", asXLSX(book)}, field{"template", "t.xlsx", partA1()})), http.StatusOK)
	cells := asGrid(book, partA1())
	want, got := map[string]string{}, map[string]string{}
	for _, change := range file.Changes {
		want[change.Sheet+change.Cell] = change.New
	}
	for _, w := range decoded[answer](t, s.post("grid/compute", asJSON(object{"workbook": cells})), http.StatusOK).Forms.Writes {
		if value := w.Number + w.Text + w.Date; value != "" {
			got[w.Sheet+w.Cell] = value
		}
	}
	if diff := cmp.Diff(want, got); diff != "" || len(want) < 300 {
		t.Errorf("%d changes: %s", len(want), diff)
	}

	// Without its formulas a form would be written over, and returns that are kept for the record must stay.
	form := &cells.Sheets[len(book)]
	for _, spoil := range []func(){func() { form.Returns = true }, func() { form.Returns, form.Detail = false, nil }} {
		if spoil(); decoded[answer](t, s.post("grid/compute", asJSON(object{"workbook": cells})), http.StatusOK).Forms != nil {
			t.Errorf("a fill is offered with returns=%v", form.Returns)
		}
	}
}

func TestAFigureIsExplainedInPartAndInFull(t *testing.T) {
	s := start(t, server.Config{})
	form := append(deposits(5), text("form", "sls-inr"), text("row", "total_outflows"), text("column", "7d"), text("top", "2"))
	e := decoded[engine.Explanation](t, s.post("explain", asForm(form...)), http.StatusOK)
	sum := decimal.Zero
	for _, part := range e.Contributions {
		sum = sum.Add(decimal.RequireFromString(part.Amount))
	}
	if e.Value != "0.617283945" || sum.String() != e.Value || len(e.Contributions) != 3 { // 5 × 12,34,567.89 rupees, as two and the rest
		t.Errorf("%+v", e)
	}
	lines := must(csv.NewReader(bytes.NewReader(s.post("explain/csv", asForm(form...)).body)).ReadAll())
	if len(lines) != 6 || !slices.Contains(lines[5], "ACCT0000004") {
		t.Errorf("the list is %q", lines)
	}
	s.post("explain", asForm(append(form, text("row", "nothing"))...)).refused(t, http.StatusUnprocessableEntity, engine.UnknownCell)
	s.post("explain", asForm(append(form, text("top", "all"))...)).refused(t, http.StatusBadRequest, "request.malformed")
	if strings.Count(s.log.String(), "input_sha256") != 3 { // the book of a malformed request is never opened
		t.Errorf("the log is:\n%s", s.log)
	}
}

func TestTwoBooksAreComparedAndDealsAreTried(t *testing.T) {
	s := start(t, server.Config{})
	earlier := []field{{"previous", "feb.csv", deposits(1)[0].content}, text("previous_settings", "as_of=2026-02-28")}
	moved := decoded[engine.Comparison](t, s.post("compare", asForm(append(deposits(3), earlier...)...)), http.StatusOK)
	if moved.Old.AsOf != "2026-02-28" || moved.Moves[0].Change.Change != "0.246913578" { // two more deposits
		t.Errorf("%+v", moved.Moves)
	}

	saved := field{"previous", "march.json", s.post("compute", asForm(deposits(4)...)).body}
	if moved = decoded[engine.Comparison](t, s.post("compare", asForm(append(deposits(3), saved)...)), http.StatusOK); moved.Moves[0].Change.Change != "-0.123456789" {
		t.Errorf("from a saved result: %+v", moved.Moves)
	}

	deals := field{"deals", "deals.csv", []byte("id,head,amount,maturity_date\nN1,call_lending,1234567.89,2026-04-02\n")}
	result := decoded[engine.Result](t, s.post("compute", asForm(append(deposits(1), deals)...)), http.StatusOK)
	if !result.Breached() || result.WhatIf == nil || result.WhatIf.Breached() { // the loan comes back in time to repay the deposit
		t.Errorf("%+v", result.WhatIf)
	}
}

func TestWhatTheServiceWritesIsSealedInTheUsersName(t *testing.T) {
	private, public, err := templates.NewKey()
	must(0, err)
	sealing, plain := start(t, server.Config{SignKey: private, VerifyKeys: public}), start(t, server.Config{})
	book := append(deposits(2), text("settings", "institution=Example Bank"))
	for route, form := range map[string]body{"compute/workbook": asForm(book...), "fill": asForm(append(book, field{"template", "t.xlsx", partA1()})...)} {
		submit := func(from *service) answer {
			return sealing.post("validate", asForm(field{"file", "returns.xlsx", from.post(route, form).body}))
		}
		if a := submit(sealing); a.status != http.StatusOK || !bytes.Contains(a.body, []byte(`"analyst1"`)) {
			t.Errorf("%s: %d %s", route, a.status, a.body)
		}
		if got := decoded[templating.Report](t, submit(plain), http.StatusUnprocessableEntity); got.Seal.Status != "absent" {
			t.Errorf("%s without a key: %+v", route, got.Seal)
		}
	}
}
