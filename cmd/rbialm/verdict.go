package main

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/jedib0t/go-pretty/v6/table"

	"github.com/rbialm/rbialm/engine"
	"github.com/rbialm/rbialm/internal/calendar"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/templating"
)

// printReport says what a file holds, what was checked, what was found, and the verdict last.
func printReport(w io.Writer, r *templating.Report) {
	if len(r.Forms) > 0 {
		about := []string{oneLine(r.Institution), "regime " + r.Regime}
		if r.AsOf != "" {
			about = append(about, "as on "+calendar.MustParse(r.AsOf).Long())
		}
		var forms []string
		for _, f := range r.Forms {
			forms = append(forms, strings.TrimSpace(f.Form+" "+cmp.Or(f.Country, f.Currency)))
		}
		fmt.Fprintf(w, "%s\nForms: %s\n", strings.TrimPrefix(strings.Join(about, ", "), ", "), strings.Join(forms, ", "))
		printChecks(w, r.Checks)
	}
	printFaults(w, r.Findings)
	if r.Marked != "" {
		fmt.Fprintln(w, "Wrote", oneLine(r.Marked))
	}
	fmt.Fprintf(w, "%s: %s, with %s\n", oneLine(r.File), verdict(r.Passed), tallyOf(r.Errors, r.Warnings))
}

func printChecks(w io.Writer, checks []templating.Check) {
	t := newTable(w, table.Row{"Check", "Result", "Tested"})
	var gaps []string
	for _, c := range checks {
		detail := c.Checked
		if c.Status == templating.Skipped && len(c.NotChecked) == 1 {
			detail = c.NotChecked[0]
		} else {
			gaps = append(gaps, c.NotChecked...)
		}
		t.AppendRow(table.Row{c.Label, strings.Replace(c.Status, templating.Failed, verdict(false), 1), oneLine(detail)})
	}
	t.Render()
	for _, gap := range gaps {
		fmt.Fprintf(w, "not checked: %s\n", oneLine(gap))
	}
}

// printFaults lists findings, and counts those past the first of each kind.
func printFaults(w io.Writer, findings []finding.Finding) {
	const shown = 25
	counts := map[string]int{}
	var cut []string
	for _, f := range findings {
		if counts[f.Code]++; counts[f.Code] <= shown {
			printFindings(w, []engine.Finding{engine.Finding(f)})
		} else if !slices.Contains(cut, f.Code) {
			cut = append(cut, f.Code)
		}
	}
	for _, code := range cut {
		fmt.Fprintf(w, "and %d more [%s]: --json and --out show them all\n", counts[code]-shown, code)
	}
}

func printBatch(w io.Writer, b *templating.Batch) {
	t := newTable(w, table.Row{"File", "As on", "Forms", "Errors", "Warnings", "Result"}, 3, 4, 5)
	failed := 0
	for _, r := range b.Files {
		if len(r.Findings) > 0 || r.Marked != "" {
			fmt.Fprintf(w, "%s\n", oneLine(r.File))
			printFaults(w, r.Findings)
			if r.Marked != "" {
				fmt.Fprintln(w, "Wrote", oneLine(r.Marked))
			}
			fmt.Fprintln(w)
		}
		if !r.Passed {
			failed++
		}
		t.AppendRow(table.Row{oneLine(r.File), r.AsOf, len(r.Forms), r.Errors, r.Warnings, verdict(r.Passed)})
	}
	t.Render()
	fmt.Fprintf(w, "%d of %d passed, with %s\n", len(b.Files)-failed, len(b.Files), tallyOf(b.Errors, b.Warnings))
}

func verdict(passed bool) string {
	if passed {
		return "passed"
	}
	return "FAILED"
}

func tallyOf(errors, warnings int) string {
	return counted(errors, "error") + " and " + counted(warnings, "warning")
}

func counted(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return strconv.Itoa(n) + " " + noun
}
