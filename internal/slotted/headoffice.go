package slotted

import (
	"slices"

	"github.com/shopspring/decimal"

	"github.com/rbialm/rbialm/internal/money"
	"github.com/rbialm/rbialm/internal/slot"
)

// HeadOffice is what the book shows of the balances between head office and its overseas branches. They have the same
// mark as those with subsidiaries, which are true assets and liabilities of the parent.
type HeadOffice struct {
	currencies []money.Currency // in which all that the parent marks is of this kind
	// Unclear says that a branch has a marked balance that cannot be told to be of this kind.
	Unclear bool
}

// Has reports whether a line is owed by one part of the parent to another.
func (h HeadOffice) Has(currency money.Currency, line slot.Line) bool {
	return line.Tags&(slot.IntraGroup|slot.Subsidiary) == slot.IntraGroup && slices.Contains(h.currencies, currency)
}

// findHeadOffice takes the parent's marked balances in the currencies in which no subsidiary has any, if they cancel out.
// Failing that, it takes those of each currency that cancels out alone.
func (b *Book) findHeadOffice() (h HeadOffice) {
	net, ofSubsidiary, ofBranch := map[money.Currency]decimal.Decimal{}, map[money.Currency]bool{}, map[money.Currency]bool{}
	for _, account := range b.Tally.Accounts() {
		switch c := account.Currency; {
		case account.Tags&slot.IntraGroup == 0 || !account.OnBalanceSheet():
		case account.Tags&slot.Subsidiary != 0:
			ofSubsidiary[c] = true
		default:
			rate, _ := b.Plan.Rupees(c)
			if account.Side == slot.Out {
				rate = rate.Neg()
			}
			net[c], ofBranch[c] = net[c].Add(account.Net(b.Basis()).Mul(rate)), ofBranch[c] || account.Country != 0
		}
	}
	var total decimal.Decimal
	branches := false
	for c, rupees := range net {
		if !ofSubsidiary[c] {
			total, branches = total.Add(rupees), branches || ofBranch[c]
		}
	}
	together := branches && !Differ(total, decimal.Zero)
	for c, rupees := range net {
		if !ofSubsidiary[c] && (together || (ofBranch[c] && !Differ(rupees, decimal.Zero))) {
			h.currencies = append(h.currencies, c)
		} else if ofBranch[c] {
			h.Unclear = true
		}
	}
	return h
}
