package main

import (
	"context"
	"io"
	"os"
	"path/filepath"
	"sync/atomic"
	"testing"
)

// fuse is a context that ends once it has been asked so many times, which stands for Ctrl-C at any moment.
type fuse struct {
	context.Context
	left   atomic.Int64
	cancel func()
}

func (f *fuse) Err() error {
	if f.left.Add(-1) < 0 {
		f.cancel()
	}
	return f.Context.Err()
}

func TestAnInterruptedRunLeavesNothingBehind(t *testing.T) {
	run := func(ctx context.Context, args ...string) int {
		root := rootCommand()
		root.SetArgs(args)
		root.SetOut(io.Discard)
		root.SetErr(io.Discard)
		return execute(ctx, root)
	}
	book, out := t.TempDir(), t.TempDir()
	if code := run(t.Context(), "sample", "--regime", "bank", "--rows", "20000", "--out", book); code != exitDone {
		t.Fatal("sample:", code)
	}
	for checks := int64(0); ; checks += 1 + checks/3 {
		f := new(fuse)
		f.left.Store(checks)
		f.Context, f.cancel = context.WithCancel(t.Context())
		code := run(f, "compute", book, "--out", filepath.Join(out, "returns.xlsx"))
		f.cancel()
		left, _ := os.ReadDir(out)
		if code == exitDone && checks > 0 && len(left) == 1 {
			return
		}
		if code != exitInterrupted || len(left) > 0 {
			t.Fatalf("stopped at check %d: exit code %d, and left %v", checks, code, left)
		}
	}
}
