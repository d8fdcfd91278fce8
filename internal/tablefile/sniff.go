package tablefile

import (
	"regexp"
	"slices"
	"strings"
	"unicode"
)

// delimiters are in the order in which they win a tie: a comma is the likeliest to stand in a cell.
const delimiters = "\t|;,"

// rareDelimiters part the cells of some core banking extracts. They also draw rules and mark footnotes.
const rareDelimiters = "~^"

var (
	declared    = regexp.MustCompile(`^"?sep=([\t|;,^~])"?(?:\r?\n|\r)`)
	quotedText  = regexp.MustCompile(`"[^"]*"`)
	insideDigit = regexp.MustCompile(`(\d),(\d)`)
)

// sniff works out a file's dialect from its first lines.
func sniff(head string) dialect {
	d := dialect{delimiter: ',', newline: '\n'}
	bare := quotedText.ReplaceAllString(head, `""`)
	if strings.Count(bare, "\n") <= 1 && strings.Contains(strings.TrimRight(bare, "\r\n"), "\r") {
		d.newline = '\r'
	}
	var lines []string
	for line := range strings.SplitSeq(bare, string(d.newline)) {
		if strings.TrimSpace(line) != "" && len(lines) < 200 {
			lines = append(lines, line)
		}
	}
	if match := declared.FindStringSubmatch(head); match != nil {
		d.delimiter, d.preamble = match[1][0], len(match[0])
	} else {
		d.delimiter = likeliest(lines)
	}
	d.width = useOf(d.delimiter, lines).usual + 1
	return d
}

// likeliest picks the delimiter that parts the most cells, leaving aside commas inside numbers. One that is also
// in the header beats one that is only in the rows under it.
func likeliest(lines []string) byte {
	words := make([]string, len(lines))
	for i, line := range lines {
		words[i] = insideDigit.ReplaceAllString(line, "$1$2")
	}
	best, chosen := use{}, byte(',')
	for _, delimiter := range []byte(delimiters) {
		if u := useOf(delimiter, words); u.cells > best.cells {
			best, chosen = u, delimiter
		}
	}
	worded := slices.DeleteFunc(slices.Clone(words), func(line string) bool { return !strings.ContainsFunc(line, unicode.IsLetter) })
	for _, delimiter := range []byte(rareDelimiters) {
		if u := useOf(delimiter, worded); u.cells > best.cells && 2*(u.end-u.first) > len(worded) {
			return delimiter
		}
	}
	best = useOf(chosen, lines)
	for _, delimiter := range []byte(delimiters) {
		if u := useOf(delimiter, lines); u.first < best.first && u.end >= best.end {
			best, chosen = u, delimiter
		}
	}
	return chosen
}

// use is how a delimiter occurs in some lines.
type use struct {
	usual      int // its commonest count in a line that has it
	cells      int // its count in all, up to the usual in each line
	first, end int // the longest run of lines that have it
}

func useOf(delimiter byte, lines []string) use {
	var u use
	counts, often, start := make([]int, len(lines)), map[int]int{}, 0
	for i, line := range lines {
		n := strings.Count(line, string(delimiter))
		if counts[i] = n; n == 0 {
			start = i + 1
			continue
		}
		if often[n]++; often[n] > often[u.usual] || (often[n] == often[u.usual] && n > u.usual) {
			u.usual = n
		}
		if i+1-start >= u.end-u.first {
			u.first, u.end = start, i+1
		}
	}
	for _, n := range counts {
		u.cells += min(n, u.usual)
	}
	return u
}
