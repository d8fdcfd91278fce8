package main

import (
	"cmp"
	"fmt"
	"io"
	"strconv"
	"strings"

	pretty "github.com/jedib0t/go-pretty/v6/table"

	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/loader"
	"github.com/rbialm/rbialm/internal/money"
)

// printReading shows how each sheet was read.
func printReading(w io.Writer, sheets []loader.SheetReading) {
	for i := range sheets {
		sheet := &sheets[i]
		if sheet.Use == loader.LeftOut {
			fmt.Fprintf(w, "%s: left out. %s\n", oneLine(sheet.Name), oneLine(sheet.Reason))
			if sheet.Doubtful && len(sheet.Columns) > 0 {
				printColumns(w, sheet.Columns)
			}
		} else {
			fmt.Fprintf(w, "%s: %s in %s, under the header in row %d\n", oneLine(sheet.Name), sheet.Use, sheet.Unit, sheet.HeaderRow)
			printColumns(w, sheet.Columns)
			printRows(w, sheet)
		}
		fmt.Fprintln(w)
	}
}

func printColumns(w io.Writer, columns []loader.ColumnReading) {
	t := newTable(w, pretty.Row{"", "Column", "Read as", "Values"})
	for _, c := range columns {
		field := strings.TrimSpace(cmp.Or(c.Field, c.Fixed, "not read") + " " + c.Period + c.Order)
		if c.Doubt != "" {
			field += ": CHECK"
		}
		t.AppendRow(pretty.Row{c.Letter, oneLine(c.Caption), field, oneLine(strings.Join(c.Values, " · "))})
	}
	t.Render()
}

func printRows(w io.Writer, sheet *loader.SheetReading) {
	count := func(n int) string { return money.Grouped(strconv.Itoa(n)) }
	t := newTable(w, pretty.Row{"Counted under", "Rows", "Amount", ""}, 2, 3)
	for _, h := range sheet.Heads {
		t.AppendRow(pretty.Row{strings.TrimSuffix(h.Head+", "+h.Statement, ", "), count(h.Rows), money.Grouped(h.Amount), h.Currency})
	}
	if len(sheet.Heads) > 0 {
		t.Render()
	}
	fmt.Fprintf(w, "Rows counted: %s\n", count(sheet.Counted))
	for _, s := range sheet.Skipped {
		fmt.Fprintf(w, "Skipped: %s, from row %d. %s", count(s.Rows), s.FirstRow, s.Reason)
		if s.Amount != "" {
			fmt.Fprintf(w, ": Rs %s", money.Grouped(s.Amount))
		}
		fmt.Fprintln(w)
	}
	code := ""
	for _, f := range sheet.Findings {
		if f.Severity == finding.Error && f.Code != code { // compute lists them all
			code = f.Code
			fmt.Fprintln(w, "  "+oneLine(f.String()))
		}
	}
}

// printToCheck names what the saved table settles although it was in doubt, as no later run will warn of it,
// and what it cannot settle.
func printToCheck(w io.Writer, result loader.MapResult) {
	for _, f := range result.NotKept {
		fmt.Fprintf(w, "With reading = mapped, still to mend: %s\n", oneLine(f.String()))
	}
	for _, c := range result.Kept() {
		if doubt, found := strings.CutPrefix(c.Note, loader.ToCheck); found {
			fmt.Fprintf(w, "Check %s, saved as %s: %s\n", oneLine(strings.TrimSuffix(c.Sheet+", "+cmp.Or(c.Code, c.Column), ", ")), c.Field+c.Head, oneLine(doubt))
		}
	}
}
