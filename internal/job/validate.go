package job

import (
	"context"
	"io"
	"strings"
	"sync"

	"github.com/rbialm/rbialm/engine"
	"github.com/rbialm/rbialm/engine/table"
	"github.com/rbialm/rbialm/internal/alco"
	"github.com/rbialm/rbialm/internal/excel/workbook"
	"github.com/rbialm/rbialm/internal/returns/computed"
	"github.com/rbialm/rbialm/internal/tablefile"
	"github.com/rbialm/rbialm/internal/templating"
)

// Validate asks whether filled returns are fit to file. Run does it all. A batch reads the evidence once, with
// Prepare.
type Validate struct {
	File File `flag:"FILE" json:"file" validate:"required_without=View" takes:"a workbook" doc:"The filled returns, in any layout."`
	// View is an open workbook, in place of File.
	View     *workbook.Workbook `validate:"-"`
	Regime   string             `flag:"--regime" json:"regime,omitempty" validate:"omitempty,regime" doc:"The regime that they must be of. By default it is recognised."`
	Forms    []string           `flag:"--forms" json:"forms,omitempty" form:"commas" validate:"dive,form" doc:"The forms that they must have, with commas."`
	Mapping  File               `flag:"--mapping" json:"mapping,omitempty" form:"text" doc:"A mapping file that settles their captions."`
	Previous File               `flag:"--previous" json:"previous,omitempty" doc:"The returns of an earlier date, to list large movements."`
	Movement float64            `flag:"--movement" json:"movement,omitempty" validate:"gt=0" takes:"a per cent above 0" doc:"The per cent from which a movement is large; 25 unless given."`
	// Keys are PEM files of public keys. The service has its own.
	Keys [][]byte `flag:"--verify-key" json:"-"`

	Files []File `flag:"--book" json:"book,omitempty" doc:"The book, to recompute and list the cells that differ."`
	// Cells is an open workbook, in place of Files.
	Cells     *table.Source `validate:"-"`
	Positions []File        `flag:"--positions" json:"positions,omitempty" validate:"excluded_without=Files" doc:"Extracts whose positions are added to the book's."`
	MapFile   File          `flag:"--map" json:"map,omitempty" doc:"A Mapping table that map saved, to use in place of the book's own."`
	Settings  []string      `flag:"--set" json:"settings,omitempty" validate:"excluded_without_all=Files Cells,dive,setting" doc:"Overrides of the book's settings, each as key=value."`
	Cores
}

// Marker takes a copy of a workbook with its faults marked, which write makes.
type Marker func(report *templating.Report, write func(io.Writer) error) error

// Run checks the returns. It calls mark, which may be nil, unless they are not in a file that can be opened.
func (r Validate) Run(ctx context.Context, h Host, mark Marker) (*templating.Report, error) {
	v, err := r.Prepare(ctx, h)
	switch {
	case err != nil:
		return nil, err
	case r.View != nil:
		return templating.Templates.Validate(ctx, r.View, v.evidence)
	}
	return v.Check(ctx, r.File, mark)
}

// Validator checks any number of files against the same evidence. It is safe for concurrent use.
type Validator struct {
	host     Host
	evidence templating.Evidence
}

// Prepare reads what the returns are compared with.
func (r Validate) Prepare(ctx context.Context, h Host) (*Validator, error) {
	if err := Check(r); err != nil {
		return nil, err
	}
	if r.MapFile.given() && len(r.Files) == 0 {
		return nil, invalid(r, "MapFile", "is about the book, and no book is given")
	}
	v := &Validator{h, templating.Evidence{Regime: r.Regime, Forms: formIDs(r.Forms), Movement: r.Movement, Keys: r.Keys}}
	if len(r.Files) > 0 || r.Cells != nil {
		v.evidence.Book, v.evidence.BookWith = recompute(ctx, h, Book{Files: r.Files, Cells: r.Cells, Positions: r.Positions, MapFile: r.MapFile, Settings: r.Settings, Cores: r.Cores})
	}
	var err error
	if v.evidence.Mapping, err = r.Mapping.read(); err == nil {
		err = templating.Templates.CheckMapping(v.evidence.Mapping)
	}
	if err != nil {
		return nil, unreadable(r, "Mapping", err)
	}
	if !r.Previous.given() {
		return v, nil
	}
	err = h.withWorkbook(ctx, r.Previous, func(previous *workbook.File) error {
		v.evidence.Previous = previous.Workbook
		return nil
	})
	if h.reportable(ctx, err) {
		return nil, unreadable(r, "Previous", err)
	}
	return v, err
}

// recompute computes the book once for each set of forms that is asked for, and afresh for each analysis that is to listen.
func recompute(ctx context.Context, h Host, book Book) (plain func(engine.Options) (*engine.Result, error), with func(engine.Options, alco.Opener) (*engine.Result, error)) {
	var mu sync.Mutex
	results := map[string]*engine.Result{}
	with = func(needed engine.Options, open alco.Opener) (*engine.Result, error) {
		mu.Lock()
		defer mu.Unlock()
		needed.Workers = book.Workers
		return book.compute(computed.WithAnalysis(ctx, open), h, templating.WithSettings(needed, settingsOf(book.Settings)))
	}
	return func(needed engine.Options) (_ *engine.Result, err error) {
		mu.Lock()
		defer mu.Unlock()
		key := strings.Join(needed.Forms, ",")
		if needed.Workers = book.Workers; results[key] == nil {
			results[key], err = book.compute(ctx, h, templating.WithSettings(needed, settingsOf(book.Settings)))
		}
		return results[key], err
	}, with
}

func (h Host) withWorkbook(ctx context.Context, f File, use func(*workbook.File) error) error {
	file, release, err := f.open()
	if err != nil {
		return err
	}
	defer release()
	pkg, err := tablefile.Workbook(ctx, file, h.reading(f.name))
	if err != nil {
		return err
	}
	loaded, err := workbook.Load(ctx, pkg)
	if err != nil {
		return err
	}
	return use(loaded)
}

// Check validates one file, as Run does.
func (v *Validator) Check(ctx context.Context, f File, mark Marker) (report *templating.Report, err error) {
	err = v.host.withWorkbook(ctx, f, func(loaded *workbook.File) (err error) {
		if report, err = templating.Templates.Validate(ctx, loaded.Workbook, v.evidence); err != nil || mark == nil {
			return err
		}
		return mark(report, func(w io.Writer) error { return loaded.Mark(ctx, w, report.Findings) })
	})
	report, err = orRefusal(ctx, v.host, report, err, templating.Templates.RefusedReport)
	if err != nil {
		return nil, err
	}
	report.File = f.name
	return report, nil
}
