// Package fill lends the command line and the service what the public face of templates does not give yet.
package fill

import inner "github.com/rbialm/rbialm/templates/internal/fill"

type Block = inner.Block
type Book = inner.Book
type Change = inner.Change
type Expected = inner.Expected
type Formulas = inner.Formulas

const Keep = inner.Keep

var New = inner.New
var Open = inner.Open

type Options = inner.Options
type Placed = inner.Placed
type Plan = inner.Plan
type Reading = inner.Reading

const Refuse = inner.Refuse
const Replace = inner.Replace

type Template = inner.Template
