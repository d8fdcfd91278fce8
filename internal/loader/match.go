package loader

import (
	"github.com/rbialm/rbialm/engine/table"
	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/parse"
)

// lookup is what a text in a key column stands for.
type lookup struct {
	rule     *rule
	head     book.Head // that it names outright
	total    totalKind
	against  bool // the head is named in words, and is on the other side from the sheet's name
	doubtful bool // its name may be of either side
}

// match is how a row got its head.
type match struct {
	head    book.Head
	ignore  bool
	own     bool    // a cell of the row gave the head, not the sheet
	rules   []*rule // whose defaults apply, the narrowest first
	unknown int     // the first key column whose text gave nothing, or -1
	rivals  [2]int  // key columns that give different heads
	clash   bool
	keyed   bool // a key column holds something
	total   totalKind
}

func (r *rowReader) lookUp(key int, text string) *lookup {
	if known, ok := r.codes[key].get(text); ok {
		return known
	}
	column, clean := r.keys[key], parse.Clean(text)
	var l *lookup
	if !parse.Absent(clean) {
		l = &lookup{total: totalLabel(clean), rule: r.findRule(column, clean)}
		if r.roles[column].kind != codeColumn && (key == 0 || column == r.origin.Columns[book.FieldHead]) {
			if l.head, l.doubtful = r.either.head(clean); l.head != 0 && isMapped(r.settings) && (column != r.origin.Columns[book.FieldHead] || !isOwnName(l.head, clean)) {
				l.head = 0
			}
			_, settled := r.either.find(clean)
			l.against = l.head != 0 && clean != l.head.String() && !settled && againstName(l.head, r.bounds.Name)
		}
		// A pattern is not meant for a head's own name or for "Total".
		if l.rule != nil && !l.rule.codes.exact() && (l.total != noTotal || (l.head != 0 && column == r.origin.Columns[book.FieldHead])) {
			l.rule = nil
		}
	}
	r.codes[key].put(text, l)
	return l
}

// findHead takes the head from Mapping's codes or the head column, then from the sheet.
func (r *rowReader) findHead() {
	m := &r.match
	*m = match{rules: m.rules[:0], unknown: -1}
	if r.filters != nil {
		if column := r.filteredBy(); column >= 0 {
			m.leaveOut(column)
			return
		}
	}
	var guessed book.Head // from a column that is only loosely the head, which any rule overrides
	strict := false
	for key, column := range r.keys {
		cell := r.row.Cell(column)
		if cell.Kind == table.Empty {
			continue
		}
		isHead := column == r.origin.Columns[book.FieldHead] && r.roles[column].rank > loose
		l := r.lookUp(key, cell.Text)
		switch {
		case l == nil && cell.Kind != table.NoValue:
			continue
		case l != nil && l.rule != nil && l.rule.ignore && l.rule.column != "" && l.total == noTotal:
			m.leaveOut(column)
			return
		case l != nil && l.rule != nil && (l.rule.head != 0 || l.rule.ignore):
			m.offer(l.rule.head, l.rule.ignore, column)
		case l != nil && l.head != 0 && isHead:
			if m.offer(l.head, false, column); l.against || l.doubtful {
				r.tally.firstAgainst.note(r.row.Number)
			}
		case l != nil && l.head != 0 && !l.against && !l.doubtful:
			guessed = l.head
		default:
			if strict = strict || isHead || cell.Kind >= table.Error; m.unknown < 0 {
				m.unknown = column
			}
		}
		if m.keyed = true; l != nil {
			if m.total = max(m.total, l.total); l.rule != nil {
				m.rules = append(m.rules, l.rule)
			}
		}
	}
	r.fallBack(guessed, strict)
}

// leaveOut is for a row of Mapping that names its column, which beats whatever another column says.
func (m *match) leaveOut(column int) {
	m.head, m.clash, m.ignore, m.own, m.keyed, m.rivals[0] = 0, false, true, true, true, column
}

func (m *match) offer(head book.Head, ignore bool, column int) {
	if !m.own {
		m.head, m.ignore, m.own, m.rivals[0] = head, ignore, true, column
	} else if head != m.head {
		m.clash, m.rivals[1] = true, column
	}
}

// fallBack gives a row with no head of its own the sheet's, unless its head column holds something unknown.
func (r *rowReader) fallBack(guessed book.Head, strict bool) {
	m := &r.match
	switch {
	case m.clash:
		m.head, m.ignore = 0, false
	case m.own || strict:
	case len(r.sheetRules) > 0 && r.sheetRules[0].head != 0:
		m.head = r.sheetRules[0].head
	case guessed != 0:
		m.head, m.own = guessed, true
	default:
		m.head = r.namedHead
	}
	for _, rule := range r.sheetRules {
		if rule.sheet != "" {
			m.rules = append(m.rules, rule)
		}
	}
	if rule := r.headRules[m.head]; rule != nil {
		m.rules = append(m.rules, rule)
	}
	if n := len(r.sheetRules); n > 0 && r.sheetRules[n-1].sheet == "" {
		m.rules = append(m.rules, r.sheetRules[n-1])
	}
}

// reportHead says why the row has no head.
func (r *rowReader) reportHead() {
	m := &r.match
	if !m.clash && r.visit.unmapped != nil {
		r.visit.unmapped(r)
	}
	switch text, ok := r.text(m.unknown); {
	case m.clash:
		r.fail(m.rivals[1], "head.conflict", "%s %s and %s %s give different heads. In Mapping, say which column each code is for. A code with its column and the head ignore leaves its rows out.",
			r.name(m.rivals[0]), quoted(r.peek(m.rivals[0])), r.name(m.rivals[1]), quoted(r.peek(m.rivals[1])))
	case m.unknown >= 0 && !ok:
	case m.unknown >= 0 && m.unknown == r.origin.Columns[book.FieldHead] && !isMapped(r.settings):
		r.fail(m.unknown, "head.unknown", "%s is not a head. %s Mapping can also give it one.", quoted(text), unknownHead(text))
	case m.unknown >= 0:
		r.fail(m.unknown, "head.unmapped", "%s %s has no head. Give it one in Mapping; rbialm map drafts the rows.", r.name(m.unknown), quoted(text))
	case len(r.keys) > 0:
		r.fail(r.keys[0], "head.missing", "%s is blank. Fill it in on every row, or give the sheet a head in Mapping.", r.name(r.keys[0]))
	default:
		r.faults++ // Open has reported it for the whole table
	}
}
