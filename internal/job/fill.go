package job

import (
	"context"
	"io"

	"github.com/rbialm/rbialm/engine/table"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/money"
	"github.com/rbialm/rbialm/internal/templating"
	"github.com/rbialm/rbialm/templates"
)

// Fill asks for a book's returns in a copy of a template. Run does it all. A batch opens each template and each
// book once, with OpenTemplate and WithBook.
type Fill struct {
	Book
	Selection
	Template File     `flag:"--template" json:"template" validate:"required" takes:"a workbook, such as rbialm blank writes" doc:"The .xlsx or .xlsm file to fill."`
	Mapping  File     `flag:"--mapping" json:"mapping,omitempty" form:"text" doc:"A mapping file that settles the template's captions."`
	Choices  []string `flag:"--choose" json:"choices,omitempty" doc:"Choices that outrank the mapping, each as SHEET!CELL=VALUE with a value that a review offers."`
	Currency string   `flag:"--currency" json:"currency,omitempty" validate:"omitempty,currency" doc:"A code such as USD, or OTHER, for a form that is filed for each currency and does not say which."`
	Formulas string   `flag:"--formulas" json:"formulas,omitempty" validate:"omitempty,oneof=keep replace refuse" takes:"keep, replace or refuse" doc:"What becomes of a formula that does not come to the book's figure: keep (the default), replace or refuse."`
}

// Template is a template that has been searched for its forms. It is safe for concurrent use.
type Template struct {
	opened  templating.Template
	refusal *finding.Finding // why it could not be opened, which fails each fill
	release func()
}

// Filled is a fill that has been worked out.
type Filled struct {
	*templating.Plan
	*Template
	content []byte
}

// Run fills the template as one file, and warns of any currency that it has no sheet for.
func (r Fill) Run(ctx context.Context, h Host) (filled *Filled, err error) {
	t, err := r.OpenTemplate(ctx, h)
	if err != nil {
		return nil, err
	}
	defer t.Close()
	err = r.WithBook(ctx, h, func(book *OpenBook) (err error) {
		filled, err = book.fill(ctx, t, r.placing())
		return err
	})
	return filled, err
}

func (r Fill) placing() templating.FillOptions {
	options := templating.FillOptions{Formulas: templating.Formulas(r.Formulas)}
	if r.Currency != "" {
		options.Currency, _ = templating.ParseCurrency(r.Currency) // the rules have passed it
	}
	return options
}

// OpenTemplate reads the template and its mapping. A fault in either is left for each fill to report.
func (r Fill) OpenTemplate(ctx context.Context, h Host) (*Template, error) {
	if err := Check(r); err != nil {
		return nil, err
	}
	t := new(Template)
	err := t.read(ctx, h, r)
	if h.reportable(ctx, err) {
		t.refusal = new(FindingOf(err, "file.unreadable"))
	} else if err != nil {
		t.Close()
		return nil, err
	}
	return t, nil
}

func (t *Template) read(ctx context.Context, h Host, r Fill) error {
	mapping, err := r.Mapping.read()
	if err != nil {
		return err
	}
	file, release, err := r.Template.open()
	if err != nil {
		return err
	}
	t.release, h.Convert = release, false // a converted copy would not be the user's template
	t.opened, err = templating.Templates.OpenTemplate(ctx, file, h.reading(r.Template.name), mapping, r.Choices...)
	return err
}

// Close releases the template's file.
func (t *Template) Close() {
	if t.release != nil {
		t.release()
	}
}

// Draft gives the captions that are in doubt, as a mapping to complete, and whether it has any entry. It is nil if
// the template could not be opened.
func (t *Template) Draft() (draft templating.Draft, entries bool) {
	if t.refusal != nil {
		return nil, false
	}
	return t.opened.Draft()
}

// Settled gives the mapping in use with the choices made in it, or nil if there is none.
func (t *Template) Settled() templating.Draft {
	if t.refusal != nil {
		return nil
	}
	return t.opened.Settled()
}

// WriteSettled puts out the template with that mapping in it as defined names, so that it needs none from then on.
// A fault in the template or the mapping is a *finding.Fault.
func (t *Template) WriteSettled(ctx context.Context, w io.Writer) error {
	if f := t.refusal; f != nil {
		return finding.Faultf(finding.Place{Sheet: f.Sheet}, f.Code, "%s", f.Message)
	}
	return t.opened.WriteSettled(ctx, w)
}

// OpenBook is a book that templates can be filled from. It is not safe for concurrent use.
type OpenBook struct {
	request Fill
	host    Host
	book    *templating.Book
	refusal *finding.Finding // why it could not be opened, which fails each fill
	placed  []string         // the forms of the templates that it is expected to fill
}

// Expect says that the book will fill a template, so that no other is faulted for lacking its forms.
func (b *OpenBook) Expect(t *Template) {
	if t.refusal == nil {
		b.placed = append(b.placed, t.opened.Forms()...)
	}
}

// WithBook opens the book for as long as use runs.
func (r Fill) WithBook(ctx context.Context, h Host, use func(*OpenBook) error) error {
	if err := Check(r); err != nil {
		return err
	}
	b := &OpenBook{request: r, host: h}
	err := r.with(ctx, h, func(src *table.Source) error {
		b.book = &templating.Book{Source: src, Options: r.options(r.Forms)}
		return use(b)
	})
	if b.book != nil || !h.reportable(ctx, err) {
		return err
	}
	b.refusal = new(FindingOf(err, "file.unreadable"))
	return use(b)
}

// FillEach fills a template. Unless a currency was asked for, it then fills the template again for each one that
// is due and had no sheet. keep is given that currency, or none for the first file, and says whether to go on.
func (b *OpenBook) FillEach(ctx context.Context, t *Template, keep func(further money.Currency, filled *Filled) bool) error {
	options := b.request.placing()
	options.Spread, options.Elsewhere = options.Currency == "", b.placed
	first, err := b.fill(ctx, t, options)
	if err != nil || !keep("", first) || first.Failed() {
		return err
	}
	for _, options.Currency = range first.Left {
		further, err := b.fill(ctx, t, options)
		if err != nil {
			return err
		}
		keep(options.Currency, further)
	}
	return nil
}

func (b *OpenBook) fill(ctx context.Context, t *Template, options templating.FillOptions) (*Filled, error) {
	for _, refusal := range []*finding.Finding{t.refusal, b.refusal} {
		if refusal != nil {
			return &Filled{Plan: templating.RefusedPlan(*refusal), Template: t}, nil
		}
	}
	plan, content, err := t.opened.Fill(ctx, b.book, options)
	if b.host.reportable(ctx, err) {
		plan = templating.RefusedPlan(FindingOf(err, "fill.failed"))
	} else if err != nil {
		return nil, err
	}
	b.host.note(plan.Result)
	return &Filled{Plan: plan, Template: t, content: content}, nil
}

// Write puts out the file of a fill that has not failed. The signer may be nil.
func (f *Filled) Write(ctx context.Context, w io.Writer, signer *templates.Signer) error {
	return f.opened.Write(ctx, w, (*templating.Signer)(signer), f.Result, f.content)
}
