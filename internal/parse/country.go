package parse

import (
	"cmp"

	"golang.org/x/text/language"
)

// branchCountries are the usual names of the countries in which Indian banks have branches.
var branchCountries = map[string]string{
	"india": "IN", "domestic": "IN", "uk": "GB", "unitedkingdom": "GB", "unitedstates": "US", "uae": "AE", "unitedarabemirates": "AE", "singapore": "SG",
	"hongkong": "HK", "bahrain": "BH", "oman": "OM", "srilanka": "LK", "japan": "JP", "germany": "DE", "belgium": "BE", "australia": "AU", "southafrica": "ZA",
}

// Country reads an ISO 3166 code, or a usual name, as two capital letters.
func Country(text string) (string, bool) {
	key := Key(text)
	region, err := language.ParseRegion(cmp.Or(branchCountries[key], key))
	if err != nil || !region.IsCountry() {
		return "", false
	}
	return region.Canonicalize().String(), true
}

// BranchCode reads the two-letter code of a country other than India.
func BranchCode(text string) (string, bool) {
	code, ok := Country(text)
	return code, ok && len(Key(text)) == 2 && code != "IN"
}
