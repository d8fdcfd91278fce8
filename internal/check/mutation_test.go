package check

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/form"
	"github.com/rbialm/rbialm/internal/regime/catalog"
	"github.com/rbialm/rbialm/internal/workbook"
)

// slip changes an amount as people do. The least change is 1.00: twice what rounding can explain in the longest sum.
func slip(random *rand.Rand, value float64) float64 {
	changed := value
	switch random.IntN(5) {
	case 0:
		changed = value * 10 // the point misplaced
	case 1:
		changed = 0 // left out
	case 2:
		changed = value + math.Pow10(random.IntN(4))*float64(1+random.IntN(9)) // a wrong digit
	case 3:
		changed = value * (1 - random.Float64()/4)
	}
	if math.Abs(changed-value) < 1 {
		changed = value + 1
	}
	return roundTo(changed, 2)
}

// inColumnTotal reports whether a row is added down as well as across. One that is not has only its row to show a fault.
func inColumnTotal(row form.Row) bool { return row.Kind != form.OfWhich && row.Kind != form.InRupees }

// TestOneChangedAmountIsCaughtAndNamed changes one amount at a time in returns that are pasted as values, so that only
// the arithmetic can tell. Each statement is validated with no other beside it, but for Part B, whose items are
// covered only by Part A.
func TestOneChangedAmountIsCaughtAndNamed(t *testing.T) {
	const share = 32
	var items, itemsPinned, totals, totalsPinned, caught int
	for _, regime := range catalog.IDs() {
		f, random := pasted(t, regime), rand.New(rand.NewPCG(6, 1))
		all := f.found.Copies
		for _, c := range all {
			found := *f.found
			found.Copies = append(all[:0:0], c)
			for _, other := range all {
				if len(c.Form.Columns) == 1 && slices.Contains(c.Form.Sources(), other.Form.ID) {
					found.Copies = append(found.Copies, other)
				}
			}
			for _, figure := range read(c).cells {
				chosen := random.IntN(share) == 0 || *exhaustive || len(c.Form.Columns) == 1
				changed := slip(random, figure.Value)
				if figure.measure() != form.Amount || figure.content != number || !chosen {
					continue
				}
				if c.Form.Rows[figure.row].Kind == form.Stated {
					changed = figure.Value * 1.1 // equity shows only in per cents of two places
				}
				f.edit(figure.place(), func(c *workbook.Cell) { c.Cell = numberCell(changed) })
				v := &validation{workbook: f.Workbook}
				v.take(t.Context(), &found)
				v.checkArithmetic(t.Context(), nil)
				r := v.report()
				f.edit(figure.place(), func(c *workbook.Cell) { c.Cell = figure.source.Cell.Cell })

				errors := marks(r, finding.Error)
				pinned := len(errors) == 1 && strings.HasSuffix(errors[0], " "+figure.place().Sheet+"!"+figure.place().Cell())
				what := fmt.Sprintf("%s %s %s from %v to %v", regime, c.Form.SheetName(c.Currency), figure.name(), figure.Value, changed)
				count := func(all, good *int) {
					if *all++; pinned {
						*good++
					}
				}
				if figure.isInput() {
					count(&items, &itemsPinned)
				} else {
					count(&totals, &totalsPinned)
				}
				if len(errors) > 0 {
					caught++
				}
				if len(errors) == 0 || !pinned && figure.isInput() && inColumnTotal(c.Form.Rows[figure.row]) {
					t.Errorf("%s:%s", what, told(r))
				} else if !pinned {
					t.Logf("caught, but not pinned: %s:%s", what, told(r))
				}
			}
		}
	}
	t.Logf("%d of %d changes caught; %d of %d items and %d of %d totals named alone", caught, items+totals, itemsPinned, items, totalsPinned, totals)
}
