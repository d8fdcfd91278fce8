package loader

import (
	"slices"

	"github.com/rbialm/rbialm/engine/table"
	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/parse"
)

// filter is a column that Mapping names only to leave rows out. It gives no head, and keeps whatever role it has:
// its other values are read, or warned of, as if there were no filter.
type filter struct {
	column int
	rules  []*rule
}

// bindFilters takes the filters' rules out of those that give heads.
func (l *listing) bindFilters(b *Book) {
	for column, caption := range l.captions {
		role, key := b.roleOf(l.region, caption), parse.Key(caption)
		isOwn := func(r *rule) bool { return r.column == key }
		own := slices.DeleteFunc(slices.Clone(l.codeRules), func(r *rule) bool { return !isOwn(r) })
		givesHeads := role.kind == codeColumn || (role.kind == fieldColumn && (role.field == book.FieldHead || role.field == book.FieldProduct))
		if key == "" || len(own) == 0 || givesHeads || slices.ContainsFunc(own, func(r *rule) bool { return !r.ignore }) ||
			slices.ContainsFunc(l.values(column), func(code string) bool { r := l.findRule(column, code); return r != nil && !r.ignore }) {
			continue
		}
		l.filters, l.codeRules = append(l.filters, filter{column, own}), slices.DeleteFunc(l.codeRules, isOwn)
	}
}

// leavesOut reports whether a filter on the column takes the text. A truth or a day is the same however it is written.
func (l *listing) leavesOut(column int, text string) bool {
	i := slices.IndexFunc(l.filters, func(f filter) bool { return f.column == column })
	if text = parse.Clean(text); i < 0 || text == "" {
		return false
	}
	normal := normalCode(text)
	truth, isTruth := yesOrNo.values[wordKey(text)]
	day := parse.Date(text, 1980, l.sheet.Dates1904).DayFirst
	return slices.ContainsFunc(l.filters[i].rules, func(r *rule) bool {
		if r.codes.matches(text, normal) || !r.codes.exact() {
			return r.codes.matches(text, normal)
		}
		wanted, wantsTruth := yesOrNo.values[wordKey(r.codes.from)]
		return (isTruth && wantsTruth && truth == wanted) || (day != 0 && day == parse.Date(r.codes.from, 1980, l.sheet.Dates1904).DayFirst)
	})
}

// filteredBy gives the column by which the row in hand is left out, or -1.
func (r *rowReader) filteredBy() int {
	for i, f := range r.filters {
		cell := r.row.Cell(f.column)
		out, known := r.filtered[i].get(cell.Text)
		if !known {
			out = r.leavesOut(f.column, cell.Text)
			r.filtered[i].put(cell.Text, out)
		}
		if out {
			return f.column
		}
	}
	return -1
}

// checkFilters warns of rows that Mapping would leave out by a column that no table has.
func (b *Book) checkFilters(found *finding.List) {
	var reported []string
	for _, r := range b.mapping.codes {
		if !r.ignore || r.column == "" || slices.Contains(reported, r.column) || (r.sheet != "" && !b.hasRegion(r.sheet)) {
			continue
		}
		has := func(l *listing) bool {
			return l != nil && (r.sheet == "" || l.is(r.sheet)) && l.columnOf(r.column) >= 0
		}
		inSample := func(g *region) bool {
			return g.role != "Mapping" && slices.ContainsFunc(g.sample, func(row table.Row) bool {
				return slices.ContainsFunc(row.Cells, func(cell table.Cell) bool { return parse.Key(cell.Text) == r.column })
			})
		}
		if !slices.ContainsFunc(b.listings, has) && !has(b.ledger) && !slices.ContainsFunc(b.regions, inSample) {
			reported = append(reported, r.column)
			found.Warnf(r.at, "mapping.no_column", "No table has this row's column, so it leaves nothing out. Copy the caption from the table, or remove this row.")
		}
	}
}
