package book

import (
	"strconv"

	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/money"
)

// tally is what is counted about a listing, for the findings that speak of it as a whole.
type tally struct {
	rows, faulty, hidden, ignored, remarks int
	firstHidden, firstIgnored, firstRemark firstRow
	firstDebit, firstCredit                firstRow
	largestCredit                          money.Amount
	ignoredSum                             money.Sum
	heads                                  [HeadCount]money.Amount // only ever compared, so wrapping does no harm
	rightSide, wrongSide                   [HeadCount]int          // rows whose sign no rule explains
	firstWrong                             [HeadCount]firstRow
	unheard                                finding.List
}

func (t *tally) merge(o *tally) {
	t.rows, t.faulty, t.hidden = t.rows+o.rows, t.faulty+o.faulty, t.hidden+o.hidden
	t.ignored, t.remarks = t.ignored+o.ignored, t.remarks+o.remarks
	t.firstHidden.note(int(o.firstHidden))
	t.firstIgnored.note(int(o.firstIgnored))
	t.firstRemark.note(int(o.firstRemark))
	t.firstDebit.note(int(o.firstDebit))
	t.firstCredit.note(int(o.firstCredit))
	t.largestCredit = max(t.largestCredit, o.largestCredit)
	t.ignoredSum.Merge(o.ignoredSum)
	for h := range HeadCount {
		t.heads[h] += o.heads[h]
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
	t, amount := &r.tally, r.origin.Columns[FieldAmount]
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
	if t.firstCredit != 0 && t.firstDebit == 0 && t.largestCredit < lakh {
		r.found.Warnf(at(t.firstCredit), "sign.cr", "Cr is read as a credit, not as crore. If it means crore, write the word in full, or set the unit.")
	}
	for h := range HeadCount {
		if t.wrongSide[h] > t.rightSide[h] {
			r.found.Errorf(at(t.firstWrong[h]), "sign.unstated", "Most balances of %s here are negative, so the sheet may sign its debits and credits. "+
				"Set sign to credit_positive or debit_positive, or to natural if they are on the wrong side.", h)
		}
	}
}

// reportCopies looks for a table that repeats or sums up others. Where both have ids, those tell.
func (p *pass) reportCopies(found *finding.List) {
	for i := len(p.listings) - 1; i >= 0; i-- {
		l, t := p.listings[i], p.tallies[i]
		twin := p.repeated(i)
		if twin < 0 {
			continue
		}
		report := found.Errorf
		if l.declared && p.listings[twin].declared && (t.rows < 10 || t.rows != p.tallies[twin].rows) {
			report = found.Warnf
		}
		report(l.whole(), "table.copy", "Under each of its heads, this adds up to the same as the other positions, such as those in %s, so it looks like a copy or a summary. "+
			"Add it to skip_sheets, or list the sheets to count in position_sheets.", quoted(p.listings[twin].bounds.Name))
		t.heads = [HeadCount]money.Amount{}
	}
}

// repeated returns a listing that the i-th repeats, alone or with the rest, or -1.
func (p *pass) repeated(i int) int {
	ours := p.tallies[i]
	covers := func(heads *[HeadCount]money.Amount) (some bool) {
		for h, amount := range ours.heads {
			if amount != 0 && amount != heads[h] {
				return false
			}
			some = some || amount != 0
		}
		return some
	}
	var rest [HeadCount]money.Amount
	example := -1
	for j, theirs := range p.tallies {
		if j == i || p.listings[i].origin.Columns[FieldID] >= 0 && p.listings[j].origin.Columns[FieldID] >= 0 || theirs.rows < ours.rows && len(p.tallies) == 2 {
			continue
		}
		if covers(&theirs.heads) {
			return j
		}
		for h, amount := range theirs.heads {
			if rest[h] += amount; amount != 0 && ours.heads[h] != 0 {
				example = j
			}
		}
	}
	if !covers(&rest) {
		return -1
	}
	return example
}
