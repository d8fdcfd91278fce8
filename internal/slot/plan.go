package slot

import (
	"fmt"
	"slices"

	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/calendar"
	"github.com/rbialm/rbialm/internal/cashflow"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/money"
)

// Needs is what the requested forms call for. Nothing else is worked out, or asked of the book.
type Needs struct {
	Rupee, Foreign [book.Both]bool // by statement
	Duration       bool            // of the rate statement's amounts
	Conversion     bool            // a form shows foreign amounts in rupees
	Group          bool            // the liquidity of subsidiaries and overseas branches
	Overseas       bool            // the overseas branches' liquidity
	Vehicles       bool            // the structured vehicles' liquidity
}

// Plan is a regime's rules bound to one book's date, settings and Behaviour. Slotters share it.
type Plan struct {
	// Listen, if set, hears every amount as it is slotted, on the slotter's goroutine.
	Listen func(Posting)
	// PaymentsOnly says that the listener takes a contract's payments from its Measure. It then hears a bucket's
	// instalments as one amount, and their duration is not worked out.
	PaymentsOnly bool
	// CurveCurrency names the currency whose curves stand in for a residual currency's.
	CurveCurrency map[money.Currency]money.Currency

	rules                 *Rules
	book                  *book.Book
	needs                 Needs
	asOf                  calendar.Date
	views                 [book.Both]view
	heads                 [book.HeadCount]*Rule
	inDTL                 [book.HeadCount]bool
	alwaysUsed            [book.HeadCount]book.FieldSet
	assetPuts, assetCalls bool // which options end an asset
	byBucket              bool // RBI's simplified duration
	interest              [book.Both]bool
	loansAlone            bool // bring interest
	forward               bool // floating liabilities pay forward rates
	reserves              []boundReserve
	vehicles              []string
}

// view is one statement's ladder on the calendar, with the steps that slot into it.
type view struct {
	statement   book.Statement
	settings    *book.Settings
	ladder      calendar.Ladder
	edges       calendar.Edges
	byDay       []uint8           // the bucket of each day from the reporting date, up to the first in the last bucket
	cutoffs     []cashflow.Cutoff // the edges but the last
	asOf        calendar.Date
	midpoints   []calendar.Date
	bands       []int // the bucket of each of the rules' overdue bands
	beyondAYear int   // the first bucket that is
	steps       [book.HeadCount]step
	behaviour   [book.HeadCount][]*behaviour
	overdue     [2][]boundShare // by side; nil for the first bucket
	exceptions  [book.HeadCount][]*exceptionStep
}

// step is a treatment that is ready to run.
type step struct {
	Treatment
	source  string
	run     func(*Slotter)
	ceiling int // the last bucket that it can reach
}

type exceptionStep struct {
	when Condition
	step
}

// NewPlan binds the rules to a book whose reporting date is known. It reports Behaviour rows and settings
// that do not fit the regime's ladders.
func NewPlan(rules *Rules, b *book.Book, needs Needs, found *finding.List) *Plan {
	plan := &Plan{
		rules: rules, book: b, needs: needs, asOf: b.Settings.AsOf, vehicles: Vehicles(&b.Settings),
		byBucket:  b.Settings.Words[book.KeyDurationMethod] == "bucket",
		forward:   b.Settings.Words[book.KeyFloatingInterest] == "forward",
		assetPuts: b.Settings.Words[book.KeyAssetOptions] != "none", assetCalls: b.Settings.Words[book.KeyAssetOptions] == "put_and_call",
	}
	plan.interest = rules.Interest
	if choice := b.Settings.Words[book.KeyFutureInterest]; rules.InterestAsChosen {
		plan.interest[book.Liquidity], plan.loansAlone = choice != "none", choice == "loans"
	}
	for i := range rules.Heads {
		plan.heads[rules.Heads[i].Head] = &rules.Heads[i]
	}
	for _, head := range b.Settings.DTLHeads {
		plan.inDTL[head] = true
	}
	for s := range book.Both {
		plan.bindView(s, found)
	}
	for _, entry := range b.Behaviour {
		plan.bindBehaviour(entry, found)
	}
	plan.borrowBehaviour()
	plan.bindReserves()
	plan.bindOverdues(found)
	for i := range rules.Heads {
		plan.alwaysUsed[rules.Heads[i].Head] = plan.usedBy(&rules.Heads[i])
	}
	return plan
}

// CarriesAllInterest reports whether a statement of this book has the future interest of every contract.
func (plan *Plan) CarriesAllInterest(s book.Statement) bool {
	return plan.interest[s] && !plan.loansAlone
}

// Ladder returns a statement's buckets, with any mid-points that the book sets.
func (plan *Plan) Ladder(s book.Statement) calendar.Ladder { return plan.views[s].ladder }

// Edges returns the last day of each of a statement's buckets.
func (plan *Plan) Edges(s book.Statement) calendar.Edges { return plan.views[s].edges }

// LayOut puts a ladder on the calendar. A bucket measured in days always includes its last day, or
// "Day 1" would be empty; exclusive applies to those measured in months.
func LayOut(ladder calendar.Ladder, asOf calendar.Date, exclusive bool) calendar.Edges {
	edges := ladder.On(asOf)
	for i, bucket := range ladder {
		if exclusive && bucket.To.Months > 0 {
			edges[i]--
		}
	}
	return edges
}

func (plan *Plan) bindView(s book.Statement, found *finding.List) {
	settings := &plan.book.Settings
	v := &plan.views[s]
	*v = view{statement: s, settings: settings, ladder: slices.Clone(plan.rules.Ladders[s])}
	v.edges = LayOut(v.ladder, plan.asOf, settings.Words[book.KeyBucketEdge] == "exclusive")
	v.asOf = plan.asOf
	for bucket, edge := range v.edges[:len(v.edges)-1] {
		v.cutoffs = append(v.cutoffs, cashflow.CutoffAt(edge))
		v.byDay = append(v.byDay, slices.Repeat([]uint8{uint8(bucket)}, max(int(edge-v.asOf)+1-len(v.byDay), 0))...)
	}
	v.byDay = append(v.byDay, uint8(len(v.edges)-1))
	for _, band := range plan.rules.Overdue {
		v.bands = append(v.bands, v.index(band.Bucket))
	}
	v.beyondAYear = v.edges.Find(plan.asOf.AddMonths(13))
	if s == book.RateRisk {
		plan.bindMidpoints(v, found)
	}
	for _, rule := range plan.rules.Heads {
		v.steps[rule.Head] = v.bind(rule.Treatment(s), rule.Source[s])
	}
	for _, e := range plan.rules.Exceptions {
		t, ok := e.Treatment(s)
		if !ok {
			continue
		}
		bound := &exceptionStep{e.When, v.bind(t, e.Source[s])}
		for i := range plan.rules.Heads {
			if rule := &plan.rules.Heads[i]; e.When.covers(rule) {
				v.exceptions[rule.Head] = append(v.exceptions[rule.Head], bound)
			}
		}
	}
}

func (plan *Plan) bindMidpoints(v *view, found *finding.List) {
	for id, tenor := range v.settings.Midpoints {
		i := v.ladder.Index(id)
		if i < 0 || v.edges.Find(tenor.After(plan.asOf)) != i {
			found.Errorf(v.settings.Places[book.KeyMidpoints], "setting.midpoint",
				"%s is not a mid-point of rate bucket %s. Give a tenor inside one of: %s.", tenor, finding.Quote(id), v.ladder.IDs())
			continue
		}
		v.ladder[i].Midpoint = tenor
	}
	for _, bucket := range v.ladder {
		v.midpoints = append(v.midpoints, bucket.Midpoint.After(plan.asOf))
	}
}

func (v *view) bind(t Treatment, source string) step {
	bound := step{t, source, t.bind(v), maxBuckets}
	if t.benchmark && v.settings.Words[t.unlessKey] == t.unlessValue {
		bound.benchmark, bound.termless, bound.dated = false, false, true
	}
	if t.latest != "" {
		bound.ceiling = v.index(t.latest)
	}
	return bound
}

// find is edges.Find in one step.
func (v *view) find(d calendar.Date) int {
	return int(v.byDay[min(max(int(d-v.asOf), 0), len(v.byDay)-1)])
}

// nonSensitive is the index of the column after the ladder.
func (v *view) nonSensitive() int { return len(v.ladder) }

// index finds a bucket that a rule names. A miss is a slip in the rules.
func (v *view) index(id string) int {
	if id == book.NonSensitive && v.statement == book.RateRisk {
		return v.nonSensitive()
	}
	i := v.ladder.Index(id)
	if i < 0 {
		panic(fmt.Sprintf("slot: the %s ladder has no bucket %q", v.statement, id))
	}
	return i
}

// Describe says how a head is slotted in a statement of this book, and on whose authority.
func (plan *Plan) Describe(head book.Head, s book.Statement) string {
	v := &plan.views[s]
	chosen := &v.steps[head]
	own := ""
	for _, b := range v.behaviour[head] {
		if b.currency == "" {
			chosen = &b.step
		} else {
			own += fmt.Sprintf(". In %s, %s (%s)", b.currency, lowerFirst(b.Text), b.source)
		}
	}
	text := plan.AsSet(chosen.Text)
	for _, reserve := range plan.reserves {
		if reserve.Covers(head) && s == book.Liquidity {
			text += ". " + reserve.Text()
		}
	}
	return fmt.Sprintf("%s (%s)%s", text, chosen.source, own)
}
