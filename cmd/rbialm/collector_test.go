package main

import "testing"

func TestGarbageIsAllowedByWhatACollectionCosts(t *testing.T) {
	const mb = 1 << 20
	for _, c := range []struct {
		live, withPointers uint64
		want               int
	}{{0, 0, 400}, {16 * mb, 8 * mb, 125}, {300 * mb, 300 * mb, 104}, {800 * mb, 8 * mb, 10}} { // 20/16, 312/300, and 20/800 raised to the least
		if got := garbagePercent(c.live, c.withPointers); got != c.want {
			t.Errorf("%+v gives %d", c, got)
		}
	}
}
