package loader

import (
	"regexp"
	"slices"
	"strings"

	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/parse"
	"github.com/rbialm/rbialm/internal/regime"
	"github.com/rbialm/rbialm/internal/regime/catalog"
)

// Names such as "Term loan" and "FD", which in some regimes are as often owed as held.

var (
	owedTable       = regexp.MustCompile(`\b(?:debt|bank (?:loans?|facilit\w+)|lenders?)\b`)
	ownedTable      = regexp.MustCompile(`\b(?:treasury|cash (?:and )?bank|with banks?)\b`)
	eitherTable     = regexp.MustCompile(`\b(?:un)?secured loans?\b`)
	creditorCaption = regexp.MustCompile(`^(?:nameof(?:the)?)?(?:lender|depositor)(?:name)?$`)
	debtorCaption   = regexp.MustCompile(`^(?:nameof(?:the)?)?(?:borrower|issuer)(?:name)?$`)
)

// eitherSide reads such names for one table.
type eitherSide struct {
	names map[string]regime.Name // by headKey
	side  book.Nature            // of the table, or 0 if it does not say
}

func namesOfEitherSide(regimeID string) map[string]regime.Name {
	names := map[string]regime.Name{}
	for _, name := range catalog.Names(regimeID) {
		for _, words := range commaList(name.Words) {
			names[strings.TrimSuffix(headKey(words), "s")] = name
		}
	}
	return names
}

func (e eitherSide) find(text string) (regime.Name, bool) {
	name, ok := e.names[strings.TrimSuffix(headKey(text), "s")]
	return name, ok
}

// eitherSideOf tells a table's side by its name and its captions, if they agree.
func eitherSideOf(names map[string]regime.Name, table string, captions []string) eitherSide {
	e, words := eitherSide{names: names}, strings.ToLower(strings.Join(parse.Words(table), " "))
	if len(names) == 0 {
		return e
	}
	has := func(caption *regexp.Regexp) bool {
		return slices.ContainsFunc(captions, func(text string) bool { return caption.MatchString(parse.Key(text)) })
	}
	owed, owned := has(creditorCaption), has(debtorCaption)
	_, unclear := e.find(table)
	switch side, said := sideInName(table); {
	case owedTable.MatchString(words):
		owed = true
	case ownedTable.MatchString(words):
		owned = true
	case said && !unclear && !eitherTable.MatchString(words):
		owed, owned = owed || side == book.Liability, owned || side == book.Asset
	}
	if owed != owned {
		e.side = map[bool]book.Nature{true: book.Liability, false: book.Asset}[owed]
	}
	return e
}

// head reads a head's name. It is doubtful if it may be of either side, and the table does not say which. An id never is.
func (e eitherSide) head(text string) (head book.Head, doubtful bool) {
	head, _ = ParseHead(text)
	switch name, either := e.find(text); {
	case !either || (head != 0 && text == head.String()):
		return head, false
	case e.side == book.Liability:
		return name.Owed, false
	case e.side == book.Asset:
		return name.Owned, false
	}
	return head, head != 0
}
