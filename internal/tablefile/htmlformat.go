package tablefile

import (
	"cmp"
	"regexp"
	"strconv"
	"strings"

	"github.com/rbialm/rbialm/engine/table"
	"github.com/rbialm/rbialm/internal/excel/xlsx"
	"github.com/rbialm/rbialm/internal/parse"
)

// A page that is meant for Excel gives its cells number formats, in their styles or by their classes.

var (
	numberFormat = regexp.MustCompile(`mso-number-format\s*:\s*(?:"((?:\\.|[^"\\])*)"|'((?:\\.|[^'\\])*)'|((?:\\.|[^;\\])*))`)
	classRule    = regexp.MustCompile(`\.([\w-]+)\s*\{([^}]*)\}`)
	cssEscape    = regexp.MustCompile(`\\(?:[0-9A-Fa-f]{4}|.)`)
)

// formatIn gives what the number format in a style says, if it has one.
func formatIn(style string) (table.Cell, bool) {
	m := numberFormat.FindStringSubmatch(style)
	if m == nil {
		return table.Cell{}, false
	}
	return xlsx.NumberIn(cssEscape.ReplaceAllStringFunc(m[1]+m[2]+m[3], func(escape string) string {
		if code, err := strconv.ParseUint(escape[1:], 16, 16); err == nil && len(escape) > 2 {
			return string(rune(code))
		}
		return escape[1:]
	})), true
}

func (p *page) readStyles(sheet string) {
	for _, rule := range classRule.FindAllStringSubmatch(sheet, -1) {
		if format, ok := formatIn(rule[2]); ok {
			p.formats["."+rule[1]] = format
		}
	}
}

// noteFormat takes a cell's class or style. A style beats a class.
func (p *page) noteFormat(key, value string) {
	const remembered = 4096
	if key == "class" {
		for class := range strings.FieldsSeq(value) {
			if format, ok := p.formats["."+class]; ok && p.format.Kind == table.Empty {
				p.format = format
			}
		}
	} else if strings.Contains(value, "mso-number-format") {
		format, known := p.formats[value]
		if !known {
			if format, _ = formatIn(value); len(p.formats) < remembered {
				p.formats[value] = format
			}
		}
		p.format = format
	}
}

// numberCell gives the cell whose text is shown. A stored number keeps what is written round the one that is shown.
func (p *page) numberCell(shown table.Cell) table.Cell {
	figure, isFigure := parse.Number(parse.Clean(shown.Text), parse.Point)
	stored, err := strconv.ParseFloat(p.stored, 64)
	if err != nil {
		if isFigure && figure.Currency == "" && figure.Unit == 0 {
			shown.Shown = p.format.Shown
		}
		return shown
	}
	currency, scale := p.format.Shown.Split()
	if ratio := figure.Decimal().InexactFloat64() / stored; figure.Unit != 0 && ratio > 0.5 && ratio < 2 { // or else the format has scaled it
		scale = uint8(figure.Unit)
	}
	cell := table.Cell{Kind: table.Number, Text: p.stored, Shown: table.In(cmp.Or(currency, string(figure.Currency)), scale)}
	if strings.Contains(shown.Text, "%") {
		cell.Format = table.Percent
	}
	return cell
}
