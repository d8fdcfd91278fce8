// Package stock gives a commercial bank's seven stock ratios, and judges RBI's limit on its inter-bank liabilities
// (Commercial Banks ALM Directions, paragraphs 41 and 53).
package stock

import (
	"context"
	"slices"

	"github.com/shopspring/decimal"

	"github.com/rbialm/rbialm/internal/alco"
	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/calendar"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/form"
	"github.com/rbialm/rbialm/internal/money"
	"github.com/rbialm/rbialm/internal/printed"
	"github.com/rbialm/rbialm/internal/slot"
	"github.com/rbialm/rbialm/internal/slotted"
)

const sheet = "Stock ratios"

// OpenRatios gives the analysis of the stock ratios, which has no table of its own.
func OpenRatios(_ context.Context, in alco.Input, _ *finding.List) (*alco.Analysis, error) {
	if !in.Regime.StockApproach {
		return nil, nil
	}
	return &alco.Analysis{Name: "The stock ratios", Finish: func(alco.Done, *finding.List) alco.Outcome {
		b := in.Book
		whole := b.Needs.Rupee[book.Liquidity] && (b.Needs.Foreign[book.Liquidity] || !b.Currencies.ForeignInIndia)
		if !whole || !b.Currencies.Convertible {
			return alco.Outcome{}
		}
		return alco.Outcome{Reports: measure(b).reports(b)}
	}}, nil
}

var (
	borrowings  = append([]book.Head{book.BillsRediscounted}, book.Borrowings...)
	notEarning  = []book.Head{book.FixedAssets, book.BankCurrentAccounts, book.OtherAssets, book.InterOfficeAssets, book.InterestReceivable, book.IntangibleAssets}
	commitments = []book.Head{book.Guarantees, book.CreditLinesGiven, book.CustomerCreditLines, book.UndrawnLimits, book.LoanCommitments, book.Underwriting}
)

// amount is in rupees. It is not known if it lacks some settings.
type amount struct {
	rupees decimal.Decimal
	lacks  []book.Key
}

func (a amount) plus(others ...amount) amount {
	for _, other := range others {
		a = amount{a.rupees.Add(other.rupees), slices.Concat(a.lacks, other.lacks)}
	}
	return a
}

func (a amount) minus(other amount) amount { return a.plus(amount{other.rupees.Neg(), other.lacks}) }

// holdings reads the parent's operations in India, in all currencies.
type holdings struct {
	*slotted.Book
	lanes    []*slot.Lane
	accounts []*slot.Account
}

func (h holdings) setting(key book.Key) amount {
	if value, given := h.Settings.Amounts[key]; given {
		return amount{rupees: value.Decimal()}
	}
	return amount{lacks: []book.Key{key}}
}

// needed is a setting that matters only if the book has some of the heads.
func (h holdings) needed(key book.Key, heads ...book.Head) amount {
	if value := h.setting(key); value.lacks == nil || !h.of(heads...).rupees.IsZero() {
		return value
	}
	return amount{}
}

// outstanding adds up the book's own amounts, net of provisions.
func (h holdings) outstanding(picked func(*slot.Account) bool) (sum amount) {
	for _, account := range h.accounts {
		if rate, _ := h.Plan.Rupees(account.Currency); account.Tags&(slot.NotDomestic|slot.Collateral) == 0 && picked(account) {
			sum.rupees = sum.rupees.Add(account.Net(book.Liquidity).Mul(rate))
		}
	}
	return sum
}

func (h holdings) of(heads ...book.Head) amount {
	return h.outstanding(func(a *slot.Account) bool { return slices.Contains(heads, a.Head) })
}

// slottedWithinAYear adds up what the liquidity statements have in their buckets up to one year.
func (h holdings) slottedWithinAYear(picked func(*slot.Lane) bool) (sum amount) {
	year := h.Plan.Ladder(book.Liquidity).Holding(calendar.OneYear)
	for _, lane := range h.lanes {
		if rate, _ := h.Plan.Rupees(lane.Currency); lane.Statement == book.Liquidity && lane.Tags&slot.NotDomestic == 0 && picked(lane) {
			for _, cell := range lane.Cells[:year+1] {
				sum.rupees = sum.rupees.Add(cell.Amount.Decimal().Mul(rate))
			}
		}
	}
	return sum
}

func (h holdings) withinAYear(heads ...book.Head) amount {
	return h.slottedWithinAYear(func(l *slot.Lane) bool { return slices.Contains(heads, l.Head) })
}

// swapFunds is the rupee leg of forex swaps, which Part A1 shows.
func (h holdings) swapFunds(side slot.Side) amount {
	return h.slottedWithinAYear(func(l *slot.Lane) bool { return l.Head == book.FXSwap && l.Side == side && l.Currency == money.INR })
}

// terms are what the ratios are made of, as the Explanation under paragraph 41 defines them.
type terms struct{ volatile, temporary, earning, core, illiquid, total amount }

func measure(b *slotted.Book) (t terms) {
	h := holdings{b, b.Tally.Lanes(), b.Tally.Accounts()}
	crr, slr := h.needed(book.KeyCRRRequired, book.RBIBalances), h.needed(book.KeySLRRequired, book.SLRSecurities)
	excess := h.of(book.RBIBalances).minus(crr)
	excess.rupees = decimal.Max(excess.rupees, decimal.Zero)

	t.total = h.outstanding(func(a *slot.Account) bool { return a.Head.Nature() == book.Asset })
	t.volatile = h.withinAYear(slices.Concat(book.Deposits, borrowings, []book.Head{book.BillsPayable})...).
		plus(h.of(book.LettersOfCredit), h.needed(book.KeyCreditEquivalent, commitments...), h.swapFunds(slot.Out))
	t.temporary = h.of(book.Cash, book.BankCurrentAccounts, book.CallLending, book.BankPlacements).
		plus(excess, h.withinAYear(book.BillsPurchased), h.withinAYear(book.Investments...), h.swapFunds(slot.In))
	t.earning = t.total.minus(h.of(notEarning...))
	t.core = h.of(book.Deposits...).minus(h.withinAYear(book.Deposits...)).plus(h.setting(book.KeyNetWorth))
	t.illiquid = h.of(book.Advances...).plus(slr, crr, h.of(book.FixedAssets))
	return t
}

func (t terms) reports(b *slotted.Book) []printed.Report {
	ratios := printed.Report{
		ID: "stock_ratios", Group: sheet, Title: "Stock ratios", Caption: "Per cent; operations in India, in all currencies",
		Columns: []printed.Column{{ID: "value", Label: "Ratio"}, {ID: "remark", Label: "Remark", Text: true}},
		Notes:   []string{"Commercial Banks ALM Directions, paragraph 41. RBI sets no level for these: the Board may."},
	}
	for _, r := range []struct {
		id, label  string
		part, base amount
	}{
		{"volatile_to_earning", "(Volatile liabilities − Temporary assets) / (Earning assets − Temporary assets)", t.volatile.minus(t.temporary), t.earning.minus(t.temporary)},
		{"core_to_assets", "Core deposits / Total assets", t.core, t.total},
		{"illiquid_to_assets", "(Loans + mandatory SLR + mandatory CRR + Fixed assets) / Total assets", t.illiquid, t.total},
		{"illiquid_to_core", "(Loans + mandatory SLR + mandatory CRR + Fixed assets) / Core deposits", t.illiquid, t.core},
		{"temporary_to_assets", "Temporary assets / Total assets", t.temporary, t.total},
		{"temporary_to_volatile", "Temporary assets / Volatile liabilities", t.temporary, t.volatile},
		{"volatile_to_assets", "Volatile liabilities / Total assets", t.volatile, t.total},
	} {
		switch lacks := r.part.plus(r.base).lacks; {
		case len(lacks) > 0:
			ratios.AddTexts(r.id, r.label, "", "Needs "+listed(lacks))
		case !r.base.rupees.IsPositive():
			ratios.AddTexts(r.id, r.label, "", "Its base is nil or less")
		default:
			ratios.AddTexts(r.id, r.label, printed.Percent(r.part.rupees, r.base.rupees).StringFixed(form.RatioPlaces))
		}
	}
	parts := printed.Report{ID: "stock_terms", Group: sheet, Title: "What the ratios are made of", Caption: "₹ crore", Columns: []printed.Column{{ID: "value", Label: "Amount"}}}
	add := func(id, label string, a amount) {
		if a.lacks == nil {
			parts.AddTexts(id, label, b.Crore(a.rupees))
		}
	}
	add("volatile_liabilities", "Volatile liabilities", t.volatile)
	add("temporary_assets", "Temporary assets", t.temporary)
	add("earning_assets", "Earning assets", t.earning)
	add("core_deposits", "Core deposits, with net worth", t.core)
	add("illiquid_assets", "Loans, mandatory SLR and CRR, and fixed assets", t.illiquid)
	add("total_assets", "Total assets", t.total)
	return []printed.Report{ratios, parts}
}

func listed(keys []book.Key) (text string) {
	for i, key := range slices.Compact(slices.Sorted(slices.Values(keys))) {
		if i > 0 {
			text += ", "
		}
		text += string(key)
	}
	return text
}
