package main

import (
	"bufio"
	"bytes"
	"context"
	"io"
	"mime/multipart"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

// printed runs a command line in this process, and gives its standard output.
func printed(t *testing.T, want int, args ...string) string {
	t.Helper()
	var out, said strings.Builder
	root := rootCommand()
	root.SetArgs(args)
	root.SetOut(&out)
	root.SetErr(&said)
	if code := execute(t.Context(), root); code != want {
		t.Fatalf("%v: exit code %d\n%s%.500s", args, code, &said, &out)
	}
	return out.String()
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

// posted sends files, given as pairs of a field and a path, and gives the answer's body.
func posted(t *testing.T, address, token string, files ...string) string {
	t.Helper()
	var body bytes.Buffer
	form := multipart.NewWriter(&body)
	for i := 0; i < len(files); i += 2 {
		content, err := os.ReadFile(files[i+1])
		if err != nil {
			t.Fatal(err)
		}
		part, _ := form.CreateFormFile(files[i], files[i+1]) // a buffer takes any write
		_, _ = part.Write(content)
	}
	form.Close()
	request, _ := http.NewRequestWithContext(t.Context(), http.MethodPost, address, &body) // serve printed the address
	request.Header.Set("Content-Type", form.FormDataContentType())
	request.Header.Set("Authorization", "Bearer "+strings.TrimSpace(token))
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		t.Fatal(err)
	}
	defer response.Body.Close()
	answer, err := io.ReadAll(response.Body)
	if err != nil {
		t.Fatal(err)
	}
	return string(answer)
}

func TestTheServiceAnswersWithTheCommandLinesJSON(t *testing.T) {
	dir := t.TempDir()
	t.Chdir(dir)
	const book, broken, audit = "book.xlsx", "broken.csv", "audit.jsonl"
	printed(t, exitDone, "sample", "--regime", "bank", "--rows", "300", "--out", book)
	if err := os.WriteFile(broken, []byte("id,head,amount\nA,cash,<none>\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	t.Setenv("RBIALM_STATE", filepath.Join(dir, "state"))
	t.Setenv("RBIALM_PLAIN_HTTP", "true")
	api := serving(t, "--audit", audit) + "/api/v1/"
	token := printed(t, exitDone, "token", "--user", "analyst1", "--role", "analyst")

	printed(t, exitDone, "compute", book, "--out", "returns.xlsx")
	printed(t, exitDone, "study", "--sample", "history.xlsx", "--json")
	runs := []struct {
		command, field, path string
		code                 int
	}{
		{"compute", "book", book, exitDone}, {"compute", "book", broken, exitFailed}, {"map", "book", book, exitDone},
		{"study", "book", "history.xlsx", exitDone}, {"validate", "file", "returns.xlsx", exitDone},
	}
	for _, run := range runs {
		if diff := cmp.Diff(printed(t, run.code, run.command, run.path, "--json"), posted(t, api+run.command, token, run.field, run.path)); diff != "" {
			t.Errorf("%s %s: %s", run.command, run.path, diff)
		}
	}
	printed(t, exitDone, "token", "revoke", token)
	if answer := posted(t, api+"compute", token, "book", broken); !strings.Contains(answer, "signin.revoked") {
		t.Errorf("a revoked token got %s", answer)
	}
	if lines, _ := os.ReadFile(audit); bytes.Count(lines, []byte("\n")) != len(runs)+1 {
		t.Errorf("the audit log is:\n%s", lines)
	}
}
