package engine_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/rbialm/rbialm/engine"
	"github.com/rbialm/rbialm/internal/booktest"
)

// example is a worked book of one regime and form, and a finding that it must raise.
type example struct {
	on string // the regime, then the forms
	worked
	raises string // a severity and a code
}

func checkExamples(t *testing.T, examples []example) {
	for _, e := range examples {
		t.Run(e.line, func(t *testing.T) {
			words := strings.Fields(e.on)
			b, opts, _ := e.build(words[0], words[1:]...)
			result := b.Compute(t, opts)
			if diff := cmp.Diff(e.cells(0), slotted(result)); diff != "" {
				t.Errorf("(-want +got)\n%s%v", diff, result.Findings)
			}
			raised := func(f engine.Finding) bool { return f.Severity+" "+f.Code == e.raises }
			loud := func(f engine.Finding) bool {
				return f.Severity != "note" && !slices.Contains([]string{"book.unbalanced", "limit.breached", "behaviour.unapproved"}, f.Code)
			}
			if (e.raises != "" && !slices.ContainsFunc(result.Findings, raised)) || (e.raises == "" && slices.ContainsFunc(result.Findings, loud)) {
				t.Errorf("want %q, got %v", e.raises, result.Findings)
			}
		})
	}
}

// Books are as on 31 March 2026. Equal parts keep the arithmetic in sight.
func TestContractsAreSlottedAsTheyAreWritten(t *testing.T) {
	const parts, sls = " repayment=equal_principal rate=0 ", "bank sls-inr"
	checkExamples(t, []example{
		{sls, worked{"ten daily instalments", "term_loans 10 due=2026-04-10 frequency=daily" + parts, "term_loans 1d=1 7d=6 14d=3"}, ""},
		{sls, worked{"four-weekly from 3 April: 1 May, 29 May, 26 June", "term_loans 4 next_instalment_date=2026-04-03 instalments_left=4 frequency=four-weekly" + parts,
			"term_loans 7d=1 2m=2 3m=1"}, ""},
		{sls, worked{"what is left falls on a maturity that is off the cycle", "term_loans 10 next_instalment_date=2026-04-05 due=2026-06-20 frequency=12 instalment=3" + parts,
			"term_loans 7d=3 2m=3 3m=4"}, ""},
		{sls, worked{"a tenure runs from the first instalment: 5 January to 5 June", "term_loans 3 start=2025-11-20 first_instalment_date=2026-01-05 tenure=6m frequency=12" + parts,
			"term_loans 7d=1 2m=1 3m=1"}, ""},
		{sls, worked{"a tenure includes a moratorium", "term_loans 4 start=2026-03-31 first_instalment_date=2027-06-30 tenure=2y frequency=4" + parts, "term_loans 3y=4"}, ""},
		{sls, worked{"a deposit's tenure in days", "term_deposits 5 start=2026-01-01 tenure=91d", "term_deposits 7d=5"}, ""},
		{sls, worked{"a deposit's bare tenure is refused", "term_deposits 5 start=2026-01-01 tenure=91", ""}, "error period.no_unit"},
		{sls, worked{"an instalment alone gives the maturity", "term_loans 3 next_instalment_date=2026-04-05 instalment=1 frequency=12" + parts, "term_loans 7d=1 2m=1 3m=1"}, ""},
		{sls, worked{"a tenure that misses the maturity", "term_deposits 5 start=2026-01-01 tenure=5y due=2026-04-02", "term_deposits 7d=5"}, "warning terms.disagree"},
		{sls, worked{"a moratorium of six months from the start", "term_loans 2 start=2026-03-31 moratorium=6m due=2027-03-31 frequency=4" + parts, "term_loans 1y=2"}, ""},
		{sls, worked{"an annuity deposit pays out", "term_deposits 3 due=2026-06-30 instalment=1 frequency=12 rate=0", "term_deposits 30d=1 2m=1 3m=1"}, ""},
		{sls, worked{"a deposit whose instalment would not repay it is recurring", "term_deposits 9 due=2026-06-30 instalment=1 frequency=12 rate=7", "term_deposits 3m=9"},
			"warning repayment.recurring"},
		{sls, worked{"recent arrears are in Day 1, and the rest runs on", "term_loans 5 overdue_principal=1 overdue_interest=0.5 days_past_due=10 due=2026-09-30 frequency=4" + parts,
			"term_loans 1d=1 3m=2 6m=2; interest_receivable 1d=0.5"}, ""},
		{sls, worked{"older arrears are in 3m, net of provision", "term_loans 10 provision=1 overdue_principal=2 overdue_since=2026-02-10 due=2030-01-01", "term_loans 3m=1.8 5y=7.2"}, ""},
		{sls, worked{"arrears of no stated age are not in Day 1", "term_loans 10 overdue_principal=2 due=2030-01-01", "term_loans 3m=2 5y=8"}, "warning days_past_due.missing"},
		{sls, worked{"an NPA's overdue interest is no income", "term_loans 10 overdue_interest=2 class=substandard", "npas 5y=10"}, ""},
		{sls, worked{"what is written off is no asset", "term_loans 3 due=2030-01-01 status=written_off; cash 1", "cash 1d=1"}, "warning status.written_off"},
		{sls, worked{"a closed deposit with a balance is still owed", "term_deposits 3 due=2030-01-01 status=closed", "term_deposits 5y=3"}, "warning status.closed"},
		{sls, worked{"an NPA by status is classed by its age", "term_loans 3 status=npa days_past_due=120; term_loans 4 status=npa", "npas 5y=3 7y=4"}, "warning asset_class.assumed"},
		{sls, worked{"our put ends an asset, and their call does not", "non_slr_securities 3 due=2036-01-01 call_date=2026-04-05 put_date=2028-01-01", "investments 3y=3"}, ""},
		{sls, worked{"a setting counts calls", "non_slr_securities 3 due=2036-01-01 call_date=2026-04-05; set asset_options=put_and_call", "investments 7d=3"}, ""},
		{sls, worked{"the first option ends a liability", "term_borrowings 3 due=2036-01-01 call_date=2026-04-05 put_date=2028-01-01", "term_borrowings 7d=3"}, ""},
		{sls, worked{"a perpetual that we hold is last", "non_slr_securities 3 due=Perpetual call_date=2028-01-01", "investments over=3"}, ""},
		{sls, worked{"a deposit's first payment does not move its maturity", "term_deposits 5 start=2025-04-15 tenure=12m first_instalment_date=2025-06-30 frequency=4", "term_deposits 30d=5"}, ""},
		{sls, worked{"a recurring deposit matures a month after its last instalment", "term_deposits 5 repayment=recurring start=2025-04-15 instalments=12 frequency=12", "term_deposits 30d=5"}, ""},
		{sls, worked{"one that is half paid in is not an annuity", "term_deposits 62.3 rate=7 start=2025-04-05 due=2027-04-05 instalment=5 frequency=12", "term_deposits 3y=62.3"}, "warning repayment.recurring"},
		{sls, worked{"one instalment on maturity is not a period", "term_loans 5 start=2026-03-31 tenure=24m instalments=1 frequency=on_maturity", "term_loans 3y=5"}, ""},
		{sls, worked{"a yearly loan's first instalment after two years is a moratorium", "term_borrowings 2 start=2026-03-31 tenure=36m first_instalment_date=2028-03-31 frequency=1" + parts, "term_borrowings 3y=2"}, ""},
		{sls, worked{"the instalment shows that a tenure follows the moratorium", "term_loans 8 start=2026-03-31 tenure=2y moratorium=18m instalment=1 frequency=4" + parts, "term_loans 3y=6 5y=2"}, ""},
		{sls, worked{"months and days in two columns", "term_deposits 5 start=2026-01-01 Deposit_Period_Months=3 Deposit_Period_Days=10", "term_deposits 14d=5"}, ""},
		{sls, worked{"an EMI date makes an annuity", "term_loans 2 rate=0 due=2026-05-05 frequency=12 Next_EMI_Date=2026-04-05", "term_loans 7d=1 2m=1"}, "warning repayment.assumed"},
		{sls, worked{"a repayment frequency puts a bullet in doubt", "refinance 2 due=2030-01-01 Repayment_Frequency=4", "refinance 5y=2"}, "warning repayment.assumed"},
		{"bank tga", worked{"a rate that is linked floats", "term_loans 3 due=2036-01-01 Interest_Type=PLR-linked", ""}, "error repricing_date.missing"},
		{"aifi sls-inr", worked{"principal each half-year and interest each quarter: 3% of 100, 100, 50 and 50",
			"term_loans 100 rate=12 repayment=equal_principal frequency=2 interest_frequency=4 due=2027-03-31", "term_loans 6m=50 1y=50; interest_receivable 3m=3 6m=3 1y=3"}, ""},
		{"aifi sls-inr", worked{"principal on maturity and interest each quarter", "term_loans 100 rate=12 frequency=on_maturity interest_frequency=4 due=2026-09-30",
			"term_loans 6m=100; interest_receivable 3m=3 6m=3"}, ""},
		{"aifi sls-inr", worked{"simple interest in a moratorium runs from the start: four years of 10, then 10% of 140",
			"term_loans 100 rate=10 frequency=1 start=2023-03-31 moratorium_end_date=2027-03-31 moratorium_interest=simple due=2028-03-31", "term_loans 3y=100; interest_receivable 3y=54"}, ""},
		{"aifi sls-inr", worked{"a flat loan that is half repaid was of twice its balance", "term_loans 60 rate=12 frequency=4 interest_method=flat start=2025-09-30 due=2026-09-30 instalment=30",
			"term_loans 3m=30 6m=30; interest_receivable 3m=3.6 6m=3.6"}, ""},
		{"bank tga", worked{"a floating loan needs its reset", "term_loans 3 due=2036-01-01 rate_type=floating", ""}, "error repricing_date.missing"},
		{"bank tga", worked{"overdue principal does not wait for a reset", "term_loans 5 overdue_principal=1 days_past_due=10 due=2036-01-01 reset=2026-08-01", "term_loans 28d=1 6m=4"}, ""},
		{"aifi sls-inr", worked{"capitalised interest is interest: 100 grows to 110 and then 121",
			"term_loans 100 rate=10 frequency=1 due=2028-03-31 moratorium_end_date=2027-03-31 moratorium_interest=capitalised", "term_loans 3y=100; interest_receivable 3y=21"}, ""},
		{"aifi sls-inr", worked{"interest on maturity: 73 days at 10%", "bank_placements 100 rate=10 frequency=on_maturity start=2026-03-01 due=2026-05-13",
			"bank_placements 3m=100; interest_receivable 3m=2"}, ""},
		{"aifi sls-inr", worked{"a repo has no periods: 73 days at 10%", "repos 100 rate=10 frequency=2 start=2026-03-01 due=2026-05-13", "deals_out 3m=100; interest_payable 3m=2"}, ""},
		{"aifi sls-inr", worked{"one bond's face value is not the holding's", "slr_securities 100 face_value=0.00001 rate=8 frequency=1 due=2026-09-30",
			"investments 6m=100; interest_receivable 6m=8"}, "warning face_value.doubtful"},
	})
}

func TestLoansThatDisagreeAreCountedInOneWarning(t *testing.T) {
	const flat = "term_loans 0.1 rate=12 frequency=12 due=2029-03-31 instalment=0.003777778" // 1/36 of it, and 1% of it
	result := booktest.New("bank", flat, "term_loans 0.1 rate=12 frequency=12 due=2029-03-31 instalment=0.003321431", flat, flat).Returns(t, booktest.Only("sls-inr"))
	found := slices.DeleteFunc(result.Findings, func(f engine.Finding) bool { return f.Code != "terms.disagree" })
	if len(found) != 1 || found[0].Cell != "F2" || !strings.Contains(found[0].Message, "flat") || !strings.Contains(found[0].Message, "3 rows, of ₹30,00,000.00") {
		t.Errorf("got %v", found)
	}
}

// A loan with a year's moratorium and one payment is a two-year zero: 2 ÷ 1.1 years, and 121 ÷ 1.12² − 100 in full.
func TestAWrittenContractHasItsOwnDurationAndValue(t *testing.T) {
	result := booktest.New("bank", "term_loans 100 rate=10 yield=10 frequency=1 due=2028-03-31 moratorium_end_date=2027-03-31 moratorium_interest=capitalised").
		WithScenarios().Returns(t, booktest.Only("decimals=6"))
	booktest.Near(t, result, "mve/INR", "mda", "value", 2/1.1, 0.00005)
	booktest.Near(t, result, "rate_scenarios", "up_200", "mve_full", 121/1.12/1.12-100, 0.00001)
}
