package loader

import (
	"context"
	"errors"
	"math/bits"
	"slices"
	"strings"

	"github.com/cespare/xxhash/v2"

	"github.com/rbialm/rbialm/engine/table"
	"github.com/rbialm/rbialm/internal/a1"
	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/money"
)

func (r *rowReader) noteID(p *book.Position) {
	const exactDigits = 15
	column := r.origin.Columns[book.FieldID]
	if cell := &r.row.Cells[column]; (len(p.ID) > 6 && p.ID[1] == '.' && strings.Contains(p.ID, "E+")) ||
		(cell.Kind == table.Number && len(p.ID) > exactDigits && p.ID[len(p.ID)-1] == '0') {
		r.found.Warnf(r.at(column), "id.rounded", "%s %s was kept as a number, and may have lost its last digits. Import the column as text.", r.name(column), quoted(p.ID))
		return
	}
	if r.visit.id == nil {
		return
	}
	hash := xxhash.Sum64String(p.ID)
	if p.Currency != money.INR || p.Entity != "" {
		hash ^= bits.RotateLeft64(xxhash.Sum64String(string(p.Currency)), 17) ^ bits.RotateLeft64(xxhash.Sum64String(p.Entity), 39)
	}
	r.visit.id(hashedID{hash, p.Head}, r)
}

// occurrence is where an id was first met under a head.
type occurrence struct {
	listing, row int32
}

var errEnough = errors.New("enough duplicates are named")

// reportDuplicates reads the book again in order, until it has named the first few repeats of each kind.
func (p *pass) reportDuplicates(ctx context.Context, all repeats, found *finding.List) error {
	const named = 10
	if len(all.hashes) == 0 {
		return nil
	}
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	same, other := found.Errorf, found.Warnf
	if p.book.Settings.Words[book.KeyDuplicateIDs] == "warn" {
		same = found.Warnf
	}
	var (
		first               = make([]occurrence, len(all.hashes))
		firstHead           = make([]book.Head, len(all.hashes))
		later               = map[hashedID]occurrence{} // under further heads
		sameLeft, otherLeft = min(all.sameHead, named), min(all.otherHead, named)
		current             int
	)
	where := func(s occurrence) string {
		l := p.listings[s.listing]
		return l.sheet.Name + "!" + a1.Cell(int(s.row), l.origin.Columns[book.FieldID])
	}
	locate := func(id hashedID, r *rowReader) {
		i, ok := slices.BinarySearch(all.hashes, id.hash)
		if !ok {
			return
		}
		here, head, at := occurrence{int32(current), int32(r.row.Number)}, id.head, r.position.At(book.FieldID)
		earlier, repeated := later[id]
		if firstHead[i] == head {
			earlier, repeated = first[i], true
		}
		switch {
		case firstHead[i] == 0:
			first[i], firstHead[i] = here, head
		case !repeated:
			if later[id] = here; otherLeft > 0 {
				otherLeft--
				other(at, "id.shared", "Id %s is also in %s, under %s. Both rows are counted; check that they are different positions.%s",
					quoted(r.position.ID), where(first[i]), firstHead[i], inAll(otherLeft, all.otherHead, named))
			}
		case sameLeft > 0:
			sameLeft--
			same(at, "id.duplicate", "Id %s is also in %s, under the same head. Remove the repeat, or set duplicate_ids to warn if each row is a position of its own.%s",
				quoted(r.position.ID), where(earlier), inAll(sameLeft, all.sameHead, named))
		}
		if sameLeft+otherLeft == 0 {
			stop(errEnough)
		}
	}
	for current = range p.listings {
		if _, err := p.readListing(ctx, current, []visitor{{id: locate}}, new(finding.List)); errors.Is(context.Cause(ctx), errEnough) {
			break
		} else if err != nil {
			return err
		}
	}
	return nil
}

// inAll ends the last of the repeats that are named with the count of them all.
func inAll(left, all, named int) string {
	if left > 0 || all <= named {
		return ""
	}
	return " There are " + rowCount(all) + " like this in all."
}
