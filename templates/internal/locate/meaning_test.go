package locate

import (
	"strings"
	"testing"

	"github.com/rbialm/rbialm/internal/calendar"
	"github.com/rbialm/rbialm/internal/form"
	"github.com/rbialm/rbialm/internal/money"
	"github.com/rbialm/rbialm/templates/internal/locate/typed"
)

func TestAUnitThatIsNotUnderstoodIsNeverRupees(t *testing.T) {
	for want, captions := range map[money.Unit][]string{
		money.Crore:    {"Amount in Rs. Cores", "Amount in Rs. Crors", "Amount in Rupees Crroes", "Amount in Rs. Karod"},
		money.Million:  {"Amount in INR MM", "(₹ in milions)"},
		money.Lakh:     {"Amount in Rs. Laks", "(Amount in ₹ L)", "Amount in Rupees (Lkhs)", "Rs. in Lks", "Amount in Rs. / राशि लाख रुपये में"},
		money.Thousand: {"Amount in INR K", "Amount in Rs. Thous.", "Amount in Rupees Thousnads"},
		money.Rupees:   {"Amount in Rs.", "(All amounts in Indian Rupees only)", "Figures in actuals", "(Amount in ₹) Provisional"},
		unknownUnit:    {"Amounts in INR M", "Amount in Rs. Peti", "Amount in Rs. 1000", "Amount (Pt) in Rs.", "Rs. in Kharab", "Amount in Rupees|Rs. in Kharab", "(in Rs. Peti)"},
	} {
		for _, caption := range captions {
			w, _ := edited("(₹ in Lakhs)", caption)
			found := asBank(w, nil)
			if stopped := codes(found) == "template.unit"; stopped != (want == unknownUnit) || (!stopped && found.Copies[0].Unit != want) {
				t.Errorf("%q is read as %s, with %v", caption, found.Copies[0].Unit, found.Problems())
			}
		}
	}
}

func TestWordsThatChangeARowsMeaningAreNotPassedOver(t *testing.T) {
	const stops, warns = "template.ambiguous", "template.loose"
	for _, c := range [][3]string{
		{"4|Investments", "4|Investments (SLR)", stops},
		{"4|Investments", "4|Investments (excluding SLR)", stops},
		{"Fixed Deposits", "Term Deposits (foreign currency)", stops},
		{"Fixed Deposits", "Term Deposits [other than inter-bank deposits]", stops},
		{"Fixed Deposits", "Term Deposits (retail, including NRE)", warns},
		{"Loans & Advances", "Advances (Non-Performing)", stops},
		{"TOTAL OUTFLOW", "Total Outflows (excl. off-balance sheet items)", stops},
		{"Share Capital", "Capital (including Reserves)", warns},
		{"Cash on hand", "Cash (including balances with RBI)", warns},
		{"4|Investments", "4|Investments (excluding those under Repos but including Reverse Repos)", warns},
		{"c. Term loans", "c. Term loans (Mumbai zone)", warns},
		{"Fixed Deposits", "Term Deposits (excluding CDs)", ""},
		{"Fixed Deposits", "Term Deposits (including bulk)", ""},
		{"4|Investments", "4|Investments (net of provisions) (Schedule 8)", ""},
		{"Cum. gap %", "Cumulative Mismatch as % to Outflows (F as % to A)", stops},
		{"Cum. gap %", "Cumulative Mismatch as % to Total Outflows", stops},
		{"Cum. gap %", "F as % of C", stops},
		{"Cum. gap %", "Cumulative Mismatch as % to Outflows", warns},
		{"Cum. gap %", "Cumulative Mismatch as % to Outflows (F as % to B)", ""},
		{"Gap as % of outflows", "Mismatch as % to Outflows (D as % to B)", stops},
		{"Gap as % of outflows", "Mismatch % (D/C)", stops},
		{"AS ON", "- Foreign Currency AS ON", "template.scope"},
		{"AS ON", "- London Branch AS ON", "template.scope"},
		{"AS ON", "- IBU GIFT City AS ON", "template.scope"},
		{"AS ON", "- Global operations AS ON", "template.scope"},
		{"AS ON", "- Pune Branch AS ON", ""},
		{"AS ON", "(excluding foreign currency) AS ON", ""},
	} {
		if w, _ := edited(c[0], c[1]); codes(asBank(w, nil)) != c[2] {
			t.Errorf("%q gives %v, want %q", c[1], asBank(w, nil).Problems(), c[2])
		}
	}
}

const gapForm = `Interest Rate Sensitivity - Traditional Gap Analysis - INR
	Rs. in crore
	Liabilities|1-28 days|29 days to 3 months|3 months to 5 years|Over 5 years|Total|Non-sensitive|Grand Total
	Capital
	Reserves and surplus
	Deposits
	Borrowings
	Repos
	Total liabilities
	Assets
	Cash
	Balances with RBI
	Investments
	Advances
	Fixed assets
	Total assets
	Net gap`

func TestATotalBeforeNonSensitiveLeavesItOut(t *testing.T) {
	for _, text := range []string{gapForm, strings.Replace(gapForm, "|Grand Total", "", 1)} {
		found := asBank(typed.Workbook("Return", text), nil)
		c := found.Copies[0]
		if total := c.Blocks[0].Columns[4]; codes(found) != "" || c.Form.Columns[total.Of[0]].Role != form.Sensitive {
			t.Errorf("Total is %v, with %v", c.ColumnIDs(total.Of), found.Problems())
		}
	}
}

func TestDifferentFormsMayStandSideBySide(t *testing.T) {
	const width = 17
	text, _ := split(liquidity)
	lines := strings.Split(text, "\n")
	for i, line := range strings.Split(gapForm, "\n") {
		lines[i] += strings.Repeat("|", width-strings.Count(lines[i], "|")) + strings.TrimSpace(line)
	}
	found := asBank(typed.Workbook("Return", strings.Join(lines, "\n")), nil)
	var got []string
	for _, c := range found.Copies {
		got = append(got, c.Form.ID+" "+c.Unit.String())
	}
	if strings.Join(got, ", ") != "sls-inr lakh, tga crore" || codes(found) != "" {
		t.Errorf("found %v, with %v", got, found.Problems())
	}
}

func TestADateMayBeInHindi(t *testing.T) {
	for _, date := range []string{"30 सितंबर 2026", "|30 सितम्बर, 2026", "३० सितंबर २०२६"} {
		w, _ := edited("28.02.2026", date)
		fields := asBank(w, nil).Copies[0].FieldsOf(DateField)
		if len(fields) != 1 {
			t.Fatalf("%q gives the fields %v", date, fields)
		}
		if day, _ := fields[0].Date(false); day != calendar.MustParse("2026-09-30") {
			t.Errorf("%q is read as %v", date, day)
		}
	}
}

func FuzzUnitsAndClauses(f *testing.F) {
	f.Add("(Amount in Rs. Lks) as on 31.03.2026")
	f.Add("Investments (including repos but excl. reverse repos")
	f.Fuzz(func(t *testing.T, text string) {
		if unit, _, ok := unitOf("Amount in Rs. xq " + text); ok && unit == money.Rupees && !strings.ContainsAny(text, "0123456789") {
			t.Errorf("an unknown word before %q is taken for rupees", text)
		}
		for _, c := range clausesOf(text) {
			if !strings.Contains(text, c.text) {
				t.Errorf("%q is no part of %q", c.text, text)
			}
		}
	})
}
