package validate

import (
	"math"

	"github.com/rbialm/rbialm/internal/form"
)

// rescaleFractions finds a row of ratios that holds fractions, such as 0.12 for 12%, in cells that do not show them
// as per cent. That is one fault. The row is then checked as it was meant, and the rows under it take no blame.
func (v *validation) rescaleFractions(s *statement) {
	const (
		telling = 3    // ratios, as fewer may be small by mistake
		doubt   = 0.51 // per cent: a fraction rounded to two places
	)
	for r, row := range s.Form.Rows {
		if row.Kind != form.Ratio {
			continue
		}
		var all, fractions, others []*cell
		for column, c := range s.grid[r] {
			if c == nil || c.content != number || c.source.Shift != 0 {
				continue
			}
			all = append(all, c)
			switch want := s.compile(r, s.definition(r, column).Formula).Value(); {
			case !(math.Abs(want) > 2*doubt):
			case math.Abs(100*c.Value-want) <= doubt+math.Abs(want)/100:
				fractions = append(fractions, c)
			default:
				others = append(others, c)
			}
		}
		if len(fractions) < telling || len(others) > len(fractions)/telling {
			continue
		}
		first := fractions[0]
		v.flag(wrongRatio, first.place(), "%s holds fractions, such as %s for %s%%. Format the row as per cent, or multiply it by 100.",
			s.lineName(first.line), fixed(first.Value, 4), fixed(100*first.Value, 2))
		for _, c := range all {
			c.Value *= 100
		}
	}
}
