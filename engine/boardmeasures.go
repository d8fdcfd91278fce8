package engine

import (
	"fmt"
	"slices"

	"github.com/shopspring/decimal"

	"github.com/rbialm/rbialm/internal/alco/board"
	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/form"
	"github.com/rbialm/rbialm/internal/money"
	"github.com/rbialm/rbialm/internal/slot"
)

// reading is what a limit tests: an amount in rupees and what it is a share of. For a duration they are
// Σ amount × years and Σ amount, and for a holding period the amount is days.
type reading struct {
	amount, base decimal.Decimal
	remark       string // a sentence, with a space before it
}

const (
	lacksRates     = "the FX table lacks the rate of a currency that the book holds. Add it"
	lacksSlotting  = "its statement was not computed. Compute all forms"
	lacksDurations = "the book lacks what durations need. Ask for the form mve to see what that is"
)

// read measures a limit, or else says what the book lacks and how to supply it.
func (r *run) read(l *board.Limit, held *exposures) (read reading, lacks string) {
	needsRates := !l.Laddered || l.Currency != money.INR || l.BaseAmount == 0 && (l.Base == board.TotalAssets || l.Base == board.EarningAssets)
	if needsRates && !r.currencies.convertible {
		return read, lacksRates
	}
	switch id := l.Measure.ID; {
	case l.Laddered:
		read, lacks = r.readLadder(l)
	case id == board.EarningsAtRisk:
		read, lacks = r.readEarnings(l)
	case id == board.MVEFall, id == board.Outlier:
		read, lacks = r.readEquity(l)
	default:
		read, lacks = r.readHeld(l, held)
	}
	if lacks != "" || l.Base == "" || l.Base == board.Crore || l.Base == board.Outflows {
		return read, lacks
	}
	read.base, lacks = r.baseOf(l, held)
	return read, lacks
}

func (r *run) baseOf(l *board.Limit, held *exposures) (base decimal.Decimal, lacks string) {
	switch {
	case l.BaseAmount > 0:
		return l.BaseAmount.Decimal(), ""
	case l.Base == board.TotalAssets:
		base = r.currencies.total[slot.In]
	case l.Base == board.EarningAssets:
		base = r.inRupees(held.income.earning)
	case l.Base == board.Funding:
		base = held.funding.Decimal()
	case l.Base == board.Equity:
		if base = r.book.Settings.Amounts[book.KeyNetWorth].Decimal(); !base.IsPositive() {
			return base, "Settings has no " + string(book.KeyNetWorth) + " above nil. Add it"
		}
	case held.income.unrated.Row != 0:
		return base, fmt.Sprintf("NII needs every interest rate, and %s has none. Enter the rates, or state the NII as base_amount", cellName(held.income.unrated))
	default:
		base = r.netInterestIncome(held.income)
	}
	if !base.IsPositive() {
		return base, fmt.Sprintf("its base, %s, comes to ₹%s crore in this book. State one above nil as base_amount", l.Base, money.Grouped(r.crore(base)))
	}
	return base, ""
}

func cellName(at finding.Place) string { return at.Sheet + "!" + at.Cell() }

// formOf gives the first form of a statement, with durations or without. Its omissions hold for the others.
func (r *run) formOf(s book.Statement, durations bool) *form.Form {
	i := slices.IndexFunc(r.forms, func(f *form.Form) bool { return f.Statement == s && f.Durations == durations })
	if i < 0 {
		return nil
	}
	return r.forms[i]
}

// parentsLanes yields the lanes that a form counts, with the rupees for a unit of each.
func (r *run) parentsLanes(f *form.Form, each func(lane *slot.Lane, rate decimal.Decimal)) {
	for _, lane := range r.tally.Lanes() {
		if lane.Statement == f.Statement && lane.Tags&slot.Subsidiary == 0 && !f.Omitted(lane.Line) {
			rate, _ := r.plan.Rupees(lane.Currency)
			each(lane, rate)
		}
	}
}

func (r *run) readLadder(l *board.Limit) (read reading, lacks string) {
	s := l.Statement
	f, foreign := r.formOf(s, false), r.currencies.foreign[s]
	rupee := l.Currency == money.INR || l.Currency == board.All
	if f == nil || rupee && !r.needs.Rupee[s] || l.Currency != money.INR && len(foreign) > 0 && !r.needs.Foreign[s] {
		return read, lacksSlotting
	}
	if !rupee && !slices.Contains(foreign, l.Currency) {
		read.remark = fmt.Sprintf(" The book has nothing in %s.", l.Currency)
	}
	first := l.Bucket
	if l.Cumulative {
		first = 0
	}
	var sides [2]decimal.Decimal
	r.parentsLanes(f, func(lane *slot.Lane, rate decimal.Decimal) {
		for i := first; i <= l.Bucket && (l.Currency == board.All || l.Currency == lane.Currency); i++ {
			sides[lane.Side] = sides[lane.Side].Add(lane.Cells[i].Amount.Decimal().Mul(rate))
		}
	})
	short := sides[slot.Out].Sub(sides[slot.In])
	if read.amount, read.base = decimal.Max(short, decimal.Zero), sides[slot.Out]; s == book.RateRisk {
		read.amount = short.Abs()
	}
	return read, ""
}

// worse words the move in rates that costs, given the sign of what a rise brings.
func worse(what string, onRise decimal.Decimal) string {
	if onRise.IsZero() {
		return ""
	}
	return fmt.Sprintf(" %s falls if rates %s.", what, map[bool]string{true: "rise", false: "fall"}[onRise.IsNegative()])
}

func (r *run) readEarnings(l *board.Limit) (reading, string) {
	gap, ok := r.firstYearGap()
	if !ok {
		return reading{}, lacksSlotting
	}
	exposed := r.exposedGap(gap)
	return reading{amount: exposed.Abs().Mul(basisPoints(l.Shock)).Shift(int32(money.Crore)), remark: worse("NII", exposed)}, ""
}

// readEquity is ΔE = −(Σ assets × duration − Σ liabilities × duration) × Δi. Part B gives the same, but for
// rounding the gap first.
func (r *run) readEquity(l *board.Limit) (reading, string) {
	f := r.formOf(book.RateRisk, true)
	if f == nil {
		return reading{}, lacksDurations
	}
	var whole, banking decimal.Decimal
	r.parentsLanes(f, func(lane *slot.Lane, rate decimal.Decimal) {
		var timed money.Sum
		for _, cell := range lane.Cells {
			timed.Merge(cell.Timed)
		}
		change := timed.Decimal().Mul(rate).Shift(-slot.MDPlaces).Mul(basisPoints(l.Shock))
		if lane.Side == slot.In {
			change = change.Neg()
		}
		if whole = whole.Add(change); lane.Tags&slot.TradingBook == 0 {
			banking = banking.Add(change)
		}
	})
	if l.Measure.ID == board.MVEFall {
		return reading{amount: whole.Abs(), remark: worse("MVE", whole) + " Its fall is judged without rounding the duration gap, so it can differ a little from Part B's."}, ""
	}
	return reading{amount: banking.Abs(), remark: worse("The banking book's value", banking) +
		fmt.Sprintf(" For information, the whole book's fall at %d bp is ₹%s crore.", l.Shock, money.Grouped(r.crore(whole.Abs())))}, ""
}

// readHeld measures what the lanes cannot tell.
func (r *run) readHeld(l *board.Limit, held *exposures) (read reading, lacks string) {
	switch trading := &held.trading; l.Measure.ID {
	case board.TradingSize:
		read.amount = trading.size.Decimal()
	case board.TradingDuration:
		if r.formOf(book.RateRisk, true) == nil {
			return read, lacksDurations
		}
		read.amount, read.base = trading.timed.Decimal().Shift(-slot.MDPlaces), trading.sensitive.Decimal()
	case board.HoldingPeriod:
		if trading.undated.Row != 0 {
			return read, fmt.Sprintf("the trading-book position at %s has no %s up to the reporting date. Enter it", cellName(trading.undated), book.FieldPurchase)
		}
		if trading.oldestAt.Row != 0 {
			read.amount = decimal.NewFromInt(int64(r.book.Settings.AsOf - trading.oldest))
			read.remark = fmt.Sprintf(" The oldest in the trading book was bought on %s (%s).", trading.oldest.Long(), cellName(trading.oldestAt))
		}
	case board.Counterparties:
		if len(held.counterparties) == 0 && !held.funding.IsZero() {
			return read, "no deposit or borrowing has a " + book.FieldCounterparty.String() + ". Add that column"
		}
		read.amount = totalOf(held.counterparties.largest(l.Top))
		if unnamed := held.unnamed.Decimal(); unnamed.IsPositive() {
			read.remark = fmt.Sprintf(" Funding of ₹%s crore has no counterparty, and is taken to be widely held.", money.Grouped(r.crore(unnamed)))
		}
	case board.Products:
		read.amount = totalOf(held.products.largest(l.Top))
	case board.LiquidBuffer:
		_, read.amount = r.buffer(held)
	}
	return read, ""
}
