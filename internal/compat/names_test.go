// Package compat_test holds the Go names that releases have exported. Add to it with each release, and never take away.
package compat_test

import (
	"context"
	"io"
	"reflect"
	"testing"
	"time"

	"github.com/rbialm/rbialm/addin"
	"github.com/rbialm/rbialm/engine"
	"github.com/rbialm/rbialm/engine/table"
	"github.com/rbialm/rbialm/manifest"
	"github.com/rbialm/rbialm/server"
	"github.com/rbialm/rbialm/templates"
)

// The functions and methods of release 24e0f22. A changed signature does not compile.
var (
	_ func(string, string, time.Time, time.Time) (engine.Column, error)                                   = engine.Bucket
	_ func(*engine.Result, *engine.Result) *engine.Comparison                                             = engine.Compare
	_ func(*engine.Comparison) bool                                                                       = (*engine.Comparison).Failed
	_ func(*engine.Comparison) (string, string)                                                           = (*engine.Comparison).Captions
	_ func(*engine.Comparison) []engine.Report                                                            = (*engine.Comparison).Reports
	_ func(context.Context, *table.Source, engine.Options) (*engine.Result, error)                        = engine.Compute
	_ func(float64, float64, float64, float64) (float64, error)                                           = engine.DurationGap
	_ func(float64, float64, float64) (float64, error)                                                    = engine.EquityChange
	_ func(context.Context, *table.Source, engine.Cell, int, engine.Options) (*engine.Explanation, error) = engine.Explain
	_ func(*engine.Explanation) bool                                                                      = (*engine.Explanation).Failed
	_ func(*engine.Explanation, context.Context, func(engine.Contribution) error) error                   = (*engine.Explanation).Each
	_ func(engine.Finding) string                                                                         = (engine.Finding).String
	_ func(engine.Limit) string                                                                           = (engine.Limit).Status
	_ func(engine.LimitChange) *engine.Limit                                                              = (engine.LimitChange).Latest
	_ func(time.Time, time.Time, float64, float64, int, int) (float64, error)                             = engine.ModifiedDuration
	_ func(context.Context, *table.Source, engine.Options) (*engine.Pricing, error)                       = engine.Price
	_ func(*engine.Pricing) bool                                                                          = (*engine.Pricing).Failed
	_ func(*engine.Pricing, context.Context, func(engine.TransferRate) error) error                       = (*engine.Pricing).Each
	_ func(engine.Finding) *engine.Result                                                                 = engine.Refusal
	_ func(*engine.Result) bool                                                                           = (*engine.Result).Failed
	_ func(*engine.Result) bool                                                                           = (*engine.Result).Breached
	_ func(map[string][][]string) *table.Source                                                           = engine.Tables
	_ func(*engine.WhatIf) bool                                                                           = (*engine.WhatIf).Breached
	_ func(io.Writer, string, ...string) error                                                            = templates.WriteBlank
	_ func(io.Writer, *engine.Result) error                                                               = templates.WriteReport
	_ func() map[string][]byte                                                                            = addin.Files
	_ func() map[int][]byte                                                                               = manifest.Icons
	_ func(string) ([]byte, error)                                                                        = manifest.XML
	_ func(server.Config) error                                                                           = (server.Config).Check
	_ func() server.Limits                                                                                = server.DefaultLimits
	_ func(context.Context, server.Config, func(server.Started)) error                                    = server.Run
	_ func(server.State, string, []string, time.Duration) (string, error)                                 = (server.State).Issue
	_ func(server.State, string) error                                                                    = (server.State).Revoke
	_ func(server.State, string) error                                                                    = (server.State).RevokeUser
	_ func(server.State, bool) error                                                                      = (server.State).Rotate
)

func TestReleasedConstantsKeepTheirValues(t *testing.T) {
	for got, want := range map[string]string{
		engine.FromOthers:   "others",
		engine.FromPosition: "position",
		engine.FromRounding: "rounding",
		engine.FromSetting:  "setting",
		engine.UnknownCell:  "cell.unknown",
	} {
		if got != want {
			t.Errorf("%q has become %q", want, got)
		}
	}
}

// has checks that Now has each field of Then, with its type and its name in JSON.
func has[Now, Then any](t *testing.T) {
	t.Helper()
	now := reflect.TypeFor[Now]()
	for then := range reflect.TypeFor[Then]().Fields() {
		if field, ok := now.FieldByName(then.Name); !ok || field.Type != then.Type || field.Tag.Get("json") != then.Tag.Get("json") {
			t.Errorf("%s.%s was %s `%s`, and is %v `%s`", now, then.Name, then.Type, then.Tag, field.Type, field.Tag)
		}
	}
}

func TestReleasedStructsKeepTheirFields(t *testing.T) {
	has[engine.Assumption, struct {
		Key     string `json:"key"`
		Value   string `json:"value"`
		Default bool   `json:"default"`
		Meaning string `json:"meaning"`
	}](t)
	has[engine.Cell, struct {
		Form     string `json:"form"`
		Currency string `json:"currency"`
		Row      string `json:"row"`
		Column   string `json:"column"`
	}](t)
	has[engine.Change, struct {
		ID     string `json:"id"`
		Label  string `json:"label"`
		Unit   string `json:"unit,omitempty"`
		Before string `json:"before"`
		After  string `json:"after"`
		Change string `json:"change,omitempty"`
	}](t)
	has[engine.Column, struct {
		ID    string `json:"id"`
		Label string `json:"label"`
		Text  bool   `json:"text,omitempty"`
	}](t)
	has[engine.Compared, struct {
		Institution string       `json:"institution,omitempty"`
		AsOf        string       `json:"as_of"`
		Input       engine.Input `json:"input"`
	}](t)
	has[engine.Comparison, struct {
		Regime      string               `json:"regime"`
		Old         engine.Compared      `json:"old"`
		New         engine.Compared      `json:"new"`
		Version     string               `json:"version"`
		Limits      []engine.LimitChange `json:"limits"`
		KeyFigures  []engine.Change      `json:"key_figures"`
		Assumptions []engine.Change      `json:"assumptions"`
		Moves       []engine.Move        `json:"moves"`
		Statements  []engine.Statement   `json:"statements"`
		Findings    []engine.Finding     `json:"findings"`
	}](t)
	has[engine.Contribution, struct {
		Kind       string `json:"kind"`
		ID         string `json:"id"`
		Amount     string `json:"amount"`
		Sheet      string `json:"sheet,omitempty"`
		Cell       string `json:"cell,omitempty"`
		Head       string `json:"head,omitempty"`
		Currency   string `json:"currency,omitempty"`
		BookAmount string `json:"book_amount,omitempty"`
		FirstDate  string `json:"first_date,omitempty"`
		LastDate   string `json:"last_date,omitempty"`
		Rule       string `json:"rule"`
		Source     string `json:"source,omitempty"`
		Weight     string `json:"weight,omitempty"`
		Duration   string `json:"duration,omitempty"`
		Coupon     string `json:"coupon,omitempty"`
		Yield      string `json:"yield,omitempty"`
		Formula    string `json:"formula,omitempty"`
	}](t)
	has[engine.Explanation, struct {
		Figure        engine.Figure
		Title         string                `json:"title,omitempty"`
		Formula       string                `json:"formula,omitempty"`
		Operands      []engine.Figure       `json:"operands,omitempty"`
		Positions     int                   `json:"positions"`
		Contributions []engine.Contribution `json:"contributions"`
		Findings      []engine.Finding      `json:"findings"`
	}](t)
	has[engine.Figure, struct {
		Cell        engine.Cell
		RowLabel    string `json:"row_label,omitempty"`
		ColumnLabel string `json:"column_label,omitempty"`
		Value       string `json:"value,omitempty"`
		Unit        string `json:"unit,omitempty"`
	}](t)
	has[engine.Finding, struct {
		Severity string `json:"severity"`
		Code     string `json:"code"`
		Sheet    string `json:"sheet,omitempty"`
		Cell     string `json:"cell,omitempty"`
		Message  string `json:"message"`
		More     int    `json:"more,omitempty"`
	}](t)
	has[engine.Input, struct {
		Name      string `json:"name"`
		SHA256    string `json:"sha256"`
		Positions int    `json:"positions"`
	}](t)
	has[engine.KeyFigure, struct {
		ID    string `json:"id"`
		Label string `json:"label"`
		Value string `json:"value"`
		Unit  string `json:"unit,omitempty"`
	}](t)
	has[engine.Limit, struct {
		ID        string `json:"id"`
		Label     string `json:"label"`
		Limit     string `json:"limit"`
		Value     string `json:"value"`
		Unit      string `json:"unit,omitempty"`
		Breached  bool   `json:"breached"`
		Floor     bool   `json:"floor,omitempty"`
		Headroom  string `json:"headroom,omitempty"`
		Amber     string `json:"amber,omitempty"`
		Warning   bool   `json:"warning,omitempty"`
		Shortfall string `json:"shortfall,omitempty"`
		Source    string `json:"source"`
	}](t)
	has[engine.LimitChange, struct {
		ID     string        `json:"id"`
		Label  string        `json:"label"`
		Before *engine.Limit `json:"before"`
		After  *engine.Limit `json:"after"`
		Change string        `json:"change,omitempty"`
	}](t)
	has[engine.Move, struct {
		Form     string `json:"form"`
		Currency string `json:"currency"`
		Section  string `json:"section"`
		Change   engine.Change
	}](t)
	has[engine.Options, struct {
		Forms       []string
		Settings    map[string]string
		Workers     int
		Deals       *table.Source
		ReturnsOnly bool
	}](t)
	has[engine.Pricing, struct {
		Reports  []engine.Report  `json:"reports"`
		Findings []engine.Finding `json:"findings"`
	}](t)
	has[engine.Report, struct {
		ID      string          `json:"id"`
		Group   string          `json:"group"`
		Title   string          `json:"title"`
		Caption string          `json:"caption,omitempty"`
		Columns []engine.Column `json:"columns"`
		Rows    []engine.Row    `json:"rows"`
		Notes   []string        `json:"notes,omitempty"`
		Chart   []string        `json:"chart,omitempty"`
	}](t)
	has[engine.Result, struct {
		Institution   string                 `json:"institution,omitempty"`
		Regime        string                 `json:"regime"`
		AsOf          string                 `json:"as_of"`
		Input         engine.Input           `json:"input"`
		Version       string                 `json:"version"`
		Decimals      int                    `json:"decimals"`
		MDGDecimals   int                    `json:"mdg_decimals"`
		Shocks        []int                  `json:"shocks,omitempty"`
		Statements    []engine.Statement     `json:"statements"`
		Limits        []engine.Limit         `json:"limits"`
		Unjudged      []engine.UnjudgedLimit `json:"unjudged_limits,omitempty"`
		FinancingNote string                 `json:"financing_note,omitempty"`
		KeyFigures    []engine.KeyFigure     `json:"key_figures,omitempty"`
		Reports       []engine.Report        `json:"reports,omitempty"`
		WhatIf        *engine.WhatIf         `json:"what_if,omitempty"`
		Assumptions   []engine.Assumption    `json:"assumptions,omitempty"`
		Findings      []engine.Finding       `json:"findings"`
	}](t)
	has[engine.Row, struct {
		ID    string            `json:"id"`
		Label string            `json:"label"`
		Cells map[string]string `json:"cells"`
		Total bool              `json:"total,omitempty"`
	}](t)
	has[engine.Statement, struct {
		Form     string             `json:"form"`
		Title    string             `json:"title"`
		Currency string             `json:"currency"`
		Unit     string             `json:"unit"`
		Columns  []engine.Column    `json:"columns"`
		Rows     []engine.Row       `json:"rows"`
		Details  []engine.KeyFigure `json:"details,omitempty"`
	}](t)
	has[engine.TransferRate, struct {
		ID           string `json:"id"`
		Sheet        string `json:"sheet"`
		Cell         string `json:"cell"`
		Head         string `json:"head"`
		BusinessUnit string `json:"business_unit"`
		Currency     string `json:"currency"`
		Balance      string `json:"balance"`
		Rate         string `json:"rate"`
		TransferRate string `json:"transfer_rate"`
		Spread       string `json:"spread"`
	}](t)
	has[engine.UnjudgedLimit, struct {
		ID      string         `json:"id"`
		Label   string         `json:"label"`
		Limit   string         `json:"limit,omitempty"`
		Unit    string         `json:"unit,omitempty"`
		Floor   bool           `json:"floor,omitempty"`
		Skipped bool           `json:"skipped,omitempty"`
		Reason  engine.Finding `json:"reason"`
	}](t)
	has[engine.WhatIf, struct {
		Deals      int                    `json:"deals"`
		Limits     []engine.LimitChange   `json:"limits"`
		KeyFigures []engine.Change        `json:"key_figures"`
		Unjudged   []engine.UnjudgedLimit `json:"unjudged_limits,omitempty"`
	}](t)
	has[server.Config, struct {
		Addr       string
		State      server.State
		PublicURL  string
		CertFile   string
		KeyFile    string
		PlainHTTP  bool
		OfficeJS   string
		SignKey    []byte
		VerifyKeys []byte
		OIDC       server.OIDC
		Limits     server.Limits
		Drain      time.Duration
		Log        io.Writer
	}](t)
	has[server.Limits, struct {
		UploadBytes   int64
		UnzippedBytes int64
		Time          time.Duration
		Runs          int
		Queue         int
		PerMinute     int
	}](t)
	has[server.OIDC, struct {
		Issuer        string
		ClientID      string
		ClientSecret  string
		Audience      string
		Scope         string
		Algorithm     string
		RolesClaim    string
		AnalystRole   string
		ValidatorRole string
	}](t)
	has[server.Started, struct {
		URL         string
		Addr        string
		Certificate string
	}](t)
}
