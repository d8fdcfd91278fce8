package main

import (
	"cmp"
	"context"
	"io"
	"maps"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/spf13/cobra"
	"golang.org/x/sync/errgroup"

	"github.com/rbialm/rbialm/engine"
	"github.com/rbialm/rbialm/engine/table"
	"github.com/rbialm/rbialm/internal/atomicfile"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/regime/catalog"
	"github.com/rbialm/rbialm/internal/tablefile"
	"github.com/rbialm/rbialm/templates/bridge/locate"
	"github.com/rbialm/rbialm/templates/bridge/validate"
)

type validateFlags struct {
	bookFlags
	verifyFlags
	book, previous, regime, mapping string
	out, junit                      string
	movement                        float64
	json, strict                    bool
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
	set.StringVar(&flags.book, "book", "", "recompute from this `BOOK` and list the cells that differ")
	set.StringVar(&flags.previous, "previous", "", "list large movements since the return in this `FILE`, and rows carried over from it")
	set.Float64Var(&flags.movement, "movement", validate.DefaultMovement, "the `percent` from which a movement is large")
	set.StringVar(&flags.regime, "regime", "", "check against this `regime`, one of: "+strings.Join(catalog.IDs(), ", ")+" (default: recognise it)")
	set.StringSliceVar(&flags.forms, "forms", nil, "fail a file that lacks one of these `forms`: "+strings.Join(formIDs(), ", "))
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
	opts, err := f.evidence(cmd)
	if err != nil {
		return err
	}
	reports, err := f.validateAll(cmd, files, marked, opts)
	if err != nil {
		return err
	}
	if f.junit != "" {
		if err := atomicfile.Write(cmd.Context(), f.junit, 0o666, func(w io.Writer) error { return validate.WriteJUnit(w, reports) }); err != nil {
			reports[0].Add(finding.Finding(findingOf(err, "output.unwritable")))
		}
	}
	summary := validate.Summarise(reports)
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
	if err == nil && (!summary.Passed || f.strict && summary.Warnings > 0) {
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
	inputs := slices.Concat(files, f.inputs(f.book), []string{f.previous, f.mapping})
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

// evidence checks the flags, and reads what every file is compared with.
func (f *validateFlags) evidence(cmd *cobra.Command) (validate.Options, error) {
	given, err := f.options()
	opts := validate.Options{Regime: f.regime, Forms: given.Forms, Movement: f.movement}
	switch {
	case err != nil:
		return opts, err
	case f.regime != "" && !slices.Contains(catalog.IDs(), f.regime):
		return opts, usagef("--regime must be one of: %s", strings.Join(catalog.IDs(), ", "))
	case !(f.movement > 0):
		return opts, usagef("--movement takes a per cent above 0")
	case f.book == "" && len(f.settings)+len(f.positions) > 0:
		return opts, usagef("--set and --positions are about the book, so they need --book")
	}
	if opts.Keys, err = f.publicKeys(); err != nil {
		return opts, err
	}
	if f.book != "" {
		opts.Book = f.computer(cmd, given)
	}
	if f.mapping != "" {
		text, err := os.ReadFile(f.mapping)
		if err == nil {
			opts.Mapping, err = locate.ParseMapping(text)
		}
		if err != nil {
			return opts, usagef("--mapping: %v", err)
		}
	}
	if f.previous != "" {
		err = withFile(cmd, f.previous, func(file tablefile.File, reading tablefile.Options) error {
			loaded, err := validate.Load(cmd.Context(), file, reading)
			if err == nil {
				opts.Previous = loaded.Workbook
			}
			return err
		})
		if err != nil {
			return opts, usagef("--previous: %v", err)
		}
	}
	return opts, nil
}

// computer computes the book once for each set of forms that is asked for.
func (f *validateFlags) computer(cmd *cobra.Command, given engine.Options) func(engine.Options) (*engine.Result, error) {
	var mu sync.Mutex
	results := map[string]*engine.Result{}
	return func(needed engine.Options) (*engine.Result, error) {
		mu.Lock()
		defer mu.Unlock()
		key := strings.Join(needed.Forms, ",")
		if results[key] == nil {
			opts := engine.Options{Forms: needed.Forms, Settings: maps.Clone(given.Settings), Workers: given.Workers}
			maps.Copy(opts.Settings, needed.Settings)
			err := f.read(cmd, f.book, func(src *table.Source) (err error) {
				results[key], err = engine.Compute(cmd.Context(), src, opts)
				return err
			})
			if err != nil {
				results[key] = engine.Refusal(findingOf(err, "file.unreadable"))
			}
		}
		return results[key], cmd.Context().Err()
	}
}

// withFile opens a workbook's file for as long as use runs.
func withFile(cmd *cobra.Command, path string, use func(tablefile.File, tablefile.Options) error) error {
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		return finding.Faultf(finding.Place{}, "file.none", "The folder %s has no workbook to check.", finding.Quote(path))
	}
	file, release, err := tablefile.OpenFile(path)
	if err != nil {
		return err
	}
	defer func() { _ = release() }() // it was only read
	return use(file, tablefile.Options{Password: oneAtATime(askPassword(cmd, path)), Convert: true})
}

var prompting sync.Mutex

// oneAtATime keeps files that are read side by side from asking for their passwords at once.
func oneAtATime(ask func() (string, error)) func() (string, error) {
	if ask == nil {
		return nil
	}
	return func() (string, error) {
		prompting.Lock()
		defer prompting.Unlock()
		return ask()
	}
}

// validateAll checks the files side by side. One that cannot be read or marked does not stop the rest.
func (f *validateFlags) validateAll(cmd *cobra.Command, files, marked []string, opts validate.Options) ([]*validate.Report, error) {
	bar := newProgress(cmd.ErrOrStderr(), "Checking")
	defer bar.end()
	reports := make([]*validate.Report, len(files))
	var done atomic.Int64
	var group errgroup.Group
	group.SetLimit(cmp.Or(f.workers, runtime.GOMAXPROCS(0)))
	for i, path := range files {
		group.Go(func() error {
			err := withFile(cmd, path, func(file tablefile.File, reading tablefile.Options) (err error) {
				reports[i], err = validateFile(cmd.Context(), file, reading, opts, marked[i])
				return err
			})
			if err != nil {
				reports[i] = validate.Refusal(finding.Finding(findingOf(err, "file.unreadable")))
			}
			reports[i].File = path
			bar.update(done.Add(1), int64(len(files)))
			return cmd.Context().Err()
		})
	}
	return reports, group.Wait()
}

func validateFile(ctx context.Context, file tablefile.File, reading tablefile.Options, opts validate.Options, marked string) (*validate.Report, error) {
	report, loaded, err := validate.File(ctx, file, reading, opts)
	if err != nil || marked == "" || loaded == nil {
		return report, err
	}
	if err := atomicfile.Write(ctx, marked, 0o666, func(w io.Writer) error { return loaded.Mark(ctx, w, report.Findings) }); err != nil {
		report.Add(finding.Finding(findingOf(err, "output.unwritable")))
	} else {
		report.Marked = marked
	}
	return report, nil
}
