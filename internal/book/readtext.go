package book

import (
	"context"

	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/table"
)

// ReadText is Read for a table that comes with rbialm, such as example scenarios. lines has its header first.
func ReadText(ctx context.Context, name string, lines [][]string, columns []Column, found *finding.List, each func(*Record)) error {
	b := &Book{}
	b.layOut(table.NewSource(name, table.OfText(name, lines)))
	_, err := b.Read(ctx, name, columns, found, each)
	return err
}
