package tablefile

import (
	"slices"
	"strings"
	"testing"

	"github.com/rbialm/rbialm/engine/table"
)

func TestAPageKeepsTheCurrencyAndUnitOfItsNumbers(t *testing.T) {
	sheet, err := readHTML(t.Context(), "page", strings.NewReader(`<style>.xl65 {color:red; mso-number-format:"\0022€\0022\#\,\#\#0\;\\-0";}</style><table><tr>
<td x:num="1000.4">$1,000<td x:num="2.5">2.50 lakh<td x:num="2500000">2.5 million<td class=xl65>7<td style='mso-number-format:"0\.00\0022 crore\0022"' class=xl65>3<td>4</table>`))
	if err != nil {
		t.Fatal(err)
	}
	want := []table.Cell{
		{Kind: table.Number, Text: "1000.4", Shown: table.In("USD", 0)}, {Kind: table.Number, Text: "2.5", Shown: table.In("", 5)}, {Kind: table.Number, Text: "2500000"},
		{Kind: table.Text, Text: "7", Shown: table.In("EUR", 0)}, {Kind: table.Text, Text: "3", Shown: table.In("", 7)}, {Kind: table.Text, Text: "4"},
	}
	var got []table.Cell
	for row, err := range sheet.Rows(t.Context()) {
		if err != nil {
			t.Fatal(err)
		}
		got = append(got, row.Cells...)
	}
	if !slices.Equal(got, want) {
		t.Errorf("got %+v", got)
	}
}
