package earnings

import (
	"strings"

	"github.com/shopspring/decimal"

	"github.com/rbialm/rbialm/internal/alco/pricing"
	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/calendar"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/money"
	"github.com/rbialm/rbialm/internal/slot"
	"github.com/rbialm/rbialm/internal/slotted"
)

// byCurrency holds a sum for each currency.
type byCurrency map[money.Currency]*money.Sum

func (b byCurrency) of(currency money.Currency) *money.Sum {
	if b[currency] == nil {
		b[money.Currency(strings.Clone(string(currency)))] = new(money.Sum)
	}
	return b[currency]
}

func (b byCurrency) merge(other byCurrency) {
	for currency, sum := range other {
		b.of(currency).Merge(*sum)
	}
}

// inRupees adds up the currencies. The caller has made sure that the book has their exchange rates.
func (b byCurrency) inRupees(plan *slot.Plan) decimal.Decimal {
	total := decimal.Zero
	for currency, sum := range b {
		rate, _ := plan.Rupees(currency)
		total = total.Add(sum.Decimal().Mul(rate))
	}
	return total
}

// Income is a year's interest on the parent's book as it stands, at today's rates. One worker fills each.
type Income struct {
	plan    *slot.Plan
	asOf    calendar.Date
	kinds   [book.HeadCount]slot.Kind
	earning byCurrency // performing assets that bear interest
	net     byCurrency // Σ amount × rate, received less paid, to money.RatePlaces
	// Unrated is the first position that bears interest at a rate that the book does not give.
	Unrated finding.Place
}

// NewIncome makes an empty Income.
func NewIncome(b *slotted.Book) *Income {
	return &Income{plan: b.Plan, asOf: b.Settings.AsOf, kinds: b.HeadKinds(), earning: byCurrency{}, net: byCurrency{}}
}

// Add takes in a position.
func (in *Income) Add(p *book.Position) {
	if !slotted.ParentsOwn(p, book.RateRisk) || !slotted.Performing(p) {
		return
	}
	accruals, known := pricing.Interest(p, in.kinds[p.Head], in.asOf)
	if !known && p.Head.OnBalanceSheet() {
		in.Unrated = finding.Earlier(in.Unrated, p.At(book.FieldRate))
	}
	if p.Head.Nature() == book.Asset && (in.kinds[p.Head] != slot.Balance || accruals[0].Rate != 0) {
		in.earning.of(p.Currency).Add(p.Amount - p.Provision)
	}
	for _, a := range accruals {
		if a.Rate != 0 {
			in.net.of(a.Currency).AddProduct(a.Amount, int64(a.Rate))
		}
	}
}

// Merge takes in another worker's positions.
func (in *Income) Merge(other *Income) {
	in.earning.merge(other.earning)
	in.net.merge(other.net)
	in.Unrated = finding.Earlier(in.Unrated, other.Unrated)
}

// Net is the net interest income, in rupees.
func (in *Income) Net() decimal.Decimal { return in.net.inRupees(in.plan).Shift(-money.RatePlaces - 2) }

// EarningAssets is in rupees, net of provisions.
func (in *Income) EarningAssets() decimal.Decimal { return in.earning.inRupees(in.plan) }
