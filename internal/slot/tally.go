package slot

import (
	"maps"
	"slices"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/money"
)

// Side is the half of a statement that an amount is in.
type Side uint8

// The sides.
const (
	Out Side = iota // outflows; liabilities
	In              // inflows; assets
)

// Opposite gives the other side.
func (s Side) Opposite() Side { return In - s }

// SideOf gives the side of a head that is not a derivative.
func SideOf(head book.Head) Side {
	if nature := head.Nature(); nature == book.Asset || nature == book.Inflow {
		return In
	}
	return Out
}

// Tags tell apart amounts of one head that a form or a check treats differently.
type Tags uint32

// The tags.
const (
	NonPerforming  Tags = 1 << iota
	Interest            // future interest, or a derivative's contractual flows: not in the book's amount
	Accretion           // the discount still to accrue on a zero-coupon bond: not in the book's amount
	Notional            // a derivative's leg that only duration and earnings count, as the gap statement has its cash flows
	Floating            // has a repricing date
	Optioned            // has a call or put
	HeldToMaturity      // in the HTM portfolio
	TradingBook         // held for trading or available for sale
	CrossCurrency       // a currency contract with no rupee leg
	Subsidiary          // not the parent's
	IntraGroup          // eliminated on consolidation
	Collateral          // a security taken under reverse repo, so off the balance sheet
	Pooled              // its duration is that of its head and bucket
	Prebucketed         // came from the Buckets table
	Pledged             // an asset that is encumbered or under repo
	HeldForSale         // a free security that may be slotted by the time it takes to sell
	OffForm             // the institution's own rate risk, though the form's caption leaves it out
	Overseas            // held abroad, in the line's Country
	Vehicle             // of a structured vehicle that the institution sponsors; a Subsidiary too
	FCNR                // a foreign currency non-resident deposit
	EEFC                // an exchange earner's foreign currency account
	RFC                 // a resident foreign currency account
	TradeFunding        // drawn on a line of credit or a bankers' acceptance facility
	PCFC                // pre-shipment credit in foreign currency
	Listed              // an investment that an exchange lists
	Doubtful            // a non-performing asset of that class
	Loss                // likewise
	Recurring           // a recurring deposit
	tagsEnd
)

// Owners are the tags that say whose an amount is.
const Owners = Subsidiary | IntraGroup | Overseas | Vehicle

// NotDomestic are the tags of what is outside the parent's operations in India.
const NotDomestic = Subsidiary | Overseas

// Line is what an amount is. A form's rows say which lines they take.
type Line struct {
	Head    book.Head
	Side    Side
	Tags    Tags
	Country book.Country
}

// Added reports whether the line's amounts come on top of the amounts in the book.
func (l Line) Added() bool { return l.Head.Derivative() || l.Tags&(Interest|Accretion) != 0 }

// Borrowed reports whether the line is a security taken as collateral. A form may show it, but its price risk is not the institution's.
func (l Line) Borrowed() bool { return l.Tags&Collateral != 0 }

// maxBuckets is room for the longest ladder and "non-sensitive", which follows a ladder's last bucket.
const maxBuckets = 15

// MDPlaces is how many decimal places of a year a tallied duration keeps.
const MDPlaces = 9

const mdUnits = 1e9 // in a year

// Cell is what has been put in one bucket of a lane.
type Cell struct {
	Amount money.Sum
	Timed  money.Sum // Σ amount × modified duration, to MDPlaces
	Rated  money.Sum // the part of Amount whose coupon and yield are known
	Coupon money.Sum // Σ amount × coupon, to money.RatePlaces
	Yield  money.Sum // Σ amount × yield, likewise
}

func (c *Cell) merge(other *Cell) {
	c.Amount.Merge(other.Amount)
	c.Timed.Merge(other.Timed)
	c.Rated.Merge(other.Rated)
	c.Coupon.Merge(other.Coupon)
	c.Yield.Merge(other.Yield)
}

// Lane is one line of one statement in one currency, across the buckets.
type Lane struct {
	Statement book.Statement
	Currency  money.Currency
	Line
	Cells [maxBuckets]Cell
}

// Account is the book's own total for a head, taken before slotting so that statements can be tied to it.
// It is kept by statement, since a Buckets row may be for one alone.
type Account struct {
	Currency money.Currency
	Line
	Amount, Provision, LeftOut [book.Both]money.Sum
}

// OnBalanceSheet reports whether the account is among the institution's assets and liabilities.
func (a *Account) OnBalanceSheet() bool { return a.Head.OnBalanceSheet() && a.Tags&Collateral == 0 }

// key packs a currency, a statement and a line into a word, which maps hash fastest.
type key uint64

func keyOf(s book.Statement, c money.Currency, l Line) key {
	return lettersOf(c)<<49 | key(s)<<47 | key(l.Head)<<39 | key(l.Side)<<38 | key(l.Country)<<tagBits | key(l.Tags)
}

func lettersOf(c money.Currency) key {
	return key(c[2]&31) | key(c[1]&31)<<5 | key(c[0]&31)<<10
}

const (
	tagBits = 38 - book.CountryBits
	_       = 1<<tagBits - tagsEnd // does not compile if the tags outgrow their part of a key
)

// maxEntities is how many subsidiaries are named in a finding.
const maxEntities = 10

// Tally is all that is kept of the positions. Every figure is a whole-number sum, so tallies merge
// to the same result in any order.
type Tally struct {
	Positions int
	// CurveUsers holds the currencies in which some yield was looked up on a curve.
	CurveUsers map[money.Currency]bool
	// Entities holds the first subsidiaries' names, in alphabetical order.
	Entities []string
	// Vehicles holds the structured vehicles that have a position, by their names in the settings.
	Vehicles map[string]bool

	lanes    map[key]*Lane
	accounts map[key]*Account
	earnings corrections
	// The lanes and accounts that were last used, which the next rows most often need too.
	recentLanes    recent[Lane]
	recentAccounts recent[Account]
	// profiles holds, for each of the plan's reserves, the liabilities that it follows.
	profiles [][maxBuckets]money.Sum
	pools    map[key]*[maxBuckets]Measure
	unused   [book.FieldCount]unusedField
}

func newTally(reserves int) Tally {
	return Tally{
		CurveUsers: map[money.Currency]bool{}, Vehicles: map[string]bool{}, lanes: map[key]*Lane{}, accounts: map[key]*Account{},
		profiles: make([][maxBuckets]money.Sum, reserves),
	}
}

// recent has one place for the value of each key, which other keys share. It is looked in faster than a map.
type recent[V any] [1 << recentBits]recentValue[V]

const recentBits = 8

type recentValue[V any] struct {
	key   key
	value *V
}

func (r *recent[V]) of(k key) *recentValue[V] { return &r[k*0x9e3779b97f4a7c15>>(64-recentBits)] }

func (t *Tally) lane(s book.Statement, c money.Currency, l Line) *Lane {
	k := keyOf(s, c, l)
	held := t.recentLanes.of(k)
	if held.key != k {
		if held.key, held.value = k, t.lanes[k]; held.value == nil {
			held.value = &Lane{Statement: s, Currency: money.Currency(strings.Clone(string(c))), Line: l}
			t.lanes[k] = held.value
		}
	}
	return held.value
}

func (t *Tally) account(c money.Currency, l Line) *Account {
	k := keyOf(book.Both, c, l)
	held := t.recentAccounts.of(k)
	if held.key != k {
		if held.key, held.value = k, t.accounts[k]; held.value == nil {
			held.value = &Account{Currency: money.Currency(strings.Clone(string(c))), Line: l}
			t.accounts[k] = held.value
		}
	}
	return held.value
}

func (t *Tally) noteEntity(name string) {
	if i, known := slices.BinarySearch(t.Entities, name); !known && i < maxEntities {
		t.Entities = slices.Insert(t.Entities, i, strings.Clone(name))
		t.Entities = t.Entities[:min(len(t.Entities), maxEntities)]
	}
}

func (t *Tally) merge(other *Tally) {
	t.Positions += other.Positions
	t.earnings.merge(other.earnings)
	for f := range t.unused {
		t.unused[f].merge(&other.unused[f])
	}
	maps.Copy(t.CurveUsers, other.CurveUsers)
	maps.Copy(t.Vehicles, other.Vehicles)
	for _, name := range other.Entities {
		t.noteEntity(name)
	}
	for _, theirs := range other.lanes {
		ours := t.lane(theirs.Statement, theirs.Currency, theirs.Line)
		for i := range ours.Cells {
			ours.Cells[i].merge(&theirs.Cells[i])
		}
	}
	for _, theirs := range other.accounts {
		ours := t.account(theirs.Currency, theirs.Line)
		for s := range book.Both {
			ours.Amount[s].Merge(theirs.Amount[s])
			ours.Provision[s].Merge(theirs.Provision[s])
			ours.LeftOut[s].Merge(theirs.LeftOut[s])
		}
	}
	for r := range t.profiles {
		for i := range t.profiles[r] {
			t.profiles[r][i].Merge(other.profiles[r][i])
		}
	}
}

// Lanes lists the lanes by currency, statement and line.
func (t *Tally) Lanes() []*Lane { return inOrder(t.lanes) }

// Accounts lists the accounts by currency and line.
func (t *Tally) Accounts() []*Account { return inOrder(t.accounts) }

func inOrder[V any](m map[key]V) []V {
	values := make([]V, 0, len(m))
	for _, k := range slices.Sorted(maps.Keys(m)) {
		values = append(values, m[k])
	}
	return values
}

// Empty reports whether nothing was put in the lane.
func (l *Lane) Empty() bool { return l.Cells == [maxBuckets]Cell{} }

// Net is the account's amount less its provisions, in whole units of its currency.
func (a *Account) Net(s book.Statement) decimal.Decimal {
	return a.Amount[s].Decimal().Sub(a.Provision[s].Decimal())
}
