package slot

import (
	"cmp"

	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/calendar"
	"github.com/rbialm/rbialm/internal/cashflow"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/lender"
	"github.com/rbialm/rbialm/internal/money"
)

// Posting is one amount as it is slotted. The postings to a bucket of a lane add up to it.
type Posting struct {
	// Position is valid only during the call. It is nil for a Reserve's transfer, which Setting names.
	Position *book.Position
	Setting  book.Key

	Statement book.Statement
	Currency  money.Currency
	Line
	Bucket int // in the statement's ladder; its length stands for "non-sensitive"
	Amount money.Amount
	Date   calendar.Date // zero for a share that has a bucket but no date
	Due    calendar.Date // the day by which a rule chose such a share's bucket, if it went by one
	// Followed says that the amount is among the liabilities that reserves follow.
	Followed bool

	Rule, Source string // the treatment in words, and RBI's paragraph
	Measure      Measure
}

// Slotter slots positions one at a time. Use one for each goroutine, and Finish them together.
type Slotter struct {
	plan  *Plan
	tally Tally
	found finding.List
	// durationFound holds the faults that only durations suffer from.
	durationFound     finding.List
	curves            []usedCurves
	parties, products lender.Readings
	schemes           map[string]Tags // by the name of a product or a sheet

	// The position in hand.
	p        *book.Position
	rule     *Rule
	account  *Account
	tags     Tags
	country  book.Country
	whole    money.Amount  // less its provision
	net      money.Amount  // the part of that which is still to be slotted
	used     book.FieldSet // the fields that some rule has read
	terms    cashflow.Terms
	flows    []cashflow.Flow
	level    cashflow.Level
	expanded outcome
	repriced []cashflow.Flow // flows with their interest at forward rates
	inRupees book.Position

	// The statement in hand, and the lane that amounts are going to.
	view *view
	step *step
	// prescribed is RBI's own step, where Behaviour or the Buckets table may have taken its place.
	prescribed       *step
	lane             *Lane
	leg              leg
	timed            bool // the lane's amounts need durations
	profile          bool // the lane is among the liabilities that reserves follow
	early            []boundShare
	bounding         *behaviour    // whose early shares may only make things worse
	floor, ceiling   int           // the first and last buckets that it can reach
	sold             calendar.Date // when a security is taken to be sold, or zero
	heldTo           calendar.Date // the first day of the Benchmark that it went by, or zero
	followed         *behaviour    // that it went by
	due              calendar.Date // see Posting.Due
	lenient, lacking bool          // a missing rate is no fault; and one was missing
}

type outcome uint8

const (
	untried outcome = iota
	asFlows
	asLevel
	failed
)

// NewSlotter returns a slotter with an empty tally.
func (plan *Plan) NewSlotter() *Slotter {
	return &Slotter{plan: plan, tally: newTally(len(plan.reserves)), schemes: map[string]Tags{}, parties: lender.Readings{}, products: lender.Readings{}, ceiling: maxBuckets}
}

// Finish merges the slotters' work and applies the rules that need the whole book. Faults that spoil
// only durations go to durationFound.
func (plan *Plan) Finish(slotters []*Slotter, found, durationFound *finding.List) *Tally {
	tally := newTally(len(plan.reserves))
	for _, s := range slotters {
		tally.merge(&s.tally)
		found.Merge(&s.found)
		durationFound.Merge(&s.durationFound)
	}
	for i := range plan.reserves {
		plan.moveReserve(i, &tally, found)
	}
	plan.timePools(&tally)
	tally.reportUnused(found)
	return &tally
}

// Lanes gives one slotter's work on some contracts apart from the book, with no rule that needs the whole of it.
func (s *Slotter) Lanes(found *finding.List) []*Lane {
	found.Merge(&s.found)
	return s.tally.Lanes()
}

// Add slots a position into each statement that is needed.
func (s *Slotter) Add(p *book.Position) {
	if !p.Origin.Second {
		s.tally.Positions++
	}
	if !s.take(p) {
		return
	}
	var slotted [book.Both]bool
	for statement := range book.Both {
		if b := p.Bucketed; b != nil && b.Statement != book.Both && b.Statement != statement {
			continue
		}
		s.account.Amount[statement].Add(s.p.Amount)
		s.account.Provision[statement].Add(s.p.Provision)
		if slotted[statement] = s.wanted(statement); slotted[statement] {
			s.slotIn(&s.plan.views[statement])
		}
	}
	s.noteUnused(slotted)
}

func (s *Slotter) slotIn(v *view) {
	s.view, s.net, s.sold, s.heldTo, s.followed = v, s.whole, 0, 0, nil
	s.tags &^= OffForm
	s.step = s.choose()
	if s.tags&OffForm != 0 {
		s.leaveOut(s.whole)
	}
	if !s.p.Head.Derivative() {
		s.open(s.p.Currency, SideOf(s.p.Head), s.tags)
	}
	if s.ceiling = s.prescribed.ceiling; s.tags&Pledged != 0 {
		s.floor = s.firstFreeBucket()
	}
	if s.p.Head == book.CreditLinesReceived && s.p.Start > s.plan.asOf { // it cannot be drawn before it begins
		s.floor = v.edges.Find(s.p.Start.AddDays(s.p.NoticeDays))
		s.used.Add(book.FieldStart)
	}
	if s.p.Arrears.Principal == 0 || s.putArrears() {
		s.runStep()
	}
	s.floor, s.ceiling = 0, maxBuckets
	if s.plan.interest[v.statement] && !s.step.leavesOut && (s.p.Head != book.InterestPayable || !s.plan.rules.AccrualsNeeded) {
		s.addInterest()
	}
}

// take readies the slotter for a position, or refuses it.
func (s *Slotter) take(p *book.Position) bool {
	s.p, s.rule, s.used = p, s.plan.heads[p.Head], s.plan.alwaysUsed[p.Head]
	if s.rule == nil {
		s.found.Errorf(p.At(book.FieldHead), "head.no_row",
			"this regime's forms have no row for head %s. The nearest that they have is %s: use that or another, or correct the regime in Settings.",
			p.Head, s.plan.rules.Nearest(p.Head))
		return false
	}
	if p.Currency != money.INR {
		if p.RupeeFunded && s.plan.rules.RupeeFunding && p.Head.Nature() == book.Asset {
			if !s.restateInRupees() {
				return false
			}
			p = s.p
			s.used.Add(book.FieldRupeeFunded)
		} else {
			s.needExchangeRate(p.Currency, book.FieldCurrency)
		}
	}
	if p.Entity != "" {
		s.tally.noteEntity(p.Entity)
	}
	s.country = s.countryOf(p)
	if s.tags = s.tagsOf(p); s.plan.rules.Finer != 0 {
		s.tags |= s.finerTags() & s.plan.rules.Finer
	}
	s.whole, s.terms, s.expanded = p.Amount-p.Provision, p.Terms, untried
	if p.Repayment != cashflow.Schedule { // whose own dates say what is overdue
		s.terms.Amount -= p.Arrears.Principal
	}
	if s.rule.MoneyMarket && p.Repayment == cashflow.Bullet && (p.Frequency == 0 || p.Maturity <= calendar.OneYear.After(cmp.Or(p.Start, s.plan.asOf))) {
		s.terms.Repayment = cashflow.Simple
	}
	s.checkStanding()
	s.account = s.tally.account(p.Currency, Line{p.Head, SideOf(p.Head), s.tags & (Owners | Collateral), s.country})
	return true
}

func (s *Slotter) tagsOf(p *book.Position) Tags {
	when := func(holds bool, tag Tags) Tags {
		if holds {
			return tag
		}
		return 0
	}
	security := s.rule.Kind == Security
	pledged := (p.Encumbered || p.Repo == book.UnderRepo) && p.Head.Nature() == book.Asset
	forSale := p.Portfolio == book.Trading || (p.Portfolio == book.AvailableForSale && p.DefeasanceDays > 0)
	return s.schemeOf(p) | when(pledged, Pledged) |
		when(forSale && security && !pledged, HeldForSale) |
		when(classOf(p) != book.Standard || p.Head == book.NPAs, NonPerforming) |
		when(p.Repricing != 0 || p.Floating, Floating) |
		when((p.Option != 0 && s.rule.Kind != Deposit) || p.Call != 0 || p.Put != 0, Optioned) |
		when(p.Portfolio == book.HeldToMaturity, HeldToMaturity) |
		when(p.Portfolio >= book.AvailableForSale, TradingBook) |
		when(p.Entity != "", Subsidiary) |
		when(p.Entity != "" && s.isVehicle(p.Entity), Vehicle) |
		when(s.country != 0, Overseas) |
		when(p.IntraGroup, IntraGroup) |
		when(p.Bucketed != nil && !p.Bucketed.NonSensitive, Prebucketed) |
		when(security && p.Repo == book.UnderReverseRepo, Collateral)
}

func (s *Slotter) wanted(statement book.Statement) bool {
	needs := &s.plan.needs
	switch {
	case s.tags&Subsidiary != 0:
		return statement == book.Liquidity && (needs.Group || (needs.Vehicles && s.tags&Vehicle != 0))
	case s.tags&Overseas != 0 && statement == book.Liquidity:
		return needs.Group || needs.Overseas
	case s.p.Head.Nature() == book.CurrencyContract:
		return needs.Rupee[statement] || needs.Foreign[statement]
	case s.p.Currency == money.INR:
		return needs.Rupee[statement]
	}
	return needs.Foreign[statement]
}

// choose picks the step for the position in hand: an exception, the book's Behaviour, or the head's own rule.
// An amount that came bucketed stays where it is, unless the rule has no use for a bucket.
func (s *Slotter) choose() *step {
	v, head := s.view, s.p.Head
	chosen, excepted := &v.steps[head], false
	s.prescribed = chosen
	studied := v.behaviourOf(head, s.p.Currency)
	for _, e := range v.exceptions[head] {
		switch {
		case excepted || (e.when.Impaired && s.tags&NonPerforming == 0):
		case !e.when.holds(s) || (e.when.yields && studied != nil):
		case e.offForm:
			s.tags |= OffForm
		default:
			chosen, s.prescribed, excepted = &e.step, &e.step, true
			if e.when.Impaired {
				s.used.Add(book.FieldClass)
			}
		}
	}
	if studied != nil && !excepted && s.p.Bucketed == nil && s.mayFollow(studied) {
		chosen = s.follow(studied)
	}
	b := s.p.Bucketed
	switch {
	case b == nil, chosen.leavesOut, b.NonSensitive && v.statement == book.Liquidity:
		return chosen
	case b.Statement == book.Both && v.statement == book.RateRisk && (chosen.termless || (excepted && chosen.Only != nil)):
		return chosen
	}
	return &asBucketed
}

// open directs amounts to a lane, as a leg on the position's own terms.
func (s *Slotter) open(currency money.Currency, side Side, tags Tags) {
	p, plan := s.p, s.plan
	s.timed = plan.needs.Duration && s.view.statement == book.RateRisk && tags&(Interest|Accretion) == 0
	if s.timed && plan.byBucket && !s.hasOwnDuration() && !p.Head.Derivative() &&
		(s.rule.Kind != Security || tags&NonPerforming != 0) {
		tags |= Pooled
	}
	s.profile = plan.inDTL[p.Head] && s.view.statement == book.Liquidity && currency == money.INR &&
		tags&(NotDomestic|Interest|Accretion) == 0
	s.lane = s.tally.lane(s.view.statement, currency, Line{p.Head, side, tags, s.country})
	s.leg.legTerms = legTerms{}
}

// put adds an amount to a bucket of the open lane. date is zero for a share that has none.
func (s *Slotter) put(bucket int, amount money.Amount, date calendar.Date) {
	if s.early != nil {
		s.putWithEarlyExits(bucket, amount, date)
		return
	}
	if amount == 0 {
		return
	}
	if bucket < s.floor || bucket > s.ceiling {
		bucket, date = min(max(bucket, s.floor), s.ceiling), 0
	}
	cell := &s.lane.Cells[bucket]
	cell.Amount.Add(amount)
	var measure *Measure
	if s.timed && bucket != s.view.nonSensitive() {
		measure = s.measure(bucket, date)
		measure.AddTo(cell, amount)
	}
	if s.profile {
		for i := range s.plan.reserves {
			s.tally.profiles[i][s.plan.reserves[i].follow(s.view, bucket, date)].Add(amount)
		}
	}
	if s.plan.Listen != nil {
		posting := Posting{
			Position: s.p, Statement: s.view.statement, Currency: s.lane.Currency, Line: s.lane.Line,
			Bucket: bucket, Amount: amount, Date: date, Due: s.due, Followed: s.profile, Rule: s.step.Text, Source: s.step.source,
		}
		if measure != nil {
			posting.Measure = *measure
		}
		s.plan.Listen(posting)
	}
}

// putOn adds an amount by its date. One that is due by the reporting date is overdue, and has a bucket but no date.
func (s *Slotter) putOn(date calendar.Date, amount money.Amount) {
	if date > s.plan.asOf {
		s.put(s.view.find(date), amount, date)
	} else if amount != 0 {
		s.putOverdue(date, amount)
	}
}

// putBy adds a share to the bucket that holds a day. It has that bucket's duration, not the day's.
func (s *Slotter) putBy(day calendar.Date, amount money.Amount) {
	s.due = day
	s.put(s.view.find(day), amount, 0)
	s.due = 0
}

// count adds the position in hand to a finding that is given once for all its kind.
func (s *Slotter) count(kind *finding.Summed, field book.Field, subject string) {
	s.found.Count(kind, subject, s.p.At(field), s.p.Currency, s.p.Amount)
}

func summedWarning(code, text string) *finding.Summed {
	return &finding.Summed{Severity: finding.Warning, Code: code, Text: text}
}

func summedNote(code, text string) *finding.Summed {
	return &finding.Summed{Severity: finding.Note, Code: code, Text: text}
}

// require reports a field that the treatment cannot do without. remedy completes "Enter …".
func (s *Slotter) require(field book.Field, remedy string) bool {
	s.used.Add(field)
	if !s.p.Has(field) {
		s.missing(&s.found, field, remedy)
	}
	return s.p.Has(field)
}

func (s *Slotter) missing(found *finding.List, field book.Field, remedy string) {
	found.Errorf(s.p.At(field), missingCodes[field], "this %s position has no %s. Enter %s.", s.p.Head, field, remedy)
}

// missingCodes holds the code for the want of each field, such as maturity_date.missing.
var missingCodes = func() (codes [book.FieldCount]string) {
	for field := range book.FieldCount {
		codes[field] = field.String() + ".missing"
	}
	return codes
}()
