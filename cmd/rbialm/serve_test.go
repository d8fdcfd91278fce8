package main

import (
	"bufio"
	"bytes"
	"context"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rbialm/rbialm/internal/job"
)

// printed runs a command line that must succeed in this process, and gives its standard output.
func printed(t *testing.T, args ...string) string {
	t.Helper()
	code, out, said := runCommand(t, args...)
	if code != exitDone {
		t.Fatalf("%v: exit code %d\n%s%.500s", args, code, said, out)
	}
	return out
}

// serving starts rbialm serve, and gives the address in its greeting.
func serving(t *testing.T, args ...string) string {
	greeting, said := io.Pipe()
	root := rootCommand()
	root.SetArgs(append([]string{"serve", "--addr", "127.0.0.1:0"}, args...))
	root.SetErr(said)
	ctx, stop := context.WithCancel(t.Context())
	code := make(chan int)
	go func() {
		ended := execute(ctx, root)
		said.Close()
		code <- ended
	}()
	t.Cleanup(func() {
		if stop(); <-code != exitDone {
			t.Error("serve did not end cleanly")
		}
	})
	line, _ := bufio.NewReader(greeting).ReadString('\n')
	greeting.Close()
	address, ok := strings.CutPrefix(strings.TrimSpace(line), "rbialm is serving at ")
	if !ok {
		t.Fatal(line)
	}
	return address
}

func TestServeLogsEachRequestAndRefusesARevokedToken(t *testing.T) {
	t.Chdir(t.TempDir())
	t.Setenv("RBIALM_STATE", must(filepath.Abs("state")))
	t.Setenv("RBIALM_PLAIN_HTTP", "true")
	must(0, os.WriteFile("broken.csv", []byte("id,head,amount\nA,cash,<none>\n"), 0o600))
	service, compute := startService(t, "--audit", "audit.jsonl"), sharedJob{request: job.Compute{}, command: "compute", route: "compute", base: options{"Files": "broken.csv"}}
	compute.agreed(t, service, nil)

	printed(t, "token", "revoke", service.token)
	media, body := compute.form(compute.base)
	if _, answer := service.post(t, "compute", media, body); !strings.Contains(answer, "signin.revoked") {
		t.Errorf("a revoked token got %s", answer)
	}
	if lines := must(os.ReadFile("audit.jsonl")); bytes.Count(lines, []byte("\n")) != 2 {
		t.Errorf("the audit log is:\n%s", lines)
	}
}
