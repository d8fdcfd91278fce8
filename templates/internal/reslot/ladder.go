package reslot

import (
	"cmp"
	"slices"
	"strings"

	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/calendar"
	"github.com/rbialm/rbialm/internal/form"
	"github.com/rbialm/rbialm/internal/slot"
)

// ladder is a statement's buckets, cut into pieces at the template's edges. "Non-sensitive" follows the last of either.
type ladder struct {
	asOf    calendar.Date
	buckets calendar.Ladder
	pieces  calendar.Ladder
	within  []reach // the pieces of each bucket

	bucketEdges, pieceEdges calendar.Edges
	// statedEdges are the pieces' as a Buckets table means them, whatever the setting bucket_edge says.
	statedEdges calendar.Edges
	// chosen are the pieces that a mapping gives the undated amounts to.
	chosen []int
}

// reach is the run of pieces that an amount may lie in.
type reach struct{ first, last int }

func newLadder(b *Book, s book.Statement) *ladder {
	settings := &b.slotted.Settings
	l := &ladder{asOf: settings.AsOf, buckets: b.slotted.Plan.Ladder(s), bucketEdges: b.slotted.Plan.Edges(s)}
	for _, bucket := range l.buckets {
		first := len(l.pieces)
		for _, span := range piecesOf(b.regime.Forms, s, bucket) {
			l.pieces = append(l.pieces, calendar.Bucket{Span: span})
		}
		l.within = append(l.within, reach{first, len(l.pieces) - 1})
	}
	l.within = append(l.within, reach{len(l.pieces), len(l.pieces)})
	l.pieceEdges, l.statedEdges = slot.LayOut(l.pieces, l.asOf, settings.Words[book.KeyBucketEdge] == "exclusive"), l.pieces.On(l.asOf)
	for _, c := range b.copies {
		for _, block := range c.Blocks {
			for _, column := range block.Columns {
				for i := 0; column.Undated && c.Form.Statement == s && i < len(column.Of); i++ {
					l.chosen = append(l.chosen, l.pieceOf(c.Form.Columns[column.Of[i]]))
				}
			}
		}
	}
	return l
}

func piecesOf(forms []*form.Form, s book.Statement, bucket calendar.Bucket) (spans []calendar.Span) {
	for _, f := range forms {
		for _, column := range f.Columns {
			if f.Statement == s && column.Within == bucket.ID {
				spans = append(spans, column.Span)
			}
		}
		if spans != nil {
			return spans
		}
	}
	return []calendar.Span{bucket.Span}
}

// pieceOf gives the piece that a column shows, or -1 if it shows several.
func (l *ladder) pieceOf(c form.Column) int {
	if c.Role == form.NonSensitive {
		return len(l.pieces)
	}
	return slices.IndexFunc(l.pieces, func(piece calendar.Bucket) bool { return c.Role == form.Bucket && piece.Span == c.Span })
}

// on gives the piece of a bucket that holds a day.
func (l *ladder) on(bucket int, day calendar.Date) reach {
	piece := l.within[bucket].nearest(l.pieceEdges.Find(day))
	return reach{piece, piece}
}

func (r reach) nearest(piece int) int { return min(max(piece, r.first), r.last) }

// place finds the piece of a posting's bucket that it is in. If nothing says which, it gives all that it may be in.
func (l *ladder) place(p *slot.Posting) reach {
	all := l.within[p.Bucket]
	day, position := cmp.Or(p.Date, p.Due), p.Position
	studied := strings.HasPrefix(p.Source, "Behaviour")
	switch {
	case all.first == all.last:
		return all
	case day != 0 && l.bucketEdges.Find(day) == p.Bucket:
		return l.on(p.Bucket, day)
	case p.Tags&slot.Prebucketed != 0:
		from, to := position.Bucketed.From.After(l.asOf), position.Bucketed.To.After(l.asOf)
		return reach{all.nearest(l.statedEdges.Find(from.AddDays(1))), all.nearest(l.statedEdges.Find(to))}
	case p.Bucket == 0 && !studied && l.isAtHand(position):
		return reach{all.first, all.first}
	case p.Bucket == len(l.buckets)-1 && !studied: // such as capital, which never falls due
		return reach{all.last, all.last}
	}
	return l.settle(all)
}

// atHand are the heads that a rule puts in the first bucket because they can be had, or asked for, on any day.
var atHand = []book.Head{book.Cash, book.RBIBalances, book.BankCurrentAccounts, book.CallLending, book.CallBorrowings, book.NostroOverdrafts, book.OpenEndedFunds}

// isAtHand reports whether what a position has in the first bucket with no date is money at call, or overdue.
func (l *ladder) isAtHand(p *book.Position) bool {
	due := p.Maturity
	if len(p.Flows) > 0 {
		due = p.Flows[0].Date
	}
	return slices.Contains(atHand, p.Head) || p.Arrears.Principal != 0 || (due != 0 && due <= l.asOf)
}

// sliver is how many days a column may lack of a bucket and still hold it: RBI's ladders end the month at both 28 and 30 days.
const sliver = 3

// settle narrows the reach of an undated share to the piece that a mapping chooses, or else by any slivers at its ends.
func (l *ladder) settle(r reach) reach {
	if i := slices.IndexFunc(l.chosen, func(piece int) bool { return r.nearest(piece) == piece }); i >= 0 {
		return reach{l.chosen[i], l.chosen[i]}
	}
	start := func(piece int) calendar.Date { return l.pieces[piece].From.After(l.asOf) }
	from, to := start(r.first), l.statedEdges[r.last]
	for to-from > 4*sliver && r.first < r.last && l.statedEdges[r.first]-from <= sliver {
		r.first++
	}
	for to-from > 4*sliver && r.first < r.last && to-start(r.last) <= sliver {
		r.last--
	}
	return r
}
