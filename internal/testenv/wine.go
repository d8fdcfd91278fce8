package testenv

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
)

// Wine makes a new Windows computer, which is shut down when the test ends. It gives the folder that is its drive C,
// and the environment in which `wine` runs programs on it. Only the full run does this, as it needs a second build.
func Wine(t testing.TB, variables ...string) (driveC string, env []string) {
	t.Helper()
	if !Full() {
		t.Skip("needs RBIALM_FULL, as a build for Windows takes a minute")
	}
	wine, server, compiler := Tool(t, "wine"), Tool(t, "wineserver"), Tool(t, "x86_64-w64-mingw32-gcc")
	prefix := t.TempDir()
	env = append(os.Environ(), "WINEPREFIX="+prefix, "WINEDEBUG=-all", "DISPLAY=", "LC_ALL=C.UTF-8", "WINEDLLOVERRIDES=mscoree,mshtml,winemenubuilder.exe=")
	env = append(env, variables...)
	run := func(program string, args ...string) error {
		cmd := exec.Command(program, args...) // no pipe, which Wine's own services would hold open
		cmd.Env = env
		return cmd.Run()
	}
	t.Cleanup(func() {
		_ = run(server, "-k") // it fails if the computer is down already
		_ = run(server, "-w")
	})
	driveC = filepath.Join(prefix, "drive_c")
	// Now and then Wine fails to load itself, before anything of ours has run.
	for try := 1; ; try++ {
		err := run(wine, "wineboot", "--init")
		if err == nil {
			break
		}
		_ = run(server, "-k")
		if err = errors.Join(err, run(server, "-w"), os.RemoveAll(prefix), os.Mkdir(prefix, 0o700)); try == 3 {
			t.Fatalf("wineboot: %v", err)
		}
	}
	for _, step := range [][]string{
		{server, "-w"}, // no service can be started until after the first boot
		{server, "-p"},
		{compiler, "-shared", "-o", filepath.Join(driveC, "windows", "system32", "bcryptprimitives.dll"), Root("internal", "testenv", "testdata", "bcryptprimitives.c"), "-ladvapi32"},
	} {
		if err := run(step[0], step[1:]...); err != nil {
			t.Fatalf("%v: %v", step, err)
		}
	}
	return driveC, env
}

// BuildForWindows builds a package of the repository.
func BuildForWindows(t testing.TB, pkg, out string) {
	t.Helper()
	build := exec.CommandContext(t.Context(), "go", "build", "-trimpath", "-o", out, pkg)
	build.Dir, build.Env = Root(), append(os.Environ(), "GOOS=windows", "GOARCH=amd64", "CGO_ENABLED=0")
	if said, err := build.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, said)
	}
}
