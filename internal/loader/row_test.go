package loader

import (
	"slices"
	"testing"

	"github.com/rbialm/rbialm/engine/table"
)

func TestValuesAreReadAsAnalystsWriteThem(t *testing.T) {
	const header = "head|amount|rate|maturity_date"
	check(t, []example{
		{name: "a rate is the same typed, with its sign, or formatted",
			sheets: of(positions(header, "term_loans|1|7.18", "term_loans|2|7.18%", "term_loans|3|p:7.1800000000000003E-2")),
			want:   of("term_loans 1 rate=7.18", "term_loans 2 rate=7.18", "term_loans 3 rate=7.18")},
		{name: "rupee rates all below 1 are asked about",
			sheets: of(positions(header, "term_loans|1|0", "term_loans|1|0.0718", "term_loans|2|9%")), remarks: of("error rate.ambiguous Positions!C3")},
		{name: "the answer applies only to such columns", settings: "rates_below_one=fraction",
			sheets: of(positions("head|amount|rate|yield", "term_loans|1|0.0718|0.5", "term_loans|2|9%|7")),
			want:   of("term_loans 1 rate=7.18 yield=0.5", "term_loans 2 rate=9 yield=7")},
		{name: "or they are per cent", settings: "rates_below_one=percent", sheets: of(positions(header, "term_loans|1|0.07")), want: of("term_loans 1 rate=0.07")},
		{name: "a fraction among per cents is doubted", sheets: of(positions(header, "term_loans|1|7", "term_loans|1|0.07")),
			want: of("term_loans 1 rate=7", "term_loans 1 rate=0.07"), remarks: of("warning rate.low Positions!C3")},
		{name: "7.18 formatted as a percentage is 718", sheets: of(positions(header, "term_loans|1|p:7.18")), remarks: of("error rate.range Positions!C2")},
		{name: "an exchange rate under Rate", sheets: of(positions(header, "term_loans|1|89.87")), want: of("term_loans 1 rate=89.87"), remarks: of("warning rate.high Positions!C2")},
		{name: "dollars that only the sheet's name tells of", sheets: of(sheet("Nostro USD", header, "nostro|1")), want: of("bank_current_accounts 1"), remarks: of("warning currency.assumed Nostro USD")},
		{name: "a reset date merged over its rows", want: of("cash 1 repricing_date=2026-06-30", "cash 2"), remarks: of("warning cell.merged Positions!C2"),
			sheets: of(with(positions("head|amount|repricing_date|notes", "cash|1|2026-06-30|x", "cash|2"), func(s *table.Sheet) {
				s.Merged = func() []table.Area {
					return []table.Area{{FirstRow: 2, LastRow: 3, FirstColumn: 2, LastColumn: 2}, {FirstRow: 2, LastRow: 3, FirstColumn: 3, LastColumn: 3}}
				}
			}))},
		{name: "a currency merged over its rows", sheets: of(positions("head|amount|ccy", "cash|1|INR", "cash|2|USD", "cash|3")), want: of("cash 1", "cash 2 USD", "cash 3"),
			remarks: of("warning currency.assumed Positions!C4")},
		{name: "a nil balance is not passed on, and a blank one is a fault",
			sheets: of(positions(header, "cash|NIL", "cash|-", "cash|5", "term_loans||7", "cash|n/a")), want: of("cash 5"),
			remarks: of("error amount.missing Positions!B5", "error amount.missing Positions!B6")},
		{name: "every fault of a row is reported", sheets: of(positions(header, "term_lones|12,5|high|31/02/2027")),
			remarks: of("error head.unknown Positions!A2", "error number.decimal_mark Positions!B2", "error number.unreadable Positions!C2", "error date.unreadable Positions!D2")},
		{name: "error cells and formulas without results are not zeros", sheets: of(positions(header, "cash|e:#REF!", "cash|f:", "cash|1|#N/A", "f:|1")),
			remarks: of("error cell.error Positions!B2", "error cell.error Positions!C4", "error cell.no_value Positions!B3", "error cell.no_value Positions!A5")},
		{name: "the unit scales amounts, unless a cell has its own", settings: "unit=lakh",
			sheets: of(positions("head|amount|provision", "term_loans|1.5|0.25", "cash|2 crore")), want: of("term_loans 150000 provision=25,000.00", "cash 20000000")},
		{name: "a unit in a title is followed, and said", sheets: of(positions("(Rs. in lakhs)", header, "cash|2")),
			want: of("cash 200000"), remarks: of("warning unit.stated Positions!A1")},
		{name: "a unit in a caption cannot gainsay the setting", settings: "unit=rupees", sheets: of(positions("head|Balance (₹ Cr)", "cash|2")),
			remarks: of("error unit.conflict Positions!B1")},
		{name: "a threshold in a title is no unit", sheets: of(positions("Deposits above Rs. 3 crore", header, "cash|2")), want: of("cash 2")},
		{name: "a rupee equivalent is not the amount in dollars", sheets: of(positions("head|CCY|Balance (INR)", "cash|USD|90", "cash|INR|$1")),
			remarks: of("error currency.conflict Positions!C2", "error currency.conflict Positions!C3")},
		{name: "a caption can give the currency", sheets: of(positions("head|Amount (USD mn)", "cash|2")), want: of("cash 2000000 USD"), remarks: of("warning unit.stated Positions!B1")},
		{name: "a file with semicolons shows its decimal comma", sheets: of(delimited(';', positions(header, "term_loans|1.234|7,125", "cash|5,5"))),
			want: of("term_loans 1234 rate=7.125", "cash 5.5")},
		{name: "or leaves it open", sheets: of(delimited(';', positions(header, "cash|1.234"))), remarks: of("error number.ambiguous Positions!B2")},
		{name: "or mixes the marks", sheets: of(delimited(';', positions(header, "cash|1.5", "cash|1,5"))), remarks: of("error number.decimal_mark Positions!B3")},
		{name: "words have their usual spellings",
			sheets: of(positions("Head|Amount|Freq|Repayment|Day Count|IRAC|Category|Rating", "Housing Loans|1|Monthly|EMI|ACT/365|Sub-Standard||aa+", "G-Sec|2|2.0||||Held for Trading")),
			want:   of("term_loans 1 frequency=12 repayment=annuity day_count=actual/365 asset_class=substandard rating=AA+", "slr_securities 2 frequency=2 book=trading")},
		{name: "an instalment makes an annuity", sheets: of(positions("head|amount|EMI", "term_loans|100|9")), want: of("term_loans 100 repayment=annuity instalment=9.00")},
		{name: "the parent is no entity", settings: "parent_entity=HO", sheets: of(positions("head|amount|entity", "cash|1|ho", "cash|2|Sub")),
			want: of("cash 1 entity=", "cash 2 entity=Sub")},
	})
}

func TestDateOrderIsDecidedForTheColumn(t *testing.T) {
	const header = "head|amount|maturity_date|start_date"
	check(t, []example{
		{name: "day first", sheets: of(positions(header, "repos|1|05/04/2026")), want: of("repos 1 maturity_date=2026-04-05")},
		{name: "a later row turns the whole column, and its undecided neighbour", sheets: of(positions(header, "repos|1|05/04/2026|01/02/2026", "repos|2|04/25/2026")),
			want:    of("repos 1 maturity_date=2026-05-04 start_date=2026-01-02", "repos 2 maturity_date=2026-04-25"),
			remarks: of("warning date.month_first Positions!D2", "warning date.month_first Positions!C3")},
		{name: "a mixed column is an error", sheets: of(positions(header, "repos|1|25/04/2026", "repos|2|04/25/2026")), remarks: of("error date.mixed Positions!C3")},
		{name: "the setting is not overruled", settings: "date_order=dmy", sheets: of(positions(header, "repos|2|04/25/2026")), remarks: of("error date.mixed Positions!C2")},
		{name: "dates that Excel half converted", sheets: of(positions(header, "repos|1|d:46146", "repos|2|25/04/2026")), remarks: of("error date.swapped Positions!C2")},
		{name: "two-digit maturities look forward and starts back", sheets: of(positions(header, "slr_securities|1|15-Apr-74|15-Apr-98")),
			want: of("slr_securities 1 maturity_date=2074-04-15 start_date=1998-04-15")},
		{name: "placeholders", sheets: of(positions(header, "savings_deposits|1|31-12-2099|01-01-1900", "ipdi|2|31-12-2099")),
			want:    of("savings_deposits 1", "ipdi 2 maturity_date=2099-12-31"),
			remarks: of("warning date.placeholder Positions!C2", "warning date.placeholder Positions!D2", "warning date.placeholder Positions!C3")},
		{name: "a term in days is no date", sheets: of(positions(header, "repos|1|n:365", "repos|1|d:400")),
			remarks: of("error date.unreadable Positions!C2", "error date.range Positions!C3")},
	})
}

func TestImpossibleValuesAreErrors(t *testing.T) {
	var examples []example
	for _, e := range [][3]string{
		{"provision", "term_loans|100|101", "amount.exceeded Positions!C2"},
		{"provision", "term_loans|100|-1", "amount.negative Positions!C2"},
		{"core_amount", "bills_payable|100|101", "amount.exceeded Positions!C2"},
		{"start_date|maturity_date", "term_loans|100|2027-01-02|2027-01-01", "date.order Positions!C2"},
		{"frequency", "term_loans|100|5", "word.unknown Positions!C2"},
		{"frequency", "term_loans|100|1.2", "word.unknown Positions!C2"},
		{"asset_class", "term_deposits|100|doubtful", "class.liability Positions!C2"},
		{"rate", "cash|10000000000000000.01", "amount.too_large Positions!B2"},
		{"md", "term_loans|100|1e300", "value.range Positions!C2"},
		{"delta", "interest_rate_option|100|45", "value.range Positions!C2"},
		{"notice_days", "credit_lines_given|100|1.5", "value.range Positions!C2"},
		{"currency", "cash|100|USF", "currency.unknown Positions!C2"},
		{"currency", "fx_swap|100|INR", "currency.conflict Positions!C2"},
		{"side", "fra|-100|long", "amount.negative Positions!B2"},
	} {
		examples = append(examples, example{name: e[1], sheets: of(positions("head|amount|"+e[0], e[1])), want: []string(nil), remarks: of("error " + e[2])})
	}
	check(t, examples)
}

func TestBalancesOnTheWrongSideAreNeverNetted(t *testing.T) {
	const header = "head|amount|rate"
	check(t, []example{
		{name: "a credit in an overdraft is a deposit", sheets: of(positions(header, "cash_credit|900|11", "cash_credit|(50)|11")),
			want: of("cash_credit 900 rate=11", "current_deposits 50"), remarks: of("warning sign.moved Positions!B3")},
		{name: "Dr and Cr give the side", sheets: of(positions(header, "savings_deposits|900 Cr", "savings_deposits|50 Dr", "term_loans|70 Dr")),
			want: of("savings_deposits 900", "cash_credit 50 rate=0 repricing_date=2026-04-01", "term_loans 70"), remarks: of("warning sign.moved Positions!B3")},
		{name: "so does a column of marks", sheets: of(positions("head|amount|Dr/Cr", "term_deposits|9|C", "term_loans|7|C")),
			want: of("term_deposits 9"), remarks: of("error sign.wrong_side Positions!B3")},
		{name: "or a column for each", sheets: of(positions("head|Debit|Credit", "term_deposits||9", "term_loans|7|-")), want: of("term_deposits 9", "term_loans 7")},
		{name: "a signed extract", settings: "sign=credit_positive", sheets: of(positions(header, "term_deposits|9", "term_loans|-7", "guarantees|-3")),
			want: of("term_deposits 9", "term_loans 7", "guarantees 3")},
		{name: "is not guessed", sheets: of(positions(header, "cash_credit|-9", "cash_credit|-8", "cash_credit|1")),
			remarks: of("error sign.unstated Positions!B2", "warning sign.moved Positions!B2", "warning sign.moved Positions!B3")},
		{name: "losses stay in reserves", sheets: of(positions(header, "reserves|-9")), want: of("reserves -9")},
		{name: "all may move", settings: "wrong_side=move_all", sheets: of(positions(header, "term_loans|9", "term_loans|-2|8")),
			want: of("term_loans 9", "other_liabilities 2"), remarks: of("warning sign.moved Positions!B3")},
		{name: "or none", settings: "wrong_side=refuse", sheets: of(positions(header, "cash_credit|9", "cash_credit|-2")), remarks: of("error sign.wrong_side Positions!B3")},
		{name: "a small Cr may be crore", sheets: of(positions(header, "term_deposits|1.5 Cr")), want: of("term_deposits 1.5"), remarks: of("warning sign.cr Positions!B2")},
	})
}

func TestWhatIsNotAPositionIsNeverCounted(t *testing.T) {
	const header = "A/c No.|Name|Head|O/S Bal"
	check(t, []example{
		{name: "a printed report", sheets: of(positions("Deposit listing|||Page 1", header, "----|----|----|----", "Branch: Fort", "1|A|savings|10", "2|B|savings|20", "|Branch total||30", "",
			"Deposit listing|||Page 2", header, "3|Total Gas Ltd|savings|5", "Sub-total|||5", "|Grand Total:||35", "Printed on 01-04-2026|by OPS", "*** End of report ***")),
			want: of("savings_deposits 10", "savings_deposits 20", "savings_deposits 5")},
		{name: "a total with a head", sheets: of(positions(header, "1|A|cash|10", "Total||cash|10")), want: of("cash 10")},
		{name: "a total on a sheet whose name gives the head", sheets: of(sheet("Savings", "Name|Balance", "Total Gas Ltd|10", "B|5", "Total|15", "|15")),
			want: of("savings_deposits 10", "savings_deposits 5")},
		{name: "totals of each side", sheets: of(positions(header, "1||cash|10", "2||repos|7", "Total assets|||10", "Total liabilities|||7")), want: of("cash 10", "repos 7")},
		{name: "totals above their rows", sheets: of(positions(header, "Grand total|||17", "Cash total|||10", "1||cash|10", "Repos total|||7", "2||repos|7")), want: of("cash 10", "repos 7")},
		{name: "a balance brought forward from missing pages", sheets: of(positions(header, "b/f|||5", "1||cash|10")), remarks: of("error total.differs Positions!D2")},
		{name: "a total that differs", sheets: of(positions(header, "1|A|cash|10", "Total|||12")), remarks: of("error total.differs Positions!D3")},
		{name: "may be let by", settings: "total_rows=warn", sheets: of(positions(header, "1|A|cash|10", "Total|||12")), want: of("cash 10"), remarks: of("warning total.differs Positions!D3")},
		{name: "a total without its result", sheets: of(positions(header, "1|A|cash|10", "Total|||f:")), want: of("cash 10")},
		{name: "a bare figure that is no total", sheets: of(positions(header, "1|A|cash|10", "|||4")), remarks: of("error row.unlabelled Positions!D3")},
		{name: "hidden rows count, though a subtotal leaves them out", sheets: of(positions(header, "1|A|cash|10", "~2|B|cash|5", "Total|||10")),
			want: of("cash 10", "cash 5"), remarks: of("warning row.hidden Positions!D3")},
		{name: "a line that was cut short", sheets: of(positions(header, "1|A|cash|10", "2|B", "P3")), remarks: of("error head.missing Positions!C3", "error head.missing Positions!C4", "error amount.missing Positions!D3", "error amount.missing Positions!D4")},
		{name: "a second table with other columns", sheets: of(positions("head|amount|rate", "cash|10", "head|rate|amount", "term_loans|7|10")),
			remarks: of("error table.second_header Positions!A3")},
		{name: "an unquoted comma", sheets: of(delimited(',', positions("head|amount|rate|yield", "term_loans|10|7|", "term_loans|1|050|7|"))),
			want: of("term_loans 10 rate=7"), remarks: of("error row.ragged Positions!E3")},
		{name: "a file that ends in the middle of a line", sheets: of(delimited(',', positions(slices.Concat(of("head|amount|rate"), slices.Repeat(of("cash|0|"), 19), of("cash|12"))...))),
			want: of("cash 12"), remarks: of("warning row.short Positions!C21")},
		{name: "a separator at the end of every line", sheets: of(delimited(',', positions("head|amount", "cash|1|", "cash|2|"))), want: of("cash 1", "cash 2")},
	})
}

func TestRepeatedIDsAreReported(t *testing.T) {
	const header = "id|head|amount|currency"
	check(t, []example{
		{name: "across sheets", sheets: of(positions(header, "A|cash|1", "B|cash|2"), sheet("More", header, "B|cash|2")), remarks: of("error id.duplicate More!A2")},
		{name: "as a warning", settings: "duplicate_ids=warn", sheets: of(positions(header, "A|cash|1", "A|cash|2")), want: of("cash 1", "cash 2"), remarks: of("warning id.duplicate Positions!A3")},
		{name: "under another head", sheets: of(positions(header, "A|cash_credit|1", "A|undrawn_limits|2", "A|undrawn_limits|2")),
			remarks: of("error id.duplicate Positions!A4", "warning id.shared Positions!A3")},
		{name: "but not in another currency, or differing in the last digit",
			sheets: of(positions(header, "A|cash|1", "A|cash|2|USD", "0012345678901234561|cash|3", "0012345678901234562|cash|4")), want: of("cash 1", "cash 2 USD", "cash 3", "cash 4")},
		{name: "a number that Excel rounded", sheets: of(positions(header, "n:1.23456789012346E+18|cash|1")), want: of("cash 1"), remarks: of("warning id.rounded Positions!A2")},
	})
}
