package locate

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/rbialm/rbialm/internal/a1"
	"github.com/rbialm/rbialm/internal/excel/workbook"
	"github.com/rbialm/rbialm/internal/finding"
)

// Settle gives a mapping with choices made in it, and the faults of those that cannot be. m may be nil, and does not change.
func Settle(w *workbook.Workbook, m *Mapping, choices []string) (*Mapping, []finding.Finding) {
	if len(choices) == 0 {
		return m, nil
	}
	s := newSurvey(w, m, choices)
	gone := map[*Entry]bool{}
	for _, p := range s.pins {
		gone[p.entry] = gone[p.entry] || (p.outranked && p.entry != nil)
	}
	settled := m.keeping(func(e *Entry) bool { return !gone[e] })
	for _, p := range s.pins {
		switch {
		case p.rank != ofChoice && !gone[p.entry]:
		case p.captioned():
			for _, l := range p.met {
				settled.addEntry(p, s.keyOf(p.sheet, p.kind, l))
			}
		default:
			settled.set(p)
		}
	}
	return settled, slices.DeleteFunc(s.findings, func(f finding.Finding) bool { return !strings.HasPrefix(f.Message, "the choice ") })
}

// keyOf gives an entry that finds a line or a column and no other: by its code or its caption alone where that will do,
// since those last when rows are inserted.
func (s *Survey) keyOf(sheet *workbook.Sheet, kind string, l label) Entry {
	codes, captions := 0, 0
	for _, r := range s.runs {
		for _, other := range r.labels(kind) {
			if r.Sheet != sheet || other.at == l.at || (kind != rowPin && other.at.Column == l.at.Column) {
				continue
			}
			if other.code == l.code {
				codes++
			}
			if captionKey(other.caption) == captionKey(l.caption) {
				captions++
			}
		}
	}
	switch {
	case l.code != "" && codes == 0:
		return Entry{Code: l.code, Caption: l.caption}
	case captions == 0 && captionKey(l.caption) != "":
		return Entry{Caption: l.caption}
	}
	return Entry{Caption: l.caption, Cell: l.at.String()}
}

func (r *run) labels(kind string) (all []label) {
	for i := 0; kind == rowPin && i < len(r.lines); i++ {
		all = append(all, label{at: r.lines[i].at, caption: r.lines[i].caption, code: r.lines[i].code})
	}
	for i := 0; kind != rowPin && i < len(r.headings); i++ {
		all = append(all, r.headings[i].label())
	}
	return all
}

func (m *Mapping) addEntry(p *pin, e Entry) {
	s := m.sheet(p.sheet.Name, "")
	if e.Undated = p.kind == undatedPin; !e.Undated {
		e.Is, e.Rule = append([]string{}, p.ids...), p.rule
	}
	if p.kind == rowPin {
		s.Rows = append(s.Rows, e)
	} else if !slices.ContainsFunc(s.Columns, func(other Entry) bool { return fmt.Sprint(other) == fmt.Sprint(e) }) { // a header may be repeated
		s.Columns = append(s.Columns, e)
	}
}

// set writes down a choice that is for a sheet or a form.
func (m *Mapping) set(p *pin) {
	within := p.area.First.String()
	if p.kind == skipPin || p.kind == fieldPin {
		within = ""
	}
	switch s := m.sheet(p.sheet.Name, within); p.kind {
	case skipPin:
		s.Skip = true
	case fieldPin:
		fields := map[string]string{p.ids[0]: p.area.First.String()}
		for kind, cell := range s.Fields {
			fields[kind] = cmp.Or(fields[kind], cell)
		}
		s.Fields = fields
	case formPin:
		s.Form = p.ids[0]
	case currencyPin:
		s.Currency = p.ids[0]
	case unitPin:
		s.Unit = p.ids[0]
	}
}

// rulePrefix opens the name of a text that holds the rule of the name which ends as it does.
const rulePrefix = "alm.where."

// Names gives the defined names by which the workbook would say for itself what the mapping says: each one's formula,
// or nothing for one that is to be removed. It is called once the forms have been looked for.
func (s *Survey) Names() map[string]string {
	names, serial := map[string]string{}, 0
	for _, name := range s.book.Names {
		if n, ok := serialOf(name.Name); ok {
			serial = max(serial, n)
		}
	}
	for _, p := range s.pins {
		if p.outranked && p.name != "" {
			names[p.name] = ""
			if n, ok := serialOf(p.name); ok && p.rule.given() {
				names[rulePrefix+"_"+strconv.Itoa(n)] = ""
			}
		}
	}
	for _, p := range s.pins {
		if _, removed := names[p.name]; p.name != "" && !removed {
			continue
		}
		for _, area := range p.areas() {
			serial++
			names[p.nameNumbered(serial)] = "'" + strings.ReplaceAll(p.sheet.Name, "'", "''") + "'!" + absolute(area)
			if p.rule.given() {
				names[rulePrefix+"_"+strconv.Itoa(serial)] = `"` + p.rule.String() + `"`
			}
		}
	}
	return names
}

func serialOf(name string) (int, bool) {
	_, digits, _ := strings.Cut(name, "._")
	n, err := strconv.ParseInt(digits, 10, 32)
	return int(n), err == nil && strings.HasPrefix(strings.ToLower(name), "alm.")
}

// areas lists the cells for which the pin holds.
func (p *pin) areas() (all []workbook.Range) {
	if !p.captioned() && !p.outranked {
		return []workbook.Range{p.area}
	}
	for _, l := range p.met {
		all = append(all, workbook.Range{First: l.at, Last: l.at})
	}
	return all
}

func (p *pin) nameNumbered(serial int) string {
	ids := p.ids
	if len(ids) == 0 && (p.kind == rowPin || p.kind == columnPin) {
		ids = []string{"none"}
	}
	return strings.ToLower(strings.ReplaceAll(strings.Join(slices.Concat([]string{"alm", p.kind}, ids, []string{"_" + strconv.Itoa(serial)}), "."), "-", "_"))
}

func absolute(area workbook.Range) string {
	cell := func(at workbook.Ref) string { return "$" + a1.Column(at.Column) + "$" + strconv.Itoa(at.Row) }
	if area.First == area.Last {
		return cell(area.First)
	}
	return cell(area.First) + ":" + cell(area.Last)
}
