package engine

import (
	"slices"
	"strings"

	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/form"
	"github.com/rbialm/rbialm/internal/slot"
)

// request is what is to be made.
type request struct {
	forms []*form.Form // in filing order, with those that the wanted ones are linked to
	needs slot.Needs
}

// named reports whether the caller asked for the form by its id.
func (r *run) named(f *form.Form) bool { return slices.Contains(r.opts.Forms, f.ID) }

// optional reports whether the form is to be dropped, not refused, if the book lacks what it needs.
func (r *run) optional(f *form.Form) bool {
	return f.Occasion == form.WhenPossible && len(r.opts.Forms) == 0
}

func (r *run) chooseForms() {
	wanted := slices.Clone(r.opts.Forms)
	if len(wanted) == 0 {
		wanted = r.regime.FormIDs()
	}
	for _, id := range wanted {
		if f := r.regime.Form(id); f != nil {
			wanted = append(wanted, f.Sources()...)
		} else {
			r.found.Errorf(finding.Place{}, "form.unknown", "regime %s has no form %s. Choose among: %s.",
				r.regime.ID, finding.Quote(id), strings.Join(r.regime.FormIDs(), ", "))
		}
	}
	for _, f := range r.regime.Forms {
		if slices.Contains(wanted, f.ID) {
			r.forms = append(r.forms, f)
			r.need(f)
		}
	}
}

func (r *run) need(f *form.Form) {
	n, scope := &r.needs, f.Scope.Currencies
	converts := scope == form.EachSignificant || scope == form.AllInRupees
	n.Rupee[f.Statement] = n.Rupee[f.Statement] || converts || scope == form.RupeesOnly
	n.Foreign[f.Statement] = n.Foreign[f.Statement] || converts || scope == form.EachForeign
	n.Duration = n.Duration || f.Durations
	n.Group = n.Group || f.Scope.Group
	converts = converts || slices.ContainsFunc(f.Rows, func(row form.Row) bool { return row.Kind == form.InRupees })
	n.Conversion = n.Conversion || converts && !r.optional(f)
}

// settleDurations deals with the faults that spoil durations alone. They are errors, unless the forms that
// need durations are optional: then those are dropped, and the prescribed ones stand.
func (r *run) settleDurations(faults *finding.List) {
	for _, f := range r.forms {
		for _, row := range f.Rows {
			if row.Kind == form.Stated {
				r.checkStated(f, row, faults)
			}
		}
	}
	required := slices.ContainsFunc(r.forms, func(f *form.Form) bool { return f.Durations && !r.optional(f) })
	if required || !faults.HasErrors() {
		if faults.HasErrors() && !r.found.HasErrors() {
			r.offerPlainForms()
		}
		r.found.Merge(faults)
		return
	}
	var dropped []string
	r.forms = slices.DeleteFunc(r.forms, func(f *form.Form) bool {
		if f.Durations {
			dropped = append(dropped, f.ID)
		}
		return f.Durations
	})
	r.found.Notef(finding.Place{}, "form.skipped",
		"the management reports %s are left out, as the book lacks what they need. Ask for them by name to see every want. The first is: %s",
		strings.Join(dropped, ", "), faults.All()[0])
}

// checkStated lets through a net worth that losses have wiped out, as such a bank must still file.
func (r *run) checkStated(f *form.Form, row form.Row, faults *finding.List) {
	at := r.book.Settings.Places[row.Key]
	switch amount, given := r.book.Settings.Amounts[row.Key]; {
	case !given:
		faults.Errorf(at, "setting.missing", "form %s needs %s, for %q. Add it to Settings, or ask only for other forms.", f.ID, row.Key, row.Label)
	case amount <= 0:
		faults.Warnf(at, "net_worth.not_positive",
			"%s is %s, so form %s shows each change in equity as 0%% of it. That does not mean there is no risk: see the change in rupees among the key figures.",
			row.Key, rupees(amount.Decimal()), f.ID)
	}
}

// offerPlainForms names the forms that the book can give as it is, when only durations stand in the way.
func (r *run) offerPlainForms() {
	var ids []string
	for _, f := range r.forms {
		if !f.Durations && r.due(f) {
			ids = append(ids, f.ID)
		}
	}
	if len(ids) > 0 {
		r.found.Notef(finding.Place{}, "form.possible",
			"only the duration forms need what is missing. To get the others now, ask for them alone: on the command line, --forms %s.", strings.Join(ids, ","))
	}
}

// due reports whether a form is to be shown.
func (r *run) due(f *form.Form) bool {
	switch {
	case len(r.opts.Forms) > 0:
		return r.named(f)
	case f.Occasion == form.WithForeign:
		return len(r.currencies.foreign[book.Liquidity])+len(r.currencies.foreign[book.RateRisk]) > 0
	case f.Occasion == form.WithSubsidiaries:
		return len(r.tally.Entities) > 0
	}
	return true
}
