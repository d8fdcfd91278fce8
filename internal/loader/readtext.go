package loader

import (
	"context"

	"github.com/rbialm/rbialm/engine/table"
	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/finding"
)

// ReadText is Read for a table that comes with rbialm, such as example scenarios. lines has its header first.
func ReadText(ctx context.Context, name string, lines [][]string, columns []Column, found *finding.List, each func(*Record)) error {
	b := &Book{}
	b.layOut(table.NewSource(name, table.OfText(name, lines)))
	_, err := b.Read(ctx, name, columns, found, each)
	return err
}

// ReadIfOurs is Read for a table whose name people also give to sheets of their own. One that lacks the header
// is left alone with a warning, so that it does not stop the returns.
func (b *Book) ReadIfOurs(ctx context.Context, name string, columns []Column, found *finding.List, each func(*Record)) (bool, error) {
	r, err := b.findRegion(ctx, name, new(finding.List))
	if r == nil || err != nil {
		return false, err
	}
	if len(r.sample) > 0 && b.findColumns(r, columns, new(finding.List)) == nil {
		found.Warnf(r.whole(), "table.unused", "%s is not used, as it has no header row with the columns it needs. Head them: %s. If the sheet is for something else, rename it or list it in %s.",
			name, columnList(columns), book.KeySkipSheets)
		return false, nil
	}
	return b.Read(ctx, name, columns, found, each)
}
