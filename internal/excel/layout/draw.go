package layout

import (
	"math"
	"strings"
	"unicode/utf8"

	"github.com/rbialm/rbialm/internal/a1"
)

// The palette.
const (
	Navy      = "1F3864"
	Blue      = "2F75B5"
	Orange    = "C55A11"
	Green     = "2E7D32"
	Red       = "C00000"
	Amber     = "9C5700"
	Grey      = "595959"
	White     = "FFFFFF"
	PaleBlue  = "DDE6F3"
	PaleGrey  = "F2F2F2"
	PaleRed   = "FBE5E3"
	PaleGreen = "E6F2E6"
	PaleAmber = "FFF4D6"
)

// The styles that every sheet shares.
var (
	Title   = Style{Size: 14, Bold: true, Colour: Navy}
	Heading = Style{Size: 11, Bold: true, Colour: Navy}
	Quiet   = Style{Size: 9, Italic: true, Colour: Grey}
	Header  = Style{Bold: true, Colour: White, Fill: Navy, Align: "center", Wrap: true, Border: true}
	Body    = Style{Wrap: true, Border: true}
)

// DateFormat shows 31-Mar-2026, which no reader can take for another day.
const DateFormat = "dd-mmm-yyyy"

// Text makes a cell of words.
func Text(text string, style Style) Cell { return Cell{Text: text, Style: style} }

// Figure makes a cell of a plain decimal, shown to as many places as it has, with Indian digit grouping.
//
// Spreadsheets group by threes unless the commas are spelled out, so a lakh or more gets a pattern of its own
// size. The usual format, which picks a pattern by conditions, is not safe: LibreOffice shows it without the minus sign.
func Figure(number string, style Style) Cell {
	cell := Entry(number, style)
	whole, _, _ := strings.Cut(strings.TrimPrefix(number, "-"), ".")
	if pairs := (len(whole) - 2) / 2; pairs >= 2 { // of digits before the last three
		cell.Style.Format = strings.Repeat(`##\,`, pairs) + strings.TrimPrefix(cell.Style.Format, "#,")
	}
	return cell
}

// Entry is Figure for a cell that people type over. It groups digits as their own computer does, at any size.
func Entry(number string, style Style) Cell {
	style.Format, style.Align, style.Wrap = "#,##0", "right", false
	if _, fraction, pointed := strings.Cut(number, "."); pointed {
		style.Format += "." + strings.Repeat("0", len(fraction))
	}
	return Cell{Number: number, Style: style}
}

// Dashed shows a figure of nil as a dash, as RBI's forms do.
func (c Cell) Dashed() Cell {
	c.Style.Format += ";-" + c.Style.Format + `;"–"`
	return c
}

// Add appends a row and returns its number, from 1.
func (s *Sheet) Add(cells ...Cell) int {
	s.Rows = append(s.Rows, Row{Cells: append([]Cell{}, cells...)})
	return len(s.Rows)
}

// Span merges a row's cells between two columns counted from 0, and makes the row tall enough for the text,
// which Excel does not do for merged cells.
func (s *Sheet) Span(row, first, last int) {
	r := &s.Rows[row-1]
	for len(r.Cells) <= last {
		r.Cells = append(r.Cells, Cell{})
	}
	width := s.Widths[first]
	for column := first + 1; column <= last; column++ {
		r.Cells[column] = Cell{Style: r.Cells[first].Style}
		width += s.Widths[column]
	}
	if last > first {
		s.Merges = append(s.Merges, a1.Cell(row, first)+":"+a1.Cell(row, last))
	}
	r.Height = max(r.Height, heightOf(r.Cells[first], width))
}

// Paragraph appends text that runs across all columns.
func (s *Sheet) Paragraph(text string, style Style) int {
	style.Wrap = true
	row := s.Add(Text(text, style))
	s.Span(row, 0, len(s.Widths)-1)
	return row
}

// Fit makes a row tall enough for its wrapped text.
func (s *Sheet) Fit(row int) {
	r := &s.Rows[row-1]
	r.Height = max(r.Height, s.heightFor(r.Cells))
}

// heightFor gives the points that a row's wrapped text needs, or 0 if none of it wraps.
func (s *Sheet) heightFor(cells []Cell) (height float64) {
	for column, cell := range cells {
		if cell.Style.Wrap && cell.Text != "" && column < len(s.Widths) {
			height = max(height, heightOf(cell, s.Widths[column]))
		}
	}
	return height
}

// FontSize is the size of ordinary text, in points.
const FontSize = 10

// heightOf estimates the points that a cell needs at a width, wrapping at spaces.
func heightOf(cell Cell, width float64) float64 {
	const tallest = 409 // Excel's limit
	size := cell.Style.Size
	if size == 0 {
		size = FontSize
	}
	room, lines := width*12/size-float64(2*cell.Style.Indent), 0.0
	if cell.Style.Bold {
		room *= 0.94
	}
	for line := range strings.SplitSeq(cell.Text, "\n") {
		used := 0.0
		lines++
		for word := range strings.FieldsSeq(line) {
			length := float64(utf8.RuneCountInString(word))
			if cell.Style.Wrap && used > 0 && used+length > room {
				lines, used = lines+1, 0
			}
			if used += length; cell.Style.Wrap && room >= 1 && used > room { // a word longer than the line is broken
				lines, used = lines+math.Floor(used/room), math.Mod(used, room)
			}
			used++
		}
	}
	return min(math.Ceil(lines*size*1.3)+2, tallest)
}

// Quote gives a sheet's name as a formula writes it before a cell.
func Quote(name string) string { return "'" + strings.ReplaceAll(name, "'", "''") + "'!" }
