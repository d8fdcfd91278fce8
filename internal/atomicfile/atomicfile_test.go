package atomicfile

import (
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"testing"
)

func TestTheOldFileStandsUnlessTheNewOneIsWhole(t *testing.T) {
	stopped, stop := context.WithCancel(t.Context())
	stop()
	for name, c := range map[string]struct {
		ctx  context.Context
		err  error
		want string
	}{
		"done": {t.Context(), nil, "new"}, "failed": {t.Context(), errors.New("disk full"), "old"}, "interrupted": {stopped, nil, "old"},
	} {
		path := filepath.Join(t.TempDir(), "returns.xlsx")
		if err := os.WriteFile(path, []byte("old"), 0o600); err != nil {
			t.Fatal(err)
		}
		err := Write(c.ctx, path, 0o666, func(w io.Writer) error {
			_, err := io.WriteString(w, "new")
			return errors.Join(err, c.err)
		})
		got, _ := os.ReadFile(path)
		left, _ := os.ReadDir(filepath.Dir(path))
		if string(got) != c.want || (err == nil) != (c.want == "new") || len(left) != 1 {
			t.Errorf("%s: the file holds %q among %d files, with error %v", name, got, len(left), err)
		}
	}
}

func TestAnInputIsKnownUnderAnotherName(t *testing.T) {
	dir := t.TempDir()
	input, link := filepath.Join(dir, "Positions.csv"), filepath.Join(t.TempDir(), "out.xlsx")
	if err := errors.Join(os.WriteFile(input, nil, 0o600), os.Link(input, link)); err != nil {
		t.Skip("no hard links here:", err)
	}
	all := func(string) bool { return true }
	if Overwrites(link, []string{input}, all) != input || Overwrites(link, []string{dir}, all) != input {
		t.Error("a link to an input was not recognised")
	}
	if got := Overwrites(filepath.Join(dir, "new.xlsx"), []string{dir}, all); got != "" {
		t.Errorf("a new file was taken for %s", got)
	}
}
