package pricing

import (
	"strings"

	"github.com/shopspring/decimal"

	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/calendar"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/money"
	"github.com/rbialm/rbialm/internal/slot"
	"github.com/rbialm/rbialm/internal/slotted"
)

// CurveName is the curve of the Curves table that gives the transfer rates.
const CurveName = "funding"

// wanted reports whether the book has a funding curve in any currency.
func wanted(b *book.Book) bool {
	for id := range b.Curves {
		if id.Name == CurveName {
			return true
		}
	}
	return false
}

// Priced is a position on the balance sheet with its transfer rate.
type Priced struct {
	Position *book.Position
	// Currency is that of the funds, which is the rupee for a loan lent out of rupees. Balance is in it, net of provisions.
	Currency     money.Currency
	Balance      money.Amount
	Rate         money.Rate // what it earns or costs on the part that accrues
	TransferRate money.Rate
	Spread       decimal.Decimal // lending or funding, in rupees a year
}

// Pricer prices one worker's share of the book. It keeps whole-number sums, so pricers add up to the same in any order.
type Pricer struct {
	// Each, if set, hears every priced position. The Position is reused.
	Each func(Priced)

	book      *book.Book
	plan      *slot.Plan
	kinds     [book.HeadCount]slot.Kind
	edges     calendar.Edges
	midpoints []calendar.Date
	cells     map[cellKey]*cell
	// lacks holds, as errors, what the book must have before the spreads can be trusted.
	lacks, found finding.List

	// The position in hand.
	currency money.Currency
	curve    book.Curve
	balance  money.Amount
	transfer money.Sum
}

type cellKey struct {
	head     book.Head // NPAs for all that is non-performing
	unit     string
	currency money.Currency
}

// cell has Σ amount, and two of Σ amount × rate to money.RatePlaces. The interest is negative if it is paid.
type cell struct{ balance, interest, transfer money.Sum }

// NewPricer returns the listener of one worker.
func NewPricer(b *slotted.Book) *Pricer {
	pr := &Pricer{book: b.Book, plan: b.Plan, kinds: b.HeadKinds(), edges: b.Plan.Edges(book.RateRisk), cells: map[cellKey]*cell{}}
	for _, bucket := range b.Plan.Ladder(book.RateRisk) {
		pr.midpoints = append(pr.midpoints, bucket.Midpoint.After(b.Settings.AsOf))
	}
	// What never reprices has no maturity to match, and is taken at the overnight rate.
	pr.midpoints = append(pr.midpoints, b.Settings.AsOf.AddDays(1))
	return pr
}

// Post funds an amount of principal until it reprices: on its own date, or else at its bucket's mid-point.
func (pr *Pricer) Post(p *slot.Posting) {
	if p.Statement != book.RateRisk || !p.Head.OnBalanceSheet() || p.Added() {
		return
	}
	date := p.Date
	if date == 0 {
		date = pr.midpoints[p.Bucket]
	}
	pr.fund(p.Currency, p.Amount, date)
}

func (pr *Pricer) fund(currency money.Currency, amount money.Amount, until calendar.Date) {
	if currency != pr.currency {
		pr.currency, pr.curve = currency, pr.book.Curves[book.CurveID{Name: CurveName, Currency: currency}]
	}
	if pr.balance += amount; pr.curve != nil {
		pr.transfer.AddProduct(amount, int64(pr.curve.At(until)))
	}
}

// Add ends a position.
func (pr *Pricer) Add(p *book.Position) {
	if slotted.ParentsOwn(p, book.RateRisk) {
		pr.price(p)
	}
	pr.balance, pr.transfer = 0, money.Sum{}
}

func (pr *Pricer) price(p *book.Position) {
	accruals, known := Interest(p, pr.kinds[p.Head], pr.book.Settings.AsOf)
	switch {
	case known:
	case Swaps(p.Head):
		pr.found.Warnf(p.At(book.FieldCounterRate), "pricing.swap",
			"this %s lacks its rate or its counter_rate, so its interest is not in net interest income or the mismatch spread. Enter both.", p.Head)
	default:
		pr.lacks.Errorf(p.At(book.FieldRate), "rate.missing", "this %s position has no rate. Enter its interest rate in per cent a year, or 0 if it bears none.", p.Head)
	}
	key := cellKey{head: p.Head, unit: p.BusinessUnit}
	if p.Class != book.Standard && p.Head.OnBalanceSheet() {
		key.head = book.NPAs
	}
	for _, a := range accruals {
		if a.Amount != 0 && a.Rate != 0 {
			key.currency = a.Currency
			pr.cell(key).interest.AddProduct(a.Amount, int64(a.Rate))
		}
	}
	if !p.Head.OnBalanceSheet() {
		return
	}
	if pr.balance == 0 {
		return
	}
	if pr.curve == nil {
		pr.lacks.Errorf(p.At(book.FieldCurrency), "curve.missing", "this position is in %s, and Curves has no curve %q for it. Add one; a single row makes a flat curve.", pr.currency, CurveName)
		return
	}
	key.currency = pr.currency
	c := pr.cell(key)
	c.balance.Add(pr.balance)
	c.transfer.Merge(pr.transfer)
	if pr.Each != nil {
		pr.Each(pr.priced(p, accruals[0]))
	}
}

func (pr *Pricer) priced(p *book.Position, a Accrual) Priced {
	priced := Priced{Position: p, Currency: pr.currency, Balance: pr.balance, Rate: a.Rate}
	if p.Head.Nature() == book.Liability {
		priced.Rate = -a.Rate
	}
	priced.TransferRate = money.Rate(pr.transfer.Decimal().DivRound(pr.balance.Decimal(), 0).IntPart())
	var own cell
	own.interest.AddProduct(a.Amount, int64(a.Rate))
	s := own.spreads(p.Head, p.Currency, pr.plan).Plus((&cell{transfer: pr.transfer}).spreads(p.Head, pr.currency, pr.plan))
	priced.Spread = s.Lending().Add(s.Funding())
	return priced
}

func (pr *Pricer) cell(key cellKey) *cell {
	c := pr.cells[key]
	if c == nil {
		c = new(cell)
		key.unit, key.currency = strings.Clone(key.unit), money.Currency(strings.Clone(string(key.currency)))
		pr.cells[key] = c
	}
	return c
}
