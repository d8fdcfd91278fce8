package slot

import (
	"strings"
	"unicode"

	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/money"
)

// Schemes are the tags of the foreign currency products that have rows of their own.
const Schemes = FCNR | EEFC | RFC | TradeFunding | PCFC

var schemeWords = map[string]Tags{
	"fcnr": FCNR, "fcnrb": FCNR, "eefc": EEFC, "rfc": RFC, "rfcd": RFC, "loc": TradeFunding, "baf": TradeFunding, "pcfc": PCFC, "packing": PCFC,
}

// maxSchemeNames bounds what is remembered of a column whose every value differs.
const maxSchemeNames = 1000

// schemeOf reads a foreign position's scheme from its product, or else from the name of its sheet.
func (s *Slotter) schemeOf(p *book.Position) Tags {
	if p.Currency == money.INR || !p.Head.OnBalanceSheet() {
		return 0
	}
	if scheme := s.schemeIn(p.Product); scheme != 0 {
		return scheme
	}
	return s.schemeIn(p.Origin.Sheet)
}

// schemeIn gives the scheme that a name has a word for. A name with words for two has none.
func (s *Slotter) schemeIn(name string) Tags {
	scheme, known := s.schemes[name]
	if known {
		return scheme
	}
	for word := range strings.FieldsFuncSeq(strings.ToLower(name), func(r rune) bool { return !unicode.IsLetter(r) }) {
		scheme |= schemeWords[word]
	}
	if scheme&(scheme-1) != 0 {
		scheme = 0
	}
	if len(s.schemes) < maxSchemeNames {
		s.schemes[strings.Clone(name)] = scheme
	}
	return scheme
}
