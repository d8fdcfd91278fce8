package reslot

import (
	"maps"
	"slices"
	"strings"

	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/loader"
	"github.com/rbialm/rbialm/internal/parse"
	"github.com/rbialm/rbialm/templates/internal/locate"
)

// sorter tells which of the lines' rules a position meets. Workers share it.
type sorter struct {
	columns []column
	rules   []rule
	index   map[string]int // of a rule, by its text
}

// column is one of the book's that a rule names.
type column struct {
	name string
	read func(*book.Position) string // nil if the book lacks it
}

type rule struct {
	conditions []condition
	badHead    string // a value that is no head
}

type condition struct {
	column int
	values []string // in lower case
}

// fields are read from the position, so that they are found under any caption that the book gives them.
var fields = map[string]func(*book.Position) string{
	"head":             func(p *book.Position) string { return p.Head.String() },
	"id":               func(p *book.Position) string { return p.ID },
	"currency":         func(p *book.Position) string { return string(p.Currency) },
	"product":          func(p *book.Position) string { return p.Product },
	"counterparty":     func(p *book.Position) string { return p.Counterparty },
	"counterpartytype": func(p *book.Position) string { return p.CounterpartyType },
	"businessunit":     func(p *book.Position) string { return p.BusinessUnit },
}

func newSorter(copies []*locate.Copy, tables *loader.Book) *sorter {
	s := &sorter{index: map[string]int{}}
	for _, c := range copies {
		for _, part := range c.Parts {
			if _, known := s.index[part.String()]; !known && !part.Rest {
				s.index[part.String()], s.rules = len(s.rules), append(s.rules, s.bind(part.Rule, tables))
			}
		}
	}
	return s
}

func (s *sorter) bind(from locate.Rule, tables *loader.Book) (r rule) {
	for _, name := range slices.Sorted(maps.Keys(from.Where)) {
		c := condition{column: s.columnNamed(name, tables)}
		for _, value := range from.Where[name] {
			if head, known := loader.ParseHead(value); parse.Key(name) == "head" && known {
				value = head.String()
			} else if parse.Key(name) == "head" && !strings.HasSuffix(value, "*") {
				r.badHead = finding.Quote(value)
			}
			c.values = append(c.values, plain(value))
		}
		r.conditions = append(r.conditions, c)
	}
	return r
}

func plain(value string) string {
	return strings.ToLower(strings.Join(strings.Fields(parse.Clean(value)), " "))
}

func (s *sorter) columnNamed(name string, tables *loader.Book) int {
	if i := slices.IndexFunc(s.columns, func(c column) bool { return parse.Key(c.name) == parse.Key(name) }); i >= 0 {
		return i
	}
	c := column{name: name, read: fields[parse.Key(name)]}
	if c.read == nil {
		if i := tables.Carry(name)[0]; i >= 0 {
			c.read = func(p *book.Position) string {
				if i < len(p.Carried) { // a cell of the Buckets table may have none
					return p.Carried[i]
				}
				return ""
			}
		}
	}
	s.columns = append(s.columns, c)
	return len(s.columns) - 1
}

// values gives what a position has in each column.
func (s *sorter) values(p *book.Position, into []string) []string {
	into = into[:0]
	for _, c := range s.columns {
		if into = append(into, ""); c.read != nil {
			into[len(into)-1] = c.read(p)
		}
	}
	return into
}

// class has a byte for each rule, which is 1 if a position meets it.
type class string

func (c class) meets(rule int) bool { return rule < len(c) && c[rule] == 1 }

func (s *sorter) classOf(values []string) class {
	plainValues, met := make([]string, len(values)), make([]byte, len(s.rules))
	for i, value := range values {
		plainValues[i] = plain(value)
	}
	for i, r := range s.rules {
		if !slices.ContainsFunc(r.conditions, func(c condition) bool { return !c.holds(plainValues[c.column]) }) {
			met[i] = 1
		}
	}
	return class(met)
}

// holds takes a value that ends in * for any that starts so.
func (c condition) holds(value string) bool {
	return slices.ContainsFunc(c.values, func(wanted string) bool {
		start, open := strings.CutSuffix(wanted, "*")
		return value == wanted || (open && value != "" && strings.HasPrefix(value, start))
	})
}
