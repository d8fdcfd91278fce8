package bookcheck

import (
	"github.com/shopspring/decimal"

	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/money"
	"github.com/rbialm/rbialm/internal/slot"
)

// checkRepos says by how much the rate statements, which follow RBI's caption, differ from what the institution owns.
func (r checker) checkRepos() {
	var lent, borrowed decimal.Decimal
	for _, lane := range r.Tally.Lanes() {
		if lane.Statement != book.RateRisk || (lane.Tags&slot.OffForm == 0 && !lane.Borrowed()) {
			continue
		}
		var sum money.Sum
		for _, cell := range lane.Cells {
			sum.Merge(cell.Amount)
		}
		rate, _ := r.Plan.Rupees(lane.Currency)
		if rupees := sum.Decimal().Mul(rate); lane.Borrowed() {
			borrowed = borrowed.Add(rupees)
		} else {
			lent = lent.Add(rupees)
		}
	}
	if !lent.IsZero() || !borrowed.IsZero() {
		r.found.Warnf(finding.Place{}, "repo.off_form", "as RBI's caption asks, the rate statements leave out ₹%s crore of securities under repo and take in ₹%s crore under reverse repo. "+
			"The price risk lies the other way round, so limits, earnings at risk and scenarios count the first and not the second.", money.Grouped(r.Crore(lent)), money.Grouped(r.Crore(borrowed)))
	}
}
