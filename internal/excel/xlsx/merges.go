package xlsx

import (
	"strings"
	"sync/atomic"

	"github.com/rbialm/rbialm/engine/table"
)

// maxMerges bounds the ranges that are kept of one sheet.
const maxMerges = 100_000

// merges holds what the last whole reading of a sheet found.
type merges struct{ atomic.Pointer[[]table.Area] }

func (m *merges) list() []table.Area {
	if found := m.Load(); found != nil {
		return *found
	}
	return nil
}

// mergedDown adds the ranges in a piece of a sheet that join several rows of one column.
func mergedDown(found []table.Area, text string) []table.Area {
	if !strings.Contains(text, "mergeCell") {
		return found
	}
	m := markup{rest: text}
	for t, ok := m.next(); ok && len(found) < maxMerges; t, ok = m.next() {
		if t.name != "mergeCell" {
			continue
		}
		if area, ok := ParseRange(t.attribute("ref")); ok && area.FirstColumn == area.LastColumn && area.FirstRow < area.LastRow {
			found = append(found, area)
		}
	}
	return found
}
