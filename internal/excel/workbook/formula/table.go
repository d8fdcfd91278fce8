package formula

import (
	"slices"
	"strings"
)

// Table is an Excel Table, whose columns a formula can name.
type Table struct {
	Name           string
	Area           // with its header and totals rows
	Header, Totals bool
	Columns        []string
}

// part gives the cells of a structured reference such as [Amount] or [[#This Row],[Jan]:[Mar]], seen from a row.
func (t Table) part(brackets string, row int) (Area, bool) {
	data := t.Area
	if t.Header {
		data.Top++
	}
	if t.Totals {
		data.Bottom--
	}
	bands := map[string][2]int{"#all": {t.Top, t.Bottom}, "#data": {data.Top, data.Bottom}}
	if t.Header {
		bands["#headers"] = [2]int{t.Top, t.Top}
	}
	if t.Totals {
		bands["#totals"] = [2]int{t.Bottom, t.Bottom}
	}
	if data.Holds(row, data.Left) {
		bands["#this row"] = [2]int{row, row}
	}
	var rows, columns []int
	for _, item := range items(brackets) {
		if band, ok := bands[strings.ToLower(item)]; ok {
			rows = append(rows, band[:]...)
			continue
		}
		name := escapedInBrackets.Replace(item)
		i := slices.IndexFunc(t.Columns, func(column string) bool { return strings.EqualFold(column, name) })
		if i < 0 {
			return t.Area, false
		}
		columns = append(columns, t.Left+i)
	}
	if len(rows) > 0 {
		data.Top, data.Bottom = slices.Min(rows), slices.Max(rows)
	}
	if len(columns) > 0 {
		data.Left, data.Right = slices.Min(columns), slices.Max(columns)
	}
	return data, data.Top <= data.Bottom
}

var escapedInBrackets = strings.NewReplacer("''", "'", "'[", "[", "']", "]", "'#", "#", "'@", "@")

// items lists what a structured reference names. The Excel pane shows [#This Row] as @.
func items(brackets string) (list []string) {
	inner := func(s string) string { return strings.TrimSuffix(s[1:], "]") }
	rest, thisRow := strings.CutPrefix(inner(brackets), "@")
	if thisRow {
		list = append(list, "#This Row")
	}
	if rest != "" && !strings.HasPrefix(strings.TrimLeft(rest, " "), "[") {
		return append(list, rest)
	}
	for i := strings.IndexByte(rest, '['); i >= 0; i = strings.IndexByte(rest, '[') {
		end := i + bracketLength(rest[i:])
		list, rest = append(list, inner(rest[i:end])), rest[end:]
	}
	return list
}
