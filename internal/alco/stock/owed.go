package stock

import (
	"regexp"
	"slices"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/money"
	"github.com/rbialm/rbialm/internal/pass"
	"github.com/rbialm/rbialm/internal/slotted"
)

// standing is whether a liability is owed to a bank in India.
type standing uint8

const (
	outside  standing = iota
	counted           // it is
	doubtful          // it may be
	untyped           // it may be, unless the book marks its banks and this is not among them
	standings
)

// owed adds up one worker's deposits and borrowings by their standing.
type owed struct {
	pass.PositionsOnly
	book  *slotted.Book
	sums  map[money.Currency]*[standings]money.Sum
	typed bool // some deposit or borrowing has a counterparty type
	// The last type that was read, as a book's rows repeat a few.
	lastType     string
	lastStanding standing
}

func newOwed(b *slotted.Book) *owed {
	return &owed{book: b, sums: map[money.Currency]*[standings]money.Sum{}}
}

var (
	bankWord = regexp.MustCompile(`(?i)(?:^|[^a-z])(?:(?:inter)?banks?|scbs?|psbs?|rrbs?|ucbs?|sfbs?|stcbs?|dccbs?)(?:$|[^a-z])`)
	// notABankInIndia is what has the word, and is outside the limit all the same.
	notABankInIndia = regexp.MustCompile(`(?i)non[\s_-]*bank|(?:other\s+than|not\s+a)\s+bank|(?:central|reserve|development|exim|housing|world)[\s_-]+bank|overseas|abroad|offshore|outside\s+india`)
	// otherParty is the types that are surely no bank. Any other, such as a code, leaves the position in doubt.
	otherParty = regexp.MustCompile(`(?i)retail|individual|person|staff|senior|\bnri\b|\bhuf\b|corporat|compan|firm|partner|propriet|business|sme\b|wholesale|trust|societ|` +
		`gov|sovereign|\bpsus?\b|public|nbfc|mutual|insur|pension|provident|primary dealer|customer|\b(?:rbi|ccil|nabard|sidbi|nhb)\b`)
	triParty = regexp.MustCompile(`(?i)treps|tri[\s_-]*party|cblo`)

	// neverCounted is refinance, and what is owed to RBI.
	neverCounted = []book.Head{book.Refinance, book.PolicyRateBorrowings}
	// betweenBanks are the heads that RBI's forms caption as inter-bank.
	betweenBanks = []book.Head{book.CallBorrowings, book.TermBorrowings, book.NostroOverdrafts}
)

func (o *owed) Add(p *book.Position) {
	funds := p.Head.Nature() == book.Liability && (slices.Contains(book.Deposits, p.Head) || slices.Contains(borrowings, p.Head))
	if !funds || slices.Contains(neverCounted, p.Head) || !slotted.ParentsOwn(p, o.book.Basis()) || !o.book.InIndia(p) {
		return
	}
	o.typed = o.typed || p.CounterpartyType != ""
	o.in(p.Currency)[o.standingOf(p)].Add(p.Amount)
}

func (o *owed) standingOf(p *book.Position) standing {
	switch {
	case !slices.Contains(book.Deposits, p.Head) && triParty.MatchString(p.Product):
		return outside
	case p.CounterpartyType != "":
		if p.CounterpartyType != o.lastType {
			o.lastType, o.lastStanding = strings.Clone(p.CounterpartyType), standingOfType(p.CounterpartyType)
		}
		return o.lastStanding
	case slices.Contains(betweenBanks, p.Head) && p.Currency == money.INR:
		return counted
	case slices.Contains(betweenBanks, p.Head), p.Head == book.Repos, p.Head == book.BillsRediscounted:
		return doubtful // the lender may be abroad, or the repo tri-party
	}
	return untyped
}

func standingOfType(text string) standing {
	switch {
	case notABankInIndia.MatchString(text):
		return outside
	case bankWord.MatchString(text):
		return counted
	case otherParty.MatchString(text):
		return outside
	}
	return doubtful
}

func (o *owed) in(currency money.Currency) *[standings]money.Sum {
	if o.sums[currency] == nil {
		o.sums[money.Currency(strings.Clone(string(currency)))] = new([standings]money.Sum)
	}
	return o.sums[currency]
}

func (o *owed) merge(other *owed) {
	o.typed = o.typed || other.typed
	for currency, sums := range other.sums {
		for i, sum := range sums {
			o.in(currency)[i].Merge(sum)
		}
	}
}

// rupees gives what is surely owed to banks in India, and what may be besides. It reports false for want of an exchange rate.
func (o *owed) rupees(b *slotted.Book) (sure, more decimal.Decimal, ok bool) {
	for currency, sums := range o.sums {
		rate, known := b.Plan.Rupees(currency)
		if !known {
			return sure, more, false
		}
		sure, more = sure.Add(sums[counted].Decimal().Mul(rate)), more.Add(sums[doubtful].Decimal().Mul(rate))
		if !o.typed {
			more = more.Add(sums[untyped].Decimal().Mul(rate))
		}
	}
	return sure, more, true
}
