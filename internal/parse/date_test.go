package parse

import (
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/rbialm/rbialm/internal/calendar"
	"github.com/rbialm/rbialm/internal/testenv"
)

var fifthOfApril = []string{
	"2026-04-05", "2026/4/5", "05/04/2026", "5-4-26", "05.04.2026", "5 4 2026", "05-APR-26", "05APR2026", "5 April 2026", "5th April, 2026",
	"April 5, 2026", "Apr-05-26", "Sunday, 5 April 2026", "2026-Apr-05", "20260405", "05042026", "5042026", "20260405143000", "46117", "46117.75",
	"2026-04-05T23:30:00+05:30", "2026-04-05 00:00:00.000", "05/04/2026 2:30 PM", "05-APR-26 12.00.00.000000 AM", "05APR2026:00:00:00", "20260405 10:15",
	"Sun Apr 05 10:30:00 IST 2026", "Apr 5 00:00:00 2026", "05APR26:10:30:00", "2026-04-04T18:30:00.000Z", "2026-04-05T18:30:00", "2026-04-05T23:59:59Z",
}

func TestDatesAreReadAsPeopleAndSystemsWriteThem(t *testing.T) {
	for _, text := range fifthOfApril {
		if got := Date(text, 2006, false).DayFirst; got.String() != "2026-04-05" {
			t.Errorf("%q: got %q", text, got)
		}
	}
}

func TestBothOrdersAreGiven(t *testing.T) {
	for text, want := range map[string][2]string{
		"05/04/2026": {"2026-04-05", "2026-05-04"}, "25/04/2026": {"2026-04-25", ""}, "04/25/2026": {"", "2026-04-25"}, "31/02/2027": {},
		"31-03-75": {"2075-03-31", ""}, "31-03-06": {"2006-03-31", ""}, "31-03-05": {"2105-03-31", ""},
	} {
		if d := Date(text, 2006, false); [2]string{d.DayFirst.String(), d.MonthFirst.String()} != want || !d.Ordered || !d.Shaped {
			t.Errorf("%q: got %+v, want %v", text, d, want)
		}
	}
}

func TestWhatIsNotAWholeDateIsRefused(t *testing.T) {
	for _, text := range []string{"", "2027", "365", "12", "Apr-26", "April 2026", "04/2026", "5.4", "050426", "100426", "soon", "2026-13-01", "05/04/202",
		"05/04/2026 or later", "Apr 5 10:30:00", "05/04 10:30:00", "05/04/2026 06/04/2026", "Apr May 2026", "12345678", "1234567", "-46117", "99999999999999999999"} {
		if d := Date(text, 2006, false); d.DayFirst != 0 || d.MonthFirst != 0 || d.Null {
			t.Errorf("%q read as %+v", text, d)
		}
	}
}

func TestTheZeroDatesOfSystemsAreNoDate(t *testing.T) {
	for _, text := range []string{"0", "00000000", "00/00/0000", "0000-00-00", "01-01-1900", "1900-01-01", "30/12/1899", "0001-01-01", "00/01/1900", "19000101", "01-JAN-1900", "00/00/00"} {
		if d := Date(text, 2006, false); !d.Null {
			t.Errorf("%q read as %+v", text, d)
		}
	}
}

func TestSerialsFollowTheWorkbooksDateSystem(t *testing.T) {
	// The two systems are 1,462 days apart.
	if a, b := Serial("46117", false), Serial("44655", true); a != b || a.DayFirst.String() != "2026-04-05" {
		t.Errorf("got %s and %s", a.DayFirst, b.DayFirst)
	}
	if d := Serial("46116.99999999999", false); d.DayFirst.String() != "2026-04-05" {
		t.Errorf("a hair before midnight: got %s", d.DayFirst)
	}
}

func TestEveryDayIsReadBackFromGosLayouts(t *testing.T) {
	testenv.Property(t, func(t *rapid.T) {
		day := time.Date(2006, 1, 1+rapid.IntRange(0, 36000).Draw(t, "day"), 13, 5, 0, 0, time.UTC)
		layout := rapid.SampledFrom([]string{time.DateOnly, time.RFC3339, "02/01/2006", "2.1.06", "02-Jan-06", "January 2, 2006", "20060102", "02012006"}).Draw(t, "layout")
		if got := Date(day.Format(layout), 2006, false).DayFirst; got.String() != day.Format(time.DateOnly) {
			t.Fatalf("%s read as %s", day.Format(layout), got)
		}
	})
}

func FuzzDate(f *testing.F) {
	for _, text := range fifthOfApril {
		f.Add(text, false)
	}
	f.Fuzz(func(t *testing.T, text string, system1904 bool) {
		if date, ok := ISO(text); ok && date > lastNull && date != Date(text, 2006, false).DayFirst {
			t.Fatalf("%q is %s only as ISO", text, date)
		}
		for _, d := range []Day{Date(Clean(text), 2006, system1904), Serial(text, system1904)} {
			if (!d.Ordered && d.DayFirst != d.MonthFirst) || (d.Null && d.DayFirst != 0) {
				t.Fatalf("%q: %+v", text, d)
			}
			for _, date := range []calendar.Date{d.DayFirst, d.MonthFirst} {
				if date != 0 && Date(date.String(), 2006, false).DayFirst != date {
					t.Fatalf("%q gives %s, which does not read back", text, date)
				}
			}
		}
	})
}

func TestISOTakesJustWhatTheStandardLibraryDoes(t *testing.T) {
	for _, valid := range []string{"2028-02-29", "1999-12-31"} {
		for at := range len(valid) {
			for b := range 256 {
				text := valid[:at] + string([]byte{byte(b)}) + valid[at+1:]
				want, err := time.Parse(time.DateOnly, text)
				if got, ok := ISO(text); ok != (err == nil && want.Year() >= 1900) || (ok && got.String() != text) {
					t.Errorf("%q gives %s, %v", text, got, ok)
				}
			}
		}
	}
}

func TestACodeNeedsNoCleaning(t *testing.T) {
	codes := 0
	for _, valid := range []string{"A0000001", "LN-2026/000000017"} {
		for at := range len(valid) {
			for r := range rune(0x3100) {
				if text := valid[:at] + string(r) + valid[at+1:]; IsCode(text) {
					if codes++; Clean(text) != text || Absent(text) {
						t.Errorf("%q is not clean", text)
					}
				}
			}
		}
	}
	if codes < 1000 {
		t.Errorf("only %d were codes", codes)
	}
}
