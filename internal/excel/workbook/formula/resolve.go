package formula

import (
	"slices"
	"strconv"
	"strings"

	"github.com/rbialm/rbialm/internal/excel/xlsx"
)

// Scope is what the formulas of one workbook can refer to. It is safe for concurrent use.
type Scope struct {
	sheets map[string]int
	names  map[scopedName]string
	tables map[string]Table
	listed []Table
}

type scopedName struct {
	name  string
	sheet int // or everywhere
}

const everywhere = -1

// NewScope takes the names of the worksheets in tab order.
func NewScope(sheets []string, names []xlsx.DefinedName, tables []Table) *Scope {
	s := &Scope{sheets: map[string]int{}, names: map[scopedName]string{}, tables: map[string]Table{}, listed: tables}
	for i, name := range slices.Backward(sheets) {
		s.sheets[strings.ToLower(name)] = i
	}
	for _, name := range names {
		sheet, found := s.sheets[strings.ToLower(name.Sheet)]
		if name.Sheet == "" {
			sheet, found = everywhere, true
		}
		if found {
			s.names[scopedName{strings.ToLower(name.Name), sheet}] = strings.TrimPrefix(name.Formula, "=")
		}
	}
	for _, t := range tables {
		s.tables[strings.ToLower(t.Name)] = t
	}
	return s
}

// span gives the first and last sheet that a prefix such as 'A b'! or Jan:Mar! names.
func (p *parser) span(prefix string) (first, last int, ok bool) {
	if prefix == "" {
		return p.at.Sheet, p.at.Sheet, true
	}
	if prefix = strings.ToLower(prefix[:len(prefix)-1]); prefix[0] == '\'' {
		prefix = unquote(prefix)
	}
	from, to, several := strings.Cut(prefix, ":")
	if !several {
		to = from
	}
	first, ok = p.sheets[from]
	last, alsoOK := p.sheets[to]
	return min(first, last), max(first, last), ok && alsoOK
}

const whyElsewhere = "it refers to another workbook, or to a sheet that is not here"

// operand gives the node for a token that stands for a value, and notes the cells that it reads.
func (p *parser) operand(t token) *node {
	switch t.kind {
	case tokenNumber:
		if f, err := strconv.ParseFloat(t.text, 64); err == nil {
			return constant(number(f))
		}
		return constant(unknown(whyUnreadable))
	case tokenText:
		return constant(text(unquote(t.text)))
	case tokenError:
		return constant(failure(t.text))
	case tokenArea:
		return p.area(t)
	case tokenTable:
		open := strings.IndexByte(t.text, '[')
		return p.table(t.sheet, t.text[:open], t.text[open:])
	case tokenName:
		return p.name(t)
	}
	return nil
}

func (p *parser) read(a Area) *node {
	p.Reads = append(p.Reads, a)
	return constant(refer(a))
}

func (p *parser) area(t token) *node {
	first, last, ok := p.span(t.sheet)
	if !ok {
		return constant(unknown(whyElsewhere))
	}
	if p.room -= last - first; p.room < 0 {
		return p.lost(whyLong)
	}
	if p.inName > 0 { // a name is written as seen from A1
		t.first, t.last = t.first.moved(p.at.Top-1, p.at.Left), t.last.moved(p.at.Top-1, p.at.Left)
	}
	a := Area{
		Top: min(t.first.row, t.last.row), Bottom: max(t.first.row, t.last.row),
		Left: min(t.first.column, t.last.column) - 1, Right: max(t.first.column, t.last.column) - 1,
	}
	if a.Top == 0 {
		a.Top, a.Bottom = 1, xlsx.MaxRows
	}
	if a.Left < 0 {
		a.Left, a.Right = 0, xlsx.MaxColumns-1
	}
	if a.Sheet = first; first == last {
		return p.read(a)
	}
	sheets := &node{op: opSheets}
	for ; a.Sheet <= last; a.Sheet++ {
		sheets.args = append(sheets.args, p.read(a))
	}
	return sheets
}

func (p *parser) table(sheet, name, brackets string) *node {
	if _, _, here := p.span(sheet); !here {
		return constant(unknown(whyElsewhere))
	}
	t, found := p.tables[strings.ToLower(name)]
	if name == "" {
		i := slices.IndexFunc(p.listed, func(t Table) bool { return t.Sheet == p.at.Sheet && t.Holds(p.at.Top, p.at.Left) })
		if found = i >= 0; found {
			t = p.listed[i]
		}
	}
	if !found {
		return p.lost("it refers to a Table that is not known here")
	}
	part, ok := t.part(brackets, p.at.Top)
	if !ok {
		p.read(t.Area)
		return constant(unknown("it refers to a part of a Table that is not there"))
	}
	return p.read(part)
}

// lost stands for a reference that could be to any cell.
func (p *parser) lost(why string) *node {
	p.ReadsAnywhere = true
	return constant(unknown(why))
}

func (p *parser) name(t token) *node {
	const deepest = 20
	name := strings.ToLower(t.text)
	if name == "true" || name == "false" {
		return constant(truth(name == "true"))
	}
	sheet, _, ok := p.span(t.sheet)
	if !ok && t.sheet != "[0]!" { // which is this workbook
		return constant(unknown(whyElsewhere))
	}
	meaning, found := p.names[scopedName{name, sheet}]
	if !found || !ok {
		meaning, found = p.names[scopedName{name, everywhere}]
	}
	switch _, isTable := p.tables[name]; {
	case !found && isTable:
		return p.table("", name, "[]")
	case !found && strings.HasPrefix(name, "_xlpm."): // a variable of LET or LAMBDA
		return constant(unknown("it has variables"))
	case !found:
		return p.lost("it uses the name " + strconv.Quote(t.text) + ", which is not known here")
	case p.inName == deepest:
		return p.lost(whyLong)
	}
	p.inName++
	defer func() { p.inName-- }()
	return p.whole(meaning)
}
