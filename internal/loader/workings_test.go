package loader

import (
	"testing"

	"github.com/rbialm/rbialm/engine/table"
	"github.com/rbialm/rbialm/internal/money"
)

// savings is a list of accounts that takes its head from its name, so that any row with a figure could pass for one.
func savings(more ...string) []*table.Sheet {
	return of(sheet("Savings", append(of("A/c No|Name|Balance", "SB1|Holder A|50", "SB2|Holder B|70", "SB3|Max|10"), more...)...))
}

func TestRowsThatAreNotPositionsAreNeverCounted(t *testing.T) {
	accounts := of("savings_deposits 50", "savings_deposits 70", "savings_deposits 10")
	listed := of("id|head|amount", "SB1|Savings|50", "SB2|Savings|70")
	check(t, []example{
		{name: "a reconciliation at the foot", sheets: savings("Total||130", "|Balance as per GL|135", "Difference||5", "Average||43.33"), want: accounts},
		{name: "a sub-total under a branch's name", sheets: savings("|Fort branch|130"), want: accounts},
		{name: "a figure that is neither account nor total", sheets: savings("|Fort branch|99"), remarks: of("error row.unlabelled Savings!C5")},
		{name: "zeros left by formulas", sheets: of(positions("id|head|amount", "1|cash|5", "n:0|n:0|n:0")), want: of("cash 5")},
		{name: "column numbers", sheets: of(sheet("Savings", "A/c No|Balance|ROI", "(1)|(2)|(3)", "SB1|50|3")), want: of("savings_deposits 50 rate=3")},
		{name: "a working where there are no ids", sheets: of(sheet("Savings", "Name|Balance", "Holder A|50", "Count|1")), want: of("savings_deposits 50"), remarks: of("warning row.working Savings!B3")},
		{name: "a sub-total that has only its head", sheets: of(positions(append(listed, "|Savings|120")...)), remarks: of("error total.unmarked Positions!C4")},
		{name: "a balance that has only its head", sheets: of(positions(append(listed, "|Savings|10")...)), want: accounts},
	})
}

func TestHeadingsThatChangeTheRowsAreRefused(t *testing.T) {
	check(t, []example{
		{name: "a unit in a footnote", sheets: savings("Note: amounts are in Rs. lakh"), remarks: of("error unit.conflict Savings!A5")},
		{name: "a section in dollars", sheets: savings("Currency: USD", "SB4|Li|5"), remarks: of("error currency.conflict Savings!A5")},
		{name: "a section of another head", sheets: savings("Current deposits", "CA1|Li|5"), remarks: of("error head.conflict Savings!A5")},
	})
}

func TestTitlesStateTheUnit(t *testing.T) {
	for text, want := range map[string]money.Unit{
		"(Rs. in lakhs)": money.Lakh, "(Lakhs)": money.Lakh, "Amount: Lacs": money.Lakh, "रु. लाख में": money.Lakh, "₹ Cr": money.Crore,
		"(000's omitted)": money.Thousand, "Rs. in 000s": money.Thousand, "USD million": money.Million, "Amount in actual rupees": money.Rupees,
	} {
		if got, ok := unitInTitle(text); !ok || got != want {
			t.Errorf("%q gives %s, %v; want %s", text, got, ok, want)
		}
	}
	for _, text := range of("Deposits above Rs. 3 crore", "Lakhimpur branch", "000", "Rupees twelve crore only", "Cr") {
		if got, ok := unitInTitle(text); ok {
			t.Errorf("%q gives %s", text, got)
		}
	}
	check(t, []example{
		{name: "in the sheet's name", sheets: of(sheet("GL (Rs lakh)", "head|amount", "cash|1")), want: of("cash 100000"), remarks: of("warning unit.stated GL (Rs lakh)")},
		{name: "beside the captions", sheets: of(positions("head|amount||(Rs. in lakh)", "cash|1")), want: of("cash 100000"), remarks: of("warning unit.stated Positions!D1")},
		{name: "after a caption's date", sheets: of(positions("head|Balance as on 31.03.2026 (Rs. lakh)", "cash|1")), want: of("cash 100000"), remarks: of("warning unit.stated Positions!B1")},
		{name: "rupees in a book of lakhs", settings: "unit=lakh", sheets: of(positions("Amount in rupees", "head|amount", "cash|1")), remarks: of("error unit.conflict Positions!A1")},
		{name: "with a currency", sheets: of(positions("(USD million)", "head|amount", "cash|1")), want: of("cash 1000000 USD"),
			remarks: of("warning currency.stated Positions!A1", "warning unit.stated Positions!A1")},
	})
}

func TestUnknownColumnsAreKnownByWhatTheyHold(t *testing.T) {
	check(t, []example{
		{name: "Dr and Cr with no caption", sheets: of(positions("head|amount||id", "cash_credit|9|Dr|1", "cash_credit|4|Cr|2")),
			want: of("cash_credit 9", "current_deposits 4"), remarks: of("warning sign.moved Positions!B3")},
		{name: "asset classes", sheets: of(positions("head|amount|Grade", "TL|9|Standard", "TL|4|Sub-Standard")),
			want: of("term_loans 9 asset_class=standard", "term_loans 4 asset_class=substandard"), remarks: of("warning column.guessed Positions!C1")},
		{name: "a status that is no class", sheets: of(positions("head|amount|Status", "Savings|9|Regular")), want: of("savings_deposits 9 status=live")},
		{name: "currencies", sheets: of(positions("head|amount|Denomination", "cash|9|USD")), remarks: of("error column.unknown Positions!C1")},
		{name: "units", sheets: of(positions("head|amount|Unit", "cash|9|Lakh")), remarks: of("error unit.conflict Positions!C1")},
		{name: "buckets", sheets: of(positions("head|amount|Band", "Savings|9|1y")), want: of("savings_deposits 9"), remarks: of("warning column.unused Positions!C1")},
	})
}

func TestAProductIsNotTakenForAHeadOnTheOtherSide(t *testing.T) {
	check(t, []example{
		{name: "a term loan that was taken", sheets: of(sheet("Borrowings", "id|Instrument|amount", "1|Term loan|5")), remarks: of("error head.unmapped Borrowings!B2")},
		{name: "certificates that are held", sheets: of(sheet("Investments", "id|Instrument|amount", "1|Certificates of deposit|5")), remarks: of("error head.unmapped Investments!B2")},
		{name: "a loan against a deposit", sheets: of(sheet("Term loans", "id|Scheme|amount", "1|FD|5")), want: of("term_loans 5 product=FD")},
		{name: "a head column is believed", sheets: of(sheet("Borrowings", "head|amount", "Term loan|5")), want: of("term_loans 5"), remarks: of("warning head.side Borrowings!A2")},
	})
}

func TestLookAlikesAreToldApart(t *testing.T) {
	check(t, []example{
		{name: "this year's balance and last year's", sheets: of(positions("head|Balance as on 31.03.2025|Balance as on 31.03.2026", "cash|1|2")), want: of("cash 2"),
			remarks: of("warning column.rival Positions!B1")},
		{name: "captions in two languages", sheets: of(positions("शीर्ष / Head|राशि / Amount", "नकद / Cash|2")), want: of("cash 2")},
		{name: "last month's sheet", sheets: of(sheet("Mar-26", "head|amount|maturity", "cash|2"), sheet("Feb-26", "head|amount|maturity", "cash|1")), remarks: of("error table.copy Feb-26")},
		{name: "a trial balance", sheets: append(savings(), sheet("TB", "head|amount", "Savings|135")), remarks: of("error table.copy TB", "warning table.doubtful TB")},
		{name: "customers' limits", sheets: append(savings(), sheet("Limits", "A/c No|Amount", "1|5")), remarks: of("warning table.doubtful Limits"),
			want: of("savings_deposits 50", "savings_deposits 70", "savings_deposits 10")},
		{name: "2061 typed as 61", sheets: of(positions("head|amount|maturity", "G-Sec|1|1961-12-16")), remarks: of("error date.range Positions!C2")},
		{name: "months between payments", sheets: of(positions("head|amount|frequency", "TL|1|3")), want: of("term_loans 1 frequency=3"), remarks: of("warning frequency.doubtful Positions!C2")},
		{name: "sides in the number format", sheets: of(positions("head|amount", "CC|D:9", "CC|C:4", "CC|D:-2")),
			want: of("cash_credit 9", "current_deposits 4", "current_deposits 2"), remarks: of("warning sign.moved Positions!B3", "warning sign.moved Positions!B4")},
		{name: "crore in the number format", settings: "unit=crore", sheets: of(positions("head|amount", "CC|C:4")), want: of("cash_credit 40000000")},
		{name: "a packed date kept as a float", sheets: of(positions("head|amount|maturity", "FD|1|20260405.0")), want: of("term_deposits 1 maturity_date=2026-04-05")},
		{name: "failed exports", sheets: of(positions("head|amount", "cash|1"), sheet("Loans", "id|head|amount"), delimited(',', sheet("Bonds"))),
			want: of("cash 1"), remarks: of("warning table.empty Bonds", "warning table.empty Loans")},
		{name: "an accounting zero", sheets: of(positions("head|amount", "cash|₹ -", "cash|1")), want: of("cash 1")},
		{name: "a mistyped curve", sheets: of(positions("head|amount", "cash|1"), sheet("Curves", "curve|tenor|rate", "gsec|1y|6", "gsecs|2y|6.2", "gsec|5y|6.5")),
			want: of("cash 1"), remarks: of("warning curve.stray Curves!A3")},
	})
}
