package main

import (
	"cmp"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/rbialm/rbialm/templates"
)

func blankCommand() *cobra.Command {
	var flags starterFlags
	cmd := &cobra.Command{
		Use:   "blank --regime R --out FILE",
		Short: "Write a regime's prescribed forms, empty",
		Args:  cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			if err := cmp.Or(flags.check(), requireWorkbookName(flags.out)); err != nil {
				return err
			}
			err := writeStarter(cmd.Context(), flags.out, flags.force, func(w io.Writer) error { return templates.WriteBlank(w, flags.regime) })
			if err == nil {
				fmt.Fprintln(cmd.OutOrStdout(), "Wrote", printable(flags.out))
			}
			return err
		},
	}
	flags.register(cmd, "the workbook to write")
	return cmd
}
