package form

import (
	"github.com/rbialm/rbialm/internal/money"
)

// A form that is filed for each country is in dollars whatever the country, so the country's code names each copy
// where a currency's otherwise does.

// Dollar is the currency of a form that is filed for each country.
const Dollar money.Currency = "USD"

// PerCurrency reports whether the form has several copies, each named by its currency or its country.
func (f *Form) PerCurrency() bool { return f.InForeignMoney() || f.Scope.Currencies == EachSignificant }

// PerCountry reports whether the form has a copy for each country.
func (f *Form) PerCountry() bool { return f.Scope.Currencies == EachCountry }

// InForeignMoney reports whether the form's amounts are not in rupees.
func (f *Form) InForeignMoney() bool { return f.Scope.Currencies == EachForeign || f.PerCountry() }

// CopyWord says what tells the form's copies apart.
func (f *Form) CopyWord() string {
	if f.PerCountry() {
		return "country"
	}
	return "currency"
}

// Heading gives the currency and any country of the copy with a name.
func (f *Form) Heading(name money.Currency) (currency, country string) {
	if f.PerCountry() {
		return string(Dollar), string(name)
	}
	return string(name), ""
}

// CopyName is the reverse of Heading.
func CopyName(currency, country string) money.Currency {
	if country != "" {
		return money.Currency(country)
	}
	return money.Currency(currency)
}

// SheetName names the tab of one of the form's copies.
func (f *Form) SheetName(name money.Currency) string {
	if f.PerCurrency() && name != "" {
		return f.Sheet + " " + string(name)
	}
	return f.Sheet
}
