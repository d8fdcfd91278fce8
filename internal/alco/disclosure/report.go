package disclosure

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/shopspring/decimal"

	"github.com/rbialm/rbialm/internal/alco/funding"
	"github.com/rbialm/rbialm/internal/alco/stock"
	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/form"
	"github.com/rbialm/rbialm/internal/printed"
	"github.com/rbialm/rbialm/internal/slotted"
)

const sheet = "Disclosure"

// gaps says what the book lacks for a disclosure that can be published.
func (d *figures) gaps() (gaps []string) {
	if !d.unnamed.IsZero() {
		gaps = append(gaps, fmt.Sprintf("Deposits and borrowings of %s have no counterparty, so the disclosure's tables (i) to (iii) leave them out and may be too low. "+
			"Name each lender and depositor in a column named counterparty, with one name for a group.", printed.Rupees(d.unnamed.Decimal())))
	}
	if !d.undated.IsZero() {
		gaps = append(gaps, fmt.Sprintf("Debentures of %s fall due within a year and have no start_date, so the disclosure takes them as issued for a year or more. "+
			"Give their dates of issue.", printed.Rupees(d.undated.Decimal())))
	}
	return gaps
}

// percent is blank where there is nothing to divide by.
func percent(part, base decimal.Decimal) string {
	if !base.IsPositive() {
		return ""
	}
	return printed.Percent(part, base).StringFixed(form.RatioPlaces)
}

var (
	amountColumn  = printed.Column{ID: "amount", Label: "Amount (₹ crore)"}
	ofDeposits    = printed.Column{ID: "of_deposits", Label: "% of Total deposits"}
	ofLiabilities = printed.Column{ID: "of_liabilities", Label: "% of Total Liabilities"}
)

func (d *figures) table(id, title string, columns ...printed.Column) printed.Report {
	return printed.Report{ID: d.book.Regime.Disclosure + "_" + id, Group: sheet, Title: title, Columns: columns}
}

func (d *figures) reports() []printed.Report {
	share, given := d.book.Settings.Figures[book.KeySignificantShare]
	if !given {
		share = decimal.NewFromInt(1)
	}
	least := d.liabilities.Mul(share).Shift(-2)

	deposits := d.table("deposits", "(ii) Top 20 large deposits", amountColumn, ofDeposits)
	top := d.deposits.Top(20)
	deposits.AddTexts("top", "Top 20 large deposits", d.book.Crore(top), percent(top, d.totalDeposits))
	borrowings := d.table("borrowings", "(iii) Top 10 borrowings", amountColumn, printed.Column{ID: "of_borrowings", Label: "% of Total borrowings"})
	top = d.borrowings.Top(10)
	borrowings.AddTexts("top", "Top 10 borrowings", d.book.Crore(top), percent(top, d.totalBorrowings))

	setUp := d.table("set_up", "(vi) Institutional set-up for liquidity risk management", printed.Column{ID: "text", Label: "Description", Text: true})
	setUp.AddTexts("set_up", "Set-up", cmp.Or(d.book.Settings.Words[book.KeyLiquiditySetUp], "To be written by the NBFC, in the setting "+string(book.KeyLiquiditySetUp)))
	setUp.Notes = append([]string{
		fmt.Sprintf("A counterparty or an instrument is significant if it is more than %s%% of total liabilities. Total liabilities leave out equity and reserves. "+
			"Public funds are deposits and borrowings. Short-term is what the liquidity statement has within one year, without interest.", share),
	}, d.gaps()...)
	return []printed.Report{d.counterparties(least), deposits, borrowings, d.instruments(least), d.disclosedRatios(), setUp, d.stockRatios()}
}

func (d *figures) counterparties(least decimal.Decimal) printed.Report {
	all := funding.Shares{}
	all.Merge(d.deposits)
	all.Merge(d.borrowings)
	count, amount := all.Above(least)
	report := d.table("counterparties", "(i) Funding Concentration based on significant counterparty (both deposits and borrowings)",
		printed.Column{ID: "number", Label: "Number of Significant Counterparties"}, amountColumn, ofDeposits, ofLiabilities)
	report.AddTexts("significant", "Significant counterparties", fmt.Sprint(count), d.book.Crore(amount), percent(amount, d.totalDeposits), percent(amount, d.liabilities))
	return report
}

func (d *figures) instruments(least decimal.Decimal) printed.Report {
	report := d.table("instruments", "(iv) Funding Concentration based on significant instrument/product", amountColumn, ofLiabilities)
	heads := slices.Concat(book.Deposits, book.Borrowings)
	slices.SortStableFunc(heads, func(a, b book.Head) int { return d.byHead[b].Cmp(d.byHead[a]) })
	var total decimal.Decimal
	for _, head := range heads {
		if amount := d.byHead[head]; amount.GreaterThan(least) {
			report.AddTexts(head.String(), head.Label(), d.book.Crore(amount), percent(amount, d.liabilities))
			total = total.Add(amount)
		}
	}
	report.AddTexts("total", "Total", d.book.Crore(total), percent(total, d.liabilities)).Total = true
	return report
}

func (d *figures) disclosedRatios() printed.Report {
	report := d.table("ratios", "(v) Stock Ratios", printed.Column{ID: "of_public_funds", Label: "% of Total public funds"}, ofLiabilities,
		printed.Column{ID: "of_assets", Label: "% of Total assets"})
	add := func(id, label string, amount decimal.Decimal) {
		report.AddTexts(id, label, percent(amount, d.totalDeposits.Add(d.totalBorrowings)), percent(amount, d.liabilities), percent(amount, d.assets))
	}
	short := d.shortDebentures.Decimal()
	add("commercial_paper", "(a) Commercial papers", d.byHead[book.CommercialPaper])
	add("short_debentures", "(b) Non-convertible debentures (original maturity of less than one year)", short)
	add("other_short_term", "(c) Other short-term liabilities", d.shortLiabilities.Sub(d.shortPaper).Sub(short))
	return report
}

func (d *figures) stockRatios() printed.Report {
	report := printed.Report{
		ID: "stock_ratios", Group: "Stock ratios", Title: "Stock ratios", Caption: "Per cent", Columns: []printed.Column{{ID: "value", Label: "Ratio"}},
		Notes: []string{"NBFC Directions, paragraph 43. RBI sets no level for these: the Board does, in the Limits table."},
	}
	for _, r := range d.ratios() {
		report.AddTexts(r.ID, r.Label, percent(r.Part, r.Base))
	}
	return report
}

// Ratios gives the six stock ratios, and the debentures that may have been issued for under a year but have no date to tell.
func Ratios(b *slotted.Book, s *Sources) (ratios []stock.Ratio, undated decimal.Decimal) {
	return measure(b, s).ratios(), s.undated.Decimal()
}

func (d *figures) ratios() []stock.Ratio {
	return []stock.Ratio{
		{ID: "short_to_assets", Label: "Short-term liabilities / Total assets", Part: d.shortLiabilities, Base: d.assets},
		{ID: "short_to_long_assets", Label: "Short-term liabilities / Long-term assets", Part: d.shortLiabilities, Base: d.longAssets},
		{ID: "paper_to_assets", Label: "Commercial papers / Total assets", Part: d.byHead[book.CommercialPaper], Base: d.assets},
		{ID: "short_debentures_to_assets", Label: "NCDs of an original maturity under one year / Total assets", Part: d.shortDebentures.Decimal(), Base: d.assets},
		{ID: "short_to_liabilities", Label: "Short-term liabilities / Total liabilities", Part: d.shortLiabilities, Base: d.liabilities},
		{ID: "long_to_assets", Label: "Long-term assets / Total assets", Part: d.longAssets, Base: d.assets},
	}
}
