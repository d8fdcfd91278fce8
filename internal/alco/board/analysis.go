package board

import (
	"context"
	"slices"

	"github.com/rbialm/rbialm/internal/alco"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/pass"
	"github.com/rbialm/rbialm/internal/printed"
	"github.com/rbialm/rbialm/internal/slotted"
)

// Open reads the Limits table, and gives the analysis that judges it.
func Open(ctx context.Context, in alco.Input, found *finding.List) (*alco.Analysis, error) {
	limits, err := read(ctx, in.Tables, in.Book, found)
	if err != nil {
		return nil, err
	}
	if len(limits) == 0 && !found.HasErrors() {
		return outlierAlone(in.Book), nil
	}
	a := &alco.Analysis{
		Name:   "The Limits table",
		Listen: func() pass.Listener { return newExposures(in.Book, limits) },
		Finish: func(done alco.Done, found *finding.List) alco.Outcome {
			return assessor{in.Book}.finish(limits, alco.Heard[*exposures](done), found)
		},
	}
	if found.HasErrors() {
		reason := found.All()[0]
		reason.Severity = finding.Warning
		a.Unjudged = []printed.UnjudgedLimit{{ID: "board", Label: "All of the Limits table", Reason: reason}}
	}
	return a, nil
}

// assessor measures and judges limits on one book.
type assessor struct{ *slotted.Book }

func (r assessor) finish(limits []Limit, heard []*exposures, found *finding.List) alco.Outcome {
	held := newExposures(r.Book, limits)
	for _, other := range heard {
		held.merge(other)
	}
	verdicts, unjudged := r.judgeAll(r.withOutlier(limits), held, found)
	report := r.report(verdicts, unjudged)
	out := alco.Outcome{Reports: slices.Concat(report.IfAny(), held.funding.Reports()), Unjudged: unjudged}
	var judged []Limit
	for _, v := range verdicts {
		judged, out.Limits = append(judged, *v.row), append(out.Limits, v.Limit)
		v.announce(found)
	}
	out.Retests = append(out.Retests, func() alco.Retest { return retest{newExposures(r.Book, judged), held, judged} })
	return out
}

// retest gathers the exposures of further positions, to add to the book's.
type retest struct {
	*exposures
	before *exposures
	limits []Limit
}

func (t retest) Judge(after *slotted.Book, found *finding.List) (limits []printed.Limit, unjudged []printed.UnjudgedLimit) {
	t.merge(t.before)
	verdicts, unjudged := assessor{after}.judgeAll(t.limits, t.exposures, found)
	for _, v := range verdicts {
		limits = append(limits, v.Limit)
	}
	return limits, unjudged
}
