package locate

import (
	"regexp"
	"slices"
	"strings"
)

var (
	// lastUnitWord is the word that ends a caption, after the rupee or "in".
	lastUnitWord = regexp.MustCompile(`(?i)(?:₹|\b(?:rs|inr|rupees?|in)\b)[\s.(\[-]*([a-z]+)\W*$`)
	// rupeesIn is a caption such as "Rs. in ...", whose last word can only be a unit.
	rupeesIn = regexp.MustCompile(`(?i)^\W*(?:₹|rs|inr|rupees)\W*in\s+\w+\W*$`)
	// shortUnits lacks M, which is a million to some and a thousand to others.
	shortUnits = map[string]map[string]bool{
		"thousand": setOf("k th ths thou thous thsd thsnd hazar hazaar"),
		"lakh":     setOf("l lk lks lkh lkhs"),
		"million":  setOf("mm mns mil mill"),
		"crore":    setOf("crr karod karor koti"),
		"billion":  setOf("bln bns"),
	}
	// besideRupees are the words that may stand in a statement of whole rupees.
	besideRupees = setOf(`amount amounts amt figures values unit units all are is be to the of in and whole full indian rs inr rupee rupees actual actuals absolute
		only paise terms equivalent shown stated given reported reporting expressed entered should unless otherwise specified indicated except ratios percentages
		rounded off nearest currency measure measurement as on at`)
	wordOrNumber = regexp.MustCompile(`[\pL\d]+`)
)

// withUnitSpelt writes out a unit that is cut short or has one slip, as in "Rs. Lks" or "Rs. Cores".
func withUnitSpelt(caption string) string {
	at := lastUnitWord.FindStringSubmatchIndex(caption)
	if at == nil || (!unitLead.MatchString(caption) && !whole.MatchString(caption)) {
		return caption
	}
	word := strings.ToLower(caption[at[2]:at[3]])
	for unit, short := range shortUnits {
		if short[word] || (word[0] == unit[0] && (isSlip(word, unit) || isSlip(word, unit+"s"))) {
			return caption[:at[2]] + " " + unit + caption[at[3]:]
		}
	}
	return caption
}

// saysOnlyRupees reports whether the statement of a unit, from start to at least end, has no word or number that may
// be a scale. It runs on to the bracket that closes it, or to the next field.
func saysOnlyRupees(caption string, start, end int) bool {
	rest := caption[end:]
	if strings.Count(caption[:start], "(") > strings.Count(caption[:start], ")") {
		rest, _, _ = strings.Cut(rest, ")")
	}
	if next := anyLabel().FindStringIndex(rest); next != nil {
		rest = rest[:next[0]]
	}
	said := strings.ToLower(withoutDates(caption[start:end] + rest))
	return !slices.ContainsFunc(wordOrNumber.FindAllString(said, -1), func(word string) bool { return !besideRupees[word] })
}
