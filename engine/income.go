package engine

import (
	"cmp"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/rbialm/rbialm/internal/alco/pricing"
	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/calendar"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/money"
	"github.com/rbialm/rbialm/internal/slot"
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
func (r *run) inRupees(sums byCurrency) decimal.Decimal {
	total := decimal.Zero
	for currency, sum := range sums {
		rate, _ := r.plan.Rupees(currency)
		total = total.Add(sum.Decimal().Mul(rate))
	}
	return total
}

// headKinds gives each head's kind under the regime's rules.
func (r *run) headKinds() (kinds [book.HeadCount]slot.Kind) {
	for _, rule := range r.regime.Rules.Heads {
		kinds[rule.Head] = rule.Kind
	}
	return kinds
}

// parentsOwn reports whether a position is the parent's, and counts once: collateral taken is not the parent's,
// and a Buckets row for the liquidity statement alone repeats one for the rate statement.
func parentsOwn(p *book.Position, basis book.Statement) bool {
	return p.Entity == "" && (p.Repo != book.UnderReverseRepo || p.Head == book.ReverseRepos) &&
		(p.Bucketed == nil || p.Bucketed.Statement == book.Both || p.Bucketed.Statement == basis)
}

// performing is false only for an asset: a bad borrower's class on its swap does not stop the swap's interest.
func performing(p *book.Position) bool {
	return p.Head != book.NPAs && (p.Class == book.Standard || p.Head.Nature() != book.Asset)
}

// income is a year's interest on the parent's book as it stands, at today's rates. One worker fills each.
type income struct {
	asOf    calendar.Date
	kinds   [book.HeadCount]slot.Kind
	earning byCurrency // performing assets that bear interest
	net     byCurrency // Σ amount × rate, received less paid, to money.RatePlaces
	// unrated is the first position that bears interest at a rate that the book does not give.
	unrated finding.Place
}

func (r *run) newIncome() *income {
	return &income{asOf: r.book.Settings.AsOf, kinds: r.headKinds(), earning: byCurrency{}, net: byCurrency{}}
}

func (in *income) Add(p *book.Position) {
	if !parentsOwn(p, book.RateRisk) || !performing(p) {
		return
	}
	accruals, known := pricing.Interest(p, in.kinds[p.Head], in.asOf)
	if !known && p.Head.OnBalanceSheet() {
		in.unrated = earlier(in.unrated, p.At(book.FieldRate))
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

func (in *income) merge(other *income) {
	in.earning.merge(other.earning)
	in.net.merge(other.net)
	in.unrated = earlier(in.unrated, other.unrated)
}

// netInterestIncome is in rupees.
func (r *run) netInterestIncome(in *income) decimal.Decimal {
	return r.inRupees(in.net).Shift(-money.RatePlaces - 2)
}

func comparePlaces(a, b finding.Place) int {
	return cmp.Or(cmp.Compare(a.Sheet, b.Sheet), cmp.Compare(a.Row, b.Row), cmp.Compare(a.Column, b.Column))
}

// earlier picks the first of two cells. The zero Place is none.
func earlier(a, b finding.Place) finding.Place {
	if a.Row == 0 || b.Row != 0 && comparePlaces(b, a) < 0 {
		return b
	}
	return a
}
