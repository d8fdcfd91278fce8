package server_test

import (
	"bytes"
	"context"
	"crypto/tls"
	"crypto/x509"
	"encoding/json"
	"io"
	"mime/multipart"
	"net/http"
	"os"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/getkin/kin-openapi/openapi3"
	"github.com/getkin/kin-openapi/openapi3filter"
	"github.com/getkin/kin-openapi/routers"

	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/server"
)

// service is the real thing on a loopback port. Every answer that passes through send is held to its OpenAPI document.
type service struct {
	server.Started
	t        testing.TB
	state    server.State
	client   *http.Client
	document *openapi3.T
	log      *log
	analyst  string // a token
	stop     func() error
}

type log struct {
	mu   sync.Mutex
	text strings.Builder
}

func (l *log) Write(p []byte) (int, error) {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.text.Write(p)
}

func (l *log) String() string {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.text.String()
}

// must unwraps a result whose failure would be the test's own.
func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func start(t testing.TB, config server.Config) *service {
	t.Helper()
	if config.State == "" {
		config.State = server.State(t.TempDir())
	}
	s := &service{t: t, state: config.State, log: new(log)}
	config.Addr, config.Log = "127.0.0.1:0", s.log
	ctx, cancel := context.WithCancel(context.Background())
	started, ended := make(chan server.Started, 1), make(chan error, 1)
	go func() { ended <- server.Run(ctx, config, func(info server.Started) { started <- info }) }()
	select {
	case s.Started = <-started:
	case err := <-ended:
		cancel()
		t.Fatal(err)
	}
	roots := x509.NewCertPool()
	for _, path := range []string{s.Certificate, config.CertFile} {
		if path != "" {
			roots.AppendCertsFromPEM(must(os.ReadFile(path)))
		}
	}
	s.client = &http.Client{Transport: &http.Transport{TLSClientConfig: &tls.Config{RootCAs: roots}, MaxIdleConnsPerHost: 100}}
	s.stop = sync.OnceValue(func() error { cancel(); return <-ended })
	t.Cleanup(func() {
		s.client.CloseIdleConnections()
		if err := s.stop(); err != nil {
			t.Error(err)
		}
	})
	if config.PlainHTTP {
		s.URL = "http://" + s.Addr
	}
	s.analyst = s.token("analyst1", "analyst")
	s.document = must(openapi3.NewLoader().LoadFromData(s.get("/api/v1/openapi.json").body))
	for _, schema := range s.document.Components.Schemas { // so that a field that is sent but not described fails
		schema.Value.AdditionalProperties.Has = new(false)
	}
	return s
}

func (s *service) token(user string, roles ...string) string {
	return must(s.state.Issue(user, roles, time.Hour))
}

// body is a request's content. The zero body makes a GET.
type body struct {
	media   string
	content []byte
}

func asJSON(value any) body { return body{"application/json", must(json.Marshal(value))} }

// field is a part of a form: a file if it has a file name.
type field struct {
	name, file string
	content    []byte
}

func text(name, value string) field { return field{name: name, content: []byte(value)} }

func asForm(fields ...field) body {
	var content bytes.Buffer
	form := multipart.NewWriter(&content)
	for _, f := range fields {
		if f.file == "" {
			must(must(form.CreateFormField(f.name)).Write(f.content))
		} else {
			must(must(form.CreateFormFile(f.name, f.file)).Write(f.content))
		}
	}
	must(0, form.Close())
	return body{form.FormDataContentType(), content.Bytes()}
}

type answer struct {
	status int
	header http.Header
	body   []byte
}

func decoded[T any](t testing.TB, a answer, status int) (value T) {
	t.Helper()
	if err := json.Unmarshal(a.body, &value); err != nil || a.status != status {
		t.Fatalf("status %d, want %d (%v): %.600s", a.status, status, err, a.body)
	}
	return value
}

// refused requires the status, and that the first finding has the code.
func (a answer) refused(t testing.TB, status int, code string) {
	t.Helper()
	findings := decoded[struct{ Findings []finding.Finding }](t, a, status).Findings
	if len(findings) == 0 || findings[0].Code != code || findings[0].Message == "" {
		t.Errorf("want %s, got %.600s", code, a.body)
	}
}

func (s *service) request(ctx context.Context, path, token string, b body) *http.Request {
	request := must(http.NewRequestWithContext(ctx, http.MethodGet, s.URL+path, bytes.NewReader(b.content)))
	if b.media != "" {
		request.Method = http.MethodPost
		request.Header.Set("Content-Type", b.media)
	}
	if token != "" {
		request.Header.Set("Authorization", "Bearer "+token)
	}
	return request
}

func (s *service) do(request *http.Request) (answer, error) {
	response, err := s.client.Do(request)
	if err != nil {
		return answer{}, err
	}
	defer response.Body.Close()
	content, err := io.ReadAll(response.Body)
	return answer{response.StatusCode, response.Header, content}, err
}

func (s *service) get(path string) answer { return s.send(path, "", body{}) }

// post calls a route of the API as an analyst.
func (s *service) post(route string, b body) answer { return s.send("/api/v1/"+route, s.analyst, b) }

func (s *service) send(path, token string, b body) answer {
	s.t.Helper()
	a := must(s.do(s.request(s.t.Context(), path, token, b)))
	if s.document == nil || s.document.Paths.Value(path) == nil {
		return a
	}
	request, item := s.request(s.t.Context(), path, token, b), s.document.Paths.Value(path)
	operation := item.GetOperation(request.Method)
	if operation == nil {
		return a
	}
	media := a.header.Get("Content-Type")
	options := &openapi3filter.Options{
		IncludeResponseStatus: true, AuthenticationFunc: openapi3filter.NoopAuthenticationFunc, ExcludeResponseBody: media != "application/json",
	}
	input := &openapi3filter.RequestValidationInput{
		Request: request, Options: options, Route: &routers.Route{Spec: s.document, Path: path, PathItem: item, Method: request.Method, Operation: operation},
	}
	if a.status == http.StatusOK {
		if err := openapi3filter.ValidateRequest(s.t.Context(), input); err != nil {
			s.t.Errorf("%s took a request that its document does not allow: %.600v", path, err)
		}
		if operation.Responses.Status(a.status).Value.Content.Get(media) == nil {
			s.t.Errorf("%s answered with %s, which its document does not list", path, media)
		}
	}
	output := &openapi3filter.ResponseValidationInput{RequestValidationInput: input, Status: a.status, Header: a.header, Options: options}
	if err := openapi3filter.ValidateResponse(s.t.Context(), output.SetBodyBytes(a.body)); err != nil {
		s.t.Errorf("%s answered %d against its document: %.600v", path, a.status, err)
	}
	return a
}
