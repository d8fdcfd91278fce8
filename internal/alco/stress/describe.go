package stress

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/rbialm/rbialm/internal/calendar"
)

// Targets lists what any scenario acts on, by action, head and bucket.
func (p *Plan) Targets() []Target {
	var targets []Target
	for _, s := range p.Scenarios {
		for _, a := range s.Assumptions {
			targets = append(targets, a.Target)
		}
	}
	slices.SortFunc(targets, func(a, b Target) int {
		return cmp.Or(cmp.Compare(a.Action, b.Action), cmp.Compare(a.Head, b.Head), cmp.Compare(a.Currency, b.Currency), cmp.Compare(a.Bucket, b.Bucket))
	})
	return slices.Compact(targets)
}

// Approvals lists the references that the book gives for its own assumptions.
func (p *Plan) Approvals() []string {
	var approvals []string
	for _, s := range p.Scenarios {
		for _, a := range s.Assumptions {
			if a.Approval != "" && a.Approval != exampleMark && !slices.Contains(approvals, a.Approval) {
				approvals = append(approvals, a.Approval)
			}
		}
	}
	return approvals
}

// PercentOf prints the scenario's per cent for a target, or gives "" if it has none.
func (s *Scenario) PercentOf(t Target) string {
	if i := slices.IndexFunc(s.Assumptions, func(a Assumption) bool { return a.Target == t }); i >= 0 {
		return s.Assumptions[i].Percent.String()
	}
	return ""
}

// Describe gives the target's id, such as run_off/savings_deposits/7d, and says it in words.
func (t Target) Describe(ladder calendar.Ladder) (id, label string) {
	bucket := ladder[t.Bucket]
	id = strings.TrimSuffix(fmt.Sprintf("%s/%s/%s/%s", t.Action, t.Head, bucket.ID, t.Currency), "/")
	if label = t.Head.Label(); t.Currency != "" {
		label += " in " + string(t.Currency)
	}
	when := ", in the last bucket"
	switch {
	case bucket.To.Days > 0:
		when = fmt.Sprintf(" by day %d", bucket.To.Days)
	case bucket.To != calendar.Forever:
		when = fmt.Sprintf(" by month %d", bucket.To.Months)
	case t.Action == Loss:
		when = ""
	}
	return id, label + ": " + actions[t.Action].phrase + when
}
