package slot

import (
	"regexp"
	"strings"
	"unicode"

	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/money"
)

// Schemes are the tags of the foreign currency products that have rows of their own.
const Schemes = FCNR | EEFC | RFC | TradeFunding | PCFC

var schemeWords = map[string]Tags{
	"fcnr": FCNR, "fcnrb": FCNR, "eefc": EEFC, "rfc": RFC, "rfcd": RFC, "loc": TradeFunding, "baf": TradeFunding, "pcfc": PCFC,
}

// schemeNames shortens the schemes' full names.
var schemeNames = strings.NewReplacer(
	"foreign currency non resident", "fcnr", "foreign currency nonresident", "fcnr", "non resident foreign currency", "fcnr", "resident foreign currency", "rfc",
	"exchange earner", "eefc ", "line of credit", "loc", "lines of credit", "loc", "bankers acceptance", "baf ", "banker s acceptance", "baf ",
	"pre shipment", "pcfc", "preshipment", "pcfc", "packing credit", "pcfc ", "packing loan", "pcfc ", "export packing", "pcfc")

// denial is the word before a scheme's that says what a product is not.
var denial = regexp.MustCompile(`^(?:non|not|no|than|excluding|excl|except|ex)$`)

// noScheme marks a name that denies a scheme, so that the sheet's name does not supply it.
const noScheme = tagsEnd

// DatedPCFC picks out pre-shipment credit that is run as a cash credit. Each drawing has a maturity.
var DatedPCFC = Condition{Text: "PCFC in India that is kept as cash credit and has a maturity", yields: true, covers: among(book.CashCredit),
	holds: func(s *Slotter) bool { return s.tags&PCFC != 0 && s.country == 0 && s.p.Maturity != 0 }}

// maxSchemeNames bounds what is remembered of a column whose every value differs.
const maxSchemeNames = 1000

// schemeOf reads a foreign position's scheme from its product, or else from the name of its sheet.
func (s *Slotter) schemeOf(p *book.Position) Tags {
	if p.Currency == money.INR || !p.Head.OnBalanceSheet() {
		return 0
	}
	if scheme := s.schemeIn(p.Product); scheme != 0 {
		return scheme & Schemes
	}
	return s.schemeIn(p.Origin.Sheet) & Schemes
}

// schemeIn gives the scheme that a name has a word for. A name with words for two has none.
func (s *Slotter) schemeIn(name string) Tags {
	scheme, known := s.schemes[name]
	if known {
		return scheme
	}
	words := strings.FieldsFunc(strings.ToLower(name), func(r rune) bool { return !unicode.IsLetter(r) })
	words = strings.Fields(schemeNames.Replace(strings.Join(words, " ")))
	denied := false
	for i, word := range words {
		if named := schemeWords[word]; named != 0 && i > 0 && denial.MatchString(words[i-1]) {
			denied = true
		} else {
			scheme |= named
		}
	}
	if scheme&(scheme-1) != 0 {
		scheme = 0
	}
	if scheme == 0 && denied {
		scheme = noScheme
	}
	if len(s.schemes) < maxSchemeNames {
		s.schemes[strings.Clone(name)] = scheme
	}
	return scheme
}
