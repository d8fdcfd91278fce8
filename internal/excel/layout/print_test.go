package layout

import (
	"slices"
	"testing"
)

// rowsOf makes a narrow landscape sheet of rows of 50 points, so that a page holds its title and nine more.
func rowsOf(n int) Sheet {
	return Sheet{Landscape: true, TitleRows: 1, Widths: []float64{100}, Rows: slices.Repeat([]Row{{Height: 50}}, n)}
}

func TestABlockThatWouldBeCutStartsANewPage(t *testing.T) {
	s := rowsOf(40)
	// Blocks of 4, 5, 2, 8 and 20 rows. The last is cut anyway, but one row of it would be a stub.
	if s.Paginate([]int{2, 6, 11, 13, 21}); !slices.Equal(s.PageBreaks, []int{11, 13, 21}) {
		t.Errorf("pages start at %v", s.PageBreaks)
	}
}

func TestASheetIsWidenedUntilItsLongestPageFits(t *testing.T) {
	s := rowsOf(25)
	s.Widths, s.PageBreaks = []float64{100, 100}, []int{6}
	// The title and 20 rows are 1050 points. To fit 505, a page of 784 must hold 1630 points, or 310 characters.
	if s.WidenToFitPages(); s.Widths[0] < 155 || s.Widths[0] > 156 {
		t.Errorf("the widths are %v", s.Widths)
	}
}
