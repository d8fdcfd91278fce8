package parse

import (
	"fmt"
	"testing"
)

var captions = map[string]string{
	"Day - 1": "0d..1d", "Next day": "0d..1d", "1 Day": "0d..1d", "2-7 Days": "1d..7d", "Day 2–7": "1d..7d", "8 to 14 days": "7d..14d",
	"15-30 Days": "14d..30d", "1-28 days": "0d..28d", "0-14 days": "0d..14d", "29 days and upto 3 months": "28d..3m",
	"31 Days & upto 2 mont hs": "30d..2m", "28 days and up to 3 months": "28d..3m", "Over 6 mths to 1 year": "6m..1y",
	"More than 2 months and\nupto 3 months": "2m..3m", "Over 3 to 5 years": "3y..5y", "3-6M": "3m..6m", "6M-1Y": "6m..1y",
	"Over one year and up to three years": "1y..3y", "Over 15 years": "15y..over", ">5Y": "5y..over", "5 years and above": "5y..over", "15y+": "15y..over",
	"Up to 3 months": "upper 3m", "<= 1 yr": "upper 1y", "1d": "id 1d", "3m": "id 3m", "3 months": "id 3m", "over": "id over",
}

func TestBucketCaptionsAreReadAsRangesOfTime(t *testing.T) {
	for text, want := range captions {
		span, edges := Span(text)
		got := map[Edges]string{BothEdges: fmt.Sprint(span.From, "..", span.To), UpperEdge: "upper " + span.To.String(), BucketID: "id " + span.To.String()}[edges]
		if got != want {
			t.Errorf("%q: got %q, want %q", text, got, want)
		}
	}
}

func TestOtherCaptionsAreNoBuckets(t *testing.T) {
	for _, text := range []string{"", "Total", "Non-sensitive", "md", "1", "2026", "2-7", "days", "7-2 days", "Overdue", "Year 1", "91 day T-bills", "1 to 2 to 3 years"} {
		if span, edges := Span(text); edges != NoSpan {
			t.Errorf("%q read as %v", text, span)
		}
	}
}

func TestNearestNamesOnlyACloseSlip(t *testing.T) {
	names := []string{"net_worth", "crr_required", "unit"}
	for text, want := range map[string]string{"Networth": "net_worth", "crr_requierd": "crr_required", "colour": ""} {
		if got := Nearest(text, names); got != want {
			t.Errorf("%q: got %q, want %q", text, got, want)
		}
	}
}

func FuzzSpan(f *testing.F) {
	for text := range captions {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if span, edges := Span(text); edges != NoSpan && span.To.String() != "over" && span.From.Years() >= span.To.Years() {
			t.Fatalf("%q is the empty range %v", text, span)
		}
	})
}
