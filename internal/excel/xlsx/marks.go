package xlsx

import (
	"regexp"
	"strings"

	"github.com/rbialm/rbialm/engine/table"
	"github.com/rbialm/rbialm/internal/money"
	"github.com/rbialm/rbialm/internal/parse"
)

var (
	// formatToken is a piece of a format code: text in quotes, a bracket, a character with its escape, or one alone.
	formatToken = regexp.MustCompile(`(?s)"[^"]*"?|\[[^\]]*\]?|[\\_*].|.`)
	formatWord  = regexp.MustCompile(`[A-Za-z]*\$|[₹₨€£¥]|[A-Za-z]+|'000|रु|लाख|करोड़?`)

	shortUnits = map[string]string{"k": "thousand", "l": "lakh", "m": "million", "लाख": "lakh", "करोड़": "crore", "करोड": "crore"}
	otherSigns = map[string]string{"$": "$", "A$": "AUD", "C$": "CAD", "HK$": "HKD", "NZ$": "NZD", "S$": "SGD", "R$": "BRL", "¥": "JPY", "₨": "INR", "रु": "INR"}
)

// NumberIn gives an empty number with all that a format code says about it: its Format, and any currency or unit.
func NumberIn(code string) table.Cell {
	cell := table.Cell{Kind: table.Number, Format: FormatOf(code)}
	if cell.Format == table.Date || cell.Format == table.Percent {
		return cell
	}
	words, scaled, conditional := readSection(code)
	sign, scale := "", 0
	for _, word := range formatWord.FindAllString(words, -1) {
		unit, isUnit := money.ParseUnit(word)
		if short := shortUnits[strings.ToLower(word)]; short != "" {
			unit, isUnit = money.ParseUnit(short)
		}
		currency, isCurrency := parse.Currency(word)
		switch {
		case otherSigns[word] != "":
			sign = otherSigns[word]
		case isCurrency && (len(word) != 3 || word == strings.ToUpper(word)): // "all" is a word
			sign = string(currency)
		case isUnit && cell.Format == table.Plain && !conditional && int(unit) > scaled:
			scale = int(unit) - scaled
		}
	}
	cell.Shown = table.In(sign, uint8(scale))
	return cell
}

// readSection gives the words of a code's first section, the power of ten by which it shows a number smaller, and
// whether it holds only for some numbers. 0.00,, shows millions, and so does 0\.000, with its point as mere text.
func readSection(code string) (words string, scaled int, conditional bool) {
	commas, places, digits := 0, -1, false
	for _, token := range formatToken.FindAllString(strings.ReplaceAll(code, "General", "0"), -1) {
		if token == ";" {
			break
		}
		switch text := strings.Trim(token, `"\`); {
		case token == "0" || token == "#" || token == "?":
			if words, digits, commas = words+" ", true, 0; places >= 0 {
				places++
			}
		case token == "," && digits:
			commas++
		case token == ".":
			scaled, commas = scaled+3*commas, 0
			words += " "
		case text == "." && digits:
			places = 0
		case strings.HasPrefix(token, "[$"):
			sign, _, _ := strings.Cut(strings.TrimSuffix(token[2:], "]"), "-")
			words += " " + sign + " "
		case token[0] == '[':
			conditional = conditional || strings.ContainsAny(token, "<>=")
		case token[0] != '_' && token[0] != '*':
			words += text
		}
	}
	return words, scaled + 3*commas + max(places, 0), conditional
}
