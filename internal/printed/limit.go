package printed

import (
	"github.com/shopspring/decimal"

	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/money"
)

// Limit is a test of a figure against a ceiling or a floor. Its figures are in per cent unless Unit says otherwise.
type Limit struct {
	ID       string
	Label    string
	Limit    string
	Value    string
	Unit     string // "crore", "years" or "days"
	Breached bool
	// Floor says that Limit is the least that is allowed, not the most.
	Floor bool
	// Headroom is how far Value is inside Limit. It is negative in a breach.
	Headroom string
	// Amber is the early-warning level. Warning says that Value is past it, though not in breach.
	Amber   string
	Warning bool
	// Shortfall is the inflow, in rupees crore, that would bring a breached liquidity limit back inside.
	Shortfall string
	Source    string
}

// UnjudgedLimit is a row of the Limits table that has no verdict. If the table has faults, one with no Limit stands for it all.
type UnjudgedLimit struct {
	ID    string
	Label string
	Limit string
	Unit  string
	Floor bool
	// Skipped says that it only needs more than the forms that were asked for. Otherwise the book lacks something.
	Skipped bool
	// Reason says what is missing, and where the limit is set.
	Reason finding.Finding
}

// Status gives "breached", "amber" or "within".
func (l Limit) Status() string {
	switch {
	case l.Breached:
		return "breached"
	case l.Warning:
		return "amber"
	}
	return "within"
}

// WithHeadroom works from the printed figures, but never shows a breach as nil or a limit that is met as short.
func WithHeadroom(l Limit) Limit {
	level, value := decimal.RequireFromString(l.Limit), decimal.RequireFromString(l.Value)
	places, room := max(-value.Exponent(), -level.Exponent()), level.Sub(value)
	if l.Floor {
		room = room.Neg()
	}
	if l.Breached {
		room = decimal.Min(room, decimal.New(-1, -places))
	} else {
		room = decimal.Max(room, decimal.Zero)
	}
	l.Headroom = room.StringFixed(places)
	return l
}

// InUnit words one of the limit's figures.
func (l Limit) InUnit(figure string) string {
	if l.Unit == "" {
		return figure + "%"
	}
	return money.Grouped(figure) + " " + l.Unit
}

// LevelOf shows a level to as many places as the limit's value, unless it was typed with more.
func (l Limit) LevelOf(level string) string {
	number := decimal.RequireFromString(level)
	return number.StringFixed(max(-number.Exponent(), -decimal.RequireFromString(l.Value).Exponent()))
}

// Caption labels the limit in a report.
func (l Limit) Caption() string {
	if l.Floor {
		return l.Label + " (at least)"
	}
	return l.Label
}

// NotJudged is the status of a limit that has no verdict.
const NotJudged = "Not judged"

// StatusCaption words the status of a limit, or of nil for one that has no verdict.
func StatusCaption(l *Limit) string {
	if l == nil {
		return NotJudged
	}
	return map[string]string{"within": "Within", "amber": "Amber", "breached": "Breached"}[l.Status()]
}
