package validate

import (
	"bytes"
	"encoding/xml"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/rbialm/rbialm/engine"
	"github.com/rbialm/rbialm/internal/excel/layout"
	"github.com/rbialm/rbialm/internal/excel/workbook"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/regime/catalog"
	"github.com/rbialm/rbialm/internal/sample"
	"github.com/rbialm/rbialm/internal/tablefile"
	"github.com/rbialm/rbialm/internal/templating"
	"github.com/rbialm/rbialm/internal/testenv"
	"github.com/rbialm/rbialm/templates/internal/fill"
	"github.com/rbialm/rbialm/templates/internal/report"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func filled(t *testing.T, regime string, template []byte) []byte {
	t.Helper()
	pkg := must(tablefile.Workbook(t.Context(), tablefile.InMemory("template.xlsx", template), tablefile.Options{}))
	plan, content, err := must(fill.Open(t.Context(), pkg, nil)).Fill(t.Context(), &templating.Book{Source: must(sample.Source(regime, 300, 3))}, templating.FillOptions{})
	if err != nil || plan.Failed() {
		t.Fatal(regime, err, plan.Findings)
	}
	return content
}

func TestFilesThatComputeAndFillWritePassAsTheyAreAsValuesAndFromLibreOffice(t *testing.T) {
	t.Parallel()
	files := map[string][]byte{}
	regimes := catalog.IDs()
	for _, regime := range regimes[testenv.Size(len(regimes)-1, 0):] {
		var returns, blank bytes.Buffer
		if err := layout.WriteXLSX(&returns, "ALM returns", must(report.Sheets(computed(t, regime)))); err != nil {
			t.Fatal(err)
		}
		if err := layout.WriteXLSX(&blank, "ALM forms", must(report.Blank(regime))); err != nil {
			t.Fatal(err)
		}
		files["computed-"+regime+".xlsx"], files["filled-"+regime+".xlsx"] = returns.Bytes(), filled(t, regime, blank.Bytes())
	}
	t.Run("with other people's templates", func(t *testing.T) {
		for name, regime := range map[string]string{"aifi-liquidity.xlsx": "aifi", "bank-mdg-part-a.xlsx": "bank", "payments-bank-sls-a1.xlsx": "payments-bank"} {
			if regime == "bank" || testenv.Full() {
				files[name] = filled(t, regime, must(os.ReadFile(testenv.Shared(t, "templates", name))))
			}
		}
	})
	folder, forms := t.TempDir(), map[string]int{}
	var paths []string
	for name, content := range files {
		paths = append(paths, filepath.Join(folder, name))
		if err := os.WriteFile(paths[len(paths)-1], content, 0o600); err != nil {
			t.Fatal(err)
		}
		t.Run(name, func(t *testing.T) {
			f := &filing{TB: t, Workbook: must(Load(t.Context(), tablefile.InMemory(name, content), tablefile.Options{})).Workbook}
			named := "" // a quick run leaves the regime to be recognised only in somebody else's template
			if !testenv.Full() && strings.HasSuffix(name, "-"+regimes[len(regimes)-1]+".xlsx") {
				named = regimes[len(regimes)-1]
			}
			f.found = (&validation{workbook: f.Workbook, opts: Options{Regime: named}}).locate()
			forms[name] = len(f.found.Copies)
			wantClean(t, f.revalidate(), "form.missing", "header.missing")
			wantClean(t, f.asValues().revalidate(), "form.missing", "header.missing")
		})
	}
	if !testenv.Full() {
		return // LibreOffice takes as long as all the other tests
	}
	saved := testenv.LibreOffice(t, "xlsx", paths...)
	for name := range files {
		r := validateFile(t, filepath.Join(saved, name))
		if wantClean(t, r, "form.missing", "header.missing"); len(r.Forms) != forms[name] {
			t.Errorf("%s has %d forms of %d after LibreOffice", name, len(r.Forms), forms[name])
		}
	}
	t.Logf("%d files", len(files))
}

// The branch printed its outflows in rupees under the heading "crore", on the form of ten buckets that was then in
// use, with the total of savings deposits 0.09 more than its two buckets.
func TestTheFiledBranchReturnGetsBothItsFaults(t *testing.T) {
	t.Parallel()
	result := must(bookAt(t, testenv.Shared(t, "cases", "filed-branch-return", "book"))(engine.Options{Forms: []string{"sls-inr"}}))
	drawn := file(t, result)
	amount := func(row string, columns ...string) (rupees float64) {
		for _, column := range columns {
			rupees += drawn.value("sls-inr "+row+" "+column) * 1e7
		}
		return roundTo(rupees, 2)
	}
	buckets := []struct{ caption, ids string }{
		{"Next day", "1d"}, {"2 to 7 days", "7d"}, {"8 to 14 days", "14d"}, {"15 to 28 days", "30d"}, {"29 days and upto 3 months", "2m 3m"},
		{"Over 3 months and upto 6 months", "6m"}, {"Over 6 months and upto 1 year", "1y"}, {"Over 1 year and upto 3 years", "3y"},
		{"Over 3 years and upto 5 years", "5y"}, {"Over 5 years", "7y 10y 15y over"}, {"Total", "total"},
	}
	lines := []struct{ caption, id string }{
		{"1. Capital", "capital"}, {"2. Reserves & Surplus", "reserves"}, {"3. Deposits", ""}, {"(i) Current Deposits", "current_deposits"},
		{"(ii) Savings Bank Deposits", "savings_deposits"}, {"(iii) Term Deposits", "term_deposits"}, {"5. Other Liabilities & Provisions", ""},
		{"(i) Bills Payable", "bills_payable"}, {"(iv) Others", "other_liabilities"}, {"6. Lines of Credit committed to", ""},
		{"(i) Institutions", "credit_lines_given"}, {"7. Unavailed portion of Cash Credit / Overdraft", "undrawn_limits"},
		{"13. Others (specify)", "other_outflows"}, {"A. TOTAL OUTFLOWS", "total_outflows"},
	}
	f := &filing{TB: t, Workbook: &workbook.Workbook{}}
	s := f.AddSheet("Sheet1")
	for row, text := range []string{"Statement of Structural Liquidity as on 31.03.2011", "Name of the Bank: Example Institution", "(Amounts in crores of Rupees)", "OUTFLOWS"} {
		s.Set(row+1, 0, workbook.Cell{Cell: textCell(text)})
	}
	for c, bucket := range buckets {
		s.Set(4, c+1, workbook.Cell{Cell: textCell(bucket.caption)})
		for r, line := range lines {
			if s.Set(r+5, 0, workbook.Cell{Cell: textCell(line.caption)}); line.id != "" {
				s.Set(r+5, c+1, workbook.Cell{Cell: numberCell(amount(line.id, strings.Fields(bucket.ids)...))})
			}
		}
	}
	// Only the outflows are known.
	wantErrors(t, f.validate(), "unit.implausible Sheet1!A3", "row.missing Sheet1!A4")
	s.Set(9, 11, workbook.Cell{Cell: numberCell(109403816.19)})
	r := f.validate()
	wantErrors(t, r, "unit.implausible Sheet1!A3", "row.missing Sheet1!A4", "arithmetic.total Sheet1!L9")
	if !strings.Contains(told(r), "adds up to 10,94,03,816.10, a difference of 0.09") {
		t.Error(told(r))
	}
}

func TestNoPublicWorkbookPasses(t *testing.T) {
	t.Parallel()
	files, _ := filepath.Glob(filepath.Join(testenv.Shared(t, "reference", "workbooks"), "*.xls*"))
	counts := map[string]int{}
	for i, path := range files {
		if i%testenv.Size(4, 1) != 0 {
			continue
		}
		r := validateFile(t, path)
		if r.Passed || len(r.Forms) > 0 {
			t.Errorf("%s: passed is %t, with %d forms", path, r.Passed, len(r.Forms))
			continue
		}
		counts[r.Findings[0].Code]++
	}
	if t.Log(counts); len(files) < 29 {
		t.Error("some are missing")
	}
}

func TestJUnitHasACaseForEachCheckAndKeepsTextAsText(t *testing.T) {
	t.Parallel()
	f := pasted(t, "bank", "sls-inr").put(item, textCell("<b>&\x01"))
	failed, refused := f.revalidate(), Refusal(finding.Finding{Severity: finding.Error, Code: "file.type", Message: "The file is empty."})
	failed.File = "a \"b\" <c>\x02.xlsx"
	var out bytes.Buffer
	if err := templating.WriteJUnit(&out, []*Report{failed, refused}); err != nil {
		t.Fatal(err)
	}
	var got struct {
		Tests    int `xml:"tests,attr"`
		Failures int `xml:"failures,attr"`
		Skipped  int `xml:"skipped,attr"`
		Suites   []struct {
			Cases []struct {
				Failure *struct {
					Type string `xml:"type,attr"`
					Text string `xml:",chardata"`
				} `xml:"failure"`
			} `xml:"testcase"`
		} `xml:"testsuite"`
	}
	if err := xml.Unmarshal(out.Bytes(), &got); err != nil {
		t.Fatal(err)
	}
	// The first file has no other form, book, previous return or seal; the second gets no further than its first check.
	if got.Tests != 16 || got.Failures != 2 || got.Skipped != 4+7 {
		t.Errorf("%+v", got)
	}
	if failure := got.Suites[0].Cases[cells].Failure; failure == nil || failure.Type != "cell.text" || !strings.Contains(failure.Text, `"<b>&\x01"`) {
		t.Errorf("%+v", failure)
	}
}

func TestTheManualHasEveryRuleAtItsSeverity(t *testing.T) {
	t.Parallel()
	var documented []string
	for line := range strings.Lines(string(must(os.ReadFile(testenv.Root("docs", "validate.md"))))) {
		if fields := strings.Split(line, "|"); len(fields) > 3 && slices.Contains(severities, strings.TrimSpace(fields[2])) {
			documented = append(documented, strings.Trim(fields[1], " `")+" "+strings.TrimSpace(fields[2]))
		}
	}
	for _, r := range rules {
		if i := slices.Index(documented, r.code+" "+r.severity); i < 0 {
			t.Errorf("the manual lacks %s as %s", r.code, r.severity)
		} else {
			documented = slices.Delete(documented, i, i+1)
		}
	}
	for _, rest := range documented {
		t.Errorf("the manual has %s, which is no rule", rest)
	}
}

func BenchmarkValidateAFullSet(b *testing.B) {
	f := file(b, computed(b, "bank"))
	b.Run("finding the forms and checking them", func(b *testing.B) {
		for b.Loop() {
			f.validate()
		}
	})
	b.Run("checking alone", func(b *testing.B) {
		for b.Loop() {
			f.revalidate()
		}
	})
}
