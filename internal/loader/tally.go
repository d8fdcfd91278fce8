package loader

import (
	"strconv"

	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/money"
)

// tally is what is counted about a listing, for the findings that speak of it as a whole.
type tally struct {
	rows, faulty, hidden, ignored, remarks, closed int
	firstHidden, firstIgnored, firstRemark         firstRow
	firstDebit, firstCredit, firstAgainst          firstRow
	firstRupee, firstForeign, firstUnstated        firstRow // by what the currency column holds
	largestCredit                                  money.Amount
	ignoredSum                                     money.Sum
	heads                                          [book.HeadCount]money.Amount // only ever compared, so wrapping does no harm
	rightSide, wrongSide                           [book.HeadCount]int          // rows whose sign no rule explains
	firstWrong                                     [book.HeadCount]firstRow
	headRows, lastRows                             [book.HeadCount]int
	bare, rolledUp                                 [book.HeadCount]unnumbered
	headings, standings                            heldBack // those that name another head, and those that give a status
	offBook, portfolios                            heldBack // those that disown loans, and those that give a portfolio
	last                                           lastPosition
	firstRows                                      []listedRow
	lent                                           lentTally
	late                                           []firstValue   // for each of the listing's unread columns
	doubted                                        []unreadColumn // once the workers' tallies are merged
	discarded                                      finding.List
}

func (t *tally) merge(o *tally) {
	t.rows, t.faulty, t.hidden = t.rows+o.rows, t.faulty+o.faulty, t.hidden+o.hidden
	t.ignored, t.remarks = t.ignored+o.ignored, t.remarks+o.remarks
	if t.closed += o.closed; o.last.row > t.last.row {
		t.last = o.last
	}
	t.firstRows = append(t.firstRows, o.firstRows...)
	t.headings.merge(&o.headings)
	t.standings.merge(&o.standings)
	t.offBook.merge(&o.offBook)
	t.portfolios.merge(&o.portfolios)
	t.lent.running, t.lent.whole = t.lent.running+o.lent.running, t.lent.whole+o.lent.whole
	t.lent.first.note(int(o.lent.first))
	for i, first := range o.late {
		t.late[i].note(first)
	}
	t.firstHidden.note(int(o.firstHidden))
	t.firstIgnored.note(int(o.firstIgnored))
	t.firstRemark.note(int(o.firstRemark))
	t.firstDebit.note(int(o.firstDebit))
	t.firstAgainst.note(int(o.firstAgainst))
	t.firstCredit.note(int(o.firstCredit))
	t.firstRupee.note(int(o.firstRupee))
	t.firstForeign.note(int(o.firstForeign))
	t.firstUnstated.note(int(o.firstUnstated))
	t.largestCredit = max(t.largestCredit, o.largestCredit)
	t.ignoredSum.Merge(o.ignoredSum)
	for h := range book.HeadCount {
		t.heads[h] += o.heads[h]
		t.headRows[h] += o.headRows[h]
		t.lastRows[h] = max(t.lastRows[h], o.lastRows[h])
		t.bare[h].add(o.bare[h])
		t.rolledUp[h].add(o.rolledUp[h])
		t.rightSide[h] += o.rightSide[h]
		t.wrongSide[h] += o.wrongSide[h]
		t.firstWrong[h].note(int(o.firstWrong[h]))
	}
}

func rowCount(n int) string {
	if n == 1 {
		return "1 row"
	}
	return money.Grouped(strconv.Itoa(n)) + " rows"
}

func (r *rowReader) reportTally() {
	const lakh = 1e7 // in paise
	t, amount := &r.tally, r.origin.Columns[book.FieldAmount]
	at := func(row firstRow) finding.Place { return r.place(int(row), amount) }
	if t.hidden > 0 {
		r.found.Warnf(at(t.firstHidden), "row.hidden", "Hidden and filtered rows are counted like the rest: %s, from this one. Delete any that should not be.", rowCount(t.hidden))
	}
	if t.ignored > 0 {
		r.found.Notef(at(t.firstIgnored), "row.ignored", "Mapping leaves out %s, from this one, with a total of %s.", rowCount(t.ignored), money.Grouped(t.ignoredSum.Decimal().StringFixed(2)))
	}
	if t.remarks > 0 {
		r.found.Notef(r.place(int(t.firstRemark), r.bounds.FirstColumn), "row.remark", "Headings and remarks with no amount are passed over: %s, from this one.", rowCount(t.remarks))
	}
	if column := r.origin.Columns[book.FieldCurrency]; column >= 0 && t.firstForeign != 0 && t.firstUnstated != 0 && (t.firstRupee != 0 || t.firstForeign < t.firstUnstated) {
		r.found.Warnf(r.place(int(t.firstUnstated), column), "currency.assumed", "Rows with no currency, from this one, are read as rupees. If cells are merged, fill in each row.")
	}
	if r.inRupees && t.firstForeign != 0 {
		r.found.Warnf(at(t.firstForeign), "currency.assumed", "The title speaks of rupees, but this row and others like it are read in their own currency. Check that they are not rupee equivalents.")
	}
	if r.inLocal && t.firstForeign != 0 {
		r.found.Warnf(at(t.firstForeign), "currency.assumed", "Column %s looks to be in the local currency, but this row and others like it are read in their own, and converted again. "+
			"Map the amount to the column in the account's currency.", quoted(r.captions[amount]))
	}
	if t.firstAgainst != 0 {
		r.found.Warnf(r.place(int(t.firstAgainst), r.origin.Columns[book.FieldHead]), "head.side", "This head may be on the other side of the balance sheet, by its own name or the sheet's. If it is right, type its id; if not, map it in Mapping.")
	}
	r.reportHeadings()
	r.reportListedTotals()
	r.reportSubtotals()
	r.reportUnread()
	r.reportWhole()
	if t.firstCredit != 0 && t.firstDebit == 0 && t.largestCredit < lakh {
		r.found.Warnf(at(t.firstCredit), "sign.cr", "Cr is read as a credit, not as crore. If it means crore, write the word in full, or set the unit.")
	}
	for h := range book.HeadCount {
		if t.wrongSide[h] > t.rightSide[h] {
			r.found.Errorf(at(t.firstWrong[h]), "sign.unstated", "Most balances of %s here are negative, so the sheet may sign its debits and credits. "+
				"Set sign to credit_positive or debit_positive, or to natural if they are on the wrong side.", h)
		}
	}
}
