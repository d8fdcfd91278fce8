package bookcheck

import (
	"fmt"
	"slices"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/money"
	"github.com/rbialm/rbialm/internal/printed"
	"github.com/rbialm/rbialm/internal/slot"
	"github.com/rbialm/rbialm/internal/slotted"
)

// Ledger reconciles the parent's positions with the Ledger table, and warns of each difference.
func Ledger(r *slotted.Book, found *finding.List) []printed.Report {
	if len(r.Ledger) == 0 {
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
	for _, entry := range r.Ledger {
		b := find(entry.Head, entry.Currency)
		b.At, b.ledger = entry.At, b.ledger.Add(entry.Amount.Decimal())
	}
	report := printed.Report{
		ID: "ledger", Group: "Tie-out", Title: "Reconciliation of the positions with the ledger", Caption: "In whole units of each currency, before provisions",
		Columns: []printed.Column{{ID: "ledger", Label: "Ledger"}, {ID: "positions", Label: "Positions"}, {ID: "difference", Label: "Difference"}},
	}
	listed := len(balances)
	for _, account := range r.Tally.Accounts() {
		if account.Tags&(slot.Subsidiary|slot.Collateral) == 0 {
			b := find(account.Head, account.Currency)
			b.positions = b.positions.Add(account.Amount[r.Basis()].Decimal())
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
		report.Add(fmt.Sprintf("%s/%s", b.Head, b.Currency), label, 2, b.ledger, b.positions, difference)
		if !difference.IsZero() {
			found.Warnf(b.At, "ledger.differs", "the ledger has %s of %s in %s, but the positions come to %s. Look for missing or repeated rows.",
				money.Grouped(b.ledger.StringFixed(2)), b.Head, b.Currency, money.Grouped(b.positions.StringFixed(2)))
		}
	}
	if len(unlisted) > 0 {
		report.Notes = []string{"Not in the Ledger table, so not reconciled: " + strings.Join(unlisted, "; ") + "."}
	}
	return []printed.Report{report}
}
