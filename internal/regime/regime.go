// Package regime says what a regime is: the forms that one kind of institution files, and the rules that fill them.
// Each regime is a folder of data below this one, with its ladders, rules, forms, settings, wordings and sample.
// Package catalog lists them, and package trial is a short example.
package regime

import (
	"github.com/rbialm/rbialm/internal/form"
	"github.com/rbialm/rbialm/internal/regime/profile"
	"github.com/rbialm/rbialm/internal/slot"
)

// Regime is RBI's requirements for one kind of institution.
type Regime struct {
	ID   string
	Name string
	// Texts gives the titles of the RBI texts that its forms and rules cite.
	Texts []string
	Rules *slot.Rules
	// OutlierTest says that RBI holds the banking book's fall in value against its ceiling, whatever the Limits table has.
	OutlierTest bool
	// StockApproach says that RBI's stock ratios and its limit on inter-bank liabilities apply.
	StockApproach bool
	// Forms are in filing order. A form comes after those that it is linked to.
	Forms []*form.Form
	// Editions are earlier layouts of some of the Forms, under the same ids. They are only recognised and filled.
	Editions []*form.Form
	// KeyFigures are in the order in which they are shown.
	KeyFigures []KeyFigure
	Sample     *profile.Profile
}

// Form returns the form with the id, or nil.
func (r *Regime) Form(id string) *form.Form {
	for _, f := range r.Forms {
		if f.ID == id {
			return f
		}
	}
	return nil
}

// FormFor returns the form with a purpose, or nil.
func (r *Regime) FormFor(purpose form.Purpose) *form.Form {
	for _, f := range r.Forms {
		if f.Purpose == purpose {
			return f
		}
	}
	return nil
}

// FormIDs lists the forms' ids.
func (r *Regime) FormIDs() []string {
	ids := make([]string, len(r.Forms))
	for i, f := range r.Forms {
		ids[i] = f.ID
	}
	return ids
}
