package catalog_test

import (
	"bytes"
	"context"
	"encoding/json"
	"io"
	"net/http"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/shopspring/decimal"

	"github.com/rbialm/rbialm/engine"
	"github.com/rbialm/rbialm/engine/table"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/form"
	"github.com/rbialm/rbialm/internal/regime"
	"github.com/rbialm/rbialm/internal/regime/catalog"
	"github.com/rbialm/rbialm/internal/sample"
	"github.com/rbialm/rbialm/internal/testenv"
	"github.com/rbialm/rbialm/server"
	"github.com/rbialm/rbialm/templates"
)

// must unwraps a result whose failure ends the test.
func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// expectClean fails on warnings, and stops on errors.
func expectClean(t *testing.T, step string, findings []engine.Finding) {
	t.Helper()
	for _, f := range findings {
		if f.Severity != finding.Note {
			t.Errorf("%s: %s", step, f)
		}
	}
	if slices.ContainsFunc(findings, func(f engine.Finding) bool { return f.Severity == finding.Error }) {
		t.FailNow()
	}
}

func TestEveryRegimeGoesFromItsSampleToAValidReturn(t *testing.T) {
	pane, regimes := startServer(t), catalog.All(form.Standard)
	for _, r := range regimes[testenv.Size(len(regimes)-2, 0):] { // the trial regime is the last
		t.Run(r.ID, func(t *testing.T) {
			t.Parallel()
			src := must(sample.Source(r.ID, 0, 1))
			result := must(engine.Compute(t.Context(), src, engine.Options{}))
			expectClean(t, "compute", result.Findings)
			checkResult(t, r, result)
			checkReport(t, r, src, result)
			checkFill(t, r, src, result)
			checkExplain(t, r, src, result)
			pane.check(t, r, result)
		})
	}
}

func checkResult(t *testing.T, r *regime.Regime, result *engine.Result) {
	var forms, figures, declared []string
	for _, s := range result.Statements {
		forms = append(forms, s.Form)
	}
	if diff := cmp.Diff(r.FormIDs(), slices.Compact(forms)); diff != "" {
		t.Errorf("forms (-declared +computed):\n%s", diff)
	}
	for _, k := range r.KeyFigures {
		declared = append(declared, k.ID)
	}
	for _, k := range result.KeyFigures {
		figures = append(figures, k.ID)
	}
	if diff := cmp.Diff(declared, figures); diff != "" {
		t.Errorf("key figures (-declared +computed):\n%s", diff)
	}
	for _, f := range r.Forms {
		for _, limit := range f.Limits {
			if !slices.ContainsFunc(result.Limits, func(l engine.Limit) bool { return strings.HasPrefix(l.ID, limit.ID()) }) {
				t.Errorf("limit %s was not judged", limit.ID())
			}
		}
	}
}

// checkValid validates a workbook against its book, without being told the regime.
func checkValid(t *testing.T, step string, r *regime.Regime, src *table.Source, file io.Reader, forms []string) {
	verdict := must(templates.Validate(t.Context(), file, templates.ValidateOptions{Book: src, Forms: forms}))
	expectClean(t, step, verdict.Findings)
	if verdict.Regime != r.ID || verdict.Institution != r.Sample.Name {
		t.Errorf("%s: taken for the return of %q in regime %q", step, verdict.Institution, verdict.Regime)
	}
}

func checkReport(t *testing.T, r *regime.Regime, src *table.Source, result *engine.Result) {
	var file bytes.Buffer
	if err := templates.WriteReport(&file, result); err != nil {
		t.Fatal(err)
	}
	checkValid(t, "validate the returns", r, src, &file, r.FormIDs())
}

func checkFill(t *testing.T, r *regime.Regime, src *table.Source, result *engine.Result) {
	var currencies []string
	for _, s := range result.Statements {
		currencies = append(currencies, string(form.CopyName(s.Currency, s.Country)))
	}
	var blank, file bytes.Buffer
	if err := templates.WriteBlank(&blank, r.ID, currencies...); err != nil {
		t.Fatal(err)
	}
	filled := must(templates.Fill(t.Context(), &file, &blank, src, templates.FillOptions{}))
	if filled.Failed() { // it warns of the copies for currencies that are not significant
		t.Fatalf("fill: %v", filled.Findings)
	}
	var prescribed []string
	for _, f := range r.Forms {
		if f.Occasion != form.WhenPossible {
			prescribed = append(prescribed, f.ID)
		}
	}
	checkValid(t, "validate the filled blank", r, src, &file, prescribed)
}

// checkExplain explains the last figure of each form that is not nil.
func checkExplain(t *testing.T, r *regime.Regime, src *table.Source, result *engine.Result) {
	for _, f := range r.Forms {
		s := result.Statements[slices.IndexFunc(result.Statements, func(s engine.Statement) bool { return s.Form == f.ID })]
		cell, value := engine.Cell{Form: s.Form, Currency: s.Currency}, ""
		for _, row := range s.Rows {
			for _, column := range s.Columns {
				if text := row.Cells[column.ID]; text != "" && !decimal.RequireFromString(text).IsZero() {
					cell.Row, cell.Column, value = row.ID, column.ID, text
				}
			}
		}
		e := must(engine.Explain(t.Context(), src, cell, 3, engine.Options{}))
		sum := decimal.Zero
		for _, c := range e.Contributions {
			sum = sum.Add(decimal.RequireFromString(c.Amount))
		}
		if e.Value != value || e.Positions == 0 || !sum.Equal(decimal.RequireFromString(value)) {
			t.Errorf("%v is %s, but is explained as %s, from %d positions that add up to %s: %v", cell, value, e.Value, e.Positions, sum, e.Findings)
		}
	}
}

// service is the real server on a loopback port.
type service struct{ url, token string }

func startServer(t *testing.T) service {
	config := server.Config{Addr: "127.0.0.1:0", PlainHTTP: true, State: server.State(t.TempDir())}
	ctx, cancel := context.WithCancel(context.Background())
	started, ended := make(chan server.Started, 1), make(chan error, 1)
	go func() { ended <- server.Run(ctx, config, func(info server.Started) { started <- info }) }()
	select {
	case info := <-started:
		t.Cleanup(func() {
			cancel()
			if err := <-ended; err != nil {
				t.Error(err)
			}
		})
		return service{"http://" + info.Addr, must(config.State.Issue("analyst1", []string{"analyst"}, time.Hour))}
	case err := <-ended:
		cancel()
		t.Fatal(err)
		return service{}
	}
}

// check sends the sample's cells as the pane does, and expects the same statements, each on a sheet.
func (s service) check(t *testing.T, r *regime.Regime, want *engine.Result) {
	type object = map[string]any
	var sheets []object
	for _, table := range must(sample.Tables(r.ID, 0, 1)) {
		sheets = append(sheets, object{"name": table.Name, "blocks": []object{{"row": 1, "column": 1, "values": table.Lines()}}})
	}
	body := must(json.Marshal(object{"workbook": object{"name": "sample", "sheets": sheets}}))
	request := must(http.NewRequestWithContext(t.Context(), http.MethodPost, s.url+"/api/v1/grid/compute", bytes.NewReader(body)))
	request.Header.Set("Authorization", "Bearer "+s.token)
	request.Header.Set("Content-Type", "application/json")
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		t.Fatal(err)
	}
	defer response.Body.Close()
	var answer struct {
		Result engine.Result
		Grids  []struct{ Form string }
	}
	if text := must(io.ReadAll(response.Body)); response.StatusCode != http.StatusOK || json.Unmarshal(text, &answer) != nil {
		t.Fatalf("the pane's route answers %s: %.500s", response.Status, text)
	}
	if !bytes.Equal(must(json.Marshal(want.Statements)), must(json.Marshal(answer.Result.Statements))) || len(answer.Grids) != len(want.Statements) {
		t.Errorf("the pane's route gives other statements, on %d sheets for %d", len(answer.Grids), len(want.Statements))
	}
}
