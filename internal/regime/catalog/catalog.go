// Package catalog lists the regimes. It is the only code that names them.
package catalog

import (
	"github.com/rbialm/rbialm/internal/form"
	"github.com/rbialm/rbialm/internal/regime"
	"github.com/rbialm/rbialm/internal/regime/aifi"
	"github.com/rbialm/rbialm/internal/regime/bank"
	"github.com/rbialm/rbialm/internal/regime/paymentsbank"
)

var regimes = []struct {
	id    string
	build func(form.Options) *regime.Regime
}{{bank.ID, bank.New}, {paymentsbank.ID, paymentsbank.New}, {aifi.ID, aifi.New}}

// IDs lists the regimes' ids.
func IDs() []string {
	ids := make([]string, len(regimes))
	for i, r := range regimes {
		ids[i] = r.id
	}
	return ids
}

// Find builds the regime with the id, or returns nil.
func Find(id string, o form.Options) *regime.Regime {
	for _, r := range regimes {
		if r.id == id {
			return r.build(o)
		}
	}
	return nil
}

// All builds every regime.
func All(o form.Options) []*regime.Regime {
	all := make([]*regime.Regime, len(regimes))
	for i, r := range regimes {
		all[i] = r.build(o)
	}
	return all
}
