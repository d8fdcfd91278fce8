package main

import (
	"cmp"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/rbialm/rbialm/templates"
	"github.com/rbialm/rbialm/templates/bridge/report"
)

func blankCommand() *cobra.Command {
	var flags starterFlags
	var currencies []string
	cmd := &cobra.Command{
		Use:   "blank --regime R --out FILE [--currencies C,...]",
		Short: "Write a regime's prescribed forms, empty",
		Args:  cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			if err := cmp.Or(flags.check(), requireWorkbookName(flags.out)); err != nil {
				return err
			}
			if _, err := report.ParseCurrencies(currencies); err != nil {
				return usagef("--currencies: %v", err)
			}
			err := writeStarter(cmd.Context(), flags.out, flags.force, func(w io.Writer) error { return templates.WriteBlank(w, flags.regime, currencies...) })
			if err == nil {
				fmt.Fprintln(cmd.OutOrStdout(), "Wrote", printable(flags.out))
			}
			return err
		},
	}
	flags.register(cmd, "the workbook to write")
	cmd.Flags().StringSliceVar(&currencies, "currencies", nil, "further currencies to give sheets of their own, such as USD,OTHER")
	return cmd
}
