package slot

import (
	"fmt"

	"github.com/rbialm/rbialm/internal/book"
)

// LessCore puts a stated core or minimum balance in one bucket and the rest in another.
func LessCore(rest, core string) Treatment {
	return Treatment{
		Text: fmt.Sprintf("In `%s`; any `core_amount` in `%s`", rest, core),
		bind: func(v *view) func(*Slotter) {
			restBucket, coreBucket := v.index(rest), v.index(core)
			return func(s *Slotter) { s.putCore(restBucket, coreBucket) }
		},
	}
}

func (s *Slotter) putCore(rest, core int) {
	s.used.Add(book.FieldCore)
	held := min(s.p.Core, s.net)
	s.put(rest, s.net-held, 0)
	s.put(core, held, 0)
}

var volatileAssumed = summedWarning("core_amount.volatile", "what is above this position's core_amount is volatile, and RBI leaves its bucket to you. Confirm or change it with the setting %s.")

// OrStatedCore lets a position's own core_amount take the place of a benchmark. Extracts fill the column with nil
// where it does not apply, so nil is no core. A volatile share of an asset must be confirmed, as it is an inflow.
func (t Treatment) OrStatedCore(volatile Share, core string) Treatment {
	rest := Split(volatile)
	stated := Treatment{Settings: rest.Settings, bind: func(v *view) func(*Slotter) {
		restBucket, coreBucket := v.index(volatile.bucket(v.settings)), v.index(core)
		return func(s *Slotter) {
			if key := volatile.Chosen; key != nil && s.lane.Side == In {
				if _, set := v.settings.Places[key.Key]; !set {
					s.count(volatileAssumed, book.FieldCore, string(key.Key))
				}
			}
			s.putCore(restBucket, coreBucket)
		}
	}}
	return t.unless(stated, fmt.Sprintf("; with a `core_amount`: that in `%s`, the rest %s", core, lowerFirst(rest.Text)),
		func(s *Slotter) bool { return s.p.Core > 0 })
}
