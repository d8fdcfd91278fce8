package main

import (
	"errors"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// withSingleInputs refuses a second file for a flag that takes one, where the first would be dropped in silence.
func withSingleInputs(cmd *cobra.Command) *cobra.Command {
	for _, name := range []string{"deals", "book", "previous", "mapping"} {
		if flag := cmd.Flags().Lookup(name); flag != nil && flag.Value.Type() == "string" {
			flag.Value = singleInput{flag.Value}
		}
	}
	return cmd
}

type singleInput struct{ pflag.Value }

func (v singleInput) Set(path string) error {
	if given := v.String(); given != "" && given != path {
		return errors.New("it takes one file, and has one already")
	}
	return v.Value.Set(path)
}
