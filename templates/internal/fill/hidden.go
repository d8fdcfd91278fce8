package fill

import (
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/templates/internal/locate"
)

// reportHidden warns of figures that go where no one sees them. People hide a row while it is nil, and keep the file.
func (p *planner) reportHidden(t *trial) {
	lines, columns := map[*locate.Line]bool{}, map[*locate.Column]bool{}
	for i := range p.cells {
		c := &p.cells[i]
		if c.value.Decimal.IsZero() || (c.subtotal && !t.subtotals) || c.copy.Form.Rows[c.line.Of[0]].Extra {
			continue
		}
		switch at, sheet := c.old.Place, c.line.Block.Sheet; {
		case sheet.RowHidden(at.Row) && !lines[c.line]:
			lines[c.line] = true
			p.list.Warnf(at, "figure.hidden", "%s has figures, but its row is hidden. Unhide it before filing.", c.copy.Name(c.line.Of...))
		case sheet.ColumnHidden(at.Column) && !columns[c.column]:
			columns[c.column] = true
			p.list.Warnf(at, "figure.hidden", "%s has figures, but its column is hidden. Unhide it before filing.", finding.Quote(c.column.Caption))
		}
	}
}
