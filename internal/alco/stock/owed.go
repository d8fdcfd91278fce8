package stock

import (
	"fmt"
	"slices"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/money"
	"github.com/rbialm/rbialm/internal/pass"
	"github.com/rbialm/rbialm/internal/slotted"
)

// Owed adds up one worker's deposits and borrowings by whether they are from banks in India.
type Owed struct {
	pass.PositionsOnly
	book            *slotted.Book
	sums            map[money.Currency]*[standings]money.Sum
	types, products readings
	// plain has the sum for a head's rupee rows that name no product or party, which most rows are.
	plain [book.HeadCount]*money.Sum
}

// NewOwed returns the listener of one worker.
func NewOwed(b *slotted.Book) *Owed {
	return &Owed{book: b, sums: map[money.Currency]*[standings]money.Sum{}, types: readings{}, products: readings{}}
}

// betweenBanks are the heads that RBI's forms caption as inter-bank.
var betweenBanks = []book.Head{book.CallBorrowings, book.TermBorrowings, book.NostroOverdrafts}

// Add takes in a position. Policy-rate borrowings are owed to RBI.
func (o *Owed) Add(p *book.Position) {
	if p.Head.Nature() != book.Liability || !slotted.ParentsOwn(p, o.book.Basis()) || !o.book.InIndia(p) {
		return
	}
	plain := p.Currency == money.INR && p.Product == "" && p.Counterparty == "" && p.CounterpartyType == ""
	if sum := o.plain[p.Head]; plain && sum != nil {
		sum.Add(p.Amount)
	} else if p.Head != book.PolicyRateBorrowings && (slices.Contains(book.Deposits, p.Head) || slices.Contains(borrowings, p.Head)) {
		sum = &o.in(p.Currency)[o.standingOf(p)]
		if sum.Add(p.Amount); plain {
			o.plain[p.Head] = sum
		}
	}
}

// standingOf goes by the position's own row alone.
func (o *Owed) standingOf(p *book.Position) standing {
	product, typed, named := o.products.of(p.Product, standingOfProduct), o.types.of(p.CounterpartyType, standingOfType), doubtful
	if hasBank(p.Counterparty) {
		named = o.types.of(p.Counterparty, standingOfType)
	}
	switch {
	case product == outside && !slices.Contains(book.Deposits, p.Head):
		return outside
	case p.Head == book.Refinance:
		if (typed == counted || named == counted) && !refinancer.MatchString(words(p.Counterparty)) {
			return doubtful // paragraph 53(1)(iv) leaves out that from "NABARD, SIDBI, etc."
		}
		return outside
	case typed == outside && named == counted && !abroad.MatchString(words(p.CounterpartyType)):
		return doubtful // the row disagrees with itself
	case p.CounterpartyType != "":
		return typed
	case p.Currency != money.INR || named == outside || p.Head == book.Repos:
		return doubtful // the lender may be abroad, or the repo tri-party
	case slices.Contains(betweenBanks, p.Head), product == counted, named == counted:
		return counted
	}
	return doubtful
}

func (o *Owed) in(currency money.Currency) *[standings]money.Sum {
	if o.sums[currency] == nil {
		o.sums[money.Currency(strings.Clone(string(currency)))] = new([standings]money.Sum)
	}
	return o.sums[currency]
}

// Merge takes in another worker's positions.
func (o *Owed) Merge(other *Owed) {
	for currency, sums := range other.sums {
		for i, sum := range sums {
			o.in(currency)[i].Merge(sum)
		}
	}
}

// Rupees gives what is surely owed to banks in India, and what may be besides. It reports false for want of an exchange rate.
func (o *Owed) Rupees() (sure, more decimal.Decimal, ok bool) {
	ok = true
	for currency, sums := range o.sums {
		rate, known := o.book.Plan.Rupees(currency)
		ok = ok && known
		sure, more = sure.Add(sums[counted].Decimal().Mul(rate)), more.Add(sums[doubtful].Decimal().Mul(rate))
	}
	return sure, more, ok
}

// InDoubt says why a limit cannot be judged while some rupees may or may not be owed to banks.
func InDoubt(b *slotted.Book, more decimal.Decimal) string {
	return fmt.Sprintf("the book does not say whether ₹%s crore of deposits and borrowings are from banks in India. Give each a %s, such as Bank, Overseas bank or Retail",
		money.Grouped(b.Crore(more)), book.FieldCounterpartyType)
}
