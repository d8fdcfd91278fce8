// Package chunk cuts a stream into runs of whole rows, so that each can be parsed on another core.
package chunk

import (
	"context"
	"errors"
	"io"
	"iter"
	"unsafe"
)

const (
	firstChunk = 32 << 10 // small, since many readings want only a sheet's top
	usualChunk = 256 << 10
	// Max is the most bytes that one row of a file can take.
	Max = 16 << 20
)

// ErrNoBreak says that Max bytes went by with no place to cut.
var ErrNoBreak = errors.New("no row ends")

// Chunk is a run of whole rows of a file, not yet parsed.
type Chunk struct {
	Text string
	Last bool
}

// Read reads a stream in pieces. cut gives the length of the whole rows at the start of a text, or 0 for none.
// The last piece is whatever is left, and may be empty.
func Read(ctx context.Context, r io.Reader, cut func(text string) int) iter.Seq2[Chunk, error] {
	return func(yield func(Chunk, error) bool) {
		var left string
		for size := firstChunk; ; size = min(2*size, usualChunk) {
			buffer := make([]byte, max(size, 2*len(left)))
			n, err := copy(buffer, left), ctx.Err()
			for n < len(buffer) && err == nil {
				var more int
				more, err = r.Read(buffer[n:])
				n += more
			}
			text := Frozen(buffer[:n])
			if errors.Is(err, io.EOF) {
				yield(Chunk{text, true}, nil)
				return
			}
			end := cut(text)
			if left = text[end:]; err == nil && len(left) >= Max {
				err = ErrNoBreak
			}
			if err != nil {
				yield(Chunk{}, err)
				return
			}
			if end > 0 && !yield(Chunk{Text: text[:end]}, nil) {
				return
			}
		}
	}
}

// Frozen makes a string of bytes that will never be written again, without copying them.
func Frozen(b []byte) string { return unsafe.String(unsafe.SliceData(b), len(b)) }
