package tablefile

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"hash"
	"io"
	"sync"
)

// digest is a lone file's SHA-256. Of several files, it is the SHA-256 of what sha256sum prints for them.
func digest(ctx context.Context, files []File) (string, error) {
	list := sha256.New()
	for _, file := range files {
		sum, err := file.hash.finish(ctx)
		if err != nil {
			return "", err
		}
		if len(files) == 1 {
			return hex.EncodeToString(sum), nil
		}
		fmt.Fprintf(list, "%x  %s\n", sum, file.Name)
	}
	return hex.EncodeToString(list.Sum(nil)), nil
}

// runningHash hashes a file as it is read from its start, so that one too large for the system's cache is fetched only once.
type runningHash struct {
	content io.ReaderAt
	size    int64

	mutex   sync.Mutex
	hash    hash.Hash
	reached int64
}

func newRunningHash(file File) *runningHash {
	return &runningHash{content: file.Content, size: file.Size, hash: sha256.New()}
}

func (h *runningHash) ReadAt(p []byte, offset int64) (int, error) {
	n, err := h.content.ReadAt(p, offset)
	h.mutex.Lock()
	defer h.mutex.Unlock()
	if end := offset + int64(n); offset <= h.reached && h.reached < end {
		h.hash.Write(p[h.reached-offset : n])
		h.reached = end
	}
	return n, err
}

// from streams the file from an offset.
func (h *runningHash) from(offset int64) io.Reader {
	return io.NewSectionReader(h, offset, h.size-offset)
}

// finish reads whatever has not been read.
func (h *runningHash) finish(ctx context.Context) ([]byte, error) {
	h.mutex.Lock()
	rest, buffer := h.from(h.reached), make([]byte, min(h.size-h.reached+1, 256<<10))
	h.mutex.Unlock()
	err := ctx.Err()
	for err == nil {
		if _, err = rest.Read(buffer); err == nil {
			err = ctx.Err()
		}
	}
	if !errors.Is(err, io.EOF) {
		return nil, err
	}
	h.mutex.Lock()
	defer h.mutex.Unlock()
	return h.hash.Sum(nil), nil
}
