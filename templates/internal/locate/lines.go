package locate

import (
	"regexp"
	"strconv"
	"strings"
	"unicode"

	"github.com/rbialm/rbialm/engine/table"
	"github.com/rbialm/rbialm/internal/excel/workbook"
	"github.com/rbialm/rbialm/internal/form"
	"github.com/rbialm/rbialm/internal/parse"
)

// line is a row's caption, read without regard to any form.
type line struct {
	at      workbook.Ref
	caption string
	phrase
	// style is how the line is numbered and indented. Lines of one style are usually of one depth.
	style  string
	pinned *pin
	code   string // such as Y010
	letter string // by which other captions refer to it, as in "F as % of B"
}

func (l *line) hasCodeOf(row *form.Row) bool { return l.code != "" && l.code == row.Code }

const (
	longestBlock = 400 // rows
	longestGap   = 15  // empty rows within a block
)

// serial matches a number that opens a caption: 3, 3.1, 3(a), (ii), b), A. A letter or numeral needs its stop or bracket.
var serial = regexp.MustCompile(`^(?:\d{1,2}(?:\.\d{1,2}|\.?\s?\([A-Za-z]{1,4}\)|\.[a-z]{1,4}\b)*(?:[.):-]\s*|\s+|$)|` +
	`\(?(?:[ivxIVX]{1,5}|[A-Za-z]|\d{1,2})\s?[.)]\s*|(?:[ivxIVX]{1,5}|[A-Za-z])$|[-–•·*>]\s+|[A-Za-z]\d{3}\b\s*)`)

var (
	trailingCode = regexp.MustCompile(`\s[(\[]?[A-Z]\d{3}[)\]]?$`)
	anyCode      = regexp.MustCompile(`\b[A-Z]\d{3,4}\b`)
	styleOf      = strings.NewReplacer(" ", "", "(", "", ")", "")
	digits       = regexp.MustCompile(`\d+`)
	smallLetters = regexp.MustCompile(`[a-z]+`)
	capitals     = regexp.MustCompile(`[A-Z]+`)
)

// lines reads the captions within an area, as far as they run on.
func (p *page) lines(within workbook.Range) []*line {
	var all []*line
	last, inNotes := within.First.Row, false
	for row := within.First.Row; row <= min(within.Last.Row, within.First.Row+longestBlock, last+longestGap); row++ {
		l := p.line(row, within.First.Column, within.Last.Column)
		if l == nil {
			continue
		}
		// Notes may speak of a form's rows. They run on to the next side or form.
		_, opensSide := sideOf(&l.phrase)
		inNotes = len(all) > 2 && l.pinned == nil && (notes.MatchString(l.caption) || (inNotes && !opensSide && !title.MatchString(l.caption)))
		switch n := len(all) - 1; {
		case inNotes:
		case n >= 0 && row-last <= 2 && l.continues(all[n]):
			p.extend(all[n], l, within.Last.Column+1)
		default:
			all = append(all, l)
		}
		last = row
	}
	return all
}

var (
	notes      = regexp.MustCompile(`(?i)^(?:foot\s?-?notes?\b|notes?\s*\d?\s*(?::|$)|additional\s+(?:details|information)|memo(?:randum)?\b|remarks\s*(?::|$))`)
	unfinished = regexp.MustCompile(`(?:[a-z]-|,|&|/|\band|\([^)]*)$`)
	onlyAside  = regexp.MustCompile(`^[(\[](?i:sum|specify|pl|incl|excl|net of).*[)\]]$`)
)

// continues reports whether a line is the rest of a caption that was too long for the row above.
func (l *line) continues(above *line) bool {
	unnumbered := strings.HasSuffix(l.style, "/") && l.pinned == nil
	return unnumbered && (onlyAside.MatchString(l.caption) || (unfinished.MatchString(above.caption) && unicode.IsLower(rune(l.caption[0]))))
}

// extend joins the rest of a caption to its line. The figures go in whichever row is made ready for them.
func (p *page) extend(l, rest *line, figures int) {
	ready := func(row int) bool {
		cell := p.Cell(row, figures)
		return cell.Kind != table.Empty || cell.NumberFormat != "" || cell.Unlocked
	}
	if ready(rest.at.Row) && !ready(l.at.Row) {
		l.at = rest.at
	}
	l.caption += " " + rest.caption
	if l.phrase = phraseOf(withoutSerial(l.caption)); l.pinned == nil {
		l.pinned = p.pins.find(rowPin, p.Sheet, l.at, l.caption)
	}
}

func (p *page) line(row, left, right int) *line {
	l := &line{}
	var parts []string
	number := ""
	for at, cell := range p.Within(area(row, left, row, right)) {
		caption := english(cell.Text)
		if found := anyCode.FindString(caption); found != "" {
			l.code = found
		}
		if (cell.Kind != table.Text && cell.Kind != table.Number) || code.MatchString(caption) || len(caption) > 1000 {
			continue
		}
		if cell.Kind == table.Number {
			if len(parts) == 0 {
				number = caption
			}
			continue
		}
		// The whole of a caption such as "E as % of B" is kept: only its first mark is a serial number.
		mark := serial.FindString(caption)
		if len(parts) == 0 && number == "" && !code.MatchString(strings.TrimSpace(mark)) {
			number = strings.TrimSpace(mark)
		}
		if letter := strings.Trim(mark, "(). "); len(parts) == 0 && len(letter) == 1 && capitals.MatchString(letter) {
			l.letter = letter
		}
		if parse.Key(caption[len(mark):]) == "" && !strings.Contains(caption, "%") {
			continue
		}
		if len(parts) == 0 {
			l.at, l.style = at, strconv.Itoa(at.Column)+strings.Repeat(" ", len(cell.Text)-len(strings.TrimLeft(cell.Text, " ")))
		}
		parts = append(parts, trailingCode.ReplaceAllString(caption, ""))
	}
	if len(parts) == 0 {
		return nil
	}
	l.caption = strings.Join(parts, " ")
	l.style += "/" + capitals.ReplaceAllString(smallLetters.ReplaceAllString(digits.ReplaceAllString(styleOf.Replace(strings.TrimRight(number, ".")), "1"), "a"), "A")
	l.phrase = phraseOf(withoutSerial(l.caption))
	l.pinned = p.pins.find(rowPin, p.Sheet, l.at, l.caption)
	return l
}

func withoutSerial(caption string) string {
	if rest := caption[len(serial.FindString(caption)):]; !shock.MatchString(caption) || shock.MatchString(rest) {
		return rest
	}
	return caption
}
