// Package worksheet works out the add-in's custom functions. addin/static/functions.json describes them to Excel.
package worksheet

import (
	"errors"
	"fmt"
	"strings"

	"github.com/rbialm/rbialm/engine"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/parse"
)

type function struct {
	parameters []string
	work       func(*arguments) (any, error)
}

// The defaults of a duration, as in the returns: half-yearly, 30E/360.
const (
	usualFrequency = 2
	usualBasis     = 4
)

var functions = map[string]function{
	"BUCKET": {[]string{"regime", "statement", "as_of", "date", "caption"}, func(a *arguments) (any, error) {
		regime := strings.Join(parse.Words(strings.ToLower(a.text("regime"))), "-")
		column, err := engine.Bucket(regime, strings.ToLower(a.text("statement")), a.date("as_of"), a.date("date"))
		if a.flag("caption") {
			return column.Label, err
		}
		return column.ID, err
	}},
	"MDURATION": {[]string{"as_of", "end", "coupon", "yield", "frequency", "basis"}, func(a *arguments) (any, error) {
		return engine.ModifiedDuration(a.date("as_of"), a.date("end"), a.number("coupon"), a.number("yield"),
			a.whole("frequency", usualFrequency), a.whole("basis", usualBasis))
	}},
	"MDG": {[]string{"mda", "mdl", "rsa", "rsl"}, func(a *arguments) (any, error) {
		return engine.DurationGap(a.number("mda"), a.number("mdl"), a.number("rsa"), a.number("rsl"))
	}},
	"DELTAMVE": {[]string{"mdg", "rsa", "shock", "equity"}, func(a *arguments) (any, error) {
		shock := a.number("shock")
		if shock != 0 && shock > -1 && shock < 1 { // a cell that shows 2% arrives as 0.02
			return nil, errors.New("give the shock in basis points, such as 200")
		}
		change, err := engine.EquityChange(a.number("mdg"), a.number("rsa"), shock)
		if err != nil || !a.given("equity") {
			return change, err
		}
		if equity := a.number("equity"); equity > 0 {
			return change / equity, nil
		}
		return nil, errors.New("the equity must be above nil")
	}},
}

// Call gives a function's value, a string or a float64, for arguments decoded from JSON with json.Number.
func Call(name string, values []any, dates1904 bool) (any, error) {
	f, known := functions[name]
	if !known {
		return nil, fmt.Errorf("there is no function %s", finding.Quote(name))
	}
	if len(values) > len(f.parameters) {
		return nil, fmt.Errorf("%s takes only: %s", name, strings.Join(f.parameters, ", "))
	}
	a := &arguments{names: f.parameters, values: values, dates1904: dates1904}
	value, err := f.work(a)
	if a.fault != nil {
		return nil, a.fault
	}
	return value, err
}
