package loader

import (
	"regexp"
	"slices"

	"github.com/rbialm/rbialm/engine/table"
	"github.com/rbialm/rbialm/internal/money"
	"github.com/rbialm/rbialm/internal/parse"
)

// A system's table of schedules or rates has columns that say which rows still hold. None is read, so each is warned of.

// These match a caption's words, with spaces between and abbreviations spelled out.
var (
	settledCaption  = regexp.MustCompile(`\b(?:paid|settled|received|collected|completed|waived|status|stat|version|del|deleted)\b|` + liveFlags.String() + "|" + deadFlags.String())
	quotedInCaption = regexp.MustCompile(`^(?:to|quote|quoted|counter|target|term|base|var|variable|against) currency|^currency (?:2|to)$`)
	rateDayCaption  = regexp.MustCompile(`^(?:(?:rate|curve|effective|quote) )?date$`)
)

func (r *Record) warnOfQualifiers(name string) {
	for column, text := range r.captions {
		caption, at := readCaption(text).spaced, r.place(r.headerRow, column)
		some := func(is func(table.Cell) bool) bool {
			return slices.ContainsFunc(r.below, func(row table.Row) bool { cell := row.Cell(column); return filled(cell) && is(cell) })
		}
		switch {
		case slices.Contains(r.index, column):
		case name == "Cashflows" && settledCaption.MatchString(caption) && some(filled):
			r.found.Warnf(at, "column.unused", "Column %s is not read, so every row counts as a payment that is due in full. List only what is still to be paid, and remove the column.", quoted(text))
		case name == "FX" && quotedInCaption.MatchString(caption) && some(func(cell table.Cell) bool {
			currency, ok := parse.Currency(parse.Clean(cell.Text))
			return ok && currency != money.INR
		}):
			r.found.Warnf(at, "column.unused", "Column %s is not read, so every rate is taken to be in rupees. Give only the rates against the rupee.", quoted(text))
		case (name == "FX" || name == "Curves") && (rateDayCaption.MatchString(caption) || r.namesDay(column)) &&
			some(func(cell table.Cell) bool { return r.isOtherWeek(cell, r.settings.AsOf) }):
			r.found.Warnf(at, "table.date", "Column %s has a day that is not the reporting date, %s, nor in the week before it. Check that these are the right rates.", quoted(text), r.settings.AsOf.Long())
		}
	}
}
