package slot

import (
	"fmt"
	"slices"
	"strings"

	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/money"
)

// Treatment is a way of slotting a position in one statement.
type Treatment struct {
	// Text says it in words, for the manual and for explaining a figure.
	Text string
	// Only lists the columns that it can reach, or is nil if it can reach any.
	Only []string
	// Settings lists the settings that it depends on.
	Settings []book.Key

	bind        func(*view) func(*Slotter)
	leavesOut   bool
	insensitive bool
}

// LeavesOut reports whether the statement omits such positions.
func (t Treatment) LeavesOut() bool { return t.leavesOut }

// allows reports whether RBI lets such positions go in a column.
func (t *Treatment) allows(column string) bool {
	return t.Only == nil || slices.Contains(t.Only, column)
}

func plain(text string, run func(*Slotter)) Treatment {
	return Treatment{Text: text, bind: func(*view) func(*Slotter) { return run }}
}

func chosenText(bucket string, key book.Key) string {
	return fmt.Sprintf("`%s` (setting `%s`)", bucket, key)
}

// Always puts the whole amount in a bucket that RBI prescribes.
func Always(bucket string) Treatment {
	t := Split(Share{Percent: 100, Bucket: bucket})
	t.Only = []string{bucket}
	return t
}

// AsChosen puts the whole amount in the bucket that a setting picks among those that RBI allows.
func AsChosen(setting *book.Setting) Treatment {
	t := Split(Share{Percent: 100, Chosen: setting})
	t.Only = setting.Choices
	return t
}

// Share is a whole per cent of a position, and its bucket or the setting that names it.
type Share struct {
	Percent int
	Bucket  string
	Chosen  *book.Setting
}

func (s Share) bucket(settings *book.Settings) string {
	if s.Chosen != nil {
		return settings.Words[s.Chosen.Key]
	}
	return s.Bucket
}

type boundShare struct {
	percent money.Rate
	bucket  int // or one of those below
}

const (
	neverDrawn   = -1
	asContracted = -2
	renewed      = -3
)

// Split divides the amount among buckets, as a benchmark that an institution's own study may better.
func Split(shares ...Share) Treatment {
	var t Treatment
	parts := make([]string, len(shares))
	for i, share := range shares {
		text := "`" + share.Bucket + "`"
		if share.Chosen != nil {
			text, t.Settings = chosenText(share.Chosen.Default, share.Chosen.Key), append(t.Settings, share.Chosen.Key)
		}
		parts[i] = fmt.Sprintf("%d%% in %s", share.Percent, text)
		if share.Percent == 100 {
			parts[i] = "In " + text
		}
	}
	t.Text = strings.Join(parts, ", ")
	t.bind = func(v *view) func(*Slotter) {
		bound := make([]boundShare, len(shares))
		for i, share := range shares {
			bound[i] = boundShare{money.Rate(share.Percent) * money.Percent, v.index(share.bucket(v.settings))}
		}
		return func(s *Slotter) { s.split(bound) }
	}
	return t
}

func (s *Slotter) split(shares []boundShare) {
	parts := s.net.Divide(int64(money.Whole))
	for _, share := range shares {
		if part := parts.Take(int64(share.percent)); share.bucket == neverDrawn {
			s.leaveOut(part)
		} else {
			s.put(share.bucket, part, 0)
		}
	}
}

func (s *Slotter) leaveOut(amount money.Amount) { s.account.LeftOut[s.view.statement].Add(amount) }

// LessCore puts a stated core or minimum balance in one bucket and the rest in another.
func LessCore(rest, core string) Treatment {
	return Treatment{
		Text: fmt.Sprintf("In `%s`; any `core_amount` in `%s`", rest, core),
		bind: func(v *view) func(*Slotter) {
			restBucket, coreBucket := v.index(rest), v.index(core)
			return func(s *Slotter) {
				held := min(s.p.Core, s.net)
				s.put(restBucket, s.net-held, 0)
				s.put(coreBucket, held, 0)
			}
		},
	}
}

// NonSensitive puts the amount in the rate statement's column for what does not reprice.
func NonSensitive() Treatment {
	t := plain("Non-sensitive", func(s *Slotter) { s.put(s.view.nonSensitive(), s.net, 0) })
	t.Only, t.insensitive = []string{book.NonSensitive}, true
	return t
}

// LeftOut omits the position from the statement. The tie-out shows it.
func LeftOut() Treatment {
	t := plain("Left out", func(s *Slotter) { s.leaveOut(s.net) })
	t.Only, t.leavesOut = []string{}, true
	return t
}

// ByClass is for a head that is only ever slotted by the exceptions for non-performing assets.
func ByClass() Treatment {
	return plain("By its `asset_class`", func(s *Slotter) {
		s.found.Errorf(s.p.At(book.FieldClass), missingCodes[book.FieldClass],
			"this %s position is not classified. Enter substandard, doubtful or loss as its asset_class.", s.p.Head)
	})
}

// Else applies another treatment to a position that has no date for this statement.
func (t Treatment) Else(undated Treatment) Treatment {
	return t.unless(undated, "; undated: "+lowerFirst(undated.Text), func(s *Slotter) bool { return !s.hasDate() })
}

// Unless applies another treatment when a setting has the given value.
func (t Treatment) Unless(key book.Key, value string, other Treatment) Treatment {
	return Treatment{
		Text:     fmt.Sprintf("%s; if `%s` is `%s`: %s", t.Text, key, value, lowerFirst(other.Text)),
		Settings: slices.Concat(t.Settings, other.Settings, []book.Key{key}),
		bind: func(v *view) func(*Slotter) {
			if v.settings.Words[key] == value {
				return other.bind(v)
			}
			return t.bind(v)
		},
	}
}

// OnceNoticed leaves out a commitment that needs notice of a drawing and has had none.
func (t Treatment) OnceNoticed() Treatment {
	return t.unless(LeftOut(), "; left out if it has `notice_days` and no `notice_date` by the reporting date",
		func(s *Slotter) bool {
			return s.p.NoticeDays > 0 && (s.p.NoticeDate == 0 || s.p.NoticeDate > s.plan.asOf)
		})
}

func (t Treatment) unless(other Treatment, words string, applies func(*Slotter) bool) Treatment {
	return Treatment{
		Text: t.Text + words, Settings: slices.Concat(t.Settings, other.Settings),
		bind: func(v *view) func(*Slotter) {
			usual, instead := t.bind(v), other.bind(v)
			return func(s *Slotter) {
				if applies(s) {
					instead(s)
				} else {
					usual(s)
				}
			}
		},
	}
}

func lowerFirst(text string) string { return strings.ToLower(text[:1]) + text[1:] }

// AfterNotice puts a line of credit on the first day that it can be drawn.
func AfterNotice() Treatment {
	return plain("In the first bucket, or after its `notice_days`", func(s *Slotter) {
		s.put(s.view.edges.Find(s.plan.asOf.AddDays(s.p.NoticeDays)), s.net, 0)
	})
}

// ByDefeasance puts a security on the day by which it can be sold, or on its maturity if that is sooner.
func ByDefeasance(mostDays int) Treatment {
	return plain(fmt.Sprintf("By `defeasance_days`, at most %d", mostDays), func(s *Slotter) {
		if !s.require(book.FieldDefeasanceDays, "the days that it would take to sell this trading-book security") {
			return
		}
		if s.p.DefeasanceDays > mostDays {
			s.found.Errorf(s.p.At(book.FieldDefeasanceDays), "defeasance_days.too_long",
				"a defeasance period of %d days is past the %d that RBI allows for the trading book. Shorten it, or change the security's book.",
				s.p.DefeasanceDays, mostDays)
		}
		sold := s.plan.asOf.AddDays(max(s.p.DefeasanceDays, 1))
		if s.p.Maturity != 0 {
			sold = min(sold, s.p.Maturity)
		}
		s.putOn(sold, s.net)
	})
}
