// Package testenv finds the tools and reference material that some tests need.
// A test skips where one is absent, or fails if RBIALM_REQUIRE_TOOLS is set, as it is in CI.
package testenv

import (
	"flag"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"sync"
	"testing"

	"pgregory.net/rapid"
)

// Missing skips or fails a test that lacks something.
func Missing(t testing.TB, what string) {
	t.Helper()
	if os.Getenv("RBIALM_REQUIRE_TOOLS") != "" {
		t.Fatalf("needs %s", what)
	}
	t.Skipf("needs %s", what)
}

// Root returns the path of a file in the repository.
func Root(parts ...string) string {
	_, file, _, _ := runtime.Caller(0)
	return filepath.Join(append([]string{filepath.Dir(file), "..", ".."}, parts...)...)
}

// Shared returns the path of reference material that is kept beside the repository, not in it.
func Shared(t testing.TB, parts ...string) string {
	t.Helper()
	path := Root(append([]string{"..", "shared"}, parts...)...)
	if _, err := os.Stat(path); err != nil {
		Missing(t, "the reference material at "+path)
	}
	return path
}

// SharedFiles lists the reference files that match a pattern, and fails the test if there are none.
func SharedFiles(t testing.TB, pattern string) []string {
	t.Helper()
	return Glob(t, filepath.Join(Shared(t), filepath.FromSlash(pattern)))
}

// Glob lists the files that match a pattern, and fails the test if there are none.
func Glob(t testing.TB, pattern string) []string {
	t.Helper()
	paths, err := filepath.Glob(pattern)
	if len(paths) == 0 {
		t.Fatalf("no file matches %s (%v)", pattern, err)
	}
	return paths
}

// Tool returns the path of the first of the programs that is installed.
func Tool(t testing.TB, names ...string) string {
	t.Helper()
	for _, name := range names {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	Missing(t, names[0]+" on the PATH")
	return ""
}

// recalculateOnLoad makes LibreOffice ignore the values stored with a workbook's formulas.
const recalculateOnLoad = `<?xml version="1.0" encoding="UTF-8"?>
<oor:items xmlns:oor="http://openoffice.org/2001/registry">
<item oor:path="/org.openoffice.Office.Calc/Formula/Load">
<prop oor:name="OOXMLRecalcMode" oor:op="fuse"><value>0</value></prop></item>
</oor:items>`

// LibreOffice opens the workbooks, recalculates every formula and saves each in a format such as "xlsx" or "pdf".
// It returns the folder of results. Starting takes seconds, so pass all files in one call.
func LibreOffice(t testing.TB, format string, files ...string) string {
	t.Helper()
	office := Tool(t, "soffice", "libreoffice")
	profile, out := t.TempDir(), t.TempDir()
	if err := os.Mkdir(filepath.Join(profile, "user"), 0o700); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(filepath.Join(profile, "user", "registrymodifications.xcu"), []byte(recalculateOnLoad), 0o600); err != nil {
		t.Fatal(err)
	}
	args := []string{"-env:UserInstallation=file://" + filepath.ToSlash(profile), "--headless", "--convert-to", format, "--outdir", out}
	if said, err := exec.CommandContext(t.Context(), office, append(args, files...)...).CombinedOutput(); err != nil {
		t.Fatalf("LibreOffice: %v\n%s", err, said)
	}
	return out
}

// Property checks a property on generated cases. They are the same on every run, unless -rapid.seed or
// RAPID_SEED asks for others.
func Property(t *testing.T, property func(*rapid.T)) {
	t.Helper()
	seedOnce()
	rapid.Check(t, property)
}

var seedOnce = sync.OnceFunc(func() {
	if seed := flag.Lookup("rapid.seed").Value; seed.String() == "0" {
		_ = seed.Set("1") // a plain number always parses
	}
})

// Full reports whether the long sweeps run at full size. RBIALM_FULL asks for that, and CI sets it.
func Full() bool { return os.Getenv("RBIALM_FULL") != "" }

// Size picks the size of a sweep.
func Size(quick, full int) int {
	if Full() {
		return full
	}
	return quick
}
