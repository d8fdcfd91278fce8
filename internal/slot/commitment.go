package slot

import (
	"slices"

	"github.com/rbialm/rbialm/internal/book"
)

var lineEnded = summedWarning("line.ended", "this line of credit ends before it can be drawn, so it is left out. If it has been renewed, enter its new maturity_date.")

// Lapsed leaves out a line of credit that has ended.
func Lapsed() Treatment { return LeftOut().withWarning(lineEnded, book.FieldMaturity) }

// OnceNoticed leaves out a commitment that needs notice of a drawing and has had none.
func (t Treatment) OnceNoticed() Treatment {
	t.byNotice = true
	return t.unless(LeftOut(), "; left out if it has `notice_days` and no `notice_date` by the reporting date",
		func(s *Slotter) bool {
			if s.p.NoticeDays > 0 {
				s.used = s.used.With(noticeFields)
			}
			return s.p.NoticeDays > 0 && !s.hasNotice()
		})
}

// hasNotice reports whether notice of a drawing had been received by the reporting date.
func (s *Slotter) hasNotice() bool { return s.p.NoticeDate != 0 && s.p.NoticeDate <= s.plan.asOf }

// AfterNotice puts a line of credit on the first day that it can be drawn.
func AfterNotice() Treatment {
	t := plain("In the first bucket, or after its `notice_days`", func(s *Slotter) {
		s.used.Add(book.FieldNoticeDays)
		from := s.plan.asOf
		if s.hasNotice() && s.p.NoticeDays > 0 {
			from = s.p.NoticeDate
			s.used.Add(book.FieldNoticeDate)
		}
		s.putBy(from.AddDays(max(s.p.NoticeDays, 1)), s.net)
	})
	t.byNotice = true
	return t
}

var drawnAtOnce = summedWarning("notice_days.missing", "this line of credit is counted as an inflow of the first bucket, which helps the limits. "+
	"RBI wants it by when its funds would come: give the days as notice_days, or 0.")

// AfterStatedNotice is AfterNotice with a warning for a line that does not say how long a drawing takes.
func AfterStatedNotice() Treatment {
	t := AfterNotice()
	return t.unless(t.withWarning(drawnAtOnce, book.FieldNoticeDays), ", with a warning if it has none", func(s *Slotter) bool { return !s.p.Has(book.FieldNoticeDays) })
}

// AsInLiquidity is for a drawing in the rate statement. Where Behaviour says when it is drawn, it goes by the same shares.
func (t Treatment) AsInLiquidity() Treatment {
	t.Text, t.asInLiquidity = t.Text+"; by its liquidity Behaviour, if it has any", true
	return t
}

// borrowBehaviour gives the rate statement the liquidity shares of the heads that go AsInLiquidity and have none of their own.
func (plan *Plan) borrowBehaviour() {
	liquidity, rate := &plan.views[book.Liquidity], &plan.views[book.RateRisk]
	for head, entries := range liquidity.behaviour {
		usual := rate.steps[head]
		if !usual.asInLiquidity || rate.behaviour[head] != nil || (usual.unlessKey != "" && rate.settings.Words[usual.unlessKey] == usual.unlessValue) {
			continue
		}
		for _, entry := range entries {
			borrowed := *entry
			borrowed.shares = slices.Clone(entry.shares)
			for i, share := range borrowed.shares {
				if share.bucket >= 0 {
					borrowed.shares[i].bucket = rate.edges.Find(liquidity.edges[share.bucket])
				}
			}
			borrowed.run = byShares(usual, borrowed.shares)
			rate.behaviour[head] = append(rate.behaviour[head], &borrowed)
		}
	}
}
