package parse

import (
	"math/big"
	"strconv"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/rbialm/rbialm/internal/money"
)

// Figure is a number with what was written around it. Its value is Digits × 10^Exponent.
type Figure struct {
	Digits   uint64 // the first 19 significant digits
	Exponent int
	Currency money.Currency // if a sign or code stood beside it
	Unit     money.Unit     // if a word such as lakh followed it
	Negative bool
	Percent  bool // a per cent sign followed it
	Debit    bool // marked Dr
	Credit   bool // marked Cr
}

// The two decimal marks. The other of the two, a space or an apostrophe may group the digits.
const (
	Point byte = '.'
	Comma byte = ','
)

const maxDigits = 1e18 // one more digit still fits a uint64

// Number reads clean text such as 1,23,456.78, ₹ 500/-, (1,200), 1200-, 950 Dr, 7.18% or 1.5E+3.
// Grouping must be in threes or in lakhs and crores, so that 12,5 is never read as 125.
func Number(text string, mark byte) (Figure, bool) {
	if digits, decimals, ok := readPlain(text, mark); ok {
		return Figure{Digits: digits, Exponent: -decimals}, true
	}
	var f Figure
	start, end := 0, len(text)
	for start < end && !isDigit(text[start]) {
		start++
	}
	for start < end && !isDigit(text[end-1]) {
		end--
	}
	if start == end {
		return Figure{}, false
	}
	if start > 0 && text[start-1] == mark && (start == 1 || !isLetter(text[start-2])) { // .5, but not Rs.5
		start--
	}
	var a affixes
	ok := f.readDigits(text[start:end], mark) && a.read(&f, text[:start], false) && a.read(&f, text[end:], true)
	if !ok || a.opened != a.closed || a.signs+a.opened > 1 || (f.Percent && (f.Currency != "" || f.Unit != 0)) {
		return Figure{}, false
	}
	if f.Negative = f.Negative || a.opened > 0; f.Negative && (f.Debit || f.Credit) {
		return Figure{}, false // "-500 Dr" may be a debit or its reversal
	}
	return f, true
}

// Bare reads digits with at most a decimal point, as a whole number of 10^-places. It returns false for any other
// text, and if the number would have to be rounded or is long. Number reads those.
func Bare(text string, places int) (int64, bool) {
	digits, decimals, ok := readPlain(text, Point)
	if !ok || decimals > places || len(text)+places-decimals > 18 {
		return 0, false
	}
	return int64(digits * powersOfTen[places-decimals]), true
}

// readPlain is the fast path, for a short run of digits with at most a decimal mark.
func readPlain(text string, mark byte) (digits uint64, decimals int, ok bool) {
	for i := range len(text) {
		switch c := text[i]; {
		case c-'0' <= 9:
			digits = digits*10 + uint64(c-'0')
		case c == mark && decimals == 0 && i < len(text)-1:
			decimals = len(text) - 1 - i
		default:
			return 0, 0, false
		}
	}
	return digits, decimals, text != "" && len(text) <= 18
}

func (f *Figure) readDigits(text string, mark byte) bool {
	if i := max(strings.IndexByte(text, 'e'), strings.IndexByte(text, 'E')); i >= 0 {
		exponent, err := strconv.Atoi(text[i+1:])
		if err != nil || exponent < -400 || exponent > 400 || i == 0 {
			return false
		}
		text, f.Exponent = text[:i], exponent
	}
	whole, fraction := text, ""
	if i := strings.IndexByte(text, mark); i >= 0 {
		whole, fraction = text[:i], text[i+1:]
	}
	if !wellGrouped(whole) || (whole == "" && fraction == "") {
		return false
	}
	for i := range len(whole) {
		if isDigit(whole[i]) && !f.push(whole[i]) {
			f.Exponent++
		}
	}
	for i := range len(fraction) {
		if !isDigit(fraction[i]) {
			return false
		}
		if f.push(fraction[i]) {
			f.Exponent--
		}
	}
	return true
}

func (f *Figure) push(digit byte) bool {
	if f.Digits >= maxDigits {
		return false
	}
	f.Digits = f.Digits*10 + uint64(digit-'0')
	return true
}

// wellGrouped accepts digits alone, or groups of two or three that end in one of three.
func wellGrouped(whole string) bool {
	var separator byte
	run := 0
	for i := range len(whole) {
		c := whole[i]
		switch {
		case isDigit(c):
			run++
			continue
		case separator == 0:
			// Excel's usual lakh format leaves all digits above the crore in the first group: 1234,56,78,901.
			if !strings.ContainsRune(",. '", rune(c)) || run == 0 || whole[0] == '0' || (run > 3 && len(whole)-i != len(",00,00,000")) {
				return false
			}
		case c != separator || run < 2 || run > 3:
			return false
		}
		separator, run = c, 0
	}
	return separator == 0 || run == 3
}

// affixes counts what stands before and after the digits.
type affixes struct{ signs, opened, closed int }

var currencySigns = [...]struct {
	sign     string
	currency money.Currency
}{{"₹", money.INR}, {"US$", "USD"}, {"$", "USD"}, {"€", "EUR"}, {"£", "GBP"}, {"¥", "JPY"},
	// ₹ after a save as Windows-1252, after UTF-8 was opened as that, and as it is typed in the Rupee Foradian font.
	{"?", money.INR}, {"â‚¹", money.INR}, {"`", money.INR}}

func (a *affixes) read(f *Figure, text string, after bool) bool {
	for text != "" {
		n := 1
		switch c := text[0]; {
		case c == ' ' || (c == '.' && after && len(text) == 1):
		case c == '-' || c == '+':
			a.signs++
			f.Negative = c == '-'
		case len(text) == 4 && strings.EqualFold(text, "(dr)"), len(text) == 4 && strings.EqualFold(text, "(cr)"):
			return f.readWord(text[1:3], after)
		case c == '(' && !after:
			a.opened++
		case c == ')' && after:
			a.closed++
		case c == '%' && after && !f.Percent:
			f.Percent = true
		case after && strings.HasPrefix(text, "/-"):
			n = 2
		case f.Percent && (strings.EqualFold(text, "p.a.") || strings.EqualFold(text, "p.a") || strings.EqualFold(text, "pa")):
			return true
		default:
			if n = f.readName(text, after); n == 0 {
				return false
			}
		}
		text = text[n:]
	}
	return true
}

// readName takes a currency sign or a word from the front of the text, and returns its length.
func (f *Figure) readName(text string, after bool) int {
	for _, s := range currencySigns {
		if strings.HasPrefix(text, s.sign) && f.Currency == "" && (!after || s.sign != "?") { // 500? is a doubt
			f.Currency = s.currency
			return len(s.sign)
		}
	}
	n := 0
	for n < len(text) && isLetter(text[n]) {
		n++
	}
	if n == 0 || !f.readWord(text[:n], after) {
		return 0
	}
	if strings.HasPrefix(text[n:], ".") {
		n++
	}
	return n
}

func (f *Figure) readWord(word string, after bool) bool {
	if debit := strings.EqualFold(word, "dr"); debit || strings.EqualFold(word, "cr") {
		marked := f.Debit || f.Credit
		f.Debit, f.Credit = debit, !debit
		return !marked
	}
	if currency, ok := Currency(word); ok {
		clash := f.Currency != "" && f.Currency != currency
		f.Currency = currency
		return !clash
	}
	unit, ok := money.ParseUnit(word)
	if !ok || !after || f.Unit != 0 {
		return false
	}
	f.Unit = unit
	return true
}

var powersOfTen = func() (powers [20]uint64) {
	powers[0] = 1
	for i := 1; i < len(powers); i++ {
		powers[i] = powers[i-1] * 10
	}
	return powers
}()

// Scaled returns the value × 10^places, rounded half away from zero. It returns false past 10^18.
func (f Figure) Scaled(places int) (int64, bool) {
	n, shift := f.Digits, f.Exponent+places
	switch {
	case n == 0 || shift <= -len(powersOfTen):
		return 0, true
	case shift < 0:
		unit := powersOfTen[-shift]
		if n /= unit; f.Digits%unit >= unit/2 {
			n++
		}
	case shift > 18 || n > powersOfTen[18-shift]:
		return 0, false
	default:
		n *= powersOfTen[shift]
	}
	if n > maxDigits {
		return 0, false
	}
	if f.Negative {
		return -int64(n), true
	}
	return int64(n), true
}

// Decimal gives the value, without regard to its unit or per cent sign.
func (f Figure) Decimal() decimal.Decimal {
	d := decimal.NewFromBigInt(new(big.Int).SetUint64(f.Digits), int32(f.Exponent))
	if f.Negative {
		return d.Neg()
	}
	return d
}
