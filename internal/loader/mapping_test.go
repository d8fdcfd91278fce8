package loader

import (
	"testing"

	"github.com/rbialm/rbialm/engine/table"
)

func TestMappingGivesHeadsAndDefaults(t *testing.T) {
	mapped := func(extract *table.Sheet, lines ...string) []*table.Sheet {
		return of(extract, sheet("Mapping", lines...))
	}
	byCode := func(codes ...string) *table.Sheet {
		lines := []string{"GL Code|Balance"}
		for _, code := range codes {
			lines = append(lines, code+"|1")
		}
		return sheet("GL", lines...)
	}
	check(t, []example{
		{name: "the narrowest rule wins",
			sheets: mapped(byCode("n:2100", "02150", "2199", "2500", "td01", "TDX", "9"), "code|head", "2000..2999|other_deposits", "2100-2199|term_deposits", "02199|repos", "T*|cash", "TD0*|refinance", "9|ignore"),
			want:   of("term_deposits 1", "term_deposits 1", "repos 1", "other_deposits 1", "refinance 1", "cash 1")},
		{name: "a range is by number, not by alphabet", sheets: mapped(byCode("21000"), "from|to|head", "2000|2999|cash"), remarks: of("error head.unmapped GL!A2")},
		{name: "ranges that cross", sheets: mapped(byCode("1"), "code|head", "1..5|cash", "4..9|repos"), remarks: of("error mapping.overlap Mapping!A3")},
		{name: "a code mapped twice", sheets: mapped(byCode("1"), "code|head", "1|cash", "1|cash", "01|repos"), remarks: of("error mapping.overlap Mapping!A4")},
		{name: "a cell beats the code's default, which beats the sheet's, which beats the head's",
			sheets: mapped(sheet("Loans", "Scheme Code|Balance|ROI", "HL|-1|8", "HL|-2", "PL|-4"), "sheet|code|head|rate|frequency|repayment|sign|unit",
				"|HL|term_loans|9", "Loans||corporate_loans|10||annuity|credit_positive|thousand", "||term_loans|11|monthly"),
			want: of("term_loans 1000 rate=8 frequency=12 repayment=annuity", "term_loans 2000 rate=9 frequency=12 repayment=annuity", "corporate_loans 4000 rate=10 repayment=annuity")},
		{name: "the bank's own columns", sheets: mapped(sheet("X", "TYP|Amount|BAL_LCY|Balance|Rate", "a|1|2|3|x"), "sheet|column|field|code|head",
			"X|BAL_LCY|amount", "|TYP|code", "|Rate|ignore", "|||A|cash"), want: of("cash 2"), remarks: of("warning column.rival X!B1")},
		{name: "the bank's own names in the head column", sheets: mapped(positions("head|amount", "Vault|1", "cash|2"), "code|head", "vault|cash"), want: of("cash 1", "cash 2")},
		{name: "two codes that disagree", sheets: mapped(sheet("X", "GL|Product Code|Balance", "1|2|5"), "code|head", "1|cash", "2|repos"), remarks: of("error head.conflict X!B2")},
		{name: "unless each is for its column", sheets: mapped(sheet("X", "GL|Product Code|Balance", "1|2|5"), "column|code|head", "GL|1|cash", "GL|2|repos"), want: of("cash 5")},
		{name: "a catch-all does not catch the total", sheets: mapped(byCode("1", "Total"), "code|head", "*|cash"), want: of("cash 1")},
		{name: "ignored rows are in the total", sheets: mapped(sheet("GL", "GL|Balance", "1|5", "2|7", "Total|12"), "code|head", "1|cash", "2|ignore"), want: of("cash 5")},
		{name: "slips in Mapping", sheets: mapped(byCode("1"), "sheet|column|field|code|head", "GL|Bal|amount", "|Balance|amont", "|||1|csah", "Gone||||cash"),
			remarks: of("error mapping.no_column Mapping!B2", "error mapping.field Mapping!C3", "error head.unknown Mapping!E4", "warning mapping.no_sheet Mapping!A5")},
	})
}
