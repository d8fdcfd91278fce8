package main

import (
	"cmp"
	"context"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	pretty "github.com/jedib0t/go-pretty/v6/table"
	"github.com/spf13/cobra"

	"github.com/rbialm/rbialm/engine"
	"github.com/rbialm/rbialm/internal/alco/study"
	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/excel/layout"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/job"
	"github.com/rbialm/rbialm/internal/regime/catalog"
)

type studyFlags struct {
	bookFlags
	out                 string
	confidence          float64
	json, sample, force bool
}

func studyCommand() *cobra.Command {
	var flags studyFlags
	cmd := &cobra.Command{
		Use:   "study HISTORY",
		Short: "Estimate from history how deposits, loans and commitments behave",
		Long: "Estimate core deposits, early withdrawal, roll-over, prepayment, devolvement and the exercise of options from history,\n" +
			"and write Behaviour rows with a note for the ALCO's approval.\n" +
			"HISTORY is a workbook, a folder or a CSV file with the columns date, head and balance, and the month's flows.",
		Example: "  rbialm study --sample history.xlsx\n" +
			"  rbialm study history.xlsx\n" +
			"  rbialm study balances.csv --set regime=bank --out Behaviour.csv",
		Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error { return flags.run(cmd, args[0]) },
	}
	cmd.Flags().StringArrayVar(&flags.settings, "set", nil, "override a setting, as `key=value` (repeatable)")
	cmd.Flags().Float64Var(&flags.confidence, "confidence", study.DefaultConfidence, "of the volatile shares, the bounds and the back-tests, in `PERCENT`")
	cmd.Flags().StringVar(&flags.out, "out", "", "the workbook to write, or a .csv for the Behaviour rows alone (default: HISTORY-study.xlsx, or none with --json)")
	cmd.Flags().BoolVar(&flags.json, "json", false, "print one JSON document in place of the summary")
	cmd.Flags().BoolVar(&flags.sample, "sample", false, "first write a fictitious history as HISTORY, which is also the template for your own")
	cmd.Flags().BoolVar(&flags.force, "force", false, "replace an earlier output that differs, which may be an approved note")
	return cmd
}

// writeSampleHistory is never forced, since a file that differs may be someone's own history.
func writeSampleHistory(ctx context.Context, path, regime string) error {
	sheets, err := study.Sample(regime, 1)
	if err != nil {
		return usageError{err}
	}
	err = writeStarter(ctx, path, false, func(w io.Writer) error { return layout.WriteXLSX(w, "Sample history", sheets) })
	if errors.Is(err, errInUse) {
		return usagef("--sample would overwrite %s; choose another name", path)
	}
	return err
}

func (f *studyFlags) check(path string) error {
	if f.out == "" && !f.json {
		f.out = besideBook(path, "-study.xlsx")
	}
	switch {
	case f.sample && !isWorkbookName(path):
		return usagef("with --sample, HISTORY must end in .xlsx")
	case f.out != "" && !isWorkbookName(f.out) && !strings.EqualFold(filepath.Ext(f.out), ".csv"):
		return usagef("--out must end in .xlsx or .csv, not %s", finding.Quote(filepath.Base(f.out)))
	}
	return nil
}

func (f *studyFlags) run(cmd *cobra.Command, path string) error {
	request := job.Study{Files: job.AllOnDisk(path), Settings: f.settings, Confidence: f.confidence}
	err := cmp.Or(job.Check(request), f.check(path))
	if err == nil && f.sample {
		regime, given := request.Setting(string(book.KeyRegime))
		if !given {
			regime = catalog.IDs()[0]
		}
		if err = writeSampleHistory(cmd.Context(), path, regime); err == nil && !f.json {
			fmt.Fprintf(cmd.OutOrStdout(), "Wrote %s, a fictitious history.\n", printable(path))
		}
	}
	if err == nil && f.out != "" {
		err = protectInputs(f.out, path)
	}
	if err != nil {
		return err
	}
	result, err := request.Run(cmd.Context(), host(cmd))
	if err != nil {
		return err
	}
	if f.out != "" && !result.Failed() {
		err := writeStarter(cmd.Context(), f.out, f.force, func(w io.Writer) error { return f.write(w, result) })
		if err != nil && cmd.Context().Err() != nil {
			return err
		} else if err != nil {
			result = study.Refusal(unwritable(err))
		}
	}
	if err = f.print(cmd, result); err == nil && result.Failed() {
		return exit(exitFailed)
	}
	return err
}

func (f *studyFlags) write(w io.Writer, result *study.Result) error {
	if isWorkbookName(f.out) {
		return job.WriteStudy(w, result)
	}
	return csv.NewWriter(w).WriteAll(result.Table())
}

func (f *studyFlags) print(cmd *cobra.Command, result *study.Result) error {
	w := cmd.OutOrStdout()
	if f.json {
		return printJSON(w, result)
	}
	if result.Failed() {
		printFindings(cmd.ErrOrStderr(), finding.Convert[engine.Finding](result.Findings))
		_, err := fmt.Fprintln(cmd.ErrOrStderr(), "No study was written. Mend the errors above and run again.")
		return err
	}
	t := newTable(w, pretty.Row{"Study", "Estimate", "", "Months", "Back-test"}, 3, 4)
	for _, s := range result.Studies {
		t.AppendRow(pretty.Row{s.Title, s.Estimates[0].Label, s.Estimates[0].Percent + "%", s.Months, s.BackTest.Verdict()})
	}
	t.Render()
	printFindings(cmd.ErrOrStderr(), finding.Convert[engine.Finding](result.Findings))
	_, err := fmt.Fprintf(w, "Wrote %s, with %d Behaviour rows for the ALCO to approve.\n", printable(f.out), len(result.Behaviour))
	return err
}
