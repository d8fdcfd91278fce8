//go:build unix

package main

import (
	"context"
	"errors"
	"io"
	"os"
	"runtime/pprof"

	"github.com/rbialm/rbialm/engine"
	"github.com/rbialm/rbialm/internal/tablefile"
	"github.com/rbialm/rbialm/templates"
)

// profile computes a book three times and writes a CPU profile to standard output, for go tool pprof.
func profile(book string) (err error) {
	if err := pprof.StartCPUProfile(os.Stdout); err != nil {
		return err
	}
	defer pprof.StopCPUProfile()
	for range 3 {
		err = errors.Join(err, compute(context.Background(), book))
	}
	return err
}

func compute(ctx context.Context, book string) error {
	src, release, err := tablefile.Open(ctx, book, nil, tablefile.Options{})
	if err != nil {
		return err
	}
	result, err := engine.Compute(ctx, src, engine.Options{})
	if err == nil {
		err = templates.WriteReport(io.Discard, result)
	}
	return errors.Join(err, release())
}
