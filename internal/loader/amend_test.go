package loader

import (
	"errors"
	"strings"
	"testing"

	"github.com/rbialm/rbialm/engine/table"
	"github.com/rbialm/rbialm/internal/finding"
)

func TestChoicesGoIntoTheMappingTableAsItIsLaidOut(t *testing.T) {
	choices := []MappingChoice{
		{Sheet: "Extract", Column: "GL", Code: "0210", Head: "term_deposits"},
		{Sheet: "Extract", Column: "Due", Field: "maturity_date"},
	}
	shared := table.OfText("Setup", [][]string{{"code", "head"}, {"100", "cash"}, {}, {"my notes"}})
	shared.Areas = []table.Area{{Name: "Mapping", FirstRow: 1, LastRow: 2, LastColumn: 1, Table: true}}
	for name, c := range map[string]struct {
		sheet *table.Sheet
		want  string
	}{
		"none yet": {table.OfText("Notes", nil), "A1=sheet B1=column C1=field D1=code E1=head " +
			"A2=Extract B2=GL D2=0210 E2=term_deposits A3=Extract B3=Due C3=maturity_date"},
		"the bank's own captions, a title and a footnote": {
			table.OfText("Mappings", [][]string{{"Approved by ALCO"}, {}, {"", "GL code", "ALM head"}, {"", "100", "cash", "vault"}, {"", "", "", "checked"}}),
			"E3=sheet E6=Extract F3=column F6=GL B6=0210 C6=term_deposits E7=Extract F7=Due G3=field G7=maturity_date",
		},
		"rows that await the choices": {
			table.OfText("Mapping", [][]string{{"sheet", "column", "field", "code", "head", "rate"}, {"extract", "Due", "start_date"}, {"Extract", "gl", "", "210", "", "7%"}}),
			"E3=term_deposits C2=maturity_date",
		},
		"a Table with no room": {shared, "mapping.no_room"},
	} {
		extract := table.OfText("Extract", [][]string{{"GL", "Balance", "Due"}, {"0210", "5", "2026-04-05"}})
		b, err := Open(t.Context(), table.NewSource("book", extract, c.sheet), nil, new(finding.List))
		if err != nil {
			t.Fatal(err)
		}
		edits, err := AmendMapping(t.Context(), b, choices)
		var got []string
		for _, edit := range edits {
			got = append(got, edit.At.Cell()+"="+edit.Text)
		}
		if fault, ok := errors.AsType[*finding.Fault](err); ok {
			got = append(got, fault.Code)
		}
		if strings.Join(got, " ") != c.want {
			t.Errorf("%s: %v, %v", name, got, err)
		}
	}
}
