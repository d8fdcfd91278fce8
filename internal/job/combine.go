package job

import (
	"context"
	"errors"

	"github.com/rbialm/rbialm/internal/excel/workbook"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/templating"
)

// Combine asks for the sum of branches' filled returns.
type Combine struct {
	Files    []File   `flag:"FILES" json:"file" validate:"required" takes:"each branch's workbook" doc:"Each branch's filled returns, in any layout and unit. Give two or more."`
	Regime   string   `flag:"--regime" json:"regime,omitempty" validate:"omitempty,regime" doc:"The regime that they must be of. By default it is recognised."`
	Forms    []string `flag:"--forms" json:"forms,omitempty" form:"commas" validate:"dive,form" doc:"The forms to add up, with commas. By default, all that can be."`
	Mapping  File     `flag:"--mapping" json:"mapping,omitempty" form:"text" doc:"A mapping file that settles their captions."`
	Settings []string `flag:"--set" json:"settings,omitempty" validate:"dive,setting" doc:"The combined return's own settings, each as key=value: institution, net_worth in crore, financing_note, decimals, and Part A2's details."`
	Cores
}

// Run validates each return and adds them up.
func (r Combine) Run(ctx context.Context, h Host) (*templating.Combination, error) {
	if err := Check(r); err != nil {
		return nil, err
	}
	if len(r.Files) < 2 {
		return nil, invalid(r, "Files", "must be the workbooks of two or more branches")
	}
	opts := templating.CombineOptions{Regime: r.Regime, Forms: formIDs(r.Forms), Settings: settingsOf(r.Settings), Workers: r.Workers}
	var err error
	if opts.Mapping, err = r.Mapping.read(); err == nil {
		err = templating.Templates.CheckMapping(opts.Mapping)
	}
	if err != nil {
		return nil, unreadable(r, "Mapping", err)
	}
	files := make([]templating.BranchFile, len(r.Files))
	for i, f := range r.Files {
		files[i] = h.branchFile(ctx, f)
	}
	return templating.Templates.Combine(ctx, files, opts)
}

func (h Host) branchFile(ctx context.Context, f File) templating.BranchFile {
	return templating.BranchFile{Name: f.name, Open: func(use func(*workbook.Workbook) error) (sha256 string, err error) {
		var content []byte
		if err = h.withWorkbook(ctx, f, func(loaded *workbook.File) error { return use(loaded.Workbook) }); err == nil {
			content, err = f.read()
		}
		if _, isFault := errors.AsType[*finding.Fault](err); !isFault && h.reportable(ctx, err) {
			err = finding.Faultf(finding.Place{}, "file.unreadable", "%v", err)
		}
		if err != nil {
			return "", err
		}
		return Uploaded(f.name, content).Digest()
	}}
}
