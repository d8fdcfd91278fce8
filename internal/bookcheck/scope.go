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
)

// Whether the book is one that its regime's forms can show.

// held adds up the parent's amounts under some heads, in rupees.
func (r checker) held(heads ...book.Head) (sum decimal.Decimal) {
	for _, account := range r.Tally.Accounts() {
		if rate, _ := r.Plan.Rupees(account.Currency); account.Tags&slot.Subsidiary == 0 && slices.Contains(heads, account.Head) {
			sum = sum.Add(account.Net(r.Basis()).Mul(rate))
		}
	}
	return sum
}

func (r checker) checkNetted() {
	pair := r.Regime.Rules.NetOfEachOther
	if owed, owned := r.held(pair[0]), r.held(pair[1]); owed.IsPositive() && owned.IsPositive() {
		r.found.Warnf(finding.Place{}, "book.not_netted", "the book has %s of %s and %s of %s. RBI wants only their net balance, and both together make a mismatch a smaller share of outflows. "+
			"Enter the difference under one of them.", printed.Rupees(owed), pair[0], printed.Rupees(owned), pair[1])
	}
}

func (r checker) checkWaiver() {
	w := r.Regime.Waiver
	if w == nil || r.Settings.Words[w.Key] != "yes" {
		return
	}
	if deposits := r.held(book.Deposits...); deposits.GreaterThanOrEqual(w.Below.Decimal()) {
		r.found.Warnf(r.Settings.Places[w.Key], "setting.doubtful", "%s is yes, but deposits are ₹%s crore, and it is for a bank with less than ₹%s crore (%s). Check the unit, or set it to no.",
			w.Key, money.Grouped(r.Crore(deposits)), w.Below.Decimal().Shift(-int32(money.Crore)), w.Source)
	}
}

// checkNil warns of returns that have nothing in them, which no other check can fault.
func (r checker) checkNil() {
	if len(r.Tally.Accounts()) == 0 {
		r.found.Warnf(finding.Place{}, "book.nil", "no position has a balance, so the returns are nil. Check that the amount is read from the right column.")
	}
}

// checkForeign names the balances in other currencies, where all the regime's returns are of the rupee alone,
// or where those that were asked for are and the book has no rupees.
func (r checker) checkForeign() {
	var currencies []string
	hasRupees := false
	for _, account := range r.Tally.Accounts() {
		hasRupees = hasRupees || account.Currency == money.INR || account.Head.Derivative()
		if account.Currency != money.INR && account.Tags&slot.Subsidiary == 0 && !account.Head.Derivative() {
			currencies = append(currencies, string(account.Currency))
		}
	}
	slices.Sort(currencies)
	switch list := strings.Join(slices.Compact(currencies), ", "); {
	case list == "":
	case !slices.ContainsFunc(r.Regime.Forms, func(f *form.Form) bool {
		return f.Scope.Currencies != form.RupeesOnly && f.Occasion != form.WhenPossible
	}):
		r.found.Warnf(finding.Place{}, "currency.no_form", "the positions in %s are in no return, as this regime's are of rupee flows alone. "+
			"If one is to be paid or received in rupees, enter it in rupees, or enter the contract that converts it.", list)
	case !hasRupees && r.Needs.Foreign == [book.Both]bool{} && r.Needs.Rupee != [book.Both]bool{}:
		r.found.Warnf(finding.Place{}, "book.nil", "every position is in %s, so these returns of rupee flows are nil. Check the currency, or ask for the forms in foreign currency.", list)
	}
}
