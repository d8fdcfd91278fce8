package api

import (
	"cmp"
	"fmt"
	"runtime/debug"
	"sync"
)

// together runs the steps side by side, and gives the error of the first in the list that has one.
func together(steps ...func() error) error {
	errs := make([]error, len(steps))
	var all sync.WaitGroup
	for i, step := range steps {
		all.Go(func() {
			defer contain(&errs[i])
			errs[i] = step()
		})
	}
	all.Wait()
	return cmp.Or(errs...)
}

// contain, when deferred, makes a panic fail one request and not the process.
func contain(err *error) {
	if caught := recover(); caught != nil {
		*err = fmt.Errorf("panic of type %T\n%s", caught, debug.Stack()) // its value might quote the book
	}
}
