package engine_test

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rbialm/rbialm/engine"
	"github.com/rbialm/rbialm/engine/table"
	"github.com/rbialm/rbialm/internal/booktest"
	"github.com/rbialm/rbialm/internal/testenv"
)

var rupeeLiquidity = engine.Options{Forms: []string{"sls-inr"}, Settings: map[string]string{"regime": "bank", "as_of": "2026-03-31", "decimals": "9"}}

// Each file holds term deposits of ₹1,23,45,678.90 that are due on 5 April 2026.
func TestAwkwardFilesGiveTheSameFigure(t *testing.T) {
	for _, path := range testenv.SharedFiles(t, "awkward-inputs/*") {
		src, release, err := engine.Open(t.Context(), path, engine.OpenOptions{})
		if err != nil {
			t.Fatal(err)
		}
		result, err := engine.Compute(t.Context(), src, rupeeLiquidity)
		if err = errors.Join(err, release()); err != nil || result.Failed() {
			t.Fatalf("%s: %v, %+v", path, err, result)
		}
		if got := booktest.Cells(t, result, "sls-inr/INR", "total_outflows")["7d"]; got != "1.234567890" {
			t.Errorf("%s gives %s crore", path, got)
		}
	}
}

func TestASourceNeedsNoDigestOfItsOwn(t *testing.T) {
	sheet := table.OfText("Positions", [][]string{{"head", "amount"}, {"cash", "100"}})
	bare, err := engine.Compute(t.Context(), &table.Source{Sheets: []*table.Sheet{sheet}}, rupeeLiquidity)
	want, _ := table.NewSource("", sheet).Digest()
	if err != nil || bare.Input.SHA256 != want {
		t.Errorf("got %+v and %v, want the digest %s", bare, err, want)
	}
}

func TestAFileThatChangesWhileItIsOpenIsRefused(t *testing.T) {
	path := filepath.Join(t.TempDir(), "Positions.csv")
	write := func(text string) {
		if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	write("head,amount\ncash,100\n")
	src, release, err := engine.Open(t.Context(), path, engine.OpenOptions{})
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = release() }()
	write("head,amount\ncash,900\ncash,5\n")
	if result, err := engine.Compute(t.Context(), src, rupeeLiquidity); err != nil || !result.Failed() || !strings.Contains(result.Findings[0].Message, "changed") {
		t.Errorf("got %+v and %v", result, err)
	}
}
