package main

import "testing"

func TestGarbageIsAllowedByWhatACollectionCosts(t *testing.T) {
	const mb = 1 << 20
	for _, c := range []struct {
		live, withPointers uint64
		want               int
	}{
		{0, 0, 400}, {16 * mb, 4 * mb, 100}, {20 * mb, 10 * mb, 150}, {300 * mb, 300 * mb, 100}, // 16/16, 30/20, and 300/300
		{64 * mb, 8 * mb, 50}, {640 * mb, 8 * mb, 15}, {2000 * mb, 8 * mb, 10}, // 32/64, 96/640, and 96/2000 raised to the least
	} {
		if got := garbagePercent(c.live, c.withPointers); got != c.want {
			t.Errorf("%+v gives %d", c, got)
		}
	}
}
