package main

import (
	"cmp"
	"encoding/json"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"testing"

	"github.com/rbialm/rbialm/engine"
	"github.com/rbialm/rbialm/internal/testenv"
)

// workedCase is a small book's expected.json. Its figures were worked out from RBI's text or by arithmetic, as Why says.
type workedCase struct {
	Why, Command string
	Arguments    []string
	// Statements is by "form/currency" or "form/country", row and column. With InRupees, a bucket that is not listed is nil.
	Statements map[string]map[string]map[string]float64
	InRupees   bool `json:"in_rupees"`
	Limits     map[string]bool
	// Warns must match a warning or an error. One that matches OrWarns stands in for the figures.
	Warns   string
	OrWarns string `json:"or_warns"`
}

type caseResult struct {
	Statements []engine.Statement
	Limits     []engine.Limit
	Findings   []engine.Finding
}

func (r *caseResult) says(pattern string) bool {
	routine := []string{"book.unbalanced", "limit.breached", "reserve.not_set"} // any fragment of a book gives these
	return slices.ContainsFunc(r.Findings, func(f engine.Finding) bool {
		return f.Severity != "note" && !slices.Contains(routine, f.Code) && regexp.MustCompile("(?i)"+pattern).MatchString(f.Message)
	})
}

func TestWorkedCases(t *testing.T) {
	for _, file := range testenv.Glob(t, "testdata/cases/*/*/expected.json") {
		folder := filepath.Dir(file)
		t.Run(filepath.Base(folder), func(t *testing.T) {
			var c workedCase
			var result caseResult
			if err := json.Unmarshal(must(os.ReadFile(file)), &c); err != nil {
				t.Fatal(err)
			}
			code, out, said := runCommand(t, append([]string{cmp.Or(c.Command, "compute"), filepath.Join(folder, "book"), "--json"}, c.Arguments...)...)
			if err := json.Unmarshal([]byte(out), &result); err != nil {
				t.Fatalf("exit %d: %s", code, said)
			}
			switch {
			case c.OrWarns != "" && result.says(c.OrWarns):
			case c.Warns != "" && !result.says(c.Warns), code != 0 && (c.Warns == "" || c.Statements != nil):
				t.Errorf("%s\nexit %d, with %v", c.Why, code, result.Findings)
			default:
				c.checkFigures(t, &result)
			}
		})
	}
}

func (c *workedCase) checkFigures(t *testing.T, result *caseResult) {
	compared := 0
	for _, s := range result.Statements {
		name := s.Form + "/" + cmp.Or(s.Country, s.Currency)
		for _, row := range s.Rows {
			if want, listed := c.Statements[name][row.ID]; listed {
				c.checkRow(t, name, s.Unit, row, want)
				compared++
			}
		}
	}
	for _, rows := range c.Statements {
		compared -= len(rows)
	}
	if compared != 0 {
		t.Errorf("%d rows are missing", -compared)
	}
	for id, breached := range c.Limits {
		if !slices.ContainsFunc(result.Limits, func(l engine.Limit) bool { return l.ID == id && l.Breached == breached }) {
			t.Errorf("%s\nwant %s breached %t, got %+v", c.Why, id, breached, result.Limits)
		}
	}
}

func (c *workedCase) checkRow(t *testing.T, name, unit string, row engine.Row, want map[string]float64) {
	scale, tolerance := 1.0, 1e-5
	if c.InRupees {
		scale, tolerance = map[string]float64{"crore": 1e7, "lakh": 1e5}[unit], 2
		for column := range row.Cells {
			if _, listed := want[column]; !listed && column != "total" {
				want[column] = 0
			}
		}
	}
	for column, figure := range want {
		got, _ := strconv.ParseFloat(row.Cells[column], 64)
		if !(math.Abs(got*scale-figure) <= tolerance) {
			t.Errorf("%s\n%s %s %s is %v, want %v", c.Why, name, row.ID, column, got*scale, figure)
		}
	}
}
