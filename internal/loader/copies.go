package loader

import (
	"cmp"
	"slices"

	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/money"
)

// reportCopies looks for a table that repeats or sums up others: one whose total under a head is theirs too.
// Where both have ids, those tell. The table with less detail is the one that is named.
func (p *pass) reportCopies(found *finding.List) {
	suspects := make([]int, len(p.listings))
	for i := range suspects {
		suspects[i] = i
	}
	slices.SortFunc(suspects, func(a, b int) int {
		return cmp.Or(cmp.Compare(p.listings[a].detail(), p.listings[b].detail()), cmp.Compare(p.tallies[a].rows, p.tallies[b].rows), cmp.Compare(b, a))
	})
	for n, i := range suspects {
		l, t := p.listings[i], p.tallies[i]
		head, twin := p.repeated(i, suspects[n+1:])
		if head == 0 {
			p.reportOverlap(i, found)
			continue
		}
		// Two tables that the book asks for may agree by chance, but not row for row.
		report := found.Errorf
		if l.declared && p.listings[twin].declared && (t.rows < 10 || t.rows != p.tallies[twin].rows) {
			report = found.Warnf
		}
		report(l.whole(), "table.copy", "Its %s add up to %s, as do those in %s or in the other sheets together, so this looks like a copy or a summary. "+
			"Add it to skip_sheets, or list the sheets to count in position_sheets.", head, t.heads[head], quoted(p.listings[twin].bounds.Name))
	}
}

// reportOverlap refuses a table that the book does not ask for by name, if it has a head in common with a better one:
// a trial balance beside the accounts, or last month's extract beside this month's.
func (p *pass) reportOverlap(i int, found *finding.List) {
	l := p.listings[i]
	for j, other := range p.listings {
		doubt := ""
		switch {
		case l.declared || l.buckets != nil:
			return
		case l.stale && !other.stale && (!l.numbered || !other.numbered): // ids tell by themselves
			doubt = "is of another date"
		case l.detail() == 0 && other.numbered && l.namedHead == 0:
			doubt = "has no ids or dates"
		default:
			continue
		}
		for _, head := range book.Heads() {
			if p.tallies[i].heads[head] != 0 && p.tallies[j].heads[head] != 0 {
				found.Errorf(l.whole(), "table.copy", "This %s, and has %s as %s does, so they may count twice. Add it to skip_sheets, or list the sheets to count in position_sheets.",
					doubt, head, quoted(other.bounds.Name))
				return
			}
		}
	}
}

func (l *listing) detail() (n int) {
	for _, f := range [...]book.Field{book.FieldID, book.FieldID, book.FieldMaturity} {
		if l.origin.Columns[f] >= 0 {
			n++
		}
	}
	return n
}

// repeated returns a head whose total in the i-th listing is that of one of the others or of them all, and one such listing.
func (p *pass) repeated(i int, others []int) (book.Head, int) {
	for _, head := range book.Heads() {
		ours := p.tallies[i].heads[head]
		var rest money.Amount
		for _, j := range others {
			if ours == 0 || (p.listings[i].origin.Columns[book.FieldID] >= 0 && p.listings[j].origin.Columns[book.FieldID] >= 0) {
				continue
			}
			theirs := p.tallies[j].heads[head]
			if rest += theirs; theirs == ours || rest == ours {
				return head, j
			}
		}
	}
	return 0, 0
}
