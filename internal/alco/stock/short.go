package stock

import (
	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/calendar"
	"github.com/rbialm/rbialm/internal/money"
	"github.com/rbialm/rbialm/internal/pass"
	"github.com/rbialm/rbialm/internal/slotted"
)

// ShortSLR adds up one worker's free rupee SLR securities that mature, or are held to be sold, within a year.
// The liquidity statement cannot tell, as it spreads the required ones over the deposits' maturities.
type ShortSLR struct {
	pass.PositionsOnly
	book *slotted.Book
	year calendar.Date
	sum  money.Sum
}

// NewShortSLR returns the listener of one worker.
func NewShortSLR(b *slotted.Book) *ShortSLR {
	return &ShortSLR{book: b, year: calendar.OneYear.After(b.Settings.AsOf)}
}

// Add takes in a position.
func (s *ShortSLR) Add(p *book.Position) {
	if p.Head != book.SLRSecurities || p.Currency != money.INR || p.Bucketed != nil || p.Encumbered || p.Repo != book.Outright ||
		!slotted.Performing(p) || p.Entity != "" || !s.book.InIndia(p) {
		return
	}
	forSale := p.Portfolio >= book.AvailableForSale && p.Has(book.FieldDefeasanceDays)
	if end := calendar.Earliest(p.Maturity, p.Put); forSale || (end != 0 && end <= s.year) {
		s.sum.Add(p.Amount - p.Provision)
	}
}

// Merge takes in another worker's positions.
func (s *ShortSLR) Merge(other *ShortSLR) { s.sum.Merge(other.sum) }
