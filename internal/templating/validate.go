package templating

import (
	"maps"

	"github.com/rbialm/rbialm/engine"
	"github.com/rbialm/rbialm/internal/alco"
	"github.com/rbialm/rbialm/internal/excel/workbook"
)

// Evidence is what else is known about a submission. The zero value checks the workbook on its own.
type Evidence struct {
	Regime string   // that it must be of; if empty, it is recognised
	Forms  []string // that it must have
	// Mapping is the content of a mapping file, or nil.
	Mapping []byte
	// Book computes the book that the return was made from, with the options that the comparison needs.
	Book func(engine.Options) (*engine.Result, error)
	// BookWith is Book with an analysis that listens, for a return that has buckets or rows of its own.
	BookWith func(engine.Options, alco.Opener) (*engine.Result, error)
	// Previous is the return of an earlier date, and Movement the per cent from which a change since then is listed.
	Previous *workbook.Workbook
	Movement float64
	// Keys are PEM files with the public keys of those who may seal a return.
	Keys [][]byte
}

// WithSettings adds a user's settings to the options that a comparison needs, whose own settings prevail.
func WithSettings(needed engine.Options, given map[string]string) engine.Options {
	settings := map[string]string{}
	maps.Copy(settings, given)
	maps.Copy(settings, needed.Settings)
	needed.Settings = settings
	return needed
}

// DefaultMovement is the per cent by which a figure must have moved since the previous return to be listed.
const DefaultMovement = 25
