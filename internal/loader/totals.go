package loader

import (
	"math"
	"slices"
	"sync"

	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/money"
)

// The ways in which a total row may have added up the rows above it.
const (
	asWritten = iota
	visibleOnly
	ownSides
	debitsLessCredits
	assetsOnly
	liabilitiesOnly
	ways
)

// sums are only compared with totals and never reach a return, so wrapping does no harm.
type sums [ways]money.Amount

// stretch is a run of rows in one block, and the total row that ends it if one does.
type stretch struct {
	sums    sums
	rounded money.Amount // how many of its amounts were
	row     int          // of the total, or 0
	total   money.Amount
	kind    totalKind
	gap     money.Amount // between a proven total and its rows
}

func (r *rowReader) count(head book.Head, b balance, own money.Amount) {
	if b.written != 0 {
		if r.run.rows == 0 {
			r.run.head = head
		}
		r.run.absorb(&item{head: head, rows: 1, amount: b.written})
	}
	s := &r.open.sums
	s[asWritten] += b.written
	s[ownSides] += own
	if !r.row.Hidden {
		s[visibleOnly] += b.written
	}
	switch head.Nature() {
	case book.Asset:
		s[assetsOnly] += own
		s[debitsLessCredits] += own
	case book.Liability:
		s[liabilitiesOnly] += own
		s[debitsLessCredits] -= own
	default:
		s[debitsLessCredits] += b.written * b.side
	}
	if b.rounded {
		r.open.rounded++
	}
}

func (r *rowReader) closeStretch(kind totalKind) {
	total, ok := r.quietBalance()
	switch {
	case ok && kind == bareTotal && total.written == 0: // a nil balance, whether it is a total or not
	case ok:
		for column := range r.within(r.row) {
			if total.written != 0 {
				r.checkStanding(r.bounds.FirstColumn+column, r.headerRow)
			}
		}
		r.noteListed(totalRow, total.written, "")
		r.open.row, r.open.total, r.open.kind = r.row.Number, total.written, kind
		r.stretches, r.open = append(r.stretches, r.open), stretch{}
		if r.formats.totals == nil {
			r.addItem(r.itemOf(totalRow, total.written))
		}
	case kind == bareTotal:
		r.fail(r.origin.Columns[book.FieldAmount], "row.unlabelled", "This row has no head or id, and its amount cannot be read. Mend it or remove it.")
	default:
		r.found.Notef(r.at(r.origin.Columns[book.FieldAmount]), "total.unchecked", "This total row is not counted, and has no figure to check.")
	}
}

// blockSums is what a block adds to the check of totals.
type blockSums struct {
	stretches []stretch
	items     []item
}

func (r *rowReader) takeSums() *blockSums {
	r.endRun()
	taken := &blockSums{slices.Concat(r.stretches, []stretch{r.open}), r.items}
	r.stretches, r.open, r.items = nil, stretch{}, nil
	return taken
}

// totalCheck compares each total row with its rows. Blocks come in any order and are taken in the sheet's.
type totalCheck struct {
	sync.Mutex
	listing *listing
	lenient bool
	found   finding.List

	outline   outline
	differing map[int]bool // the total rows that do not agree

	waiting map[int]*blockSums
	next    int
	running sums
	rounded money.Amount
	recent  []sums                // the running sums at the last few totals, the latest first
	earlier map[money.Amount]bool // the running sum as written at each total, for totals of subtotals
	leading bool                  // the table starts with a total, so its totals stand above their rows
	ahead   []leadingTotal
}

// leadingTotal is a total whose rows are still to come.
type leadingTotal struct {
	stretch
	start sums
}

func newTotalCheck(l *listing, s *book.Settings) *totalCheck {
	return &totalCheck{listing: l, outline: l.blankOutline, lenient: s.Words[book.KeyTotalRows] == "warn", waiting: map[int]*blockSums{}, earlier: map[money.Amount]bool{}, differing: map[int]bool{}}
}

func (t *totalCheck) add(index int, block *blockSums) {
	t.Lock()
	defer t.Unlock()
	for t.waiting[index] = block; t.waiting[t.next] != nil; t.next++ {
		t.addItems(t.waiting[t.next].items)
		for _, s := range t.waiting[t.next].stretches {
			for way, sum := range s.sums {
				t.running[way] += sum
			}
			if t.rounded += s.rounded; s.row != 0 {
				t.check(s)
			}
		}
		delete(t.waiting, t.next)
	}
}

func size(a money.Amount) money.Amount { return max(a, -a) }

// roundingGap is the most by which rounded figures are taken to miss their total: a rupee, or 0.05 of a larger unit.
func roundingGap(unit money.Unit) money.Amount {
	return max(100, 5*money.Amount(math.Pow10(int(unit))))
}

// gap is how near the total comes to any sum of the rows since one of the starts.
func (t *totalCheck) gap(total money.Amount, starts ...sums) money.Amount {
	least := money.Amount(math.MaxInt64)
	for _, start := range starts {
		for way := range ways {
			// A nil total stands for no rows, or for debits and credits that balance.
			if sum := t.running[way] - start[way]; sum != 0 || way == asWritten || way == debitsLessCredits {
				least = min(least, size(size(sum)-size(total)))
			}
		}
	}
	return least
}

func (t *totalCheck) check(s stretch) {
	const remembered, recalled = 100_000, 8
	if len(t.recent) == 0 && t.running == (sums{}) && s.total != 0 && s.kind != provenTotal {
		t.leading = true
	}
	if t.leading {
		t.settleAhead(false)
		t.ahead = append(t.ahead, leadingTotal{s, t.running})
		return
	}
	sum, gap := t.running[asWritten], t.gap(s.total, append(t.recent, sums{})...)
	if len(t.recent) > 0 && t.recent[0][asWritten] != sum {
		sum -= t.recent[0][asWritten]
	}
	if s.total != 0 && (t.earlier[t.running[asWritten]-s.total] || t.earlier[t.running[asWritten]+s.total]) {
		gap = 0
	}
	t.report(s, gap, sum, "above")
	if len(t.earlier) < remembered {
		t.earlier[t.running[asWritten]] = true
	}
	t.recent = append([]sums{t.running}, t.recent[:min(len(t.recent), recalled)]...)
}

// settleAhead reports the leading totals that the rows so far make up, and at the end of the table those that they do not.
func (t *totalCheck) settleAhead(end bool) {
	const most = 32 // deeper than any outline
	end = end || len(t.ahead) > most
	t.ahead = slices.DeleteFunc(t.ahead, func(a leadingTotal) bool {
		// A total at the very end may repeat the one at the top.
		gap := t.gap(a.total, a.start)
		if a.start == t.running {
			gap = min(gap, t.gap(a.total, sums{}))
		}
		if gap > t.slack(a.total) && !end && a.kind != provenTotal {
			return false
		}
		t.report(a.stretch, gap, t.running[asWritten]-a.start[asWritten], "below")
		return true
	})
}

// slack allows for a spreadsheet, which adds in floating point and before rounding.
func (t *totalCheck) slack(total money.Amount) money.Amount { return t.rounded + size(total)/1e13 }

func (t *totalCheck) report(s stretch, gap, sum money.Amount, where string) {
	column := t.listing.origin.Columns[book.FieldAmount]
	at := t.listing.place(s.row, column)
	const differs = "The total is %s, but the rows %s it add up to %s. "
	if s.kind == provenTotal {
		gap = s.gap
	}
	agrees := gap <= t.slack(s.total)
	if !agrees && len(t.differing) < mostItems {
		t.differing[s.row] = true
	}
	switch {
	case agrees:
		t.found.Notef(at, "total.agrees", "This total row agrees with its rows, and is not counted.")
	case s.kind == provenTotal:
		t.found.Warnf(at, "total.differs", "This total is %s away from the sum of its rows, as rounding leaves it. The rows are counted, and the total is not.", gap)
	case s.kind == bareTotal:
		t.found.Errorf(at, "row.unlabelled", "This row has an amount but no head or id, and is not the total of the rows %s it (%s). Fill it in, or remove it.", where, sum)
	case gap <= roundingGap(t.listing.units[column]) || t.lenient:
		t.found.Warnf(at, "total.differs", differs+"The rows are counted, and the total is not.", s.total, where, sum)
	default:
		t.found.Errorf(at, "total.differs", differs+"Check that no rows are missing. To go on with the rows as they are, set total_rows to warn.", s.total, where, sum)
	}
}
