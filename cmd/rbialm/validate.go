package main

import (
	"cmp"
	"context"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"sync/atomic"

	"github.com/spf13/cobra"
	"golang.org/x/sync/errgroup"

	"github.com/rbialm/rbialm/internal/atomicfile"
	"github.com/rbialm/rbialm/internal/job"
	"github.com/rbialm/rbialm/internal/regime/catalog"
	"github.com/rbialm/rbialm/internal/templating"
)

type validateFlags struct {
	bookFlags
	verifyFlags
	bookPath, previous, regime, mapping string
	out, junit                          string
	movement                            float64
	json, strict                        bool
}

func validateCommand() *cobra.Command {
	var flags validateFlags
	cmd := &cobra.Command{
		Use:   "validate FILE|DIR...",
		Short: "Check filled returns before they are filed",
		Long: "Check filled returns, in anyone's layout: completeness, cells, arithmetic, agreement between forms, and limits.\n" +
			"It exits with 1 if a file has an error, and with 0 if there are only warnings.",
		Example: "  rbialm validate returns.xlsx --out marked.xlsx\n" +
			"  rbialm validate returns.xlsx --book book.xlsx --previous last-month.xlsx\n" +
			"  rbialm validate inbox/ --junit results.xml",
		Args: cobra.MinimumNArgs(1),
		RunE: flags.run,
	}
	set := cmd.Flags()
	set.StringVar(&flags.bookPath, "book", "", "recompute from this `BOOK` and list the cells that differ")
	set.StringVar(&flags.previous, "previous", "", "list large movements since the return in this `FILE`, and rows carried over from it")
	set.Float64Var(&flags.movement, "movement", templating.DefaultMovement, "the `percent` from which a movement is large")
	set.StringVar(&flags.regime, "regime", "", "check against this `regime`, one of: "+strings.Join(catalog.IDs(), ", ")+" (default: recognise it)")
	set.StringSliceVar(&flags.forms, "forms", nil, "fail a file that lacks one of these `forms`: "+formList)
	set.StringVar(&flags.mapping, "mapping", "", "settle captions with this mapping `FILE`, as fill does")
	set.StringVar(&flags.out, "out", "", "write a copy with the faults marked to this `FILE`, or copies into this folder")
	set.StringVar(&flags.junit, "junit", "", "write the results as JUnit XML to this `FILE`")
	set.BoolVar(&flags.json, "json", false, "print one JSON document in place of the text")
	set.BoolVar(&flags.strict, "strict", false, "exit with 1 on a warning too")
	flags.registerVerifying(cmd)
	flags.register(cmd)
	return cmd
}

func (f *validateFlags) run(cmd *cobra.Command, args []string) error {
	files, batch := submissions(args)
	marked, err := f.outputs(files, batch)
	if err != nil {
		return err
	}
	validator, err := f.validator(cmd, files[0])
	if err != nil {
		return err
	}
	reports, err := f.validateAll(cmd, files, marked, validator)
	if err != nil {
		return err
	}
	if f.junit != "" {
		if err := atomicfile.Write(cmd.Context(), f.junit, 0o666, func(w io.Writer) error { return templating.WriteJUnit(w, reports) }); err != nil {
			reports[0].Add(unwritable(err))
		}
	}
	summary := templating.Summarise(reports)
	switch {
	case f.json && batch:
		err = printJSON(cmd.OutOrStdout(), summary)
	case f.json:
		err = printJSON(cmd.OutOrStdout(), reports[0])
	case batch:
		printBatch(cmd.OutOrStdout(), summary)
	default:
		printReport(cmd.OutOrStdout(), reports[0])
	}
	if err == nil && (!summary.Passed || (f.strict && summary.Warnings > 0)) {
		return exit(exitFailed)
	}
	return err
}

// markedSuffix ends the name of a marked copy in a folder. Such files are not taken for submissions.
const markedSuffix = "-marked"

// submissions lists the files named and the workbooks in the folders named. A folder that has none stands for
// itself, so that it fails. batch says that the arguments are more than one file.
func submissions(args []string) (files []string, batch bool) {
	for _, arg := range args {
		entries, err := os.ReadDir(arg)
		batch = batch || err == nil || len(args) > 1
		before := len(files)
		for _, entry := range entries {
			name := strings.ToLower(entry.Name())
			kind := filepath.Ext(name)
			if slices.Contains([]string{".xlsx", ".xlsm", ".xlsb", ".xls", ".ods"}, kind) && !entry.IsDir() &&
				!strings.HasPrefix(name, ".") && !strings.HasPrefix(name, "~$") && !strings.HasSuffix(name, markedSuffix+kind) {
				files = append(files, filepath.Join(arg, entry.Name()))
			}
		}
		if len(files) == before {
			files = append(files, filepath.Clean(arg))
		}
	}
	seen := map[string]bool{}
	return slices.DeleteFunc(files, func(file string) bool {
		repeated := seen[file]
		seen[file] = true
		return repeated
	}), batch
}

// outputs names each file's marked copy, or none, and refuses names that would lose something.
func (f *validateFlags) outputs(files []string, batch bool) ([]string, error) {
	marked := make([]string, len(files))
	isWorkbook := slices.Contains([]string{".xlsx", ".xlsm"}, strings.ToLower(filepath.Ext(f.out)))
	for i, file := range files {
		kind := ".xlsx"
		if strings.EqualFold(filepath.Ext(file), ".xlsm") {
			kind = ".xlsm" // Excel will not open macros under another name
		}
		switch name := filepath.Base(file); {
		case f.out == "":
		case !isWorkbook:
			marked[i] = filepath.Join(f.out, strings.TrimSuffix(name, filepath.Ext(name))+markedSuffix+kind)
		case batch:
			return nil, usagef("--out must be a folder when there are several files")
		case !strings.EqualFold(filepath.Ext(f.out), kind):
			return nil, usagef("--out must end in %s for this file", kind)
		default:
			marked[i] = f.out
		}
		if twin := slices.Index(marked, marked[i]); marked[i] != "" && twin < i {
			return nil, usagef("%s and %s would both be marked as %s; rename one", files[twin], file, marked[i])
		}
	}
	inputs := slices.Concat(files, f.inputs(f.bookPath), []string{f.previous, f.mapping})
	for _, out := range append(slices.Clone(marked), f.junit) {
		if err := protectInputs(out, inputs...); err != nil {
			return nil, err
		}
	}
	if f.junit != "" && slices.Contains(marked, f.junit) {
		return nil, usagef("--junit and --out name the same file")
	}
	return marked, nil
}

// validator reads what every file is compared with.
func (f *validateFlags) validator(cmd *cobra.Command, first string) (*job.Validator, error) {
	keys, err := f.publicKeys()
	if err != nil {
		return nil, err
	}
	return job.Validate{
		File: job.OnDisk(first), Regime: f.regime, Forms: f.forms, Mapping: job.OnDisk(f.mapping), Keys: keys,
		Previous: job.OnDisk(f.previous), Movement: f.movement,
		Files: optional(f.bookPath), Positions: job.AllOnDisk(f.positions...), MapFile: job.OnDisk(f.mapFile), Settings: f.settings, Cores: job.Cores{Workers: f.workers},
	}.Prepare(cmd.Context(), host(cmd))
}

// validateAll checks the files side by side. One that cannot be read or marked does not stop the rest.
func (f *validateFlags) validateAll(cmd *cobra.Command, files, marked []string, validator *job.Validator) ([]*templating.Report, error) {
	bar := newProgress(cmd.ErrOrStderr(), "Checking")
	defer bar.end()
	reports := make([]*templating.Report, len(files))
	var done atomic.Int64
	var group errgroup.Group
	group.SetLimit(cmp.Or(f.workers, runtime.GOMAXPROCS(0)))
	for i, path := range files {
		group.Go(func() (err error) {
			reports[i], err = validator.Check(cmd.Context(), job.OnDisk(path), marker(cmd.Context(), marked[i]))
			bar.update(done.Add(1), int64(len(files)))
			return cmp.Or(err, cmd.Context().Err())
		})
	}
	return reports, group.Wait()
}

// marker writes a marked copy to the path, if there is one.
func marker(ctx context.Context, path string) job.Marker {
	if path == "" {
		return nil
	}
	return func(report *templating.Report, write func(io.Writer) error) error {
		if err := atomicfile.Write(ctx, path, 0o666, write); err != nil {
			report.Add(unwritable(err))
		} else {
			report.Marked = path
		}
		return nil
	}
}
