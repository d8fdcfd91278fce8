package tablefile

import (
	"crypto/sha256"
	"fmt"
	"io"
	"strings"
	"sync/atomic"
	"testing"
)

type counted struct {
	io.ReaderAt
	bytes atomic.Int64
}

func (c *counted) ReadAt(p []byte, offset int64) (int, error) {
	n, err := c.ReaderAt.ReadAt(p, offset)
	c.bytes.Add(int64(n))
	return n, err
}

func TestATextFileIsHashedByItsReading(t *testing.T) {
	const rows = 300_000
	text := "id,amount\n" + strings.Repeat("LOAN1,1000.50\n", rows)
	for _, read := range []int{0, rows / 2, rows + 1} {
		content := &counted{ReaderAt: strings.NewReader(text)}
		src, err := Read(t.Context(), []File{{Name: "a.csv", Content: content, Size: int64(len(text))}}, Options{})
		if err != nil {
			t.Fatal(err)
		}
		for row, err := range src.Sheets[0].Rows(t.Context()) {
			if err != nil || row.Number > read {
				break
			}
		}
		if got, err := src.Digest(); got != fmt.Sprintf("%x", sha256.Sum256([]byte(text))) {
			t.Errorf("after %d rows: %s, %v", read, got, err)
		}
		if got := content.bytes.Load(); got > int64(len(text))*11/10 { // its head is read more than once
			t.Errorf("after %d rows: %d bytes were read of %d", read, got, len(text))
		}
	}
}
