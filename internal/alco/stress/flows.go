package stress

import (
	"slices"

	"github.com/shopspring/decimal"

	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/money"
	"github.com/rbialm/rbialm/internal/slot"
)

// Amounts has a figure for each bucket of the liquidity ladder, in whole units of a currency.
type Amounts []decimal.Decimal

func (a Amounts) add(other Amounts) {
	for i := range a {
		a[i] = a[i].Add(other[i])
	}
}

func (a Amounts) times(factor decimal.Decimal) Amounts {
	product := make(Amounts, len(a))
	for i := range a {
		product[i] = a[i].Mul(factor)
	}
	return product
}

// Total adds up the buckets.
func (a Amounts) Total() decimal.Decimal { return decimal.Sum(decimal.Zero, a...) }

// Running gives the total up to each bucket.
func (a Amounts) Running() Amounts {
	running := slices.Clone(a)
	for i := 1; i < len(running); i++ {
		running[i] = running[i].Add(running[i-1])
	}
	return running
}

// Flows is the parent's liquidity statement in one currency, as a stress test needs it.
type Flows struct {
	Currency money.Currency
	buckets  int
	total    [2]Amounts // by side
	heads    [book.HeadCount]headFlows
}

type headFlows struct {
	principal, interest Amounts
	undrawn             decimal.Decimal // of a commitment, what the statement leaves out
	free                [parts]Amounts
}

// Gather takes each currency's flows from a tally, the rupee's first. holdings are the listeners of its scan, and are
// spent afterwards.
func (p *Plan) Gather(tally *slot.Tally, holdings []*Holdings, rules *slot.Rules, found *finding.List) []*Flows {
	h := holdings[0]
	for _, other := range holdings[1:] {
		h.merge(other)
	}
	all := []*Flows{newFlows(money.INR, h)}
	of := func(currency money.Currency) *Flows {
		i := slices.IndexFunc(all, func(f *Flows) bool { return f.Currency == currency })
		if i < 0 {
			i, all = len(all), append(all, newFlows(currency, h))
		}
		return all[i]
	}
	for _, lane := range tally.Lanes() {
		if lane.Statement == book.Liquidity && lane.Tags&slot.NotDomestic == 0 && !lane.Empty() {
			of(lane.Currency).addLane(lane)
		}
	}
	for _, account := range tally.Accounts() {
		if left := account.LeftOut[book.Liquidity]; account.Head.Nature() == book.Outflow && account.Tags&slot.NotDomestic == 0 && !left.IsZero() {
			head := &of(account.Currency).heads[account.Head]
			head.undrawn = head.undrawn.Add(left.Decimal())
		}
	}
	for _, source := range p.Sources {
		of(source.Currency)
	}
	for _, reserve := range rules.Reserves {
		if free := &all[0].heads[reserve.Head].free; p.sells(reserve.Head) {
			holdBack(free, reserve, &h.book.Settings, h.reserved[reserve.Head], found)
		}
	}
	return all
}

func newFlows(currency money.Currency, h *Holdings) *Flows {
	f := &Flows{Currency: currency, buckets: h.buckets}
	f.total = [2]Amounts{f.none(), f.none()}
	for head := range book.HeadCount {
		flows := &f.heads[head]
		flows.principal, flows.interest = f.none(), f.none()
		if !saleable(head) {
			continue
		}
		for part, sums := range h.of(holdingKey{currency, head}) {
			for _, sum := range sums {
				flows.free[part] = append(flows.free[part], sum.Decimal())
			}
		}
	}
	return f
}

// Holds reports whether the book has anything under a head.
func (f *Flows) Holds(head book.Head) bool {
	return !f.heads[head].principal.Total().IsZero() || !f.heads[head].undrawn.IsZero()
}

func (f *Flows) none() Amounts { return make(Amounts, f.buckets) }

func (f *Flows) addLane(lane *slot.Lane) {
	amounts := f.none()
	for i := range amounts {
		amounts[i] = lane.Cells[i].Amount.Decimal()
	}
	f.total[lane.Side].add(amounts)
	if head := &f.heads[lane.Head]; lane.Added() {
		head.interest.add(amounts)
	} else {
		head.principal.add(amounts)
	}
}

func (p *Plan) sells(head book.Head) bool {
	return slices.ContainsFunc(p.Scenarios, func(s Scenario) bool {
		return slices.ContainsFunc(s.Assumptions, func(a Assumption) bool { return a.Action == Haircut && a.Head == head })
	})
}

// holdBack takes what must be held by statute out of the free holding. What is encumbered does not count towards
// the requirement, so all of it comes out of the rest.
func holdBack(free *[parts]Amounts, reserve slot.Reserve, settings *book.Settings, moved bool, found *finding.List) {
	held := free[maturing].Total().Add(free[marketed].Total())
	if !held.IsPositive() {
		return
	}
	required, given := settings.Amounts[reserve.Required]
	released := moved && settings.Words[reserve.Release] == "day1"
	if released {
		required -= min(required, settings.Amounts[reserve.Eligible])
	}
	excess := decimal.Max(held.Sub(required.Decimal()), decimal.Zero)
	if !given {
		excess = decimal.Zero
		found.Warnf(finding.Place{}, "stress.reserve", "Settings has no %s, so the stress tests sell none of the %s. Add it, and they will sell the excess.", reserve.Required, reserve.Head)
	}
	for _, amounts := range free {
		for i := range amounts {
			if amounts[i] = amounts[i].Mul(excess).Div(held); released {
				amounts[i] = decimal.Zero
			}
		}
	}
	if released { // the statement has already put it all in the first bucket
		free[marketed][0] = excess
	}
}
