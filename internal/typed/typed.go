// Package typed writes the values of a database or a Parquet file as cells. Each function appends a cell's text, and gives its kind.
package typed

import (
	"bytes"
	"encoding/hex"
	"math"
	"strconv"
	"time"
	"unicode/utf8"

	"github.com/rbialm/rbialm/engine/table"
)

// India is where the day of an instant is taken. It has no summer time.
var India = time.FixedZone("IST", 5*60*60+30*60)

// Text keeps bytes that are not UTF-8 apart from one another, as they may be ids, by writing them in hex.
func Text(to, value []byte) ([]byte, table.Kind) {
	switch {
	case len(value) == 0:
		return to, table.Empty
	case !utf8.Valid(value):
		return hex.AppendEncode(to, value), table.Text
	}
	return append(to, value...), table.Text
}

// Decimal moves the point of a whole number's digits left by scale places. Like Excel it keeps no zeros at the end
// of a fraction, so that 1001.00 is the code 1001.
func Decimal(to, digits []byte, scale int) ([]byte, table.Kind) {
	const excelsDigits = 15 // a longer Number is taken for an id that Excel has rounded
	if digits[0] == '-' {
		to, digits = append(to, '-'), digits[1:]
	}
	for ; scale > 0 && len(digits) > 0 && digits[len(digits)-1] == '0'; scale-- {
		digits = digits[:len(digits)-1]
	}
	switch whole := len(digits) - scale; {
	case len(digits) == 0:
		to = append(to, '0')
	case scale == 0 && whole > excelsDigits:
		return append(to, digits...), table.Text
	case scale == 0:
		to = append(to, digits...)
	case whole > 0:
		to = append(append(append(to, digits[:whole]...), '.'), digits[whole:]...)
	default:
		to = append(append(append(to, "0."...), bytes.Repeat([]byte("0"), -whole)...), digits...)
	}
	return to, table.Number
}

// Integer is [Decimal] for a number that fits 64 bits.
func Integer(to []byte, value int64, scale int) ([]byte, table.Kind) {
	var digits [20]byte
	return Decimal(to, strconv.AppendInt(digits[:0], value, 10), scale)
}

// Float gives the fewest digits that stand for the value in so many bits.
func Float(to []byte, value float64, bits int) ([]byte, table.Kind) {
	if math.IsNaN(value) || math.IsInf(value, 0) {
		return append(to, "#NUM!"...), table.Error
	}
	return strconv.AppendFloat(to, value, 'f', -1, bits), table.Number
}

// Bool is TRUE or FALSE.
func Bool(to []byte, value bool) ([]byte, table.Kind) {
	if value {
		return append(to, "TRUE"...), table.Bool
	}
	return append(to, "FALSE"...), table.Bool
}

// Time gives what the clock of its own zone shows, or the date alone at midnight.
func Time(to []byte, value time.Time) ([]byte, table.Kind) {
	if hour, minute, second := value.Clock(); hour+minute+second == 0 {
		return Date(to, value)
	}
	return value.AppendFormat(to, time.DateTime), table.Text
}

// Date gives the day in ISO form, faster than AppendFormat does.
func Date(to []byte, value time.Time) ([]byte, table.Kind) {
	year, month, day := value.Date()
	if year < 0 || year > 9999 {
		return value.AppendFormat(to, time.DateOnly), table.Text
	}
	digit := func(n int) byte { return '0' + byte(n%10) }
	return append(to, digit(year/1000), digit(year/100), digit(year/10), digit(year), '-', digit(int(month)/10), digit(int(month)), '-', digit(day/10), digit(day)), table.Text
}
