package loader

import (
	"testing"

	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/parse"
)

func TestTenuresAreReadInTheirOwnUnitOrTheCaptions(t *testing.T) {
	for _, c := range []struct {
		caption, text string
		want          book.Period
	}{
		{"Tenure", "36", book.Period{Months: 36, Bare: true}},
		{"Tenure (Months)", "36", book.Period{Months: 36}},
		{"tenor_in_days", "91", book.Period{Days: 91}},
		{"Tenure (Weeks)", "52", book.Period{Days: 364}},
		{"Term (Yrs)", "2.5", book.Period{Months: 30}},
		{"Residual Tenor (Years)", "0.1", book.Period{Months: 1, Days: 6}}, // 1.2 months, and a fifth of 30.44 days
		{"Tenure (Days)", "60 months", book.Period{Months: 60}},
		{"Tenure", "1 year 6 months", book.Period{Months: 18}},
	} {
		if got, ok := readPeriod(c.text, periodUnitIn(c.caption), parse.Point); !ok || got != c.want {
			t.Errorf("%q under %q is %+v, want %+v", c.text, c.caption, got, c.want)
		}
	}
}

func FuzzPeriod(f *testing.F) {
	for _, seed := range []string{"36", "5y", "91 days", "2.5", "1e9", "-3", "999y9999m"} {
		f.Add(seed, uint8(inYears))
	}
	f.Fuzz(func(t *testing.T, text string, unit uint8) {
		period, ok := readPeriod(text, periodUnit(unit)%(inYears+1), parse.Point)
		if ok && (period.Months < 0 || period.Days < 0 || period.Days > 36525 || (period.Months > 1200 && !period.Bare)) {
			t.Errorf("%q is %+v", text, period)
		}
	})
}
