package server_test

import (
	"crypto/sha256"
	"fmt"
	"net/http"
	"runtime/debug"
	"runtime/metrics"
	"slices"
	"sync"
	"testing"
	"time"

	"github.com/rbialm/rbialm/internal/sample"
	"github.com/rbialm/rbialm/internal/testenv"
	"github.com/rbialm/rbialm/server"
)

// analyst has a book of their own, and the answer that it gets when the service has no other work.
type analyst struct {
	path, token string
	book        body
	answer      [sha256.Size]byte
}

func (s *service) analysts(count, positions int, asCells bool) []analyst {
	analysts, seen := make([]analyst, count), map[[sha256.Size]byte]bool{}
	for i := range analysts {
		d, seed := &analysts[i], uint64(i+1)
		if d.token = s.token(fmt.Sprint("analyst", i), "analyst"); asCells {
			d.path, d.book = "/api/v1/grid/compute", asJSON(object{"workbook": asGrid(must(sample.Sheets("bank", positions, seed)))})
		} else {
			d.path, d.book = "/api/v1/compute", asForm(sampleBook("bank", positions, seed))
		}
		a := must(s.do(s.request(s.t.Context(), d.path, d.token, d.book)))
		if d.answer = sha256.Sum256(a.body); a.status != http.StatusOK || seen[d.answer] {
			s.t.Fatalf("analyst %d has no answer of its own: %d %.300s", i, a.status, a.body)
		}
		seen[d.answer] = true
	}
	return analysts
}

// together has every analyst click Compute at the same moment, and gives how long each waited.
func (s *service) together(analysts []analyst) []time.Duration {
	waits := make([]time.Duration, len(analysts))
	var all sync.WaitGroup
	for i, d := range analysts {
		all.Go(func() {
			began := time.Now()
			a, err := s.do(s.request(s.t.Context(), d.path, d.token, d.book))
			if waits[i] = time.Since(began); err != nil || sha256.Sum256(a.body) != d.answer {
				s.t.Errorf("analyst %d did not get its own returns: %v %d %.200s", i, err, a.status, a.body)
			}
		})
	}
	all.Wait()
	return waits
}

func TestAnalystsAtOnceEachGetTheirOwnReturns(t *testing.T) {
	s := start(t, server.Config{})
	count, positions := testenv.Size(2, 6), testenv.Size(100, 300)
	s.together(slices.Concat(s.analysts(count, positions, false), s.analysts(count, positions, true)))
}

// watchMemory samples the memory that the Go runtime holds, for the service and its clients together, until it is called.
func watchMemory() (peak func() float64) {
	samples := []metrics.Sample{{Name: "/memory/classes/total:bytes"}, {Name: "/memory/classes/heap/released:bytes"}}
	done, result := make(chan struct{}), make(chan float64)
	go func() {
		var most uint64
		for tick := time.Tick(5 * time.Millisecond); ; {
			metrics.Read(samples)
			most = max(most, samples[0].Value.Uint64()-samples[1].Value.Uint64())
			select {
			case <-tick:
			case <-done:
				result <- float64(most) / (1 << 20)
				return
			}
		}
	}()
	return func() float64 { close(done); return <-result }
}

// BenchmarkCompute sends books of 1,000 positions over HTTPS on loopback, as files and as the pane's cells.
// One operation is a click by every analyst. Run it with -benchtime 10x.
func BenchmarkCompute(b *testing.B) {
	for _, input := range []string{"file", "cells"} {
		s := start(b, server.Config{Limits: server.Limits{PerMinute: 1_000_000}})
		analysts := s.analysts(50, 1000, input == "cells")
		for _, count := range []int{1, 50} {
			b.Run(fmt.Sprintf("%s/analysts=%d", input, count), func(b *testing.B) {
				debug.FreeOSMemory()
				var waits []time.Duration
				peak := watchMemory()
				for b.Loop() {
					waits = append(waits, s.together(analysts[:count])...)
				}
				slices.Sort(waits)
				b.ReportMetric(waits[len(waits)/2].Seconds()*1000, "median-ms")
				b.ReportMetric(waits[len(waits)-1].Seconds()*1000, "worst-ms")
				b.ReportMetric(peak(), "peak-MB")
			})
		}
	}
}
