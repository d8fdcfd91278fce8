package templating

import (
	"context"
	"io"
	"strings"

	"github.com/rbialm/rbialm/engine"
	"github.com/rbialm/rbialm/internal/excel/workbook"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/money"
	"github.com/rbialm/rbialm/internal/parse"
)

// ParseCurrency reads the currency of a form: an ISO code, or OTHER for the pooled rest. A country's code stands for it on
// a form that is filed for each country.
func ParseCurrency(text string) (money.Currency, bool) {
	if text = strings.TrimSpace(text); strings.EqualFold(text, string(money.Other)) {
		return money.Other, true
	}
	currency, ok := parse.Currency(text)
	if code, isCountry := parse.BranchCode(text); isCountry && !ok {
		return money.Currency(code), true
	}
	return currency, ok
}

// Template is a workbook with forms to fill. It is safe for concurrent use.
type Template interface {
	// Plan works out what to write. Fill also gives the filled file, unless the plan has failed.
	Plan(context.Context, *Book, FillOptions) (*Plan, error)
	Fill(context.Context, *Book, FillOptions) (*Plan, []byte, error)
	// Write puts out a filled file, with a seal unless the signer is nil.
	Write(ctx context.Context, w io.Writer, signer *Signer, result *engine.Result, content []byte) error
	HasForms() bool
	// Forms lists the ids of its forms.
	Forms() []string
	// Draft writes down what is in doubt, and says whether that has any entry.
	Draft() (draft Draft, entries bool)
	// Settled gives the mapping in use with the choices made in it, or nil if there is neither.
	Settled() Draft
	// Names gives the defined names by which the template would say that for itself: each one's formula, or nothing
	// for one to remove. WriteSettled puts out the template's file with them. The error of either may be a *finding.Fault.
	Names() (map[string]string, error)
	WriteSettled(ctx context.Context, w io.Writer) error
}

// Draft is a mapping for a person to complete, to be written as JSON.
type Draft any

// Signer is the Signer of package templates.
type Signer struct {
	Key  []byte
	Name string
}

// FillOptions adjust one fill.
type FillOptions struct {
	// Currency is for the forms that are filed for each currency and do not say which they are for. Without it they
	// take the book's currencies in order, the rupee first.
	Currency money.Currency
	// Spread says that the caller will fill the template again for each of Plan.Left, so no warning is needed.
	Spread   bool
	Formulas Formulas
	// Elsewhere lists the forms that other templates of the same run hold, and that this one therefore need not.
	Elsewhere []string
}

// Formulas says what becomes of a template's formula that does not come to the book's figure.
type Formulas string

// The choices. The zero value is Keep.
const (
	Keep    Formulas = "keep"    // with a warning
	Replace Formulas = "replace" // by the figure, with a warning
	Refuse  Formulas = "refuse"  // stop the fill
)

// Plan is what a fill does. If a finding is an error, it has no writes.
type Plan struct {
	Forms []Placed `json:"forms"`
	// Left lists the currencies that found no sheet, and that a fill with FillOptions.Currency would place.
	Left []money.Currency `json:"-"`
	// Findings are the book's and the template's, errors first.
	Findings []finding.Finding `json:"findings"`

	// Replaced lists the typed values that are replaced or cleared outside the forms' figures.
	Replaced []Change `json:"replaced,omitempty"`

	// Result is the book's, at the precision of the first form. It is nil if the fill stopped before computing.
	Result *engine.Result `json:"-"`
	// BreachedElsewhere says that a limit is breached on a form that is due and that the template lacks.
	BreachedElsewhere bool `json:"-"`
	// Writes has every cell that is set or cleared, also those that hold their value already.
	Writes []workbook.Write `json:"-"`
	// Formulas has the template's formulas that stand for a figure and come to it.
	Formulas []Expected `json:"-"`
	// After is the template's view with the writes made.
	After *workbook.Workbook `json:"-"`
	// Changes lists the writes that alter their cells, in the workbook's order.
	Changes func() []Change `json:"-"`
	// Review says what each line and column is taken for. It gives nil if the template could not be opened.
	Review func() *Review `json:"-"`
}

// RefusedPlan is the Plan of a fill that could not begin.
func RefusedPlan(f finding.Finding) *Plan {
	return &Plan{Forms: []Placed{}, Findings: []finding.Finding{f}, Changes: func() []Change { return []Change{} }, Review: func() *Review { return nil }}
}

// Failed reports whether an error stopped the fill.
func (p *Plan) Failed() bool { return len(p.Findings) > 0 && p.Findings[0].Severity == finding.Error }

// Expected is a formula's cell with the number that it should store, to within Tolerance.
type Expected struct {
	Sheet     string  `json:"sheet"`
	Cell      string  `json:"cell"`
	Value     string  `json:"value"`
	Tolerance float64 `json:"tolerance"`
}

// Placed says where a form stands in the template, and how it is read.
type Placed struct {
	Form     string `json:"form"`
	Title    string `json:"-"`
	Currency string `json:"currency"` // empty if the copy names none and none is left for it
	Country  string `json:"country,omitempty"`
	Unit     string `json:"unit"`
	Sheet    string `json:"sheet"` // on which it starts
	// Figures counts the cells that show one of the book's figures, by a value or by the template's formula.
	Figures int          `json:"figures"`
	Fields  []PlacedCell `json:"fields,omitempty"`
	Blocks  []Block      `json:"blocks,omitempty"`
}

// Block is a header and the lines under it.
type Block struct {
	Sheet   string    `json:"sheet"`
	Columns []Reading `json:"columns"`
	Rows    []Reading `json:"rows"`
}

// Reading is a caption with the ids of the rows or columns that it is taken for: none if it is unknown.
type Reading struct {
	Cell    string   `json:"cell"`
	Caption string   `json:"caption"`
	Is      []string `json:"is"`
	// Prescribed says that it is one row or column of RBI's present form, and so a figure that can be explained.
	Prescribed bool `json:"-"`
}

// PlacedCell is where a field's value goes.
type PlacedCell struct {
	Field string `json:"field"`
	Sheet string `json:"sheet"`
	Cell  string `json:"cell"`
}

// Change is a cell whose content a fill alters. Old and New are as stored, with a formula's equals sign and a date
// in ISO form.
type Change struct {
	Sheet string `json:"sheet"`
	Cell  string `json:"cell"`
	Old   string `json:"old"`
	New   string `json:"new"`
	// Locked says that the sheet's protection would refuse the change in Excel.
	Locked bool `json:"locked,omitempty"`
}
