package finding

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/rbialm/rbialm/internal/money"
)

// listed is how many findings of one kind are spelled out for a sheet. The rest are counted.
const listed = 20

// List gathers findings in bounded memory. It keeps the first of each kind by place, so what it reports
// does not depend on the order of adding or merging. The zero List is ready; it is not safe for concurrent use.
type List struct {
	groups map[kind]*group
	sums   map[sumKind]*sum
}

type kind struct {
	severity, code, sheet string
	// Warnings and notes about cells are kept apart by these too, for Grouped.
	format string
	column int
}

type group struct {
	first  []entry // in order
	count  int
	latest Place // of the finding added last
}

type entry struct {
	at      Place
	message string
}

func comparePlaces(a, b Place) int {
	return cmp.Or(cmp.Compare(a.Row, b.Row), cmp.Compare(a.Column, b.Column))
}

func compareEntries(a, b entry) int {
	return cmp.Or(comparePlaces(a.at, b.at), cmp.Compare(a.message, b.message))
}

// Errorf adds an error. Its message says what is wrong, then how to mend it.
func (l *List) Errorf(at Place, code, format string, args ...any) {
	l.addf(Error, at, code, format, args...)
}

// Warnf adds a warning.
func (l *List) Warnf(at Place, code, format string, args ...any) {
	l.addf(Warning, at, code, format, args...)
}

// Notef adds a note.
func (l *List) Notef(at Place, code, format string, args ...any) {
	l.addf(Note, at, code, format, args...)
}

// AddFault adds a Fault as an error.
func (l *List) AddFault(f *Fault) { l.Errorf(f.Place, f.Code, "%s", f.Message) }

func (l *List) addf(severity string, at Place, code, format string, args ...any) {
	k := kind{severity: severity, code: code, sheet: at.Sheet}
	if severity != Error && at.Row != 0 {
		k.format, k.column = format, at.Column
	}
	g := l.group(k)
	if len(g.first) == listed && comparePlaces(at, g.first[listed-1].at) > 0 {
		if at != g.latest {
			g.count++ // not worth wording
		}
	} else {
		g.add(entry{at, fmt.Sprintf(format, args...)})
	}
	g.latest = at
}

func (l *List) group(k kind) *group {
	g := l.groups[k]
	if g == nil {
		if l.groups == nil {
			l.groups = map[kind]*group{}
		}
		g = &group{}
		l.groups[k] = g
	}
	return g
}

// add counts the entry unless the very same one is listed already, as when two statements miss one date.
func (g *group) add(e entry) {
	i, repeated := slices.BinarySearchFunc(g.first, e, compareEntries)
	if repeated {
		return
	}
	g.count++
	g.first = slices.Insert(g.first, i, e)
	g.first = g.first[:min(len(g.first), listed)]
}

// Merge adds all of another list.
func (l *List) Merge(other *List) {
	l.mergeSums(other)
	for k, theirs := range other.groups {
		l.group(k).merge(theirs)
	}
}

func (g *group) merge(other *group) {
	for _, e := range other.first {
		g.add(e)
	}
	g.count += other.count - len(other.first)
}

// MergeNew takes in the other list's findings of the codes that this one lacks.
func (l *List) MergeNew(other *List) {
	known := map[string]bool{}
	for _, f := range l.All() {
		known[f.Code] = true
	}
	maps.DeleteFunc(other.groups, func(k kind, _ *group) bool { return known[k.code] })
	maps.DeleteFunc(other.sums, func(k sumKind, _ *sum) bool { return known[k.Code] })
	l.Merge(other)
}

// HasErrors reports whether any finding is an error.
func (l *List) HasErrors() bool {
	for k := range l.groups {
		if k.severity == Error {
			return true
		}
	}
	return false
}

// All returns the findings: errors first, then by sheet and kind, then by place. It is never nil.
func (l *List) All() []Finding {
	var byCode List
	for k, g := range l.withSumsWorded().groups {
		byCode.group(kind{severity: k.severity, code: k.code, sheet: k.sheet}).merge(g)
	}
	all := []Finding{}
	for _, k := range byCode.kinds() {
		all = append(all, byCode.groups[k].findings(k)...)
	}
	return all
}

func (l *List) kinds() []kind {
	rank := map[string]int{Error: 0, Warning: 1, Note: 2}
	return slices.SortedFunc(maps.Keys(l.groups), func(a, b kind) int {
		first, other := l.groups[a].first[0], l.groups[b].first[0]
		return cmp.Or(cmp.Compare(rank[a.severity], rank[b.severity]), cmp.Compare(a.sheet, b.sheet),
			comparePlaces(first.at, other.at), cmp.Compare(a.code, b.code), cmp.Compare(first.message, other.message), cmp.Compare(a.format, b.format))
	})
}

func (g *group) findings(k kind) (all []Finding) {
	for _, e := range g.first {
		all = append(all, Finding{Severity: k.severity, Code: k.code, Sheet: k.sheet, Cell: e.at.Cell(), Message: e.message})
	}
	if more := g.count - len(g.first); more > 0 {
		last := &all[len(all)-1]
		last.More = more
		last.Message += fmt.Sprintf(" There are %s more of this kind.", money.Grouped(fmt.Sprint(more)))
	}
	return all
}
