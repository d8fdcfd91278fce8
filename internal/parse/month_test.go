package parse

import "testing"

func TestAMonthIsReadAsItsLastDay(t *testing.T) {
	for _, text := range []string{"Feb-24", "February 2024", "2024-02", "02/2024", "Feb'24", "2024 Feb"} {
		if got, ok := MonthEnd(text); !ok || got.String() != "2024-02-29" {
			t.Errorf("%q gives %s, %v", text, got, ok)
		}
	}
	for _, text := range []string{"", "Feb", "24-Feb", "02/24", "2023-24", "29/02/2024", "45351.5", "Feb Mar"} {
		if got, ok := MonthEnd(text); ok {
			t.Errorf("%q gives %s", text, got)
		}
	}
}

func FuzzMonthEnd(f *testing.F) {
	f.Add("Feb-24")
	f.Add("2024/12")
	f.Fuzz(func(t *testing.T, text string) {
		if got, ok := MonthEnd(text); ok {
			if month, day := got.Split(); day != month.Days() {
				t.Errorf("%q gives %s", text, got)
			}
		}
	})
}
