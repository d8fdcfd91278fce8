package statement

import (
	"iter"

	"github.com/rbialm/rbialm/internal/form"
	"github.com/rbialm/rbialm/internal/slot"
	"github.com/rbialm/rbialm/internal/slotted"
)

// gatherDynamic gathers twice: the first time shows which net amounts come out on the other side.
func (r *filler) gatherDynamic(s *Statement) {
	f, reversed := s.Form, map[[2]int]bool{}
	gather := func() {
		clear(s.items)
		r.gather(s, r.For(f).Tally.Lanes())
		for i := range r.Planned {
			for lane, rows := range s.PlannedRows(&r.Planned[i]) {
				s.add(lane, rows)
			}
		}
	}
	gather()
	for row := range f.Rows {
		for c, column := range f.Columns {
			if f.Rows[row].Reverse == "" || column.Role != form.Bucket || !s.Sum(row, c).Amount.IsNegative() {
				continue
			}
			for bucket := range column.More + 1 {
				reversed[[2]int{row, column.Index + bucket}] = true
			}
		}
	}
	if s.reversed = reversed; !r.found.HasErrors() {
		gather()
	}
}

// PlannedRows yields each lane of a Plan row, with the rows that take it.
func (s *Statement) PlannedRows(p *slotted.Planned) iter.Seq2[*slot.Lane, []int] {
	return func(yield func(*slot.Lane, []int) bool) {
		for _, lane := range append([]*slot.Lane{p.Opening}, p.Later...) {
			rows := s.Form.RowsTaking(lane.Line, lane.Currency)
			if lane == p.Opening && p.Item != "" {
				rows = []int{s.Form.Row(p.Item)}
			}
			if !yield(lane, rows) {
				return
			}
		}
	}
}
