// Package change sets limits and figures at two moments side by side, for a comparison and for proposed deals.
package change

import (
	"cmp"
	"slices"

	"github.com/shopspring/decimal"

	"github.com/rbialm/rbialm/internal/printed"
)

// Figure is a figure at two moments. Before or After is empty where there was no such figure.
type Figure struct {
	ID     string
	Label  string
	Unit   string
	Before string
	After  string
	Change string
}

// Limit is a limit at two moments. Before or After is nil where there was no such limit.
type Limit struct {
	ID     string
	Label  string
	Before *printed.Limit
	After  *printed.Limit
	Change string // in its value
}

// Latest gives the limit as it was last judged.
func (l Limit) Latest() *printed.Limit { return cmp.Or(l.After, l.Before) }

// Difference is after less before, to as many places as either has. It is empty if either is no number.
func Difference(before, after string) string {
	a, errA := decimal.NewFromString(before)
	b, errB := decimal.NewFromString(after)
	if errA != nil || errB != nil {
		return ""
	}
	return b.Sub(a).StringFixed(max(-a.Exponent(), -b.Exponent(), 0))
}

// Pair matches two lists by key, in the later one's order and then the earlier's. Either of a pair may be nil.
func Pair[T any](before, after []T, key func(*T) string, each func(before, after *T)) {
	earlier, later := map[string]*T{}, map[string]bool{}
	for i := range before {
		earlier[key(&before[i])] = &before[i]
	}
	for i := range after {
		later[key(&after[i])] = true
		each(earlier[key(&after[i])], &after[i])
	}
	for i := range before {
		if !later[key(&before[i])] {
			each(&before[i], nil)
		}
	}
}

// Limits pairs limits by their ids.
func Limits(before, after []printed.Limit) []Limit {
	changes := []Limit{}
	Pair(slices.Clone(before), slices.Clone(after), func(l *printed.Limit) string { return l.ID }, func(before, after *printed.Limit) {
		c := Limit{Before: before, After: after}
		if c.ID, c.Label = c.Latest().ID, c.Latest().Label; before != nil && after != nil {
			c.Change = Difference(before.Value, after.Value)
		}
		changes = append(changes, c)
	})
	return changes
}

// Figures pairs key figures by their ids.
func Figures(before, after []printed.KeyFigure) []Figure {
	changes := []Figure{}
	Pair(before, after, func(f *printed.KeyFigure) string { return f.ID }, func(before, after *printed.KeyFigure) {
		latest, none := cmp.Or(after, before), new(printed.KeyFigure)
		c := Figure{ID: latest.ID, Label: latest.Label, Unit: latest.Unit, Before: cmp.Or(before, none).Value, After: cmp.Or(after, none).Value}
		c.Change = Difference(c.Before, c.After)
		changes = append(changes, c)
	})
	return changes
}

// LimitsReport lays out limits under captions for the two moments. The caller gives it an id and a title.
func LimitsReport(changes []Limit, before, after string) printed.Report {
	report := printed.Report{Columns: []printed.Column{
		{ID: "unit", Label: "Unit", Text: true}, {ID: "before", Label: before}, {ID: "after", Label: after}, {ID: "change", Label: "Change"},
		{ID: "limit", Label: "Limit"}, {ID: "headroom", Label: "Headroom: " + after},
		{ID: "status_before", Label: "Status: " + before, Text: true}, {ID: "status_after", Label: "Status: " + after, Text: true},
	}}
	for _, c := range changes {
		latest := c.Latest()
		cells := map[string]string{"unit": printed.UnitCaption(latest.Unit), "limit": latest.LevelOf(latest.Limit), "change": c.Change}
		cells["status_before"], cells["status_after"] = printed.StatusCaption(c.Before), printed.StatusCaption(c.After)
		if c.Before != nil {
			cells["before"] = c.Before.Value
		}
		if c.After != nil {
			cells["after"], cells["headroom"] = c.After.Value, c.After.Headroom
		}
		if c.Before != nil && c.Before.Limit != latest.Limit {
			report.Notes = append(report.Notes, "The limit on \""+c.Label+"\" was "+c.Before.InUnit(c.Before.Limit)+".")
		}
		report.Rows = append(report.Rows, printed.Row{ID: c.ID, Label: latest.Caption(), Cells: cells})
	}
	return report
}

// FiguresReport is LimitsReport for figures.
func FiguresReport(changes []Figure, before, after string) printed.Report {
	report := printed.Report{Columns: []printed.Column{
		{ID: "unit", Label: "Unit", Text: true}, {ID: "before", Label: before}, {ID: "after", Label: after}, {ID: "change", Label: "Change"},
	}}
	for _, c := range changes {
		report.Rows = append(report.Rows, printed.Row{ID: c.ID, Label: c.Label, Cells: map[string]string{
			"unit": printed.UnitCaption(c.Unit), "before": c.Before, "after": c.After, "change": c.Change,
		}})
	}
	return report
}
