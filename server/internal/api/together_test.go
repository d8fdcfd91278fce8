package api

import (
	"strings"
	"testing"
)

func TestAPanicInOneStepIsAnErrorThatDoesNotQuoteIt(t *testing.T) {
	ran := false
	err := together(func() error { ran = true; return nil }, func() error { panic("ACCT0001") })
	if !ran || err == nil || strings.Contains(err.Error(), "ACCT0001") {
		t.Errorf("ran %v, error %v", ran, err)
	}
}
