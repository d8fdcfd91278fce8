// Package report lends the command line and the service what the public face of templates does not give yet.
package report

import inner "github.com/rbialm/rbialm/templates/internal/report"

var Blank = inner.Blank
var ComparisonSheets = inner.ComparisonSheets

type Grid = inner.Grid

var Grids = inner.Grids
var ParseCurrencies = inner.ParseCurrencies
var Sheets = inner.Sheets
var WriteContributions = inner.WriteContributions
var WriteTransferRates = inner.WriteTransferRates
