package main

import (
	"encoding/csv"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	pretty "github.com/jedib0t/go-pretty/v6/table"
	"github.com/spf13/cobra"

	"github.com/rbialm/rbialm/engine"
	"github.com/rbialm/rbialm/internal/a1"
	"github.com/rbialm/rbialm/internal/excel/layout"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/job"
	"github.com/rbialm/rbialm/internal/loader"
	"github.com/rbialm/rbialm/internal/money"
)

type mapFlags struct {
	bookFlags
	out         string
	json, force bool
}

func mapCommand() *cobra.Command {
	var flags mapFlags
	cmd := &cobra.Command{
		Use:   "map BOOK",
		Short: "List the codes that have no head, and draft the Mapping table",
		Long: "List the GL and product codes that have no head, the largest amount first, and draft the Mapping table.\n" +
			"The draft keeps the rows that Mapping has. The book is never changed.",
		Example: "  rbialm map extract.xlsx\n  rbialm map extract.xlsx --out Mapping.xlsx",
		Args:    cobra.ExactArgs(1),
		RunE:    func(cmd *cobra.Command, args []string) error { return flags.run(cmd, args[0]) },
	}
	flags.register(cmd)
	cmd.Flags().StringVar(&flags.out, "out", "", "write the draft to this `FILE`: .csv, or .xlsx with drop-downs")
	cmd.Flags().BoolVar(&flags.json, "json", false, "print one JSON document in place of the list")
	cmd.Flags().BoolVar(&flags.force, "force", false, "replace a draft that is already there")
	return cmd
}

func (f *mapFlags) run(cmd *cobra.Command, path string) error {
	if f.out != "" {
		if !isWorkbookName(f.out) && !strings.EqualFold(filepath.Ext(f.out), ".csv") {
			return usagef("--out must end in .csv or .xlsx, not %s", finding.Quote(filepath.Base(f.out)))
		}
		if err := protectInputs(f.out, f.inputs(path)...); err != nil {
			return err
		}
	}
	result, err := job.Map{Book: f.book(path)}.Run(cmd.Context(), host(cmd))
	if err != nil {
		return err
	}
	if f.out != "" && result.Draft != nil && !result.Damaged() {
		err := writeStarter(cmd.Context(), f.out, f.force, func(w io.Writer) error { return f.write(w, result.Draft) })
		if err != nil && cmd.Context().Err() != nil {
			return err
		} else if err != nil {
			result = job.MapRefusal(unwritable(err))
		}
	}
	if f.json {
		err = printJSON(cmd.OutOrStdout(), result)
	} else {
		f.print(cmd, result)
	}
	if err == nil && result.Failed() {
		return exit(exitFailed)
	}
	return err
}

func (f *mapFlags) print(cmd *cobra.Command, result loader.MapResult) {
	const shown = 40
	w := cmd.OutOrStdout()
	printFindings(cmd.ErrOrStderr(), finding.Convert[engine.Finding](result.Findings))
	switch {
	case result.Draft == nil:
		return
	case len(result.Codes) > 0:
		t := newTable(w, pretty.Row{"Sheet", "Column", "Code", "Name", "Rows", "Rupees", "Suggested head"}, 5, 6)
		for _, c := range result.Codes[:min(len(result.Codes), shown)] {
			t.AppendRow(pretty.Row{oneLine(c.Sheet), oneLine(c.Column), oneLine(c.Code), oneLine(c.Name), money.Grouped(strconv.Itoa(c.Rows)), money.Grouped(c.Amount), c.Suggested})
		}
		t.Render()
		fmt.Fprintf(w, "Codes with no head: %d\n", len(result.Codes))
	case !result.Failed():
		fmt.Fprintln(w, "Every code has a head.")
	}
	switch {
	case f.out != "" && result.Damaged():
		fmt.Fprintln(cmd.ErrOrStderr(), "No draft was written. Mend the errors above and run again.")
	case f.out != "":
		fmt.Fprintf(w, "Wrote %s. Check and fill in its heads, then put it in the book as Mapping.\n", printable(f.out))
	case len(result.Codes) > 0:
		fmt.Fprintln(w, "Add --out Mapping.xlsx or --out Mapping.csv for a draft with all of them.")
	}
}

func (f *mapFlags) write(w io.Writer, draft *loader.Draft) error {
	if isWorkbookName(f.out) {
		return layout.WriteXLSX(w, "Draft mapping", draftSheets(draft))
	}
	if _, err := io.WriteString(w, "\ufeff"); err != nil { // so that Excel reads it as UTF-8
		return err
	}
	out := csv.NewWriter(w)
	for _, line := range draft.Table {
		line = slices.Clone(line)
		for i, text := range line {
			// Excel would run such text as a formula. The book's reader takes the apostrophe off again.
			if _, err := strconv.ParseFloat(text, 64); err != nil && text != "" && strings.ContainsRune("=+-@", rune(text[0])) {
				line[i] = "'" + text
			}
		}
		if err := out.Write(line); err != nil {
			return err
		}
	}
	out.Flush()
	return out.Error()
}

// draftSheets lays the draft out with a drop-down of heads, and marks the heads that are still to be chosen.
func draftSheets(draft *loader.Draft) []layout.Sheet {
	const spare = 500 // rows below the draft that have the drop-down too
	header := draft.Table[0]
	head := slices.Index(header, "head")
	mapping := layout.Sheet{Name: "Mapping", Widths: make([]float64, len(header)), FrozenRows: 1, Gridlines: true, Landscape: true}
	for i, line := range draft.Table {
		cells := make([]layout.Cell, len(line))
		for c, text := range line {
			style := layout.Style{Format: "@"} // codes keep their zeros
			if i == 0 {
				style = layout.Header
			} else if c == head && i >= len(draft.Table)-len(draft.Codes) {
				style.Fill = layout.PaleAmber
			}
			cells[c], mapping.Widths[c] = layout.Text(text, style), max(mapping.Widths[c], min(float64(len(text)+2), 70), 11)
		}
		mapping.Add(cells...)
	}
	mapping.Widths[head] = 27
	help := layout.Sheet{Name: "Help", Widths: []float64{30, 70}, FrozenRows: 1}
	help.Add(layout.Text("Head", layout.Header), layout.Text("Meaning", layout.Header))
	for _, h := range draft.Heads {
		help.Add(layout.Text(h.ID, layout.Body), layout.Text(h.Label, layout.Body))
	}
	mapping.DropDowns = []layout.DropDown{{
		Range:  a1.Cell(2, head) + ":" + a1.Cell(len(draft.Table)+spare, head),
		Source: fmt.Sprintf("Help!$A$2:$A$%d", len(help.Rows)),
	}}
	return []layout.Sheet{mapping, help}
}
