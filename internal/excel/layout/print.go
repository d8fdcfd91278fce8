package layout

import (
	"cmp"
	"math"
	"slices"
)

// Pixels gives the width of a column of so many characters.
func Pixels(characters float64) int { return int(characters * 7) }

// Width gives the sheet's width in pixels.
func (s *Sheet) Width() (pixels int) {
	for _, characters := range s.Widths {
		pixels += Pixels(characters)
	}
	return pixels
}

// page gives the points inside the margins of an A4 page, with a little to spare, and the factor by which the
// sheet is shrunk to be one page wide.
func (s *Sheet) page() (height, shrink float64) {
	width, height := 537.0, 750.0
	if s.Landscape {
		width, height = 784, 505
	}
	return height, max(float64(s.Width())*0.75/width, 1)
}

// blocks gives the height in points of each run of rows from one start, counted from 1, to the next.
func (s *Sheet) blocks(starts []int) []float64 {
	const usual = 15
	heights := make([]float64, len(starts))
	for i, row := range s.Rows {
		if block, _ := slices.BinarySearch(starts, i+2); block > 0 {
			heights[block-1] += cmp.Or(row.Height, s.heightFor(row.Cells), usual)
		}
	}
	return heights
}

func (s *Sheet) titleHeight() float64 { return s.blocks([]int{1, s.TitleRows + 1})[0] }

// Paginate starts a new printed page at each of the rows whose block, which runs to the next, would otherwise
// be cut. A block that is longer than a page is cut where it must be.
func (s *Sheet) Paginate(starts []int) {
	const stub = 90 // the least of such a block that is worth starting on a page
	height, shrink := s.page()
	room, used := height*shrink-s.titleHeight(), 0.0
	for i, block := range s.blocks(starts) {
		if used > 0 && used+block > room && (block <= room || used+stub > room) {
			s.PageBreaks, used = append(s.PageBreaks, starts[i]), 0
		}
		used = math.Mod(used+block, room)
	}
}

// WidenToFitPages widens the columns until the sheet, printed one page wide, is shrunk enough for the rows
// between two of its page breaks to fit a page.
func (s *Sheet) WidenToFitPages() {
	if len(s.PageBreaks) == 0 {
		return
	}
	height, shrink := s.page()
	tallest := s.titleHeight() + slices.Max(s.blocks(append([]int{s.TitleRows + 1}, s.PageBreaks...)))
	for i := range s.Widths {
		s.Widths[i] = math.Ceil(s.Widths[i]*max(tallest/height/shrink, 1)*4) / 4
	}
}
