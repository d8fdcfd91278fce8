package loader

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/money"
	"github.com/rbialm/rbialm/internal/parse"
)

func (b *Book) readCurves(ctx context.Context, found *finding.List) error {
	b.Curves = map[book.CurveID]book.Curve{}
	starts := map[book.CurveID]finding.Place{}
	_, err := b.Read(ctx, "Curves", []Column{
		{Name: "curve", Required: true, Aliases: []string{"curve name", "name"}},
		{Name: "currency"},
		{Name: "tenor", Required: true, Aliases: []string{"term", "tenure"}},
		{Name: "rate", Kind: RateColumn, Required: true, Aliases: []string{"yield"}},
	}, found, func(r *Record) {
		// The signs stay, for the spreads of AA+ and AA-.
		id := book.CurveID{Name: strings.Join(strings.Fields(strings.ToLower(r.Text("curve"))), "_"), Currency: r.Currency("currency")}
		tenor, _ := r.Tenor("tenor")
		rate, _ := r.Rate("rate")
		if !r.OK() || b.Settings.AsOf == 0 {
			return
		}
		point := book.CurvePoint{Date: tenor.After(b.Settings.AsOf), Rate: rate}
		curve := b.Curves[id]
		i, repeated := slices.BinarySearchFunc(curve, point, func(a, b book.CurvePoint) int { return cmp.Compare(a.Date, b.Date) })
		if len(curve) == 0 {
			starts[id] = r.At("curve")
		}
		if !repeated {
			b.Curves[id] = slices.Insert(curve, i, point)
		} else if curve[i].Rate != rate {
			r.Errorf("tenor", "curve.repeated", "Curve %s in %s already has another rate for %s. Keep one of them.", quoted(id.Name), id.Currency, point.Date.Long())
		}
	})
	for id, at := range starts {
		if other := b.meantCurve(id); other != "" {
			found.Warnf(at, "curve.stray", "Curve %s has only this point. If it belongs to %s, spell it so.", quoted(id.Name), quoted(other))
		}
	}
	return err
}

// meantCurve names the longer curve of which a curve of one point seems to be a mistyped row.
func (b *Book) meantCurve(id book.CurveID) (meant string) {
	if len(b.Curves[id]) > 1 || strings.HasPrefix(id.Name, "spread_") {
		return ""
	}
	for other, curve := range b.Curves {
		alike := strings.Contains(id.Name, other.Name) || parse.Nearest(id.Name, []string{other.Name}) != ""
		if alike && other.Currency == id.Currency && len(curve) > 1 {
			meant = max(meant, other.Name)
		}
	}
	return meant
}

func (b *Book) readFX(ctx context.Context, found *finding.List) error {
	b.FX = map[money.Currency]book.ExchangeRate{}
	_, err := b.Read(ctx, "FX", []Column{
		{Name: "currency", Required: true, Aliases: []string{"currency code"}},
		{Name: "rate", Kind: NumberColumn, Required: true, Aliases: []string{"exchange rate", "fx rate", "closing rate", "rate per unit", "rupees per unit"}},
		{Name: "units", Kind: NumberColumn},
		{Name: "turnover", Kind: NumberColumn, Aliases: []string{"turnover share"}},
	}, found, func(r *Record) {
		currency := r.Currency("currency")
		rupees, _ := r.Number("rate")
		rate := book.ExchangeRate{Rupees: rupees}
		if units, ok := r.Number("units"); ok && units.IsPositive() {
			rate.Rupees = rupees.Div(units)
		} else if ok {
			r.reject(r.column("units"), "value.range", "is not a number of units. Give 1, or 100 for a rate quoted for a hundred.")
		}
		if share, ok := r.Percent("turnover"); ok {
			rate.Turnover = decimal.NewNullDecimal(share.Decimal())
		}
		_, repeated := b.FX[currency]
		switch {
		case !r.OK():
		case rate.Rupees.LessThan(decimal.New(1, -9)) || rate.Rupees.GreaterThan(decimal.New(1, 7)):
			r.reject(r.column("rate"), "fx.range", "is not a possible exchange rate. Give the rupees for one unit, such as 89.875.")
		case currency == money.INR && !rate.Rupees.Equal(decimal.New(1, 0)):
			r.reject(r.column("rate"), "fx.range", "is given for the rupee itself. Rates are rupees for one unit of another currency.")
		case repeated:
			r.Errorf("currency", "fx.repeated", "%s has a rate already. Keep one row for each currency.", currency)
		case currency != money.INR:
			b.FX[currency] = rate
			if currency != "JPY" && slices.Contains(captionCurrencies, currency) && rate.Rupees.LessThan(decimal.New(1, 0)) {
				found.Warnf(r.At("rate"), "fx.inverse", "This makes one %s worth less than a rupee, so it looks to be quoted the other way round. Give the rupees for one unit.", currency)
			}
			if currency == "JPY" && rate.Rupees.GreaterThan(decimal.New(10, 0)) {
				found.Warnf(r.At("rate"), "fx.per_hundred", "The yen's rate looks like the rate for 100. If it is, put 100 in a column headed units.")
			}
		}
	})
	return err
}

func (b *Book) readBehaviour(ctx context.Context, found *finding.List) error {
	faulty, failed := map[book.Head]bool{}, map[book.Head]bool{}
	_, err := b.Read(ctx, "Behaviour", []Column{
		{Name: "head", Required: true},
		{Name: "statement", Required: true},
		{Name: "bucket", Required: true, Aliases: []string{"time bucket"}},
		{Name: "percent", Kind: NumberColumn, Required: true, Aliases: []string{"percentage", "share", "%", "per cent", "pct"}},
		{Name: "currency"},
		{Name: "approval", Aliases: []string{"approval reference", "reference", "approved by"}},
		{Name: "back_test"},
	}, found, func(r *Record) {
		head, _ := r.Head("head")
		statement, _ := r.word(r.column("statement"), statements, nil)
		share := book.BehaviourShare{Bucket: bucketID(r.Text("bucket")), At: r.At("bucket")}
		share.Percent, _ = r.Percent("percent")
		approval := r.Text("approval")
		currency, _ := r.currency(r.column("currency"))
		for _, s := range []book.Statement{book.Liquidity, book.RateRisk} {
			if r.OK() && (book.Statement(statement) == s || book.Statement(statement) == book.Both) {
				b.addShare(r, book.Behaviour{Head: head, Statement: s, Currency: money.Currency(strings.Clone(string(currency))), Approval: approval}, share)
			}
		}
		if r.OK() && !failed[head] && strings.HasPrefix(parse.Key(r.Text("back_test")), "fail") {
			failed[head] = true
			found.Warnf(r.At("back_test"), "behaviour.back_test", "The study behind the Behaviour rows of %s failed its back-test, and they are applied all the same. "+
				"Study the head again, or remove them. If their approval covers the failure, clear this column.", head)
		}
		faulty[head] = faulty[head] || !r.OK()
	})
	b.Behaviour = slices.DeleteFunc(b.Behaviour, func(entry book.Behaviour) bool {
		var sum money.Rate
		for _, share := range entry.Shares {
			sum += share.Percent
		}
		// Thirds that a formula worked out miss 100 in the eighth place.
		if dust := money.Whole - sum; max(dust, -dust) <= money.Rate(len(entry.Shares)) {
			largest := slices.MaxFunc(entry.Shares, func(a, b book.BehaviourShare) int { return cmp.Compare(a.Percent, b.Percent) })
			entry.Shares[slices.Index(entry.Shares, largest)].Percent += dust
			return false
		}
		if !faulty[entry.Head] {
			found.Errorf(entry.Shares[0].At, "behaviour.sum", "The %s shares of %s add up to %s%%. Make them add up to 100.", entry.Statement, entry.Head, sum)
		}
		return true
	})
	return err
}

func (b *Book) addShare(r *Record, row book.Behaviour, share book.BehaviourShare) {
	i := slices.IndexFunc(b.Behaviour, func(e book.Behaviour) bool {
		return e.Head == row.Head && e.Statement == row.Statement && e.Currency == row.Currency
	})
	if i < 0 {
		i, b.Behaviour = len(b.Behaviour), append(b.Behaviour, row)
	}
	entry := &b.Behaviour[i]
	if slices.ContainsFunc(entry.Shares, func(s book.BehaviourShare) bool { return s.Bucket == share.Bucket }) {
		r.Errorf("bucket", "behaviour.repeated", "%s already has a %s share in %s. Keep one row for each bucket.", row.Head, row.Statement, quoted(share.Bucket))
		return
	}
	entry.Shares = append(entry.Shares, share)
	entry.Approval = cmp.Or(entry.Approval, row.Approval)
}

// bucketID turns a caption into the id of the bucket that ends where it does. Other text is left for the ladder to judge.
func bucketID(text string) string {
	if span, edges := parse.Span(text); edges != parse.NoSpan {
		return span.To.String()
	}
	if parse.NonSensitive(text) {
		return book.NonSensitive
	}
	return strings.Join(strings.Fields(strings.ToLower(text)), "_")
}
