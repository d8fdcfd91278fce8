package book

// Country is where an overseas branch is: its two-letter ISO code, in ten bits. The zero Country is India.
type Country uint16

// CountryBits is how many bits a Country needs.
const CountryBits = 10

// CountryOf packs a code of two capital letters. An empty code is India.
func CountryOf(code string) Country {
	if len(code) != 2 {
		return 0
	}
	return Country(code[0]&31)<<5 | Country(code[1]&31)
}

// String gives the code, or nothing for India.
func (c Country) String() string {
	if c == 0 {
		return ""
	}
	return string([]byte{'@' + byte(c>>5), '@' + byte(c&31)})
}
