package validate

import (
	"context"

	"github.com/rbialm/rbialm/internal/excel/workbook"
	"github.com/rbialm/rbialm/templates/internal/seal"
)

// checkSeal verifies the seal of the workbook as it was given.
func (v *validation) checkSeal(ctx context.Context, w *workbook.Workbook) error {
	verdict, err := seal.Verify(ctx, w, v.opts.Mapping, v.opts.Keys)
	if err != nil {
		return err
	}
	v.adopt(sealed, verdict.Findings)
	if v.tallies[sealed].count = verdict.Forms; len(v.opts.Keys) == 0 {
		v.skip(sealed, "no key was given")
	}
	if len(verdict.Findings) > 0 {
		v.seal = verdict
	}
	return nil
}
