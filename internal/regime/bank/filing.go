package bank

import (
	"github.com/rbialm/rbialm/internal/form"
)

// The days are those of the Supervisory Returns Directions, 2026. RBI's text for commercial banks was not to hand: 15 and 21
// stand in its texts for other institutions, and all three in a published summary of this one. Part A is given the shortest
// at a month's end too.
const timelines = "Commercial Banks Supervisory Returns Directions, 2026, from a summary: confirm it"

var (
	fortnightly = form.Filing{Days: map[form.Period]int{form.Fortnight: 7}, Source: timelines}
	monthly     = form.Filing{Days: map[form.Period]int{form.Month: 15}, Source: timelines}
	quarterly   = form.Filing{Days: map[form.Period]int{form.Quarter: 21}, Source: timelines}
)
