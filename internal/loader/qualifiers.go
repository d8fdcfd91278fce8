package loader

import (
	"regexp"
	"slices"

	"github.com/rbialm/rbialm/engine/table"
	"github.com/rbialm/rbialm/internal/money"
	"github.com/rbialm/rbialm/internal/parse"
)

// A system's table of schedules or rates has columns that say which rows still hold. None is read, so each is warned of.

// These match a caption's words, with spaces between and abbreviations spelled out, and the last a cell's.
var (
	settledCaption  = regexp.MustCompile(`\b(?:paid|settled|received|collected|completed|waived|status|stat|del|deleted)\b`)
	quotedInCaption = regexp.MustCompile(`^(?:to|quote|quoted|counter|target|term|base|var|variable|against) currency|^currency (?:2|to)$`)
	rateDayCaption  = regexp.MustCompile(`^(?:(?:rate|curve|effective|quote) )?date$`)
	stillDue        = regexp.MustCompile(`^(?:pending|due|not due|overdue|unpaid|not paid|open|active|scheduled|outstanding|future|upcoming|projected)$`)
)

// qualifier is such a column, with its warning.
type qualifier struct {
	column     int
	speaks     func(cell *table.Cell) bool
	code, text string // the text takes the caption
}

func (r *Record) qualifierIn(name string, column int) qualifier {
	const notAllDue = "Column %s is not read, so every row counts as a payment that is due in full. List only what is still to be paid."
	caption := readCaption(r.captions[column]).spaced
	switch {
	case slices.Contains(r.index, column):
	case name == "Cashflows" && liveFlags.MatchString(caption):
		return qualifier{column, isUnset, "column.unused", notAllDue}
	case name == "Cashflows" && (settledCaption.MatchString(caption) || deadFlags.MatchString(caption)):
		return qualifier{column, func(cell *table.Cell) bool { return isSet(cell) && !stillDue.MatchString(spacedWords(cell.Text)) }, "column.unused", notAllDue}
	case name == "FX" && quotedInCaption.MatchString(caption):
		return qualifier{column, func(cell *table.Cell) bool {
			currency, ok := parse.Currency(parse.Clean(cell.Text))
			own, _ := parse.Currency(r.peek(r.column("currency")))
			return ok && currency != money.INR && currency != own
		}, "column.unused", "Column %s is not read, so every rate is taken to be in rupees. Give only the rates against the rupee."}
	case (name == "FX" || name == "Curves") && (rateDayCaption.MatchString(caption) || r.namesDay(column)):
		return qualifier{column, func(cell *table.Cell) bool { return r.isOtherWeek(*cell, r.settings.AsOf) },
			"table.date", "Column %s has a day that is not the reporting date, nor in the week before it. Check that these are the right rates."}
	}
	return qualifier{}
}

// heedingQualifiers adds to the reading of each row a look at those columns. Each is warned of once.
func (r *Record) heedingQualifiers(name string, each func(*Record)) func(*Record) {
	var silent []qualifier
	for column := range r.captions {
		if q := r.qualifierIn(name, column); q.speaks != nil {
			silent = append(silent, q)
		}
	}
	return func(r *Record) {
		silent = slices.DeleteFunc(silent, func(q qualifier) bool {
			cell := r.row.Cell(q.column)
			if !filled(cell) || !q.speaks(&cell) {
				return false
			}
			r.found.Warnf(r.at(q.column), q.code, q.text, quoted(r.captions[q.column]))
			return true
		})
		each(r)
	}
}
