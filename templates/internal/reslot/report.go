package reslot

import (
	"fmt"
	"slices"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/form"
	"github.com/rbialm/rbialm/internal/money"
	"github.com/rbialm/rbialm/internal/slot"
	"github.com/rbialm/rbialm/templates/internal/locate"
)

// CodeUndated is that of an amount which a mapping must give to one of the columns that divide its bucket.
const CodeUndated = "figure.undated"

// oddity is something that amounts have in common, and that is to be reported once.
type oddity struct {
	kind       int
	row, other int // other is a row that takes the same positions, or the bucket that is divided
}

// The kinds of oddity.
const (
	leftOver = iota
	inRest
	twice
	undated
	bucketed
)

// odd is the amounts that have an oddity.
type odd struct {
	total   decimal.Decimal
	amounts []*amount
}

func (s *sheet) note(o oddity, a *amount, factor decimal.Decimal) {
	if s.odd[o] == nil {
		s.odd[o] = new(odd)
	}
	s.odd[o].total, s.odd[o].amounts = s.odd[o].total.Add(a.amount.Mul(factor)), append(s.odd[o].amounts, a)
}

// meets reports whether an amount's positions meet a part's rule, and any fault in the rule.
func (s *sheet) meets(part locate.Part, a *amount) bool {
	index := s.sorter.index[part.String()]
	r := s.sorter.rules[index]
	if o := (oddity{-1, part.Row, 0}); s.odd[o] == nil {
		if s.odd[o] = new(odd); r.badHead != "" {
			s.found.Errorf(part.Line.Place(), "mapping.unknown", "this line takes the head %s, and there is none of that name.", r.badHead)
		}
		for _, c := range r.conditions {
			if column := s.sorter.columns[c.column]; column.read == nil {
				s.found.Errorf(part.Line.Place(), "part.column", "this line takes positions by %s, which the book does not give. Add that column, or correct the mapping.", finding.Quote(column.name))
			}
		}
	}
	return a.class.meets(index)
}

// columnsFor lists the copy's columns among which an amount may lie.
func (s *sheet) columnsFor(item int, a *amount) (in *locate.Block, columns []*locate.Column) {
	f := s.copy.Form
	for _, b := range s.copy.Blocks {
		onSide := func(l *locate.Line) bool {
			return l.Block == b && len(l.Of) > 0 && f.Rows[l.Of[0]].Side == s.form.Rows[item].Side
		}
		columns = nil
		for c, column := range f.Columns {
			piece := s.pieceOf(column)
			if to := b.Column(c); a.first <= piece && piece <= a.last && column.Average != form.Yield && to != nil && !slices.Contains(columns, to) {
				columns = append(columns, to)
			}
		}
		if len(columns) > 1 && slices.ContainsFunc(s.copy.Lines, onSide) {
			return b, columns
		}
	}
	return nil, nil
}

// checkReach notes an amount that may lie in any of several columns.
func (s *sheet) checkReach(item int, a *amount, factor decimal.Decimal) {
	if a.first == a.last {
		return
	}
	if b, _ := s.columnsFor(item, a); b != nil && a.Tags&slot.Prebucketed != 0 {
		s.note(oddity{bucketed, item, a.bucket}, a, factor)
	} else if b != nil {
		s.note(oddity{undated, item, a.bucket}, a, factor)
	}
}

func (s *sheet) report() {
	for o, all := range s.odd {
		if len(all.amounts) == 0 {
			continue
		}
		first := slices.MinFunc(all.amounts, func(a, b *amount) int { return a.at.Compare(b.at) })
		what := fmt.Sprintf("%s %s", money.Grouped(all.total.Shift(-int32(s.form.Unit)).StringFixed(int32(s.form.Decimals))), s.form.Unit)
		switch o.kind {
		case undated, bucketed:
			s.reportReach(o, first, what)
		case twice:
			s.found.Errorf(s.lineOf(o.other).Place(), "part.twice", "this line and %s both take %s of %s, such as the position at %s (%s). "+
				`Narrow one, or mark one "of_which" if it is not to be added.`, s.lineOf(o.row).At, what, s.copy.Name(s.form.Rows[o.row].Parent), first.at.Address(), s.describe(o.row, first))
		case leftOver:
			part := s.form.Row(s.form.Rows[o.row].Children[0].ID)
			s.found.Errorf(s.lineOf(part).Place(), "part.left_over", "the lines of %s leave %s over, such as the position at %s. It has %s. "+
				"Say which line takes these, or let one take the rest.", s.copy.Name(o.row), what, first.at.Address(), s.describe(part, all.amounts...))
		case inRest:
			if line := s.lineOf(o.row); line != nil {
				s.found.Notef(line.Place(), "part.rest", "this line takes the rest of %s, which is %s. It has %s.", s.copy.Name(s.form.Rows[o.row].Parent), what, s.describe(o.row, all.amounts...))
			}
		}
	}
}

func (s *sheet) reportReach(o oddity, first *amount, what string) {
	b, columns := s.columnsFor(o.row, first)
	var names []string
	for _, column := range columns {
		names = append(names, finding.Quote(column.Caption))
	}
	at := finding.Place{Sheet: b.Sheet.Name, Row: columns[0].At.Row, Column: columns[0].At.Column}
	row, among := finding.Quote(s.form.Rows[o.row].Label)+" ("+s.form.Rows[o.row].ID+")", strings.Join(names, " and ")
	if o.kind == bucketed {
		s.found.Errorf(at, "template.bucket", "the book has %s of %s already bucketed, as at %s, in a column that cannot be split between %s. "+
			"Give its contracts, or bucket it as the template does.", what, row, first.at.Address(), among)
		return
	}
	s.found.Errorf(at, CodeUndated, "%s of %s, such as the position at %s, goes in RBI's bucket %s with no date, and RBI's rule does not say how much is in %s. "+
		`Say in a mapping which column takes what is "undated".`, what, row, first.at.Address(), finding.Quote(s.buckets[o.other].Label), among)
}

func (s *sheet) lineOf(part int) *locate.Line { return s.copy.Parts[part-s.copy.Parts[0].Row].Line }

// describe gives some of the values that amounts have in the columns by which a part and its fellows are told apart.
func (s *sheet) describe(part int, amounts ...*amount) string {
	const most = 6
	var columns []int
	for _, other := range s.copy.Parts {
		if s.form.Rows[other.Row].Parent == s.form.Rows[part].Parent && !other.Rest {
			for _, c := range s.sorter.rules[s.sorter.index[other.String()]].conditions {
				columns = append(columns, c.column)
			}
		}
	}
	slices.Sort(columns)
	columns = slices.Compact(columns)
	var all []string
	for _, a := range amounts {
		words := []string{"head " + a.Head.String()}
		if len(columns) > 0 {
			words = nil
		}
		for _, c := range columns {
			words = append(words, s.sorter.columns[c].name+" "+finding.Quote(a.values[c]))
		}
		all = append(all, strings.Join(words, " with "))
	}
	slices.Sort(all)
	if all = slices.Compact(all); len(all) > most {
		all = append(all[:most], "and others")
	}
	return strings.Join(all, "; ")
}
