package paymentsbank

import (
	"slices"
	"strings"

	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/regime/bank"
	"github.com/rbialm/rbialm/internal/slot"
)

// barred is the business that these forms have no row for.
var barred = []book.Head{
	book.TermDeposits, book.CertificatesOfDeposit, book.OtherDeposits, book.Refinance, book.BillsPurchased, book.CashCredit,
	book.CorporateLoans, book.CustomerCreditLines, book.UndrawnLimits, book.LettersOfCredit, book.Guarantees,
	book.LoanCommitments, book.ExportRefinance, book.DevolvementRecoveries,
}

var rules = func() slot.Rules {
	r := bank.Rules
	r.OverseasBranches = false
	r.Heads = slices.DeleteFunc(slices.Clone(r.Heads), func(rule slot.Rule) bool { return slices.Contains(barred, rule.Head) })
	for i := range r.Heads {
		r.Heads[i].Source = ownSource(r.Heads[i].Source)
	}
	r.Exceptions = slices.DeleteFunc(slices.Clone(r.Exceptions), func(e slot.Exception) bool {
		return slices.Contains([]string{slot.BulkDeposit.Text, slot.HostReserves.Text, slot.DatedPCFC.Text}, e.When.Text)
	})
	for i := range r.Exceptions {
		r.Exceptions[i].Source = ownSource(r.Exceptions[i].Source)
	}
	return r
}()

// ownAnnexes turns a citation of the commercial banks' liquidity annexes into one of the payments banks', which number them otherwise.
var ownAnnexes = strings.NewReplacer(
	"Annex V, A.4; Annex VI, A.6", "Annex V, A.4", "Annex V, A.4", "Annex II, residual maturity", "Annex V, A.5(", "Annex IV, A.3(",
	"Annex V, B.5(iii)", "Annex IV, B.5", "Annex V, C.3(", "Annex IV, C.2(", "Annex VI, A.5", "Annex V, A.3",
	"Annex VI,", "Annex V,", "Annex V,", "Annex IV,", "Annex I,", "Annex II,")

// ownSource cites the payments banks' own text. Its Annex VI repeats the commercial banks' Annex VII with a few
// lines dropped and two renumbered. A line that it drops keeps the commercial banks' citation.
func ownSource(source slot.Source) slot.Source {
	dropped := []string{"liabilities 5", "liabilities 5(ii)", "liabilities 5(iii)", "liabilities 8", "assets 4(iii)", "assets 4(iv)", "assets 11"}
	rate := source[book.RateRisk]
	if line, _ := strings.CutPrefix(rate, "Annex VII, "); slices.Contains(dropped, line) {
		rate = "Commercial Banks ALM Directions, " + rate
	} else {
		rate = strings.NewReplacer("Annex VII", "Annex VI", "liabilities 9", "liabilities 8", "liabilities 10", "liabilities 9").Replace(rate)
	}
	return slot.Source{ownAnnexes.Replace(source[book.Liquidity]), rate}
}
