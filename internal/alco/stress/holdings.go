package stress

import (
	"strings"

	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/calendar"
	"github.com/rbialm/rbialm/internal/money"
	"github.com/rbialm/rbialm/internal/slot"
)

// Holdings hears one worker's share of the book, and adds up the investments that are free to be sold.
type Holdings struct {
	book    *book.Book
	buckets int
	free    map[holdingKey]*holding
	// reserved holds the heads that a statutory reserve has moved.
	reserved [book.HeadCount]bool
}

type holdingKey struct {
	currency money.Currency
	head     book.Head
}

// holding is what the statement shows of some investments, by part and bucket.
type holding [parts][]money.Sum

const (
	maturing = iota // on the day that the issuer pays
	marketed        // where the statement itself assumes a sale, so it is not safe from a haircut however early it is
	income          // an AIFI's future interest and discount, which go to the buyer
	parts
)

// NewHoldings returns the listener of one worker.
func NewHoldings(b *book.Book, plan *slot.Plan) *Holdings {
	return &Holdings{book: b, buckets: len(plan.Ladder(book.Liquidity)), free: map[holdingKey]*holding{}}
}

// Post takes in an amount of the liquidity statement.
func (h *Holdings) Post(posting *slot.Posting) {
	if posting.Statement != book.Liquidity || !saleable(posting.Head) || posting.Tags&(slot.NonPerforming|slot.NotDomestic) != 0 {
		return
	}
	p, part := posting.Position, marketed
	switch {
	case p == nil:
		h.reserved[posting.Head] = true
		return
	case p.Encumbered || p.Repo != book.Outright || (p.Maturity != 0 && p.Maturity <= h.book.Settings.AsOf):
		return
	case posting.Added():
		part = income
	case p.Bucketed != nil || (posting.Date != 0 && !h.sold(p, posting.Date)):
		part = maturing
	}
	h.of(holdingKey{posting.Currency, posting.Head})[part][posting.Bucket].Add(posting.Amount)
}

// sold reports whether a day is that of a sale, and not one on which the issuer pays.
func (h *Holdings) sold(p *book.Position, day calendar.Date) bool {
	byPeriod := p.Has(book.FieldDefeasanceDays) && day == h.book.Settings.AsOf.AddDays(max(p.DefeasanceDays, 1))
	return day != p.Maturity && (byPeriod || p.Portfolio == book.Trading)
}

// Add does nothing: the postings say all that is needed.
func (*Holdings) Add(*book.Position) {}

func (h *Holdings) of(key holdingKey) *holding {
	held := h.free[key]
	if held == nil {
		held = new(holding)
		for part := range held {
			held[part] = make([]money.Sum, h.buckets)
		}
		key.currency = money.Currency(strings.Clone(string(key.currency)))
		h.free[key] = held
	}
	return held
}

func (h *Holdings) merge(other *Holdings) {
	for head, moved := range other.reserved {
		h.reserved[head] = h.reserved[head] || moved
	}
	for key, theirs := range other.free {
		ours := h.of(key)
		for part := range theirs {
			for bucket, sum := range theirs[part] {
				ours[part][bucket].Merge(sum)
			}
		}
	}
}
