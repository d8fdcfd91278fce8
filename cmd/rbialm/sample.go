package main

import (
	"context"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/rbialm/rbialm/internal/excel/layout"
	"github.com/rbialm/rbialm/internal/job"
	"github.com/rbialm/rbialm/internal/sample"
)

type sampleFlags struct {
	starterFlags
	rows int
	seed uint64
}

func sampleCommand() *cobra.Command {
	var flags sampleFlags
	cmd := &cobra.Command{
		Use:   "sample --regime R --out FILE|DIR",
		Short: "Write a fictitious book, which is also the template for your own",
		Args:  cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			if err := flags.check(flags.request()); err != nil {
				return err
			}
			if err := flags.write(cmd.Context()); err != nil {
				return err
			}
			_, err := fmt.Fprintln(cmd.OutOrStdout(), "Wrote", printable(flags.out))
			return err
		},
	}
	flags.register(cmd, "a workbook (.xlsx), or a folder for CSV files")
	cmd.Flags().IntVar(&flags.rows, "rows", sample.DefaultRows, "how many positions")
	cmd.Flags().Uint64Var(&flags.seed, "seed", 1, "the same seed gives the same book")
	return cmd
}

func (f *sampleFlags) request() job.Sample {
	return job.Sample{Regime: f.regime, Rows: f.rows, Seed: f.seed}
}

func (f *sampleFlags) write(ctx context.Context) error {
	if isWorkbookName(f.out) {
		sheets, err := f.request().Streamed()
		if err != nil {
			return err
		}
		return writeStarter(ctx, f.out, f.force, func(w io.Writer) error { return layout.WriteXLSX(w, "Sample book", sheets) })
	}
	if slices.Contains([]string{".csv", ".xls", ".xlsm", ".xlsb"}, strings.ToLower(filepath.Ext(f.out))) {
		return usagef("a book has several tables, so --out must end in .xlsx or name a folder")
	}
	tables, err := f.request().Tables()
	for _, t := range tables {
		if err == nil {
			err = writeStarter(ctx, filepath.Join(f.out, t.Name+".csv"), f.force, t.WriteCSV)
		}
	}
	return err
}
