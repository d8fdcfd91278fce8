package workbook

import (
	"regexp"
	"slices"
	"strings"

	"github.com/rbialm/rbialm/engine/table"
	"github.com/rbialm/rbialm/internal/excel/workbook/formula"
	"github.com/rbialm/rbialm/internal/excel/xlsx"
	"github.com/rbialm/rbialm/internal/finding"
)

// calculation is how a workbook asks to be calculated.
type calculation struct {
	onLoad  bool // in full, on opening: its stored results prove nothing
	manual  bool // only on request: its stored results may be old
	asShown bool // "Set precision as displayed"
}

func isFalse(attribute string) bool { return attribute == "0" || attribute == "false" }

func (f *File) loadCalculation() error {
	var settings struct {
		Calculation struct {
			Mode          string `xml:"calcMode,attr"`
			FullPrecision string `xml:"fullPrecision,attr"`
		} `xml:"calcPr"`
	}
	err := f.pkg.Decode(f.pkg.WorkbookPart, &settings)
	f.calculation = calculation{f.pkg.Uncalculated, settings.Calculation.Mode == "manual", isFalse(settings.Calculation.FullPrecision)}
	return err
}

var (
	formatCaptions = regexp.MustCompile(`"[^"]*"|[\\_*].|\[[^\]]*\]`)
	fixedDecimals  = regexp.MustCompile(`^[^0#?./]*[0#?,]*[0#?](?:\.([0#?]*))?[^0#?,./]*$`)
)

// asShown rounds a number to the decimals of a format, as a workbook does whose precision is as displayed.
func asShown(v formula.Value, format string) formula.Value {
	if v.Kind != formula.Number || format == "" || format == "@" || xlsx.FormatOf(format) == table.Date {
		return v
	}
	sections := strings.Split(formatCaptions.ReplaceAllString(format, ""), ";")
	section := sections[0]
	if v.Number < 0 && len(sections) > 1 {
		section = sections[1]
	}
	shape := fixedDecimals.FindStringSubmatch(section)
	if shape == nil {
		return unknown("the workbook keeps only the precision that is displayed, and a number format here is not a plain one")
	}
	return formula.Round(v.Number, len(shape[1])+2*strings.Count(section, "%"))
}

// loadPivotSources notes the sheets that pivot tables draw on.
func (f *File) loadPivotSources() error {
	relations, err := f.pkg.Relations(f.pkg.WorkbookPart)
	seen, scope := map[string]bool{}, f.newScope()
	for _, relation := range relations {
		if relation.Type != "pivotCacheDefinition" || seen[relation.Part] {
			continue
		}
		seen[relation.Part] = true
		var cache struct {
			Source struct {
				Sheet string `xml:"sheet,attr"`
				Name  string `xml:"name,attr"` // of a range or a Table
			} `xml:"cacheSource>worksheetSource"`
		}
		if f.pkg.Decode(relation.Part, &cache) != nil {
			continue // only a warning rests on it
		}
		if sheet := slices.Index(f.Sheets, f.Sheet(cache.Source.Sheet)); sheet >= 0 {
			f.parts[sheet].pivoted = true
		} else if len(f.Sheets) > 0 {
			for _, read := range scope.Parse(cache.Source.Name, formula.At(0, 1, 0)).Reads {
				f.parts[read.Sheet].pivoted = true
			}
		}
	}
	return err
}

func stalePivot(sheet string) finding.Finding {
	return finding.Finding{
		Severity: finding.Warning, Code: CodePivot, Sheet: sheet,
		Message: "A pivot table draws on this sheet, and shows the earlier figures until it is refreshed. In Excel, choose Data, Refresh All.",
	}
}
