// Package funding measures how concentrated an institution's deposits and borrowings are, and its buffer of liquid assets.
package funding

import (
	"cmp"
	"slices"

	"github.com/shopspring/decimal"

	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/money"
	"github.com/rbialm/rbialm/internal/slotted"
)

// Wanted says which measures are asked for. A list of counterparties grows with their number, so it is kept only then.
type Wanted struct{ Counterparties, Products, Buffer bool }

// Holdings is the parent's funding and its liquid assets, in rupees. One worker fills each.
type Holdings struct {
	book   *slotted.Book
	wanted Wanted

	total, unnamed           money.Sum
	counterparties, products Shares
	liquid                   [len(liquidHeads)]liquidHolding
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
	book.OtherCapital, book.StatutoryDues, book.UnclaimedDeposits, book.LongUnclaimedDeposits, book.OtherUnclaimed, book.DebtServiceAccount,
}

// New makes empty Holdings.
func New(b *slotted.Book, wanted Wanted) *Holdings {
	return &Holdings{book: b, wanted: wanted, counterparties: Shares{}, products: Shares{}}
}

// Add takes in a position on the parent's balance sheet, with its amount in rupees net of provisions.
func (h *Holdings) Add(p *book.Position, net money.Sum) {
	if p.Head.Nature() == book.Liability && !slices.Contains(notFunding, p.Head) {
		h.addFunding(p, net)
	}
	if i := slices.Index(liquidHeads[:], p.Head); i >= 0 && slotted.Performing(p) {
		l := &h.liquid[i]
		if l.held.Merge(net); p.Encumbered || p.Repo == book.UnderRepo {
			l.encumbered.Merge(net)
		} else if p.Currency == money.INR {
			l.freeRupees.Merge(net)
		}
	}
}

func (h *Holdings) addFunding(p *book.Position, net money.Sum) {
	h.total.Merge(net)
	if h.wanted.Products {
		h.products.Add(cmp.Or(p.Product, p.Head.Label()), net)
	}
	if p.Counterparty == "" {
		h.unnamed.Merge(net)
	} else if h.wanted.Counterparties {
		h.counterparties.Add(p.Counterparty, net)
	}
}

// Merge takes in another worker's positions.
func (h *Holdings) Merge(other *Holdings) {
	h.total.Merge(other.total)
	h.unnamed.Merge(other.unnamed)
	h.counterparties.Merge(other.counterparties)
	h.products.Merge(other.products)
	for i := range h.liquid {
		h.liquid[i].held.Merge(other.liquid[i].held)
		h.liquid[i].encumbered.Merge(other.liquid[i].encumbered)
		h.liquid[i].freeRupees.Merge(other.liquid[i].freeRupees)
	}
}

// Total is all deposits and borrowings.
func (h *Holdings) Total() decimal.Decimal { return h.total.Decimal() }

// Unnamed is the part that has no counterparty.
func (h *Holdings) Unnamed() decimal.Decimal { return h.unnamed.Decimal() }

// TopCounterparties adds up the largest few. It reports false if there is funding, but none of it names one.
func (h *Holdings) TopCounterparties(count int) (decimal.Decimal, bool) {
	return h.counterparties.Top(count), len(h.counterparties) > 0 || h.total.IsZero()
}

// TopProducts adds up the largest few.
func (h *Holdings) TopProducts(count int) decimal.Decimal { return h.products.Top(count) }
