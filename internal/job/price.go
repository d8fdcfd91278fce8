package job

import (
	"context"

	"github.com/rbialm/rbialm/engine"
	"github.com/rbialm/rbialm/engine/table"
	"github.com/rbialm/rbialm/internal/finding"
)

// Price asks for a transfer rate on each position.
type Price struct{ Book }

// Run prices the book. If that succeeds it calls list, which may be nil, while the book is still open.
func (r Price) Run(ctx context.Context, h Host, list func(*engine.Pricing) error) (p *engine.Pricing, err error) {
	if err := Check(r); err != nil {
		return nil, err
	}
	err = r.with(ctx, h, func(src *table.Source) (err error) {
		if p, err = engine.Price(ctx, src, r.options(nil)); err != nil || p.Failed() || list == nil {
			return err
		}
		return list(p)
	})
	return orRefusal(ctx, h, p, err, func(f finding.Finding) *engine.Pricing {
		return &engine.Pricing{Reports: []engine.Report{}, Findings: []engine.Finding{engine.Finding(f)}}
	})
}
