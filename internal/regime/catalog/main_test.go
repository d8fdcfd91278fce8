package catalog

import (
	"runtime/debug"
	"slices"
	"testing"

	"github.com/rbialm/rbialm/internal/form"
	"github.com/rbialm/rbialm/internal/regime"
	"github.com/rbialm/rbialm/internal/regime/trial"
)

// TestMain lists the trial regime. The engine, the templates and the server that these tests import all see it.
func TestMain(m *testing.M) {
	debug.SetGCPercent(800) // the heap is small, and would be collected many times in each test
	regimes = append(regimes, entry{id: trial.ID, build: trial.New, settings: trial.Settings})
	m.Run()
}

// shipped builds the regimes that the program has.
func shipped() []*regime.Regime {
	return slices.DeleteFunc(All(form.Standard), func(r *regime.Regime) bool { return r.ID == trial.ID })
}
