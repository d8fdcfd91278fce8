package main

import (
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
	"sync"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/rbialm/rbialm/engine"
	"github.com/rbialm/rbialm/engine/table"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/form"
	"github.com/rbialm/rbialm/internal/regime/catalog"
	"github.com/rbialm/rbialm/internal/tablefile"
)

// passwordVariable holds the password of a protected workbook. A flag would show it to every user of the machine.
const passwordVariable = "RBIALM_PASSWORD"

// bookFlags are the flags of every command that reads a book.
type bookFlags struct {
	settings  []string
	positions []string
	forms     []string
	workers   int
}

func (b *bookFlags) register(cmd *cobra.Command) {
	cmd.Flags().StringArrayVar(&b.settings, "set", nil, "override a setting, as `key=value` (repeatable)")
	cmd.Flags().StringArrayVar(&b.positions, "positions", nil, "add the positions in this `FILE` to the book's (repeatable)")
	cmd.Flags().IntVar(&b.workers, "workers", 0, "how many cores to use (default: all); the figures do not depend on it")
}

func (b *bookFlags) registerForms(cmd *cobra.Command) {
	cmd.Flags().StringSliceVar(&b.forms, "forms", nil, "only these `forms`, from: "+strings.Join(formIDs(), ", "))
}

var formIDs = sync.OnceValue(func() []string {
	var ids []string
	for _, r := range catalog.All(form.Standard) {
		for _, id := range r.FormIDs() {
			if !slices.Contains(ids, id) {
				ids = append(ids, id)
			}
		}
	}
	return ids
})

// options checks the flags, and gives them as the engine takes them.
func (b *bookFlags) options() (engine.Options, error) {
	opts := engine.Options{Settings: map[string]string{}, Workers: b.workers}
	if b.workers < 0 || b.workers > 1024 {
		return opts, usagef("--workers takes a number from 1 to 1024")
	}
	for _, setting := range b.settings {
		key, value, ok := strings.Cut(setting, "=")
		if !ok || key == "" {
			return opts, usagef("--set takes key=value, such as --set as_of=2026-03-31, not %s", finding.Quote(setting))
		}
		opts.Settings[key] = value
	}
	for _, id := range b.forms {
		if id = strings.ToLower(strings.TrimSpace(id)); !slices.Contains(formIDs(), id) {
			return opts, usagef("there is no form %s; choose among: %s", finding.Quote(id), strings.Join(formIDs(), ", "))
		}
		opts.Forms = append(opts.Forms, id)
	}
	return opts, nil
}

// inputs lists the files and folders that a book is read from.
func (b *bookFlags) inputs(path string) []string { return append([]string{path}, b.positions...) }

// read opens a book, with a progress bar on a terminal, and closes it once use returns.
func (b *bookFlags) read(cmd *cobra.Command, path string, use func(*table.Source) error) error {
	bar := newProgress(cmd.ErrOrStderr(), "Reading")
	defer bar.end()
	src, closeBook, err := tablefile.Open(cmd.Context(), path, b.positions, tablefile.Options{
		Password: askPassword(cmd, path), Convert: true, Progress: bar.update,
	})
	if err != nil {
		return err
	}
	return errors.Join(use(src), closeBook())
}

// compute runs the engine on a book. One that cannot be opened gives a Result too, with the reason as its finding.
func (b *bookFlags) compute(cmd *cobra.Command, path string) (*engine.Result, error) {
	opts, err := b.options()
	if err != nil {
		return nil, err
	}
	var result *engine.Result
	err = b.read(cmd, path, func(src *table.Source) (err error) {
		result, err = engine.Compute(cmd.Context(), src, opts)
		return err
	})
	if err == nil || cmd.Context().Err() != nil {
		return result, err
	}
	return engine.Refusal(findingOf(err, "file.unreadable")), nil
}

// findingOf reports an error as a finding: a Fault under its own code, and any other under this one.
func findingOf(err error, code string) engine.Finding {
	if fault, ok := errors.AsType[*finding.Fault](err); ok {
		return engine.Finding(fault.Finding())
	}
	return engine.Finding{Severity: finding.Error, Code: code, Message: err.Error()}
}

// askPassword gets a workbook's password from the environment or, on a terminal, from the user.
func askPassword(cmd *cobra.Command, path string) func() (string, error) {
	if password := os.Getenv(passwordVariable); password != "" {
		return func() (string, error) { return password, nil }
	}
	input, ok := cmd.InOrStdin().(*os.File)
	if !ok || !term.IsTerminal(int(input.Fd())) {
		return nil
	}
	return sync.OnceValues(func() (string, error) {
		fmt.Fprintf(cmd.ErrOrStderr(), "Password for %s: ", printable(path))
		password, err := term.ReadPassword(int(input.Fd()))
		fmt.Fprintln(cmd.ErrOrStderr())
		return string(password), err
	})
}
