package validate

import (
	"testing"

	"github.com/rbialm/rbialm/internal/booktest"
	"github.com/rbialm/rbialm/internal/finding"
)

func TestTheNetRowsOfADynamicStatement(t *testing.T) {
	t.Parallel()
	const fall, rise = "stdl deposits_fall 7d", "stdl deposits_rise 7d"
	result := booktest.New("nbfc", "cash 100", "term_deposits 30 due=2026-04-03 rate=0").Returns(t, booktest.Only("stdl", "institution=Example Finance"))
	typed := func(falls, rises float64) *filing {
		return file(t, result, "stdl").put(fall, numberCell(falls)).put(rise, numberCell(rises)).recalculate()
	}
	wantClean(t, typed(30, 0).validate())
	wantClean(t, typed(0, -30).validate())
	f := typed(50, 20)
	wantOnly(t, f.validate(), finding.Warning, f.mark("row.not_netted", fall))
	f = typed(30, 0).asValues().add(fall, 5)
	wantErrors(t, f.validate(), f.mark("arithmetic.item", fall))
	f = typed(30, 0).asValues().dropRows("stdl total_outflows 7d")
	wantErrors(t, f.validate(), markAt("row.missing", f.copyOf("stdl").Place()))
}
