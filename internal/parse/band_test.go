package parse_test

import (
	"testing"

	"github.com/rbialm/rbialm/internal/calendar"
	"github.com/rbialm/rbialm/internal/parse"
)

var bandLadder = calendar.Ladder{}.Then("28d", "1 to 28 days").Then("3m", "29 days to 3 months").
	Then("1y", "The rest of the year").Then("5y", "Over 1 year and upto 5 years").Then("over", "Over 5 years")

func TestBandNamesOneBucketOrARun(t *testing.T) {
	for text, want := range map[string]string{
		"3m": "3m 3m", "12 months": "1y 1y", "over": "over over", "1-28 days": "28d 28d", "the rest of the YEAR": "1y 1y",
		"up to 1y": "28d 1y", "3m to 5y": "1y 5y", "over 1 year": "5y over",
		"30d": "", "2y to 5y": "", "over 2y": "", "soon": "", "": "",
	} {
		got := ""
		if first, last, ok := parse.Band(text, bandLadder); ok {
			got = bandLadder[first].ID + " " + bandLadder[last].ID
		}
		if got != want {
			t.Errorf("%q is %q, want %q", text, got, want)
		}
	}
}

func FuzzBandStaysOnTheLadder(f *testing.F) {
	f.Add("3m to 5y")
	f.Add("over 1 year")
	f.Fuzz(func(t *testing.T, text string) {
		if first, last, ok := parse.Band(text, bandLadder); ok && (first < 0 || first > last || last >= len(bandLadder)) {
			t.Errorf("%q is buckets %d to %d", text, first, last)
		}
	})
}
