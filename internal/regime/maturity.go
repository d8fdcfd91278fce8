package regime

import (
	"slices"

	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/calendar"
	"github.com/rbialm/rbialm/internal/form"
	"github.com/rbialm/rbialm/internal/money"
	"github.com/rbialm/rbialm/internal/slot"
)

// MaturityPattern is the table of the notes to accounts. It has the whole institution's principal as the liquidity
// statement slots it, on that ladder up to five years. labels, if given, are the captions of those buckets.
func MaturityPattern(o form.Options, ladder calendar.Ladder, holder, source string, labels ...string) *form.Form {
	last := ladder.Index("5y") + 1
	columns := form.Ladder(ladder, form.TotalColumn)
	for i, label := range labels {
		columns[i].Label = label
	}
	rest := form.Column{ID: "over", Label: "Over 5 years", Index: last, Rest: true, Span: calendar.Span{From: columns[last].Span.From, To: calendar.Forever}}
	foreign := func(id, label string, nature book.Nature) form.Row {
		return form.Row{ID: id, Label: label, Foreign: true}.AndOther(nature)
	}
	return form.Build(form.Form{
		ID: "maturity-pattern", Sheet: "Maturity pattern", Title: "Maturity pattern of certain items of assets and liabilities", Source: source,
		Holder: holder, Unit: money.Crore, Decimals: o.Decimals, Statement: book.Liquidity, Occasion: form.WhenPossible, Extract: true,
		Scope:   form.Scope{Currencies: form.AllInRupees, Abroad: true},
		Omits:   []form.Match{{Tags: slot.Interest}, {Tags: slot.Accretion}, {Tags: slot.Collateral}},
		Columns: slices.Concat(columns[:last], []form.Column{rest}, columns[len(ladder):]),
		Sections: []form.Section{{Title: "Particulars", Rows: []form.Row{
			form.Item("deposits", "", "Deposits", book.Deposits...),
			form.Item("advances", "", "Advances", book.Advances...),
			form.Item("investments", "", "Investments", book.Investments...),
			form.Item("borrowings", "", "Borrowings", book.Borrowings...),
			foreign("foreign_currency_assets", "Foreign Currency assets", book.Asset),
			foreign("foreign_currency_liabilities", "Foreign Currency liabilities", book.Liability),
		}}},
		Notes: []string{"For the notes to accounts. Amounts are principal, net of the provisions held against each, with non-performing ones included. " +
			"The last two rows repeat whatever on the balance sheet is in a foreign currency, so the rows are not added up."},
	})
}
