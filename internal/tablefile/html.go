package tablefile

import (
	"bytes"
	"context"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/net/html"

	"github.com/rbialm/rbialm/engine/table"
	"github.com/rbialm/rbialm/internal/excel/xlsx"
	"github.com/rbialm/rbialm/internal/finding"
)

// maxHTMLCells bounds a page's grid, with the blanks under its spans.
const maxHTMLCells = 10_000_000

// page lays out the tables of a web page one under another, as Excel does. Core banking systems export these as .xls.
type page struct {
	name    string
	rows    []table.Row
	cells   int
	spanned []int // by column, the last row that a cell above reaches
	column  int   // the next one in the row

	open   bool // a cell is being read
	at     int  // its column
	text   []byte
	unseen int        // how deep the text is in elements that are not displayed
	stored string     // the number that Excel keeps beside the rounded one it shows
	format table.Cell // what its number format says

	formats map[string]table.Cell // by class or style
}

func readHTML(ctx context.Context, name string, content io.Reader) (*table.Sheet, error) {
	whole, err := readAll(content)
	if err != nil {
		return nil, err
	}
	p, tokens := page{name: name, formats: map[string]table.Cell{}}, html.NewTokenizer(bytes.NewReader(whole))
	depth, hidden := 0, false
	for kind := tokens.Next(); kind != html.ErrorToken && err == nil; kind = tokens.Next() {
		if kind == html.TextToken {
			p.takeText(tokens.Text(), hidden)
			continue
		}
		token := tokens.Token()
		start := kind == html.StartTagToken || kind == html.SelfClosingTagToken
		if !start && kind != html.EndTagToken {
			continue
		}
		if hidden = start && (token.Data == "script" || token.Data == "style"); token.Data == "table" && start {
			depth++
		} else if token.Data == "table" {
			depth--
		}
		if err = p.take(&token, start); err == nil {
			err = ctx.Err()
		}
	}
	switch {
	case err != nil:
		return nil, err
	case len(p.rows) == 0:
		return nil, refuse(codeType, "The file is a web page or XML with no table in it. Open it in Excel and save it as .xlsx.")
	case depth > 0:
		return nil, refuse(xlsx.CodeDamaged, "The file is a web page that stops inside its table, so rows may be missing. Export it again.")
	}
	return table.InMemory(name, p.rows), nil
}

func (p *page) takeText(text []byte, isCode bool) {
	if isCode {
		p.readStyles(legacy(string(text)))
	} else if p.open && p.unseen == 0 {
		p.text = append(p.text, text...)
	}
}

func (p *page) take(token *html.Token, start bool) error {
	p.veil(token, start)
	switch token.Data {
	case "sup": // a footnote's mark must not become a digit
		if start && p.unseen == 0 {
			p.text = append(p.text, '^')
		}
	case "br", "p", "div":
		p.text = append(p.text, ' ')
	case "table", "tr", "td", "th":
		if err := p.endCell(); err != nil || !start || token.Data == "table" {
			return err
		}
		if token.Data == "tr" || len(p.rows) == 0 {
			p.rows, p.column = append(p.rows, table.Row{Number: len(p.rows) + 1}), 0
			p.cells++
		}
		if token.Data != "tr" {
			p.startCell(token.Attr)
		}
	}
	if p.column > xlsx.MaxColumns || p.cells > maxHTMLCells {
		return xlsx.TooLarge(finding.Place{}, "The web page has more than %d columns or %d cells. Export it as a CSV file.", xlsx.MaxColumns, maxHTMLCells)
	}
	return nil
}

var notDisplayed = regexp.MustCompile(`(?i)display\s*:\s*none`)

// veil follows the elements that are not displayed. Web grids keep a key for sorting in one, beside the figure.
func (p *page) veil(token *html.Token, start bool) {
	if token.Type == html.SelfClosingTagToken || (token.Data != "span" && token.Data != "div") {
		return
	}
	switch {
	case !start:
		p.unseen = max(p.unseen-1, 0)
	case p.unseen > 0 || slices.ContainsFunc(token.Attr, func(a html.Attribute) bool {
		return a.Key == "hidden" || (a.Key == "style" && notDisplayed.MatchString(a.Val))
	}):
		p.unseen++
	}
}

func (p *page) startCell(attributes []html.Attribute) {
	from := p.column
	for p.column < len(p.spanned) && p.spanned[p.column] >= len(p.rows) {
		p.column++
	}
	p.open, p.at, p.text, p.stored, p.unseen = true, p.column, p.text[:0], "", 0
	p.format = table.Cell{}
	across, down := 1, 1
	for _, attribute := range attributes {
		n, _ := strconv.Atoi(attribute.Val) // browsers take 1 for anything else
		switch attribute.Key {
		case "colspan":
			across = min(max(n, 1), 1000)
		case "rowspan":
			down = min(max(n, 1), 1000)
		case "x:num":
			p.stored = attribute.Val
		case "class", "style":
			p.noteFormat(attribute.Key, legacy(attribute.Val))
		}
	}
	for range across {
		if p.column == len(p.spanned) {
			p.spanned = append(p.spanned, 0)
		}
		p.spanned[p.column] = len(p.rows) + down - 1
		p.column++
	}
	p.cells += p.column - from
}

func (p *page) endCell() error {
	if !p.open {
		return nil
	}
	p.open = false
	row := &p.rows[len(p.rows)-1]
	cell := textCell(strings.Join(strings.Fields(legacy(string(p.text))), " "))
	if p.stored != "" || p.format.Kind != table.Empty {
		cell = p.numberCell(cell)
	}
	row.Cells = append(append(row.Cells, make([]table.Cell, p.at-len(row.Cells))...), cell)
	return xlsx.CheckLength(cell.Text, finding.Place{Sheet: p.name, Row: row.Number, Column: p.at})
}
