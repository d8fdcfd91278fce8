package validate

import (
	"cmp"
	"slices"

	"github.com/rbialm/rbialm/internal/form"
	"github.com/rbialm/rbialm/internal/slot"
)

// reach is the columns in which the rules let a row have amounts.
type reach struct {
	anywhere bool
	columns  []string
	sources  []string
}

func (r *reach) add(t slot.Treatment, source string) {
	r.anywhere = r.anywhere || t.Only == nil
	r.columns = append(r.columns, t.Only...)
	if !slices.Contains(r.sources, source) {
		r.sources = append(r.sources, source)
	}
}

// reachOf works out each line's reach from the treatments of all that it takes.
func (s *statement) reachOf(rules *slot.Rules) map[int]*reach {
	reaches, statement := map[int]*reach{}, s.Form.Statement
	for _, line := range linesOf(rules) {
		row := rowOf(rules, s.Form, line)
		if row < 0 || s.folds[row] == nil {
			continue
		}
		row = s.folds[row][0]
		if reaches[row] == nil {
			reaches[row] = &reach{}
		}
		if line.Tags&slot.NonPerforming == 0 {
			rule := rules.Find(line.Head)
			reaches[row].add(rule.Treatment(statement), rule.Source[statement])
			reaches[row].anywhere = reaches[row].anywhere || line.Added()
			continue
		}
		for _, e := range rules.Exceptions {
			if t, has := e.Treatment(statement); has && e.When.Impaired {
				reaches[row].add(t, e.Source[statement])
			}
		}
	}
	return reaches
}

// checkBuckets finds amounts in a bucket that RBI's slotting does not allow for the row.
func (v *validation) checkBuckets(s *statement) {
	f := s.Form
	if hasAverages(f) || f.Extract || f.Dynamic {
		return
	}
	for row, reach := range s.reachOf(v.regime.Rules) {
		allowed := func(c int) bool { return slices.Contains(reach.columns, cmp.Or(f.Columns[c].Within, f.Columns[c].ID)) }
		var labels []string
		for _, c := range slices.DeleteFunc(s.columnsOf(form.Bucket, form.NonSensitive), func(c int) bool { return !allowed(c) }) {
			labels = append(labels, quote(f.Columns[c].Label))
		}
		if reach.anywhere || len(labels) == 0 {
			continue
		}
		place := "in " + labels[0]
		if len(labels) > 1 {
			place = "from " + labels[0] + " to " + labels[len(labels)-1]
		}
		for _, c := range s.columnsOf(form.Bucket, form.NonSensitive) {
			if found := s.grid[row][c]; !found.isNil() && found.content == number && !slices.ContainsFunc(found.header.Of, allowed) {
				v.flag(bucketForbidden, found.place(), "%s %s, but RBI puts this item %s (%s). Move the amount there.",
					found.name(), found.is(), place, reach.sources[0])
			}
		}
	}
}
