package statement

import (
	"slices"

	"github.com/rbialm/rbialm/internal/printed"
)

// DueDates says by when each return that is shown must reach RBI.
func (set Set) DueDates() []printed.Report {
	report := printed.Report{
		ID: "due_dates", Group: "Due dates", Title: "When each return is due",
		Columns: []printed.Column{{ID: "frequency", Label: "Frequency", Text: true}, {ID: "due", Label: "Due by", Text: true}},
	}
	for _, s := range set.Shown() {
		f := s.Form
		if f.Filing.Source == "" || slices.ContainsFunc(report.Rows, func(row printed.Row) bool { return row.ID == f.ID }) {
			continue
		}
		due := "Not for this date"
		if day := f.Filing.Due(s.book.Settings.AsOf); day != 0 {
			due = day.Long()
		} else if len(f.Filing.Days) == 0 {
			due = "No day is set"
		}
		report.AddTexts(f.ID, f.Sheet, f.Frequency, due)
		if note := "Source: " + f.Filing.Source + "."; !slices.Contains(report.Notes, note) {
			report.Notes = append(report.Notes, note)
		}
	}
	return report.IfAny()
}
