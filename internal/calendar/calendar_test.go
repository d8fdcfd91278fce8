package calendar

import (
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/rbialm/rbialm/internal/testenv"
)

func TestEveryDayAgreesWithPackageTime(t *testing.T) {
	want, _ := New(MinYear, 1, 1)
	for day := time.Date(MinYear, 1, 1, 0, 0, 0, 0, time.UTC); day.Year() <= MaxYear; day, want = day.Add(24*time.Hour), want+1 {
		year, month, dom := day.Date()
		got, ok := New(year, int(month), dom)
		if y, m, d := got.Civil(); !ok || got != want || y != year || m != int(month) || d != dom {
			t.Fatalf("%s came back as %s", day.Format(time.DateOnly), got)
		}
	}
}

func TestDaysThatDoNotExistAreRefused(t *testing.T) {
	for _, d := range [][3]int{{2027, 2, 29}, {2100, 2, 29}, {2026, 4, 31}, {2026, 13, 1}, {2026, 1, 0}, {1899, 12, 31}, {10000, 1, 1}} {
		if _, ok := New(d[0], d[1], d[2]); ok {
			t.Errorf("%v was accepted", d)
		}
	}
}

func TestAddMonths(t *testing.T) {
	for _, c := range []struct {
		name, from string
		months     int
		want       string
	}{
		{"a month's end stays a month's end", "2026-09-30", 6, "2027-03-31"},
		{"a long month's end does not spill over", "2026-03-31", 1, "2026-04-30"},
		{"the day is clamped to February", "2026-01-30", 1, "2026-02-28"},
		{"February's end in a leap year", "2027-02-28", 12, "2028-02-29"},
		{"the 28th of a leap February is not its end", "2028-02-28", 1, "2028-03-28"},
		{"backwards", "2026-05-15", -17, "2024-12-15"},
	} {
		if got := MustParse(c.from).AddMonths(c.months).String(); got != c.want {
			t.Errorf("%s: %s + %d = %s, want %s", c.name, c.from, c.months, got, c.want)
		}
	}
}

// Excel shows DATE(2000,1,1) as 36526, or as 35064 in a 1904 workbook.
func TestSerials(t *testing.T) {
	for _, c := range []struct {
		serial int
		in1904 bool
		want   string
	}{
		{36526, false, "2000-01-01"}, {35064, true, "2000-01-01"}, {1, false, "1900-01-01"}, {59, false, "1900-02-28"},
		{60, false, ""}, {61, false, "1900-03-01"}, {0, false, ""}, {0, true, "1904-01-01"}, {2958465, false, "9999-12-31"}, {2958466, false, ""},
	} {
		got, _ := FromSerial(c.serial, c.in1904)
		if got.String() != c.want || (c.serial > 60 && got != 0 && got.Serial(c.in1904) != c.serial) {
			t.Errorf("serial %d (1904: %t) is %q, want %q", c.serial, c.in1904, got, c.want)
		}
	}
}

func TestTenors(t *testing.T) {
	for text, want := range map[string]Tenor{
		"14d": {Days: 14}, "6M": {Months: 6}, "2 years": {Months: 24}, "8.5y": {Months: 102}, "4m15d": {4, 15}, "2w": {Days: 14},
	} {
		if got, ok := ParseTenor(text); !ok || got != want {
			t.Errorf("%q read as %v, want %v", text, got, want)
		}
	}
	for _, text := range []string{"", "y", "0d", "1.1y", "-3m", "101y", "3", "15d4m"} {
		if got, ok := ParseTenor(text); ok {
			t.Errorf("%q read as %v", text, got)
		}
	}
}

func FuzzParseTenor(f *testing.F) {
	for _, seed := range []string{"14d", "8.5y", "4m15d", "3 months", "999w9999d"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		tenor, ok := ParseTenor(text)
		if last := MustParse("9999-12-31"); ok && tenor.After(last) <= last {
			t.Fatalf("%q does not move a date forward", text)
		}
	})
}

func TestADateFallsInTheOneBucketThatSpansIt(t *testing.T) {
	ladder := Ladder{}.Then("1d", "").Then("30d", "").Then("2m", "").Then("1y", "").Then("over", "")
	testenv.Property(t, func(t *rapid.T) {
		asOf := MustParse("2020-01-01").AddDays(rapid.IntRange(0, 4000).Draw(t, "asOf"))
		date := asOf.AddDays(rapid.IntRange(1, 500).Draw(t, "days"))
		if b := ladder[ladder.On(asOf).Find(date)]; date <= b.From.After(asOf) || date > b.To.After(asOf) {
			t.Fatalf("%s fell in %s from %s", date, b.ID, asOf)
		}
	})
}
