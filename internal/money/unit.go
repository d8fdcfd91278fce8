package money

import "strings"

// Currency is an ISO 4217 code in capitals.
type Currency string

const (
	// INR is the rupee, and the currency of a position that names none.
	INR Currency = "INR"
	// Other stands for the currencies that are too small for a statement of their own.
	Other Currency = "OTHER"
)

// Unit is the power of ten that a figure is stated in.
type Unit int32

// The units in which books and forms are kept.
const (
	Rupees   Unit = 0
	Thousand Unit = 3
	Lakh     Unit = 5
	Million  Unit = 6
	Crore    Unit = 7
	Billion  Unit = 9
)

var unitNames = map[Unit][]string{
	Rupees:   {"rupees", "rupee", "rs", "inr", "₹", "actuals", "actual", "units"},
	Thousand: {"thousand", "thousands", "000", "000s", "'000", "'000s"},
	Lakh:     {"lakh", "lakhs", "lac", "lacs"},
	Million:  {"million", "millions", "mn", "mio"},
	Crore:    {"crore", "crores", "cr", "crs"},
	Billion:  {"billion", "billions", "bn"},
}

// ParseUnit reads one word that names a unit, in any of its usual spellings.
func ParseUnit(word string) (Unit, bool) {
	word = strings.TrimSuffix(strings.ToLower(strings.TrimSpace(word)), ".")
	for unit, names := range unitNames {
		for _, name := range names {
			if word == name {
				return unit, true
			}
		}
	}
	return 0, false
}

// String gives the unit's name in settings and JSON.
func (u Unit) String() string { return unitNames[u][0] }
