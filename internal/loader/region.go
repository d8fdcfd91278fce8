package loader

import (
	"context"
	"math"
	"slices"
	"strings"

	"github.com/rbialm/rbialm/engine/table"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/money"
	"github.com/rbialm/rbialm/internal/parse"
)

// sampleRows is how many rows that hold something are searched for a header.
const sampleRows = 100

// region is where a table may stand: a sheet, or an Excel Table or defined name on one.
type region struct {
	sheet  *table.Sheet
	bounds table.Area // Name is the sheet's, for a whole sheet
	isArea bool
	role   string // the name of the book's table that it holds, if it is named for one
	sample []table.Row
	titles []table.Row // the few rows just above an area
}

func wholeSheet(sheet *table.Sheet) *region {
	return &region{sheet: sheet, bounds: table.Area{Name: sheet.Name, FirstRow: 1, LastRow: math.MaxInt, LastColumn: math.MaxInt - 1}}
}

func (r *region) place(row, column int) finding.Place {
	return finding.Place{Sheet: r.sheet.Name, Row: row, Column: max(column, 0)}
}

func (r *region) whole() finding.Place {
	if r.isArea {
		return r.place(r.bounds.FirstRow, r.bounds.FirstColumn)
	}
	return finding.Place{Sheet: r.sheet.Name}
}

func (r *region) holds(row, column int) bool {
	return row >= r.bounds.FirstRow && row <= r.bounds.LastRow && column >= r.bounds.FirstColumn && column <= r.bounds.LastColumn
}

func (r *region) overlaps(a table.Area) bool {
	b := r.bounds
	return a.FirstRow <= b.LastRow && b.FirstRow <= a.LastRow && a.FirstColumn <= b.LastColumn && b.FirstColumn <= a.LastColumn
}

// takeSample keeps the region's first rows, without the cells that belong to the areas in it.
func (r *region) takeSample(ctx context.Context, without []*region) error {
	const titleRows = 4
	r.sample, r.titles = nil, nil
	for row, err := range r.sheet.Rows(ctx) {
		if err != nil {
			return err
		}
		if row.Number > r.bounds.LastRow || len(r.sample) == sampleRows {
			break
		}
		if row.Number < r.bounds.FirstRow-titleRows || !slices.ContainsFunc(row.Cells, filled) {
			continue
		}
		kept := table.Row{Number: row.Number, Cells: make([]table.Cell, len(row.Cells))}
		for i, cell := range row.Cells {
			if r.holds(max(row.Number, r.bounds.FirstRow), i) && !slices.ContainsFunc(without, func(a *region) bool { return a.holds(row.Number, i) }) {
				cell.Text = strings.Clone(cell.Text)
				kept.Cells[i] = cell
			}
		}
		if row.Number < r.bounds.FirstRow {
			r.titles = append(r.titles, kept)
		} else if slices.ContainsFunc(kept.Cells, filled) {
			r.sample = append(r.sample, kept)
		}
	}
	return nil
}

// frame is a region whose header has been found.
type frame struct {
	*region
	headerRow   int
	captions    []string // by column of the sheet
	above       []table.Row
	printed     [][]string  // the titles and the header
	below       []table.Row // the sample's rows of data
	width       int         // the most fields that a line of a text file may have; 0 in a workbook
	fullLines   bool        // nearly all lines of a text file have every field, so one that does not stands out
	units       []money.Unit
	currencies  []money.Currency // that a caption states
	dateOrders  []string         // that Mapping states; nil outside a table of positions
	unitColumns map[int]int      // the column that has the unit of a length of time, by the column of its number
	optional    []int            // the columns that a row can do without
	heading     int              // the row of a section's heading that stands just below the header, or 0
}

func captionsOf(row *table.Row) []string {
	captions := make([]string, len(row.Cells))
	for i, cell := range row.Cells {
		captions[i] = parse.Clean(cell.Text)
	}
	return captions
}

func hasDigit(text string) bool {
	for i := range len(text) {
		if text[i]-'0' <= 9 {
			return true
		}
	}
	return false
}

func hasFigure(row *table.Row) bool {
	return slices.ContainsFunc(row.Cells, func(cell table.Cell) bool {
		_, ok := parse.Number(parse.Clean(cell.Text), parse.Point)
		return ok
	})
}

// findHeader takes the first row that scores, or a row just below it that scores as well: captions may have a row of
// group names above them, or run over two rows. It returns nil if no row scores.
func (r *region) findHeader(known func(caption string) bool, score func(captions []string) int) *frame {
	var best *frame
	top, at := 0, 0
	for i := range r.sample {
		if best != nil && (i > at+2 || hasFigure(&r.sample[i])) {
			break
		}
		captions := captionsOf(&r.sample[i])
		points := score(captions)
		if i > 0 && r.sample[i-1].Number == r.sample[i].Number-1 && !hasFigure(&r.sample[i]) {
			joined := joinCaptions(captionsOf(&r.sample[i-1]), captions, known)
			if best != nil && at == i-1 && isHeading(captions, joined, known) {
				best.heading = r.sample[i].Number
				break
			}
			if more := score(joined); more > points {
				captions, points = joined, more
			}
		}
		if points > 0 && points >= top {
			best = &frame{region: r, headerRow: r.sample[i].Number, captions: captions, above: r.sample[:i], below: r.sample[i+1:]}
			top, at = points, i
		}
	}
	if best != nil {
		best.measure()
	}
	return best
}

func joinCaptions(upper, lower []string, known func(string) bool) []string {
	joined := append(slices.Clone(lower), make([]string, max(len(upper)-len(lower), 0))...)
	for i, text := range upper {
		if parse.Nil(joined[i]) { // a dash in a row of units
			joined[i] = ""
		}
		if both := strings.TrimSpace(text + " " + joined[i]); joined[i] == "" || (!known(joined[i]) && (known(both) || joined[i][0] == '(')) {
			joined[i] = both
		}
	}
	return joined
}

// isHeading reports a row below a header that has one text, which is neither a unit nor part of a known caption.
func isHeading(texts, joined []string, known func(string) bool) bool {
	only := ""
	for i, text := range texts {
		if text == "" {
			continue
		}
		if _, isUnit := unitInTitle(text); isUnit || text[0] == '(' || known(joined[i]) || (only != "" && text != only) {
			return false
		}
		only = text
	}
	return true
}

func (f *frame) measure() {
	f.units, f.currencies = make([]money.Unit, len(f.captions)), make([]money.Currency, len(f.captions))
	for i := range f.sample[:len(f.sample)-len(f.below)] {
		f.printed = append(f.printed, captionsOf(&f.sample[i]))
	}
	if f.sheet.Delimiter == 0 {
		return
	}
	// Some exports end every line but the header with a separator.
	f.width = math.MaxInt
	full := 0
	for i := range f.below {
		if n := len(f.below[i].Cells); n >= len(f.captions) {
			f.width = min(f.width, n)
			full++
		}
	}
	f.fullLines = full*10 >= len(f.below)*9
	if f.width > len(f.captions)+1 {
		f.width = len(f.captions)
	}
}

// within returns the row's cells that stand under the header.
func (f *frame) within(row *table.Row) []table.Cell {
	end := min(len(row.Cells), len(f.captions))
	return row.Cells[min(f.bounds.FirstColumn, end):end]
}

// repeatsHeader reports whether the row is the header or a title again, as at the top of each printed page.
func (f *frame) repeatsHeader(row *table.Row) bool {
	same := func(captions []string) bool {
		matched := false
		for i := f.bounds.FirstColumn; i < len(f.captions); i++ {
			want := ""
			if i < len(captions) {
				want = captions[i]
			}
			got := parse.Clean(row.Cell(i).Text)
			if !equalButDigits(got, want) {
				return false
			}
			matched = matched || strings.ContainsFunc(got, isLetter)
		}
		return matched
	}
	return slices.ContainsFunc(f.printed, same)
}

func isLetter(r rune) bool { return r|0x20 >= 'a' && r|0x20 <= 'z' }

// equalButDigits lets "Page 1" equal "Page 12". Bare numbers must be the same, so that no row of data is taken for a title.
func equalButDigits(a, b string) bool {
	if a == "" || b == "" || !strings.ContainsFunc(a, isLetter) {
		return a == b
	}
	for {
		a, b = strings.TrimLeft(a, "0123456789 "), strings.TrimLeft(b, "0123456789 ")
		if a == "" || b == "" || a[0]|0x20 != b[0]|0x20 {
			return a == b
		}
		a, b = a[1:], b[1:]
	}
}
