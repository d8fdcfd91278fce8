package parse

import (
	"regexp"
	"strings"
)

var (
	hyphenInWord = regexp.MustCompile(`(\pL)-(\pL)`)
	nameGap      = regexp.MustCompile(`[\s_,]+`)
)

// NameID turns a name that a user chose into an id, so that "Market-wide" and "market wide" are one.
// Signs stay, as "+100" and "-100" are two.
func NameID(name string) string {
	return nameGap.ReplaceAllString(hyphenInWord.ReplaceAllString(strings.ToLower(Clean(name)), "$1 $2"), "_")
}
