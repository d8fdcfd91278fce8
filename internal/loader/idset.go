package loader

import (
	"math/bits"
	"slices"

	"github.com/rbialm/rbialm/internal/book"
)

// An id is remembered as a 64-bit hash of it, its currency and its entity. The first bits choose a shard, which keeps
// the rest and the head in one word. Only if two are alike is the book read again, to name the rows. By chance, that
// befalls one book of 100 million rows in 3,700.
const (
	headBits   = 8
	shardBits  = 8
	chunkWords = 512
	firstSlots = 1 << 17 // a shard of many rows may be one id repeated, so its table grows only with need
)

// idSet holds one worker's hashes, in chunks that are never copied.
type idSet struct {
	shards [1 << shardBits][][]uint64
	// New hashes are filed many at a time, so that the waits for memory overlap.
	waiting [1024]hashedID
	n       int
}

type hashedID struct {
	hash uint64
	head book.Head
}

func (s *idSet) add(id hashedID, _ *rowReader) {
	s.waiting[s.n] = id
	if s.n++; s.n == len(s.waiting) {
		s.file()
	}
}

func (s *idSet) file() {
	for _, id := range s.waiting[:s.n] {
		shard := &s.shards[id.hash>>(64-shardBits)]
		last := len(*shard) - 1
		if last < 0 || len((*shard)[last]) == cap((*shard)[last]) {
			*shard = append(*shard, make([]uint64, 0, min(8<<min(last+1, 8), chunkWords)))
			last++
		}
		(*shard)[last] = append((*shard)[last], id.hash<<headBits|uint64(id.head))
	}
	s.n = 0
}

// repeats are the hashes that were met more than once, in order.
type repeats struct {
	hashes              []uint64
	sameHead, otherHead int // rows that repeat an earlier one
}

// repeatedIDs empties the sets.
func repeatedIDs(sets []*idSet) (found repeats) {
	var slots, alike []uint64
	for _, set := range sets {
		set.file()
	}
	for shard := range 1 << shardBits {
		var chunks [][]uint64
		n := 0
		for _, set := range sets {
			chunks, set.shards[shard] = append(chunks, set.shards[shard]...), nil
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
			for _, word := range chunk {
				if hash := uint64(shard)<<(64-shardBits) | word>>headBits; found.insert(slots, word) && (len(alike) == 0 || alike[len(alike)-1] != hash) {
					alike = append(alike, hash)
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
	for _, word := range slots {
		if word != 0 {
			uncounted.insert(larger, word)
		}
	}
	return larger
}

// insert puts a word in an open table, and reports whether its id was there. No word is zero, since no head is.
func (r *repeats) insert(slots []uint64, word uint64) (met bool) {
	mask := uint64(len(slots) - 1)
	i := word >> headBits & mask
	for ; slots[i] != 0; i = (i + 1) & mask {
		if slots[i] == word {
			r.sameHead++
			return true
		}
		met = met || slots[i]>>headBits == word>>headBits
	}
	if slots[i] = word; met {
		r.otherHead++
	}
	return met
}
