package worksheet

import (
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/rbialm/rbialm/addin"
)

func call(name, args string, dates1904 bool) (any, error) {
	decoder := json.NewDecoder(strings.NewReader("[" + args + "]"))
	decoder.UseNumber()
	var values []any
	if err := decoder.Decode(&values); err != nil {
		return nil, err
	}
	return Call(name, values, dates1904)
}

func TestValues(t *testing.T) {
	for _, tc := range []struct {
		name, args string
		dates1904  bool
		want       any
	}{
		// Day 46112 is 31 March 2026, which is day 44650 counted from 1904.
		{"BUCKET", `"bank", "liquidity", 46112, 46113.5`, false, "1d"},
		{"BUCKET", `"Payments Bank", "Liquidity", 46112, "05/04/2026"`, false, "7d"},
		{"BUCKET", `"bank", "rate", 44650, "2026-09-30", null`, true, "6m"},
		{"BUCKET", `"aifi", "liquidity", 46112, 46117, false`, false, "14d"},
		// The example on Microsoft's page for MDURATION gives 5.736.
		{"MDURATION", `"2008-01-01", "2016-01-01", 0.08, "9%", 2, 1`, false, 5.736},
		// One payment in half a year: 0.5 ÷ (1 + 0.08 ÷ 2).
		{"MDURATION", `"2026-03-31", "2026-09-30", 0.07, 0.08`, false, 0.5 / 1.04},
		// RBI's illustration: Commercial Banks ALM Directions, paragraph 261.
		{"MDG", `1.96, 1.25, "18,251", 18590`, false, 0.687},
		{"DELTAMVE", `0.687, 18251, 200`, false, -250.769},
		{"DELTAMVE", `0.687, 18251, 200, 1350`, false, -0.1858},
	} {
		got, err := call(tc.name, tc.args, tc.dates1904)
		figure, isFigure := got.(float64)
		if want, _ := tc.want.(float64); err != nil || (isFigure && math.Abs(figure-want) > 5e-4) || (!isFigure && got != tc.want) {
			t.Errorf("%s(%s) = %v, %v; want %v", tc.name, tc.args, got, err, tc.want)
		}
	}
}

func TestWhatCannotBeReadIsNamedAndNeverTakenAsZero(t *testing.T) {
	for _, tc := range [][3]string{
		{"BUCKET", `"bank", "liquidity", 46112, 0`, "date must be a date"},
		{"BUCKET", `"bank", "liquidity", 46112, "31/02/2027"`, "31/02/2027"},
		{"BUCKET", `"insurer", "liquidity", 46112, 46113`, "no regime"},
		{"MDURATION", `46112, 47000, 7.18, 7.2`, "fractions"},
		{"MDURATION", `46112, 47000, 0.07, 0.07, 2.5`, "whole number"},
		{"MDG", `1.96, null, 18251, 18590`, "mdl must be"},
		{"MDG", `1.96, 1.25, "5 crore", 18590`, "rsa must be"},
		{"MDG", `1.96, 1.25, 1e400, [1]`, "rsa must be"},
		{"MDG", `1, 1, 1, 1, 1`, "takes only"},
		{"DELTAMVE", `0.687, 18251, 0.02`, "basis points"},
		{"DELTAMVE", `0.687, 18251, 200, 0`, "equity"},
		{"VLOOKUP", ``, "no function"},
	} {
		if got, err := call(tc[0], tc[1], false); !strings.Contains(fmt.Sprint(err), tc[2]) {
			t.Errorf("%s(%s) = %v, %v; want an error with %q", tc[0], tc[1], got, err, tc[2])
		}
	}
}

func TestExcelIsToldOfTheSameFunctions(t *testing.T) {
	var metadata struct {
		Functions []struct {
			ID         string
			Parameters []struct{ Name string }
		}
	}
	if err := json.Unmarshal(addin.Files()["functions.json"], &metadata); err != nil || len(metadata.Functions) != len(functions) {
		t.Fatalf("%d functions are described, of %d: %v", len(metadata.Functions), len(functions), err)
	}
	for _, f := range metadata.Functions {
		var names []string
		for _, parameter := range f.Parameters {
			names = append(names, parameter.Name)
		}
		if !slices.Equal(names, functions[f.ID].parameters) {
			t.Errorf("%s: Excel is told %v, and the service reads %v", f.ID, names, functions[f.ID].parameters)
		}
	}
}
