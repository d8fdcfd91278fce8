package validate

import (
	"context"
	"errors"

	"github.com/rbialm/rbialm/internal/excel/workbook"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/tablefile"
)

// Load reads a submitted workbook. The file must stay readable for as long as the result is in use.
func Load(ctx context.Context, file tablefile.File, reading tablefile.Options) (*workbook.File, error) {
	p, err := tablefile.Workbook(ctx, file, reading)
	if err != nil {
		return nil, err
	}
	return workbook.Load(ctx, p)
}

// File validates a file. One that is not a workbook, or is damaged, gets a failed Report and no workbook.
// Otherwise the workbook's Mark method, given the Report's findings, writes the marked copy.
func File(ctx context.Context, file tablefile.File, reading tablefile.Options, opts Options) (*Report, *workbook.File, error) {
	var report *Report
	loaded, err := Load(ctx, file, reading)
	if fault, ok := errors.AsType[*finding.Fault](err); ok {
		report, loaded, err = Refusal(fault.Finding()), nil, nil
	} else if err == nil {
		report, err = Workbook(ctx, loaded.Workbook, opts)
	}
	if err != nil {
		return nil, nil, err
	}
	report.File = file.Name
	return report, loaded, nil
}
