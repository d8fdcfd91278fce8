package sample

import (
	"slices"
	"testing"
)

func TestOnlySamplesOfUpToTenThousandRowsCarryAnalyses(t *testing.T) {
	for rows, want := range map[int]bool{DefaultRows: true, 10_000: true, 10_001: false} {
		tables, err := Tables("bank", rows, 1)
		if err != nil {
			t.Fatal(err)
		}
		for _, name := range []string{"Limits", "Proposed", "Scenarios"} {
			if got := slices.ContainsFunc(tables, func(t Table) bool { return t.Name == name }); got != want {
				t.Errorf("%d rows: has %s is %t", rows, name, got)
			}
		}
	}
}
