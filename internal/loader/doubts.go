package loader

import (
	"slices"
	"strings"

	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/finding"
)

// The columns that an analyst should look at before a reading is saved, since Mapping's word ends all doubt.

// aboutColumns reports a finding that says what a column is, or may be.
func aboutColumns(f finding.Finding) bool {
	return strings.HasPrefix(f.Code, "column.") || f.Code == "amount.original" || f.Code == "bucket.unreadable" || f.Code == "bucket.overlap"
}

// doubtAbout says why a column needs a look, if it does, and which field it may be.
func (b *Book) doubtAbout(l *listing, column int, seen *tableSurvey, opened []finding.Finding) (doubt, likely string) {
	doubted := seen.doubted
	if i := slices.IndexFunc(doubted, func(u unreadColumn) bool { return u.column == column }); i >= 0 {
		if f, ok := l.hintFor(column, l.contentOf(column, l.cellsOf(column))); ok && !doubted[i].rival {
			likely = f.String()
		}
		return "Not read, and could change a figure: " + doubted[i].doubt + ".", likely
	}
	cell := l.place(l.headerRow, column).Cell()
	for _, f := range opened {
		ofUnits := f.Code == "unit.conflict" && l.roles[column].kind == unknownColumn
		ofAmount := f.Code == "amount.original" && column == l.origin.Columns[book.FieldAmount]
		if f.Sheet == l.sheet.Name && (f.Cell == cell || ofAmount) && f.Severity != finding.Note && f.Code != "column.missing" && (aboutColumns(f) || ofUnits) {
			return f.Message, ""
		}
	}
	return b.untested(l, column, seen), ""
}

// untested gives the doubt about a column whose meaning is tested on the rows, while they cannot all be read.
func (b *Book) untested(l *listing, column int, seen *tableSurvey) string {
	undated, role := b.Settings.AsOf == 0, l.roles[column]
	unread := undated || seen.skipped[skipNoHead].rows+seen.skipped[skipFault].rows > 0
	switch {
	case unread && l.mayBeOriginal(column) && (role.rank != own || l.hasRole(fieldColumn, book.FieldStart)):
		return "It may be the sum first lent, and not what is outstanding. That is checked once there is a reporting date, and every row has a head."
	case undated && role.field == book.FieldNextInstalment && b.roleOf(l.region, l.captions[column]).field == book.FieldMaturity:
		return "It may be the maturity date. That is checked once there is a reporting date."
	}
	return ""
}
