package locate

import (
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/rbialm/rbialm/internal/excel/workbook"
	"github.com/rbialm/rbialm/internal/form"
	"github.com/rbialm/rbialm/internal/money"
	"github.com/rbialm/rbialm/internal/regime/catalog"
	"github.com/rbialm/rbialm/templates/internal/locate/typed"
)

const buckets = "Next Day|2 to 7 days|8 to 14 days|15 to 30 days|31 days to 2 mths|2-3 mths|3-6 mths|6 mths - 1 yr|1-3 yrs|3-5 yrs|Above 5 yrs|TOTAL"

// liquidity is a bank's Part A1 in a template's own words. After → stands the row that each line is.
const liquidity = `STATEMENT OF STRUCTURAL LIQUIDITY AS ON 28.02.2026
	||||||(₹ in Lakhs)
	Sr|Particulars|` + buckets + `
	|OUTFLOWS
	1|Share Capital→capital
	2|Res. & Surplus→reserves
	3|Deposits
	|a. Current A/c→current_deposits
	|b. SB A/c→savings_deposits
	|c. Fixed Deposits→term_deposits
	|d. CDs→certificates_of_deposit
	|Total Deposits→deposits
	4|Borowings→borrowings
	|a. Call Money→call_borrowings
	|b. Interbank Term→term_borrowings
	|c. Refinance→refinance
	|d. Others→other_borrowings
	5|Other Liab. & Prov.→other_liabilities_provisions
	|a. Bills payable→bills_payable
	|b. Branch adjustment→inter_office_liabilities
	|c. Provisions other than for loan loss→provisions
	|d. Others→other_liabilities
	6|Lines of Credit committed to→credit_lines
	7|Unavailed portion of CC/OD/DL→undrawn_limits
	8|LCs / BGs→letters_of_credit
	9|Repo→repos
	10|Bills Redisc.→bills_rediscounted
	11|Swaps (Buy/Sell)/maturing forwards→swaps_out
	12|Int. payable→interest_payable
	13|Others→other_outflows
	A|TOTAL OUTFLOW→total_outflows
	B|Cumulative outflow→cumulative_outflows
	|INFLOWS
	1|Cash on hand→cash
	2|Bal. with R.B.I.→rbi_balances
	3|Balances with other banks→bank_balances
	|a. In current account→bank_current_accounts
	|b. Money at call, term deposits & other placements→bank_placements
	4|Investments→investments
	5|Loans & Advances→advances
	|a. Bills purchased/discounted→bills_purchased
	|b. CC / OD / Demand loans→cash_credit
	|c. Term loans→term_loans
	6|NPA (Net)→npas
	7|Fixed Assets→fixed_assets
	8|Other assets→other_assets_total
	9|Reverse Repo→reverse_repos
	10|Swaps (Sell/Buy)→swaps_in
	11|Bills rediscounted→rediscounted_bills_held
	12|Interest accrued but not due→interest_receivable
	13|Committed LoC→credit_lines_received
	14|Export refinance→export_refinance
	15|Others→other_inflows
	C|Total→total_inflows
	D|GAP (C-A)→mismatch
	E|Gap as % of outflows→mismatch_percent
	F|Cum. Gap→cumulative_mismatch
	G|Cum. gap %→cumulative_mismatch_percent`

// split takes the answers out of a template, and gives them by row.
func split(template string) (string, map[int]string) {
	lines, want := strings.Split(template, "\n"), map[int]string{}
	for i, line := range lines {
		if text, answer, ok := strings.Cut(line, "→"); ok {
			lines[i], want[i+1] = text, answer
		}
	}
	return strings.Join(lines, "\n"), want
}

func asBank(w *workbook.Workbook, m *Mapping) *Found {
	return NewSurvey(w, m).Find(catalog.Find("bank", form.Standard))
}

// edited is the liquidity template with pairs of old and new text replaced.
func edited(pairs ...string) (*workbook.Workbook, map[int]string) {
	text := liquidity
	for i := 0; i < len(pairs); i += 2 {
		if !strings.Contains(text, pairs[i]) {
			panic("the template lacks " + pairs[i])
		}
		text = strings.Replace(text, pairs[i], pairs[i+1], 1)
	}
	text, want := split(text)
	return typed.Workbook("Return", text), want
}

func readings(c *Copy) map[int]string {
	got := map[int]string{}
	for _, line := range c.Lines {
		if len(line.Of) > 0 {
			got[line.At.Row] = strings.Join(c.RowIDs(line.Of), "+")
		}
	}
	return got
}

func codes(found *Found) string {
	var all []string
	for _, problem := range found.Problems() {
		all = append(all, problem.Code)
	}
	return strings.Join(slices.Compact(all), " ")
}

func TestLinesAreReadByCaptionAndPlace(t *testing.T) {
	const term, cds = "c. Fixed Deposits→term_deposits", "|d. CDs→certificates_of_deposit"
	for _, test := range []struct {
		name, codes string
		edits       []string
	}{
		{"short forms and other words", "", nil},
		{"a word too many, in the row's own place", "template.loose", []string{"c. Refinance→", "c. Refinance from NABARD→"}},
		{"a part of a row is not the row", "", []string{term, "c. Bulk term deposits"}},
		{"nor is a part named in brackets", "", []string{term, "c. Term deposits (retail)"}},
		{"what a row includes changes nothing", "", []string{term, "c. Term deposits (including FCNR)→term_deposits"}},
		{"an of-which line is left out", "", []string{term, term + "\n|of which: term deposits of banks"}},
		{"an unknown neighbour rules a loose reading out", "", []string{term, "c. Flexi term deposits\n|Recurring deposits"}},
		{"a row split in two", "template.ambiguous", []string{"8|LCs / BGs→letters_of_credit", "8|Letters of credit→letters_of_credit\n|Guarantees"}},
		{"the same caption twice", "template.ambiguous", []string{"9|Repo→repos", "9|Repo→repos\n|Repo"}},
		{"a caption that only its depth settles", "template.loose", []string{"10|Bills Redisc.", "10|Bills"}},
		{"Others in a group that has none", "", []string{cds, cds + "\n|e. Others"}},
		{"two rows in one line", "", []string{"1|Share Capital→capital\n\t2|Res. & Surplus→reserves", "1|Capital and reserves→capital+reserves"}},
		{"two members in one line", "", []string{"a. Current A/c→current_deposits\n\t|b. SB A/c→savings_deposits", "a. CASA→current_deposits+savings_deposits"}},
		{"a bare subtotal", "", []string{"Total Deposits→", "Sub-total→"}},
		{"rows in another order", "", []string{"9|Repo→repos\n", "", "1|Share Capital", "0|Repo→repos\n1|Share Capital"}},
		{"a caption over two rows", "", []string{"b. Money at call, term deposits & other placements→bank_placements", "b. Money at call,→bank_placements\n|term deposits & other placements"}},
		{"Hindi beside English", "", []string{"Investments→", "निवेश / Investments→", "Fixed Assets→", `अचल आस्तियां\nFixed Assets→`}},
		{"notes that speak of rows", "", []string{"→cumulative_mismatch_percent", "→cumulative_mismatch_percent\nNotes:\n1|Leased assets"}},
		{"an Others that may be its group's or its side's", "template.ambiguous", []string{"|a. Call Money→call_borrowings\n\t|b. Interbank Term→term_borrowings\n\t|c. Refinance→refinance\n\t|d. Others→other_borrowings", "4|Others"}},
		{"ratios named by letters alone", "", []string{"Gap as % of outflows", "D as % of A", "Cum. gap %", "F as a % of B"}},
		{"the cumulative ratio alone, by letters", "", []string{"E|Gap as % of outflows→mismatch_percent\n", "", "Cum. gap %", "F as % of B"}},
		{"surplus for gap", "", []string{"GAP (C-A)", "Surplus / (Deficit)", "Cum. Gap", "Cumulative Surplus / (Deficit)"}},
		{"a gap the other way round, by letters", "template.ambiguous", []string{"GAP (C-A)", "GAP (A-C)"}},
		{"a gap the other way round, in words", "template.ambiguous", []string{"GAP (C-A)", "Gap (Outflows - Inflows)"}},
		{"numbers run into captions", "", []string{"Bills payable→", "Bills payable5.1→", "4|Investments", "|4Investments"}},
		{"a tag that names the line above", "", []string{"d. Others→other_borrowings", "d. Others_Refinance→other_borrowings", "Bills Redisc.", "Bills Rediscounted_repos"}},
		{"a group's name over its first member", "", []string{"4|Borowings→borrowings\n\t|a. Call Money", `|4. Borrowings\na) Call Money`}},
		{"no headings for the sides", "", []string{"|OUTFLOWS\n", "", "|INFLOWS\n", ""}},
		{"the header again at a page break", "", []string{"7|Fixed Assets", "Sr|Particulars|" + buckets + "\n7|Fixed Assets"}},
	} {
		t.Run(test.name, func(t *testing.T) {
			w, want := edited(test.edits...)
			found := asBank(w, nil)
			if !slices.Equal(names(found), []string{"sls-inr INR"}) || codes(found) != test.codes {
				t.Fatalf("found %v with %v", names(found), found.Problems())
			}
			if diff := cmp.Diff(want, readings(found.Copies[0])); diff != "" {
				t.Error(diff)
			}
		})
	}
}

func TestHeadersAreReadAsRangesOfTime(t *testing.T) {
	const fine, rest = "1d|7d|14d|30d|", "2m|3m|6m|1y|3y|5y|7y+10y+15y+over|total"
	for _, test := range []struct{ name, old, header, want, codes string }{
		{"coarser at the long end", buckets, buckets, fine + rest, ""},
		{"coarser at the short end", "Next Day|2 to 7 days|8 to 14 days", "1-14 days", "1d+7d+14d|30d|" + rest, ""},
		{"upper edges alone", buckets, "Upto 14 days|Upto 1 month|Upto 1 year|Upto 5 years|Beyond 5 years", "1d+7d+14d|30d|2m+3m+6m+1y|3y+5y|7y+10y+15y+over", ""},
		{"counted in days", "31 days to 2 mths|2-3 mths|3-6 mths|6 mths - 1 yr", "31-60 days|61-90 days|91-180 days|181-365 days", fine + rest, ""},
		{"whole months counted inclusively", "3-6 mths|6 mths - 1 yr", "4-6 months|7-12 months", fine + rest, ""},
		{"a subtotal among the buckets", "15 to 30 days", "15 to 30 days|Total upto 30 days", fine + "(1d+7d+14d+30d)|" + rest, ""},
		{"the total first", buckets, "Total|" + strings.TrimSuffix(buckets, "|TOTAL"), "total|" + fine + strings.TrimSuffix(rest, "|total"), ""},
		{"a column of the template's own", "|TOTAL", "|Remarks|TOTAL", fine + strings.Replace(rest, "|total", "||total", 1), ""},
		{"Hindi beside English", "2 to 7 days", "2 से 7 दिन / 2 to 7 days", fine + rest, ""},
		{"a month of either length", "15 to 30 days", "15 days to 30/31 days (One month)", fine + rest, ""},
		{"edges in words", "8 to 14 days|15 to 30 days|31 days to 2 mths", "Eight to fourteen days|15 to thirty days|Over 1 month but less than or equal to 2 months", fine + rest, ""},
		{"misprints", "15 to 30 days|31 days to 2 mths|2-3 mths", "15 t0 30 days|31 dyas to 2 monhts|2-3 months2", fine + rest, ""},
		{"ranges of dates", "2 to 7 days|8 to 14 days", `2 to 7 days\n02/03/2026 to 07/03/2026|8 to 14 days (from 8-Mar-26 - 14-Mar-26)`, fine + rest, ""},
		{"28 days are not 30", "15 to 30 days", "15 to 28 days", "1d|7d|14d||" + rest, "template.bucket"},
		{"finer than the form", "1-3 yrs", "1-2 yrs|2-3 yrs", fine + "2m|3m|6m|1y|1y_2y|2y_3y|5y|7y+10y+15y+over|total", "template.ladder"},
		{"a month of 28 days", "15 to 30 days|31 days to 2 mths|2-3 mths", "15 to 28 days|1-3 mths", "1d|7d|14d|14d_28d|28d_30d+2m+3m|6m|1y|3y|5y|7y+10y+15y+over|total", "template.ladder"},
		{"upper edges after one that is not understood", buckets, "Upto 7 days|Upto 14 days|Second half of month|Upto 1 year|Beyond 1 year", "1d+7d|14d||30d+2m+3m+6m+1y|3y+5y+7y+10y+15y+over", "template.bucket"},
		{"one bucket twice", "3-5 yrs", "3-5 yrs|Over 3 years to 5 years", fine + "2m|3m|6m|1y|3y|5y|5y|7y+10y+15y+over|total", "template.ambiguous"},
	} {
		t.Run(test.name, func(t *testing.T) {
			w, _ := edited(test.old, test.header)
			found := asBank(w, nil)
			var got []string
			for _, column := range found.Copies[0].Blocks[0].Columns {
				ids := strings.Join(found.Copies[0].ColumnIDs(column.Of), "+")
				if column.Repeat {
					ids = "(" + ids + ")"
				}
				got = append(got, ids)
			}
			if strings.Join(got, "|") != test.want || codes(found) != test.codes {
				t.Errorf("got %s with %v", strings.Join(got, "|"), found.Problems())
			}
		})
	}
}

func TestTheUnitIsTheTemplates(t *testing.T) {
	for caption, want := range map[string]money.Unit{
		"(Rs. in crore)": money.Crore, "Amount in ₹crore": money.Crore, "Rs.Cr.": money.Crore, "Amt in Lacs": money.Lakh, "(Rs.lakh)": money.Lakh,
		"All figures in Rs. '000": money.Thousand, "₹ 000's omitted": money.Thousand, "INR Mn": money.Million, "₹ billion": money.Billion,
		"Amount in Rupees": money.Rupees, "(Amount in ₹)": money.Rupees, "Figures in actuals": money.Rupees, "(राशि लाख में / Amount in lakh)": money.Lakh,
		"(राशि लाख रुपये में)": money.Lakh, "₹ करोड़ में": money.Crore, "(रुपये हज़ार में)": money.Thousand,
	} {
		w, _ := edited("(₹ in Lakhs)", caption)
		if found := asBank(w, nil); found.Copies[0].Unit != want || found.Copies[0].UnitAt.Cell() != "G2" || codes(found) != "" {
			t.Errorf("%q gives %s at %v, with %v", caption, found.Copies[0].Unit, found.Copies[0].UnitAt, found.Problems())
		}
	}
	w, _ := edited("(₹ in Lakhs)", "", "→cumulative_mismatch_percent", "\n\nNote: all amounts in Rs. thousands")
	if c := asBank(w, nil).Copies[0]; c.Unit != money.Thousand {
		t.Errorf("a unit in the notes gives %s", c.Unit)
	}
	for _, caption := range []string{"Rs. in 100 crore", "Rs. in lakh|Amount in crore", "Amount in lakh / crore", "In millions of the currency", "$ mn", "Rs. in hundreds", "Amount (Rs. 00,000)", "Rs. '00"} {
		if w, _ := edited("(₹ in Lakhs)", caption); codes(asBank(w, nil)) != "template.unit" {
			t.Errorf("%q is not refused", caption)
		}
	}
}

func TestFieldsAreFoundBesideOrWithinTheirCaptions(t *testing.T) {
	for heading, want := range map[string]string{
		"|Name of the Bank:|Old Bank||Position as on|28-Feb-26":        "name C1 Old Bank; date F1 28-Feb-26",
		"|Bank Name|:|Old Bank":                                        "name D1 Old Bank",
		"|Name of the Bank:||Position as on:":                          "name C1 ; date E1 ",
		"Name of the Bank: Old Bank   As on: 28th February, 2026":      "name A1* Old Bank; date A1* 28th February, 2026",
		`Name of the Bank: ......\nPosition as on: __/__/____`:         "name A1* ; date A1* ",
		"Liquidity as on 28.02.2026 (audited)":                         "date A1* 28.02.2026",
		"(as on : )":                                                   "date A1* ",
		"Name of the Bank:":                                            "name A1* ",
		"|Name of the Bank||As at\n|Old Bank||28-Feb-26":               "name B2 Old Bank; date D2 28-Feb-26",
		"|Reporting start date|16-Feb-26|Reporting end date|28-Feb-26": "date E1 28-Feb-26",
		"To be filed as on the last Friday":                            "",
	} {
		w, _ := edited("STATEMENT OF STRUCTURAL LIQUIDITY AS ON 28.02.2026", heading)
		var got []string
		for _, f := range asBank(w, nil).Copies[0].Fields {
			got = append(got, string(f.Kind)+" "+f.At.String()+map[bool]string{true: "*"}[f.Shared]+" "+f.Text())
			if day, _ := f.Date(false); f.Kind == DateField && f.Text() != "" && day.String() != "2026-02-28" {
				t.Errorf("%q is read as %s", f.Text(), day)
			}
		}
		if strings.Join(got, "; ") != want {
			t.Errorf("%q gives %q, want %q", heading, strings.Join(got, "; "), want)
		}
	}
}

func TestWhatOnlyLooksLikeAFormIsLeftAlone(t *testing.T) {
	text, _ := split(liquidity)
	for name, w := range map[string]*workbook.Workbook{
		"a book's Buckets table": typed.Workbook("Buckets", text),
		"a stress test":          typed.Workbook("Stress", text),
		"a summary":              typed.Workbook("Board", "Liquidity\n|"+buckets+"\nTotal outflows\nTotal inflows\nMismatch\nCumulative mismatch"),
		"a maturity note":        typed.Workbook("Notes", "|"+buckets+"\nDeposits\nAdvances\nInvestments\nBorrowings"),
	} {
		if found := Recognise(w, nil); len(found.Copies) > 0 {
			t.Errorf("%s is read as %v", name, names(found))
		}
	}
}

func TestASecondCopyIsAnErrorUnlessItIsHiddenOrAnotherForm(t *testing.T) {
	text, _ := split(liquidity)
	w := typed.Workbook("March", text, "February", text)
	if got := codes(asBank(w, nil)); got != "template.duplicate" {
		t.Errorf("two months give %q", got)
	}
	if w.Sheets[1].Hidden = true; codes(asBank(w, nil)) != "template.hidden" || len(asBank(w, nil).Copies) != 1 {
		t.Errorf("a hidden copy gives %v", asBank(w, nil).Problems())
	}
	found := asBank(typed.Workbook("Solo", text, "Consolidated", text), nil)
	if !slices.Equal(names(found), []string{"sls-inr INR", "sls-consolidated INR"}) || codes(found) != "" {
		t.Errorf("found %v with %v", names(found), found.Problems())
	}
}

func TestACaptionThatFitsTwoRowsNamesBoth(t *testing.T) {
	found := asBank(typed.Workbook("Gap", `Traditional gap
	Liabilities|1-28 d|29d-3m|3m-1y|Over 1y|Non Sensitive
	Capital
	Reserves
	Tier II bonds
	Deposits
	Borrowings
	Total liabilities`), nil)
	if problems := found.Problems(); len(problems) != 1 || problems[0].Cell != "A5" || !strings.Contains(problems[0].Message, "(upper_tier2_bonds), ") {
		t.Error(problems)
	}
}

func TestPartBInPlainWords(t *testing.T) {
	text, want := split(`Part B
	Net worth→equity
	Rate sensitive liabilities (RSL)→rsl
	Rate sensitive assets (RSA)→rsa
	MDL→mdl
	MDA→mda
	MDG→mdg
	Change in MVE for 100 bps rise→mve_100
	Change in MVE for 200 bps fall→mve_down_200`)
	found := Recognise(typed.Workbook("B", text), nil)
	if diff := cmp.Diff(want, readings(found.Copies[0])); diff != "" || len(found.Rivals) != len(catalog.IDs())-1 {
		t.Errorf("rivals %v\n%s", found.Rivals, diff)
	}
}

func FuzzFind(f *testing.F) {
	text, _ := split(liquidity)
	f.Add("Name of the Bank: X  as on 1.1.26", "Others", "1-28 days")
	f.Add("Currency: (", "MDG -200 bps", "Coupon")
	f.Add("Footnote: how it is financed:", "(sum", "दिन / ")
	f.Fuzz(func(t *testing.T, heading, caption, bucket string) {
		sheet := heading + "\n" + strings.NewReplacer("Repo\n", caption+"\n", "3-6 mths", bucket).Replace(text) + "\n\n" + heading
		for _, c := range asBank(typed.Workbook("Return", sheet), nil).Copies {
			seen := map[int]bool{}
			for _, line := range c.Lines {
				for _, row := range line.Of {
					if seen[row] {
						t.Fatalf("two lines are row %s", c.Form.Rows[row].ID)
					}
					seen[row] = true
				}
			}
			for _, field := range c.Fields {
				field.Date(false)
			}
		}
	})
}
