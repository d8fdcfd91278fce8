// Package bookcheck looks at a slotted book as a whole: whether it balances, and whether it agrees with its ledger.
package bookcheck

import (
	"slices"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/form"
	"github.com/rbialm/rbialm/internal/money"
	"github.com/rbialm/rbialm/internal/printed"
	"github.com/rbialm/rbialm/internal/slot"
	"github.com/rbialm/rbialm/internal/slotted"
)

type checker struct {
	*slotted.Book
	found *finding.List
}

// Check reports what no single row shows.
func Check(b *slotted.Book, found *finding.List) {
	r := checker{b, found}
	r.checkNil()
	r.checkBalance()
	r.checkRepos()
	r.checkGroup()
	r.checkEliminations()
	r.checkBothStatements()
	r.checkCommitments()
	r.checkHedges()
	r.checkNetted()
	r.checkWaiver()
	r.checkForeign()
}

func (r checker) checkBalance() {
	assets, liabilities := r.Currencies.Total[slot.In], r.Currencies.Total[slot.Out]
	if r.Currencies.Convertible && slotted.Differ(assets, liabilities) {
		r.found.Warnf(finding.Place{}, "book.unbalanced",
			"the book does not balance: assets net of provisions are %s, liabilities with capital are %s, a difference of %s. Look for missing or repeated rows.",
			printed.Rupees(assets), printed.Rupees(liabilities), printed.Rupees(assets.Sub(liabilities)))
	}
}

func (r checker) checkGroup() {
	if len(r.Tally.Entities) == 0 {
		return
	}
	hasParent := false
	for _, account := range r.Tally.Accounts() {
		hasParent = hasParent || account.Tags&slot.Subsidiary == 0
	}
	var names []string
	for _, name := range r.Tally.Entities {
		names = append(names, finding.Quote(name))
	}
	list, settings := strings.Join(names, ", "), &r.Settings
	switch {
	case !hasParent:
		r.found.Errorf(settings.Places[book.KeyParentEntity], "entity.no_parent",
			"every position belongs to a subsidiary (%s), so the parent's forms would be empty. Name the parent in the setting %s.", list, book.KeyParentEntity)
	case settings.Words[book.KeyParentEntity] == "":
		r.found.Warnf(finding.Place{}, "entity.subsidiaries",
			"positions of %s are taken as subsidiaries' and left out of the parent's forms. Confirm this by naming the parent in the setting %s.", list, book.KeyParentEntity)
	default:
		r.found.Notef(finding.Place{}, "entity.subsidiaries", "positions of %s are subsidiaries', and are left out of the parent's forms.", list)
	}
}

func (r checker) checkEliminations() {
	var intraGroup [2]decimal.Decimal
	for _, account := range r.Tally.Accounts() {
		if rate, _ := r.Plan.Rupees(account.Currency); account.Tags&slot.IntraGroup != 0 && account.OnBalanceSheet() {
			intraGroup[account.Side] = intraGroup[account.Side].Add(account.Net(book.Liquidity).Mul(rate))
		}
	}
	if r.Needs.Group && len(r.Tally.Entities)+len(r.Currencies.Countries) > 0 && slotted.Differ(intraGroup[slot.In], intraGroup[slot.Out]) {
		r.found.Warnf(finding.Place{}, "group.unmatched",
			"intra-group assets of %s and liabilities of %s are eliminated, and they differ. Mark both sides of each item as intra_group.",
			printed.Rupees(intraGroup[slot.In]), printed.Rupees(intraGroup[slot.Out]))
	}
}

// checkBothStatements catches a head whose Buckets rows for liquidity and for rates come to different totals.
// It is an error, unless rounding explains it or one statement has not been given at all.
func (r checker) checkBothStatements() {
	if !r.Slotted(book.Liquidity) || !r.Slotted(book.RateRisk) {
		return
	}
	// Each bucket of either ladder may have been rounded by half of the forms' last place.
	buckets := len(r.Plan.Ladder(book.Liquidity)) + len(r.Plan.Ladder(book.RateRisk))
	unit := money.Crore
	if f := r.Regime.FormFor(form.MainLiquidity); f != nil {
		unit = f.Unit
	}
	rounding := decimal.New(int64(5*buckets), int32(unit)-int32(r.Settings.Decimals)-1)
	for _, account := range r.Tally.Accounts() {
		liquidity, rate := account.Net(book.Liquidity), account.Net(book.RateRisk)
		if !account.OnBalanceSheet() || !slotted.Differ(liquidity, rate) {
			continue
		}
		report := r.found.Warnf
		if factor, _ := r.Plan.Rupees(account.Currency); !liquidity.IsZero() && !rate.IsZero() && liquidity.Sub(rate).Abs().Mul(factor).GreaterThan(rounding) {
			report = r.found.Errorf
		}
		report(finding.Place{}, "buckets.statements_differ",
			"%s in %s come to %s for liquidity but %s for rates. Give the head the same total in both statements' Buckets rows.",
			account.Head, account.Currency, money.Grouped(liquidity.StringFixed(2)), money.Grouped(rate.StringFixed(2)))
	}
}

// checkCommitments catches repayments of more than is counted as drawn by then (AIFI Directions, Annex III, C(c)).
func (r checker) checkCommitments() {
	ladder := r.Plan.Ladder(book.Liquidity)
	surplus := map[money.Currency][]decimal.Decimal{} // by bucket, cumulative
	for _, lane := range r.Tally.Lanes() {
		sign := map[book.Head]int64{book.CommitmentRepayments: 1, book.LoanCommitments: -1, book.UndrawnLimits: -1}[lane.Head]
		if lane.Statement != book.Liquidity || sign == 0 {
			continue
		}
		if surplus[lane.Currency] == nil {
			surplus[lane.Currency] = make([]decimal.Decimal, len(ladder))
		}
		var soFar decimal.Decimal
		for i := range ladder {
			soFar = soFar.Add(lane.Cells[i].Amount.Decimal().Mul(decimal.NewFromInt(sign)))
			surplus[lane.Currency][i] = surplus[lane.Currency][i].Add(soFar)
		}
	}
	for currency, amounts := range surplus {
		if i := slices.IndexFunc(amounts, decimal.Decimal.IsPositive); i >= 0 {
			r.found.Warnf(finding.Place{}, "commitments.over_repaid",
				"up to %s, %s in %s pass the commitments that are counted as drawn by %s. Check their dates, and give each repayment the notice_days and notice_date of its commitment.",
				ladder[i].ID, book.CommitmentRepayments, currency, money.Grouped(amounts[i].StringFixed(2)))
		}
	}
}
