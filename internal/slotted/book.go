// Package slotted holds a book once its positions are slotted: what the statements, the checks and the analyses all read.
package slotted

import (
	"slices"

	"github.com/shopspring/decimal"

	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/form"
	"github.com/rbialm/rbialm/internal/money"
	"github.com/rbialm/rbialm/internal/regime"
	"github.com/rbialm/rbialm/internal/slot"
)

// Book is a book with its regime, and the sums of its positions. A run sets the fields in their order.
type Book struct {
	*book.Book
	Regime *regime.Regime
	// Asked has the ids of the forms that the caller named. Without any, every form that applies is made.
	Asked []string

	Forms []*form.Form // in filing order, with those that the wanted ones are linked to
	Needs slot.Needs
	Plan  *slot.Plan

	Tally      *slot.Tally
	Currencies Currencies

	// Planned has the rows of the Plan table, once HasPlan says that there is one.
	HasPlan bool
	Planned []Planned
	// Projected is the book slotted again for a dynamic statement, where that differs from its liquidity statement.
	Projected *Book
}

// Planned is a row of the Plan table, slotted for liquidity.
type Planned struct {
	At     finding.Place // of the amount
	Head   book.Head
	Amount money.Amount
	Period string
	// Opening is the payment or receipt that the row plans. Item, if set, is the id of the row that shows it.
	Opening *slot.Lane
	Item    string
	// Later has what the new contracts then pay.
	Later []*slot.Lane
}

// For gives the book as a form is to show it.
func (b *Book) For(f *form.Form) *Book {
	if f.Dynamic && b.Projected != nil {
		return b.Projected
	}
	return b
}

// SetTally takes the sums of a pass over the positions.
func (b *Book) SetTally(tally *slot.Tally) {
	b.Tally = tally
	b.Currencies = b.sizeCurrencies()
}

// Slotted reports whether any form shown is of the statement.
func (b *Book) Slotted(s book.Statement) bool {
	return b.Needs.Rupee[s] || b.Needs.Foreign[s] || (s == book.Liquidity && b.Needs.Overseas)
}

// Basis is the statement whose view of the book gives its totals. The two differ only by Buckets rows for one alone.
func (b *Book) Basis() book.Statement {
	if b.Slotted(book.RateRisk) {
		return book.RateRisk
	}
	return book.Liquidity
}

// FormOf gives the first form on a statement's ladder, with durations or without. Its omissions hold for the others.
func (b *Book) FormOf(s book.Statement, durations bool) *form.Form {
	i := slices.IndexFunc(b.Forms, func(f *form.Form) bool {
		return f.Statement == s && f.Durations == durations && !f.Extract && !f.Dynamic && f.ColumnFor(form.Bucket) >= 0
	})
	if i < 0 {
		return nil
	}
	return b.Forms[i]
}

// AllInRupees reports whether the regime's main form of a statement has every currency, and not the rupee alone.
func (b *Book) AllInRupees(s book.Statement) bool {
	f := b.Regime.FormFor([...]form.Purpose{book.Liquidity: form.MainLiquidity, book.RateRisk: form.MainGap}[s])
	return f != nil && f.Scope.Currencies == form.AllInRupees
}

// HeadKinds gives each head's kind under the regime's rules.
func (b *Book) HeadKinds() (kinds [book.HeadCount]slot.Kind) {
	for _, rule := range b.Regime.Rules.Heads {
		kinds[rule.Head] = rule.Kind
	}
	return kinds
}

// InUnit prints an amount as the forms do.
func (b *Book) InUnit(amount decimal.Decimal, unit money.Unit) string {
	return amount.Shift(-int32(unit)).StringFixed(int32(b.Settings.Decimals))
}

// Crore prints rupees in crore.
func (b *Book) Crore(rupees decimal.Decimal) string { return b.InUnit(rupees, money.Crore) }

// Differ allows a rupee, which converting foreign balances can explain.
func Differ(a, b decimal.Decimal) bool { return a.Sub(b).Abs().GreaterThan(decimal.NewFromInt(1)) }
