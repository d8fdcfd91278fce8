package validate

import (
	"fmt"
	"math"
	"slices"

	"github.com/rbialm/rbialm/internal/calendar"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/form"
	"github.com/rbialm/rbialm/internal/parse"
	"github.com/rbialm/rbialm/templates/internal/locate"
)

// fitNearly takes a column for the buckets that it is within a few days of. RBI's ladders have ended the first month
// at both 28 and 30 days. Such a column cannot be filled, but its figures can be added up.
func fitNearly(c *locate.Copy) {
	const days = 3
	near := func(a, b calendar.Tenor) bool {
		return a == b || (a != calendar.Forever && b != calendar.Forever && math.Abs(a.Years()-b.Years())*365 <= days)
	}
	columns, told := c.Form.Columns, map[string]bool{}
	for _, b := range c.Blocks {
		for i := range b.Columns {
			column := &b.Columns[i]
			span, edges := parse.Span(column.Caption)
			if len(column.Of) > 0 || column.Apart || edges != parse.BothEdges || hasAverages(c.Form) {
				continue
			}
			first := slices.IndexFunc(columns, func(f form.Column) bool { return f.Role == form.Bucket && near(f.Span.From, span.From) })
			last := slices.IndexFunc(columns, func(f form.Column) bool { return f.Role == form.Bucket && near(f.Span.To, span.To) })
			var of []int
			var labels []string
			for k := first; first >= 0 && k <= last && b.Column(k) == nil; k++ {
				of, labels = append(of, k), append(labels, quote(columns[k].Label))
			}
			if len(of) == 0 || of[len(of)-1] != last {
				continue
			}
			column.Of = of
			c.Findings = slices.DeleteFunc(c.Findings, func(f finding.Finding) bool { return f.Sheet == b.Sheet.Name && f.Cell == column.At.String() })
			if told[column.Caption] {
				continue
			}
			told[column.Caption] = true
			c.Findings = append(c.Findings, finding.Finding{
				Severity: columnNear.severity, Code: columnNear.code, Sheet: b.Sheet.Name, Cell: column.At.String(),
				Message: fmt.Sprintf("the column %s differs by a few days from RBI's %s, and is checked as that. Use the present form.", quote(column.Caption), list(labels)),
			})
		}
	}
}

// cutBuckets lists the buckets that overlap a column which is none of the form's, and is not one for
// actual flows or an earlier period.
func cutBuckets(c *locate.Copy) map[*locate.Block][]int {
	before := func(a, b calendar.Tenor) bool { return b == calendar.Forever || a.Years() < b.Years() }
	cut := map[*locate.Block][]int{}
	for _, b := range c.Blocks {
		for _, column := range b.Columns {
			span, edges := parse.Span(column.Caption)
			for k := 0; len(column.Of) == 0 && !column.Apart && edges == parse.BothEdges && k < len(c.Form.Columns); k++ {
				if f := c.Form.Columns[k]; f.Role == form.Bucket && before(f.Span.From, span.To) && before(span.From, f.Span.To) {
					cut[b] = append(cut[b], k)
				}
			}
		}
	}
	return cut
}
