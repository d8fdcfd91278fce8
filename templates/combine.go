package templates

import (
	"context"

	"github.com/rbialm/rbialm/internal/templating"
	"github.com/rbialm/rbialm/templates/internal/combine"
)

func (operations) Combine(ctx context.Context, files []templating.BranchFile, opts templating.CombineOptions) (*templating.Combination, error) {
	mapping, err := parseMapping(opts.Mapping)
	if err != nil {
		return nil, err
	}
	return combine.Returns(ctx, files, combine.Options{CombineOptions: opts, Captions: mapping})
}
