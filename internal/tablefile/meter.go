package tablefile

import (
	"io"
	"sync"
)

// meter adds up how far each stream has been read. A stream that is read again counts once.
type meter struct {
	report func(done, total int64)

	mutex       sync.Mutex
	done, total int64
}

// watch enters a stream of that size, and gives the wrapper for each reading of it.
func (m *meter) watch(size int64) func(io.Reader) io.Reader {
	if m.report == nil {
		return func(r io.Reader) io.Reader { return r }
	}
	m.total += size
	furthest := new(int64)
	return func(r io.Reader) io.Reader { return &metered{Reader: r, meter: m, furthest: furthest} }
}

type metered struct {
	io.Reader
	meter    *meter
	at       int64
	furthest *int64
}

func (r *metered) Read(p []byte) (int, error) {
	n, err := r.Reader.Read(p)
	r.at += int64(n)
	m := r.meter
	m.mutex.Lock()
	defer m.mutex.Unlock()
	if r.at > *r.furthest {
		m.done, *r.furthest = m.done+r.at-*r.furthest, r.at
		m.report(min(m.done, m.total), m.total)
	}
	return n, err
}
