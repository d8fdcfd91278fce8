package explain

import (
	"github.com/shopspring/decimal"

	"github.com/rbialm/rbialm/internal/statement"
)

// weighPlan gives each row of the Plan table its part in the figure.
func (t *trace) weighPlan(s *statement.Statement, weights map[int][]decimal.Decimal) {
	for i := range t.r.Planned {
		p, value := &t.r.Planned[i], decimal.Zero
		for lane, rows := range s.PlannedRows(p) {
			for bucket := range t.r.Plan.Ladder(s.Form.Statement) {
				if row, factor := s.Place(rows[len(rows)-1], bucket, lane); weights[row] != nil {
					value = value.Add(lane.Cells[bucket].Amount.Decimal().Mul(weights[row][bucket]).Mul(factor))
				}
			}
		}
		t.stated = append(t.stated, part{Contribution{
			Kind: FromSetting, ID: p.At.Sheet + "!" + p.At.Cell(), Sheet: p.At.Sheet, Cell: p.At.Cell(), Head: p.Head.String(),
			Currency: string(p.Opening.Currency), BookAmount: p.Amount.Decimal().StringFixed(2),
			Rule: "Planned " + p.Period + ", with what its terms then bring",
		}, value})
	}
}
