package templates

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"github.com/rbialm/rbialm/engine"
	"github.com/rbialm/rbialm/engine/table"
	"github.com/rbialm/rbialm/internal/alco"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/regime/catalog"
	"github.com/rbialm/rbialm/internal/returns/computed"
	"github.com/rbialm/rbialm/internal/tablefile"
	"github.com/rbialm/rbialm/internal/templating"
	"github.com/rbialm/rbialm/templates/internal/seal"
	"github.com/rbialm/rbialm/templates/internal/validate"
)

// ValidateOptions say what else is known about filled returns. The zero value checks the workbook on its own.
type ValidateOptions struct {
	// Regime is the id of the regime that they must be of. If it is empty, the regime is recognised.
	Regime string
	// Forms lists the ids of the forms that they must have.
	Forms []string
	// Mapping is the content of a mapping file, as for [Fill].
	Mapping []byte
	// Book, if set, is computed with Settings over its own, and the cells that differ from it are listed.
	Book     *table.Source
	Settings map[string]string
	// Previous is the workbook of an earlier date. Large movements since then are listed.
	Previous io.Reader
	// Keys are PEM files with the public keys of those who may seal a return. With any, the workbook must have
	// a seal by one of them.
	Keys [][]byte
	// Marked, if set, gets a copy of the workbook with the faults marked, unless the workbook cannot be opened.
	Marked io.Writer
}

// Validation is the verdict on a workbook.
type Validation struct {
	Institution string
	Regime      string
	AsOf        string // ISO
	Forms       []Form
	// SealedBy and SealedAt are set only if the figures are those that were sealed with one of the keys.
	SealedBy string
	SealedAt time.Time
	// NotChecked says what could not be tested, and why.
	NotChecked []string
	// Findings has errors first, then warnings and notes, each in the workbook's order.
	Findings []engine.Finding
}

// Failed reports whether a finding is an error.
func (v *Validation) Failed() bool { return hasError(v.Findings) }

// Validate checks the filled returns in an .xlsx or .xlsm workbook of anyone's layout: completeness, cells,
// arithmetic, agreement between forms, and limits. Faults in the workbook are findings. An error means that an
// option is wrong, that reading or writing failed, or that ctx ended.
func Validate(ctx context.Context, returns io.Reader, opts ValidateOptions) (*Validation, error) {
	evidence, err := opts.evidence(ctx)
	if err != nil {
		return nil, err
	}
	file, err := readFile("returns.xlsx", returns)
	if err != nil {
		return nil, err
	}
	report, loaded, err := validate.File(ctx, file, tablefile.Options{}, evidence)
	if err == nil && loaded != nil && opts.Marked != nil {
		err = loaded.Mark(ctx, opts.Marked, report.Findings)
	}
	if err != nil {
		return nil, err
	}
	v := &Validation{Institution: report.Institution, Regime: report.Regime, AsOf: report.AsOf, Findings: finding.Convert[engine.Finding](report.Findings)}
	for _, f := range report.Forms {
		v.Forms = append(v.Forms, Form{ID: f.Form, Currency: f.Currency, Country: f.Country, Unit: f.Unit, Sheet: f.Sheet})
	}
	for _, check := range report.Checks {
		v.NotChecked = append(v.NotChecked, check.NotChecked...)
	}
	if report.Seal != nil && report.Seal.Status == string(seal.Valid) {
		v.SealedBy, v.SealedAt = report.Seal.Signer, report.Seal.SignedAt
	}
	return v, nil
}

func (o ValidateOptions) evidence(ctx context.Context) (validate.Options, error) {
	given := templating.Evidence{Regime: o.Regime, Forms: o.Forms, Mapping: o.Mapping, Keys: o.Keys}
	switch {
	case o.Regime != "" && !slices.Contains(catalog.IDs(), o.Regime):
		return validate.Options{}, fmt.Errorf("there is no regime %s; use one of: %s", finding.Quote(o.Regime), strings.Join(catalog.IDs(), ", "))
	case o.Book == nil && len(o.Settings) > 0:
		return validate.Options{}, errors.New("the settings are about the book, and no book is given")
	case o.Book != nil:
		given.Book = func(needed engine.Options) (*engine.Result, error) {
			return engine.Compute(ctx, o.Book, templating.WithSettings(needed, o.Settings))
		}
		given.BookWith = func(needed engine.Options, open alco.Opener) (*engine.Result, error) {
			return engine.Compute(computed.WithAnalysis(ctx, open), o.Book, templating.WithSettings(needed, o.Settings))
		}
	}
	if o.Previous != nil {
		file, err := readFile("previous.xlsx", o.Previous)
		if err != nil {
			return validate.Options{}, err
		}
		previous, err := validate.Load(ctx, file, tablefile.Options{})
		if err != nil {
			return validate.Options{}, fmt.Errorf("the previous returns: %w", err)
		}
		given.Previous = previous.Workbook
	}
	return parseEvidence(given)
}

func parseEvidence(e templating.Evidence) (opts validate.Options, err error) {
	opts = validate.Options{Regime: e.Regime, Forms: e.Forms, Book: e.Book, BookWith: e.BookWith, Previous: e.Previous, Movement: e.Movement}
	for _, content := range e.Keys {
		keys, err := seal.ParsePublicKeys(content)
		if err != nil {
			return opts, fmt.Errorf("a key to verify by: %w", err)
		}
		opts.Keys = append(opts.Keys, keys...)
	}
	opts.Mapping, err = parseMapping(e.Mapping)
	return opts, err
}
