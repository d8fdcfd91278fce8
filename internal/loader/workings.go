package loader

import (
	"regexp"
	"slices"
	"strings"

	"github.com/rbialm/rbialm/engine/table"
	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/money"
	"github.com/rbialm/rbialm/internal/parse"
)

// Rows that have a figure under the amount and are not positions, and headings that change what the rows mean.

// workingLabel matches what analysts work out at the foot of a list.
var workingLabel = regexp.MustCompile(`(?i)^(?:(?:(?:balance|total|amount) )?as per\b.*|(?:gl|ledger|control) (?:balance|total)|` +
	`(?:diff|difference|variance|check|count|max|maximum|min|minimum|avg|(?:weighted )?average)(?: (?:balance|amount|rate|roi))?|` +
	`(?:total )?(?:no\.?|number|count) of (?:accounts|a/cs|records|rows|deals)|(?:total|record|row) count|total (?:records|rows)|trailer|` +
	`(?:previous|prev\.?|last|prior) (?:day|week|fortnight|month|quarter|year)(?:'s)?(?: end)?(?: (?:balance|figure))?)[\s.:]*$`)

// signOff matches the start of a line that a report prints under its rows.
var signOff = regexp.MustCompile(`(?i)^(?:(?:report )?(?:printed|generated|prepared|checked|verified|approved|authori[sz]ed) (?:on|at|by)|(?:print|run|report) date)\b`)

// gapLabel matches the rows that are worked out under a table of buckets.
var gapLabel = regexp.MustCompile(`(?i)^(?:[a-z]\. ?)?(?:(?:cumulative|cum\.?|net) )*(?:mismatch|gap)\b`)

// isSignOff reports a row such as "Printed on 01/04/2026" or "Checked by", whichever columns its words fall in.
func (r *rowReader) isSignOff() bool {
	cells := r.within(r.row)
	first := slices.IndexFunc(cells, filled)
	if first < 0 || !strings.Contains(cells[first].Text, " ") {
		return false
	}
	_, isFigure := parse.Number(r.peek(r.origin.Columns[book.FieldAmount]), parse.Point)
	return !isFigure && signOff.MatchString(parse.Clean(cells[first].Text))
}

// isWorking reports a row such as "As per GL", "Difference" or "Average".
func (r *rowReader) isWorking() bool {
	if r.match.own || hasDigit(r.row.Cell(r.origin.Columns[book.FieldMaturity]).Text) || hasDigit(r.row.Cell(r.origin.Columns[book.FieldID]).Text) {
		return false
	}
	return slices.ContainsFunc(r.within(r.row), func(cell table.Cell) bool {
		text := parse.Clean(cell.Text)
		return cell.Kind == table.Text && (workingLabel.MatchString(text) || (r.buckets != nil && gapLabel.MatchString(text)))
	})
}

// isFiller reports the numbers under the captions, or the zeros that formulas leave below the last row of data.
func (r *rowReader) isFiller() bool {
	cells := r.within(r.row)
	return isNumbering(cells) || !slices.ContainsFunc(cells, func(cell table.Cell) bool {
		return filled(cell) && (cell.Kind >= table.Error || strings.Trim(cell.Text, "0.-") != "")
	})
}

// lacksID reports a row that has no account number, in a table whose rows have them.
func (r *rowReader) lacksID(id string) bool { return r.numbered && !hasDigit(id) }

// hasNumberedIDs reports whether most rows of the sample have an id with a digit in it.
func (l *listing) hasNumberedIDs() bool {
	rows, numbered := 0, 0
	for i := range l.below {
		row := &l.below[i]
		footing := slices.ContainsFunc(row.Cells, func(cell table.Cell) bool {
			return totalLabel(cell.Text) == plainTotal || workingLabel.MatchString(parse.Clean(cell.Text))
		})
		if !footing && hasDigit(row.Cell(l.origin.Columns[book.FieldAmount]).Text) {
			if rows++; hasDigit(row.Cell(l.origin.Columns[book.FieldID]).Text) {
				numbered++
			}
		}
	}
	return numbered*2 > rows
}

// sideHeading matches a heading that is no head but has a side. A footnote that only speaks of loans does not match.
var sideHeading = regexp.MustCompile(`(?i)^(?:\(?\w{1,3}[.)] ?)?(?:loans?|advances|loans (?:and|&) advances|investments|assets|deposits|borrowings|liabilities)[\s:]*$`)

// checkRemark refuses a heading or a footnote that gives the rows another unit, currency or head than they are read with.
func (r *rowReader) checkRemark() {
	amount := r.origin.Columns[book.FieldAmount]
	for column := r.bounds.FirstColumn; column < len(r.row.Cells) && column <= r.bounds.LastColumn; column++ {
		text := r.peek(column)
		if text == "" {
			continue
		}
		if unit, ok := unitInTitle(text); ok && unit != r.units[amount] && r.book.mappedUnit(r.frame) == nil {
			r.fail(column, "unit.conflict", "This says that amounts are in %s, but the table is read in %s. Give the sheet its unit in Mapping, or the book in Settings.", unit, r.units[amount])
		}
		if word := foreignUnit(text); word != "" {
			r.fail(column, "unit.conflict", noSuchUnit, quoted(word))
		}
		if currency, ok := currencyInTitle(text); ok && !r.givesCurrency() && currency != r.statedCurrency() {
			r.fail(column, "currency.conflict", "This says that amounts are in %s, but the table is read in %s. Add a currency column.", currency, r.statedCurrency())
		}
		r.checkStanding(column, r.row.Number)
		r.checkHolding(text, r.at(column), r.row.Number)
		if len(r.keys) > 0 || r.match.head == 0 {
			continue
		}
		if head, ok := ParseHead(text); ok && head != r.match.head && !isPaperOf(head, r.match.head) {
			r.noteHeading(column, "This heading names %s, but all rows here are read as %s. Add a head column, or move these rows to a sheet of their own.", head, r.match.head)
		} else if side, ok := sideInName(text); ok && sideHeading.MatchString(text) && r.match.head.OnBalanceSheet() && side != r.match.head.Nature() {
			r.noteHeading(column, "This heading is of the other side of the balance sheet, but all rows here are read as %s. Add a head column, or move these rows to a sheet of their own.", r.match.head)
		}
	}
}

// unnumbered is some rows of one head that have no id, in a table whose rows have them.
type unnumbered struct {
	sum   money.Amount
	rows  int
	first firstRow
}

func (u *unnumbered) add(o unnumbered) {
	u.sum, u.rows = u.sum+o.sum, u.rows+o.rows
	u.first.note(int(o.first))
}

func (r *rowReader) totalsReporter() reporter {
	if r.settings.Words[book.KeyTotalRows] == "warn" {
		return r.found.Warnf
	}
	return r.found.Errorf
}

// reportSubtotals looks for rows that carry a head's name and the sum of its accounts, with nothing to mark them as totals.
func (r *rowReader) reportSubtotals() {
	for h, bare := range r.tally.bare {
		if bare.sum != 0 && 2*bare.sum == r.tally.heads[h] && r.tally.headRows[h] > 2*bare.rows {
			r.totalsReporter()(r.place(int(bare.first), r.origin.Columns[book.FieldAmount]), "total.unmarked",
				"This row has no id, and is the sum of the other rows of %s, so it would count them twice. Label it \"Total\", or give it an id if it is a position.", book.Head(h))
		}
	}
}
