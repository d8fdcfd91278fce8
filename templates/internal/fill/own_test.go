package fill

import (
	"bytes"
	"encoding/json"
	"slices"
	"strings"
	"testing"

	"github.com/rbialm/rbialm/engine"
	"github.com/rbialm/rbialm/engine/table"
	"github.com/rbialm/rbialm/internal/excel/workbook"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/money"
	"github.com/rbialm/rbialm/internal/templating"
	"github.com/rbialm/rbialm/templates/internal/locate"
	"github.com/rbialm/rbialm/templates/internal/locate/typed"
	validator "github.com/rbialm/rbialm/templates/internal/validate"
)

// bookOf is a bank's book in crore as on 31 March 2026. It takes pairs of a table's name and its lines, with commas between cells.
func bookOf(tables ...string) *templating.Book {
	all := map[string][][]string{"Settings": {{"key", "value"}, {"regime", "bank"}, {"as_of", "2026-03-31"}, {"unit", "crore"}, {"institution", "Small Bank"}}}
	for i := 0; i < len(tables); i += 2 {
		for line := range strings.SplitSeq(tables[i+1], "\n") {
			all[tables[i]] = append(all[tables[i]], strings.Split(strings.TrimSpace(line), ","))
		}
	}
	return &templating.Book{Source: engine.Tables(all)}
}

func planWith(t *testing.T, template string, b *templating.Book, mapping string, choices ...string) *templating.Plan {
	t.Helper()
	var m *locate.Mapping
	if mapping != "" {
		m = must(locate.ParseMapping([]byte(`{"version": 2, "sheets": [{"sheet": "Return", ` + mapping + `}]}`)))
	}
	return must(New(typed.Workbook("Return", template), m, choices...).Plan(t.Context(), b, templating.FillOptions{}))
}

// month28 has figures in columns B to F.
var month28 = edit(ladder, "15 days to 5 years", "15 to 28 days|29 days to 5 years")

func TestContractsAreSlottedAgainOnTheTemplatesEdges(t *testing.T) {
	plan := planWith(t, month28, bookOf("Settings", "crr_required,6", "Positions", `head,amount,maturity_date
		term_deposits,10,2026-04-14
		term_deposits,20,2026-04-15
		term_deposits,30,2026-04-28
		repos,4,2026-04-29
		rbi_balances,7,`), "")
	wantFindings(t, plan, "template.ladder C4")
	// The required CRR is freed 14 days after each deposit: 6 × 10/60 on day 28, and the rest on days 29 and 42.
	wantCells(t, plan, "Return", "B8:F8", "10|50|0|0|60", "B11:F11", "0|0|4|0|4", "B15:F15", "1|1|5|0|7")
	if i := slices.IndexFunc(plan.Result.Limits, func(l engine.Limit) bool { return l.ID == "sls.30d" }); plan.Result.Limits[i].Value != "93.75" {
		t.Errorf("RBI's limit up to 30 days is on (64 − 1 − 1 − 2) ÷ 64, not %+v", plan.Result.Limits[i])
	}
}

func TestThePiecesOfABucketAddUpToRBIsFigure(t *testing.T) {
	// 0.004 + 0.003 is 0.01 on RBI's form, though each would round to nil.
	plan := planWith(t, month28, bookOf("Positions", "head,amount,maturity_date\nrepos,0.004,2026-04-28\nrepos,0.003,2026-04-29"), "")
	wantCells(t, plan, "Return", "B11:F11", "0|0.01|0|0|0.01")
}

func TestAnUndatedAmountIsNeverDividedByGuess(t *testing.T) {
	twoYears := edit(ladder, "15 days to 5 years", "15 days to 2 years|2-5 years")
	savings := func() *templating.Book { return bookOf("Positions", "head,amount\nsavings_deposits,100\ncash,5") } // 90% is in 1-3 years
	plan := planWith(t, twoYears, savings(), "")
	if wantFindings(t, plan, "figure.undated C4", "template.ladder C4"); !strings.Contains(plan.Findings[0].Message, `90.00 crore of "Savings Bank Deposits"`) {
		t.Error(plan.Findings[0])
	}
	item := plan.Review().Items[0]
	if item.Kind != "undated" || len(item.Likely) != 2 {
		t.Fatalf("%+v", item)
	}
	wantCells(t, planWith(t, twoYears, savings(), "", item.Likely[1].At+"="+item.Likely[1].Value), "Return", "B7:D7", "10|0|90")
	wantCells(t, planWith(t, twoYears, savings(), `"columns": [{"cell": "C4", "is": null, "undated": true}]`), "Return", "B7:D7", "10|90|0")
}

func TestBucketedInputIsSplitOnlyWhereItsOwnColumnsAre(t *testing.T) {
	wantFindings(t, planWith(t, month28, bookOf("Buckets", "head,1-14 days,15-30 days\nrepos,0,8"), ""), "template.bucket C4", "template.ladder C4")
	wantCells(t, planWith(t, month28, bookOf("Buckets", "head,1-14 days,15-28 days\nrepos,0,8"), ""), "Return", "B11:D11", "0|8|0")
}

// finer divides term deposits, in rows 9 to 12.
var finer = edit(ladder, "(ii) Term deposits", "(ii) Term deposits|=B9+B10+B11\nFlexi|\nFrom banks\nAll else\nof which small")

const finerRows = `"rows": [{"caption": "Flexi", "is": ["term_deposits"], "where": {"product": "FLEXI*", "counterparty_type": "Individual"}},
	{"cell": "A10", "is": ["term_deposits"], "where": {"GL code": [1201, "1202"]}},
	{"caption": "All else", "is": ["term_deposits"], "rest": true},
	{"cell": "A12", "is": ["term_deposits"], "of_which": true, "where": {"id": ["1", "4"]}}]`

func deposits() *templating.Book {
	return bookOf("Positions", `id,head,amount,maturity_date,product,counterparty_type,GL Code
		1,term_deposits,1.004,2026-04-05,Flexi 400,individual,1100
		2,term_deposits,2.004,2026-04-05,Fixed,Bank,1201
		3,term_deposits,4.004,2026-04-05,Fixed,Individual,1100
		4,term_deposits,8,2032-04-05,Flexi 400,Trust,1100`)
}

func TestFinerLinesTakeTheirPositionsAndAddUpToTheirRow(t *testing.T) {
	plan := planWith(t, finer, deposits(), finerRows)
	wantFindings(t, plan)
	wantCells(t, plan, "Return", "B8:E8", "7.01|0|8|15.01", "B9:E9", "1.01|0|0|1.01", "B10:E10", "2|0|0|2", "B11:E11", "4|0|8|12", "B12:E12", "1.01|0|8|9.01", "B16:B16", "7.01")
}

func TestFinerLinesThatDoNotAddUpStopTheFill(t *testing.T) {
	for want, edits := range map[string][]string{
		"part.left_over A9":   {`"rest": true`, `"where": {"id": "3"}`},
		"part.twice A10":      {`1201,`, `1201, 1100,`},
		"part.column A10":     {"GL code", "Sector"},
		"mapping.unknown A10": {`{"GL code": [1201, "1202"]}`, `{"head": "turnips"}`},
		"mapping.unknown A11": {`"where": {"GL code": [1201, "1202"]}`, `"rest": true`},
	} {
		wantFindings(t, planWith(t, finer, deposits(), edit(finerRows, edits...)), want)
	}
	if plan := planWith(t, finer, deposits(), ""); !plan.Failed() || plan.Findings[0].Code != codeFiner {
		t.Errorf("with no mapping: %v", plan.Findings)
	}
}

func TestAReserveIsSharedAmongFinerLinesAsItIsHeld(t *testing.T) {
	plan := planWith(t, edit(ladder, "Investments", "Investments\nCentral\nState"), bookOf("Settings", "slr_required,20", "Positions", `head,amount,maturity_date,product
		term_deposits,100,2026-04-05,
		slr_securities,30,2032-04-05,GOI
		slr_securities,10,2032-04-05,SDL`), "", "Return!A17=row.investments?product=GOI", "Return!A18=row.investments?rest")
	wantCells(t, plan, "Return", "B16:D16", "20|0|20", "B17:D17", "15|0|15", "B18:D18", "5|0|5")
}

// doubtful has no unit, a line in words of its own, and no line for repos.
var doubtful = edit(ladder, "Amount in ₹ crore", "", "(ii) Term deposits", "(ii) Kamadhenu scheme", "Repos", "Interest payable")

func TestOneRunReportsAllThatStopsAFill(t *testing.T) {
	template := New(typed.Workbook("Return", edit(doubtful, "Cash", "Cash\nCash")), nil)
	plan := must(template.Plan(t.Context(), small(), templating.FillOptions{}))
	wantFindings(t, plan, "template.ambiguous A15", "template.unit A4", "figure.unplaced A8", "figure.unplaced A10", "row.unknown A8")
	draft := template.Draft().Sheets[0]
	if len(draft.Rows) != 3 || draft.Rows[0].Closest[0] != "term_deposits" || len(draft.ToDo) != 1 || !strings.Contains(draft.ToDo[0], "states no unit") {
		t.Errorf("%+v", draft)
	}
	if plan := planWith(t, doubtful, small("7,cash,plenty,,INR,,,"), ""); len(templateFindings(plan)) < 2 || plan.Result.Findings[0].Sheet != "Positions" {
		t.Errorf("with a bad book: %v", plan.Findings)
	}
}

func TestATemplateWithNoFormSaysWhatIsNotUnderstood(t *testing.T) {
	for says, text := range map[string]string{
		`"Short" in B4, "Medium" in C4`: edit(ladder, "1-14 days|15 days to 5 years|Over 5 years", "Short|Medium|Long"),
		`"Apples" in A2, "Pears" in A3`: "|1-14 days|15-28 days|Over 28 days\nApples\nPears\nCash",
	} {
		template := New(typed.Workbook("Return", text), nil)
		plan := must(template.Plan(t.Context(), small(), templating.FillOptions{}))
		if f := plan.Findings[0]; f.Code != "template.no_form" || !strings.Contains(f.Message, says) || !strings.Contains(template.Draft().Sheets[0].ToDo[0], says) {
			t.Error(f)
		}
	}
}

func TestChoicesSettleATemplateAndAreKeptInAMappingOrInItself(t *testing.T) {
	var choices []string
	for _, item := range planWith(t, doubtful, small(), "").Review().Items {
		switch {
		case !item.Doubtful:
		case item.Kind == "unit":
			choices = append(choices, item.Sheet+"!"+item.Cell+"=unit.crore")
		case item.Kind == "figure": // repos are added to the last line of their side
			last := item.Likely[len(item.Likely)-1]
			choices = append(choices, last.At+"="+last.Value)
		default:
			choices = append(choices, item.Sheet+"!"+item.Cell+"="+item.Likely[0].Value)
		}
	}
	file := asFile(typed.Workbook("Return", doubtful))
	template := must(Open(t.Context(), open(file), nil, choices...))
	var settled bytes.Buffer
	check(template.WriteSettled(t.Context(), &settled))
	for name, next := range map[string]*Template{
		"as chosen":     template,
		"by a mapping":  must(Open(t.Context(), open(file), must(locate.ParseMapping(must(json.Marshal(template.Mapping())))))),
		"by its names":  must(Open(t.Context(), open(settled.Bytes()), nil)),
		"by both again": must(Open(t.Context(), open(settled.Bytes()), template.Mapping(), choices...)),
	} {
		t.Run(name, func(t *testing.T) {
			plan := must(next.Plan(t.Context(), small(), templating.FillOptions{}))
			wantFindings(t, plan)
			wantCells(t, plan, "Return", "B8:E8", "1|0|2|3", "B11:B11", "0.5")
		})
	}

	// A later choice takes the place of what the template keeps.
	var changed bytes.Buffer
	check(must(Open(t.Context(), open(settled.Bytes()), nil, "Return!A5=unit.lakh", "Return!A8=row.term_deposits?head=term_deposits")).WriteSettled(t.Context(), &changed))
	plan, _ := fillFile(t, changed.Bytes(), small())
	wantCells(t, plan, "Return", "B8:B8", "100.4")
	if names := load(changed.Bytes()).Names; len(names) != 4 { // the unit, the line of two rows, and the part with its rule
		t.Errorf("%+v", names)
	}
}

func TestAMappingNamesCellsOnAnotherSheet(t *testing.T) {
	w := typed.Workbook("Return", edit(ladder, "Amount in ₹ crore", ""), "My notes", "Who|Old Bank\nHow|Thousands\nWhy")
	m := &locate.Mapping{Sheets: []locate.SheetMapping{{Sheet: "Return", Unit: "'My notes'!B2", Fields: map[string]string{"name": "My notes!B1", "footnote": "My notes!B3"}}}}
	b := small()
	b.Options.Settings = map[string]string{"financing_note": "By repos."}
	plan := must(New(w, m).Plan(t.Context(), b, templating.FillOptions{}))
	wantCells(t, plan, "My notes", "B1:B1", "=Small & Co", "B3:B3", "By repos.")
	wantCells(t, plan, "Return", "B11:B11", "5000")
	if len(plan.Replaced) != 1 || plan.Replaced[0].Old != "Old Bank" {
		t.Errorf("%+v", plan.Replaced)
	}
}

func TestDatesInARowOfTheirOwnMoveToo(t *testing.T) {
	w := typed.Workbook("Return", edit(ladder, "Capital", "From|01.03.2026|15.03.2026|01.03.2031\nTo\nCapital"))
	for column, serial := range map[int]string{1: "46095", 2: "47907"} { // 14 March 2026 and 28 February 2031
		w.Sheets[0].Set(6, column, workbook.Cell{Cell: table.Cell{Kind: table.Number, Text: serial}, NumberFormat: "dd-mm-yyyy"})
	}
	wantCells(t, planOf(t, w, small(), templating.FillOptions{}), "Return", "B5:D5", "01.04.2026|15.04.2026|01.04.2031", "B6:C6", "46126|47938")
}

// Every form is slotted again once any has edges of its own, and those on RBI's must come out as they were.
func TestOwnEdgesOnSomeFormsLeaveTheOthersAsComputedAndAllValid(t *testing.T) {
	d := draw(style{Header: "plain", Sections: "stacked", Serials: "beside", Unit: money.Crore}, "bank")
	moved := map[string]bool{}
	edges := strings.NewReplacer("15-30 Days", "15-28 Days", "31 Days & upto", "29 Days & upto", "1 to 28 days", "Upto 1 month", "29 days to 3 months", "Over 1 month to 3 months")
	for _, h := range d.headers {
		for at, cell := range h.sheet.Clone().Row(h.at.Row) {
			if text := edges.Replace(cell.Text); text != cell.Text && slices.Contains([]string{"SLS A1", "SLS A2 USD", "SLS A3", "MDG A INR"}, h.sheet.Name) {
				setText(h.sheet, at.Row, at.Column, text)
				moved[h.sheet.Name] = true
			}
		}
	}
	plan := planOf(t, d.book, &templating.Book{Source: sampleBook("bank")}, templating.FillOptions{})
	if plan.Failed() || len(moved) != 4 {
		t.Fatal(moved, plan.Findings)
	}
	d.spots = slices.DeleteFunc(d.spots, func(s spot) bool { return moved[s.sheet] && (s.columns[0] < 5 || s.form.ID == "sls-combined") })
	d.check(t, "bank", plan.After)
	if found := validateWith(t, plan.After, sampleBook("bank"), validator.Options{}); len(found) > 0 {
		t.Error(found[:min(len(found), 5)])
	}

	// A repo in the wrong column leaves every total as it was, and only the book can tell.
	filled := planWith(t, month28, bookOf("Positions", "head,amount,maturity_date\nrepos,4,2026-04-28\ncash,4,"), "").After
	later := bookOf("Positions", "head,amount,maturity_date\nrepos,4,2026-04-29\ncash,4,")
	if found := validateWith(t, filled, later.Source, validator.Options{Regime: "bank"}); !slices.ContainsFunc(found, func(f finding.Finding) bool { return f.Code == "book.differs" && f.Cell == "C11" }) {
		t.Error(found)
	}
}

// pointAt makes the choice with a label for the first doubt, which must be of a kind.
func pointAt(t *testing.T, w *workbook.Workbook, b func() *templating.Book, kind, label string) *templating.Plan {
	t.Helper()
	item := planOf(t, w, b(), templating.FillOptions{}).Review().Items[0]
	i := slices.IndexFunc(item.Likely, func(c templating.Choice) bool { return c.Label == label })
	if !item.Doubtful || item.Kind != kind || i < 0 {
		t.Fatalf("%+v", item)
	}
	return must(New(w, nil, item.Sheet+"!"+item.Cell+"="+item.Likely[i].Value).Plan(t.Context(), b(), templating.FillOptions{}))
}

func TestOtherDoubtsAreSettledByPointingToo(t *testing.T) {
	owned := func() *templating.Book { return bookOf("Positions", "head,amount\nequity_capital,3\ncash,3") }
	wantCells(t, pointAt(t, typed.Workbook("Return", edit(ladder, "Capital", "Owners' stake")), owned, "row", "Capital"), "Return", "E5:E5", "3")

	plan := pointAt(t, typed.Workbook("March", ladder, "February", ladder), owned, "form", "None: leave the sheet alone")
	wantCells(t, plan, "March", "E5:E5", "3")
	wantCells(t, plan, "February", "E5:E5", "")

	d := draw(style{Header: "plain", Sections: "stacked", Unit: money.Crore}, "bank", "tga")
	w := &workbook.Workbook{Sheets: d.book.Sheets[:1]}
	w.Sheets[0].Name = "TGA USD" // and its field says INR
	plan = pointAt(t, w, func() *templating.Book { return &templating.Book{Source: sampleBook("bank")} }, "currency", "USD")
	if plan.Failed() || plan.Forms[0].Currency != "USD" {
		t.Error(plan.Forms[0].Currency, plan.Findings)
	}
}
