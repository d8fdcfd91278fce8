package finding

import (
	"fmt"
	"slices"
	"strings"
)

// few is how many warnings or notes that are alike are still worth a line each.
const few = 3

// Grouped is All for a book, whose rows may all have the same fault. Errors are listed as in All. Many warnings or notes
// with one wording in one column become the first of them, with their count, and so does one that many sheets share.
func (l *List) Grouped() []Finding {
	var all []Finding
	worded := l.withSumsWorded()
	for _, k := range worded.kinds() {
		g := *worded.groups[k]
		if k.format != "" && g.count > few {
			g.first = g.first[:1]
		}
		all = append(all, g.findings(k)...)
	}
	return acrossSheets(all)
}

func acrossSheets(all []Finding) []Finding {
	type wording struct{ code, message string }
	alike := map[wording][]Finding{}
	for _, f := range all {
		key := wording{f.Code, f.Message}
		if f.Severity == Warning && !slices.ContainsFunc(alike[key], func(o Finding) bool { return o.Sheet == f.Sheet }) {
			alike[key] = append(alike[key], f)
		}
	}
	kept := []Finding{}
	for _, f := range all {
		same := alike[wording{f.Code, f.Message}]
		switch i := slices.Index(same, f); {
		case len(same) <= few || i < 0:
		case i > 0:
			continue
		default:
			var sheets []string
			for _, other := range same[1:] {
				sheets, f.More = append(sheets, Quote(other.Sheet)), f.More+1+other.More
			}
			if len(sheets) > listed {
				sheets = append(sheets[:listed], fmt.Sprintf("and %d more", len(sheets)-listed))
			}
			f.Message += " So it is on the sheets " + strings.Join(sheets, ", ") + "."
		}
		kept = append(kept, f)
	}
	return kept
}
