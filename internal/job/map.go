package job

import (
	"context"

	"github.com/rbialm/rbialm/engine/table"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/loader"
)

// Map asks how a book is read, for the codes that have no head, and for a draft of the Mapping table.
type Map struct{ Book }

// Run reads the book as if the corrections were in its Mapping, and drafts the table.
func (r Map) Run(ctx context.Context, h Host, corrections ...loader.MappingChoice) (result loader.MapResult, err error) {
	if err := Check(r); err != nil {
		return result, err
	}
	err = r.with(ctx, h, func(src *table.Source) (err error) {
		result, err = loader.Map(ctx, src, settingsOf(r.Settings), corrections...)
		return err
	})
	return orRefusal(ctx, h, result, err, MapRefusal)
}

// MapRefusal is the answer of a Map that was stopped.
func MapRefusal(f finding.Finding) loader.MapResult {
	return loader.MapResult{Findings: []finding.Finding{f}}
}

// Amend calls write for each cell that puts the choices in the book's Mapping table. They may be the very thing that
// mends the book's errors, so those do not stop them.
func (r Map) Amend(ctx context.Context, h Host, choices []loader.MappingChoice, write func(at finding.Place, text string)) error {
	return r.with(ctx, h, func(src *table.Source) error {
		opened, err := loader.Open(ctx, src, settingsOf(r.Settings), new(finding.List))
		if err != nil {
			return err
		}
		edits, err := loader.AmendMapping(ctx, opened, choices)
		for _, edit := range edits {
			write(edit.At, edit.Text)
		}
		return err
	})
}
