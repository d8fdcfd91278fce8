package book

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/money"
	"github.com/rbialm/rbialm/internal/parse"
	"github.com/rbialm/rbialm/internal/table"
)

// setUnit settles the unit and currency of a column of amounts, from Mapping, its caption, the titles and Settings.
func (b *Book) setUnit(f *frame, column int, found *finding.List) {
	caption := readCaption(f.captions[column])
	f.units[column], f.currencies[column] = b.Settings.Unit, caption.currency
	for _, rule := range b.mapping.sheets {
		if rule.unit != nil && f.is(rule.sheet) {
			f.units[column] = *rule.unit
			return
		}
	}
	stated, at := caption.unit, f.place(f.headerRow, column)
	for _, row := range slices.Concat(f.titles, f.above) {
		for i, cell := range row.Cells {
			if unit, ok := unitInTitle(cell.Text); ok && stated == 0 {
				stated, at = unit, f.place(row.Number, i)
			}
		}
	}
	_, set := b.Settings.Places[KeyUnit]
	switch {
	case stated == 0 || stated == b.Settings.Unit:
	case set:
		found.Errorf(at, "unit.conflict", "This says that amounts are in %s, but the unit setting is %s. Change the setting, or give this sheet its own unit in Mapping.", stated, b.Settings.Unit)
	default:
		f.units[column] = stated
		found.Warnf(at, "unit.stated", "Amounts here are read in %s, as this says. The rest of the book is in rupees unless the unit setting says otherwise.", stated)
	}
}

// checkTitles looks above the header for another date than the reporting date, and for rows that would be lost.
func (l *listing) checkTitles(s *Settings, found *finding.List) {
	amount := l.origin.Columns[FieldAmount]
	for _, row := range slices.Concat(l.titles, l.above) {
		count, total := 0, false
		for i, cell := range row.Cells {
			text := parse.Clean(cell.Text)
			if m := asOn.FindStringSubmatch(text); m != nil && s.AsOf != 0 {
				if day := parse.Date(strings.Trim(m[1], " )."), 1980, false); day.DayFirst != 0 && day.DayFirst != s.AsOf && day.MonthFirst != s.AsOf {
					found.Warnf(l.place(row.Number, i), "table.date", "The title is dated %s, but the reporting date is %s. Check that this is the right extract.", day.DayFirst.Long(), s.AsOf.Long())
				}
			}
			if total = total || totalLabel(text) != noTotal; text != "" {
				count++
			}
		}
		cell := row.Cell(amount)
		if _, ok := parse.Number(parse.Clean(cell.Text), parse.Point); ok && row.Number >= l.bounds.FirstRow && cell.Format != table.Date && !total && count >= min(3, len(l.fields)+2) {
			found.Warnf(l.place(row.Number, amount), "table.above_header", "This row is above the header in row %d, and is not counted. If it is a position, move it below.", l.headerRow)
		}
	}
}

var foreignWord = regexp.MustCompile(`(?i)(?:^|[^a-z])(usd|us\$|eur|gbp|jpy|fcnr|fcy|eefc|pcfc|foreign currency)(?:[^a-z]|$)`)

// checkCurrency warns of a table that is read in rupees although its name or title speaks of another currency.
func (l *listing) checkCurrency(found *finding.List) {
	givesCurrency := func(r *rule) bool { return r.defaults.Has(FieldCurrency) }
	if l.origin.Columns[FieldCurrency] >= 0 || l.currencies[l.origin.Columns[FieldAmount]] != "" ||
		slices.ContainsFunc(l.sheetRules, givesCurrency) || slices.ContainsFunc(l.codeRules, givesCurrency) {
		return
	}
	text := l.sheet.Name
	for _, row := range slices.Concat(l.titles, l.above) {
		text += " " + strings.Join(captionsOf(&row), " ")
	}
	if m := foreignWord.FindStringSubmatch(text); m != nil {
		found.Warnf(l.whole(), "currency.assumed", "The name or title says %s, but there is no currency column, so amounts are read as rupees. Add one, or give the sheet's currency in Mapping.", quoted(m[1]))
	}
}

// statedCurrency is the currency of rows that name none.
func (l *listing) statedCurrency() money.Currency {
	if column := l.origin.Columns[FieldAmount]; column >= 0 && l.origin.Columns[FieldCurrency] < 0 {
		return cmp.Or(l.currencies[column], money.INR)
	}
	return money.INR
}
