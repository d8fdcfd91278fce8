package main

import (
	"cmp"
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"
	"sync/atomic"

	"github.com/spf13/cobra"
	"golang.org/x/sync/errgroup"

	"github.com/rbialm/rbialm/engine"
	"github.com/rbialm/rbialm/internal/atomicfile"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/money"
	"github.com/rbialm/rbialm/internal/parse"
	"github.com/rbialm/rbialm/internal/tablefile"
	"github.com/rbialm/rbialm/templates/bridge/fill"
	"github.com/rbialm/rbialm/templates/bridge/seal"
)

type fillFlags struct {
	bookFlags
	signFlags
	templates                  []string
	out, mapping, saveMapping  string
	currency, formulas         string
	dryRun, json, failOnBreach bool
}

func fillCommand() *cobra.Command {
	var flags fillFlags
	cmd := &cobra.Command{
		Use:   "fill BOOK... --template FILE",
		Short: "Write the returns into your own copy of RBI's template",
		Long: "Write each book's returns into a copy of each template, changing nothing else in it.\n" +
			"The forms are found by their captions. BOOK is a book, or a folder of books.",
		Example: "  rbialm fill book.xlsx --template sls.xlsx --out sls-march.xlsx\n" +
			"  rbialm fill branches/ --template sls.xlsx --template irs.xlsm --out filled/\n" +
			"  rbialm fill book.xlsx --template sls.xlsx --dry-run",
		Args: cobra.MinimumNArgs(1),
		RunE: flags.run,
	}
	flags.register(cmd)
	flags.registerForms(cmd)
	flags.registerSigning(cmd)
	set := cmd.Flags()
	set.StringArrayVar(&flags.templates, "template", nil, "the `FILE` to fill, .xlsx or .xlsm (repeatable)")
	set.StringVar(&flags.out, "out", "", "the file to write, or a folder (default: BOOK-TEMPLATE beside each book, or none with --json)")
	set.BoolVar(&flags.dryRun, "dry-run", false, "show how each row and column is read, and write nothing")
	set.StringVar(&flags.mapping, "mapping", "", "a `FILE` that settles doubtful captions (default: TEMPLATE"+mappingSuffix+", if it is there)")
	set.StringVar(&flags.saveMapping, "save-mapping", "", "write the doubtful captions to this `FILE`, as a mapping to complete")
	set.StringVar(&flags.currency, "currency", "", "the currency for forms that name none (default: a file for each that is due)")
	set.StringVar(&flags.formulas, "formulas", string(fill.Keep), "for a template's formula that disagrees with the book: keep, replace or refuse")
	set.BoolVar(&flags.json, "json", false, "print one JSON document in place of the summary")
	set.BoolVar(&flags.failOnBreach, "fail-on-breach", false, "exit with 3 if a limit is breached")
	return cmd
}

// filling is one run of the command.
type filling struct {
	*fillFlags
	cmd       *cobra.Command
	engine    engine.Options
	fill      fill.Options
	templates []*template
	inputs    []string
	sealer    *seal.Signer
}

func (f *fillFlags) check() (fill.Options, error) {
	opts := fill.Options{Formulas: fill.Formulas(f.formulas), Spread: f.currency == ""}
	currency, known := parse.Currency(f.currency)
	if opts.Currency = currency; strings.EqualFold(f.currency, string(money.Other)) {
		opts.Currency, known = money.Other, true
	}
	switch {
	case len(f.templates) == 0:
		return opts, usagef("--template is required; rbialm blank writes one")
	case len(f.templates) > 1 && f.mapping+f.saveMapping != "":
		return opts, usagef("--mapping and --save-mapping take one template; with several, keep each mapping beside its template as TEMPLATE%s", mappingSuffix)
	case f.currency != "" && !known:
		return opts, usagef("--currency takes a code such as INR or USD, or OTHER, not %s", finding.Quote(f.currency))
	case !slices.Contains([]fill.Formulas{fill.Keep, fill.Replace, fill.Refuse}, opts.Formulas):
		return opts, usagef("--formulas takes keep, replace or refuse, not %s", finding.Quote(f.formulas))
	}
	return opts, nil
}

func (f *fillFlags) run(cmd *cobra.Command, args []string) (err error) {
	r := &filling{fillFlags: f, cmd: cmd}
	if r.fill, err = f.check(); err != nil {
		return err
	}
	if r.engine, err = f.options(); err != nil {
		return err
	}
	if r.sealer, err = f.signer(cmd); err != nil {
		return err
	}
	for _, path := range f.templates {
		r.templates = append(r.templates, &template{path: path, mapping: f.mappingOf(path)})
	}
	jobs, err := r.jobs(args)
	if err = cmp.Or(err, r.checkDraft()); err != nil {
		return err
	}
	for _, t := range r.templates {
		if err := t.open(cmd); err != nil {
			return err
		}
	}
	outcomes, err := r.fillAll(jobs)
	if err != nil {
		return err
	}
	if err := r.saveDraft(); err != nil {
		return err
	}
	if err := r.print(outcomes); err != nil {
		return err
	}
	switch {
	case slices.ContainsFunc(outcomes, func(o *filled) bool { return o.Status == statusFailed }):
		return exit(exitFailed)
	case f.failOnBreach && slices.ContainsFunc(outcomes, func(o *filled) bool { return o.Breached }):
		return exit(exitBreached)
	}
	return nil
}

const batchGCPercent = 400

// fillAll takes as many books at a time as there are cores, and gives the outcomes in the books' order.
func (r *filling) fillAll(jobs []fillJob) ([]*filled, error) {
	workers := r.workers
	if workers == 0 {
		workers = runtime.GOMAXPROCS(0)
	}
	r.engine.Workers = max(workers/len(jobs), 1)
	if len(jobs) > 1 && os.Getenv("GOGC") == "" {
		// Each book leaves much garbage and little that lives, so the collector would run several times a book.
		defer debug.SetGCPercent(debug.SetGCPercent(batchGCPercent))
	}
	bar := newProgress(r.cmd.ErrOrStderr(), "Filling")
	defer bar.end()
	reading := tablefile.Options{Password: askPassword(r.cmd, "the protected books"), Convert: true}
	if len(jobs) == 1 {
		reading.Password, reading.Progress = askPassword(r.cmd, jobs[0].book), bar.update
	}
	var done atomic.Int64
	each := make([][]*filled, len(jobs))
	group, ctx := errgroup.WithContext(r.cmd.Context())
	group.SetLimit(workers)
	for i, job := range jobs {
		group.Go(func() error {
			if ctx.Err() == nil {
				each[i] = r.fillBook(ctx, job, reading)
				bar.update(done.Add(1), int64(len(jobs)))
			}
			return ctx.Err()
		})
	}
	err := group.Wait()
	return slices.Concat(each...), err
}

// fillBook fills every template from one book. Whatever goes wrong is in the outcomes.
func (r *filling) fillBook(ctx context.Context, job fillJob, reading tablefile.Options) []*filled {
	src, closeBook, err := tablefile.Open(ctx, job.book, r.positions, reading)
	if err == nil {
		defer func() { _ = closeBook() }() // it was only read
	}
	book := &fill.Book{Source: src, Options: r.engine}
	var all []*filled
	for i, t := range r.templates {
		first := &filled{Book: job.book, Template: t.path, Out: job.outs[i]}
		all = append(all, first)
		switch {
		case t.refusal != nil:
			first.fail(*t.refusal)
		case err != nil:
			first.fail(findingOf(err, "file.unreadable"))
		default:
			for _, currency := range r.fillOne(ctx, book, t, r.fill, first) {
				opts, more := r.fill, &filled{Book: job.book, Template: t.path, Currency: string(currency)}
				if opts.Currency = currency; job.outs[i] != "" {
					more.Out = withSuffix(job.outs[i], "-"+string(currency))
				}
				r.fillOne(ctx, book, t, opts, more)
				all = append(all, more)
			}
		}
	}
	return all
}

// fillOne makes one file, and gives the currencies that need files of their own.
func (r *filling) fillOne(ctx context.Context, book *fill.Book, t *template, opts fill.Options, outcome *filled) []money.Currency {
	plan, content, err := t.Fill(ctx, book, opts)
	if err != nil {
		outcome.fail(findingOf(err, "fill.failed"))
		return nil
	}
	if outcome.take(plan, r.dryRun); plan.Failed() {
		return nil
	}
	if r.failOnBreach && !outcome.Breached {
		if judged := refuseUnjudged(plan.Result, plan.Result.Unjudged); judged.Failed() {
			outcome.fail(slices.DeleteFunc(slices.Clone(judged.Findings), func(f engine.Finding) bool { return f.Severity != finding.Error })...)
			return nil
		}
	}
	if outcome.Out == "" || r.dryRun {
		return plan.Left
	}
	if outcome.Currency != "" { // the other names were checked before the work began
		err = protectInputs(outcome.Out, r.inputs...)
	}
	if err == nil {
		err = atomicfile.Write(ctx, outcome.Out, 0o666, func(w io.Writer) error {
			return r.sealer.Write(ctx, w, plan.Result.Input.SHA256, t.Mapping(), func(w io.Writer) error {
				_, err := w.Write(content)
				return err
			})
		})
	}
	if outcome.Status = statusFilled; err != nil {
		outcome.fail(findingOf(err, "output.unwritable"))
	}
	return plan.Left
}

func withSuffix(path, suffix string) string {
	extension := filepath.Ext(path)
	return strings.TrimSuffix(path, extension) + suffix + extension
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return !errors.Is(err, os.ErrNotExist)
}
