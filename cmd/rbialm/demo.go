package main

import (
	"errors"
	"fmt"
	"path/filepath"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/rbialm/rbialm/internal/regime/catalog"
	"github.com/rbialm/rbialm/internal/sample"
)

func demoCommand() *cobra.Command {
	var folder string
	cmd := &cobra.Command{
		Use:   "demo",
		Short: "Write a sample book and its returns, and say what to try next",
		Args:  cobra.NoArgs,
		RunE:  func(cmd *cobra.Command, _ []string) error { return demo(cmd, folder) },
	}
	cmd.Flags().StringVar(&folder, "out", "rbialm-demo", "the folder to write in")
	return cmd
}

func demo(cmd *cobra.Command, folder string) error {
	flags := sampleFlags{starterFlags: starterFlags{regime: catalog.IDs()[0]}, rows: sample.DefaultRows, seed: 1}
	// A book from an earlier demo that has since been edited is someone's work, so the next free name is taken.
	err := errInUse
	for n, name := 1, "book.xlsx"; errors.Is(err, errInUse); n, name = n+1, "book-"+strconv.Itoa(n+1)+".xlsx" {
		flags.out = filepath.Join(folder, name)
		err = flags.write(cmd.Context())
	}
	if err != nil {
		return err
	}
	out, book := cmd.OutOrStdout(), printable(flags.out)
	fmt.Fprintf(out, "Wrote %s, the book of a fictitious bank.\n\n", book)
	if err := new(computeFlags).run(cmd, flags.out); err != nil {
		return err
	}
	_, err = fmt.Fprintf(out, `
Open the returns, then try:
  rbialm compute %[1]s --set duration_method=bucket    RBI's simplified durations
  rbialm compute %[1]s --forms sls-inr --json          one form, as JSON
Put your own rows in a copy of the book; its Help sheet explains each column.
`, book)
	return err
}
