package loader

import (
	"regexp"
	"slices"

	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/money"
	"github.com/rbialm/rbialm/internal/parse"
)

// The sum first lent is never to be slotted for what is outstanding, and "Principal" is used for both.

// These match a caption's words, with spaces between and abbreviations spelled out.
var (
	eitherPrincipal  = regexp.MustCompile(`^(?:principal(?: amount)?|amount(?: principal)?|value|deposit amount)$`)
	originalWords    = regexp.MustCompile(`sanction|disb|origin|financed|funded|approved|granted|\blent\b|^loan amount$|^amount loan$`)
	outstandingWords = regexp.MustCompile(`outstanding|balance|\b(?:pos|upb|outs|outstg|ost|out)\b|(?:unpaid|remaining|current|closing|pending) principal|principal (?:remaining|left)`)
	otherBalances    = regexp.MustCompile(`interest|overdue|arrear|\bdue\b|fee|charge|penal|tenure|tenor|\bterm\b|instalment|\bemis?\b|days|months|date|` +
		`open|average|minimum|maximum|previous|\blast\b|\bnet\b|available|undrawn|lien|secured|provision|insurance|premium|\btax|\bgst\b|commission|subsidy|\b(?:number|count|shares|units)\b`)
	owedCaption = regexp.MustCompile(`^(?:due|owed|owing|payable|receivable)\b|obligation|\b(?:amount|fv|value)\b`)
	valueWords  = regexp.MustCompile(`(?:market|fair|book|carrying) value|exposure|^principal$|\baum\b`)
)

func isOutstandingCaption(caption string) bool {
	return outstandingWords.MatchString(caption) && !otherBalances.MatchString(caption) && !originalWords.MatchString(caption)
}

func isRivalCaption(caption string) bool {
	return isOutstandingCaption(caption) || valueWords.MatchString(caption)
}

// mayBeOriginal reports a column that is taken for the amount by a caption that does not say which principal it is.
func (l *listing) mayBeOriginal(column int) bool {
	role, caption := l.roles[column], l.captions[column]
	return role.kind == fieldColumn && role.field == book.FieldAmount && role.rank != mapped &&
		caption != book.FieldAmount.String() && eitherPrincipal.MatchString(readCaption(caption).spaced)
}

// settlePrincipal takes "Principal" for the sum first lent, if a column that says it is outstanding has fallen below it.
// Of several such columns, one that speaks of principal is preferred.
func (l *listing) settlePrincipal(b *Book, found *finding.List) {
	lent := -1
	for column, role := range l.roles {
		if role.field == book.FieldAmount && role.rank == mapped {
			return
		}
		if l.mayBeOriginal(column) && (lent < 0 || role.rank > l.roles[lent].rank) {
			lent = column
		}
	}
	owed := l.fallenBelow(b, lent)
	if len(owed) == 0 {
		return
	}
	for _, column := range owed { // two that are alike are then refused as ambiguous
		l.roles[column] = fieldRole(book.FieldAmount, usual)
	}
	if l.roles[lent] = (columnRole{kind: ignoredColumn}); !l.hasRole(fieldColumn, book.FieldOriginal) {
		l.roles[lent] = fieldRole(book.FieldOriginal, loose)
	}
	found.Warnf(l.place(l.headerRow, lent), "column.guessed", "Column %s is taken for the sum first lent, and %s, which is below it, for the amount. Confirm it in Mapping, or choose otherwise there.",
		quoted(l.captions[lent]), quoted(l.captions[owed[0]]))
}

var principalWords = regexp.MustCompile(`principal|prncp|\b(?:pos|upb)\b`)

func (l *listing) fallenBelow(b *Book, lent int) []int {
	var all, ofPrincipal []int
	for column, role := range l.roles {
		caption := readCaption(l.captions[column]).spaced
		open := role.kind == unknownColumn || (role.kind == fieldColumn && role.field == book.FieldAmount)
		if lent < 0 || !open || !isOutstandingCaption(caption) || otherDate(l.captions[column], b.Settings.AsOf) != 0 ||
			l.contentOf(column, l.cellsOf(column)) == holdsRates || !l.isBelow(column, lent) {
			continue
		}
		if all = append(all, column); principalWords.MatchString(caption) {
			ofPrincipal = append(ofPrincipal, column)
		}
	}
	if ofPrincipal != nil {
		return ofPrincipal
	}
	return all
}

// isBelow reports whether one column of the sample is mostly less than another, and seldom more. Interest may have been
// added to a few accounts. A column of the lender's own that is a tiny part of the other is some charge.
func (l *listing) isBelow(column, other int) bool {
	const tinyPart = 50
	less, more, tiny := 0, 0, 0
	for i := range l.below {
		ours, given := l.sampleSize(i, column)
		if theirs, ok := l.sampleSize(i, other); given && ok && ours < theirs {
			if less++; ours > 0 && ours < theirs/tinyPart && l.roles[column].kind == unknownColumn {
				tiny++
			}
		} else if given && ok && ours > theirs {
			more++
		}
	}
	return less > 4*more && tiny < less
}

// sampleSize reads a cell of the sample without its sign, in the unit of its caption.
func (l *listing) sampleSize(row, column int) (money.Amount, bool) {
	text := parse.Clean(l.below[row].Cell(column).Text)
	f, ok := parse.Number(text, parse.Point)
	if !ok {
		f, ok = parse.Number(text, parse.Comma)
	}
	paise, fits := f.Scaled(2 + int(readCaption(l.captions[column]).unit))
	return size(money.Amount(paise)), ok && fits
}

// lentTally counts the loans that should have been repaid in part, and those of them whose amount shows no repayment.
type lentTally struct {
	running, whole int
	first          firstRow
}

// noteWhole looks at a loan whose amount may be the sum first lent. What is left of a loan is seldom a round figure.
func (r *rowReader) noteWhole(p *book.Position) {
	const round, newDays = 1000_00, 92
	stated := p.Has(book.FieldRepayment)
	bareAmount := r.roles[r.origin.Columns[book.FieldAmount]].rank == own
	if p.Head != book.TermLoans || (stated && !p.Repayment.Amortises()) || p.Start > r.settings.AsOf-newDays ||
		max(p.Moratorium, p.StatedFirstInstalment) > r.settings.AsOf || (bareAmount && (!stated || p.Start == 0)) {
		return
	}
	t := &r.tally.lent
	if t.running++; p.Amount == p.Original || (p.Original == 0 && p.Amount%round == 0 && (!bareAmount || p.Rate != 0)) {
		t.whole++
		t.first.note(p.Row)
	}
}

func (r *rowReader) reportWhole() {
	if t, column := r.tally.lent, r.origin.Columns[book.FieldAmount]; t.whole > 4*(t.running-t.whole) {
		r.found.Warnf(r.place(r.headerRow, column), "amount.original", "Column %s is read as what is outstanding, but may be the original sum lent: it shows no repayment on %s, from row %d. "+
			"Give the outstanding principal, or map this column to amount if it is that.", quoted(r.captions[column]), rowCount(t.whole), t.first)
	}
}

// missingAmount says what a header has in place of an amount.
func (b *Book) missingAmount(l *listing) string {
	var others, weaker []string
	for column, caption := range l.captions {
		role, words := b.roleOf(l.region, caption), readCaption(caption).spaced
		switch figures := l.contentOf(column, l.cellsOf(column)) == holdsFigures; {
		case role.kind == debitColumn:
			return " There is a column of debits, and none of credits."
		case role.kind == creditColumn:
			return " There is a column of credits, and none of debits."
		case role.field == book.FieldOriginal || (role.kind == unknownColumn && figures && originalWords.MatchString(words)):
			others = append(others, finding.Quote(caption)+" is the sum first lent, not what is outstanding")
		case role.field == book.FieldFaceValue:
			others = append(others, finding.Quote(caption)+" is not the book value")
		case role.kind == unknownColumn && (figures || len(l.cellsOf(column)) == 0) && isRivalCaption(words):
			others = slices.Insert(others, 0, finding.Quote(caption)+" may be it")
		case role.kind == unknownColumn && figures && owedCaption.MatchString(words):
			weaker = append(weaker, finding.Quote(caption)+" may be it")
		}
	}
	others = append(others, weaker...)
	if others == nil {
		return ""
	}
	return " Of those that it has, " + inBrief(others) + "."
}
