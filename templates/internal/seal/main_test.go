package seal

import (
	"runtime/debug"
	"testing"
)

func TestMain(m *testing.M) {
	debug.SetGCPercent(800) // the heap is small, and would be collected many times in each test
	m.Run()
}
