package combine

import (
	"cmp"
	"strconv"

	"github.com/shopspring/decimal"

	"github.com/rbialm/rbialm/engine"
	"github.com/rbialm/rbialm/internal/calendar"
	"github.com/rbialm/rbialm/internal/form"
	"github.com/rbialm/rbialm/internal/money"
	"github.com/rbialm/rbialm/internal/printed"
	"github.com/rbialm/rbialm/internal/slot"
)

const (
	sharesSheet = "Branches"
	allBranches = "All branches"
)

// shares gives each branch's part in both sides of each ladder, and in the gaps of the main ones.
func (c *combination) shares() (reports []engine.Report) {
	for _, s := range c.sums {
		f := s.Form
		if f.SideTotal(slot.Out) < 0 || f.SideTotal(slot.In) < 0 || !hasFigures(s.Filled) {
			continue
		}
		reports = append(reports, c.sideShares(s))
		if r := max(f.RowFor(form.CumulativeMismatch), f.RowFor(form.CumulativeGap)); r >= 0 && f.Purpose != form.NoPurpose && s.Currency == money.INR {
			reports = append(reports, c.gapShares(s, r))
		}
	}
	return reports
}

// of adds up what a branch has in a cell. It is blank if the branch gave no such statement.
func (s *sum) of(b *branch, r, column int) (figure decimal.NullDecimal) {
	for _, g := range s.parts {
		if g.by == b || b == nil {
			figure = decimal.NewNullDecimal(figure.Decimal.Add(g.Figures[r][column].Decimal))
		}
	}
	return figure
}

func (s *sum) print(figure decimal.NullDecimal) string {
	if !figure.Valid {
		return ""
	}
	return figure.Decimal.StringFixed(int32(s.Form.Decimals)) //nolint:gosec // it is at most nine
}

// table has a row for each branch, and one for all of them, for which cells is given nil.
func (c *combination) table(s *sum, id, title string, columns []engine.Column, cells func(*branch) map[string]string) engine.Report {
	f := s.Form
	report := engine.Report{ID: id + "/" + f.ID + "/" + string(s.Currency), Group: sharesSheet, Title: f.SheetName(s.Currency) + ": " + title, Caption: "₹ " + f.Unit.String(), Columns: columns}
	if f.InForeignMoney() {
		currency, _ := f.Heading(s.Currency)
		report.Caption = currency + " " + f.Unit.String()
	}
	for i, b := range c.branches {
		report.Rows = append(report.Rows, engine.Row{ID: strconv.Itoa(i + 1), Label: b.label(), Cells: cells(b)})
	}
	report.Rows = append(report.Rows, engine.Row{ID: "all", Label: allBranches, Cells: cells(nil), Total: true})
	return report
}

func (c *combination) sideShares(s *sum) engine.Report {
	f := s.Form
	ids, names := [2]string{"out", "in"}, [2]string{"Outflows", "Inflows"}
	if f.ColumnFor(form.NonSensitive) >= 0 {
		names = [2]string{"Liabilities", "Assets"}
	}
	var columns []engine.Column
	for side, id := range ids {
		columns = append(columns, engine.Column{ID: id, Label: names[side]}, engine.Column{ID: id + "_share", Label: "Share, %"})
	}
	return c.table(s, "share", "each branch's share", columns, func(b *branch) map[string]string {
		cells := map[string]string{}
		for side, id := range ids {
			r := f.SideTotal([2]slot.Side{slot.Out, slot.In}[side])
			if own := s.of(b, r, f.WholeColumn()); own.Valid {
				cells[id], cells[id+"_share"] = s.print(own), cmp.Or(printed.Share(own.Decimal, s.total(r, f.WholeColumn())), "0.00")
			}
		}
		return cells
	})
}

func (c *combination) gapShares(s *sum, r int) engine.Report {
	f := s.Form
	var columns []engine.Column
	for _, column := range f.Columns {
		if column.Role == form.Bucket && column.Span.To != calendar.Forever && column.Span.To.Years() <= 1 {
			columns = append(columns, engine.Column{ID: column.ID, Label: "To " + column.ID})
		}
	}
	title := "each branch's cumulative mismatch, within a year"
	if f.Rows[r].Role == form.CumulativeGap {
		title = "each branch's cumulative gap, within a year"
	}
	return c.table(s, "gap", title, columns, func(b *branch) map[string]string {
		cells := map[string]string{}
		for _, column := range columns {
			if text := s.print(s.of(b, r, f.Column(column.ID))); text != "" {
				cells[column.ID] = text
			}
		}
		return cells
	})
}
