package slot

import (
	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/calendar"
)

// asBucketed slots a cell of the Buckets table.
var asBucketed = step{Treatment{Text: "As bucketed in the book"}, "Buckets table", (*Slotter).putBucketed}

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
		s.put(v.nonSensitive(), s.net, 0)
		return
	}
	if i := v.ladder.Index(p.Bucketed.To.String()); i >= 0 && p.Bucketed.Named {
		s.put(i, s.net, 0)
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
	if first != last && s.net != 0 {
		s.found.Errorf(p.At(book.FieldAmount), "buckets.too_wide",
			"the column %s covers the %s statement's buckets %s to %s, and an amount cannot be divided among them by guess. "+
				"Split the column, or give each statement its own rows with a statement column.",
			describe(p.Bucketed.Span), v.statement, v.ladder[first].ID, v.ladder[last].ID)
		return
	}
	s.put(first, s.net, 0)
}

func describe(span calendar.Span) string {
	if span.To == calendar.Forever {
		return "over " + span.From.String()
	}
	return "from " + span.From.String() + " to " + span.To.String()
}
