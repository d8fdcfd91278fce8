package slot

import (
	"slices"

	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/money"
)

// Condition picks out positions.
type Condition struct {
	Text string
	// Impaired says that it picks out non-performing assets.
	Impaired bool
	holds    func(*Slotter) bool
	// yields says that a Behaviour entry for the head comes first.
	yields bool
}

// String describes the condition for the manual.
func (c Condition) String() string {
	if c.yields {
		return c.Text + ", unless their head has Behaviour rows"
	}
	return c.Text
}

// The conditions that RBI's tables use.
var (
	Substandard    = Condition{Text: "Sub-standard assets", Impaired: true, holds: func(s *Slotter) bool { return classOf(s.p) == book.Substandard }}
	DoubtfulOrLoss = Condition{Text: "Doubtful and loss assets", Impaired: true, holds: func(s *Slotter) bool { return classOf(s.p) >= book.Doubtful }}
	UnderRepo      = Condition{Text: "Securities given under repo",
		holds: func(s *Slotter) bool { return s.p.Repo == book.UnderRepo && s.rule.Kind == Security }}
	UnderReverseRepo = Condition{Text: "Securities taken under reverse repo", holds: func(s *Slotter) bool { return s.tags&Collateral != 0 }}
	// ForSale is the trading book, and what is available for sale if the book says how soon.
	ForSale = Condition{Text: "Free securities that are held for trading, or available for sale with `defeasance_days`", yields: true,
		holds: func(s *Slotter) bool { return s.tags&HeldForSale != 0 }}
	TradedWithPeriod = Condition{Text: "Free securities in the trading book that have `defeasance_days`", yields: true,
		holds: func(s *Slotter) bool {
			return s.tags&HeldForSale != 0 && s.p.Portfolio == book.Trading && s.p.Has(book.FieldDefeasanceDays)
		}}
	BulkDeposit       = Condition{Text: "Bulk term deposits", holds: func(s *Slotter) bool { return s.p.Bulk && s.p.Head == book.TermDeposits }}
	InForeignCurrency = Condition{Text: "Balances in a foreign currency", holds: func(s *Slotter) bool { return s.p.Currency != money.INR }}
	// EndedLine is a line of credit received whose maturity_date is before the first day on which it could be drawn.
	EndedLine = Condition{Text: "Lines of credit received that end before they can be drawn", holds: func(s *Slotter) bool {
		p := s.p
		return (p.Head == book.CreditLinesReceived || p.Head == book.ExportRefinance) && p.Maturity != 0 && p.Maturity < s.plan.asOf.AddDays(max(p.NoticeDays, 1))
	}}
)

// Of narrows the condition to some heads, which the words describe.
func (c Condition) Of(words string, heads ...book.Head) Condition {
	holds := c.holds
	c.Text, c.holds = words, func(s *Slotter) bool { return holds(s) && slices.Contains(heads, s.p.Head) }
	return c
}

// Except leaves out some heads, which the words describe.
func (c Condition) Except(words string, heads ...book.Head) Condition {
	holds := c.holds
	c.Text, c.holds = c.Text+", other than "+words, func(s *Slotter) bool { return holds(s) && !slices.Contains(heads, s.p.Head) }
	return c
}

// classOf gives an asset's class. Extracts also put a borrower's class on its guarantees and swaps, which are not NPAs.
func classOf(p *book.Position) book.AssetClass {
	if p.Class != book.Standard && p.Head.Nature() == book.Asset {
		return p.Class
	}
	return book.Standard
}
