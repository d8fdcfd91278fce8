package combine

import (
	"slices"

	"github.com/shopspring/decimal"

	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/form"
	"github.com/rbialm/rbialm/internal/slot"
)

// average weights each branch's coupons and yields by its own amounts. A group's, and a row's over all buckets, are
// weighted from the items in the same way.
func (c *combination) average(s *sum) {
	f := s.Form
	items := make([][]mean, len(f.Rows))
	for r, row := range f.Rows {
		items[r] = make([]mean, len(f.Columns))
		for column := range f.Columns {
			if (row.Kind == form.Entry || row.Kind == form.OfWhich) && f.Columns[column].Role == form.Bucket {
				items[r][column] = c.weigh(s, r, column)
			}
		}
	}
	for r := range f.Rows {
		for column := range f.Columns {
			if f.Cell(r, column).Source != form.Input {
				continue
			}
			m := meanOf(f, items, r, column)
			if s.Figures[r][column] = m.to(f.Places(r, column)); !s.Figures[r][column].Valid {
				s.Figures[r][column], _ = s.agreed(r, column)
			}
		}
	}
}

// meanOf gathers the items and buckets that a cell covers.
func meanOf(f *form.Form, items [][]mean, r, column int) (m mean) {
	whole := f.Columns[column]
	for _, entry := range f.Entries(r) {
		for i, part := range f.Columns {
			if item := items[entry][i]; !item.weight.IsZero() && (i == column || (whole.Role == form.Total && part.Average == whole.Average)) {
				m.weighted, m.weight = m.weighted.Add(item.weighted), m.weight.Add(item.weight)
			}
		}
	}
	return m
}

// weigh averages one item's rate in one bucket. It gives nothing if a branch's amount for it is not known.
func (c *combination) weigh(s *sum, r, column int) (m mean) {
	for _, g := range s.parts {
		if !g.Figures[r][column].Valid {
			continue
		}
		amount, known := g.amountUnder(r, column)
		if known {
			m.add(g.Figures[r][column], amount)
			continue
		}
		if _, ok := s.agreed(r, column); !ok {
			c.warn(codeAverage, "on %s, %s is left blank where branches give different rates, as %s does not show the amounts that would weight them. Enter those rates from the books.",
				s.Form.SheetName(s.Currency), finding.Quote(s.Form.Rows[r].Label), c.regime.Form(s.Form.WeightsFrom).Sheet)
		}
		return mean{}
	}
	return m
}

// agreed gives the figure that all branches which have one give, which is their average at any weights.
func (s *sum) agreed(r, column int) (figure decimal.NullDecimal, ok bool) {
	for _, g := range s.parts {
		if own := g.Figures[r][column]; own.Valid && figure.Valid && !own.Decimal.Equal(figure.Decimal) {
			return decimal.NullDecimal{}, false
		} else if own.Valid {
			figure = own
		}
	}
	return figure, true
}

// amountUnder gives the branch's amount for one of its rates. It is not known if the form of amounts has no such row,
// or if the row there also takes in one that has a rate of its own here.
func (g *given) amountUnder(r, column int) (amount decimal.Decimal, known bool) {
	f, amounts := g.Form, g.by.copyOf(g.Form.WeightsFrom, g.Currency)
	if amounts == nil || amounts.Form.Row(f.Rows[r].ID) < 0 {
		return amount, false
	}
	row := amounts.Form.Row(f.Rows[r].ID)
	for other, finer := range f.Rows {
		if amounts.Form.Row(finer.ID) < 0 && g.Figures[other][column].Valid && slices.ContainsFunc(finer.Takes, func(m form.Match) bool {
			holder, _ := amounts.Form.RowsOf(slot.Line{Head: m.Head, Side: finer.Side, Tags: m.Tags})
			return holder == row
		}) {
			return amount, false
		}
	}
	return amounts.Figures[row][amounts.Form.BucketEnding(f.Columns[column].Span.To)].Decimal, true
}
