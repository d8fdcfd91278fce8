package engine

import (
	"cmp"
	"slices"

	"github.com/shopspring/decimal"
)

// Change is a figure at two moments. Before or After is empty where there was no such figure.
type Change struct {
	ID     string `json:"id"`
	Label  string `json:"label"`
	Unit   string `json:"unit,omitempty"`
	Before string `json:"before"`
	After  string `json:"after"`
	Change string `json:"change,omitempty"`
}

// LimitChange is a limit at two moments. Before or After is nil where there was no such limit.
type LimitChange struct {
	ID     string `json:"id"`
	Label  string `json:"label"`
	Before *Limit `json:"before"`
	After  *Limit `json:"after"`
	Change string `json:"change,omitempty"` // in its value
}

// Latest gives the limit as it was last judged.
func (l LimitChange) Latest() *Limit { return cmp.Or(l.After, l.Before) }

// difference is after less before, to as many places as either has. It is empty if either is no number.
func difference(before, after string) string {
	a, errA := decimal.NewFromString(before)
	b, errB := decimal.NewFromString(after)
	if errA != nil || errB != nil {
		return ""
	}
	return b.Sub(a).StringFixed(max(-a.Exponent(), -b.Exponent(), 0))
}

// pair matches two lists by key, in the later one's order and then the earlier's. Either of a pair may be nil.
func pair[T any](before, after []T, key func(*T) string, each func(before, after *T)) {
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

func limitChanges(before, after []Limit) []LimitChange {
	changes := []LimitChange{}
	pair(slices.Clone(before), slices.Clone(after), func(l *Limit) string { return l.ID }, func(before, after *Limit) {
		c := LimitChange{Before: before, After: after}
		if c.ID, c.Label = c.Latest().ID, c.Latest().Label; before != nil && after != nil {
			c.Change = difference(before.Value, after.Value)
		}
		changes = append(changes, c)
	})
	return changes
}

func figureChanges(before, after []KeyFigure) []Change {
	changes := []Change{}
	pair(before, after, func(f *KeyFigure) string { return f.ID }, func(before, after *KeyFigure) {
		latest, none := cmp.Or(after, before), new(KeyFigure)
		c := Change{ID: latest.ID, Label: latest.Label, Unit: latest.Unit, Before: cmp.Or(before, none).Value, After: cmp.Or(after, none).Value}
		c.Change = difference(c.Before, c.After)
		changes = append(changes, c)
	})
	return changes
}

func limitChangesReport(changes []LimitChange, before, after string) Report {
	report := Report{Columns: []Column{
		{ID: "unit", Label: "Unit", Text: true}, {ID: "before", Label: before}, {ID: "after", Label: after}, {ID: "change", Label: "Change"},
		{ID: "limit", Label: "Limit"}, {ID: "headroom", Label: "Headroom: " + after},
		{ID: "status_before", Label: "Status: " + before, Text: true}, {ID: "status_after", Label: "Status: " + after, Text: true},
	}}
	for _, c := range changes {
		latest := c.Latest()
		cells := map[string]string{"unit": unitCaption(latest.Unit), "limit": latest.levelOf(latest.Limit), "change": c.Change}
		cells["status_before"], cells["status_after"] = statusCaption(c.Before), statusCaption(c.After)
		if c.Before != nil {
			cells["before"] = c.Before.Value
		}
		if c.After != nil {
			cells["after"], cells["headroom"] = c.After.Value, c.After.Headroom
		}
		if c.Before != nil && c.Before.Limit != latest.Limit {
			report.Notes = append(report.Notes, "The limit on \""+c.Label+"\" was "+c.Before.inUnit(c.Before.Limit)+".")
		}
		report.Rows = append(report.Rows, Row{ID: c.ID, Label: latest.caption(), Cells: cells})
	}
	return report
}

func changesReport(changes []Change, before, after string) Report {
	report := Report{Columns: []Column{
		{ID: "unit", Label: "Unit", Text: true}, {ID: "before", Label: before}, {ID: "after", Label: after}, {ID: "change", Label: "Change"},
	}}
	for _, c := range changes {
		report.Rows = append(report.Rows, Row{ID: c.ID, Label: c.Label, Cells: map[string]string{
			"unit": unitCaption(c.Unit), "before": c.Before, "after": c.After, "change": c.Change,
		}})
	}
	return report
}
