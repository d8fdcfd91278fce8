package irrbb

import (
	"fmt"
	"maps"
	"slices"

	"github.com/shopspring/decimal"

	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/further"
	"github.com/rbialm/rbialm/internal/money"
	"github.com/rbialm/rbialm/internal/pass"
	"github.com/rbialm/rbialm/internal/printed"
	"github.com/rbialm/rbialm/internal/rateshock"
)

// result is the measure as it is read, on its way to the form.
type result struct {
	*measure
	*reading
	out *further.Figures
	// large has the small businesses that are wholesale by their size.
	large []uint64
	// losing has the cells of each currency's own figures that are losses, and so are aggregated.
	losing map[further.Cell]bool
	// nonMaturity is all non-maturity deposits as they are slotted, in rupees.
	nonMaturity rateshock.Ladder
}

func (r *run) finish(heard []pass.Listener, out *further.Figures, found *finding.List) {
	m, listeners := &measure{run: r, pools: pools{}}, make([]*listener, len(heard))
	for i, one := range heard {
		listeners[i] = one.(*listener) //nolint:errcheck // Listen makes no other
	}
	large := r.largeBusinesses(listeners)
	for _, l := range listeners {
		found.Merge(&l.found)
		m.pools.merge(l.pools)
		m.pools.settle(l.businesses, large)
	}
	var currencies []money.Currency
	for _, key := range m.pools.keys() {
		currencies = append(currencies, key.currency)
	}
	m.markets = r.marketsOf(slices.Compact(currencies), found)
	if m.addOns = r.typedAddOns(out, found); found.HasErrors() {
		return
	}
	groups := m.groups()
	res := &result{measure: m, reading: m.extreme(groups, 1), out: out, large: large, losing: map[further.Cell]bool{}}
	res.enter()
	res.warnOfUnknowns(groups, found)
	out.Reports = slices.Concat(res.ladderReports(), res.depositReport(), r.tieOut(listeners, found))
	out.Trace = func(add func(further.Part)) pass.Listener {
		return &tracer{listener: r.newListener(), result: res, add: add}
	}
	found.Notef(finding.Place{}, "form.not_in_force", "form %s follows Directions that are not yet in force. Until they are, the gap and duration statements stand (%s50).", r.Form.ID, r.Cite)
}

// typedAddOns gathers the add-ons for automatic options (paragraph 96), which are typed on a shock's row.
func (r *run) typedAddOns(out *further.Figures, found *finding.List) map[money.Currency]*[rateshock.Shocks]float64 {
	addOns := map[money.Currency]*[rateshock.Shocks]float64{}
	significant, _ := r.Currencies.Split(book.RateRisk, r.Residual)
	for i := range out.Stated {
		part := &out.Stated[i]
		shock := slices.IndexFunc(r.Scenarios[:], func(s rateshock.Scenario) bool { return s.ID == r.Form.Rows[part.Row].ID })
		switch {
		case shock < 0:
			found.Errorf(part.At, "row.unknown", "this row of form %s is worked out from each currency's own. Type an add-on on a shock's row, such as %s.", r.Form.ID, r.Scenarios[0].ID)
		case part.Copy != money.INR && !slices.Contains(significant, part.Copy):
			found.Errorf(part.At, "value.range", "%s is a residual currency, which has no copy of form %s. Type the add-on in rupees, with no currency.", part.Copy, r.Form.ID)
		case r.Form.Columns[part.Column].ID == "eve":
			if addOns[part.Copy] == nil {
				addOns[part.Copy] = new([rateshock.Shocks]float64)
			}
			addOns[part.Copy][shock] += part.Amount.InexactFloat64()
		}
	}
	return addOns
}

func (res *result) cell(name money.Currency, row, column string) further.Cell {
	cell := res.out.Cell(row, column)
	cell.Copy = name
	return cell
}

// parts gives each input cell of a copy with its amount, from that currency's losses.
func (res *result) parts(name money.Currency, falls, lostIncome [rateshock.Shocks]float64) (parts []further.Part) {
	for i, s := range res.Scenarios {
		parts = append(parts, further.Part{Cell: res.cell(name, s.ID, "eve"), Amount: exactly(falls[i])})
		if s.Income {
			parts = append(parts, further.Part{Cell: res.cell(name, s.ID, "nii"), Amount: exactly(lostIncome[i])})
		}
	}
	return parts
}

// exactly keeps six places, which is far below a paisa, and above the last digits in which processors differ.
func exactly(x float64) decimal.Decimal { return decimal.NewFromFloat(x).Round(6) }

// aggregated gives what a part of a currency's loss adds to every copy's figure for all currencies.
func (res *result) aggregated(part further.Part) (parts []further.Part) {
	if !res.losing[part.Cell] {
		return nil
	}
	part.Row = res.Form.Row("all_" + res.Form.Rows[part.Row].ID)
	for _, part.Copy = range res.copies() {
		parts = append(parts, part)
	}
	return parts
}

func (res *result) enter() {
	var own []further.Part
	for _, name := range res.copies() {
		parts := res.parts(name, res.falls[name], res.lostIncome[name])
		for _, part := range parts {
			res.out.Add(part.Cell, part.Amount)
		}
		figures := res.out.Unrounded(name).Figures
		for _, part := range parts {
			res.losing[part.Cell] = figures[part.Row][part.Column].Decimal.IsPositive()
		}
		own = append(own, parts...)
	}
	for _, part := range own {
		for _, all := range res.aggregated(part) {
			res.out.Add(all.Cell, all.Amount)
		}
	}
	for _, typed := range slices.Clone(res.out.Stated) {
		for _, all := range res.aggregated(typed) {
			res.out.State(all)
		}
	}
	res.enterMaturities()
}

// enterMaturities gives the two figures of Table 19, over core and non-core deposits together.
func (res *result) enterMaturities() {
	for _, key := range res.pools.keys() {
		if key.treatment&nonMaturity != 0 {
			o := res.apply(key, res.slottings[key], res.pools[key])
			for k, amount := range o[today].Principal {
				res.nonMaturity[k] -= amount * res.markets[key.currency].rupees
			}
		}
	}
	var average, longest float64
	for k, amount := range res.nonMaturity {
		if amount >= 0.01 {
			average, longest = average+amount/res.nonMaturity.Sum()*res.Midpoints[k], res.Midpoints[k]
		}
	}
	const rule = "The mid-points of the buckets of current and savings deposits, after the caps"
	for _, name := range res.copies() {
		res.out.State(further.Part{Cell: res.cell(name, "nmd_average", "eve"), Amount: exactly(average), ID: "nmd", Rule: rule, Source: res.Cite + "95(2)"})
		res.out.State(further.Part{Cell: res.cell(name, "nmd_longest", "eve"), Amount: exactly(longest), ID: "nmd", Rule: rule, Source: res.Cite + "95(2)"})
	}
}

// principal adds up the pools that count, in rupees and without their signs.
func (m *measure) principal(counts func(poolKey) bool) (rupees float64) {
	for _, key := range m.pools.keys() {
		for _, sum := range m.pools[key].contract.principal {
			if counts(key) {
				rupees += max(sum.Float(), -sum.Float()) * m.markets[key.currency].rupees
			}
		}
	}
	return rupees
}

func (res *result) warnOfUnknowns(groups []*group, found *finding.List) {
	inRupees := func(amount float64) string { return printed.Rupees(exactly(amount)) }
	percent := func(r *reading) string {
		return exactly(100 * r.greatest / res.Settings.Amounts[res.Capital].Decimal().InexactFloat64()).StringFixed(2)
	}
	if amount := res.principal(func(key poolKey) bool { return len(key.treatment.each()) > 1 }); amount > 0 {
		now, best := percent(res.reading), percent(res.extreme(groups, -1))
		effect := fmt.Sprintf("could go from %s%% to %s%%", now, best)
		if now == best {
			effect = fmt.Sprintf("would still round to %s%%", now)
		}
		found.Warnf(finding.Place{}, "irrbb.unknown", "form %s does not know the class of %s of deposits and loans, so they take the one that loses most. "+
			"Give counterparty_class, transactional, withdrawable and, for a small business, customer_id: the outlier test %s.", res.Form.ID, inRupees(amount), effect)
	}
	if amount := res.principal(func(key poolKey) bool { return key.lack == lacksWithdrawal }); amount > 0 {
		left := *res.measure
		left.allLeave = true
		found.Warnf(finding.Place{}, "irrbb.withdrawal", "form %s takes %s of term deposits to run to maturity, which RBI allows only if they cannot be withdrawn without the full cost (%s95(5)). "+
			"Say so under withdrawable, or give their early_withdrawal_rate. If all left at once, the outlier test would go from %s%% to %s%%.",
			res.Form.ID, inRupees(amount), res.Cite, percent(res.reading), percent(left.extreme(left.groups(), 1)))
	}
	if slices.ContainsFunc(slices.Collect(maps.Keys(res.slottings)), func(key poolKey) bool { return key.lack == lacksValue }) {
		found.Warnf(finding.Place{}, "irrbb.options", "form %s takes interest rate options at their delta. RBI wants each revalued, with 25%% more volatility (%s96). "+
			"Type that add-on for each shock in the %s table, and it takes their place.", res.Form.ID, res.Cite, further.ItemsTable)
	}
}
