package templates

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/rbialm/rbialm/engine"
	"github.com/rbialm/rbialm/engine/table"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/tablefile"
	"github.com/rbialm/rbialm/internal/templating"
	"github.com/rbialm/rbialm/templates/internal/fill"
	"github.com/rbialm/rbialm/templates/internal/locate"
)

// FillOptions adjust one fill. The zero value fills every form that the template has.
type FillOptions struct {
	// Forms lists the ids of the forms to fill. The template must have each, and its other forms are left as they are.
	Forms []string
	// Settings override the book's Settings table.
	Settings map[string]string
	// Mapping is the content of a mapping file, which settles the captions that cannot be matched.
	Mapping []byte
	// Currency is an ISO code or OTHER, for the forms that are filed for each currency and do not say which they
	// are for. Without it they take the book's currencies in order, the rupee first.
	Currency string
	// Formulas says what becomes of a template's formula that does not come to the book's figure: "keep", which is
	// the default, "replace" or "refuse".
	Formulas string
	// Signer, if set, seals the filled file.
	Signer *Signer
}

// Filled is the outcome of a fill.
type Filled struct {
	Forms []Form
	// Breached says that the book is in breach of a limit on these forms.
	Breached bool
	// Findings are the book's and the template's, errors first.
	Findings []engine.Finding
}

// Failed reports whether an error stopped the fill, so that nothing was written.
func (f *Filled) Failed() bool { return hasError(f.Findings) }

// Fill writes to w a copy of an .xlsx or .xlsm template with the book's returns in it, and nothing else changed.
// The forms are found by their captions. Faults in the book, the template or the mapping are findings. An error
// means that an option is wrong, that reading or writing failed, or that ctx ended.
func Fill(ctx context.Context, w io.Writer, template io.Reader, book *table.Source, opts FillOptions) (*Filled, error) {
	placing, err := opts.placing()
	if err != nil {
		return nil, err
	}
	if book == nil {
		return nil, errors.New("there is no book to fill the template from")
	}
	t, err := readTemplate(ctx, template, opts.Mapping)
	if fault, ok := errors.AsType[*finding.Fault](err); ok {
		return &Filled{Findings: []engine.Finding{engine.Finding(fault.Finding())}}, nil
	} else if err != nil {
		return nil, err
	}
	plan, content, err := t.Fill(ctx, &templating.Book{Source: book, Options: engine.Options{Forms: opts.Forms, Settings: opts.Settings}}, placing)
	if err != nil {
		return nil, err
	}
	filled := &Filled{Breached: plan.Result != nil && plan.Result.Breached(), Findings: finding.Convert[engine.Finding](plan.Findings)}
	for _, f := range plan.Forms {
		filled.Forms = append(filled.Forms, Form{ID: f.Form, Currency: f.Currency, Country: f.Country, Unit: f.Unit, Sheet: f.Sheet})
	}
	if plan.Failed() {
		return filled, nil
	}
	if err := t.Write(ctx, w, (*templating.Signer)(opts.Signer), plan.Result, content); err != nil {
		return nil, err
	}
	return filled, nil
}

func (o FillOptions) placing() (templating.FillOptions, error) {
	currency, known := templating.ParseCurrency(o.Currency)
	placing := templating.FillOptions{Currency: currency, Formulas: templating.Formulas(cmp.Or(o.Formulas, string(templating.Keep)))}
	switch {
	case o.Currency != "" && !known:
		return placing, fmt.Errorf("there is no currency %s; use a code such as USD, or OTHER", finding.Quote(o.Currency))
	case !slices.Contains([]templating.Formulas{templating.Keep, templating.Replace, templating.Refuse}, placing.Formulas):
		return placing, fmt.Errorf("the choices for formulas are keep, replace and refuse, not %s", finding.Quote(o.Formulas))
	}
	return placing, nil
}

func readTemplate(ctx context.Context, template io.Reader, mapping []byte) (*searchedTemplate, error) {
	file, err := readFile("template.xlsx", template)
	if err != nil {
		return nil, err
	}
	return openTemplate(ctx, file, tablefile.Options{}, mapping)
}

func openTemplate(ctx context.Context, file tablefile.File, reading tablefile.Options, mapping []byte, choices ...string) (*searchedTemplate, error) {
	m, err := parseMapping(mapping)
	if err != nil {
		return nil, err
	}
	pkg, err := tablefile.Workbook(ctx, file, reading)
	if err != nil {
		return nil, err
	}
	t, err := fill.Open(ctx, pkg, m, choices...)
	return &searchedTemplate{t}, err
}

// parseMapping gives nil for no mapping.
func parseMapping(content []byte) (*locate.Mapping, error) {
	if content == nil {
		return nil, nil
	}
	return locate.ParseMapping(content)
}
