package slot

import (
	"testing"

	"github.com/rbialm/rbialm/internal/money"
)

func FuzzShares(f *testing.F) {
	for _, seed := range []string{"1d=60, 7d=40", "7D: 100%", "1d=33.333333;7d=66.666667", "3y=100", "1d=50,1d=50", "=", "1d=999"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if percents, ok := parseShares(text, []string{"1d", "7d"}); ok && (min(percents[0], percents[1]) < 0 || percents[0]+percents[1] != money.Whole) {
			t.Errorf("%q is %v", text, percents)
		}
	})
}
