package main

import (
	"cmp"
	"fmt"
	"io"
	"slices"

	"github.com/jedib0t/go-pretty/v6/table"
	"github.com/jedib0t/go-pretty/v6/text"
	"github.com/spf13/cobra"

	"github.com/rbialm/rbialm/engine"
	"github.com/rbialm/rbialm/internal/atomicfile"
	"github.com/rbialm/rbialm/internal/job"
	"github.com/rbialm/rbialm/internal/money"
	"github.com/rbialm/rbialm/internal/templating"
)

type compareFlags struct {
	both  bookFlags
	sides [2]bookFlags
	out   string
	json  bool
}

func compareCommand() *cobra.Command {
	var flags compareFlags
	cmd := &cobra.Command{
		Use:   "compare OLD NEW",
		Short: "Show what moved between two dates",
		Long: "Show what moved between two dates: limits, key figures, line items and assumptions.\n" +
			"OLD and NEW are books, or .json files saved from rbialm compute --json.",
		Example: "  rbialm compare june.xlsx september.xlsx --out changes.xlsx\n" +
			"  rbialm compare book.xlsx book.xlsx --new-set duration_method=bucket",
		Args: cobra.ExactArgs(2),
		RunE: flags.run,
	}
	cmd.Flags().StringVar(&flags.out, "out", "", "also write a workbook with the change in every cell")
	cmd.Flags().BoolVar(&flags.json, "json", false, "print one JSON document in place of the summary")
	flags.both.registerForms(cmd)
	cmd.Flags().StringArrayVar(&flags.both.settings, "set", nil, "override a setting of both books, as `key=value` (repeatable)")
	cmd.Flags().StringVar(&flags.both.mapFile, "map", "", "read both books by the Mapping table in this `FILE`, which rbialm map wrote")
	cmd.Flags().IntVar(&flags.both.workers, "workers", 0, "how many cores to use (default: all)")
	for i, side := range []string{"old", "new"} {
		cmd.Flags().StringArrayVar(&flags.sides[i].settings, side+"-set", nil, "override a setting of the "+side+" book alone, as `key=value`")
		cmd.Flags().StringArrayVar(&flags.sides[i].positions, side+"-positions", nil, "add the positions in this `FILE` to the "+side+" book's")
	}
	return cmd
}

func (f *compareFlags) run(cmd *cobra.Command, paths []string) error {
	if f.out != "" {
		if err := cmp.Or(protectInputs(f.out, slices.Concat(f.both.inputs(paths[0]), f.sides[0].inputs(paths[0]), f.sides[1].inputs(paths[1]))...), requireWorkbookName(f.out)); err != nil {
			return err
		}
	}
	old, current := f.sides[0], f.sides[1]
	c, err := job.Compare{
		Files: job.AllOnDisk(paths[1]), Positions: job.AllOnDisk(current.positions...), BookSettings: current.settings,
		Previous: job.AllOnDisk(paths[0]), PreviousPositions: job.AllOnDisk(old.positions...), PreviousSettings: old.settings,
		Settings: f.both.settings, MapFile: job.OnDisk(f.both.mapFile), Selection: f.both.selection(), Cores: job.Cores{Workers: f.both.workers},
	}.Run(cmd.Context(), host(cmd))
	if err != nil {
		return err
	}
	if f.out != "" && !c.Failed() {
		if err := atomicfile.Write(cmd.Context(), f.out, 0o666, func(w io.Writer) error { return templating.Templates.WriteComparison(w, c) }); cmd.Context().Err() != nil {
			return cmd.Context().Err()
		} else if err != nil {
			c.Findings = []engine.Finding{engine.Finding(unwritable(err))}
		}
	}
	if err := f.print(cmd, c); err != nil || !c.Failed() {
		return err
	}
	return exit(exitFailed)
}

func (f *compareFlags) print(cmd *cobra.Command, c *engine.Comparison) error {
	w := cmd.OutOrStdout()
	if f.json {
		return printJSON(w, c)
	}
	if !c.Failed() {
		fmt.Fprintf(w, "From %s, as on %s, to %s, as on %s\n", oneLine(c.Old.Input.Name), c.Old.AsOf, oneLine(c.New.Input.Name), c.New.AsOf)
		printReports(w, c.Reports())
		if f.out != "" {
			fmt.Fprintln(w, "Wrote", printable(f.out))
		} else {
			fmt.Fprintln(w, "For the change in every cell, add --out FILE.xlsx.")
		}
	}
	printFindings(cmd.ErrOrStderr(), c.Findings)
	return nil
}

// printReports draws tables of changes. A limit's two statuses share a column, to fit a terminal.
func printReports(w io.Writer, reports []engine.Report) {
	const widestLabel = 60
	for _, r := range reports {
		header, figures := table.Row{r.Title}, []int{}
		columns := slices.DeleteFunc(slices.Clone(r.Columns), func(c engine.Column) bool { return c.ID == "status_before" || c.ID == "headroom" })
		for i, column := range columns {
			if column.ID == "status_after" {
				column.Label = "Status"
			}
			if header = append(header, column.Label); !column.Text {
				figures = append(figures, i+2)
			}
		}
		t := newTable(w, header, figures...)
		for _, row := range r.Rows {
			line := table.Row{text.WrapSoft(oneLine(row.Label), widestLabel)}
			for _, column := range columns {
				switch cell, was := row.Cells[column.ID], row.Cells["status_before"]; {
				case column.ID == "status_after" && was != cell:
					line = append(line, cmp.Or(was, "none")+" → "+cmp.Or(cell, "none"))
				case column.Text:
					line = append(line, text.WrapSoft(oneLine(cell), widestLabel/2))
				default:
					line = append(line, money.Grouped(cell))
				}
			}
			t.AppendRow(line)
		}
		t.Render()
		for _, note := range r.Notes {
			fmt.Fprintln(w, oneLine(note))
		}
	}
}
