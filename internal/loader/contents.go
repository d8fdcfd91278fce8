package loader

import (
	"regexp"
	"slices"
	"strings"

	"github.com/rbialm/rbialm/engine/table"
	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/money"
	"github.com/rbialm/rbialm/internal/parse"
)

// A column whose caption is not known is left alone, unless what it holds would change the figures.

var (
	sideMark      = regexp.MustCompile(`(?i)^(?:dr|cr|debit|credit)\.?$`)
	impairedClass = regexp.MustCompile(`^(?:substandard|doubtful|npa$)`)
	kindCaption   = regexp.MustCompile(`^(?:alm|gl|deal|position)?(?:type|category|head|class|classification|nature|description)(?:name)?$`)
	classCaption  = regexp.MustCompile(`status|class|category`)
)

// values gives what the sample's rows of data have in a column, but for what a filter leaves out.
func (l *listing) values(column int) (texts []string) {
	for i := range l.below {
		row := &l.below[i]
		if text := parse.Clean(row.Cell(column).Text); !parse.Absent(text) && !l.leavesOut(column, text) && hasFigure(row) && !isNumbering(l.within(row)) {
			texts = append(texts, text)
		}
	}
	return texts
}

func every(texts []string, is func(string) bool) bool {
	return len(texts) > 0 && !slices.ContainsFunc(texts, func(text string) bool { return !is(text) })
}

func (l *listing) hasRole(kind roleKind, f book.Field) bool {
	return l.columnWith(kind, f) >= 0
}

// guessRoles takes a column of Dr and Cr beside the amount, and one of asset classes, whatever their captions.
func (l *listing) guessRoles(found *finding.List) {
	isAmount := func(column int) bool {
		return column >= 0 && column < len(l.roles) && l.roles[column].kind == fieldColumn && l.roles[column].field == book.FieldAmount
	}
	for column, role := range l.roles {
		if role.kind != unknownColumn || l.buckets != nil {
			continue
		}
		switch texts := l.values(column); {
		case (isAmount(column-1) || isAmount(column+1)) && !l.hasRole(markColumn, 0) && every(texts, sideMark.MatchString):
			l.roles[column].kind = markColumn
		case !l.hasRole(fieldColumn, book.FieldClass) && areClasses(l.captions[column], texts):
			l.roles[column] = fieldRole(book.FieldClass, loose)
			found.Warnf(l.place(l.headerRow, column), "column.guessed", "Column %s is read as the asset_class, by what it holds. Confirm it in Mapping, or map it to ignore.", quoted(l.captions[column]))
		}
	}
}

// guessProduct takes a column such as Type or Category whose values name heads, if nothing else could give the rows one.
func (l *listing) guessProduct() {
	_, named := ParseHead(l.bounds.Name)
	_, sheetNamed := ParseHead(l.sheet.Name)
	if named || sheetNamed || l.hasHeads() || len(l.codeRules) > 0 || l.hasRole(fieldColumn, book.FieldHead) || l.hasRole(fieldColumn, book.FieldProduct) {
		return
	}
	for column, role := range l.roles {
		if (role.kind == unknownColumn || role.kind == codeColumn) && kindCaption.MatchString(parse.Key(l.captions[column])) &&
			every(l.values(column), func(text string) bool {
				head, _ := l.either.head(text)
				return head != 0 || totalLabel(text) != noTotal
			}) {
			l.roles[column] = fieldRole(book.FieldProduct, loose)
			return
		}
	}
}

func areClasses(caption string, texts []string) bool {
	known := every(texts, func(text string) bool {
		_, ok := assetClasses.values[wordKey(text)]
		return ok || impairedClass.MatchString(parse.Key(text))
	})
	return known && slices.ContainsFunc(texts, func(text string) bool {
		key := parse.Key(text)
		return impairedClass.MatchString(key) || ((key == "standard" || key == "std") && classCaption.MatchString(parse.Key(caption)))
	})
}

// checkContents reports a column of currencies or units that is not being read.
func (l *listing) checkContents(found *finding.List) {
	amount := l.origin.Columns[book.FieldAmount]
	if amount < 0 {
		return
	}
	for column, role := range l.roles {
		if role.kind != unknownColumn {
			continue
		}
		at, name, texts := l.place(l.headerRow, column), quoted(l.captions[column]), l.values(column)
		switch {
		case l.origin.Columns[book.FieldCurrency] < 0 && l.currencies[amount] == "" && areForeign(texts):
			found.Errorf(at, "column.unknown", "Column %s holds currencies, but the amounts would be read as rupees. In Mapping, map it to currency, or to ignore if they are rupees.", name)
		case differInUnit(texts, l.units[amount]):
			found.Errorf(at, "unit.conflict", "Column %s holds units, but the amounts are read in %s. A sheet has one unit: give it in Mapping, and map this column to ignore.", name, l.units[amount])
		}
	}
}

func areForeign(texts []string) (foreign bool) {
	return every(texts, func(text string) bool {
		currency, ok := parse.Currency(text)
		foreign = foreign || (currency != money.INR && slices.Contains(captionCurrencies, currency))
		return ok
	}) && foreign
}

func differInUnit(texts []string, unit money.Unit) (differ bool) {
	return every(texts, func(text string) bool {
		if minorUnit.MatchString(strings.ToLower(text)) {
			differ = true
			return true
		}
		stated, ok := money.ParseUnit(text)
		differ = differ || (stated != unit && stated != money.Rupees && len(text) > len("Cr."))
		return ok
	}) && differ
}

// isNumbering reports a row that numbers the columns, as returns have under their captions: (1) (2) (3).
func isNumbering(cells []table.Cell) bool {
	n := int64(0)
	for _, cell := range cells {
		if !filled(cell) {
			continue
		}
		f, ok := parse.Number(parse.Clean(cell.Text), parse.Point)
		if n++; !ok || f.Exponent != 0 || f.Digits != uint64(n) {
			return false
		}
	}
	return n >= 3
}
