package main

import (
	"cmp"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/jedib0t/go-pretty/v6/table"
	"github.com/spf13/cobra"

	"github.com/rbialm/rbialm/engine"
	"github.com/rbialm/rbialm/internal/atomicfile"
	"github.com/rbialm/rbialm/internal/calendar"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/job"
	"github.com/rbialm/rbialm/internal/regime/catalog"
	"github.com/rbialm/rbialm/internal/templating"
)

type combineFlags struct {
	bookFlags
	regime, mapping, out string
	json, strict         bool
}

func combineCommand() *cobra.Command {
	var flags combineFlags
	cmd := &cobra.Command{
		Use:   "combine FILE|DIR... --out FILE",
		Short: "Add up the filled returns of several branches",
		Long: "Validate each branch's filled returns, in whatever layout and unit, and add them into one, with each branch's share.\n" +
			"It refuses mixed dates, mixed regimes and a branch that is given twice.",
		Example: "  rbialm combine pune.xlsx surat.xlsx --out bank.xlsx\n" +
			"  rbialm combine inbox/ --set institution=\"Example Bank\" --set net_worth=6165 --out bank.xlsx",
		Args: cobra.MinimumNArgs(1),
		RunE: flags.run,
	}
	set := cmd.Flags()
	set.StringVar(&flags.out, "out", "", "write the combined returns to this `FILE`")
	set.StringArrayVar(&flags.settings, "set", nil, "give a setting of the whole, as `key=value`: institution, net_worth (₹ crore), financing_note, decimals (repeatable)")
	set.StringVar(&flags.regime, "regime", "", "read them as this `regime`, one of: "+strings.Join(catalog.IDs(), ", ")+" (default: recognise it)")
	set.StringVar(&flags.mapping, "mapping", "", "settle captions with this mapping `FILE`, as fill does")
	set.BoolVar(&flags.json, "json", false, "print one JSON document in place of the summary")
	set.BoolVar(&flags.strict, "strict", false, "exit with 1 on a warning too")
	set.IntVar(&flags.workers, "workers", 0, "how many cores to use (default: all); the figures do not depend on it")
	flags.registerForms(cmd)
	return cmd
}

func (f *combineFlags) run(cmd *cobra.Command, args []string) error {
	var files []string
	for _, arg := range args { // one at a time, so that a file which is named twice is refused, not dropped
		named, _ := submissions([]string{arg})
		files = append(files, named...)
	}
	if f.out == "" && !f.json {
		return usagef("--out is required")
	}
	if f.out != "" {
		if err := cmp.Or(protectInputs(f.out, append(slices.Clone(files), f.mapping)...), requireWorkbookName(f.out)); err != nil {
			return err
		}
	}
	c, err := job.Combine{
		Files: job.AllOnDisk(files...), Regime: f.regime, Forms: f.forms, Mapping: job.OnDisk(f.mapping), Settings: f.settings, Cores: job.Cores{Workers: f.workers},
	}.Run(cmd.Context(), host(cmd))
	if err != nil {
		return err
	}
	if f.out != "" && c.Passed {
		if err := atomicfile.Write(cmd.Context(), f.out, 0o666, c.Write); cmd.Context().Err() != nil {
			return cmd.Context().Err()
		} else if err != nil {
			c.Findings, c.Errors, c.Passed = slices.Insert(c.Findings, 0, templating.FileFinding{Finding: unwritable(err)}), 1, false
		}
	}
	if f.json {
		err = printJSON(cmd.OutOrStdout(), c)
	} else {
		printCombination(cmd.OutOrStdout(), c, f.out)
	}
	if err == nil && (!c.Passed || (f.strict && c.Warnings > 0)) {
		return exit(exitFailed)
	}
	return err
}

func printCombination(w io.Writer, c *templating.Combination, out string) {
	if c.Passed {
		var forms []string
		for _, s := range c.Statements {
			forms = append(forms, s.Form)
		}
		fmt.Fprintf(w, "%s, regime %s, as on %s\nForms: %s\n", oneLine(c.Institution), c.Regime, calendar.MustParse(c.AsOf).Long(), strings.Join(slices.Compact(forms), ", "))
		printReports(w, c.Shares[:min(len(c.Shares), 1)])
		printLimits(w, &engine.Result{Limits: c.Limits})
	} else if len(c.Branches) > 0 {
		t := newTable(w, table.Row{"File", "Branch", "Regime", "As on", "Forms"}, 5)
		for _, b := range c.Branches {
			t.AppendRow(table.Row{oneLine(b.File), oneLine(b.Name), b.Regime, b.AsOf, len(b.Forms)})
		}
		t.Render()
	}
	printByFile(w, c.Findings)
	if c.Passed {
		fmt.Fprintf(w, "Wrote %s, the sum of %d returns, with %s\n", oneLine(out), len(c.Branches), counted(c.Warnings, "warning"))
	} else {
		fmt.Fprintf(w, "Nothing was written: %s\n", tallyOf(c.Errors, c.Warnings))
	}
}

// printByFile lists the findings on the whole, then those of each file under its name.
func printByFile(w io.Writer, findings []templating.FileFinding) {
	byFile := map[string][]finding.Finding{}
	for _, f := range findings {
		byFile[f.File] = append(byFile[f.File], f.Finding)
	}
	for _, file := range slices.Sorted(maps.Keys(byFile)) {
		if file != "" {
			fmt.Fprintf(w, "%s\n", oneLine(file))
		}
		printFaults(w, byFile[file])
	}
}
