package combine

import (
	"fmt"
	"maps"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/rbialm/rbialm/engine"
	"github.com/rbialm/rbialm/internal/booktest"
	"github.com/rbialm/rbialm/internal/form"
	"github.com/rbialm/rbialm/internal/regime/catalog"
	"github.com/rbialm/rbialm/internal/testenv"
	"github.com/rbialm/rbialm/templates/internal/validate"
)

func TestItemsAreAddedExactlyInOneUnitAndTheRestIsWorkedOutAfresh(t *testing.T) {
	t.Parallel()
	pune := file(t, "Pune", bank("call_borrowings 100", "cash 50"), "sls-inr") // 50% short on its own
	surat := file(t, "Surat", bank("call_borrowings 300.1234", "cash 342"), "sls-inr", "decimals=4").inUnit("lakh", 2)
	// Day 1 has outflows of 400.1234 and inflows of 392: 8.1234 short, which is 2.03%.
	o := add(t, "", surat, pune).finds().has("sls-inr/INR call_borrowings 1d=400.1234 total=400.1234", "sls-inr/INR mismatch 1d=-8.1234",
		"sls-inr/INR mismatch_percent 1d=-2.03", "share/sls-inr/INR 1 out=100 out_share=24.99 in=50 in_share=12.76",
		"share/sls-inr/INR all out=400.1234 out_share=100", "gap/sls-inr/INR 2 1d=41.8766 1y=41.8766")
	if limit := booktest.Limit(t, o.result(), "sls.1d"); limit.Value != "2.03" || limit.Breached || o.Institution != "Example Bank" || o.AsOf != "2026-03-31" {
		t.Errorf("%+v, for %s as on %s", limit, o.Institution, o.AsOf)
	}
	written := o.written("all")
	if mustPass(t, written, ""); written.Sheet("Branches").Cell(6, 0).Text != "Example Bank, Pune" || written.Sheet(bookSheet) != nil {
		t.Error("the sheets are not those of a combined return")
	}
	add(t, "decimals=1", pune, surat).finds().has("sls-inr/INR call_borrowings 1d=400.1", "sls-inr/INR mismatch 1d=-8.1")
}

func TestABreachOfTheSumIsReportedAndTakesItsFootnote(t *testing.T) {
	t.Parallel()
	pune, surat := file(t, "Pune", bank("call_borrowings 100", "cash 50"), "sls-inr"), file(t, "Surat", bank("call_borrowings 100", "cash 120"), "sls-inr")
	// 95% of 200 is 190, which is 20 more than the inflows.
	o := add(t, "", pune, surat).finds("warning limit.breached", "warning limit.no_footnote")
	if limit := booktest.Limit(t, o.result(), "sls.1d"); limit.Value != "15.00" || limit.Shortfall != "20.00" {
		t.Errorf("%+v", limit)
	}
	add(t, "financing_note=By repos.", pune, surat).finds("warning limit.breached")
}

func lenders(t *testing.T, forms ...string) (pune, surat *filing) {
	return file(t, "Pune", bank("term_loans 100 due=2028-01-01 rate=8 yield=9 md=1.2", "term_deposits 50 due=2027-01-01 rate=5 yield=5 md=0.5"), append(forms, "net_worth=10")...),
		file(t, "Surat", bank("term_loans 300 due=2029-01-01 rate=12 yield=11 md=2.4", "term_loans 100 due=2027-01-01 rate=6 yield=6 md=0.7",
			"term_deposits 350 due=2027-02-01 rate=7 yield=7 md=0.9"), append(forms, "net_worth=30")...)
}

func TestDurationsCouponsAndYieldsAreWeighted(t *testing.T) {
	t.Parallel()
	// Loans: (100 × 1.2 + 300 × 2.4 + 100 × 0.7) ÷ 500 is 1.82. Deposits: (50 × 0.5 + 350 × 0.9) ÷ 400 is 0.85.
	// MDG is 1.82 − 0.85 × 400 ÷ 500, and ΔE/E is −1.14 × 500 × 2% ÷ 100.
	partB := []string{"mve/INR mda value=1.82", "mve/INR mdl value=0.85", "mve/INR mdg value=1.14", "mve/INR equity value=100", "mve/INR mve_200 value=-11.4"}
	pune, surat := lenders(t, "mdg", "mve", "coupon-yield")
	add(t, "net_worth=100", pune, surat).finds().has(partB...).has("mdg/INR term_loans 1y=100 3y=400 md=1.82", "mdg/INR total_rsl md=0.85",
		// (100 × 8 + 300 × 12) ÷ 400, (100 × 9 + 300 × 11) ÷ 400, and (400 × 11 + 100 × 6) ÷ 500
		"coupon-yield/INR term_loans 3y_coupon=11 3y_yield=10.5 1y_coupon=6 total_coupon=10", "coupon-yield/INR advances total_coupon=10")
	add(t, "net_worth=100;mve", pune, surat).finds().hasStatements("mve/INR").has(partB...)
	add(t, "net_worth=100", pune.without("MDG A INR"), surat).finds("warning combine.form_left_out").hasStatements("mve/INR").has(partB...)
}

func TestNetWorthIsNeverAdded(t *testing.T) {
	t.Parallel()
	pune, surat := lenders(t, "mdg", "mve")
	add(t, "", pune, surat).finds("warning combine.net_worth").hasStatements("mdg/INR")
	add(t, "mve", pune, surat).refuses(codeNetWorth, "net_worth")
	kochi := file(t, "Kochi", bank("term_loans 70 due=2028-01-01 md=1.3"), "mdg", "mve", "net_worth=10")
	add(t, "", pune, kochi).finds("warning combine.net_worth").has("mve/INR equity value=10")
}

var liquidity = []string{"sls-inr", "sls-fx", "sls-combined"}

func TestForeignFormsAreMatchedByCurrency(t *testing.T) {
	t.Parallel()
	// The books are in crore, so 1 is ten million of a currency.
	pune := file(t, "Pune", bank("cash 10", "cash 1 currency=USD", "cash 2 currency=CHF"), append(liquidity, "aggregate_gap_limit=5")...)
	surat := file(t, "Surat", bank("cash 20", "cash 3 currency=USD", "cash 1 currency=EUR"), append(liquidity, "aggregate_gap_limit=7")...)
	slices.Reverse(surat.Sheets)
	kochi := file(t, "Kochi", bank("cash 40"), "sls-inr")
	// 70 in rupees, and 92% of 4 × 80 + 90 + 2 × 100.
	o := add(t, "", pune, surat, kochi).finds("warning combine.detail", "warning combine.taken_as_nil").
		hasStatements("sls-inr/INR sls-fx/USD sls-fx/GBP sls-fx/EUR sls-fx/JPY sls-fx/CHF sls-combined/INR").
		has("sls-fx/USD nostro_balances 1d=40", "sls-fx/USD total_inflows_inr 1d=320", "sls-fx/CHF total_inflows 1d=20", "sls-combined/INR total_inflows 1d=631.2")
	if got := o.Statements[1].Details[0].Value; got != "" {
		t.Errorf("limits of 5 and 7 gave %s", got)
	}
	if got := add(t, "aggregate_gap_limit=9", pune, surat).finds().Statements[1].Details[0].Value; got != "9" {
		t.Errorf("the limit that was set gave %s", got)
	}
	// Part A3 shows euros that come from no Part A2, so Part A2 is not whole; Part A3 still is.
	add(t, "", pune, surat.without("SLS A2 EUR")).finds("warning combine.form_left_out").
		hasStatements("sls-inr/INR sls-combined/INR").has("sls-combined/INR eur_inflows 1d=90")
}

func TestOverseasStatementsAreMatchedByCountry(t *testing.T) {
	t.Parallel()
	west := file(t, "West", bank("cash 1 currency=USD country=GB", "cash 2 currency=USD country=US"), "sls-overseas")
	east := file(t, "East", bank("cash 4 currency=USD country=GB"), "sls-overseas")
	o := add(t, "", west, east).finds()
	got := map[string]string{}
	for _, s := range o.Statements {
		got[s.Country] = s.Rows[slices.IndexFunc(s.Rows, func(r engine.Row) bool { return r.ID == "total_inflows" })].Cells["total"]
	}
	if want := map[string]string{"GB": "50.00", "US": "20.00"}; !maps.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestACurrencyTooSmallForItsOwnCopyStaysInPartA3(t *testing.T) {
	t.Parallel()
	pune := file(t, "Pune", bank("cash 10", "cash 2 currency=CHF"), liquidity...)
	surat := file(t, "Surat", bank("cash 20", "cash 1 currency=CHF"), liquidity...).without("SLS A2 CHF")
	add(t, "", pune, surat).finds("warning combine.taken_as_nil").has("sls-fx/CHF total_inflows_inr 1d=200", "sls-combined/INR other_inflows 1d=300")
}

func TestACurrencyThatMayBeAmongABranchsResidualOnesJoinsThem(t *testing.T) {
	t.Parallel()
	pune := file(t, "Pune", bank("cash 100", "cash 1 currency=USD"), "tga")    // 80 of 180
	surat := file(t, "Surat", bank("cash 9000", "cash 2 currency=USD"), "tga") // 160 of 9,160
	add(t, "", pune, surat).finds("warning combine.currency").hasStatements("tga/INR tga/OTHER").has("tga/OTHER cash total=240")
	add(t, "", pune, file(t, "Kochi", bank("cash 500"), "tga")).finds().hasStatements("tga/INR tga/USD").has("tga/USD cash total=80")
	nashik := file(t, "Nashik", bank("cash 70", "cash 3 currency=USD"), "tga", "sls-fx").without("TGA USD")
	add(t, "tga", pune, nashik).finds("warning combine.taken_as_nil")
}

func TestAFormThatOnlySomeBranchesGaveIsLeftOutOrRefused(t *testing.T) {
	t.Parallel()
	pune, surat := file(t, "Pune", bank("cash 100"), "sls-inr", "tga"), file(t, "Surat", bank("cash 7"), "sls-inr")
	add(t, "", pune, surat).finds("warning combine.form_left_out").hasStatements("sls-inr/INR")
	add(t, "sls-inr", pune, surat).finds()
	add(t, "sls-inr;tga", pune, surat).refuses(codeLeftOut, "Surat.xlsx")
	add(t, "tga-fx", pune, surat).refuses(codeLeftOut, "no such form")
	add(t, "", surat, file(t, "Kochi", bank("cash 9"), "tga")).refuses(codeNothing, "same forms")
}

func TestFiguresWithNoOneCellOnTheFormAreRefused(t *testing.T) {
	t.Parallel()
	pune := file(t, "Pune", bank("cash 100"), "tga")
	surat := func() *filing {
		return file(t, "Surat", bank("term_deposits 40 due=2027-01-01", "term_loans 25 due=2045-01-01", "cash 15"), "tga")
	}
	overTen := surat().reword("Over 15 years", "Over 10 years")
	for at := range overTen.Sheet("TGA INR").Cells() {
		if s := overTen.Sheet("TGA INR"); at.Column == 10 && at.Row > 5 {
			s.Set(at.Row, at.Column, text(""))
		}
	}
	for words, f := range map[string]*filing{
		"one figure for 5 rows": surat().clear("TGA INR", "Current Deposits", "Savings Bank Deposits", "Term Deposits", "Certificates of Deposit", "Other deposits"),
		"several buckets":       overTen,
		"is in the totals":      surat().reword("Term Loans", "Gold schemes"),
		"states no unit":        surat().reword("Amount in", ""),
	} {
		add(t, "", pune, f).refuses(codeLayout, words)
	}
	add(t, "", file(t, "Pune", bank("cash 100"), "sls-inr"), file(t, "Surat", bank("cash 5"), "sls-inr").reword("15-30 Days", "15-28 Days")).refuses(codeLayout, "RBI's buckets")
	// A group with nothing in it needs no members.
	add(t, "", pune, surat().clear("TGA INR", "Bills Payable", "Provisions")).finds("warning row.missing Surat.xlsx").has("tga/INR cash total=115")
}

func TestABranchThatFailsValidationStopsTheSum(t *testing.T) {
	t.Parallel()
	surat := file(t, "Surat", bank("cash 5"), "sls-inr")
	surat.Sheet("SLS A1").Set(8, 2, text("five"))
	add(t, "", file(t, "Pune", bank("cash 100"), "sls-inr"), surat).finds("error cell.text Surat.xlsx")
}

func TestMixedDatesAndRegimesAreRefusedAtTheOddFile(t *testing.T) {
	t.Parallel()
	pune, surat := file(t, "Pune", bank("cash 100"), "sls-inr"), file(t, "Surat", bank("cash 7"), "sls-inr")
	add(t, "", pune, surat, file(t, "Agra", bank("cash 9"), "sls-inr", "as_of=2026-03-15")).finds("error combine.dates Agra.xlsx")
	add(t, "", pune, file(t, "Agra", bank("cash 9"), "sls-inr").reword("Position as on", "")).refuses(codeDates, "no reporting date")
	add(t, "regime=", pune, surat, file(t, "Agra", booktest.New("aifi", "cash 9"), "sls-inr")).finds("error combine.regimes Agra.xlsx")
	if o := add(t, "", pune, file(t, "Agra", booktest.New("aifi", "cash 9"), "sls-inr")); o.Passed {
		t.Error("an AIFI's form was added as a bank's")
	}
}

func TestAFormThatTwoRegimesShareIsReadAsTheOtherFilesAre(t *testing.T) {
	t.Parallel()
	payments := func(positions ...string) booktest.Book {
		return booktest.New("payments-bank", positions...).With("FX", "currency,rate", "USD,80")
	}
	agra, pune := file(t, "Agra", payments("cash 1 currency=USD"), "sls-fx"), file(t, "Pune", payments("cash 5", "cash 2 currency=USD"), "sls-inr", "sls-fx")
	if o := add(t, "regime=;sls-fx", agra, pune).finds().has("sls-fx/USD total_inflows 1d=30"); o.Regime != "payments-bank" {
		t.Error(o.Regime)
	}
}

func TestABranchGivenTwiceIsRefused(t *testing.T) {
	t.Parallel()
	book := bank("cash 100.004", "call_borrowings 20")
	pune, surat := file(t, "Pune", book, "sls-inr"), file(t, "Surat", bank("cash 7"), "sls-inr")
	add(t, "", pune, surat, pune).refuses(codeTwice, "the same file")
	add(t, "", pune, file(t, "Revised", bank("cash 9"), "sls-inr", "institution=EXAMPLE BANK LTD. (Pune)")).refuses(codeTwice, "the return of")
	add(t, "", pune, file(t, "Poona", book, "sls-inr", "decimals=4").inUnit("lakh", 2)).refuses(codeTwice, "the same figures")

	// Its one large statement gives a copy away, though another was filled in afresh.
	large := []string{"cash 11", "fixed_assets 12", "call_borrowings 3", "equity_capital 14", "reserves 15"}
	add(t, "", file(t, "Agra", bank(append(large, "cash 1 currency=USD")...), "sls-inr", "sls-fx"),
		file(t, "Kota", bank(append(large, "cash 2 currency=USD")...), "sls-inr", "sls-fx")).refuses(codeTwice, "its SLS A1 has the same figures")

	west := add(t, "", pune, surat).written("West")
	add(t, "", west, file(t, "Surat", bank("cash 8"), "sls-inr")).refuses(codeTwice, "both take in")
	add(t, "", west, file(t, "Kochi", bank("cash 8"), "sls-inr")).finds().has("sls-inr/INR cash 1d=115")
}

func TestBranchesThatAllWriteTheBanksNameAreToldApartByTheirOwn(t *testing.T) {
	t.Parallel()
	branch := func(name, cash string) *filing {
		f := file(t, name, bank("cash "+cash), "sls-inr", "institution=Bank of Examples").without("Summary", "Tie-out", bookSheet)
		f.Sheet("SLS A1").Set(4, 12, text("Branch: "+name))
		return f
	}
	kochi := file(t, "Kochi", bank("cash 4"), "sls-inr", "institution=Bank of Examples")
	cover := kochi.AddSheet("Cover")
	cover.Set(3, 0, text("Name of the Branch"))
	cover.Set(3, 2, text("Kochi"))
	if o := add(t, "", branch("Pune", "1"), branch("Surat", "2"), kochi).finds(); o.Institution != "Bank of Examples" || o.Branches[0].Name != "Bank of Examples, Kochi" {
		t.Errorf("%s, of %+v", o.Institution, o.Branches)
	}
	add(t, "", branch("Pune", "1"), file(t, "Other", bank("cash 4"), "sls-inr", "institution=Bank of Others")).finds("warning combine.name")
}

func TestAWrongSettingIsRefused(t *testing.T) {
	t.Parallel()
	for _, setting := range []string{"unit=lakh", "decimals=10", "net_worth=much", "net_worth=0", "net_worth=1e400", "var_limit=-1"} {
		add(t, setting).finds("error combine.setting")
	}
}

// Each branch's six loans, of so many crore and 0.0049, are rounded down on Part A1. The gap statement has four of them
// in one bucket and two in the next, which round up: 0.0196 to 0.02, and 0.0098 to 0.01. 10 to 17 add up to 108.
func TestTheRoundingOfManyBranchesDoesNotFailTheSum(t *testing.T) {
	t.Parallel()
	var branches []*filing
	for i := range 8 {
		b := bank(fmt.Sprintf("term_loans %d.0049 due=2026-04-01", 10+i), "term_loans 0.0049 due=2026-04-05", "term_loans 0.0049 due=2026-04-10",
			"term_loans 0.0049 due=2026-04-20", "term_loans 0.0049 due=2026-05-20", "term_loans 0.0049 due=2026-06-20")
		branches = append(branches, file(t, fmt.Sprint("Branch ", i), b, "sls-inr", "tga"))
	}
	sum := add(t, "", branches...).finds().has("sls-inr/INR term_loans total=108", "tga/INR term_loans total=108.24").written("all")
	if r := mustPass(t, sum, "bank"); r.Findings[len(r.Findings)-1].Code != "across.rounding" {
		t.Errorf("the allowance is not mentioned: %v", r.Findings)
	}
	if must(validate.Workbook(t.Context(), sum.without(sourcesSheet).Workbook, validate.Options{Regime: "bank"})).Passed {
		t.Error("it passes without the allowance too")
	}
}

func TestTheSamplesOfEveryRegimeAddUpToAValidReturn(t *testing.T) {
	t.Parallel()
	ids := catalog.IDs()
	for _, regime := range ids[testenv.Size(len(ids)-1, 0):] {
		var branches []*filing
		for i, decimals := range []int{2, 4, 0}[:testenv.Size(2, 3)] {
			branches = append(branches, file(t, fmt.Sprint("Branch ", i), booktest.Sample(t, regime, 200, uint64(i+1)), fmt.Sprint("decimals=", decimals)))
		}
		o := add(t, "regime="+regime, branches...)
		if r := mustPass(t, o.written("all"), ""); len(r.Forms) != len(o.Statements) || len(r.Forms) < 5 || r.Regime != regime {
			t.Errorf("%s: %d forms of %d, as %s", regime, len(r.Forms), len(o.Statements), r.Regime)
		}
	}
}

// The engine, given every branch's positions as one book, is the second way to the same return.
func TestTheSumOfBranchesIsTheReturnOfTheirJoinedBook(t *testing.T) {
	words := []string{"sls-inr", "tga", "mdg", "mve", "coupon-yield", "net_worth=500", "crr_required=0", "slr_required=0"}
	booktest.Property(t, 1, func(r *rapid.T) {
		var all []string
		var branches []*filing
		for i := range rapid.IntRange(2, 3).Draw(r, "branches") {
			positions := []string{fmt.Sprint("cash ", 1+i)}
			for range rapid.IntRange(1, 4).Draw(r, "positions") {
				positions = append(positions, fmt.Sprintf("%s %.2f due=%s rate=%d yield=%d", rapid.SampledFrom([]string{"term_loans", "term_deposits", "bills_purchased"}).Draw(r, "head"),
					float64(rapid.IntRange(1, 99999).Draw(r, "amount"))/100, rapid.SampledFrom([]string{"2026-04-03", "2026-12-31", "2027-02-01", "2033-06-30"}).Draw(r, "due"),
					rapid.IntRange(1, 15).Draw(r, "rate"), rapid.IntRange(1, 15).Draw(r, "yield")))
			}
			f := file(r, fmt.Sprint("Branch ", i), bank(positions...), words...)
			if rapid.Bool().Draw(r, "in thousands") {
				f.inUnit("thousand", 4)
			}
			all, branches = append(all, positions...), append(branches, f)
		}
		o, whole := add(r, "net_worth=500", branches...), bank(all...).Returns(r, booktest.Only(words...))
		if !o.Passed {
			r.Fatal(o.told())
		}
		for _, s := range whole.Statements {
			for _, row := range s.Rows[:len(catalog.Find("bank", form.Standard).Form(s.Form).Rows)] {
				got := booktest.Cells(r, o.result(), s.Form+"/"+s.Currency, row.ID)
				for column, want := range row.Cells {
					if within := tolerance(whole, s.Form, row.ID, column); got[column] == "" || figure(got[column]).Sub(figure(want)).Abs().GreaterThan(figure(within)) {
						r.Errorf("%s %s %s is %q, want %s", s.Form, row.ID, column, got[column], want)
					}
				}
			}
		}
	})
}

// tolerance allows an average for the rounding of the branches' own. Amounts are exact.
func tolerance(whole *engine.Result, form, row, column string) string {
	switch {
	case form == "coupon-yield":
		return "0.01"
	case strings.HasPrefix(row, "mve_"):
		return "0.2" // a step in MDG's last place, on up to 12,000 of assets
	case column == "md" || row == "mda" || row == "mdl":
		return "0.0002"
	case row == "mdg": // MDA − MDL × RSL ÷ RSA, with each duration out by up to 0.0002
		cells := map[string]float64{}
		for _, r := range whole.Statements[slices.IndexFunc(whole.Statements, func(s engine.Statement) bool { return s.Form == form })].Rows {
			if r.ID == "rsl" || r.ID == "rsa" {
				cells[r.ID] = figure(r.Cells["value"]).InexactFloat64()
			}
		}
		return fmt.Sprintf("%.6f", 0.001+0.0002*(1+cells["rsl"]/max(cells["rsa"], 0.01)))
	}
	return "0"
}

func TestTheManualHasEveryCode(t *testing.T) {
	t.Parallel()
	codes := func(path, pattern string) (all []string) {
		for _, match := range regexp.MustCompile(pattern).FindAllSubmatch(must(os.ReadFile(path)), -1) {
			all = append(all, string(match[1]))
		}
		slices.Sort(all)
		return all
	}
	if have, documented := codes("combine.go", `"(combine\.\w+)"`), codes(testenv.Root("docs", "combine.md"), "\\| `(combine\\.\\w+)`"); len(have) == 0 || !slices.Equal(have, documented) {
		t.Errorf("the code has %q, and the manual %q", have, documented)
	}
}
