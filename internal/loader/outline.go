package loader

import (
	"math"
	"slices"

	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/money"
)

// An outline is a table as far as its arithmetic goes: the rows that may be totals, and the runs of rows between them.
// A row that equals the sum of its neighbours is weighed by the odds against that being chance. 100 + 100 = 200 has
// odds of 2, and 612.40 + 398.15 = 1,010.55 of 20,211: the sum, over the largest figure that divides them all. A label,
// or a blank where the other rows have an id or a date, lengthens the odds.
type outline struct {
	items     []item
	weights   []float64    // by column, how a blank in it lengthens the odds
	usual     uint64       // the columns that most rows fill
	coded     uint64       // the columns in which each row has a code of its own, such as an ISIN
	tolerance money.Amount // by which rounded rows may miss their total
}

// The odds.
const (
	sureOdds    = 1000 // from which a row is taken for a total; a label or a missing id has them alone
	undatedOdds = 200
	blankOdds   = 30
	leastOdds   = 2
)

type itemKind uint8

const (
	runOfRows itemKind = iota // that are no totals
	openRow                   // counted, unless it proves to be a total
	totalRow                  // never counted
)

type item struct {
	kind         itemKind
	head         book.Head // of all its rows, or 0. For an open row it is set even if it is the sheet's
	ownHead      bool      // a cell of the open row gave the head
	labelled     bool      // it has the word "total"
	worded       bool
	commonBlanks bool // many positions have the same blanks
	row          int
	rows         int
	amount       money.Amount
	filled       uint64 // a bit for each of the first 64 columns
}

func (it *item) absorb(o *item) {
	if it.head != o.head {
		it.head = 0
	}
	it.rows, it.amount, it.filled = it.rows+o.rows, it.amount+o.amount, it.filled&o.filled
}

// grain is the largest figure that is known to divide each of the item's amounts.
func (it *item) grain() money.Amount {
	if it.rows <= 1 || it.amount == 0 {
		return size(it.amount)
	}
	grain := money.Amount(1)
	for grain < money.Max/10 && it.amount%(grain*10) == 0 {
		grain *= 10
	}
	return grain
}

func greatestDivisor(a, b money.Amount) money.Amount {
	for b != 0 {
		a, b = b, a%b
	}
	return size(a)
}

// sumOfRows is an item found to be the sum of those from first to last.
type sumOfRows struct {
	first, last, rows int
	arithmetic, odds  float64
	gap               money.Amount // by which rounded rows miss it
}

// solution is the totals that were found, by item.
type solution map[int]sumOfRows

func (s solution) score() (total float64) {
	for _, sum := range s {
		total += math.Round(1024 * math.Log2(sum.odds)) // whole numbers add up alike in any order
	}
	return total / 1024
}

// solve gives the items that surely are totals, and those that only may be. Weaker sums are admitted step by step, and
// are believed if together they account for every row and reach sure odds.
func (o *outline) solve() (sure, unsure solution) {
	o.dropCommonBlanks()
	sure = o.best(math.Inf(1))
	for _, least := range [...]float64{sureOdds, blankOdds, leastOdds, 1} {
		tried := o.best(least)
		switch gain := tried.score() - sure.score(); {
		case gain <= 0:
		case least == sureOdds || (gain >= math.Log2(sureOdds) && o.isCovered(tried)):
			sure, unsure = tried, nil
		case tried.score() > unsure.score():
			unsure = tried
		}
	}
	return sure, unsure
}

// dropCommonBlanks gives no weight to blanks if most rows that have them are no sums: then they are a kind of position.
func (o *outline) dropCommonBlanks() {
	found, balance := o.best(leastOdds), map[uint64]int{}
	for i, it := range o.items {
		if _, isSum := found[i]; it.kind == openRow && isSum {
			balance[it.filled] += 2
		} else if it.kind == openRow {
			balance[it.filled]--
		}
	}
	for i := range o.items {
		it := &o.items[i]
		it.commonBlanks = it.kind == openRow && balance[it.filled] < 0
	}
}

// best looks for totals below their rows and above them, in whichever order explains more.
func (o *outline) best(least float64) solution {
	below, above := solution{}, solution{}
	o.search(below, least, false)
	o.search(below, least, true)
	o.search(above, least, true)
	o.search(above, least, false)
	if above.score() > below.score() {
		return above
	}
	return below
}

func (o *outline) isCovered(s solution) bool {
	depth, open := make([]int, len(o.items)+1), 0
	for _, sum := range s {
		depth[sum.first]++
		depth[sum.last+1]--
	}
	for i, it := range o.items {
		open += depth[i]
		if _, isSum := s[i]; !isSum && it.kind != totalRow && open == 0 {
			return false
		}
	}
	return true
}

// without adds up the rows that are no totals.
func (o *outline) without(s solution) (sum money.Amount, rows int) {
	for i, it := range o.items {
		if _, isSum := s[i]; !isSum && it.kind != totalRow {
			sum, rows = sum+size(it.amount), rows+it.rows
		}
	}
	return sum, rows
}

// search is one walk along the outline, in which each total comes after its rows.
type search struct {
	*outline
	leaves  []int                // the items so far that are no totals
	sums    []money.Amount       // of the first so many leaves
	counts  []int                // and of their rows
	starts  map[money.Amount]int // the latest place in sums with that figure
	anchors []int                // the places at which a section starts: the top, and after each total
}

func (o *outline) search(found solution, least float64, upwards bool) {
	s := search{outline: o, sums: []money.Amount{0}, counts: []int{0}, starts: map[money.Amount]int{0: 0}, anchors: []int{0}}
	for n := range o.items {
		i := n
		if upwards {
			i = len(o.items) - 1 - n
		}
		it := &o.items[i]
		_, isSum := found[i]
		if !isSum && it.kind != runOfRows {
			if sum := s.match(it); sum.odds >= least || (sum.odds > 0 && it.kind == totalRow) {
				found[i], isSum = sum, true
			}
		}
		if !isSum && it.kind != totalRow {
			end := len(s.leaves)
			s.leaves, s.sums, s.counts = append(s.leaves, i), append(s.sums, s.sums[end]+it.amount), append(s.counts, s.counts[end]+it.rows)
			s.starts[s.sums[end+1]] = end + 1
		}
		// The first row may be a grand total, which the walk from the other end finds.
		if (isSum || it.kind == totalRow || n == 0) && s.anchors[len(s.anchors)-1] != len(s.leaves) {
			s.anchors = append(s.anchors, len(s.leaves))
		}
	}
}

// match gives the likeliest run of leaves that the item sums up. Its odds are 0 if there is none.
func (s *search) match(it *item) (best sumOfRows) {
	const recent = 16
	end := len(s.leaves)
	try := func(start int) {
		gap := size(size(s.sums[end]-s.sums[start]) - size(it.amount))
		if start == end || it.amount == 0 || gap < 0 || gap > min(s.tolerance, size(it.amount)/(2*sureOdds)) {
			return
		}
		if sum := s.weigh(it, start, gap); sum.odds > best.odds {
			best = sum
		}
	}
	if start, ok := s.starts[s.sums[end]-it.amount]; ok {
		try(start)
	}
	if s.weightOf(it, s.usual) > 1 { // its rows may be rounded, and start anywhere
		near, _ := slices.BinarySearch(s.sums[:end], s.sums[end]-it.amount)
		try(near)
		try(max(near-1, 0))
	}
	try(0)
	for _, start := range s.anchors[max(len(s.anchors)-recent, 0):] {
		try(start)
	}
	return best
}

func (s *search) weigh(it *item, start int, gap money.Amount) sumOfRows {
	const looked = 64 // leaves; more would only lengthen the odds
	end := len(s.leaves)
	from, to := s.leaves[start], s.leaves[end-1]
	sum := sumOfRows{first: min(from, to), last: max(from, to), rows: s.counts[end] - s.counts[start], gap: gap}
	rows, grain := s.items[to], money.Amount(0)
	for _, i := range s.leaves[max(start, end-looked):end] {
		rows.absorb(&s.items[i])
		grain = greatestDivisor(grain, s.items[i].grain())
	}
	if (it.ownHead && it.head != rows.head) || (gap != 0 && sum.rows < 2) { // capital is not the total of the assets
		return sumOfRows{}
	}
	if gap != 0 {
		grain = max(grain, 2*s.tolerance)
	}
	sum.arithmetic = max(float64(size(it.amount))/float64(max(grain, 1)), float64(min(sum.rows, looked)))
	weight := s.weightOf(it, rows.filled)
	if sum.odds = sum.arithmetic * weight; it.ownHead && !it.worded && weight == 1 { // nothing but its figure sets it apart from its rows
		sum.odds = min(sum.odds, blankOdds)
	}
	_, anchored := slices.BinarySearch(s.anchors, start)
	if !anchored && it.kind == totalRow && it.labelled { // or a grand total would be the last sub-total and the rows after it
		return sumOfRows{}
	}
	if !anchored && weight == 1 {
		// Any row could have been the sum of any run before it.
		if sum.odds /= float64(sum.rows * len(s.items)); sum.odds < sureOdds {
			return sumOfRows{}
		}
	}
	return sum
}

// weightOf is what the look of a row adds to the odds, beside rows that have all the given columns.
func (o *outline) weightOf(it *item, filled uint64) float64 {
	if it.labelled || it.kind == totalRow {
		return sureOdds
	}
	weight := 1.0
	for column, odds := range o.weights {
		if (filled&^it.filled)>>column&1 == 1 && !it.commonBlanks {
			weight *= odds
		}
	}
	if it.ownHead {
		return min(weight, blankOdds)
	}
	return min(weight, sureOdds)
}
