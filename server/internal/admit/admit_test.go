package admit

import (
	"context"
	"errors"
	"strings"
	"testing"
	"testing/synctest"
	"time"
)

func TestEachCallerHasAnAllowanceThatRefills(t *testing.T) {
	r, now := &Rate{PerMinute: 2}, time.Now()
	for i, step := range []struct {
		caller      string
		after, want time.Duration
	}{
		{"analyst1", 0, 0}, {"analyst1", 0, 0}, {"analyst1", 0, 30 * time.Second}, {"user2", 0, 0},
		{"analyst1", 10 * time.Second, 20 * time.Second}, // a refusal costs nothing
		{"analyst1", 31 * time.Second, 0}, {"analyst1", time.Hour, 0},
	} {
		if got := r.Wait(step.caller, now.Add(step.after)).Round(time.Second); got != step.want {
			t.Errorf("step %d: wait %v, want %v", i, got, step.want)
		}
	}
	if len(r.callers) != 1 {
		t.Errorf("%d callers are remembered, want only the last", len(r.callers))
	}
}

func TestOneWorksOneWaitsAndTheThirdIsTurnedAway(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		slots := NewSlots(1, 1)
		if err := slots.Take(t.Context()); err != nil {
			t.Fatal(err)
		}
		leaving, leave := context.WithCancel(t.Context())
		turn := make(chan error)
		go func() { turn <- slots.Take(leaving) }()
		synctest.Wait()
		if err := slots.Take(t.Context()); !errors.Is(err, ErrFull) {
			t.Errorf("the third got %v", err)
		}
		leave()
		if err := <-turn; !errors.Is(err, context.Canceled) {
			t.Errorf("the one who left got %v", err)
		}
		go func() { turn <- slots.Take(t.Context()) }()
		synctest.Wait()
		slots.Release()
		if err := <-turn; err != nil {
			t.Errorf("the one who took the place got %v", err)
		}
	})
}

func TestUploadsShareTheMemory(t *testing.T) {
	memory := &Memory{Limit: 10}
	_, releaseFirst, _ := memory.Hold(strings.NewReader("123456"))
	_, releaseSecond, err := memory.Hold(strings.NewReader("123456"))
	if !errors.Is(err, ErrFull) {
		t.Errorf("12 bytes in 10 gave %v", err)
	}
	releaseFirst()
	releaseSecond()
	if content, _, err := memory.Hold(strings.NewReader("1234567890")); err != nil || len(content) != 10 {
		t.Errorf("after release: %q, %v", content, err)
	}
}
