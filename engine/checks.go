package engine

import (
	"fmt"
	"slices"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/money"
	"github.com/rbialm/rbialm/internal/slot"
)

// checkBook looks at the book as a whole.
func (r *run) checkBook() {
	r.checkBalance()
	r.checkGroup()
	r.checkBothStatements()
	r.checkCommitments()
}

func rupees(amount decimal.Decimal) string {
	return strings.Replace("₹"+money.Grouped(amount.StringFixed(2)), "₹-", "-₹", 1)
}

// differ allows a rupee, which converting foreign balances can explain.
func differ(a, b decimal.Decimal) bool { return a.Sub(b).Abs().GreaterThan(decimal.NewFromInt(1)) }

func (r *run) checkBalance() {
	assets, liabilities := r.currencies.total[slot.In], r.currencies.total[slot.Out]
	if r.currencies.convertible && differ(assets, liabilities) {
		r.found.Warnf(finding.Place{}, "book.unbalanced",
			"the book does not balance: assets net of provisions are %s, liabilities with capital are %s, a difference of %s. Look for missing or repeated rows.",
			rupees(assets), rupees(liabilities), rupees(assets.Sub(liabilities)))
	}
}

func (r *run) checkGroup() {
	if len(r.tally.Entities) == 0 {
		return
	}
	var intraGroup [2]decimal.Decimal
	hasParent := false
	for _, account := range r.tally.Accounts() {
		hasParent = hasParent || account.Tags&slot.Subsidiary == 0
		if rate, _ := r.plan.Rupees(account.Currency); account.Tags&slot.IntraGroup != 0 && account.OnBalanceSheet() {
			intraGroup[account.Side] = intraGroup[account.Side].Add(account.Net(book.Liquidity).Mul(rate))
		}
	}
	var names []string
	for _, name := range r.tally.Entities {
		names = append(names, finding.Quote(name))
	}
	list, settings := strings.Join(names, ", "), &r.book.Settings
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
	if r.needs.Group && differ(intraGroup[slot.In], intraGroup[slot.Out]) {
		r.found.Warnf(finding.Place{}, "group.unmatched",
			"intra-group assets of %s and liabilities of %s are eliminated, and they differ. Mark both sides of each item as intra_group.",
			rupees(intraGroup[slot.In]), rupees(intraGroup[slot.Out]))
	}
}

// checkBothStatements catches a head whose Buckets rows for liquidity and for rates come to different totals.
// It is an error, unless rounding explains it or one statement has not been given at all.
func (r *run) checkBothStatements() {
	if !r.slotted(book.Liquidity) || !r.slotted(book.RateRisk) {
		return
	}
	// Each bucket of either ladder may have been rounded by half of the forms' last place.
	buckets := len(r.plan.Ladder(book.Liquidity)) + len(r.plan.Ladder(book.RateRisk))
	rounding := decimal.New(int64(5*buckets), int32(money.Crore)-int32(r.book.Settings.Decimals)-1)
	for _, account := range r.tally.Accounts() {
		liquidity, rate := account.Net(book.Liquidity), account.Net(book.RateRisk)
		if !account.OnBalanceSheet() || !differ(liquidity, rate) {
			continue
		}
		report := r.found.Warnf
		if factor, _ := r.plan.Rupees(account.Currency); !liquidity.IsZero() && !rate.IsZero() && liquidity.Sub(rate).Abs().Mul(factor).GreaterThan(rounding) {
			report = r.found.Errorf
		}
		report(finding.Place{}, "buckets.statements_differ",
			"%s in %s come to %s for liquidity but %s for rates. Give the head the same total in both statements' Buckets rows.",
			account.Head, account.Currency, money.Grouped(liquidity.StringFixed(2)), money.Grouped(rate.StringFixed(2)))
	}
}

// checkCommitments catches repayments of more than is counted as drawn (AIFI Directions, Annex III, C(c)).
func (r *run) checkCommitments() {
	surplus := map[money.Currency]decimal.Decimal{}
	for _, account := range r.tally.Accounts() {
		counted := account.Net(book.Liquidity).Sub(account.LeftOut[book.Liquidity].Decimal())
		switch account.Head {
		case book.CommitmentRepayments:
			surplus[account.Currency] = surplus[account.Currency].Add(counted)
		case book.LoanCommitments, book.UndrawnLimits:
			surplus[account.Currency] = surplus[account.Currency].Sub(counted)
		}
	}
	for currency, amount := range surplus {
		if amount.IsPositive() {
			r.found.Warnf(finding.Place{}, "commitments.over_repaid",
				"%s in %s pass the commitments that are counted as drawn by %s. Give each repayment the notice_days and notice_date of its commitment.",
				book.CommitmentRepayments, currency, money.Grouped(amount.StringFixed(2)))
		}
	}
}

// ledgerReport reconciles the parent's positions with the Ledger table, and warns of each difference.
func (r *run) ledgerReport() []Report {
	if len(r.book.Ledger) == 0 {
		return nil
	}
	type balance struct {
		book.LedgerBalance
		ledger, positions decimal.Decimal
	}
	var balances []*balance
	find := func(head book.Head, currency money.Currency) *balance {
		i := slices.IndexFunc(balances, func(b *balance) bool { return b.Head == head && b.Currency == currency })
		if i < 0 {
			i, balances = len(balances), append(balances, &balance{LedgerBalance: book.LedgerBalance{Head: head, Currency: currency}})
		}
		return balances[i]
	}
	for _, entry := range r.book.Ledger {
		b := find(entry.Head, entry.Currency)
		b.At, b.ledger = entry.At, b.ledger.Add(entry.Amount.Decimal())
	}
	report := Report{
		ID: "ledger", Group: "Tie-out", Title: "Reconciliation of the positions with the ledger", Caption: "In whole units of each currency, before provisions",
		Columns: []Column{{ID: "ledger", Label: "Ledger"}, {ID: "positions", Label: "Positions"}, {ID: "difference", Label: "Difference"}},
	}
	listed := len(balances)
	for _, account := range r.tally.Accounts() {
		if account.Tags&(slot.Subsidiary|slot.Collateral) == 0 {
			b := find(account.Head, account.Currency)
			b.positions = b.positions.Add(account.Amount[r.basis()].Decimal())
		}
	}
	var unlisted []string
	for i, b := range balances {
		label := fmt.Sprintf("%s (%s)", b.Head.Label(), b.Currency)
		if i >= listed {
			if b.Head.OnBalanceSheet() {
				unlisted = append(unlisted, label)
			}
			continue
		}
		difference := b.positions.Sub(b.ledger)
		report.add(fmt.Sprintf("%s/%s", b.Head, b.Currency), label, 2, b.ledger, b.positions, difference)
		if !difference.IsZero() {
			r.found.Warnf(b.At, "ledger.differs", "the ledger has %s of %s in %s, but the positions come to %s. Look for missing or repeated rows.",
				money.Grouped(b.ledger.StringFixed(2)), b.Head, b.Currency, money.Grouped(b.positions.StringFixed(2)))
		}
	}
	if len(unlisted) > 0 {
		report.Notes = []string{"Not in the Ledger table, so not reconciled: " + strings.Join(unlisted, "; ") + "."}
	}
	return []Report{report}
}
