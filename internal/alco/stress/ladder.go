package stress

import (
	"slices"

	"github.com/shopspring/decimal"

	"github.com/rbialm/rbialm/internal/money"
	"github.com/rbialm/rbialm/internal/slot"
)

// Ladder is a pool's flows under one scenario.
type Ladder struct {
	*Scenario
	// Reported and Stressed are the outflows and the inflows, by side.
	Reported, Stressed [2]Amounts
	// Changes is what each action adds to the outflows or the inflows. It is nil for one that the scenario does not take.
	Changes  [Actions]Amounts
	Mismatch Amounts
	// Cumulative is the cash in hand at the end of each bucket, and Funding the contingency funding to be had by then.
	Cumulative, Funding Amounts
}

// Side says whether the action changes the outflows or the inflows.
func (a Action) Side() slot.Side {
	if a < Haircut {
		return slot.Out
	}
	return slot.In
}

func fraction(r money.Rate) decimal.Decimal { return r.Decimal().Shift(-2) }

// Net is what the source brings in after its haircut.
func (s *Source) Net() decimal.Decimal {
	return s.Amount.Decimal().Mul(fraction(money.Whole - s.Haircut))
}

// Pool is the currencies that one ladder adds up.
type Pool []Pooled

// Pooled is a currency's flows, with what a unit of it is worth in the ladder's money.
type Pooled struct {
	*Flows
	Rate decimal.Decimal
}

// Alone is the pool of one currency, in its own money.
func (f *Flows) Alone() Pool { return Pool{{f, decimal.NewFromInt(1)}} }

// Run gives the ladder as it is reported, and then under each scenario.
func (p *Plan) Run(pool Pool) []*Ladder {
	ladders := []*Ladder{pool.under(&p.base, p.Sources)}
	for i := range p.Scenarios {
		ladders = append(ladders, pool.under(&p.Scenarios[i], p.Sources))
	}
	return ladders
}

// under applies a scenario. Each assumption acts on the statement as it is reported, so their order does not matter.
func (pool Pool) under(s *Scenario, sources []Source) *Ladder {
	none := pool[0].none
	l := &Ladder{Scenario: s, Reported: [2]Amounts{none(), none()}, Stressed: [2]Amounts{none(), none()}, Mismatch: none()}
	funding := none()
	for _, f := range pool {
		l.take(f)
		for _, source := range sources {
			if source.Currency == f.Currency && source.Serves(s) {
				funding[source.Bucket] = funding[source.Bucket].Add(source.Net().Mul(f.Rate))
			}
		}
	}
	for i := range l.Mismatch {
		l.Mismatch[i] = l.Stressed[slot.In][i].Sub(l.Stressed[slot.Out][i])
	}
	l.Cumulative, l.Funding = l.Mismatch.Running(), funding.Running()
	return l
}

func (l *Ladder) take(f Pooled) {
	for side, total := range f.total {
		l.Reported[side].add(total.times(f.Rate))
		l.Stressed[side].add(total.times(f.Rate))
	}
	for _, a := range l.Assumptions {
		if !a.Covers(f.Currency) {
			continue
		}
		if l.Changes[a.Action] == nil {
			l.Changes[a.Action] = f.none()
		}
		change := f.change(a).times(f.Rate)
		l.Changes[a.Action].add(change)
		l.Stressed[a.Action.Side()].add(change)
	}
}

// reach gives, by bucket, the amounts that a target can move and the interest that would stop with them.
// undrawn is what it can draw besides, which the statement leaves out.
func (f *Flows) reach(t Target) (moved, stopped Amounts, undrawn decimal.Decimal) {
	head := &f.heads[t.Head]
	moved, stopped = f.none(), f.none()
	for i := range moved {
		switch {
		case t.Action == Haircut && i > t.Bucket && !t.inPlace():
			moved[i], stopped[i] = head.free[marketed][i].Add(head.free[maturing][i]), head.free[income][i]
		case t.Action == Haircut:
			moved[i] = head.free[marketed][i]
		case !t.reaches(i):
		case t.Action == RollOver: // its interest is paid all the same
			moved[i] = head.principal[i]
		case t.Action == Delay || t.Action == Loss:
			moved[i] = head.principal[i].Add(head.interest[i])
		default:
			moved[i], stopped[i] = head.principal[i], head.interest[i]
		}
	}
	return moved, stopped, head.undrawn
}

// Base is the amount of which a target's per cent is taken. It is not valid if the target is for another currency.
func (pool Pool) Base(t Target) (base decimal.NullDecimal) {
	for _, f := range pool {
		if t.Covers(f.Currency) {
			moved, _, undrawn := f.reach(t)
			base = decimal.NewNullDecimal(base.Decimal.Add(moved.Total().Add(undrawn).Mul(f.Rate)))
		}
	}
	return base
}

func (f *Flows) change(a Assumption) Amounts {
	taken, arrives := a.Percent, a.Percent
	switch a.Action {
	case Haircut:
		taken, arrives = money.Whole, money.Whole-a.Percent
	case Loss:
		arrives = 0
	}
	moved, stopped, undrawn := f.reach(a.Target)
	if a.inPlace() {
		return moved.times(fraction(a.Percent).Neg())
	}
	change := f.none()
	for i := range change {
		change[i] = moved[i].Add(stopped[i]).Mul(fraction(taken)).Neg()
	}
	change[a.Bucket] = change[a.Bucket].Add(moved.Total().Add(undrawn).Mul(fraction(arrives)))
	return change
}

// Unsold is the cash in hand at the end of each bucket if the scenario's sales are not made.
func (l *Ladder) Unsold() Amounts {
	unsold := slices.Clone(l.Cumulative)
	for i, raised := range l.Changes[Haircut].Running() {
		unsold[i] = unsold[i].Sub(raised)
	}
	return unsold
}

// Funded is the cash in hand at the end of each bucket once the contingency funding is drawn.
func (l *Ladder) Funded() Amounts {
	funded := slices.Clone(l.Cumulative)
	funded.add(l.Funding)
	return funded
}

// LastSurvived returns the bucket before the first that ends short of cash, which is -1 if the very first does.
// Less than half a paisa is no shortfall.
func (a Amounts) LastSurvived() int {
	if short := slices.IndexFunc(a, func(cash decimal.Decimal) bool { return cash.Round(2).IsNegative() }); short >= 0 {
		return short - 1
	}
	return len(a) - 1
}

// Cover is how far contingency funding meets the gap within the horizon.
type Cover struct {
	Gap       decimal.Decimal // the largest cumulative shortfall
	Funding   decimal.Decimal // to be had by the end of the horizon
	Uncovered decimal.Decimal // the largest shortfall that is left after the funding to be had by then
	// Percent is the lowest, over the buckets that are short, of the funding to be had by then against the shortfall.
	// It is not valid if none is short.
	Percent decimal.NullDecimal
}

// Cover sets each bucket's shortfall against what can be had by then, since funding that comes late covers nothing.
func (l *Ladder) Cover() Cover {
	c := Cover{Funding: l.Funding[l.Horizon]}
	for i, cash := range l.Cumulative[:l.Horizon+1] {
		short := cash.Round(2).Neg()
		if !short.IsPositive() {
			continue
		}
		c.Gap, c.Uncovered = decimal.Max(c.Gap, short), decimal.Max(c.Uncovered, short.Sub(l.Funding[i]))
		if percent := l.Funding[i].Shift(2).Div(short); !c.Percent.Valid || percent.LessThan(c.Percent.Decimal) {
			c.Percent = decimal.NewNullDecimal(percent)
		}
	}
	return c
}
