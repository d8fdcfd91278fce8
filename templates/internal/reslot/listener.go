package reslot

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/money"
	"github.com/rbialm/rbialm/internal/parse"
	"github.com/rbialm/rbialm/internal/slot"
)

// key is all that decides where an amount goes.
type key struct {
	statement book.Statement
	currency  money.Currency
	slot.Line
	position
	class class
}

// position is an amount's place in time.
type position struct {
	bucket int
	reach
}

// example is the first position in the book that has a part in an amount.
type example struct {
	at     finding.Place
	values []string // in the sorter's columns
}

type tally struct {
	slot.Cell
	example
}

// listener adds up one worker's postings.
type listener struct {
	*Book
	tallies map[key]*tally
	// profiles has, for each reserve, the liabilities that it follows by where they free it.
	profiles  []map[position]*money.Sum
	transfers []slot.Posting
	filled    []bool // by the sorter's column: some position has a value there

	// The position in hand.
	sorted  bool
	values  []string
	class   class
	classes map[string]class // by values
}

func newListener(b *Book) *listener {
	l := &listener{Book: b, tallies: map[key]*tally{}, classes: map[string]class{}, filled: make([]bool, len(b.sorter.columns))}
	for range b.regime.Rules.Reserves {
		l.profiles = append(l.profiles, map[position]*money.Sum{})
	}
	return l
}

// Add ends a position.
func (l *listener) Add(*book.Position) { l.sorted = false }

// Post adds an amount to its piece of its bucket.
func (l *listener) Post(p *slot.Posting) {
	if p.Position == nil {
		l.transfers = append(l.transfers, *p)
		return
	}
	if !l.sorted {
		l.sort(p.Position)
	}
	k := key{p.Statement, p.Currency, p.Line, position{p.Bucket, l.ladders[p.Statement].place(p)}, l.class}
	t, at := l.tallies[k], p.Position.At(book.FieldAmount)
	if t == nil {
		t = new(tally)
		l.tallies[k] = t
	}
	if t.at == (finding.Place{}) || at.Compare(t.at) < 0 {
		t.example = example{at: at}
		for _, value := range l.values {
			t.values = append(t.values, strings.Clone(value))
		}
	}
	t.Amount.Add(p.Amount)
	p.Measure.AddTo(&t.Cell, p.Amount)
	for i := 0; p.Followed && i < len(l.profiles); i++ {
		l.follow(i, p, k.position)
	}
}

func (l *listener) sort(p *book.Position) {
	const mostKept = 1 << 14
	l.sorted, l.values = true, l.sorter.values(p, l.values)
	text, known := strings.Join(l.values, "\x00"), false
	if l.class, known = l.classes[text]; known {
		return
	}
	for i, value := range l.values {
		l.filled[i] = l.filled[i] || value != ""
	}
	if l.class = l.sorter.classOf(l.values); len(l.classes) < mostKept {
		l.classes[strings.Clone(text)] = l.class
	}
}

func (l *listener) follow(reserve int, p *slot.Posting, at position) {
	if day, ladder := l.slotted.Plan.Follows(l.regime.Rules.Reserves[reserve], p), l.ladders[book.Liquidity]; day != 0 {
		at.bucket = ladder.bucketEdges.Find(day)
		at.reach = ladder.on(at.bucket, day)
	}
	if l.profiles[reserve][at] == nil {
		l.profiles[reserve][at] = new(money.Sum)
	}
	l.profiles[reserve][at].Add(p.Amount)
}

// amount is the whole book's tally for a key, in whole units of its currency.
type amount struct {
	key
	sums
	example
}

// sums is a slot.Cell as decimals.
type sums struct{ amount, timed, rated, coupon, yield decimal.Decimal }

func (s *sums) add(other sums, factor decimal.Decimal) {
	plus := func(to *decimal.Decimal, more decimal.Decimal) {
		if !more.IsZero() {
			*to = to.Add(more.Mul(factor))
		}
	}
	plus(&s.amount, other.amount)
	plus(&s.timed, other.timed)
	plus(&s.rated, other.rated)
	plus(&s.coupon, other.coupon)
	plus(&s.yield, other.yield)
}

var one = decimal.NewFromInt(1)

// merge adds up the listeners, and moves the reserves.
func (b *Book) merge(heard []*listener) {
	all, filled := map[string]*amount{}, make([]bool, len(b.sorter.columns))
	for _, l := range heard {
		for k, t := range l.tallies {
			name := fmt.Sprint(k.statement, k.currency, k.Line, k.position, k.class)
			if all[name] == nil {
				all[name] = &amount{key: k, example: t.example}
			} else if t.at.Compare(all[name].at) < 0 {
				all[name].example = t.example
			}
			all[name].add(b.sumsOf(k, &t.Cell), one)
		}
		for i := range filled {
			filled[i] = filled[i] || l.filled[i]
		}
	}
	for _, name := range slices.Sorted(maps.Keys(all)) {
		b.amounts = append(b.amounts, all[name])
	}
	for i := range b.sorter.columns {
		if c := &b.sorter.columns[i]; !filled[i] && fields[parse.Key(c.name)] != nil {
			c.read = nil
		}
	}
	for i := range b.regime.Rules.Reserves {
		b.moveReserve(i, heard)
	}
}

func (b *Book) sumsOf(k key, c *slot.Cell) sums {
	s := sums{
		c.Amount.Decimal(), c.Timed.Decimal().Shift(-slot.MDPlaces), c.Rated.Decimal(),
		c.Coupon.Decimal().Shift(-money.RatePlaces), c.Yield.Decimal().Shift(-money.RatePlaces),
	}
	if k.Tags&slot.Pooled != 0 && k.bucket < len(b.ladders[k.statement].buckets) {
		s.timed = s.amount.Mul(decimal.NewFromFloat(b.slotted.Tally.PoolMeasure(k.currency, k.Line, k.bucket).MD).Round(slot.MDPlaces))
	}
	return s
}

// moveReserve repeats a reserve's transfers between buckets on their pieces. What leaves a bucket is taken pro rata from
// the holdings there. What enters one follows the liabilities within it, and is of the same lines as what was taken.
func (b *Book) moveReserve(index int, heard []*listener) {
	var taken []*amount
	for _, t := range heard[0].transfers {
		if t.Setting != b.regime.Rules.Reserves[index].Required {
			continue
		}
		if t.Amount < 0 {
			held := slices.DeleteFunc(slices.Clone(b.amounts), func(a *amount) bool {
				return a.statement != t.Statement || a.currency != t.Currency || a.Line != t.Line || a.bucket != t.Bucket
			})
			for i, part := range spread(t.Amount.Decimal(), held) {
				held[i].amount = held[i].amount.Add(part)
				taken = append(taken, &amount{held[i].key, sums{amount: part.Neg()}, held[i].example})
			}
			continue
		}
		freed := b.freedIn(&t, index, heard)
		for i, part := range spread(t.Amount.Decimal(), freed) {
			for j, share := range spread(part, taken) {
				b.amounts = append(b.amounts, &amount{key{t.Statement, t.Currency, t.Line, freed[i].position, taken[j].class}, sums{amount: share}, taken[j].example})
			}
		}
	}
}

// freedIn lists where in a transfer's bucket the liabilities free the reserve, and how much of them does.
func (b *Book) freedIn(t *slot.Posting, reserve int, heard []*listener) (freed []*amount) {
	ladder := b.ladders[book.Liquidity]
	by := map[position]decimal.Decimal{}
	for _, l := range heard {
		for at, sum := range l.profiles[reserve] {
			if at.bucket == t.Bucket && t.Due == 0 {
				by[at] = by[at].Add(sum.Decimal())
			}
		}
	}
	if last := ladder.within[t.Bucket].last; t.Due != 0 {
		by[position{t.Bucket, ladder.on(t.Bucket, t.Due)}] = one
	} else if len(by) == 0 { // there are no liabilities to follow
		by[position{t.Bucket, reach{last, last}}] = one
	}
	for _, at := range slices.SortedFunc(maps.Keys(by), func(a, b position) int { return cmp.Or(a.first-b.first, a.last-b.last) }) {
		freed = append(freed, &amount{key: key{position: at}, sums: sums{amount: by[at]}})
	}
	return freed
}

// spread divides a total in proportion to some amounts, to the paisa and with nothing left over.
func spread(total decimal.Decimal, over []*amount) []decimal.Decimal {
	var whole, weight, given decimal.Decimal
	for _, a := range over {
		whole = whole.Add(a.amount)
	}
	parts := make([]decimal.Decimal, len(over))
	for i, a := range over {
		due := total
		if weight = weight.Add(a.amount); !whole.IsZero() {
			due = total.Mul(weight).DivRound(whole, 2)
		}
		parts[i], given = due.Sub(given), due
	}
	return parts
}
