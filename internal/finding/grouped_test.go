package finding

import (
	"fmt"
	"slices"
	"testing"
)

func TestWarningsThatAreAlikeAreGroupedAndErrorsAreNot(t *testing.T) {
	var list List
	for row := 2; row <= 101; row++ {
		list.Warnf(Place{"A", row, 0}, "date.placeholder", "Row %d has no date.", row)
		list.Errorf(Place{"A", row, 1}, "date.range", "Too early.")
	}
	list.Warnf(Place{"A", 500, 0}, "date.placeholder", "Another wording.")
	list.Warnf(Place{"A", 600, 2}, "date.placeholder", "Row %d has no date.", 600)
	for _, sheet := range []string{"B", "C", "D", "E"} {
		list.Warnf(Place{sheet, 1, 0}, "unit.stated", "In lakh.")
	}
	var got []string
	for _, f := range list.Grouped()[listed:] {
		got = append(got, fmt.Sprint(f, " +", f.More))
	}
	want := []string{"A!A2: Row 2 has no date. There are 99 more of this kind. +99", "A!A500: Another wording. +0", "A!C600: Row 600 has no date. +0",
		`B!A1: In lakh. So it is on the sheets "C", "D", "E". +3`}
	if !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
	if all := list.All(); len(all) != 2*listed+4 || all[2*listed-1].More != 102-listed {
		t.Errorf("All has %d findings", len(all))
	}
}
