// Package disclosure gives an NBFC's quarterly public disclosure on liquidity risk, and its stock ratios
// (NBFC Directions, paragraphs 15 and 43, and Annex I).
package disclosure

import (
	"context"
	"slices"

	"github.com/shopspring/decimal"

	"github.com/rbialm/rbialm/internal/alco"
	"github.com/rbialm/rbialm/internal/alco/funding"
	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/calendar"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/money"
	"github.com/rbialm/rbialm/internal/pass"
	"github.com/rbialm/rbialm/internal/slot"
	"github.com/rbialm/rbialm/internal/slotted"
)

// Open gives the analysis where the regime has a disclosure, unless only other forms are asked for.
func Open(_ context.Context, in alco.Input, _ *finding.List) (*alco.Analysis, error) {
	b, id := in.Book, in.Regime.Disclosure
	asked := slices.Contains(b.Asked, id)
	if id == "" || (len(b.Asked) > 0 && !asked) {
		return nil, nil
	}
	return &alco.Analysis{
		Name:   "The disclosure",
		Listen: func() pass.Listener { return NewSources(b) },
		Finish: func(done alco.Done, found *finding.List) alco.Outcome {
			all := NewSources(b)
			for _, heard := range alco.Heard[*Sources](done) {
				all.Merge(heard)
			}
			d := measure(b, all)
			say := found.Notef
			if asked {
				say = found.Warnf
			}
			for _, gap := range d.gaps() {
				say(finding.Place{}, "disclosure.incomplete", "%s", gap)
			}
			return alco.Outcome{Reports: d.reports()}
		},
	}, nil
}

// debentures are the heads that Annex I's ratio for non-convertible debentures looks at.
var debentures = []book.Head{book.Debentures, book.BondsIssued, book.NotesIssued}

// Sources is one worker's share of the deposits and borrowings, in rupees.
type Sources struct {
	pass.PositionsOnly
	book                 *slotted.Book
	deposits, borrowings funding.Shares
	unnamed              money.Sum
	// shortDebentures were issued for under a year. undated may have been.
	shortDebentures, undated money.Sum
}

// NewSources returns the listener of one worker.
func NewSources(b *slotted.Book) *Sources {
	return &Sources{book: b, deposits: funding.Shares{}, borrowings: funding.Shares{}}
}

// Add takes in a position.
func (s *Sources) Add(p *book.Position) {
	if p.Head.Nature() != book.Liability || !slotted.ParentsOwn(p, book.Liquidity) {
		return
	}
	byName := s.borrowings
	if slices.Contains(book.Deposits, p.Head) {
		byName = s.deposits
	} else if !slices.Contains(book.Borrowings, p.Head) {
		return
	}
	amount := p.Amount - p.Provision
	if p.Currency != money.INR {
		rate, _ := s.book.Plan.Rupees(p.Currency)
		amount = money.Amount(decimal.NewFromInt(int64(amount)).Mul(rate).Round(0).IntPart())
	}
	var rupees money.Sum
	rupees.Add(amount)
	if p.Counterparty == "" {
		s.unnamed.Merge(rupees)
	} else {
		byName.Add(p.Counterparty, rupees)
	}
	switch year := calendar.OneYear; {
	case !slices.Contains(debentures, p.Head) || p.Perpetual || p.Maturity >= year.After(s.book.Settings.AsOf):
	case p.Start == 0 || p.Maturity == 0:
		s.undated.Merge(rupees)
	case p.Maturity < year.After(p.Start):
		s.shortDebentures.Merge(rupees)
	}
}

// Merge takes in another worker's positions.
func (s *Sources) Merge(other *Sources) {
	s.deposits.Merge(other.deposits)
	s.borrowings.Merge(other.borrowings)
	s.unnamed.Merge(other.unnamed)
	s.shortDebentures.Merge(other.shortDebentures)
	s.undated.Merge(other.undated)
}

// ownFunds are the liabilities that are owed to no outsider.
var ownFunds = []book.Head{book.EquityCapital, book.Reserves, book.PerpetualNonCumulativePreference, book.OtherCapital}

// figures is all that the disclosure shows, in rupees.
type figures struct {
	*Sources
	byHead                         [book.HeadCount]decimal.Decimal
	liabilities, assets            decimal.Decimal
	shortLiabilities, shortPaper   decimal.Decimal // falling due within a year
	longAssets                     decimal.Decimal
	totalDeposits, totalBorrowings decimal.Decimal
}

func measure(b *slotted.Book, s *Sources) *figures {
	d := &figures{Sources: s}
	for _, account := range b.Tally.Accounts() {
		if account.Tags&slot.Subsidiary != 0 || !account.OnBalanceSheet() || slices.Contains(ownFunds, account.Head) {
			continue
		}
		rate, _ := b.Plan.Rupees(account.Currency)
		rupees := account.Net(book.Liquidity).Mul(rate)
		if d.byHead[account.Head] = d.byHead[account.Head].Add(rupees); account.Side == slot.In {
			d.assets = d.assets.Add(rupees)
		} else {
			d.liabilities = d.liabilities.Add(rupees)
		}
	}
	d.totalDeposits, d.totalBorrowings, d.longAssets = d.of(book.Deposits...), d.of(book.Borrowings...), d.assets
	year := b.Plan.Ladder(book.Liquidity).Holding(calendar.OneYear)
	for _, lane := range b.Tally.Lanes() {
		if lane.Statement != book.Liquidity || !lane.Head.OnBalanceSheet() || lane.Added() || lane.Tags&(slot.Subsidiary|slot.Collateral) != 0 {
			continue
		}
		var sum money.Sum
		for _, cell := range lane.Cells[:year+1] {
			sum.Merge(cell.Amount)
		}
		rate, _ := b.Plan.Rupees(lane.Currency)
		switch rupees := sum.Decimal().Mul(rate); {
		case lane.Side == slot.In:
			d.longAssets = d.longAssets.Sub(rupees)
		case lane.Head == book.CommercialPaper:
			d.shortPaper = d.shortPaper.Add(rupees)
			fallthrough
		default:
			d.shortLiabilities = d.shortLiabilities.Add(rupees)
		}
	}
	return d
}

func (d *figures) of(heads ...book.Head) (sum decimal.Decimal) {
	for _, head := range heads {
		sum = sum.Add(d.byHead[head])
	}
	return sum
}
