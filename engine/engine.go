// Package engine computes RBI's Asset Liability Management returns from a book of positions.
// The command line, the HTTP API and the Excel pane all come through Compute. It knows no file format and no clock.
package engine

import (
	"context"
	"errors"
	"maps"
	"runtime"
	"slices"
	"strings"

	"github.com/rbialm/rbialm/engine/table"
	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/form"
	"github.com/rbialm/rbialm/internal/loader"
	"github.com/rbialm/rbialm/internal/regime"
	"github.com/rbialm/rbialm/internal/regime/catalog"
	"github.com/rbialm/rbialm/internal/returns/computed"
	"github.com/rbialm/rbialm/internal/slot"
	"github.com/rbialm/rbialm/internal/version"
)

// Options adjust one computation. The zero value computes every form that applies, on all cores.
type Options struct {
	// Forms lists the ids of the forms wanted, such as "sls-inr". Only what they need is asked of the book.
	Forms []string
	// Settings override the book's Settings table.
	Settings map[string]string
	// Workers is how many goroutines share the positions. The figures do not depend on it.
	Workers int
	// Deals, if set, holds proposed deals in place of the book's Proposed table.
	Deals *table.Source
	// ReturnsOnly leaves out the analyses, reports, key figures and assumptions. The statements and limits are the same.
	ReturnsOnly bool
}

// Tables makes a book for Compute out of text, as it would stand in CSV files: each table by its name, header first.
func Tables(tables map[string][][]string) *table.Source {
	var sheets []*table.Sheet
	for _, name := range slices.Sorted(maps.Keys(tables)) {
		sheets = append(sheets, table.OfText(name, tables[name]))
	}
	return table.NewSource("tables", sheets...)
}

// Compute validates a book and fills its regime's forms. Faults in the book are findings of the Result, all of
// them in one run. An error means that the run itself failed or ctx ended.
func Compute(ctx context.Context, src *table.Source, opts Options) (*Result, error) {
	r := &run{src: src, opts: opts}
	// Hashing a large file is a fair part of the work, so it runs alongside the reading.
	hashed := make(chan error, 1)
	var digest string
	go func() {
		var err error
		digest, err = src.Digest()
		hashed <- err
	}()
	err := r.compute(ctx)
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	if hashErr := <-hashed; err == nil {
		err = hashErr
	}
	if fault, ok := errors.AsType[*finding.Fault](err); ok {
		r.found.AddFault(fault)
	} else if err != nil {
		return nil, err
	}
	result := r.result()
	result.Input.SHA256 = digest
	return result, nil
}

// Refusal is the Result for an input that could not be opened at all.
func Refusal(f Finding) *Result {
	return &Result{Version: version.Number, Statements: []Statement{}, Limits: []Limit{}, Findings: []Finding{f}}
}

// run is one computation.
type run struct {
	src   *table.Source
	opts  Options
	found finding.List
	plain bool // the returns alone, without analyses

	book   *loader.Book
	regime *regime.Regime
	request
	plan       *slot.Plan
	tally      *slot.Tally
	currencies currencies
	statements []*statement // with those that are made only for others to link to
	statutory  []Limit      // RBI's limits on the forms shown

	analyses []*analysis
	slotters []*slot.Slotter // as the scan left them
	board    *boardLimits    // once they are judged
	unjudged []UnjudgedLimit
	outcome  outcome
}

func (r *run) compute(ctx context.Context) error {
	var err error
	if r.book, err = computed.Open(ctx, r.src, r.opts.Settings, &r.found); err != nil {
		return err
	}
	if !r.findRegime() || r.book.Settings.AsOf == 0 {
		// Nothing can be slotted, but the rows can still be checked.
		_, err := loader.Scan(ctx, r.book, r.workers(), func() discard { return discard{} }, &r.found)
		return err
	}
	r.chooseForms()
	r.plan = slot.NewPlan(r.regime.Rules, &r.book.Book, r.needs, &r.found)
	needs := r.needs
	if err := r.openAnalyses(ctx, r.openers()); err != nil {
		return err
	}
	if r.needs != needs {
		r.plan = slot.NewPlan(r.regime.Rules, &r.book.Book, r.needs, new(finding.List)) // its faults are known already
	}
	if err := r.slot(ctx); err != nil || r.found.HasErrors() {
		return err
	}
	r.checkBook()
	r.fillForms()
	if !r.found.HasErrors() {
		r.statutory = r.formLimits()
		r.finishAnalyses()
	}
	return nil
}

func (r *run) openers() []opener {
	if r.plain {
		return nil
	}
	if r.opts.ReturnsOnly {
		return []opener{openBoardLimits}
	}
	return slices.Concat([]opener{openBoardLimits, openWhatIf}, stressAnalyses)
}

func (r *run) formLimits() []Limit {
	var limits []Limit
	for _, s := range r.shown() {
		for _, limit := range r.limits(s) {
			limits = append(limits, withHeadroom(limit))
		}
	}
	return limits
}

type discard struct{}

func (discard) Add(*book.Position) {}

func (r *run) workers() int {
	if r.opts.Workers > 0 {
		return r.opts.Workers
	}
	return runtime.GOMAXPROCS(0)
}

func (r *run) findRegime() bool {
	s := &r.book.Settings
	r.regime = catalog.Find(s.Regime, form.Options{Decimals: s.Decimals, MDGDecimals: s.MDGDecimals, Shocks: s.Shocks})
	if r.regime == nil && s.Regime != "" {
		r.found.Errorf(s.Places[book.KeyRegime], "regime.unknown",
			"there is no regime %s. Use one of: %s.", finding.Quote(s.Regime), strings.Join(catalog.IDs(), ", "))
	}
	return r.regime != nil
}

// slot streams the positions into a tally. Which currencies are residual is known only afterwards, so if one of
// them took a yield from a curve, the book is read again with the largest one's curves standing in.
func (r *run) slot(ctx context.Context) error {
	for {
		var found, durationFound finding.List
		workers, err := loader.Scan(ctx, r.book, r.workers(), r.newWorker, &found)
		if err != nil {
			r.found.Merge(&found)
			return err
		}
		r.tally = r.mergeWorkers(workers, &found, &durationFound)
		r.currencies = r.sizeCurrencies()
		if standIns := r.curveStandIns(); len(standIns) > 0 && r.plan.CurveCurrency == nil {
			r.plan.CurveCurrency = standIns
			continue
		}
		r.found.Merge(&found)
		r.settleDurations(&durationFound)
		return nil
	}
}

func (r *run) result() *Result {
	result := &Result{Input: Input{Name: r.src.Name}, Version: version.Number, Statements: []Statement{}, Limits: []Limit{}}
	if r.book != nil {
		s := &r.book.Settings
		result.Institution, result.Regime, result.AsOf = s.Institution, s.Regime, s.AsOf.String()
		result.Decimals, result.MDGDecimals, result.Shocks = s.Decimals, s.MDGDecimals, slices.Clone(s.Shocks)
	}
	if r.tally != nil {
		result.Input.Positions = r.tally.Positions
	}
	if !r.found.HasErrors() {
		forms := &computed.Forms{Regime: r.regime, Settings: r.book.Settings}
		for _, s := range r.shown() {
			result.Statements, forms.Filled = append(result.Statements, r.publish(s)), append(forms.Filled, s.Filled)
		}
		computed.Keep(result, forms)
		result.Limits = append(append(result.Limits, r.statutory...), r.outcome.limits...)
		result.Unjudged, result.WhatIf = r.unjudged, r.outcome.whatIf
		result.FinancingNote = r.book.Settings.Words[book.KeyFinancingNote]
		if ledger := r.ledgerReport(); !r.opts.ReturnsOnly { // the ledger's warnings stand either way
			result.KeyFigures = r.keyFigures()
			result.Reports = slices.Concat(r.earningsReport(), r.outcome.reports, r.tieOutReport(), ledger, r.rulesReport())
			result.Assumptions = r.assumptions()
		}
	}
	result.Findings = findingsOf(&r.found)
	return result
}
