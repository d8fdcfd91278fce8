package statement

import (
	"slices"
	"strings"

	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/form"
	"github.com/rbialm/rbialm/internal/slot"
)

// checkOmissions says what a reader of the forms would not see in their figures.
func (r *filler) checkOmissions() {
	for _, f := range r.Forms {
		if f.PerCountry() {
			r.checkSubsidiariesAbroad(f)
		}
		if !r.due(f) {
			continue
		}
		if f.Scope.Abroad {
			r.checkWholeBank(f)
		}
		for _, detail := range f.Details {
			value := r.Settings.Figures[detail.Key]
			if ceiling, given := r.Settings.Figures[detail.Ceiling]; given && value.GreaterThan(ceiling) {
				r.found.Warnf(r.Settings.Places[detail.Key], "detail.exceeded", "%s is %s, which is above the %s of %s that form %s shows beside it. Check both, or report the excess.",
					detail.Key, value, detail.Ceiling, ceiling, f.ID)
			}
		}
	}
}

// checkSubsidiariesAbroad names the returns that the Commercial Banks ALM Directions' paragraph 74(2) asks for, and that one book cannot give.
func (r *filler) checkSubsidiariesAbroad(f *form.Form) {
	var countries []string
	for _, account := range r.Tally.Accounts() {
		if account.Tags&(slot.Subsidiary|slot.Vehicle) == slot.Subsidiary && account.Country != 0 {
			countries = append(countries, account.Country.String())
		}
	}
	if slices.Sort(countries); len(countries) > 0 {
		r.found.Warnf(finding.Place{}, "form.subsidiary", "form %s is also due for each subsidiary or joint venture in %s on its own (paragraph 74(2)). It is not made here, nor are its limits judged. "+
			"Compute it from a book of that entity's rows, with their country and without their entity.", f.ID, strings.Join(slices.Compact(countries), ", "))
	}
}

// checkWholeBank says why a table for the notes to accounts may not agree with the balance sheet.
func (r *filler) checkWholeBank(f *form.Form) {
	if r.Currencies.HeadOffice.Unclear {
		r.found.Warnf(finding.Place{}, "intra_group.unclear", "form %s counts a branch's %s balances, as they do not cancel head office's, or a subsidiary has some in the same currency. "+
			"Mark both sides alike, or compute that form from a book without the subsidiaries and head office's funding of its branches.", f.ID, book.FieldIntraGroup)
	}
	if slices.ContainsFunc(r.Tally.Accounts(), func(a *slot.Account) bool {
		return a.Head == book.InvestmentProvisions && a.Tags&slot.Subsidiary == 0 && !a.Net(f.Statement).IsZero()
	}) {
		r.found.Notef(finding.Place{}, "provision.not_netted", "form %s shows investments before %s, which belong to no security and so to no bucket. To have them netted, give each security its %s.",
			f.ID, book.InvestmentProvisions, book.FieldProvision)
	}
}
