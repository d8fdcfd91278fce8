// Command rbialm computes RBI's Asset Liability Management returns from a book of positions.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"runtime"
	"strings"
	"syscall"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/rbialm/rbialm/internal/job"
	"github.com/rbialm/rbialm/internal/launch"
	"github.com/rbialm/rbialm/internal/version"
)

// The exit codes. Scripts rely on them.
const (
	exitDone        = 0 // warnings and breaches included
	exitFailed      = 1 // the input has errors, or the work could not be done
	exitUsage       = 2
	exitBreached    = 3
	exitInterrupted = 130
)

func main() {
	paceCollector()
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop) // a second Ctrl-C ends the process at once
	root, byExplorer := rootCommand(), launch.ByExplorer()
	clicked := len(os.Args) == 1 && (byExplorer || launch.OwnsWindow())
	if clicked {
		root.SetArgs(doubleClick)
	}
	code := execute(ctx, root)
	if (clicked || (byExplorer && launch.OwnsWindow())) && code != exitDone && code != exitInterrupted {
		fmt.Fprint(os.Stderr, "Press Enter to close this window.")
		_, _ = readLine(root) // any input will do
	}
	os.Exit(code)
}

func init() {
	cobra.EnableCommandSorting = false
	cobra.MousetrapHelpText = "" // or cobra would refuse to run for a double click, and at log-on
}

func rootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:           "rbialm",
		Short:         "RBI's Asset Liability Management returns, from the workbook you already keep",
		Version:       version.Number,
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	for _, command := range commands {
		cmd := withSingleInputs(command())
		if runtime.GOOS == "windows" {
			withPatterns(cmd)
		}
		root.AddCommand(cmd)
	}
	help := root.HelpFunc()
	root.SetHelpFunc(func(cmd *cobra.Command, args []string) {
		cmd.Flags().VisitAll(func(flag *pflag.Flag) {
			flag.Usage = strings.Replace(flag.Usage, formList, strings.Join(job.FormIDs(), ", "), 1)
		})
		help(cmd, args)
	})
	return root
}

// formList stands for the forms' ids in a flag's text until help is shown, since listing them builds every regime.
const formList = "the ids of the forms"

// exit ends a command with a code, once the command has said why.
type exit int

func (e exit) Error() string { return fmt.Sprintf("exit status %d", int(e)) }

// usageError is a fault in the command line that only the command itself can see.
type usageError struct{ error }

func usagef(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

// execute runs the command line and gives its exit code. Whatever fails before a command starts is wrong usage.
func execute(ctx context.Context, root *cobra.Command) int {
	started := false
	var watch func(*cobra.Command)
	watch = func(cmd *cobra.Command) {
		if run := cmd.RunE; run != nil {
			cmd.RunE = func(cmd *cobra.Command, args []string) error {
				started = true
				return run(cmd, args)
			}
		}
		for _, sub := range cmd.Commands() {
			watch(sub)
		}
	}
	watch(root)

	cmd, err := root.ExecuteContextC(ctx)
	if err == nil {
		return exitDone
	}
	if code, ok := errors.AsType[exit](err); ok {
		return int(code)
	}
	if ctx.Err() != nil {
		fmt.Fprintln(cmd.ErrOrStderr(), "rbialm: stopped")
		return exitInterrupted
	}
	fmt.Fprintln(cmd.ErrOrStderr(), "rbialm:", printable(err.Error()))
	_, invalid := errors.AsType[*job.Invalid](err)
	if _, wrong := errors.AsType[usageError](err); wrong || invalid || !started {
		fmt.Fprintf(cmd.ErrOrStderr(), "See: %s --help\n", cmd.CommandPath())
		return exitUsage
	}
	return exitFailed
}
