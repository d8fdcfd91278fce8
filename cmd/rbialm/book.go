package main

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"strings"
	"sync"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/rbialm/rbialm/engine/table"
	"github.com/rbialm/rbialm/internal/job"
	"github.com/rbialm/rbialm/internal/query"
	"github.com/rbialm/rbialm/internal/tablefile"
)

// passwordVariable holds the password of a protected workbook. A flag would show it to every user of the machine.
const passwordVariable = "RBIALM_PASSWORD"

// bookFlags are the flags of every command that reads a book.
type bookFlags struct {
	settings  []string
	positions []string
	mapFile   string
	forms     []string
	workers   int
}

func (b *bookFlags) register(cmd *cobra.Command) {
	cmd.Flags().StringArrayVar(&b.settings, "set", nil, "override a setting, as `key=value` (repeatable)")
	cmd.Flags().StringArrayVar(&b.positions, "positions", nil, "add the positions in this `FILE` to the book's (repeatable)")
	cmd.Flags().StringVar(&b.mapFile, "map", "", "read the book by the Mapping table in this `FILE`, which rbialm map wrote")
	cmd.Flags().IntVar(&b.workers, "workers", 0, "how many cores to use (default: all); the figures do not depend on it")
}

func (b *bookFlags) registerForms(cmd *cobra.Command) {
	cmd.Flags().StringSliceVar(&b.forms, "forms", nil, "only these `forms`, from: "+formList)
}

func (b *bookFlags) book(path string) job.Book {
	return job.Book{Files: job.AllOnDisk(path), Positions: job.AllOnDisk(b.positions...), MapFile: job.OnDisk(b.mapFile), Settings: b.settings, Cores: job.Cores{Workers: b.workers}}
}

func (b *bookFlags) selection() job.Selection { return job.Selection{Forms: b.forms} }

// inputs lists the files and folders that a book is read from.
func (b *bookFlags) inputs(path string) []string {
	return append([]string{path, cmp.Or(b.mapFile, path)}, b.positions...)
}

// optional gives the file of a flag that may be left out.
func optional(path string) []job.File {
	if path == "" {
		return nil
	}
	return job.AllOnDisk(path)
}

// host runs jobs on the user's own files, with a progress bar and a prompt for passwords on a terminal.
func host(cmd *cobra.Command) job.Host {
	return job.Host{
		Convert: true, ShowErrors: true,
		Queries:  queries(cmd),
		Password: func(name string) func() (string, error) { return askPassword(cmd, name) },
		Progress: func() (func(done, total int64), func()) {
			bar := newProgress(cmd.ErrOrStderr(), "Reading")
			return bar.update, bar.end
		},
	}
}

// queries gives the way to run a book's .sql files, or nil if no database is named.
func queries(cmd *cobra.Command) tablefile.RunQueries {
	connection := strings.TrimSpace(os.Getenv(tablefile.DatabaseVariable))
	if connection == "" {
		return nil
	}
	return func(ctx context.Context, sheets []*table.Sheet) (func() error, error) {
		counter := newProgress(cmd.ErrOrStderr(), "Querying")
		defer counter.end()
		return query.Run(ctx, connection, sheets, counter.count)
	}
}

// prompting keeps files that are read side by side from asking for their passwords at once.
var prompting sync.Mutex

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
		prompting.Lock()
		defer prompting.Unlock()
		fmt.Fprintf(cmd.ErrOrStderr(), "Password for %s: ", printable(path))
		password, err := term.ReadPassword(int(input.Fd()))
		fmt.Fprintln(cmd.ErrOrStderr())
		return string(password), err
	})
}
