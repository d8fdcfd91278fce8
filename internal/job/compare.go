package job

import (
	"context"
	"encoding/json"
	"path/filepath"
	"slices"
	"strings"

	"github.com/rbialm/rbialm/engine"
	"github.com/rbialm/rbialm/engine/table"
)

// Compare asks what moved between two dates. Either book may be a saved result.
type Compare struct {
	Files []File `flag:"NEW" json:"book" validate:"required_without=Cells" takes:"the later book's files" doc:"The book of the later date, or a .json file with its result."`
	// Cells is an open workbook, in place of Files.
	Cells        *table.Source `validate:"-"`
	Positions    []File        `flag:"--new-positions" json:"positions,omitempty" validate:"unsaved=Files" doc:"Extracts whose positions are added to the later book's."`
	BookSettings []string      `flag:"--new-set" json:"book_settings,omitempty" validate:"unsaved=Files,dive,setting" doc:"Overrides of the later book's settings alone, each as key=value."`

	Previous          []File   `flag:"OLD" json:"previous" validate:"required" takes:"the earlier book's files" doc:"The book of the earlier date, or a .json file with its result."`
	PreviousPositions []File   `flag:"--old-positions" json:"previous_positions,omitempty" validate:"unsaved=Previous" doc:"Extracts whose positions are added to the earlier book's."`
	PreviousSettings  []string `flag:"--old-set" json:"previous_settings,omitempty" validate:"unsaved=Previous,dive,setting" doc:"Overrides of the earlier book's settings alone, each as key=value."`

	Settings []string `flag:"--set" json:"settings,omitempty" validate:"unsaved=Files Previous,dive,setting" doc:"Overrides of both books' settings, each as key=value. If previous is a saved result, they are the later book's alone."`
	MapFile  File     `flag:"--map" json:"map,omitempty" doc:"A Mapping table that map saved, to use in place of each book's own."`
	Selection
	Cores
}

// IsSavedResult reports whether the files are not a book, but the JSON of one that was computed.
func IsSavedResult(files []File) bool {
	return len(files) == 1 && strings.EqualFold(filepath.Ext(files[0].name), ".json")
}

// Run computes both books and compares them.
func (r Compare) Run(ctx context.Context, h Host) (*engine.Comparison, error) {
	if err := Check(r); err != nil {
		return nil, err
	}
	current, err := r.result(ctx, h, Book{Files: r.Files, Cells: r.Cells, Positions: r.Positions, Settings: r.BookSettings})
	if err != nil {
		return nil, err
	}
	old, err := r.result(ctx, h, Book{Files: r.Previous, Positions: r.PreviousPositions, Settings: r.PreviousSettings})
	if err != nil {
		return nil, err
	}
	return engine.Compare(old, current), nil
}

func (r Compare) result(ctx context.Context, h Host, book Book) (*engine.Result, error) {
	book.Settings, book.MapFile, book.Cores = slices.Concat(r.Settings, book.Settings), r.MapFile, r.Cores
	opts := book.options(r.Forms)
	if !IsSavedResult(book.Files) {
		return book.compute(ctx, h, opts)
	}
	var result engine.Result
	saved, err := book.Files[0].read()
	if json.Unmarshal(saved, &result) != nil {
		result = engine.Result{} // which Compare refuses
	}
	if len(opts.Forms) > 0 {
		result.Statements = slices.DeleteFunc(result.Statements, func(s engine.Statement) bool { return !slices.Contains(opts.Forms, s.Form) })
	}
	return orRefusal(ctx, h, &result, err, Refusal)
}
