package server_test

import (
	"bytes"
	"compress/gzip"
	"context"
	"fmt"
	"io"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/parquet-go/parquet-go"

	"github.com/rbialm/rbialm/internal/excel/xlsx"
	"github.com/rbialm/rbialm/internal/testenv"
	"github.com/rbialm/rbialm/server"
)

func eventually(t testing.TB, what string, holds func() bool) {
	t.Helper()
	for deadline := time.Now().Add(30 * time.Second); !holds(); time.Sleep(2 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatal("never saw", what)
		}
	}
}

func (s *service) awaitMetric(line string) {
	s.t.Helper()
	eventually(s.t, line, func() bool { return strings.Contains(string(s.get("/metrics").body), "\n"+line+"\n") })
}

// longRun is a small upload that takes many seconds: twenty million rows, packed as one gzip member over and over.
func longRun() body {
	pack := func(text string) []byte {
		var packed bytes.Buffer
		w := gzip.NewWriter(&packed)
		must(io.WriteString(w, text))
		must(0, w.Close())
		return packed.Bytes()
	}
	content := append(pack("head,amount,maturity_date\n"), bytes.Repeat(pack(strings.Repeat("term_deposits,1,2026-04-05\n", 100_000)), 200)...)
	return asForm(append(deposits(0)[1:], field{"book", "deposits.csv.gz", content})...)
}

func TestAnUploadPastTheLimitIsRefused(t *testing.T) {
	s := start(t, server.Config{Limits: server.Limits{UploadBytes: 4096}})
	large := asForm(deposits(200)...)
	s.post("compute", large).refused(t, http.StatusRequestEntityTooLarge, "limit.upload")
	unannounced := s.request(t.Context(), "/api/v1/compute", s.analyst, large)
	unannounced.ContentLength = -1
	must(s.do(unannounced)).refused(t, http.StatusRequestEntityTooLarge, "limit.upload")
	outflows(t, s.post("compute", asForm(deposits(20)...)))
}

func TestABookThatUnzipsPastTheLimitIsRefused(t *testing.T) {
	s := start(t, server.Config{Limits: server.Limits{UnzippedBytes: 50_000}})
	s.post("compute", asForm(sampleBook("bank", 300, 1))).refused(t, http.StatusRequestEntityTooLarge, xlsx.CodeTooLarge)
	s.post("compute", longRun()).refused(t, http.StatusRequestEntityTooLarge, xlsx.CodeTooLarge)
}

func TestAParquetUploadIsReadWithinTheLimit(t *testing.T) {
	type deposit struct {
		ID       string `parquet:"id"`
		Head     string `parquet:"head,dict"`
		Paise    int64  `parquet:"amount,decimal(2:18)"`
		Maturity string `parquet:"maturity_date,dict"`
	}
	upload := func(count int) body {
		rows := make([]deposit, count)
		for i := range rows {
			rows[i] = deposit{fmt.Sprint("TD", i), "term_deposits", 12_34_567_89, "2026-04-05"}
		}
		var file bytes.Buffer
		must(0, parquet.Write(&file, rows, parquet.Compression(&parquet.Zstd)))
		return asForm(append(deposits(0)[1:], field{"book", "deposits.parquet", file.Bytes()})...)
	}
	s := start(t, server.Config{Limits: server.Limits{UnzippedBytes: 50_000}})
	if got := outflows(t, s.post("compute", upload(100))); got != "12.345678900" { // in crore
		t.Errorf("100 deposits of 12,34,567.89 come to %s", got)
	}
	s.post("compute", upload(2000)).refused(t, http.StatusRequestEntityTooLarge, xlsx.CodeTooLarge) // 36 bytes or more each, as text
}

func TestAListLargerThanAnUploadMayBeIsRefused(t *testing.T) {
	s := start(t, server.Config{Limits: server.Limits{UploadBytes: 8000}})
	form := append(deposits(100), text("form", "sls-inr"), text("row", "total_outflows"), text("column", "7d"))
	s.post("explain/csv", asForm(form...)).refused(t, http.StatusRequestEntityTooLarge, "limit.answer")
}

func TestASparseGridCannotClaimTheMemory(t *testing.T) {
	s := start(t, server.Config{})
	rows := make([][]any, 2000) // each reaches column XFD: 2,000 × 16,384 cells
	for i := range rows {
		rows[i] = []any{1}
	}
	sheet := object{"name": "Wide", "blocks": []object{{"row": 1, "column": 16384, "values": rows}}}
	s.post("grid/compute", asJSON(object{"workbook": object{"name": "a", "sheets": []object{sheet}}})).refused(t, http.StatusRequestEntityTooLarge, "limit.cells")
}

func TestOneUsersRateDoesNotHoldUpAnother(t *testing.T) {
	s := start(t, server.Config{Limits: server.Limits{PerMinute: 2}})
	me := func(token string) answer { return s.send("/api/v1/me", token, body{}) }
	decoded[object](t, me(s.analyst), http.StatusOK)
	decoded[object](t, me(s.analyst), http.StatusOK)
	third := me(s.token("analyst1", "analyst")) // a new token is no new allowance
	third.refused(t, http.StatusTooManyRequests, "limit.rate")
	if third.header.Get("Retry-After") == "" {
		t.Error("no Retry-After")
	}
	decoded[object](t, me(s.token("user2", "analyst")), http.StatusOK)
}

func TestARunPastTheTimeLimitIsStopped(t *testing.T) {
	s := start(t, server.Config{Limits: server.Limits{Time: 500 * time.Millisecond}})
	a := s.post("compute", longRun())
	if a.status == http.StatusRequestTimeout { // a busy machine was slow to upload
		a.refused(t, a.status, "limit.time")
	} else {
		a.refused(t, http.StatusServiceUnavailable, "limit.time")
	}
	s.awaitMetric("rbialm_runs_working 0")
}

func TestAFullServiceSaysSoAndClientsThatLeaveFreeIt(t *testing.T) {
	s := start(t, server.Config{Limits: server.Limits{Runs: 1, Queue: 1}})
	ctx, leave := context.WithCancel(t.Context())
	defer leave()
	long := longRun()
	for _, state := range []string{"working", "waiting"} {
		go s.do(s.request(ctx, "/api/v1/compute", s.analyst, long)) //nolint:errcheck // it is cancelled
		s.awaitMetric("rbialm_runs_" + state + " 1")
	}
	s.post("compute", asForm(deposits(1)...)).refused(t, http.StatusServiceUnavailable, "limit.busy")
	decoded[object](t, s.get("/readyz"), http.StatusOK)

	leave() // a run that went on to its end would be logged with its positions
	s.awaitMetric(`rbialm_requests_total{route="compute",status="499"} 2`)
	outflows(t, s.post("compute", asForm(deposits(1)...)))
}

func TestShutdownFailsReadinessAndFinishesTheWorkInHand(t *testing.T) {
	s := start(t, server.Config{Drain: time.Duration(testenv.Size(1, 3)) * time.Second})
	form := asForm(deposits(1)...)
	request := s.request(t.Context(), "/api/v1/compute", s.analyst, form)
	pipe, feed := io.Pipe()
	request.Body, request.ContentLength = pipe, -1
	answered, stopped := make(chan answer), make(chan error)
	go func() { answered <- must(s.do(request)) }()
	must(feed.Write(form.content[:10]))

	go func() { stopped <- s.stop() }()
	eventually(t, "readiness fail", func() bool { return s.get("/readyz").status == http.StatusServiceUnavailable })
	eventually(t, "the port close", func() bool {
		_, err := s.do(s.request(t.Context(), "/healthz", "", body{}))
		return err != nil
	})
	must(feed.Write(form.content[10:]))
	must(0, feed.Close())
	if got := outflows(t, <-answered); got != "0.123456789" {
		t.Errorf("got %s", got)
	}
	must(0, <-stopped)
}
