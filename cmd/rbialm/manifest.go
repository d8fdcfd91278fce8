package main

import (
	"io"

	"github.com/spf13/cobra"

	"github.com/rbialm/rbialm/internal/atomicfile"
	"github.com/rbialm/rbialm/manifest"
)

func manifestCommand() *cobra.Command {
	var address, out string
	cmd := &cobra.Command{
		Use:   "manifest --url URL [--out FILE]",
		Short: "Print the manifest with which Excel loads the add-in",
		Args:  cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			if address == "" {
				return usagef("--url is required: it is the address that rbialm serve prints")
			}
			xml, err := manifest.XML(address)
			if err != nil {
				return usageError{err}
			}
			write := func(w io.Writer) error {
				_, err := w.Write(xml)
				return err
			}
			if out == "" {
				return write(cmd.OutOrStdout())
			}
			return atomicfile.Write(cmd.Context(), out, 0o666, write)
		},
	}
	cmd.Flags().StringVar(&address, "url", "", "the service's https `URL`")
	// Windows PowerShell's > would write UTF-16 under a declaration of UTF-8.
	cmd.Flags().StringVar(&out, "out", "", "write to this `FILE`, in place of standard output")
	return cmd
}
