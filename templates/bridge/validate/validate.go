// Package validate lends the command line and the service what the public face of templates does not give yet.
package validate

import inner "github.com/rbialm/rbialm/templates/internal/validate"

type Batch = inner.Batch
type Check = inner.Check

const DefaultMovement = inner.DefaultMovement
const Failed = inner.Failed

var File = inner.File
var Load = inner.Load

type Options = inner.Options

var Plural = inner.Plural
var Refusal = inner.Refusal

type Report = inner.Report

const Skipped = inner.Skipped

var Summarise = inner.Summarise
var Workbook = inner.Workbook
var WriteJUnit = inner.WriteJUnit
