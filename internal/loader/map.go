package loader

import (
	"context"
	"slices"
	"strings"

	"github.com/rbialm/rbialm/engine/table"
	"github.com/rbialm/rbialm/internal/finding"
)

// MapResult is the JSON of a draft, on the command line and in the API. It has no Draft if the book cannot be read.
type MapResult struct {
	*Draft
	Findings []finding.Finding `json:"findings"`
}

// Map drafts a book's Mapping, with the findings that bear on it: settings are not needed yet, and missing heads are
// its subject.
func Map(ctx context.Context, src *table.Source, settings map[string]string) (MapResult, error) {
	var found finding.List
	b, err := Open(ctx, src, settings, &found)
	if err != nil {
		return MapResult{}, err
	}
	draft, err := DraftMapping(ctx, b)
	if err != nil {
		return MapResult{}, err
	}
	if len(draft.Sheets) == 0 && !slices.ContainsFunc(found.All(), func(f finding.Finding) bool { return f.Code == "table.no_header" }) {
		found.Errorf(finding.Place{}, "book.empty", "No table of positions was found. Name its amount column in Mapping, or head it \"amount\".")
	}
	return MapResult{draft, append([]finding.Finding{}, slices.DeleteFunc(found.All(), func(f finding.Finding) bool {
		return f.Code == "setting.missing" || f.Code == "table.no_head"
	})...)}, nil
}

// Failed reports whether a finding is an error, so that the list of codes may be short.
func (r MapResult) Failed() bool {
	return len(r.Findings) > 0 && r.Findings[0].Severity == finding.Error
}

// Damaged reports whether the draft should not be saved: it is of no table, or the book's own Mapping could not all be read.
func (r MapResult) Damaged() bool {
	return r.Draft == nil || len(r.Sheets) == 0 || slices.ContainsFunc(r.Findings, func(f finding.Finding) bool {
		return f.Severity == finding.Error && strings.HasPrefix(strings.ToLower(f.Sheet), "mapping")
	})
}
