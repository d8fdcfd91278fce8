package parse

import (
	"strings"

	"golang.org/x/text/currency"

	"github.com/rbialm/rbialm/internal/money"
)

// currencies holds the ISO 4217 codes and some usual names, in capitals.
var currencies = func() map[string]money.Currency {
	all := map[string]money.Currency{
		"₹": money.INR, "RS": money.INR, "RUPEE": money.INR, "RUPEES": money.INR, "INDIAN RUPEE": money.INR, "INDIAN RUPEES": money.INR,
		"US$": "USD", "$": "USD", "US DOLLAR": "USD", "US DOLLARS": "USD", "€": "EUR", "EURO": "EUR", "£": "GBP",
		"POUND STERLING": "GBP", "YEN": "JPY", "JAPANESE YEN": "JPY",
	}
	for units := currency.Query(currency.NonTender); units.Next(); {
		code := units.Unit().String()
		all[code] = money.Currency(code)
	}
	for code := range strings.FieldsSeq("CNH MRU SLE VES XCG ZWG") { // newer than the library's list
		all[code] = money.Currency(code)
	}
	delete(all, "XXX")
	delete(all, "XTS")
	return all
}()

// Currency reads clean text as an ISO 4217 code in any case, or as a usual name such as Rs.
func Currency(text string) (money.Currency, bool) {
	if text == string(money.INR) {
		return money.INR, true
	}
	var upper [16]byte
	if text = strings.TrimSuffix(text, "."); len(text) > len(upper) {
		return "", false
	}
	for i := range len(text) {
		if upper[i] = text[i]; isLetter(text[i]) {
			upper[i] &^= 0x20
		}
	}
	c, ok := currencies[string(upper[:len(text)])]
	return c, ok
}
