package finding

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/rbialm/rbialm/internal/testenv"
)

func TestAThousandOfOneKindAreGrouped(t *testing.T) {
	var list List
	list.Warnf(Place{}, "book.unbalanced", "it does not balance.")
	for row := 1001; row >= 2; row-- {
		list.Errorf(Place{"Positions", row, 6}, "date.unreadable", "row %d is wrong.", row)
	}
	all := list.All()
	if len(all) != listed+1 || all[0].String() != "Positions!G2: row 2 is wrong." || all[listed].Severity != Warning {
		t.Fatalf("got %v", all)
	}
	if last := all[listed-1]; last.More != 1000-listed || !strings.Contains(last.Message, "980 more") {
		t.Errorf("the last listed is %+v", last)
	}
}

func TestTheSameFaultFromTwoStatementsCountsOnce(t *testing.T) {
	var list List
	for row := 1; row <= 100; row++ {
		for range 2 {
			list.Errorf(Place{"Positions", row, 3}, "maturity_date.missing", "no date.")
		}
	}
	if all := list.All(); len(all)+all[len(all)-1].More != 100 {
		t.Errorf("%d listed and %d more, of 100", len(all), all[len(all)-1].More)
	}
}

func TestFindingsDoNotDependOnHowWorkWasShared(t *testing.T) {
	testenv.Property(t, func(t *rapid.T) {
		var whole, merged List
		var parts [3]List
		for row := range rapid.IntRange(0, 200).Draw(t, "rows") {
			code := rapid.SampledFrom([]string{"a", "b"}).Draw(t, "code")
			whole.Errorf(Place{"S", row + 1, 0}, code, "row %d", row)
			parts[rapid.IntRange(0, 2).Draw(t, "worker")].Errorf(Place{"S", row + 1, 0}, code, "row %d", row)
		}
		for i := range parts {
			merged.Merge(&parts[i])
		}
		if diff := cmp.Diff(whole.All(), merged.All()); diff != "" {
			t.Fatal(diff)
		}
	})
}

func TestQuoteTamesUsersText(t *testing.T) {
	if got := Quote("a\x1b[2J\n" + strings.Repeat("b", 100)); strings.ContainsAny(got, "\x1b\n") || len(got) > 80 {
		t.Errorf("got %s", got)
	}
}
