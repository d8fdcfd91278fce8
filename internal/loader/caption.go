package loader

import (
	"cmp"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/rbialm/rbialm/internal/money"
	"github.com/rbialm/rbialm/internal/parse"
)

var abbreviations = map[string]string{
	"dt": "date", "amt": "amount", "bal": "balance", "mat": "maturity", "maty": "maturity", "mty": "maturity", "int": "interest", "intt": "interest",
	"no": "number", "num": "number", "nbr": "number", "ac": "account", "acc": "account", "acct": "account", "os": "outstanding",
	"ccy": "currency", "crncy": "currency", "curr": "currency", "cur": "currency", "cd": "code", "freq": "frequency",
	"prod": "product", "schm": "scheme", "prin": "principal", "prov": "provision", "installment": "instalment",
	"instl": "instalment", "cust": "customer", "desc": "description", "avg": "average", "amortization": "amortisation",
	"opn": "open", "val": "value", "cl": "closing", "eff": "effective",
	"nxt": "next", "ref": "reference", "dr": "debit", "cr": "credit", "repay": "repayment", "behavior": "behaviour",
}

var (
	fillers      = []string{"of", "the", "in", "pa", "pct", "percent", "per", "cent", "annum", "dd", "mm", "mmm", "mon", "yy", "yyyy", "years", "yrs"}
	shortForms   = strings.NewReplacer("a/c", " account ", "A/C", " account ", "A/c", " account ", "o/s", " outstanding ", "O/S", " outstanding ", "O/s", " outstanding ", "p.a", " ", "P.A", " ")
	asOn         = regexp.MustCompile(`(?i)\bas\s+(?:on|at|of)\b[\s:]*(.*)$`)
	shareWords   = regexp.MustCompile(`(?i)(?:^|[^\d\s])\s*%|(?:^|[^a-z])(?:pct|per ?cent(?:age)?)(?:[^a-z]|$)`)
	currencySign = regexp.MustCompile(foreignSigns)
	shortUnit    = regexp.MustCompile(`(?i)([$£€¥]|\b(?:usd|eur|gbp))\s?(mm|m|k|b)\b`)
	thousands    = regexp.MustCompile(`'000|\b000s\b|\(000\)|(?i)\bin 000\b`)
	croreAbbrev  = regexp.MustCompile(`(?i)(?:\b(?:rs|inr|in)\b|₹)[\s.]*crs?\b`)
)

// caption is a column's heading, taken apart.
type caption struct {
	key      string // its words in order of the alphabet, so that "Date of Mat." is "maturity_date"
	joined   string // its words as they stand
	spaced   string // the same, with spaces between
	unit     money.Unit
	currency money.Currency
	signed   bool // the currency was given by a sign such as $
}

func readCaption(text string) caption {
	const longest = 200
	var c caption
	if len(text) > longest {
		return c
	}
	text = spellOut(strings.Join(strings.Fields(parse.Clean(text)), " "))
	sign := ""
	if strings.ContainsAny(text, signRunes) {
		sign, text = currencySign.FindString(text), currencySign.ReplaceAllString(text, " ")
	}
	var words []string
	for _, word := range parse.Words(shortForms.Replace(strings.ReplaceAll(text, "₹", " INR "))) {
		unit, isUnit := money.ParseUnit(word)
		currency, isCurrency := parse.Currency(word)
		switch {
		case isDevanagari(word): // of a bilingual caption
		case abbreviations[word] != "":
			words = append(words, abbreviations[word])
		case isUnit && unit != money.Rupees:
			c.unit = unit
		case isCurrency && slices.Contains(captionCurrencies, currency):
			c.currency = currency
		case !slices.Contains(fillers, word):
			words = append(words, word)
		}
	}
	if sign != "" && c.currency == "" {
		c.currency, c.signed = currencyOfSign(sign), true
	}
	if len(words) == 0 { // a column that is called "%" or "percent"
		words = strings.Fields(strings.ToLower(text))
	}
	c.joined, c.spaced = strings.Join(words, ""), strings.Join(words, " ")
	slices.Sort(words)
	c.key = strings.Join(words, "")
	return c
}

const signRunes = "$£€¥"

// spellOut takes the date out of a caption, and writes its unit in full. Every known caption is read at start-up, so
// each pattern is tried only on a text that may have it.
func spellOut(text string) string {
	lower := strings.ToLower(text)
	if strings.Contains(lower, "as ") { // the unit may follow the date: "Balance as on 31.03.2026 (Rs. lakh)"
		text = asOn.ReplaceAllStringFunc(text, func(dated string) string {
			_, after, _ := strings.Cut(dated, "(")
			return after
		})
	}
	if strings.ContainsAny(text, signRunes) || strings.Contains(lower, "usd") || strings.Contains(lower, "eur") || strings.Contains(lower, "gbp") {
		text = spellUnits(text)
	}
	if strings.Contains(text, "000") {
		text = thousands.ReplaceAllString(text, " thousand ")
	}
	if strings.Contains(lower, "cr") {
		text = croreAbbrev.ReplaceAllStringFunc(text, func(s string) string { return strings.TrimRight(s, "crsCRS") + " crore" })
	}
	return text
}

// isShare reports a caption of percentages. "Provision at 100%" is one of amounts.
func isShare(caption string) bool { return shareWords.MatchString(caption) }

func isDevanagari(word string) bool {
	return strings.ContainsFunc(word, func(r rune) bool { return unicode.Is(unicode.Devanagari, r) })
}

// captionCurrencies leaves out the codes that are also words, such as ALL and TOP.
var captionCurrencies = []money.Currency{money.INR, "USD", "EUR", "GBP", "JPY", "CHF", "AUD", "CAD", "SGD", "AED"}

// names is a set of captions and what each stands for.
type names[T any] map[string]T

func (n names[T]) add(meaning T, captions ...string) {
	for _, text := range captions {
		c := readCaption(text)
		n[c.key], n[c.joined] = meaning, meaning
	}
}

func (n names[T]) find(text string) (T, bool) {
	c := readCaption(text)
	meaning, ok := n[c.key]
	if !ok {
		meaning, ok = n[c.joined]
	}
	return meaning, ok && c.key != ""
}

func (n names[T]) has(text string) bool {
	_, ok := n.find(text)
	return ok
}

// currencyOfSign takes a bare $ for the US dollar.
func currencyOfSign(sign string) money.Currency {
	others := map[string]money.Currency{"£": "GBP", "€": "EUR", "¥": "JPY", "A$": "AUD", "C$": "CAD", "S$": "SGD", "HK$": "HKD", "NZ$": "NZD"}
	return cmp.Or(others[strings.ToUpper(sign)], "USD")
}

// spellUnits writes £m as £ million.
func spellUnits(text string) string {
	return shortUnit.ReplaceAllStringFunc(text, func(short string) string {
		m := shortUnit.FindStringSubmatch(short)
		return m[1] + map[byte]string{'k': " thousand", 'm': " million", 'b': " billion"}[m[2][0]|0x20]
	})
}
