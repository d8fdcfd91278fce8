// Package returns gives a Result's statements as numbers on their forms, for the packages that write and check workbooks.
package returns

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/rbialm/rbialm/engine"
	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/form"
	"github.com/rbialm/rbialm/internal/money"
	"github.com/rbialm/rbialm/internal/regime"
	"github.com/rbialm/rbialm/internal/regime/catalog"
	"github.com/rbialm/rbialm/internal/returns/computed"
)

// Returns is a Result's figures, rounded as they are printed.
type Returns struct {
	Regime *regime.Regime
	// Filled is in the Result's order, and is the caller's own. Rows that RBI stars, which the Result leaves blank,
	// have their subtotals.
	Filled []*form.Filled
	// Settings are the book's. They are nil for a Result that was saved, built or edited.
	Settings *book.Settings
}

// Of gives the returns of a result that has no errors. One that is as engine.Compute made it gives the engine's own
// numbers. Any other is read from its printed figures. The forms get a blank row for each further shock.
func Of(result *engine.Result, shocks ...int) (*Returns, error) {
	if result.Failed() {
		return nil, errors.New("the book has errors, so there are no returns")
	}
	r := &Returns{Regime: catalog.Find(result.Regime, form.Options{
		Decimals: result.Decimals, MDGDecimals: result.MDGDecimals, Shocks: slices.Concat(result.Shocks, shocks),
	})}
	if r.Regime == nil {
		return nil, fmt.Errorf("there is no regime %s; use one of: %s", finding.Quote(result.Regime), strings.Join(catalog.IDs(), ", "))
	}
	own := computed.Of(result)
	if own != nil && unedited(result, own) {
		r.Settings = &own.Settings
	}
	for i, s := range result.Statements {
		f := r.Regime.Form(s.Form)
		if f == nil {
			return nil, fmt.Errorf("regime %s has no form %q", r.Regime.ID, s.Form)
		}
		filled := f.New(money.Currency(s.Currency))
		if r.Settings != nil {
			copyFigures(filled, own.Filled[i])
		} else if err := decode(filled, s.Rows); err != nil {
			return nil, err
		}
		addStarred(filled)
		r.Filled = append(r.Filled, filled)
	}
	return r, nil
}

// unedited reports whether the result still says what the engine printed.
func unedited(result *engine.Result, own *computed.Forms) bool {
	set := &own.Settings
	if result.Regime != set.Regime || result.Decimals != set.Decimals || result.MDGDecimals != set.MDGDecimals || !slices.Equal(result.Shocks, set.Shocks) {
		return false
	}
	return slices.EqualFunc(result.Statements, own.Filled, func(s engine.Statement, filled *form.Filled) bool {
		if s.Form != filled.Form.ID || s.Currency != string(filled.Currency) || len(s.Rows) != len(filled.Form.Rows) {
			return false
		}
		for i, row := range s.Rows {
			if row.ID != filled.Form.Rows[i].ID || !maps.Equal(row.Cells, computed.Printed(filled, i)) {
				return false
			}
		}
		return true
	})
}

// copyFigures goes by row ids, as further shocks move the rows.
func copyFigures(to, from *form.Filled) {
	for r, row := range from.Form.Rows {
		for c, figure := range from.Figures[r] {
			if figure.Valid && !row.Starred {
				to.Figures[to.Form.Row(row.ID)][c] = decimal.NewNullDecimal(figure.Decimal.Round(int32(from.Form.Places(r, c))))
			}
		}
	}
}

func decode(filled *form.Filled, rows []engine.Row) error {
	f := filled.Form
	for _, row := range rows {
		for id, text := range row.Cells {
			r, c := f.Row(row.ID), f.Column(id)
			figure, err := decimal.NewFromString(text)
			if r < 0 || c < 0 || err != nil {
				return fmt.Errorf("form %s cannot hold %q in row %q, column %q", f.ID, text, row.ID, id)
			}
			filled.Figures[r][c] = decimal.NewNullDecimal(figure)
		}
	}
	return nil
}

func addStarred(filled *form.Filled) {
	f := filled.Form
	for r, row := range f.Rows {
		for c := 0; row.Starred && c < len(f.Columns); c++ {
			filled.Figures[r][c] = decimal.NewNullDecimal(filled.Eval(f.Cell(r, c).Formula))
		}
	}
}
