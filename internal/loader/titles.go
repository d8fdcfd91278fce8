package loader

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/rbialm/rbialm/engine/table"
	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/calendar"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/money"
	"github.com/rbialm/rbialm/internal/parse"
)

// mappedUnit is the unit that Mapping gives the table, or nil.
func (b *Book) mappedUnit(f *frame) *money.Unit {
	for _, rule := range b.mapping.sheets {
		if rule.unit != nil && f.is(rule.sheet) {
			return rule.unit
		}
	}
	return nil
}

// headings gives what is written over the table: its titles, any remark in its header row, then its sheet's name.
func (f *frame) headings(yield func(finding.Place, string) bool) {
	for _, row := range slices.Concat(f.titles, f.above) {
		for i, cell := range row.Cells {
			if filled(cell) && !yield(f.place(row.Number, i), parse.Clean(cell.Text)) {
				return
			}
		}
	}
	for i, text := range f.captions {
		empty := !slices.ContainsFunc(f.below, func(row table.Row) bool { return filled(row.Cell(i)) })
		if text != "" && empty && !columnRoles.has(text) && strings.HasPrefix(text, "(") && !yield(f.place(f.headerRow, i), text) {
			return
		}
	}
	yield(f.whole(), strings.ReplaceAll(f.sheet.Name, "_", " "))
}

var otherUnits = regexp.MustCompile(`(?i)(?:(?:\b(?:in|rs|inr|rupees|amounts?|amt|figures|usd|eur|gbp|jpy)\b|[₹$£€¥])[\s.:(-]*|\()(trillions?|hundreds|paise|(?:lakh|thousand) crores?)\s*(?:[)\]]|$|of\b)`)

// These match a caption's words. "Rs. Paise" is rupees with their decimals.
var (
	minorUnit     = regexp.MustCompile(`\b(?:pais[ae]|cents|minor units?)\b`)
	localCurrency = regexp.MustCompile(`\b(?:lcy|rcy|lccy|hcy|bcy|equivalent|equiv|eqv|(?:base|local|home|reporting|functional|book) currency)\b`)
)

const noSuchUnit = "This says that amounts are in %s, which is not a unit of the book. Give them in rupees, thousand, lakh, million or crore."

// foreignUnit finds a unit that amounts cannot be read in, such as "Rs. lakh crore".
func foreignUnit(text string) string {
	if m := otherUnits.FindStringSubmatch(text); m != nil {
		return m[1]
	}
	return ""
}

// checkUnits refuses a table whose title names such a unit.
func (l *listing) checkUnits(found *finding.List) {
	for at, text := range l.headings {
		if word := foreignUnit(text); word != "" {
			found.Errorf(at, "unit.conflict", noSuchUnit, quoted(word))
		}
	}
}

// statedUnit gives the unit that a column's caption or the titles state, and where.
func (f *frame) statedUnit(column int) (stated money.Unit, said bool, at finding.Place) {
	stated, at = readCaption(f.captions[column]).unit, f.place(f.headerRow, column)
	said = stated != 0
	for place, text := range f.headings {
		if unit, ok := unitInTitle(text); ok && stated == 0 && (unit != 0 || !said) {
			stated, said, at = unit, true, place
		}
	}
	return stated, said, at
}

// looksInCrore reports a column whose figures are all formatted with Cr, and are too small and fine to be credits in rupees.
func (f *frame) looksInCrore(column int) bool {
	const least = 1000_00 // paise
	fine := false
	for i := range f.below {
		cell := f.below[i].Cell(column)
		figure, ok := parse.Number(cell.Text, parse.Point)
		if !ok || figure.Digits == 0 {
			continue
		}
		if paise, fits := figure.Scaled(2); cell.Format != table.Credit || !fits || paise < 0 || paise >= least {
			return false
		}
		fine = fine || !figure.Decimal().IsInteger()
	}
	return fine
}

// setUnit settles the unit and currency of a column of amounts, from Mapping, its caption, the titles and Settings.
func (b *Book) setUnit(f *frame, column int, found *finding.List) {
	caption := readCaption(f.captions[column])
	f.units[column], f.currencies[column] = b.Settings.Unit, caption.currency
	stated, said, at := f.statedUnit(column)
	if word := minorUnit.FindString(caption.spaced); word != "" && caption.currency == "" && b.mappedUnit(f) == nil {
		found.Errorf(f.place(f.headerRow, column), "unit.conflict", noSuchUnit, quoted(word))
	}
	if unit := b.mappedUnit(f); unit != nil {
		if f.units[column] = *unit; said && stated != *unit && isMapped(&b.Settings) {
			found.Errorf(at, "unit.conflict", "This says that amounts are in %s, but Mapping has %s, and reading is mapped. Change one of them.", stated, *unit)
		}
		return
	}
	_, set := b.Settings.Places[book.KeyUnit]
	switch {
	case !said && !set && f.looksInCrore(column):
		f.units[column] = money.Crore
		guessReporter(&b.Settings, found)(at, "unit.stated", "These small amounts are formatted with Cr, which is read as crore. Give the sheet its unit in Mapping: crore, or rupees if they are credits.")
	case !said && caption.currency == money.INR && b.Settings.Unit != money.Rupees:
		found.Warnf(at, "unit.stated", "This caption speaks of rupees, but its amounts are read in %s, as the unit setting says. If they are whole rupees, give this sheet its own unit in Mapping.", b.Settings.Unit)
	case !said || stated == b.Settings.Unit:
	case set:
		found.Errorf(at, "unit.conflict", "This says that amounts are in %s, but the unit setting is %s. Change the setting, or give this sheet its own unit in Mapping.", stated, b.Settings.Unit)
	case isMapped(&b.Settings):
		found.Errorf(at, "unit.stated", "This says that amounts are in %s, and reading is mapped. Give the sheet that unit in Mapping.", stated)
	default:
		f.units[column] = stated
		found.Warnf(at, "unit.stated", "Amounts here are read in %s, as this says. The rest of the book is in rupees unless the unit setting says otherwise.", stated)
	}
}

// checkDates warns of a title or a caption that has another date than the reporting date.
func (l *listing) checkDates(asOf calendar.Date, found *finding.List) {
	l.stale = namesOtherMonth(l.sheet.Name, asOf)
	check := func(at finding.Place, text string) bool {
		if date := otherDate(text, asOf); date != 0 {
			l.stale = true
			found.Warnf(at, "table.date", "This is dated %s, but the reporting date is %s. Check that it is the right extract.", date.Long(), asOf.Long())
		}
		return true
	}
	l.headings(check)
	if amount := l.origin.Columns[book.FieldAmount]; amount >= 0 {
		check(l.place(l.headerRow, amount), l.captions[amount])
	}
}

// checkTitles looks above the header for rows that would be lost.
func (l *listing) checkTitles(found *finding.List) {
	amount := l.origin.Columns[book.FieldAmount]
	for _, row := range slices.Concat(l.titles, l.above) {
		count, total := 0, false
		for _, cell := range row.Cells {
			text := parse.Clean(cell.Text)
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

// givesCurrency reports whether a column or Mapping can give a row its currency.
func (l *listing) givesCurrency() bool {
	gives := func(r *rule) bool { return r.defaults.Has(book.FieldCurrency) }
	return l.origin.Columns[book.FieldCurrency] >= 0 || slices.ContainsFunc(l.sheetRules, gives) || slices.ContainsFunc(l.codeRules, gives)
}

// dropSigns lets a column or Mapping give the currency where a caption has only a sign, since $ stands for many.
func (l *listing) dropSigns(found *finding.List) {
	for column, stated := range l.currencies {
		if stated == "" || !l.givesCurrency() || !readCaption(l.captions[column]).signed {
			continue
		}
		l.currencies[column] = ""
		if slices.ContainsFunc(l.values(l.origin.Columns[book.FieldCurrency]), func(text string) bool {
			currency, ok := parse.Currency(text)
			return ok && currency != stated && (stated != "USD" || !slices.Contains(otherDollars, currency))
		}) {
			found.Warnf(l.place(l.headerRow, column), "currency.assumed", "This caption speaks of %s, but each row is read in its own currency. Check that the amounts are not equivalents.", stated)
		}
	}
}

// setCurrency takes the currency of a table that has no column for it from a title such as "Currency: USD".
// It warns of a table that is read in rupees although its name or title only speaks of another currency.
func (l *listing) setCurrency(s *book.Settings, found *finding.List) {
	var stated money.Currency
	var at finding.Place
	hint := ""
	for place, text := range l.headings {
		_, isUnit := unitInTitle(text)
		l.inRupees = l.inRupees || (isUnit && rupeeWord.MatchString(text))
		if currency, ok := currencyInTitle(text); ok && stated == "" {
			stated, at = currency, place
		}
		if m := foreignWord.FindStringSubmatch(text); m != nil {
			hint = m[1]
		}
	}
	amount := l.origin.Columns[book.FieldAmount]
	l.inLocal = amount >= 0 && localCurrency.MatchString(readCaption(l.captions[amount]).spaced)
	switch {
	case isMapped(s) && stated != "" && !l.inRupees && l.origin.Columns[book.FieldCurrency] < 0 && !slices.ContainsFunc(slices.Concat(l.sheetRules, l.codeRules), func(r *rule) bool {
		return r.defaults.Has(book.FieldCurrency) && (r.defaults.Currency == stated || r.defaults.Currency == money.INR)
	}):
		found.Errorf(at, "currency.stated", "This says that amounts are in %s, and reading is mapped. Give the sheet that currency in Mapping.", stated)
	case amount < 0 || l.givesCurrency() || l.currencies[amount] != "":
	case stated != "" && !l.inRupees:
		l.currencies[amount] = stated
		found.Warnf(at, "currency.stated", "Amounts here are read in %s, as this says. If they are rupees, give the sheet's currency in Mapping.", stated)
	case hint != "":
		found.Warnf(l.whole(), "currency.assumed", "The name or title says %s, but there is no currency column, so amounts are read as rupees. Add one, or give the sheet's currency in Mapping.", quoted(hint))
	}
}

// statedCurrency is the currency of rows that name none.
func (l *listing) statedCurrency() money.Currency {
	if column := l.origin.Columns[book.FieldAmount]; column >= 0 && l.origin.Columns[book.FieldCurrency] < 0 {
		return cmp.Or(l.currencies[column], money.INR)
	}
	return money.INR
}
