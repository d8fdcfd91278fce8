package slot

import (
	"github.com/rbialm/rbialm/internal/calendar"
	"github.com/rbialm/rbialm/internal/money"
)

// putPrincipal slots the flows' principal up to end, net of any provision pro rata.
// Instalments in one bucket go in together, unless someone needs their dates.
func (s *Slotter) putPrincipal(end calendar.Date) {
	flows, edges := s.flows, s.view.edges
	together := !s.profile && (s.plan.Listen == nil || s.plan.PaymentsOnly)
	parts, left, bucket := s.net.Divide(int64(s.terms.Amount)), s.net, 0
	for i := 0; i < len(flows) && flows[i].Date < end; {
		date, principal := flows[i].Date, flows[i].Principal
		for i++; date > edges[bucket]; {
			bucket++
		}
		if together && date > s.plan.asOf {
			for last := min(edges[bucket], end-1); i < len(flows) && flows[i].Date <= last; i++ {
				principal += flows[i].Principal
			}
		}
		if s.net != s.terms.Amount {
			principal = parts.Take(int64(principal))
		}
		if left -= principal; date > s.plan.asOf {
			s.put(bucket, principal, date)
		} else {
			s.putOn(date, principal)
		}
	}
	s.putOn(end, left)
}

// putLevelPrincipal is putPrincipal for a loan whose balance is known at each bucket's edge.
func (s *Slotter) putLevelPrincipal(end calendar.Date) {
	var room [maxBuckets]money.Amount
	repaid, left := s.level.Repaid(room[:0], s.view.cutoffs, end), s.net
	if s.net != s.terms.Amount {
		parts := s.net.Divide(int64(s.terms.Amount))
		for i, principal := range repaid {
			repaid[i] = parts.Take(int64(principal))
		}
	}
	for _, principal := range repaid {
		left -= principal
	}
	s.putEach(repaid, end-1)
	s.putOn(end, left)
}

// putEach puts amounts in the first buckets, as of each one's last day or an earlier one.
func (s *Slotter) putEach(amounts []money.Amount, latest calendar.Date) {
	plain := s.early == nil && s.floor == 0 && s.ceiling == maxBuckets && !s.profile && s.plan.Listen == nil
	cells := s.lane.Cells[:len(amounts)]
	for bucket, amount := range amounts {
		switch {
		case plain && !s.timed:
			cells[bucket].Amount.Add(amount)
		case plain && s.leg.measured: // by the contract, and so alike in every bucket
			s.leg.dated.addEach(cells[bucket:], amounts[bucket:])
			return
		default:
			s.put(bucket, amount, min(s.view.edges[bucket], latest))
		}
	}
}
