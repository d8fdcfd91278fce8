package loader

import (
	"encoding/binary"
	"math/bits"
	"slices"
	"sync"

	"github.com/rbialm/rbialm/internal/book"
)

// An id is remembered as a 64-bit hash of it, its currency and its entity. Its head and its first byte choose a shard, which
// keeps the other seven. Only if two are alike is the book read again, to name the rows. By chance, that befalls one
// book of 100 million rows in 3,700.
const (
	shards     = 256
	keptBytes  = 7
	chunkIDs   = 585     // which with a byte to spare fill 4 KiB
	firstSlots = 1 << 17 // a shard of many rows may be one id repeated, so its table grows only with need
)

// idSet holds one worker's hashes, in chunks that are never copied.
type idSet struct {
	heads [book.HeadCount]*[shards]idShard
	// New hashes are filed many at a time, so that the waits for memory overlap.
	waiting [1024]hashedID
	n       int
}

type idShard struct {
	open []byte
	full [][]byte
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
		if s.heads[id.head] == nil {
			s.heads[id.head] = new([shards]idShard)
		}
		shard := &s.heads[id.head][id.hash>>(8*keptBytes)]
		if cap(shard.open)-len(shard.open) <= keptBytes {
			if shard.open != nil {
				shard.full = append(shard.full, shard.open)
			}
			shard.open = make([]byte, 0, keptBytes*min(9<<min(len(shard.full), 7), chunkIDs)+1)
		}
		at := len(shard.open)
		binary.LittleEndian.PutUint64(shard.open[at:at+8], id.hash)
		shard.open = shard.open[:at+keptBytes]
	}
	s.n = 0
}

// idChunk is some of a shard's hashes.
type idChunk struct {
	head book.Head
	kept []byte
}

// take empties a shard of every head.
func (s *idSet) take(shard int, chunks []idChunk) []idChunk {
	for head, all := range s.heads {
		if all != nil {
			for _, kept := range append(all[shard].full, all[shard].open) {
				chunks = append(chunks, idChunk{book.Head(head), kept})
			}
			all[shard] = idShard{}
		}
	}
	return chunks
}

// repeats are the hashes that were met more than once, in order.
type repeats struct {
	hashes              []uint64
	sameHead, otherHead int // rows that repeat an earlier one
}

// repeatedIDs empties the sets. It shares the shards among as many workers as filled them.
func repeatedIDs(sets []*idSet) (found repeats) {
	for _, set := range sets {
		set.file()
	}
	each := make([]repeats, len(sets))
	var workers sync.WaitGroup
	for w := range each {
		workers.Go(func() { each[w].searchShards(sets, w*shards/len(each), (w+1)*shards/len(each)) })
	}
	workers.Wait()
	for _, r := range each {
		found = repeats{append(found.hashes, r.hashes...), found.sameHead + r.sameHead, found.otherHead + r.otherHead}
	}
	return found
}

func (r *repeats) searchShards(sets []*idSet, from, to int) {
	var seen idTable
	var chunks []idChunk
	for shard := from; shard < to; shard++ {
		chunks = chunks[:0]
		for _, set := range sets {
			chunks = set.take(shard, chunks)
		}
		seen.reset(chunks)
		before := len(r.hashes)
		for _, chunk := range chunks {
			seen.makeRoom(len(chunk.kept) / keptBytes)
			r.search(&seen, chunk, shard)
		}
		slices.Sort(r.hashes[before:])
		r.hashes = r.hashes[:before+len(slices.Compact(r.hashes[before:]))]
	}
}

func (r *repeats) search(seen *idTable, chunk idChunk, shard int) {
	for at := 0; at < len(chunk.kept); at += keptBytes {
		word := binary.LittleEndian.Uint64(chunk.kept[at:at+8])<<8 | uint64(chunk.head)
		switch same, other := seen.insert(word); {
		case same:
			r.sameHead++
		case other:
			r.otherHead++
		default:
			continue
		}
		if hash := uint64(shard)<<(8*keptBytes) | word>>8; len(r.hashes) == 0 || r.hashes[len(r.hashes)-1] != hash {
			r.hashes = append(r.hashes, hash)
		}
	}
}

// idTable is an open table of one shard's words: a hash's seven bytes, and then its head. No word is zero, since no head is.
type idTable struct {
	slots []uint64
	used  int
}

func (t *idTable) reset(chunks []idChunk) {
	n := 0
	for _, chunk := range chunks {
		n += len(chunk.kept) / keptBytes
	}
	size := min(1<<bits.Len(uint(2*n)), max(firstSlots, len(t.slots))) // the shards are much alike
	t.slots, t.used = append(t.slots[:0], make([]uint64, size)...), 0
}

func (t *idTable) makeRoom(more int) {
	if 2*(t.used+more) <= len(t.slots) {
		return
	}
	old := t.slots
	t.slots, t.used = make([]uint64, 2*len(old)), 0
	for _, word := range old {
		if word != 0 {
			t.insert(word)
		}
	}
}

// insert reports whether the id was there under the same head, or else under another.
func (t *idTable) insert(word uint64) (same, other bool) {
	mask := uint64(len(t.slots) - 1)
	i := word >> 8 & mask
	for ; t.slots[i] != 0; i = (i + 1) & mask {
		if t.slots[i] == word {
			return true, false
		}
		other = other || t.slots[i]>>8 == word>>8
	}
	t.slots[i], t.used = word, t.used+1
	return false, other
}
