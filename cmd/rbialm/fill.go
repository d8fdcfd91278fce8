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
	"github.com/rbialm/rbialm/internal/job"
	"github.com/rbialm/rbialm/internal/money"
	"github.com/rbialm/rbialm/internal/templating"
	"github.com/rbialm/rbialm/templates"
)

type fillFlags struct {
	bookFlags
	signFlags
	templates, choices         []string
	out, mapping               string
	saveMapping, saveTemplate  string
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
	set.StringArrayVar(&flags.choices, "choose", nil, "settle a doubt, as `SHEET!CELL=row.ID` or SHEET!CELL=unit.lakh (repeatable)")
	set.StringVar(&flags.saveTemplate, "save-template", "", "write the template to this `FILE` with its mapping and choices kept in it")
	set.StringVar(&flags.currency, "currency", "", "the currency for forms that name none (default: a file for each that is due)")
	set.StringVar(&flags.formulas, "formulas", string(templating.Keep), "for a template's formula that disagrees with the book: keep, replace or refuse")
	set.BoolVar(&flags.json, "json", false, "print one JSON document in place of the summary")
	set.BoolVar(&flags.failOnBreach, "fail-on-breach", false, "exit with 3 if a limit is breached")
	return cmd
}

// filling is one run of the command.
type filling struct {
	*fillFlags
	cmd        *cobra.Command
	templates  []*template
	inputs     []string
	draftSaved bool
	sealer     *templates.Signer
}

func (f *fillFlags) request(book string, t *template) job.Fill {
	return job.Fill{
		Book: f.book(book), Selection: f.selection(), Template: job.OnDisk(t.path), Mapping: job.OnDisk(t.mapping),
		Choices: f.choices, Currency: f.currency, Formulas: f.formulas,
	}
}

func (r *filling) check(book string) error {
	switch {
	case len(r.templates) == 0:
		return job.Check(r.request(book, new(template)))
	case len(r.templates) > 1 && (r.mapping+r.saveMapping+r.saveTemplate != "" || len(r.choices) > 0):
		return usagef("--mapping, --choose, --save-mapping and --save-template take one template; with several, keep each mapping beside its template as TEMPLATE%s", mappingSuffix)
	}
	return job.Check(r.request(book, r.templates[0]))
}

func (f *fillFlags) run(cmd *cobra.Command, args []string) (err error) {
	r := &filling{fillFlags: f, cmd: cmd}
	for _, path := range f.templates {
		r.templates = append(r.templates, &template{path: path, mapping: f.mappingOf(path)})
	}
	if err := r.check(args[0]); err != nil {
		return err
	}
	if r.sealer, err = f.signer(cmd); err != nil {
		return err
	}
	books, err := r.books(args)
	if err = cmp.Or(err, r.checkDraft(), r.checkSettled(books)); err != nil {
		return err
	}
	for _, t := range r.templates {
		if t.Template, err = f.request(args[0], t).OpenTemplate(cmd.Context(), host(cmd)); err != nil {
			return err
		}
		defer t.Close()
	}
	outcomes, err := r.fillAll(books)
	if err != nil {
		return err
	}
	if err := r.saveDraft(); err != nil {
		return err
	}
	if err := r.print(outcomes); err != nil {
		return err
	}
	if err := r.saveSettled(); err != nil {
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
func (r *filling) fillAll(books []bookToFill) ([]*filled, error) {
	workers := r.workers
	if workers == 0 {
		workers = runtime.GOMAXPROCS(0)
	}
	if len(books) > 1 && os.Getenv("GOGC") == "" {
		// Each book leaves much garbage and little that lives, so the collector would run several times a book.
		defer debug.SetGCPercent(debug.SetGCPercent(batchGCPercent))
	}
	bar := newProgress(r.cmd.ErrOrStderr(), "Filling")
	defer bar.end()
	h := host(r.cmd)
	h.Progress = func() (func(done, total int64), func()) { return bar.update, func() {} }
	if len(books) > 1 {
		password := askPassword(r.cmd, "the protected books")
		h.Password, h.Progress = func(string) func() (string, error) { return password }, nil
	}
	var done atomic.Int64
	each := make([][]*filled, len(books))
	group, ctx := errgroup.WithContext(r.cmd.Context())
	group.SetLimit(workers)
	for i, book := range books {
		request := r.request(book.path, r.templates[0])
		request.Workers = max(workers/len(books), 1)
		group.Go(func() error {
			if ctx.Err() != nil {
				return ctx.Err()
			}
			err := request.WithBook(ctx, h, func(open *job.OpenBook) (err error) {
				each[i], err = r.fillBook(ctx, book, open)
				return err
			})
			bar.update(done.Add(1), int64(len(books)))
			return cmp.Or(err, ctx.Err())
		})
	}
	err := group.Wait()
	return slices.Concat(each...), err
}

// fillBook fills every template from one book.
func (r *filling) fillBook(ctx context.Context, book bookToFill, open *job.OpenBook) (all []*filled, err error) {
	for _, t := range r.templates {
		open.Expect(t.Template)
	}
	for i, t := range r.templates {
		err := open.FillEach(ctx, t.Template, func(further money.Currency, fill *job.Filled) bool {
			outcome := &filled{Book: book.path, Template: t.path, Currency: string(further), Out: book.outs[i]}
			if further != "" && outcome.Out != "" {
				outcome.Out = withSuffix(outcome.Out, "-"+string(further))
			}
			all = append(all, outcome)
			return r.keep(ctx, fill, outcome)
		})
		if err != nil {
			return nil, err
		}
	}
	return all, nil
}

// keep writes one file, if one is wanted, and reports whether its figures were fit to write.
func (r *filling) keep(ctx context.Context, fill *job.Filled, outcome *filled) bool {
	if outcome.take(fill.Plan, r.dryRun); fill.Failed() {
		return false
	}
	if r.failOnBreach && !outcome.Breached {
		if judged := refuseUnjudged(fill.Result, fill.Result.Unjudged); judged.Failed() {
			outcome.fail(slices.DeleteFunc(slices.Clone(judged.Findings), func(f engine.Finding) bool { return f.Severity != finding.Error })...)
			return false
		}
	}
	if outcome.Out == "" || r.dryRun {
		return true
	}
	var err error
	if outcome.Currency != "" { // the other names were checked before the work began
		err = protectInputs(outcome.Out, r.inputs...)
	}
	if err == nil {
		err = atomicfile.Write(ctx, outcome.Out, 0o666, func(w io.Writer) error { return fill.Write(ctx, w, r.sealer) })
	}
	if outcome.Status = statusFilled; err != nil {
		outcome.fail(engine.Finding(unwritable(err)))
	}
	return true
}

func withSuffix(path, suffix string) string {
	extension := filepath.Ext(path)
	return strings.TrimSuffix(path, extension) + suffix + extension
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return !errors.Is(err, os.ErrNotExist)
}
