package engine

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/rbialm/rbialm/engine/table"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/form"
	"github.com/rbialm/rbialm/internal/money"
	"github.com/rbialm/rbialm/internal/parse"
)

// Cell names a figure of a form, by the ids that a Result uses. An empty Currency stands for the form's rupee copy,
// or its only one.
type Cell struct {
	Form     string `json:"form"`
	Currency string `json:"currency"`
	Row      string `json:"row"`
	Column   string `json:"column"`
}

// Figure is a cell with its captions, and its value as the form prints it.
type Figure struct {
	Cell
	RowLabel    string `json:"row_label,omitempty"`
	ColumnLabel string `json:"column_label,omitempty"`
	Value       string `json:"value,omitempty"`
	Unit        string `json:"unit,omitempty"` // "crore" of rupees, "million" of Currency, "percent" or "years"
}

// Explanation says what is behind a figure. If a finding is an error, it has nothing else.
type Explanation struct {
	Figure
	Title string `json:"title,omitempty"` // of the form
	// Formula works a derived figure out from its Operands, which it calls [1], [2] and so on.
	Formula  string   `json:"formula,omitempty"`
	Operands []Figure `json:"operands,omitempty"`
	// Positions counts those that add something to the figure, listed or not.
	Positions int `json:"positions"`
	// Contributions add up to Value exactly. Positions come first, the largest at the top.
	Contributions []Contribution `json:"contributions"`
	Findings      []Finding      `json:"findings"`

	trace *trace
}

// The kinds of Contribution.
const (
	FromPosition = "position"
	FromSetting  = "setting"  // a figure in Settings, or the transfer of a reserve that it calls for
	FromOthers   = "others"   // the positions that are not listed
	FromRounding = "rounding" // the form's rounding of its line items
)

// Contribution is a part of a figure. In a ratio or an average, it is the part's share of the numerator over
// the whole denominator.
type Contribution struct {
	Kind   string `json:"kind"`
	ID     string `json:"id"`     // of a position that has none, its cell
	Amount string `json:"amount"` // in the figure's unit, not rounded as the form is
	// Sheet and Cell say where the book has the amount.
	Sheet string `json:"sheet,omitempty"`
	Cell  string `json:"cell,omitempty"`
	Head  string `json:"head,omitempty"`
	// Currency and BookAmount are the whole position, in whole units of its own currency.
	Currency   string `json:"currency,omitempty"`
	BookAmount string `json:"book_amount,omitempty"`
	// FirstDate and LastDate span the position's payments or resets that are in the figure.
	FirstDate string `json:"first_date,omitempty"`
	LastDate  string `json:"last_date,omitempty"`
	Rule      string `json:"rule"`
	Source    string `json:"source,omitempty"` // RBI's paragraph

	// In a duration or an average rate, a position has a Contribution for each of its legs and shares.
	Weight   string `json:"weight,omitempty"` // the amount that has this duration, in rupees crore
	Duration string `json:"duration,omitempty"`
	Coupon   string `json:"coupon,omitempty"`
	Yield    string `json:"yield,omitempty"`
	Formula  string `json:"formula,omitempty"` // repeats Duration in Excel; without the equals sign
}

// UnknownCell is the code of the finding for a form, currency, row or column that the returns do not have.
const UnknownCell = "cell.unknown"

// Explain lists what is behind a figure: its top positions, or all of them if top is not positive, and the rest
// as one. opts.Forms is not used: only what the figure's form needs is asked of the book.
func Explain(ctx context.Context, src *table.Source, cell Cell, top int, opts Options) (*Explanation, error) {
	cell.Form = strings.ToLower(strings.TrimSpace(cell.Form))
	opts.Forms = []string{cell.Form}
	r := &run{src: src, opts: opts, plain: true}
	err := r.compute(ctx)
	e := &Explanation{Figure: Figure{Cell: cell}, Contributions: []Contribution{}}
	if err == nil && !r.found.HasErrors() {
		if at, ok := r.locate(cell); ok {
			e, err = r.explain(ctx, at, top)
		}
	}
	if fault, ok := errors.AsType[*finding.Fault](err); ok {
		r.found.AddFault(fault)
		e = &Explanation{Figure: Figure{Cell: cell}, Contributions: []Contribution{}}
	} else if err != nil {
		return nil, err
	}
	e.Findings = findingsOf(&r.found)
	return e, nil
}

// Failed reports whether an error in the book, or a cell that is not there, stopped the explanation.
func (e *Explanation) Failed() bool { return failed(e.Findings) }

// Each reads the book again and yields every contribution, in the book's order, keeping none.
// The book must still be open.
func (e *Explanation) Each(ctx context.Context, yield func(Contribution) error) error {
	if e.trace == nil {
		return errors.New("the figure could not be explained, so there is nothing to list")
	}
	return e.trace.each(ctx, yield)
}

// spot is a cell of a statement.
type spot struct {
	s           *statement
	row, column int
}

func (at spot) value() decimal.NullDecimal { return at.s.Figures[at.row][at.column] }

func (at spot) measure() form.Measure { return at.s.Form.Measure(at.row, at.column) }

func (at spot) figure() Figure {
	f := at.s.Form
	row, column := &f.Rows[at.row], &f.Columns[at.column]
	figure := Figure{
		Cell:     Cell{Form: f.ID, Currency: string(at.s.currency), Row: row.ID, Column: column.ID},
		RowLabel: row.Label, ColumnLabel: column.FullLabel(),
		Unit: [...]string{form.Amount: f.Unit.String(), form.Percent: "percent", form.Years: "years"}[at.measure()],
	}
	if row.Kind == form.InRupees {
		figure.Unit = money.Crore.String()
	}
	if at.value().Valid {
		figure.Value = at.value().Decimal.StringFixed(int32(f.Places(at.row, at.column)))
	}
	return figure
}

// locate finds a cell among the statements, or reports the choices.
func (r *run) locate(cell Cell) (at spot, ok bool) {
	refuse := func(format string, args ...any) (spot, bool) {
		r.found.Errorf(finding.Place{}, UnknownCell, format, args...)
		return spot{}, false
	}
	copies := slices.DeleteFunc(slices.Clone(r.statements), func(s *statement) bool { return s.Form.ID != cell.Form })
	if len(copies) == 0 {
		return refuse("this book has nothing for form %s.", cell.Form)
	}
	var currencies, rows, columns []string
	currency := strings.ToUpper(strings.TrimSpace(cell.Currency))
	for _, s := range copies {
		currencies = append(currencies, string(s.currency))
		if string(s.currency) == currency || currency == "" && (s.currency == money.INR || len(copies) == 1) {
			at.s = s
		}
	}
	if at.s == nil {
		return refuse("form %s has a copy for each of: %s. Give one of these as the currency.", cell.Form, strings.Join(currencies, ", "))
	}
	f := at.s.Form
	for _, row := range f.Rows {
		if row.Kind != form.Heading {
			rows = append(rows, row.ID)
		}
	}
	for _, column := range f.Columns {
		columns = append(columns, column.ID)
	}
	row := choose(cell.Row, rows, func(id string) string { return f.Rows[f.Row(id)].Label })
	column := choose(cell.Column, columns, func(id string) string { return f.Columns[f.Column(id)].FullLabel() })
	if cell.Column == "" && len(columns) == 1 {
		column = columns[0]
	}
	if row == "" {
		refuse("%s", noSuch(f, "row", cell.Row, rows))
	}
	if column == "" {
		refuse("%s", noSuch(f, "column", cell.Column, columns))
	}
	if row == "" || column == "" {
		return spot{}, false
	}
	at.row, at.column = f.Row(row), f.Column(column)
	if f.Cell(at.row, at.column).Source == form.Blank {
		return refuse("form %s has no figure in row %s, column %s. Choose another column.", f.ID, row, column)
	}
	return at, true
}

// choose gives the id that the text is, or else the only one whose caption it is.
func choose(text string, ids []string, caption func(id string) string) string {
	key := parse.Key(text)
	if i := slices.IndexFunc(ids, func(id string) bool { return parse.Key(id) == key }); i >= 0 {
		return ids[i]
	}
	if ids = slices.DeleteFunc(slices.Clone(ids), func(id string) bool { return parse.Key(caption(id)) != key }); len(ids) == 1 {
		return ids[0]
	}
	return ""
}

func noSuch(f *form.Form, what, text string, ids []string) string {
	message := fmt.Sprintf("form %s has no figures in a %s %s.", f.ID, what, finding.Quote(text))
	if text == "" {
		message = fmt.Sprintf("no %s of form %s is named.", what, f.ID)
	} else if nearest := parse.Nearest(text, ids); nearest != "" {
		message += " Is it " + nearest + "?"
	}
	return fmt.Sprintf("%s Its %ss are: %s.", message, what, strings.Join(ids, ", "))
}

func (r *run) explain(ctx context.Context, at spot, top int) (*Explanation, error) {
	t := r.newTrace(at)
	e := &Explanation{Figure: at.figure(), Title: at.s.Form.Title, trace: t}
	if formula, derived := t.formula(at); derived {
		e.Formula = t.inWords(at, formula, &e.Operands)
	}
	var err error
	e.Contributions, e.Positions, err = t.rank(ctx, top)
	return e, err
}

// inWords writes a formula with a number in brackets for each cell, and lists those cells.
// A long sum leaves out its nil terms.
func (t *trace) inWords(from spot, e form.Expr, operands *[]Figure) string {
	var args []string
	for _, arg := range e.Args {
		if e.Op == form.OpSum && len(e.Args) > 2 && from.s.Eval(arg).IsZero() {
			continue
		}
		text := t.inWords(from, arg, operands)
		sum := arg.Op == form.OpMinus || arg.Op == form.OpSum && len(arg.Args) > 1
		if sum && e.Op != form.OpSum && e.Op != form.OpRound {
			text = "(" + text + ")"
		}
		args = append(args, text)
	}
	switch e.Op {
	case form.OpCell:
		figure := t.spotOf(from, e).figure()
		if !slices.Contains(*operands, figure) {
			*operands = append(*operands, figure)
		}
		return fmt.Sprintf("[%d]", slices.Index(*operands, figure)+1)
	case form.OpNumber:
		return e.Value.String()
	case form.OpRound:
		return fmt.Sprintf("%s, to %d places", args[0], e.Places)
	}
	if len(args) == 0 {
		return "0"
	}
	return strings.Join(args, map[form.Op]string{form.OpSum: " + ", form.OpMinus: " − ", form.OpTimes: " × ", form.OpQuotient: " ÷ "}[e.Op])
}
