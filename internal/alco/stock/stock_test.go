package stock_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/rbialm/rbialm/engine"
	"github.com/rbialm/rbialm/internal/booktest"
)

const soon, late = " due=2026-09-30", " due=2029-03-31"

func stockBook() booktest.Book {
	return booktest.New("bank",
		"savings_deposits 500", "term_deposits 200"+soon, "term_deposits 100"+late, "call_borrowings 50"+soon, "equity_capital 150",
		"letters_of_credit 40"+late, "guarantees 100"+late,
		"fx_swap 0.1 currency=USD side=buy counter_amount=10"+soon, "fx_swap 0.05 currency=USD side=sell counter_amount=5"+soon,
		"cash 20", "rbi_balances 45", "bank_current_accounts 15", "bills_purchased 30"+soon, "non_slr_securities 60"+soon, "non_slr_securities 140"+late,
		"term_loans 640"+late, "fixed_assets 35", "other_assets 15"+late,
		"term_deposits 9 currency=USD country=GB"+soon, "cash 9 currency=USD country=GB", "cash 70 entity=Child")
}

func TestTheSevenRatios(t *testing.T) {
	result := stockBook().Returns(t, booktest.Only("sls-combined", "net_worth=150", "crr_required=40", "credit_equivalent=50"))
	booktest.Expect(t, result,
		"stock_terms total_assets value=1000",
		"stock_terms volatile_liabilities value=400",   // 10% of 500, 200, 50, letters of credit 40, the guarantees' 50 and the swap's 10
		"stock_terms temporary_assets value=135",       // 20, 45 less 40, 15, 30, 60 and the swap's 5
		"stock_terms earning_assets value=935",         // less 35, 15 and 15
		"stock_terms core_deposits value=700",          // 450, 100 and 150
		"stock_terms illiquid_assets value=745",        // 30, 640, 40 and 35
		"stock_ratios volatile_to_earning value=33.13", // 265 ÷ 800
		"stock_ratios core_to_assets value=70", "stock_ratios illiquid_to_assets value=74.5",
		"stock_ratios illiquid_to_core value=106.43", "stock_ratios temporary_to_assets value=13.5",
		"stock_ratios temporary_to_volatile value=33.75", "stock_ratios volatile_to_assets value=40")
}

func TestARatioThatLacksASettingHasNoFigure(t *testing.T) {
	result := stockBook().Returns(t, booktest.Only("sls-combined", "net_worth=150", "crr_required=40"))
	if got := booktest.Cells(t, result, "stock_ratios", "volatile_to_assets"); got["value"] != "" || got["remark"] != "Needs credit_equivalent" {
		t.Errorf("got %v", got)
	}
	booktest.Expect(t, result, "stock_ratios core_to_assets value=70")
}

func standingOf(result *engine.Result) string {
	if slices.ContainsFunc(result.Unjudged, func(u engine.UnjudgedLimit) bool { return u.ID == "interbank_liabilities" }) {
		return "not judged"
	}
	for _, l := range result.Limits {
		if l.ID == "interbank_liabilities" {
			return l.Status() + " " + l.Value + " of " + l.Limit
		}
	}
	return "absent"
}

func TestTheLimitOnInterBankLiabilities(t *testing.T) {
	for _, c := range []struct{ name, positions, crar, want string }{
		{"200% is met exactly", "call_borrowings 150; term_borrowings 50", "11.24", "within 200.00 of 200"},
		{"a paisa more breaches it", "call_borrowings 200.000000001", "11.24", "breached 200.00 of 200"},
		{"a CRAR of 11.25% allows 300%", "call_borrowings 250", "11.25", "within 250.00 of 300"},
		{"without CRAR, 250% could be either", "call_borrowings 250", "", "not judged"},
		{"but 301% cannot", "call_borrowings 301", "", "breached 301.00 of 300"},
		{"banks' deposits count", "term_deposits 210 counterparty_type=Banks; term_deposits 900 counterparty_type=Retail; term_deposits 900", "9", "breached 210.00 of 200"},
		{"deposits of no type may be banks'", "term_deposits 900", "9", "not judged"},
		{"so may those of a type that is only a code", "term_deposits 900 counterparty_type=C07", "9", "not judged"},
		{"unless they are too few to matter", "term_deposits 90; call_borrowings 10", "9", "within 100.00 of 200"},
		{"refinance, TREPS and non-banks do not count", "refinance 900 counterparty_type=Bank; repos 900 product=TREPS; term_borrowings 900 counterparty_type=Non-bank", "9", "within 0.00 of 200"},
		{"dollars from a bank in India count, at 80", "term_borrowings 3 currency=USD counterparty_type=Bank", "9", "breached 240.00 of 200"},
		{"dollars from abroad do not", "term_borrowings 3 currency=USD counterparty_type=Overseas-bank; term_borrowings 3 currency=USD country=GB", "9", "within 0.00 of 200"},
		{"dollars from nobody knows where", "term_borrowings 3 currency=USD", "9", "not judged"},
	} {
		t.Run(c.name, func(t *testing.T) {
			words := []string{"sls-inr", "march_net_worth=100"}
			if c.crar != "" {
				words = append(words, "march_crar="+c.crar)
			}
			positions := booktest.Items(strings.ReplaceAll(c.positions, ";", late+";") + late)
			if got := standingOf(booktest.New("bank", positions...).Returns(t, booktest.Only(words...))); got != c.want {
				t.Errorf("got %s, want %s", got, c.want)
			}
		})
	}
}

func TestABookWithoutLastMarchsNetWorthIsNotJudgedAndNotWarned(t *testing.T) {
	result := booktest.New("bank", "call_borrowings 900"+late, "cash 900").Returns(t, booktest.Only("sls-inr"))
	status := booktest.Cells(t, result, "interbank_liabilities", "limit")["status"]
	if status != "Not judged" || standingOf(result) != "absent" || result.Findings[0].Severity != "note" {
		t.Errorf("it is %q and %s, with %v", status, standingOf(result), result.Findings)
	}
}
