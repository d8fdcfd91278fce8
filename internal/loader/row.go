package loader

import (
	"strings"
	"sync/atomic"

	"github.com/rbialm/rbialm/engine/table"
	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/cashflow"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/money"
	"github.com/rbialm/rbialm/internal/parse"
)

// rowReader turns the rows of one listing into positions, on one worker.
type rowReader struct {
	*listing
	cells
	*frame  // the same as the listing's and the cells'
	book    *Book
	visit   visitor
	claimed []atomic.Bool
	factReading

	blank     book.Position // what a row starts from
	position  book.Position
	slots     []fieldSlot
	match     match
	words     [book.FieldCount]memo[int]
	marks     memo[int]
	standings memo[book.Status]
	watched   []int            // the unread columns that are judged late
	silent    []memo[struct{}] // the texts that said nothing, in each of the unread columns
	watching  table.Cell       // kept here so that it is not allocated for each row
	carried   []int            // the column of each text in Position.Carried, or -1
	codes     []memo[*lookup]  // by key column
	filtered  []memo[bool]     // by filter
	headRules [book.HeadCount]*rule
	sign      signRule // of the book
	wrongSide string
	parent    string

	doubtedAmount bool // the amount's caption may mean the sum first lent
	says          captionHints
	names         rowNames
	maybeAnnuity  bool // the deposit in hand is taken as recurring only because nothing says otherwise
	overdueOrigin *book.Origin

	tally     tally
	open      stretch // the rows since the last total or the start of the block
	stretches []stretch
	run       item // the rows since the last item of the outline
	items     []item
	check     *totalCheck // on the reader that holds what all the workers saw
}

func (p *pass) newRowReader(i int, v visitor, found *finding.List) *rowReader {
	b, l := p.book, p.listings[i]
	r := &rowReader{listing: l, frame: l.frame, cells: b.newCells(l.frame, p.formats[i], found), book: b, visit: v, claimed: p.claimed, codes: make([]memo[*lookup], len(l.keys)), filtered: make([]memo[bool], len(l.filters)),
		blank:     book.Position{Currency: l.statedCurrency(), CounterCurrency: money.INR, Origin: &l.origin},
		wrongSide: b.Settings.Words[book.KeyWrongSide], parent: parse.Clean(b.Settings.Words[book.KeyParentEntity])}
	if _, set := b.Settings.Places[book.KeySign]; set {
		r.sign = signRule(signRules.values[wordKey(b.Settings.Words[book.KeySign])])
	}
	r.excuse = r.excuseFault
	r.bindCarried()
	r.bindUnread()
	r.bindNames()
	if column := l.origin.Columns[book.FieldAmount]; column >= 0 {
		r.doubtedAmount = l.mayBeOriginal(column)
	}
	r.periodUnits = l.unitsOfPeriods()
	r.says = l.captionHints()
	for _, f := range l.fields {
		r.slots = append(r.slots, slotOf(&r.position, f, l.origin.Columns[f], &r.words[f]))
	}
	for _, rule := range b.mapping.heads {
		r.headRules[rule.head] = rule
	}
	return r
}

func (r *rowReader) failAt(p *book.Position, f book.Field, code, format string, args ...any) {
	r.fail(p.At(f).Column, code, format, args...)
}

func (r *rowReader) readRow(row *table.Row) {
	r.row, r.faults = row, 0
	if row.Number > r.bounds.LastRow {
		r.checkOutside()
		return
	}
	r.findHead()
	if r.passOver() {
		return
	}
	if row.Hidden {
		r.tally.hidden++
		r.tally.firstHidden.note(row.Number)
	}
	if r.fullLines && len(row.Cells) < len(r.captions) {
		r.found.Warnf(r.at(len(row.Cells)), "row.short", "The line has %d fields and the header %d, and the rest are read as blank. Check that it was not cut short.", len(row.Cells), len(r.captions))
	}
	switch {
	case r.ragged():
	case r.match.ignore:
		r.readIgnored()
	case r.buckets != nil && r.hasNilBuckets():
		r.readQuietly()
	case r.buckets != nil:
		r.readBuckets(r.readFields())
	case r.readIdle():
	default:
		if r.watched != nil {
			r.watchUnread()
		}
		r.readContract(r.readFields())
	}
	if r.faults > 0 {
		r.tally.faulty++
	}
}

var alwaysGiven = book.Fields(book.FieldHead, book.FieldAmount)

// readFields reads all but the amount, and fills in Mapping's defaults.
func (r *rowReader) readFields() *book.Position {
	p := &r.position
	r.readCarried()
	*p = r.blank
	p.Row, p.Head = r.row.Number, r.match.head
	p.Given = alwaysGiven
	rules := r.match.rules
	for _, rule := range rules { // the other fields are read in the currency
		if rule.defaults.Has(book.FieldCurrency) {
			p.Currency = rule.defaults.Currency
			break
		}
	}
	r.readSlots(p, r.slots)
	for _, rule := range rules {
		fillFrom(p, &rule.defaults)
	}
	if p.Entity != "" && strings.EqualFold(p.Entity, r.parent) {
		p.Entity = ""
	}
	return p
}

func (r *rowReader) readContract(p *book.Position) {
	before := r.faults
	balance, ok := r.readBalance(p.Currency)
	if !ok && r.faults == before {
		r.failAt(p, book.FieldAmount, "amount.missing", "The row has no amount. Fill it in, with 0 if there is none, or remove the row.")
	}
	if p.Head == 0 {
		if p.Amount = balance.written; ok && p.Amount != 0 && r.mayBeUnmarked(p.ID) {
			r.addItem(r.itemOf(openRow, p.Amount))
		}
		r.reportHead()
		return
	}
	if r.ledger {
		if p.Amount = r.onOwnSide(p.Head, balance); r.faults == 0 {
			r.count(p.Head, balance, p.Amount)
			r.emit(p)
		}
		return
	}
	if p.ID != "" {
		r.noteID(p)
	}
	if r.account >= 0 && r.visit.account != nil && balance.written != 0 {
		r.noteAccount(p, balance.written)
	}
	if ok {
		p.Amount = r.onOwnSide(p.Head, balance)
		r.countRow(p, balance)
		if r.isOffTheBooks(p) || (r.readNames() && r.isNamedWrittenOff(p)) {
			return
		}
		r.placeOnSide(p, balance)
	}
	if r.faults == 0 && hasLeg(p) {
		if r.optional != nil {
			r.dropImpossible(p)
		}
		if r.settleTerms(p); r.doubtedAmount {
			r.noteWhole(p)
		}
	}
	r.checkPossible(p, ok)
	if ok && (len(r.book.schedules) > 0 || p.Repayment == cashflow.Schedule) {
		r.attachFlows(p)
	}
	if r.faults == 0 && p.Arrears.Interest > 0 {
		r.emitWithInterest(p)
	} else if r.faults == 0 {
		r.emit(p)
	}
}

// hasLeg is false for a nil balance. A currency contract may have its other leg alone.
func hasLeg(p *book.Position) bool {
	return p.Amount != 0 || (p.CounterAmount != 0 && p.Head.Nature() == book.CurrencyContract)
}

func (r *rowReader) emit(p *book.Position) {
	r.tally.rows++
	r.tally.last.set(p)
	r.tally.heads[p.Head] += p.Amount
	r.tally.headRows[p.Head]++
	r.tally.lastRows[p.Head] = max(r.tally.lastRows[p.Head], p.Row)
	if p.ID == "" && r.numbered && p.Maturity == 0 {
		r.tally.bare[p.Head].add(unnumbered{p.Amount, 1, firstRow(p.Row)})
	}
	if r.origin.Columns[book.FieldID] >= 0 && !isAccountID(p.ID) {
		r.tally.rolledUp[p.Head].add(unnumbered{p.Amount, 1, firstRow(p.Row)})
	}
	switch {
	case !p.Has(book.FieldCurrency):
		r.tally.firstUnstated.note(p.Row)
	case p.Currency == money.INR:
		r.tally.firstRupee.note(p.Row)
	default:
		r.tally.firstForeign.note(p.Row)
	}
	if r.visit.position != nil && (hasLeg(p) || len(p.Flows) > 0 || r.ledger) {
		r.visit.position(p)
	}
}

// readIgnored adds a row that Mapping leaves out to the sums that total rows are checked against.
func (r *rowReader) readIgnored() {
	balance, ok := r.quietBalance()
	if r.tally.ignored++; ok {
		r.count(0, balance, balance.written)
		r.tally.ignoredSum.Add(balance.written)
	}
	r.tally.firstIgnored.note(r.row.Number)
}

// quietBalance reads the amount of a row that is no position, where a fault is not an error.
func (r *rowReader) quietBalance() (b balance, ok bool) {
	found, faults := r.found, r.faults
	r.found = &r.tally.discarded
	if r.buckets != nil {
		b.written, ok = r.bucketSum()
	} else {
		b, ok = r.readBalance("")
	}
	ok = ok && r.faults == faults
	r.found, r.faults = found, faults
	return b, ok
}

// checkOutside looks at a row below an Excel Table or a defined name, which may not have grown with its rows.
func (r *rowReader) checkOutside() {
	r.findHead()
	if r.faults > 0 || r.match.head == 0 || r.totalKind() != noTotal {
		return
	}
	if balance, ok := r.quietBalance(); ok && balance.written != 0 {
		r.fail(r.origin.Columns[book.FieldAmount], "table.outside", "This row looks like a position, but is below the end of %s. Extend the range over it, or move the row away.", quoted(r.bounds.Name))
	}
}
