package templating

import (
	"strings"

	"github.com/rbialm/rbialm/internal/money"
	"github.com/rbialm/rbialm/internal/parse"
)

// ParseCurrency reads the currency of a form: an ISO code, or OTHER for the pooled rest.
func ParseCurrency(text string) (money.Currency, bool) {
	if text = strings.TrimSpace(text); strings.EqualFold(text, string(money.Other)) {
		return money.Other, true
	}
	return parse.Currency(text)
}
