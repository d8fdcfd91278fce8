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

// Ids are remembered as eight bytes each: 56 bits of hash over the id, currency and entity, then the head.
// Only if two are alike is the book read again, to name the rows.
const (
	headBits   = 8
	shardBits  = 8
	chunkWords = 512
	firstSlots = 1 << 17 // a shard of many rows may be one id repeated, so its table grows only with need
)

// idSet holds one worker's hashes, by their first bits, in chunks that are never copied.
type idSet [1 << shardBits][][]uint64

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
	r.visit.id(hash>>headBits<<headBits|uint64(p.Head), r)
}

func (s *idSet) add(hash uint64, _ *rowReader) {
	shard := &s[hash>>(64-shardBits)]
	last := len(*shard) - 1
	if last < 0 || len((*shard)[last]) == cap((*shard)[last]) {
		*shard = append(*shard, make([]uint64, 0, min(8<<min(last+1, 8), chunkWords)))
		last++
	}
	(*shard)[last] = append((*shard)[last], hash)
}

// repeats are the hashes that were met more than once, in order.
type repeats struct {
	hashes              []uint64 // without their heads
	sameHead, otherHead int      // rows that repeat an earlier one
}

// repeatedIDs empties the sets.
func repeatedIDs(sets []*idSet) (found repeats) {
	var slots, alike []uint64
	for shard := range 1 << shardBits {
		var chunks [][]uint64
		n := 0
		for _, set := range sets {
			chunks, set[shard] = append(chunks, set[shard]...), nil
		}
		for _, chunk := range chunks {
			n += len(chunk)
		}
		slots = append(slots[:0], make([]uint64, min(1<<bits.Len(uint(2*n)), firstSlots))...)
		alike = alike[:0]
		taken := found.sameHead // plus the slots in use
		for _, chunk := range chunks {
			if taken += len(chunk); 2*(taken-found.sameHead) > len(slots) {
				slots = doubled(slots)
			}
			for _, hash := range chunk {
				if found.insert(slots, hash) && (len(alike) == 0 || alike[len(alike)-1] != hash>>headBits) {
					alike = append(alike, hash>>headBits)
				}
			}
		}
		slices.Sort(alike)
		found.hashes = append(found.hashes, slices.Compact(alike)...)
	}
	return found
}

func doubled(slots []uint64) []uint64 {
	larger := make([]uint64, 2*len(slots))
	var uncounted repeats
	for _, hash := range slots {
		if hash != 0 {
			uncounted.insert(larger, hash)
		}
	}
	return larger
}

// insert puts a hash in an open table, and reports whether its id was there. No hash is zero, since no head is.
func (r *repeats) insert(slots []uint64, hash uint64) (met bool) {
	mask := uint64(len(slots) - 1)
	i := hash >> headBits & mask
	for ; slots[i] != 0; i = (i + 1) & mask {
		if slots[i] == hash {
			r.sameHead++
			return true
		}
		met = met || slots[i]>>headBits == hash>>headBits
	}
	if slots[i] = hash; met {
		r.otherHead++
	}
	return met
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
		later               = map[uint64]occurrence{} // under further heads
		sameLeft, otherLeft = min(all.sameHead, named), min(all.otherHead, named)
		current             int
	)
	where := func(s occurrence) string {
		l := p.listings[s.listing]
		return l.sheet.Name + "!" + a1.Cell(int(s.row), l.origin.Columns[book.FieldID])
	}
	locate := func(hash uint64, r *rowReader) {
		i, ok := slices.BinarySearch(all.hashes, hash>>headBits)
		if !ok {
			return
		}
		here, head, at := occurrence{int32(current), int32(r.row.Number)}, book.Head(hash), r.position.At(book.FieldID)
		earlier, repeated := later[hash]
		if firstHead[i] == head {
			earlier, repeated = first[i], true
		}
		switch {
		case firstHead[i] == 0:
			first[i], firstHead[i] = here, head
		case !repeated:
			if later[hash] = here; otherLeft > 0 {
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
