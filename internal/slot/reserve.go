package slot

import (
	"fmt"
	"slices"

	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/calendar"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/money"
)

// Reserve is a statutory holding. What must be held is freed only as the liabilities behind it run off, so in
// the liquidity statement that part of the parent's rupee holding follows their profile.
type Reserve struct {
	Name     string // CRR, SLR
	Head     book.Head
	Also     book.Head // another that can meet the requirement, if there is one
	Required book.Key  // the setting that says how much must be held
	LagDays  int
	// FallsBack says that any shortfall is kept in the holdings of the reserve before it, on top of their own requirement.
	FallsBack bool
	// AllByDefault takes the whole holding as required when the setting is absent. Otherwise none of it is.
	AllByDefault bool
	// Release is the setting that, when "day1", moves the excess and the Eligible amount to the first bucket.
	Release, Eligible book.Key
	Source            string
}

// Covers reports whether a head's holdings can meet the requirement.
func (r Reserve) Covers(head book.Head) bool { return head == r.Head || head == r.Also }

// heads names those heads.
func (r Reserve) heads() string {
	if r.Also == 0 {
		return r.Head.String()
	}
	return r.Head.String() + " and " + r.Also.String()
}

// Text says the rule in words.
func (r Reserve) Text() string {
	text := fmt.Sprintf("The part that is `%s`, taken from free holdings, follows the profile of the `%s`", r.Required, book.KeyDTLHeads)
	if r.LagDays > 0 {
		text += fmt.Sprintf(", %d days later", r.LagDays)
	}
	if r.FallsBack {
		text += "; any shortfall is added to the required balances"
	}
	if r.Release != "" {
		text += fmt.Sprintf("; if `%s` is `day1`, the excess and `%s` go in the first bucket", r.Release, r.Eligible)
	}
	return text
}

type boundReserve struct {
	Reserve
	undated [maxBuckets]int // where a share in each bucket goes after the lag
}

// lagHorizon is the last day on which a lag can move an undated share: beyond it, buckets are too wide to say.
const lagHorizon = 30

func (plan *Plan) bindReserves() {
	v := &plan.views[book.Liquidity]
	for _, reserve := range plan.rules.Reserves {
		if !plan.needs.Rupee[book.Liquidity] {
			continue
		}
		bound := boundReserve{Reserve: reserve}
		for i, edge := range v.edges {
			bound.undated[i] = i
			if edge <= plan.asOf.AddDays(lagHorizon) {
				bound.undated[i] = v.edges.Find(edge.AddDays(reserve.LagDays))
			}
		}
		plan.reserves = append(plan.reserves, bound)
	}
}

// Follows gives the day on which a liability frees the reserve held against it, or zero for a share that stays in its bucket.
func (plan *Plan) Follows(r Reserve, p *Posting) calendar.Date {
	switch edge := plan.views[book.Liquidity].edges[p.Bucket]; {
	case p.Date != 0:
		return p.Date.AddDays(r.LagDays)
	case r.LagDays > 0 && edge <= plan.asOf.AddDays(lagHorizon):
		return edge.AddDays(r.LagDays)
	}
	return 0
}

// follow gives the bucket in which a liability's flow frees the reserve held against it.
func (r *boundReserve) follow(v *view, bucket int, date calendar.Date) int {
	switch {
	case r.LagDays == 0:
		return bucket
	case date == 0:
		return r.undated[bucket]
	}
	return v.find(date.AddDays(r.LagDays))
}

// holding is what a bucket of a lane has of a reserve's head.
type holding struct {
	lane   *Lane
	bucket int
	amount money.Amount
}

// tier is the order in which holdings meet a requirement: held to maturity first, and what can be sold soonest last.
func (h holding) tier() int {
	switch tags := h.lane.Tags; {
	case h.lane.Head == book.StatutoryBalances && h.bucket > 0: // a term deposit frees no cash
		return 2
	case tags&HeldToMaturity != 0:
		return 0
	case tags&HeldForSale == 0:
		return 1
	}
	return 2
}

// holdingsOf lists the parent's performing rupee holdings in India that the rules slotted, either the free or the pledged.
// It returns false if their total is past money.Max.
func (t *Tally) holdingsOf(r *Reserve, pledged Tags) (holdings []holding, total money.Amount, ok bool) {
	for _, lane := range t.Lanes() {
		if lane.Statement != book.Liquidity || lane.Currency != money.INR || !r.Covers(lane.Head) || lane.Added() ||
			lane.Tags&(NonPerforming|NotDomestic|IntraGroup|Prebucketed|Pledged) != pledged {
			continue
		}
		for bucket := range lane.Cells {
			amount, ok := lane.Cells[bucket].Amount.Amount()
			if total += amount; !ok || total > money.Max {
				return nil, 0, false
			}
			if amount != 0 {
				holdings = append(holdings, holding{lane, bucket, amount})
			}
		}
	}
	return holdings, total, true
}

// moveReserve takes the required part out of the buckets where the free holdings were slotted, tier by tier and pro
// rata in each, and spreads it over the profile. The transfers add up to nil.
func (plan *Plan) moveReserve(index int, tally *Tally, found *finding.List) {
	r, settings := &plan.reserves[index], &plan.book.Settings
	holdings, held, ok := tally.holdingsOf(&r.Reserve, 0)
	_, pledged, _ := tally.holdingsOf(&r.Reserve, Pledged)
	profile, liabilities, profileOK := weights(tally.profiles[index][:])
	if _, bucketed, _ := tally.holdingsOf(&r.Reserve, Prebucketed); bucketed != 0 && settings.Amounts[r.Required] > 0 {
		found.Warnf(settings.Places[r.Required], "reserve.bucketed",
			"₹%s of %s came bucketed, and stays where it is: %s is not taken from it. Check that the required %s was spread as RBI asks, or list the holdings in Positions.",
			bucketed, r.heads(), r.Required, r.Name)
		if held == 0 {
			return
		}
	}
	if ok && held == 0 && pledged == 0 && settings.Amounts[r.Required] == 0 {
		return
	}
	if !ok || !profileOK {
		found.Errorf(finding.Place{}, "amount.too_large",
			"%s or the liabilities behind them add up to more than %s, the largest that can be divided. Check the amounts and their unit.", r.heads(), money.Max)
		return
	}
	stated := r.required(settings, held, plan.fallenBack(index, tally), found)
	required := min(stated, held)
	moved, released := required, money.Amount(0)
	if r.Release != "" && settings.Words[r.Release] == "day1" {
		if _, given := settings.Amounts[r.Required]; !given {
			found.Errorf(settings.Places[r.Release], "setting.missing", "the excess %s cannot go in Day 1 without %s. Add it to Settings.", r.Name, r.Required)
		}
		if settings.Amounts[r.Eligible] > stated {
			found.Warnf(settings.Places[r.Eligible], "reserve.eligible", "%s is more than %s, of which it is a part, so all free %s is in the first bucket. Check both, and their unit.", r.Eligible, r.Required, r.Name)
		}
		required = min(max(stated-settings.Amounts[r.Eligible], 0), held)
		moved, released = held, held-required
	}
	if required > 0 && liabilities == 0 {
		found.Warnf(finding.Place{}, "reserve.no_profile",
			"the book has no rupee deposits for the required %s to follow, so it is put in the last bucket. Add the deposits, or set %s to 0.", r.Name, r.Required)
	}
	if liabilities == 0 || plan.rules.ReservesStay {
		clear(profile)
		liabilities, profile[len(plan.views[book.Liquidity].ladder)-1] = 1, 1
	}

	transfer := func(lane *Lane, bucket int, amount money.Amount, due calendar.Date) {
		lane.Cells[bucket].Amount.Add(amount)
		if plan.Listen != nil && amount != 0 {
			plan.Listen(Posting{
				Setting: r.Required, Statement: book.Liquidity, Currency: money.INR, Line: lane.Line,
				Bucket: bucket, Amount: amount, Due: due, Rule: r.Text(), Source: r.Source,
			})
		}
	}
	// Amounts are taken bucket by bucket, so that rounding cannot depend on how positions are tagged.
	slices.SortStableFunc(holdings, func(a, b holding) int { return a.bucket - b.bucket })
	var taken [book.HeadCount]money.Amount
	takeByTier(holdings, moved, func(h holding, amount money.Amount) {
		taken[h.lane.Head] += amount
		transfer(h.lane, h.bucket, -amount, 0)
	})
	follow := func(head book.Head, amount money.Amount) {
		lane, spread := tally.lane(book.Liquidity, money.INR, Line{Head: head, Side: In}), amount.Divide(int64(liabilities))
		for bucket, weight := range profile {
			transfer(lane, bucket, spread.Take(int64(weight)), 0)
		}
	}
	transfer(tally.lane(book.Liquidity, money.INR, Line{Head: r.Head, Side: In}), 0, released, plan.asOf.AddDays(1))
	follow(r.Head, required-taken[r.Also])
	if taken[r.Also] != 0 {
		follow(r.Also, taken[r.Also])
	}
}

// fallenBack gives what the next reserve lacks, if this one's holdings must make it up.
func (plan *Plan) fallenBack(index int, tally *Tally) money.Amount {
	if index+1 == len(plan.reserves) || !plan.reserves[index+1].FallsBack {
		return 0
	}
	next := &plan.reserves[index+1].Reserve
	_, held, _ := tally.holdingsOf(next, 0)
	_, bucketed, _ := tally.holdingsOf(next, Prebucketed)
	return max(plan.book.Settings.Amounts[next.Required]-held-bucketed, 0)
}

func takeByTier(holdings []holding, wanted money.Amount, take func(holding, money.Amount)) {
	for tier := 0; wanted > 0; tier++ {
		these := slices.DeleteFunc(slices.Clone(holdings), func(h holding) bool { return h.tier() != tier })
		var held money.Amount
		for _, h := range these {
			held += h.amount
		}
		parts := min(wanted, held).Divide(max(int64(held), 1))
		for _, h := range these {
			take(h, parts.Take(int64(h.amount)))
		}
		wanted -= held
	}
}

func weights(sums []money.Sum) (amounts []money.Amount, total money.Amount, ok bool) {
	for _, sum := range sums {
		amount, ok := sum.Amount()
		if total += amount; !ok || total > money.Max {
			return nil, 0, false
		}
		amounts = append(amounts, amount)
	}
	return amounts, total, true
}

func (r *boundReserve) required(settings *book.Settings, held, more money.Amount, found *finding.List) money.Amount {
	required, given := settings.Amounts[r.Required]
	switch {
	case !given && r.AllByDefault:
		found.Warnf(finding.Place{}, "reserve.not_set",
			"Settings has no %s, so all %s are taken as required and none as free on Day 1. Add the required %s.", r.Required, r.heads(), r.Name)
		return held
	case !given:
		found.Warnf(finding.Place{}, "reserve.not_set",
			"Settings has no %s, so all %s keep their maturities, as if none had to be held. Add the required %s.", r.Required, r.Head, r.Name)
	case required > held && r.FallsBack:
		found.Warnf(settings.Places[r.Required], "reserve.shortfall", "%s is ₹%s but the book holds only ₹%s of %s that is not pledged or under repo. "+
			"The rest is taken to be kept in balances with RBI and banks, as far as they go. Check its unit.", r.Required, required, held, r.heads())
	case required > held:
		found.Warnf(settings.Places[r.Required], "reserve.shortfall",
			"%s is ₹%s but the book holds only ₹%s of %s that is not pledged or under repo. Check its unit, or report the shortfall as other_outflows.", r.Required, required, held, r.heads())
	}
	return required + more
}
