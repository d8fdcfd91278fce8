package engine

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/rbialm/rbialm/internal/alco/board"
	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/calendar"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/money"
	"github.com/rbialm/rbialm/internal/slot"
)

// exposures is what the Board's limits need of the parent's positions besides their buckets. Amounts are in
// rupees, each position's to the paisa.
type exposures struct {
	r      *run
	basis  book.Statement
	wanted map[string]bool // measures and bases
	income *income

	trading          tradingBook
	funding, unnamed money.Sum
	// counterparties grows with their number, so it is kept only for a limit on them.
	counterparties, products shares
	liquid                   [len(liquidHeads)]liquidHolding
}

type tradingBook struct {
	size, sensitive, timed money.Sum
	oldest                 calendar.Date
	oldestAt, undated      finding.Place
}

// liquidHeads are the assets that turn into cash at once, at little loss.
var liquidHeads = [...]book.Head{book.Cash, book.RBIBalances, book.SLRSecurities}

type liquidHolding struct {
	held, encumbered money.Sum
	freeRupees       money.Sum // the rupee part that is not encumbered, which alone can meet CRR or SLR
}

// notFunding lists the liabilities that are neither deposits nor borrowings.
var notFunding = []book.Head{
	book.EquityCapital, book.Reserves, book.Grants, book.BillsPayable, book.InterOfficeLiabilities, book.Provisions, book.InvestmentProvisions,
	book.InterestPayable, book.SundryCreditors, book.ExpensesPayable, book.AdvanceIncome, book.SwapAdjustment, book.OtherLiabilities,
}

func (r *run) newExposures(limits []board.Limit) *exposures {
	e := &exposures{r: r, basis: r.basis(), wanted: map[string]bool{}, income: r.newIncome(), counterparties: shares{}, products: shares{}}
	for _, l := range limits {
		e.wanted[l.Measure.ID], e.wanted[l.Base] = true, true
	}
	return e
}

func (e *exposures) inRupees(amount money.Amount, currency money.Currency) money.Sum {
	var sum money.Sum
	if currency != money.INR {
		rate, _ := e.r.plan.Rupees(currency) // without it, no limit that needs it is judged
		rupees := decimal.NewFromInt(int64(amount)).Mul(rate).Round(0)
		const split = 1e9 // so that no product of an amount and a rate overflows
		high, low := rupees.QuoRem(decimal.NewFromInt(split), 0)
		sum.AddProduct(money.Amount(high.IntPart()), split)
		amount = money.Amount(low.IntPart())
	}
	sum.Add(amount)
	return sum
}

func traded(p *book.Position) bool {
	return p.Portfolio == book.Trading && p.Head.Nature() == book.Asset
}

func (e *exposures) Post(p *slot.Posting) {
	if p.Position == nil || !traded(p.Position) || p.Statement != book.RateRisk || p.Bucket == len(e.r.plan.Ladder(book.RateRisk)) ||
		p.Tags&(slot.Interest|slot.Accretion|slot.Pooled|slot.Collateral) != 0 {
		return
	}
	amount := e.inRupees(p.Amount, p.Currency)
	e.trading.sensitive.Merge(amount)
	e.trading.timed.Merge(amount.Times(int64(math.Round(p.Measure.MD * math.Pow10(slot.MDPlaces)))))
}

func (e *exposures) Add(p *book.Position) {
	if e.wanted[board.NII] || e.wanted[board.EarningAssets] {
		e.income.Add(p)
	}
	if !parentsOwn(p, e.basis) || !p.Head.OnBalanceSheet() {
		return
	}
	net := e.inRupees(p.Amount-p.Provision, p.Currency)
	if traded(p) {
		e.addTraded(p, net)
	}
	if p.Head.Nature() == book.Liability && !slices.Contains(notFunding, p.Head) {
		e.addFunding(p, net)
	}
	if i := slices.Index(liquidHeads[:], p.Head); i >= 0 && performing(p) {
		h := &e.liquid[i]
		if h.held.Merge(net); p.Encumbered || p.Repo == book.UnderRepo {
			h.encumbered.Merge(net)
		} else if p.Currency == money.INR {
			h.freeRupees.Merge(net)
		}
	}
}

func (e *exposures) addTraded(p *book.Position, net money.Sum) {
	e.trading.size.Merge(net)
	if p.Purchase == 0 || p.Purchase > e.r.book.Settings.AsOf {
		e.trading.undated = earlier(e.trading.undated, p.At(book.FieldPurchase))
	} else {
		e.trading.bought(p.Purchase, p.At(book.FieldPurchase))
	}
}

func (t *tradingBook) bought(on calendar.Date, at finding.Place) {
	if at.Row != 0 && (t.oldestAt.Row == 0 || cmp.Or(cmp.Compare(on, t.oldest), comparePlaces(at, t.oldestAt)) < 0) {
		t.oldest, t.oldestAt = on, at
	}
}

func (e *exposures) addFunding(p *book.Position, net money.Sum) {
	e.funding.Merge(net)
	if e.wanted[board.Products] {
		e.products.add(cmp.Or(p.Product, p.Head.Label()), net)
	}
	if p.Counterparty == "" {
		e.unnamed.Merge(net)
	} else if e.wanted[board.Counterparties] {
		e.counterparties.add(p.Counterparty, net)
	}
}

func (e *exposures) merge(other *exposures) {
	e.income.merge(other.income)
	e.trading.size.Merge(other.trading.size)
	e.trading.sensitive.Merge(other.trading.sensitive)
	e.trading.timed.Merge(other.trading.timed)
	e.trading.bought(other.trading.oldest, other.trading.oldestAt)
	e.trading.undated = earlier(e.trading.undated, other.trading.undated)
	e.funding.Merge(other.funding)
	e.unnamed.Merge(other.unnamed)
	for _, s := range other.counterparties {
		e.counterparties.add(s.name, s.amount)
	}
	for _, s := range other.products {
		e.products.add(s.name, s.amount)
	}
	for i := range e.liquid {
		e.liquid[i].held.Merge(other.liquid[i].held)
		e.liquid[i].encumbered.Merge(other.liquid[i].encumbered)
		e.liquid[i].freeRupees.Merge(other.liquid[i].freeRupees)
	}
}

// shares adds up amounts by name. Names that differ only in case or spacing are one.
type shares map[string]*share

type share struct {
	name   string // the first of its spellings in alphabetical order
	amount money.Sum
}

func (s shares) add(name string, amount money.Sum) {
	key := strings.ToUpper(name)
	if strings.Contains(key, "  ") {
		key = strings.Join(strings.Fields(key), " ")
	}
	switch known := s[key]; {
	case known == nil:
		name = strings.Clone(name)
		if key == name {
			key = name
		}
		s[key] = &share{name, amount}
	case name < known.name:
		known.name = strings.Clone(name)
		fallthrough
	default:
		known.amount.Merge(amount)
	}
}

// portion is a share as a number.
type portion struct {
	name   string
	amount decimal.Decimal
}

// largest gives the top few, in order.
func (s shares) largest(count int) []portion {
	var top []portion
	for _, share := range s {
		next := portion{share.name, share.amount.Decimal()}
		i, _ := slices.BinarySearchFunc(top, next, func(a, b portion) int { return cmp.Or(b.amount.Cmp(a.amount), cmp.Compare(a.name, b.name)) })
		if i < count {
			top = slices.Insert(top, i, next)[:min(len(top)+1, count)]
		}
	}
	return top
}

func totalOf(portions []portion) decimal.Decimal {
	total := decimal.Zero
	for _, p := range portions {
		total = total.Add(p.amount)
	}
	return total
}
