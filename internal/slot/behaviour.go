package slot

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/money"
)

// behaviour is a Behaviour entry that is ready to run.
type behaviour struct {
	step
	bounded  step // for positions that it may only make worse
	shares   []boundShare
	currency money.Currency // empty for all
	rows     string         // where it stands, for findings
}

// exitsEarly reports whether the study only takes shares out before their contracts end, as one of embedded options does.
func (b *behaviour) exitsEarly() bool { return b.shares[0].bucket <= asContracted }

// behaviourOf finds the entry for a head in a currency, or else the one for all currencies.
func (v *view) behaviourOf(head book.Head, currency money.Currency) (found *behaviour) {
	for _, b := range v.behaviour[head] {
		switch b.currency {
		case currency:
			return b
		case "":
			found = b
		}
	}
	return found
}

// bindBehaviour replaces a head's rule with the institution's own study, as far as RBI allows.
func (plan *Plan) bindBehaviour(entry book.Behaviour, found *finding.List) {
	v, at := &plan.views[entry.Statement], entry.Shares[0].At
	usual := v.steps[entry.Head]
	if usual.run == nil || usual.leavesOut || entry.Head.Derivative() {
		found.Errorf(at, "behaviour.head", "this regime's %s statement cannot slot %s by behaviour. Remove these rows.", entry.Statement, entry.Head)
		return
	}
	shares, words := make([]boundShare, len(entry.Shares)), make([]string, len(entry.Shares))
	applies := plan.leavesReserves(entry, found)
	for i, share := range entry.Shares {
		bucket, known := v.behaviourBucket(entry.Head, share, found)
		switch {
		case !known || bucket == asContracted || share.Percent == 0:
		case !usual.allowsStudy(share.Bucket) || (bucket == v.nonSensitive() && usual.dated && plan.heads[entry.Head].Kind != Balance):
			applies = false
			found.Warnf(share.At, "behaviour.forbidden", "RBI fixes where %s goes in the %s statement: %s (%s). That is applied, and not its Behaviour rows. Remove them.",
				entry.Head, entry.Statement, strings.ReplaceAll(lowerFirst(plan.AsSet(usual.Text)), "`", ""), usual.source)
		case bucket > usual.ceiling:
			found.Warnf(share.At, "behaviour.forbidden", "RBI wants %s shown no later than %s (%s), so this Behaviour row's share is put there. Change its bucket.",
				entry.Head, usual.latest, usual.source)
		}
		shares[i] = boundShare{share.Percent, bucket}
		words[i] = fmt.Sprintf("%s%% `%s`", share.Percent, share.Bucket)
	}
	if !applies {
		return
	}
	source := "Behaviour table"
	if entry.Approval != "" {
		source += ", " + entry.Approval
	} else {
		found.Warnf(at, "behaviour.unapproved", "the Behaviour rows of %s have no approval. RBI allows them only with the Board's or the ALCO's: give its reference in a column named approval.", entry.Head)
	}
	// Rounding falls on shares by their order, which must not be that of the rows.
	slices.SortStableFunc(shares, func(a, b boundShare) int { return a.bucket - b.bucket })
	b := &behaviour{
		step:   step{Treatment: Treatment{Text: "By behaviour: " + strings.Join(words, ", ")}, source: source, run: byShares(usual, shares)},
		shares: shares, currency: entry.Currency, rows: at.Sheet + "!" + at.Cell(),
	}
	b.bounded = step{Treatment: Treatment{Text: b.Text + "; but no better than its contract"}, source: source, run: noBetterThan(usual, b)}
	v.behaviour[entry.Head] = append(v.behaviour[entry.Head], b)
}

// byShares slots by a study's shares. Those that name no bucket start from the usual rule.
func byShares(usual step, shares []boundShare) func(*Slotter) {
	if shares[0].bucket <= asContracted {
		return func(s *Slotter) {
			s.early = shares
			usual.run(s)
			s.early = nil
		}
	}
	return func(s *Slotter) {
		p, left := s.p, s.net
		if usual.dated && p.Head.OnBalanceSheet() {
			parts := s.net.Divide(max(int64(p.Amount), 1))
			for i := 0; i < len(p.Flows) && p.Flows[i].Date <= s.plan.asOf; i++ {
				overdue := parts.Take(int64(p.Flows[i].Principal))
				s.putOn(p.Flows[i].Date, overdue)
				left -= overdue
			}
		}
		s.divide(left, shares)
	}
}

// leavesReserves reports whether an entry can be applied without moving a statutory holding.
func (plan *Plan) leavesReserves(entry book.Behaviour, found *finding.List) bool {
	i := slices.IndexFunc(plan.rules.Reserves, func(r Reserve) bool { return r.Head == entry.Head })
	if i < 0 || entry.Statement != book.Liquidity || cmp.Or(entry.Currency, money.INR) != money.INR {
		return true
	}
	r, at := plan.rules.Reserves[i], entry.Shares[0].At
	required, given := plan.book.Settings.Amounts[r.Required]
	switch {
	case !given:
		found.Warnf(at, "behaviour.forbidden", "Behaviour cannot move the required %s (%s), and Settings does not say how much that is, so these rows are not applied. Add %s.",
			r.Name, r.Source, r.Required)
	case required > 0:
		found.Warnf(at, "behaviour.forbidden", "Behaviour cannot move the required %s (%s), so these rows apply only to the %s above %s.", r.Name, r.Source, r.Head, r.Required)
	}
	return given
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
