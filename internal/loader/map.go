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
// its subject. The book is read as if the corrections were in its Mapping.
func Map(ctx context.Context, src *table.Source, settings map[string]string, corrections ...MappingChoice) (MapResult, error) {
	var found finding.List
	b, err := Open(ctx, src, settings, &found)
	if err == nil && len(corrections) > 0 && !mappingDamaged(found.All()) {
		var lines [][]string
		if lines, err = b.amendedTable(ctx, corrections); err == nil {
			found = finding.List{}
			b, err = Open(ctx, WithMapping(src, table.OfText("Mapping", lines)), settings, &found)
		}
	}
	if err != nil {
		return MapResult{}, err
	}
	draft, err := b.draft(ctx, &found, corrections...)
	if err != nil {
		return MapResult{}, err
	}
	if len(draft.Sheets) == 0 && !slices.ContainsFunc(found.All(), func(f finding.Finding) bool { return f.Code == "table.no_header" }) {
		found.Errorf(finding.Place{}, "book.empty", "No table of positions was found. Name its amount column in Mapping, or head it \"amount\".")
	}
	result := MapResult{draft, append([]finding.Finding{}, slices.DeleteFunc(found.All(), func(f finding.Finding) bool {
		return f.Code == "setting.missing" || f.Code == "table.no_head"
	})...)}
	notes := slices.IndexFunc(result.Findings, func(f finding.Finding) bool { return f.Severity == finding.Note })
	if notes < 0 {
		notes = len(result.Findings)
	}
	result.Findings = slices.Insert(result.Findings, notes, draft.ofColumns...)
	if !result.Failed() && len(draft.Codes) == 0 && !slices.ContainsFunc(draft.Reading, func(sheet SheetReading) bool {
		return len(sheet.Findings) > 0 && sheet.Findings[0].Severity == finding.Error
	}) {
		draft.NotKept, err = draft.notKept(ctx, src, settings)
	}
	return result, err
}

// Kept gives the choices that Mapping still needs in order to hold all of the reading.
func (r MapResult) Kept() []MappingChoice {
	if r.Draft == nil {
		return nil
	}
	return r.kept
}

// Failed reports whether a finding is an error, so that the list of codes may be short.
func (r MapResult) Failed() bool {
	return len(r.Findings) > 0 && r.Findings[0].Severity == finding.Error
}

// Damaged reports whether the draft should not be saved: it is of no table, or the book's own Mapping could not all be read.
func (r MapResult) Damaged() bool {
	return r.Draft == nil || len(r.Sheets) == 0 || r.tooMany || mappingDamaged(r.Findings)
}

// mappingDamaged reports that Mapping has a fault. A row about a column that has gone is whole, and is kept.
func mappingDamaged(findings []finding.Finding) bool {
	return slices.ContainsFunc(findings, func(f finding.Finding) bool {
		return f.Severity == finding.Error && strings.HasPrefix(strings.ToLower(f.Sheet), "mapping") && f.Code != "mapping.no_column" && f.Code != "mapping.no_sheet"
	})
}

// MappingIn finds the Mapping table of a file that was handed over for it: the sheet of that name, or the only one.
func MappingIn(file *table.Source) (*table.Sheet, error) {
	i := slices.IndexFunc(file.Sheets, isMappingSheet)
	if i < 0 && len(file.Sheets) != 1 {
		return nil, finding.Faultf(finding.Place{}, "mapping.no_sheet", "%s has no sheet named Mapping. Give the file that rbialm map wrote.", finding.Quote(file.Name))
	}
	sheet := *file.Sheets[max(i, 0)]
	sheet.Name = "Mapping"
	return &sheet, nil
}

func isMappingSheet(s *table.Sheet) bool {
	return !s.Extract && tableNames[sheetKey(s.Name)] == "Mapping"
}

// WithMapping gives the book with a sheet in place of its own Mapping table, if it has one.
func WithMapping(src *table.Source, mapping *table.Sheet) *table.Source {
	with := &table.Source{Name: src.Name, Digest: src.Digest}
	for _, sheet := range src.Sheets {
		if isMappingSheet(sheet) {
			continue
		}
		s := *sheet
		s.Areas = slices.Clone(s.Areas)
		for i, area := range s.Areas {
			if tableNames[sheetKey(area.Name)] == "Mapping" {
				s.Areas[i].Name = "Help" // so that its cells stay out of every other table
			}
		}
		role := tableNames[sheetKey(s.Name)]
		s.Extract = s.Extract || (len(src.Sheets) == 1 && len(s.Areas) == 0 && slices.Contains([]string{"", "Ledger", "Cashflows", "FX"}, role)) // a lone file is still the positions
		with.Sheets = append(with.Sheets, &s)
	}
	with.Sheets = append(with.Sheets, mapping)
	return with
}
