package slotted

import (
	"github.com/rbialm/rbialm/internal/book"
)

// ParentsOwn reports whether a position is the parent's, and counts once: collateral taken is not the parent's,
// and a Buckets row for the liquidity statement alone repeats one for the rate statement.
func ParentsOwn(p *book.Position, basis book.Statement) bool {
	return p.Entity == "" && (p.Repo != book.UnderReverseRepo || p.Head == book.ReverseRepos) &&
		(p.Bucketed == nil || p.Bucketed.Statement == book.Both || p.Bucketed.Statement == basis)
}

// Performing is false only for an asset: a bad borrower's class on its swap does not stop the swap's interest.
func Performing(p *book.Position) bool {
	return p.Head != book.NPAs && (p.Class == book.Standard || p.Head.Nature() != book.Asset)
}

// InIndia reports whether a position belongs with the operations in India.
func (b *Book) InIndia(p *book.Position) bool {
	return p.Country == "" || !b.Regime.Rules.OverseasBranches
}
