package combine

import (
	"cmp"
	"slices"

	"github.com/shopspring/decimal"

	"github.com/rbialm/rbialm/internal/form"
	"github.com/rbialm/rbialm/internal/money"
)

// sum is a statement of the combined return, with the branches' statements that it is made of.
type sum struct {
	*form.Filled
	parts []*given
}

// addUp makes every statement, in filing order.
func (c *combination) addUp() {
	for _, f := range c.forms {
		if f.Scope.Currencies == form.FromOtherForms {
			c.sums = append(c.sums, c.addLinked(f))
			c.addVehicles(c.sums[len(c.sums)-1])
			continue
		}
		for _, s := range c.matchCopies(f) {
			if f.WeightsFrom != "" {
				c.average(s)
			} else {
				s.addItems()
				c.net(s)
				c.addVehicles(s)
				s.Complete(nil)
			}
			c.checkAllGave(s)
			c.sums = append(c.sums, s)
		}
		c.checkForeignCopies(f)
	}
}

// currencyOf gives the currency of the combined statement that takes a branch's.
func (c *combination) currencyOf(f *form.Form, currency money.Currency) money.Currency {
	if f.Scope.Currencies == form.EachSignificant && slices.Contains(c.pooled, currency) {
		return money.Other
	}
	return currency
}

// matchCopies sorts the branches' copies of a form by currency: the rupee, RBI's majors, the others, then the residual.
func (c *combination) matchCopies(f *form.Form) (sums []*sum) {
	for _, b := range c.branches {
		for _, g := range b.copies(f.ID) {
			if !g.read.Typed || g.Currency == "" {
				continue
			}
			currency := c.currencyOf(f, g.Currency)
			i := slices.IndexFunc(sums, func(s *sum) bool { return s.Currency == currency })
			if i < 0 {
				i, sums = len(sums), append(sums, &sum{Filled: f.New(currency)})
			}
			sums[i].parts = append(sums[i].parts, g)
		}
	}
	first := append([]money.Currency{money.INR}, f.Scope.Majors...)
	rank := func(s *sum) int {
		if s.Currency == money.Other {
			return len(first) + 1
		} else if i := slices.Index(first, s.Currency); i >= 0 {
			return i
		}
		return len(first)
	}
	slices.SortFunc(sums, func(a, b *sum) int { return cmp.Or(cmp.Compare(rank(a), rank(b)), cmp.Compare(a.Currency, b.Currency)) })
	return sums
}

// total adds up one cell over the branches, exactly.
func (s *sum) total(r, column int) (total decimal.Decimal) {
	for _, g := range s.parts {
		if figure := g.Figures[r][column].Decimal; !figure.IsZero() {
			total = total.Add(figure)
		}
	}
	return total
}

// addItems adds the amounts, and weights each row's duration by its rate-sensitive amounts.
func (s *sum) addItems() {
	f := s.Form
	for r := range f.Rows {
		for column := range f.Columns {
			switch cell := f.Cell(r, column); {
			case cell.Source != form.Input, f.Rows[r].Kind == form.OfVehicles:
			case cell.Measure == form.Amount:
				s.Figures[r][column] = decimal.NewNullDecimal(s.total(r, column).Round(int32(cell.Places))) //nolint:gosec // it is at most nine
			default:
				var m mean
				for _, g := range s.parts {
					m.add(g.Figures[r][column], g.Figures[r][f.ColumnFor(form.Sensitive)].Decimal)
				}
				s.Figures[r][column] = m.to(cell.Places)
			}
		}
	}
}

// mean is a weighted average in the making.
type mean struct{ weighted, weight decimal.Decimal }

// add takes in a figure, unless it is blank.
func (m *mean) add(figure decimal.NullDecimal, weight decimal.Decimal) {
	if figure.Valid && !weight.IsZero() {
		m.weighted, m.weight = m.weighted.Add(figure.Decimal.Mul(weight)), m.weight.Add(weight)
	}
}

// to gives the average to so many places. It is blank if nothing has any weight.
func (m *mean) to(places int) decimal.NullDecimal {
	if m.weight.IsZero() {
		return decimal.NullDecimal{}
	}
	return decimal.NewNullDecimal(m.weighted.DivRound(m.weight, int32(places))) //nolint:gosec // it is at most nine
}

// checkAllGave warns of branches that have no copy for a currency in which they have, or may have, business.
func (c *combination) checkAllGave(s *sum) {
	f := s.Form
	lacking := c.those(func(b *branch) bool {
		if !f.PerCurrency() || slices.ContainsFunc(s.parts, func(g *given) bool { return g.by == b }) {
			return false
		}
		small := f.Scope.Currencies == form.EachForeign && !slices.Contains(f.Scope.Majors, s.Currency) && c.hasSmallCurrencies(b, f)
		return small || b.holds(func(currency money.Currency) bool { return c.currencyOf(f, currency) == s.Currency })
	})
	if len(lacking) > 0 {
		c.warn(codeAsNil, "%s has nothing from %s, whose other forms show amounts that are or may be in that currency. It may be short: have that copy filled in.",
			f.SheetName(s.Currency), labels(lacking))
	}
}

// checkForeignCopies warns of branches that have foreign currency, and gave a form for the rupee alone.
func (c *combination) checkForeignCopies(f *form.Form) {
	lacking := c.those(func(b *branch) bool {
		return b.holds(isForeign) && !slices.ContainsFunc(b.copies(f.ID), func(g *given) bool { return g.read.Typed && isForeign(g.Currency) })
	})
	if len(lacking) > 0 && f.Scope.Currencies == form.EachSignificant {
		c.warn(codeAsNil, "%s is given for the rupee alone in %s, whose other forms show foreign currency. Those amounts are not in the combined %[1]s: have its other copies filled in.",
			f.Sheet, labels(lacking))
	}
}
