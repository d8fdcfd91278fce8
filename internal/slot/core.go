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

var nilCore = summedWarning("core_amount.nil", "its core_amount is nil, so all of this deposit is volatile. Clear the cell to have RBI's benchmark instead.")

var volatileAssumed = summedWarning("core_amount.volatile", "what is above this position's core_amount is volatile, and RBI leaves its bucket to you. Confirm or change it with the setting %s.")

// OrStatedCore lets a position's own core_amount take the place of a benchmark. A nil core may be an
// extract's filler, so it counts only where that does not flatter. An asset's volatile share must be confirmed, as it is an inflow.
func (t Treatment) OrStatedCore(volatile Share, core string) Treatment {
	rest := Split(volatile)
	stated := Treatment{Settings: rest.Settings, bind: func(v *view) func(*Slotter) {
		restBucket, coreBucket := v.index(volatile.bucket(v.settings)), v.index(core)
		return func(s *Slotter) {
			if s.p.Core == 0 {
				s.count(nilCore, book.FieldCore, "")
			}
			if key := volatile.Chosen; key != nil && s.lane.Side == In {
				if _, set := v.settings.Places[key.Key]; !set {
					s.count(volatileAssumed, book.FieldCore, string(key.Key))
				}
			}
			s.putCore(restBucket, coreBucket)
		}
	}}
	return t.unless(stated, fmt.Sprintf("; with a `core_amount`: that in `%s`, the rest %s", core, lowerFirst(rest.Text)),
		func(s *Slotter) bool { return s.p.Core > 0 || (s.p.Has(book.FieldCore) && SideOf(s.p.Head) == Out) })
}
