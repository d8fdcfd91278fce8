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
		Short: "Show how a book is read, and save the reading as its Mapping table",
		Long: "Show how each sheet is read: its columns, the rows that are counted and skipped, and the amount under each head.\n" +
			"List the GL and product codes that have no head, the largest amount first.\n" +
			"--out saves it all as a Mapping table, which keeps the rows that Mapping has. The book is never changed.",
		Example: "  rbialm map march.xlsx\n  rbialm map march.xlsx --out Mapping.xlsx\n  rbialm compute april.xlsx --map Mapping.xlsx --set reading=mapped",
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
	if result.Draft == nil {
		return
	}
	printReading(w, result.Reading)
	switch {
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
		fmt.Fprintf(w, "Wrote %s. Check it and fill in its blanks, then give it with --map, or put it in the book as Mapping.\n", printable(f.out))
		printToCheck(w, result)
	case !result.Damaged():
		fmt.Fprintln(w, "Add --out Mapping.xlsx or --out Mapping.csv to save this reading, and correct it there.")
	}
}

func (f *mapFlags) write(w io.Writer, draft *loader.Draft) error {
	if isWorkbookName(f.out) {
		return job.WriteMapping(w, draft)
	}
	if _, err := io.WriteString(w, "\ufeff"); err != nil { // so that Excel reads it as UTF-8
		return err
	}
	out := csv.NewWriter(w)
	for _, line := range draft.Mapping {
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
