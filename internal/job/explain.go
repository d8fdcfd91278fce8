package job

import (
	"context"

	"github.com/rbialm/rbialm/engine"
	"github.com/rbialm/rbialm/engine/table"
	"github.com/rbialm/rbialm/internal/finding"
)

// DefaultTop is how many positions an explanation in JSON lists, unless the user says.
const DefaultTop = 10_000

// Explain asks for the positions behind a figure. Without a row or a column, its finding lists the choices.
type Explain struct {
	Book
	Form     string `flag:"--form" json:"form" validate:"form"`
	Row      string `flag:"--row" json:"row"`
	Column   string `flag:"--column" json:"column"`
	Currency string `flag:"--currency" json:"currency,omitempty"`
	Country  string `flag:"--country" json:"country,omitempty" doc:"An ISO code such as GB, for the statement of overseas branches."`
	// Top is 0 for all.
	Top int `flag:"--top" json:"top,omitempty" validate:"min=0" takes:"a count" doc:"How many of the largest positions to list: 10,000 unless given, and at most 100,000."`
}

// Run explains the figure. If that succeeds it calls list, which may be nil, while the book is still open.
func (r Explain) Run(ctx context.Context, h Host, list func(*engine.Explanation) error) (e *engine.Explanation, err error) {
	if err := Check(r); err != nil {
		return nil, err
	}
	cell := engine.Cell{Form: r.Form, Currency: r.Currency, Row: r.Row, Column: r.Column, Country: r.Country}
	err = r.with(ctx, h, func(src *table.Source) (err error) {
		if e, err = engine.Explain(ctx, src, cell, r.Top, r.options(nil)); err != nil || e.Failed() || list == nil {
			return err
		}
		return list(e)
	})
	return orRefusal(ctx, h, e, err, func(f finding.Finding) *engine.Explanation {
		return &engine.Explanation{Figure: engine.Figure{Cell: cell}, Contributions: []engine.Contribution{}, Findings: []engine.Finding{engine.Finding(f)}}
	})
}
