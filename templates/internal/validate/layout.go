package validate

import (
	"math"
	"slices"

	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/form"
	"github.com/rbialm/rbialm/templates/internal/locate"
)

// checkLayout compares a copy's lines and columns with its form's, and settles how those that differ are counted.
func (v *validation) checkLayout(s *statement) {
	v.placeUnknownRows(s)
	v.checkMissingRows(s)
	v.checkColumns(s)
	for _, line := range s.unitemised {
		v.flag(rowUnitemised, line.Place(), "%s has amounts, but the rows under it are blank. RBI asks for them item by item.", s.lineName(line))
	}
	for r := range s.Form.Rows {
		v.checkBlankTotals(s, r)
	}
}

// failures counts the sums of a statement that do not hold.
func (s *statement) failures() int {
	return len(slices.DeleteFunc(s.ownTests(nil), func(t *test) bool { return t.Holds() }))
}

// placeUnknownRows finds out whether the totals take in each run of lines that the form does not have. Such lines may
// be further items, a breakdown of the line above, or a row under another name.
func (v *validation) placeUnknownRows(s *statement) {
	const mostTried = 12
	s.added = map[int][]unknownRow{}
	failures := 0
	if len(s.unknownRows) > 0 {
		failures = s.failures()
	}
	for i, run := range s.runs() {
		best := -1
		for _, row := range s.placesOf(run[0].line) {
			if failures == 0 || i >= mostTried {
				break
			}
			before := s.added[row]
			s.added[row] = slices.Concat(before, run)
			if now := s.failures(); now < failures {
				best, failures = row, now
			}
			s.added[row] = before
		}
		counted := "The totals are checked without it."
		if best >= 0 {
			s.added[best], counted = append(s.added[best], run...), "The totals take it in, and are checked so."
		}
		for _, other := range run {
			v.flag(rowUnknown, other.line.Place(), "%s has figures, but %s has no such row. %s", quote(other.line.Caption), s.Form.Sheet, counted)
		}
	}
}

// runs groups the unknown rows that follow each other with no known line between.
func (s *statement) runs() [][]unknownRow {
	var runs [][]unknownRow
	for i, other := range s.unknownRows {
		if i == 0 || s.known(other.line, -1) != s.known(s.unknownRows[i-1].line, -1) {
			runs = append(runs, nil)
		}
		runs[len(runs)-1] = append(runs[len(runs)-1], other)
	}
	return runs
}

// known returns the nearest line before or after another that the form has, or nil.
func (s *statement) known(from *locate.Line, step int) *locate.Line {
	for i := slices.Index(s.Lines, from); i >= 0 && i < len(s.Lines); i += step {
		if len(s.Lines[i].Of) > 0 {
			return s.Lines[i]
		}
	}
	return nil
}

// placesOf lists the rows that an unknown line may be counted with: those that are missing where it stands, its
// neighbours, and an item that goes straight into their side's total.
func (s *statement) placesOf(line *locate.Line) []int {
	rows := s.Form.Rows
	first, last := 0, len(rows)-1
	if before := s.known(line, -1); before != nil {
		first = before.Of[0]
	}
	if after := s.known(line, 1); after != nil {
		last = max(first, after.Of[0])
	}
	var places []int
	for r := first; r <= last; r++ {
		if rows[r].Kind == form.Entry && s.folds[r] == nil {
			places = append(places, r)
		}
	}
	for _, r := range []int{first, last} {
		if entries := s.Form.Entries(r); rows[r].Kind != form.OfWhich && len(entries) > 0 {
			places = append(places, entries[len(entries)-1])
		}
		if top := slices.IndexFunc(rows, func(row form.Row) bool {
			return row.Kind == form.Entry && row.Parent < 0 && row.Section == rows[r].Section
		}); top >= 0 {
			places = append(places, top)
		}
	}
	return slices.Compact(places)
}

// checkMissingRows warns of rows that the copy lacks. It is an error if the totals still have their amounts.
func (v *validation) checkMissingRows(s *statement) {
	var items, totals []string
	for section, about := range s.Form.Sections {
		if about.Heading != "" || slices.ContainsFunc(s.Lines, func(line *locate.Line) bool { return len(line.Of) > 0 && s.Form.Rows[line.Of[0]].Section == section }) {
			continue
		}
		v.flag(rowMissing, s.Place(), "%s has none of its rows for %s. Add that half of the statement.", s.title(), quote(about.Title))
		for r, row := range s.Form.Rows {
			s.lost[r] = s.lost[r] || row.Section == section
		}
	}
	for _, r := range s.Missing() {
		switch row := &s.Form.Rows[r]; {
		case s.lost[r]:
		case len(s.added[r]) > 0, row.Kind == form.Subtotal:
		case row.Kind == form.Entry && s.totalsHave(r):
			s.lost[r] = true
			v.flag(rowMissing, s.Place(), "%s has no row %s, and its totals are more than the rows that it has. Put the row back.", s.title(), s.rowName(r))
		case r == s.sideTotal(row.Side):
			v.flag(rowMissing, s.Place(), "%s has no row %s. Add it.", s.title(), s.rowName(r))
		case isItem(row):
			items = append(items, s.rowName(r))
		default:
			totals = append(totals, s.rowName(r))
		}
	}
	if len(items) > 0 {
		v.flag(rowMissing.as(finding.Warning), s.Place(), "%s lacks %s of RBI's form, taken to be nil: %s.", s.title(), Plural(len(items), "row"), few(items))
	}
	if len(totals) > 0 {
		v.flag(rowMissing.as(finding.Warning), s.Place(), "%s lacks %s that RBI's form works out: %s.", s.title(), Plural(len(totals), "row"), few(totals))
	}
}

// few lists the first of many names.
func few(names []string) string {
	const most = 8
	if len(names) > most {
		return list(append(names[:most-1:most-1], Plural(len(names)-most+1, "other")))
	}
	return list(names)
}

// rowName tells a row apart from others that have its caption.
func (s *statement) rowName(r int) string {
	row := &s.Form.Rows[r]
	switch {
	case !slices.ContainsFunc(s.Form.Rows, func(other form.Row) bool { return other.Label == row.Label && other.ID != row.ID }):
		return quote(row.Label)
	case row.Parent >= 0:
		return quote(row.Label) + " under " + quote(s.Form.Rows[row.Parent].Label)
	}
	return quote(row.Label) + " under " + quote(s.Form.Sections[row.Section].Title)
}

// totalsHave reports whether the nearest total above a missing row exceeds its items, in buckets and in all: one wrong
// item would upset only one of the two.
func (s *statement) totalsHave(missing int) bool {
	f, nearest := s.Form, -1
	for r := range f.Rows {
		if r != missing && slices.Contains(f.Entries(r), missing) && f.Rows[r].Kind != form.InRupees &&
			slices.ContainsFunc(s.grid[r], func(c *cell) bool { return !c.isNil() }) && (nearest < 0 || len(f.Entries(r)) < len(f.Entries(nearest))) {
			nearest = r
		}
	}
	inBucket, inTotal := false, false
	for _, t := range s.ownTests(func(r int) bool { return r == nearest }) {
		switch role := f.Columns[t.cell.column].Role; {
		case t.says != downColumn || t.Holds():
		case t.Difference() < 0:
			return false
		case role == form.Bucket || role == form.NonSensitive || role == form.Unweighted:
			inBucket = true
		default:
			inTotal = true
		}
	}
	return inBucket && inTotal
}

func (v *validation) checkColumns(s *statement) {
	for c, column := range s.Form.Columns {
		shown := slices.ContainsFunc(s.Blocks, func(b *locate.Block) bool { return b.Column(c) != nil })
		switch {
		case shown, column.Role == form.Sensitive, column.Average != form.NoAverage && column.Role != form.Bucket:
		case column.Role == form.Total:
			v.flag(columnMissing.as(finding.Warning), s.Place(), "%s has no Total column, so its rows cannot be added across.", s.title())
		default:
			v.flag(columnMissing, s.Place(), "%s has no column %s. Add it, or correct the header that stands for it.", s.title(), quote(column.FullLabel()))
		}
	}
	for _, b := range s.Blocks {
		for i := range b.Columns {
			column := &b.Columns[i]
			if len(column.Of) == 0 && slices.ContainsFunc(s.Lines, func(line *locate.Line) bool {
				return line.Block == b && len(line.Of) > 0 && !s.Read(line, column).Value.Decimal.IsZero()
			}) {
				v.flag(columnUnknown, finding.Place{Sheet: b.Sheet.Name, Row: column.At.Row, Column: column.At.Column},
					"the column %s has figures, but %s has no such column. It is not checked.", quote(column.Caption), s.Form.Sheet)
			}
		}
	}
}

// checkBlankTotals finds the cells of a row that are blank where the form works out more than nil.
func (v *validation) checkBlankTotals(s *statement, r int) {
	var blanks []*cell
	for c, found := range s.grid[r] {
		if found == nil || s.printed(r, c) != nil || s.optional(r, c) || found.source.Covered {
			continue
		}
		// Stars may close a group's line, or ratios beyond the buckets that have limits.
		if found.source.Starred && (s.Form.Rows[r].Kind == form.Subtotal || found.measure() != form.Amount || s.Form.Columns[c].Role != form.Bucket) {
			continue
		}
		if value := s.own(r, c).Value(); math.Abs(value) > 2*half(found.places) {
			blanks = append(blanks, found)
		}
	}
	if len(blanks) == 0 {
		return
	}
	first, more := blanks[0], ""
	if len(blanks) > 1 {
		more = ", and the " + Plural(len(blanks)-1, "other blank") + " in this row"
	}
	missing := figureMissing
	if !slices.ContainsFunc(blanks, func(c *cell) bool { return !c.source.Starred }) {
		missing = missing.as(finding.Warning) // the template may not ask for it
	}
	v.flag(missing, first.place(), "%s %s, but works out to %s. Fill it in%s.", first.name(), first.is(), first.show(s.own(r, first.column).Value()), more)
}
