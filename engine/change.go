package engine

import (
	"cmp"
	"slices"
)

// Change is a figure at two moments. Before or After is empty where there was no such figure.
type Change struct {
	ID     string `json:"id"`
	Label  string `json:"label"`
	Unit   string `json:"unit,omitempty"`
	Before string `json:"before"`
	After  string `json:"after"`
	Change string `json:"change,omitempty"`
}

// LimitChange is a limit at two moments. Before or After is nil where there was no such limit.
type LimitChange struct {
	ID     string `json:"id"`
	Label  string `json:"label"`
	Before *Limit `json:"before"`
	After  *Limit `json:"after"`
	Change string `json:"change,omitempty"` // in its value
}

// Latest gives the limit as it was last judged.
func (l LimitChange) Latest() *Limit { return cmp.Or(l.After, l.Before) }

// WhatIf is what the proposed deals would do. Nothing else in a Result includes them.
type WhatIf struct {
	Deals      int           `json:"deals"`
	Limits     []LimitChange `json:"limits"`
	KeyFigures []Change      `json:"key_figures"`
	// Unjudged lists the Board's limits that have no verdict before the deals, or none after.
	Unjudged []UnjudgedLimit `json:"unjudged_limits,omitempty"`
}

// Breached reports whether any limit would stand breached after the deals.
func (w *WhatIf) Breached() bool {
	return slices.ContainsFunc(w.Limits, func(l LimitChange) bool { return l.After != nil && l.After.Breached })
}
