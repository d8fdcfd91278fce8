package slot

import (
	"fmt"
	"slices"
	"strings"

	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/calendar"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/money"
)

// bindBehaviour replaces a head's rule with the institution's own study.
func (plan *Plan) bindBehaviour(entry book.Behaviour, found *finding.List) {
	v := &plan.views[entry.Statement]
	usual := v.steps[entry.Head]
	if usual.run == nil || usual.leavesOut || entry.Head.Derivative() {
		found.Errorf(entry.Shares[0].At, "behaviour.head",
			"this regime's %s statement cannot slot %s by behaviour. Remove these rows.", entry.Statement, entry.Head)
		return
	}
	shares, words := make([]boundShare, len(entry.Shares)), make([]string, len(entry.Shares))
	for i, share := range entry.Shares {
		bucket, known := v.behaviourBucket(entry.Head, share, found)
		if known && bucket != asContracted && bucket != neverDrawn && share.Percent != 0 && !usual.allows(share.Bucket) {
			found.Warnf(share.At, "behaviour.forbidden", "%s. The row is applied, but validate will fail the return; remove it unless RBI has agreed.",
				v.misplaced(entry.Head, &usual, share.Bucket))
		}
		shares[i] = boundShare{share.Percent, bucket}
		words[i] = fmt.Sprintf("%s%% `%s`", share.Percent, share.Bucket)
	}
	// Rounding falls on shares by their order, which must not be that of the rows.
	slices.SortStableFunc(shares, func(a, b boundShare) int { return a.bucket - b.bucket })

	run := func(s *Slotter) { s.split(shares) }
	if shares[0].bucket <= asContracted {
		run = func(s *Slotter) {
			s.early = shares
			usual.run(s)
			s.early = nil
		}
	}
	source := "Behaviour table"
	if entry.Approval != "" {
		source += ", " + entry.Approval
	}
	v.behaviour[entry.Head] = &step{Treatment{Text: "By behaviour: " + strings.Join(words, ", ")}, source, run}
}

func (v *view) behaviourBucket(head book.Head, share book.BehaviourShare, found *finding.List) (bucket int, known bool) {
	switch i := v.ladder.Index(share.Bucket); {
	case i >= 0:
		return i, true
	case share.Bucket == book.AsContracted:
		return asContracted, true
	case share.Bucket == book.Renewed && v.statement == book.Liquidity && head.Nature() == book.Liability:
		return renewed, true
	case share.Bucket == book.NonSensitive && v.statement == book.RateRisk:
		return v.nonSensitive(), true
	case share.Bucket == book.NeverDrawn && !head.OnBalanceSheet():
		return neverDrawn, true
	case share.Bucket == book.NeverDrawn:
		found.Errorf(share.At, "behaviour.bucket", "all of %s is on the balance sheet, so no share of it can be left out. Give this share a bucket.", head)
	default:
		found.Errorf(share.At, "behaviour.bucket", "the %s statement has no bucket %s. Use one of: %s.",
			v.statement, finding.Quote(share.Bucket), v.ladder.IDs())
	}
	return 0, false
}

// putWithEarlyExits divides an amount between its contractual bucket and the behavioural ones.
// A share cannot leave later than its contract does, unless it is renewed: then it stays over a year, like a core deposit.
func (s *Slotter) putWithEarlyExits(bucket int, amount money.Amount, date calendar.Date) {
	shares := s.early
	s.early = nil
	parts := amount.Divide(int64(money.Whole))
	for _, share := range shares {
		switch part := parts.Take(int64(share.percent)); {
		case share.bucket == neverDrawn:
			s.leaveOut(part)
		case share.bucket == renewed && date != 0 && bucket < s.view.beyondAYear: // what is overdue was not renewed
			s.put(s.view.beyondAYear, part, 0)
		case share.bucket == s.view.nonSensitive() || (share.bucket >= 0 && share.bucket < bucket):
			s.put(share.bucket, part, 0)
		default:
			s.put(bucket, part, date)
		}
	}
	s.early = shares
}
