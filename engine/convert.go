package engine

import (
	"github.com/rbialm/rbialm/internal/alco"
	"github.com/rbialm/rbialm/internal/alco/change"
	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/explain"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/form"
	"github.com/rbialm/rbialm/internal/printed"
	"github.com/rbialm/rbialm/internal/returns/computed"
)

// These copy between the internal packages' types and the public ones.

// each converts a list, and keeps nil and empty apart, as JSON does.
func each[From, To any](list []From, convert func(From) To) []To {
	if list == nil {
		return nil
	}
	converted := make([]To, len(list))
	for i, item := range list {
		converted[i] = convert(item)
	}
	return converted
}

func findingsOf(found *finding.List) []Finding { return finding.Convert[Finding](found.Grouped()) }

func statementOf(s *form.Filled, settings *book.Settings) Statement {
	f := s.Form
	out := Statement{Form: f.ID, Title: f.Title, Unit: f.Unit.String(), Rows: each(computed.Rows(s), rowOf), Specified: each(computed.Specified(s), rowOf)}
	out.Currency, out.Country = f.Heading(s.Currency)
	if due := f.Filing.Due(settings.AsOf); due != 0 {
		out.Due = due.String()
	}
	for _, column := range f.Columns {
		out.Columns = append(out.Columns, Column{ID: column.ID, Label: column.FullLabel()})
	}
	for _, detail := range f.Details {
		figure := KeyFigure{ID: string(detail.Key), Label: detail.Label}
		if value, given := settings.Figures[detail.Key]; given {
			figure.Value = value.String()
		}
		out.Details = append(out.Details, figure)
	}
	return out
}

func reportOf(r printed.Report) Report {
	return Report{
		ID: r.ID, Group: r.Group, Title: r.Title, Caption: r.Caption, Notes: r.Notes, Chart: r.Chart,
		Columns: each(r.Columns, func(c printed.Column) Column { return Column(c) }),
		Rows:    each(r.Rows, rowOf),
	}
}

func rowOf(row printed.Row) Row { return Row(row) }

func limitOf(l printed.Limit) Limit { return Limit(l) }

func unjudgedOf(u printed.UnjudgedLimit) UnjudgedLimit {
	return UnjudgedLimit{ID: u.ID, Label: u.Label, Limit: u.Limit, Unit: u.Unit, Floor: u.Floor, Skipped: u.Skipped, Reason: Finding(u.Reason)}
}

func changeOf(c change.Figure) Change { return Change(c) }

func limitChangeOf(c change.Limit) LimitChange {
	return LimitChange{ID: c.ID, Label: c.Label, Before: (*Limit)(c.Before), After: (*Limit)(c.After), Change: c.Change}
}

func whatIfOf(w *alco.WhatIf) *WhatIf {
	if w == nil {
		return nil
	}
	return &WhatIf{Deals: w.Deals, Limits: each(w.Limits, limitChangeOf), KeyFigures: each(w.KeyFigures, changeOf), Unjudged: each(w.Unjudged, unjudgedOf)}
}

func figureOf(f explain.Figure) Figure {
	return Figure{Cell: Cell(f.Cell), RowLabel: f.RowLabel, ColumnLabel: f.ColumnLabel, Value: f.Value, Unit: f.Unit}
}

func (l Limit) internal() printed.Limit { return printed.Limit(l) }

func (f KeyFigure) internal() printed.KeyFigure { return printed.KeyFigure(f) }

func (c Change) internal() change.Figure { return change.Figure(c) }

func (l LimitChange) internal() change.Limit {
	return change.Limit{ID: l.ID, Label: l.Label, Before: (*printed.Limit)(l.Before), After: (*printed.Limit)(l.After), Change: l.Change}
}
