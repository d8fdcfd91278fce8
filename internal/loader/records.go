package loader

import (
	"context"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/rbialm/rbialm/engine/table"
	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/parse"
	"github.com/rbialm/rbialm/internal/wanted"
)

// wants spares a source the columns that nothing reads, though one may yet show that an odd row is a total or a heading.
func (r *rowReader) wants() wanted.Cells {
	if !r.numbered || r.buckets != nil {
		return wanted.Cells{}
	}
	read := slices.Concat(r.keys, []int{r.account}, r.carried, r.factLike, slices.Collect(maps.Values(r.unitColumns)))
	for _, f := range r.filters {
		read = append(read, f.column)
	}
	for _, c := range r.facts {
		read = append(read, c.column)
	}
	for _, c := range r.names.columns {
		read = append(read, c.column)
	}
	for _, i := range r.watched {
		read = append(read, r.unread[i].column)
	}
	isUnread := func(column int) bool {
		return column < len(r.roles) && (r.roles[column].kind == unknownColumn || r.roles[column].kind == ignoredColumn) && !slices.Contains(read, column)
	}
	return wanted.Cells{Seldom: isUnread, Ordinary: r.isOrdinary}
}

// isOrdinary reports a row that passOver takes for a position whatever its unread columns hold.
func (l *listing) isOrdinary(row *table.Row) bool {
	const shortest = len("(10)") + 1 // a shorter id may be a column's number
	columns := &l.origin.Columns
	id, head := row.Cell(columns[book.FieldID]).Text, columns[book.FieldHead]
	return len(id) >= shortest && hasDigit(id) && hasDigit(row.Cell(columns[book.FieldAmount]).Text) &&
		(hasDigit(row.Cell(columns[book.FieldMaturity]).Text) || (head >= 0 && l.roles[head].rank > loose && !parse.Absent(strings.TrimSpace(row.Cell(head).Text))))
}

// NameRecords adds the position's id to each finding on a row of a query or a Parquet file, where no one can look up a cell.
// If the rows cannot be read again, the findings stand as they are.
func (b *Book) NameRecords(ctx context.Context, findings []finding.Finding) {
	for _, l := range b.listings {
		column := l.origin.Columns[book.FieldID]
		if !l.sheet.Records || column < 0 {
			continue
		}
		var rows []int
		on := map[int][]*finding.Finding{}
		for i, f := range findings {
			if row, _ := strconv.Atoi(strings.TrimLeftFunc(f.Cell, isLetter)); f.Sheet == l.sheet.Name && row > l.headerRow {
				rows, on[row] = append(rows, row), append(on[row], &findings[i])
			}
		}
		if slices.Sort(rows); len(rows) == 0 {
			continue
		}
		for row, err := range l.sheet.Rows(wanted.Only(ctx, wanted.Cells{Rows: rows, Column: func(c int) bool { return c == column }})) {
			if err != nil || row.Number > rows[len(rows)-1] {
				break
			}
			for _, f := range on[row.Number] {
				if id := parse.Clean(row.Cell(column).Text); id != "" && !strings.Contains(f.Message, finding.Quote(id)) {
					f.Message += " The row's id is " + finding.Quote(id) + "."
				}
			}
		}
	}
}
