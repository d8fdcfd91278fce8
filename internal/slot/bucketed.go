package slot

import (
	"fmt"
	"slices"
	"strings"

	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/calendar"
)

// asBucketed slots a cell of the Buckets table.
var asBucketed = step{Treatment: Treatment{Text: "As bucketed in the book"}, source: "Buckets table", run: (*Slotter).putBucketed}

// overlap is how many days a column may stick out of a bucket: RBI's ladders end the month at both 28 and 30 days.
const overlap = 3

func (s *Slotter) putBucketed() {
	p, v := s.p, s.view
	if p.Head.Derivative() {
		s.found.Errorf(p.At(book.FieldHead), "buckets.derivative",
			"a derivative has two legs, which one bucketed amount cannot show. List %s contracts in Positions.", p.Head)
		return
	}
	if p.Bucketed.NonSensitive {
		s.putIfAllowed(v.nonSensitive())
		return
	}
	if i := v.ladder.Index(p.Bucketed.To.String()); i >= 0 && p.Bucketed.Named {
		s.putIfAllowed(i)
		return
	}
	from, to := p.Bucketed.From.After(s.plan.asOf), p.Bucketed.To.After(s.plan.asOf)
	edges := v.ladder.On(s.plan.asOf)
	first, last := edges.Find(from.AddDays(1)), edges.Find(to)
	if first != last && to-from > 4*overlap {
		first, last = edges.Find(from.AddDays(1+overlap)), edges.Find(to.AddDays(-overlap))
		if first == last {
			s.found.Notef(p.At(book.FieldAmount), "buckets.near_fit",
				"the column up to %s differs from the %s statement's bucket %s by a day or so, and is taken to be that bucket.",
				p.Bucketed.To, v.statement, v.ladder[first].ID)
		}
	}
	outside := func(id string) bool { return v.ladder.Index(id) < first || v.ladder.Index(id) > last }
	if only := s.prescribed.Only; first != last && only != nil && !slices.ContainsFunc(only, outside) {
		s.step = s.prescribed // such as capital in a column "over 5 years": the rule says where in it
		s.step.run(s)
		return
	}
	if first != last && s.net != 0 {
		s.found.Errorf(p.At(book.FieldAmount), "buckets.too_wide",
			"the column %s covers the %s statement's buckets %s to %s, and an amount cannot be divided among them by guess. "+
				"Split the column, or give each statement its own rows with a statement column.",
			describe(p.Bucketed.Span), v.statement, v.ladder[first].ID, v.ladder[last].ID)
		return
	}
	s.putIfAllowed(first)
}

func (s *Slotter) putIfAllowed(bucket int) {
	if column := s.view.columnID(bucket); s.net != 0 && !s.prescribed.allows(column) {
		s.found.Errorf(s.p.At(book.FieldAmount), "buckets.forbidden", "%s. Move the amount, or use another head.", s.view.misplaced(s.p.Head, s.prescribed, column))
		return
	}
	if first := s.prescribed.earliest; s.net != 0 && first != "" && bucket < s.view.index(first) {
		s.found.Errorf(s.p.At(book.FieldAmount), "buckets.forbidden", "in the %s statement RBI puts this %s amount in %s or later (%s). Move the amount.",
			s.view.statement, s.p.Head, first, s.prescribed.source)
		return
	}
	rule, sensitive := s.prescribed, s.prescribed.dated && s.rule.Kind != Balance
	if (rule.studied != nil && !rule.allowsStudy(s.view.columnID(bucket)) && s.flatters(bucket)) || (sensitive && bucket == s.view.nonSensitive()) {
		s.count(asGiven, book.FieldAmount, s.p.Head.String()+" ("+rule.source+")")
	}
	s.put(bucket, s.net, 0)
}

var asGiven = summedWarning("buckets.unusual", "this amount stays in the column that it came in, though RBI has a rule of its own for %s. Check that it was applied.")

// misplaced says that RBI's rule for a head cannot reach a column.
func (v *view) misplaced(head book.Head, rule *step, column string) string {
	return fmt.Sprintf("in the %s statement RBI puts this %s amount in %s (%s), not in %s",
		v.statement, head, strings.Join(rule.Only, " or "), rule.source, column)
}

func (v *view) columnID(bucket int) string {
	if bucket == v.nonSensitive() {
		return book.NonSensitive
	}
	return v.ladder[bucket].ID
}

func describe(span calendar.Span) string {
	if span.To == calendar.Forever {
		return "over " + span.From.String()
	}
	return "from " + span.From.String() + " to " + span.To.String()
}

// flatters reports whether a bucket can be better than a rule's own: any but the last for an inflow that is sold, or the first for the rest.
func (s *Slotter) flatters(bucket int) bool {
	if s.lane.Side == In && !s.rule.MoneyMarket {
		return bucket < s.view.beyondAYear
	}
	return bucket > 0
}
