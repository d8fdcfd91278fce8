package combine

import (
	"fmt"
	"testing"
)

// holding files a branch with these amounts under six heads.
func holding(t *testing.T, name string, amounts ...int) *filing {
	var positions []string
	for i, head := range []string{"cash", "fixed_assets", "call_borrowings", "equity_capital", "reserves", "other_assets"} {
		positions = append(positions, fmt.Sprint(head, " ", amounts[i]))
	}
	return file(t, name, bank(positions...), "sls-inr")
}

func TestARevisedCopyOrATotalAmongTheBranchesIsPointedOut(t *testing.T) {
	t.Parallel()
	pune, surat, kochi := holding(t, "Pune", 91, 12, 13, 14, 15, 16), holding(t, "Surat", 80, 30, 20, 14, 40, 50), holding(t, "Kochi", 70, 7, 6, 5, 4, 3)
	add(t, "", pune, holding(t, "Shivajinagar", 91, 12, 13, 14, 15, 26)).finds("warning combine.revised Shivajinagar.xlsx")
	add(t, "", pune, holding(t, "Pune Branch (Revised)", 92, 13, 14, 15, 16, 17)).finds("warning combine.revised Pune.xlsx")
	// West is Pune and Surat. The head office's total of those two has a slip in its last amount.
	add(t, "", pune, surat, kochi, holding(t, "West", 171, 42, 33, 28, 55, 66)).finds("warning combine.total West.xlsx")
	add(t, "", pune, surat, holding(t, "Head Office", 171, 42, 33, 28, 55, 60)).finds("warning combine.total Head Office.xlsx")
}

func TestOnlyWordsOfRevisionAreDroppedFromAName(t *testing.T) {
	t.Parallel()
	for name, same := range map[string]bool{
		"X Bank, Delhi (Rev. 2)": true, "Delhi Br., X Bank Ltd": true, "X Bank, Delhi - final v3": true, "X Bank, New Delhi": false, "X Bank, Delhi 2": false,
	} {
		if got := bareName(name) == bareName("X Bank, Delhi"); got != same {
			t.Errorf("%q is the same branch: %t", name, got)
		}
	}
}
