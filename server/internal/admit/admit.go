// Package admit decides how much work is let in: requests by each user, bytes held in memory, and runs at once.
package admit

import (
	"context"
	"errors"
	"io"
	"sync"
	"sync/atomic"
	"time"

	"golang.org/x/time/rate"
)

// ErrFull means that the service has all it can take for now.
var ErrFull = errors.New("the service is full")

// Rate allows each caller a number of requests a minute, all of which may come at once.
type Rate struct {
	PerMinute int

	mu      sync.Mutex
	callers map[string]*rate.Limiter
	swept   time.Time
}

// Wait counts a request and returns 0, or returns how long the caller must wait before it tries again.
func (r *Rate) Wait(caller string, now time.Time) time.Duration {
	r.mu.Lock()
	defer r.mu.Unlock()
	if now.Sub(r.swept) > time.Minute { // forget those whose allowance is whole again
		r.swept = now
		for name, limiter := range r.callers {
			if limiter.TokensAt(now) >= float64(r.PerMinute) {
				delete(r.callers, name)
			}
		}
	}
	limiter := r.callers[caller]
	if limiter == nil {
		if r.callers == nil {
			r.callers = map[string]*rate.Limiter{}
		}
		limiter = rate.NewLimiter(rate.Limit(float64(r.PerMinute)/60), r.PerMinute)
		r.callers[caller] = limiter
	}
	reservation := limiter.ReserveN(now, 1)
	wait := reservation.DelayFrom(now)
	if wait > 0 {
		reservation.CancelAt(now)
	}
	return wait
}

// Slots lets some runs work at once and some more wait their turn.
type Slots struct {
	working chan struct{}
	queue   int64
	waiting atomic.Int64
}

// NewSlots makes room for so many runs at work and so many waiting.
func NewSlots(working, queue int) *Slots {
	return &Slots{working: make(chan struct{}, working), queue: int64(queue)}
}

// Take waits for a turn, or fails at once with ErrFull if the queue is full. Call Release after a nil error.
func (s *Slots) Take(ctx context.Context) error {
	select {
	case s.working <- struct{}{}:
		return nil
	default:
	}
	defer s.waiting.Add(-1)
	if s.waiting.Add(1) > s.queue {
		return ErrFull
	}
	select {
	case s.working <- struct{}{}:
		return nil
	case <-ctx.Done():
		return ctx.Err()
	}
}

// Release ends a turn.
func (s *Slots) Release() { <-s.working }

// Load counts the runs at work and those waiting.
func (s *Slots) Load() (working, waiting int) { return len(s.working), int(s.waiting.Load()) }

// Memory bounds the bytes of all uploads together, since books are never put on disk.
type Memory struct {
	Limit int64
	held  atomic.Int64
}

// Hold reads all of r, counting bytes as they arrive. Call release when they are done with, even after an error.
func (m *Memory) Hold(r io.Reader) (content []byte, release func(), err error) {
	counted := &countingReader{Reader: r, memory: m}
	content, err = io.ReadAll(counted)
	return content, func() { m.held.Add(-counted.read) }, err
}

type countingReader struct {
	io.Reader
	memory *Memory
	read   int64
}

func (c *countingReader) Read(p []byte) (int, error) {
	n, err := c.Reader.Read(p)
	c.read += int64(n)
	if c.memory.held.Add(int64(n)) > c.memory.Limit {
		return n, ErrFull
	}
	return n, err
}
