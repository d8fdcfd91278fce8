package formula

import (
	"slices"
	"strings"
	"testing"
)

func TestShiftMovesOnlyRelativeReferences(t *testing.T) {
	for source, want := range map[string]string{
		"SUM(A1:$B2, C$3, $D$4)":        "SUM(B3:$B4, D$3, $D$4)",
		"SUM(A:B,1:2,$C:$C)":            "SUM(B:C,3:4,$C:$C)",
		`"A1"&'A1''s'!A1&Q1!A1`:         `"A1"&'A1''s'!B3&Q1!B3`,
		"LOG10(A1)+1E5+FY2026x+A1.b":    "LOG10(B3)+1E5+FY2026x+A1.b",
		"T[[#This Row],[Q1]]+[1]S!A1":   "T[[#This Row],[Q1]]+[1]S!B3",
		"SUM(Jan:Mar!Z9)+#REF!+XFD1+A0": "SUM(Jan:Mar!AA11)+#REF!+A3+A0",
	} {
		if got := Shift(source, 2, 1); got != want {
			t.Errorf("%s gives %s, want %s", source, got, want)
		}
	}
}

func TestReachCoversEveryCopyOfAFormula(t *testing.T) {
	got := slices.Collect(Reach(`A1*'A b'!$C$3+Rate+SUM(Loans[Due],Form!B$2)+INDIRECT("x")`))
	if want := "A:XFD 'A b'!$C$3 Rate Loans[#All] Form!A:XFD INDIRECT()"; strings.Join(got, " ") != want {
		t.Errorf("got %v, want %s", got, want)
	}
}
