package locate

import (
	"regexp"
	"slices"

	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/money"
	"github.com/rbialm/rbialm/internal/parse"
)

var (
	countryLabel = regexp.MustCompile(`(?i)^\s*(?:name\s+of\s+(?:the\s+)?)?country(?:\s+(?:code|name))?\s*(?::+-?|$)[ \t]*`)
	countryTab   = regexp.MustCompile(`[ _(-]([A-Z]{2})\)?$`)
)

// settleCountry names a copy of a form that is filed for each country, by a mapping, its field or its tab. The field
// takes the place of the currency's, as the country's code takes the place of a currency.
func (c *Copy) settleCountry(p *piece) {
	c.Fields = slices.DeleteFunc(c.Fields, func(f Field) bool { return f.Kind == CurrencyField })
	if _, pinned := parse.BranchCode(string(c.Currency)); !pinned {
		c.Currency, c.Remapped = "", false
	}
	name := func(text string, at finding.Place) {
		switch code, ok := parse.Country(text); {
		case c.Remapped || text == "":
		case !ok || code == "IN":
			c.Findings = append(c.Findings, errorf(at, "template.currency", "%s is not the country of an overseas branch. Type its ISO code, such as GB.", finding.Quote(text)))
		case c.Currency != "" && c.Currency != money.Currency(code):
			c.Findings = append(c.Findings, errorf(at, "template.currency", "the form is marked both %s and %s, in its country field and its tab. Correct one.", c.Currency, code))
		default:
			c.Currency = money.Currency(code)
		}
	}
	for _, t := range p.above {
		if label := countryLabel.FindString(t.text); label != "" {
			f, _ := p.field(CurrencyField, t, len(label), len(t.text), p.headerLeft())
			c.Fields = append(c.Fields, f)
			name(f.Text(), f.Place())
		}
	}
	if tab := countryTab.FindStringSubmatch(p.Name); tab != nil && p.alone() {
		if _, ok := parse.BranchCode(tab[1]); ok {
			name(tab[1], c.Place())
		}
	}
}
