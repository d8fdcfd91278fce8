package main

import (
	"compress/gzip"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

// released holds files that release 24e0f22 wrote. They are never made again.
const released = "testdata/24e0f22"

func TestFilesOfAnEarlierReleaseOpen(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Files:     []string{"testdata/released.txtar"},
		Cmds:      map[string]func(*testscript.TestScript, bool, []string){"json": jsonHas, "status": exitsWith, "gunzip": gunzip},
		Condition: atFullSize,
		Setup:     func(env *testscript.Env) error { return os.CopyFS(env.WorkDir, os.DirFS(released)) },
	})
}

// gunzip is "gunzip FILE": it unpacks FILE.gz.
func gunzip(ts *testscript.TestScript, _ bool, args []string) {
	packed, err := gzip.NewReader(strings.NewReader(ts.ReadFile(args[0] + ".gz")))
	ts.Check(err)
	content, err := io.ReadAll(packed)
	ts.Check(err)
	ts.Check(os.WriteFile(ts.MkAbs(args[0]), content, 0o600))
}

func TestCommandsAndFlagsOfAnEarlierReleaseAreKept(t *testing.T) {
	list, err := os.ReadFile(filepath.Join(released, "flags.txt"))
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(list)) {
		name, flags, _ := strings.Cut(line, ":")
		command, rest, err := rootCommand().Find(strings.Fields(name))
		if err != nil || len(rest) > 0 {
			t.Errorf("command %s is gone", name)
			continue
		}
		for flag := range strings.FieldsSeq(flags) {
			if command.Flag(strings.TrimPrefix(flag, "--")) == nil {
				t.Errorf("%s has lost %s", name, flag)
			}
		}
	}
}
