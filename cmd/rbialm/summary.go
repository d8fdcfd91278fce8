package main

import (
	"cmp"
	"fmt"
	"io"
	"strconv"
	"strings"
	"unicode"

	"github.com/jedib0t/go-pretty/v6/table"
	"github.com/jedib0t/go-pretty/v6/text"

	"github.com/rbialm/rbialm/engine"
	"github.com/rbialm/rbialm/internal/calendar"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/money"
)

// printable keeps a user's text from acting on the terminal: control characters are spelled out.
func printable(s string) string {
	var out strings.Builder
	for _, r := range s {
		if (unicode.IsControl(r) && r != '\n') || unicode.Is(unicode.Bidi_Control, r) {
			out.WriteString(strings.Trim(strconv.QuoteRune(r), "'"))
		} else {
			out.WriteRune(r)
		}
	}
	return out.String()
}

// oneLine is printable for text that must not start a line of its own.
func oneLine(s string) string { return strings.ReplaceAll(printable(s), "\n", `\n`) }

// newTable starts a table for the terminal. figures lists the columns, from 1, that are aligned right.
func newTable(w io.Writer, header table.Row, figures ...int) table.Writer {
	t := table.NewWriter()
	t.SetOutputMirror(w)
	t.SetStyle(table.StyleLight)
	t.Style().Format.Header = text.FormatDefault
	t.AppendHeader(header)
	var columns []table.ColumnConfig
	for _, number := range figures {
		columns = append(columns, table.ColumnConfig{Number: number, Align: text.AlignRight, AlignHeader: text.AlignRight})
	}
	t.SetColumnConfigs(columns)
	return t
}

func withUnit(figure, unit string) string {
	if unit == "percent" {
		return figure + "%"
	}
	return money.Grouped(figure) + " " + unit
}

func printSummary(w io.Writer, result *engine.Result) {
	fmt.Fprintf(w, "%s, as on %s: %s positions\n", oneLine(cmp.Or(result.Institution, result.Input.Name)),
		calendar.MustParse(result.AsOf).Long(), money.Grouped(strconv.Itoa(result.Input.Positions)))
	var forms []string
	first := ""
	for i, s := range result.Statements {
		if i == 0 || s.Form != result.Statements[i-1].Form {
			forms = append(forms, s.Form)
			if s.Due != "" && (first == "" || s.Due < first) {
				first = s.Due
			}
		}
	}
	fmt.Fprintf(w, "Forms: %s\n", strings.Join(forms, ", "))
	if first != "" {
		fmt.Fprintf(w, "The first is due by %s.\n", calendar.MustParse(first).Long())
	}
	printLimits(w, result)
	if len(result.KeyFigures) > 0 {
		t := newTable(w, table.Row{"Key figure", ""}, 2)
		for _, figure := range result.KeyFigures {
			t.AppendRow(table.Row{oneLine(figure.Label), withUnit(figure.Value, figure.Unit)})
		}
		t.Render()
	}
}

func printLimits(w io.Writer, result *engine.Result) {
	if len(result.Limits)+len(result.Unjudged) == 0 {
		return
	}
	t := newTable(w, table.Row{"Limit", "Level", "Actual", ""}, 2, 3)
	for _, limit := range result.Limits {
		t.AppendRow(table.Row{oneLine(limit.Label), limitLevel(limit.Limit, limit.Unit, limit.Floor), withUnit(limit.Value, cmp.Or(limit.Unit, "percent")), limitStatus(limit)})
	}
	for _, limit := range result.Unjudged {
		t.AppendRow(table.Row{oneLine(limit.Label), limitLevel(limit.Limit, limit.Unit, limit.Floor), "", "NOT JUDGED"})
	}
	t.Render()
}

func limitLevel(level, unit string, floor bool) string {
	if level == "" {
		return ""
	}
	return map[bool]string{false: "≤ ", true: "≥ "}[floor] + withUnit(level, cmp.Or(unit, "percent"))
}

func limitStatus(limit engine.Limit) string {
	switch {
	case limit.Shortfall != "":
		return "BREACHED by " + withUnit(limit.Shortfall, money.Crore.String())
	case limit.Breached:
		return "BREACHED"
	case limit.Warning:
		return "AMBER"
	}
	return "within"
}

// printFindings lists findings, a line each. Of a kind that repeats it shows the first few, and counts the rest.
func printFindings(w io.Writer, findings []engine.Finding) {
	const shown = 3
	for len(findings) > 0 {
		first, n, count := findings[0], 0, 0
		for ; n < len(findings) && findings[n].Code == first.Code && findings[n].Sheet == first.Sheet; n++ {
			count += 1 + findings[n].More
		}
		listed := findings[:n]
		if first.Severity != finding.Error && first.Cell != "" && n > shown+1 {
			listed = listed[:shown]
		}
		for _, f := range listed {
			fmt.Fprintf(w, "%s: %s [%s]\n", f.Severity, oneLine(f.String()), f.Code)
		}
		if len(listed) < n {
			fmt.Fprintf(w, "%s: and %s more like these [%s]\n", first.Severity, money.Grouped(strconv.Itoa(count-shown)), first.Code)
		}
		findings = findings[n:]
	}
}
