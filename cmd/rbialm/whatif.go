package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/rbialm/rbialm/engine"
	"github.com/rbialm/rbialm/engine/table"
	"github.com/rbialm/rbialm/internal/atomicfile"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/tablefile"
	"github.com/rbialm/rbialm/templates"
)

type whatIfFlags struct {
	bookFlags
	deals, out         string
	json, failOnBreach bool
}

// whatIfAnswer is the command's JSON. Without an answer it has only findings.
type whatIfAnswer struct {
	*engine.WhatIf
	Findings []engine.Finding `json:"findings"`
}

func whatifCommand() *cobra.Command {
	var flags whatIfFlags
	cmd := &cobra.Command{
		Use:   "whatif BOOK",
		Short: "Show each limit before and after proposed deals",
		Long: "Show each limit before and after the deals on the book's Proposed sheet, or in a file of their own.\n" +
			"Deals have the columns of Positions. The returns never include them.",
		Example: "  rbialm whatif book.xlsx\n  rbialm whatif book.xlsx --deals today.csv --fail-on-breach",
		Args:    cobra.ExactArgs(1),
		RunE:    func(cmd *cobra.Command, args []string) error { return flags.run(cmd, args[0]) },
	}
	cmd.Flags().StringVar(&flags.deals, "deals", "", "take the deals from this `FILE`, in place of the Proposed sheet")
	cmd.Flags().StringVar(&flags.out, "out", "", "also write the returns, with a What if sheet, to this workbook")
	cmd.Flags().BoolVar(&flags.json, "json", false, "print one JSON document in place of the tables")
	cmd.Flags().BoolVar(&flags.failOnBreach, "fail-on-breach", false, "exit with 3 if a limit stands breached after the deals, or else with 1 if one cannot be judged")
	flags.register(cmd)
	flags.registerForms(cmd)
	return cmd
}

func (f *whatIfFlags) run(cmd *cobra.Command, book string) error {
	opts, err := f.options()
	if f.out != "" {
		err = cmp.Or(err, protectInputs(f.out, append(f.inputs(book), cmp.Or(f.deals, book))...), requireWorkbookName(f.out))
	}
	if f.deals != "" && inBookFolder(f.deals, book) && !strings.HasPrefix(strings.ToLower(filepath.Base(f.deals)), "proposed.") {
		err = usagef("%s is in the book's folder, so its deals would count as positions already; move it out, or name it Proposed", f.deals)
	}
	if err != nil {
		return err
	}
	result, err := f.try(cmd, book, opts)
	if err != nil && cmd.Context().Err() != nil {
		return err
	} else if err != nil {
		result = engine.Refusal(findingOf(err, "file.unreadable"))
	}
	if result.WhatIf == nil && !result.Failed() {
		result = engine.Refusal(withoutDeals(result.Findings))
	}
	if f.failOnBreach && !result.Failed() && !result.WhatIf.Breached() {
		result = refuseUnjudged(result, result.WhatIf.Unjudged)
	}
	if f.out != "" && !result.Failed() {
		if err := atomicfile.Write(cmd.Context(), f.out, 0o666, func(w io.Writer) error { return templates.WriteReport(w, result) }); err != nil {
			result = engine.Refusal(findingOf(err, "output.unwritable"))
		}
	}
	switch err := f.print(cmd, result); {
	case err != nil:
		return err
	case result.Failed():
		return exit(exitFailed)
	case f.failOnBreach && result.WhatIf.Breached():
		return exit(exitBreached)
	}
	return nil
}

func (f *whatIfFlags) try(cmd *cobra.Command, book string, opts engine.Options) (result *engine.Result, err error) {
	if f.deals != "" {
		var release func() error
		if opts.Deals, release, err = tablefile.Open(cmd.Context(), f.deals, nil, tablefile.Options{Password: askPassword(cmd, f.deals), Convert: true}); err != nil {
			return nil, err
		}
		defer func() { err = errors.Join(err, release()) }()
	}
	err = f.read(cmd, book, func(src *table.Source) (err error) {
		result, err = engine.Compute(cmd.Context(), src, opts)
		return err
	})
	return result, err
}

// withoutDeals says why a result has no answer. With --forms, a fault in the deals is only a warning to compute.
func withoutDeals(findings []engine.Finding) engine.Finding {
	if i := slices.IndexFunc(findings, func(f engine.Finding) bool { return f.Code == "analysis.faulty" && f.Sheet == "Proposed" }); i >= 0 {
		findings[i].Severity = finding.Error
		return findings[i]
	}
	return engine.Finding{Severity: finding.Error, Code: "proposed.empty",
		Message: "there are no proposed deals. List them on a sheet named Proposed, with the columns of Positions, or give a file of them with --deals."}
}

func (f *whatIfFlags) print(cmd *cobra.Command, result *engine.Result) error {
	w := cmd.OutOrStdout()
	if f.json {
		return printJSON(w, whatIfAnswer{result.WhatIf, result.Findings})
	}
	printReports(w, slices.DeleteFunc(slices.Clone(result.Reports), func(r engine.Report) bool { return !strings.HasPrefix(r.ID, "what_if_") }))
	printFindings(cmd.ErrOrStderr(), result.Findings)
	if f.out != "" && !result.Failed() {
		fmt.Fprintln(w, "Wrote", printable(f.out))
	}
	return nil
}
