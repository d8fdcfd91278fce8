package slot

import (
	"slices"
	"strings"

	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/finding"
)

var (
	countryDoubtful = summedWarning("country.assumed", "the country is taken as that of an overseas branch, so this position is left out of the statements of Indian operations. "+
		"If so, head the column Branch Country. If it is the customer's country, map the column to ignore.")
	noBranchesText = "this regime has no statement for overseas branches, so the country changes no figure and the position is counted with those in India."
	noBranches     = summedWarning("country.unused", noBranchesText)
	noBranchesNote = &finding.Summed{Severity: finding.Note, Code: noBranches.Code, Text: noBranchesText}
)

// countryOf gives the country whose statement takes a position.
func (s *Slotter) countryOf(p *book.Position) book.Country {
	if p.Country == "" {
		return 0
	}
	switch doubtful := p.Origin.BareCountry; {
	case s.plan.rules.OverseasBranches:
		if doubtful && p.Entity == "" {
			s.count(countryDoubtful, book.FieldCountry, "")
		}
		return book.CountryOf(p.Country)
	case doubtful:
		s.count(noBranchesNote, book.FieldCountry, "")
	default:
		s.count(noBranches, book.FieldCountry, "")
	}
	return 0
}

// Vehicles lists the entities that the settings name as structured vehicles.
func Vehicles(settings *book.Settings) []string {
	var names []string
	for name := range strings.SplitSeq(settings.Words[book.KeyVehicles], ",") {
		if name = strings.TrimSpace(name); name != "" {
			names = append(names, name)
		}
	}
	return names
}

func (s *Slotter) isVehicle(entity string) bool {
	i := slices.IndexFunc(s.plan.vehicles, func(name string) bool { return strings.EqualFold(name, entity) })
	if i >= 0 {
		s.tally.Vehicles[s.plan.vehicles[i]] = true
	}
	return i >= 0
}

// InIndia leaves out what is held abroad.
func (c Condition) InIndia() Condition {
	holds := c.holds
	c.Text, c.holds = c.Text+" of operations in India", func(s *Slotter) bool { return s.country == 0 && holds(s) }
	return c
}

// HostReserves picks out what is kept with another country's central bank. The settings for CRR and SLR are India's alone.
var HostReserves = Condition{Text: "Balances with a central bank that are held abroad", yields: true, covers: among(book.RBIBalances),
	holds: func(s *Slotter) bool { return s.country != 0 }}

var hostReserveUnstated = summedWarning("reserve.not_set", "this balance with a central bank abroad has no core_amount, so all of it is taken as required and none as free on Day 1. "+
	"Give the reserve that the host country requires as its core_amount, or 0 if there is none.")

// LessRequired is LessCore for a reserve, all of which is required unless the position says how much.
func LessRequired(rest, required string) Treatment {
	all := Split(Share{Percent: 100, Bucket: required}).withWarning(hostReserveUnstated, book.FieldCore)
	return LessCore(rest, required).unless(all, "; with none: "+lowerFirst(all.Text), func(s *Slotter) bool { return !s.p.Has(book.FieldCore) })
}
