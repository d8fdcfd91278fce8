package workbook

import (
	"fmt"
	"io"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/rbialm/rbialm/engine/table"
	"github.com/rbialm/rbialm/internal/testenv"
)

// inputs is the sheet that the formulas below read. Row 6 is hidden.
//
//	   A      B                   C     D
//	1  1.005  1                   "12"  Loans
//	2  2.675  2                   TRUE  loans
//	3  -3     3                   #N/A  Cash
//	4  text   4
//	5         5                   46112 (31 March 2026)
//	6  10     6
//	7         =SUBTOTAL(9,B1:B6)
const inputs = `<row><c><v>1.005</v></c><c><v>1</v></c><c t="str"><v>12</v></c><c t="str"><v>Loans</v></c></row>
<row><c><v>2.675</v></c><c><v>2</v></c><c t="b"><v>1</v></c><c t="str"><v>loans</v></c></row>
<row><c><v>-3</v></c><c><v>3</v></c><c t="e"><f>NA()</f><v>#N/A</v></c><c t="str"><v>Cash</v></c></row>
<row><c t="str"><v>text</v></c><c><v>4</v></c></row><row><c/><c><v>5</v></c><c><v>46112</v></c></row>
<row hidden="1"><c><v>10</v></c><c><v>6</v></c></row><row><c/><c><f>SUBTOTAL(9,B1:B6)</f></c></row>`

// results holds formulas with what they give, by hand from the inputs. A question mark stands for none.
var results = strings.Split(strings.TrimSpace(`
ROUND(A1,2) → 1.01
ROUND(A2,2) → 2.68
ROUND(-2.5,0) → -3
ROUND(0.0285*10,2) → 0.29
ROUND(1250,-2) → 1300
ROUND(-0.001,2) → 0
ROUNDUP(0.1+0.2,1)&ROUNDUP(-A1,1)&ROUNDDOWN(A2,1)&TRUNC(-A2)&INT(-A2) → 0.3-1.12.6-2-3
ABS(A3)+SIGN(A3)+SQRT(B4)+POWER(2,3)+MOD(-7,3)+LN(EXP(1)) → 15
SUM(A1:A6) → 10.68
SUM(C1,B1) → 1
SUM(B1:B2,,4,Both) → 10
SUM(1:1) → 2.005
SUM('S2:S3'!B1) → 300
SUM(C1:C3) → #N/A
SUM(0.1,0.2,-0.3) → 0
0.1+0.2-0.3 → 0
0.1+0.2=0.3 → TRUE
MIN(A1:A6)&MAX(A1:A6)&MAX(A4:A5)&PRODUCT(B2:B3)&AVERAGE(B1:B4) → -310062.5
AVERAGE(A4:A5) → #DIV/0!
COUNT(A1:A6)&COUNTA(A1:A6)&COUNTA(C3) → 451
SUBTOTAL(9,B1:B7) → 21
SUBTOTAL(109,B1:B7) → 15
SUMPRODUCT(A1:A6,B1:B6) → 57.355
SUMPRODUCT((A1:A3>0)*B1:B3) → 3
SUMPRODUCT(--(B1:B6>2),B1:B6) → 18
SUMPRODUCT(ROUND(A1:A2,1),{10;-1}) → 7.3
SUMPRODUCT(B1:B2,B1:B3) → #VALUE!
SUMPRODUCT(IF(B1:B2>1,1,0)) → ?
{SUM(IF(B1:B6>4,B1:B6))} → 11
{MAX(IFERROR(1/(B1:B3-1),0))} → 1
SUMIF(D1:D3,"LOANS",B1:B3) → 3
SUMIF(D1:D4,"<>loans",B1) → 7
SUMIF(A1:A6,">"&B2) → 12.675
SUMIFS(B1:B6,D1:D6,D1,A1:A6,">=2") → 2
COUNTIF(A1:A6,"<0")&COUNTIFS(D1:D3,"loans",B1:B3,2)&AVERAGEIF(B1:B6,">4") → 115.5
COUNTIF(D1:D3,"L*") → ?
SUMIF(B1:B6,">1,000") → ?
IFERROR(1/A5,"-") → -
IFERROR(C3,7)+_xlfn.IFNA(C3,1) → 8
IF(A5=0,0,1/A5) → 0
IF(A5="",1,2) → 1
IF(B1>5,1) → FALSE
IF(B1,2,MYMACRO()) → 2
IF(C3,1,2) → #N/A
IF(AND(B1:B2,NOT(A5),OR(A3>0,TRUE)),"OK","Check") → OK
IF(AND(B1,0),1,IF(OR(0,A5),2,3)) → 3
ISBLANK(A5)+ISNUMBER(C1)+ISTEXT(C1)+ISERROR(C3)+ISERR(C3)+ISNA(C3)+N(A4)+N(B6) → 10
-2^2 → 4
2^3^2 → 64
2*-3 → -6
+B1-B2-B3 → -4
B6/B2*B3 → 9
5%*B2 → 0.1
1.5E+2+.5 → 150.5
1/A5 → #DIV/0!
A4+1 → #VALUE!
C1+C2 → 13
"5 Apr"+1 → ?
A5 → 0
A4="TEXT" → TRUE
(A4>1)+(B1<>B2)+(B1<=B1)+("a"<"B") → 4
A4&1/3&A5 → text0.333333333333333
"say ""A1"""&B1+B2 → say "A1"3
CONCATENATE(D3," ",B2)&_xlfn.CONCAT(B1:B3) → Cash 2123
TRIM("  a   b ")&UPPER(D3)&LOWER(D3)&LEN(D3)&LEFT(D3)&RIGHT(D3,2)&MID(D1,2,3)&SUBSTITUTE(D1,"s","!") → a bCASHcash4CshoanLoan!
"As on "&TEXT(C5,"dd-mmm-yyyy")&TEXT(C5,"dd/mm/yy")&TEXT(C5,"mmmm d, yyyy") → As on 31-Mar-202631/03/26March 31, 2026
TEXT(1234.5,"#,##0.00")&TEXT(0.0625,"0.0%")&TEXT(A2,"0.00")&TEXT(-A1,"0.00") → 1,234.506.3%2.68-1.01
TEXT(B1,"[>=100000]##\,##\,##0;0") → ?
DATE(YEAR(C5),MONTH(C5)+1,DAY(C5))-C5 → 31
EOMONTH(C5,-1)-C5&" "&EDATE(C5,6)-C5 → -31 183
INDEX(A1:B6,3,2)+INDEX(B1:B6,4)+INDEX(A1:D1,2)+SUM(INDEX(A1:B6,0,2)) → 29
SUM(B1:INDEX(B1:B6,3))+SUM(OFFSET(A1,1,1,2))+INDIRECT("S2!B"&B1) → 111
MATCH("cash",D1:D3,0)&MATCH(4.5,B1:B6)&CHOOSE(B2,"a","b")&ROW(B4)&COLUMN(B4) → 34b42
VLOOKUP(-3,A1:D6,4,FALSE)&VLOOKUP(3.5,B1:D6,3)&HLOOKUP(1,A1:B3,3,0) → CashCash3
VLOOKUP(99,B1:B6,1,) → #N/A
VLOOKUP(2,A1:B6,2) → ?
'S2'!$B$1+S3!B1+Twice → 306
SUM(Loans[Due]) → 30
SUM(Loans[[#Totals],[Due]]) → 30
COUNTA(Loans[#Headers]) → 2
SUM(Loans[[No]:[Due]])&SUM(Loans[#All]) → 3363
#REF!+1 → #REF!
SUM((B1,B2)) → ?
SUM(B1 → ?
`), "\n")

// calculations puts each formula in a row of column J.
func calculations(formulas []string) specimen {
	var rows strings.Builder
	for i, source := range formulas {
		kind := ""
		if inner, ok := strings.CutPrefix(source, "{"); ok {
			source, kind = strings.TrimSuffix(inner, "}"), fmt.Sprintf(` t="array" ref="J%d"`, 10+i)
		}
		fmt.Fprintf(&rows, `<row r="%d"><c r="J%[1]d"><f%s>%s</f></c></row>`, 10+i, kind, escape(source))
	}
	const loans = `<row r="3"><c t="inlineStr"><is><t>No</t></is></c><c t="inlineStr"><is><t>Due</t></is></c></row><row><c><v>1</v></c><c><v>10</v></c></row>` +
		`<row><c><v>2</v></c><c><v>20</v></c></row><row><c/><c><f>SUBTOTAL(109,Loans[Due])</f></c></row>`
	return specimen{
		sheets: []string{
			data(inputs + rows.String()), data(`<row><c r="B1"><v>100</v></c></row>`),
			data(`<row><c r="B1"><v>200</v></c></row>`+loans) + `<tableParts><tablePart xmlns:r="` + relationURI + `" r:id="t"/></tableParts>`,
		},
		settings: `<definedNames><definedName name="Both">S1!$B$1:$B$2</definedName><definedName name="Twice">2*SUM(Both)</definedName></definedNames>`,
		parts: map[string]string{
			"xl/worksheets/_rels/sheet3.xml.rels": relationships(relationship("t", "table", "../tables/table1.xml")),
			"xl/tables/table1.xml": `<table xmlns="` + mainURI + `" id="1" name="Loans" displayName="Loans" ref="A3:B6" totalsRowCount="1">` +
				`<tableColumns><tableColumn id="1" name="No"/><tableColumn id="2" name="Due"/></tableColumns></table>`,
		},
	}
}

func TestFormulasGiveTheirResults(t *testing.T) {
	for _, line := range results {
		source, want, _ := strings.Cut(line, " → ")
		f := load(t, calculations([]string{source}).bytes())
		got, ok := f.Calculator(t.Context()).Evaluate(f.Sheets[0], 10, 9)
		if !ok {
			got.Text = "?"
		}
		if got.Text != want {
			t.Errorf("%s gives %s, want %s", source, got.Text, want)
		}
	}
}

// randomFormula makes arithmetic of the kind that returns have.
func randomFormula(r *rand.Rand, depth int) string {
	if depth == 0 {
		leaves := []string{"A1", "A2", "A3", "A5", "B3", "B7", "S2!B1", "Twice", "SUM(A1:B3)", "7%", fmt.Sprintf("%d.%03d", r.IntN(1e5), r.IntN(200)*5)}
		return leaves[min(r.IntN(len(leaves)+4), len(leaves)-1)]
	}
	shapes := []string{
		"@+@", "@-@", "@*@", "-@", "(@-@)", "ROUND(@,2)", "ROUND(@/100,2)", "ROUNDUP(@,1)", "ROUNDDOWN(@,2)", "ABS(@)", "SUM(@,@,B1:B4)", "MAX(@,@)",
		"IF(@>@,@,@)", "IFERROR(@/@,0)", "IF(@=0,0,@)",
	}
	source := shapes[r.IntN(len(shapes))]
	for strings.Contains(source, "@") {
		source = strings.Replace(source, "@", randomFormula(r, r.IntN(depth)), 1)
	}
	return source
}

func TestLibreOfficeRecalculatesToTheSameResults(t *testing.T) {
	if !testenv.Full() {
		t.Skip("LibreOffice takes seconds to start; set RBIALM_FULL=1")
	}
	var formulas []string
	for _, line := range results {
		// LibreOffice reads neither a run of sheets whose names look like cells, nor the parts of this Table.
		if source, want, _ := strings.Cut(line, " → "); want != "?" && !strings.Contains(source, "S2:S3") && !strings.Contains(source, "Loans[") {
			formulas = append(formulas, source)
		}
	}
	r := rand.New(rand.NewPCG(1, 2))
	for range 3000 {
		formulas = append(formulas, randomFormula(r, 3))
	}
	for range 100 { // what excelize is trusted with
		day, figure := 36526+r.IntN(20000), fmt.Sprintf("%d.%03d", r.IntN(2e7)>>r.IntN(25)-500, r.IntN(200)*5)
		formulas = append(formulas,
			fmt.Sprintf(`TEXT(%d,"%s")`, day, []string{"d-m-yy", "DD/MM/YYYY", "mmm yy", "dd mmmm, yyyy", "mm"}[r.IntN(5)]),
			fmt.Sprintf(`TEXT(%s,"%s")`, figure, []string{"0", "0.00", "#,##0", "#,##0.00", "0.00%"}[r.IntN(5)]),
			fmt.Sprintf("EDATE(%d,%d)", day, r.IntN(60)-30), fmt.Sprintf("EOMONTH(%d,%d)", day, r.IntN(60)-30),
			fmt.Sprintf("DATE(YEAR(%d),MONTH(%[1]d)+%d,DAY(%[1]d))", day, r.IntN(20)),
			fmt.Sprintf(`LEFT("₹ crore",%d)&RIGHT("007",%[1]d)&MID("in ₹ lakh",%[1]d,%d)&LEN("₹ 1")`, 1+r.IntN(12), 1+r.IntN(12)),
		)
	}
	p := calculations(formulas).patch(t, put("S1!A1", "1.005"))
	theirs := resaved(t, testenv.LibreOffice(t, "xlsx", save(t, t.TempDir(), "sums.xlsx", p.content)), "sums.xlsx")
	for i, source := range formulas {
		if ours, their := p.After.Sheets[0].Cell(10+i, 9), theirs.Sheets[0].Cell(10+i, 9); !agree(ours, their) {
			t.Errorf("%s gives %q; LibreOffice gives %q", source, ours.Text, their.Text)
		}
	}
	t.Logf("%d formulas compared", len(formulas))
}

func TestAStaleResultIsToldFromThoseBuiltOnIt(t *testing.T) {
	f := sheetsOf(t, data(`<row><c><v>2</v></c><c><f>A1*2</f><v>5</v></c><c><f>B1+1</f><v>6</v></c><c><f>NOW()</f><v>9</v></c><c><f>C1+D1</f></c></row>`))
	c, s := f.Calculator(t.Context()), f.Sheets[0]
	stale, _ := c.Evaluate(s, 1, 1)
	builtOnIt, _ := c.Evaluate(s, 1, 2)
	if _, ok := c.Evaluate(s, 1, 3); ok || stale.Text != "4" || builtOnIt.Text != "6" {
		t.Errorf("NOW worked out: %v; B1 %s; C1 %s", ok, stale.Text, builtOnIt.Text)
	}
	after, err := f.Recalculated(t.Context())
	if err != nil || at(after.Sheets[0], "E1").Text != "14" || at(s, "B1").Text != "5" {
		t.Errorf("recalculated: %v, %v", contents(after), err)
	}
}

func TestAViewWithNoFileTakesWrites(t *testing.T) {
	w := &Workbook{}
	s := w.AddSheet("Part A1")
	s.Set(2, 0, Cell{Formula: "'part a1'!A1*2", NumberFormat: "0%"})
	after, findings, err := w.Apply(t.Context(), []Write{put("Part A1!A1", "0.25")})
	if want := (table.Cell{Kind: table.Number, Text: "0.5", Format: table.Percent}); err != nil || len(findings) > 0 || after.Sheets[0].Cell(2, 0).Cell != want {
		t.Error(contents(after), findings, err)
	}
}

func TestRunawayFormulasEndWithoutAResult(t *testing.T) {
	var names, chain strings.Builder
	for i := range 30 {
		fmt.Fprintf(&names, `<definedName name="n_%d">n_%d+n_%[2]d</definedName>`, i, i+1)
	}
	chain.WriteString(`<row><c/><c><f>n_0</f></c><c><f>` + strings.Repeat("(", 4000) + "A1" + strings.Repeat(")", 4000) + `</f></c><c><f>SUMPRODUCT(S2!A:XFD*A1)</f></c></row>`)
	for i := 2; i < 20_000; i++ {
		fmt.Fprintf(&chain, `<row><c><f>A%d+$A$1</f></c></row>`, i+1)
	}
	f := load(t, specimen{sheets: []string{data(chain.String()), data("")}, settings: "<definedNames>" + names.String() + "</definedNames>"}.bytes())
	result, err := f.Patch(t.Context(), io.Discard, Edit{Writes: []Write{put("S1!A1", "1")}})
	if err != nil {
		t.Fatal(err)
	}
	for _, address := range []string{"B1", "C1", "D1", "A2"} {
		if c := at(result.After.Sheets[0], address); c.Kind != table.NoValue {
			t.Errorf("%s is %q", address, c.Text)
		}
	}
	if len(result.Findings) != 10 || result.Findings[9].More == 0 {
		t.Errorf("%d findings are listed", len(result.Findings))
	}
}
