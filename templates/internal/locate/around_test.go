package locate

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/rbialm/rbialm/internal/calendar"
	"github.com/rbialm/rbialm/internal/excel/workbook"
	"github.com/rbialm/rbialm/internal/money"
	"github.com/rbialm/rbialm/templates/internal/locate/typed"
)

// withSheets is the liquidity template, with no unit or date, before pairs of a tab's name and its text.
func withSheets(sheets ...string) *workbook.Workbook {
	w, _ := edited("(₹ in Lakhs)", "", " AS ON 28.02.2026", "")
	w.Sheets = append(w.Sheets, typed.Workbook(sheets...).Sheets...)
	return w
}

func fieldsOf(c *Copy) string {
	var got []string
	for _, f := range c.Fields {
		got = append(got, string(f.Kind)+" "+f.Place().Address())
	}
	return strings.Join(got, "; ")
}

func TestACoverGivesOnlyTheInstitutionsNameAndTheReportingDate(t *testing.T) {
	for _, test := range [][3]string{
		{"FilingInfo", "Name of reporting institution\nReporting institution code|17\nReporting start date\nReporting end date", "name FilingInfo!B1; date FilingInfo!B4"},
		{"StartUp", "InstitutionName\nStart Date\nEnd Date", "name StartUp!B1; date StartUp!B3"},
		{"Sheet1", "Bank name\nReporting scale|Lakhs", "name Sheet1!B1"},
		{"Cover", "Date:|05-10-2026\nChecked by\nName:|Head of Risk", ""},
		{"Cover", "Name of the bank official: A. Rao\nLast audited as on|31.03.2025\nPosition as on|28.02.2026", "date Cover!B3"},
		{"Signatory", "Name of the Bank\nPosition as on", ""},
	} {
		if got := fieldsOf(asBank(withSheets(test[0], test[1]), nil).Copies[0]); got != test[2] {
			t.Errorf("%q gives %q, want %q", test[1], got, test[2])
		}
	}
}

func TestASignatorysNameAboveAFormIsNotTheBanks(t *testing.T) {
	for heading, want := range map[string]string{
		"|Name:\n|Date:":                        "name Return!C1; date Return!C2",
		"|Checked by\n|Name:|A. Rao\n|Date:":    "",
		"|Name of the Bank:\n|Name:|Liquidity ": "name Return!C1",
	} {
		w, _ := edited("STATEMENT OF STRUCTURAL LIQUIDITY AS ON 28.02.2026", heading)
		if got := fieldsOf(asBank(w, nil).Copies[0]); got != want {
			t.Errorf("%q gives %q, want %q", heading, got, want)
		}
	}
}

func TestAFilingSheetGivesTheScale(t *testing.T) {
	for text, want := range map[string]money.Unit{
		"Reporting scale|Thousands": money.Thousand, "Default Scale||Actuals": money.Rupees,
		"Reporting scale|Lakhs\n\nMillions\nCrores": money.Lakh, // a list for its drop-down stands below
	} {
		if found := asBank(withSheets("FilingInfo", text), nil); found.Copies[0].Unit != want || codes(found) != "" {
			t.Errorf("%q gives %s, with %v", text, found.Copies[0].Unit, found.Problems())
		}
	}
	inLakh, _ := edited()
	inLakh.Sheets = append(inLakh.Sheets, typed.Workbook("FilingInfo", "Reporting scale|Thousands").Sheets...)
	for name, w := range map[string]*workbook.Workbook{
		"the form says otherwise": inLakh,
		"an unknown scale":        withSheets("FilingInfo", "Reporting scale|Dozens"),
		"two scales":              withSheets("FilingInfo", "Reporting scale|Lakhs", "StartUp", "Default Scale|Crores"),
	} {
		if got := codes(asBank(w, nil)); got != "template.unit" {
			t.Errorf("%s gives %q", name, got)
		}
	}
}

func TestColumnsForSomethingElseTakeNoFigures(t *testing.T) {
	const width = 12 // of buckets
	gap := strings.Repeat("|", width)
	for _, test := range []struct {
		name, banner, header string
		first                int // the column of the first figure; the next eleven have the rest
		codes                string
	}{
		{"actual flows after the total", "||" + gap + "Actual outflow/inflow during last 1 month", buckets + "|0-7 days|8-14 days|15-30 days", 2, ""},
		{"the earlier period on the left", "||Previous quarter" + gap + "Current quarter", buckets + "|" + buckets, 2 + width, ""},
		{"the earlier date on the left", "||As on 31.12.2025" + gap + "As on 31.03.2026", buckets + "|" + buckets, 2 + width, ""},
		{"shares on the right", "||Amount" + gap + "% of total", buckets + "|" + buckets, 2, ""},
		{"an earlier total", "", buckets + "|Total (previous month)", 2, ""},
		{"an earlier total under a banner", "||" + gap + "Last year", buckets + "|Total", 2, ""},
		{"two ladders that do not say which is which", "||March" + gap + "June", buckets + "|" + buckets, 2, "template.ambiguous"},
	} {
		t.Run(test.name, func(t *testing.T) {
			w, want := edited("||||||(₹ in Lakhs)", test.banner, "STATEMENT", "(₹ in Lakhs) STATEMENT", buckets, test.header)
			found := asBank(w, nil)
			if len(found.Copies) != 1 || codes(found) != test.codes {
				t.Fatalf("found %v with %v", names(found), found.Problems())
			}
			for _, column := range found.Copies[0].Blocks[0].Columns {
				if own := column.At.Column >= test.first && column.At.Column < test.first+width; test.codes == "" && own != (len(column.Of) > 0) {
					t.Errorf("%s %q is read as %v", column.At, column.Caption, column.Of)
				}
			}
			if diff := cmp.Diff(want, readings(found.Copies[0])); diff != "" {
				t.Error(diff)
			}
		})
	}
}

func TestOfABucketsSeveralColumnsOnlyItsOwnAmountTakesFigures(t *testing.T) {
	for under, want := range map[string]int{"Previous|Current|": 1, "No. of accounts|Amount|%|": 1, "Projected|Actual|": 0, "Principal|Interest|Total|": 2, "Rupee|Foreign|": -1} {
		width := strings.Count(under, "|")
		w, _ := edited(buckets, strings.ReplaceAll(buckets, "|", strings.Repeat("|", width))+"\n||"+strings.Repeat(under, 12))
		found := asBank(w, nil)
		if len(found.Copies) != 1 || (codes(found) == "template.ambiguous") != (want < 0) {
			t.Fatalf("%s: found %v with %v", under, names(found), found.Problems())
		}
		for _, column := range found.Copies[0].Blocks[0].Columns {
			if want >= 0 && (len(column.Of) > 0) != ((column.At.Column-2)%width == want) {
				t.Errorf("%s: %s %q is read as %v", under, column.At, column.Caption, column.Of)
			}
		}
	}
}

func TestWhatStandsBesideTheCaptionsIsNoPartOfThem(t *testing.T) {
	text, want := split(liquidity)
	for name, cell := range map[string]func(row int) string{
		"departments": func(row int) string { return []string{"Treasury", "Credit", "Accounts"}[row%3] },
		"codes":       func(row int) string { return "GL-" + strings.Repeat("X", row%7) + "-OUT" },
		"hidden":      func(int) string { return "Term loans" },
	} {
		lines := strings.Split(text, "\n")
		for i := range lines {
			if lines[i] = "|" + strings.TrimLeft(lines[i], "\t"); i > 2 {
				lines[i] = cell(i) + lines[i]
			}
		}
		w := typed.Workbook("Return", strings.Join(lines, "\n"))
		if name == "hidden" {
			w.Sheets[0].HideColumn(0)
		}
		if found := asBank(w, nil); len(found.Copies) != 1 || codes(found) != "" || !cmp.Equal(want, readings(found.Copies[0])) {
			t.Errorf("%s: found %v with %v", name, names(found), found.Problems())
		}
	}
}

func TestADateIsWrittenAgainInTheSameManner(t *testing.T) {
	for old, want := range map[string]string{
		"to 14/09/2026": "05/03/2027", "31.8.26": "05.3.27", "2026-08-31": "2027-03-05", "(31-Aug-26)": "05-Mar-27", "31st August, 2026": "5 March, 2027",
		"Aug 31, 2026": "Mar 5, 2027", "08/31/2026": "03/05/2027", "31-MAY-2026": "05-MAR-2027",
	} {
		if dates := DatesIn(old); len(dates) != 1 || dates[0].Like(calendar.MustParse("2027-03-05")) != want {
			t.Errorf("%q gives %+v, want %s", old, dates, want)
		}
	}
	for _, caption := range []string{"1-14 days", "15 days to 30/31 days", "6-12 months", "Over 1 year"} {
		if dates := DatesIn(caption); len(dates) > 0 {
			t.Errorf("%q gives %+v", caption, dates)
		}
	}
}

func FuzzDatesIn(f *testing.F) {
	f.Add("1-14 Days\n31/08/2026 to 14 Sept 26")
	f.Fuzz(func(t *testing.T, text string) {
		day := calendar.MustParse("2027-03-25")
		for _, w := range DatesIn(text) {
			if again := DatesIn(w.Like(day)); len(again) == 1 && again[0].Date != day {
				t.Errorf("%q is written as %q", text[w.Start:w.End], w.Like(day))
			}
		}
		withoutDates(text)
	})
}
